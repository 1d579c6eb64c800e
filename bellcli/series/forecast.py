"""Refuses at once an expansion that would outgrow the limits, from how it grows at low orders."""

from __future__ import annotations

import math
from collections.abc import Callable

from bellcli import limits
from bellcli.errors import NeedMoreTerms
from bellcli.series.domains.domain import Size
from bellcli.series.germ import Germ

_FIRST_TRIAL, _LAST_TRIAL = 6, 96  # working orders, each twice the one before
_SHARE_OF_THE_ORDER = 4  # a trial has at most this part of it, and so costs next to nothing
_ENOUGH_TERMS = 2_000  # the next trial would no longer be instant


def size_of(germ: Germ) -> Size:
    sizes = [germ.ring.domain.size(block.values) for _, part in germ.parts for block in part.blocks]
    return Size(*[sum(column) for column in zip(Size(0, 0, 0), *sizes)])


def check_forecast(expand: Callable[[int], Germ], order: int) -> None:
    """The sizes are taken to grow as a power of the order. Few grow more slowly, so few are refused wrongly.

    Native series need no forecast, as they are checked when they are made.
    """
    highest = min(_LAST_TRIAL, order // _SHARE_OF_THE_ORDER)
    if highest < 2 * _FIRST_TRIAL:
        return
    sizes: list[Size] = []
    trial = _FIRST_TRIAL
    while trial <= highest and not (sizes and sizes[-1].terms > _ENOUGH_TERMS):
        try:
            germ = expand(trial)
        except NeedMoreTerms:
            return
        sizes.append(size_of(germ))
        if not sizes[-1].terms or all(part.precision is None for _, part in germ.parts):
            return
        trial *= 2
    if len(sizes) > 1:
        doublings = math.log2(2 * order / trial)
        for limit, before, after in zip((limits.TERMS, limits.SERIES_DIGITS), *sizes[-2:]):
            limit.check(after * (after / max(before, 1)) ** doublings, "the forecast size of the series")
