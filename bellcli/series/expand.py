"""Walks a tree with truncated series, and raises the working order until the result is long enough."""

from __future__ import annotations

import importlib
from collections.abc import Callable
from typing import Any, TypeVar

from flint import fmpq

from bellcli import limits
from bellcli.constants.decide import ceiling, settled, undisguised
from bellcli.constants.display import describe
from bellcli.constants.field import ONE, ZERO, Scalar
from bellcli.constants.realness import jointly
from bellcli.constants.values import evaluate
from bellcli.errors import BellError, UndecidedError
from bellcli.functions import FUNCTIONS
from bellcli.series.branches import line_of_call
from bellcli.series.forecast import check_forecast, estimate_work
from bellcli.series.germ import ESSENTIAL, Germ, OutsideClass
from bellcli.series.line import REAL, Line, line_of
from bellcli.series.rules import elementary
from bellcli.series.series import NeedMoreTerms, Refusal, Series
from bellcli.syntax import tree
from bellcli.syntax.text import quote
from bellcli.syntax.tree import Call, Node, Number, Power, Product, Sum, Symbol

# The search for a first term that may not exist ends so many terms past the order asked for, or after a try
# that took this much work. That is a few seconds, and it is counted so that all machines give up alike.
_DEEPEST_SEARCH = 1000
_MOST_WORK = 2_000_000
_LOW_ORDER = 12  # up to here, a second try costs less than a spare term with long coefficients


class Expander:
    """Expands trees as `variable` tends to `origin` from above or, with `at_infinity`, to plus infinity."""

    def __init__(self, variable: str, reach: int, at_infinity: bool = False, origin: Scalar = ZERO) -> None:
        self.variable = variable
        self.reach = reach
        self.at_infinity = at_infinity
        self.origin = origin
        self.where = f"as {variable} tends to {'infinity' if at_infinity else describe(origin)}"
        self.known: dict[Node, Germ] = {}

    def expand(self, node: Node) -> Germ:
        if self.variable not in node.names:
            return Germ.of(Series.monomial(undisguised(evaluate(node)), self.reach))
        if node not in self.known:
            try:
                self.known[node] = germ = self.operation(node)
                if not self.at_infinity and any(factor.delay for factor, _ in germ.parts):
                    raise OutsideClass(ESSENTIAL)
            except BellError as error:
                raise self.blame(error, node) from None
        return self.known[node]

    def blame(self, error: BellError, node: Node) -> BellError:
        """Rules word their refusals as the end of a sentence; the innermost node becomes its subject."""
        if isinstance(error, Refusal) and not error.blamed:
            error.message, error.blamed = f"{self.where}, {quote(node)} {error.message}", True
        error.place = error.place or node.place
        return error

    def operation(self, node: Node) -> Germ:
        if isinstance(node, Symbol):
            return Germ.of(Series.monomial(ONE, self.reach, -ONE if self.at_infinity else ONE) + self.origin)
        if isinstance(node, Sum):
            total = Germ([part for child in node.children for part in self.expand(child).parts], self.reach)
            may_cancel = sum(self.variable in child.names for child in node.children) > 1
            return total.map(Series.undisguised) if may_cancel else total
        if isinstance(node, Product):
            return self.product(node)
        if isinstance(node, Power) and self.variable in node.exponent.names:
            return elementary.exp(
                (self.expand(node.exponent) * elementary.log(self.expand(node.base))).plain()
            )
        if isinstance(node, Power):
            return elementary.power(self.expand(node.base), settled(evaluate(node.exponent)))
        assert isinstance(node, Call)
        return self.call(node)

    def product(self, node: Product) -> Germ:
        varying = [self.expand(child) for child in node.children if self.variable in child.names]
        result = varying[0]
        for factor in varying[1:]:
            result = result * factor
        constants = [child for child in node.children if self.variable not in child.names]
        return result * undisguised(evaluate(Product(constants))) if constants else result

    def call(self, node: Call) -> Germ:
        *orders, last = node.children
        if node.name == "factorial":
            return self.call(Call("gamma", tree.add(last, tree.ONE)))
        if node.name == "binomial":
            top, bottom = node.children
            below = (Call("factorial", part) for part in (bottom, tree.add(top, tree.negate(bottom))))
            return self.expand(tree.divide(Call("factorial", top), Product(below)))
        if node.name not in FUNCTIONS or not FUNCTIONS[node.name].series:
            raise OutsideClass("is not expanded: this function is known for constant arguments only")
        if any(self.variable in order.names for order in orders):
            raise OutsideClass("is not expanded: the variable may only stand in the last argument")
        argument = self.expand(last)
        rule = series_rule(node.name)
        if node.name in ("log", "Abs"):
            return Germ.of(rule(argument))
        lists = [[settled(evaluate(item)) for item in _items(order)] for order in orders]
        result = Germ.of(
            rule(*(lists if node.name == "hyper" else [item for [item] in lists]), argument.plain())
        )
        return _on_line(result, line_of_call(node, [item for items in lists for item in items], argument))


