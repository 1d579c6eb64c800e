"""What `laplace` and `invert` share."""

from __future__ import annotations

from typing import TYPE_CHECKING

import click

from bellcli.cli.expect import expect_option
from bellcli.cli.options import Output, expression_input, options
from bellcli.laplace.result import Expansion
from bellcli.notes import note
from bellcli.render.expansion import condition_text, render_expansion
from bellcli.syntax import tree
from bellcli.syntax.function import read_formula, read_settings
from bellcli.syntax.text import unquoted

if TYPE_CHECKING:
    from bellcli.check.claim import Outcome
    from bellcli.laplace.layers import Layer

expansion_options = options(
    expression_input("EXPR"),
    click.option(
        "-n", "--order", type=int, metavar="N", help="Keep the powers up to t^N, or 1/s^(N+1).  [default: 10]"
    ),
    click.option(
        "--set", "assignments", multiple=True, metavar="NAME=VALUE", help="Give a parameter a value."
    ),
    click.option("--var", "variable", metavar="NAME", help="The time variable.  [default: t]"),
    expect_option,
)


def judge(expansion: Expansion, claim: str | None, assignments: tuple[str, ...]) -> Outcome | None:
    """The claim is compared as far as it goes, whatever the order shown."""
    if claim is None:
        return None
    from bellcli.check.series import judge_series

    claimed = tree.substitute(read_formula(claim, (expansion.variable,)), read_settings(assignments))
    return judge_series(expansion.source, claimed, expansion.variable)


def write_expansion(output: Output, expansion: Expansion, layers: list[Layer] | None = None) -> None:
    for condition in expansion.conditions:
        note(f"valid for {unquoted(condition_text(condition))}")
    output.write(render_expansion(expansion, output.style, layers))
