"""The job of `check`: finds the claims in files, has each judged in a worker, and sums up."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import NamedTuple

from bellcli.advice import Advice, Option
from bellcli.check.claims import BFileClaim, Claim, Finding, NotRead, Unreadable, counts
from bellcli.check.finders.claims_file import read_claims
from bellcli.check.finders.manuscript import read_manuscript
from bellcli.check.outcome import ERROR, MISMATCH, OK, SKIPPED, Outcome
from bellcli.check.sources.root import OUTSIDE, Root, default_root, given_root
from bellcli.check.workers import judge_all
from bellcli.errors import BellError
from bellcli.jobs.claims import judge
from bellcli.notes import report_progress
from bellcli.reader.files import announce_input, read_text
from bellcli.reader.function import read_function

DEFAULT_TIMEOUT = 60.0
_MOST_WORKERS = 64


class CheckRequest(NamedTuple):
    paths: Sequence[str]
    egf: str | None = None  # the exponential generating function of the b-files
    jobs: int | None = None  # claims at a time; by default one for each core
    timeout: float = DEFAULT_TIMEOUT  # seconds for each claim
    root: str | None = None  # only files below it are read; see `default_root`
    strict: bool = False  # whether a skipped claim counts as an error


class CheckResult(NamedTuple):
    findings: list[Finding]  # in the order of the files
    exit_code: int  # 1 for a mismatch; else 2 for an error, or if nothing was found right


def run(request: CheckRequest) -> CheckResult:
    """A file that cannot be read is a finding like any other, so it does not hide the other files."""
    root = None if request.root is None else given_root(request.root)
    if request.egf is not None:
        read_function(request.egf)  # a slip in it is no fault of any file
    claims: list[Claim] = []
    for path in dict.fromkeys(request.paths):
        claims += _claims_in(path, request.egf, root or default_root(path))
    workers = min(request.jobs or os.cpu_count() or 1, _MOST_WORKERS)
    outcomes: dict[int, Outcome | None] = {}
    for index, outcome in judge_all(claims, workers, request.timeout, judge):
        outcomes[index] = outcome
        report_progress(len(outcomes), len(claims), "claims")
    findings = [Finding(claim, outcome) for index, claim in enumerate(claims) if (outcome := outcomes[index])]
    return CheckResult(findings, _exit_code(findings, request.strict))


def _is_pipe(path: str) -> bool:
    """Standard input, or a pipe that the shell made."""
    return path in ("-", "/dev/stdin") or os.path.dirname(path) == "/dev/fd"


def _claims_in(path: str, egf: str | None, root: Root) -> list[Claim]:
    suffix = os.path.splitext(path)[1].lower()
    try:
        if not (_is_pipe(path) or root.holds(path)):
            announce_input(path)
            return [Claim(path, 1, "", NotRead(OUTSIDE))]
        if suffix == ".toml":
            return read_claims(path, read_text(path))
        if suffix in (".tex", ".ltx", ".md", ".markdown"):
            return read_manuscript(path, root)
        text = read_text(path)
        if egf is None:
            raise BellError(f"{path} is not a .toml, .tex or .md file", Advice("a b-file needs ", Option.EGF))
        return [Claim(path, 1, egf, BFileClaim(text, egf))]
    except (BellError, RecursionError) as failure:
        error = BellError.wrapping(failure)
        reason = Advice(error.message, "; ", error.hint) if error.hint else error.message
        return [Claim(path, 1, "", Unreadable(reason))]


def _exit_code(findings: Sequence[Finding], strict: bool) -> int:
    total = counts(findings)
    if total[MISMATCH]:
        return 1
    if total[ERROR] or not total[OK] or (strict and total[SKIPPED]):
        return 2
    return 0
