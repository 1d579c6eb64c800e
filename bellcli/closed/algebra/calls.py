"""The normal form of a call whose argument holds the variable: one sign, and few orders."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from flint import fmpq

from bellcli import limits
from bellcli.closed.algebra import bases
from bellcli.closed.algebra.polynomials import leading
from bellcli.closed.algebra.signs import taken_as_positive
from bellcli.closed.algebra.terms import call_atom, is_linear, polynomial_part, split
from bellcli.closed.algebra.variables import FREQUENCY, INDEX, TIME, varies
from bellcli.constants.algebra.field import (
    HALF,
    IMAGINARY_UNIT,
    ONE,
    PI,
    ZERO,
    Scalar,
    as_integer,
    looks_negative,
    parameters,
    rational_part,
)
from bellcli.constants.algebra.polynomials import coefficient_list, degree, denominator, numerator
from bellcli.constants.decision.signs import known_sign
from bellcli.constants.values import powers
from bellcli.constants.values.atoms import Argument, flattened
from bellcli.constants.values.evaluation import apply
from bellcli.functions import FUNCTIONS

BESSEL = ("besselj", "bessely", "besseli", "besselk")


def call_value(name: str, arguments: Sequence[Argument], x: str, opened: bool) -> Scalar:
    given: Any = arguments
    *orders, z = given
    if not any(varies(argument, x) for argument in flattened(arguments)):
        return apply(name, *arguments)
    if name in ("exp", "log"):
        return bases.exponential(z, x) if name == "exp" else bases.logarithm(z, x)
    if name not in FUNCTIONS or any(varies(order, x) for order in flattened(orders)):
        return call_atom(name, *arguments)
    if (parity := FUNCTIONS[name].parity) and starts_negative(z, x):
        return call_value(name, [-z], x, opened) * parity
    value = _RULES[name](name, *orders, z, x, opened) if name in _RULES else None
    return call_atom(name, *arguments) if value is None else value


def starts_negative(z: Scalar, x: str) -> bool:
    """For exactly one of z and -z. It goes by the sign for small t, or for large s."""
    rational = split(z, x)[0].rational
    first = _lowest_coefficient(rational, x) if x == TIME else leading(rational, x)
    sign = known_sign(first)
    return looks_negative(first) if sign is None else sign < 0


def _lowest_coefficient(rational: Scalar, x: str) -> Scalar:
    top, bottom = (coefficient_list(part, x) for part in (numerator(rational), denominator(rational)))
    return next(item for item in top if item) / next(item for item in bottom if item)


def cosine_and_sine(angle: Scalar) -> tuple[Scalar, Scalar]:
    """Of a constant. Its quarter turns are taken off first, and the index of a sum stays in an exponent."""
    if varies(angle, INDEX):
        phase = polynomial_part(angle, INDEX)[0]
        return _by_euler(phase, angle - phase)
    quarters = int((rational_part(angle / PI) * 2).floor())
    rest = angle - PI * fmpq(quarters, 2)
    cosine, sine = (apply(name, rest, simplified=bool(parameters(rest))) for name in ("cos", "sin"))
    for _ in range(quarters % 4):
        cosine, sine = -sine, cosine
    return cosine, sine


def _by_euler(phase: Scalar, rest: Scalar) -> tuple[Scalar, Scalar]:
    """The cosine and the sine of phase + rest, in exp(I*rest) and its reciprocal."""
    cosine, sine = cosine_and_sine(phase)
    turn = powers.exp(rest * IMAGINARY_UNIT)
    up, down = (cosine + sine * IMAGINARY_UNIT) * turn, (cosine - sine * IMAGINARY_UNIT) / turn
    return (up + down) / 2, (up - down) / (2 * IMAGINARY_UNIT)


def _wave(name: str, z: Scalar, x: str, opened: bool) -> Scalar | None:
    """Euler's formula, for an argument that is linear in time."""
    phase = [*polynomial_part(z, x), ZERO][0]
    if not opened or x == FREQUENCY or not is_linear(z - phase, x):
        return None
    cosine, sine = _by_euler(phase, z - phase)
    return cosine if name == "cos" else sine


def _erfc(name: str, z: Scalar, x: str, opened: bool) -> Scalar | None:
    return 2 - call_atom(name, -z) if starts_negative(z, x) else None


