"""The Bessel functions J, Y, I and K of any order, and the Airy functions.

Throughout, `sign` is -1 for J and Y, and +1 for the modified functions I and K.
"""

from __future__ import annotations

from collections.abc import Callable

from flint import acb, fmpq

from bellcli import limits
from bellcli.advice import GIVE_VALUES
from bellcli.errors import OutsideClass
from bellcli.functions.calculus import ABOVE, HALF, ONE, ZERO, Calculus, G, Scalar, Values
from bellcli.functions.factorials import factorial
from bellcli.functions.hypergeometric import hyper, hypergeometric_terms
from bellcli.functions.record import (
    NEGATIVE_AXIS,
    Growth,
    SpecialFunction,
    exp,
    operator_name,
    whole_order,
    with_derivatives,
)
from bellcli.syntax.tree import Call, Node


def _away_from_zero(on: Calculus[G], name: str, order: Scalar, sign: int, z: G) -> G:
    """From Bessel's equation (z d/dz)^2 - sign*z^2 - order^2, with the slope of DLMF 10.6.2 and 10.29.2."""
    point, h = on.finite_limit(z)
    if name in ("bessely", "besselk") or on.whole(order) is None:
        on.require_principal_side(point, z, ABOVE)
    value, rational_order = on.value(name, order, point), on.rational(order)
    if rational_order is not None and rational_order > 0:
        slope = on.value(name, order - 1, point) * (-1 if name == "besselk" else 1) - order * value / point
    else:
        slope = on.value(name, order + 1, point) * (1 if name == "besseli" else -1) + order * value / point
    return on.holonomic([[-order * order, ZERO, fmpq(-sign)], [], [ONE]], point, [value, slope], h)


def _first_kind(on: Calculus[G], order: Scalar, sign: int, z: G) -> G:
    """At 0, J and I are (z/2)^order/order! * 0F1(; order + 1; sign*z^2/4) (DLMF 10.16.9 and 10.39.9)."""
    whole = on.whole(order)
    if whole is not None and whole < 0:
        return _first_kind(on, -order, sign, z) * sign ** (whole % 2)
    point, h = on.finite_limit(z)
    if not on.is_zero(point):
        return _away_from_zero(on, "besselj" if sign < 0 else "besseli", order, sign, z)
    entire = hyper(on, [], [order + 1], h * h * fmpq(sign, 4))
    return on.power(h * HALF, order) * (entire * (1 / on.value("gamma", order + 1)))


def _second_kind_of_whole_order(on: Calculus[G], n: int, sign: int, h: G) -> G:
    """pi*Y_n for sign -1 (DLMF 10.8.1), and -2*(-1)^n K_n for sign +1 (DLMF 10.31.1)."""
    limits.ORDER.check(n, "the order of a Bessel function")
    half = h * HALF
    square = half * half * sign

    def regular(count: int) -> list[Scalar]:
        terms, harmonic = [], fmpq.harmonic(n)  # H_k + H_(n+k)
        for k, term in enumerate(hypergeometric_terms([], [fmpq(n + 1)], count)):
            terms.append(term * harmonic / factorial(n))
            harmonic += fmpq(1, k + 1) + fmpq(1, n + k + 1)
        return terms

    def finite(count: int) -> list[Scalar]:
        return [factorial(n - k - 1) / factorial(k) for k in range(min(n, count))]

    logarithmic = _first_kind(on, fmpq(n), sign, h) * (on.log(half) + on.euler_gamma) * 2
    result = logarithmic - half**n * on.taylor(square, regular)
    return result - on.taylor(-square, finite) * on.reciprocal(half) ** n * (-sign) ** n if n else result


def _sine_of_order(on: Values, order: Scalar) -> Scalar:
    """The denominator in the definitions of Y and K."""
    if on.may_be_any_integer(order):
        raise OutsideClass("has another form for each whole order", GIVE_VALUES)
    return on.value("sin", on.pi * order)


def bessel_y(on: Calculus[G], order: Scalar, z: G) -> G:
    point, h = on.finite_limit(z)
    if not on.is_zero(point):
        return _away_from_zero(on, "bessely", order, -1, z)
    if (whole := on.whole(order)) is not None:
        return _second_kind_of_whole_order(on, abs(whole), -1, h) * ((-1) ** (min(whole, 0) % 2) / on.pi)
    sine, cosine = _sine_of_order(on, order), on.value("cos", on.pi * order)
    return (_first_kind(on, order, -1, h) * cosine - _first_kind(on, -order, -1, h)) * (1 / sine)


