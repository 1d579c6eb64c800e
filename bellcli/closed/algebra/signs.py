"""Which of two formulas to use, where that hangs on the sign of a constant with parameters."""

from __future__ import annotations

from flint import fmpq

from bellcli.constants.algebra.field import Scalar, parameter, parameters, rational_part
from bellcli.constants.algebra.polynomials import denominator, numerator
from bellcli.constants.algebra.trees import rational_content
from bellcli.constants.decision.adoption import adopt, adopt_sign
from bellcli.constants.decision.conditions import Condition, positive, supposing
from bellcli.constants.decision.signs import holds, known_sign
from bellcli.errors import UndecidedError
from bellcli.syntax.statements import Relation


def natural_sign(value: Scalar) -> int | None:
    """The sign that is known, or else the one for positive parameters. Nothing is adopted.

    It is for a choice between formulas that are both true, such as sinh(a*t) and sin(I*a*t)/I.
    """
    sign = known_sign(value)
    if sign is not None or not parameters(value):
        return sign
    wishes = [positive(parameter(name)) for name in sorted(parameters(value))]
    with supposing([wish for wish in wishes if holds(wish) is None]):
        return known_sign(value)


def taken_as_positive(value: Scalar) -> bool:
    """Whether a constant is positive, if need be by a condition that is adopted here."""
    if natural_sign(value) in (-1, 0):
        return False
    if parameters(denominator(value)):  # so that the condition is k > 0, and not 1/k > 0
        value = numerator(value) * denominator(value)
    try:
        return adopt_sign(value) > 0
    except UndecidedError:
        return False


def taken_as_right_of_zero(value: Scalar) -> bool:
    """The same for the real part."""
    return adopt(frozenset([right_of_zero(value)]))


def right_of_zero(value: Scalar) -> Condition:
    """With its number on the right: Re(nu) > -1."""
    number = rational_part(value)
    rest = value - number
    scale = fmpq(1) if isinstance(rest, fmpq) else abs(rational_content(rest.top))
    return Condition(Relation.REAL_PART_GREATER, rest / scale, -number / scale)
