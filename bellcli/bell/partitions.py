"""The definition as in Faà di Bruno's formula, Taghavian's (1): one term for each partition of n into k parts.

If the part j occurs r_j times, the term is the product of the x_j^(r_j), times

    n! / (product of r_j! j!^(r_j))    for exponential polynomials,
    k! / (product of r_j!)             for ordinary ones.

No two terms are alike, so for symbols nothing is wasted. For values it is the slowest way but for small n,
since the count of partitions grows as exp(pi sqrt(2n/3)).
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import accumulate
from math import comb

from bellcli.bell.problem import Element, Problem, Table


def count_partitions(n: int, k: int | None, smallest: int, enough: int) -> int:
    """The partitions of n into k parts (or any number) from `smallest` up; any count past `enough` will do.

    Take `smallest` from each part. What is spare falls into at most k parts, or, with the diagram turned over,
    into parts of size at most k. That count is a coefficient of the product of 1/(1 - z^size), and each factor is
    a running sum with the stride `size`.

    >>> count_partitions(10, 3, 1, enough=100), count_partitions(10, None, 1, enough=100)
    (8, 42)
    """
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
    """Each least part j with its count r, and the ways to pick r blocks of that size from n things.

    The ways are 1 for ordinary polynomials. A partition of 6 into three parts is 1+1+4, 1+2+3 or 2+2+2:

    >>> list(least_parts(6, 3, 1, ordinary=False))
    [(1, 2, 15), (1, 1, 6), (2, 3, 15)]
    """
    if k != 1:
        for j in range(smallest, n // (k or 2) + 1):
            most = n // j if k is None else k
            fewest = 1 if k is None else max(1, k * (j + 1) - n)  # the other k - r parts exceed j
            ways = [1]
            for r in range(1, most + 1):
                ways.append(1 if ordinary else ways[-1] * comb(n - (r - 1) * j, j) // r)
            for r in range(most, fewest - 1, -1):
                rest = n - r * j
                if k is None:
                    if rest == 0 or rest > j:
                        yield j, r, ways[r]
                elif (rest == 0) == (r == k):  # the things and the parts run out together
                    yield j, r, ways[r]
    if k in (None, 1) and n >= smallest:
        yield n, 1, 1


def partitions(problem: Problem) -> Table:
    """The sum over partitions, at values. Those that begin alike share their first factor.

    >>> ones = [fmpq(1)] * 6
    >>> partitions(Problem(ones, {2: [5]}, ordinary=False, zero=fmpq(0)))
    {(5, 2): 15}
    """

    def total(n: int, k: int, smallest: int) -> Element:
        result = None
        for j, r, ways in least_parts(n, k, smallest, problem.ordinary):
            term = problem.value(j) ** r * (comb(k, r) if problem.ordinary else ways)
            if r < k:
                term = term * total(n - r * j, k - r, j + 1)
            result = term if result is None else result + term
        return problem.zero if result is None else result

    return {(n, k): total(n, k, 1) for k, indices in problem.wanted.items() for n in indices}