def bessel_k(on: Calculus[G], order: Scalar, z: G) -> G:
    point, h = on.finite_limit(z)
    if not on.is_zero(point):
        return _away_from_zero(on, "besselk", order, 1, z)
    if (whole := on.whole(order)) is not None:
        return _second_kind_of_whole_order(on, abs(whole), 1, h) * (HALF if whole % 2 else -HALF)
    sine = _sine_of_order(on, order)
    return (_first_kind(on, -order, 1, h) - _first_kind(on, order, 1, h)) * (on.pi / 2 / sine)


def _airy(on: Calculus[G], name: str, z: G, derivative: bool) -> G:
    """From y'' = z y. At 0 its two solutions are 0F1 series in z^3/9 (DLMF 9.4)."""
    point, h = on.finite_limit(z)
    value, slope = on.value(name, point), on.value(f"{name}prime", point)
    if not on.is_zero(point):
        first = [slope, point * value] if derivative else [value, slope]
        return on.holonomic([[ZERO, ZERO, ZERO, -ONE], [fmpq(-1 - derivative)], [ONE]], point, first, h)

    def series(thirds: int) -> G:
        return hyper(on, [], [fmpq(thirds, 3)], h**3 * fmpq(1, 9))

    if derivative:
        return h * h * series(5) * (value / 2) + series(1) * slope
    return series(2) * value + h * series(4) * slope


def _bessel_record(letter: str, series: Callable[..., object], right: Callable[..., Node]) -> SpecialFunction:
    name, first_kind = f"bessel{letter.lower()}", letter in "JI"

    def value(on: Values, order: Scalar, point: Scalar) -> Scalar | None:
        rational_order = on.rational(order)
        if first_kind and not point and rational_order is not None and rational_order >= 0:
            return ZERO if rational_order else ONE
        return None

    return SpecialFunction(
        name,
        letter,
        lambda order, z: getattr(z, f"bessel_{letter.lower()}")(order),
        series,
        arity=2,
        aliases=(letter,),
        indexed=(letter,),
        value=value,
        closed_forms=False,
        cuts=NEGATIVE_AXIS,
        is_single_valued=lambda order: first_kind and whole_order(order) is not None,
        growth=Growth(right=right),
    )


def _wave_bound(z: Node, u: Node, order: Node) -> Node:
    """Of J and Y beyond `large_argument`, from the bound on Hankel's expansion (DLMF 10.17.14)."""
    return 3 * u * z ** fmpq(-1, 2)


_RECORDS = [
    _bessel_record("J", lambda on, order, z: _first_kind(on, order, -1, z), _wave_bound),
    _bessel_record("I", lambda on, order, z: _first_kind(on, order, 1, z), lambda z, u, order: u * exp(z)),
    _bessel_record("Y", bessel_y, _wave_bound),
    _bessel_record("K", bessel_k, lambda z, u, order: 2 * u * exp(-z)),
    SpecialFunction(
        "airyai",
        operator_name("Ai"),
        acb.airy_ai,
        lambda on, z: _airy(on, "airyai", z, derivative=False),
        aliases=("Ai",),
        growth=Growth(right=lambda z, u: u * exp(-z), real=lambda z, u: u),
    ),
    SpecialFunction(
        "airybi",
        operator_name("Bi"),
        acb.airy_bi,
        lambda on, z: _airy(on, "airybi", z, derivative=False),
        aliases=("Bi",),
        growth=Growth(right=lambda z, u: u * exp(z ** fmpq(3, 2)), left=lambda z, u: u),
    ),
    SpecialFunction(
        "airyaiprime",
        operator_name("Ai'"),
        lambda z: z.airy_ai(1),
        lambda on, z: _airy(on, "airyai", z, derivative=True),
        aliases=(r"\Ai'",),
        growth=Growth(right=lambda z, u: u * exp(-z), left=lambda z, u: u * z),
    ),
    SpecialFunction(
        "airybiprime",
        operator_name("Bi'"),
        lambda z: z.airy_bi(1),
        lambda on, z: _airy(on, "airybi", z, derivative=True),
        aliases=(r"\Bi'",),
        growth=Growth(left=lambda z, u: u * z),
    ),
]
RECORDS = with_derivatives(
    _RECORDS,
    besselj=lambda nu, z: nu * Call("besselj", nu, z) / z - Call("besselj", nu + 1, z),
    bessely=lambda nu, z: nu * Call("bessely", nu, z) / z - Call("bessely", nu + 1, z),
    besseli=lambda nu, z: nu * Call("besseli", nu, z) / z + Call("besseli", nu + 1, z),
    besselk=lambda nu, z: nu * Call("besselk", nu, z) / z - Call("besselk", nu + 1, z),
    airyai=lambda z: Call("airyaiprime", z),
    airybi=lambda z: Call("airybiprime", z),
    airyaiprime=lambda z: z * Call("airyai", z),
    airybiprime=lambda z: z * Call("airybi", z),
)
