"""The job of `odesolve`: the general solutions of an equation, or the equation of a general solution."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from bellcli.ode.equation import Equation, equation_of
from bellcli.ode.result import Solution
from bellcli.ode.solve import DEFAULT_DEGREE, odesolve
from bellcli.reader.equation import read_equation
from bellcli.reader.lines import require_one_formula
from bellcli.reader.parser import parse
from bellcli.syntax.tree import Node

if TYPE_CHECKING:
    from bellcli.check.outcome import Outcome


class OdeRequest(NamedTuple):
    equation: str | Node  # a tree is the left side less the right side
    rational: bool = False
    max_degree: int = DEFAULT_DEGREE
    steps: bool = False
    expect: Sequence[str] = ()  # each is a family, `none` or `undecided`


class OdeResult(NamedTuple):
    solution: Solution
    outcome: Outcome | None


class EquationRequest(NamedTuple):
    solution: str  # a polynomial in x
    expect: str | None = None


class EquationResult(NamedTuple):
    equation: Equation
    outcome: Outcome | None


def run(request: OdeRequest) -> OdeResult:
    """The general solutions, or why there is none.

    >>> result = run(OdeRequest("y'^2 = 4y", expect=["(x - a)^2"]))
    >>> result.solution.status, result.outcome.status
    ('solved', 'ok')
    """
    equation = request.equation
    if isinstance(equation, str):
        equation = read_equation(equation)
    solution = odesolve(equation, request.rational, request.max_degree, request.steps)
    if not request.expect:
        return OdeResult(solution, None)
    from bellcli.check.judges.solutions import judge_solution

    return OdeResult(solution, judge_solution(solution, list(request.expect)))


def find_equation(request: EquationRequest) -> EquationResult:
    """The first-order equation that a polynomial solves, along with all its shifts in x."""
    require_one_formula(request.solution)
    equation = equation_of(parse(request.solution, ("x",)))
    if request.expect is None:
        return EquationResult(equation, None)
    from bellcli.check.judges.solutions import judge_equation

    return EquationResult(equation, judge_equation(equation, request.expect))
