"""The verdict on a claim that is made of a closed form."""

from __future__ import annotations

from bellcli.check.judges.identity import equals_closed_form
from bellcli.check.judges.series import judge_series
from bellcli.check.outcome import Outcome
from bellcli.closed.result import ClosedForm
from bellcli.syntax.tree import Node


def judge_closed(form: ClosedForm, claim: Node) -> Outcome:
    """The claim is an equality. If algebra turns it into the closed form, that settles it.

    Any other claim is held against the function that was given, by series and by values.
    """
    return equals_closed_form(form, claim) or judge_series(form.source, claim, form.variable, equality=True)
