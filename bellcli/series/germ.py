"""Sums of series that cannot be ordered against each other: x^nu * A + B, or exp(-2/x) * A + B."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from bellcli import limits
from bellcli.advice import GIVE_VALUES
from bellcli.constants.algebra.field import ONE, ZERO, Operand, Scalar
from bellcli.constants.decision.decide import tidy
from bellcli.constants.decision.realness import Proviso, jointly, real_if
from bellcli.errors import OutsideClass
from bellcli.named_tuple import NamedTuple
from bellcli.series.series import Series, SeriesRing


class Factor(NamedTuple):
    """x^exponent * exp(-delay/x), where the exponent holds a parameter."""

    exponent: Scalar = ZERO
    delay: Scalar = ZERO

    @property
    def proviso(self) -> Proviso:
        """The conditions under which it is real."""
        return jointly([real_if(self.exponent), real_if(self.delay)])


PLAIN = Factor()


class Germ:
    """A function near 0, as one series for each factor. Most have a single part, with the factor 1."""

    __slots__ = ("parts", "ring")

    def __init__(self, ring: SeriesRing, parts: Iterable[tuple[Factor, Series]]) -> None:
        groups: list[tuple[Factor, list[Series]]] = []
        for factor, part in parts:
            factor = factor if factor == PLAIN else Factor(tidy(factor.exponent), tidy(factor.delay))
            group = next((group for known, group in groups if known == factor), None)
            if group is None:
                groups.append((factor, [part]))
                limits.DELAYS.check(len(groups), "the expansion")
            else:
                group.append(part)
        sums = [(factor, group[0] if len(group) == 1 else ring.total(group)) for factor, group in groups]
        self.parts = [(factor, part) for factor, part in sums if not part.is_zero]
        self.ring = ring

    @staticmethod
    def of(series: Series, factor: Factor = PLAIN) -> Germ:
        return Germ(series.ring, [(factor, series)])

    @property
    def is_zero(self) -> bool:
        return not self.parts

    def map(self, change: Callable[[Series], Series]) -> Germ:
        return Germ(self.ring, [(factor, change(part)) for factor, part in self.parts])

    def __add__(self, other: Germ | Operand) -> Germ:
        other = other if isinstance(other, Germ) else Germ.of(self.ring.monomial(ONE * other))
        return Germ(self.ring, [*self.parts, *other.parts])

    def __neg__(self) -> Germ:
        return self * -1

    def __sub__(self, other: Germ | Operand) -> Germ:
        return self + -other

    def __rsub__(self, other: Operand) -> Germ:
        return -self + other

    def __mul__(self, other: Germ | Operand) -> Germ:
        if not isinstance(other, Germ):
            return self.map(lambda part: part * other)
        products = [
            (Factor(f.exponent + g.exponent, f.delay + g.delay), a * b)
            for f, a in self.parts
            for g, b in other.parts
        ]
        return Germ(self.ring, products)

    def __pow__(self, exponent: int) -> Germ:
        """A power with an exponent from 0 up."""
        if len(self.parts) <= 1:
            factor, series = self.single()
            return Germ.of(series**exponent, Factor(factor.exponent * exponent, factor.delay * exponent))
        if not exponent:
            return Germ.of(self.ring.monomial(ONE))
        half = self ** (exponent // 2)
        return half * half * self if exponent % 2 else half * half

    def derivative(self) -> Germ:
        return Germ.of(self.plain().derivative())

    def integral(self) -> Germ:
        return Germ.of(self.plain().integral())

    def single(self) -> tuple[Factor, Series]:
        """The only part; a refusal if there are several."""
        if len(self.parts) > 1:
            raise self._unordered()
        return self.parts[0] if self.parts else (PLAIN, self.ring.monomial(ZERO))

    def plain(self) -> Series:
        """The only part, which must have the factor 1."""
        factor, part = self.single()
        if factor != PLAIN:
            raise self._unordered()
        return part

    def _unordered(self) -> OutsideClass:
        if any(factor.delay for factor, _ in self.parts):
            return OutsideClass("has an exponentially small or large part inside a function or a denominator")
        return OutsideClass("has terms whose order depends on a parameter in an exponent", GIVE_VALUES)
