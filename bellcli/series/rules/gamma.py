"""The gamma function and its logarithmic derivatives."""

from __future__ import annotations

from flint import fmpq

from bellcli import limits
from bellcli.constants import values
from bellcli.constants.decide import settled
from bellcli.constants.field import HALF, ZERO, Scalar, as_integer
from bellcli.constants.values import factorial, rising, unit_shift
from bellcli.series import kernels
from bellcli.series.branches import on_cut
from bellcli.series.composition import finite_limit, leading_term, limit, substitute, taylor
from bellcli.series.germ import OutsideClass
from bellcli.series.rules.elementary import log, reciprocal
from bellcli.series.series import Series


def log_gamma_terms(point: Scalar, count: int) -> list[Scalar]:
    """The Taylor coefficients of log(gamma(point + h)/gamma(point))."""
    return [ZERO, *[values.polygamma(fmpq(k - 1), point) / factorial(k) for k in range(1, count)]]


def gamma(z: Series) -> Series:
    """Moved to a point in (0, 1] by gamma(z + 1) = z gamma(z), which also brings out the poles."""
    point, h = finite_limit(z)
    base, steps = unit_shift(settled(point))
    limits.ORDER.check(abs(steps), "the argument of gamma")
    logarithm = taylor(h, lambda count: log_gamma_terms(base, count))
    factor = h.constant(fmpq(1))
    for step in range(min(steps, 0), max(steps, 0)):
        factor = factor * (h + (base + step))
    return (
        substitute(logarithm, kernels.exp)
        * (factor if steps >= 0 else reciprocal(factor))
        * values.gamma(base)
    )


def polygamma(order: Scalar, z: Series) -> Series:
    n = as_integer(order)
    if n is None or n < 0:
        raise OutsideClass("needs a whole order from 0 up")
    point, h = limit(z)
    if point is None:
        return _stirling(n, z)
    point = settled(point)
    whole = as_integer(point)
    poles = range(1 - whole) if whole is not None else range(0)
    limits.ORDER.check(len(poles), "the argument of polygamma")
    moved = point + len(poles)
    result = taylor(
        h, lambda count: [values.polygamma(fmpq(n + k), moved) / factorial(k) for k in range(count)]
    )
    for step in poles:
        result = result - reciprocal(z + step) ** (n + 1) * (factorial(n) * (-1) ** n)
    return result


def _stirling(n: int, z: Series) -> Series:
    """The n-th derivative of psi(z) ~ log(z) - 1/(2z) - the sum of B_k/(k z^k)."""
    if on_cut(leading_term(z)[0].coefficient, z):
        raise OutsideClass("has poles without end")

    def terms(count: int) -> list[Scalar]:
        plain = [HALF if k == 1 else fmpq.bernoulli(k) / k for k in range(1, count)]
        return [factorial(n - 1) if n else ZERO, *[c * rising(fmpq(k), n) for k, c in enumerate(plain, 1)]]

    w = reciprocal(z)
    result = taylor(w, terms) * w**n * -((-1) ** n)
    return result if n else result + log(z)
