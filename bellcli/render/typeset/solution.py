"""A differential equation, its solutions, and the steps that found them."""

from __future__ import annotations

from collections.abc import Iterable

from bellcli.ode.result import Solution, Step
from bellcli.render.display import (
    WIDE,
    DisplayedEquation,
    Piece,
    display,
    pieces,
)
from bellcli.render.latex import escape
from bellcli.render.style import Style, latex_text
from bellcli.syntax import tree
from bellcli.syntax.tree import Node, Symbol


def equation_latex(node: Node, style: Style) -> Iterable[str]:
    if style.inline:
        return latex_text([DisplayedEquation([], node, "")], style)
    return latex_text([DisplayedEquation(pieces(node), tree.ZERO)], style)


def solution_latex(solution: Solution, constraints: list[Node], style: Style) -> Iterable[str]:
    y = pieces(Symbol("y"))
    lines = [DisplayedEquation(y, family.shown) for family in solution.general]
    if not lines:
        kind = "rational" if solution.rational else "polynomial"
        words = f"no {kind} general solution"
        if solution.status != "none":
            words += " was found"
        lines.append(DisplayedEquation([], [Piece(rf"\text{{{words}}}", WIDE)], ""))
    if not style.inline:
        lines += [DisplayedEquation(y, family.shown) for family in solution.constant_solutions]
        lines += [DisplayedEquation(pieces(node), tree.ZERO) for node in constraints]
    return latex_text(lines, style)


def steps_latex(steps: Iterable[Step], style: Style) -> Iterable[str]:
    body: list[str] = []
    for text, formulas in steps:
        body.append(f"\\noindent {escape(text)}\n")
        if formulas:
            body += display([DisplayedEquation(pieces(left), right) for left, right in formulas])
        else:
            body.append("\\par\n")
    return latex_text([], style, body)
