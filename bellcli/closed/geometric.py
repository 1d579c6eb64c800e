"""Sums over k of a polynomial in k times r^k."""

from __future__ import annotations

from math import comb

from bellcli.constants.algebra.field import ZERO, Scalar
from bellcli.constants.decision.decide import is_zero


def antidifference(polynomial: list[Scalar], ratio: Scalar) -> list[Scalar]:
    """The Q with ratio * Q(k + 1) - Q(k) = P(k). Coefficients come lowest first.

    So P(k) r^k adds up to Q(n) r^n - Q(0) for k from 0 to n - 1, and to -Q(0) for all k if |r| < 1. The
    coefficients of Q are found from the top. For r = 1, Q has one degree more.

    >>> antidifference([fmpq(0), fmpq(1)], fmpq(1))  # 0 + 1 + ... + (n - 1)
    [0, -1/2, 1/2]
    """
    lift = int(is_zero(ratio - 1))
    rest = list(polynomial)
    result: list[Scalar] = [ZERO] * (len(polynomial) + lift)
    for power in reversed(range(len(polynomial))):
        top = power + lift
        result[top] = rest[power] / (top if lift else ratio - 1)
        for lower in range(power):
            rest[lower] = rest[lower] - result[top] * ratio * comb(top, lower)
    return result
