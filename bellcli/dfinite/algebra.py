"""A differential algebra: polynomials in some functions, the generators, over the rational functions of x.

Each generator knows its derivative, and a root knows its power. Other identities, such as sin^2 + cos^2 = 1,
are not used. So whatever is derived here is true of the functions, though a shorter relation may exist.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import TypeAlias

from bellcli import limits
from bellcli.constants.algebra.field import ONE, ZERO, Constant, Scalar
from bellcli.dfinite.polynomials import differentiate
from bellcli.errors import Refusal

LOCAL = "local x"  # the name of x among the parameters, which no user can type
_OVERHEAD = 8  # the work of an operation on two short fractions, counted in their terms
_BITS_PER_TERM = 256  # a coefficient so long counts as one more term


class NoRecurrence(Refusal):
    """The closure properties do not reach some part of the function."""


class Generator:
    def __init__(self, *, is_unit: bool = False, root: tuple[int, Element] | None = None) -> None:
        self.derivative: Element = {}
        self.is_unit = is_unit  # whether it has negative powers, as an exponential does
        self.root = root  # its degree d, and the algebraic function that is its power d


Monomial: TypeAlias = frozenset[tuple[Generator, int]]
Element: TypeAlias = dict[Monomial, Scalar]

RATIONAL: Monomial = frozenset()


def rational(value: Scalar) -> Element:
    return {RATIONAL: value} if value else {}


def single(generator: Generator) -> Element:
    return {frozenset([(generator, 1)]): ONE}


def is_algebraic(element: Element) -> bool:
    return all(generator.root for monomial in element for generator, _ in monomial)


class Algebra:
    """The operations, which count their work and stop at a limit."""

    def __init__(self, limit: limits.Limit) -> None:
        self.limit = limit
        self.work = 0

    def _add(self, target: Element, monomial: Monomial, value: Scalar) -> None:
        value = target.pop(monomial, ZERO) + value
        self.work += _OVERHEAD
        if isinstance(value, Constant):
            length = 1 + value.top.leading_coefficient().height_bits() // _BITS_PER_TERM
            self.work += (len(value.top) + len(value.bottom)) * length * len(value.ring.atoms) ** 2
        self.limit.check(self.work, "the differential equation of the function")
        if value:
            target[monomial] = value

    def combine(self, pairs: Iterable[tuple[Scalar, Element]]) -> Element:
        """A linear combination."""
        result: Element = {}
        for factor, element in pairs:
            for monomial, value in element.items():
                self._add(result, monomial, factor * value)
        return result

    def multiply(self, first: Element, second: Element) -> Element:
        return self.combine(
            (a * b, self._product(left, right)) for left, a in first.items() for right, b in second.items()
        )

    def _product(self, left: Monomial, right: Monomial) -> Element:
        exponents = dict(left)
        for generator, exponent in right:
            exponents[generator] = exponents.get(generator, 0) + exponent
        radicands = []
        for generator, exponent in exponents.items():
            if generator.root and exponent >= generator.root[0]:
                exponents[generator] -= generator.root[0]
                radicands.append(generator.root[1])
        result: Element = {frozenset(item for item in exponents.items() if item[1]): ONE}
        for radicand in radicands:
            result = self.multiply(result, radicand)
        return result

    def power(self, base: Element, exponent: int) -> Element:
        result = rational(ONE)
        base = self.reciprocal(base) if exponent < 0 else base
        for bit in bin(abs(exponent))[2:]:
            result = self.multiply(result, result)
            result = self.multiply(result, base) if bit == "1" else result
        return result

    def reciprocal(self, element: Element) -> Element:
        """Of a product of units, or of an algebraic u, where 1/u comes from the equation of u."""
        units = {frozenset(item for item in monomial if item[0].is_unit) for monomial in element}
        if len(units) != 1:
            raise NoRecurrence("")
        inverse: Element = {frozenset((generator, -exponent) for generator, exponent in units.pop()): ONE}
        element = self.multiply(element, inverse)
        if not is_algebraic(element):
            raise NoRecurrence("")
        powers, span = [rational(ONE)], Span(self)
        while (equation := span.relation(powers[-1])) is None:
            powers.append(self.multiply(powers[-1], element))
        if not equation[0]:  # such as sqrt(x^2) - x, which is zero on one branch
            raise NoRecurrence("")
        return self.multiply(
            inverse, self.combine((-c / equation[0], u) for c, u in zip(equation[1:], powers))
        )

    def derivative(self, element: Element) -> Element:
        pairs: list[tuple[Scalar, Element]] = []
        for monomial, value in element.items():
            pairs.append((differentiate(value, LOCAL), {monomial: ONE}))
            for generator, exponent in monomial:
                lowered = monomial - {(generator, exponent)}
                lowered |= {(generator, exponent - 1)} if exponent != 1 else set()
                pairs.append((value * exponent, self.multiply({lowered: ONE}, generator.derivative)))
        return self.combine(pairs)


class Span:
    """Gaussian elimination on elements that come one by one."""

    def __init__(self, algebra: Algebra) -> None:
        self.algebra = algebra
        self.marks: list[Monomial] = []  # one for each element, so that a row shows what it was made of
        self.rows: list[tuple[Monomial, Element]] = []

    def relation(self, element: Element) -> list[Scalar] | None:
        """The factors, of which the last is 1, with which the elements so far add up to zero, if there are any."""
        self.marks.append(frozenset([(Generator(), 1)]))
        row = {**element, self.marks[-1]: ONE}
        for pivot, other in self.rows:
            if pivot in row:
                row = self.algebra.combine([(ONE, row), (-row[pivot] / other[pivot], other)])
        for monomial in row:
            if monomial not in self.marks:
                self.rows.append((monomial, row))
                return None
        return [row.get(mark, ZERO) for mark in self.marks]
