"""What every algorithm takes and gives."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple, TypeAlias

from flint import fmpq

Element: TypeAlias = Any  # a constant, a FLINT polynomial in the symbols, or a counter of operations
Table: TypeAlias = dict[tuple[int, int], Element]


class Problem(NamedTuple):
    """B(n, k) at `values` for each k in `wanted` and each n in wanted[k], where 1 <= k <= n."""

    values: Sequence[Element]  # x_1, x_2, ...
    wanted: dict[int, list[int]]
    ordinary: bool
    zero: Element
    unit: Element = fmpq(1)  # the number 1, from which factorials and binomials are built

    def value(self, j: int) -> Element:
        return self.values[j - 1] if j <= len(self.values) else self.zero

    def factorials(self, top: int) -> list[Element]:
        table = [self.unit, self.unit]
        for j in range(2, 0 if self.ordinary else top + 1):
            table.append(table[-1] * j)
        return table

    def to_ordinary(self, indices: Iterable[int], factorials: list[Element]) -> list[Element]:
        """The arguments x_j/j! of (5)."""
        return [self.value(j) if self.ordinary else self.value(j) / factorials[j] for j in indices]

    def from_ordinary(self, value: Element, n: int, k: int, factorials: list[Element]) -> Element:
        return value if self.ordinary else value * (factorials[n] / factorials[k])

    @property
    def top(self) -> int:
        return max(max(indices) for indices in self.wanted.values())

    def widths(self) -> dict[int, int]:
        """How many entries of each column up to the last wanted one are needed, from the diagonal down."""
        widths, width = {}, 0
        for k in range(max(self.wanted), 0, -1):
            widths[k] = width = max(width, max(self.wanted.get(k, [0])) - k + 1)
        return dict(reversed(widths.items()))


def sum_of_products(first: Iterable[Element], second: Iterable[Element]) -> Element:
    """With m products and m - 1 additions, as the paper counts."""
    products = (a * b for a, b in zip(first, second))
    return sum(products, next(products))
