"""The one way into FLINT's power series, whose length is a global setting."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from math import factorial

from flint import ctx, fmpq, fmpq_poly, fmpq_series

from bellcli import limits


def require_room(h: fmpq_poly, length: int) -> None:
    """Refuse a function of h that would outgrow the limits.

    Coefficient k of f(h) is about as long as k copies of the first coefficient of h.
    """
    low = next((power for power in range(1, h.length()) if h[power]), 1)
    limits.SERIES_DIGITS.check(
        limits.digits_of(length * (length // low) * h[low].height_bits()), "the series"
    )


def series_function(
    operation: Callable[[fmpq_series], fmpq_series], argument: fmpq_poly, length: int
) -> fmpq_poly:
    """A function of a power series, cut before x^length.

    >>> series_function(fmpq_series.exp, fmpq_poly([0, 1]), 4).coeffs()
    [1, 1, 1/2, 1/6]
    """
    require_room(argument, length)
    previous, ctx.cap = ctx.cap, length  # FLINT silently cuts every result at this length
    try:
        result = operation(fmpq_series(argument, prec=length))
    finally:
        ctx.cap = previous
    return fmpq_poly(result.numer().coeffs(), result.denom())


def times_factorials(values: fmpq_poly, start: int) -> Iterator[fmpq]:
    """Coefficient k times (start + k)!, for each k.

    The factorial is cancelled against the common denominator first. What is left of that nearly divides the
    numerator as a rule, so Euclid's algorithm ends after a few steps.

    >>> list(times_factorials(fmpq_poly([6, 3, 1], 12), 1))
    [1/2, 1/2, 1/2]
    """
    weight = fmpq(factorial(start), values.denom())
    for power, numerator in enumerate(values.numer().coeffs(), start + 1):
        yield weight * numerator
        weight *= power
