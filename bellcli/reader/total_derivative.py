"""Works out (x y')' and its like in a differential equation, where y is a function of the variable."""

from __future__ import annotations

from bellcli import limits
from bellcli.errors import ReadError
from bellcli.functions.differentiation import derivative
from bellcli.reader.spellings import derivative_name, derivative_order
from bellcli.syntax import tree
from bellcli.syntax.text import quote
from bellcli.syntax.tree import Node, Number, Symbol

_NODE_WEIGHT = 30  # against the limit on tokens, since each node is differentiated again


def with_derivatives_taken(difference: Node, variable: str) -> Node:
    """By the chain rule, the derivative of F(x, y, y', ...) is F_x + F_y y' + F_y' y'' + ..."""

    def taken(node: Node) -> Node:
        if not tree.is_call(node, tree.DERIVATIVE) or all(
            derivative_order(name) is None for name in node.names
        ):
            return node
        body, inner, order, point = node.children
        if (
            point != Symbol(variable)
            or not isinstance(order, Number)
            or order.value.q != 1
            or order.value < 0
        ):
            raise ReadError(f"{quote(node)} cannot be worked out", f"the variable is {variable}", node.place)
        body = tree.instantiate(body, inner, point)
        limits.DERIVATIVE.check(order.value.p, "this derivative")
        for _ in range(int(order.value.p)):
            chain = [
                derivative(body, name) * Symbol(derivative_name(k + 1))
                for name in sorted(body.names)
                if (k := derivative_order(name)) is not None
            ]
            body = tree.add(derivative(body, variable, jumps=True), *chain)
            limits.TOKENS.check(
                _NODE_WEIGHT * sum(1 for _ in tree.walk(body)), "this derivative, written out,"
            )
        return body

    return tree.rewrite(difference, taken)
