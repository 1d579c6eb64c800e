"""Helpers for the errors of balls."""

from __future__ import annotations

from collections.abc import Callable

from flint import acb, arb, ctx

_SAFETY_FACTOR = 4
_PRECISION_FACTORS = (2, 4, 16, 64)


def widened(ball: acb, error: arb) -> acb:
    """The ball with `error` added to the radius of its real and of its imaginary part."""
    return ball + acb(arb(0, error), arb(0, error))


def estimated_error(first: acb, second: acb) -> arb:
    """A multiple of the distance between two methods' values. It is no bound: both may be wrong alike."""
    return (_SAFETY_FACTOR * abs(first - second)).upper()


def accurately(function: Callable[[acb], acb], point: Callable[[], acb], tolerance: arb) -> acb:
    """The value at a point, with as much precision as cancellation calls for.

    `point` is called anew at each precision. The last ball is returned even if it is still too wide.
    """
    value = function(point())
    for factor in _PRECISION_FACTORS:
        if value.is_finite() and value.rad() <= tolerance:
            break
        with ctx.workprec(ctx.prec * factor):
            value = function(point())
    return value
