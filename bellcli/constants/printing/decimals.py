"""Decimal forms of balls and constants that show no digit beyond what is known."""

from __future__ import annotations

from typing import NamedTuple

from flint import acb, arb, ctx, fmpz

from bellcli.constants.algebra.field import Scalar, parameters
from bellcli.constants.enclosure.balls import enclose_accurately


class Rounded(NamedTuple):
    real: str
    imaginary: str
    error: str  # no less than the distance from these digits to any point of the ball

    @property
    def text(self) -> str:
        if self.imaginary == "0":
            return self.real
        if self.real == "0":
            return f"{self.imaginary}*I"
        return f"{self.real} {'-' if self.imaginary[0] == '-' else '+'} {self.imaginary.lstrip('-')}*I"


def _whole(value: arb) -> fmpz:
    return value.mid().floor().unique_fmpz() or fmpz(0)


def _exponent(value: arb) -> fmpz:
    return _whole(value.log() / arb(10).log())


def _written(mantissa: fmpz, exponent: fmpz) -> str:
    """mantissa * 10^exponent, with no zero that is not known to be one."""
    text = str(abs(mantissa))
    point = len(text) + exponent
    if not mantissa:
        return "0"
    if exponent > 0 or point < -4:
        text = f"{text[0]}.{text[1:]}".rstrip("0").rstrip(".") + f"e{point - 1}"
    elif exponent < 0:
        text = text.rjust(1 - int(exponent), "0")
        text = f"{text[: int(exponent)]}.{text[int(exponent) :]}".rstrip("0").rstrip(".")
    return "-" * (mantissa < 0) + text


def upper_bound(value: arb) -> str:
    """Rounded up to two digits."""
    if not value.upper() > 0:
        return "0"
    with ctx.workprec(64 + value.upper().man_exp()[1].bit_length()):
        exponent = _exponent(value.upper()) - 1
        mantissa = str(-_whole(-(value / arb(10) ** exponent).upper()))
    return f"{mantissa[0]}.{mantissa[1:]}".rstrip("0").rstrip(".") + f"e{exponent + len(mantissa) - 1}"


def rounded(ball: acb, digits: int) -> Rounded:
    """Both parts end at the same place: after so many digits of the larger, or where the radius begins."""
    size = abs(ball.real.mid()).max(abs(ball.imag.mid())).mid()
    with ctx.workprec(4 * digits + 100 + size.man_exp()[1].bit_length()):
        radius = ball.real.rad() + ball.imag.rad()
        if size.is_zero():
            return Rounded("0", "0", upper_bound(radius))
        exponent = _exponent(size * (1 + arb(2) ** (-4 * digits - 50))) + 1 - digits
        if radius > 0:
            exponent = max(exponent, _exponent(2 * radius) + 1)
        unit = arb(10) ** exponent
        real, imaginary = (_whole(part.mid() / unit + 0.5) for part in (ball.real, ball.imag))
        error = abs(acb(real, imaginary) * unit - ball)
        return Rounded(_written(real, exponent), _written(imaginary, exponent), upper_bound(error))


def decimal(value: Scalar, digits: int = 10) -> str:
    """A constant as a decimal, or nothing if it has parameters or its digits cannot be found."""
    if parameters(value):
        return ""
    ball = enclose_accurately(value, 8 * digits)
    if not ball.is_finite() or ball.rel_accuracy_bits() < 4 * digits:
        return ""
    writable = abs(ball).mid().man_exp()[1].bit_length() < 100  # else the exponent alone fills lines
    return rounded(ball, digits).text if writable else ""
