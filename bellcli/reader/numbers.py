"""Reads a number as it is written: a decimal is exact, and remembers its last place."""

from __future__ import annotations

from flint import fmpq, fmpz

from bellcli import limits
from bellcli.syntax.tree import Number


def read_number(text: str) -> Number:
    """An integer or a decimal, exactly. FLINT converts it, as Python refuses more than 4300 digits.

    >>> read_number("1.25e-1").value
    1/8
    """
    limits.NUMBER_DIGITS.check(len(text), text)
    if text.isdigit():
        return Number(fmpz(text))
    mantissa, _, exponent = text.lower().partition("e")
    whole, _, decimals = mantissa.partition(".")
    scale = fmpz(exponent.lstrip("+") or "0") - len(decimals)
    limits.NUMBER_DIGITS.check(abs(scale), text)
    unit = fmpq(10) ** int(scale)
    return Number(fmpz(whole + decimals) * unit, unit)
