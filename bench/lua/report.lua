-- Sums up a web server's log as a table of text.

local usage = [[
usage: report [--top N] [--errors] < LOG
]]

local options = { top = 10, errors = false }
local units = { "B", "KiB", "MiB", "GiB" }

local columns = {
  { title = "path", width = -30, value = function(row) return row.path end },
  { title = "hits", width = 6, value = function(row) return row.hits end },
  { title = "failed", width = 7, value = function(row) return row.failed * 100 // row.hits .. "%" end },
  {
    title = "sent",
    width = 10,
    value = function(row)
      local size, unit = row.bytes, 1
      while size >= 1024 and unit < #units do
        size, unit = size / 1024, unit + 1
      end
      return ("%.1f %s"):format(size, units[unit])
    end,
  },
}

local function fail(message, ...)
  io.stderr:write(message:format(...), "\n", usage)
  os.exit(2)
end

local i = 1
while i <= #arg do
  local flag = arg[i]
  if flag == "--top" then
    i = i + 1
    options.top = math.tointeger(tonumber(arg[i] or "")) or fail("%s needs a number", flag)
  elseif flag == "--errors" then
    options.errors = true
  else
    fail("unknown option %s", flag)
  end
  i = i + 1
end

local rows = {}
local by_path = setmetatable({}, {
  __index = function(self, path)
    local row = { path = path, hits = 0, failed = 0, bytes = 0 }
    rawset(self, path, row)
    rows[#rows + 1] = row
    return row
  end,
})

local skipped = 0
for line in io.lines() do
  local path, status, bytes = line:match('"%u+ ([^%s?]+)[^"]*" (%d+) (%S+)')
  if not path then
    skipped = skipped + 1
  elseif not options.errors or tonumber(status) >= 400 then
    local row = by_path[path]
    row.hits = row.hits + 1
    row.bytes = row.bytes + (tonumber(bytes) or 0)
    if tonumber(status) >= 400 then
      row.failed = row.failed + 1
    end
  end
end

table.sort(rows, function(a, b)
  if a.hits ~= b.hits then
    return a.hits > b.hits
  end
  return a.path < b.path
end)

local function print_line(cell)
  local cells = {}
  for at, column in ipairs(columns) do
    cells[at] = string.format("%" .. column.width .. "s", cell(column))
  end
  print(table.concat(cells, " | "))
end

print_line(function(column) return column.title end)
print_line(function(column) return string.rep("-", math.abs(column.width)) end)
for rank = 1, math.min(options.top, #rows) do
  print_line(function(column)
    return column.value(rows[rank])
  end)
end
if skipped > 0 then
  print(skipped .. (skipped == 1 and " line was" or " lines were") .. " skipped")
end
