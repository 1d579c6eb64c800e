"""Dense polynomials in one variable: FLINT's own while every coefficient is rational, else a list."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import zip_longest
from math import gcd
from typing import TypeAlias

from flint import fmpq, fmpq_poly, fmpz, fmpz_poly

from bellcli import limits
from bellcli.constants.field import ONE, ZERO, Constant, Scalar, dot, fraction
from bellcli.constants.ring import common_ring


class ConstantPolynomial:
    """A polynomial with an irrational coefficient. Its methods mirror those of `fmpq_poly`."""

    __slots__ = ("items",)

    def __init__(self, items: list[Scalar]) -> None:
        self.items = items

    def __getitem__(self, index: int) -> Scalar:
        return self.items[index] if index < len(self.items) else ZERO

    def length(self) -> int:
        return len(self.items)

    def coeffs(self) -> list[Scalar]:
        return self.items

    def truncate(self, length: int) -> Dense:
        return self if length >= len(self.items) else polynomial(self.items[: max(length, 0)])

    def left_shift(self, count: int) -> Dense:
        return ConstantPolynomial([*[ZERO] * count, *self.items])

    def right_shift(self, count: int) -> Dense:
        return polynomial(self.items[count:])

    def derivative(self) -> Dense:
        return polynomial([item * power for power, item in enumerate(self.items[1:], 1)])

    def integral(self) -> Dense:
        return ConstantPolynomial([ZERO, *[item / power for power, item in enumerate(self.items, 1)]])


Dense: TypeAlias = fmpq_poly | ConstantPolynomial

NOTHING, UNIT, VARIABLE = fmpq_poly([]), fmpq_poly([1]), fmpq_poly([0, 1])


def polynomial(coefficients: Sequence[Scalar]) -> Dense:
    rational = [value for value in coefficients if isinstance(value, fmpq)]
    if len(rational) == len(coefficients):
        return rational_polynomial(rational)
    items = list(coefficients)
    while not items[-1]:
        items.pop()
    return ConstantPolynomial(items)


def rational_polynomial(coefficients: Sequence[fmpq]) -> fmpq_poly:
    """FLINT's own constructor rescales the whole polynomial for each new denominator."""
    if len(coefficients) < 8:
        return fmpq_poly(list(coefficients))
    common = fmpz(1)
    for value in reversed(coefficients):
        if common % value.q:
            common = common.lcm(value.q)
    limits.SERIES_DIGITS.check(len(coefficients) * common.bit_length() * 3 // 10, "the series")
    return fmpq_poly(fmpz_poly([value.p * (common // value.q) for value in coefficients]), common)


def bits(values: fmpq_poly) -> int:
    return max(values.numer().height_bits(), values.denom().bit_length())


def support(values: Dense) -> list[int]:
    """The powers that occur."""
    items = values.numer().coeffs() if isinstance(values, fmpq_poly) else values.items
    return [power for power, item in enumerate(items) if item]


def valuation(values: Dense) -> int:
    """The lowest power that occurs in a polynomial that is not zero."""
    return next(power for power in range(values.length()) if values[power])


def stride(values: Dense) -> int:
    """The largest d such that this is a polynomial in x^d."""
    return gcd(*support(values)) or 1


def deflate(values: Dense, step: int) -> Dense:
    """The coefficients of 1, x^step, x^(2 step), ..."""
    if step == 1:
        return values
    if isinstance(values, fmpq_poly):
        return fmpq_poly(values.numer().coeffs()[::step], values.denom())
    return polynomial(values.items[::step])


def inflate(values: Dense, step: int) -> Dense:
    """Put x^step for x."""
    if step == 1 or values.length() <= 1:
        return values
    if isinstance(values, fmpq_poly):
        return fmpq_poly(values.numer().inflate(step), values.denom())
    items: list[Scalar] = [ZERO] * ((values.length() - 1) * step + 1)
    items[::step] = values.items
    return ConstantPolynomial(items)


def add(first: Dense, second: Dense) -> Dense:
    if isinstance(first, fmpq_poly) and isinstance(second, fmpq_poly):
        return first + second
    return polynomial([a + b for a, b in zip_longest(first.coeffs(), second.coeffs(), fillvalue=ZERO)])


def subtract(first: Dense, second: Dense) -> Dense:
    return add(first, scale(second, -ONE))


def scale(values: Dense, factor: Scalar) -> Dense:
    if isinstance(values, fmpq_poly) and isinstance(factor, fmpq):
        return values * factor
    return polynomial([factor * item for item in values.coeffs()])


def combination(weights: Sequence[Scalar], parts: Sequence[Dense]) -> Dense:
    """The sum of weights[k] * parts[k]."""
    if all(isinstance(weight, fmpq) for weight in weights) and all(isinstance(p, fmpq_poly) for p in parts):
        result: Dense = NOTHING
        for weight, part in zip(weights, parts):
            result = add(result, scale(part, weight))
        return result
    columns = zip_longest(*[part.coeffs() for part in parts], fillvalue=ZERO)
    return polynomial([dot(weights, column) for column in columns])


def theta(values: Dense, start: Scalar = ZERO) -> Dense:
    """x d/dx, for coefficients that begin at x^start."""
    scaled = values.derivative().left_shift(1)
    return add(scaled, scale(values, start)) if start else scaled


def components(values: Dense, most: int) -> list[tuple[Scalar, fmpq_poly]] | None:
    """The polynomial as at most so many constants times rational polynomials, which FLINT can multiply."""
    if isinstance(values, fmpq_poly):
        return [(ONE, values)]
    constants = [item for item in values.items if isinstance(item, Constant)]
    if any(len(item.bottom) > 1 or len(item.top) > most for item in constants):
        return None
    ring = constants[0].ring
    for item in constants:
        ring = common_ring(ring, item.ring)
    columns: dict[tuple[int, ...], list[fmpq]] = {}
    for power, value in enumerate(values.items):
        top, bottom = value.within(ring) if isinstance(value, Constant) else (ring.one * value, ring.one)
        below = bottom.monoms()[0]
        for above, coefficient in top.terms():
            exponents = tuple(int(a - b) for a, b in zip(above, below))
            if exponents not in columns:
                if len(columns) == most:
                    return None
                columns[exponents] = [ZERO] * values.length()
            columns[exponents][power] = coefficient
    parts = []
    for exponents, column in columns.items():
        top, bottom = (ring.context.term(1, [max(side * e, 0) for e in exponents]) for side in (1, -1))
        parts.append((fraction(ring, top, bottom), rational_polynomial(column)))
    return parts


def multiply(first: Dense, second: Dense, length: int) -> Dense:
    """The product, up to but not including x^length."""
    length = min(length, first.length() + second.length() - 1)
    if length <= 0:
        return NOTHING
    if isinstance(first, fmpq_poly) and isinstance(second, fmpq_poly):
        limits.SERIES_DIGITS.check(length * (bits(first) + bits(second)) * 3 // 10, "the series")
        return first.mul_low(second, length)
    if (shorter := min(first.length(), second.length(), length)) > 16:
        left = components(first, shorter // 4)
        right = left and components(second, shorter // 4)
        if left and right and len(left) * len(right) <= shorter // 4:
            weights = [a * b for a, _ in left for b, _ in right]
            return combination(weights, [p.mul_low(q, length) for _, p in left for _, q in right])
    a, b = sorted((first.coeffs(), second.coeffs()), key=len)
    backwards = [*[ZERO] * (length - len(b)), *reversed(b[:length])]
    return polynomial([dot(a, backwards[length - 1 - power :]) for power in range(length)])


def compose(outer: Sequence[Scalar], inner: Dense, length: int) -> Dense:
    """The sum of outer[k] * inner^k, for an inner polynomial without a constant term."""
    if not inner.length():
        return polynomial(outer[:1])
    low = valuation(inner)
    outer = outer[: (length - 1) // low + 1]
    if inner.length() == low + 1:
        terms, factor = [], inner[low]
        running: Scalar = ONE
        for coefficient in outer:
            terms.append(coefficient * running)
            running = running * factor
        return inflate(polynomial(terms), low)
    # The powers of inner stay rational if it is rational up to a constant factor.
    lead = ONE if isinstance(inner, fmpq_poly) else inner[low]
    unit = scale(inner, 1 / lead) if isinstance(lead, fmpq) or len(lead.top) == 1 else inner
    lead = lead if isinstance(unit, fmpq_poly) else ONE
    unit = unit if isinstance(unit, fmpq_poly) else inner
    powers: list[Dense] = [UNIT]
    for _ in outer[1:]:
        powers.append(multiply(powers[-1], unit, length))
    return combination([coefficient * lead**k for k, coefficient in enumerate(outer)], powers)
