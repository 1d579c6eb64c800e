"""Puts one series into another that is known only by its terms."""

from __future__ import annotations

from flint import fmpq_poly, fmpq_series

from bellcli.constants.algebra.field import ONE, ZERO, as_integer
from bellcli.errors import OutsideClass
from bellcli.rational_series import series_function
from bellcli.series import dense
from bellcli.series.blocks import Block
from bellcli.series.composition import limit, substitute
from bellcli.series.domains.domain import Domain, Inexact, Polynomial
from bellcli.series.germ import Germ
from bellcli.series.line import REAL
from bellcli.series.series import Series


def coefficients_of(series: Series) -> Polynomial:
    """Those of a power series, from that of x^0 on."""
    if not series.blocks:
        return dense.NOTHING
    start, log, values = series.blocks[0]
    offset = as_integer(start)
    if len(series.blocks) > 1 or log or offset is None or offset < 0:
        raise OutsideClass("is no power series")
    return values.left_shift(offset)


def compose(outer: Series, argument: Germ) -> Germ:
    """For a power series, and an argument that tends to 0. A remainder O(x^n) becomes O(argument^n).

    >>> from bellcli.series.series import SeriesRing
    >>> x = SeriesRing(EXACT, 4).monomial(ONE, ONE)
    >>> result = compose((x + x * x).truncate(fmpq(3)), Germ.of(x * x * 2)).plain()
    >>> [(term.power, term.coefficient) for term in result.terms()], result.precision
    ([(2, 2), (4, 4)], 6)
    """
    point, inner = limit(argument.plain())
    ring, values = inner.ring, coefficients_of(outer)
    if point is None or ring.domain.is_zero(point) is not True:
        raise OutsideClass(
            "is not expanded: the function is known only as a series at 0, and its argument does not tend to 0"
        )
    line = REAL if outer.line == REAL and inner.line == REAL else None
    if inner.valuation is None:
        return Germ.of(
            Series(ring, [Block(ZERO, 0, values.truncate(1))], None if outer.precision != 0 else ZERO, line)
        )
    precision = None if outer.precision is None else outer.precision * inner.valuation
    if inner.precision is None and inner.terms() == [(ONE, 0, ONE)]:
        return Germ.of(Series(ring, outer.blocks, precision, line))

    def local(domain: Domain, h: Polynomial, length: int) -> Polynomial:
        if isinstance(values, fmpq_poly) and isinstance(h, fmpq_poly) and values.length() > 1:
            return (
                series_function(fmpq_series(values, prec=length), h, length)
                if length > 1
                else values.truncate(1)
            )
        return dense.compose(domain, values.coeffs(), h, length)

    items = () if isinstance(values, fmpq_poly) else values.coeffs()
    given = next((index for index, item in enumerate(items) if isinstance(item, Inexact)), None)
    return Germ.of(substitute(inner.truncate(precision), local, given).truncate(precision).on(line))
