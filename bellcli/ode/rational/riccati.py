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

from itertools import permutations

from bellcli.constants.algebra.field import ONE, ZERO, Scalar, parameter
from bellcli.constants.algebra.polynomials import (
    coefficient_list,
    denominator,
    derivative,
    from_coefficients,
    replace,
)
from bellcli.ode.rational.forms import length
from bellcli.ode.rational.linear import rational_space
from bellcli.ode.rational.short import shortest

_MOST_POINTS = 3  # singular points that are tried for a short form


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
    rest = (b + derivative(a, x) / a - derivative(speed, x) / speed) / 2
    members = [-(speed / (t + change) + rest) / a for change in _constants(t, space.factors, constant, x)]
    plain = min(members, key=lambda member: length(member, x))
    return min(shortest(plain, [constant], x), plain, key=lambda member: length(member, x)), space.nonzero


def _constants(t: Scalar, factors: list[Scalar], constant: str, x: str) -> list[Scalar]:
    """Choices of C. At c = 0 and infinity they give the v that vanish most at two singular points."""
    c = parameter(constant)
    lines = [line for part in factors if len(line := coefficient_list(part, x)) == 2]
    points = [-line[0] / line[1] for line in lines[:_MOST_POINTS]]
    values = [-replace(t, x, point) for point in points if replace(denominator(t), x, point)]
    pairs = [(p, q) for p, q in permutations(values, 2) if p != q]
    return [c, *[c + value for value in values], *[(p + q * c) / (1 + c) for p, q in pairs]]
