"""Splits a function of time where a step switches or an absolute value has a kink."""

from __future__ import annotations

import enum
from collections import Counter
from collections.abc import Iterator
from itertools import count
from math import prod

from bellcli import limits
from bellcli.constants.algebra.field import ZERO, Scalar, as_integer, looks_negative, parameters
from bellcli.constants.algebra.trees import describe, to_expression
from bellcli.constants.decision.adoption import adopt, adopt_sign
from bellcli.constants.decision.conditions import Condition
from bellcli.constants.decision.decide import is_zero
from bellcli.constants.decision.realness import jointly, real_if
from bellcli.constants.decision.signs import known_sign
from bellcli.constants.values.evaluation import absolute, evaluate
from bellcli.errors import UndecidedError
from bellcli.functions import FUNCTIONS
from bellcli.laplace import endless
from bellcli.laplace.pieces import OPERATORS, Piece, switches
from bellcli.laplace.zeros import Signs, direction, find_signs, keeps_its_direction
from bellcli.syntax import tree
from bellcli.syntax.shape import flat_terms
from bellcli.syntax.statements import Relation
from bellcli.syntax.text import quote
from bellcli.syntax.tree import Call, Node, Product, Sum


class Opening(enum.IntEnum):
    """Which switches are opened. Each level takes in those before it."""

    STEPS = enum.auto()  # Heaviside, sign, Min and Max, and absolute values inside them
    KINKS = enum.auto()  # absolute values that turn
    ALL = enum.auto()  # those that never turn, as in |a*t|
    ENDLESS = enum.auto()  # floor of a linear argument, and switches of a wave


def split_at_steps(expression: Node, variable: str, opening: Opening) -> list[Piece]:
    """Pieces whose sum is the function for t > 0, earliest first.

    Time is swept from 0. Up to the next zero of any argument, each step is 0 or 1 and each Abs(g) is g or
    -g; a piece is the change of the formula there. So |t - 1| is (1 - t) + Heaviside(t - 1) * 2(t - 1).
    A switch whose zeros cannot be found stays, but a step is then refused unless it holds a wave or a floor.

    >>> pieces = split_at_steps(parse("t*H(2 - t)"), "t", Opening.STEPS)
    >>> [(to_string(start), to_text(change)) for start, change, _ in pieces]
    [('0', 't'), ('2', '-t')]
    """
    return [*sweep(expression, variable, opening)]


def sweep(
    expression: Node, variable: str, opening: Opening, start: Scalar = ZERO, end: Scalar | None = None
) -> Iterator[Piece]:
    """The pieces of the function from `start` on, one by one. With an `end`, a last one turns it off there."""
    state = _Sweep(variable, opening, start)
    before: Node = tree.ZERO
    for number in count(1):
        limits.DELAYS.check(number, "the function")
        after = state.resolve(expression, in_step=False)
        change = _difference(after, before)
        yield Piece(state.now, change, _has_kink(change, variable, state.now))
        before = after
        if not state.advance() or (end is not None and not is_later(end, state.now)):
            break
    if end is not None:
        yield Piece(end, _difference(tree.ZERO, before))


def with_basic_switches(node: Node, variable: str) -> Node:
    """With sign, ceiling and frac in terms of Heaviside and floor. Min and Max stay."""
    if variable not in node.names or not node.children or tree.is_call(node, *OPERATORS):
        return node
    node = node.with_children(with_basic_switches(child, variable) for child in node.children)
    return _by_definition(node) if tree.is_call(node, "sign", "ceiling", "frac") else node


def _by_definition(node: Node) -> Node:
    definition = FUNCTIONS[str(node.label)].definition
    assert definition is not None
    return definition(*node.children)


def _has_kink(expression: Node, variable: str, start: Scalar) -> bool:
    return not all(
        tree.is_call(node, "Abs") and keeps_its_direction(node.children[0], variable, start)
        for node in switches(expression, variable)
    )


