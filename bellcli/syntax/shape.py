"""What every printer needs of a tree: its sign, numerator and denominator, and letters for bound variables."""

from __future__ import annotations

from collections.abc import Collection
from itertools import chain, count
from typing import NamedTuple

from bellcli.syntax import tree
from bellcli.syntax.tree import BOUND, INTEGRAL, ROOT, ROOT_SUM, SUM, Node, Number, Power, Product, Symbol

# For each call that binds a variable: where that stands among its children, and the letters that suit it.
_BINDERS = {SUM: (1, "knmjl"), INTEGRAL: (1, "uvwyr"), ROOT_SUM: (2, "zwrvy")}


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


def is_operator(node: Node) -> bool:
    """Whether a node is a sum or an integral, with a variable of its own."""
    return isinstance(node, tree.Call) and node.name in _BINDERS


def with_letter(operator: Node, taken: Collection[str] = ()) -> Node:
    """A sum or an integral whose variable, once it is printed without its mark, is no other name in it.

    The variable becomes a plain symbol, so an operator further in will avoid its letter too.
    """
    index, letters = _BINDERS[str(operator.label)]
    variable = operator.children[index]
    own = str(variable.label).removeprefix(BOUND)
    others = {
        str(node.label) for node in tree.walk(operator) if isinstance(node, Symbol) and node != variable
    }
    others.update(taken)
    wishes = chain([own] if own.isalnum() else [], letters, (f"{letters[0]}{n}" for n in count(1)))
    letter = Symbol(next(name for name in wishes if name not in others and name not in tree.CONSTANT_NAMES))
    return _renamed(operator, variable, letter, outermost=True)


def _renamed(node: Node, variable: Node, letter: Node, outermost: bool = False) -> Node:
    """Limits lie outside the scope of their operator, and an inner operator may bind the same variable anew."""
    if not node.children:
        return letter if node == variable else node
    reached = range(len(node.children))
    if tree.is_call(node, ROOT):
        return node
    if is_operator(node) and node.children[_BINDERS[str(node.label)][0]] == variable:
        scope = _BINDERS[str(node.label)][0] + 1
        reached = reached[:scope] if outermost else reached[scope:]
    return node.with_children(
        _renamed(child, variable, letter) if place in reached else child
        for place, child in enumerate(node.children)
    )


def flat_terms(node: Node) -> list[Node]:
    """The terms of a sum, with sums inside it opened."""
    if isinstance(node, tree.Sum):
        return [term for child in node.children for term in flat_terms(child)]
    return [node]
