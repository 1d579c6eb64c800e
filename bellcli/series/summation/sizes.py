"""Estimates c x^p + O(x^r) whose c, p and r are formulas in the indices of sums, and their arithmetic."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from flint import fmpq

from bellcli.errors import NeedMoreTerms
from bellcli.series.summation.bounds import Bounds, product_of
from bellcli.series.walker import Walker
from bellcli.syntax import tree
from bellcli.syntax.tree import ONE, ZERO, Node, Number, Power, Symbol


class Unproved(Exception):
    """No estimate is known for this part."""

    def __init__(self, part: Node) -> None:
        self.part = part


class Size(NamedTuple):
    """coefficient * x^power, plus O(x^r) for each r in `rest`. Each r is above the power.

    The coefficient may be zero. Without a first term, both are None. With no rest, the first term is exact.
    """

    power: Node | None
    coefficient: Node | None
    rest: tuple[Node, ...]

    @property
    def orders(self) -> tuple[Node, ...]:
        """The valuation is at least the least of these."""
        return self.rest if self.power is None else (self.power,)


def order_of(*orders: Node) -> Size:
    return Size(None, None, orders)


class Arithmetic:
    """Each rule holds for all the values of the indices that the bounds allow."""

    def __init__(self, walker: Walker, bounds: Bounds) -> None:
        self.walker, self.bounds = walker, bounds
        self.variable = walker.approach.variable

    def pruned(self, orders: Iterable[Node]) -> tuple[Node, ...]:
        """Without those that another lies below."""
        kept: list[Node] = []
        for order in orders:
            if not any(self.bounds.is_at_least(order - other, 0) for other in kept):
                kept = [*(other for other in kept if not self.bounds.is_at_least(other - order, 0)), order]
        return tuple(kept)

    def is_above(self, order: Node, other: Node) -> bool:
        return (low := self.bounds.lower(order - other)) is not None and low > 0

    def total(self, sizes: list[Size]) -> Size:
        firsts: dict[Node, Node] = {}
        for power, coefficient, _ in sizes:
            if power is not None and coefficient is not None:
                power = next((known for known in firsts if not self.bounds.form(known - power)), power)
                firsts[power] = firsts.get(power, ZERO) + coefficient
        firsts = {power: value for power, value in firsts.items() if not self.bounds.is_zero(value)}
        rest = [order for size in sizes for order in size.rest]
        for power, value in firsts.items():
            others = [*rest, *(other for other in firsts if other is not power)]
            if all(self.is_above(other, power) for other in others):
                return Size(power, value, self.pruned(others))
        return order_of(*self.pruned([*firsts, *rest]))

    def product(self, a: Size, b: Size) -> Size:
        if a.power is None or b.power is None or a.coefficient is None or b.coefficient is None:
            return order_of(*self.pruned(p + q for p in a.orders for q in b.orders))
        rest = [*(a.power + order for order in b.rest), *(b.power + order for order in a.rest)]
        return Size(a.power + b.power, a.coefficient * b.coefficient, self.pruned(rest))

    def power(self, base: Size, exponent: Node, part: Node) -> Size:
        """(c x^p + O(x^r))^e is c^e x^(p e) + O(x^(p e + r - p)), unless c may be zero or a branch is open."""
        bounds, (power, coefficient, rest) = self.bounds, base
        is_natural = bounds.is_at_least(exponent, 0)
        if power is not None and coefficient is not None:
            is_whole, order = bounds.is_whole(exponent), power * exponent
            is_unit = bounds.is_nonzero(coefficient)
            if (is_whole and (is_natural or is_unit)) or bounds.is_positive(coefficient):
                value = ONE if not bounds.form(coefficient - 1) else Power(coefficient, exponent)
                return Size(order, value, tuple(order + later - power for later in rest))
            if is_unit:
                return order_of(order)
        if not is_natural or not (base.orders or bounds.is_positive(exponent)):
            self.require_terms(base)
            raise Unproved(part)
        return order_of(*[order * exponent for order in base.orders])

    def require_terms(self, size: Size) -> None:
        """An unknown series may not show its first term yet."""
        if size.power is None and self.walker.unknowns:
            raise NeedMoreTerms("needs the first term of something that vanishes to every order tried")

    def composed(self, outer: Size, inner: Size, part: Node) -> Size:
        """For an inner series that tends to 0."""
        parts = [order_of(*self.power(inner, order, part).orders) for order in outer.rest]
        if outer.power is not None:
            first = (
                self.power(inner, outer.power, part) if self.bounds.form(outer.power) else Size(ZERO, ONE, ())
            )
            parts.append(self.product(Size(ZERO, outer.coefficient, ()), first))
        return self.total(parts)

    def at_vertex(self, order: Node, step: Symbol) -> Node:
        """a u^2 + b u + c is at least c - b^2/(4a), if a > 0. That is used where the signs alone show no bound."""
        if self.bounds.lower(order) is not None:
            return order
        before, middle, after = (tree.substitute(order, {step.name: Number(u)}) for u in (-1, 0, 1))
        a, b = self.bounds.form((after + before) / 2 - middle), (after - before) / 2
        if (
            a.keys() != {()}
            or a[()] <= 0
            or self.bounds.form(order - Number(a[()]) * step * step - b * step - middle)
        ):
            return order
        return middle - b * b / Number(4 * a[()])

    def between(self, orders: tuple[Node, ...], step: Symbol, count: Node, part: Node) -> list[Node]:
        """What is linear in the step is least at one of its ends."""
        ends = []
        for order in orders:
            first, second, last = (tree.substitute(order, {step.name: end}) for end in (ZERO, ONE, count - 1))
            if self.bounds.form(order - first - step * (second - first)):
                raise Unproved(part)
            ends += [first, last]
        return ends

    def factors(self, size: Size, step: Symbol, count: Node | None, part: Node) -> Size:
        power, coefficient, rest = size
        if power is not None and coefficient is not None and not self.bounds.form(power):
            if self.bounds.is_zero(coefficient - 1):
                return Size(ZERO, ONE, rest)
            if count is not None:
                return Size(ZERO, product_of(coefficient, step, count), rest)
        if count is None or not self.bounds.is_at_least(count, 0):
            raise Unproved(part)
        if power is not None and coefficient is not None and power.names.isdisjoint(self.bounds.starts):
            return Size(
                power * count,
                product_of(coefficient, step, count),
                tuple(power * (count - 1) + r for r in rest),
            )
        if not size.orders:
            raise Unproved(part)
        return order_of(*[order * count for order in size.orders])


def least_order(size: Size, bounds: Bounds) -> fmpq | None:
    """A bound on the valuation for all the indices. None if none is known, and for zero."""
    lows = [bounds.lower(order) for order in size.orders]
    known: list[fmpq] = [low for low in lows if low is not None]
    return min(known) if known and len(known) == len(lows) else None
