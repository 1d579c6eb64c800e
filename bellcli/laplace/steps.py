"""Splits a function with Heaviside steps into what starts at each step."""

from __future__ import annotations

from collections import Counter

from bellcli.constants.decide import is_zero, sign
from bellcli.constants.display import to_expression
from bellcli.constants.field import ZERO, Scalar, looks_negative, parameters
from bellcli.errors import BellError
from bellcli.laplace.result import Condition
from bellcli.series.expand import Expander
from bellcli.series.germ import PLAIN
from bellcli.syntax import tree
from bellcli.syntax.shape import flat_terms
from bellcli.syntax.text import quote
from bellcli.syntax.tree import Node, Product, Sum


def _switch(step: Node, variable: str) -> tuple[Scalar, bool]:
    """When a step switches, and whether it switches on."""
    parts = Expander(variable, 3).expand(step.children[0]).parts
    if len(parts) == 1 and parts[0][0] == PLAIN and parts[0][1].precision is None:
        line = {(term.power, term.log): term.coefficient for term in parts[0][1].terms()}
        slope, start = line.pop((ZERO + 1, 0), ZERO), line.pop((ZERO, 0), ZERO)
        if slope and not line and not parameters(slope):
            return -start / slope, sign(slope) > 0
    hint = f"write each step as Heaviside({variable} - a)"
    raise BellError(
        f"the argument of {quote(step)} must be linear in {variable}, with a known slope", hint, step.place
    )


def _is_later(time: Scalar, other: Scalar, conditions: list[Condition]) -> bool:
    """Compare two times. With parameters, take the order that the signs suggest and make it a condition."""
    if not parameters(time - other):
        return sign(time - other) > 0
    later = not looks_negative(time - other) or bool(other and parameters(time) - parameters(other))
    left, right = (time, other) if later else (other, time) if other else (-time, other)
    condition = Condition(to_expression(left), to_expression(right), False)
    if condition not in conditions:
        conditions.append(condition)
    return later


def _fix(expression: Node, states: dict[Node, bool]) -> Node:
    """Put 0 or 1 for each step. A product with a step that is off is 0, whatever the rest is."""

    def rule(node: Node) -> Node:
        if isinstance(node, Product | Sum) and tree.ZERO in node.children:
            return tree.ZERO if isinstance(node, Product) else tree.add(*node.children)
        return (tree.ONE if states[node] else tree.ZERO) if node in states else node

    return tree.rewrite(expression, rule)


def _difference(after: Node, before: Node) -> Node:
    new, old = Counter(flat_terms(after)), Counter(flat_terms(before))
    return tree.add(*(new - old).elements(), *map(tree.negate, (old - new).elements()))


def split_at_steps(expression: Node, variable: str, conditions: list[Condition]) -> list[tuple[Scalar, Node]]:
    """Pairs (a, g) such that the function is the sum of Heaviside(t - a) * g(t) for t > 0."""
    steps = [
        node for node in tree.walk(expression) if tree.is_call(node, "Heaviside") and variable in node.names
    ]
    if not steps:
        return [(ZERO, expression)]
    switches = {step: _switch(step, variable) for step in steps}
    times: list[Scalar] = [ZERO]
    for time, _ in switches.values():
        if not any(is_zero(time - known) for known in times) and _is_later(time, ZERO, conditions):
            times.insert(1 + sum(_is_later(time, known, conditions) for known in times[1:]), time)
    pieces: list[tuple[Scalar, Node]] = []
    before: Node = tree.ZERO
    for index, time in enumerate(times):
        pending = times[index + 1 :]
        after = _fix(
            expression, {s: on != any(is_zero(at - t) for t in pending) for s, (at, on) in switches.items()}
        )
        pieces.append((time, _difference(after, before)))
        before = after
    return pieces
