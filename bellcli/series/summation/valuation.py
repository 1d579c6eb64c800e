"""Proves how small the general term of a sum is, from the structure of its tree.

Each subtree is estimated as c x^p + O(x^r), where c, p and r are formulas in the indices. A part without an index
is simply expanded. The first terms are followed because they cancel: exp(k x) is 1 + O(x), so exp(k x) - 1 is
O(x), and its k-th power is O(x^k). A cancellation past the first term is not seen, so the bound may be too low,
but it is never too high. As in a series, O(x^r) allows for powers of log(x).
"""

from __future__ import annotations

from bellcli.constants.algebra.trees import to_expression
from bellcli.constants.decision.order import least
from bellcli.constants.values.evaluation import evaluate
from bellcli.constants.values.finite import ENDLESS, freed, is_product
from bellcli.functions import FUNCTIONS
from bellcli.functions.steps import IMPULSE, SWITCHES
from bellcli.series.summation.sizes import Arithmetic, Size, Unproved, order_of
from bellcli.series.walker import Approach, Walker
from bellcli.syntax import tree
from bellcli.syntax.tree import ONE, ZERO, Call, Node, Power, Product, Sum, Symbol

_ENTIRE = ("exp", "sin", "cos", "sinh", "cosh", "erf")
_FACTORIAL_POWERS = ("binomial", "RisingFactorial", "FallingFactorial")  # polynomials in their first argument


class Estimator(Arithmetic):
    """The walker expands the parts without an index. A low working order is enough for that."""

    def has_index(self, node: Node) -> bool:
        return not node.names.isdisjoint(self.bounds.starts)

    def size(self, node: Node) -> Size:
        if self.variable not in node.names:
            return Size(ZERO, node if self.has_index(node) else to_expression(self.walker.constant(node)), ())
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
            return order_of(*([] if series.precision is None else [to_expression(series.precision)]))
        following = least(series.precision, *[term.power for term in series.terms()[1:2]])
        if first.log or following == first.power:
            return order_of(to_expression(first.power))
        rest = () if following is None else (to_expression(following),)
        return Size(to_expression(first.power), to_expression(first.coefficient), rest)

    def limit(self, node: Node) -> tuple[Node, Size]:
        """The limit of a tree, and the size of the rest, which tends to 0."""
        size = self.size(node)
        if size.power is not None and size.coefficient is not None and not self.bounds.form(size.power):
            return size.coefficient, order_of(*size.rest)
        if not all(self.is_above(order, ZERO) for order in size.orders):
            self.require_terms(size)
            raise Unproved(node)
        return ZERO, size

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
                return order_of(ZERO)
        point, rest = self.limit(argument)
        if not any(map(self.has_index, [*orders, point])):
            return self.composed(self.local(node, point), rest, node)
        if name in _ENTIRE or (name == "log" and self.bounds.is_positive(point)):
            return Size(ZERO, Call(name, point), rest.orders)
        if self.bounds.is_zero(point) and name in ("hyper", "polylog"):
            return Size(ZERO, ONE, rest.orders) if name == "hyper" else order_of(*rest.orders)
        if (
            self.bounds.is_zero(point)
            and name in ("besselj", "besseli")
            and self.bounds.is_at_least(orders[0], 0)
        ):
            return order_of(*[order * orders[0] for order in rest.orders])
        raise Unproved(node)

    def polynomial(self, argument: Size, degree: Node, part: Node) -> Size:
        if not self.bounds.is_at_least(degree, 0):
            raise Unproved(part)
        return order_of(*self.pruned([ZERO, *[order * degree for order in argument.orders]]))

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
        if size.power == ZERO and any(other.coefficient != size.coefficient for other in others):
            return order_of(ZERO)
        is_plain = size.power is None or self.bounds.is_whole(size.power)
        return size if is_plain or not others else order_of(*size.orders)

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
            outer = order_of(*[order - others[0] for order in size.orders])
        elif others == [ZERO]:
            outer = order_of(*[order + 1 for order in size.orders])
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
            return order_of(*self.pruned(self.at_vertex(order, step) for order in orders))
        count = None if high == ENDLESS else high - low + 1
        if count is not None and not self.bounds.is_whole(count):
            count = Call("floor", count)
        if is_product(node):
            return self.factors(at(low + step), step, count, node)
        orders = tuple(self.at_vertex(order, step) for order in at(low + step).orders)
        if count is not None and not all(self.bounds.lower(order) is not None for order in orders):
            return order_of(*self.between(orders, step, count, node))
        if count is None or self.bounds.is_at_least(count, 1):
            later = [self.at_vertex(order, step) for order in at(low + 1 + step).orders]
            return self.total([at(low), order_of(*later)])
        return order_of(*orders)
