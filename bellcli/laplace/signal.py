"""One description of a function on the whole half-line, for its series, its closed form and its value."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from flint import fmpq

from bellcli.constants.algebra.field import ONE, PI, ZERO, Scalar, as_integer
from bellcli.constants.algebra.trees import to_expression
from bellcli.constants.decision.decide import is_zero, settled
from bellcli.laplace.endless import real_line
from bellcli.laplace.impulses import split_impulses
from bellcli.laplace.pieces import OPERATORS, Piece, is_switch, switches
from bellcli.laplace.result import Impulse
from bellcli.laplace.steps import Opening, split_at_steps, sweep, with_basic_switches
from bellcli.laplace.written_out import written_out
from bellcli.series.linear import combination, sign_of_slope
from bellcli.syntax import tree
from bellcli.syntax.tree import Node, Power, Symbol

__all__ = ["Impulse", "Period", "Piece", "Signal", "one_period", "to_signal"]

_MOST_TURNS = 60  # of an endless switch, that a series follows in search of one that changes the function
_MOST_MULTIPLES = 12  # of the common period of the innermost switches, that are tried for the whole


class Signal(NamedTuple):
    """For t >= 0-, the sum of the impulses and of Heaviside(t - start) * expression for each piece."""

    pieces: list[Piece]
    impulses: list[Impulse]


class Period(NamedTuple):
    """f(k*length + u), for 0 < u < length, as pieces in u. The last one starts at `length`, and ends the sum."""

    length: Scalar
    pieces: list[Piece]


def to_signal(expression: Node, variable: str) -> Signal:
    """The first piece starts at 0. Any condition that the order of the times needs is adopted.

    Each switch is opened if it has finitely many zeros and they can be found. The others stay, as floor,
    Abs and Heaviside, in a piece that is `kinked`. The inside of an integral or a sum is left as it is.

    >>> pieces, impulses = to_signal(parse("Min(t, 1) + DiracDelta(2*t)"), "t")
    >>> [(start, to_text(change)) for start, change, _ in pieces], impulses
    ([(0, 't'), (1, '1 - t')], [Impulse(delay=0, order=0, coefficient=1/2)])
    """
    ordinary, impulses = split_impulses(expression, variable)
    return Signal(split_at_steps(ordinary, variable, Opening.ALL), impulses)


def pieces_and_turns(
    expression: Node, variable: str, kinks: bool
) -> tuple[list[Piece], Iterator[Piece], list[Impulse]]:
    """For a series: the pieces before the first with an endless jump, those from it on, and the impulses.

    Absolute values are opened before that piece only with `kinks`.
    """
    expression = written_out(expression, lambda operator: is_switch(operator, variable))
    ordinary, impulses = split_impulses(expression, variable)
    pieces = split_at_steps(ordinary, variable, Opening.KINKS if kinks else Opening.STEPS)
    for index, piece in enumerate(pieces):
        if any(tree.is_call(node, "floor", "Heaviside") for node in switches(piece.expression, variable)):
            earlier = tree.add(*[done.expression for done in pieces[:index]])
            return pieces[:index], _turns(ordinary - earlier, variable, piece.start), impulses
    return pieces, iter(()), impulses


def _turns(expression: Node, variable: str, start: Scalar) -> Iterator[Piece]:
    """If they are cut short, the last is marked as kinked."""
    for number, piece in enumerate(sweep(expression, variable, Opening.ENDLESS, start), 1):
        yield piece._replace(kinked=piece.kinked or number == _MOST_TURNS)
        if number == _MOST_TURNS:
            return


def one_period(expression: Node, variable: str, index: str) -> Period | None:
    """Period number k, which is named `index`. None unless there are switches, and all repeat together.

    They do if one shift of time adds a whole number to the argument of each floor, and leaves the argument
    of each other switch as it is. The length need not be the least one.

    >>> length, pieces = one_period(parse("2^floor(t/3)"), "t", "k")
    >>> length, [(start, to_text(change)) for start, change, _ in pieces]
    (3, [(0, '2^k'), (3, '-2^k')])
    """
    expression = with_basic_switches(expression, variable)
    if any(tree.is_call(node, *OPERATORS) and variable in node.names for node in tree.walk(expression)):
        return None
    unit = _common_length(expression, variable)
    if unit is None:
        return None
    for multiple in range(1, _MOST_MULTIPLES + 1):
        length = unit * multiple
        moved = _Shift(variable, length, Symbol(index)).of(expression)
        if moved is not None:
            pieces = [*sweep(moved, variable, Opening.ENDLESS, end=length)]
            return None if any(piece.kinked for piece in pieces) else Period(length, pieces)
    return None


def _common_length(expression: Node, variable: str) -> Scalar | None:
    """The least common multiple of the steps of floors and of the half waves inside switches."""
    lengths = []
    for switch in switches(expression, variable):
        for node in tree.walk(switch):
            if tree.is_call(node, "floor", "sin", "cos") and (line := real_line(node.children[0], variable)):
                lengths.append((ONE if node.label == "floor" else PI) / line[0] * sign_of_slope(line[0]))
    if not lengths:
        return None
    common = lengths[0]
    for length in lengths[1:]:
        ratio = settled(length / common)
        if not isinstance(ratio, fmpq):
            return None
        common *= fmpq(ratio.p)
    return common


class _Shift(NamedTuple):
    """Puts t + index*length for t, and keeps the index out of every switch."""

    variable: str
    length: Scalar
    number: Node

    def of(self, node: Node) -> Node | None:
        drift = self.drift(node)
        if drift is not None:
            return node + to_expression(drift) * self.number if drift else node
        if is_switch(node, self.variable):
            return None
        if self.half_turns(node) is not None:
            return Power(tree.MINUS_ONE, self.number) * node
        children = [moved for child in node.children if (moved := self.of(child)) is not None]
        return node.with_children(children) if len(children) == len(node.children) else None

    def drift(self, node: Node) -> Scalar | None:
        """The constant d with f(t + length) = f(t) + d, if the tree shows one."""
        total: Scalar = ZERO
        for part, weight in combination(node, self.variable)[0].items():
            drift = self.drift_of_term(part)
            if drift is None:
                return None
            total += weight * drift
        return ZERO if is_zero(total) else settled(total)

    def drift_of_term(self, node: Node) -> Scalar | None:
        if isinstance(node, Symbol):
            return self.length
        if (turns := self.half_turns(node)) is not None:
            return None if turns % 2 else ZERO
        if tree.is_call(node, "Abs"):
            parts, constant = combination(node.children[0], self.variable)
            if not constant and all((self.half_turns(part) or 0) % 2 for part in parts):
                return ZERO
        drifts = [self.drift(child) for child in node.children]
        last = None if drifts[-1] is None else as_integer(drifts[-1])
        if tree.is_call(node, "floor"):
            return None if last is None else fmpq(last)
        if isinstance(node, Power) and node.base == tree.MINUS_ONE and last is not None and last % 2 == 0:
            return ZERO
        return ZERO if all(drift is not None and not drift for drift in drifts) else None

    def half_turns(self, node: Node) -> int | None:
        """For a sine or a cosine, the whole multiple of pi that its argument gains."""
        drift = self.drift(node.children[0]) if tree.is_call(node, "sin", "cos") else None
        return None if drift is None else as_integer(settled(drift / PI))
