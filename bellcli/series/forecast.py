"""Refuses at once an expansion that would outgrow the limits, from how it grows at low orders."""

from __future__ import annotations

import math
from collections.abc import Callable

from bellcli import limits
from bellcli.constants.field import Constant
from bellcli.series.dense import ConstantPolynomial, bits
from bellcli.series.germ import Germ
from bellcli.series.series import NeedMoreTerms

_FIRST_TRIAL, _LAST_TRIAL = 6, 96
_OVERHEAD = 100  # one operation in Python takes as long as so many products of terms in FLINT
_ENOUGH_TERMS = 2_000  # the next trial would no longer be instant


def _size(germ: Germ) -> tuple[int, int]:
    """The terms and the digits of the irrational coefficients. Rational series are checked as they are made."""
    lists = [block.values for _, part in germ.parts for block in part.blocks]
    numbers = [
        number
        for values in lists
        if isinstance(values, ConstantPolynomial)
        for item in values.items
        if isinstance(item, Constant)
        for number in (*item.top.coeffs(), *item.bottom.coeffs())
    ]
    return len(numbers), sum(number.height_bits() for number in numbers) * 3 // 10


def estimate_work(germ: Germ) -> int:
    """Of making a germ, in operations on short numbers: each coefficient meets all those before it."""
    work = 0
    for values in (block.values for _, part in germ.parts for block in part.blocks):
        if isinstance(values, ConstantPolynomial):
            sizes = [len(item.top) + len(item.bottom) for item in values.items if isinstance(item, Constant)]
            work += sum(size * size + _OVERHEAD for size in sizes) * values.length() // _OVERHEAD * 4
        else:
            work += values.length() * bits(values) // 64
    return work


def check_forecast(expand: Callable[[int], Germ], reach: int) -> None:
    """The sizes are taken to grow as a power of the order. Few grow more slowly, so few are refused wrongly."""
    sizes: list[tuple[int, int]] = []
    trial = _FIRST_TRIAL
    while trial <= min(_LAST_TRIAL, reach // 4) and not (sizes and sizes[-1][0] > _ENOUGH_TERMS):
        try:
            germ = expand(trial)
        except NeedMoreTerms:
            return
        sizes.append(_size(germ))
        if not sizes[-1][0] or all(part.precision is None for _, part in germ.parts):
            return
        trial *= 2
    if len(sizes) > 1:
        doublings = math.log2(2 * reach / trial)
        for limit, before, after in zip((limits.TERMS, limits.SERIES_DIGITS), *sizes[-2:]):
            limit.check(after * (after / max(before, 1)) ** doublings, "the forecast size of the series")
