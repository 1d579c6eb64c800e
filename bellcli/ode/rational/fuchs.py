"""Fuchs's conditions for an equation to have no movable branch points, at any order.

A rational function has no branch point. Let F be irreducible of order n, and write w for y^(n-1) and

    F = a_0 w'^d + a_1 w'^(d-1) + ... + a_d.

In each case below, the solutions that reach a certain hypersurface branch there. They cross it, so they fill
an open set of initial values, and the general solution is not rational.

1. a_0 holds w. Where it vanishes w' is infinite and w finite, so x - x0 is of order above 1 in w - w0.
2. Some a_i has a degree above 2i in w. This is case 1 for 1/w.
3. At some point F and its separant S = dF/dw' vanish, and R = F_x + y' F_y + ... + w' F_w does not. As
   S w'' + R = 0, w' is finite there and w'' is infinite.

For example, y' = y^3 fails by 2, and indeed y = 1/sqrt(c - 2x). The conditions are not sufficient: y' = y
meets them. F must hold no radicals, for they can hide a factor to which none of this applies.
"""

from __future__ import annotations

import random

from flint import fmpq, fmpq_mpoly

from bellcli.constants.algebra.field import ZERO, Constant, parameter, total
from bellcli.constants.algebra.polynomials import derivative, position
from bellcli.constants.algebra.ring import common_ring
from bellcli.ode.equation import Equation

_LARGEST_RESULTANT = 1_500  # its degree; past this, case 3 is not tested
_HEIGHT = 1_000  # of the values that cut out a plane


def obstruction(equation: Equation) -> str | None:
    """Why the solutions have movable branch points, if they do.

    >>> obstruction(Equation.read("y' = y^2 + x")) is None
    True
    >>> "branch" in obstruction(Equation.read("y' = y^3 + x"))
    True
    """
    cause = _by_degrees(equation) or _by_separant(equation)
    return cause and f"its solutions have movable branch points, since {cause} (Fuchs's condition)"


def _by_degrees(equation: Equation) -> str | None:
    lower, highest = equation.names[-2:]
    degree = equation.degree(equation.order)
    for *_, power, slope_power in sorted(equation.terms, key=lambda exponents: exponents[::-1], reverse=True):
        most = 2 * (degree - slope_power)
        if power > most:
            if not most:
                return f"the coefficient of {_power(highest, degree)} depends on {lower}"
            where = f"the coefficient of {_power(highest, slope_power)}" if slope_power else None
            return f"{where or f'the part without {highest}'} has a degree above {most} in {lower}"
    return None


def _power(name: str, exponent: int) -> str:
    return name if exponent == 1 else f"{name}^{exponent}"


def _by_separant(equation: Equation) -> str | None:
    """Case 3, in each plane of w' and one lower derivative, where all else has a fixed value.

    An isolated common zero of F and S in the plane persists when those values move. So one plane is a proof.
    """
    value, names = equation.polynomial, equation.names
    degree = equation.degree(equation.order)
    speeds = [ZERO + 1, *map(parameter, names[2:])]
    rest = total(derivative(value, name) * speed for name, speed in zip(names, speeds))
    if degree == 1 or not isinstance(value, Constant) or not isinstance(rest, Constant):
        return None
    ring = common_ring(value.ring, rest.ring)
    top = position(ring, names[-1]) or 0
    generator = random.Random(0)
    for order, name in enumerate(names[1:-1]):
        if not 0 < 2 * degree * equation.degree(order) <= _LARGEST_RESULTANT:
            continue
        kept = (position(ring, name), top)
        plane: dict[str | int, fmpq] = {
            i: fmpq(generator.randrange(2, _HEIGHT)) for i in range(len(ring.atoms)) if i not in kept
        }
        curve, other = (part.within(ring)[0].subs(plane) for part in (value, rest))
        if curve.degrees()[top] == degree and _has_bad_point(curve, other, top):
            return (
                f"{names[-1]} is a multiple root of the equation at points where its derivative is infinite"
            )
    return None


def _has_bad_point(curve: fmpq_mpoly, rest: fmpq_mpoly, top: int) -> bool:
    """Whether F = S = 0 has a finite point above which F and S + R have no common zero."""
    separant = curve.derivative(top)
    discriminant = curve.resultant(separant, top)
    if discriminant.is_zero():
        return False

    initial = curve  # a_0, at whose zeros the common root may be infinite
    for _ in range(curve.degrees()[top]):
        initial = initial.derivative(top)
    harmless = curve.resultant(separant + rest, top) * initial
    return any(not (harmless % part).is_zero() for part, _ in discriminant.factor_squarefree()[1])
