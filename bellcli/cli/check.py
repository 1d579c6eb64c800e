"""The command `check`."""

from __future__ import annotations

from typing import Any

import click

from bellcli.check.outcome import ERROR, SKIPPED
from bellcli.cli.formats import Output, with_output
from bellcli.cli.parsing import MathCommand
from bellcli.cli.progress import write_stderr
from bellcli.jobs import check
from bellcli.render.report import render_report, worded_findings
from bellcli.render.style import printable
from bellcli.render.wording import with_flags


@click.command("check", cls=MathCommand)
@click.argument("paths", metavar="FILE...", nargs=-1, required=True, type=click.Path(readable=False))
@click.option("--egf", metavar="EXPR", help="The exponential generating function of a b-file.")
@click.option(
    "-j", "--jobs", type=click.IntRange(1), metavar="J", help="Claims at a time.  [default: the cores]"
)
@click.option(
    "--timeout",
    type=click.FloatRange(0, min_open=True),
    default=check.DEFAULT_TIMEOUT,
    metavar="SECONDS",
    help="For each claim.  [default: 60]",
)
@click.option("--root", metavar="DIR", help="Read only files below DIR.  [default: the git checkout]")
@click.option("--strict", is_flag=True, help="Count skipped claims as errors.")
@with_output(("table", "text", "json", "latex", "github", "junit"))
def command(output: Output, **fields: Any) -> int:
    """Example: bellcli check paper.tex

    Verify the coefficients in manuscripts, claims files and OEIS b-files. The exit code is 1 on a mismatch,
    else 2 on an error or if no claim was checked.
    """
    request = check.CheckRequest(**fields)
    result = check.run(request)
    findings = worded_findings(result.findings, with_flags)
    output.write(render_report(findings, output.style))
    for claim, outcome in findings:
        if outcome.status == ERROR and output.style.format != "table":
            write_stderr(printable(f"error: {claim.file}:{claim.line}: {outcome.reason or ''}") + "\n")
    if all(outcome.status == SKIPPED for _, outcome in findings):
        write_stderr(printable(f"error: no claim was checked in {', '.join(request.paths)}") + "\n")
    return result.exit_code
