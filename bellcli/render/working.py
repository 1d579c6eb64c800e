"""A series with the working that led to it, or with its values at points."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from bellcli.laplace.layers import Layer
from bellcli.laplace.result import Expansion
from bellcli.numerics.points import Points
from bellcli.render.layers import layers_data, layers_tables
from bellcli.render.points import points_csv, points_data, points_text
from bellcli.render.points_table import draw_points
from bellcli.render.series import expansion_data
from bellcli.render.style import Style, json_text


def render_with_working(
    expansion: Expansion,
    style: Style,
    layers: list[Layer] | None,
    points: Points | None,
    series: Callable[[], Iterable[str]],
) -> Iterable[str]:
    """`series` writes the series alone, for text and tables."""
    if style.format == "json":
        data = expansion_data(expansion)
        if layers is not None:
            data["steps"] = layers_data(layers, expansion)
        if points:
            data["values"] = points_data(points)
        return json_text(data)
    if style.format == "csv" and points:
        return points_csv(points)
    if style.format == "latex":
        from bellcli.render.typeset.working import working_latex

        return working_latex(expansion, style, layers or [], points)
    lines = [*layers_tables(layers or [], expansion, style), *series()]
    if points and style.format == "text":
        lines += points_text(points)
    elif points:
        lines += ["\n", *draw_points(points, expansion.variable, style)]
    return lines
