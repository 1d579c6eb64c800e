"""The command `check`."""

from __future__ import annotations

import click

from bellcli.check.outcome import ERROR, MISMATCH, OK, counts
from bellcli.cli.formats import Output, with_output
from bellcli.cli.parsing import MathCommand
from bellcli.cli.progress import write_stderr
from bellcli.jobs.check import DEFAULT_TIMEOUT, check, exit_code
from bellcli.render.report import render_report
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
    default=DEFAULT_TIMEOUT,
    metavar="SECONDS",
    help="For each claim.  [default: 60]",
)
@click.option("--root", metavar="DIR", help="Read only files below DIR.  [default: the git checkout]")
@click.option("--strict", is_flag=True, help="Count skipped claims as errors.")
@with_output(("table", "text", "json", "latex", "github", "junit"))
def command(
    output: Output,
    paths: tuple[str, ...],
    egf: str | None,
    jobs: int | None,
    timeout: float,
    root: str | None,
    strict: bool,
) -> int:
    """Example: bellcli check paper.tex

    Verify the coefficients in manuscripts, claims files and OEIS b-files. The exit code is 1 on a mismatch,
    else 2 on an error or if no claim was checked.
    """
    results = check(paths, egf, jobs, timeout, root)
    output.write(render_report(results, output.style))
    for claim, outcome in results:
        if outcome.status == ERROR and output.style.format != "table":
            write_stderr(
                printable(f"error: {claim.file}:{claim.line}: {with_flags(outcome.reason or '')}") + "\n"
            )
    total = counts(results)
    if not (total[OK] or total[MISMATCH] or total[ERROR]):
        write_stderr(printable(f"error: no claim was checked in {', '.join(paths)}") + "\n")
    return exit_code(results, strict)
