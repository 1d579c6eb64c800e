"""Values at points, beside the series."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from flint import acb, ctx

from bellcli.constants.algebra.field import Scalar
from bellcli.constants.enclosure.balls import enclose
from bellcli.constants.printing.decimals import decimal, rounded
from bellcli.constants.printing.text import to_string
from bellcli.numerics.measures import distance, polar, working_bits
from bellcli.numerics.points import Point, Points
from bellcli.render.style import csv_text

_SUMS = {"series": "truncated sum", "smallest_term": "to smallest term", "pade": "Pade approximant"}
_SHORT = {"series": "sum", "smallest_term": "cut", "pade": "Pade"}
_DISTANCE_DIGITS = 2
_FEW_POINTS = 6  # more than these are a sweep
_LONGEST_NAME, _NAME_DIGITS = 15, 6  # a point whose exact form is longer is named by a decimal


class PointsTable(NamedTuple):
    header: list[str]
    rows: list[list[str]]
    notes: list[str]


def _sums(point: Point) -> dict[str, acb]:
    return {key: ball for key in _SUMS if (ball := getattr(point, key)) is not None}


def _text(ball: acb | None, digits: int) -> str | None:
    return rounded(ball, digits).text if ball is not None and ball.is_finite() else None


def _distance(ball: acb, value: acb | None, digits: int) -> str | None:
    if value is None:
        return None
    with ctx.workprec(working_bits(digits)):
        return _text(distance(ball, value, digits), _DISTANCE_DIGITS)


def point_data(point: Point, digits: int) -> dict[str, object]:
    value = None if point.value is None else rounded(point.value, digits)
    return {
        "at": to_string(point.at, factored=False),
        **{key: _text(ball, digits) for key, ball in _sums(point).items()},
        "value": value and value.text,
        "error": value and value.error,
        **{f"{key}_distance": _distance(ball, point.value, digits) for key, ball in _sums(point).items()},
        "far_off": point.far_off,
        "note": point.note,
    }


def points_data(points: Points) -> list[dict[str, object]]:
    return [point_data(point, points.digits) for point in points.items]


def points_text(points: Points) -> Iterable[str]:
    """One line for each point, with tabs between the point, the sums, the value and its error."""
    for row in points_data(points):
        cells = [row[key] or "null" for key in ("at", *_SUMS, "value", "error") if key in row]
        if row["far_off"]:
            cells.append("far off")
        yield "\t".join(map(str, cells)) + "\n"


def real_columns(ball: acb | None, digits: int) -> list[str | None]:
    """The real part, the imaginary part, the size and the angle."""
    if ball is None or not ball.is_finite():
        return [None] * 4
    parts = rounded(ball, digits)
    size, angle = polar(ball, parts.imaginary == "0", digits)
    return [parts.real, parts.imaginary, _text(size, digits), _text(angle, digits)]


def points_csv(points: Points) -> Iterable[str]:
    """The keys of JSON, then each number in real columns, with nan for what is missing: ready for pgfplots."""
    rows = []
    for point, row in zip(points.items, points_data(points)):
        note = str(row.pop("note") or "").replace(",", ";")
        row["far_off"] = None if point.far_off is None else int(point.far_off)
        with ctx.workprec(working_bits(points.digits)):
            row["at_re"], row["at_im"], _, _ = real_columns(enclose(point.at, ctx.prec), points.digits)
            for key, ball in {**_sums(point), "value": point.value}.items():
                names = (f"{key}_re", f"{key}_im", f"{key}_abs", f"{key}_arg")
                row.update(zip(names, real_columns(ball, points.digits)))
        rows.append({**{key: "nan" if cell is None else cell for key, cell in row.items()}, "note": note})
    return csv_text(list(rows[0]), [list(row.values()) for row in rows])


def point_name(point: Scalar) -> str:
    name = to_string(point, factored=False)
    return decimal(point, _NAME_DIGITS) if len(name) > _LONGEST_NAME else name


def points_table(points: Points, variable: str) -> PointsTable:
    """A few points get a row for each method; a sweep gets a row for each point."""
    data = points_data(points)
    keys = [key for key in _SUMS if key in data[0]]
    is_sweep = len(data) > _FEW_POINTS
    if is_sweep:
        header = [variable, "true value", "error", *[f"{_SHORT[key]} off" for key in keys], ""]
    else:
        header = [variable, "method", "result", "off by", ""]
    rows: list[list[object]] = []
    for point, row in zip(points.items, data):
        name = point_name(point.at)
        value = row["value"] or "none"
        warning = "far off" if row["far_off"] else ""
        if is_sweep:
            rows.append([name, value, row["error"], *[row[f"{key}_distance"] for key in keys], warning])
            continue
        rows.append([name, "true value", value, f"<= {row['error']}" if row["error"] else "", ""])
        for key in keys:
            rows.append(
                [
                    "",
                    _SUMS[key],
                    row[key] or "none",
                    row[f"{key}_distance"],
                    warning if key == "series" else "",
                ]
            )
    notes = dict.fromkeys(f"No full value: {row['note']}." for row in data if row["note"])
    return PointsTable(header, [[str(cell or "") for cell in row] for row in rows], list(notes))
