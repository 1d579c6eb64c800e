"""Constants seen as polynomials in some of their parameters."""

from __future__ import annotations

from collections.abc import Sequence

from flint import fmpq, fmpq_mpoly

from bellcli.constants.algebra.field import ONE, ZERO, Constant, Scalar, fraction, looks_negative, parameter
from bellcli.constants.algebra.ring import Kind, Ring, common_ring
from bellcli.syntax.tree import Symbol

Terms = dict[tuple[int, ...], Scalar]


def position(ring: Ring, name: str) -> int | None:
    symbol = Symbol(name)
    return next(
        (i for i, atom in enumerate(ring.atoms) if atom.kind is Kind.PARAMETER and atom.expression == symbol),
        None,
    )


def is_rational_in(value: Scalar, name: str) -> bool:
    """Whether a parameter stands outside every root and function."""
    if isinstance(value, fmpq):
        return True
    inside = (atom for atom in value.atoms() if name in atom.expression.names)
    return all(atom.kind is Kind.PARAMETER and value.ring.degrees[atom] == 1 for atom in inside)


def numerator(value: Scalar) -> Scalar:
    return value if isinstance(value, fmpq) else fraction(value.ring, value.top)


def denominator(value: Scalar) -> Scalar:
    return ONE if isinstance(value, fmpq) else fraction(value.ring, value.bottom)


def coefficients(value: Scalar, names: Sequence[str]) -> Terms:
    """By the exponents of these parameters, which must not be in the denominator."""
    if isinstance(value, fmpq):
        return {(0,) * len(names): value} if value else {}
    ring = value.ring
    places = [position(ring, name) for name in names]
    groups: dict[tuple[int, ...], dict[tuple[int, ...], fmpq]] = {}
    for exponents, coefficient in value.top.terms():
        key = tuple(0 if place is None else int(exponents[place]) for place in places)
        groups.setdefault(key, {})[tuple(0 if i in places else e for i, e in enumerate(exponents))] = (
            coefficient
        )
    return {key: fraction(ring, ring.context.from_dict(terms), value.bottom) for key, terms in groups.items()}


def coefficient_list(value: Scalar, name: str) -> list[Scalar]:
    """Lowest power first."""
    terms = coefficients(value, [name])
    return [terms.get((power,), ZERO) for power in range(max(terms, default=(-1,))[0] + 1)]


def horner(items: Sequence[Scalar], point: Scalar) -> Scalar:
    result: Scalar = ZERO
    for item in reversed(items):
        result = result * point + item
    return result


def degree(value: Scalar, name: str) -> int:
    """Of the numerator."""
    place = position(value.ring, name) if isinstance(value, Constant) else None
    return 0 if place is None or isinstance(value, fmpq) else int(value.top.degrees()[place])


def replace(value: Scalar, name: str, point: Scalar) -> Scalar:
    top, bottom = (
        horner(coefficient_list(part, name), point) for part in (numerator(value), denominator(value))
    )
    return top / bottom


def derivative(value: Scalar, name: str) -> Scalar:
    place = position(value.ring, name) if isinstance(value, Constant) else None
    if place is None or isinstance(value, fmpq):
        return ZERO
    top, bottom = value.top, value.bottom
    if not bottom.degrees()[place]:
        return fraction(value.ring, top.derivative(place), bottom)
    return fraction(
        value.ring, top.derivative(place) * bottom - top * bottom.derivative(place), bottom * bottom
    )


def factor(value: Scalar) -> list[tuple[Scalar, int]]:
    """The irreducible factors of the numerator over Q, with every atom taken as an indeterminate."""
    if isinstance(value, fmpq):
        return []
    return [(fraction(value.ring, part), int(count)) for part, count in value.top.factor()[1]]


def resultant(first: Scalar, second: Scalar, name: str) -> Scalar:
    """Of the numerators, in a parameter that both hold."""
    assert isinstance(first, Constant) and isinstance(second, Constant)
    ring = common_ring(first.ring, second.ring)
    return fraction(ring, first.within(ring)[0].resultant(second.within(ring)[0], position(ring, name) or 0))


def norm(value: Scalar) -> Scalar:
    """The product of the conjugates of the numerator, which holds no algebraic atom."""
    if isinstance(value, fmpq):
        return value
    relations = [(index, relation) for index, _, relation, _ in value.ring.relations]
    return fraction(value.ring, eliminate(value.top, relations))


def eliminate(polynomial: fmpq_mpoly, relations: Sequence[tuple[int, fmpq_mpoly]]) -> fmpq_mpoly:
    """By a resultant with each relation, in the generator of its index."""
    for index, relation in relations:
        if polynomial.degrees()[index] > 0:
            polynomial = polynomial.resultant(relation, index)
    return polynomial


def from_coefficients(items: Sequence[Scalar], name: str) -> Scalar:
    return horner(items, parameter(name))


def with_plus_lead(value: Scalar, name: str) -> Scalar:
    """The polynomial or its negative, whichever is written with a plus sign at its highest power."""
    return -value if looks_negative(coefficient_list(value, name)[-1]) else value
