"""What a transform stands for: functions of time, when each begins, and how it repeats."""

from __future__ import annotations

from typing import NamedTuple

from bellcli.constants.algebra.field import ZERO, Scalar, total


class Original(NamedTuple):
    """A delay stays a factor in s: exp(-a*s), or 1/(1 - exp(-a*s)) for many."""

    function: Scalar = ZERO  # of t > 0
    growing: Scalar = ZERO  # the terms of the transform that do not tend to 0

    def times(self, factor: Scalar) -> Original:
        return Original(self.function * factor, self.growing * factor)


def added(parts: list[Original]) -> Original:
    return Original(total(part.function for part in parts), total(part.growing for part in parts))


class Repetition(NamedTuple):
    """1/(1 - ratio*exp(-length*s))^order."""

    ratio: Scalar
    length: Scalar
    order: int


class Delayed(NamedTuple):
    """A function of time that begins at the delay, and again after each length if there is a repetition."""

    function: Scalar
    delay: Scalar
    repetition: Repetition | None
