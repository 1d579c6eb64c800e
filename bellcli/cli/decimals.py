"""The options for decimal coefficients."""

from __future__ import annotations

import click

from bellcli.cli.options import options

decimal_option = click.option("--decimal", is_flag=True, help="Give decimals, correctly rounded to --digits.")
decimal_options = options(
    decimal_option,
    click.option("--digits", type=click.IntRange(1), metavar="D", help="Significant digits.  [default: 15]"),
)
