"""Holds a closed form against the integral that defines it, at one value of s and of each parameter.

This is a check and no proof: it is there to catch a slip in a rule or on a branch. It shares nothing with the
rules but the trees that it is given.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from flint import acb, arb, ctx

from bellcli.closed.algebra.variables import FREQUENCY, TIME
from bellcli.closed.quadrature import Evaluator, Exhausted, Place
from bellcli.constants.algebra.field import ZERO, Scalar, parameter, total
from bellcli.constants.decision.samples import real_points
from bellcli.constants.enclosure.balls import ROUGH, Point, enclose
from bellcli.errors import BellError
from bellcli.syntax.tree import Node

_TOLERANCE = 1e-9  # relative to the integral of the absolute value
_POINTS = (
    2.375,
    14.25,
    85.5,
    513.0,
    30_000.0,
)  # of s; a larger one tames a function that grows or waves fast
_HORIZON = 36  # s*t, past which a periodic signal is left out
_MOST_BREAKS = 60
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
    evaluator, verdicts = Evaluator(point, _VARIABLES, allowance), []
    try:
        for s in _POINTS:
            verdicts.append(_agrees(claim, evaluator, point, s))
            if verdicts[-1] or verdicts.count(False) > 1:  # the first s may lie left of the abscissa
                return verdicts[-1]
    except (BellError, Exhausted):
        pass
    return False if False in verdicts else None


def _agrees(claim: Claim, evaluator: Evaluator, point: Point, s: float) -> bool | None:
    def integrand(t: acb) -> acb:
        return acb(evaluator.at(claim.function, {TIME: t}) * (-s * t).exp())

    def place(time: Scalar) -> acb:
        return acb(enclose(time, ctx.prec, point).real)

    breaks = _breaks(claim, point, s)
    expected = evaluator.accurately(
        lambda: evaluator.at(claim.transform - claim.impulses, {FREQUENCY: acb(s)})
    )
    if breaks is None or not expected.is_finite():
        return None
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

    def number(time: Scalar) -> float:
        return float(enclose(time, ROUGH, point).real)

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
