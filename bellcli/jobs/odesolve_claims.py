"""The verdict on what is claimed of the result of `odesolve`."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence

from bellcli.check.judges.solutions import Claim, judge_particular, judge_solution
from bellcli.check.outcome import Difference, Outcome, Written
from bellcli.errors import BellError
from bellcli.jobs.odesolve_result import OdeResult
from bellcli.ode.result import NONE, UNDECIDED
from bellcli.reader.equation import Problem
from bellcli.reader.parser import parse_list
from bellcli.reader.unknown import Letters
from bellcli.syntax import tree
from bellcli.syntax.tree import Node


def judge(texts: Sequence[str], result: OdeResult, settings: Mapping[str, Node]) -> Outcome:
    """Each text is a list of formulas, or else `none` or `undecided`."""
    problem = result.problem
    claims = [_read(text.strip(), problem, settings) for text in texts]
    if result.particular:
        outcome = judge_particular(problem, result.particular, claims)
    elif result.solution:
        outcome = judge_solution(result.solution, claims)
    else:
        from bellcli.check.judges.analytic_solutions import judge_analytic

        answer = result.series or result.closed
        assert answer is not None
        outcome = judge_analytic(problem, answer, claims)
    return _in_letters(outcome, problem.letters)


def _read(text: str, problem: Problem, settings: Mapping[str, Node]) -> Claim:
    if text.lower() in (NONE, UNDECIDED):
        return Claim(text.lower(), [])
    letters = problem.letters
    variable = letters.name(problem.variable)
    bare = re.sub(rf"(?<![\w\\])\\?{letters.unknown}\s*(\(\\?{variable}\))?\s*=", "", text)
    formulas = parse_list(bare, (variable,))
    if any(letters.unknown in formula.names for formula in formulas):
        hint = f"give y as a formula in {problem.variable} and free constants"
        raise BellError("the claimed solution holds y itself", hint)
    return Claim(text, [tree.substitute(letters.inward(formula), settings) for formula in formulas])


def _in_letters(outcome: Outcome, letters: Letters) -> Outcome:
    if letters == Letters():
        return outcome

    def shown(text: str) -> str:
        return Written(letters.tree(text.tree)) if isinstance(text, Written) else letters.text(text)

    return outcome._replace(
        differences=[
            Difference(shown(term), claimed, shown(correct)) for term, claimed, correct in outcome.differences
        ],
        hint=outcome.hint and letters.text(outcome.hint),
        reason=outcome.reason and letters.text(outcome.reason),
    )
