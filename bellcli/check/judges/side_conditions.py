"""Tries a claim that fails in general under the conditions that are printed beside it."""

from __future__ import annotations

import itertools
import re
from collections.abc import Callable
from contextlib import suppress

from bellcli.check.judges.parameters import with_remarks
from bellcli.check.outcome import MISMATCH, OK, VALUES, Outcome
from bellcli.check.reading.arrangement import Arranged
from bellcli.constants.decision.conditions import Condition, supposing
from bellcli.constants.values.evaluation import evaluate
from bellcli.errors import BellError, LimitError
from bellcli.reader.assumptions import read_assumptions
from bellcli.syntax import tree
from bellcli.syntax.statements import Statement
from bellcli.syntax.text import unquoted

Judge = Callable[[Arranged], Outcome]

_WHOLE_VALUES = (2, 3, 4, 7)
_IS_WHOLE = re.compile(
    r"(?<![A-Za-z\\])([a-z])\s*(?:=\s*[012]\s*,|\\in\s*\\math\w+\s*\{?[NZ]"
    r"|\W*(?:\\text\{)?[a-z -]{0,24}?(?:integer|enti?er|inteir|ganz|natur))"
)
_NO_CONDITION = re.compile(
    r"\\(?:text\w*|mbox)\s*\{[^{}]*\}|\\q?quad|\\\\|[&;]|(?<![A-Za-z\\])[a-z]{3,}|\.(?![0-9])"
)


def under_side_conditions(judge: Judge, sides: Arranged, text: str) -> Outcome:
    """The verdict in general, unless it is no plain ok and the conditions settle the claim."""
    general: Outcome | BellError
    try:
        general = judge(sides)
        if general.status == OK and not general.reason:
            return general
    except LimitError:
        raise
    except BellError as error:
        general = error
    held = not isinstance(general, BellError) and general.status == OK  # but it has assumed something
    parameters = sides.parameters(sides.subject) | sides.parameters(sides.claimed)
    with suppress(BellError):
        if statements := _inequalities(text, parameters):
            with supposing(
                Condition(each.relation, evaluate(each.left), evaluate(each.right)) for each in statements
            ):
                outcome = judge(sides)
            if outcome.status == (MISMATCH if held else OK):
                return with_remarks(
                    outcome, [f"for {', '.join(unquoted(each.text()) for each in statements)}"]
                )
    with suppress(BellError):
        if not held and (whole := sorted(whole_letters(text) & parameters)):
            return _at_whole_values(judge, sides, whole)
    if isinstance(general, BellError):
        raise general
    return general


def whole_letters(text: str) -> set[str]:
    """Those that the conditions call whole numbers."""
    return set(_IS_WHOLE.findall(text))


def _inequalities(text: str, parameters: frozenset[str]) -> list[Statement]:
    """Those that can be read, and that are about parameters only."""
    found: list[Statement] = []
    for part in _NO_CONDITION.sub(",", text).split(","):
        part = part.strip()
        with suppress(BellError):
            found += read_assumptions([part[1:-1] if part[:1] + part[-1:] == "()" else part] if part else [])
    return [each for each in found if each.names and each.names <= parameters]


def _at_whole_values(judge: Judge, sides: Arranged, names: list[str]) -> Outcome:
    for start in range(len(_WHOLE_VALUES)):
        numbers = dict(zip(names, itertools.islice(itertools.cycle(_WHOLE_VALUES), start, None)))
        values = {name: tree.Number(number) for name, number in numbers.items()}
        outcome = judge(
            sides._replace(
                subject=tree.substitute(sides.subject, values), claimed=tree.substitute(sides.claimed, values)
            )
        )
        if outcome.status != OK:
            where = ", ".join(f"{name} = {number}" for name, number in numbers.items())
            return with_remarks(outcome, [f"at {where}"] if outcome.status == MISMATCH else [])
    tried = ", ".join(map(str, _WHOLE_VALUES))
    return Outcome(OK, reason=f"tried with {' and '.join(names)} among {tried}", evidence=VALUES)
