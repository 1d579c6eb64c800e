"""The record of a search for a closed form: its steps so far, and the effort that is left."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple, TypeAlias

from bellcli import limits
from bellcli.constants.algebra.field import Scalar
from bellcli.constants.decision.conditions import current
from bellcli.syntax.tree import Node

Formula: TypeAlias = Scalar | Node


class Unreached(Exception):
    """No rule takes this function of the variable x. With a `fault`, no rule could."""

    def __init__(self, part: Formula, x: str, fault: str | None = None) -> None:
        super().__init__(part, x)
        self.part = part
        self.x = x
        self.fault = fault


class OutOfEffort(Exception):
    """The caller asked for a quick answer or none."""


class Note(NamedTuple):
    """A step, with its pairs of a function of time and its transform not yet laid out."""

    text: str
    pairs: Sequence[tuple[Formula, Formula]]


class Working:
    def __init__(self, effort: int | None = None) -> None:
        self.notes: list[Note] = []
        self.effort = effort
        self.spent = 0

    def spend(self, steps: int = 1) -> None:
        self.spent += steps
        if self.effort is not None and self.spent > self.effort:
            raise OutOfEffort
        limits.CLOSED_STEPS.check(self.spent, "the function")

    def note(self, text: str, *pairs: tuple[Formula, Formula]) -> None:
        """Pairs under the same sentence are gathered."""
        if self.notes and self.notes[-1].text == text:
            pairs = (*self.notes.pop().pairs, *pairs)
        self.notes.append(Note(text, pairs))

    @contextmanager
    def attempt(self) -> Iterator[None]:
        """A rule that may lead nowhere. Then its steps and its conditions are forgotten, and the block ends."""
        notes, adopted = list(self.notes), list(current().adopted)
        try:
            yield
        except Unreached:
            self.notes, current().adopted = notes, adopted
