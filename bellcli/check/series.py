"""Holds a claimed series, in 1/s or in time, against the true one."""

from __future__ import annotations

from typing import NamedTuple

from bellcli import limits
from bellcli.check.claim import OK, Outcome
from bellcli.check.coefficients import Pair, compare, with_slack
from bellcli.constants.decide import ceiling
from bellcli.constants.field import ZERO, Scalar, parameters, rational_part
from bellcli.errors import BellError
from bellcli.laplace.remainder import has_remainder
from bellcli.laplace.result import Expansion, Part
from bellcli.laplace.transform import DEFAULT_ORDER, expand_function, finite_span, invert, laplace
from bellcli.series.series import Term
from bellcli.syntax import tree
from bellcli.syntax.function import FREQUENCY, Function
from bellcli.syntax.text import to_text
from bellcli.syntax.tree import DOTS, Node, Sum, Symbol

CLOSED_FORM_ORDER = 2 * DEFAULT_ORDER


class ClaimedSeries(NamedTuple):
    expansion: Expansion
    closed_form: bool
    whole: bool = False  # whether a part with no O-term claims all of a finite sum


def _without_dots(node: Node) -> Node:
    if isinstance(node, Sum):
        ends = [k for k, child in enumerate(node.children) if tree.is_call(tree.factors(child)[-1], DOTS)]
        return tree.add(*node.children[: ends[0]]) if ends and ends[0] else node
    return node


def read_series(claim: Node, variable: str) -> ClaimedSeries:
    claim = tree.rewrite(claim, _without_dots)
    span = finite_span(claim, variable)
    order = None if has_remainder(claim) else CLOSED_FORM_ORDER if span is None else span
    expansion = expand_function(
        Function(claim if span is None else with_slack(claim), variable), order, integrable=False
    )
    return ClaimedSeries(expansion, span is None and not has_remainder(claim))


def _level(power: Scalar) -> Scalar:
    return rational_part(power) if parameters(power) else power


def _family(part: Part) -> tuple[Scalar, Scalar]:
    """The delay and the symbolic power that set a part apart."""
    first = part.terms[0] if part.terms else part.remainder
    return part.delay, first.power - _level(first.power) if first else ZERO


def _rank(term: Term) -> tuple[Scalar, int]:
    return _level(term.power), -term.log


def _end(part: Part) -> tuple[Scalar, float]:
    """Terms of a lower rank than this are claimed. With no O-term, that takes in the last power."""
    return _rank(part.remainder) if part.remainder else (_level(part.terms[-1].power), 1 - part.terms[-1].log)


def compare_series(function: Function, claimed: ClaimedSeries) -> Outcome:
    """The claim is of the transform if it is in s, and of the inverse if it is in time."""
    expansion = claimed.expansion
    in_frequency = expansion.is_transform
    last = max((ceiling(_end(part)[0]) for part in expansion.parts), default=DEFAULT_ORDER)
    order = max(CLOSED_FORM_ORDER if claimed.closed_form else last - in_frequency, 0)
    if claimed.whole and (not expansion.parts or any(part.remainder is None for part in expansion.parts)):
        order = max(order + DEFAULT_ORDER, min(finite_span(*function) or 0, limits.ORDER.bound))
    if has_remainder(function.expression):
        order += 1
    true = laplace(function, order) if in_frequency else invert(function, order, expansion.variable)
    ours, theirs = ({_family(part): part for part in side.parts} for side in (true, expansion))
    pairs = []
    for key in {**theirs, **ours}:
        correct, stated = ours.get(key), theirs.get(key)
        given = {_rank(term): term for term in (stated.terms if stated else [])}
        known = {_rank(term): term for term in (correct.terms if correct else [])}
        finite = correct is None or correct.remainder is None
        if stated is None:
            hidden = (
                key[0]
                and not (claimed.closed_form or claimed.whole)
                and any(not delay for delay, _ in theirs)
            )
            ranks = (
                [] if hidden else list(known)[:1]
            )  # a delayed part lies beyond any series that starts at 0
        elif stated.remainder is None and (claimed.closed_form or (claimed.whole and finite)):
            ranks = [*known, *given]
        else:
            ranks = [rank for rank in {**known, **given} if rank < _end(stated)]
        if correct and correct.remainder and any(rank >= _rank(correct.remainder) for rank in ranks):
            raise BellError("the claim goes past the O-term of the function")
        for rank in sorted(set(ranks)):
            term = given.get(rank) or known[rank]
            label = to_text(tree.multiply(expansion.monomial(term, key[0]), expansion.delay_factor(key[0])))
            pairs.append(
                Pair(label, *(side[rank].coefficient if rank in side else ZERO for side in (given, known)))
            )
    outcome = compare(pairs)
    if outcome.status == OK and claimed.closed_form:
        return outcome._replace(reason=f"the closed form was compared up to order {order} only")
    return outcome


def judge_series(function: Function, claim: Node, variable: str) -> Outcome:
    """`variable` is that of the claim."""
    if (
        variable != FREQUENCY
        and variable not in claim.names
        and "x" in claim.names - function.expression.names
    ):
        claim = tree.substitute(claim, {"x": Symbol(variable)})
    return compare_series(function, read_series(with_usual_constants(claim, function.expression), variable))


def with_usual_constants(claim: Node, subject: Node) -> Node:
    """In print, gamma is Euler's constant and i the imaginary unit, unless the subject has such a parameter."""
    usual = {"gamma": Symbol("EulerGamma"), "i": Symbol("I")}
    spelt = {name.replace("_", ""): Symbol(name) for name in subject.names}  # a1 is a_1
    renamed = {name: spelt[name.replace("_", "")] for name in claim.names if name.replace("_", "") in spelt}
    return tree.substitute(claim, {**usual, **renamed})
