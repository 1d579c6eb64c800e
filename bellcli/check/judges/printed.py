"""Judges a side of a manuscript against its subjects. A general formula or a namesake must raise no alarm.

Each judge here gives None for what turns out to be no claim of ours. What is probably a claim, and cannot be
read or settled, is skipped with a reason.
"""

from __future__ import annotations

import re
from dataclasses import replace

from bellcli.check.claims import BellSymbol, Formula, PrintedClaim, Subject
from bellcli.check.judges.parameters import with_remarks
from bellcli.check.judges.printed_expansions import judge_printed_expansion
from bellcli.check.judges.printed_polynomials import judge_printed_polynomial
from bellcli.check.judges.printed_transforms import judge_printed_transform
from bellcli.check.notation import ends_openly, has_operator
from bellcli.check.outcome import OK, Outcome, doubted, skipped
from bellcli.check.reading.parser import Reading
from bellcli.errors import BellError, LimitError

_EITHER_SIGN = re.compile(r"\\(pm|mp)(?![A-Za-z])")
_ANTIDERIVATIVE = re.compile(r"[^L]{0,30}\\int\s*_\s*\{?0\}?\s*\^\s*\{?[xz]")


def judge_printed(printed: PrintedClaim) -> Outcome | None:
    """A failure against a subject that is only likely leaves the next one its turn."""
    unsettled = None
    for subject in printed.subjects:
        if isinstance(subject, BellSymbol):
            outcome = judge_printed_polynomial(subject, printed)
            return outcome and doubted(outcome, printed.doubt)
        outcome = _with_either_sign(subject, printed)
        if outcome is None:
            continue
        has_failed_before = bool(unsettled and unsettled.differences)
        if outcome.status == OK or (outcome.differences and not subject.doubt and not has_failed_before):
            return doubted(outcome, printed.doubt)
        if unsettled is None or (outcome.differences and not has_failed_before):
            unsettled = doubted(outcome, printed.doubt or subject.doubt)
    return unsettled


def _with_either_sign(subject: Subject, printed: PrintedClaim) -> Outcome | None:
    """A formula with plus-or-minus is two claims."""
    if not isinstance(subject, Formula) or not all(
        _EITHER_SIGN.search(text) for text in (subject.text, printed.claimed)
    ):
        return _in_any_reading(subject, printed)
    for signs in ({"pm": "+", "mp": "-"}, {"pm": "-", "mp": "+"}):
        text, claimed = (_with_signs(side, signs) for side in (subject.text, printed.claimed))
        outcome = _in_any_reading(replace(subject, text=text), replace(printed, claimed=claimed))
        if outcome is None or outcome.status != OK:
            break
    return outcome


def _with_signs(text: str, signs: dict[str, str]) -> str:
    return _EITHER_SIGN.sub(lambda match: signs[match[1]], text)


def _in_any_reading(subject: Subject, printed: PrintedClaim) -> Outcome | None:
    """A claim that fails is tried as a book may have meant it, and an ok says which reading held."""
    outcome = _in_reading(subject, printed, None)
    if outcome is None or outcome.status == OK or printed.own_output:
        return outcome
    texts = f"{subject.text if isinstance(subject, Formula) else ''} {printed.claimed}"
    for reading in Reading:
        other = _in_reading(subject, printed, reading) if re.search(reading.sign, texts) else None
        if other and other.status == OK:
            return with_remarks(other, [reading.remark])
        if other and not other.differences:
            outcome = doubted(outcome, f"it may hold if {reading.remark}")
    return outcome


def _in_reading(subject: Subject, printed: PrintedClaim, reading: Reading | None) -> Outcome | None:
    assert not isinstance(subject, BellSymbol)
    try:
        if not isinstance(subject, Formula):
            from bellcli.check.judges.initial_values import judge_solution

            return judge_solution(subject, printed, reading)
        is_expansion = printed.approximate or ends_openly(printed.claimed)
        is_plain = not has_operator(subject.text) or _ANTIDERIVATIVE.match(subject.text)
        if is_expansion and is_plain and not has_operator(printed.claimed):
            return judge_printed_expansion(subject, printed, reading)
        return judge_printed_transform(subject, printed, reading)
    except LimitError as error:
        if printed.own_output or isinstance(subject, Formula) and has_operator(subject.text):
            raise
        return skipped(error.message)
    except BellError as error:
        return skipped(error.message)._replace(hint=error.hint)
