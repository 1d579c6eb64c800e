"""The results of `odesolve`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from bellcli.advice import Advice, Option
from bellcli.errors import shorten
from bellcli.ode.equation import Equation
from bellcli.ode.result import SOLVED, UNDECIDED, Family, Solution, Step
from bellcli.render.style import Style, csv_text, json_text
from bellcli.render.table import table
from bellcli.render.wording import with_flags
from bellcli.syntax.text import quote, to_text, unquoted
from bellcli.syntax.tree import Node, Symbol


def _texts(families: list[Family]) -> list[str]:
    return [to_text(family.shown) for family in families]


def _constraints(solution: Solution) -> list[Node]:
    families = [*solution.general, *solution.constant_solutions]
    return list(dict.fromkeys(family.constraint for family in families if family.constraint))


def _steps(solution: Solution) -> Iterator[Step]:
    for verdict in solution.verdicts:
        yield Step(
            "The equation is F = 0." if len(solution.verdicts) == 1 else "A factor is F = 0.",
            [(Symbol("F"), verdict.factor.to_tree())],
        )
        yield from verdict.steps
        found = [(Symbol("y"), family.shown) for family in verdict.families]
        yield Step(
            "The general solution follows." if found else f"Result: {verdict.status}; {verdict.reason}.",
            found,
        )


def remarks(solution: Solution, constants: bool) -> list[str]:
    """What a reader must know beside the families."""
    lines = [f"{solution.status}: {solution.reason}"] if solution.reason else []
    if solution.status == UNDECIDED:
        lines.append(Advice(Option.MAX_DEGREE, " widens the search"))
    if solution.status == SOLVED:
        lines += [
            f"the factor {quote(v.factor.to_tree())} gives {v.status}: {v.reason}"
            for v in solution.verdicts
            if v.reason
        ]
    if constants and solution.constant_solutions:
        first = [shorten(to_text(family.shown)) for family in solution.constant_solutions[:4]]
        more = len(solution.constant_solutions) - len(first)
        rest = f", and {more} more in the JSON" if more else ""
        lines.append("constant solutions: y = " + ", y = ".join(first) + rest)
    lines += [f"where {to_text(node)} = 0" for node in _constraints(solution)]
    if solution.equation.parameters:
        assumed = ", ".join(map(quote, solution.nonzero))
        rest = f"; assumed non-zero: {assumed}" if assumed else ""
        lines.append("the parameters are generic" + rest)
    return [unquoted(line) for line in lines]


def solution_data(solution: Solution, steps: bool = False) -> dict[str, object]:
    data: dict[str, object] = {
        "equation": to_text(solution.equation.to_tree()),
        "status": solution.status,
        "general": _texts(solution.general),
        "constant_solutions": _texts(solution.constant_solutions),
        "reason": solution.reason,
        "constraints": [to_text(node) for node in _constraints(solution)],
        "assumed_nonzero": [to_text(node) for node in solution.nonzero],
        "factors": [
            {
                "factor": to_text(v.factor.to_tree()),
                "status": v.status,
                "general": _texts(v.families),
                "reason": v.reason,
            }
            for v in solution.verdicts
        ],
    }
    if steps:
        data["steps"] = [
            {"text": text, "formulas": [f"{to_text(a)} = {to_text(b)}" for a, b in formulas]}
            for text, formulas in _steps(solution)
        ]
    return data


def render_solution(solution: Solution, style: Style, steps: bool) -> Iterable[str]:
    if style.format == "json":
        return json_text(solution_data(solution, steps))
    if style.format == "latex":
        from bellcli.render.typeset.solution import solution_latex, steps_latex

        if steps:
            return steps_latex(_steps(solution), style)
        return solution_latex(solution, _constraints(solution), style)
    working = []
    for text, formulas in _steps(solution) if steps else ():
        working += [text + "\n", *[unquoted(f"    {to_text(a)} = {to_text(b)}\n") for a, b in formulas]]
    if style.format == "text":
        return [*working, *[line + "\n" for line in _texts(solution.general) or [solution.status]]]
    rows = [["general", text] for text in _texts(solution.general)] or [[solution.status, ""]]
    rows += [["constant", text] for text in _texts(solution.constant_solutions)]
    if style.format == "csv":
        return csv_text(["kind", "solution"], rows)
    title = f"{'Rational' if solution.rational else 'Polynomial'} solutions of {quote(solution.equation.to_tree())} = 0"
    return [*working, *table(style, title, ["kind", "y"], rows, [*map(with_flags, remarks(solution, False))])]


def render_equation(equation: Equation, style: Style) -> Iterable[str]:
    node = equation.to_tree()
    if style.format == "latex":
        from bellcli.render.typeset.solution import equation_latex

        return equation_latex(node, style)
    text = to_text(node)
    if style.format == "json":
        return json_text({"equation": text})
    if style.format == "csv":
        return csv_text(["equation"], [[text]])
    return [f"{text} = 0\n" if style.format == "table" else f"{text}\n"]
