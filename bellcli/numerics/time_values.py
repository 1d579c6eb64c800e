"""The true values of an inverse."""

from __future__ import annotations

from collections.abc import Sequence

from flint import acb, ctx

from bellcli.constants.algebra.field import Scalar
from bellcli.constants.decision.decide import is_zero
from bellcli.constants.decision.order import is_less
from bellcli.constants.enclosure.balls import enclose
from bellcli.laplace.transform import invert
from bellcli.notes import report_progress
from bellcli.numerics.integrand import Integrand, NoValue
from bellcli.numerics.sums import Sums
from bellcli.numerics.transform import Value
from bellcli.syntax.function import FREQUENCY


def time_values(sums: Sums, points: Sequence[Scalar], digits: int) -> list[Value]:
    source = sums.expansion.source
    start = Sums(invert(source, 0))  # right after a start, the value is the limit from the right
    if source.variable == FREQUENCY:
        from bellcli.numerics.inversion import Inverse

        inverse = None if sums.expansion.is_exact else Inverse(source.expression)
    else:
        function = Integrand(*source).at

    def value(time: Scalar) -> acb:
        if not time:
            return start.whole(start.terms(time))
        if source.variable != FREQUENCY:
            for bits in (ctx.prec, 4 * ctx.prec, 32 * ctx.prec):
                with ctx.workprec(bits):
                    ball = function(enclose(time, bits))
                if ball.rel_accuracy_bits() > 4 * digits + 10:
                    break
            return ball
        if inverse is None:
            return sums.whole(sums.terms(time))
        total = acb(0)
        for delay in inverse.pieces:
            if is_zero(time - delay):
                fresh = Sums(
                    start.expansion._replace(parts=[p for p in start.expansion.parts if p.delay == delay])
                )
                total += fresh.whole(fresh.terms(time))
            elif is_less(delay, time):
                total += inverse.piece_at(delay, time - delay, digits)
        return total

    values = []
    for time in points:
        try:
            ball = value(time)
            values.append(
                Value(ball)
                if ball.is_finite()
                else Value(None, "the function is infinite or not defined here")
            )
        except NoValue as error:
            values.append(Value(None, error.message))
        report_progress(len(values), len(points), "points")
    return values
