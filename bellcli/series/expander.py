"""Walks a tree from its leaves up, with a germ for each node, at one working order."""

from __future__ import annotations

import operator
from collections.abc import Mapping
from functools import reduce

from bellcli.constants.algebra.field import ONE, Scalar
from bellcli.constants.algebra.trees import describe, to_expression
from bellcli.constants.decision.realness import jointly
from bellcli.constants.values.atoms import flattened
from bellcli.constants.values.evaluation import evaluate, evaluate_order
from bellcli.errors import BellError, OutsideClass, Refusal
from bellcli.functions import FUNCTIONS
from bellcli.functions.calculus import Calculus
from bellcli.functions.steps import IMPULSE
from bellcli.series.branches import line_of_call
from bellcli.series.calculus import SeriesCalculus
from bellcli.series.composition import ESSENTIAL, finite_limit
from bellcli.series.germ import Germ
from bellcli.series.line import REAL, Line, line_of
from bellcli.series.series import Series, SeriesRing
from bellcli.series.walker import Approach, Walker
from bellcli.syntax.text import quote
from bellcli.syntax.tree import (
    BINDERS,
    DERIVATIVE,
    INTEGRAL,
    OVER_AN_INDEX,
    REVERSION,
    ROOT_SUM,
    UNKNOWN,
    WHERE,
    Call,
    Node,
    Number,
    Power,
    Product,
    Sum,
    Symbol,
    is_call,
    walk,
)

__all__ = ["Approach", "Expander"]

_SMALL_POWER = 4


