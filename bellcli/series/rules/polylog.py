"""The polylogarithm of any order."""

from __future__ import annotations

from flint import fmpq, fmpz

from bellcli import limits
from bellcli.constants import powers, values
from bellcli.constants.decide import is_zero
from bellcli.constants.field import ZERO, Scalar, as_integer
from bellcli.constants.values import apply, factorial
from bellcli.series.branches import BELOW, require_principal_side
from bellcli.series.composition import finite_limit, limit, taylor
from bellcli.series.germ import Germ, OutsideClass
from bellcli.series.rules.elementary import log, power, reciprocal
from bellcli.series.series import Series


def polylog(order: Scalar, z: Series) -> Series | Germ:
    whole = as_integer(order)
    if z.is_zero:
        return z
    if whole is not None and whole <= 1:
        return -log(1 - z) if whole == 1 else _rational(-whole, z)
    point, h = limit(z)
    if point is None:
        raise OutsideClass("is not expanded where its argument tends to infinity")
    require_principal_side(1 - point, z, BELOW)
    if whole is not None and whole <= 20 + h.reach * (not is_zero(point)) and h.blocks:
        result, slope = -log(1 - z), z.derivative() * reciprocal(z)
        for k in range(2, whole + 1):  # z d/dz lowers the order by one
            result = (result * slope).integral() + _value(fmpq(k), point)
        return result
    if is_zero(point):
        return taylor(h, lambda count: [ZERO, *[powers.power(fmpq(k), -order) for k in range(1, count)]])
    u = log(h * (1 / point) + 1)
    if whole is not None and is_zero(point - 1):  # the logarithm lies beyond the terms that are kept
        return taylor(u, lambda count: _in_logarithm(order, point, min(count, whole - 1))) + _beyond(
            u, whole - 1
        )
    result = taylor(u, lambda count: _in_logarithm(order, point, count))
    return power(-u, order - 1) * values.gamma(1 - order) + result if is_zero(point - 1) else result


def _beyond(u: Series, power: int) -> Series:
    return u.like([], None if u.valuation is None else u.valuation * power)


def _value(order: Scalar, point: Scalar) -> Scalar:
    whole = as_integer(order)
    if is_zero(point):
        return ZERO
    if is_zero(point - 1):
        return values.zeta(order)
    if whole is not None and whole <= 1:
        return finite_limit(Germ.of(polylog(order, Series.monomial(point, 1))).plain())[0]
    return apply("polylog", order, point)


def _in_logarithm(order: Scalar, point: Scalar, count: int) -> list[Scalar]:
    """The Taylor coefficients in u of the regular part of Li(order, point*exp(u))."""
    return [_value(order - k, point) / factorial(k) for k in range(count)]


def _rational(n: int, z: Series) -> Series:
    """Li_(-n)(z) is the sum of k! S(n+1, k+1) (z/(1-z))^(k+1), with Stirling numbers S."""
    limits.ORDER.check(n, "the order of polylog")
    w = z * reciprocal(1 - z)
    result = z.constant(ZERO)
    for k in range(n, -1, -1):
        result = (result + factorial(k) * fmpz.stirling_s2(n + 1, k + 1)) * w
    return result
