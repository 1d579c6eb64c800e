"""A true value, or the reason why there is none."""

from __future__ import annotations

from typing import NamedTuple

from flint import acb

IMPULSES_LEFT_OUT = "the impulses are left out"


class Value(NamedTuple):
    """The note says why there is no ball, or why it has fewer digits than were asked for."""

    ball: acb | None
    note: str | None = None
    proved: bool = False  # whether the radius is a bound, and not an estimate
