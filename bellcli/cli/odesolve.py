from __future__ import annotations

import click

from bellcli.cli.expect import expect_option, report
from bellcli.cli.options import MathCommand, Output, expression_input, read_expression, with_output
from bellcli.errors import BellError
from bellcli.notes import note
from bellcli.ode.equation import equation_of
from bellcli.ode.solve import DEFAULT_DEGREE, odesolve
from bellcli.reader.equation import read_equation
from bellcli.reader.lines import require_one_formula
from bellcli.reader.parser import parse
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
    outcome = None
    if solution is not None:
        if expression is not None or path is not None:
            raise BellError("give an equation or --from-solution, not both")
        source = read_expression(solution, None)
        require_one_formula(source)
        equation = equation_of(parse(source, ("x",)))
        if expect is not None:
            from bellcli.check.solutions import judge_equation

            outcome = judge_equation(equation, expect)
        output.write(render_equation(equation, output.style))
        return report(outcome)
    if steps:
        output.require_room_for_steps()
    result = odesolve(
        read_equation(read_expression(expression, path, "an equation")), rational, max_degree, steps
    )
    if expect is not None:
        from bellcli.check.solutions import judge_solution

        outcome = judge_solution(result, [expect])
    if output.style.format not in ("table", "json"):
        for line in remarks(result, constants=output.style.format == "text"):
            note(line)
    output.write(render_solution(result, output.style, steps))
    return report(outcome)
