from __future__ import annotations

import click
from flint import fmpq

from bellcli.bell.sequences import Numbers, convolve, convolve_rule
from bellcli.cli import values
from bellcli.cli.options import MathCommand, Output, with_output
from bellcli.constants.values import evaluate
from bellcli.errors import BellError, shorten
from bellcli.render.sequences import render_sequence
from bellcli.syntax.parser import parse


@click.command("convolve", cls=MathCommand)
@click.option("--power", required=True, metavar="R", help="A rational number such as 3, 1/2 or -1.")
@click.option("--values", "listed", metavar="LIST", help="The sequence; it is zero after its last value.")
@click.option(
    "--values-file",
    "path",
    type=click.Path(readable=False),
    help="The same from a file, or - for standard input.",
)
@click.option("--rule", metavar="EXPR", help="x_j as a formula in j.")
@click.option("--start", type=int, metavar="I", help="The first index.  [default: 0, or that of a b-file]")
@click.option(
    "--terms", type=int, metavar="COUNT", help="How many values.  [default: all, if they end; else 10]"
)
@with_output()
def command(
    output: Output,
    power: str,
    listed: str | None,
    path: str | None,
    rule: str | None,
    start: int | None,
    terms: int | None,
) -> None:
    """Example: bellcli convolve --power 1/2 --values 1,-4 --terms 6

    Raise a sequence to a rational convolution power.
    """
    values.require_one_source(values=listed, values_file=path, rule=rule)
    exponent = evaluate(parse(power))
    if not isinstance(exponent, fmpq):
        raise BellError(f"--power must be a rational number, not {shorten(power)}")
    if rule is not None:
        result = convolve_rule(values.from_rule(rule), start or 0, exponent, terms)
    else:
        first, given = (
            (None, values.from_list(listed or "")) if path is None else values.from_file(path, None)
        )
        result = convolve(Numbers(first or 0 if start is None else start, given), exponent, terms)
    output.write(render_sequence(result, output.style))
