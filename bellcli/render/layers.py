"""The working of `laplace --steps`: each layer, its derivatives, and the Bell sums."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from bellcli.constants.algebra.trees import to_expression
from bellcli.constants.printing.text import to_string
from bellcli.laplace.layers import Layer
from bellcli.laplace.result import Expansion
from bellcli.render.style import Style
from bellcli.syntax import tree
from bellcli.syntax.text import to_text
from bellcli.syntax.tree import Node


def _whole(layer: Layer) -> Node:
    return tree.substitute(layer.outer, {layer.argument: layer.inner})


def _products(layer: Layer, n: int) -> list[tuple[Node, Node]]:
    pairs = zip(layer.outer_derivatives[1:], layer.bell[n])
    return [(to_expression(f), to_expression(b)) for f, b in pairs if f and b]


def _sum_text(layer: Layer, n: int) -> str:
    products = " + ".join(f"({to_text(f)})*({to_text(b)})" for f, b in _products(layer, n))
    return to_string(layer.derivatives[0]) if n == 0 else products or "0"


def _orders(layer: Layer, expansion: Expansion) -> range:
    return range(min(expansion.order + 1, len(layer.derivatives)))


def layers_data(layers: list[Layer], expansion: Expansion) -> list[dict[str, object]]:
    return [
        {
            "outer": to_text(layer.outer),
            "inner": to_text(layer.inner),
            "point": to_string(layer.point),
            **{
                key: [to_string(getattr(layer, key)[n]) for n in _orders(layer, expansion)]
                for key in ("outer_derivatives", "inner_derivatives", "derivatives")
            },
            "sums": [_sum_text(layer, n) for n in _orders(layer, expansion)],
        }
        for layer in layers
    ]


def layers_tables(layers: list[Layer], expansion: Expansion, style: Style) -> Iterator[str]:
    from bellcli.render.table import table

    variable = expansion.source.variable
    for index, layer in enumerate(layers, 1):
        title = f"Layer {index}: f({layer.argument}) = {to_text(layer.outer)} about {to_string(layer.point)}"
        rows = [
            [
                str(n),
                *map(to_string, (layer.outer_derivatives[n], layer.inner_derivatives[n])),
                _sum_text(layer, n),
                to_string(layer.derivatives[n]),
            ]
            for n in _orders(layer, expansion)
        ]
        header = ["n", "f_n", "g_n", "sum of f_k*B(n,k)(g)", "a_n"]
        footer = [f"a_n is derivative n of {to_text(_whole(layer))} at {variable} = 0.", ""]
        yield from table(
            style, f"{title}, and g({variable}) = {to_text(layer.inner)}", header, rows, footer, (0, 1, 2, 4)
        )


def layers_latex(layers: list[Layer], expansion: Expansion) -> Iterable[str]:
    from bellcli.render.display import Equation, Piece, display, enclose, pieces, whole
    from bellcli.render.latex import Box, bracket, row, sign_box, symbol_box, to_latex

    def call(name: str, argument: str) -> list[Piece]:
        return whole(row(symbol_box(name), bracket(symbol_box(argument))))

    def listed(letter: str, values: list[Node]) -> Equation:
        items = [
            piece
            for k, node in enumerate(values, 1)
            for piece in enclose(Box("", 0), pieces(node, 200), Box(r",\ " * (k < len(values)), 8))
        ]
        return Equation([Piece(rf"{letter}_{{0}}, {letter}_{{1}}, \ldots", 45)], items)

    def factor(node: Node) -> list[Piece]:
        box = to_latex(node)
        return (
            whole(bracket(box))
            if box.width < 200
            else enclose(Box(r"\bigl(", 5), pieces(node, 200), Box(r"\bigr)", 5))
        )

    for index, layer in enumerate(layers, 1):
        orders = _orders(layer, expansion)
        yield f"\\noindent Layer {index}: the derivatives $f_k$ at $g(0)$ and $g_k$ at $0$ give those of $f \\circ g$, "
        yield "$a_n = \\sum_{k=1}^{n} f_k B_{n,k}(g_1, g_2, \\ldots)$.\n"
        equations = [
            Equation(call("f", layer.argument), layer.outer),
            Equation(call("g", expansion.source.variable), layer.inner),
        ]
        equations.append(listed("f", [to_expression(layer.outer_derivatives[n]) for n in orders]))
        equations.append(listed("g", [to_expression(layer.inner_derivatives[n]) for n in orders]))
        for n in orders:
            parts: list[Piece] = []
            for f, b in _products(layer, n):
                parts += enclose(sign_box(False, not parts), [*factor(f), *factor(b)], Box("", 0))
            value = enclose(
                Box(" = " * bool(parts), 14), pieces(to_expression(layer.derivatives[n]), 200), Box("", 0)
            )
            equations.append(Equation(whole(symbol_box(f"a_{n}")), [*parts, *value]))
        yield from display(equations)
