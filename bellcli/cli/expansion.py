"""What `laplace` and `invert` share."""

from __future__ import annotations

from typing import Any

import click

from bellcli.cli.expect import expect_option, report
from bellcli.cli.formats import Output
from bellcli.cli.inputs import expression_input, read_expression
from bellcli.cli.options import options
from bellcli.cli.output import require_writable, write_file
from bellcli.jobs import expansion
from bellcli.jobs.problem import DEFAULT_DIGITS, ExpansionRequest
from bellcli.notes import note
from bellcli.render.expansion import render_expansion

# Apart from the input and the plot, each option has the name of its field in `ExpansionRequest`.
expansion_options = options(
    expression_input("EXPR"),
    click.option(
        "-n", "--order", type=int, metavar="N", help="Keep the powers up to t^N, or 1/s^(N+1).  [default: 10]"
    ),
    click.option("--set", "settings", multiple=True, metavar="NAME=VALUE", help="Give a parameter a value."),
    click.option(
        "--assume",
        "assumptions",
        multiple=True,
        metavar="FACT",
        help="Such as a>0, b>a, a real or n integer.",
    ),
    click.option("--var", "variable", metavar="NAME", help="The time variable.  [default: t]"),
    click.option("--frequency", metavar="NAME", help="The variable of the transform.  [default: s]"),
    click.option(
        "--at", metavar="POINTS", help="Compare with the true value at 5,2+3i or along 5-30i..5+30i."
    ),
    click.option(
        "--points",
        type=click.IntRange(1),
        metavar="COUNT",
        help="Points on a segment.  [default: 101; 200 in a plot]",
    ),
    click.option(
        "--digits",
        type=click.IntRange(1),
        default=DEFAULT_DIGITS,
        metavar="D",
        help="Digits of each value.  [default: 15]",
    ),
    click.option("--plot", type=click.Path(readable=False), help="Draw the comparison as PNG, SVG or PDF."),
    expect_option,
)


def run(output: Output, expression: str | None, path: str | None, plot: str | None, **fields: Any) -> int:
    """Run the job and write its result. A plot that cannot be made is refused before the work."""
    request = ExpansionRequest(read_expression(expression, path), curve=plot is not None, **fields)
    if plot is not None:
        from bellcli.render import plot as drawing

        image_format = drawing.plot_format(plot)
        require_writable(plot)
    result = expansion.run(request)
    values = result.values
    if values is not None:
        if plot is not None:
            write_file(plot, [drawing.plot(result.expansion, values, image_format)])
        if plot is not None or output.style.format == "text":  # neither has a place for a point's note
            for point in values.items:
                if point.note:
                    note(point.note)
    if plot is not None and output.style.format not in ("json", "csv"):
        values = None  # a plot shows its own points; only the formats for data repeat them
    output.write(render_expansion(result.expansion, output.style, result.layers, values))
    return report(result.outcome)
