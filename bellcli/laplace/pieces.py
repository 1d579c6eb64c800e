"""A function of time as a sum of pieces, each of which starts at a step or a kink."""

from __future__ import annotations

from bellcli.constants.algebra.field import Scalar
from bellcli.functions.steps import IMPULSE, SWITCHES
from bellcli.named_tuple import NamedTuple
from bellcli.syntax import tree
from bellcli.syntax.tree import Node

OPERATORS = (*tree.BINDERS, tree.WHERE, tree.UNKNOWN)


class Piece(NamedTuple):
    """Heaviside(t - start) * expression. If `kinked`, it holds a switch that may turn later on."""

    start: Scalar
    expression: Node
    kinked: bool = False


def is_switch(node: Node, variable: str) -> bool:
    """Whether the node is a step, a kink or an impulse in time, or an integral or a sum with one inside."""
    if variable not in node.names:
        return False
    if tree.is_call(node, *OPERATORS):
        return any(
            tree.is_call(part, *SWITCHES, IMPULSE) and _varies(part, variable) for part in tree.walk(node)
        )
    return tree.is_call(node, *SWITCHES, IMPULSE)


def _varies(node: Node, variable: str) -> bool:
    return variable in node.names or tree.holds_bound(node)


def switches(expression: Node, variable: str) -> list[Node]:
    return [node for node in tree.walk(expression) if is_switch(node, variable)]


def has_jumps(expression: Node, variable: str) -> bool:
    """Whether it has a switch other than an absolute value."""
    return not all(tree.is_call(node, "Abs") for node in switches(expression, variable))
