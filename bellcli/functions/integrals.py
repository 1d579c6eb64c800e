"""Integrals of elementary functions: erf, Fresnel's integrals, and the exponential, sine and cosine integrals."""

from __future__ import annotations

from collections.abc import Callable

from flint import acb, fmpq

from bellcli.functions import circular
from bellcli.functions.calculus import ABOVE, ALONG, BELOW, HALF, Calculus, G
from bellcli.functions.hypergeometric import hyper
from bellcli.functions.record import (
    NEGATIVE_AXIS,
    ODD,
    Growth,
    SpecialFunction,
    exp,
    operator_name,
)
from bellcli.syntax import tree
from bellcli.syntax.tree import Call


def antiderivative(on: Calculus[G], name: str, z: G, slope: G) -> G:
    """f(z), as its value at the limit of z plus the integral of f'(z) dz. `slope` is f'(z)."""
    point, _ = on.finite_limit(z)
    return (slope * z.derivative()).integral() + on.value(name, point)


def _gaussian(on: Calculus[G], z: G, sign: int) -> G:
    on.finite_limit(z)
    return on.exp(z * z * sign) * (2 / on.constant_power(on.pi, HALF))


def erf(on: Calculus[G], z: G) -> G:
    return antiderivative(on, "erf", z, _gaussian(on, z, -1))


def erfi(on: Calculus[G], z: G) -> G:
    return antiderivative(on, "erfi", z, _gaussian(on, z, 1))


def fresnel_s(on: Calculus[G], z: G) -> G:
    return antiderivative(on, "fresnels", z, circular.sin(on, z * z * (on.pi / 2)))


def fresnel_c(on: Calculus[G], z: G) -> G:
    return antiderivative(on, "fresnelc", z, circular.cos(on, z * z * (on.pi / 2)))


def si(on: Calculus[G], z: G) -> G:
    return antiderivative(on, "Si", z, circular.sinc(on, z))


def shi(on: Calculus[G], z: G) -> G:
    if on.is_zero(on.finite_limit(z)[0]):
        return antiderivative(on, "Shi", z, hyper(on, [], [3 * HALF], z * z * fmpq(1, 4)))
    return antiderivative(on, "Shi", z, circular.sinh(on, z) * on.reciprocal(z))


def _logarithmic(on: Calculus[G], name: str, z: G, numerator: Callable[[Calculus[G], G], G]) -> G:
    """The integral of numerator(z)/z: EulerGamma + log(z) + an entire function that vanishes at 0 (DLMF 6.2)."""
    point, _ = on.finite_limit(z)
    entire = ((numerator(on, z) - 1) * on.reciprocal(z) * z.derivative()).integral()
    start = on.euler_gamma if on.is_zero(point) else on.value(name, point) - on.value("log", point)
    return entire + on.log(z) + start


def ei(on: Calculus[G], z: G) -> G:
    """On the negative axis Ei is real, the mean of its two sides, where the logarithm takes the upper side."""
    at_zero = on.is_zero(on.finite_limit(z)[0])
    on_axis = on.on_cut(on.leading_coefficient(z), z, [ABOVE, BELOW] if at_zero else [ALONG])
    result = _logarithmic(on, "Ei", z, lambda on, z: on.exp(z))
    if not on_axis:
        return result
    half_turns = int(not at_zero) - int(on.side(z) == ALONG)  # in log(point) and in log(z)
    return result + on.pi * on.imaginary_unit * half_turns


def _odd(
    name: str, enclosure: Callable[[acb], acb], series: Callable[..., object], growth: Growth
) -> SpecialFunction:
    return SpecialFunction(
        name, operator_name(name), enclosure, series, at_zero=0, parity=ODD, closed_forms=False, growth=growth
    )


def _with_logarithm(
    name: str, alias: str, enclosure: Callable[[acb], acb], series: Callable[..., object], growth: Growth
) -> SpecialFunction:
    return SpecialFunction(
        name,
        operator_name(name),
        enclosure,
        series,
        aliases=(alias,),
        closed_forms=False,
        cuts=NEGATIVE_AXIS,
        growth=growth,
    )


_BOUNDED = Growth(real=lambda z, u: u)
RECORDS = [
    _odd("erf", acb.erf, erf, Growth(right=lambda z, u: 1 + u / z**4, real=lambda z, u: u)),
    SpecialFunction(
        "erfc",
        operator_name("erfc"),
        acb.erfc,
        lambda on, z: 1 - erf(on, z),
        value=lambda on, point: 1 - on.value("erf", point),
        growth=Growth(right=lambda z, u: u * exp(-(z**2)), real=lambda z, u: 1 + u),
    ),
    _odd("erfi", acb.erfi, erfi, Growth(real=lambda z, u: u * exp(z**2))),
    _odd("fresnels", acb.fresnel_s, fresnel_s, _BOUNDED)._replace(latex=operator_name("S"), aliases=(r"\S",)),
    _odd("fresnelc", acb.fresnel_c, fresnel_c, _BOUNDED)._replace(latex=operator_name("C"), aliases=(r"\C",)),
    _odd(
        "Si", acb.si, si, Growth(right=lambda z, u: tree.PI / 2 + 2 * u / z, real=lambda z, u: 2 * u)
    )._replace(aliases=("SinIntegral",)),
    _odd("Shi", acb.shi, shi, Growth(real=lambda z, u: u * Call("cosh", z)))._replace(
        aliases=("SinhIntegral",)
    ),
    _with_logarithm(
        "Ci",
        "CosIntegral",
        acb.ci,
        lambda on, z: _logarithmic(on, "Ci", z, circular.cos),
        Growth(right=lambda z, u: u),
    ),
    _with_logarithm(
        "Chi",
        "CoshIntegral",
        acb.chi,
        lambda on, z: _logarithmic(on, "Chi", z, circular.cosh),
        Growth(right=lambda z, u: u * exp(z)),
    ),
    _with_logarithm(
        "Ei", "ExpIntegralEi", acb.ei, ei, Growth(right=lambda z, u: u * exp(z), left=lambda z, u: u * exp(z))
    )._replace(real_on_cut=True),
]
