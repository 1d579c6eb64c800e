"""pFq, and the complete elliptic integrals."""

from __future__ import annotations

from flint import fmpq

from bellcli.constants import powers, values
from bellcli.constants.decide import is_zero, settled
from bellcli.constants.field import HALF, ONE, PI, ZERO, Scalar, as_integer, product
from bellcli.constants.values import apply, hypergeometric_terms
from bellcli.series import holonomic
from bellcli.series.branches import BELOW, require_principal_side
from bellcli.series.composition import finite_limit, limit, substitute, taylor
from bellcli.series.germ import Germ, OutsideClass
from bellcli.series.rules.elementary import log, power
from bellcli.series.series import Series


def solution(equation: holonomic.Equation, point: Scalar, first: list[Scalar], h: Series) -> Series:
    """The solution of a linear equation with these first Taylor coefficients at the point."""
    return substitute(h, lambda inner, length: holonomic.solve(equation, point, first, inner, length))


def hyper(upper: list[Scalar], lower: list[Scalar], z: Series) -> Series:
    degree = values.terminating_degree(upper, lower)
    if degree is not None:
        result = z.constant(ZERO)
        for coefficient in reversed(hypergeometric_terms(upper, lower, degree + 1)):
            result = result * z + coefficient
        return result
    point, h = limit(z)
    if point is None:
        raise OutsideClass("is not expanded where its argument tends to infinity")
    equation = holonomic.hypergeometric_equation(upper, lower)
    if is_zero(point):
        # The equation has a second solution z^(1 - b); the terms up to there must be given.
        count = 2 + max([0, *[int((1 - b).floor()) for b in lower if isinstance(b, fmpq)]])
        if any(not isinstance(b, fmpq) and not b.ring.independent for b in lower) or count > h.reach:
            return taylor(h, lambda length: hypergeometric_terms(upper, lower, length))
        return solution(equation, ZERO, hypergeometric_terms(upper, lower, count), h)
    if len(upper) > len(lower):
        if is_zero(point - 1):
            return _gauss_at_one(upper, lower, z).plain()
        require_principal_side(1 - point, z, BELOW)
    first = [
        weight * values.hypergeometric([a + k for a in upper], [b + k for b in lower], point)
        for k, weight in enumerate(hypergeometric_terms(upper, lower, len(equation) - 1))
    ]
    return solution(equation, point, first, h)


def _gauss_at_one(upper: list[Scalar], lower: list[Scalar], z: Series) -> Germ:
    """The connection formula of 2F1 between 0 and 1."""
    if len(upper) == 1:
        return power(1 - z, -upper[0])
    if len(upper) != 2 or as_integer(excess := settled(lower[0] - upper[0] - upper[1])) is not None:
        raise OutsideClass("is at its branch point 1, where only 2F1 with c - a - b not whole is expanded")
    (a, b), c = upper, lower[0]

    def weight(top: Scalar, *bottom: Scalar) -> Scalar:
        if any((whole := as_integer(settled(value))) is not None and whole <= 0 for value in bottom):
            return ZERO
        return values.gamma(c) * values.gamma(top) / product(map(values.gamma, bottom))

    regular = hyper([a, b], [1 - excess], 1 - z) * weight(excess, c - a, c - b)
    return power(1 - z, excess) * hyper([c - a, c - b], [1 + excess], 1 - z) * weight(-excess, a, b) + regular


def _elliptic(second_kind: bool, m: Series) -> Series:
    upper: list[Scalar] = [-HALF if second_kind else HALF, HALF]
    point, h = limit(m)
    if point is None or is_zero(point):
        return hyper(upper, [ONE], m) * (PI / 2)
    if is_zero(point - 1):
        return _elliptic_at_one(second_kind, 1 - m)
    require_principal_side(1 - point, m, BELOW)
    e, k = apply("elliptic_e", point), apply("elliptic_k", point)
    first = [e, (e - k) / (2 * point)] if second_kind else [k, (e / (1 - point) - k) / (2 * point)]
    return solution(holonomic.hypergeometric_equation(upper, [ONE]), point, first, h)


def _elliptic_at_one(second_kind: bool, complement: Series) -> Series:
    """The logarithmic series in the complementary parameter 1 - m."""
    if second_kind and complement.is_zero:
        return complement.constant(ONE)
    upper: list[Scalar] = [HALF, HALF + int(second_kind)]
    lower: list[Scalar] = [ONE + int(second_kind)]

    def regular(count: int) -> list[Scalar]:
        terms, digammas = [], ZERO  # psi(1 + k) - psi(1/2 + k), less its value 2 log 2 at k = 0
        for k, term in enumerate(hypergeometric_terms(upper, lower, count)):
            step = fmpq(1, (2 * k + 1) * (2 * k + 2))
            terms.append(term * (digammas - step * int(second_kind)))
            digammas = digammas - 2 * step
        return terms

    h = finite_limit(complement)[1]
    result = hyper(upper, lower, h) * (log(h) * -HALF + 2 * powers.log(fmpq(2))) + taylor(h, regular)
    return result * h * HALF + 1 if second_kind else result


def elliptic_e(m: Series) -> Series:
    return _elliptic(True, m)


def elliptic_k(m: Series) -> Series:
    return _elliptic(False, m)
