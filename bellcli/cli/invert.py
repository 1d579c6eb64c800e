from __future__ import annotations

import click

from bellcli.cli.expansion import expansion_options, judge, write_expansion
from bellcli.cli.expect import report
from bellcli.cli.options import MathCommand, Output, read_expression, with_output
from bellcli.laplace.transform import invert
from bellcli.syntax.function import read_function, read_settings, time_variable


@click.command("invert", cls=MathCommand)
@expansion_options
@with_output()
def command(
    output: Output,
    expression: str | None,
    path: str | None,
    order: int | None,
    assignments: tuple[str, ...],
    variable: str | None,
    expect: str | None,
) -> int:
    """Example: bellcli invert 'exp(-2/s)/s' -n 5

    Turn a transform back into a series in t. EXPR is a series in 1/s, a closed form in s, or a function
    of t, and may be - for standard input.

    The series is asymptotic for small t, as that of the transform is for large s.
    """
    function = read_function(
        read_expression(expression, path), variable, read_settings(assignments), either_side=True
    )
    expansion = invert(function, order, time_variable(variable))
    outcome = judge(expansion, expect, assignments)
    write_expansion(output, expansion)
    return report(outcome)
