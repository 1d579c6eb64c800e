from __future__ import annotations

import click

from bellcli.cli.expansion import expansion_options, judge, write_expansion
from bellcli.cli.expect import report
from bellcli.cli.options import MathCommand, Output, read_expression, with_output
from bellcli.laplace.transform import laplace, laplace_by_layers
from bellcli.syntax.function import read_function, read_settings


@click.command("laplace", cls=MathCommand)
@expansion_options
@click.option(
    "--method",
    type=click.Choice(["auto", "series", "bell"]),
    default="auto",
    help="Series arithmetic (auto), or the papers' Bell polynomials.",
)
@click.option("--steps", is_flag=True, help="Show the layers and each coefficient as a Bell sum.")
@with_output()
def command(
    output: Output,
    expression: str | None,
    path: str | None,
    order: int | None,
    assignments: tuple[str, ...],
    variable: str | None,
    expect: str | None,
    method: str,
    steps: bool,
) -> int:
    """Example: bellcli laplace 'exp(J1(sin(t)))' -n 4

    Expand the Laplace transform of a function in powers of 1/s. EXPR may be - for standard input.

    The series is asymptotic for large s, and need not converge.
    """
    function = read_function(read_expression(expression, path), variable, read_settings(assignments))
    if steps:
        output.require_room_for_steps()
    expansion, layers = (
        laplace_by_layers(function, order) if steps or method == "bell" else (laplace(function, order), [])
    )
    outcome = judge(expansion, expect, assignments)
    write_expansion(output, expansion, layers if steps else None)
    return report(outcome)
