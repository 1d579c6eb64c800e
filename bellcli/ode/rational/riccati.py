"""Decides whether y' = a y^2 + b y + c has a rational general solution, and finds it.

With h = b + a'/a, the substitution y = -(v'/v + h/2)/a gives

    v'' = r v,   r = h^2/4 - h'/2 - a c.

Every y is rational exactly if the quotient t = v1/v2 of a basis is. As v2^2 = 1/t' up to a constant, that is so
exactly if v1^2, v1 v2 and v2^2 are all rational. These solve the symmetric square

    z''' = 4 r z' + 2 r' z,

which `linear` decides with no algebraic numbers. Its solution of least degree is v2^2 for the v2 of least
growth, and the next is v1 v2 for some v1. So their quotient is t, and v = (t + C) v2 with a free constant C.

For y' = y^2, r is 0 and z is 1, x or x^2. So t = x, and y = -1/(x + C).
"""

from __future__ import annotations

from bellcli.constants.algebra.field import ONE, ZERO, Scalar, parameter
from bellcli.constants.algebra.polynomials import derivative, from_coefficients
from bellcli.ode.rational.linear import rational_space


def normal_form(a: Scalar, b: Scalar, c: Scalar, x: str) -> Scalar:
    """r."""
    h = b + derivative(a, x) / a
    return h * h / 4 - derivative(h, x) / 2 - a * c


def general_solution(a: Scalar, b: Scalar, r: Scalar, constant: str, x: str) -> tuple[Scalar, list[Scalar]]:
    """The family, and what was taken not to vanish. It raises NotRational if there is none.

    >>> to_string(general_solution(fmpq(1), fmpq(0), fmpq(0), "c", "x")[0])
    '-1/(c + x)'
    """
    space = rational_space([-2 * derivative(r, x), -4 * r, ZERO, ONE], ZERO, x)
    least, following = (from_coefficients(items, x) for items in space.basis[:2])
    t = following / least
    speed = derivative(t, x)
    slope = speed / (t + parameter(constant)) - derivative(speed, x) / speed / 2
    return -(slope + (b + derivative(a, x) / a) / 2) / a, space.nonzero
