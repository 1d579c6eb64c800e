from __future__ import annotations

import click

from bellcli.bell import values
from bellcli.bell.sequences import recover
from bellcli.cli.options import MathCommand, Output, require_one_source, values_file_option, with_output
from bellcli.render.sequences import render_sequence


@click.command("recover", cls=MathCommand)
@click.argument("k", type=int)
@click.option("--values", "listed", metavar="LIST", help="y_K, y_(K+1), ...")
@values_file_option("path")
@click.option("--ordinary", is_flag=True, help="The values are those of ordinary polynomials.")
@with_output()
def command(output: Output, k: int, listed: str | None, path: str | None, ordinary: bool) -> None:
    """Example: bellcli recover 2 --values 1,3,7,15

    Find x1, x2, ... from the values of the partial Bell polynomials B(n,K). They are given for n = K, K+1, ...
    """
    require_one_source(values=listed, values_file=path)
    given = values.from_list(listed or "") if path is None else values.from_file(path, k)[1]
    output.write(render_sequence(recover(k, given, ordinary), output.style))
