"""Checks files: reads their claims, judges them, and sums up."""

from __future__ import annotations

import os
from collections.abc import Sequence

from bellcli.advice import Advice, Option
from bellcli.check.finders.claims_file import read_claims
from bellcli.check.finders.manuscript import read_manuscript
from bellcli.check.outcome import ERROR, MISMATCH, OK, SKIPPED, Claim, Outcome, Result, counts
from bellcli.check.sources.root import OUTSIDE, Root, default_root, given_root
from bellcli.check.workers import judge_all
from bellcli.errors import BellError
from bellcli.notes import report_progress
from bellcli.reader.files import announce_input, read_text
from bellcli.reader.function import read_function

DEFAULT_TIMEOUT = 60.0


def _is_pipe(path: str) -> bool:
    """Standard input, or a pipe that the shell made."""
    return path in ("-", "/dev/stdin") or os.path.dirname(path) == "/dev/fd"


def _read(path: str, egf: str | None, root: Root) -> list[Claim]:
    suffix = os.path.splitext(path)[1].lower()
    try:
        if not (_is_pipe(path) or root.holds(path)):
            announce_input(path)
            return [Claim(path, 1, "", "not read", {"reason": OUTSIDE})]
        if suffix == ".toml":
            return list(read_claims(path, read_text(path)))
        if suffix in (".tex", ".ltx", ".md", ".markdown"):
            return read_manuscript(path, root)
        text = read_text(path)
        if egf is None:
            raise BellError(f"{path} is not a .toml, .tex or .md file", Advice("a b-file needs ", Option.EGF))
        return [Claim(path, 1, egf, "b-file", {"file": path, "text": text, "egf": egf})]
    except (BellError, RecursionError) as failure:
        error = BellError.wrapping(failure)
        return [
            Claim(
                path,
                1,
                "",
                "unreadable",
                {"reason": Advice(error.message, "; ", error.hint) if error.hint else error.message},
            )
        ]


def check(
    paths: Sequence[str],
    egf: str | None = None,
    jobs: int | None = None,
    timeout: float = DEFAULT_TIMEOUT,
    root: str | None = None,
) -> list[Result]:
    """The results for all claims in the files. Only files below `root` are read; see `default_root`."""
    given = None if root is None else given_root(root)
    if egf is not None:
        read_function(egf)  # a slip in it is no fault of any file
    claims = [
        claim for path in dict.fromkeys(paths) for claim in _read(path, egf, given or default_root(path))
    ]
    outcomes: dict[int, Outcome | None] = {}
    for index, outcome in judge_all(claims, min(jobs or os.cpu_count() or 1, 64), timeout):
        outcomes[index] = outcome
        report_progress(len(outcomes), len(claims), "claims")
    return [Result(claim, outcome) for index, claim in enumerate(claims) if (outcome := outcomes[index])]


def exit_code(results: Sequence[Result], strict: bool) -> int:
    total = counts(results)
    if total[MISMATCH]:
        return 1
    return 2 if total[ERROR] or not total[OK] or (strict and total[SKIPPED]) else 0
