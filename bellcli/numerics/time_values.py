"""The true value f(t) to set beside a series in t.

A function of t is evaluated as it stands, and so is a series that has no remainder: those errors are
proved. Any other closed form in s goes to `inversion`, whose errors are estimates. At t = 0, and where a
delayed piece starts, the value is the limit from the right, which the first terms of the series give. An
impulse has no value, so it is left out, with a note.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial

from flint import acb, ctx

from bellcli.constants.algebra.field import Scalar
from bellcli.constants.decision.decide import is_zero
from bellcli.constants.decision.order import is_less
from bellcli.constants.enclosure.balls import enclose
from bellcli.constants.values.evaluation import evaluate
from bellcli.errors import BellError
from bellcli.laplace.impulses import separate
from bellcli.laplace.pieces import has_jumps
from bellcli.laplace.result import Expansion
from bellcli.laplace.transform import invert
from bellcli.notes import report_progress
from bellcli.numerics.integrand import Integrand, NoValue
from bellcli.numerics.inversion import Inverse
from bellcli.numerics.sums import BITS_PER_DIGIT, Sums
from bellcli.numerics.value import Value
from bellcli.syntax.function import FREQUENCY, Function

_PRECISION_FACTORS = (1, 4, 32)
_GUARD_BITS = 10


def time_values(source: Function, points: Sequence[Scalar], digits: int) -> list[Value]:
    """A function of time, or the inverse of a transform, at times from 0 up."""
    sums = Sums(invert(source))
    first_terms = Sums(invert(source, 0))
    impulses = sums.expansion.impulses
    value_at: Callable[[Scalar], acb]
    if source.variable != FREQUENCY:
        value_at = partial(_evaluated, source._replace(expression=separate(*source)[0]), digits)
    elif sums.expansion.is_exact:
        value_at = sums.value_at
    else:
        value_at = partial(_inverted, Inverse(source.expression, impulses), first_terms.expansion, digits)

    values = []
    for time in points:
        try:
            ball = value_at(time) if time else first_terms.value_at(time)
            if not ball.is_finite():
                raise NoValue("the function is infinite or not defined here")
            values.append(Value(ball, "the impulses are left out" if impulses else None))
        except NoValue as error:
            values.append(Value(None, error.message))
        report_progress(len(values), len(points), "points")
    return values


def _evaluated(function: Function, digits: int, time: Scalar) -> acb:
    """A function of t, at a higher precision if cancellation takes its digits.

    No ball around 1/3 tells floor(3*t) there, so a function with jumps is then evaluated exactly.
    """
    at = Integrand(*function).at
    for factor in _PRECISION_FACTORS:
        with ctx.workprec(factor * ctx.prec):
            ball = at(enclose(time, ctx.prec))
        if ball.rel_accuracy_bits() > BITS_PER_DIGIT * digits + _GUARD_BITS:
            return ball
    if has_jumps(*function):
        with suppress(BellError):
            return enclose(evaluate(function.expression, {function.variable: time}), ctx.prec)
    return ball


def _inverted(inverse: Inverse, first_terms: Expansion, digits: int, time: Scalar) -> acb:
    """The sum of the pieces that have started by this time."""
    total = acb(0)
    for delay in inverse.pieces:
        if is_zero(time - delay):
            starting = [part for part in first_terms.parts if part.delay == delay]
            total += Sums(first_terms._replace(parts=starting)).value_at(time)
        elif is_less(delay, time):
            total += inverse.piece_at(delay, time - delay, digits)
    return total
