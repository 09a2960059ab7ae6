-- The pure benchmarks in Haskell, for Hugs. Usage: runhugs -98 Benchmarks.hs PROGRAM SIZE
--
-- Functions recurse by name and streams are lists. Every type is given, so that no dictionary is
-- passed. Hugs's Int has 32 bits, so the few numbers that outgrow it are Integers.
module Main (main) where

import Data.List (foldl')
import System.CPUTime (getCPUTime)
import System.Environment (getArgs)

fib :: Int -> Int
fib n = if n <= 1 then 1 else fib (n - 2) + fib (n - 1)

ack :: Int -> Int -> Int
ack m n
  | m == 0 = n + 1
  | n == 0 = ack (m - 1) 1
  | otherwise = ack (m - 1) $! ack m (n - 1)

tak :: Int -> Int -> Int -> Int
tak x y z = if y < x then tak (tak (x - 1) y z) (tak (y - 1) z x) (tak (z - 1) x y) else z

down :: Int -> [Int]
down k = if k == 0 then [] else k : down (k - 1)

insert :: Int -> [Int] -> [Int]
insert x (first : rest) | x > first = first : insert x rest
insert x sorted = x : sorted

weigh :: Int -> Int -> [Int] -> Int
weigh _ total [] = total
weigh position total (x : rest) = (weigh (position + 1) $! total + position * x) rest

-- Schrage's way to seed * 16807 `mod` 2147483647 within 32 bits.
randoms :: Int -> Int -> [Int]
randoms k seed
  | k == 0 = []
  | otherwise = seed `rem` 1000 : (randoms (k - 1) $! if next < 0 then next + 2147483647 else next)
  where
    next = 16807 * (seed `rem` 127773) - 2836 * (seed `quot` 127773)

alternate :: [Int] -> [Int]
alternate (x : _ : rest) = x : alternate rest
alternate short = short

merge :: [Int] -> [Int] -> [Int]
merge [] right = right
merge left [] = left
merge left@(x : xs) right@(y : ys) = if x <= y then x : merge xs right else y : merge left ys

mergeSort :: [Int] -> [Int]
mergeSort list@(_ : rest@(_ : _)) = merge (mergeSort (alternate list)) (mergeSort (alternate rest))
mergeSort short = short

mergeSorts :: Int -> Integer
mergeSorts n = sum [toInteger (weigh 1 0 (mergeSort (randoms 1000 seed))) | seed <- down n]

-- The Prelude's [low .. high] goes through takeWhile and a class.
range :: Int -> Int -> [Int]
range low high = if low > high then [] else low : range (low + 1) high

from :: Int -> [Int]
from k = k : (from $! k + 1)

sieve :: [Int] -> [Int]
sieve [] = []
sieve (prime : rest) = prime : sieve [x | x <- rest, x `rem` prime /= 0]

newtype Numeral = Numeral (forall a. (a -> a) -> a -> a)

-- Counting with (+ 1) would nest as deep as the answer, and Hugs's stack has a fixed size.
church :: Int -> Int
church n = toInt (plus (times (times a a) (predecessor a)) a)
  where
    toInt :: Numeral -> Int
    toInt (Numeral whole) = whole (\next k -> next $! k + 1) id 0
    a = numeral n
    numeral :: Int -> Numeral
    numeral k = if k == 0 then Numeral (\_ x -> x) else successor (numeral (k - 1))
    successor (Numeral b) = Numeral (\f x -> f (b f x))
    predecessor (Numeral b) = Numeral (\f x -> b (\g h -> h (g f)) (const x) id)
    plus (Numeral b) (Numeral c) = Numeral (\f x -> b f (c f x))
    times (Numeral b) (Numeral c) = Numeral (\f -> b (c f))

pipeline :: Int -> Integer
pipeline n = sum [toInteger (pass k) | k <- numbers]
  where
    numbers = range 1 n
    pass :: Int -> Int
    pass k = foldl' (+) 0 (filter (\y -> y `rem` 3 == 0) (map (\x -> x * x + k) numbers))

choose :: Int -> Int -> (Int -> Int) -> Int
choose row column continue
  | column == 0 || column == row = continue 1
  | otherwise =
      choose (row - 1) (column - 1) (\left ->
        choose (row - 1) column (\right -> continue $! left + right))

sumOfFirst :: Int -> Int -> [Int] -> Int
sumOfFirst k total (x : rest) = if k == 0 then total else (sumOfFirst (k - 1) $! total + x) rest

answer :: String -> Int -> Integer
answer "mergesort" n = mergeSorts n
answer "pipeline" n = pipeline n
answer program n = toInteger $ case program of
  "fib-omega" -> fib n
  "ack-omega" -> ack 3 n
  "sort-omega" -> weigh 1 0 (foldr insert [] (down n))
  "tak" -> tak (3 * n) (2 * n) n
  "sieve" -> sum [length (sieve (range 2 limit)) | limit <- down n]
  "church" -> church n
  "binomial-cps" -> choose (2 * n) n id
  "primes" -> sieve (from 2) !! (n - 1)
  "stream" -> sumOfFirst n 0 [x `rem` 1000 | x <- from 1, x `rem` 3 /= 0]

main :: IO ()
main = do
  [program, size] <- getArgs
  start <- getCPUTime
  result <- return $! answer program (read size)
  end <- getCPUTime
  print result
  print ((end - start) `div` 1000)
