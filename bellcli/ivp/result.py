"""What the engines for initial-value problems return."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from bellcli.constants.algebra.field import Scalar
from bellcli.laplace.result import Expansion
from bellcli.ode.result import Step
from bellcli.syntax.statements import Statement
from bellcli.syntax.tree import Node


class SeriesSolution(NamedTuple):
    """One series for each branch. There is none if the values cannot be met, and then `reason` says so."""

    branches: list[Expansion]
    constants: Sequence[str] = ()
    steps: Sequence[Step] = ()
    exponents: Sequence[Scalar] = ()  # the roots of the indicial polynomial, at a singular point
    grouped: Node | None = None  # there, the series with one bracket for each constant
    reason: str | None = None


class ClosedSolution(NamedTuple):
    """The expression is None if the values cannot be met, and then `reason` says so."""

    expression: Node | None
    origin: Node  # where the transform begins
    from_origin: bool = False  # whether the solution is claimed only from there on
    constants: Sequence[str] = ()
    conditions: Sequence[Statement] = ()
    steps: Sequence[Step] = ()
    reason: str | None = None
