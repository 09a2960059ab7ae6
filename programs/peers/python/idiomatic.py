"""The benchmarks as a Python programmer writes recursive functions: named and uncurried.

A list is None or a pair (head, tail). Usage: idiomatic.py PROGRAM SIZE
"""

import sys
import time
from typing import Any, Callable, Optional

List = Optional[tuple[int, "List"]]
Function = Callable[[Any], Any]


def fib(n: int) -> int:
    return 1 if n <= 1 else fib(n - 2) + fib(n - 1)


def ack(m: int, n: int) -> int:
    if m == 0:
        return n + 1
    return ack(m - 1, 1) if n == 0 else ack(m - 1, ack(m, n - 1))


def down(k: int) -> List:
    return None if k == 0 else (k, down(k - 1))


def insert(x: int, ordered: List) -> List:
    if ordered is None or x <= ordered[0]:
        return (x, ordered)
    return (ordered[0], insert(x, ordered[1]))


def insertion_sort(items: List) -> List:
    return None if items is None else insert(items[0], insertion_sort(items[1]))


def weigh(items: List) -> int:
    position, total = 1, 0
    while items is not None:
        position, total, items = position + 1, total + position * items[0], items[1]
    return total


def safe(column: int, placed: List) -> bool:
    distance = 1
    while placed is not None:
        other, placed = placed
        if other == column or other == column + distance or other == column - distance:
            return False
        distance += 1
    return True


def queens(n: int, rows: int, placed: List) -> int:
    if rows == 0:
        return 1
    found = 0
    for column in range(n, 0, -1):
        if safe(column, placed):
            found += queens(n, rows - 1, (column, placed))
    return found


def tak(x: int, y: int, z: int) -> int:
    return tak(tak(x - 1, y, z), tak(y - 1, z, x), tak(z - 1, x, y)) if y < x else z


def randoms(k: int, seed: int) -> List:
    return None if k == 0 else (seed % 1000, randoms(k - 1, seed * 16807 % 2147483647))


def alternate(items: List) -> List:
    if items is None or items[1] is None:
        return items
    return (items[0], alternate(items[1][1]))


def merge(left: List, right: List) -> List:
    if left is None:
        return right
    if right is None:
        return left
    if left[0] <= right[0]:
        return (left[0], merge(left[1], right))
    return (right[0], merge(left, right[1]))


def merge_sort(items: List) -> List:
    if items is None or items[1] is None:
        return items
    return merge(merge_sort(alternate(items)), merge_sort(alternate(items[1])))


def between(low: int, high: int) -> List:
    return None if low > high else (low, between(low + 1, high))


def strike(prime: int, items: List) -> List:
    while items is not None and items[0] % prime == 0:
        items = items[1]
    return None if items is None else (items[0], strike(prime, items[1]))


def count_primes(items: List) -> int:
    found = 0
    while items is not None:
        items, found = strike(items[0], items[1]), found + 1
    return found


def church(n: int) -> int:
    def successor(a: Function) -> Function:
        return lambda f: lambda x: f(a(f)(x))

    def predecessor(a: Function) -> Function:
        return lambda f: lambda x: a(lambda g: lambda h: h(g(f)))(lambda _: x)(lambda u: u)

    def plus(a: Function, b: Function) -> Function:
        return lambda f: lambda x: a(f)(b(f)(x))

    def times(a: Function, b: Function) -> Function:
        return lambda f: a(b(f))

    a: Function = lambda _: lambda x: x
    for _ in range(n):
        a = successor(a)
    return plus(times(times(a, a), predecessor(a)), a)(lambda k: k + 1)(0)


def mapped(f: Function, items: List) -> List:
    return None if items is None else (f(items[0]), mapped(f, items[1]))


def filtered(keeps: Function, items: List) -> List:
    while items is not None and not keeps(items[0]):
        items = items[1]
    return None if items is None else (items[0], filtered(keeps, items[1]))


def fold(f: Callable[[int, int], int], total: int, items: List) -> int:
    while items is not None:
        total, items = f(total, items[0]), items[1]
    return total


def pipeline(n: int) -> int:
    numbers = between(1, n)

    def one_pass(k: int) -> int:
        kept = filtered(lambda y: y % 3 == 0, mapped(lambda x: x * x + k, numbers))
        return fold(lambda total, y: total + y, 0, kept)

    return fold(lambda total, k: total + one_pass(k), 0, numbers)


PROGRAMS: dict[str, Callable[[int], int]] = {
    "fib": fib,
    "ack": lambda n: ack(3, n),
    "sort": lambda n: weigh(insertion_sort(down(n))),
    "queens": lambda n: queens(n, n, None),
    "tak": lambda n: tak(3 * n, 2 * n, n),
    "mergesort": lambda n: sum(weigh(merge_sort(randoms(1000, k))) for k in range(n, 0, -1)),
    "sieve": lambda n: sum(count_primes(between(2, limit)) for limit in range(n, 0, -1)),
    "church": church,
    "pipeline": pipeline,
}


def main() -> None:
    sys.setrecursionlimit(10**6)
    program, size = PROGRAMS[sys.argv[1].split("-")[0]], int(sys.argv[2])
    start = time.perf_counter_ns()
    answer = program(size)
    print(answer, time.perf_counter_ns() - start, sep="\n")


main()