class Expander:
    """The germ of each subtree is kept in `known`, so that what occurs twice is expanded once.

    >>> germ = Expander(Approach("t"), SeriesRing(EXACT, 3)).expand(parse("exp(sin(t))"))
    >>> [term.coefficient for term in germ.plain().terms()], germ.plain().precision
    ([1, 1, 1/2], 4)
    """

    def __init__(self, approach: Approach, ring: SeriesRing) -> None:
        self.approach = approach
        self.variable = approach.variable
        self.ring = ring
        self.calculus: Calculus[Germ] = SeriesCalculus(ring)
        self.known: dict[Node, Germ] = {}
        self.unknowns: Mapping[Node, Series] = {}

    def spawn(
        self,
        approach: Approach | None = None,
        ring: SeriesRing | None = None,
        unknowns: Mapping[Node, Series] | None = None,
    ) -> Walker:
        other = Expander(approach or self.approach, ring or self.ring)
        other.unknowns = {**self.unknowns, **(unknowns or {})}
        return other

    def expand(self, node: Node) -> Germ:
        if self.variable not in node.names:
            return self.calculus.constant(self.constant(node))
        if node not in self.known:
            try:
                self.known[node] = germ = self.operation(node)
                if not self.approach.at_infinity and any(factor.delay for factor, _ in germ.parts):
                    raise OutsideClass(ESSENTIAL)
            except BellError as error:
                raise self.blame(error, node) from None
        return self.known[node]

    def constant(self, node: Node) -> Scalar:
        return self.ring.domain.undisguised(evaluate(self.with_values(node)))

    def with_values(self, node: Node) -> Node:
        """A constant with numbers for A(0), A'(0) and their like."""
        if not self.unknowns or not any(is_call(part, UNKNOWN) for part in walk(node)):
            return node
        if not is_call(node, UNKNOWN, DERIVATIVE):
            return node.with_children(map(self.with_values, node.children))
        near = node.with_children([*node.children[:-1], node.children[-1] + Symbol(self.variable)])
        return to_expression(finite_limit(self.spawn(Approach(self.variable)).expand(near).plain())[0])

    def blame(self, error: BellError, node: Node) -> BellError:
        """Rules word their refusals as the end of a sentence; the innermost node becomes its subject."""
        if isinstance(error, Refusal) and not error.blamed:
            target = "infinity" if self.approach.at_infinity else describe(self.approach.origin)
            error.message = f"as {self.variable} tends to {target}, {quote(node)} {error.message}"
            error.blamed = True
        error.place = error.place or node.place
        return error

    def operation(self, node: Node) -> Germ:
        if isinstance(node, Symbol):
            return Germ.of(
                self.ring.monomial(ONE, -ONE if self.approach.at_infinity else ONE) + self.approach.origin
            )
        if isinstance(node, Sum):
            return self.total(node)
        if isinstance(node, Product):
            return self.product(node)
        if isinstance(node, Power) and self.variable in node.exponent.names:
            return self.calculus.exp(self.expand(node.exponent) * self.calculus.log(self.expand(node.base)))
        if isinstance(node, Power):
            return self.power(node)
        assert isinstance(node, Call)
        return self.call(node)

    def power(self, node: Power) -> Germ:
        """In a sum, a power goes on from that in the term before."""
        base, exponent = self.expand(node.base), node.exponent
        if isinstance(exponent, Number) and exponent.value > _SMALL_POWER and exponent.value.q == 1:
            before = self.known.get(Power(node.base, Number(exponent.value - 1)))
            if before is not None:
                return before * base
        return self.calculus.power(base, evaluate(self.with_values(exponent)))

    def total(self, node: Sum) -> Germ:
        """Terms that cancel by an identity are taken out at once, before they swell a function of the sum."""
        total = Germ(self.ring, [part for child in node.children for part in self.expand(child).parts])
        if sum(self.variable in child.names for child in node.children) == 1:
            return total
        return total.map(lambda part: part.map_coefficients(self.ring.domain.undisguised))

    def product(self, node: Product) -> Germ:
        """The constant factors come last, so that rational series meet while they are still rational."""
        varying = [self.expand(child) for child in node.children if self.variable in child.names]
        constants = [child for child in node.children if self.variable not in child.names]
        result = reduce(operator.mul, varying)
        return result * self.constant(Product(constants)) if constants else result

    def operator(self, node: Call) -> Germ:
        if node.name in OVER_AN_INDEX:
            from bellcli.series.summation import sums

            return sums.expand(node, self)
        from bellcli.series import infinitesimal, operators

        if node.name == ROOT_SUM:
            return operators.root_sum(node, self.expand)
        return (infinitesimal.integral if node.name == INTEGRAL else infinitesimal.derivative)(node, self)

    def call(self, node: Call) -> Germ:
        if node.name in (REVERSION, WHERE, UNKNOWN):
            from bellcli.series import implicit

            return implicit.expand_call(node, self)
        if node.name == IMPULSE:
            raise OutsideClass(
                "is not expanded: an impulse must stand in a function of time, outside any integral or sum"
            )
        if node.name in BINDERS:
            return self.operator(node)
        if node.name in ("Heaviside", "floor") and not self.approach.at_infinity:
            from bellcli.series import switches

            rule = switches.whole_part if node.name == "floor" else switches.step
            return self.calculus.constant(rule(self.expand(node.children[0])))
        record = FUNCTIONS.get(node.name)
        if record is not None and record.definition is not None:
            return self.operation(record.definition(*node.children))
        if record is None or record.series is None:
            raise OutsideClass("is not expanded: this function is known for constant arguments only")
        *order_trees, last = node.children
        if any(self.variable in order.names for order in order_trees):
            raise OutsideClass("is not expanded: the variable may only stand in the last argument")
        argument = self.expand(last)
        orders = [evaluate_order(order) for order in order_trees]
        result: Germ = record.series(self.calculus, *orders, argument)
        if all(part.line == REAL for _, part in result.parts):
            return result
        return _on_line(result, line_of_call(node, flattened(orders), argument))


def _on_line(germ: Germ, line: Line | None) -> Germ:
    """What is known of a whole function holds for each of its parts, if their factors are real."""
    if line is not None:
        line = line_of(
            line.direction, jointly([line.conditions, *[factor.proviso for factor, _ in germ.parts]])
        )
    return germ if line is None else germ.map(lambda part: part.on(line))
