"""What every printer needs of a tree: its sign, numerator and denominator, and letters for bound variables."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from itertools import chain, count
from typing import NamedTuple

from bellcli.syntax import tree
from bellcli.syntax.letters import GREEK
from bellcli.syntax.tree import BOUND, INTEGRAL, ROOT, ROOT_SUM, SUM, Node, Number, Power, Product, Symbol

# For each call that binds a variable: where that stands among its children, and the letters that suit it.
_BINDERS = {SUM: (1, "knmjl"), INTEGRAL: (1, "uvwyr"), ROOT_SUM: (2, "zwrvy")}
_NO_VARIABLES = {"d", "e", "omicron", *tree.CONSTANT_NAMES}  # they would not read back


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
    if not str(variable.label).startswith(BOUND):
        return operator
    own = str(variable.label).removeprefix(BOUND)
    symbols = {node for node in tree.walk(operator) if isinstance(node, Symbol)} - {variable}
    others = {*taken, *_NO_VARIABLES, *(symbol.name.removeprefix(BOUND) for symbol in symbols)}
    is_letter = own in GREEK or (len(own) == 1 and own.isascii() and own.isalpha())
    wishes = chain([own] if is_letter else [], letters, (f"{letters[0]}{n}" for n in count(1)))
    letter = Symbol(next(name for name in wishes if name not in others))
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


def lettered_terms(node: Node) -> Iterator[Quotient]:
    """The terms of a sum. Where no brackets show the reach of an operator, its letter is none of the others."""
    for term in flat_terms(node):
        split = quotient(term)
        for index, factor in enumerate(split.numerator):
            if is_operator(factor):
                split.numerator[index] = with_letter(factor, node.names)
        yield split


def flat_terms(node: Node) -> list[Node]:
    """The terms of a sum, with sums inside it opened."""
    if isinstance(node, tree.Sum):
        return [term for child in node.children for term in flat_terms(child)]
    return [node]
