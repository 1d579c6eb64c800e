"""Builds sums and integrals, in which a name of the input becomes a bound variable."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import chain, count

from bellcli.syntax import tree
from bellcli.syntax.tree import INTEGRAL, ROOT_SUM, ZERO, Call, Node, Symbol


def fresh(letter: str, *parts: Node) -> Symbol:
    """A bound variable that occurs in none of the parts, so that nested operators never share one."""
    used = {node for part in parts for node in tree.walk(part) if isinstance(node, Symbol)}
    candidates = map(tree.bound, chain([letter], (f"{letter}{index}" for index in count(1))))
    return next(variable for variable in candidates if variable not in used)


def over_range(operator: str, body: Node, letter: str, low: Node, high: Node) -> Node:
    """A sum or an integral. In its limits, the letter keeps the meaning that it has outside."""
    variable = fresh(letter, body, low, high)
    return Call(operator, tree.substitute(body, {letter: variable}), variable, low, high)


def at_point(operator: str, body: Node, letter: str, *order: Node, point: Node | None = None) -> Node:
    """A derivative or a reversion in the letter. It is taken at the letter itself, unless a point is given."""
    point = point or Symbol(letter)
    variable = fresh(letter, body, point, *order)
    return Call(operator, tree.substitute(body, {letter: variable}), variable, *order, point)


def over_divisors(operator: str, body: Node, letter: str, number: Node) -> Node:
    variable = fresh(letter, body, number)
    name = tree.DIVISOR_SUM if operator == tree.SUM else tree.DIVISOR_PRODUCT
    return Call(name, tree.substitute(body, {letter: variable}), variable, number)


def renamed_apart(node: Node, *others: Node) -> Node:
    """The same tree, whose operators bind no variable that occurs in the others."""
    if not node.children:
        return node
    parts = [renamed_apart(child, *others) for child in node.children]
    if tree.is_call(node, *tree.BINDERS):
        position = tree.BINDERS[str(node.label)]
        old = parts[position]
        if any(tree.mentions(other, old) for other in others):
            new = fresh(letter_of(old), *parts, *others)
            parts[: position + 1] = [tree.instantiate(part, old, new) for part in parts[: position + 1]]
    return node.with_children(parts)


def letter_of(variable: Node) -> str:
    """The letter that a bound variable was made from."""
    return str(variable.label).removeprefix(tree.BOUND).rstrip("0123456789")


def put(body: Node, values: Mapping[str, Node]) -> Node:
    """Substitute, so that no operator in the body captures a variable of the values."""
    return tree.substitute(renamed_apart(body, *values.values()), values)


def over_roots(polynomial: Node, unknown: str, body: Node, letter: str) -> Node:
    variable = fresh(letter, polynomial, body)
    polynomial = tree.substitute(polynomial, {unknown: variable})
    return Call(ROOT_SUM, polynomial, tree.substitute(body, {letter: variable}), variable)


def convolution(first: Node, second: Node, time: str) -> Node:
    """The integral of first(u) second(t - u) from 0 to t."""
    variable, now = fresh("u", first, second), Symbol(time)
    body = tree.substitute(first, {time: variable}) * tree.substitute(second, {time: now - variable})
    return Call(INTEGRAL, body, variable, ZERO, now)
