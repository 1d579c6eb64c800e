"""Puts a solution in closed form back into its differential equation and its values."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from flint import fmpq

from bellcli.check.judges.identity import is_proved_equal, judge_identity
from bellcli.check.outcome import MISMATCH, OK
from bellcli.constants.decision.conditions import Condition, supposing
from bellcli.constants.decision.decide import zero_test
from bellcli.constants.values.evaluation import evaluate
from bellcli.errors import BellError
from bellcli.functions.differentiation import derivative
from bellcli.ivp.linear import order_of
from bellcli.ivp.result import ClosedSolution
from bellcli.ivp.transform import impulses_at_zero, value_at
from bellcli.laplace.signal import to_signal
from bellcli.notes import collect_notes, note
from bellcli.reader.equation import Problem, derivative_name
from bellcli.series.expand import expand
from bellcli.series.walker import Approach
from bellcli.syntax import tree
from bellcli.syntax.statements import Statement
from bellcli.syntax.tree import Node, Symbol

TIME = "t_since"  # since the origin; a judge would take the name s for a frequency
_TERMS_COMPARED = fmpq(12)


@contextmanager
def quietly_under(conditions: Sequence[Statement]) -> Iterator[None]:
    stated = [Condition(each.relation, evaluate(each.left), evaluate(each.right)) for each in conditions]
    with supposing(stated), collect_notes() as notes:
        yield
        notes.clear()


def since_origin(node: Node, problem: Problem, closed: ClosedSolution) -> Node:
    return tree.substitute(node, {problem.variable: Symbol(TIME) + closed.origin})


def require_solution(problem: Problem, closed: ClosedSolution) -> None:
    """A wrong solution is withheld. One that cannot be tested gets a note."""
    if closed.expression is None:
        return
    solution = since_origin(closed.expression, problem, closed)
    with quietly_under(closed.conditions):
        try:
            verdicts = [_solves(problem, closed, solution), *_meets_values(problem, closed, solution)]
        except BellError:
            verdicts = [None]
    if False in verdicts:
        raise BellError("the transform gave a function that fails on substitution, so it is withheld")
    if None in verdicts:
        note("the solution could not be substituted back, so it rests on the rules of the transform")


def _solves(problem: Problem, closed: ClosedSolution, solution: Node) -> bool | None:
    """Right of the origin, with the impulses that the jumps make."""
    derivatives = {}
    for k in range(order_of(problem.difference) + 1):
        derivatives[derivative_name(k)] = solution = derivative(solution, TIME, jumps=True) if k else solution
    residual = tree.substitute(since_origin(problem.difference, problem, closed), derivatives)
    residual = residual - impulses_at_zero(residual, TIME)
    if is_proved_equal(residual, tree.ZERO, TIME):
        return True
    if any(tree.is_call(node, tree.ROOT_SUM) for node in tree.walk(residual)):
        return _vanishes_as_series(residual)
    return {OK: True, MISMATCH: False}.get(judge_identity(residual + 1, tree.ONE, TIME).status)


def _vanishes_as_series(residual: Node) -> bool | None:
    """A sum over roots has no normal form, so the series at the start of each piece is looked at."""
    pieces, impulses = to_signal(residual, TIME)
    values = [impulse.coefficient for impulse in impulses]
    for piece in pieces:
        series = expand(piece.expression, Approach(TIME, piece.start), _TERMS_COMPARED).plain()
        values += [term.coefficient for term in series.terms()]
    verdicts = [*map(zero_test, values)]
    return False if False in verdicts else None if None in verdicts else True


def _meets_values(problem: Problem, closed: ClosedSolution, solution: Node) -> Iterator[bool | None]:
    """Those before an impulse at the origin are no values of the solution."""
    without_y = dict.fromkeys(map(derivative_name, range(order_of(problem.difference) + 1)), tree.ZERO)
    forcing = tree.substitute(since_origin(problem.difference, problem, closed), without_y)
    is_kicked = impulses_at_zero(forcing, TIME) != tree.ZERO
    for each in problem.values:
        point = evaluate(each.point - closed.origin)
        if point or each.from_right or not is_kicked:
            yield zero_test(value_at(solution, TIME, point, each.order) - evaluate(each.value))
