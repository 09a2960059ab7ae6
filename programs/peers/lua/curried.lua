-- The benchmarks as close to the .lam files as Lua goes: every function takes one argument, and a
-- reference is a global. A list is nil or a cell {head, tail}. Usage: curried.lua PROGRAM SIZE

local programs = {}

local function omega(f) return f(f) end

programs["fib-omega"] = omega(function(f) return function(n)
  if n <= 1 then return 1 else return f(f)(n - 2) + f(f)(n - 1) end
end end)

function Fib(n)
  if n <= 1 then return 1 else return Fib(n - 2) + Fib(n - 1) end
end
programs["fib-imp"] = Fib

programs["ack-omega"] = omega(function(f) return function(m) return function(n)
  if m == 0 then return n + 1
  elseif n == 0 then return f(f)(m - 1)(1)
  else return f(f)(m - 1)(f(f)(m)(n - 1)) end
end end end)(3)

function Ack(m) return function(n)
  if m == 0 then return n + 1
  elseif n == 0 then return Ack(m - 1)(1)
  else return Ack(m - 1)(Ack(m)(n - 1)) end
end end
programs["ack-imp"] = Ack(3)

programs["sort-omega"] = function(n)
  local down = omega(function(f) return function(k)
    if k == 0 then return nil else return {k, (f(f)(k - 1))} end
  end end)
  local insert = omega(function(f) return function(x) return function(sorted)
    if not sorted then return {x, nil}
    elseif x <= sorted[1] then return {x, sorted}
    else return {sorted[1], (f(f)(x)(sorted[2]))} end
  end end end)
  local sort = omega(function(f) return function(list)
    if not list then return nil else return insert(list[1])(f(f)(list[2])) end
  end end)
  return omega(function(f) return function(position) return function(list)
    if not list then return 0 else return position * list[1] + f(f)(position + 1)(list[2]) end
  end end end)(1)(sort(down(n)))
end

function Down(k)
  if k == 0 then return nil else return {k, (Down(k - 1))} end
end
function Insert(x) return function(sorted)
  if not sorted then return {x, nil}
  elseif x <= sorted[1] then return {x, sorted}
  else return {sorted[1], (Insert(x)(sorted[2]))} end
end end
function Sort(list)
  if not list then return nil else return Insert(list[1])(Sort(list[2])) end
end
function Weigh(position) return function(list)
  if not list then return 0 else return position * list[1] + Weigh(position + 1)(list[2]) end
end end
programs["sort-imp"] = function(n) return Weigh(1)(Sort(Down(n))) end

function Safe(column) return function(distance) return function(placed)
  if not placed then return true
  elseif placed[1] == column then return false
  elseif placed[1] == column + distance then return false
  elseif placed[1] == column - distance then return false
  else return Safe(column)(distance + 1)(placed[2]) end
end end end
function Count(n) return function(rows) return function(column) return function(placed)
  if rows == 0 then return 1 elseif column == 0 then return 0 end
  return (Safe(column)(1)(placed) and Count(n)(rows - 1)(n)({column, placed}) or 0)
    + Count(n)(rows)(column - 1)(placed)
end end end end
programs["queens-imp"] = function(n) return Count(n)(n)(n)(nil) end

local function tak(x) return function(y) return function(z)
  if y < x then return tak(tak(x - 1)(y)(z))(tak(y - 1)(z)(x))(tak(z - 1)(x)(y)) else return z end
end end end
programs.tak = function(n) return tak(3 * n)(2 * n)(n) end

local function randoms(k) return function(seed)
  if k == 0 then return nil end
  return {seed % 1000, (randoms(k - 1)(seed * 16807 % 2147483647))}
end end
local function alternate(list)
  if not list or not list[2] then return list else return {list[1], (alternate(list[2][2]))} end
end
local function merge(left) return function(right)
  if not left then return right
  elseif not right then return left
  elseif left[1] <= right[1] then return {left[1], (merge(left[2])(right))}
  else return {right[1], (merge(left)(right[2]))} end
end end
local function merge_sort(list)
  if not list or not list[2] then return list end
  return merge(merge_sort(alternate(list)))(merge_sort(alternate(list[2])))
end
local function weigh(position) return function(list) return function(total)
  if not list then return total end
  return weigh(position + 1)(list[2])(total + position * list[1])
end end end
local function merge_sorts(seed) return function(total)
  if seed == 0 then return total end
  return merge_sorts(seed - 1)(weigh(1)(merge_sort(randoms(1000)(seed)))(total))
end end
programs.mergesort = function(n) return merge_sorts(n)(0) end

local function range(low) return function(high)
  if low > high then return nil else return {low, (range(low + 1)(high))} end
end end
local function strike(prime) return function(list)
  if not list then return nil
  elseif list[1] % prime == 0 then return strike(prime)(list[2])
  else return {list[1], (strike(prime)(list[2]))} end
end end
local function count(list) return function(found)
  if not list then return found else return count(strike(list[1])(list[2]))(found + 1) end
end end
local function sieves(limit) return function(found)
  if limit == 0 then return found else return sieves(limit - 1)(count(range(2)(limit))(found)) end
end end
programs.sieve = function(n) return sieves(n)(0) end

local function zero() return function(x) return x end end
local function successor(a) return function(f) return function(x) return f(a(f)(x)) end end end
local function predecessor(a) return function(f) return function(x)
  return a(function(g) return function(h) return h(g(f)) end end)(function() return x end)(
    function(u) return u end)
end end end
local function plus(a) return function(b) return function(f) return function(x)
  return a(f)(b(f)(x))
end end end end
local function times(a) return function(b) return function(f) return a(b(f)) end end end
local function numeral(k)
  if k == 0 then return zero else return successor(numeral(k - 1)) end
end
programs.church = function(n)
  local a = numeral(n)
  return plus(times(times(a)(a))(predecessor(a)))(a)(function(k) return k + 1 end)(0)
end

-- These three stand for host functions, so only what they are given is curried.
local function map(f, list)
  if not list then return nil else return {f(list[1]), (map(f, list[2]))} end
end
local function filter(keeps, list)
  while list and not keeps(list[1]) do list = list[2] end
  return list and {list[1], (filter(keeps, list[2]))}
end
local function fold(f, total, list)
  while list do total, list = f(total)(list[1]), list[2] end
  return total
end
programs.pipeline = function(n)
  local numbers = range(1)(n)
  local function pass(k)
    return fold(function(sum) return function(y) return sum + y end end, 0,
      filter(function(y) return y % 3 == 0 end, map(function(x) return x * x + k end, numbers)))
  end
  return fold(function(total) return function(k) return total + pass(k) end end, 0, numbers)
end

local function choose(row) return function(column) return function(give)
  if column == 0 or column == row then return give(1) end
  return choose(row - 1)(column - 1)(function(left)
    return choose(row - 1)(column)(function(right) return give(left + right) end)
  end)
end end end
programs["binomial-cps"] = function(n) return choose(2 * n)(n)(function(x) return x end) end

local program, size = programs[arg[1]], tonumber(arg[2])
local start = os.clock()
local answer = program(size)
print(string.format("%d\n%.0f", answer, (os.clock() - start) * 1e9))
