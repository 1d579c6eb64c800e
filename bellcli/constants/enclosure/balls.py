"""Numerical values of trees and constants, as Arb balls that contain the truth."""

from __future__ import annotations

import operator
import zlib
from collections.abc import Callable, Mapping
from functools import reduce
from typing import Any

from flint import acb, arb, ctx, fmpq, fmpq_mpoly

from bellcli.constants.algebra.field import Scalar
from bellcli.constants.algebra.ring import Atom, Kind
from bellcli.errors import BellError
from bellcli.functions import FUNCTIONS
from bellcli.syntax.text import quote
from bellcli.syntax.tree import (
    LIST,
    ROOT,
    Call,
    Node,
    Number,
    Power,
    Sum,
    Symbol,
    is_call,
)

Values = Callable[[str], acb]

_NAMED: dict[str, Callable[[], Any]] = {
    "pi": arb.pi,
    "E": arb.const_e,
    "I": lambda: acb(0, 1),
    "EulerGamma": arb.const_euler,
    "Catalan": arb.const_catalan,
}
ROUGH, FINE = 64, 256  # bits, for a first look at a sign or a size, and for one that cancellation may spoil
_EXTRA_BITS = (30, 300, 3_000, 30_000)  # tried in turn against cancellation
Point = Mapping[str, complex]  # a value for each parameter; floats are exact binary fractions


def generic_value(name: str) -> acb:
    """A positive value with no special property, and the same wherever the parameter occurs."""
    return acb(fmpq(2**30 + zlib.crc32(name.encode()), 2**32 + 15))


def values_at(point: Point | None) -> Values:
    return generic_value if point is None else lambda name: acb(complex(point[name]))


def enclosure_of(call: Call) -> Callable[..., Any]:
    if call.name == LIST:
        return lambda *items: items
    enclosure = FUNCTIONS[call.name].enclosure if call.name in FUNCTIONS else None
    if enclosure is None:
        raise BellError(f"{quote(call)} has no numerical value", place=call.place)
    return enclosure


def midpoint(ball: arb) -> fmpq:
    mantissa, exponent = ball.mid().man_exp()
    return mantissa * fmpq(2) ** int(exponent)


def principal_power(base: acb, exponent: fmpq) -> acb:
    root = base if exponent.q == 1 else base.sqrt() if exponent.q == 2 else base ** acb(1 / fmpq(exponent.q))
    return root**exponent.p


def enclose_tree(node: Node, values: Values) -> acb:
    """The value of a tree at the current precision."""
    if isinstance(node, Number):
        return acb(node.value)
    if isinstance(node, Symbol):
        return acb(_NAMED[node.name]()) if node.name in _NAMED else values(node.name)
    if isinstance(node, Power) and isinstance(node.exponent, Number):
        return principal_power(enclose_tree(node.base, values), node.exponent.value)
    if is_call(node, ROOT):
        from bellcli.constants.enclosure.numbering import numbered_root

        return numbered_root(*node.children)
    parts = [enclose_tree(child, values) for child in node.children]
    if isinstance(node, Call):
        return enclosure_of(node)(*parts)
    if isinstance(node, Power):
        return parts[0] ** parts[1]
    return reduce(operator.add if isinstance(node, Sum) else operator.mul, parts)


_generators: dict[tuple[object, ...], acb] = {}


def _generator(atom: Atom, degree: int, point: Point | None) -> acb:
    place = () if point is None else [point[name] for name in sorted(atom.expression.names)]
    key = (atom, degree, ctx.prec, *place)
    if key not in _generators:
        value = enclose_tree(atom.expression, values_at(point))
        exponential = atom.kind is Kind.EXPONENTIAL
        _generators[key] = (value / degree).exp() if exponential else principal_power(value, fmpq(1, degree))
    return _generators[key]


def _polynomial(polynomial: fmpq_mpoly, point: list[acb]) -> acb:
    result = acb(0)
    for exponents, coefficient in polynomial.terms():
        term = acb(coefficient)
        for value, exponent in zip(point, exponents):
            if exponent:
                term *= value**exponent
        result += term
    return result


def enclose(value: Scalar, bits: int, point: Point | None = None) -> acb:
    """A ball around a constant, computed with this working precision."""
    with ctx.workprec(bits):
        if isinstance(value, fmpq):
            return acb(value)
        used = set(value.atoms())
        generators = [
            _generator(atom, degree, point) if atom in used else acb(0)
            for atom, degree in value.ring.degrees.items()
        ]
        return _polynomial(value.top, generators) / _polynomial(value.bottom, generators)


def enclose_accurately(value: Scalar, bits: int) -> acb:
    """A ball with this relative accuracy, unless cancellation beyond any reason stands in the way."""
    for extra in _EXTRA_BITS:
        ball = enclose(value, bits + extra)
        if ball.rel_accuracy_bits() >= bits:
            break
    return ball
