"""Where a transform may be singular, as far as that bears on its inverse.

The sector |arg s| <= 3 pi/4 is cut into boxes, from |s| = 1/t out to exp(2^24). A box on which the transform
is not shown to be analytic is halved, until it is too small or too far left to matter. The boxes that are left
hold every singularity in the sector. One outside it is either near 0, or so far left that it adds nothing.
"""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

from flint import ctx

from bellcli.constants.enclosure.balls import ROUGH
from bellcli.numerics.inverse.scales import Box

_ANGLES = [math.pi * k / 4 for k in range(4)]
_EDGES = [2.0**k for k in range(25)]  # of log|s|
_MOST_BOXES = 4000  # past these, a box is no longer halved, which only overstates the singularities
_LARGEST_LOGARITHM = 700  # exp() of much more is no float
_FAR_LEFT = 5000  # -Re(s)*t, from which on nothing counts at any accuracy
_HARMLESS = 6  # Re(s)*t or a width times t, that costs a sum next to nothing
_COARSEST, _FINEST = 0.3, 0.03  # sides of a box that is left, relative to |s|


class Corner(NamedTuple):
    """The largest real part and the largest size of the imaginary part on a box."""

    right: float
    height: float


class Singularities:
    """For times from `earliest` to `latest`. If the transform `is_real`, the upper half plane tells all.

    >>> from bellcli.numerics.inverse.asymptotics import Asymptotics
    >>> asymptotics = Asymptotics()
    >>> _ = asymptotics.of(parse("1/(s - log(s)^3)"))
    >>> 93 < Singularities(asymptotics.conditions, 1, 1, True).extent(1, 40).right < 110
    True
    """

    def __init__(
        self, conditions: Sequence[Callable[[Box], bool]], earliest: float, latest: float, is_real: bool
    ) -> None:
        self.earliest, self.latest = earliest, latest
        self.corners = [Corner(1 / latest, 1 / latest)]
        inner = -math.log(latest)
        edges = [
            inner,
            *[edge for edge in (*[-edge for edge in reversed(_EDGES)], 0.0, *_EDGES) if edge > inner],
        ]
        angles = _ANGLES if is_real else [*[-angle for angle in _ANGLES[:0:-1]], *_ANGLES]
        pending = deque(Box(*sizes, *turn) for sizes in pairwise(edges) for turn in pairwise(angles))
        count = 0
        with ctx.workprec(ROUGH):
            while pending:
                box, count = pending.popleft(), count + 1
                corner = _corner(box)
                if corner.right * earliest < -_FAR_LEFT or all(holds(box) for holds in conditions):
                    continue
                if count > _MOST_BOXES or self.is_small_enough(box, corner):
                    self.corners.append(corner)
                else:
                    pending += _halves(box)

    def is_small_enough(self, box: Box, corner: Corner) -> bool:
        side = max(box.high - box.low, box.last - box.first)
        width = side * math.exp(min(box.high, _LARGEST_LOGARITHM))
        is_off_the_axis = corner.right > 0 and side < _FINEST and corner.right * _FINEST * 4 > width
        return side < _COARSEST and (min(width, corner.right) * self.latest < _HARMLESS or is_off_the_axis)

    def extent(self, time: float, decay: float) -> Corner:
        """Of the singularities whose share in f(time) may be above exp(-decay)."""
        telling = [corner for corner in self.corners if corner.right * time > -decay]
        return Corner(max(corner.right for corner in telling), max(corner.height for corner in telling))


def _corner(box: Box) -> Corner:
    least, most = (math.exp(min(edge, _LARGEST_LOGARITHM)) for edge in (box.low, box.high))
    nearest, farthest = sorted(map(abs, (box.first, box.last)))
    cosine = math.cos(nearest) if nearest != math.pi / 2 else 0.0
    sine = 1.0 if nearest <= math.pi / 2 <= farthest else max(math.sin(nearest), math.sin(farthest))
    return Corner(cosine * (most if cosine > 0 else least), sine * most)


def _halves(box: Box) -> list[Box]:
    """Far out the conditions change little with |s|, so there the width counts relative to log|s|."""
    if (box.high - box.low) / max(1.0, box.low / 8) > box.last - box.first:
        middle = (box.low + box.high) / 2
        return [Box(box.low, middle, box.first, box.last), Box(middle, box.high, box.first, box.last)]
    middle = (box.first + box.last) / 2
    return [Box(box.low, box.high, box.first, middle), Box(box.low, box.high, middle, box.last)]
