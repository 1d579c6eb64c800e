"""The results of `laplace`, `invert` and `series`."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from bellcli.laplace.result import Expansion, NoSeries
from bellcli.render.series import render_series
from bellcli.render.style import Style

if TYPE_CHECKING:
    from bellcli.closed.result import ClosedForm
    from bellcli.jobs.series import SeriesResult
    from bellcli.laplace.layers import Layer
    from bellcli.numerics.points import Points


def render_expansion(
    expansion: Expansion | NoSeries,
    style: Style,
    layers: list[Layer] | None = None,
    points: Points | None = None,
    closed: ClosedForm | None = None,
) -> Iterable[str]:
    """The series, after the working if there are `layers`, and before the values if there are `points`.

    A table shows the `closed` form above the terms.
    """
    if isinstance(expansion, NoSeries):
        from bellcli.render.no_series import render_no_series

        return render_no_series(expansion, style, points)
    if layers is None and (points is None or style.inline):
        return _series(expansion, style, closed)
    from bellcli.render.working import render_with_working

    return render_with_working(expansion, style, layers, points, lambda: _series(expansion, style, closed))


def render_series_result(result: SeriesResult, style: Style) -> Iterable[str]:
    """LaTeX for use within a line has no room for the working."""
    if result.lagrange is None or style.inline:
        return render_expansion(result.expansion, style, None if style.inline else result.layers)
    from bellcli.render.lagrange import render_with_lagrange

    return render_with_lagrange(result.expansion, result.lagrange, style)


def _series(expansion: Expansion, style: Style, closed: ClosedForm | None) -> Iterable[str]:
    if style.format == "table" and closed is not None:
        from bellcli.render.closed_table import lines_above_series
        from bellcli.render.series_table import series_table

        return series_table(expansion, style, lines_above_series(closed, expansion.conditions))
    return render_series(expansion, style)
