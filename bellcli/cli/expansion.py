"""What `laplace` and `invert` share."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

import click

from bellcli import limits
from bellcli.cli.expect import expect_option, report
from bellcli.cli.options import Output, expression_input, options, read_expression
from bellcli.cli.output import require_writable, write_file
from bellcli.errors import BellError
from bellcli.laplace.given import assuming
from bellcli.laplace.result import Expansion
from bellcli.notes import note
from bellcli.reader.assumptions import read_assumptions
from bellcli.reader.function import read_formula, read_function, read_settings
from bellcli.render.expansion import render_expansion
from bellcli.syntax import tree
from bellcli.syntax.function import Function

if TYPE_CHECKING:
    from bellcli.laplace.layers import Layer

_PLOT_POINTS = 200

expansion_options = options(
    expression_input("EXPR"),
    click.option(
        "-n", "--order", type=int, metavar="N", help="Keep the powers up to t^N, or 1/s^(N+1).  [default: 10]"
    ),
    click.option(
        "--set", "assignments", multiple=True, metavar="NAME=VALUE", help="Give a parameter a value."
    ),
    click.option(
        "--assume",
        "assumptions",
        multiple=True,
        metavar="FACT",
        help="Such as a>0, b>a, a real or n integer.",
    ),
    click.option("--var", "variable", metavar="NAME", help="The time variable.  [default: t]"),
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
        default=15,
        metavar="D",
        help="Digits of each value.  [default: 15]",
    ),
    click.option("--plot", type=click.Path(readable=False), help="Draw the comparison as PNG, SVG or PDF."),
    expect_option,
)


class Job(NamedTuple):
    """The values of `expansion_options`."""

    expression: str | None
    path: str | None
    order: int | None
    assignments: tuple[str, ...]
    assumptions: tuple[str, ...]
    variable: str | None
    at: str | None
    points: int | None
    digits: int
    plot: str | None
    expect: str | None


def run(
    output: Output,
    job: Job,
    inverse: bool,
    engine: Callable[[Function], tuple[Expansion, list[Layer] | None]],
) -> int:
    """Everything that can be wrong with the request is found before the engine starts."""
    settings = read_settings(job.assignments)
    function = read_function(read_expression(job.expression, job.path), job.variable, settings, inverse)
    numeric = job.at is not None or job.plot is not None
    if job.points and not numeric:
        raise BellError("--points goes with --at or --plot")
    if job.plot is not None:
        from bellcli.render import plot

        form = plot.plot_format(job.plot)
        require_writable(job.plot)
    if numeric:
        from bellcli.numerics import points

        count = job.points or (_PLOT_POINTS if job.plot else points.DEFAULT_COUNT)
        limits.POINTS.check(count, f"--points {count}")
        places = [] if job.at is None else points.read_points(job.at, count)
        points.require_numeric(function, places, inverse, job.digits)
    outcome = values = None
    with assuming(read_assumptions(job.assumptions), function, settings):
        expansion, layers = engine(function)
        for remark in expansion.remarks:
            note(remark)
        if job.expect is not None:
            from bellcli.check.series import judge_series

            claim = tree.substitute(read_formula(job.expect, (expansion.variable,)), settings)
            outcome = judge_series(function, claim, expansion.variable)
    if numeric:
        values = points.evaluate_at(expansion, places or points.default_points(expansion, count), job.digits)
        if job.plot is not None:
            write_file(job.plot, [plot.plot(expansion, values, form)])
        for remark in (
            point.note for point in values.items if point.note and (job.plot or output.style.format == "text")
        ):
            note(remark)
    # A plot shows its own points; only the formats for data repeat them.
    shown = values if job.plot is None or output.style.format in ("json", "csv") else None
    output.write(render_expansion(expansion, output.style, layers, shown))
    return report(outcome)
