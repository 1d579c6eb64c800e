"""What a document may claim. Formulas stay unread text here: reading may fail or take long, so a worker does it."""

from __future__ import annotations

import enum
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from bellcli.check.outcome import STATUSES, Outcome


class Relation(enum.Enum):
    """What a finite sum of powers claims. Dots or an O-term always mean a truncation, a closed form never."""

    EQUALITY = enum.auto()  # it is the whole function
    TRUNCATION = enum.auto()  # the series begins with it


# The tables of a claims file, and a b-file


@dataclass(frozen=True)
class SeriesClaim:
    function: str
    inverse: bool
    claimed: str | tuple[str, ...]  # a formula, or the coefficients from that of 1/s or t^0 on
    relation: Relation
    settings: tuple[str, ...] = ()  # such as a=2
    variable: str | None = None


@dataclass(frozen=True)
class BellClaim:
    n: int
    k: int | None
    claimed: str
    ordinary: bool = False
    nested: int | None = None
    values: Sequence[str | tuple[str, ...]] | None = None  # for each function, one text or its items
    rule: str | None = None


@dataclass(frozen=True)
class OdeClaim:
    equation: str
    solutions: tuple[str, ...]
    rational: bool = False
    max_degree: int | None = None


@dataclass(frozen=True)
class BFileClaim:
    """The values in the text have this generating function."""

    text: str
    function: str
    ordinary: bool = False  # whether a(n) is the coefficient of x^n, or else that of x^n/n!


# The subjects of a formula in a manuscript


@dataclass(frozen=True)
class Integral:
    """From 0 to infinity. It is a transform if the integrand turns out to hold exp(-st)."""

    integrand: str
    time: str


@dataclass(frozen=True)
class Operator:
    """L{function}(variable), or its inverse."""

    function: str
    variable: str | None
    inverse: bool


@dataclass(frozen=True)
class Mixture:
    """A side that holds a transform or a Bell polynomial among other things."""

    text: str


@dataclass(frozen=True)
class BellSymbol:
    """Such as B_{4,2}(x_1, x_2, x_3). The papers write Y for nested polynomials, and others for other things."""

    letter: str
    n: int
    k: int | None
    ordinary: bool
    nested: int | None
    arguments: str | None


Subject = Integral | Operator | Mixture | BellSymbol


@dataclass(frozen=True)
class PrintedClaim:
    """Two sides of a chain of relations in a manuscript. It may turn out to be about something else."""

    subject: Subject
    claimed: str
    relation: Relation  # a truncation if ~ or its like stands anywhere in the chain
    approximate: bool  # whether such a sign stands between these two sides
    after: str  # what follows in the same formula, such as a condition
    own_output: bool  # whether bellcli wrote it, so that it is surely a claim
    mentions_bell: bool  # whether the manuscript has that name anywhere
    settings: tuple[str, ...] = ()  # from comments


# What stands in for claims that could not be had


@dataclass(frozen=True)
class Unreadable:
    """It counts as an error."""

    reason: str


@dataclass(frozen=True)
class NotRead:
    """It counts as skipped."""

    reason: str


Content = SeriesClaim | BellClaim | OdeClaim | BFileClaim | PrintedClaim | Unreadable | NotRead


@dataclass(frozen=True)
class Claim:
    """What is claimed, where, and under which name a report lists it."""

    file: str
    line: int
    name: str
    content: Content


class Finding(NamedTuple):
    """An entry of a report."""

    claim: Claim
    outcome: Outcome

    @property
    def line(self) -> int:
        return self.outcome.line or self.claim.line


def counts(findings: Sequence[Finding]) -> dict[str, int]:
    """How many have each status."""
    return {status: sum(finding.outcome.status == status for finding in findings) for status in STATUSES}
