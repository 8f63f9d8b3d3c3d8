--[[ Reads and writes settings files:

     [section]
     key = value   ; a comment
]]

local M = { version = "1.2.0" }

local booleans <const> = { yes = true, on = true, no = false, off = false }
local escapes <const> = { ["\n"] = "\\n", ["\t"] = "\\t", ['"'] = '\\"' }

local function trim(text)
  return (text:gsub("^%s+", ""):gsub("%s+$", ""))
end

local function decode(text)
  if booleans[text:lower()] ~= nil then
    return booleans[text:lower()]
  elseif text:sub(1, 1) == '"' and text:sub(-1) == '"' then
    return text:sub(2, -2)
  elseif text:find(",", 1, true) then
    local list = {}
    for item in text:gmatch "[^,]+" do
      list[#list + 1] = decode(trim(item))
    end
    return list
  else
    return tonumber(text) or text
  end
end

local function encode(value)
  local kind = type(value)
  if kind == "table" then
    local parts = {}
    for i = 1, #value do
      parts[i] = encode(value[i])
    end
    return table.concat(parts, ", ")
  elseif kind == "boolean" then
    return value and "yes" or "no"
  elseif kind == "string" then
    return '"' .. value:gsub('[\n\t"]', escapes) .. '"'
  end
  return tostring(value)
end

local function sorted_pairs(map)
  local keys = {}
  for key in pairs(map) do keys[#keys + 1] = key end
  table.sort(keys)
  local i = 0
  return function()
    i = i + 1
    return keys[i], map[keys[i]]
  end
end

function M.read(path, options)
  options = options or {}
  local file <close>, problem = io.open(path, "r")
  if not file then
    return nil, problem
  end
  local settings, section, number = {}, nil, 0
  for line in file:lines() do
    number = number + 1
    line = trim(line:match("^[^;]*"))
    if line == "" then goto continue end
    do
      local name = line:match("^%[(.+)%]$")
      local key, value = line:match("^([%w_]+)%s*=%s*(.*)$")
      if name then
        settings[name] = settings[name] or {}
        section = settings[name]
      elseif key and section then
        section[key] = decode(value)
      elseif options.strict then
        error(string.format("%s:%d: cannot read %q", path, number, line), 2)
      end
    end
    ::continue::
  end
  return settings
end

function M.write(settings, out)
  for name, section in sorted_pairs(settings) do
    out:write("[", name, "]\n")
    for key, value in sorted_pairs(section) do
      out:write(key .. " = " .. encode(value) .. "\n")
    end
  end
  out:flush()
end

function M.merge(base, ...)
  for i = 1, select("#", ...) do
    for key, value in pairs((select(i, ...))) do
      if type(value) == "table" and type(base[key]) == "table" then
        M.merge(base[key], value)
      else
        base[key] = value
      end
    end
  end
  return base
end

function M.checksum(text)
  local crc = 0xFFFFFFFF
  for i = 1, #text do
    crc = crc ~ text:byte(i)
    for _ = 1, 8 do
      crc = (crc >> 1) ~ (0xEDB88320 & -(crc & 1))
    end
  end
  return ~crc & 0xFFFFFFFF
end

return M
