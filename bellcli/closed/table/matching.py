"""Finds the entry that fits a term: term = polynomial * exp(rate*x) * one side of the entry.

Shapes propose values for the wildcards. The proof is a division in the normal form, which must leave nothing
but the polynomial and the exponential. A side that is a sum is matched by its hardest term, its key, and the
caller is handed the other terms to take away.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from functools import cache
from itertools import permutations
from typing import NamedTuple

from bellcli.closed.algebra.normal import normal
from bellcli.closed.algebra.polynomials import is_polynomial
from bellcli.closed.algebra.signs import taken_as_positive, taken_as_right_of_zero
from bellcli.closed.algebra.terms import Term, is_linear, name_of, split, split_for_rules
from bellcli.closed.algebra.variables import FREQUENCY, TIME, S
from bellcli.closed.reduction import difficulty
from bellcli.closed.table.entries import PAIRS
from bellcli.closed.table.pair import SHIFT, Pair, Use, formula, statements
from bellcli.closed.table.shapes import Outline, all_alike, outline
from bellcli.closed.table.solving import Solution, solutions, unknowns, with_solution
from bellcli.constants.algebra.field import ZERO, Scalar, as_integer, parameter
from bellcli.constants.algebra.polynomials import coefficient_list
from bellcli.constants.algebra.trees import to_expression
from bellcli.constants.decision.conditions import Condition, current, supposing
from bellcli.constants.values.evaluation import evaluate
from bellcli.errors import BellError, LimitError
from bellcli.syntax.statements import Relation
from bellcli.syntax.tree import Node

_MOST_LOWERED = 3  # an exponent of the entry may be this much below the term's; the polynomial makes it up
_SPELLINGS = {"erfc": "erf", "log": "log|asinh|acosh|atanh"}  # what the normal form makes into these calls


class Match(NamedTuple):
    pair: Pair
    values: Solution  # of the wildcards
    shift: Scalar  # the entry is taken at s + shift
    polynomial: list[Scalar]
    rate: Scalar
    surplus: Scalar  # what the entry gives beyond the term

    def wording(self, x: str) -> str:
        pair = self.pair
        rules = [
            (len(self.polynomial) > 1, "a factor t is -d/ds" if x == TIME else "a factor s is d/dt"),
            (self.rate if x == TIME else self.shift, "a factor exp(c*t) puts s - c for s"),
            (x == FREQUENCY and self.rate, "a factor exp(-c*s) is a delay by c"),
        ]
        used = ", and ".join(text for applies, text in rules if applies)
        return f"By the table, {pair.time} has the transform {pair.transform} ({pair.source})." + (
            f" Besides, {used}." if used else ""
        )


class _Pattern(NamedTuple):
    key: Node
    outline: Outline
    is_whole: bool  # whether the key is all of its side


@cache
def _pattern(pair: Pair, x: str) -> _Pattern:
    given = [Condition(how, evaluate(left), evaluate(right)) for left, right, how in statements(pair)]
    with supposing(condition for condition in given if condition.relation is not Relation.INTEGER):
        shifted = {x: S + parameter(SHIFT)} if x == FREQUENCY else {}
        terms = split_for_rules(normal(formula(pair.side(x)), x, shifted, opened=True), x)
        key = max(terms, key=difficulty)
        return _Pattern(to_expression(key.value(x)), outline(key, x), len(terms) == 1)


def _candidates(term: Term, x: str, last_resort: bool) -> Iterator[Pair]:
    """By the text alone, since to read an entry takes a millisecond."""
    names = [_SPELLINGS.get(name_of(atom), re.escape(name_of(atom))) for atom, _ in term.calls]
    if not is_linear(term.exponent, x):
        names.append("exp|sinh|cosh")
    if x == FREQUENCY and any(part.exponent for base, _ in term.powers for part in split(base, x)):
        return  # no transform in the table has an exponential in a sum under a power
    for pair in PAIRS:
        text = pair.side(x)
        if pair.use & (Use.FORWARD if x == TIME else Use.INVERSE) and pair.last_resort == last_resort:
            is_plain = not re.search(r"bessel|erf|gamma\([^)]*s|[SC]h?i\(|Ei|expint|log\(.*[st]|lommel", text)
            if all(re.search(name, text) for name in names) and (term.calls or is_plain):
                yield pair


def find(term: Term, x: str, last_resort: bool, can_take: Callable[[Scalar], bool]) -> Match | None:
    """The conditions of the entry that is found are adopted. `can_take` is asked about its surplus."""
    subject = outline(term, x)
    for pair in _candidates(term, x, last_resort):
        pattern = _pattern(pair, x)
        for solution in _proposals(pattern.outline, subject):
            with supposing() as trial:
                match = _proved(pair, pattern, {SHIFT: ZERO, **solution}, term, x)
            if match is not None and can_take(match.surplus):
                current().adopted += trial.adopted
                return match
    return None


def other_side(match: Match, y: str, point: Scalar) -> Scalar:
    """The side of the entry in the variable y, at a point."""
    return normal(formula(match.pair.side(y)), y, {**match.values, y: point})


def _proposals(pattern: Outline, subject: Outline) -> Iterator[Solution]:
    """Each power of the entry is paired with one of the term, or with none, when its exponent must be 0."""
    places: list[int | None] = [*range(len(subject.powers)), *[None] * len(pattern.powers)]
    needed = {place for place, (_, count) in enumerate(subject.powers) if (as_integer(count) or -1) < 0}
    if len(needed) > len(pattern.powers):
        return
    for choice in dict.fromkeys(permutations(places, len(pattern.powers))):
        if not needed <= set(choice):
            continue
        pairs = [
            (base, subject.bases[place]) for base, place in zip(pattern.bases, choice) if place is not None
        ]
        gaps = [
            (ZERO if place is None else subject.powers[place][1]) - count
            for (_, count), place in zip(pattern.powers, choice)
        ]
        for equations in all_alike(*zip((pattern.shape, subject.shape), *pairs)):
            for solution in solutions([left - right for left, right in equations]):
                yield from _with_exponents(gaps, solution)


def _with_exponents(gaps: list[Scalar], solution: Solution) -> Iterator[Solution]:
    """The term's exponent less the entry's must be 0, 1, 2, ... for each base."""
    gaps = [with_solution(gap, solution) for gap in gaps]
    if not all(unknowns(gap) or _is_natural(gap) for gap in gaps):
        return
    open_gap = next(filter(unknowns, gaps), None)
    if open_gap is None:
        yield solution
        return
    for lowered in range(_MOST_LOWERED + 1):
        for more in solutions([open_gap - lowered]):
            if more:
                yield from _with_exponents(gaps, {**solution, **more})


def _is_natural(value: Scalar) -> bool:
    whole = as_integer(value)
    return whole is not None and whole >= 0


def _meets_conditions(pair: Pair, values: Solution) -> bool:
    for left, right, relation in statements(pair):
        difference = evaluate(left, values) - evaluate(right, values)
        if relation is Relation.INTEGER:
            is_met = as_integer(difference) is not None
        else:
            is_met = (taken_as_positive if relation is Relation.GREATER else taken_as_right_of_zero)(
                difference
            )
        if not is_met:
            return False
    return True


def _proved(pair: Pair, pattern: _Pattern, values: Solution, term: Term, x: str) -> Match | None:
    names = (formula(pair.time).names | formula(pair.transform).names) - {TIME, FREQUENCY}
    if (
        not names <= values.keys()
        or any(map(unknowns, values.values()))
        or not _meets_conditions(pair, values)
    ):
        return None
    try:
        key = normal(pattern.key, x, values, opened=True)
        quotient = split(term.value(x) / key, x)
        shifted = {**values, x: S + values[SHIFT]} if x == FREQUENCY else values
        rest = ZERO if pattern.is_whole else normal(formula(pair.side(x)), x, shifted, opened=True) - key
    except LimitError:
        raise
    except BellError:  # these values meet a pole of the formula
        return None
    if len(quotient) != 1:
        return None
    [factor] = quotient
    if (
        factor.powers
        or factor.calls
        or not (is_polynomial(factor.rational, x) and is_linear(factor.exponent, x))
    ):
        return None
    polynomial, rate = coefficient_list(factor.rational, x), factor.exponent / parameter(x)
    return Match(pair, values, values[SHIFT], polynomial, rate, factor.value(x) * rest)
