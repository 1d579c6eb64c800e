"""Holds the two sides of an equality against each other at several points, in ball arithmetic.

A side in time is integrated if the other is in s; two sides in time are compared as they stand. Agreement is
evidence and no proof: a difference below the digits of the plan goes unseen. Some errors of the quadrature are
estimates, so two values differ only if they lie a hundred errors apart.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import partial

from flint import acb, arb, ctx, fmpq

from bellcli.check.judges import sampling
from bellcli.check.judges.coefficients import as_typed, has_decimals
from bellcli.check.judges.parameters import signed_parameters, with_remarks
from bellcli.check.judges.rounding import unrounded
from bellcli.check.outcome import MISMATCH, OK, VALUES, Difference, Outcome
from bellcli.constants.decision.conditions import Condition
from bellcli.errors import BellError, LimitError, UndecidedError
from bellcli.numerics.integrand import NoValue
from bellcli.syntax import tree
from bellcli.syntax.function import FREQUENCY, Function
from bellcli.syntax.text import to_text
from bellcli.syntax.tree import Node

_POINTS = 3
_ROUGH_DIGITS = 7
_FAR_RIGHT = 8  # times the first point; there the integrand dies before it swings much
_MARGIN = 100  # errors by which two values must differ
_SPARE_DIGITS = 3  # that must be known of the faintest part of a formula
_DIGITS_SHOWN = 4  # from the first in which two values differ


def compare_values(
    function: Function, claim: Function, conditions: Sequence[Condition], delays_compared: bool
) -> Outcome:
    """Raises NoValue if there are no values, and UndecidedError if the verdict depends on the parameters."""
    return over_samples(function, claim, conditions, partial(_at_sample, delays_compared=delays_compared))


def over_samples(
    function: Function,
    claim: Function,
    conditions: Sequence[Condition],
    judge: Callable[[Function, Function], Outcome],
) -> Outcome:
    """The one verdict that `judge` gives at each set of values for the parameters."""
    names = sorted((function.expression.names | claim.expression.names) - {function.variable, claim.variable})
    outcomes: dict[str, tuple[Outcome, str]] = {}
    tried: list[str] = []
    failure = NoValue("no values of the parameters were found that meet the conditions")
    samples = list(sampling.parameter_samples(names, conditions))
    for name in sorted(signed_parameters(function) | signed_parameters(claim)) if samples else ():
        mirrored = {**samples[0], name: tree.negate(samples[0][name])}
        samples += [mirrored] * sampling.meets(mirrored, conditions)
    for sample in samples:
        where = ", ".join(f"{name} = {to_text(value)}" for name, value in sample.items())
        try:
            outcome = judge(_bound(function, sample), _bound(claim, sample))
            outcomes.setdefault(outcome.status, (outcome, where))
            tried.append(where)
        except (LimitError, UndecidedError):
            raise
        except BellError as error:
            failure = NoValue(error.message)
    if not outcomes:
        raise failure
    if len(outcomes) > 1:
        raise UndecidedError(
            f"it holds for {outcomes[OK][1]} and fails for {outcomes[MISMATCH][1]}; give the parameters values"
        )
    [(outcome, where)] = outcomes.values()
    if not where:
        return outcome
    if outcome.status == OK:
        return with_remarks(outcome, [f"tried at {' and at '.join(tried)}"])
    differences = [item._replace(term=f"{item.term}, {where}") for item in outcome.differences]
    return outcome._replace(differences=differences)


def _bound(side: Function, sample: dict[str, Node]) -> Function:
    return Function(tree.substitute(side.expression, sample), side.variable)


def _at_sample(function: Function, claim: Function, delays_compared: bool) -> Outcome:
    outcome = _as_written(function, claim, delays_compared)
    if outcome.status == OK or not has_decimals(claim.expression):
        return outcome
    exact = unrounded(function, claim, delays_compared)
    if exact is None or _as_written(function, exact, delays_compared).status != OK:
        return outcome
    return Outcome(OK, reason="its decimals are correct roundings", evidence=VALUES)


def _as_written(function: Function, claim: Function, delays_compared: bool) -> Outcome:
    """A rough look comes first: it finds most faults, and most functions that have no values, at little cost."""
    plan = sampling.plan((function, claim), _POINTS, delays_compared)
    transformed = sampling.in_frequency((function, claim))
    rough = [(plan.points[:1], _ROUGH_DIGITS)] if transformed else []
    if transformed and _has_order_in_s(claim):  # it has no series that could have spoken for large s
        rough.insert(0, ([_FAR_RIGHT * plan.points[0]], _ROUGH_DIGITS))
    for points, digits in [*rough, (plan.points, plan.digits)]:
        claimed = sampling.side_values(claim, points, digits, transformed)
        correct = sampling.side_values(function, points, digits, transformed)
        with ctx.workprec(sampling.working_bits(digits)):
            for point, ours, theirs in zip(points, correct, claimed):
                if abs(ours - theirs).lower() > _MARGIN * (ours - theirs).rad():
                    return Outcome(
                        MISMATCH, [difference_at(claim.variable, transformed, point, theirs, ours)]
                    )
    reached = [_digits(ours, theirs) for ours, theirs in zip(correct, claimed)]
    if reached[0] < plan.faintest + _SPARE_DIGITS or min(reached) < _ROUGH_DIGITS:
        raise NoValue("a part of the formulas is too small to show in their values")
    return Outcome(OK, evidence=VALUES)


def _has_order_in_s(claim: Function) -> bool:
    """Whether it has a function such as J_s(1)."""
    calls = (
        node for node in tree.walk(claim.expression) if isinstance(node, tree.Call) and len(node.children) > 1
    )
    return any(FREQUENCY in call.children[0].names for call in calls)


def _digits(first: acb, second: acb) -> float:
    """The digits to which two overlapping balls are known: relative ones, or absolute ones around 0."""
    error = (first.rad() + second.rad()) / (1 if first.contains(0) else abs(first).lower())
    return -float(error.upper().log()) / math.log(10) if error > 0 else math.inf


def difference_at(variable: str, transformed: bool, point: fmpq, claimed: acb, correct: acb) -> Difference:
    gap = abs(claimed - correct) / max(abs(claimed).mid(), abs(correct).mid())
    digits = _DIGITS_SHOWN + max(-math.floor(float(gap.mid().log()) / math.log(10)), 0)
    what = "the transform" if transformed and variable != FREQUENCY else "the value"
    term = f"{what} at {FREQUENCY if transformed else variable} = {point}"
    return Difference(term, *[as_typed(_decimal(ball, digits)) for ball in (claimed, correct)])


def _decimal(ball: acb, digits: int) -> str:
    def part(value: arb) -> str:
        return "0" if value.contains(0) else str(value.str(digits, radius=False))

    if ball.imag.contains(0):
        return part(ball.real)
    return f"{part(ball.real)} {'-' if ball.imag < 0 else '+'} {part(abs(ball.imag))}*I"
