"""Holds a closed form against the integral that defines it, at one value of s and of each parameter.

This is a check and no proof: it is there to catch a slip in a rule or on a branch. It shares nothing with the
rules but the trees that it is given.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from itertools import chain
from typing import NamedTuple

from flint import acb, arb, ctx

from bellcli.closed.algebra.variables import FREQUENCY, TIME
from bellcli.closed.quadrature import Evaluator, Exhausted, Place
from bellcli.constants.algebra.field import ZERO, Scalar, parameter, total
from bellcli.constants.decision.samples import real_points
from bellcli.constants.enclosure.balls import ROUGH, Point, enclose
from bellcli.errors import BellError
from bellcli.syntax.tree import Node, walk

_TOLERANCE = 1e-9  # relative to the integral of the absolute value
_POINTS = (
    2.375,
    14.25,
    85.5,
    513.0,
    30_000.0,
)  # of s; a larger one tames a function that grows or waves fast
_LATEST_DECAY = 4.7  # s*t at the last break, so that an error in the last piece still shows
_HORIZON = 36  # s*t, past which a periodic signal is left out
_LEAST_VALUES = 40  # that the quadrature takes between two breaks
_MOST_BREAKS = 60
_LONGEST_TIME = 1e100  # the breaks are sorted and counted as floats
_PLAIN_NODES = 100  # a larger function is allowed fewer values
_VARIABLES = frozenset([TIME, FREQUENCY])


class Claim(NamedTuple):
    """That a function and some impulses together have a transform."""

    function: Node
    impulses: Node  # their transform
    transform: Node
    breaks: Sequence[Scalar]  # the times at which the function jumps or has a kink
    periods: Sequence[tuple[Scalar, Scalar]]  # a break that comes again, and after what time


def confirm(claim: Claim, allowance: int) -> bool | None:
    """None if the integral could not be summed with so many values of the function."""
    names = (claim.function.names | claim.transform.names) - _VARIABLES
    together = total(map(parameter, names))
    points = (point for positive in (True, False) for point in real_points(together, positive))
    point = next(points, None) if names else {}
    if point is None:
        return None
    times = [time for time in (*claim.breaks, *chain(*claim.periods)) if time]
    if not all(1 / _LONGEST_TIME < abs(_number(time, point)) < _LONGEST_TIME for time in times):
        return None
    nodes = max(_PLAIN_NODES, sum(1 for _ in walk(claim.function)))
    evaluator = Evaluator(point, _VARIABLES, allowance * _PLAIN_NODES // nodes)
    latest = max(_number(time, point) for time in (ZERO, *claim.breaks))
    early = [_LATEST_DECAY / latest] if latest * _POINTS[0] > _LATEST_DECAY else []
    with suppress(BellError, Exhausted):
        for s in (*early, *_POINTS):
            if (verdict := _agrees(claim, evaluator, point, s)) is not None:
                return verdict
    return None


def _number(time: Scalar, point: Point) -> float:
    return float(enclose(time, ROUGH, point).real)


def _agrees(claim: Claim, evaluator: Evaluator, point: Point, s: float) -> bool | None:
    def integrand(t: acb) -> acb:
        return acb(evaluator.at(claim.function, {TIME: t}) * (-s * t).exp())

    def place(time: Scalar) -> acb:
        return acb(enclose(time, ctx.prec, point).real)

    def transform(s: float) -> acb:
        return evaluator.accurately(
            lambda: evaluator.at(claim.transform - claim.impulses, {FREQUENCY: acb(s)})
        )

    breaks, expected = _breaks(claim, point, s), transform(s)
    if breaks is None or len(breaks) * _LEAST_VALUES > evaluator.allowance or not expected.is_finite():
        return None
    if not expected.imag.is_zero() and transform(_POINTS[-2]).imag.is_zero():
        return None  # s is on a cut of the formula, though the integral may converge there
    places = [partial(place, time) for time in breaks]
    ends: Sequence[Place | float] = places[1:] if claim.periods else [*places[1:], 1 / s]
    found, size, last = acb(0), arb(0), arb(0)
    for low, high in zip(places, ends):
        part, last = evaluator.integral(integrand, low, high)
        found, size = found + part, size + last
        if not part.is_finite():
            return None
    if claim.periods and not last <= _TOLERANCE * size / 100:
        return None
    gap = expected - found
    if gap.rad() > 1e-5 * size and not size.is_zero():
        return None
    return bool(abs(gap.mid()) <= _TOLERANCE * size + 10 * gap.rad())


def _breaks(claim: Claim, point: Point, s: float) -> list[Scalar] | None:
    """In their order. For a periodic signal they go on to where nothing is left of it."""
    number = partial(_number, point=point)
    times = [ZERO, *claim.breaks]
    horizon = max(map(number, [*times, *[start for start, _ in claim.periods]])) + _HORIZON / s
    for start, length in claim.periods:
        count = (horizon - number(start)) / number(length) + 3
        if not 0 < count < _MOST_BREAKS:
            return None
        times += [start + length * k for k in range(int(count))]
    if claim.periods:  # up to where every kind of break is still listed
        end = min(
            number(start) + (int((horizon - number(start)) / number(length)) + 2) * number(length)
            for start, length in claim.periods
        )
        times = [time for time in times if number(time) <= end * (1 + 1e-9)]
    by_number = {round(number(time), 12): time for time in times}
    return [by_number[key] for key in sorted(by_number) if key >= 0]
