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

_FIRST_STEPS = (4, 8, 12)  # the orders at which the swell of constants is first measured
_STEP = 1.5  # from each later one to the next
_MOST_RISES = 2  # of the exponent of growth, that are expected after the last trial
_STEADY = (
    0.9,
    1.6,
)  # the ratio of an exponent to the one before; any other comes from a term that enters late
_DOUBT = 3  # a trial may be so many times as large if the growth is not yet steady
_LEAST_ORDER = 24  # below this nothing is forecast, as the trials would be a large share of the job
_LARGEST_TRIAL = 12_000  # terms, which take a part of a second
_SHARE_OF_THE_TERMS = 30  # a trial has at most this part of those of the job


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


def check_swell(terms_at: Callable[[int], int], order: int, subject: str) -> None:
    """Refuse a job whose irrational constants are forecast to have too many terms at its order.

    Their count grows as a power of the order if the atoms are few, and as the partitions of the order do if
    each order brings a new one. Then the exponent rises too, and it is taken to go on doing so for a while. That
    still falls short of the truth for such a job, so one that ends within a minute or so is let through.
    Nor is a job refused whose growth comes in jumps, as that of 1/(1 - pi*t^70) does.

    >>> check_swell(lambda n: n**3, 100, "the cube")
    Traceback (most recent call last):
    bellcli.limits.SwellError: the cube is past the limit on the terms of exact constants (500,000)
    """
    if order < _LEAST_ORDER or limits.lifted.get():
        return
    trial, terms = _FIRST_STEPS[0], terms_at(_FIRST_STEPS[0])
    exponents: list[float] = []

    def logarithm_at(later: int) -> float:
        rise = max(exponents[-1] - exponents[-2], 0) if exponents[1:] else 0
        distance = math.log(later / trial)
        rises = min((distance / math.log(_STEP) + 1) / 2, _MOST_RISES)  # on average over the steps to come
        return math.log(terms) + (exponents[-1] + rise * rises) * distance

    while terms:
        following = next((step for step in _FIRST_STEPS if step > trial), int(trial * _STEP))
        if exponents:
            is_huge = logarithm_at(order) > math.log(limits.CONSTANT_TERMS.value)
            if not is_huge and logarithm_at(following) > logarithm_at(order) - math.log(_SHARE_OF_THE_TERMS):
                return
            is_steady = (
                len(exponents) > 1
                and _STEADY[0] * exponents[-2] <= exponents[-1] <= _STEADY[1] * exponents[-2]
            )
            is_costly = terms * _STEP ** exponents[-1] > _LARGEST_TRIAL * (1 if is_steady else _DOUBT)
            if is_huge and is_steady and (is_costly or (trial > _LAST_TRIAL and terms > _ENOUGH_TERMS)):
                raise limits.CONSTANT_TERMS.refusal(subject)
            if is_costly or 2 * following > order or (following > _LAST_TRIAL and not is_huge):
                return
        found = terms_at(following)
        exponents.append(math.log(max(found, 1) / terms) / math.log(following / trial))
        trial, terms = following, found


def check_constants(expand: Callable[[int], Germ], order: int) -> None:
    """`check_swell`, for a series without parameters. A finite sum does not grow with the order."""

    def terms_at(trial: int) -> int:
        try:
            germ = expand(trial)
        except NeedMoreTerms:
            return 0
        return 0 if all(part.precision is None for _, part in germ.parts) else size_of(germ).terms

    check_swell(terms_at, order, "the forecast size of the series")
