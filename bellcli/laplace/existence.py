"""What an expansion must satisfy to be that of a transform, or of a function that has one."""

from __future__ import annotations

from bellcli.constants.algebra.field import ZERO, Scalar, looks_negative, parameters
from bellcli.constants.algebra.trees import describe, to_expression
from bellcli.constants.decision.adoption import adopt
from bellcli.constants.decision.conditions import Condition
from bellcli.constants.decision.order import is_at_most
from bellcli.constants.decision.realness import jointly, real_if
from bellcli.constants.decision.signs import known_sign
from bellcli.errors import BellError
from bellcli.series.blocks import Term
from bellcli.series.expand import expand
from bellcli.series.expander import Approach
from bellcli.syntax import tree
from bellcli.syntax.function import FREQUENCY, Function
from bellcli.syntax.statements import Relation
from bellcli.syntax.text import quote
from bellcli.syntax.tree import Symbol


class TooLarge(BellError):
    """The first term is too large for a transform. The function, or its inverse, may still have values at t > 0."""


def require_positive_delay(delay: Scalar) -> None:
    """A delay with parameters is taken as positive, unless it is written with a minus sign."""
    if not delay:
        return
    if parameters(delay):
        likely = known_sign(delay) == 1 or not looks_negative(delay)
        is_positive = likely and adopt(
            jointly([real_if(delay), frozenset([Condition(Relation.GREATER, delay)])])
        )
    else:
        is_positive = known_sign(delay) == 1
    if not is_positive:
        exponent = tree.multiply(to_expression(-delay), Symbol(FREQUENCY))
        raise BellError(
            f"a transform cannot have the factor exp({quote(exponent)})", "a delay is exp(-a*s) with a > 0"
        )


def require_exponent_above(exponent: Scalar, bound: Scalar) -> None:
    sides = (-bound, -exponent) if looks_negative(exponent) else (exponent, bound)
    if not adopt(frozenset([Condition(Relation.REAL_PART_GREATER, *sides)])):
        raise BellError(
            f"no transform exists unless Re({describe(exponent)}) > {describe(bound)}, which the other conditions rule out"
        )


def not_integrable(function: Function, start: Scalar, first: Term) -> BellError:
    """The error for a first term that is too large. It names the term of a sum that is to blame."""
    expression, variable = function
    in_frequency = variable == FREQUENCY
    culprit = expression
    for term in tree.summands(expression):
        parts = expand(term, Approach(variable, start, in_frequency), ZERO).parts
        if in_frequency:  # a larger term may be that of an impulse
            is_culprit = any(found[:2] == first[:2] for _, series in parts for found in series.terms())
        else:
            starts = [series.valuation for _, series in parts]
            is_culprit = any(low is not None and is_at_most(low, first.power) for low in starts)
        if is_culprit:
            culprit = term
            break
    if not in_frequency:
        growth = f"the power {describe(first.power)}"
        message = (
            f"{quote(culprit)} is not integrable at {variable} = {describe(start)}: it begins with {growth}"
        )
        return TooLarge(message, "a transform needs every power to be above -1", culprit.place)
    message = (
        f"{quote(culprit)} does not tend to 0 as s tends to infinity, and its inverse is no sum of impulses"
    )
    hint = "only whole powers of s may fail to decay: s^k stands for DiracDelta(t, k)"
    return TooLarge(message, hint, culprit.place)
