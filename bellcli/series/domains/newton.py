"""Elementary functions of long rational series, by Newton's iteration.

A rational series is held over one denominator, which for n terms is about as long as n!. So a product of
series of half the length costs a quarter, and each step here is arranged to multiply such halves only. It
goes from m right terms to at most 2m. Below, h is a power series without a constant term.
"""

from __future__ import annotations

from flint import fmpq_poly, fmpq_series

from bellcli.rational_series import require_room, series_function
from bellcli.series.domains.products import multiply, multiply_all

_FLINT_LENGTH = 48  # up to so many terms of the result, FLINT's own functions are as fast
_SHORT_ARGUMENT = 12  # coefficients; for such an argument FLINT runs a recurrence, which is faster


def _is_for_flint(h: fmpq_poly, length: int) -> bool:
    return length <= _FLINT_LENGTH or h.length() <= _SHORT_ARGUMENT


def _shortfall(h: fmpq_poly, excess: fmpq_poly, rate: fmpq_poly, known: int, length: int) -> fmpq_poly:
    """(h - g)/x^known, where g' = rate/(1 + x^known * excess), and g agrees with h below x^known.

    The numerator of h' - g' is h' (1 + x^known * excess) - rate. It is so small that the denominator counts as 1.
    """
    slope = h.truncate(length).derivative()
    cross = multiply(slope.truncate(length - known - 1), excess, length - known - 1)
    return (slope - rate + cross.left_shift(known)).integral().right_shift(known)


def _exponentials(h: fmpq_poly, length: int, signs: tuple[int, ...]) -> list[fmpq_poly]:
    """exp(h), and with the signs (1, -1) also exp(-h).

    If y and z are their first halves, then exp(h) = y (1 + e) with e = h - log(y). The derivative of log(y)
    is y' z/(y z), and y z = 1 + d is nearly 1. Likewise exp(-h) = z (1 - d - e).
    """
    h = h.truncate(length)
    if _is_for_flint(h, length):
        return [series_function(fmpq_series.exp, sign * h, length) for sign in signs]
    known = (length + 1) // 2
    y, z = _exponentials(h, known, (1, -1))
    norm, rate = multiply_all([(y, z, length), (y.derivative(), z, length - 1)])
    d = norm.right_shift(known)
    e = _shortfall(h, d, rate, known, length)
    pairs = [(y, e) if sign > 0 else (z, -d - e) for sign in signs]
    steps = multiply_all([(half, change, length - known) for half, change in pairs])
    return [half + step.left_shift(known) for (half, _), step in zip(pairs, steps)]


def _cos_sin(h: fmpq_poly, length: int, square: int, wanted: tuple[int, ...] = (0, 1)) -> list[fmpq_poly]:
    """The wanted ones of c and s in exp(j h) = c + j s, where j^2 = square. That is -1 for cos and 1 for cosh.

    The first halves have the norm c^2 - j^2 s^2 = 1 + d, and an angle whose derivative is (c s' - s c')/(1 + d).
    If that angle falls short of h by e, the step multiplies c + j s by 1 - d/2 + j e.
    For an odd h every factor is even or odd, which halves each product.
    """
    h = h.truncate(length)
    if _is_for_flint(h, length):
        names = ("cos", "sin") if square < 0 else ("cosh", "sinh")
        return [series_function(getattr(fmpq_series, names[k]), h, length) for k in wanted]
    known = (length + 1) // 2
    c, s = halves = _cos_sin(h, known, square)
    cc, ss, cs, sc = multiply_all(
        [(c, c, length), (s, s, length), (c, s.derivative(), length - 1), (s, c.derivative(), length - 1)]
    )
    d = (cc - square * ss).right_shift(known)
    e = _shortfall(h, d, cs - sc, known, length)
    turned, rest = (square * s, c), length - known
    steps = multiply_all(
        [product for k in wanted for product in ((halves[k], -d / 2, rest), (turned[k], e, rest))]
    )
    return [halves[k] + (a + b).left_shift(known) for k, a, b in zip(wanted, steps[::2], steps[1::2])]


def _exp(h: fmpq_poly, length: int) -> fmpq_poly:
    if _is_for_flint(h, length) or any(h.numer().coeffs()[::2]):
        return _exponentials(h, length, (1,))[0]
    cosh, sinh = _cos_sin(h, length, 1)
    return cosh + sinh


def _reciprocal(values: fmpq_poly, length: int) -> fmpq_poly:
    """If z is its first half and values*z = 1 + d, it is z (1 - d)."""
    if _is_for_flint(values, length):
        return series_function(fmpq_series.inv, values.truncate(length), length)
    known = (length + 1) // 2
    z = _reciprocal(values, known)
    d = multiply(values, z, length).right_shift(known)
    return z - multiply(z, d, length - known).left_shift(known)


def quotient(top: fmpq_poly, bottom: fmpq_poly, length: int) -> fmpq_poly:
    """top/bottom, with a reciprocal of only half the length, which gives first one half and then the other.

    >>> quotient(fmpq_poly([1]), fmpq_poly([1, -1, -1]), 6).coeffs()
    [1, 1, 2, 3, 5, 8]
    """
    known = (length + 1) // 2
    reciprocal = _reciprocal(bottom, known)
    first = multiply(top.truncate(known), reciprocal, known)
    if known == length:
        return first
    residual = (top.truncate(length) - multiply(bottom, first, length)).right_shift(known)
    return first + multiply(residual, reciprocal, length - known).left_shift(known)


def elementary(name: str, argument: fmpq_poly, length: int) -> fmpq_poly:
    """The function of `fmpq_series` with this name.

    >>> h = fmpq_poly([0] + [1] * 99)
    >>> elementary("log", elementary("exp", h, 100), 100) == h
    True
    """
    require_room(argument, length)
    square = 1 if name.endswith("h") else -1
    if name == "exp":
        return _exp(argument, length)
    if name in ("cos", "cosh", "sin", "sinh"):
        return _cos_sin(argument, length, square, (int(name.startswith("sin")),))[0]
    if name in ("tan", "tanh"):
        cosine, sine = _cos_sin(argument, length, square)
        return quotient(sine, cosine, length)
    if name == "inv":
        return _reciprocal(argument, length)
    if name == "log" and argument.length() > _SHORT_ARGUMENT:
        return quotient(argument.derivative(), argument, length - 1).integral()
    return series_function(getattr(fmpq_series, name), argument, length)
