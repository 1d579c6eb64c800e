"""Judges the claim that a function has a certain expansion about a point, or at infinity."""

from __future__ import annotations

from bellcli.check.judges.truncation import judge_truncation
from bellcli.check.outcome import Difference, Outcome, Written, up_to_order
from bellcli.syntax import tree
from bellcli.syntax.function import FREQUENCY, Function
from bellcli.syntax.tree import Node, Symbol


def judge_expansion(function: Function, claim: Node, about: Node | None) -> Outcome:
    """`about` is None for infinity. The engines expand in the time at 0 and in s at infinity, so letters are swapped.

    >>> judge_expansion(Function(parse("log(x)"), "x"), parse("(x - 1) + (x - 1)^2/2"), parse("1")).differences
    [Difference(term='(x - 1)^2', claimed='1/2', correct='-1/2')]
    """
    variable = function.variable
    inner = FREQUENCY if about is None else "t" if variable == FREQUENCY else variable
    outer, own = Symbol(variable), Symbol(inner)
    there: dict[str, Node] = {inner: outer, variable: own if about is None else own + about}
    back: dict[str, Node] = {variable: own, inner: outer if about is None else outer - about}

    def restored(text: str) -> str:
        return Written(tree.substitute(text.tree, back)) if isinstance(text, Written) else text

    correct, claimed = (
        Function(tree.substitute(side, there), inner) for side in (function.expression, claim)
    )
    outcome = judge_truncation(correct, claimed)
    evidence = outcome.evidence
    if about is None and evidence and evidence.startswith("order"):  # for a transform, order n is 1/s^(n + 1)
        evidence = up_to_order(int(evidence.split()[1]) + 1)
    differences = [Difference(*map(restored, item)) for item in outcome.differences]
    return outcome._replace(differences=differences, evidence=evidence)
