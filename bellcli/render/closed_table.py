"""A closed form for the terminal: by itself, or as the lines above a series."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from typing import TYPE_CHECKING

from bellcli.closed.result import ClosedForm
from bellcli.laplace.result import Side
from bellcli.render.style import Style
from bellcli.render.table import table
from bellcli.syntax.statements import Statement
from bellcli.syntax.text import quote, to_text
from bellcli.syntax.tree import INFINITY, Symbol, walk

if TYPE_CHECKING:
    from bellcli.numerics.points import Points


def closed_table(form: ClosedForm, style: Style, steps: bool, values: Points | None) -> list[str]:
    what = "Laplace transform" if form.side is Side.FREQUENCY else "Inverse Laplace transform"
    title = f"{what} of {quote(form.source.expression)}"
    lines = [*_steps(form, style)] if steps else []
    lines += table(style, title, [], [], _where_it_holds(form), lead=[_equation(form)])
    if values is not None:
        from bellcli.render.points_table import draw_points

        lines += ["\n", *draw_points(values, form.variable, style)]
    return lines


def lines_above_series(form: ClosedForm, known: Collection[Statement]) -> list[str]:
    """`known` are the conditions of the series, which its notes state already."""
    stated = {condition.text() for condition in known}
    conditions = [condition.text() for condition in form.conditions]
    suffix = "" if stated.issuperset(conditions) else f", for {', '.join(conditions)}"
    return [_equation(form) + suffix, ""]


def _equation(form: ClosedForm) -> str:
    return f"{'F' if form.side is Side.FREQUENCY else 'f'}({form.variable}) = {to_text(form.expression)}"


def _where_it_holds(form: ClosedForm) -> list[str]:
    conditions = [condition.text() for condition in form.conditions]
    if form.side is Side.TIME:
        conditions.insert(0, f"{form.variable} > 0")
    elif form.abscissa is None:
        conditions.insert(0, f"large Re({form.variable})")
    elif Symbol(INFINITY) in walk(form.abscissa):
        conditions.insert(0, f"every {form.variable}")
    else:
        conditions.insert(0, f"Re({form.variable}) > {to_text(form.abscissa)}")
    return [f"It holds for {', '.join(conditions)}."]


def _steps(form: ClosedForm, style: Style) -> Iterator[str]:
    """The side that was given is on the left."""
    direction = 1 if form.side is Side.FREQUENCY else -1
    for number, step in enumerate(form.steps, 1):
        rows = [[*map(to_text, pair[::direction])] for pair in step.pairs]
        yield from table(style, f"{number}. {step.text}", ["function", "transform"][::direction], rows, [""])
