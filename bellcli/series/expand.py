"""Walks a tree with truncated series, and raises the working order until the result is long enough."""

from __future__ import annotations

import importlib
import time
from collections.abc import Callable
from typing import Any, TypeVar

from flint import fmpq

from bellcli import limits
from bellcli.constants.decide import ceiling
from bellcli.constants.display import describe
from bellcli.constants.field import ONE, ZERO, Scalar
from bellcli.constants.values import evaluate
from bellcli.errors import BellError, UndecidedError
from bellcli.functions import FUNCTIONS
from bellcli.series.forecast import check_forecast
from bellcli.series.germ import ESSENTIAL, Germ, OutsideClass
from bellcli.series.rules import elementary
from bellcli.series.series import NeedMoreTerms, Refusal, Series
from bellcli.syntax import tree
from bellcli.syntax.text import quote
from bellcli.syntax.tree import Call, Node, Number, Power, Product, Sum, Symbol

# The search for a first term that may not exist ends at this depth, or when a try takes this long.
_DEEPEST_SEARCH = 1000
_LONGEST_TRY = 1.5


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
            return Germ.of(Series.monomial(evaluate(node), self.reach))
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
            return Germ([part for child in node.children for part in self.expand(child).parts], self.reach)
        if isinstance(node, Product):
            return self.product(node)
        if isinstance(node, Power) and self.variable in node.exponent.names:
            return elementary.exp(
                (self.expand(node.exponent) * elementary.log(self.expand(node.base))).plain()
            )
        if isinstance(node, Power):
            return elementary.power(self.expand(node.base), evaluate(node.exponent))
        assert isinstance(node, Call)
        return self.call(node)

    def product(self, node: Product) -> Germ:
        varying = [self.expand(child) for child in node.children if self.variable in child.names]
        result = varying[0]
        for factor in varying[1:]:
            result = result * factor
        constants = [child for child in node.children if self.variable not in child.names]
        return result * evaluate(Product(constants)) if constants else result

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
        fixed = [
            [evaluate(p) for p in order.children] if node.name == "hyper" else evaluate(order)
            for order in orders
        ]
        result = Germ.of(
            series_rule(node.name)(*fixed, argument if node.name in ("log", "Abs") else argument.plain())
        )
        return _with_realness(result, argument)


Method = Callable[[str, int, bool, Scalar], Expander]
E = TypeVar("E", bound=Expander)


def recording(kind: Callable[[str, int, bool, Scalar], E], tries: list[E]) -> Method:
    """A method that keeps its expanders, for a caller who needs what they found on the way."""

    def method(variable: str, reach: int, at_infinity: bool, origin: Scalar) -> Expander:
        tries.append(kind(variable, reach, at_infinity, origin))
        return tries[-1]

    return method


def _with_realness(result: Germ, argument: Germ) -> Germ:
    """A function of a real argument is real if its first terms are, though its rule went through I."""
    if all(part.real for _, part in argument.parts) and not all(part.real for _, part in result.parts):
        parts = [
            (factor, Series(part.blocks, part.precision, part.reach, True)) for factor, part in result.parts
        ]
        return Germ(parts, result.reach)
    return result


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
    first = reach = max(ceiling(past) + 1, 3)
    deepest = first + _DEEPEST_SEARCH + 4 * largest_exponent(node)
    if reach >= 48 and not limits.lifted.get():
        check_forecast(lambda trial: Expander(variable, trial, at_infinity, origin).expand(node), reach)
    while True:
        limits.WORKING_ORDER.check(reach, "what the poles and cancellations need")
        started = time.monotonic()
        try:
            germ = method(variable, reach, at_infinity, origin).expand(node)
        except NeedMoreTerms as error:
            slow = time.monotonic() - started > _LONGEST_TRY and reach > first and not limits.lifted.get()
            if reach >= min(deepest, limits.ORDER.value) or slow:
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
