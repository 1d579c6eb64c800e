"""What `laplace` and `invert` share."""

from __future__ import annotations

from typing import TYPE_CHECKING

import click

from bellcli.cli.options import Output, expression_input, options
from bellcli.laplace.result import Expansion
from bellcli.notes import note
from bellcli.render.expansion import condition_text, render_expansion
from bellcli.syntax.text import unquoted

if TYPE_CHECKING:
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
)


def write_expansion(output: Output, expansion: Expansion, layers: list[Layer] | None = None) -> None:
    for condition in expansion.conditions:
        note(f"valid for {unquoted(condition_text(condition))}")
    output.write(render_expansion(expansion, output.style, layers))
