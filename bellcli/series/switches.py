"""Steps and whole parts of germs. Each is constant for small x, and says nothing of when it next switches."""

from __future__ import annotations

from bellcli.constants.algebra.field import HALF, ONE, ZERO, Scalar
from bellcli.constants.decision.adoption import adopt
from bellcli.constants.decision.decide import is_zero
from bellcli.constants.decision.realness import jointly
from bellcli.constants.values.evaluation import apply
from bellcli.errors import OutsideClass
from bellcli.series.composition import leading_term, limit
from bellcli.series.germ import Germ
from bellcli.series.line import real_on
from bellcli.series.linear import sign_of_slope


def _require_real(argument: Germ) -> None:
    factor, series = argument.single()
    if not adopt(jointly([factor.proviso, real_on(series.line)])):
        raise OutsideClass("has an argument that is not known to be real")


def step(argument: Germ) -> Scalar:
    """Heaviside of a real germ, by the sign of its first term."""
    if argument.is_zero:
        return HALF
    _require_real(argument)
    term, _ = leading_term(argument.single()[1])
    return ONE if sign_of_slope(term.coefficient) * (-1) ** term.log > 0 else ZERO


def whole_part(argument: Germ) -> Scalar:
    """That of the limit, or one less if a whole limit is approached from below."""
    _require_real(argument)
    point, rest = limit(argument.plain())
    if point is None:
        raise OutsideClass("jumps without end")
    whole = apply("floor", point)
    return whole - 1 if is_zero(point - whole) and not step(Germ.of(rest)) else whole
