"""What `odesolve` returns."""

from __future__ import annotations

from collections.abc import Sequence

from bellcli.advice import Advice, Option
from bellcli.constants.algebra.field import Scalar
from bellcli.named_tuple import NamedTuple
from bellcli.ode.equation import Equation
from bellcli.syntax.tree import Node

TRY_SERIES = Advice(Option.SERIES, " gives the series of the solution")
SOLVED, NONE, UNDECIDED = "solved", "none", "undecided"


class Family(NamedTuple):
    """Solutions. `value` is one of them, in x, if the family is all its shifts; else it holds the constants."""

    value: Scalar
    shown: Node
    constraint: Node | None = None  # what must vanish, where a root has no closed form


class Step(NamedTuple):
    """A sentence of the working, and the two sides of each equation under it."""

    text: str
    formulas: Sequence[tuple[Node, Node]]


class Verdict(NamedTuple):
    """The outcome for one factor of the equation."""

    factor: Equation
    status: str
    families: list[Family]
    reason: str | None = None  # why there are no families
    nonzero: Sequence[Scalar] = ()  # what the method took not to vanish
    steps: Sequence[Step] = ()


class Solution(NamedTuple):
    """The outcome for the whole equation. `rational` says whether rational functions were sought too."""

    equation: Equation
    status: str
    general: list[Family]
    constant_solutions: list[Family]
    reason: str | None
    nonzero: list[Node]  # expressions in the parameters that were assumed not to vanish
    verdicts: list[Verdict]
    rational: bool


class Particular(NamedTuple):
    """All polynomial solutions that were found. The `value` of each family holds its free constants."""

    equation: Equation
    families: list[Family]
    complete: bool  # proved, for the generic values of the parameters that `nonzero` and `remarks` describe
    reason: str | None  # why the list is empty, or is not proved complete
    remarks: list[str]  # on special values of the parameters, and on members that a denominator rules out
    nonzero: list[Node]
    steps: list[Step]

    @property
    def constraints(self) -> list[Node]:
        return [family.constraint for family in self.families if family.constraint is not None]
