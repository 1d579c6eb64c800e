"""Proves how small the general term of a sum is, from the structure of its tree.

Each subtree is estimated as c x^p + O(x^r), where c, p and r are formulas in the indices. A part without an index
is simply expanded. The first terms are followed because they cancel: exp(k x) is 1 + O(x), so exp(k x) - 1 is
O(x), and its k-th power is O(x^k). A cancellation past the first term is not seen, so the bound may be too low,
but it is never too high. As in a series, O(x^r) allows for powers of log(x).
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from flint import fmpq

from bellcli.constants.algebra.trees import to_expression
from bellcli.constants.decision.order import least
from bellcli.constants.values.evaluation import evaluate
from bellcli.constants.values.finite import ENDLESS, freed, is_product
from bellcli.errors import NeedMoreTerms
from bellcli.functions import FUNCTIONS
from bellcli.functions.steps import IMPULSE, SWITCHES
from bellcli.series.summation.bounds import Bounds, product_of
from bellcli.series.walker import Approach, Walker
from bellcli.syntax import tree
from bellcli.syntax.tree import ONE, Call, Node, Number, Power, Product, Sum, Symbol

_ENTIRE = ("exp", "sin", "cos", "sinh", "cosh", "erf")
_FACTORIAL_POWERS = ("binomial", "RisingFactorial", "FallingFactorial")  # polynomials in their first argument
_NOTHING = tree.ZERO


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


def _order_of(*orders: Node) -> Size:
    return Size(None, None, orders)


class Estimator:
    """The walker expands the parts without an index. A low working order is enough for that."""

    def __init__(self, walker: Walker, bounds: Bounds) -> None:
        self.walker, self.bounds = walker, bounds
        self.variable = walker.approach.variable

    def has_index(self, node: Node) -> bool:
        return not node.names.isdisjoint(self.bounds.starts)

    def size(self, node: Node) -> Size:
        if self.variable not in node.names:
            return Size(
                _NOTHING, node if self.has_index(node) else to_expression(self.walker.constant(node)), ()
            )
        if tree.is_call(node, *SWITCHES, IMPULSE) and self.has_index(node):
            raise Unproved(node)
        if not self.has_index(node):
            return self.expanded(node, self.walker)
        if isinstance(node, Sum):
            return self.total([self.size(child) for child in node.children])
        if isinstance(node, Product):
            result = self.size(node.children[0])
            for child in node.children[1:]:
                result = self.product(result, self.size(child))
            return result
        if isinstance(node, Power) and self.variable in node.exponent.names:
            return self.size(Call("exp", node.exponent * Call("log", node.base)))
        if isinstance(node, Power):
            return self.power(self.size(node.base), node.exponent, node)
        if tree.is_call(node, *tree.OVER_AN_INDEX):
            return self.over_index(node)
        return self.inside(node) if tree.is_call(node, *tree.BINDERS) else self.call(node)

    def expanded(self, node: Node, walker: Walker) -> Size:
        germ = walker.expand(node)
        if len(germ.parts) > 1 or any(factor.exponent or factor.delay for factor, _ in germ.parts):
            raise Unproved(node)
        first, series = germ.plain().leading()
        if first is None:
            return _order_of(*([] if series.precision is None else [to_expression(series.precision)]))
        following = least(series.precision, *[term.power for term in series.terms()[1:2]])
        if first.log or following == first.power:
            return _order_of(to_expression(first.power))
        rest = () if following is None else (to_expression(following),)
        return Size(to_expression(first.power), to_expression(first.coefficient), rest)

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
                firsts[power] = firsts.get(power, _NOTHING) + coefficient
        firsts = {power: value for power, value in firsts.items() if not self.bounds.is_zero(value)}
        rest = [order for size in sizes for order in size.rest]
        for power, value in firsts.items():
            others = [*rest, *(other for other in firsts if other is not power)]
            if all(self.is_above(other, power) for other in others):
                return Size(power, value, self.pruned(others))
        return _order_of(*self.pruned([*firsts, *rest]))

    def product(self, a: Size, b: Size) -> Size:
        if a.power is None or b.power is None or a.coefficient is None or b.coefficient is None:
            return _order_of(*self.pruned(p + q for p in a.orders for q in b.orders))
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
                return _order_of(order)
        if not is_natural or not (base.orders or bounds.is_positive(exponent)):
            self.require_terms(base)
            raise Unproved(part)
        return _order_of(*[order * exponent for order in base.orders])

    def require_terms(self, size: Size) -> None:
        """An unknown series may not show its first term yet."""
        if size.power is None and self.walker.unknowns:
            raise NeedMoreTerms("needs the first term of something that vanishes to every order tried")

    def limit(self, node: Node) -> tuple[Node, Size]:
        """The limit of a tree, and the size of the rest, which tends to 0."""
        size = self.size(node)
        if size.power is not None and size.coefficient is not None and not self.bounds.form(size.power):
            return size.coefficient, _order_of(*size.rest)
        if not all(self.is_above(order, _NOTHING) for order in size.orders):
            self.require_terms(size)
            raise Unproved(node)
        return _NOTHING, size

    def composed(self, outer: Size, inner: Size, part: Node) -> Size:
        """For an inner series that tends to 0."""
        parts = [_order_of(*self.power(inner, order, part).orders) for order in outer.rest]
        if outer.power is not None:
            first = (
                self.power(inner, outer.power, part)
                if self.bounds.form(outer.power)
                else Size(_NOTHING, ONE, ())
            )
            parts.append(self.product(Size(_NOTHING, outer.coefficient, ()), first))
        return self.total(parts)

    def call(self, node: Node) -> Size:
        name, (*orders, argument) = str(node.label), node.children
        record = FUNCTIONS.get(name)
        if (
            name in _FACTORIAL_POWERS
            and self.variable not in argument.names
            and self.bounds.is_whole(argument)
        ):
            return self.polynomial(self.size(orders[0]), argument, node)
        if any(self.variable in order.names for order in orders) or not (record or name == tree.UNKNOWN):
            raise Unproved(node)
        if record and record.is_polynomial and orders and self.bounds.is_whole(orders[0]):
            return self.polynomial(self.size(argument), orders[0], node)
        if name == "log":
            power, coefficient, _ = self.size(argument)
            if power and coefficient and self.bounds.form(power) and self.bounds.is_nonzero(coefficient):
                return _order_of(_NOTHING)
        point, rest = self.limit(argument)
        if not any(map(self.has_index, [*orders, point])):
            return self.composed(self.local(node, point), rest, node)
        if name in _ENTIRE or (name == "log" and self.bounds.is_positive(point)):
            return Size(_NOTHING, Call(name, point), rest.orders)
        if self.bounds.is_zero(point) and name in ("hyper", "polylog"):
            return Size(_NOTHING, ONE, rest.orders) if name == "hyper" else _order_of(*rest.orders)
        if (
            self.bounds.is_zero(point)
            and name in ("besselj", "besseli")
            and self.bounds.is_at_least(orders[0], 0)
        ):
            return _order_of(*[order * orders[0] for order in rest.orders])
        raise Unproved(node)

    def polynomial(self, argument: Size, degree: Node, part: Node) -> Size:
        if not self.bounds.is_at_least(degree, 0):
            raise Unproved(part)
        return _order_of(*self.pruned([_NOTHING, *[order * degree for order in argument.orders]]))

    def local(self, call: Node, point: Node) -> Size:
        """The function about the point. Where it has cuts, its first term must be the same from all sides."""
        y, record = Symbol(self.variable), FUNCTIONS.get(str(call.label))
        walker = self.walker.spawn(Approach(self.variable))
        steps = (
            [y, tree.IMAGINARY_UNIT * y, -tree.IMAGINARY_UNIT * y]
            if record and (record.cuts or call.label == "log")
            else [y]
        )
        size, *others = [
            self.expanded(call.with_children([*call.children[:-1], point + step]), walker) for step in steps
        ]
        if size.power == _NOTHING and any(other.coefficient != size.coefficient for other in others):
            return _order_of(_NOTHING)
        is_plain = size.power is None or self.bounds.is_whole(size.power)
        return size if is_plain or not others else _order_of(*size.orders)

    def inside(self, node: Node) -> Size:
        """A derivative, a reversion or an integral from 0. Its body is estimated in its own variable."""
        if tree.is_call(node, tree.ROOT_SUM) or self.variable in node.children[0].names:
            raise Unproved(node)
        body, variable, *others, end = node.children
        point, distance = self.limit(end)
        is_derivative = tree.is_call(node, tree.DERIVATIVE)
        if self.has_index(point) or not (is_derivative or self.bounds.is_zero(point)):
            raise Unproved(node)
        inner = Estimator(self.walker.spawn(Approach(self.variable, evaluate(point))), self.bounds)
        size = inner.size(tree.instantiate(body, variable, Symbol(self.variable)))
        if is_derivative:
            outer = _order_of(*[order - others[0] for order in size.orders])
        elif others == [_NOTHING]:
            outer = _order_of(*[order + 1 for order in size.orders])
        elif not others and size.power and size.coefficient and not self.bounds.form(size.power - 1):
            if not self.bounds.is_nonzero(size.coefficient):
                raise Unproved(node)
            outer = Size(ONE, 1 / size.coefficient, size.rest)
        else:
            raise Unproved(node)
        return self.composed(outer, distance, node)

    def over_index(self, node: Node) -> Size:
        """An inner index runs as its lower limit plus a new index from 0 up."""
        (body, name), step = freed(node), self.bounds.new_index()
        low, high = node.children[2:] if len(node.children) == 4 else (ONE, ENDLESS)

        def at(value: Node) -> Size:
            return self.size(tree.substitute(body, {name: value}))

        if self.variable in low.names | high.names or (low == -ENDLESS and is_product(node)):
            raise Unproved(node)
        if low == -ENDLESS:
            orders = (*at(step).orders, *at(-step).orders)
            return _order_of(*self.pruned(self.at_vertex(order, step) for order in orders))
        count = None if high == ENDLESS else high - low + 1
        if count is not None and not self.bounds.is_whole(count):
            count = Call("floor", count)
        if is_product(node):
            return self.factors(at(low + step), step, count, node)
        orders = tuple(self.at_vertex(order, step) for order in at(low + step).orders)
        if count is not None and not all(self.bounds.lower(order) is not None for order in orders):
            return _order_of(*self.between(orders, step, count, node))
        if count is None or self.bounds.is_at_least(count, 1):
            later = [self.at_vertex(order, step) for order in at(low + 1 + step).orders]
            return self.total([at(low), _order_of(*later)])
        return _order_of(*orders)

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
            first, second, last = (
                tree.substitute(order, {step.name: end}) for end in (_NOTHING, ONE, count - 1)
            )
            if self.bounds.form(order - first - step * (second - first)):
                raise Unproved(part)
            ends += [first, last]
        return ends

    def factors(self, size: Size, step: Symbol, count: Node | None, part: Node) -> Size:
        power, coefficient, rest = size
        if power is not None and coefficient is not None and not self.bounds.form(power):
            if self.bounds.is_zero(coefficient - 1):
                return Size(_NOTHING, ONE, rest)
            if count is not None:
                return Size(_NOTHING, product_of(coefficient, step, count), rest)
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
        return _order_of(*[order * count for order in size.orders])


def least_order(size: Size, bounds: Bounds) -> fmpq | None:
    """A bound on the valuation for all the indices. None if none is known, and for zero."""
    lows = [bounds.lower(order) for order in size.orders]
    known: list[fmpq] = [low for low in lows if low is not None]
    return min(known) if known and len(known) == len(lows) else None
