"""Four ways to get a number from a series: the whole sum, up to its smallest term, Padé and Borel-Padé.

The terms of an asymptotic series fall at first and then grow without end, so the whole sum can be far off.
Stopping at the smallest term often leaves an error of about that term's size. A Padé approximant can go on
improving where the series diverges, and so can the sum in `borel`. The balls here cover rounding only, and not
the distance to the function.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property, reduce
from itertools import groupby
from typing import NamedTuple

from flint import acb, acb_poly, ctx, fmpq

from bellcli.constants.algebra.field import Scalar
from bellcli.constants.decision.order import is_at_most, is_less
from bellcli.constants.enclosure.balls import enclose, principal_power
from bellcli.laplace.result import Expansion, Part, is_impulse
from bellcli.numerics.borel import BorelPade, borel_pade
from bellcli.numerics.pade import LARGEST_DEGREE, approximant
from bellcli.series.blocks import Term

BITS_PER_DIGIT = 4  # log2(10), rounded up
_FLOAT_BITS = 64
_ENVELOPE_TERMS = 3
_BOREL_GUARD_BITS = 50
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


def _power_series(terms: list[Term]) -> tuple[list[acb], fmpq] | None:
    """The coefficients, zeros included, and the step between powers; None if the gaps are not all rational."""
    differences = [term.power - terms[0].power for term in terms]
    gaps = [gap for gap in differences if isinstance(gap, fmpq)]
    if len(gaps) < len(terms):
        return None
    step = reduce(fmpq.gcd, gaps) or fmpq(1)
    places = [int((gap / step).p) for gap in gaps]
    coefficients = [acb(0)] * (min(places[-1], 2 * LARGEST_DEGREE) + 1)
    for place, term in zip(places, terms):
        if place < len(coefficients):
            coefficients[place] = enclose(term.coefficient, ctx.prec)
    return coefficients, step


def _approximants(part: Part) -> list[_Approximant]:
    """Each power of the logarithm multiplies a series in some power of 1/s, which has its own approximant.

    The terms of a finite sum stay as they are, and so do terms whose powers differ by irrational amounts.
    """
    found = []
    for log in sorted({term.log for term in part.terms}):
        terms = [term for term in part.terms if term.log == log]
        if part.remainder is not None and (series := _power_series(terms)):
            found.append(_Approximant(terms[0], series[1], *approximant(series[0])))
            continue
        for term in terms:
            top = acb_poly([enclose(term.coefficient, ctx.prec)])
            found.append(_Approximant(term, fmpq(1), top, acb_poly([1])))
    return found


def _borel_part(part: Part) -> tuple[Part, BorelPade] | None:
    """The terms that stay as they are, which are impulses and finite sums, and the Borel-Padé sum of the rest.

    There is none for an endless series with logarithms, or with irrational gaps between its powers.
    """
    endless = [term for term in part.terms if part.remainder and not is_impulse(term)]
    if not endless:
        return part, BorelPade([], [])
    if any(term.log for term in endless) or not (series := _power_series(endless)):
        return None
    first = endless[0].power
    rest = borel_pade(series[0], first if isinstance(first, fmpq) else enclose(first, ctx.prec), series[1])
    return rest and (part._replace(terms=[*filter(is_impulse, part.terms)]), rest)


def _envelope_cut(values: list[acb]) -> int:
    """How many terms to keep: up to the smallest of the three neighbours whose largest is least.

    One coefficient may be small by accident, as where signs change slowly, and says nothing of the error.
    The largest of three neighbours follows the envelope of the terms, and in a tie the three with no dip win.
    A dip of three terms or more still misleads it.

    >>> _envelope_cut([acb(size) for size in (100, 50, 1, 20, 9, 6, 8, 30)])
    6
    """
    sizes = [abs(value).mid() for value in values]
    starts = range(max(len(sizes) - _ENVELOPE_TERMS, 0) + 1)
    windows = [range(start, min(start + _ENVELOPE_TERMS, len(sizes))) for start in starts]
    least = min(windows, key=lambda window: (max(sizes[k] for k in window), -min(sizes[k] for k in window)))
    return min(least, key=sizes.__getitem__) + 1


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

    @cached_property
    def approximants(self) -> list[list[_Approximant]]:
        return [_approximants(part) for part in self.expansion.parts]

    @cached_property
    def borel_parts(self) -> list[tuple[Part, BorelPade]] | None:
        parts = [found for part in self.expansion.parts if (found := _borel_part(part))]
        return parts if len(parts) == len(self.expansion.parts) else None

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
        """Each endless part is summed up to and including its smallest term, where its envelope is least."""
        total = acb(0)
        for part, values in zip(self.expansion.parts, terms):
            total += sum(values[: _envelope_cut(values)] if part.remainder and values else values, acb(0))
        return total

    def pade(self, point: Scalar) -> acb:
        s, total = enclose(point, ctx.prec), acb(0)
        for part, approximants in zip(self.expansion.parts, self.approximants):
            for first, step, top, bottom in approximants:
                u = principal_power(s, -step)
                size = _power(s, -first.power) * _log_power(s, first.log)
                total += top(u) / bottom(u) * size * (-s * enclose(part.delay, ctx.prec)).exp()
        return total

    def borel(self, point: Scalar, digits: int) -> acb | None:
        """None where it does not apply, as for Re(s) < 0. A low precision is tried first, since it is faster."""
        place = enclose(point, _FLOAT_BITS)
        if (parts := self.borel_parts) is None or place.real < 0 or place.is_zero():
            return None
        for bits in (BITS_PER_DIGIT * digits + _BOREL_GUARD_BITS, ctx.prec, 2 * ctx.prec):
            with ctx.workprec(bits):
                s, total = enclose(point, bits), acb(0)
                for kept, rest in parts:
                    coefficients = [enclose(term.coefficient, bits) for term in kept.terms]
                    delayed = rest.at(s) * (-s * enclose(kept.delay, bits)).exp()
                    total += sum(_terms_in_s(kept, coefficients, point), delayed)
            if total.rel_accuracy_bits() > BITS_PER_DIGIT * digits:
                break
        return total if total.is_finite() else None
