"""The verdict on a claim that is made of a closed form."""

from __future__ import annotations

from bellcli.check.judges.parameters import with_remarks
from bellcli.check.judges.series import judge_series
from bellcli.check.outcome import OK, PROVED, Outcome
from bellcli.closed.result import ClosedForm
from bellcli.constants.values.evaluation import evaluate
from bellcli.errors import BellError
from bellcli.syntax.text import to_text, unquoted
from bellcli.syntax.tree import Node, Symbol, is_call

_NO_CONSTANTS = ("DiracDelta", "Heaviside", "floor", "ceiling", "frac", "Sum", "Integral", "RootSum")


def judge_closed(form: ClosedForm, claim: Node) -> Outcome:
    """The claim is an equality. If algebra turns it into the closed form, that settles it.

    Any other claim is held against the function that was given, by series and by values.
    """
    if _is_same(form.expression, claim):
        conditions = ", ".join(unquoted(condition.text()) for condition in form.conditions)
        return with_remarks(Outcome(OK, evidence=PROVED), [f"for {conditions}"] if conditions else [])
    return judge_series(form.source, claim, form.variable, equality=True)


def _is_same(first: Node, second: Node) -> bool:
    """Steps, impulses and sums have no exact value to compute with, so each stands as a new letter."""
    letters: dict[str, Node] = {}

    def with_letters(node: Node) -> Node:
        if is_call(node, *_NO_CONSTANTS):
            return letters.setdefault(to_text(node), Symbol(f"?{len(letters)}"))
        return node.with_children(map(with_letters, node.children)) if node.children else node

    try:
        return not evaluate(with_letters(first)) - evaluate(with_letters(second))
    except BellError:
        return False
