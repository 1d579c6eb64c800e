"""Arithmetic with dense polynomials in one variable x, over any coefficient domain."""

from __future__ import annotations

import operator
from collections.abc import Sequence
from itertools import accumulate, repeat, zip_longest
from math import gcd
from typing import Any

from flint import fmpq, fmpq_poly

from bellcli.series.domains.domain import Domain, Element, Polynomial
from bellcli.series.domains.rational import LONG, RATIONAL

NOTHING, UNIT, VARIABLE = fmpq_poly([]), fmpq_poly([1]), fmpq_poly([0, 1])
_ZERO, _ONE = fmpq(0), fmpq(1)
_WORTH_SPLITTING = 16  # coefficients; below that, a product is fastest term by term
_TERMS_PER_NATIVE_PRODUCT = (
    4  # so many rows of the schoolbook product cost about as much as one native product
)


def valuation(values: Polynomial) -> int:
    """The lowest power that occurs in a polynomial that is not zero."""
    return next(power for power in range(values.length()) if values[power])


def support(domain: Domain, values: Polynomial) -> list[int]:
    """The powers that occur."""
    if native := domain.native(values):
        return native.support(values)
    return [power for power, item in enumerate(values.coeffs()) if item]


def stride(domain: Domain, values: Polynomial) -> int:
    """The largest d such that this is a polynomial in x^d."""
    return gcd(*support(domain, values)) or 1


def deflate(domain: Domain, values: Polynomial, step: int) -> Polynomial:
    """The coefficients of 1, x^step, x^(2 step), ..."""
    if step == 1:
        return values
    if native := domain.native(values):
        return native.deflate(values, step)
    return domain.polynomial(values.coeffs()[::step])


def inflate(domain: Domain, values: Polynomial, step: int) -> Polynomial:
    """Put x^step for x."""
    if step == 1 or values.length() <= 1:
        return values
    if native := domain.native(values):
        return native.inflate(values, step)
    items: list[Element] = [_ZERO] * ((values.length() - 1) * step + 1)
    items[::step] = values.coeffs()
    return domain.polynomial(items)


def evaluate(domain: Domain, values: Polynomial, point: int) -> Element:
    if native := domain.native(values):
        return native.evaluate(values, point)
    return domain.total(coefficient * point**power for power, coefficient in enumerate(values.coeffs()))


def add(domain: Domain, first: Polynomial, second: Polynomial) -> Polynomial:
    if native := domain.native(first, second):
        return native.add(first, second)
    return domain.polynomial(
        [a + b for a, b in zip_longest(first.coeffs(), second.coeffs(), fillvalue=_ZERO)]
    )


def subtract(domain: Domain, first: Polynomial, second: Polynomial) -> Polynomial:
    return add(domain, first, scale(domain, second, -_ONE))


def scale(domain: Domain, values: Polynomial, factor: Element) -> Polynomial:
    if native := domain.native(values, factor):
        return native.scale(values, factor)
    return domain.polynomial([item and factor * item for item in values.coeffs()])


def combination(domain: Domain, weights: Sequence[Element], parts: Sequence[Polynomial]) -> Polynomial:
    """The sum of weights[k] * parts[k]."""
    if native := domain.native(*weights, *parts):
        result: Polynomial = NOTHING
        for weight, part in zip(weights, parts):
            result = native.add(result, native.scale(part, weight))
        return result
    columns = zip_longest(*[part.coeffs() for part in parts], fillvalue=_ZERO)
    return domain.polynomial([domain.dot(weights, column) for column in columns])


def theta(domain: Domain, values: Polynomial, start: Element = _ZERO) -> Polynomial:
    """Euler's operator x d/dx, for coefficients that begin at x^start. It multiplies each by its power."""
    scaled = values.derivative().left_shift(1)
    return add(domain, scaled, scale(domain, values, start)) if start else scaled


def multiply(domain: Domain, first: Polynomial, second: Polynomial, length: int) -> Polynomial:
    """The product, up to but not including x^length.

    Long factors that are short combinations of native polynomials are multiplied part by part. Others
    take the schoolbook product, whose cost grows as the square of the length.

    >>> multiply(RATIONAL, fmpq_poly([1, 1]), fmpq_poly([1, 2, 1]), 3).coeffs()
    [1, 3, 3]
    """
    length = min(length, first.length() + second.length() - 1)
    if length <= 0:
        return NOTHING
    if native := domain.native(first, second):
        return native.multiply(first, second, length)
    if (shorter := min(first.length(), second.length(), length)) > _WORTH_SPLITTING:
        most = shorter // _TERMS_PER_NATIVE_PRODUCT
        left = domain.split(first, most)
        right = left and domain.split(second, most)
        if left and right and len(left) * len(right) <= most:
            weights = [a * b for a, _ in left for b, _ in right]
            return combination(
                domain, weights, [multiply(domain, p, q, length) for _, p in left for _, q in right]
            )
    short, long = sorted((first.coeffs(), second.coeffs()), key=len)
    backwards = [*[_ZERO] * (length - len(long)), *reversed(long[:length])]
    return domain.polynomial([domain.dot(short, backwards[length - 1 - power :]) for power in range(length)])


def multiply_all(
    domain: Domain, pairs: Sequence[tuple[Polynomial, Polynomial]], length: int
) -> list[Polynomial]:
    """Independent products, which the rationals share among the cores."""
    factors: list[Any] = [factor for pair in pairs for factor in pair]
    if length >= LONG and domain.native(*factors) is RATIONAL:
        return [*RATIONAL.multiply_all([(a, b, length) for a, b in zip(factors[::2], factors[1::2])])]
    return [multiply(domain, first, second, length) for first, second in pairs]


def compose(domain: Domain, outer: Sequence[Element], inner: Polynomial, length: int) -> Polynomial:
    """The sum of outer[k] * inner^k, for an inner polynomial without a constant term.

    It takes one product for each k, so a function with a differential equation is better left to
    `series/holonomic.py`.

    >>> compose(RATIONAL, [fmpq(1)] * 6, fmpq_poly([0, 1, 1]), 6).coeffs()  # 1/(1 - x - x^2)
    [1, 1, 2, 3, 5, 8]
    """
    if not inner.length():
        return domain.polynomial(outer[:1])
    low = valuation(inner)
    outer = outer[: (length - 1) // low + 1]
    if inner.length() == low + 1:
        scales = accumulate(repeat(inner[low]), operator.mul, initial=_ONE)
        return inflate(domain, domain.polynomial([a * b for a, b in zip(outer, scales)]), low)
    if (composed := domain.compose(outer, inner, length)) is not None:
        return composed
    [(factor, unit)] = domain.split(inner, 1) or [
        (_ONE, inner)
    ]  # the powers of a native polynomial stay native
    powers: list[Polynomial] = [UNIT]
    for _ in outer[1:]:
        powers.append(multiply(domain, powers[-1], unit, length))
    return combination(domain, [coefficient * factor**k for k, coefficient in enumerate(outer)], powers)
