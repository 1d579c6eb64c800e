from __future__ import annotations

import click

from bellcli.bell import values
from bellcli.bell.sequences import Numbers, convolve, convolve_rule
from bellcli.cli.options import MathCommand, Output, require_one_source, values_file_option, with_output
from bellcli.render.sequences import render_sequence


@click.command("convolve", cls=MathCommand)
@click.option("--power", required=True, metavar="R", help="A rational number such as 3, 1/2 or -1.")
@click.option(
    "--values", "lists", multiple=True, metavar="LIST", help="The sequence; it is zero after its last value."
)
@values_file_option("paths", multiple=True)
@click.option("--rule", "rules", multiple=True, metavar="EXPR", help="x_j as a formula in j.")
@click.option("--start", type=int, metavar="I", help="The first index.  [default: 0, or that of a b-file]")
@click.option(
    "--terms", type=int, metavar="COUNT", help="How many values.  [default: all, if they end; else 10]"
)
@with_output()
def command(
    output: Output,
    power: str,
    lists: tuple[str, ...],
    paths: tuple[str, ...],
    rules: tuple[str, ...],
    start: int | None,
    terms: int | None,
) -> None:
    """Example: bellcli convolve --power 1/2 --values 1,-4 --terms 6

    Raise a sequence to a rational convolution power.
    """
    require_one_source(values=lists, values_file=paths, rule=rules)
    source = values.only_sequence([*lists, *paths, *rules], "convolve")
    exponent = values.read_power(power)
    if rules:
        result = convolve_rule(values.from_rule(source), start or 0, exponent, terms)
    else:
        first, given = values.from_file(source, None) if paths else (None, values.from_list(source))
        result = convolve(Numbers(first or 0 if start is None else start, given), exponent, terms)
    output.write(render_sequence(result, output.style))
