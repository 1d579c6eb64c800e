"""What is shown of the series of a solution, and of its closed form."""

from __future__ import annotations

from collections.abc import Iterable

from bellcli.constants.algebra.field import Scalar, parameters
from bellcli.constants.algebra.trees import to_expression
from bellcli.constants.values.evaluation import evaluate
from bellcli.errors import BellError
from bellcli.ivp.result import ClosedSolution, SeriesSolution
from bellcli.jobs.odesolve_result import OdeResult
from bellcli.laplace.result import Expansion, Part
from bellcli.ode.result import NONE, SOLVED, Step
from bellcli.reader.unknown import Letters
from bellcli.render.series import expansion_data, render_series
from bellcli.render.solution_view import View, title
from bellcli.render.style import Style, csv_text
from bellcli.series.blocks import Term
from bellcli.syntax import tree
from bellcli.syntax.statements import Relation, Statement
from bellcli.syntax.text import to_text
from bellcli.syntax.tree import Node, Symbol


def analytic_view(result: OdeResult) -> View:
    answer, letters = result.series or result.closed, result.problem.letters
    assert answer is not None
    status = NONE if answer.reason else SOLVED
    equation = tree.add(result.problem.difference)
    if isinstance(answer, SeriesSolution):
        kind, heading, last = "series", "Series solution", "The series follows."
        stated = [each for branch in answer.branches for each in branch.conditions]
        found = [answer.grouped] if answer.grouped else [branch.to_tree() for branch in answer.branches]
    else:
        kind, heading, last = "closed", "Solution", "Invert the transform."
        stated = [*answer.conditions]
        found = [] if answer.expression is None else [answer.expression]
    conditions = [*dict.fromkeys(stated)]
    if isinstance(answer, ClosedSolution) and answer.from_origin:
        conditions.append(Statement(Symbol(result.problem.variable), answer.origin, Relation.GREATER))

    def data() -> dict[str, object]:
        own = (
            _series_data(answer, letters)
            if isinstance(answer, SeriesSolution)
            else _closed_data(answer, letters)
        )
        return {
            "equation": to_text(letters.tree(equation)),
            "status": status,
            "reason": answer.reason and letters.text(answer.reason),
            **own,
            "constants": [*answer.constants],
            "conditions": [_in_letters(each, letters).text() for each in dict.fromkeys(stated)],
        }

    def steps() -> list[Step]:
        ending = Step(
            last if found else f"Result: none; {answer.reason}.", [(Symbol("y"), each) for each in found]
        )
        return [*answer.steps, ending]

    remarks = [f"none: {answer.reason}"] if answer.reason else [each.remark() for each in conditions]
    return View(
        title(heading, equation, result),
        kind,
        "solution",
        status,
        remarks,
        data,
        steps,
        conditions=conditions,
    )


def _in_letters(statement: Statement, letters: Letters) -> Statement:
    return statement._replace(left=letters.tree(statement.left), right=letters.tree(statement.right))


def _text(node: Node | None, letters: Letters) -> str | None:
    return None if node is None else to_text(letters.tree(node))


def _closed_data(closed: ClosedSolution, letters: Letters) -> dict[str, object]:
    return {
        "closed_form": _text(closed.expression, letters),
        "valid_from": _text(closed.origin if closed.from_origin else None, letters),
    }


def _series_data(series: SeriesSolution, letters: Letters) -> dict[str, object]:
    """The keys of `series` hold the first branch."""
    branches = [expansion_data(_renamed(branch, letters)) for branch in series.branches]
    first = branches[0] if branches else {"terms": [], "remainders": []}
    return {
        **{key: first[key] for key in ("order", "terms", "remainders", "about", "base") if key in first},
        "branches": [
            {key: each[key] for key in ("terms", "remainders")} for each in branches if branches[1:]
        ],
        "exponents": [_text(to_expression(each), letters) for each in series.exponents],
    }


def series_rows(result: OdeResult, style: Style) -> Iterable[str]:
    """In the formats that hold one series and nothing else."""
    assert result.series is not None
    branches = result.series.branches
    if len(branches) == 1:
        return render_series(_renamed(branches[0], result.problem.letters), style)
    if not branches and style.format == "csv":
        return csv_text(["power", "log", "coefficient"], [])
    hint = "give the value of the highest derivative to pick one" if branches else result.series.reason
    raise BellError(f"the format {style.format} holds one series, and there are {len(branches)}", hint)


def _renamed(expansion: Expansion, letters: Letters) -> Expansion:
    def value(scalar: Scalar) -> Scalar:
        is_hidden = not parameters(scalar).isdisjoint(letters.hidden)
        return evaluate(letters.tree(to_expression(scalar))) if is_hidden else scalar

    def term(each: Term) -> Term:
        return Term(value(each.power), each.log, value(each.coefficient))

    if not letters.hidden:
        return expansion
    assert expansion.centre is not None
    return expansion._replace(
        variable=letters.name(expansion.variable),
        parts=[
            Part(delay, [*map(term, terms)], rest and term(rest)) for delay, terms, rest in expansion.parts
        ],
        centre=expansion.centre._replace(point=value(expansion.centre.point)),
    )
