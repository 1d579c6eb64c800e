"""How a tree falls into a sign, a numerator and a denominator, for every printer."""

from __future__ import annotations

from typing import NamedTuple

from bellcli.syntax import tree
from bellcli.syntax.tree import Node, Number, Power, Product


class Quotient(NamedTuple):
    negative: bool
    numerator: list[Node]
    denominator: list[Node]


def quotient(node: Node) -> Quotient:
    """Split a term. The numbers in the result are whole and positive, and come first."""
    negative = False
    numerator: list[Node] = []
    denominator: list[Node] = []
    pending = [node]
    while pending:
        factor = pending.pop()
        if isinstance(factor, Product):
            pending.extend(reversed(factor.children))
        elif isinstance(factor, Number):
            value = factor.value
            negative ^= value < 0
            if abs(value.p) != 1:
                numerator.append(factor if value.q == 1 and value >= 0 else Number(abs(value.p)))
            if value.q != 1:
                denominator.append(Number(value.q))
        elif isinstance(factor, Power) and isinstance(factor.exponent, Number) and factor.exponent.value < 0:
            denominator.extend(tree.factors(tree.power(factor.base, -factor.exponent.value)))
        else:
            numerator.append(factor)
    numerator.sort(key=lambda factor: not isinstance(factor, Number))
    denominator.sort(key=lambda factor: not isinstance(factor, Number))
    return Quotient(negative, numerator, denominator)


def is_natural(node: Node) -> bool:
    return isinstance(node, Number) and node.value.q == 1 and node.value >= 0


def flat_terms(node: Node) -> list[Node]:
    """The terms of a sum, with sums inside it opened."""
    if isinstance(node, tree.Sum):
        return [term for child in node.children for term in flat_terms(child)]
    return [node]