def _atan(name: str, z: Scalar, x: str, opened: bool) -> Scalar | None:
    """atan(z) = pi/2 - atan(1/z) where z has a positive real part, as it has if it grows with s."""
    terms = split(z, x)
    if not opened or x != FREQUENCY or len(terms) > 1 or any(terms[0].kernel):
        return None
    grows = degree(z, x) > degree(denominator(z), x) and taken_as_positive(leading(z, x))
    return PI / 2 - call_atom(name, 1 / z) if grows else None


def _is_positive(z: Scalar, x: str) -> bool:
    parts = bases.positive_parts(z, x)
    return parts is not None and taken_as_positive(parts.constant)


def _ei(name: str, z: Scalar, x: str, opened: bool) -> Scalar | None:
    """Ei(-z) = -E_1(z) for positive z (DLMF 6.2.6)."""
    return -call_atom("expint", ONE, -z) if starts_negative(z, x) and _is_positive(-z, x) else None


def _expint(name: str, order: Scalar, z: Scalar, x: str, opened: bool) -> Scalar | None:
    """Whole orders come from E_1 or E_0, by p E_(p+1) + z E_p = exp(-z) (DLMF 8.19.12)."""
    whole = as_integer(order)
    if whole is None or not opened:
        return None
    limits.CLOSED_DEGREE.check(abs(whole), "the order of expint")
    decay = bases.exponential(-z, x)
    value = call_atom(name, ONE, z) if whole > 0 else decay / z
    for p in range(1, whole):
        value = (decay - z * value) / p
    for p in range(-1, whole - 1, -1):
        value = (decay - value * p) / z
    return value


def bessel_step(name: str, order: Scalar, z: Scalar, middle: Scalar, before: Scalar, step: int) -> Scalar:
    """The function of order + step, from those of order and of order - step (DLMF 10.6.1 and 10.29.1)."""
    weight = {"besseli": -step, "besselk": step}.get(name, 1)
    return middle * order * (2 * weight) / z + (before if name in ("besseli", "besselk") else -before)


def _half_order(name: str, order: fmpq, z: Scalar, x: str, opened: bool) -> Scalar:
    """From the orders -1/2 and 1/2, which are elementary (DLMF 10.16.1, 10.39.1 and 10.39.2)."""
    limits.CLOSED_DEGREE.check(abs(order).floor(), "the order of a Bessel function")
    if name in ("besselj", "bessely"):
        cosine, sine = (call_value(wave, [z], x, opened) for wave in ("cos", "sin"))
        low, high = (cosine, sine) if name == "besselj" else (sine, -cosine)
    else:
        growth = bases.exponential(z, x)
        low, high = (growth + 1 / growth) / 2, (growth - 1 / growth) / 2
        if name == "besselk":
            low = high = PI / (2 * growth)
    step = 1 if order > 0 else -1
    before, value = (low, high) if step > 0 else (high, low)
    for count in range(int(abs(order).floor())):
        before, value = value, bessel_step(name, (HALF + count) * step, z, value, before, step)
    return value * powers.sqrt(2 / PI) * bases.power(z, -HALF, x)


def _bessel(name: str, order: Scalar, z: Scalar, x: str, opened: bool) -> Scalar | None:
    if isinstance(order, fmpq) and order.q == 2:
        return _half_order(name, order, z, x, opened)
    whole = as_integer(order)
    if looks_negative(order) and (whole is not None or name == "besselk"):
        sign = -1 if name in ("besselj", "bessely") and whole and whole % 2 else 1
        return call_value(name, [-order, z], x, opened) * sign
    if whole is not None and name in ("besselj", "besseli") and starts_negative(z, x):
        return call_atom(name, order, -z) * (-1) ** (whole % 2)
    return None


def _lower_gamma(name: str, order: Scalar, z: Scalar, x: str, opened: bool) -> Scalar | None:
    """The entries for a transform have the upper function only."""
    return apply("gamma", order) - call_atom("uppergamma", order, z) if opened and x == FREQUENCY else None


def _lommel(name: str, degree: Scalar, order: Scalar, z: Scalar, x: str, opened: bool) -> Scalar | None:
    return call_atom(name, degree, -order, z) if looks_negative(order) else None


_RULES: dict[str, Callable[..., Scalar | None]] = {
    "sin": _wave,
    "cos": _wave,
    "erfc": _erfc,
    "atan": _atan,
    "Ei": _ei,
    "expint": _expint,
    "lowergamma": _lower_gamma,
    "lommels2": _lommel,
    **dict.fromkeys(BESSEL, _bessel),
}
