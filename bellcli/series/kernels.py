"""Elementary functions of a power series h without a constant term, cut before x^length.

Rational series go to FLINT. The others use the recurrence that the function's differential equation gives.
"""

from __future__ import annotations

from collections.abc import Callable

from flint import ctx, fmpq, fmpq_poly, fmpq_series

from bellcli import limits
from bellcli.constants.field import HALF, ONE, ZERO, Scalar, dot
from bellcli.series import dense
from bellcli.series.dense import Dense, polynomial


def check_growth(h: fmpq_poly, length: int) -> None:
    """Coefficient k of f(h) is about as long as k copies of h's first coefficient."""
    low = dense.valuation(h) if h else 1
    limits.SERIES_DIGITS.check(length * (length // low) * h[low].height_bits() * 3 // 10, "the series")


def flint_series(h: fmpq_poly, length: int, operation: Callable[[fmpq_series], fmpq_series]) -> fmpq_poly:
    check_growth(h - h[0], length)
    previous, ctx.cap = ctx.cap, length  # FLINT silently cuts every result at this global length
    try:
        result = operation(fmpq_series(h, prec=length))
    finally:
        ctx.cap = previous
    return fmpq_poly(result.numer().coeffs(), result.denom())


def exp(h: Dense, length: int) -> Dense:
    if isinstance(h, fmpq_poly):
        return flint_series(h, length, fmpq_series.exp)
    slopes = dense.theta(h).coeffs()[1:]
    values: list[Scalar] = [ONE]
    for n in range(1, length):
        values.append(dot(slopes, reversed(values)) / n)
    return polynomial(values)


def power(h: Dense, length: int, exponent: Scalar) -> Dense:
    """(1 + h)^exponent."""
    if isinstance(h, fmpq_poly) and isinstance(exponent, fmpq):
        if exponent == -1:
            return flint_series(h + 1, length, fmpq_series.inv)
        check_growth(h * exponent, length)
        if h.length() > 12:
            if abs(exponent) == HALF:
                return flint_series(h + 1, length, fmpq_series.sqrt if exponent > 0 else fmpq_series.rsqrt)
            return flint_series(
                flint_series(h + 1, length, fmpq_series.log) * exponent, length, fmpq_series.exp
            )
    items, slopes = h.coeffs()[1:], dense.theta(h).coeffs()[1:]
    values: list[Scalar] = [ONE]
    for n in range(1, length):  # J. C. P. Miller's recurrence
        weighted = dot(slopes, reversed(values)) * (exponent + 1) / n if exponent != -1 else ZERO
        values.append(weighted - dot(items, reversed(values)))
    return polynomial(values)


def quotient(numerator: Dense, h: Dense, length: int) -> Dense:
    """numerator / (1 + h)."""
    if isinstance(h, fmpq_poly):
        return dense.multiply(numerator, power(h, length, -ONE), length)
    items = h.coeffs()[1:]
    values: list[Scalar] = []
    for n in range(length):
        values.append(numerator[n] - dot(items, reversed(values)))
    return polynomial(values)


def log(h: Dense, length: int) -> Dense:
    """log(1 + h)."""
    if isinstance(h, fmpq_poly):
        return flint_series(h + 1, length, fmpq_series.log)
    return quotient(h.derivative(), h, length - 1).integral()


def wave(h: Dense, length: int, even: Scalar, odd: Scalar, sign: int) -> Dense:
    """even*cos(h) + odd*sin(h) for sign -1, and the same with cosh and sinh for sign +1."""
    if isinstance(h, fmpq_poly):
        operations = (fmpq_series.cos, fmpq_series.sin) if sign < 0 else (fmpq_series.cosh, fmpq_series.sinh)
        used = [(weight, operation) for weight, operation in zip((even, odd), operations) if weight]
        return dense.combination(
            [w for w, _ in used], [flint_series(h, length, operation) for _, operation in used]
        )
    slopes = dense.theta(h).coeffs()[1:]
    cosines: list[Scalar] = [ONE]
    sines: list[Scalar] = [ZERO]
    for n in range(1, length):
        cosine, sine = dot(slopes, reversed(sines)) * fmpq(sign, n), dot(slopes, reversed(cosines)) / n
        cosines.append(cosine)
        sines.append(sine)
    return dense.combination([even, odd], [polynomial(cosines), polynomial(sines)])


def tangent(h: Dense, length: int, value: Scalar, constant: int, square: int) -> Dense:
    """The solution of y' = (constant + square*y^2) h' with y(0) = value: tan, cot, tanh or coth of c + h."""
    if isinstance(h, fmpq_poly) and not value:
        return flint_series(h, length, fmpq_series.tan if constant == square else fmpq_series.tanh) * constant
    slopes = dense.theta(h).coeffs()[1:]
    values: list[Scalar] = [value]
    rates: list[Scalar] = []
    for n in range(1, length):
        rates.append(dot(values, reversed(values)) * square + (constant if n == 1 else 0))
        values.append(dot(slopes, reversed(rates)) / n)
    return polynomial(values)
