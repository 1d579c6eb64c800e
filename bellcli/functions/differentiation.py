"""The derivative of a tree, by the rules of calculus. The result is not simplified."""

from __future__ import annotations

from itertools import islice

from bellcli import limits
from bellcli.errors import BellError
from bellcli.functions import FUNCTIONS
from bellcli.functions.steps import IMPULSE
from bellcli.syntax import tree
from bellcli.syntax.text import quote
from bellcli.syntax.tree import Call, Node, Number, Power, Product, Sum, Symbol

_NODE_WEIGHT = 30  # against the limit on tokens, since each node is differentiated again


class NoDerivative(BellError):
    """No rule is known for some part of the tree."""


def derivative(node: Node, variable: str, jumps: bool = False) -> Node:
    """It holds where the expression is analytic. With `jumps`, a step gives an impulse, and |u| gives sign(u).

    A function's own rule is in its record. There is none for the order of a function, nor for floor.

    >>> to_text(derivative(parse("t*sin(t)"), "t")), to_text(derivative(parse("H(t - 1)"), "t", jumps=True))
    ('sin(t) + t*cos(t)', 'DiracDelta(t - 1)')
    """

    def of(part: Node) -> Node:
        return derivative(part, variable, jumps)

    if variable not in node.names:
        return tree.ZERO
    if isinstance(node, Symbol):
        return tree.ONE
    parts = node.children
    varying = [index for index, part in enumerate(parts) if variable in part.names]
    if isinstance(node, Sum):
        return tree.add(*(of(parts[k]) for k in varying))
    if isinstance(node, Product):
        return tree.add(*(tree.multiply(*parts[:k], of(parts[k]), *parts[k + 1 :]) for k in varying))
    if isinstance(node, Power):
        if variable in node.exponent.names:
            return node * of(node.exponent * Call("log", node.base))
        lower = Number(node.exponent.value - 1) if isinstance(node.exponent, Number) else node.exponent - 1
        return node.exponent * node.base**lower * of(node.base)
    if tree.is_call(node, tree.INTEGRAL):  # Leibniz's rule
        body, inner, *ends = parts
        low, high = (
            tree.instantiate(body, inner, end) * of(end) if variable in end.names else tree.ZERO
            for end in ends
        )
        inside = node.with_children([of(body), inner, *ends]) if variable in body.names else tree.ZERO
        return high - low + inside
    if tree.is_call(node, tree.SUM, tree.DIVISOR_SUM) and varying == [0]:
        return node.with_children([of(parts[0]), *parts[1:]])
    if tree.is_call(node, tree.ROOT_SUM) and varying == [1]:
        return node.with_children([parts[0], of(parts[1]), parts[2]])
    if tree.is_call(node, tree.PRODUCT, tree.DIVISOR_PRODUCT) and varying == [0]:
        name = tree.SUM if node.label == tree.PRODUCT else tree.DIVISOR_SUM
        return node * Call(name, of(parts[0]) / parts[0], *parts[1:])
    if tree.is_call(node, tree.DERIVATIVE) and 2 not in varying:
        body, inner, order, point = parts
        inside = node.with_children([of(body), *parts[1:]]) if 0 in varying else tree.ZERO
        return inside + (
            node.with_children([body, inner, order + 1, point]) * of(point) if 3 in varying else 0
        )
    if tree.is_call(node, tree.UNKNOWN):
        inner = tree.bound("argument")
        return Call(tree.DERIVATIVE, node.with_children([parts[0], inner]), inner, tree.ONE, parts[1]) * of(
            parts[1]
        )
    if tree.is_call(node, tree.REVERSION):  # from f(R) = y
        body, inner, point = parts
        drift = tree.instantiate(of(body), inner, node)
        return (of(point) - drift) / Call(tree.DERIVATIVE, body, inner, tree.ONE, node)
    if jumps and varying == [0] and (outer := _across_jump(node)):
        return outer * of(parts[0])
    record = FUNCTIONS.get(str(node.label))
    if record and record.derivative and varying == [len(parts) - 1]:
        return record.derivative(*parts) * of(parts[-1])
    if record and record.definition:
        return of(record.definition(*parts))
    raise NoDerivative(f"the derivative of {quote(node)} is not known", place=node.place)


def taken(operator: Node, order: int, jumps: bool = False) -> Node:
    """A call of Derivative, worked out in the tree. Each step may make that several times as large.

    >>> to_text(taken(parse("diff(sin(a*t), a)"), 1))
    'cos(a*t)*t'
    """
    body, variable, _, point = operator.children
    limits.DERIVATIVE.check(order, "this derivative")
    free = Symbol(
        f"{variable.label}'".removeprefix(tree.BOUND) + "'" * max(map(len, operator.names), default=0)
    )
    body = tree.instantiate(body, variable, free)
    for _ in range(order):
        try:
            body = derivative(body, free.name, jumps)
        except NoDerivative:
            raise NoDerivative(f"{quote(operator)} cannot be worked out", place=operator.place) from None
        size = sum(1 for _ in islice(tree.walk(body), limits.TOKENS.value // _NODE_WEIGHT + 1))
        limits.TOKENS.check(_NODE_WEIGHT * size, "this derivative, written out,")
    return tree.substitute(body, {free.name: point})


def _across_jump(node: Node) -> Node | None:
    argument, *order = node.children
    if tree.is_call(node, "Heaviside"):
        return Call(IMPULSE, argument)
    if tree.is_call(node, "Abs"):
        return Call("sign", argument)
    if tree.is_call(node, IMPULSE):
        known = order[0] if order else tree.ZERO
        return Call(IMPULSE, argument, Number(known.value + 1) if isinstance(known, Number) else known + 1)
    return None
