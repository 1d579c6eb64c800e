"""An expression together with its variable."""

from __future__ import annotations

from bellcli.named_tuple import NamedTuple
from bellcli.syntax.tree import Node

FREQUENCY = "s"


class Function(NamedTuple):
    expression: Node
    variable: str  # FREQUENCY for a transform
