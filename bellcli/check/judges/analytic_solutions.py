"""Holds a claim against the series of a solution, or against its closed form."""

from __future__ import annotations

from collections.abc import Sequence

from bellcli.check.judges.coefficients import as_typed
from bellcli.check.judges.expansion import judge_about
from bellcli.check.judges.identity import judge_identity
from bellcli.check.judges.solutions import Claim
from bellcli.check.judges.substitution import TIME, quietly_under, since_origin
from bellcli.check.outcome import MISMATCH, OK, PROVED, Difference, Outcome, Written
from bellcli.constants.algebra.field import ZERO, parameter, total
from bellcli.constants.algebra.trees import to_expression
from bellcli.constants.values.evaluation import evaluate
from bellcli.functions.differentiation import derivative
from bellcli.ivp.linear import as_linear, fit
from bellcli.ivp.result import ClosedSolution, SeriesSolution
from bellcli.ivp.series import series_solution
from bellcli.ivp.transform import value_at
from bellcli.laplace.result import Expansion
from bellcli.notes import collect_notes
from bellcli.ode.result import NONE
from bellcli.reader.equation import Problem
from bellcli.syntax import tree
from bellcli.syntax.function import Function
from bellcli.syntax.text import to_text, unquoted
from bellcli.syntax.tree import Node, Symbol


def judge_analytic(
    problem: Problem, answer: SeriesSolution | ClosedSolution, claims: Sequence[Claim]
) -> Outcome:
    """The first claim that fails, or else the verdict on the last."""
    outcome = Outcome(OK, evidence=PROVED)
    for text, formulas in claims:
        if answer.reason or not formulas:
            if not answer.reason or text != NONE:
                correct = NONE if answer.reason else "a solution"
                return Outcome(MISMATCH, [Difference(Written(Symbol("y")), text, correct)], answer.reason)
            continue
        for formula in formulas:
            if isinstance(answer, SeriesSolution):
                outcome = _judge_series(problem, answer, formula)
            else:
                outcome = _judge_closed(problem, answer, formula, as_typed(text))
            if outcome.status != OK:
                return outcome
    return outcome


def _judge_series(problem: Problem, answer: SeriesSolution, claim: Node) -> Outcome:
    """It may be any one branch. The series goes as far as the claim needs, whatever order was asked for."""
    outcomes = []
    for index, branch in enumerate(answer.branches):
        assert branch.centre is not None
        point = branch.centre.to_tree()

        def expand(order: int, index: int = index, point: Node = point) -> Expansion:
            return series_solution(problem, order, point).branches[index]

        # The judge must know the function by its series alone.
        formal = Function(
            tree.Call(tree.WHERE, *map(Symbol, problem.names | {*answer.constants})), problem.variable
        )
        with collect_notes() as notes:
            outcomes.append(judge_about(formal, branch.centre, expand, claim, equality=False))
            notes.clear()
        if outcomes[-1].status == OK:
            return outcomes[-1]
    return outcomes[0]


def _judge_closed(problem: Problem, closed: ClosedSolution, claim: Node, text: str) -> Outcome:
    """A general solution may have constants of its own. They are matched to ours at the origin."""
    assert closed.expression is not None
    if to_text(claim) == to_text(closed.expression):  # a sum over roots has no other test
        return Outcome(OK, reason=_conditions(closed), evidence=PROVED)
    ours, theirs = (since_origin(node, problem, closed) for node in (closed.expression, claim))
    own = sorted(claim.names - problem.names - {problem.variable})
    difference = [Difference(Written(Symbol("y")), text, Written(closed.expression))]
    with quietly_under(closed.conditions):
        rank = len(closed.constants)
        if closed.constants:
            ours, rank = _matched(problem, closed, ours, theirs, own)
        outcome = judge_identity(ours, theirs, TIME)
        if outcome.status == OK and not closed.from_origin:  # on the left too, where Abs(x) is not x
            mirror = {TIME: -Symbol(TIME)}
            left = judge_identity(tree.substitute(ours, mirror), tree.substitute(theirs, mirror), TIME)
            outcome = outcome if left.status == OK else left
    if outcome.status == MISMATCH:
        return Outcome(MISMATCH, difference, "it does not satisfy the equation and its values")
    if outcome.status == OK and rank < len(closed.constants):
        hint = f"it is a solution, but the general one needs {len(closed.constants)} free constant(s)"
        return Outcome(MISMATCH, difference, hint)
    return outcome._replace(reason=outcome.reason or _conditions(closed))


def _conditions(closed: ClosedSolution) -> str | None:
    stated = ", ".join(unquoted(each.text()) for each in closed.conditions)
    return f"for {stated}" if stated else None


def _matched(
    problem: Problem, closed: ClosedSolution, ours: Node, theirs: Node, own: list[str]
) -> tuple[Node, int]:
    """Our solution that begins as the claim does, and how many of our constants those of the claim can move."""
    linear = as_linear(problem.difference)
    assert linear is not None
    marked = [f"{name}_ours" for name in closed.constants]
    ours = tree.substitute(ours, dict(zip(closed.constants, map(Symbol, marked))))
    fitted = fit(
        [value_at(ours, TIME, ZERO, k) - value_at(theirs, TIME, ZERO, k) for k in range(linear.order)], marked
    )
    if fitted is None:
        return ours, 0
    values = {name: to_expression(value) for name, value in fitted.values.items()}
    steps = [f"{name}_step" for name in own]
    rows = [
        total(evaluate(derivative(value, name)) * parameter(step) for name, step in zip(own, steps))
        for value in values.values()
    ]
    jacobian = fit(rows, steps)
    return tree.substitute(ours, values), len(jacobian.pivots) if jacobian else 0
