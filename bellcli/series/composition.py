"""Puts a series into a function: the limit of the argument, and the rest."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import reduce

from flint import fmpq, fmpq_poly

from bellcli import limits
from bellcli.constants.decide import ceiling, floor, tidy
from bellcli.constants.field import ONE, ZERO, Scalar
from bellcli.series import dense
from bellcli.series.dense import Dense, polynomial
from bellcli.series.germ import ESSENTIAL, OutsideClass
from bellcli.series.series import Block, NeedMoreTerms, Series, Term, least

Local = Callable[[Dense, int], Dense]  # f(c + h) for a power series h, cut at a length


def leading_term(series: Series) -> tuple[Term, Series]:
    """The dominant term of a series that is about to be divided by."""
    term, series = series.leading()
    if term is not None:
        return term, series
    if series.precision is None:
        raise OutsideClass("is not defined: it divides by zero, or takes the logarithm of zero")
    raise NeedMoreTerms("needs the first term of something that vanishes to every order tried")


def limit(series: Series) -> tuple[Scalar | None, Series]:
    """The limit at 0 and the rest of the series; None and the whole series if it is unbounded."""
    if any(block.start < 0 or (block.start == 0 and block.log) for block in series.blocks):
        term, series = series.leading()
        if term is not None and (term.power < 0 or (term.power == 0 and term.log)):
            return None, series
    if series.precision is not None and series.precision <= 0:
        raise NeedMoreTerms("has an argument whose limit could not be found at any order tried")
    value: Scalar = ZERO
    blocks = []
    for block in series.blocks:
        if block.start == 0:
            value, block = block.values[0], Block(ONE, 0, block.values.right_shift(1))
        blocks.append(block)
    return tidy(value), series.like(blocks, series.precision)


def finite_limit(series: Series) -> tuple[Scalar, Series]:
    value, rest = limit(series)
    if value is None:
        raise OutsideClass(ESSENTIAL)
    return value, rest


def substitute(h: Series, local: Local) -> Series:
    """local(h) for a series h that tends to 0. Nothing is known here of the line that the result lies on."""
    return _substitute(h, local).on(None)


def _substitute(h: Series, local: Local) -> Series:
    low = h.valuation
    if low is None:
        return h.like([Block(ZERO, 0, local(dense.VARIABLE, 1))], None)
    precision = least(
        h.precision, h.reach + (min(low, fmpq(4)) if isinstance(low, fmpq) else fmpq(min(ceiling(low), 4)))
    )
    assert precision is not None
    h = h.truncate(precision)
    starts = [block.start for block in h.blocks if isinstance(block.start, fmpq) and not block.log]
    if not h.blocks:
        return h.like([Block(ZERO, 0, local(dense.VARIABLE, 1))], precision)
    if len(starts) == len(h.blocks):
        return _substitute_powers(h, starts, local, precision)
    count = ceiling(precision / low)
    weight = 2000 if isinstance(low, fmpq) else 50_000  # irrational powers are ordered by their enclosures
    limits.OPERATIONS.check(weight * count**2, "a function of logarithms or irrational powers at this order")
    result = h.constant(ZERO)
    for index, coefficient in reversed(list(enumerate(local(dense.VARIABLE, count).coeffs()))):
        result = (result * h + coefficient).truncate(precision - low * index)
    return result.truncate(precision)


def _substitute_powers(h: Series, starts: Sequence[fmpq], local: Local, precision: Scalar) -> Series:
    """All powers are multiples of one step, so h is a power series in x^step: shorter if h is even."""
    strides = [fmpq(dense.stride(block.values)) for block in h.blocks if block.values.length() > 1]
    step = reduce(fmpq.gcd, [*starts, *strides])
    length = ceiling(precision / step)
    limits.WORKING_ORDER.check(length, "the count of powers needed")
    rise, run = int(step.p), int(step.q)
    inner: Dense = dense.NOTHING
    for start, block in zip(starts, h.blocks):
        spread = dense.inflate(dense.deflate(block.values, rise), run)
        inner = dense.add(inner, spread.left_shift(floor(start / step)))
    if run > 1 and not isinstance(inner, fmpq_poly):  # a fine step makes a long series of a low order
        limits.OPERATIONS.check(
            200 * length * (length + 5 * len(dense.support(inner))), f"a series whose powers are {step} apart"
        )
    outer = local(inner, length)
    if run == 1:
        return h.like([Block(ZERO, 0, dense.inflate(outer, rise))], precision)
    items = outer.coeffs()
    blocks = [
        Block(step * k, 0, dense.inflate(polynomial(items[k::run]), rise)) for k in range(min(run, length))
    ]
    return h.like(blocks, precision)


def taylor(h: Series, coefficients: Callable[[int], Sequence[Scalar]]) -> Series:
    """The function with these first Taylor coefficients, at a series h that tends to 0."""

    def local(inner: Dense, length: int) -> Dense:
        return dense.compose(coefficients((length - 1) // dense.valuation(inner) + 1), inner, length)

    return substitute(h, local)
