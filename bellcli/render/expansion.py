"""The results of `laplace` and `invert`."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from flint import fmpq

from bellcli.constants.printing.text import to_string
from bellcli.laplace.remainder import has_remainder
from bellcli.laplace.result import Expansion, Part
from bellcli.render.style import Style, csv_text, json_text, latex_text
from bellcli.series.blocks import Term
from bellcli.syntax import tree
from bellcli.syntax.function import FREQUENCY
from bellcli.syntax.statements import Relation
from bellcli.syntax.text import join_terms, quote, to_text

if TYPE_CHECKING:
    from bellcli.laplace.layers import Layer
    from bellcli.numerics.points import Points
    from bellcli.render.display import Equation

ASYMPTOTIC = "The series is asymptotic for large s, and need not converge."


def render_expansion(
    expansion: Expansion, style: Style, layers: list[Layer] | None = None, points: Points | None = None
) -> Iterable[str]:
    """The series, after the working if there are `layers`, and before the values if there are `points`."""
    if layers is None and (points is None or style.inline):
        return _render(expansion, style)
    from bellcli.render import layers as working
    from bellcli.render import points as values

    if style.format == "json":
        steps = {} if layers is None else {"steps": working.layers_data(layers, expansion)}
        return json_text(
            {
                **expansion_data(expansion),
                **steps,
                **({"values": values.points_data(points)} if points else {}),
            }
        )
    if style.format == "csv" and points:
        return values.points_csv(points)
    after: Iterable[str] = ()
    if points:
        after = (
            values.points_text(points)
            if style.format == "text"
            else values.points_table(points, expansion.variable, style)
        )
    if style.format == "latex":
        return latex_text(
            [],
            style,
            [*working.layers_latex(layers or [], expansion), *_render(expansion, Style("latex")), *after],
        )
    return [
        *(working.layers_tables(layers, expansion, style) if layers else ()),
        *_render(expansion, style),
        *after,
    ]


def _render(expansion: Expansion, style: Style) -> Iterable[str]:
    if style.format == "text":
        return [_rational_text(expansion) or to_text(expansion.to_tree()), "\n"]
    if style.format == "json":
        return json_text(expansion_data(expansion))
    if style.format == "csv":
        header = ["power", "log", "coefficient", *["delay"] * any(part.delay for part in expansion.parts)]
        return csv_text(header, [[term.get(key, "0") for key in header] for term in _term_data(expansion)])
    if style.format == "latex":
        return latex_text([expansion_equation(expansion)], style)
    return _table(expansion, style)


def _rational_text(expansion: Expansion) -> str | None:
    """The usual case, a rational series in whole powers of 1/s, written without building its tree."""
    if not expansion.is_transform or len(expansion.parts) != 1 or expansion.parts[0].delay:
        return None
    [part], texts = expansion.parts, []
    for power, log, coefficient in part.terms:
        if log or not (
            isinstance(coefficient, fmpq) and isinstance(power, fmpq) and power.q == 1 and power > 0
        ):
            return None
        below = "s" if power == 1 else f"s^{power}"
        texts.append(
            f"{coefficient.p}/{below}" if coefficient.q == 1 else f"{coefficient.p}/({coefficient.q}*{below})"
        )
    if part.remainder:
        texts.append(f"O({to_text(expansion.monomial(part.remainder, part.delay))})")
    return join_terms(texts)


def _size_data(term: Term, part: Part) -> dict[str, object]:
    delay = {"delay": to_string(part.delay)} if part.delay else {}
    return {"power": to_string(term.power, factored=False), "log": term.log, **delay}


def _term_data(expansion: Expansion) -> list[dict[str, object]]:
    terms = [(term, part) for part in expansion.parts for term in part.terms]
    return [{**_size_data(term, part), "coefficient": to_string(term.coefficient)} for term, part in terms]


def expansion_data(expansion: Expansion) -> dict[str, object]:
    return {
        "expression": to_text(expansion.source.expression),
        "order": expansion.order,
        "terms": _term_data(expansion),
        "remainders": [_size_data(part.remainder, part) for part in expansion.parts if part.remainder],
        "conditions": [condition.text() for condition in expansion.conditions],
        **({"not_negative": [*map(to_text, expansion.off_cut)]} if expansion.off_cut else {}),
    }


def heading(expansion: Expansion) -> str:
    if expansion.is_transform:
        what = "Laplace transform"
    else:
        what = "Inverse Laplace transform" if expansion.source.variable == FREQUENCY else "Approximant"
    return f"{what} of {quote(expansion.source.expression)}"


def _table(expansion: Expansion, style: Style) -> list[str]:
    from bellcli.constants.printing.decimals import decimal
    from bellcli.render.table import table

    rows = []
    for part in expansion.parts:
        delay = expansion.delay_factor(part.delay)
        for term in part.terms:
            monomial = to_text(tree.multiply(expansion.monomial(term, part.delay), delay))
            rows.append([monomial, to_string(term.coefficient), decimal(term.coefficient)])
        if part.remainder:
            rows.append(
                [
                    f"O({to_text(tree.multiply(expansion.monomial(part.remainder, part.delay), delay))})",
                    "",
                    "",
                ]
            )
    if expansion.is_exact:
        footer = [
            "The sum is exact." + " In general the series is asymptotic for large s." * expansion.is_transform
        ]
    elif expansion.is_transform:
        footer = [ASYMPTOTIC]
    else:
        footer = [
            f"The series is asymptotic for small {expansion.variable} > 0, as its transform is for large s."
        ]
    header = ["power", "coefficient", "decimal"]
    return table(style, heading(expansion), header, rows or [["1", "0", "0"]], footer, right=(1, 2))


def expansion_equation(expansion: Expansion) -> Equation:
    from bellcli.render.display import Equation, Piece, enclose, pieces, whole
    from bellcli.render.latex import Box, bracket, row, symbol_box, to_latex

    function, variable = expansion.source
    box, time = to_latex(function), symbol_box(variable if expansion.is_transform else expansion.variable)
    wide = box.width > 200
    if expansion.is_transform:
        if wide:
            inner = enclose(Box(r"\bigl(", 5), pieces(function), Box(r"\bigr)", 5))
        else:
            inner = whole(bracket(box) if isinstance(function, tree.Sum) or box.text[0] == "-" else box)
        left = enclose(Box(r"\int_{0}^{\infty} ", 22), inner, Box("", 0))
        left.append(Piece(rf" \, e^{{-s {time.text}}} \, d{time.text}", 24 + 2 * time.width))
    elif has_remainder(function) or (wide and variable == FREQUENCY):
        left = whole(row(Box("f", 6), bracket(time)))
    elif variable == FREQUENCY:
        left = whole(row(Box(r"\mathcal{L}^{-1}", 18), bracket(box, r"\{", r"\}"), bracket(time)))
    else:
        left = pieces(function)
    conditions = []
    for condition in expansion.conditions:
        sides = [to_latex(side, flat=True) for side in condition[:2]]
        if condition.real_part:
            real = Box(r"\operatorname{Re}", 14)
            sides = [
                row(real, bracket(side)) if node.names else side for side, node in zip(sides, condition[:2])
            ]
        if condition.relation is Relation.OFF_CUT:
            parts = [Box(r"\lvert\arg", 18), bracket(sides[0]), Box(r"\rvert < \pi", 23)]
        elif condition.is_inequality:
            parts = [sides[0], Box(" > ", 14), sides[1]]
        else:
            parts = [sides[0], Box(r" \text{ real}", 22)]
        conditions.append(row(Box(r" \quad ", 10), *parts))
    return Equation(left, expansion.to_tree(), suffix=row(*conditions, gap=",") if conditions else None)
