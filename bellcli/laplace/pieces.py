"""A function of time as a sum of pieces, each of which starts at a step or a kink."""

from __future__ import annotations

from typing import NamedTuple

from bellcli.constants.algebra.field import Scalar
from bellcli.syntax import tree
from bellcli.syntax.tree import Node


class Piece(NamedTuple):
    """Heaviside(t - start) * expression. If `kinked`, it holds an absolute value that may turn later on."""

    start: Scalar
    expression: Node
    kinked: bool = False


def is_switch(node: Node, variable: str) -> bool:
    return tree.is_call(node, "Heaviside", "Abs") and variable in node.names
