"""Three ways to get a number from a truncated series: the whole sum, up to its smallest term, and Padé.

The terms of an asymptotic series fall at first and then grow without end, so the whole sum can be far off.
Stopping at the smallest term often leaves an error of about that term's size. A Padé approximant can go on
improving where the series diverges. The balls here cover rounding only, and not the distance to the function.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import reduce
from itertools import groupby
from typing import NamedTuple

from flint import acb, acb_poly, ctx, fmpq

from bellcli.constants.algebra.field import Scalar
from bellcli.constants.decision.order import is_at_most, is_less
from bellcli.constants.enclosure.balls import enclose, principal_power
from bellcli.laplace.result import Expansion, Part
from bellcli.numerics.pade import LARGEST_DEGREE, approximant
from bellcli.series.blocks import Term

BITS_PER_DIGIT = 4  # log2(10), rounded up
_FLOAT_BITS = 64
_SIZE_BITS = 256  # for the size of a coefficient, whose terms may cancel


class _Approximant(NamedTuple):
    """top(u)/bottom(u) at u = 1/s^step, times the power and the logarithm of the term `first`."""

    first: Term
    step: fmpq
    top: acb_poly
    bottom: acb_poly


def real_float(value: Scalar) -> float:
    return float(enclose(value, _FLOAT_BITS).real)


def _power(base: acb, exponent: Scalar) -> acb:
    """The principal power, with 0^0 = 1."""
    if base.is_zero():
        if not is_at_most(0, exponent):
            return acb("nan")
        return acb(0 if exponent else 1)
    if isinstance(exponent, fmpq):
        return principal_power(base, exponent)
    return base ** enclose(exponent, ctx.prec)


def _log_power(base: acb, count: int) -> acb | int:
    return base.log() ** count if count else 1


def logarithmic_sizes(terms: Iterable[Term]) -> list[tuple[float, float]]:
    """Each power, with the logarithm of the modulus of its coefficient."""
    sizes = []
    for power, _, coefficient in terms:
        modulus = abs(enclose(coefficient, _SIZE_BITS)).upper()
        sizes.append((real_float(power), float(modulus.log())))
    return sizes


def _approximants(part: Part) -> list[_Approximant]:
    """Each power of the logarithm multiplies a series in some power of 1/s, which has its own approximant.

    The terms of a finite sum stay as they are, and so do terms whose powers differ by irrational amounts.
    """
    found = []
    for log in sorted({term.log for term in part.terms}):
        terms = [term for term in part.terms if term.log == log]
        differences = [term.power - terms[0].power for term in terms]
        gaps = [gap for gap in differences if isinstance(gap, fmpq)]
        if part.remainder is None or len(gaps) < len(terms):
            for term in terms:
                top = acb_poly([enclose(term.coefficient, ctx.prec)])
                found.append(_Approximant(term, fmpq(1), top, acb_poly([1])))
            continue
        step = reduce(fmpq.gcd, gaps) or fmpq(1)
        places = [int((gap / step).p) for gap in gaps]
        coefficients = [acb(0)] * (min(places[-1], 2 * LARGEST_DEGREE) + 1)
        for place, term in zip(places, terms):
            if place < len(coefficients):
                coefficients[place] = enclose(term.coefficient, ctx.prec)
        found.append(_Approximant(terms[0], step, *approximant(coefficients)))
    return found


def _terms_in_s(part: Part, coefficients: list[acb], point: Scalar) -> list[acb]:
    """Each c log(s)^k exp(-delay*s)/s^p."""
    s = enclose(point, ctx.prec)
    delay_factor = (-s * enclose(part.delay, ctx.prec)).exp()
    return [
        coefficient * _power(s, -term.power) * _log_power(s, term.log) * delay_factor
        for term, coefficient in zip(part.terms, coefficients)
    ]


def _terms_in_t(part: Part, coefficients: list[acb], point: Scalar) -> list[acb]:
    """Each c u^p log(u)^k, at u = t - delay."""
    elapsed = enclose(point - part.delay, ctx.prec)
    values = []
    for term, coefficient in zip(part.terms, coefficients):
        if elapsed.is_zero() and is_less(0, term.power):  # a positive power beats any logarithm
            values.append(acb(0))
        else:
            values.append(coefficient * _power(elapsed, term.power) * _log_power(elapsed, term.log))
    return values


class Sums:
    """The sums of one expansion, at the current precision."""

    def __init__(self, expansion: Expansion) -> None:
        self.expansion = expansion
        self.coefficients = [
            [enclose(term.coefficient, ctx.prec) for term in part.terms] for part in expansion.parts
        ]
        self.approximants = (
            [_approximants(part) for part in expansion.parts] if expansion.is_transform else []
        )

    def value_at(self, point: Scalar) -> acb:
        return self.whole(self.terms(point))

    def terms(self, point: Scalar) -> list[list[acb]]:
        """For each part, the sum of the terms at each power. A part that starts after the time is left out."""
        parts = []
        for part, coefficients in zip(self.expansion.parts, self.coefficients):
            if self.expansion.is_transform:
                values = _terms_in_s(part, coefficients, point)
            elif is_at_most(part.delay, point):
                values = _terms_in_t(part, coefficients, point)
            else:
                continue
            by_power = groupby(zip(part.terms, values), key=lambda pair: pair[0].power)
            parts.append([sum((value for _, value in group), acb(0)) for _, group in by_power])
        return parts

    def whole(self, terms: list[list[acb]]) -> acb:
        return sum((value for part in terms for value in part), acb(0))

    def to_smallest_term(self, terms: list[list[acb]]) -> acb:
        """Each endless part is summed up to and including its smallest term."""
        total = acb(0)
        for part, values in zip(self.expansion.parts, terms):
            smallest = min(range(len(values)), key=lambda k: abs(values[k]).mid(), default=0)
            total += sum(values[: smallest + 1] if part.remainder else values, acb(0))
        return total

    def pade(self, point: Scalar) -> acb:
        s, total = enclose(point, ctx.prec), acb(0)
        for part, approximants in zip(self.expansion.parts, self.approximants):
            for first, step, top, bottom in approximants:
                u = principal_power(s, -step)
                size = _power(s, -first.power) * _log_power(s, first.log)
                total += top(u) / bottom(u) * size * (-s * enclose(part.delay, ctx.prec)).exp()
        return total
