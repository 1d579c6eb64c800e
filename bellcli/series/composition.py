"""Puts a series into an analytic function: the limit c of the argument, and then f(c + h) for the rest h."""

from __future__ import annotations

from functools import reduce

from flint import fmpq

from bellcli import limits
from bellcli.constants.algebra.field import ONE, ZERO, Scalar, rational_part
from bellcli.constants.decision.decide import ceiling, floor, tidy
from bellcli.constants.decision.order import is_at_most, is_less, least
from bellcli.errors import NeedMoreTerms, OutsideClass
from bellcli.series import dense
from bellcli.series.blocks import Block, Term
from bellcli.series.domains.domain import Local, Polynomial
from bellcli.series.series import SPARE_TERMS, Series

ESSENTIAL = "has an essential singularity: its argument tends to infinity"

# Rough costs, in operations on short numbers, for the limit on their count.
_COST_OF_A_TERM = 2_000  # of a product of two terms in blocks of their own
_COST_OF_AN_IRRATIONAL_TERM = 50_000  # as irrational powers are ordered by their enclosures
_COST_OF_A_COEFFICIENT = 200  # of a product of two coefficients that are not native
_FILL_IN = 5  # each term of the argument makes about so many coefficients long


def leading_term(series: Series) -> tuple[Term, Series]:
    """The dominant term of a series that is about to be divided by."""
    term, series = series.leading()
    if term is not None:
        return term, series
    if series.precision is None:
        raise OutsideClass("is not defined: it divides by zero, or takes the logarithm of zero")
    raise NeedMoreTerms("needs the first term of something that vanishes to every order tried")


def _is_unbounded(power: Scalar, log: int) -> bool:
    return is_less(power, 0) or (power == 0 and log > 0)


def limit(series: Series) -> tuple[Scalar | None, Series]:
    """The limit at 0 and the rest of the series; None and the whole series if it is unbounded."""
    if any(_is_unbounded(block.start, block.log) for block in series.blocks):
        term, series = series.leading()
        if term is not None and _is_unbounded(term.power, term.log):
            return None, series
    if series.precision is not None and is_at_most(series.precision, 0):
        raise NeedMoreTerms("has an argument whose limit could not be found at any order tried")
    value: Scalar = ZERO
    blocks = []
    for block in series.blocks:
        if block.start == 0:
            value, block = block.values[0], Block(ONE, 0, block.values.right_shift(1))
        blocks.append(block)
    return tidy(series.ring.domain.exact(value)), series.like(blocks, series.precision)


def finite_limit(series: Series) -> tuple[Scalar, Series]:
    value, rest = limit(series)
    if value is None:
        raise OutsideClass(ESSENTIAL)
    return value, rest


def substitute(h: Series, local: Local, given: int | None = None) -> Series:
    """local(h), for a series h that tends to 0. Nothing is known here of the line that the result lies on.

    If h is a power series in some root of x, `local` takes it whole. With logarithms or irrational powers,
    `local` gives only its Taylor coefficients, and Horner's rule puts h into them. `given` is as in `Domain.apply`.
    """
    ring, low = h.ring, h.valuation
    precision = h.precision
    if low is not None:
        # The working order counts from the first term of h, so that little is lost if f(c) is taken off later.
        spare = low if isinstance(low, fmpq) else fmpq(ceiling(low))
        precision = least(precision, ring.working_order + min(spare, fmpq(SPARE_TERMS)))
        h = h.truncate(precision)
    if low is None or precision is None or not h.blocks:
        return Series(
            ring, [Block(ZERO, 0, ring.domain.apply(local, dense.VARIABLE, 1, given))], precision, None
        )
    if all(block.is_power_series for block in h.blocks):
        return Series(ring, _substitute_power_series(h, local, precision, given), precision, None)
    count = ceiling(precision / low)
    cost = _COST_OF_A_TERM if isinstance(low, fmpq) else _COST_OF_AN_IRRATIONAL_TERM
    limits.OPERATIONS.check(cost * count**2, "a function of logarithms or irrational powers at this order")
    result, h = ring.monomial(ZERO), h.on(None)
    coefficients = ring.domain.apply(local, dense.VARIABLE, count, given).coeffs()
    for index, coefficient in reversed(list(enumerate(coefficients))):
        result = (result * h + coefficient).truncate(precision - low * index)
    return result.truncate(precision).on(None)


def _substitute_power_series(h: Series, local: Local, precision: Scalar, given: int | None) -> list[Block]:
    """All powers are multiples of one step, so h is a power series in x^step: half as long if h is even."""
    domain = h.ring.domain
    starts = [rational_part(block.start) for block in h.blocks]
    strides = [fmpq(dense.stride(domain, block.values)) for block in h.blocks if block.values.length() > 1]
    step = reduce(fmpq.gcd, [*starts, *strides])
    length = ceiling(precision / step)
    limits.WORKING_ORDER.check(length, "the count of powers needed")
    numerator, denominator = int(step.p), int(step.q)
    inner: Polynomial = dense.NOTHING
    for start, block in zip(starts, h.blocks):
        spread = dense.inflate(domain, dense.deflate(domain, block.values, numerator), denominator)
        inner = dense.add(domain, inner, spread.left_shift(floor(start / step)))
    if denominator > 1 and not domain.native(inner):  # a fine step makes a long series of a low order
        products = length * (length + _FILL_IN * len(dense.support(domain, inner)))
        limits.OPERATIONS.check(_COST_OF_A_COEFFICIENT * products, f"a series whose powers are {step} apart")
    outer = domain.apply(local, inner, length, given)
    if denominator == 1:
        return [Block(ZERO, 0, dense.inflate(domain, outer, numerator))]
    items = outer.coeffs()
    return [
        Block(step * k, 0, dense.inflate(domain, domain.polynomial(items[k::denominator]), numerator))
        for k in range(min(denominator, length))
    ]