def _items(order: Node) -> tuple[Node, ...]:
    return order.children if tree.is_call(order, tree.LIST) else (order,)


def _on_line(germ: Germ, line: Line | None) -> Germ:
    """What is known of a whole function holds for each of its parts, if their factors are real."""
    if line is None or all(part.line == REAL for _, part in germ.parts):
        return germ
    line = line_of(line.direction, jointly([line.conditions, *[factor.proviso for factor, _ in germ.parts]]))
    return germ if line is None else germ.map(lambda part: part.on(line))


Method = Callable[[str, int, bool, Scalar], Expander]
E = TypeVar("E", bound=Expander)


def recording(kind: Callable[[str, int, bool, Scalar], E], tries: list[E]) -> Method:
    """A method that keeps its expanders, for a caller who needs what they found on the way."""

    def method(variable: str, reach: int, at_infinity: bool, origin: Scalar) -> Expander:
        tries.append(kind(variable, reach, at_infinity, origin))
        return tries[-1]

    return method


def series_rule(name: str) -> Callable[..., Any]:
    module, function = FUNCTIONS[name].series.split(".")
    return getattr(importlib.import_module(f"bellcli.series.rules.{module}"), function)


def expand(
    node: Node,
    variable: str,
    past: Scalar,
    at_infinity: bool = False,
    origin: Scalar = ZERO,
    method: Method = Expander,
) -> Germ:
    """The expansion with every term up to and including the power `past`."""
    first = reach = max(ceiling(past) + int(past > _LOW_ORDER), 3)
    deepest = first + _DEEPEST_SEARCH + 4 * largest_exponent(node)
    if reach >= 48 and not limits.lifted.get():
        check_forecast(lambda trial: Expander(variable, trial, at_infinity, origin).expand(node), reach)
    while True:
        limits.WORKING_ORDER.check(reach, "what the poles and cancellations need")
        expander = method(variable, reach, at_infinity, origin)
        try:
            germ = expander.expand(node)
        except NeedMoreTerms as error:
            work = sum(map(estimate_work, expander.known.values()))
            costly = work > _MOST_WORK and reach > first and not limits.lifted.get()
            if reach >= min(deepest, limits.ORDER.value) or costly:
                hint = f"{reach} terms were tried; if it is identically zero, the expression is not defined"
                raise UndecidedError(error.message, hint, error.place) from None
            reach += max(reach - first, 8)
            continue
        known = [part.precision for _, part in germ.parts if part.precision is not None]
        if not known or min(known) > past:
            return germ
        reach += max(ceiling(past - min(known)) + 1, reach - first)


def largest_exponent(node: Node) -> int:
    exponents = [part.exponent for part in tree.walk(node) if isinstance(part, Power)]
    return int(
        max((abs(part.value) for part in exponents if isinstance(part, Number)), default=fmpq(0)).ceil()
    )
