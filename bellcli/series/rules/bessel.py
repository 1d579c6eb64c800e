"""The Bessel functions J, I, Y and K of any order, and the Airy functions."""

from __future__ import annotations

from flint import fmpq

from bellcli import limits
from bellcli.constants import values
from bellcli.constants.conditions import current
from bellcli.constants.decide import is_zero
from bellcli.constants.field import HALF, ONE, PI, ZERO, Scalar, as_integer, parameters
from bellcli.constants.values import EULER_GAMMA, apply, factorial, hypergeometric_terms
from bellcli.series.branches import ABOVE, require_principal_side
from bellcli.series.composition import finite_limit, taylor
from bellcli.series.germ import Germ, OutsideClass
from bellcli.series.rules.elementary import log, power, reciprocal
from bellcli.series.rules.hypergeometric import hyper, solution
from bellcli.series.series import Series


def _regular(name: str, order: Scalar, sign: int, z: Series, point: Scalar, h: Series) -> Series:
    """Away from 0, from Bessel's equation D^2 - sign*z^2 - order^2, where sign is +1 for I and K."""
    if name in ("bessely", "besselk") or as_integer(order) is None:
        require_principal_side(point, z, ABOVE)
    value = apply(name, order, point)
    if isinstance(order, fmpq) and order > 0:
        slope = apply(name, order - 1, point) * (-1 if name == "besselk" else 1) - order * value / point
    else:
        slope = apply(name, order + 1, point) * (1 if name == "besseli" else -1) + order * value / point
    return solution([[-order * order, ZERO, fmpq(-sign)], [], [ONE]], point, [value, slope], h)


def _first_kind(name: str, order: Scalar, sign: int, z: Series) -> Germ:
    whole = as_integer(order)
    if whole is not None and whole < 0:
        return _first_kind(name, -order, sign, z) * sign ** (whole % 2)
    point, h = finite_limit(z)
    if not is_zero(point):
        return Germ.of(_regular(name, order, sign, z, point, h))
    return power(h * HALF, order) * (
        hyper([], [order + 1], h * h * fmpq(sign, 4)) * (1 / values.gamma(order + 1))
    )


def bessel_j(order: Scalar, z: Series) -> Germ:
    return _first_kind("besselj", order, -1, z)


def bessel_i(order: Scalar, z: Series) -> Germ:
    return _first_kind("besseli", order, 1, z)


def _second_kind_of_whole_order(n: int, sign: int, z: Series) -> Series:
    """The part that Y_n and K_n share: pi*Y_n for sign -1, and -2*(-1)^n K_n for sign +1."""
    limits.ORDER.check(n, "the order of a Bessel function")
    half = z * HALF
    square = half * half * sign

    def regular(count: int) -> list[Scalar]:
        terms, harmonic = [], fmpq.harmonic(n)  # H_k + H_(n+k)
        for k, term in enumerate(hypergeometric_terms([], [fmpq(n + 1)], count)):
            terms.append(term * harmonic / factorial(n))
            harmonic += fmpq(1, k + 1) + fmpq(1, n + k + 1)
        return terms

    first = _first_kind("besselj" if sign < 0 else "besseli", fmpq(n), sign, z).plain()
    result = first * (log(half) + EULER_GAMMA) * 2 - half**n * taylor(square, regular)
    if n:
        finite = taylor(
            -square, lambda count: [factorial(n - k - 1) / factorial(k) for k in range(min(n, count))]
        )
        result = result - finite * reciprocal(half) ** n * (-sign) ** n
    return result


def _require_not_whole(order: Scalar) -> None:
    if parameters(order) and parameters(order) <= current().integer_names:
        raise OutsideClass("has another form for each whole order", "give the order a value with --set")


def bessel_y(order: Scalar, z: Series) -> Series | Germ:
    point, h = finite_limit(z)
    if not is_zero(point):
        return _regular("bessely", order, -1, z, point, h)
    if (whole := as_integer(order)) is not None:
        return _second_kind_of_whole_order(abs(whole), -1, h) * ((-1) ** (min(whole, 0) % 2) / PI)
    _require_not_whole(order)
    mixture = bessel_j(order, h) * apply("cos", PI * order) + bessel_j(-order, h) * -1
    return mixture * (1 / apply("sin", PI * order))


def bessel_k(order: Scalar, z: Series) -> Series | Germ:
    point, h = finite_limit(z)
    if not is_zero(point):
        return _regular("besselk", order, 1, z, point, h)
    if (whole := as_integer(order)) is not None:
        return _second_kind_of_whole_order(abs(whole), 1, h) * (HALF if whole % 2 else -HALF)
    _require_not_whole(order)
    return (bessel_i(-order, h) + bessel_i(order, h) * -1) * (PI / 2 / apply("sin", PI * order))


def _airy(name: str, z: Series, derivative: bool) -> Series:
    point, h = finite_limit(z)
    value, slope = apply(name, point), apply(f"{name}prime", point)
    if is_zero(point):
        cube = h**3 * fmpq(1, 9)
        if derivative:
            return h * h * hyper([], [fmpq(5, 3)], cube) * (value / 2) + hyper([], [fmpq(1, 3)], cube) * slope
        return hyper([], [fmpq(2, 3)], cube) * value + h * hyper([], [fmpq(4, 3)], cube) * slope
    first = [slope, point * value] if derivative else [value, slope]
    return solution([[ZERO, ZERO, ZERO, -ONE], [fmpq(-1 - derivative)], [ONE]], point, first, h)


def airy_ai(z: Series) -> Series:
    return _airy("airyai", z, False)


def airy_bi(z: Series) -> Series:
    return _airy("airybi", z, False)


def airy_ai_prime(z: Series) -> Series:
    return _airy("airyai", z, True)


def airy_bi_prime(z: Series) -> Series:
    return _airy("airybi", z, True)
