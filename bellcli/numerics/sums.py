"""Three ways to get a number from a truncated series: the whole sum, up to its smallest term, and Padé."""

from __future__ import annotations

from collections.abc import Iterable
from functools import reduce
from itertools import groupby

from flint import acb, acb_poly, ctx, fmpq

from bellcli.constants.algebra.field import Scalar
from bellcli.constants.decision.order import is_at_most, is_less
from bellcli.constants.enclosure.balls import enclose, principal_power
from bellcli.laplace.result import Expansion, Part
from bellcli.numerics.pade import LARGEST_DEGREE, approximant
from bellcli.series.blocks import Term


def _power(base: acb, exponent: Scalar) -> acb:
    if base.is_zero():
        return acb(int(not exponent)) if is_at_most(0, exponent) else acb("nan")
    return (
        principal_power(base, exponent) if isinstance(exponent, fmpq) else base ** enclose(exponent, ctx.prec)
    )


def logarithmic_sizes(terms: Iterable[Term]) -> list[tuple[float, float]]:
    """Each power, with the logarithm of the modulus of its coefficient."""
    return [(float(enclose(p, 64).real), float(abs(enclose(c, 256)).upper().log())) for p, _, c in terms]


class Sums:
    """Of one expansion, at the current precision."""

    def __init__(self, expansion: Expansion) -> None:
        self.expansion = expansion
        self.numbers = [
            [enclose(term.coefficient, ctx.prec) for term in part.terms] for part in expansion.parts
        ]
        self.approximants = (
            [list(self.approximate(part)) for part in expansion.parts] if expansion.is_transform else []
        )

    @staticmethod
    def approximate(part: Part) -> list[tuple[Term, fmpq, acb_poly, acb_poly]]:
        """Each power of the logarithm multiplies a series in some power of 1/s, which has its own approximant."""
        found = []
        for _, group in groupby(sorted(part.terms, key=lambda term: term.log), key=lambda term: term.log):
            terms = list(group)
            gaps = [gap for term in terms if isinstance(gap := term.power - terms[0].power, fmpq)]
            if part.remainder is None or len(gaps) < len(terms):
                found += [
                    (term, fmpq(1), acb_poly([enclose(term.coefficient, ctx.prec)]), acb_poly([1]))
                    for term in terms
                ]
                continue
            step = reduce(fmpq.gcd, gaps) or fmpq(1)
            coefficients = [acb(0)] * min(int((gaps[-1] / step).p) + 1, 2 * LARGEST_DEGREE + 1)
            for gap, term in zip(gaps, terms):
                if gap / step < len(coefficients):
                    coefficients[int((gap / step).p)] = enclose(term.coefficient, ctx.prec)
            found.append((terms[0], step, *approximant(coefficients)))
        return found

    def terms(self, point: Scalar) -> list[list[acb]]:
        """For each part, the sum of the terms at each power."""
        parts = []
        for part, numbers in zip(self.expansion.parts, self.numbers):
            if self.expansion.is_transform:
                base = enclose(point, ctx.prec)
                factor, sign = (-base * enclose(part.delay, ctx.prec)).exp(), -1
            else:
                base, factor, sign = enclose(point - part.delay, ctx.prec), acb(1), 1
            if sign < 0 or is_at_most(part.delay, point):
                values = [
                    (
                        power,
                        acb(0)
                        if sign > 0 and base.is_zero() and is_less(0, power)
                        else number * _power(base, power * sign) * (base.log() ** log if log else 1) * factor,
                    )
                    for (power, log, _), number in zip(part.terms, numbers)
                ]
                parts.append(
                    [
                        sum((value for _, value in group), acb(0))
                        for _, group in groupby(values, key=lambda pair: pair[0])
                    ]
                )
        return parts

    def whole(self, terms: list[list[acb]]) -> acb:
        return sum((value for part in terms for value in part), acb(0))

    def to_smallest_term(self, terms: list[list[acb]]) -> acb:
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
                size = _power(s, -first.power) * (s.log() ** first.log if first.log else 1)
                total += top(u) / bottom(u) * size * (-s * enclose(part.delay, ctx.prec)).exp()
        return total
