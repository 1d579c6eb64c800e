"""Claims and their outcomes. They hold plain text only, so that they can pass between processes."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

OK, MISMATCH, ERROR, SKIPPED = STATUSES = ("ok", "mismatch", "error", "skipped")
Fields = Mapping[str, Any]

# The evidence for an ok: a proof, agreement at several points, or agreement of series up to an order.
PROVED, VALUES = "proved", "values"


def up_to_order(order: int) -> str:
    return f"order {order}"


class Claim(NamedTuple):
    file: str
    line: int
    name: str
    kind: str  # the key of its judge in bellcli.jobs.claims
    fields: Fields


class Difference(NamedTuple):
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


class Result(NamedTuple):
    claim: Claim
    outcome: Outcome

    @property
    def line(self) -> int:
        return self.outcome.line or self.claim.line


def counts(results: Sequence[Result]) -> dict[str, int]:
    return {status: sum(result.outcome.status == status for result in results) for status in STATUSES}
