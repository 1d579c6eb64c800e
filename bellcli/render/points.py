"""Values at points, beside the series."""

from __future__ import annotations

from collections.abc import Iterable

from flint import acb, ctx

from bellcli.constants.enclosure.balls import enclose
from bellcli.constants.printing.decimals import decimal, rounded
from bellcli.constants.printing.text import to_string
from bellcli.numerics.points import Point, Points
from bellcli.render.style import Style, csv_text

_SUMS = {"series": "truncated sum", "smallest_term": "to smallest term", "pade": "Pade approximant"}
_SHORT = {"series": "sum", "smallest_term": "cut", "pade": "Pade"}


def _sums(point: Point) -> dict[str, acb]:
    return {key: ball for key in _SUMS if (ball := getattr(point, key)) is not None}


def _text(ball: acb | None, digits: int) -> str | None:
    return rounded(ball, digits).text if ball is not None and ball.is_finite() else None


def _distance(ball: acb, value: acb | None, digits: int) -> str | None:
    if value is None:
        return None
    with ctx.workprec(4 * digits + 100):
        return _text(acb(abs(ball - value)), 2)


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
        yield "\t".join(map(str, [*cells, *["far off"] * bool(row["far_off"])])) + "\n"


def points_csv(points: Points) -> Iterable[str]:
    """The keys of JSON, then each number in real columns, with nan for what is missing: ready for pgfplots."""
    rows = []
    for point, row in zip(points.items, points_data(points)):
        note = str(row.pop("note") or "").replace(",", ";")
        row["far_off"] = None if point.far_off is None else int(point.far_off)
        with ctx.workprec(4 * points.digits + 100):
            for key, ball in {
                "at": enclose(point.at, ctx.prec),
                **_sums(point),
                "value": point.value,
            }.items():
                known = ball if ball is not None and ball.is_finite() else None
                parts = rounded(known, points.digits) if known is not None else None
                row |= {f"{key}_re": parts and parts.real, f"{key}_im": parts and parts.imaginary}
                if key != "at":
                    angle = (
                        None
                        if known is None or parts is None
                        else known.real
                        if parts.imaginary == "0"
                        else known
                    )
                    row[f"{key}_abs"] = None if known is None else _text(acb(abs(known)), points.digits)
                    row[f"{key}_arg"] = None if angle is None else _text(acb(acb(angle).arg()), points.digits)
        rows.append({**{key: "nan" if cell is None else cell for key, cell in row.items()}, "note": note})
    return csv_text(list(rows[0]), [list(row.values()) for row in rows])


def points_table(points: Points, variable: str, style: Style) -> Iterable[str]:
    """A few points get a row for each method; a sweep gets a row for each point."""
    data = points_data(points)
    names = [
        text if len(text := str(row["at"])) < 16 else decimal(point.at, 6)
        for row, point in zip(data, points.items)
    ]
    notes = list(dict.fromkeys(f"No full value: {row['note']}." for row in data if row["note"]))
    keys = [key for key in _SUMS if key in data[0]]
    rows = []
    if len(data) <= 6:
        header = [variable, "method", "result", "off by", ""]
        for name, row in zip(names, data):
            rows.append(
                [name, "true value", row["value"] or "none", row["error"] and f"<= {row['error']}", ""]
            )
            for key in keys:
                rows.append(
                    [
                        "",
                        _SUMS[key],
                        row[key] or "none",
                        row[f"{key}_distance"],
                        "far off" * bool(key == "series" and row["far_off"]),
                    ]
                )
    else:
        header = [
            variable,
            "true value",
            "error",
            *[f"{_SHORT[key]} off" for key in keys],
            "",
        ]
        for name, row in zip(names, data):
            rows.append(
                [
                    name,
                    row["value"] or "none",
                    row["error"],
                    *[row[f"{key}_distance"] for key in keys],
                    "far off" * bool(row["far_off"]),
                ]
            )
    cells = [[str(cell or "") for cell in row] for row in rows]
    if style.format == "latex":
        from bellcli.render.display import tabular

        return tabular(header, cells, notes)
    from bellcli.render.table import table

    return ["\n", *table(style, "", header, cells, notes)]
