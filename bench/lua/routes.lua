-- Shortest routes on a map, with a binary heap.

local Heap = {}
Heap.__index = Heap

function Heap.new(less)
  return setmetatable({ items = {}, size = 0, less = less or function(a, b) return a < b end }, Heap)
end

function Heap:push(item)
  self.size = self.size + 1
  local items, at = self.items, self.size
  items[at] = item
  while at > 1 do
    local parent = at // 2
    if not self.less(items[at], items[parent]) then break end
    items[at], items[parent] = items[parent], items[at]
    at = parent
  end
end

function Heap:pop()
  if self.size == 0 then
    return nil, "the heap is empty"
  end
  local items = self.items
  local top = items[1]
  items[1] = items[self.size]
  items[self.size] = nil
  self.size = self.size - 1
  local at = 1
  repeat
    local before = at
    for child = 2 * before, math.min(2 * before + 1, self.size) do
      if self.less(items[child], items[at]) then
        at = child
      end
    end
    items[at], items[before] = items[before], items[at]
  until at == before
  return top
end

local towns = {
  ashby = { x = 0, y = 0, roads = { "brook", "colne" } },
  brook = { x = 4, y = 3, roads = { "ashby", "dale" } },
  colne = { x = -2, y = 6.5, roads = { "ashby", "dale", "east end" } },
  dale = { x = 5, y = 9, roads = { "brook", "colne" } },
  ["east end"] = { x = 1, y = 12, roads = { "colne" } },
}

local function distance(a, b)
  return math.sqrt((a.x - b.x) ^ 2 + (a.y - b.y) ^ 2)
end

local function route(from, to)
  assert(towns[from] and towns[to], "no such town")
  local best, previous = { [from] = 0 }, {}
  local queue = Heap.new(function(a, b)
    return a.cost < b.cost
  end)
  queue:push { name = from, cost = 0 }
  while queue.size > 0 do
    local here = queue:pop()
    if here.name == to then
      local path, name = {}, to
      while name do
        table.insert(path, 1, name)
        name = previous[name]
      end
      return path, here.cost
    end
    for _, name in ipairs(towns[here.name].roads) do
      local cost = here.cost + distance(towns[here.name], towns[name])
      if best[name] == nil or cost < best[name] then
        best[name], previous[name] = cost, here.name
        queue:push { name = name, cost = cost }
      end
    end
  end
end

local path, cost = route(arg[1] or "ashby", arg[2] or "east end")
if path then
  print(("%s: %.1f km"):format(table.concat(path, " > "), cost))
else
  io.stderr:write("there is no route\n")
  os.exit(1)
end
