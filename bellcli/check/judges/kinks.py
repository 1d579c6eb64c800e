"""Whether a function of time may change its formula at a place that its series does not list.

sqrt(1 - cos(t)^2) has the series of sin(t), and another transform. The test here reads the tree alone, with
positive parameters. It errs on one side only: it may suspect a function that is analytic on the half-line.
"""

from __future__ import annotations

from bellcli.functions import cuts_of
from bellcli.functions.record import FROM_ONE, NEGATIVE_AXIS, OUTSIDE_I, Cut
from bellcli.laplace.result import Expansion
from bellcli.syntax import tree
from bellcli.syntax.function import FREQUENCY
from bellcli.syntax.tree import Call, Node, Number, Power, Product, Sum, Symbol

_KEEP_THE_SIGN = ("sinh", "tanh", "atan", "asinh", "erf")


def may_hide_delays(expansion: Expansion) -> bool:
    expression, variable = expansion.source
    if variable == FREQUENCY or expansion.is_exact:
        return False
    # The variable of an integral runs over times too.
    expression = tree.rewrite(
        expression, lambda node: Symbol(variable) if str(node.label).startswith(tree.BOUND) else node
    )
    return expansion.hidden_delays or any(
        _may_meet_cut(node) for node in tree.walk(expression) if has_cut(node, variable)
    )


def _is_whole(node: Node) -> bool:
    return isinstance(node, Number) and node.value.q == 1


def has_cut(node: Node, variable: str) -> bool:
    """Whether the node is a power or a function with a branch cut, at an argument that varies."""
    if isinstance(node, Power):
        return variable in node.base.names and not _is_whole(node.exponent)
    return (
        isinstance(node, Call)
        and variable in node.names
        and variable in node.children[-1].names
        and bool(cuts_of(node))
    )


def cuts_and_argument(node: Node) -> tuple[tuple[Cut, ...], Node]:
    """For a node that has a cut."""
    if isinstance(node, Call):
        return cuts_of(node), node.children[-1]
    return NEGATIVE_AXIS, node.children[0]


def _may_meet_cut(node: Node) -> bool:
    cuts, argument = cuts_and_argument(node)
    if cuts == OUTSIDE_I:
        return Symbol("I") in tree.walk(argument)
    if cuts == FROM_ONE:
        return not _is_positive(tree.negate(argument))
    return not (cuts == NEGATIVE_AXIS and _is_positive(argument))


def _is_positive(node: Node) -> bool:
    """True only if the value is positive for every t > 0."""
    if isinstance(node, Number):
        return bool(node.value > 0)
    if isinstance(node, Symbol):
        return node.name != "I"
    if isinstance(node, Sum | Product):
        return all(map(_is_positive, node.children))
    if Symbol("I") in tree.walk(node):
        return False
    if isinstance(node, Power):
        return _is_positive(node.base)
    return tree.is_call(node, "exp", "cosh") or (
        tree.is_call(node, *_KEEP_THE_SIGN) and _is_positive(node.children[0])
    )
