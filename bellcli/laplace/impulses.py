"""Takes the impulses out of a function of time.

With t0 = -b/a, derivative k of the delta function obeys

    delta^(k)(a*t + b) = delta^(k)(t - t0) / (|a| a^k),
    g(t) delta^(k)(t - t0) = sum over j of (-1)^j C(k, j) g^(j)(t0) delta^(k-j)(t - t0).

The second needs a g whose Taylor terms up to the power k are the same on both sides of t0. Transforms start
at 0-, so an impulse at 0 counts in full and an earlier one not at all.
"""

from __future__ import annotations

from math import perm

from flint import fmpq

from bellcli import limits
from bellcli.constants.algebra.field import ZERO, Scalar, as_integer, parameters
from bellcli.constants.algebra.trees import describe, to_expression
from bellcli.constants.decision.decide import is_zero, tidy
from bellcli.constants.decision.order import ascending
from bellcli.constants.values.evaluation import evaluate
from bellcli.errors import BellError
from bellcli.functions.steps import IMPULSE
from bellcli.laplace.endless import real_line
from bellcli.laplace.pieces import OPERATORS
from bellcli.laplace.remainder import is_unknown
from bellcli.laplace.result import Impulse
from bellcli.laplace.steps import is_later
from bellcli.series.expand import expand
from bellcli.series.expander import Approach
from bellcli.series.germ import PLAIN
from bellcli.series.linear import sign_of_slope
from bellcli.syntax import tree
from bellcli.syntax.text import quote
from bellcli.syntax.tree import Node, Product, Sum, Symbol


def has_impulses(node: Node, variable: str) -> bool:
    """Those inside an integral or a sum do not count."""
    if variable not in node.names or tree.is_call(node, *OPERATORS):
        return False
    return tree.is_call(node, IMPULSE) or any(has_impulses(child, variable) for child in node.children)


def split_impulses(expression: Node, variable: str) -> tuple[Node, list[Impulse]]:
    """The ordinary function and the impulses, earliest first and then by their order.

    >>> split_impulses(parse("t + t^2*DiracDelta(t - 2, 1)"), "t")
    (t, [Impulse(delay=2, order=0, coefficient=-4), Impulse(delay=2, order=1, coefficient=4)])
    """
    ordinary, products = separate(expression, variable)
    by_delay: dict[Scalar, dict[int, Scalar]] = {}
    for factor, call in products:
        for delay, order, coefficient in _impulses_of(factor, call, variable):
            orders = by_delay.setdefault(next((d for d in by_delay if is_zero(d - delay)), delay), {})
            orders[order] = orders.get(order, ZERO) + coefficient
    delays = [*by_delay] if any(map(parameters, by_delay)) else ascending(by_delay, lambda delay: delay)
    return ordinary, [
        Impulse(delay, order, value)
        for delay in delays
        for order in sorted(by_delay[delay])
        if (value := tidy(by_delay[delay][order]))
    ]


def separate(node: Node, variable: str) -> tuple[Node, list[tuple[Node, Node]]]:
    """What has no impulse, and each call of DiracDelta after its factor."""
    if not has_impulses(node, variable):
        return node, []
    inner = [child for child in node.children if has_impulses(child, variable)]
    if tree.is_call(node, IMPULSE) and not inner:
        return tree.ZERO, [(tree.ONE, node)]
    if isinstance(node, Sum):
        halves = [separate(child, variable) for child in node.children]
        products = [product for _, found in halves for product in found]
        limits.DELAYS.check(len(products), "the sum of impulses")
        return tree.add(*[ordinary for ordinary, _ in halves]), products
    if isinstance(node, Product) and len(inner) == 1:
        others = [child for child in node.children if child is not inner[0]]
        ordinary, products = separate(inner[0], variable)
        ordinary = ordinary if ordinary == tree.ZERO else tree.multiply(*others, ordinary)
        return ordinary, [(tree.multiply(*others, factor), call) for factor, call in products]
    hint = "an impulse may be added, and multiplied by an ordinary function"
    raise BellError(f"{quote(node)} is not defined", hint, node.place)


def _impulses_of(factor: Node, call: Node, variable: str) -> list[Impulse]:
    argument, *written = call.children
    order = as_integer(evaluate(written[0])) if written else 0
    if order is None or order < 0:
        raise BellError(f"the order of {quote(call)} is not a whole number from 0 up", place=call.place)
    limits.DERIVATIVE.check(order, quote(call))
    line = real_line(argument, variable)
    if line is None:
        hint = f"write each impulse on its own, as in DiracDelta({variable} - a)"
        raise BellError(f"the argument of {quote(call)} is not real and linear", hint, call.place)
    slope, delay = line[0], tidy(-line[1] / line[0])
    scale = sign_of_slope(slope) / slope ** (order + 1)
    if delay and not is_later(delay, ZERO):
        return []
    right, left = (_taylor(factor, variable, delay, side, order) for side in (1, -1))
    if right is None or left is None or not all(is_zero(a - b) for a, b in zip(right, left)):
        raise BellError(
            f"{quote(tree.multiply(factor, call))} is not defined, "
            f"as {quote(factor)} is not smooth enough at {variable} = {describe(delay)}",
            "a factor needs as many continuous derivatives as the impulse has",
            call.place,
        )
    return [
        Impulse(delay, order - j, value * scale * (-1) ** j * perm(order, j)) for j, value in enumerate(right)
    ]


def _taylor(factor: Node, variable: str, point: Scalar, side: int, last: int) -> list[Scalar] | None:
    """The Taylor coefficients up to the power `last`, as seen from one side. None if it has none there."""
    moved = tree.substitute(factor, {variable: to_expression(point) + side * Symbol(variable)})
    values: list[Scalar] = [ZERO] * (last + 1)
    for kind, series in expand(moved, Approach(variable), fmpq(last)).parts:
        if kind != PLAIN:
            return None
        for power, log, coefficient in series.truncate(fmpq(last + 1)).terms():
            whole = as_integer(power)
            if is_zero(coefficient) or is_later(power, fmpq(last)):
                continue
            if whole is None or whole < 0 or log or is_unknown(coefficient):
                return None
            values[whole] = coefficient * side**whole
    return values
