"""One module for each command, with its request, its result, and `run`, which leads from one to the other.

A request holds what the user gave, still unread. `run` reads it, refuses what is wrong with it, and only then
starts an engine. The command line, the Python API and the claims of `check` all come through here, so they
cannot differ in what they accept. A job prints nothing, and names no flag: see `bellcli.advice`.

Requests and results are named tuples, since importing `dataclasses` would slow the start of every command.
For the same reason, `run` imports the judges and the numerics only for a request that asks for them.

This module holds what the jobs share about decimal coefficients, since every exact job needs it too.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager

from bellcli import limits
from bellcli.advice import GIVE_VALUES, Advice, Option
from bellcli.errors import BellError, shorten

DEFAULT_DIGITS = 15


def wanted_digits(decimal: bool, digits: int | None) -> int | None:
    """None for exact coefficients."""
    if not decimal:
        if digits is not None:
            raise BellError(Advice(Option.DIGITS, " goes with ", Option.DECIMAL))
        return None
    digits = DEFAULT_DIGITS if digits is None else digits
    limits.DIGITS.check(digits, f"{digits} digits")
    return digits


def require_numbers(names: Collection[str], hint: str = GIVE_VALUES) -> None:
    """The names are those of the parameters that have no value."""
    if names:
        listed, verb = shorten(", ".join(sorted(names)), 50), "has" if len(names) == 1 else "have"
        raise BellError(f"decimals need numbers, but {listed} {verb} no value", hint)


@contextmanager
def suggesting_decimals(digits: int | None, names: Callable[[], Collection[str]]) -> Iterator[None]:
    """Adds a hint to the error that exact numbers grow too long, unless decimals were asked for or need values."""
    try:
        yield
    except limits.SwellError as error:
        if digits is None and not names():
            hint = Advice(Option.DECIMAL, " gives the digits, and is much faster")
            error.hint = Advice(hint, "; ", error.hint) if error.hint else hint
        raise


@contextmanager
def exact_for(option: Option, digits: int | None) -> Iterator[None]:
    """Says why a job that asked for decimals has met a limit on exact numbers."""
    try:
        yield
    except limits.SwellError as error:
        if digits is not None:
            error.hint = Advice(option, " needs the exact series; leave it out, or lower ", Option.ORDER)
        raise
