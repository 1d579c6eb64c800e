"""Factorials and rising factorials, which the Taylor coefficients of most functions are made of."""

from __future__ import annotations

from math import prod

from flint import fmpq, fmpz

from bellcli import limits
from bellcli.functions.calculus import ONE, Scalar

_SHORT_PRODUCT = (
    16  # factors; a longer one is split in halves, so that the numbers multiplied are alike in size
)


def factorial(count: int) -> fmpq:
    limits.NUMBER_DIGITS.check(limits.digits_of(count * (count.bit_length() - 2)), "a factorial")
    return fmpq(fmpz.fac_ui(fmpz(count)))


def rising(start: Scalar, count: int) -> Scalar:
    """Pochhammer's symbol, start (start + 1) ... (start + count - 1).

    >>> rising(fmpq(1, 2), 3)
    15/8
    """
    limits.NUMBER_DIGITS.check(count * count.bit_length() // 4, "a rising factorial")
    if not isinstance(start, fmpq):
        limits.ORDER.check(count, "a rising factorial")
    if count > _SHORT_PRODUCT:
        return rising(start, count // 2) * rising(start + count // 2, count - count // 2)
    return prod((start + step for step in range(count)), start=ONE)
