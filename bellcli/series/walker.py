"""What an operator may ask of the expander that has met it."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Protocol

from bellcli.constants.algebra.field import ZERO, Scalar
from bellcli.named_tuple import NamedTuple
from bellcli.series.germ import Germ
from bellcli.series.series import Series, SeriesRing
from bellcli.syntax.tree import Node


class Approach(NamedTuple):
    """`variable` tends to `origin` from above, as origin + x; or, `at_infinity`, to plus infinity as 1/x."""

    variable: str
    origin: Scalar = ZERO
    at_infinity: bool = False


class Walker(Protocol):
    approach: Approach
    ring: SeriesRing
    unknowns: Mapping[Node, Series]  # the series at 0 of the functions that equations define, by their names

    known: dict[Node, Germ]  # of the subtrees that it has met

    def expand(self, node: Node) -> Germ: ...

    def constant(self, node: Node) -> Scalar: ...

    def spawn(
        self,
        approach: Approach | None = None,
        ring: SeriesRing | None = None,
        unknowns: Mapping[Node, Series] | None = None,
    ) -> Walker:
        """A new one with an empty memory, and otherwise like this. The unknowns are added to its own."""
