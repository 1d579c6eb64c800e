"""Judges the claim that two formulas in the same variable are equal.

Algebra comes first: if the difference has the normal form 0, that is a proof. The normal form does not know
every identity, so otherwise the sides are compared at several points in ball arithmetic.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

from flint import acb, arb, ctx, fmpq

from bellcli.check.judges import sampling
from bellcli.check.judges.coefficients import Pair, compare
from bellcli.check.judges.values import difference_at, over_samples
from bellcli.check.outcome import MISMATCH, OK, PROVED, VALUES, Outcome, Written
from bellcli.closed.algebra import variables
from bellcli.closed.algebra.normal import opened_terms
from bellcli.closed.result import ClosedForm
from bellcli.closed.working import Unreached
from bellcli.constants.algebra.field import ZERO
from bellcli.constants.algebra.trees import to_expression
from bellcli.constants.decision.adoption import to_statements
from bellcli.constants.decision.conditions import Condition, current, supposing
from bellcli.constants.enclosure.balls import enclose_tree, generic_value
from bellcli.constants.values.evaluation import evaluate
from bellcli.errors import BellError, UndecidedError
from bellcli.functions.steps import IMPULSE
from bellcli.laplace.impulses import separate, split_impulses
from bellcli.laplace.pieces import OPERATORS, switches
from bellcli.laplace.signal import to_signal
from bellcli.numerics.integrand import NoValue
from bellcli.syntax import tree
from bellcli.syntax.function import FREQUENCY, Function
from bellcli.syntax.text import to_text, unquoted
from bellcli.syntax.tree import Call, Node, Number, Symbol

_NO_CONSTANTS = ("DiracDelta", "Heaviside", "floor", "ceiling", "frac", "Sum", "Integral", "RootSum")
_DIGITS = 60  # that two sides must share, beyond those that their faintest part needs
_MOST_DIGITS = 5000
_LEAST_POINTS = 3
_RIGHT_OF_CUTS = (fmpq(22, 7), fmpq(131, 13), fmpq(1009, 17))
_ANYWHERE = (fmpq(1, 97), fmpq(2, 7), fmpq(8, 7), *_RIGHT_OF_CUTS)


def is_proved_equal(first: Node, second: Node, variable: str) -> bool:
    """False says nothing. A function of time is taken for t > 0, piece by piece.

    >>> is_proved_equal(parse("sin(t - pi)*H(t - pi)"), parse("-sin(t)*H(t - pi)"), "t")
    True
    """
    inner = variables.FREQUENCY if variable == FREQUENCY else variables.TIME
    parts = [first - second]
    try:
        if variable != FREQUENCY and switches(parts[0], variable):
            pieces, impulses = to_signal(parts[0], variable)
            if any(impulse.coefficient for impulse in impulses):
                return False
            parts = [piece.expression for piece in pieces]
        return not any(
            opened_terms(tree.substitute(part, {variable: Symbol(inner)}), inner) for part in parts
        )
    except (BellError, Unreached, ZeroDivisionError):
        return False


def equals_closed_form(form: ClosedForm, claim: Node) -> Outcome | None:
    """An ok with the conditions of the closed form, if algebra turns the claim into it."""
    stated = [Condition(each.relation, evaluate(each.left), evaluate(each.right)) for each in form.conditions]
    with supposing(stated) as assumptions:
        if not (_is_same(form.expression, claim) or is_proved_equal(form.expression, claim, form.variable)):
            return None
    conditions = ", ".join(
        unquoted(each.text()) for each in (*form.conditions, *to_statements(assumptions.adopted))
    )
    return Outcome(OK, reason=f"for {conditions}" if conditions else None, evidence=PROVED)


def _is_same(first: Node, second: Node) -> bool:
    """Steps, impulses and sums have no exact value to compute with, so each stands as a new letter."""
    letters: dict[str, Node] = {}

    def with_letters(node: Node) -> Node:
        if tree.is_call(node, *_NO_CONSTANTS):
            return letters.setdefault(to_text(node), Symbol(f"?{len(letters)}"))
        return node.with_children(map(with_letters, node.children)) if node.children else node

    try:
        return not evaluate(with_letters(first)) - evaluate(with_letters(second))
    except BellError:
        return False


def judge_identity(correct: Node, claimed: Node, variable: str, points: Sequence[fmpq] = ()) -> Outcome:
    """Without `points`, a function of time is taken on the whole half-line, and a transform for large s.

    Raises UndecidedError where there are no values, or where rounded decimals may explain a difference.

    >>> judge_identity(parse("1/(s*(s + 1))"), parse("1/s + 1/(s + 1)"), "s").status
    'mismatch'
    """
    with supposing():
        if not points and is_proved_equal(correct, claimed, variable):
            return Outcome(OK, evidence=PROVED)
        if variable != FREQUENCY:
            if (outcome := _compare_impulses(correct, claimed, variable)).status != OK:
                return outcome
            correct, claimed = separate(correct, variable)[0], separate(claimed, variable)[0]
        conditions = current().conditions
    sides = Function(correct, variable), Function(claimed, variable)
    try:
        return over_samples(*sides, conditions, lambda first, second: _by_values(first, second, points))
    except NoValue as error:
        raise UndecidedError(
            f"algebra does not settle it, and there are no values: {error.message}"
        ) from None


def _compare_impulses(correct: Node, claimed: Node, variable: str) -> Outcome:
    def coefficients(side: Node) -> dict[Node, object]:
        return {
            Call(IMPULSE, Symbol(variable) - to_expression(delay), *[Number(order)][:order]): coefficient
            for delay, order, coefficient in split_impulses(side, variable)[1]
        }

    ours, theirs = coefficients(correct), coefficients(claimed)
    return compare(
        Pair(Written(call), theirs.get(call, ZERO), ours.get(call, ZERO))  # type: ignore[arg-type]
        for call in {**ours, **theirs}
    )


def _by_values(correct: Function, claimed: Function, points: Sequence[fmpq]) -> Outcome:
    variable, digits = correct.variable, _DIGITS
    both = tree.Sum([correct.expression, claimed.expression])
    if variable == FREQUENCY:
        start = fmpq(math.ceil(sampling.last_crossing(both)))
        points = points or [start + gap for gap in _RIGHT_OF_CUTS]
        faintest = sampling.faintest_part(both, points)
        if faintest > _MOST_DIGITS:
            raise NoValue("a part of the formulas is too small to show in their values")
        digits += math.ceil(faintest)
    points = points or sampling.plan((correct, claimed), _LEAST_POINTS, delays_compared=False).points
    agreed = 0
    with ctx.workprec(2 * sampling.working_bits(digits)):
        for point in points:
            ours, theirs = (_value(side.expression, variable, point) for side in (correct, claimed))
            gap = ours - theirs
            if gap.is_finite() and not gap.contains(0):
                opened, balls = with_open_decimals(both)
                if may_be_rounding(opened.children[0], opened.children[1], variable, balls, points):
                    raise UndecidedError("the sides agree only as far as their decimals are rounded")
                return Outcome(MISMATCH, [difference_at(variable, False, point, theirs, ours)])
            agreed += gap.is_finite() and gap.rad() < arb(10) ** -digits * (1 + abs(ours).upper())
    if agreed < _LEAST_POINTS:
        raise NoValue("the formulas are not finite at the points that were tried")
    return Outcome(OK, evidence=VALUES)


def _value(node: Node, variable: str, point: fmpq, decimals: dict[str, acb] | None = None) -> acb:
    values = {variable: acb(point), **(decimals or {})}
    if any(tree.is_call(part, *OPERATORS) for part in tree.walk(node)):
        raise NoValue("an integral or a sum is not evaluated numerically")
    return enclose_tree(node, lambda name: values[name] if name in values else generic_value(name))


def with_open_decimals(formula: Node) -> tuple[Node, dict[str, acb]]:
    """A letter for each decimal that may be rounded, and a ball for it that reaches one unit of its last digit.

    A decimal with one place, such as 0.5, is taken as exact.
    """
    balls: dict[str, acb] = {}

    def opened(node: Node) -> Node:
        if (
            not isinstance(node, Number)
            or node.unit is None
            or (node.unit * 10 >= 1 and abs(node.value) < 10)
        ):
            return node
        name = f"decimal'{len(balls)}"
        balls[name] = acb(arb(abs(node.value)) + arb(0, 1) * node.unit)
        return Symbol(name) if node.value > 0 else -Symbol(name)

    return tree.rewrite(formula, opened), balls


def may_be_rounding(
    first: Node, second: Node, variable: str, balls: dict[str, acb], points: Sequence[fmpq] = _ANYWHERE
) -> bool:
    """Whether the sides may meet at every point, with the letters in these balls. It errs towards True."""
    if variable != FREQUENCY:
        first, second = separate(first, variable)[0], separate(second, variable)[0]
    values = (_value(first - second, variable, point, balls) for point in points)
    return bool(balls) and all(value.contains(0) or not value.is_finite() for value in values)