class _Sweep:
    def __init__(self, variable: str, opening: Opening, start: Scalar) -> None:
        self.variable = variable
        self.opening = opening
        self.now = start
        self.upcoming: list[Scalar] = []  # the zeros that lie ahead, of the arguments that are in force
        self.signs: dict[Node, Signs | None] = {}  # of each argument, with the zeros that are past left out

    def resolve(self, node: Node, in_step: bool) -> Node:
        """The formula that holds right after `now`. A product with a step that is off is 0, whatever the rest is."""
        if self.variable not in node.names or not node.children or tree.is_call(node, *OPERATORS):
            return node
        in_step = in_step or tree.is_call(node, "Heaviside", "sign", "Min", "Max")
        children, marks = [], [len(self.upcoming)]
        for child in node.children:
            children.append(self.resolve(child, in_step))
            marks.append(len(self.upcoming))
        if isinstance(node, Sum):
            total = tree.add(*children) if tree.ZERO in children else node.with_children(children)
            return tree.ZERO if not total.names and not evaluate(total) else total
        if isinstance(node, Product) and tree.ZERO in children:
            if (
                self.opening is Opening.ENDLESS
            ):  # until a factor that is off turns, the other turns do not matter
                off = [index for index, child in enumerate(children) if child == tree.ZERO]
                turns = [self.upcoming[marks[index] : marks[index + 1]] for index in off]
                turns.sort(key=len)
                self.upcoming[marks[0] :] = turns[0]
            return tree.ZERO
        resolved = node.with_children(children)
        if self.variable not in resolved.names:
            return resolved
        if tree.is_call(node, "Heaviside", "sign"):
            return self.step(resolved, node)
        if tree.is_call(node, "Min", "Max"):
            sign = self.sign(children[0] - children[1])
            return _by_definition(resolved) if sign is None else children[(sign > 0) == (node.label == "Min")]
        if tree.is_call(node, "floor"):
            return self.floor(children[0])
        if tree.is_call(node, "ceiling"):
            return -self.floor(-children[0])
        if tree.is_call(node, "frac"):
            return children[0] - self.floor(children[0])
        if tree.is_call(node, "Abs") and (in_step or self.opening >= Opening.KINKS):
            return self.absolute(resolved, in_step)
        return resolved

    def step(self, node: Node, written: Node) -> Node:
        argument, is_sign = node.children[0], node.label == "sign"
        if (sign := self.sign(argument)) is not None:
            return tree.Number(sign) if is_sign else (tree.ZERO, tree.HALF, tree.ONE)[sign + 1]
        parts = [part for part in tree.walk(argument) if self.variable in part.names]
        if self.opening is Opening.ENDLESS or any(
            tree.is_call(part, "sin", "cos", "floor") for part in parts
        ):
            return _by_definition(node) if is_sign else node
        hint = f"use an argument that is linear or quadratic in {self.variable}, as in Heaviside({self.variable} - a)"
        raise UndecidedError(
            f"the times at which {quote(written)} switches cannot be found", hint, written.place
        )

    def absolute(self, node: Node, in_step: bool) -> Node:
        argument = node.children[0]
        if not in_step and (factor := direction(argument, self.variable, self.now)) is not None:
            return (
                to_expression(absolute(factor) / factor) * argument if self.opening >= Opening.ALL else node
            )
        sign = self.sign(argument)
        return node if sign is None else argument if sign > 0 else -argument

    def floor(self, argument: Node) -> Node:
        if self.opening is Opening.ENDLESS and (
            state := endless.whole_part(argument, self.variable, self.now)
        ):
            return to_expression(self.await_turn(state))
        return Call("floor", argument)

    def await_turn(self, state: endless.State) -> Scalar:
        if state.until is not None:
            self.upcoming.append(state.until)
        return state.value

    def sign(self, argument: Node) -> int | None:
        if argument not in self.signs:
            found = find_signs(argument, self.variable, self.now)
            if found is not None:
                found = found._replace(changes=[time for time in found.changes if is_later(time, self.now)])
            self.signs[argument] = found
        signs = self.signs[argument]
        if signs is None:
            return self.endless_sign(argument) if self.opening is Opening.ENDLESS else None
        self.upcoming += signs.changes
        return signs.final * (-1) ** len(signs.changes)

    def endless_sign(self, argument: Node) -> int | None:
        if state := endless.sign_of_wave(argument, self.variable, self.now):
            return as_integer(self.await_turn(state))
        if not isinstance(argument, Product):
            return None
        signs = [sign for child in argument.children if (sign := self.sign(child)) is not None]
        return prod(signs) if len(signs) == len(argument.children) else None

    def advance(self) -> bool:
        """Move on to the next zero, if there is one."""
        if not self.upcoming:
            return False
        earliest = self.upcoming[0]
        for time in self.upcoming[1:]:
            earliest = earliest if is_later(time, earliest) else time
        kept, in_force = {}, set(map(id, self.upcoming))
        for argument, signs in self.signs.items():
            if signs is not None and all(id(time) in in_force for time in signs.changes):
                ahead = [time for time in signs.changes if not is_zero(time - earliest)]
                kept[argument] = signs._replace(changes=ahead)
        self.now, self.upcoming, self.signs = earliest, [], dict(kept)
        return True


def is_later(time: Scalar, other: Scalar) -> bool:
    """Compare two times. If the order is open, take the one that the signs suggest and make it a condition."""
    if is_zero(time - other):
        return False
    if not adopt(jointly([real_if(time), real_if(other)])):
        raise UndecidedError(f"the time {describe(time)} of a step is not known to be real")
    if (sign := known_sign(time - other)) is not None:
        return sign > 0
    later = not looks_negative(time - other) or bool(other and parameters(time) - parameters(other))
    left, right = (time, other) if later else (other, time) if other else (-time, other)
    return (
        later
        if adopt(frozenset([Condition(Relation.GREATER, left, right)]))
        else adopt_sign(time - other) > 0
    )


def _difference(after: Node, before: Node) -> Node:
    new, old = Counter(flat_terms(after)), Counter(flat_terms(before))
    return tree.add(*(new - old).elements(), *map(tree.negate, (old - new).elements()))
