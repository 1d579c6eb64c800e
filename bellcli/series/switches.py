"""Steps and whole parts of germs. Each is constant for small x, and says nothing of when it next switches."""

from __future__ import annotations

from bellcli.constants.algebra.field import HALF, ONE, ZERO, Constant, Scalar, looks_negative, parameters
from bellcli.constants.algebra.ring import Kind
from bellcli.constants.algebra.trees import describe
from bellcli.constants.decision.adoption import adopt
from bellcli.constants.decision.conditions import current
from bellcli.constants.decision.decide import is_zero, settled
from bellcli.constants.decision.realness import has_root, jointly
from bellcli.constants.values.evaluation import EXACT_VALUES, apply
from bellcli.errors import OutsideClass
from bellcli.notes import note
from bellcli.series.composition import leading_term, limit
from bellcli.series.germ import Germ
from bellcli.series.line import real_on
from bellcli.series.linear import sign_of_slope
from bellcli.series.series import Series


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
    if _is_generic(point):
        return _generic_whole_part(point, rest)
    whole = apply("floor", point)
    return whole - 1 if is_zero(point - whole) and not step(Germ.of(rest)) else whole


def _is_generic(point: Scalar) -> bool:
    """Whether it is a rational function of parameters, so that it is whole only for isolated values of them."""
    point = settled(point)
    if (
        not isinstance(point, Constant)
        or not parameters(point)
        or parameters(point) & current().integer_names
    ):
        return False
    varying = [atom for atom in point.atoms() if atom.expression.names]
    return all(atom.kind is Kind.PARAMETER and not has_root(point, atom) for atom in varying)


def _generic_whole_part(point: Scalar, rest: Series) -> Scalar:
    """floor(y + x) is floor(y) for every real y, and floor(y - x) is so unless y is whole."""
    if not step(Germ.of(rest)):
        note(f"this holds where {describe(-point if looks_negative(point) else point)} is not a whole number")
    if looks_negative(point):
        return -EXACT_VALUES.atom("ceiling", -point)
    return EXACT_VALUES.atom("floor", point)
