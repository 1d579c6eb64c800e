"""Sums of series that cannot be ordered against each other: x^nu * A + B, or exp(-2/x) * A + B."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import NamedTuple

from bellcli import limits
from bellcli.constants.decide import tidy
from bellcli.constants.field import ZERO, Scalar
from bellcli.constants.realness import Proviso, jointly, real_if
from bellcli.series import series
from bellcli.series.series import Refusal, Series


class Factor(NamedTuple):
    """x^exponent * exp(-delay/x), where the exponent holds a parameter."""

    exponent: Scalar = ZERO
    delay: Scalar = ZERO

    @property
    def proviso(self) -> Proviso:
        """The conditions under which it is real."""
        return jointly([real_if(self.exponent), real_if(self.delay)])


PLAIN = Factor()
ESSENTIAL = "has an essential singularity: its argument tends to infinity"


class OutsideClass(Refusal):
    """The function has no expansion in powers and logarithms."""


class Germ:
    """A function near 0, as one series for each factor."""

    __slots__ = ("parts", "reach")

    def __init__(self, parts: Iterable[tuple[Factor, Series]], reach: int) -> None:
        groups: list[tuple[Factor, list[Series]]] = []
        for factor, part in parts:
            factor = factor if factor is PLAIN else Factor(tidy(factor.exponent), tidy(factor.delay))
            group = next((group for known, group in groups if known == factor), None)
            if group is None:
                groups.append((factor, [part]))
                limits.DELAYS.check(len(groups), "the expansion")
            else:
                group.append(part)
        sums = [(factor, group[0] if len(group) == 1 else series.total(group)) for factor, group in groups]
        self.parts = [(factor, part) for factor, part in sums if not part.is_zero]
        self.reach = reach

    @staticmethod
    def of(value: Series | Germ, factor: Factor = PLAIN) -> Germ:
        return value if isinstance(value, Germ) else Germ([(factor, value)], value.reach)

    def __add__(self, other: Germ | Series) -> Germ:
        return Germ([*self.parts, *Germ.of(other).parts], self.reach)

    def __mul__(self, other: Germ | Series | Scalar | int) -> Germ:
        if not isinstance(other, Germ):
            return Germ([(factor, part * other) for factor, part in self.parts], self.reach)
        products = [
            (Factor(f.exponent + g.exponent, f.delay + g.delay), a * b)
            for f, a in self.parts
            for g, b in other.parts
        ]
        return Germ(products, self.reach)

    def map(self, change: Callable[[Series], Series]) -> Germ:
        return Germ([(factor, change(part)) for factor, part in self.parts], self.reach)

    def single(self) -> tuple[Factor, Series]:
        if len(self.parts) > 1:
            raise _unordered(self.parts)
        return self.parts[0] if self.parts else (PLAIN, Series.monomial(ZERO, self.reach))

    def plain(self) -> Series:
        factor, part = self.single()
        if factor != PLAIN:
            raise _unordered(self.parts)
        return part


def _unordered(parts: list[tuple[Factor, Series]]) -> OutsideClass:
    if any(factor.delay for factor, _ in parts):
        return OutsideClass("has an exponentially small or large part inside a function or a denominator")
    hint = "give the parameter a value with --set"
    return OutsideClass("has terms whose order depends on a parameter in an exponent", hint)
