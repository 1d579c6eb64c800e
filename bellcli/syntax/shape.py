"""What every printer needs of a tree: its sign, numerator and denominator, and letters for bound variables."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from itertools import chain, count

from bellcli.named_tuple import NamedTuple
from bellcli.syntax import tree
from bellcli.syntax.letters import GREEK
from bellcli.syntax.tree import BINDERS, BOUND, ROOT, Node, Number, Power, Product, Symbol

# The letters that suit the variable of each operator.
_LETTERS = {
    **dict.fromkeys(BINDERS, "uvwyr"),
    **dict.fromkeys(tree.OVER_AN_INDEX, "knmjl"),
    tree.ROOT_SUM: "zwrvy",
}
USUAL_VARIABLES = ("t", "x", "z", "q", "s")  # of a series, the likeliest first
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
    """Whether a node is a sum, a product or an integral: a sign with limits, which reaches over a body."""
    return tree.is_call(node, *tree.OVER_AN_INDEX, tree.INTEGRAL, tree.ROOT_SUM)


def at_point(operator: Node) -> tuple[Node, Node, Node | None]:
    """The body and the letter of a derivative or a reversion, and its point unless that is the letter itself."""
    body, variable, *_, point = operator.children
    if isinstance(point, Symbol) and point.names and point.name not in body.names:
        return tree.instantiate(body, variable, point), point, None
    body, letter, *_ = with_letter(operator).children
    return body, letter, point


def primed(node: Node) -> tuple[Node, int, Node] | None:
    """The name, the count of primes and the argument of A(u), A'(u) and so on, for an unknown series A."""
    if tree.is_call(node, tree.UNKNOWN):
        return node.children[0], 0, node.children[1]
    if not tree.is_call(node, tree.DERIVATIVE):
        return None
    body, variable, order, point = node.children
    is_plain = tree.is_call(body, tree.UNKNOWN) and body.children[1] == variable
    if is_plain and isinstance(order, Number) and order.value in (1, 2, 3):
        return body.children[0], int(order.value.p), point
    return None


def clauses_of(node: Node) -> tuple[Node, list[Node]]:
    """The body of a `where`, and its equations in the body's variable."""
    body, variable, *equations = node.children
    taken = {name for equation in equations for name in equation.names}
    own = [str(variable.label).removeprefix(BOUND), *USUAL_VARIABLES]
    wishes = chain((name for name in own if name in body.names), sorted(body.names), own, ["x0"])
    letter = Symbol(next(name for name in wishes if name not in taken))
    return body, [tree.instantiate(equation, variable, letter) for equation in equations]


def with_letter(operator: Node, taken: Collection[str] = ()) -> Node:
    """A sum or an integral whose variable, once it is printed without its mark, is no other name in it.

    The variable becomes a plain symbol, so an operator further in will avoid its letter too.
    """
    index, letters = BINDERS[str(operator.label)], _LETTERS[str(operator.label)]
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
    if tree.is_call(node, *BINDERS) and node.children[BINDERS[str(node.label)]] == variable:
        scope = BINDERS[str(node.label)] + 1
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
