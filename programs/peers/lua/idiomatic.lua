-- The benchmarks as a Lua programmer writes recursive functions: local, named and uncurried.
-- A list is nil or a cell {head, tail}. Usage: idiomatic.lua PROGRAM SIZE

local function fib(n)
  if n <= 1 then return 1 end
  return fib(n - 2) + fib(n - 1)
end

local function ack(m, n)
  if m == 0 then return n + 1 end
  if n == 0 then return ack(m - 1, 1) end
  return ack(m - 1, ack(m, n - 1))
end

local function down(k)
  if k == 0 then return nil end
  return {k, (down(k - 1))}
end

local function insert(x, sorted)
  if not sorted then return {x, nil} end
  if x <= sorted[1] then return {x, sorted} end
  return {sorted[1], (insert(x, sorted[2]))}
end

local function insertion_sort(list)
  if not list then return nil end
  return insert(list[1], insertion_sort(list[2]))
end

local function weigh(position, list, total)
  if not list then return total end
  return weigh(position + 1, list[2], total + position * list[1])
end

local function safe(column, distance, placed)
  if not placed then return true end
  local other = placed[1]
  if other == column or other == column + distance or other == column - distance then
    return false
  end
  return safe(column, distance + 1, placed[2])
end

local function queens(n, rows, column, placed)
  if rows == 0 then return 1 end
  if column == 0 then return 0 end
  local here = safe(column, 1, placed) and queens(n, rows - 1, n, {column, placed}) or 0
  return here + queens(n, rows, column - 1, placed)
end

local function tak(x, y, z)
  if y < x then return tak(tak(x - 1, y, z), tak(y - 1, z, x), tak(z - 1, x, y)) end
  return z
end

local function randoms(k, seed)
  if k == 0 then return nil end
  return {seed % 1000, (randoms(k - 1, seed * 16807 % 2147483647))}
end

local function alternate(list)
  if not list or not list[2] then return list end
  return {list[1], (alternate(list[2][2]))}
end

local function merge(left, right)
  if not left then return right end
  if not right then return left end
  if left[1] <= right[1] then return {left[1], (merge(left[2], right))} end
  return {right[1], (merge(left, right[2]))}
end

local function merge_sort(list)
  if not list or not list[2] then return list end
  return merge(merge_sort(alternate(list)), merge_sort(alternate(list[2])))
end

local function merge_sorts(n)
  local total = 0
  for seed = n, 1, -1 do total = weigh(1, merge_sort(randoms(1000, seed)), total) end
  return total
end

local function range(low, high)
  if low > high then return nil end
  return {low, (range(low + 1, high))}
end

local function strike(prime, list)
  if not list then return nil end
  if list[1] % prime == 0 then return strike(prime, list[2]) end
  return {list[1], (strike(prime, list[2]))}
end

local function sieves(n)
  local found = 0
  for limit = n, 1, -1 do
    local list = range(2, limit)
    while list do list, found = strike(list[1], list[2]), found + 1 end
  end
  return found
end

-- A numeral takes f and gives the function that applies it so many times.
local function church(n)
  local function identity(x) return x end
  local function successor(a)
    return function(f) return function(x) return f(a(f)(x)) end end
  end
  local function predecessor(a)
    return function(f)
      return function(x)
        local function wrap(g) return function(h) return h(g(f)) end end
        return a(wrap)(function() return x end)(identity)
      end
    end
  end
  local function plus(a, b)
    return function(f) return function(x) return a(f)(b(f)(x)) end end
  end
  local function times(a, b)
    return function(f) return a(b(f)) end
  end
  local a = function() return identity end
  for _ = 1, n do a = successor(a) end
  return plus(times(times(a, a), predecessor(a)), a)(function(k) return k + 1 end)(0)
end

local function map(f, list)
  if not list then return nil end
  return {f(list[1]), (map(f, list[2]))}
end

local function filter(keeps, list)
  if not list then return nil end
  if keeps(list[1]) then return {list[1], (filter(keeps, list[2]))} end
  return filter(keeps, list[2])
end

local function fold(f, total, list)
  while list do total, list = f(total, list[1]), list[2] end
  return total
end

local function pipeline(n)
  local numbers = range(1, n)
  local function pass(k)
    local shifted = map(function(x) return x * x + k end, numbers)
    local kept = filter(function(y) return y % 3 == 0 end, shifted)
    return fold(function(sum, y) return sum + y end, 0, kept)
  end
  return fold(function(total, k) return total + pass(k) end, 0, numbers)
end

local function choose(row, column, give)
  if column == 0 or column == row then return give(1) end
  return choose(row - 1, column - 1, function(left)
    return choose(row - 1, column, function(right) return give(left + right) end)
  end)
end

local programs = {
  fib = fib,
  ack = function(n) return ack(3, n) end,
  sort = function(n) return weigh(1, insertion_sort(down(n)), 0) end,
  queens = function(n) return queens(n, n, n, nil) end,
  tak = function(n) return tak(3 * n, 2 * n, n) end,
  mergesort = merge_sorts,
  sieve = sieves,
  church = church,
  pipeline = pipeline,
  binomial = function(n) return choose(2 * n, n, function(result) return result end) end,
}

local program, size = programs[arg[1]:match("^%a+")], tonumber(arg[2])
local start = os.clock()
local answer = program(size)
print(string.format("%d\n%.0f", answer, (os.clock() - start) * 1e9))
