"""A triangle of Bell polynomials at values, row by row, from a differential equation of their generating function.

Column k has the generating function F_k = f^k/k!, and F_k' = f' F_(k-1). Multiply an equation for f by F_(k-1):
its term z^a f^i f'^d, where d is 0 or 1, then has at z^m/m! the coefficient

    m (m - 1) ... (m - a + 1) * k (k + 1) ... (k + i - 1) * B(m - a + d, k - 1 + i + d).

So f' = 1 + f, which holds where every value is 1, gives Stirling's B(m + 1, k) = B(m, k - 1) + k B(m, k). For the
ordinary polynomials the factor is f^(k-1), and f^(k-1+i) f' is the derivative of f^(k+i)/(k + i).

The relation is solved for its entry in the last row and column k. That fails if it has none, or if the
coefficient of that entry is zero somewhere. Column 1 and the first entry of each column are known without it.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice, repeat
from math import comb, perm, prod
from operator import add, floordiv, mul, truediv
from typing import NamedTuple

from flint import fmpq, fmpq_poly, fmpz

from bellcli.bell.equation import LINEAR, QUADRATIC, Equation, Product, holds, likely_equations
from bellcli.bell.problem import Element

_MOST_EQUATIONS = 6  # that are tried; later ones are mostly multiples of these


class _Term(NamedTuple):
    """It adds by_row[n] * by_column[k] * B(n - up, k + right)."""

    up: int
    right: int
    by_row: list[int]
    by_column: list[int]

    def weights(self, n: int, columns: range) -> list[int]:
        factor, weights = self.by_row[n], self.by_column[columns.start : columns.stop]
        return weights if factor == 1 else [factor * weight for weight in weights]


class Recurrence(NamedTuple):
    """The terms of `pivot` are those of B(n, k) itself, and their sum equals that of the `others`."""

    values: Sequence[Element]  # x_1, x_2, ..., as integers if all are
    ordinary: bool
    pivot: list[_Term]
    others: list[_Term]

    @property
    def lowest(self) -> int:
        """The index of the first value that is not zero. Column k begins in that many times k."""
        return next(j for j, value in enumerate(self.values, 1) if value)

    @property
    def looks_right(self) -> bool:
        """Whether a column needs those after it."""
        return any(term.right > 0 for term in self.others)

    def rows(self, top: int, last_column: int) -> Iterator[list[Element]]:
        """Rows 0 to `top`, each from column 0. An entry that would need more values than there are is left zero."""
        zero, lowest = self.values[0] * 0, self.lowest
        last_column = max(top if self.looks_right else last_column, 1)
        depth = max((term.up for term in self.others), default=0)
        length = last_column + 1 + max(term.right for term in [*self.others, *self.pivot])
        first_entry = zero + 1
        past = [[zero] * length] * depth  # the latest first
        for n in range(top + 1):
            row = [zero] * length
            k, rest = divmod(n, lowest)
            if not rest and k <= last_column:
                if k:
                    first_entry *= self.values[lowest - 1] * (1 if self.ordinary else comb(n - 1, lowest - 1))
                row[k] = first_entry
            if 1 <= n <= len(self.values):
                row[1] = self.values[n - 1]
            columns = range(max(n - len(self.values) + 1, 2), min((n - 1) // lowest, last_column) + 1)
            if columns:
                self._fill([row, *past], n, columns)
            past = [row, *past][:depth]
            yield row

    def _fill(self, rows: list[list[Element]], n: int, columns: range) -> None:
        """Whole rows are added at once. Only terms in the new row itself need a loop, from right to left."""
        row, sums = rows[0], None
        for term in self.others:
            if term.up:
                entries: Iterable[Element]
                entries = rows[term.up][columns.start + term.right : columns.stop + term.right]
                weights = term.weights(n, columns)
                if weights.count(1) < len(weights):
                    entries = map(mul, entries, weights)
                sums = entries if sums is None else map(add, sums, entries)
        totals = list(repeat(row[0], len(columns)) if sums is None else sums)
        divisors = self.pivot[0].weights(n, columns)
        for term in self.pivot[1:]:
            divisors = list(map(add, divisors, term.weights(n, columns)))
        divide = floordiv if isinstance(row[0], fmpz) else truediv
        beside = [(term.right, term.weights(n, columns)) for term in self.others if not term.up]
        if beside:
            for index, k in reversed(list(enumerate(columns))):
                total = totals[index]
                for right, weights in beside:
                    total += row[k + right] * weights[index]
                row[k] = divide(total, divisors[index])
        elif divisors.count(1) == len(divisors):
            row[columns.start : columns.stop] = totals
        else:
            row[columns.start : columns.stop] = map(divide, totals, divisors)


def _recurrence(equation: Equation, values: Sequence[Element], top: int, ordinary: bool) -> Recurrence | None:
    lead = max(product.derivative - product.shift for product in equation)  # n is m + lead
    places = {p: (lead + p.shift - p.derivative, p.power + p.derivative - 1) for p in equation}
    own = [product for product in equation if places[product] == (0, 0)]
    if not own or (0, -1) in places.values():
        return None
    # Up to a factor that is not zero, the pivot is slope*n + offset*k.
    slope, offset = (sum(equation[p] for p in own if p.derivative == d) for d in (1, 0))
    lowest = next(j for j, value in enumerate(values, 1) if value)
    if slope and fmpq(-offset, slope) > lowest:
        return None
    powers = {product.power for product in equation if product.derivative}

    def term(product: Product, c: int) -> _Term:
        a, i, d = product
        if ordinary:
            by_row = [c * (n - lead - a + 1) ** d for n in range(top + 1)]
            by_column = [prod(k + j for j in powers if not (d and j == i)) for k in range(top + 1)]
        else:
            by_row = [c * perm(max(n - lead, 0), a) for n in range(top + 1)]
            by_column = [perm(max(k + i - 1, 0), i) for k in range(top + 1)]
        return _Term(*places[product], by_row, by_column)

    sign = 1 if (slope or offset) > 0 else -1
    pivot = [term(product, sign * equation[product]) for product in own]
    others = [term(product, -sign * c) for product, c in equation.items() if product not in own]
    return Recurrence(values, ordinary, pivot, others)


def _two_step_recurrence(equation: Equation, values: Sequence[Element], top: int) -> Recurrence | None:
    """For exponential polynomials, from A(z) f'^2 = P(f) with A(0) not zero. Half its derivative gives f'', and so

        2 A F_k'' + A' F_k' = 2 P(f) F_(k-2) + P'(f) F_(k-1).

    For f = sinh z that is B(n, k) = B(n - 2, k - 2) + k^2 B(n - 2, k).
    """
    if Product(0, 0, 2) not in equation:
        return None
    ones = [1] * (top + 1)
    pivot, others = [], []
    for (a, i, d), c in equation.items():
        if d:
            rows = [max(n - 2, 0) for n in range(top + 1)]
            by_row = [c * (2 * perm(m, a) + a * perm(m, max(a - 1, 0))) for m in rows]
            if a:
                others.append(_Term(a, 0, [-weight for weight in by_row], ones))
            else:
                pivot.append(_Term(0, 0, by_row, ones))
        else:
            ends = [max(k + i - 2, 0) for k in range(top + 1)]
            by_column = [-c * (2 * perm(end, i) + i * perm(end, max(i - 1, 0))) for end in ends]
            others.append(_Term(2, i - 2, ones, by_column))
    return Recurrence(values, False, pivot, others)


def find_recurrence(values: Sequence[fmpq], top: int, ordinary: bool) -> Recurrence | None:
    """One that is proved for all entries up to row `top` that these values fix, or None. Lah's numbers have one:

    >>> lah = find_recurrence([fmpq(fmpz.fac_ui(j)) for j in range(1, 21)], 20, False)
    >>> list(lah.rows(4, 4))[-1][:5]
    [0, 24, 36, 12, 1]
    """
    if not any(values):
        return None
    f = fmpq_poly([0, *[x if ordinary else x / fmpz.fac_ui(fmpz(j)) for j, x in enumerate(values, 1)]])
    held: Sequence[Element] = [x.p for x in values] if all(x.q == 1 for x in values) else values
    for equation in islice(likely_equations(f, len(values), LINEAR), _MOST_EQUATIONS):
        lead = max(product.derivative - product.shift for product in equation)
        if recurrence := _recurrence(equation, held, top, ordinary):
            # An error of the equation at z^m would first show in B(m + lead + k - 1, k).
            if holds(equation, f, len(values) + 1 - lead):
                return recurrence
            break
    for equation in islice(likely_equations(f, len(values), QUADRATIC), 0 if ordinary else 1):
        recurrence = _two_step_recurrence(equation, held, top)
        # Its derivative is divided by f', which costs a term for each leading zero.
        if recurrence and holds(equation, f, len(values) + recurrence.lowest - 1):
            return recurrence
    return None
