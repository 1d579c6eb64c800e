from __future__ import annotations

from typing import TYPE_CHECKING, Any

import click

from bellcli.cli.expansion import Job, expansion_options, run
from bellcli.cli.options import MathCommand, Output, with_output
from bellcli.laplace.result import Expansion
from bellcli.laplace.transform import laplace
from bellcli.syntax.function import Function

if TYPE_CHECKING:
    from bellcli.laplace.layers import Layer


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
def command(output: Output, method: str, steps: bool, **given: Any) -> int:
    """Example: bellcli laplace 'exp(J1(sin(t)))' -n 4

    Expand the Laplace transform of a function in powers of 1/s. EXPR may be - for standard input.

    The series is asymptotic for large s, and need not converge.
    """
    job = Job(**given)
    if steps:
        output.require_room_for_steps()

    def engine(function: Function) -> tuple[Expansion, list[Layer] | None]:
        if not steps and method != "bell":
            return laplace(function, job.order), None
        from bellcli.laplace.bell_route import laplace_by_layers

        expansion, layers = laplace_by_layers(function, job.order)
        return expansion, layers if steps else None

    return run(output, job, False, engine)
