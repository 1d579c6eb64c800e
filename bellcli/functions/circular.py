"""The circular and hyperbolic functions."""

from __future__ import annotations

from collections.abc import Callable

from flint import acb, fmpq

from bellcli.functions.calculus import HALF, ONE, ZERO, Calculus, G, Scalar, Values
from bellcli.functions.hypergeometric import hyper
from bellcli.functions.record import (
    EVEN,
    ODD,
    Growth,
    SpecialFunction,
    exp,
    operator_name,
    with_derivatives,
)
from bellcli.syntax import tree
from bellcli.syntax.tree import Call


def _by_addition_theorem(on: Calculus[G], z: G, name: str, partner: str, sign: int = 1) -> G:
    """f(c + h) = f(c) cos(h) + f'(c) sin(h), where f' = sign * partner; for sinh and cosh, the same with them."""
    point, h = on.finite_limit(z)
    hyperbolic = name in ("sinh", "cosh")
    return on.cos_sin(h, on.value(name, point), on.value(partner, point) * sign, hyperbolic)


def _is_unbounded(on: Calculus[G], z: G) -> bool:
    return on.limit(z)[0] is None


def sin(on: Calculus[G], z: G) -> G:
    return _by_addition_theorem(on, z, "sin", "cos")


def cos(on: Calculus[G], z: G) -> G:
    return _by_addition_theorem(on, z, "cos", "sin", -1)


def sinh(on: Calculus[G], z: G) -> G:
    if _is_unbounded(on, z):
        return (on.exp(z) - on.exp(-z)) * HALF
    return _by_addition_theorem(on, z, "sinh", "cosh")


def cosh(on: Calculus[G], z: G) -> G:
    if _is_unbounded(on, z):
        return (on.exp(z) + on.exp(-z)) * HALF
    return _by_addition_theorem(on, z, "cosh", "sinh")


def _by_riccati(on: Calculus[G], z: G, name: str, denominator: str, constant: int, square: int) -> G:
    """A solution of y' = constant + square*y^2. At a pole, w = 1/y solves w' = -square - constant*w^2."""
    point, h = on.finite_limit(z)
    if on.is_zero(on.value(denominator, point)):
        return on.reciprocal(on.riccati(h, ZERO, -square, -constant))
    return on.riccati(h, on.value(name, point), constant, square)


def tan(on: Calculus[G], z: G) -> G:
    return _by_riccati(on, z, "tan", "cos", 1, 1)


def cot(on: Calculus[G], z: G) -> G:
    return _by_riccati(on, z, "cot", "sin", -1, -1)


def tanh(on: Calculus[G], z: G) -> G:
    if _is_unbounded(on, z):
        return sinh(on, z) * on.reciprocal(cosh(on, z))
    return _by_riccati(on, z, "tanh", "cosh", 1, -1)


def coth(on: Calculus[G], z: G) -> G:
    if _is_unbounded(on, z):
        return cosh(on, z) * on.reciprocal(sinh(on, z))
    return _by_riccati(on, z, "coth", "sinh", 1, -1)


def sinc(on: Calculus[G], z: G) -> G:
    """sin(z)/z, which at 0 is 0F1(; 3/2; -z^2/4)."""
    if on.is_zero(on.finite_limit(z)[0]):
        return hyper(on, [], [3 * HALF], z * z * fmpq(-1, 4))
    return sin(on, z) * on.reciprocal(z)


def _record(
    name: str,
    series: Callable[..., object],
    parity: int,
    growth: Growth,
    aliases: tuple[str, ...] = (),
    at_zero: int | None = None,
    value: Callable[..., Scalar] | None = None,
) -> SpecialFunction:
    """None of these has a cut, or a simpler value at a rational point other than 0."""
    latex = operator_name(name) if name in ("sech", "csch", "sinc") else f"\\{name}"
    return SpecialFunction(
        name,
        latex,
        getattr(acb, name),
        series,
        aliases=aliases,
        value=value,
        at_zero=at_zero,
        parity=parity,
        closed_forms=False,
        growth=growth,
    )


def _reciprocal(
    name: str, denominator: Callable[..., object], parity: int, growth: Growth, aliases: tuple[str, ...] = ()
) -> SpecialFunction:
    return _record(
        name,
        lambda on, z: on.reciprocal(denominator(on, z)),
        parity,
        growth,
        aliases,
        value=lambda on, point: on.constant_power(on.value(denominator.__name__, point), -ONE),
    )


def _sinc_value(on: Values, point: Scalar) -> Scalar:
    return ONE if on.is_zero(point) else on.value("sin", point) / point


_I = tree.IMAGINARY_UNIT
_HAS_POLES = Growth()
_RECORDS = [
    _record(
        "sin",
        sin,
        ODD,
        Growth(real=lambda z, u: u, anywhere=lambda z, u: (exp(_I * z) - exp(-_I * z)) / (2 * _I)),
        at_zero=0,
    ),
    _record(
        "cos",
        cos,
        EVEN,
        Growth(real=lambda z, u: u, anywhere=lambda z, u: (exp(_I * z) + exp(-_I * z)) / 2),
        at_zero=1,
    ),
    _record("tan", tan, ODD, _HAS_POLES, ("tg",), at_zero=0),
    _record("cot", cot, ODD, _HAS_POLES, ("ctg", "cotan")),
    _reciprocal("sec", cos, EVEN, _HAS_POLES),
    _reciprocal("csc", sin, ODD, _HAS_POLES, ("cosec",)),
    _record("sinh", sinh, ODD, Growth(anywhere=lambda z, u: (exp(z) - exp(-z)) / 2), at_zero=0),
    _record("cosh", cosh, EVEN, Growth(anywhere=lambda z, u: (exp(z) + exp(-z)) / 2), at_zero=1),
    _record(
        "tanh",
        tanh,
        ODD,
        Growth(
            right=lambda z, u: 1 + 2 * u * exp(-2 * z),
            left=lambda z, u: -1 + 2 * u * exp(2 * z),
            real=lambda z, u: u,
        ),
        at_zero=0,
    ),
    _record("coth", coth, ODD, Growth(anywhere=lambda z, u: 1 / Call("tanh", z))),
    _reciprocal("sech", cosh, EVEN, Growth(right=lambda z, u: 2 * u * exp(-z), real=lambda z, u: u)),
    _reciprocal(
        "csch",
        sinh,
        ODD,
        Growth(right=lambda z, u: 3 * u * exp(-z), anywhere=lambda z, u: 1 / Call("sinh", z)),
        ("cosech",),
    ),
    _record("sinc", sinc, EVEN, Growth(right=lambda z, u: u / z, real=lambda z, u: u), value=_sinc_value),
]
RECORDS = with_derivatives(
    _RECORDS,
    sin=lambda z: Call("cos", z),
    cos=lambda z: -Call("sin", z),
    sinh=lambda z: Call("cosh", z),
    cosh=lambda z: Call("sinh", z),
    tan=lambda z: 1 / Call("cos", z) ** 2,
    cot=lambda z: -1 / Call("sin", z) ** 2,
    sec=lambda z: Call("sin", z) / Call("cos", z) ** 2,
    csc=lambda z: -Call("cos", z) / Call("sin", z) ** 2,
    tanh=lambda z: Call("sech", z) ** 2,
    coth=lambda z: -1 / Call("sinh", z) ** 2,
    sech=lambda z: -Call("sech", z) * Call("tanh", z),
    csch=lambda z: -Call("cosh", z) / Call("sinh", z) ** 2,
    sinc=lambda z: (Call("cos", z) - Call("sinc", z)) / z,
)
