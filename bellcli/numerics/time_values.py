"""The true value f(t), of a function of time or of the inverse of a transform.

A function of t is evaluated as it stands, and so is a closed form of the inverse: those errors are proved.
Any other transform is split by its terms and its delays. Each piece has a closed form or goes to
`inverse/bromwich.py`, whose errors are estimates. At t = 0 the value is the limit from the right, and at a
jump it is the mean of both sides. An impulse has no value, so it is left out, with a note.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial

from flint import acb, ctx

from bellcli.constants.algebra.field import Scalar
from bellcli.constants.enclosure.balls import enclose
from bellcli.constants.values.evaluation import evaluate
from bellcli.errors import BellError
from bellcli.laplace.impulses import separate
from bellcli.laplace.pieces import has_jumps
from bellcli.laplace.written_out import for_values
from bellcli.notes import report_progress
from bellcli.numerics.integrand import Integrand, NoValue
from bellcli.numerics.measures import working_bits
from bellcli.numerics.start import limit_at_zero
from bellcli.numerics.sums import BITS_PER_DIGIT
from bellcli.numerics.value import IMPULSES_LEFT_OUT, Value
from bellcli.syntax.function import FREQUENCY, Function

_PRECISION_FACTORS = (1, 4, 32)
_GUARD_BITS = 10


def time_values(source: Function, points: Sequence[Scalar], digits: int) -> list[Value]:
    """At times from 0 up.

    >>> [value] = time_values(read_function("exp(-sqrt(s))/s", either_side=True), [fmpq(1)], 10)
    >>> abs(value.ball - arb(0.5).erfc()) < 1e-10, value.proved
    (True, True)
    """
    source = for_values(source)
    value_at: Callable[[Scalar], Value]
    if source.variable == FREQUENCY:
        from bellcli.numerics.inverse.pieces import Original

        value_at = Original(source.expression, points, digits).at
    else:
        value_at = partial(_of_time, source, digits)
    values = []
    for time in points:
        try:
            with ctx.workprec(max(ctx.prec, working_bits(digits))):
                value = value_at(time)
            if value.ball is not None and not value.ball.is_finite():
                raise NoValue("the function is infinite or not defined here")
            values.append(value)
        except NoValue as error:
            values.append(Value(None, error.message))
        report_progress(len(values), len(points), "points")
    return values


def _of_time(source: Function, digits: int, time: Scalar) -> Value:
    ordinary, impulses = separate(*source)
    function = source._replace(expression=ordinary)
    ball = _evaluated(function, digits, time) if time else limit_at_zero(function)
    return Value(ball, IMPULSES_LEFT_OUT if impulses else None, proved=True)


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
