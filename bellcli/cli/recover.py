from __future__ import annotations

import click

from bellcli.bell import values
from bellcli.bell.sequences import recover
from bellcli.cli.options import MathCommand, Output, require_one_source, values_file_option, with_output
from bellcli.render.sequences import render_sequence


@click.command("recover", cls=MathCommand)
@click.argument("k", type=int)
@click.option("--values", "lists", multiple=True, metavar="LIST", help="y_K, y_(K+1), ...")
@values_file_option("paths", multiple=True)
@click.option("--ordinary", is_flag=True, help="The values are those of ordinary polynomials.")
@with_output()
def command(output: Output, k: int, lists: tuple[str, ...], paths: tuple[str, ...], ordinary: bool) -> None:
    """Example: bellcli recover 2 --values 1,3,7,15

    Find x1, x2, ... from the values of the partial Bell polynomials B(n,K). They are given for n = K, K+1, ...
    """
    require_one_source(values=lists, values_file=paths)
    source = values.only_sequence([*lists, *paths], "recover")
    given = values.from_file(source, k)[1] if paths else values.from_list(source)
    output.write(render_sequence(recover(k, given, ordinary), output.style))
