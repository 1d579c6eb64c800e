"""A sequence as one equation for each entry."""

from __future__ import annotations

from collections.abc import Iterable

from bellcli.bell.sequences import Numbers
from bellcli.constants.algebra.trees import to_expression
from bellcli.render.display import (
    DisplayedEquation,
    whole,
)
from bellcli.render.latex import digits, row, script, symbol_box
from bellcli.render.style import Style, latex_text


def sequence_latex(sequence: Numbers, style: Style) -> Iterable[str]:
    equations = []
    for n, value in enumerate(sequence.values, sequence.start):
        name = row(symbol_box(sequence.name), script("_", digits(str(n))))
        equations.append(DisplayedEquation(whole(name), to_expression(value)))
    return latex_text(equations, style)
