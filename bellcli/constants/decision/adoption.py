"""Where a sign or a realness is unknown, one case is adopted. It becomes a stated condition of the result."""

from __future__ import annotations

from collections.abc import Iterable

from flint import fmpq

from bellcli.advice import SAY_WHAT_IS_KNOWN
from bellcli.constants.algebra.field import ZERO, Scalar, parameter, parameters
from bellcli.constants.algebra.polynomials import denominator
from bellcli.constants.algebra.ring import Kind
from bellcli.constants.algebra.trees import describe, to_expression
from bellcli.constants.decision.conditions import Condition, can_adopt, current, positive, supposing
from bellcli.constants.decision.decide import is_evidently_nonzero, undecided
from bellcli.constants.decision.realness import Proviso, real_if
from bellcli.constants.decision.samples import real_points
from bellcli.constants.decision.signs import holds, known_sign
from bellcli.constants.enclosure.balls import ROUGH, enclose
from bellcli.errors import UndecidedError
from bellcli.syntax.statements import Relation, Statement
from bellcli.syntax.text import to_text


def adopt(proviso: Proviso) -> bool:
    """Make the conditions hold from now on. If they cannot all hold, nothing is adopted."""
    if proviso is None:
        return False
    if all(holds(condition) for condition in proviso):
        return True
    with supposing() as trial:
        for condition in _simplest_first(proviso):
            verdict = holds(condition)
            if verdict is False or (verdict is None and not _is_possible(condition)):
                return False
            if verdict is None:
                trial.adopted.append(condition)
    if not can_adopt():
        return False
    current().adopted += trial.adopted
    return True


def adopt_sign(value: Scalar) -> int:
    """The sign of a real constant. If it is open, it is taken as positive where positive parameters allow."""
    sign = known_sign(value)
    if sign is None and parameters(value) and adopt(real_if(value)):
        sign = known_sign(value)
        if sign is None:
            likely = _likely_sign(value)
            sign = next(
                (side for side in (likely, -likely) if adopt(frozenset([positive(value * side)]))), None
            )
    if sign is None:
        raise UndecidedError(
            f"{describe(value)} is not known to be real, so it has no known sign", SAY_WHAT_IS_KNOWN
        )
    return sign


def adopt_nonzero(value: Scalar) -> None:
    """What vanishes on some branch only is taken where it does not: for real or for positive parameters."""
    names = sorted(parameters(value))
    for conditions in (all_real(names), [positive(parameter(name)) for name in names]):
        with supposing(conditions):
            is_nonzero = bool(names) and is_evidently_nonzero(value)
        if is_nonzero and adopt(frozenset(conditions)):
            return
    raise undecided(value, ZERO)


def all_real(names: Iterable[str]) -> list[Condition]:
    return [Condition(Relation.REAL, parameter(name)) for name in sorted(names)]


def _simplest_first(conditions: Iterable[Condition]) -> list[Condition]:
    """An inequality can be judged only once the conditions for its sides to be real are in place."""

    def complexity(condition: Condition) -> tuple[bool, int, str]:
        inner = real_if(condition.difference) or ()
        return condition.is_inequality, len(inner), to_text(to_expression(condition.difference))

    return sorted(conditions, key=complexity)


def _is_affine(value: Scalar) -> bool:
    if isinstance(value, fmpq):
        return True
    if parameters(denominator(value)):
        return False
    for _, monomial in value.terms(value.top):
        varying = [(atom.kind, exponent) for atom, exponent in monomial if atom.expression.names]
        if varying not in ([], [(Kind.PARAMETER, 1)]):
            return False
    return True


def _is_possible(condition: Condition) -> bool:
    """A result under conditions that nothing meets would be empty. Linear ones were tried by `holds`."""
    if condition.relation is not Relation.GREATER:
        return True
    if all(_is_affine(known.difference) for known in (condition, *current().conditions)):
        return True
    with supposing([condition]):
        return any(any(real_points(condition.difference, positive)) for positive in (True, False))


def _likely_sign(value: Scalar) -> int:
    balls = [enclose(value, ROUGH, point).real for point in real_points(value, positive=True)]
    return -1 if balls and not any(ball > 0 for ball in balls) else 1


def to_statements(conditions: list[Condition]) -> list[Statement]:
    """For the reader: without `a real` where an inequality already says so."""
    compared = frozenset().union(*[known.names for known in conditions if known.relation is Relation.GREATER])
    statements = []
    for relation, left, right in conditions:
        if relation is Relation.REAL and parameters(left) <= compared:
            continue
        statements.append(Statement(to_expression(left), to_expression(right), relation))
    return statements
