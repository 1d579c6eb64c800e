"""The value of a function as an atom, for when no simpler form is known."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TypeAlias

from flint import ctx

from bellcli.constants.algebra.field import Scalar, generator
from bellcli.constants.algebra.ring import function_value
from bellcli.constants.algebra.trees import to_expression
from bellcli.constants.decision.samples import first_point
from bellcli.constants.enclosure.balls import enclose_tree, values_at
from bellcli.errors import BellError
from bellcli.syntax.text import quote, to_text
from bellcli.syntax.tree import LIST, Call, Node

_PRECISIONS = (128, 1024, 8192)  # bits, tried in turn until the value is seen to be finite
Argument: TypeAlias = Scalar | list[Scalar]  # pFq takes two lists


def flattened(arguments: Sequence[Argument]) -> list[Scalar]:
    return [
        item for argument in arguments for item in (argument if isinstance(argument, list) else [argument])
    ]


def call_tree(name: str, arguments: Sequence[Argument]) -> Call:
    """The tree that names a value. The order within a list of parameters makes no difference."""
    children: list[Node] = []
    for argument in arguments:
        if isinstance(argument, list):
            items = [to_expression(item, factored=False) for item in argument]
            children.append(Call(LIST, *sorted(items, key=to_text)))
        else:
            children.append(to_expression(argument, factored=False))
    return Call(name, *children)


def new_atom(call: Call, arguments: Sequence[Argument]) -> Scalar:
    """Arb gives an imaginary part of exactly zero only for a value that is real."""
    for bits in _PRECISIONS:
        with ctx.workprec(bits):
            ball = enclose_tree(call, values_at(first_point(call.names)))
        if ball.is_finite():
            return generator(function_value(call, flattened(arguments), ball.imag.is_zero()))
    raise BellError(f"{quote(call)} is infinite, undefined or too large to work with")
