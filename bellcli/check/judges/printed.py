"""Judges a side of a manuscript against its subjects. A general formula or a namesake must raise no alarm.

Each judge here gives None for what turns out to be no claim of ours. What is probably a claim, and cannot be
read or settled, is skipped with a reason.
"""

from __future__ import annotations

import re

from bellcli.check.claims import BellSymbol, Formula, PrintedClaim, Subject
from bellcli.check.judges.parameters import with_remarks
from bellcli.check.judges.printed_expansions import judge_printed_expansion
from bellcli.check.judges.printed_polynomials import judge_printed_polynomial
from bellcli.check.judges.printed_transforms import judge_printed_transform
from bellcli.check.notation import ends_openly, has_operator
from bellcli.check.outcome import MISMATCH, OK, Outcome, doubted, skipped
from bellcli.check.reading.parser import Reading
from bellcli.errors import BellError, LimitError


def judge_printed(printed: PrintedClaim) -> Outcome | None:
    unsettled = None
    for subject in printed.subjects:
        if isinstance(subject, BellSymbol):
            outcome = judge_printed_polynomial(subject, printed)
            return outcome and doubted(outcome, printed.doubt)
        outcome = _in_any_reading(subject, printed)
        if outcome and (outcome.status in (OK, MISMATCH) or outcome.differences):
            return doubted(outcome, printed.doubt or subject.doubt)
        unsettled = unsettled or outcome
    return unsettled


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
        if is_expansion and not has_operator(subject.text) and not has_operator(printed.claimed):
            return judge_printed_expansion(subject, printed, reading)
        return judge_printed_transform(subject, printed, reading)
    except LimitError as error:
        if printed.own_output or isinstance(subject, Formula) and has_operator(subject.text):
            raise
        return skipped(error.message)
    except BellError as error:
        return skipped(error.message)._replace(hint=error.hint)
