"""Series that are given implicitly: inverse functions, and the solutions of equations."""

from __future__ import annotations

from bellcli.errors import OutsideClass
from bellcli.series.germ import Germ
from bellcli.series.walker import Walker
from bellcli.syntax.tree import Call


def expand_call(node: Call, walker: Walker) -> Germ:
    raise OutsideClass("is not expanded: it is given implicitly")
