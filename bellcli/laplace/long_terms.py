"""The terms of a long Taylor series over the rationals, which are made only when they are read.

FLINT holds the series over one denominator. To bring each coefficient to lowest terms takes a long gcd, which
is wasted where a factorial then cancels the denominator.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cache
from itertools import islice

from flint import fmpq, fmpq_poly

from bellcli.constants.algebra.field import ONE, as_integer
from bellcli.laplace.result import Continued
from bellcli.rational_series import times_factorials
from bellcli.series.blocks import Term
from bellcli.series.series import Series


def cut_taylor(series: Series, last: int) -> tuple[Continued, Term] | None:
    """What `remainder.cut` gives, or None if the series is not of this kind."""
    if len(series.blocks) != 1 or series.precision is None:
        return None
    [block] = series.blocks
    start = as_integer(block.start)
    if block.log or start is None or not 0 <= start <= last or not isinstance(block.values, fmpq_poly):
        return None
    values = block.values.truncate(last + 1 - start)

    def terms(coefficients: Iterable[fmpq], shift: int) -> Iterator[Term]:
        return (Term(fmpq(n), 0, value) for n, value in enumerate(coefficients, start + shift) if value)

    def with_factorials(shift: int) -> Continued:
        def scaled() -> Iterator[Term]:
            return terms(times_factorials(values, start), shift)

        return Continued([next(scaled())], lambda: islice(scaled(), 1, None))

    plain = cache(lambda: [*terms(values.coeffs(), 0)])
    first = Term(fmpq(start), 0, values[0])
    return Continued([first], lambda: islice(plain(), 1, None), with_factorials), Term(fmpq(last + 1), 0, ONE)
