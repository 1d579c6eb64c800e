"""What a function looks like with its constants taken out, and the equations that make two of them alike."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import permutations
from typing import NamedTuple

from bellcli.closed.algebra.polynomials import irreducible_factors, leading
from bellcli.closed.algebra.terms import Powers, Term, name_of, polynomial_part, split, whole_powers
from bellcli.closed.algebra.variables import varies
from bellcli.constants.algebra.field import ZERO, Scalar, parameter
from bellcli.constants.algebra.polynomials import (
    coefficient_list,
    denominator,
    from_coefficients,
    numerator,
)
from bellcli.constants.algebra.ring import Atom

Equations = list[tuple[Scalar, Scalar]]
_MOST_UNORDERED = 5  # parts, since every order of them is tried


class Shape(NamedTuple):
    kind: object
    constants: Sequence[Scalar] = ()
    ordered: Sequence[Shape] = ()
    unordered: Sequence[Shape] = ()


class Outline(NamedTuple):
    """A term without the factors that the rules deal with, which are a polynomial and exp(c*x)."""

    shape: Shape  # of its calls and of the rest of its exponent
    powers: Powers  # with the factors of the denominator
    bases: list[Shape]


def shape_of(value: Scalar, x: str) -> Shape:
    if not varies(value, x):
        return Shape("constant", [value])
    return Shape("sum", unordered=[_of_term(term, x) for term in split(value, x)])


def _of_term(term: Term, x: str) -> Shape:
    scale = leading(denominator(term.rational), x)
    top, bottom = (
        coefficient_list(part / scale, x) for part in (numerator(term.rational), denominator(term.rational))
    )
    powers = [Shape("power", [exponent], [shape_of(base, x)]) for base, exponent in term.powers]
    calls = [_of_call(atom, count, x) for atom, count in term.calls]
    return Shape((len(top), len(bottom)), [*top, *bottom], [shape_of(term.exponent, x)], [*powers, *calls])


def _of_call(atom: Atom, count: int, x: str) -> Shape:
    return Shape((name_of(atom), count), ordered=[shape_of(argument, x) for argument in atom.arguments])


def outline(term: Term, x: str) -> Outline:
    curved = term.exponent - from_coefficients(polynomial_part(term.exponent, x)[:2], x)
    shape = Shape("term", (), [shape_of(curved, x)], [_of_call(atom, count, x) for atom, count in term.calls])
    rational, powers = whole_powers(term, x)
    poles = irreducible_factors(denominator(rational), x, real_roots=True)
    powers = (*powers, *[(base, ZERO - count) for base, count in poles])
    lowest = next(power for power, item in enumerate(coefficient_list(numerator(rational), x)) if item)
    if lowest:
        powers = (*powers, (parameter(x), ZERO + lowest))
    return Outline(shape, powers, [shape_of(base, x) for base, _ in powers])


def alike(pattern: Shape, subject: Shape) -> Iterator[Equations]:
    """Each way in which the parts of the two can be paired, as equations between their constants."""
    counts = [(len(shape.ordered), len(shape.unordered)) for shape in (pattern, subject)]
    if pattern.kind != subject.kind or counts[0] != counts[1] or counts[0][1] > _MOST_UNORDERED:
        return
    for order in permutations(subject.unordered):
        for equations in all_alike([*pattern.ordered, *pattern.unordered], [*subject.ordered, *order]):
            yield [*zip(pattern.constants, subject.constants), *equations]


def all_alike(patterns: Sequence[Shape], subjects: Sequence[Shape]) -> Iterator[Equations]:
    if not patterns:
        yield []
        return
    for first in alike(patterns[0], subjects[0]):
        for rest in all_alike(patterns[1:], subjects[1:]):
            yield [*first, *rest]
