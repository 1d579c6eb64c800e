"""O-terms, in the input and in the result.

An O-term of the input becomes an unknown parameter times its argument. The first coefficient of the
expansion that holds such a parameter is where the input stops telling us anything.
"""

from __future__ import annotations

import itertools
from math import lcm

from flint import fmpq

from bellcli.constants.decide import tidy
from bellcli.constants.field import ONE, Constant, Scalar, parameters, rational_part
from bellcli.constants.ring import Kind
from bellcli.constants.values import evaluate
from bellcli.errors import BellError
from bellcli.series.series import Series, Term
from bellcli.syntax import tree
from bellcli.syntax.tree import BIG_O, DOTS, Call, Node, Power, Sum, Symbol

_UNKNOWN = "O'"  # no name that a user can type begins like this


def has_remainder(expression: Node) -> bool:
    return any(tree.is_call(node, BIG_O, DOTS) for node in tree.walk(expression))


def with_unknowns(expression: Node, variable: str, at_infinity: bool) -> Node:
    serial = itertools.count()

    def unknown(size: Node) -> Node:
        return tree.multiply(Symbol(f"{_UNKNOWN}{next(serial)}"), size)

    def rule(node: Node) -> Node:
        if tree.is_call(node, BIG_O):
            return unknown(node.children[0])
        if isinstance(node, Sum):
            for index, child in enumerate(node.children):
                if index and tree.is_call(tree.factors(child)[-1], DOTS):
                    step = _step(node.children[:index], variable, child) * (-1 if at_infinity else 1)
                    size = tree.multiply(node.children[index - 1], tree.power(Symbol(variable), step))
                    return tree.add(*node.children[:index], unknown(size))
        return node

    return tree.rewrite(expression, rule)


def _step(terms: tuple[Node, ...], variable: str, dots: Node) -> fmpq:
    """The least distance between the powers of a series that ends in dots."""
    nodes = [node for term in terms for node in tree.walk(term) if variable in node.names]
    if any(isinstance(node, Sum | Call) for node in nodes):
        raise BellError(
            "the dots leave the size of the next term open", "end the series with an O-term", dots.place
        )
    return fmpq(1, lcm(*[int(rational_part(evaluate(n.exponent)).q) for n in nodes if isinstance(n, Power)]))


def is_unknown(value: Scalar) -> bool:
    return any(name.startswith(_UNKNOWN) for name in parameters(value))


def _require_bounded(value: Constant) -> None:
    for atom, below in zip(value.ring.atoms, value.bottom.degrees()):
        mentioned = atom in value.atoms() and any(name.startswith(_UNKNOWN) for name in atom.expression.names)
        if mentioned and (below or atom.kind is not Kind.PARAMETER):
            raise BellError("the O-term hides the first term of something that the result depends on")


def cut(series: Series, last: Scalar) -> tuple[list[Term], Term | None]:
    """The terms up to the power `last`, and the size of the rest. The series must be known past last + 1."""
    kept: list[Term] = []
    for power, log, coefficient in series.terms():
        if power > last + 1:
            break
        if coefficient := tidy(coefficient):
            if isinstance(coefficient, Constant) and is_unknown(coefficient):
                _require_bounded(coefficient)
            elif power <= last:
                kept.append(Term(power, log, coefficient))
                continue
            return kept, Term(power, log, ONE)
    else:
        if series.precision is None:
            return kept, None
    return kept, Term(last + 1, 0, ONE)
