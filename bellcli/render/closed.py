"""A closed form, after its steps and before its values if those were asked for."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from bellcli.closed.result import ClosedForm, Step
from bellcli.laplace.result import Side
from bellcli.render.style import Style, csv_text, json_text
from bellcli.syntax.text import to_text

if TYPE_CHECKING:
    from bellcli.numerics.points import Points


def render_closed(
    form: ClosedForm, style: Style, steps: bool = False, values: Points | None = None
) -> Iterable[str]:
    if style.format == "latex":
        from bellcli.render.typeset.closed import closed_latex

        return closed_latex(form, style, steps, values)
    if style.format == "table":
        from bellcli.render.closed_table import closed_table

        return closed_table(form, style, steps, values)
    if values is None:
        return _without_values(form, style, steps)
    from bellcli.render.points import points_csv, points_data, points_text

    if style.format == "json":
        return json_text({**_data(form, steps), "values": points_data(values)})
    if style.format == "csv":
        return points_csv(values)
    return [*_without_values(form, style, steps), *points_text(values)]


def _without_values(form: ClosedForm, style: Style, steps: bool) -> Iterable[str]:
    if style.format == "json":
        return json_text(_data(form, steps))
    if style.format == "csv":
        cells = {**_data(form, False), "conditions": "; ".join(item.text() for item in form.conditions)}
        return csv_text(list(cells), [list(cells.values())])
    return [*(_steps_text(form) if steps else ()), to_text(form.expression), "\n"]


def _data(form: ClosedForm, steps: bool) -> dict[str, object]:
    return {
        "expression": to_text(form.source.expression),
        "closed_form": to_text(form.expression),
        "conditions": [condition.text() for condition in form.conditions],
        "abscissa": None if form.abscissa is None else to_text(form.abscissa),
        **({"steps": [*map(_step_data, form.steps)]} if steps else {}),
    }


def _step_data(step: Step) -> dict[str, object]:
    pairs = [{"function": to_text(function), "transform": to_text(image)} for function, image in step.pairs]
    return {"text": step.text, "pairs": pairs}


def _steps_text(form: ClosedForm) -> Iterator[str]:
    """Each pair leads from the side that was given to the side that is sought."""
    for number, step in enumerate(form.steps, 1):
        yield f"{number}. {step.text}\n"
        for pair in step.pairs:
            given, found = pair if form.side is Side.FREQUENCY else pair[::-1]
            yield f"     {to_text(given)}  ->  {to_text(found)}\n"
