"""Statements about parameters, as users give them and as results list them."""

from __future__ import annotations

import enum

from bellcli.named_tuple import NamedTuple
from bellcli.syntax.text import to_text, unquoted
from bellcli.syntax.tree import Node


class Relation(enum.Enum):
    """The parameters in an inequality are real, unless it compares real parts."""

    GREATER = enum.auto()
    AT_LEAST = enum.auto()
    REAL_PART_GREATER = enum.auto()
    UNEQUAL = enum.auto()
    OFF_CUT = enum.auto()  # left is no negative number
    REAL = enum.auto()
    INTEGER = enum.auto()

    @property
    def is_inequality(self) -> bool:
        return self in (Relation.GREATER, Relation.AT_LEAST, Relation.REAL_PART_GREATER)

    @property
    def makes_real(self) -> bool:
        return self not in (Relation.REAL_PART_GREATER, Relation.UNEQUAL, Relation.OFF_CUT)


class Statement(NamedTuple):
    """left > right, Re(left) > Re(right), or that the parameter `left` is real or an integer."""

    left: Node
    right: Node
    relation: Relation

    @property
    def real_part(self) -> bool:
        return self.relation is Relation.REAL_PART_GREATER

    @property
    def is_inequality(self) -> bool:
        return self.relation.is_inequality

    @property
    def names(self) -> frozenset[str]:
        return self.left.names | self.right.names

    def text(self) -> str:
        if self.relation is Relation.OFF_CUT:
            return f"pi > Abs(arg({to_text(self.left)}))"
        if self.relation is Relation.UNEQUAL:
            return f"{to_text(self.left)} != {to_text(self.right)}"
        if not self.is_inequality:
            return f"{to_text(self.left)} {self.relation.name.lower()}"
        sides = [
            f"Re({to_text(side)})" if self.real_part and side.names else to_text(side)
            for side in (self.left, self.right)
        ]
        return (" >= " if self.relation is Relation.AT_LEAST else " > ").join(sides)

    def remark(self) -> str:
        return f"valid for {unquoted(self.text())}"
