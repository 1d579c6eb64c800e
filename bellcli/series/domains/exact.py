"""Exact constants, such as a^2*sin(1)/pi. Whatever is rational among them is left to FLINT."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import reduce

from flint import fmpq, fmpq_poly, fmpz

from bellcli import limits
from bellcli.constants.algebra import field
from bellcli.constants.algebra.field import Constant, Scalar
from bellcli.constants.algebra.ring import common_ring
from bellcli.constants.decision.adoption import adopt_nonzero
from bellcli.constants.decision.decide import tidy, undisguised, zero_test
from bellcli.series.domains.domain import Domain, Element, Native, Polynomial, Size
from bellcli.series.domains.rational import RATIONAL

_RATIONAL_TYPES = frozenset({fmpq, fmpq_poly, fmpz, int})
_CALL_COST = 100  # one operation in Python takes as long as so many products of terms in FLINT
_OPERATIONS_PER_PAIR = 4  # for each two coefficients that meet in a product


class ExactDomain(Domain):
    """Its elements are the `Scalar` of `constants/`, and its zero test holds for generic parameters.

    >>> EXACT.is_zero(evaluate(parse("sin(2) - 2 sin(1) cos(1)")))
    True
    >>> print(EXACT.is_zero(evaluate(parse("sqrt(a^2) - a"))))
    None
    """

    def is_zero(self, element: Scalar) -> bool | None:
        return zero_test(element)

    def require_nonzero(self, element: Scalar) -> None:
        adopt_nonzero(element)

    def polynomial(self, coefficients: Sequence[Element]) -> Polynomial:
        if _RATIONAL_TYPES.issuperset(map(type, coefficients)):
            return RATIONAL.polynomial(coefficients)
        return super().polynomial(coefficients)

    def native(self, *operands: Polynomial | Element) -> Native | None:
        return RATIONAL if _RATIONAL_TYPES.issuperset(map(type, operands)) else None

    def split(self, values: Polynomial, most: int) -> list[tuple[Element, Polynomial]] | None:
        """By the monomials in the atoms: sin(1) + cos(1) x - sin(1) x^2/2 is sin(1) (1 - x^2/2) + cos(1) x."""
        if self.native(values):
            return [(field.ONE, values)]
        constants = [item for item in values.coeffs() if isinstance(item, Constant)]
        if any(len(item.bottom) > 1 or len(item.top) > most for item in constants):
            return None
        ring = reduce(common_ring, [item.ring for item in constants])
        columns: dict[tuple[int, ...], list[fmpq]] = {}
        for power, value in enumerate(values.coeffs()):
            top, bottom = value.within(ring) if isinstance(value, Constant) else (ring.one * value, ring.one)
            below = bottom.monoms()[0]
            for above, coefficient in top.terms():
                exponents = tuple(int(a - b) for a, b in zip(above, below))
                if exponents not in columns:
                    if len(columns) == most:
                        return None
                    columns[exponents] = [field.ZERO] * values.length()
                columns[exponents][power] = coefficient
        parts: list[tuple[Element, Polynomial]] = []
        for exponents, column in columns.items():
            top, bottom = (ring.context.term(1, [max(side * e, 0) for e in exponents]) for side in (1, -1))
            parts.append((field.fraction(ring, top, bottom), RATIONAL.polynomial(column)))
        return parts

    def total(self, elements: Iterable[Scalar]) -> Scalar:
        return field.total(elements)

    def dot(self, first: Iterable[Scalar], second: Iterable[Scalar]) -> Scalar:
        return field.dot(first, second)

    def undisguised(self, element: Scalar) -> Scalar:
        return undisguised(element)

    def tidy(self, element: Scalar) -> Scalar:
        return tidy(element)

    def size(self, values: Polynomial) -> Size:
        if self.native(values):
            return RATIONAL.size(values)
        constants = [item for item in values.coeffs() if isinstance(item, Constant)]
        terms = [len(item.top) + len(item.bottom) for item in constants]
        bits = sum(
            number.height_bits()
            for item in constants
            for number in (*item.top.coeffs(), *item.bottom.coeffs())
        )
        # Each coefficient has met all those before it.
        work = sum(count * count + _CALL_COST for count in terms) * values.length() // _CALL_COST
        return Size(sum(terms), limits.digits_of(bits), work * _OPERATIONS_PER_PAIR)


EXACT = ExactDomain()
