"""Numbers that are correctly rounded to a count of significant digits. An exact tie goes to the even digit."""

from __future__ import annotations

from typing import NamedTuple

from flint import acb, arb, ctx, fmpq, fmpz

from bellcli.constants.algebra.field import IMAGINARY_UNIT, ONE, Scalar
from bellcli.constants.algebra.trees import describe
from bellcli.constants.decision.decide import is_evidently_real, part_sign
from bellcli.constants.enclosure.balls import enclose, midpoint
from bellcli.constants.printing.decimals import upper_bound
from bellcli.errors import UndecidedError
from bellcli.syntax import tree
from bellcli.syntax.text import to_text
from bellcli.syntax.tree import Node, Numeral

_SPARE_BITS = 64
_EXTRA_BITS = (0, 400, 4_000, 70_000)  # tried in turn against cancellation in an exact constant
_LOWEST_PLAIN_EXPONENT = -5  # a smaller number is written with a power of ten
_LARGEST_TIE_EXPONENT = 1_000_000  # a tie is held against the exact value as a fraction, which must fit


class Digits(NamedTuple):
    """A real number. If `is_open`, it could not be told from zero, and the text bounds its size."""

    text: str
    is_open: bool = False
    is_near_tie: bool = False  # it could not be told from the midpoint between this text and a neighbour

    def to_tree(self) -> Node:
        if self == NO_DIGITS:
            return tree.ZERO
        size = Numeral(self.text.removeprefix("-"), self.is_open)
        return -size if self.text[0] == "-" else size

    def __str__(self) -> str:
        return to_text(self.to_tree())


NO_DIGITS = Digits("0")  # an exact zero


class Decimal(NamedTuple):
    """A complex number, whose parts are rounded one by one. It is false only if it is exactly zero."""

    real: Digits
    imaginary: Digits = NO_DIGITS

    def __bool__(self) -> bool:
        return self != (NO_DIGITS, NO_DIGITS)

    def to_tree(self) -> Node:
        if self.imaginary == NO_DIGITS:
            return self.real.to_tree()
        return self.real.to_tree() + self.imaginary.to_tree() * tree.IMAGINARY_UNIT

    def __str__(self) -> str:
        return to_text(self.to_tree())


def bits_for(digits: int) -> int:
    """A precision at which a number can nearly always be rounded, since log2(10) is under 10/3."""
    return digits * 10 // 3 + _SPARE_BITS


class _Candidates(NamedTuple):
    """The numbers in a ball round to sign * m * 10^exponent, for the m from `low` to `high`."""

    sign: int
    low: fmpz
    high: fmpz
    exponent: fmpz

    def written(self, mantissa: fmpz, digits: int) -> Digits:
        text = str(mantissa)
        power = self.exponent + len(text) - 1  # of the first digit
        text = text[:digits]  # 9.996 has become 10.00
        if 0 <= power < digits - 1:
            text = f"{text[: int(power) + 1]}.{text[int(power) + 1 :]}"
        elif _LOWEST_PLAIN_EXPONENT <= power < 0:
            text = "0." + "0" * int(-power - 1) + text
        elif power:
            text = f"{text[0]}.{text[1:]}".rstrip(".") + f"e{power}"
        return Digits("-" * (self.sign < 0) + text)

    def even(self, digits: int) -> Digits:
        return self.written(self.high if self.low % 2 else self.low, digits)


def _candidates(ball: arb, digits: int) -> _Candidates | None:
    """None unless they are one number, or two neighbours."""
    if not ball.is_finite() or ball.contains(0):
        return None
    bits = max(bits_for(digits), min(ball.rel_accuracy_bits(), ball.bits()))
    with ctx.workprec(bits + ball.mid().man_exp()[1].bit_length()):
        size = abs(ball)
        exponent = _floor((size.lower().log() / arb.const_log10()).lower()) + 1 - digits
        scaled = size / arb(10) ** exponent + 0.5
        if not scaled.rad() < 0.25:
            return None
        low, high = _floor(scaled.lower()), _floor(scaled.upper())
    if scaled.is_exact() and scaled == low:
        low -= 1  # a tie
    return _Candidates(1 if ball > 0 else -1, low, high, exponent) if high <= fmpz(10) ** digits else None


def _floor(point: arb) -> fmpz:
    mantissa, exponent = point.man_exp()
    return mantissa << int(exponent) if exponent >= 0 else mantissa >> min(int(-exponent), point.bits() + 1)


def round_ball(ball: arb, digits: int) -> Digits | None:
    """What every number in the ball rounds to, if that is one thing.

    >>> [str(round_ball(ball, 3)) for ball in (arb.pi() / 10**7, arb(9.996), arb(0.3125), arb(0.3125, 1e-9))]
    ['3.14e-7', '10.0', '0.312', 'None']
    """
    if ball.is_zero():
        return NO_DIGITS
    found = _candidates(ball, digits)
    if found is not None and found.low == found.high:
        return found.written(found.low, digits)
    if found is not None and ball.is_exact() and abs(found.exponent) < _LARGEST_TIE_EXPONENT:
        return round_exact(midpoint(ball), digits).real
    return None


def last_resort(ball: arb, digits: int) -> Digits | None:
    """For a ball that no precision would round: it holds zero, or a tie. None if it is only too wide."""
    if ball.is_finite() and ball.contains(0):
        return Digits(upper_bound(ball.abs_upper()), is_open=True)
    found = _candidates(ball, digits)
    if found is None or ball.rel_accuracy_bits() < bits_for(digits):
        return None
    return found.even(digits)._replace(is_near_tie=True)


def round_exact(value: Scalar, digits: int) -> Decimal:
    """A constant without parameters. A zero or a tie that no ball decides goes to the zero test.

    >>> str(round_exact(evaluate(parse("3/20 + I*(sin(1)^2 + cos(1)^2)/4")), 1))
    '0.2 + 0.2*I'
    """
    real = _round_part(value, False, digits)
    return Decimal(real, NO_DIGITS if is_evidently_real(value) else _round_part(value, True, digits))


def _round_part(value: Scalar, imaginary: bool, digits: int) -> Digits:
    for extra in _EXTRA_BITS:
        whole: acb = enclose(value, bits_for(digits) + extra)
        ball = whole.imag if imaginary else whole.real
        found = _candidates(ball, digits)
        if ball.is_zero() or (extra and ball.contains(0) and _sign(value, imaginary) == 0):
            return NO_DIGITS
        if found is not None and found.low == found.high:
            return found.written(found.low, digits)
        if found is not None and abs(found.exponent) < _LARGEST_TIE_EXPONENT:
            tie = (found.low + fmpq(1, 2)) * fmpq(10) ** int(found.exponent)
            side = _sign(value * found.sign - tie * (IMAGINARY_UNIT if imaginary else ONE), imaginary)
            if side is not None:
                return (
                    found.written(found.high if side > 0 else found.low, digits)
                    if side
                    else found.even(digits)
                )
    if (result := last_resort(ball, digits)) is None:
        raise UndecidedError(f"cannot find the digits of {describe(value)}")
    return result


def _sign(value: Scalar, imaginary: bool) -> int | None:
    try:
        return part_sign(value, imaginary)
    except UndecidedError:
        return None
