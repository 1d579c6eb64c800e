"""What is measured between the sums of a series and the true value, for tables and plots."""

from __future__ import annotations

from flint import acb, arb, ctx

_BITS_PER_DIGIT = 4  # a little over log2(10)
_GUARD_BITS = 100


def working_bits(digits: int) -> int:
    return _BITS_PER_DIGIT * digits + _GUARD_BITS


def distance(ball: acb, value: acb, digits: int) -> acb:
    with ctx.workprec(working_bits(digits)):
        return acb(abs(ball - value))


def relative_error(ball: acb, value: acb, digits: int) -> arb:
    with ctx.workprec(working_bits(digits)):
        return abs(ball / value - 1)


def polar(ball: acb, is_real: bool, digits: int) -> tuple[acb, acb]:
    """The size and the angle. A ball round a negative number straddles the cut, unless it is known to be real."""
    with ctx.workprec(working_bits(digits)):
        direction = acb(ball.real) if is_real else ball
        return acb(abs(ball)), acb(direction.arg())
