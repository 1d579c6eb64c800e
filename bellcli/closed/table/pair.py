"""One entry of the table."""

from __future__ import annotations

import enum
from functools import cache
from typing import NamedTuple

from bellcli.closed.algebra.variables import FREQUENCY, MARK, TIME
from bellcli.reader.assumptions import read_assumptions
from bellcli.reader.parser import parse
from bellcli.syntax.statements import Statement
from bellcli.syntax.tree import Node, Symbol, substitute

# The letters of an entry stand for any constants. The shift is for s + c in place of s.
WILDCARDS = {"a": f"a{MARK}", "b": f"b{MARK}", "mu": f"m{MARK}", "nu": f"n{MARK}"}
SHIFT = f"c{MARK}"
_NAMES = {name: Symbol(inner) for name, inner in {**WILDCARDS, "t": TIME, "s": FREQUENCY}.items()}


class Use(enum.Flag):
    FORWARD = enum.auto()
    INVERSE = enum.auto()
    BOTH = FORWARD | INVERSE


class Pair(NamedTuple):
    """A formula as the books print it. The conditions are sufficient, and not always necessary."""

    time: str
    transform: str
    conditions: str
    abscissa: (
        str  # of absolute convergence: the greatest real part among these, or -oo, or empty if not stated
    )
    source: str
    use: Use = Use.BOTH  # one way only, if another entry gives a better form the other way
    last_resort: bool = False  # tried after the rules, as they may find a form in simpler functions
    flat: bool = False  # the function vanishes at t = 0 with all its derivatives
    finite_part: bool = False  # the integral diverges at 0, and the transform is Hadamard's finite part

    def side(self, x: str) -> str:
        return self.time if x == TIME else self.transform


@cache
def formula(text: str) -> Node:
    """The tree of a part of an entry, in the engine's own names."""
    return substitute(parse(text, ("t", "s")), _NAMES)


@cache
def statements(pair: Pair) -> list[Statement]:
    return [
        Statement(substitute(left, _NAMES), substitute(right, _NAMES), relation)
        for left, right, relation in read_assumptions([pair.conditions] if pair.conditions else [])
    ]
