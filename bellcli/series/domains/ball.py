"""A coefficient that is known only as a ball: a midpoint and a radius that are sure to hold it."""

from __future__ import annotations

from typing import Any, TypeAlias

from flint import acb, arb, ctx, fmpq

from bellcli.constants.algebra.field import ZERO, Constant, parameters
from bellcli.constants.decision.decide import is_evidently_real
from bellcli.constants.enclosure.balls import enclose
from bellcli.series.domains.domain import Element, Inexact, NeedExactTerms

Arb: TypeAlias = Any  # an `arb`, or an `acb` if it may be complex


class Ball(Inexact):
    """It computes with exact constants as well, at FLINT's current precision. An exact zero is no `Ball`.

    >>> from_arb(arb(2).sqrt()) * evaluate(parse("sqrt(8)")) - 1
    Ball([3.00000000000000 +/- 2.59e-15])
    """

    __slots__ = ("value",)

    def __init__(self, value: Arb) -> None:
        self.value = value

    def __repr__(self) -> str:
        return f"Ball({self.value})"

    def __add__(self, other: Element) -> Element:
        return from_arb(self.value + to_arb(other))

    def __sub__(self, other: Element) -> Element:
        return from_arb(self.value - to_arb(other))

    def __rsub__(self, other: Element) -> Element:
        return from_arb(to_arb(other) - self.value)

    def __mul__(self, other: Element) -> Element:
        return from_arb(self.value * to_arb(other)) if other else ZERO

    def __truediv__(self, other: Element) -> Element:
        return from_arb(self.value / to_arb(other))

    def __rtruediv__(self, other: Element) -> Element:
        return from_arb(to_arb(other) / self.value)

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> Ball:
        return Ball(-self.value)

    def __pow__(self, exponent: int) -> Element:
        return from_arb(self.value**exponent)

    def imaginary_sign(self) -> int | None:
        part = self.value.imag
        return 0 if part.is_zero() else 1 if part > 0 else -1 if part < 0 else None

    def conjugate(self) -> Ball:
        return Ball(self.value.conjugate()) if isinstance(self.value, acb) else self


def from_arb(value: Arb) -> Element:
    if isinstance(value, acb) and value.imag.is_zero():
        value = value.real
    return ZERO if value.is_zero() else Ball(value)


def to_arb(element: Element) -> Arb:
    if isinstance(element, Ball):
        return element.value
    if not isinstance(element, Constant):
        return arb(fmpq(element))
    if parameters(element):
        raise NeedExactTerms
    value = enclose(element, ctx.prec)
    return value.real if value.imag.is_zero() or is_evidently_real(element) else value
