"""An expansion as an equation, with its conditions."""

from __future__ import annotations

from collections.abc import Iterable

from bellcli.laplace.remainder import has_remainder
from bellcli.laplace.result import Expansion
from bellcli.render.display import (
    EMPTY,
    WIDE,
    DisplayedEquation,
    Piece,
    enclose,
    in_big_brackets,
    pieces,
    whole,
)
from bellcli.render.latex import Box, bracket, row, symbol_box, to_latex
from bellcli.render.style import Style, latex_text
from bellcli.render.typeset.conditions import condition_box, conditions_suffix
from bellcli.syntax import tree
from bellcli.syntax.shape import quotient


def series_latex(expansion: Expansion, style: Style) -> Iterable[str]:
    suffix = conditions_suffix([*map(condition_box, expansion.conditions)])
    return latex_text([DisplayedEquation(_left_side(expansion), expansion.to_tree(), suffix=suffix)], style)


def _left_side(expansion: Expansion) -> list[Piece]:
    function, variable = expansion.source
    if expansion.is_transform:
        return _integral(function, symbol_box(variable), symbol_box(expansion.variable))
    box, time = to_latex(function), symbol_box(expansion.variable)
    is_inverse = variable != expansion.variable
    if has_remainder(function) or (box.width > WIDE and is_inverse):
        return whole(row(Box("f", 6), bracket(time)))
    if is_inverse:
        return whole(row(Box(r"\mathcal{L}^{-1}", 18), bracket(box, r"\{", r"\}"), bracket(time)))
    return pieces(function)


def _integral(function: tree.Node, time: Box, frequency: Box) -> list[Piece]:
    box = to_latex(function)
    if box.width > WIDE:
        integrand = in_big_brackets(pieces(function))
    elif isinstance(function, tree.Sum) or quotient(function).negative:
        integrand = whole(bracket(box))
    else:
        integrand = whole(box)
    kernel = Piece(
        rf" \, e^{{-{frequency.text} {time.text}}} \, d{time.text}", 19.1 + frequency.width + 2 * time.width
    )
    return [*enclose(Box(r"\int_{0}^{\infty} ", 22), integrand, EMPTY), kernel]
