"""What a judge says of a claim. An outcome passes between processes, so all of it must pickle."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from bellcli.advice import Advice
from bellcli.errors import BellError
from bellcli.syntax.text import to_text
from bellcli.syntax.tree import Node, Symbol

OK, MISMATCH, ERROR, SKIPPED = STATUSES = ("ok", "mismatch", "error", "skipped")

# The evidence for an ok: a proof, agreement at several points, or agreement of series up to an order.
PROVED, VALUES = "proved", "values"


def up_to_order(order: int) -> str:
    return f"order {order}"


class Written(str):
    """The text of a formula with its tree, so that a report can typeset it without reading it again.

    >>> term = Written(parse("1/s^2"))
    >>> f"{term} is missing", term.tree.names
    ('1/s^2 is missing', frozenset({'s'}))
    """

    tree: Node

    def __new__(cls, tree: Node, text: str | None = None) -> Written:
        written = super().__new__(cls, to_text(tree) if text is None else text)
        written.tree = tree
        return written

    def __reduce__(self) -> tuple[type[Written], tuple[Node, str]]:
        return Written, (_without_hashes(self.tree), str(self))


def _without_hashes(node: Node) -> Node:
    """A node remembers its hash, and that of a name differs from one interpreter to the next."""
    if isinstance(node, Symbol):
        return Symbol(node.name)
    return node.with_children(map(_without_hashes, node.children)) if node.children else node


class Difference(NamedTuple):
    """Each part is a `Written` formula, or else plain words."""

    term: str
    claimed: str
    correct: str


class Outcome(NamedTuple):
    status: str
    differences: Sequence[Difference] = ()
    hint: str | None = None
    reason: str | None = None
    line: int | None = None  # if it is more exact than the claim's
    evidence: str | None = None  # for every ok


def skipped(reason: str) -> Outcome:
    return Outcome(SKIPPED, reason=reason)


def doubted(outcome: Outcome, doubt: str | None) -> Outcome:
    """A mismatch is only skipped where the author may have meant something else."""
    if outcome.status != MISMATCH or not doubt:
        return outcome
    return Outcome(SKIPPED, outcome.differences, reason=f"it does not hold as read, but {doubt}")


def require_verdict(outcome: Outcome) -> None:
    """Where a job has one claim only, a failure to judge it is the job's failure."""
    if outcome.status == ERROR:
        raise BellError(Advice("the claim cannot be judged: ", outcome.reason or ""))
