"""What the job of `odesolve` returns."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from bellcli.named_tuple import NamedTuple
from bellcli.ode.result import Particular, Solution
from bellcli.reader.equation import Problem, derivative_name
from bellcli.syntax.text import to_text
from bellcli.syntax.tree import Node

if TYPE_CHECKING:
    from bellcli.check.outcome import Outcome
    from bellcli.ivp.result import ClosedSolution, SeriesSolution


class OdeResult(NamedTuple):
    """All is in the engines' names, and `problem.letters` has the user's. What was not sought is None."""

    problem: Problem
    solution: Solution | None = None  # the general solutions, which are not sought if there are values
    particular: Particular | None = None
    series: SeriesSolution | None = None
    closed: ClosedSolution | None = None
    hints: Sequence[str] = ()
    outcome: Outcome | None = None

    def formulas(self, remainders: bool = True) -> list[Node]:
        """The solutions that were asked for, in the user's letters."""
        found: list[Node] = []
        if self.series:
            grouped = remainders and self.series.grouped
            found = [grouped] if grouped else [each.to_tree(remainders) for each in self.series.branches]
        elif self.closed:
            found = [] if self.closed.expression is None else [self.closed.expression]
        elif self.particular:
            found = [family.shown for family in self.particular.families]
        elif self.solution:
            found = [family.shown for family in self.solution.general]
        return [*map(self.problem.letters.tree, found)]

    def values(self) -> list[str]:
        """The initial values as texts, in the user's letters."""
        letters = self.problem.letters
        return [
            f"{letters.name(derivative_name(order))}({to_text(letters.tree(point))}) = {to_text(letters.tree(value))}"
            for order, point, value, _ in self.problem.values
        ]
