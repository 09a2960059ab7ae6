"""The benchmarks as close to the .lam files as Python goes, after Figure 6 of Cohen, Giavitto and
Michel: every function is a lambda of one argument, and a reference is a global.

A list is None or a pair (head, tail). Usage: curried.py PROGRAM SIZE
"""

import sys
import time
from typing import Any, Callable, Optional

List = Optional[tuple[int, "List"]]
Function = Callable[[Any], Any]

omega: Function = lambda f: f(f)

fib_omega: Function = omega(lambda f: lambda n: 1 if n <= 1 else f(f)(n - 2) + f(f)(n - 1))
fib: Function = lambda n: 1 if n <= 1 else fib(n - 2) + fib(n - 1)

ack_omega: Function = omega(lambda f: lambda m: lambda n: (
    n + 1 if m == 0 else f(f)(m - 1)(1) if n == 0 else f(f)(m - 1)(f(f)(m)(n - 1))))
ack: Function = lambda m: lambda n: (
    n + 1 if m == 0 else ack(m - 1)(1) if n == 0 else ack(m - 1)(ack(m)(n - 1)))

down_omega: Function = omega(lambda f: lambda k: None if k == 0 else (k, f(f)(k - 1)))
insert_omega: Function = omega(lambda f: lambda x: lambda items: (
    (x, items) if items is None or x <= items[0] else (items[0], f(f)(x)(items[1]))))
sort_omega: Function = omega(lambda f: lambda items: (
    None if items is None else insert_omega(items[0])(f(f)(items[1]))))
weigh_omega: Function = omega(lambda f: lambda position: lambda items: (
    0 if items is None else position * items[0] + f(f)(position + 1)(items[1])))

down: Function = lambda k: None if k == 0 else (k, down(k - 1))
insert: Function = lambda x: lambda items: (
    (x, items) if items is None or x <= items[0] else (items[0], insert(x)(items[1])))
sort: Function = lambda items: None if items is None else insert(items[0])(sort(items[1]))
weigh: Function = lambda position: lambda items: (
    0 if items is None else position * items[0] + weigh(position + 1)(items[1]))

safe: Function = lambda column: lambda distance: lambda placed: (
    True if placed is None
    else False if placed[0] == column
    else False if placed[0] == column + distance
    else False if placed[0] == column - distance
    else safe(column)(distance + 1)(placed[1]))
queens: Function = lambda n: lambda rows: lambda column: lambda placed: (
    1 if rows == 0
    else 0 if column == 0
    else (queens(n)(rows - 1)(n)((column, placed)) if safe(column)(1)(placed) else 0)
    + queens(n)(rows)(column - 1)(placed))

tak: Function = lambda x: lambda y: lambda z: (
    tak(tak(x - 1)(y)(z))(tak(y - 1)(z)(x))(tak(z - 1)(x)(y)) if y < x else z)

randoms: Function = lambda k: lambda seed: (
    None if k == 0 else (seed % 1000, randoms(k - 1)(seed * 16807 % 2147483647)))
alternate: Function = lambda items: (
    items if items is None or items[1] is None else (items[0], alternate(items[1][1])))
merge: Function = lambda left: lambda right: (
    right if left is None
    else left if right is None
    else (left[0], merge(left[1])(right)) if left[0] <= right[0]
    else (right[0], merge(left)(right[1])))
merge_sort: Function = lambda items: (
    items if items is None or items[1] is None
    else merge(merge_sort(alternate(items)))(merge_sort(alternate(items[1]))))
merge_sorts: Function = lambda seed: lambda total: (
    total if seed == 0
    else merge_sorts(seed - 1)(total + weigh(1)(merge_sort(randoms(1000)(seed)))))

between: Function = lambda low: lambda high: None if low > high else (low, between(low + 1)(high))
strike: Function = lambda prime: lambda items: (
    None if items is None
    else strike(prime)(items[1]) if items[0] % prime == 0
    else (items[0], strike(prime)(items[1])))
count: Function = lambda items: lambda found: (
    found if items is None else count(strike(items[0])(items[1]))(found + 1))
sieves: Function = lambda limit: lambda found: (
    found if limit == 0 else sieves(limit - 1)(count(between(2)(limit))(found)))

zero: Function = lambda _: lambda x: x
successor: Function = lambda a: lambda f: lambda x: f(a(f)(x))
predecessor: Function = lambda a: lambda f: lambda x: (
    a(lambda g: lambda h: h(g(f)))(lambda _: x)(lambda u: u))
plus: Function = lambda a: lambda b: lambda f: lambda x: a(f)(b(f)(x))
times: Function = lambda a: lambda b: lambda f: a(b(f))
numeral: Function = lambda k: zero if k == 0 else successor(numeral(k - 1))
church: Function = lambda a: plus(times(times(a)(a))(predecessor(a)))(a)(lambda k: k + 1)(0)


# These three stand for host functions, so only what they are given is curried.
def mapped(f: Function, items: List) -> List:
    return None if items is None else (f(items[0]), mapped(f, items[1]))


def filtered(keeps: Function, items: List) -> List:
    while items is not None and not keeps(items[0]):
        items = items[1]
    return None if items is None else (items[0], filtered(keeps, items[1]))


def fold(f: Function, total: int, items: List) -> int:
    while items is not None:
        total, items = f(total)(items[0]), items[1]
    return total


one_pass: Function = lambda numbers: lambda k: fold(
    lambda total: lambda y: total + y, 0,
    filtered(lambda y: y % 3 == 0, mapped(lambda x: x * x + k, numbers)))
pipeline: Function = lambda numbers: fold(
    lambda total: lambda k: total + one_pass(numbers)(k), 0, numbers)

PROGRAMS: dict[str, Callable[[int], int]] = {
    "fib-omega": fib_omega,
    "fib-imp": fib,
    "ack-omega": ack_omega(3),
    "ack-imp": ack(3),
    "sort-omega": lambda n: weigh_omega(1)(sort_omega(down_omega(n))),
    "sort-imp": lambda n: weigh(1)(sort(down(n))),
    "queens-imp": lambda n: queens(n)(n)(n)(None),
    "tak": lambda n: tak(3 * n)(2 * n)(n),
    "mergesort": lambda n: merge_sorts(n)(0),
    "sieve": lambda n: sieves(n)(0),
    "church": lambda n: church(numeral(n)),
    "pipeline": lambda n: pipeline(between(1)(n)),
}


def main() -> None:
    sys.setrecursionlimit(10**6)
    program, size = PROGRAMS[sys.argv[1]], int(sys.argv[2])
    start = time.perf_counter_ns()
    answer = program(size)
    print(answer, time.perf_counter_ns() - start, sep="\n")


main()
