"""Values at points, beside the sums of a series if there are any, as JSON, text and CSV."""

from __future__ import annotations

from collections.abc import Iterable

from flint import acb, ctx

from bellcli.constants.enclosure.balls import enclose
from bellcli.constants.printing.decimals import rounded
from bellcli.constants.printing.text import to_string
from bellcli.numerics.measures import distance, polar, working_bits
from bellcli.numerics.points import Point, Points
from bellcli.render.style import csv_text

# Tables, plots and the header of the text all use these words.
NAMES = {
    "value": "true value",
    "series": "truncated sum",
    "smallest_term": "to smallest term",
    "pade": "Pade approximant",
    "borel": "Borel-Pade sum",
}
ERROR_KINDS = {True: "proved bound", False: "estimate"}
FAR_OFF = "far off"

_DISTANCE_DIGITS = 2
_PARTS = ("re", "im", "abs", "arg")
# Scripts count columns. So these come after `note` in CSV, and after the cell of `far off` in text.
_LAST_IN_CSV = ("proved", "borel", "smallest_term_far_off", "pade_far_off")
_LAST_IN_TEXT = ("far_off", "proved", "borel")


def far_off_key(key: str) -> str:
    return "far_off" if key == "series" else f"{key}_far_off"


def _text(ball: acb | None, digits: int) -> str | None:
    return rounded(ball, digits).text if ball is not None and ball.is_finite() else None


def _distance(ball: acb | None, value: acb | None, digits: int) -> str | None:
    if ball is None or value is None:
        return None
    with ctx.workprec(working_bits(digits)):
        return _text(distance(ball, value, digits), _DISTANCE_DIGITS)


def _point_data(point: Point, digits: int) -> dict[str, object]:
    value = None if point.value is None else rounded(point.value, digits)
    return {
        "at": to_string(point.at, factored=False),
        **{key: _text(ball, digits) for key, ball in point.sums.items()},
        "value": value and value.text,
        "error": value and value.error,
        "proved": value and point.proved,
        **{f"{key}_distance": _distance(ball, point.value, digits) for key, ball in point.sums.items()},
        **{far_off_key(key): point.is_far_off(key) for key in point.sums},
        "note": point.note,
    }


def points_data(points: Points) -> list[dict[str, object]]:
    return [_point_data(point, points.digits) for point in points.items]


def _text_keys(points: Points) -> list[str]:
    sums = points.items[0].sums
    last = [key for key in _LAST_IN_TEXT if key in sums or key not in NAMES] if sums else []
    return ["at", *[key for key in sums if key not in last], "value", "error", *last]


def text_header(points: Points, variable: str) -> str:
    names = {**NAMES, "at": variable, "far_off": FAR_OFF, "proved": "kind of error"}
    return "the columns are " + ", ".join(names.get(key, key) for key in _text_keys(points))


def points_text(points: Points) -> Iterable[str]:
    """One line for each point, with tabs. The cell of `far off` may be empty, so each column keeps its place."""
    keys = _text_keys(points)
    for point, row in zip(points.items, points_data(points)):
        row["far_off"] = FAR_OFF if row.get("far_off") else ""
        row["proved"] = None if point.value is None else ERROR_KINDS[point.proved]
        yield "\t".join("null" if row[key] is None else str(row[key]) for key in keys) + "\n"


def _real_columns(ball: acb | None, digits: int) -> list[str | None]:
    """The real part, the imaginary part, the size and the angle."""
    if ball is None or not ball.is_finite():
        return [None] * 4
    parts = rounded(ball, digits)
    size, angle = polar(ball, parts.imaginary == "0", digits)
    return [parts.real, parts.imaginary, _text(size, digits), _text(angle, digits)]


def _csv_cell(cell: object) -> object:
    if isinstance(cell, bool):
        return int(cell)
    return "nan" if cell is None else str(cell).replace(",", ";")


def points_csv(points: Points, series_note: str | None = None) -> Iterable[str]:
    """The keys of JSON, then each number in real columns, with nan for what is missing: ready for pgfplots."""
    rows = []
    for point, row in zip(points.items, points_data(points)):
        with ctx.workprec(working_bits(points.digits)):
            row["at_re"], row["at_im"], _, _ = _real_columns(enclose(point.at, ctx.prec), points.digits)
            for key, ball in {**point.sums, "value": point.value}.items():
                row.update(zip((f"{key}_{part}" for part in _PARTS), _real_columns(ball, points.digits)))
        row["note"] = row.pop("note") or ""
        if point.sums:
            row = dict(sorted(row.items(), key=lambda item: item[0].startswith(_LAST_IN_CSV)))
        if series_note:
            row["series_note"] = series_note
        rows.append({key: cell if key == "at" else _csv_cell(cell) for key, cell in row.items()})
    return csv_text(list(rows[0]), [list(row.values()) for row in rows])
