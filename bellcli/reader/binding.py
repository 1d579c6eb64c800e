"""Builds sums and integrals, in which a name of the input becomes a bound variable."""

from __future__ import annotations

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


def over_roots(polynomial: Node, unknown: str, body: Node, letter: str) -> Node:
    variable = fresh(letter, polynomial, body)
    polynomial = tree.substitute(polynomial, {unknown: variable})
    return Call(ROOT_SUM, polynomial, tree.substitute(body, {letter: variable}), variable)


def convolution(first: Node, second: Node, time: str) -> Node:
    """The integral of first(u) second(t - u) from 0 to t."""
    variable, now = fresh("u", first, second), Symbol(time)
    body = tree.substitute(first, {time: variable}) * tree.substitute(second, {time: now - variable})
    return Call(INTEGRAL, body, variable, ZERO, now)
