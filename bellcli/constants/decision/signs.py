"""Realness and sign of constants with parameters: true, false or unknown under the assumptions."""

from __future__ import annotations

from flint import fmpq

from bellcli.constants.algebra import polynomials
from bellcli.constants.algebra.field import ONE, Monomial, Scalar, from_monomial, generator, parameters
from bellcli.constants.algebra.ring import Atom, Kind
from bellcli.constants.decision.conditions import Condition, current, supposing
from bellcli.constants.decision.decide import is_zero, part_sign
from bellcli.constants.decision.inequalities import Inequality, are_contradictory, linear_form
from bellcli.constants.decision.realness import Proviso, real_if
from bellcli.constants.enclosure.balls import FINE, ROUGH, enclose
from bellcli.syntax.statements import Relation
from bellcli.syntax.tree import is_call

_LONGEST = 200  # terms; no sign is sought in a longer polynomial


def holds(condition: Condition) -> bool | None:
    """Whether the assumptions imply a condition (True) or its opposite (False). None is unknown."""
    if condition.relation is Relation.REAL:
        return condition.names <= current().real_names or None
    if condition.relation is Relation.INTEGER:
        return condition.names <= current().integer_names or None
    if condition.relation is Relation.UNEQUAL:
        return _are_unequal(condition.difference)
    if condition.relation is Relation.OFF_CUT:
        return condition in current().conditions or None
    sign = _sign_of_excess(condition)
    if sign is None:
        return False if _is_ruled_out(condition) else None
    return sign > 0 or (sign == 0 and condition.relation is Relation.AT_LEAST)


def _sign_of_excess(inequality: Condition) -> int | None:
    is_of_real_part = inequality.relation is Relation.REAL_PART_GREATER
    return (_real_part_sign if is_of_real_part else known_sign)(inequality.difference)


def _is_ruled_out(inequality: Condition) -> bool:
    """a <= 0 leaves the sign of a open, as it may be 0, and yet a > 0 cannot hold.

    What is negative inside the assumed region is not positive on its border.
    """
    weak = [known for known in current().conditions if known.relation is Relation.AT_LEAST]
    if not weak or inequality.relation is Relation.AT_LEAST:
        return False
    value = inequality.difference
    if _is_linear(value) and are_contradictory([*_assumed_inequalities(), Inequality(linear_form(value))]):
        return True
    with supposing(known._replace(relation=Relation.GREATER) for known in weak):
        return _sign_of_excess(inequality) == -1


def _are_unequal(difference: Scalar) -> bool | None:
    """Unlike `known_sign`, this allows no isolated exception: a^2 != 0 does not follow from a being real."""
    if not parameters(difference):
        return not is_zero(difference)
    for known in current().conditions:
        strict = known.relation in (Relation.UNEQUAL, Relation.GREATER)
        if strict and not parameters(known.difference / difference):
            return True
    if not _is_linear(difference):
        return None
    form, rows = linear_form(difference), _assumed_inequalities()
    sides = [Inequality({key: value * side for key, value in form.items()}, strict=False) for side in (1, -1)]
    return are_contradictory([*rows, *sides]) or None


def is_met(proviso: Proviso) -> bool:
    return proviso is not None and all(holds(condition) for condition in proviso)


def is_known_real(value: Scalar) -> bool:
    return is_met(real_if(value))


def known_sign(value: Scalar) -> int | None:
    """The sign of a constant that is known to be real, apart from the isolated values where it vanishes.

    It is sought in the linear inequalities that are assumed, for the whole and then for each factor. None
    is unknown, and is also the answer for some true statements, such as 2 + sin(a) > 0 for real a.

    >>> with supposing([Condition(Relation.GREATER, evaluate(parse("a")), fmpq(2))]):
    ...     known_sign(evaluate(parse("1 - a^2"))), known_sign(evaluate(parse("a - 3")))
    (-1, None)
    """
    if isinstance(value, fmpq) or not parameters(value):
        return None if part_sign(value, imaginary=True) else part_sign(value, imaginary=False)
    if len(value.top) * len(value.bottom) > _LONGEST or not is_known_real(value):
        return None
    cleared = _cleared(value)
    if (sign := _real_part_sign(cleared)) is not None:
        return sign
    sign, rest = 1, cleared
    for factor, count in polynomials.factor(cleared):
        if parameters(factor):
            factor_sign = _real_part_sign(factor) if count % 2 else 1
            if factor_sign is None or not is_known_real(factor):
                return None
            sign, rest = sign * factor_sign, rest / factor**count
    return None if parameters(rest) else sign * part_sign(rest, imaginary=False)


def is_negative_real(value: Scalar) -> bool:
    """Whether a constant is known to lie on the cut of the logarithm."""
    if isinstance(value, fmpq):
        return value < 0
    if not parameters(value) and enclose(value, ROUGH).real > 0:
        return False
    return known_sign(value) == -1


def is_positive_atom(atom: Atom) -> bool:
    """For a root or an exponential, whether all its real powers are positive."""
    if atom.expression.names:
        return known_sign(generator(atom, fmpq(1, 2) if atom.algebraic else ONE)) == 1
    if atom.kind in (Kind.EXPONENTIAL, Kind.PI, Kind.INTEGER):
        return atom.real
    return atom.real and enclose(generator(atom), FINE).real > 0


def _cleared(value: Scalar) -> Scalar:
    """For a real quotient, a polynomial with the same sign."""
    bottom = polynomials.denominator(value)
    return polynomials.numerator(value) * bottom if parameters(bottom) else value


def _is_linear(value: Scalar) -> bool:
    bottom = polynomials.denominator(value)
    return not parameters(bottom) and real_if(bottom) is not None


def _assumed_inequalities() -> list[Inequality]:
    rows = []
    for known in current().conditions:
        value = (
            known.difference if known.relation is Relation.REAL_PART_GREATER else _cleared(known.difference)
        )
        if known.is_inequality and _is_linear(value):
            rows.append(Inequality(linear_form(value), known.relation is not Relation.AT_LEAST))
    return rows


def _real_part_sign(value: Scalar) -> int | None:
    """x > 0 follows if the assumptions, the signs of the monomials of x, and x <= 0 contradict each other."""
    if not parameters(value):
        return part_sign(value, imaginary=False)
    if not _is_linear(value):
        return None
    form, rows = linear_form(value), _assumed_inequalities()
    signs = {monomial: _monomial_sign(monomial, rows) for monomial in form if monomial}
    rows += [Inequality({monomial: fmpq(sign)}) for monomial, sign in signs.items() if sign]
    for sign in (1, -1):
        opposite = Inequality(
            {monomial: coefficient * -sign for monomial, coefficient in form.items()}, False
        )
        if are_contradictory([*rows, opposite]):
            return sign
    return None


def _monomial_sign(monomial: Monomial, rows: list[Inequality]) -> int | None:
    if not is_known_real(from_monomial(monomial)):
        return None
    sign = 1
    for atom, exponent in monomial:
        if exponent.q > 1 or exponent.p % 2 == 0 or atom.kind is Kind.EXPONENTIAL:
            continue  # a real root, a square or a real exponential
        if is_call(atom.expression, "Abs", "cosh"):
            continue
        alone = ((atom, ONE),)
        found = [
            side for side in (1, -1) if are_contradictory([*rows, Inequality({alone: fmpq(-side)}, False)])
        ]
        if not found:
            return None
        sign *= found[0]
    return sign
