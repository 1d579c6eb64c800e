"""Splits a transform into the sum of exp(-a s) F_a(s), where no F_a holds a delay.

The inverse of exp(-a s) F_a(s) is 0 before t = a, and f_a(t - a) after it. Inverting each F_a on its own
matters, because along a vertical line exp(-a s) oscillates, and the terms of Bromwich's sum would no longer
alternate. A delay in a denominator, as in the transform of a periodic function, cannot be split off.
"""

from __future__ import annotations

from bellcli.constants.algebra.field import Scalar, as_integer
from bellcli.constants.algebra.trees import to_expression
from bellcli.constants.values.evaluation import evaluate
from bellcli.numerics.integrand import NoValue
from bellcli.series.expander import Expander
from bellcli.syntax import tree
from bellcli.syntax.function import FREQUENCY
from bellcli.syntax.text import quote
from bellcli.syntax.tree import Call, Node, Power, Product, Sum, Symbol

_MOST_TERMS = 1000  # of a product that is multiplied out


def split_delays(expression: Node, expander: Expander) -> dict[Scalar, Node]:
    """F_a for each delay a. The expander works at s = infinity, and tells which delays a node holds."""
    by_delay: dict[Scalar, list[Node]] = {}
    for delay, term in _terms(expression, expander):
        by_delay.setdefault(delay, []).append(term)
    pieces = {}
    for delay, terms in by_delay.items():
        piece = tree.add(*terms)
        if delay:
            advance = Call("exp", tree.multiply(to_expression(delay), Symbol(FREQUENCY)))
            piece = tree.multiply(piece, advance)
        pieces[delay] = piece
    return pieces


def _terms(node: Node, expander: Expander) -> list[tuple[Scalar, Node]]:
    """The node multiplied out until each term has one delay, as pairs of the delay and the term."""
    parts = expander.expand(node).parts
    if len(parts) <= 1:
        return [(factor.delay, node) for factor, _ in parts]
    if isinstance(node, Sum):
        return [pair for child in node.children for pair in _terms(child, expander)]
    if isinstance(node, Product):
        first = _terms(node.children[0], expander)
        rest = _terms(tree.multiply(*node.children[1:]), expander)
        if len(first) * len(rest) > _MOST_TERMS:
            raise NoValue("the transform has too many delays to invert numerically")
        return [(a + b, tree.multiply(left, right)) for a, left in first for b, right in rest]
    if isinstance(node, Power) and FREQUENCY not in node.exponent.names:
        count = as_integer(evaluate(node.exponent))
        if count:
            return _terms(Product([node.base] * count) if count > 1 else node.base, expander)
    if tree.is_call(node, "sinh", "cosh"):
        rising = Call("exp", node.children[0])
        falling = Call("exp", tree.negate(node.children[0]))
        doubled = tree.add(rising, falling if node.label == "cosh" else tree.negate(falling))
        return _terms(tree.multiply(tree.HALF, doubled), expander)
    raise NoValue(f"the delays in {quote(node)} could not be separated")
