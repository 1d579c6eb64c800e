"""The ways in which a request may give a sequence of values."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from bellcli.bell import values
from bellcli.constants.algebra.field import Scalar
from bellcli.constants.values.evaluation import evaluate
from bellcli.syntax.tree import Node


class Listed(NamedTuple):
    """All values in one text, such as `1, 2, a`."""

    text: str

    def read(self) -> list[Scalar]:
        return values.from_list(self.text)


class Items(NamedTuple):
    """A text or a tree for each value."""

    formulas: Sequence[str | Node]

    def read(self) -> list[Scalar]:
        return [
            values.from_items([formula])[0] if isinstance(formula, str) else evaluate(formula)
            for formula in self.formulas
        ]


class InFile(NamedTuple):
    """A column of values, perhaps with their indices as in a b-file. The path - is standard input."""

    path: str


class Rule(NamedTuple):
    """Value j as a formula in j."""

    text: str


GivenSequence = Listed | Items | InFile | Rule
