"""The option --expect, which holds a command's result against a claim."""

from __future__ import annotations

from typing import TYPE_CHECKING

import click

from bellcli.cli.progress import write_stderr
from bellcli.errors import BellError

if TYPE_CHECKING:
    from bellcli.check.outcome import Outcome

expect_option = click.option(
    "--expect", metavar="CLAIM", help="Compare the result with CLAIM; exit 1 if it is wrong."
)


def report(outcome: Outcome | None) -> int:
    """Say on standard error how the claim fared, and give the exit code."""
    if outcome is None:
        return 0
    from bellcli.render.report import explanation
    from bellcli.render.style import printable

    if outcome.status == "error":
        raise BellError(f"the claim cannot be judged: {outcome.reason}")
    write_stderr(
        "".join(
            [f"--expect: {outcome.status}\n", *[f"    {printable(line)}\n" for line in explanation(outcome)]]
        )
    )
    return int(outcome.status == "mismatch")
