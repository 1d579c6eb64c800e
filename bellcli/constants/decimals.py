"""Decimal forms of balls and constants that show no digit beyond what is known."""

from __future__ import annotations

from flint import acb, arb, ctx, fmpq

from bellcli.constants.enclosure import enclose_accurately
from bellcli.constants.field import Scalar, parameters


def real_decimal(value: arb, digits: int) -> str:
    """The midpoint, rounded to so many significant digits, without zeros at the end."""
    if value.mid().is_zero():
        return "0"
    with ctx.workprec(4 * digits + 60):
        mantissa, _, exponent = value.mid().str(digits, radius=False, more=True).partition("e")
    mantissa = mantissa.rstrip("0").rstrip(".") if "." in mantissa else mantissa
    return f"{mantissa}e{exponent.lstrip('+')}" if exponent else mantissa


def join_parts(real: str, imaginary: str) -> str:
    if imaginary == "0":
        return real
    if real == "0":
        return f"{imaginary}*I"
    return f"{real} - {imaginary[1:]}*I" if imaginary[0] == "-" else f"{real} + {imaginary}*I"


def decimal(value: Scalar, digits: int = 10) -> str:
    """A constant as a decimal, or nothing if it has parameters or its digits cannot be found."""
    if parameters(value):
        return ""
    ball: acb = enclose_accurately(value, 8 * digits + 20)
    if not isinstance(value, fmpq) and ball.rel_accuracy_bits() < 4 * digits:
        return ""
    parts = (
        real_decimal(part, digits) if part.rel_accuracy_bits() > 4 * digits else "0"
        for part in (ball.real, ball.imag)
    )
    return join_parts(*parts)
