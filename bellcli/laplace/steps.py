"""Splits a function of time where a step switches or an absolute value has a kink."""

from __future__ import annotations

from collections import Counter

from bellcli import limits
from bellcli.constants.algebra.field import ZERO, Scalar, looks_negative, parameters
from bellcli.constants.algebra.trees import describe
from bellcli.constants.decision.adoption import adopt, adopt_sign
from bellcli.constants.decision.conditions import Condition
from bellcli.constants.decision.decide import is_zero
from bellcli.constants.decision.realness import jointly, real_if
from bellcli.constants.decision.signs import known_sign
from bellcli.errors import BellError, UndecidedError
from bellcli.laplace.pieces import Piece, is_switch
from bellcli.laplace.zeros import Signs, find_signs, keeps_its_direction
from bellcli.syntax import tree
from bellcli.syntax.shape import flat_terms
from bellcli.syntax.statements import Relation
from bellcli.syntax.text import quote
from bellcli.syntax.tree import Node, Product, Sum


def split_at_steps(expression: Node, variable: str, kinks: bool) -> list[Piece]:
    """Pieces whose sum is the function for t > 0, earliest first.

    Time is swept from 0. Up to the next zero of any argument, each step is 0 or 1 and each Abs(g) is g or
    -g; a piece is the change of the formula there. So |t - 1| is (1 - t) + Heaviside(t - 1) * 2(t - 1).
    Absolute values are opened only with `kinks` or inside a step, and only if their zeros can be found.

    >>> [(to_string(start), to_text(change)) for start, change, _ in split_at_steps(parse("t*H(2 - t)"), "t", False)]
    [('0', 't'), ('2', '-t')]
    """
    sweep = _Sweep(variable, kinks)
    pieces: list[Piece] = []
    before: Node = tree.ZERO
    while True:
        after = sweep.resolve(expression, in_step=False)
        change = _difference(after, before)
        pieces.append(Piece(sweep.now, change, _has_kink(change, variable, sweep.now)))
        limits.DELAYS.check(len(pieces), "the function")
        before = after
        if not sweep.advance():
            return pieces


def _has_kink(expression: Node, variable: str, start: Scalar) -> bool:
    arguments = [node.children[0] for node in tree.walk(expression) if is_switch(node, variable)]
    return not all(keeps_its_direction(argument, variable, start) for argument in arguments)


class _Sweep:
    def __init__(self, variable: str, kinks: bool) -> None:
        self.variable = variable
        self.kinks = kinks
        self.now: Scalar = ZERO
        self.upcoming: list[Scalar] = []  # the zeros that lie ahead, of the arguments that are in force
        self.signs: dict[Node, Signs | None] = {}  # of each argument, with the zeros that are past left out

    def resolve(self, node: Node, in_step: bool) -> Node:
        """The formula that holds right after `now`. A product with a step that is off is 0, whatever the rest is."""
        if self.variable not in node.names or not node.children:
            return node
        is_step = tree.is_call(node, "Heaviside")
        children = [self.resolve(child, in_step or is_step) for child in node.children]
        if isinstance(node, Product | Sum) and tree.ZERO in children:
            return tree.ZERO if isinstance(node, Product) else tree.add(*children)
        opens = is_step or (tree.is_call(node, "Abs") and (self.kinks or in_step))
        if not opens or self.variable not in children[0].names:
            return node.with_children(children)
        if not (is_step or in_step) and keeps_its_direction(children[0], self.variable, self.now):
            return node.with_children(children)
        sign = self.sign(children[0])
        if sign is not None and is_step:
            return (tree.ZERO, tree.HALF, tree.ONE)[sign + 1]
        if sign is not None:
            return children[0] if sign > 0 else tree.negate(children[0])
        if is_step:
            hint = f"use an argument that is linear or quadratic in {self.variable}, as in Heaviside({self.variable} - a)"
            raise BellError(f"the times at which {quote(node)} switches cannot be found", hint, node.place)
        return node.with_children(children)

    def sign(self, argument: Node) -> int | None:
        if argument not in self.signs:
            found = find_signs(argument, self.variable, self.now)
            if found is not None:
                found = found._replace(changes=[time for time in found.changes if _is_later(time, self.now)])
            self.signs[argument] = found
        signs = self.signs[argument]
        if signs is None:
            return None
        self.upcoming += signs.changes
        return signs.final * (-1) ** len(signs.changes)

    def advance(self) -> bool:
        """Move on to the next zero, if there is one."""
        if not self.upcoming:
            return False
        earliest = self.upcoming[0]
        for time in self.upcoming[1:]:
            earliest = earliest if _is_later(time, earliest) else time
        kept, in_force = {}, set(map(id, self.upcoming))
        for argument, signs in self.signs.items():
            if signs is not None and all(id(time) in in_force for time in signs.changes):
                ahead = [time for time in signs.changes if not is_zero(time - earliest)]
                kept[argument] = signs._replace(changes=ahead)
        self.now, self.upcoming, self.signs = earliest, [], dict(kept)
        return True


def _is_later(time: Scalar, other: Scalar) -> bool:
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
