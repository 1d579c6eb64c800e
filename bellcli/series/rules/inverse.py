"""The inverse circular and hyperbolic functions, on the branches of SymPy, mpmath and Arb."""

from __future__ import annotations

from collections.abc import Callable

from bellcli.constants.decide import is_zero
from bellcli.constants.field import HALF, IMAGINARY_UNIT, PI, Scalar
from bellcli.constants.signs import is_met, is_negative_real
from bellcli.constants.values import apply
from bellcli.series.branches import ALONG, on_cut, side
from bellcli.series.composition import limit
from bellcli.series.line import real_on
from bellcli.series.rules.elementary import log, power, reciprocal, sqrt
from bellcli.series.series import Series


def _inverse(
    name: str,
    z: Series,
    radicand: Callable[[Scalar], Scalar],
    derivative: Callable[[], Series],
    logarithmic: Callable[[], Series],
) -> Series:
    """Integrate the derivative. On a cut, at a branch point and at infinity, use the logarithmic form."""
    point, _ = limit(z)
    if point is None or is_zero(radicand(point)):
        return logarithmic()
    # Along the real axis, the principal root in the derivative is on the side of the principal value.
    harmless = [] if name in ("atan", "asinh") else [ALONG]
    if on_cut(radicand(point), z, harmless) and not (name in ("asin", "acos", "atanh") and side(z) == ALONG):
        return logarithmic()
    return (derivative() * z.derivative()).integral() + apply(name, point)


def _inverse_root(series: Series) -> Series:
    return power(series, -HALF).plain()


def _circular_logarithm(z: Series) -> Series:
    return log(z * IMAGINARY_UNIT + sqrt(1 - z * z)) * -IMAGINARY_UNIT


def asin(z: Series) -> Series:
    return _inverse(
        "asin", z, lambda c: 1 - c * c, lambda: _inverse_root(1 - z * z), lambda: _circular_logarithm(z)
    )


def acos(z: Series) -> Series:
    return _inverse(
        "acos",
        z,
        lambda c: 1 - c * c,
        lambda: -_inverse_root(1 - z * z),
        lambda: -_circular_logarithm(z) + PI / 2,
    )


def atan(z: Series) -> Series:
    def logarithmic() -> Series:
        return (log(1 - z * IMAGINARY_UNIT) - log(z * IMAGINARY_UNIT + 1)) * (IMAGINARY_UNIT / 2)

    return _inverse("atan", z, lambda c: 1 + c * c, lambda: reciprocal(z * z + 1), logarithmic)


def asinh(z: Series) -> Series:
    return _inverse(
        "asinh", z, lambda c: 1 + c * c, lambda: _inverse_root(z * z + 1), lambda: log(z + sqrt(z * z + 1))
    )


def acosh(z: Series) -> Series:
    def logarithmic() -> Series:
        return (
            log(sqrt((z + 1) * HALF) + sqrt((z - 1) * HALF)) * 2
        )  # Kahan's form, right on both sides of the cut

    point = limit(z)[0]
    if is_met(real_on(z.line)) and point is not None and is_negative_real(point * point - 1):
        return acos(z) * IMAGINARY_UNIT
    return _inverse(
        "acosh", z, lambda c: c - 1, lambda: _inverse_root(z - 1) * _inverse_root(z + 1), logarithmic
    )


def atanh(z: Series) -> Series:
    return _inverse(
        "atanh",
        z,
        lambda c: 1 - c * c,
        lambda: reciprocal(1 - z * z),
        lambda: (log(z + 1) - log(1 - z)) * HALF,
    )


def acot(z: Series) -> Series:
    return z.constant(PI / 2) if z.is_zero else atan(reciprocal(z))


def asec(z: Series) -> Series:
    return acos(reciprocal(z))


def acsc(z: Series) -> Series:
    return asin(reciprocal(z))


def acoth(z: Series) -> Series:
    return atanh(reciprocal(z))


def asech(z: Series) -> Series:
    return acosh(reciprocal(z))


def acsch(z: Series) -> Series:
    return asinh(reciprocal(z))
