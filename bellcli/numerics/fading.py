"""The transform of a wave that has too many turns to be integrated, such as J0(sinh(t)) at a small s.

Those turns cancel. So from a time a on, the function is multiplied by the fade erfc((t - m)/w)/2, which falls
smoothly from 1 to 0 around m = a + Lw, and the integral ends at m + Lw.

What the fade takes away is bounded by Cauchy's theorem. The wave times exp(-st) is a sum of two exponentials.
If they turn at least at the angular speed v, each falls like exp(-vy) at a height y on one side of the real
axis, while the fade grows at most like exp(y^2/w^2). With w = 2L/v the product is exp(-L^2) at the height
h = 2L^2/v. So the path is moved there, from a up to the T where the tail is negligible. Boxes of that height
cover the whole stretch, and prove on each that the amplitude is analytic and bounded and the wave fast. The
error is thus a proved bound. For a Bessel function the exponentials are the two Hankel functions, which
DLMF 10.17.14 bounds by 2 exp(-y) beyond `large_argument`.

A late step, bump or pole fails the test of its box, and the fade then begins after it. The method fails where
that is too late, and where two fast waves are multiplied or added.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import reduce

from flint import acb, arb, ctx

from bellcli.functions.record import large_argument
from bellcli.numerics.accuracy import widened
from bellcli.numerics.growth import rational_midpoint
from bellcli.numerics.integrand import Integrand, constant
from bellcli.numerics.quadrature import Quadrature
from bellcli.numerics.value import Value
from bellcli.numerics.waves import Wave
from bellcli.syntax import tree
from bellcli.syntax.function import Function
from bellcli.syntax.tree import Call, Number, Symbol

_FIRST_START, _FIRST_TURN = 4, 256  # a is first tried at this time, or when exp(-st) has turned so far
_START_RATIO, _MOST_STARTS = 1.125, 120
_SPEED_SHARE = 0.625  # v is this share of the speed at a, which leaves room for the boxes
_MOST_BOXES = 20_000
_SHORTEST_BOX, _SHORTEST_SHARE = 2.0**-3, 2.0**-7  # of the height, and of the time
_SPARE_BITS = 8  # a box may add to the error so much less than the tolerance
_WAVE_BOUND = 2  # on the sum of the two exponentials' moduli, on the real axis
_FADE_BOUND = 3  # on the fade and on 1 less the fade, over exp(y^2/w^2), with room for the way back


class _Obstacle(Exception):
    """The path cannot be moved at this time."""

    def __init__(self, time: arb) -> None:
        self.time = time


class Fading:
    """The transform of one wave at some points, up to the time `stop`.

    >>> function = Function(parse("sin(t^2)"), "t")
    >>> from bellcli.numerics.waves import waves_of
    >>> fading = Fading(function, waves_of(function)[0], [acb(0)], arb(1e-6), arb(10**9))
    >>> fading.values(arb(1e-9), 10_000)[0].ball.overlaps(acb.pi().sqrt() / acb(8).sqrt())
    True
    """

    def __init__(
        self, function: Function, wave: Wave, points: Sequence[acb], tolerance: arb, stop: arb
    ) -> None:
        self.function, self.points, self.tolerance, self.stop = function, points, tolerance, stop
        self.amplitude, self.phase, self.speed = (
            Integrand(part, function.variable) for part in (wave.amplitude, wave.phase, wave.speed)
        )
        self.order = None if wave.order is None else constant(wave.order)
        self.frequencies = reduce(arb.union, (abs(s.imag) for s in points))
        self.decay = min(s.real.lower() for s in points)
        self.widths = arb(math.ceil(math.sqrt(ctx.prec * math.log(2))))  # L
        self.boxes_left = _MOST_BOXES

    def least_speed(self, box: acb, segment: acb) -> arb:
        """Of both exponentials on the box; 0 unless the phase is analytic there and real on the axis."""
        phase = self.phase.on_box(box, segment)
        if not (phase.is_finite() and self.phase.at(segment).imag.is_zero()):
            return arb(0)
        gap = abs(self.speed.on_box(box, segment).real) - self.frequencies
        if self.order is not None:
            is_large = self.order.imag.is_zero() and phase.real > large_argument([abs(self.order)])
            if not (is_large and gap > 0):
                return arb(0)
        return gap.abs_lower() if gap.is_finite() else arb(0)

    def size(self, box: acb, segment: acb) -> arb:
        """A bound on the amplitude times exp(-Re(s) Re(t)) on the box."""
        time = segment.real.lower() if self.decay > 0 else segment.real.upper()
        return (abs(self.amplitude.on_box(box, segment)) * (-self.decay * time).exp()).upper()

    def remainder(self, start: arb, speed: arb) -> arb:
        """A bound on what a fade from `start` changes. Raises `_Obstacle`."""
        height = (2 * self.widths**2 / speed).upper()
        width = 2 * self.widths / speed
        total, pending = arb(0), [(start, self.stop)]
        while pending:
            low, high = pending.pop()
            self.boxes_left -= 1
            if self.boxes_left < 0:
                raise _Obstacle(self.stop)
            segment = acb(low.union(high))
            box = acb(segment.real, arb(0, height))
            if (local_speed := self.least_speed(box, segment)) > speed:
                size = self.size(box, segment)
                past = ((low - start) / width - self.widths).max(self.widths).lower()  # widths from m
                damping = (self.widths**2 - local_speed * height).exp() + (-(past**2)).exp()
                length = high - low + height  # the height is for the way up at the start
                error = _WAVE_BOUND * _FADE_BOUND * damping * size * length
                if error < self.tolerance / 2**_SPARE_BITS:
                    total += error
                    continue
            if high - low < (height * _SHORTEST_BOX).min(low * _SHORTEST_SHARE):
                raise _Obstacle(high)
            middle = (low * high).sqrt().mid()
            pending += [(middle, high), (low, middle)]
        end = acb(self.stop, arb(0, height)), acb(self.stop)  # the way back to the axis
        return (
            total + _WAVE_BOUND * _FADE_BOUND * self.size(*end) / self.least_speed(*end).max(speed)
        ).upper()

    def values(self, tail: arb, most_panels: int) -> list[Value] | None:
        """`tail` bounds the integral past `stop`. None if there is no place for a fade."""
        start = arb(_FIRST_START).min(_FIRST_TURN / (self.frequencies.upper() + 1)).mid()
        for _ in range(_MOST_STARTS):
            speed = (self.least_speed(acb(start), acb(start)) * _SPEED_SHARE).mid()
            if not start < self.stop:
                break
            if speed > 0 and start + (2 * self.widths + 1) ** 2 / speed < self.stop:  # the fade has room
                try:
                    return self.faded(start, speed, self.remainder(start, speed) + tail, most_panels)
                except _Obstacle as obstacle:
                    start = start.max(obstacle.time)
            start = (start * _START_RATIO).mid()
        return None

    def faded(self, start: arb, speed: arb, error: arb, most_panels: int) -> list[Value]:
        expression, variable = self.function
        width = rational_midpoint((2 * self.widths / speed).upper())
        half_length = rational_midpoint(self.widths) * width
        middle = rational_midpoint(start) + half_length
        fade = Call("erfc", tree.multiply(Number(1 / width), tree.add(Symbol(variable), Number(-middle))))
        faded = Function(tree.multiply(tree.HALF, expression, fade), variable)
        before, during = (
            Quadrature(part, self.points, self.tolerance, most_panels) for part in (self.function, faded)
        )
        pairs = zip(before.integrals(start), during.integrals(arb(middle + half_length).upper(), start))
        return [Value(widened(a + b, error), proved=before.proved and during.proved) for a, b in pairs]
