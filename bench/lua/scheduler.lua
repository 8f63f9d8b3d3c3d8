-- Cooperative tasks with timers and channels, and a few checks of them.

local unpack = table.unpack
local scheduler = { now = 0, ready = {}, timers = {}, handlers = {} }

function scheduler:on(event, handler)
  local list = self.handlers[event]
  if not list then
    list = {}
    self.handlers[event] = list
  end
  table.insert(list, handler)
  return self
end

function scheduler:emit(event, ...)
  for _, handler in ipairs(self.handlers[event] or {}) do
    local ok, message = pcall(handler, ...)
    if not ok then
      warn("a handler of " .. event .. " failed: " .. tostring(message))
    end
  end
end

function scheduler:spawn(body, ...)
  local task = { thread = coroutine.create(body), arguments = table.pack(...) }
  self.ready[#self.ready + 1] = task
  return task
end

function scheduler:step(task)
  local ok, delay = coroutine.resume(task.thread, unpack(task.arguments, 1, task.arguments.n))
  if not ok then
    self:emit("error", debug.traceback(task.thread, delay))
  elseif coroutine.status(task.thread) == "dead" then
    self:emit("done", task)
  else
    task.wakes = self.now + (delay or 0)
    table.insert(self.timers, task)
    table.sort(self.timers, function(a, b) return a.wakes < b.wakes end)
  end
end

function scheduler:run(limit)
  while (#self.ready > 0 or #self.timers > 0) and self.now <= (limit or math.huge) do
    local task = table.remove(self.ready, 1)
    if task == nil then
      task = table.remove(self.timers, 1)
      self.now = math.max(self.now, task.wakes)
    end
    self:step(task)
  end
end

local function channel(capacity)
  local buffer, first, last = {}, 1, 0
  return {
    send = function(value)
      while last - first + 1 >= capacity do
        coroutine.yield(0.1)
      end
      last = last + 1
      buffer[last] = value
    end,
    receive = function()
      repeat coroutine.yield(0.1) until first <= last
      local value = buffer[first]
      buffer[first] = nil; first = first + 1
      return value
    end,
  }
end

local passed, failed = 0, 0
local function check(name, body)
  local ok, message = xpcall(body, debug.traceback)
  if ok then passed = passed + 1 else failed = failed + 1 end
  print(string.format("%-40s %s", name, ok and "ok" or message))
end

check("tasks wake in order", function()
  local order = {}
  for delay = 3, 1, -1 do
    scheduler:spawn(function()
      coroutine.yield(delay)
      order[#order + 1] = delay
    end)
  end
  scheduler:run()
  assert(table.concat(order) == "123", "the order is wrong")
end)

check("a channel carries values", function()
  local numbers, total = channel(2), 0
  scheduler:on("error", print):spawn(function(count)
    for i = 1, count do numbers.send(i * i % 7) end
  end, 5)
  scheduler:spawn(function()
    for _ = 1, 5 do
      total = total + numbers.receive()
    end
  end)
  scheduler:run(1e3)
  assert(total == 13)
end)

io.write(passed, " passed, ", failed, " failed\n")
os.exit(failed == 0)
