"""Faà di Bruno's formula: one term for each partition of n."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import accumulate, chain
from math import comb

from bellcli.bell.problem import Element, Problem, Table

Monomial = tuple[int, int, str]  # coefficient, degree, and factors such as "*x1^2*x3"

_REMEMBERED = 32  # the monomials of weights up to this are kept and reused; that takes a few megabytes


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


def _first_parts(n: int, k: int | None, smallest: int, ordinary: bool) -> Iterator[tuple[int, int, int]]:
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


class Monomials:
    """Writes out symbolic polynomials in lexicographic order, with no polynomial arithmetic."""

    def __init__(self, prefix: str, ordinary: bool) -> None:
        self.prefix = prefix
        self.ordinary = ordinary
        self.remembered: dict[tuple[int, int | None, int], list[Monomial]] = {}

    def batches(
        self, n: int, k: int | None, smallest: int = 1, head: Monomial = (1, 0, "")
    ) -> Iterator[list[Monomial]]:
        """The monomials times `head`. It is handed down, so that each is put together only once."""
        few = k <= 4 if k is not None else n <= _REMEMBERED + 4 * (smallest - 1)  # few parts, or large ones
        if k != 0 and n > (2 * _REMEMBERED if few else _REMEMBERED):
            return self.generate(n, k, smallest, head)
        return iter([self.times(head, self.short(n, k, smallest))])

    def short(self, n: int, k: int | None, smallest: int) -> list[Monomial]:
        if n == 0 or k == 0:
            return [(1, 0, "")] if n == 0 and not k else []
        key = (n, k, smallest)
        if key not in self.remembered:
            self.remembered[key] = list(chain.from_iterable(self.generate(*key, (1, 0, ""))))
        return self.remembered[key]

    def generate(self, n: int, k: int | None, smallest: int, head: Monomial) -> Iterator[list[Monomial]]:
        coefficient, degree, text = head
        for j, r, ways in _first_parts(n, k, smallest, self.ordinary):
            factor = f"*{self.prefix}{j}^{r}" if r > 1 else f"*{self.prefix}{j}"
            longer = coefficient * (comb(degree + r, r) if self.ordinary else ways), degree + r, text + factor
            yield from self.batches(n - r * j, k and k - r, j + 1, longer)

    def times(self, head: Monomial, tails: list[Monomial]) -> list[Monomial]:
        ways, r, factors = head
        if self.ordinary:
            return [(c * ways * comb(degree + r, r), degree + r, factors + text) for c, degree, text in tails]
        return [(c * ways, degree + r, factors + text) for c, degree, text in tails]


def nested_batches(prefixes: list[str], n: int, ordinary: bool, smallest: int) -> Iterator[list[Monomial]]:
    """A monomial of degree m in the innermost function goes with the m-th derivative of all the others."""

    def step(
        prefix: str, outer: dict[int, list[Monomial]], order: int, least: int
    ) -> Iterator[list[Monomial]]:
        for batch in Monomials(prefix, ordinary).batches(order, None, least):
            for coefficient, degree, text in batch:
                yield [(c * coefficient, degree, head + text) for c, _, head in outer[degree]]

    if len(prefixes) == 1:
        return iter([[(1, 1, f"*{prefixes[0]}{n}")] if n >= smallest else []])
    orders = range(1, n // smallest + 1)
    outer = {m: [(1, 1, f"*{prefixes[0]}{m}")] for m in orders}
    for prefix in prefixes[1:-1]:
        outer = {m: [term for batch in step(prefix, outer, m, 1) for term in batch] for m in orders}
    return step(prefixes[-1], outer, n, smallest)


def partitions(problem: Problem) -> Table:
    """The sum over partitions, at values."""

    def total(n: int, k: int, smallest: int) -> Element:
        result = None
        for j, r, ways in _first_parts(n, k, smallest, problem.ordinary):
            term = problem.value(j) ** r * (comb(k, r) if problem.ordinary else ways)
            term = term * total(n - r * j, k - r, j + 1) if r < k else term
            result = term if result is None else result + term
        return problem.zero if result is None else result

    return {(n, k): total(n, k, 1) for k, indices in problem.wanted.items() for n in indices}
