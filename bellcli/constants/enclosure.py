"""Numerical values of trees and constants, as Arb balls that contain the truth."""

from __future__ import annotations

import zlib
from collections.abc import Callable, Mapping
from typing import Any

from flint import acb, arb, ctx, fmpq, fmpq_mpoly

from bellcli.constants.field import Scalar
from bellcli.constants.numbering import numbered_root
from bellcli.constants.ring import Atom, Kind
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
    Product,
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
_COMBINATORIAL: Mapping[str, Callable[..., acb]] = {
    "factorial": lambda z: (z + 1).gamma(),
    "binomial": lambda n, k: (n + 1).gamma() * (k + 1).rgamma() * (n - k + 1).rgamma(),
    LIST: lambda *items: items,  # type: ignore[dict-item]
}

# Parameters are generic. Sample 0 gives them positive values; the others visit the other branches.
SAMPLES = range(4)


def sample_values(sample: int) -> Values:
    def value(name: str) -> acb:
        seed = zlib.crc32(f"{name}/{sample}".encode())
        size = arb(fmpq(2**30 + seed, 2**32 + 15))
        return (
            acb(size) if sample == 0 else acb(-size if sample == 1 else 3 * size * (-1) ** seed, sample // 2)
        )

    return value


def numeric_rule(call: Call) -> Callable[..., acb]:
    if call.name in FUNCTIONS:
        return FUNCTIONS[call.name].numeric
    if call.name in _COMBINATORIAL:
        return _COMBINATORIAL[call.name]
    raise BellError(f"{quote(call)} has no numerical value", place=call.place)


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
        return numbered_root(*node.children)
    parts = [enclose_tree(child, values) for child in node.children]
    if isinstance(node, Call):
        return numeric_rule(node)(*parts)
    result = parts[0]
    for part in parts[1:]:
        result = (
            result + part
            if isinstance(node, Sum)
            else result * part
            if isinstance(node, Product)
            else result**part
        )
    return result


_generators: dict[tuple[Atom, int, int, int], acb] = {}


def _generator(atom: Atom, degree: int, sample: int) -> acb:
    key = (atom, degree, sample, ctx.prec)
    if key not in _generators:
        value = enclose_tree(atom.expression, sample_values(sample))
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


def enclose(value: Scalar, bits: int, sample: int = 0) -> acb:
    """A ball around a constant, computed with this working precision."""
    with ctx.workprec(bits):
        if isinstance(value, fmpq):
            return acb(value)
        point = [_generator(atom, degree, sample) for atom, degree in value.ring.degrees.items()]
        return _polynomial(value.top, point) / _polynomial(value.bottom, point)


def enclose_accurately(value: Scalar, bits: int) -> acb:
    """A ball with this relative accuracy, unless cancellation beyond any reason stands in the way."""
    for extra in (30, 300, 3000, 30000):
        ball = enclose(value, bits + extra)
        if ball.rel_accuracy_bits() >= bits:
            break
    return ball
