"""What every algorithm takes and gives.

The partial Bell polynomials in x_1, x_2, ... are the coefficients of a power of a series:

    ordinary:     (sum of x_j z^j)^k        = sum of B^(n, k) z^n,
    exponential:  (sum of x_j z^j/j!)^k / k! = sum of B(n, k) z^n/n!.

So B(n, k)(x) = n!/k! * B^(n, k)(x_1/1!, x_2/2!, ...), which is Taghavian's (5). Both are zero for n < k, and
hold only x_1, ..., x_(n-k+1). Think of a triangle with a row for each n: column k begins on the diagonal, at
B(k, k) = x_1^k, and the algorithms hold a column as a list from there down.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias

from flint import fmpq

from bellcli.named_tuple import NamedTuple
from bellcli.series.domains.domain import Domain
from bellcli.series.domains.exact import EXACT

Element: TypeAlias = Any  # a constant, a FLINT polynomial in the symbols, or a counter of operations
Table: TypeAlias = dict[tuple[int, int], Element]


class Problem(NamedTuple):
    """B(n, k) at `values` for each k in `wanted` and each n in wanted[k], where 1 <= k <= n."""

    values: Sequence[Element]  # x_1, x_2, ...
    wanted: dict[int, list[int]]
    ordinary: bool
    zero: Element
    unit: Element = fmpq(1)  # the number 1, from which factorials and binomials are built
    domain: Domain = EXACT  # of the values, if they are constants

    def value(self, j: int) -> Element:
        return self.values[j - 1] if j <= len(self.values) else self.zero

    def factorials(self, top: int) -> list[Element]:
        """0!, 1!, ..., top!. Ordinary polynomials need none, and must not count the work."""
        table = [self.unit, self.unit]
        if not self.ordinary:
            for j in range(2, top + 1):
                table.append(table[-1] * j)
        return table

    def to_ordinary(self, indices: Iterable[int], factorials: list[Element]) -> list[Element]:
        """The arguments x_j/j! of (5)."""
        return [self.value(j) if self.ordinary else self.value(j) / factorials[j] for j in indices]

    def from_ordinary(self, value: Element, n: int, k: int, factorials: list[Element]) -> Element:
        """B(n, k) from the ordinary polynomial at those arguments."""
        return value if self.ordinary else value * (factorials[n] / factorials[k])

    @property
    def top(self) -> int:
        """The largest n that is wanted."""
        return max(max(indices) for indices in self.wanted.values())

    def widths(self) -> dict[int, int]:
        """How many entries of each column up to the last wanted one are needed, from the diagonal down.

        Each entry needs as many of the column before, so the widths never grow with k.

        >>> Problem([], {1: [5], 3: [4]}, False, fmpq(0)).widths()
        {1: 5, 2: 2, 3: 2}
        """
        widths, width = {}, 0
        for k in range(max(self.wanted), 0, -1):
            if k in self.wanted:
                width = max(width, max(self.wanted[k]) - k + 1)
            widths[k] = width
        return dict(reversed(widths.items()))


def sum_of_products(first: Iterable[Element], second: Iterable[Element]) -> Element:
    """With m products and m - 1 additions, as the paper counts."""
    products = (a * b for a, b in zip(first, second))
    return sum(products, next(products))
