"""The command `odesolve`."""

from __future__ import annotations

import click

from bellcli.cli.expect import expect_option, report
from bellcli.cli.formats import Output, with_output
from bellcli.cli.inputs import expression_input, read_expression
from bellcli.cli.parsing import MathCommand
from bellcli.errors import BellError
from bellcli.jobs import odesolve
from bellcli.notes import note
from bellcli.ode.solve import DEFAULT_DEGREE
from bellcli.render.solution import remarks, render_equation, render_solution


@click.command("odesolve", cls=MathCommand)
@expression_input("EQUATION")
@click.option("--rational", is_flag=True, help="Decide rational general solutions too.")
@click.option(
    "--max-degree",
    type=int,
    default=DEFAULT_DEGREE,
    show_default=True,
    metavar="D",
    help="Where a search ends.",
)
@click.option("--steps", is_flag=True, help="Show the working.")
@click.option("--from-solution", "solution", metavar="POLYNOMIAL", help="Give the equation that this solves.")
@expect_option
@with_output()
def command(
    output: Output,
    expression: str | None,
    path: str | None,
    rational: bool,
    max_degree: int,
    steps: bool,
    solution: str | None,
    expect: str | None,
) -> int:
    """Example: bellcli odesolve "y'^2 = 4y"

    Find the polynomial general solutions of an algebraic ODE. The unknown is y. The variable is x,
    unless the equation names another, as in y'(t) or dy/dt.
    First-order equations with constant coefficients are decided; others are searched up to --max-degree.
    """
    if solution is not None:
        if expression is not None or path is not None:
            raise BellError("give an equation or --from-solution, not both")
        found = odesolve.find_equation(odesolve.EquationRequest(read_expression(solution, None), expect))
        output.write(render_equation(found.equation, output.style))
        return report(found.outcome)
    if steps:
        output.require_room_for_steps()
    equation = read_expression(expression, path, "an equation")
    claims = [] if expect is None else [expect]
    result = odesolve.run(odesolve.OdeRequest(equation, rational, max_degree, steps, claims))
    if output.style.format not in ("table", "json"):  # those hold the remarks themselves
        for line in remarks(result.solution, constants=output.style.format == "text"):
            note(line)
    output.write(render_solution(result.solution, output.style, steps))
    return report(result.outcome)
