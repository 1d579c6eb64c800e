"""Works out the operators of a tree for the engines that do not know them: those for steps, closed forms and values."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress

from bellcli import limits
from bellcli.constants.algebra.trees import to_expression
from bellcli.constants.values import finite
from bellcli.constants.values.evaluation import evaluate
from bellcli.errors import BellError
from bellcli.functions.differentiation import taken
from bellcli.series.summation.terms import at_index
from bellcli.syntax import tree
from bellcli.syntax.function import Function
from bellcli.syntax.text import quote
from bellcli.syntax.tree import Node

_TERM_WEIGHT = 1000  # of a term that is written out, against the limit on the terms of a sum
FORMAL = (
    tree.WHERE,
    tree.UNKNOWN,
    tree.REVERSION,
    tree.PRODUCT,
    tree.DERIVATIVE,
    tree.DIVISOR_SUM,
    tree.DIVISOR_PRODUCT,
)


def written_out(node: Node, is_wanted: Callable[[Node], bool]) -> Node:
    """With the wanted derivatives taken, and the wanted finite sums and products as their terms.

    >>> to_text(written_out(parse("Product_{k=1..2} diff(t^k*H(t - k), t)"), lambda node: node.label == "Product"))
    'Derivative(t^1*Heaviside(t - 1), t)*Derivative(t^2*Heaviside(t - 2), t)'
    """
    if not node.children or tree.is_call(node, tree.WHERE):
        return node
    if (
        tree.is_call(node, *tree.OVER_AN_INDEX, tree.INTEGRAL)
        and not node.names
        and _is_closed(node)
        and is_wanted(node)
    ):
        with suppress(BellError):
            return to_expression(evaluate(node))
    if tree.is_call(node, tree.DERIVATIVE) and _are_numbers(node.children[2]) and is_wanted(node):
        node = node.with_children(written_out(child, lambda _: True) for child in node.children)
        return taken(node, finite.derivative_order(evaluate(node.children[2])), jumps=True)
    ends = node.children[2:]
    if tree.is_call(node, *tree.OVER_AN_INDEX) and _are_numbers(*ends) and is_wanted(node):
        indices, (body, index) = finite.index_values(node, [*map(evaluate, ends)]), finite.freed(node)
        limits.SUMMANDS.check(
            _TERM_WEIGHT * finite.count_of(indices), "the count of terms to write out, times 1000,"
        )
        terms = [written_out(at_index(body, index, k), is_wanted) for k in indices]
        return tree.multiply(*terms) if finite.is_product(node) else tree.add(*terms)
    return node.with_children(written_out(child, is_wanted) for child in node.children)


def _is_closed(node: Node) -> bool:
    """Whether it binds all of its bound variables itself."""
    parts = [*tree.walk(node)]
    own = {
        part.children[tree.BINDERS[str(part.label)]] for part in parts if tree.is_call(part, *tree.BINDERS)
    }
    return all(part in own for part in parts if str(part.label).startswith(tree.BOUND))


def _are_numbers(*nodes: Node) -> bool:
    parts = [part for node in nodes for part in tree.walk(node)]
    return not any(
        part.names or part == finite.ENDLESS or str(part.label).startswith(tree.BOUND) for part in parts
    )


def for_values(function: Function) -> Function:
    """With all that can be written out. What is left, or too long, is later said to have no value."""
    try:
        return function._replace(expression=written_out(function.expression, lambda _: True))
    except BellError:
        return function


def as_formula(function: Function) -> Function:
    """For closed forms, which know sums and integrals but no other operator."""

    def holds_formal(node: Node) -> bool:
        return any(tree.is_call(part, *FORMAL) for part in tree.walk(node))

    expression = written_out(function.expression, holds_formal)
    for node in tree.walk(expression):
        if tree.is_call(node, *FORMAL):
            message = f"{quote(node)} is known by its series only, so it has no closed form here"
            raise BellError(message, "ask for the series", node.place)
    return function._replace(expression=expression)
