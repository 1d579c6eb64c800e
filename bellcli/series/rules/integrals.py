"""Functions that are integrals of elementary ones: erf, Fresnel's, and the exponential integrals."""

from __future__ import annotations

from bellcli.constants import powers
from bellcli.constants.decide import is_zero
from bellcli.constants.field import HALF, IMAGINARY_UNIT, PI
from bellcli.constants.values import EULER_GAMMA, apply
from bellcli.series.branches import ABOVE, ALONG, BELOW, on_cut, side
from bellcli.series.composition import finite_limit, leading_term
from bellcli.series.germ import Germ
from bellcli.series.rules import circular
from bellcli.series.rules.elementary import exp, log, reciprocal
from bellcli.series.rules.hypergeometric import hyper
from bellcli.series.series import Series


def _integral(name: str, z: Series, derivative: Series) -> Series:
    return (derivative * z.derivative()).integral() + apply(name, finite_limit(z)[0])


def _bounded(z: Series) -> Series:
    finite_limit(z)
    return z


def erf(z: Series) -> Series:
    return _integral("erf", z, exp(-_bounded(z) * z).plain() * (2 / powers.sqrt(PI)))


def erfc(z: Series) -> Series:
    return 1 - erf(z)


def erfi(z: Series) -> Series:
    return _integral("erfi", z, exp(_bounded(z) * z).plain() * (2 / powers.sqrt(PI)))


def fresnel_s(z: Series) -> Series:
    return _integral("fresnels", z, circular.sin(z * z * (PI / 2)))


def fresnel_c(z: Series) -> Series:
    return _integral("fresnelc", z, circular.cos(z * z * (PI / 2)))


def si(z: Series) -> Series:
    return _integral("Si", z, circular.sinc(z))


def shi(z: Series) -> Series:
    if is_zero(finite_limit(z)[0]):
        return _integral("Shi", z, hyper([], [3 * HALF], z * z * (HALF / 2)))
    return _integral("Shi", z, Germ.of(circular.sinh(z)).plain() * reciprocal(z))


def _logarithmic(name: str, z: Series, numerator: Series | Germ) -> Series:
    """The integral of numerator/z, which is EulerGamma + log(z) + an entire function that vanishes at 0."""
    point, _ = finite_limit(z)
    entire = ((Germ.of(numerator).plain() - 1) * reciprocal(z) * z.derivative()).integral()
    # On the negative axis Ei is real: the mean of its two sides, where the logarithm takes the upper one.
    on_axis = name == "Ei" and on_cut(
        leading_term(z)[0].coefficient, z, [ABOVE, BELOW] if is_zero(point) else [ALONG]
    )
    start = EULER_GAMMA if is_zero(point) else apply(name, point) - powers.log(point)
    if on_axis:
        start = start + PI * IMAGINARY_UNIT * (int(not is_zero(point)) - int(side(z) == ALONG))
    return entire + log(z) + start


def ei(z: Series) -> Series:
    return _logarithmic("Ei", z.leading()[1], exp(_bounded(z)))


def ci(z: Series) -> Series:
    return _logarithmic("Ci", z, circular.cos(z))


def chi(z: Series) -> Series:
    return _logarithmic("Chi", z, circular.cosh(z))
