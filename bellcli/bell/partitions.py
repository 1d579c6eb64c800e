"""Faà di Bruno's formula: one term for each partition of n."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import accumulate
from math import comb

from bellcli.bell.problem import Element, Problem, Table


def count_partitions(n: int, k: int | None, smallest: int, enough: int) -> int:
    """The partitions of n into k parts (or any number) from `smallest` up; any count past `enough` will do."""
    if k is None:
        total = int(n == 0)
        for parts in range(1, n // smallest + 1):
            total += count_partitions(n, parts, smallest, enough)
            if total > enough:
                break
        return total
    spare = n - k * smallest
    if spare < 0:
        return 0
    ways = [1, *[0] * spare]
    for size in range(1, min(k, spare) + 1):
        for start in range(size):
            ways[start::size] = accumulate(ways[start::size])
        if ways[spare] > enough:
            break
    return ways[spare]


def least_parts(n: int, k: int | None, smallest: int, ordinary: bool) -> Iterator[tuple[int, int, int]]:
    """Each least part j with its count r, and the ways to pick those r blocks from n things."""
    for j in range(smallest, n // (k or 2) + 1) if k != 1 else ():
        ways = [1]
        most = n // j if k is None else k
        least = 1 if k is None else max(1, k * (j + 1) - n)
        for r in range(1, most + 1):
            ways.append(1 if ordinary else ways[-1] * comb(n - (r - 1) * j, j) // r)
        for r in range(most, least - 1, -1):
            rest = n - r * j
            if (rest == 0 or rest > j) if k is None else (rest == 0) == (r == k):
                yield j, r, ways[r]
    if k in (None, 1) and n >= smallest:
        yield n, 1, 1


def partitions(problem: Problem) -> Table:
    """The sum over partitions, at values."""

    def total(n: int, k: int, smallest: int) -> Element:
        result = None
        for j, r, ways in least_parts(n, k, smallest, problem.ordinary):
            term = problem.value(j) ** r * (comb(k, r) if problem.ordinary else ways)
            term = term * total(n - r * j, k - r, j + 1) if r < k else term
            result = term if result is None else result + term
        return problem.zero if result is None else result

    return {(n, k): total(n, k, 1) for k, indices in problem.wanted.items() for n in indices}
