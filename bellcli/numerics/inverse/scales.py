"""How a function behaves for large s, and balls around that behaviour on boxes of any width.

A box is a rectangle in L = log(s). So one box can reach from |s| = exp(100) to exp(200), and a few dozen
reach as far as any formula can tell.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

from flint import acb, arb

from bellcli.constants.algebra.field import ONE, ZERO, Scalar
from bellcli.constants.enclosure.balls import FINE, enclose
from bellcli.numerics.integrand import UNKNOWN
from bellcli.numerics.sums import real_float

_NARROW = 1.0  # in log|s|; on a wider box only the size of an exponential is bounded


def _interval(low: float, high: float) -> arb:
    return arb(low).union(arb(high))


class Box:
    """log|s| lies between `low` and `high`, and arg(s) between `first` and `last`."""

    def __init__(self, low: float, high: float, first: float, last: float) -> None:
        self.low, self.high, self.first, self.last = low, high, first, last
        self.logarithm = acb(_interval(low, high), _interval(first, last))
        self.known: dict[object, acb] = {}  # the balls that have been found on it


class Monomial(NamedTuple):
    """s^power * log(s)^logs."""

    power: Scalar
    logs: int


LOGARITHM, LINEAR = Monomial(ZERO, 1), Monomial(ONE, 0)


class Scale:
    """exp(sum of c * monomial) * log(s)^logs. A power s^q is the term q*log(s), and a delay the term -a*s."""

    def __init__(self, terms: Iterable[tuple[Monomial, Scalar]] = (), logs: Scalar = ZERO) -> None:
        sums: dict[Monomial, Scalar] = {}
        for monomial, coefficient in terms:
            sums[monomial] = sums.get(monomial, ZERO) + coefficient
        ordered = sorted(sums, key=lambda monomial: (real_float(monomial.power), monomial.logs), reverse=True)
        self.terms = {monomial: sums[monomial] for monomial in ordered if sums[monomial]}
        self.logs = logs

    @staticmethod
    def of(monomial: Monomial) -> Scale:
        return Scale([(LOGARITHM, monomial.power)], ZERO + monomial.logs)

    def __mul__(self, other: Scale) -> Scale:
        return Scale([*self.terms.items(), *other.terms.items()], self.logs + other.logs)

    def __pow__(self, exponent: Scalar) -> Scale:
        return Scale([(monomial, c * exponent) for monomial, c in self.terms.items()], self.logs * exponent)

    def __truediv__(self, other: Scale) -> Scale:
        return self * other**-ONE

    @property
    def is_one(self) -> bool:
        return not self.terms and not self.logs

    @property
    def delay(self) -> Scalar:
        return -self.terms.get(LINEAR, ZERO)

    @cached_property
    def balls(self) -> list[tuple[acb, int, acb]]:
        """The power, the count of logarithms and the coefficient of each term."""
        return [(enclose(power, FINE), logs, enclose(c, FINE)) for (power, logs), c in self.terms.items()]

    @cached_property
    def direction(self) -> int:
        """1 if it grows along the real axis, -1 if it decays, and 0 if its size stays as it is."""
        sizes = [*[coefficient.real for _, _, coefficient in self.balls], enclose(self.logs, FINE).real]
        return next((1 if size > 0 else -1 for size in sizes if not size.contains(0)), 0)

    @property
    def is_real(self) -> bool:
        return all(enclose(value, FINE).imag.is_zero() for value in (*self.terms.values(), self.logs))

    def exponent(self, box: Box) -> acb:
        """A ball around the logarithm, on the branch that is continued from the real axis."""
        log = box.logarithm
        total = sum((c * (power * log).exp() * log**logs for power, logs, c in self.balls), acb(0))
        return total + log.log() * enclose(self.logs, FINE) if self.logs else total

    def on(self, box: Box) -> acb:
        if self.is_one:
            return acb(1)
        if box.high - box.low <= _NARROW:
            plain = Scale(self.terms.items()).exponent(box).exp() if self.logs else self.exponent(box).exp()
            return plain * box.logarithm ** enclose(self.logs, FINE) if self.logs else plain
        size = self._largest_logarithm(box).exp().upper()
        return acb(arb(0, size), arb(0, size)) if size.is_finite() else UNKNOWN

    def _largest_logarithm(self, box: Box) -> arb:
        """The highest power of s is taken out of the exponent. If the rest points left, the least |s| is worst."""
        log = box.logarithm
        if not self.balls or not self.balls[0][0].real > 0:
            return self.exponent(box).real.upper()
        top = self.balls[0][0]
        rest = acb(0)
        for power, logs, c in self.balls:
            size = arb(1) if power is top else arb(0).union(((power - top).real * box.low).exp())
            rest += c * size * acb(0, power.real * log.imag).exp() * log**logs
        slope = rest.real.upper()
        logarithms = (log.log() * enclose(self.logs, FINE)).real.upper()
        return (slope * (top.real * (box.low if slope < 0 else box.high)).exp() + logarithms).upper()
