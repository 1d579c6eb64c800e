"""Atoms, and the FLINT polynomial rings that they generate."""

from __future__ import annotations

import enum
from collections.abc import Iterable
from functools import cache, cached_property
from math import lcm
from typing import Any, TypeAlias

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from bellcli.syntax.text import to_text, unquoted
from bellcli.syntax.tree import Node, Number, Symbol

# A rational number or a `Constant`. Constants are polynomials in atoms, so they are defined above this module.
Scalar: TypeAlias = Any


class Kind(enum.IntEnum):
    """The kinds of atom, in the order in which they are printed."""

    INTEGER = 0  # a prime or -1, used under a root
    PI = 1
    PARAMETER = 2
    RADICAL = 3  # any other constant under a root
    EXPONENTIAL = 4  # exp(content); its roots are exp(content/d)
    VALUE = 5  # a function's value with no simpler form, such as sin(1)


class Atom:
    """A constant that is not built from others by arithmetic. Equal atoms are one object."""

    def __init__(self, kind: Kind, expression: Node, content: Scalar | None, real: bool, serial: int) -> None:
        self.kind = kind
        self.expression = expression  # for an exponential, of its exponent
        self.content = content
        self.real = real and not expression.names  # proved; with parameters it is a matter of conditions
        self.arguments: tuple[Scalar, ...] = ()  # of a function's value, with the lists of pFq opened
        self.name = f"g{serial}"
        inner = content.ring.degrees if content is not None and not isinstance(content, fmpq) else {}
        self.depth: int = 1 + max((atom.depth for atom in inner), default=0) if kind is Kind.RADICAL else 0

    @cached_property
    def rank(self) -> tuple[object, ...]:
        text = unquoted(to_text(self.expression))
        return self.kind, len(text) if self.kind is Kind.INTEGER else 0, _natural_order(text)

    @property
    def algebraic(self) -> bool:
        return self.kind in (Kind.INTEGER, Kind.RADICAL)

    @property
    def independent(self) -> bool:
        """Whether it is a theorem that such atoms have no relations but those of the ring."""
        if isinstance(self.content, fmpq) and self.kind is Kind.INTEGER:
            return self.content < 2**32  # a larger one may be composite
        return self.kind in (Kind.PI, Kind.PARAMETER)


def _natural_order(text: str) -> tuple[str, int, str]:
    """x2 before x10."""
    stem = text.rstrip("0123456789")
    return stem, len(text), text


_atoms: dict[tuple[Kind, Node], Atom] = {}


def atom(kind: Kind, expression: Node, content: Scalar | None = None, real: bool = True) -> Atom:
    if (kind, expression) not in _atoms:
        _atoms[kind, expression] = Atom(kind, expression, content, real, len(_atoms))
    return _atoms[kind, expression]


def function_value(call: Node, arguments: Iterable[Scalar], real: bool) -> Atom:
    value = atom(Kind.VALUE, call, real=real)
    value.arguments = tuple(arguments)
    return value


IMAGINARY = atom(Kind.INTEGER, Number(-1), fmpq(-1), real=False)
PI = atom(Kind.PI, Symbol("pi"))


class Ring:
    """Polynomials over Q in one generator for each atom: its d-th root, where d is `degrees[atom]`.

    The generator g of an algebraic atom has the relation g^d = content. Outer radicals come first in the
    lexicographic order, so that reduction by a relation is plain division.
    """

    def __init__(self, degrees: dict[Atom, int]) -> None:
        self.degrees = degrees
        self.atoms = tuple(degrees)
        self.context = fmpq_mpoly_ctx.get(tuple(atom.name for atom in degrees), "lex")
        self.one = self.context.constant(1)
        self.independent = all(atom.independent for atom in degrees)
        self.relations: list[tuple[int, int, fmpq_mpoly, fmpq_mpoly]] = []
        for index, (generator, degree) in enumerate(degrees.items()):
            content = generator.content
            if generator.algebraic and content is not None:
                if isinstance(content, fmpq):
                    top, bottom = self.one * content, self.one
                else:
                    top, bottom = (self.lift(part, content.ring) for part in (content.top, content.bottom))
                self.relations.append(
                    (index, degree, bottom * self.context.gen(index) ** degree - top, bottom)
                )

    def lift(self, polynomial: fmpq_mpoly, source: Ring) -> fmpq_mpoly:
        """A polynomial of a smaller ring, in this one."""
        if source is self:
            return polynomial
        strides = [self.degrees[atom] // degree for atom, degree in source.degrees.items()]
        if max(strides) > 1:
            polynomial = polynomial.inflate(strides)
        return polynomial if source.context is self.context else polynomial.project_to_context(self.context)

    def reduce(self, polynomial: fmpq_mpoly) -> tuple[fmpq_mpoly, fmpq_mpoly]:
        """The normal form, as a numerator and a denominator, since a radicand may be a fraction."""
        scale = self.one
        for index, degree, relation, bottom in self.relations:
            excess = int(polynomial.degrees()[index]) // degree
            if excess > 0:
                if not bottom.is_one():
                    polynomial, scale = polynomial * bottom**excess, scale * bottom**excess
                polynomial %= relation
        return polynomial, scale


@cache
def _interned(degrees: tuple[tuple[Atom, int], ...]) -> Ring:
    return Ring(dict(degrees))


def ring_of(*degrees: dict[Atom, int]) -> Ring:
    """The smallest ring with all these generators."""
    merged: dict[Atom, int] = {}
    for part in degrees:
        for generator, degree in part.items():
            merged[generator] = lcm(degree, merged.get(generator, 1))
    items = list(merged.items())
    return _interned(
        tuple(sorted(items, key=lambda item: (-item[0].depth, item[0].rank)) if items[1:] else items)
    )


@cache
def common_ring(first: Ring, second: Ring) -> Ring:
    return ring_of(first.degrees, second.degrees)
