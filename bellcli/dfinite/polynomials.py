"""Exact constants, seen as polynomials and rational functions in one of their parameters."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce

from flint import fmpq, fmpq_mpoly, fmpq_poly, fmpz

from bellcli.constants.algebra.field import ONE, ZERO, Constant, Scalar, fraction
from bellcli.constants.algebra.ring import common_ring
from bellcli.syntax.tree import Symbol


def _position(value: Constant, name: str) -> int | None:
    symbol = Symbol(name)
    return next((k for k, atom in enumerate(value.ring.atoms) if atom.expression == symbol), None)


def differentiate(value: Scalar, name: str) -> Scalar:
    if isinstance(value, fmpq) or (k := _position(value, name)) is None:
        return ZERO
    top, bottom = value.top, value.bottom
    return fraction(value.ring, top.derivative(k) * bottom - top * bottom.derivative(k), bottom * bottom)


def by_power(value: Scalar, name: str) -> dict[int, Scalar]:
    """The coefficients of a polynomial that are not zero."""
    if isinstance(value, fmpq) or (k := _position(value, name)) is None:
        return {0: value} if value else {}
    groups: dict[int, dict[tuple[int, ...], fmpq]] = {}
    for exponents, coefficient in value.top.terms():
        rest = tuple(0 if place == k else int(exponent) for place, exponent in enumerate(exponents))
        groups.setdefault(int(exponents[k]), {})[rest] = coefficient
    ring = value.ring
    return {
        power: fraction(ring, ring.context.from_dict(rest), value.bottom) for power, rest in groups.items()
    }


def over_rationals(value: Scalar, name: str) -> fmpq_poly | None:
    """A polynomial as FLINT's, if it holds no other atom."""
    found = by_power(value, name)
    coefficients = [found.get(power, ZERO) for power in range(max(found, default=0) + 1)]
    rationals = [coefficient for coefficient in coefficients if isinstance(coefficient, fmpq)]
    return fmpq_poly(rationals) if len(rationals) == len(coefficients) else None


def _content(numbers: Sequence[fmpq]) -> fmpq:
    return fmpq(reduce(fmpz.gcd, [x.p for x in numbers], fmpz(0)), reduce(fmpz.lcm, [x.q for x in numbers]))


def primitive(values: Sequence[Scalar]) -> list[Scalar]:
    """Polynomials in the same ratio, with whole coefficients and no common factor. Some value must not be zero."""
    rings = [value.ring for value in values if isinstance(value, Constant)]
    if not rings:
        content = _content([value for value in values if isinstance(value, fmpq)])
        return [value / content for value in values]
    ring = reduce(common_ring, rings)
    pairs = [v.within(ring) if isinstance(v, Constant) else (ring.one * v, ring.one) for v in values]
    common = ring.one
    for _, bottom in pairs:
        common = common * (bottom / common.gcd(bottom))
    tops = [top * (common / bottom) for top, bottom in pairs]
    shared = reduce(fmpq_mpoly.gcd, tops, ring.one * 0)
    tops = [top / shared for top in tops]
    content = _content([coefficient for top in tops for coefficient in top.coeffs()])
    return [fraction(ring, top / content) for top in tops]


def factored(value: Scalar) -> tuple[fmpq, list[tuple[Scalar, int]]]:
    """The content of a polynomial, and its irreducible factors with their multiplicities."""
    if isinstance(value, fmpq):
        return value, []
    content, factors = value.top.factor()
    return content * ONE, [(fraction(value.ring, factor), int(count)) for factor, count in factors]
