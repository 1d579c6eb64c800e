"""A function of degree 1 or 2 on the curve of a one-parameter family: Hilbert and Hurwitz's reduction.

Let the family be rational of degree d in a constant t that is not yet known. Its coefficients span a space W of
functions, which is most often that of all polynomials of degree up to d in t, over one denominator. Then the
Wronskians f g' - f' g span those of degree up to 2d - 2, and

    {h : h W is within the span of the Wronskians}

is the same kind of space for d - 2. Repeating this ends at d = 1 or 2, where the quotient of two elements has
that degree. It is all linear algebra, and needs no point of the curve. It fails if W is only part of its space,
as where the curve of the coefficients has a singular point.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations

from bellcli.constants.algebra.field import ONE, ZERO, Scalar
from bellcli.constants.algebra.polynomials import coefficient_list, denominator, derivative
from bellcli.ode.extension import Residue
from bellcli.ode.rational.budget import Budget, Counted
from bellcli.ode.rational.echelon import Row, echelon, independent, padded, reduced
from bellcli.series.domains.exact import EXACT

_CONIC = 3  # the dimension of the space for d = 2


def low_function(coefficients: Sequence[Residue], constant: str, budget: Budget) -> Residue | None:
    """The coefficients are functions of `constant` and a root, and one of them is 1."""
    space = _basis([Counted(item, budget) for item in coefficients], constant)
    modulus = coefficients[0].modulus
    root_slope = -Residue(EXACT.polynomial([derivative(c, constant) for c in modulus.coeffs()]), modulus)
    root_slope = root_slope / Residue(modulus.derivative(), modulus)

    def slope(f: Counted) -> Counted:
        direct = EXACT.polynomial([derivative(c, constant) for c in f.value.value.coeffs()])
        return Counted(Residue(f.value.value.derivative(), modulus), budget) * root_slope + Residue(
            direct, modulus
        )

    while len(space) > _CONIC:
        inverse = (space[0] * 0 + 1) / space[0]
        space = [f * inverse for f in space]
        pairs = combinations([(f, slope(f)) for f in space], 2)
        smaller = _quotient(
            _basis([f * dg - df * g for (f, df), (g, dg) in pairs], constant), space, constant
        )
        if len(smaller) >= len(space):
            return None
        space = smaller
    return (space[1] / space[0]).value if len(space) > 1 else None


def _rows(functions: Sequence[Counted], constant: str) -> list[Row]:
    """Coordinates over the field of the parameters."""
    lists = padded([[*f.value.value.coeffs()] for f in functions])
    rows: list[Row] = [[] for _ in functions]
    for column in zip(*lists):
        common: Scalar = ONE
        for item in column:
            common = common * denominator(item * common)
        for row, part in zip(rows, padded([coefficient_list(item * common, constant) for item in column])):
            row += part
    functions[0].budget.spend(len(rows) * sum(map(len, rows)))
    return rows


def _basis(functions: Sequence[Counted], constant: str) -> list[Counted]:
    return [functions[k] for k in independent(_rows(functions, constant))]


def _quotient(whole: list[Counted], space: list[Counted], constant: str) -> list[Counted]:
    """The h in the span of `whole` that stay there when multiplied by each element of `space`."""
    count = len(whole)
    failures: list[Row] = [[] for _ in whole]
    for f in space[1:]:
        rows = _rows([*whole, *[h * f for h in whole]], constant)
        span = echelon(rows[:count])
        for failure, row in zip(failures, rows[count:]):
            failure += reduced(row, span)
    marked = [row + [ONE if i == k else ZERO for i in range(count)] for k, row in enumerate(failures)]
    weights = [row[-count:] for row in echelon(marked) if not any(row[:-count])]
    return [sum((h * weight for h, weight in zip(whole, row)), whole[0] * 0) for row in weights]
