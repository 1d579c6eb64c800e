"""A closed form, and how it was found."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from bellcli.errors import BellError
from bellcli.laplace.result import Side
from bellcli.syntax.function import Function
from bellcli.syntax.statements import Statement
from bellcli.syntax.tree import Node


class Step(NamedTuple):
    """A sentence of the working, and the pairs of a function of time and its transform under it."""

    text: str
    pairs: Sequence[tuple[Node, Node]] = ()


class ClosedForm(NamedTuple):
    """An inverse holds for t > 0. A transform is in the name s, and holds right of its abscissa."""

    source: Function
    side: Side
    variable: str
    expression: Node
    conditions: list[Statement]
    abscissa: (
        Node | None
    )  # of convergence, with calls of Re, Im and Max, or -oo; None if unknown or for an inverse
    steps: list[Step]


class NoClosedForm(BellError):
    """The rules do not reach some part of the function, which the message names."""
