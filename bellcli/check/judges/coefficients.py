"""Compares claimed coefficients with correct ones, allows for rounding, and looks for a pattern in the faults."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from flint import fmpq

from bellcli.check.outcome import MISMATCH, OK, PROVED, Difference, Outcome, Written
from bellcli.constants.algebra import polynomials
from bellcli.constants.algebra.field import HALF, ZERO, Scalar, parameters
from bellcli.constants.algebra.trees import describe, to_expression
from bellcli.constants.decision.decide import is_zero, part_sign, tidy
from bellcli.errors import BellError
from bellcli.reader.parser import parse
from bellcli.syntax import tree
from bellcli.syntax.text import unquoted
from bellcli.syntax.tree import Call, Node, Number, Power, Symbol

_SLACK = "round'"  # no name that a user can type begins like this

_MOST_SLACKS = 8  # in one coefficient, since each doubles the corners to be tried


class Pair(NamedTuple):
    """The two coefficients of one term."""

    term: str  # a `Written` formula, or words
    claimed: Scalar
    correct: Scalar


def as_typed(text: str) -> str:
    """For a part of a `Difference` that has no tree yet, such as the user's own words: a formula if it is one."""
    try:
        return Written(parse(text, ("s", "t", "x")), text)
    except BellError:
        return text


def with_slack(claim: Node) -> Node:
    """Each decimal in a coefficient becomes itself plus an unknown multiple of its last unit."""
    serial = itertools.count()

    def visit(node: Node) -> Node:
        if isinstance(node, Number) and node.unit is not None:
            return tree.Sum(
                [Number(node.value), tree.multiply(Number(node.unit), Symbol(f"{_SLACK}{next(serial)}"))]
            )
        if isinstance(node, Power):
            whole = isinstance(node.exponent, Number) and node.exponent.value.q == 1
            return Power(visit(node.base), node.exponent) if whole else node
        if isinstance(node, Call) or not node.children:
            return node
        return node.with_children([visit(child) for child in node.children])

    return visit(claim) if has_decimals(claim) else claim


def as_exact(node: Node) -> Node:
    """A decimal as the number that it spells. The value given to a parameter is no rounding."""
    return Number(node.value) if isinstance(node, Number) else node


def has_decimals(claim: Node) -> bool:
    return any(isinstance(node, Number) and node.unit is not None for node in tree.walk(claim))


def _slacks(value: Scalar) -> list[str]:
    return sorted(name for name in parameters(value) if name.startswith(_SLACK))


def as_written(value: Scalar) -> Scalar:
    """The coefficient without its slack."""
    for name in _slacks(value):
        value = polynomials.replace(value, name, ZERO)
    return value


def _corners(value: Scalar) -> Iterator[Scalar]:
    """The value with each slack at either end of its range."""
    names = _slacks(value)
    if not names:
        yield value
        return
    for end in (-HALF, HALF):
        yield from _corners(polynomials.replace(value, names[0], end))


def agrees(claimed: Scalar, correct: Scalar) -> bool:
    """Equal, or within half a unit of the last digit of each decimal.

    The gap is a function of the slacks on a box. It is taken to vanish somewhere unless it has one sign at
    all corners. That is exact for a real gap that is linear in each slack, and lenient where one slack
    serves several parts of it.

    >>> [agrees(evaluate(with_slack(parse(text))), fmpq(2, 3)) for text in ("0.667", "0.666")]
    [True, False]
    """
    if isinstance(claimed, fmpq) and isinstance(correct, fmpq):
        return claimed == correct
    if is_zero(as_written(claimed) - correct):
        return True
    gap, slacks = claimed - correct, _slacks(claimed)
    names = sorted(parameters(gap) - set(slacks))
    if not slacks or not all(polynomials.is_rational_in(gap, name) for name in names):
        return False
    for part in polynomials.coefficients(polynomials.numerator(gap), names).values():
        if len(_slacks(part)) > _MOST_SLACKS:
            return False
        corners = [tidy(corner) for corner in _corners(part)]
        for imaginary in (False, True):
            if {part_sign(corner, imaginary) for corner in corners} in ({1}, {-1}):
                return False
    return True


def compare(pairs: Iterable[Pair], noun: str = "term") -> Outcome:
    """Ok, or a mismatch with every pair that differs. `noun` is what the hint calls a term."""
    wrong = [
        pair._replace(claimed=as_written(pair.claimed))
        for pair in pairs
        if not agrees(pair.claimed, pair.correct)
    ]
    if not wrong:
        return Outcome(OK, evidence=PROVED)
    differences = []
    for term, claimed, correct in wrong:
        differences.append(Difference(term, Written(to_expression(claimed)), Written(to_expression(correct))))
    return Outcome(MISMATCH, differences, _pattern(wrong, noun))


def _pattern(wrong: list[Pair], noun: str) -> str | None:
    """One slip that would explain the faults: a term lost or misplaced, a sign, or a factor."""
    missing = [pair for pair in wrong if not pair.claimed]
    extra = [pair for pair in wrong if not pair.correct]
    if len(missing) == len(wrong):
        return f"a {noun} is missing" if len(wrong) == 1 else f"{len(wrong)} {noun}s are missing"
    if len(extra) == len(wrong):
        return f"a {noun} is too many" if len(wrong) == 1 else f"{len(wrong)} {noun}s are too many"
    if len(wrong) == 2 and missing and extra and missing[0].correct == extra[0].claimed:
        return unquoted(f"{extra[0].term} stands for the missing {noun} {missing[0].term}")
    if missing or extra:
        return f"a {noun} is missing" if missing else None
    ratio = tidy(wrong[0].correct / wrong[0].claimed)
    if any(tidy(pair.correct - ratio * pair.claimed) for pair in wrong[1:]):
        return None
    if ratio == -1:
        return "only the sign differs"
    return f"a common factor {describe(ratio)} is missing" if len(wrong) > 1 else None
