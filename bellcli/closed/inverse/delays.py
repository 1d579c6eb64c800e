"""When a part of an inverse begins, and how it repeats."""

from __future__ import annotations

from typing import NamedTuple

from bellcli.constants.algebra.field import Scalar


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
