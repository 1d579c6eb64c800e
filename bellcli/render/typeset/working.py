"""The layers of Bell polynomials, then the series, then the table of its values."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from bellcli.constants.algebra.field import Scalar
from bellcli.constants.algebra.trees import to_expression
from bellcli.laplace.layers import Layer
from bellcli.laplace.result import Expansion
from bellcli.numerics.points import Points
from bellcli.render.display import (
    EMPTY,
    WIDE,
    DisplayedEquation,
    Piece,
    display,
    enclose,
    in_big_brackets,
    pieces,
    tabular,
    whole,
)
from bellcli.render.latex import Box, bracket, row, sign_box, symbol_box, to_latex
from bellcli.render.layers import shown_orders, summed_products
from bellcli.render.points_table import points_table
from bellcli.render.style import Style, latex_text
from bellcli.render.typeset.series import series_latex
from bellcli.syntax.tree import Node


def working_latex(
    expansion: Expansion, style: Style, layers: list[Layer], points: Points | None
) -> Iterable[str]:
    body: list[str] = []
    for number, layer in enumerate(layers, 1):
        body += _layer(number, layer, expansion)
    body += series_latex(expansion, Style("latex"))
    if points:
        body += tabular(*points_table(points, expansion.variable))
    return latex_text([], style, body)


def _layer(number: int, layer: Layer, expansion: Expansion) -> Iterator[str]:
    orders = shown_orders(layer, expansion)
    point = to_latex(expansion.centre.to_tree()).text if expansion.centre else "0"
    yield f"\\noindent Layer {number}: the derivatives $f_k$ at $g({point})$ and $g_k$ at ${point}$ "
    yield "give those of $f \\circ g$, "
    yield "$a_n = \\sum_{k=1}^{n} f_k B_{n,k}(g_1, g_2, \\ldots)$.\n"
    yield from display(
        [
            DisplayedEquation(_call("f", layer.argument), layer.outer),
            DisplayedEquation(_call("g", expansion.source.variable), layer.inner),
            _listed("f", [layer.outer_derivatives[n] for n in orders]),
            _listed("g", [layer.inner_derivatives[n] for n in orders]),
            *[_derivative(layer, n) for n in orders],
        ]
    )


def _call(name: str, argument: str) -> list[Piece]:
    return whole(row(symbol_box(name), bracket(symbol_box(argument))))


def _listed(letter: str, values: list[Scalar]) -> DisplayedEquation:
    items: list[Piece] = []
    for count, value in enumerate(values, 1):
        comma = r",\ " if count < len(values) else ""
        items += enclose(EMPTY, pieces(to_expression(value), WIDE), Box(comma, 8))
    return DisplayedEquation([Piece(rf"{letter}_{{0}}, {letter}_{{1}}, \ldots", 45)], items)


def _derivative(layer: Layer, n: int) -> DisplayedEquation:
    """a_n as a sum of products, and then its value."""
    parts: list[Piece] = []
    for f, b in summed_products(layer, n):
        parts += enclose(sign_box(False, first=not parts), [*_factor(f), *_factor(b)], EMPTY)
    equals = Box(" = " if parts else "", 14)
    parts += enclose(equals, pieces(to_expression(layer.derivatives[n]), WIDE), EMPTY)
    return DisplayedEquation(whole(symbol_box(f"a_{n}")), parts)


def _factor(node: Node) -> list[Piece]:
    box = to_latex(node)
    return whole(bracket(box)) if box.width < WIDE else in_big_brackets(pieces(node, WIDE))
