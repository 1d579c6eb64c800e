"""Lets several commands share a group of options, such as those for decimals."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import click

Decorator = Callable[[Callable[..., Any]], Callable[..., Any]]


def options(*decorators: Decorator) -> Decorator:
    """One decorator that acts as these would, written above a function in this order."""

    def decorate(function: Callable[..., Any]) -> Callable[..., Any]:
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return decorate


recurrence_option = click.option(
    "--recurrence", is_flag=True, help="Give the recurrence of the coefficients, and the first ones."
)
decimal_option = click.option("--decimal", is_flag=True, help="Give decimals, correctly rounded to --digits.")
decimal_options = options(
    decimal_option,
    click.option("--digits", type=click.IntRange(1), metavar="D", help="Significant digits.  [default: 15]"),
)
