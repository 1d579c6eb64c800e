"""The option --expect, which holds a command's result against a claim."""

from __future__ import annotations

from typing import TYPE_CHECKING

import click

from bellcli.cli.progress import write_stderr
from bellcli.render.style import printable
from bellcli.render.wording import with_flags

if TYPE_CHECKING:
    from bellcli.check.outcome import Outcome

expect_option = click.option(
    "--expect", metavar="CLAIM", help="Compare the result with CLAIM; exit 1 if it is wrong."
)


def report(outcome: Outcome | None) -> int:
    """Say on standard error how the claim fared, and give the exit code."""
    if outcome is None:
        return 0
    from bellcli.check.outcome import MISMATCH, require_verdict  # a job with no claim never loads these
    from bellcli.render.report import explanation, worded_outcome

    require_verdict(outcome)
    write_stderr(f"--expect: {outcome.status}\n")
    for line in explanation(worded_outcome(outcome, with_flags)):
        write_stderr(f"    {printable(line)}\n")
    return 1 if outcome.status == MISMATCH else 0
