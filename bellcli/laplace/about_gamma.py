"""Quotients of gamma functions at infinity. Each factor has no series there, but its logarithm has Stirling's."""

from __future__ import annotations

from bellcli.functions import FUNCTIONS
from bellcli.syntax import tree
from bellcli.syntax.tree import Call, Node, Number, Power, Product


def through_logarithms(node: Node, variable: str) -> Node:
    """Each product with a gamma function as an exponential, in which the large parts can cancel.

    >>> to_text(through_logarithms(parse("x*gamma(x)/x^x"), "x"))
    'x*exp(loggamma(x) - x*log(x))'
    """
    if variable not in node.names or not node.children:
        return node
    parts = _powers(node, 1, variable)
    if not any(tree.is_call(base, "gamma") and variable in base.names for base, _ in parts):
        return node.with_children(through_logarithms(child, variable) for child in node.children)
    kept, logarithms = [], []
    for base, count in parts:
        if tree.is_call(base, "gamma", "exp") and variable in base.names:
            [argument] = base.children
            logarithms.append(count * (argument if base.label == "exp" else Call("loggamma", argument)))
        elif isinstance(base, Power) and variable in base.exponent.names:
            logarithms.append(count * base.exponent * Call("log", base.base))
        else:
            kept.append(through_logarithms(base, variable) ** count)
    return tree.multiply(*kept, Call("exp", tree.add(*logarithms)))


def _powers(node: Node, count: int, variable: str) -> list[tuple[Node, int]]:
    """The factors with their whole exponents, which need no branch."""
    if tree.is_call(node, "factorial", "binomial") and variable in node.names:
        definition = FUNCTIONS[str(node.label)].definition
        assert definition
        return _powers(definition(*node.children), count, variable)
    if isinstance(node, Product):
        return [part for child in node.children for part in _powers(child, count, variable)]
    if isinstance(node, Power) and isinstance(node.exponent, Number) and node.exponent.value.q == 1:
        return _powers(node.base, count * int(node.exponent.value.p), variable)
    return [(node, count)]
