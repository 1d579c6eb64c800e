"""Values at points, for people. The true value comes first, and no number is folded to fit a terminal."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from bellcli.constants.algebra.field import Scalar
from bellcli.constants.printing.decimals import decimal
from bellcli.constants.printing.text import to_string
from bellcli.numerics.points import Point, Points
from bellcli.render.points import ERROR_KINDS, FAR_OFF, NAMES, far_off_key, points_data
from bellcli.render.style import Style
from bellcli.render.table import fits, table, terminal_width

_SHORT = {"series": "truncated", "smallest_term": "smallest", "pade": "Pade", "borel": "Borel"}
_FEW_POINTS = 6  # more than these are a sweep
_LONGEST_NAME, _NAME_DIGITS = 15, 6  # a point whose exact form is longer is named by a decimal
_SIGNS = {True: "<=", False: "about"}
_KINDS = {
    True: "An error with <= is a proved bound.",
    False: "An error with 'about' is an estimate, and could be too small.",
}
_DISTANCES = "Under the name of a sum is its distance from the true value."
_STARRED = f"A * marks one that is {FAR_OFF}, by more than 1%."
_TOO_NARROW = "The sums of the series need a wider terminal; CSV has them too."

_Row = dict[str, object]


class PointsTable(NamedTuple):
    header: list[str]
    rows: list[list[str]]
    notes: list[str]


def _name(point: Scalar) -> str:
    name = to_string(point, factored=False)
    return decimal(point, _NAME_DIGITS) if len(name) > _LONGEST_NAME else name


def _error(point: Point, row: _Row) -> str:
    return "" if point.value is None else f"{_SIGNS[point.proved]} {row['error']}"


def _notes(points: Points) -> list[str]:
    notes = (
        f"{'No value' if point.value is None else 'Note'}: {point.note}."
        for point in points.items
        if point.note
    )
    return list(dict.fromkeys(notes))


def _sums(points: Points) -> list[str]:
    """Those that apply somewhere."""
    return [key for key in points.items[0].sums if any(p.sums[key] is not None for p in points.items)]


def _methods(point: Point, row: _Row, sums: list[str]) -> Iterator[list[str]]:
    """For the true value and each sum: its name, its result, how far off it is, and a remark on that."""
    kind = "" if point.value is None else ERROR_KINDS[point.proved]
    yield [NAMES["value"], str(row["value"] or "none"), _error(point, row), kind]
    for key in sums:
        remark = FAR_OFF if row[far_off_key(key)] else ""
        yield [NAMES[key], str(row[key] or "none"), str(row[f"{key}_distance"] or ""), remark]


def _by_method(points: Points, variable: str, sums: list[str]) -> PointsTable:
    rows = []
    for point, row in zip(points.items, points_data(points)):
        first, *others = _methods(point, row, sums)
        rows += [[_name(point.at), *first], *[["", *cells] for cells in others]]
    return PointsTable([variable, "method", "result", "off by", ""], rows, _notes(points))


def _by_point(points: Points, variable: str, sums: list[str]) -> PointsTable:
    rows = []
    for point, row in zip(points.items, points_data(points)):
        gaps = [f"{row[f'{key}_distance'] or ''}{'*' if row[far_off_key(key)] else ''}" for key in sums]
        rows.append([_name(point.at), str(row["value"] or "none"), _error(point, row), *gaps])
    legend = list(dict.fromkeys(_KINDS[point.proved] for point in points.items if point.value is not None))
    if legend and sums:
        is_starred = any(cell.endswith("*") for cells in rows for cell in cells[3:])
        legend += [_DISTANCES, _STARRED] if is_starred else [_DISTANCES]
    header = [variable, NAMES["value"], "error", *[_SHORT[key] for key in sums]]
    return PointsTable(header, rows, legend + _notes(points))


def points_table(points: Points, variable: str) -> PointsTable:
    """A few points get a row for each method. A sweep, or values with no sums, get a row for each point."""
    sums = _sums(points)
    layout = _by_method if sums and len(points.items) <= _FEW_POINTS else _by_point
    return layout(points, variable, sums)


def _result_lines(name: str, result: str, width: int | None) -> list[str]:
    """What does not fit on one line gets a line for its real part, and one for its imaginary part."""
    line = f"  {name}: {result}"
    if width is None or len(line) <= width:
        return [line]
    return [f"  {name}:", *[f"    {part}" for part in filter(None, result.split(" ", 1))]]


def _stacked(points: Points, variable: str, sums: list[str], width: int | None) -> Iterator[str]:
    for point, row in zip(points.items, points_data(points)):
        yield f"{variable} = {_name(point.at)}"
        for name, result, gap, remark in _methods(point, row, sums):
            yield from _result_lines(name, result, width)
            if name != NAMES["value"] and gap:
                gap = f"off by {gap}"
            elif gap:
                gap = f"error {gap}"
            if gap or remark:
                yield "    " + ", ".join(filter(None, (gap, remark)))


def draw_points(points: Points, variable: str, style: Style) -> list[str]:
    """Where the table is too wide, a sweep first loses its sums; after that, the cells are stacked."""
    whole, sums, more = points_table(points, variable), _sums(points), []
    if sums and len(points.items) > _FEW_POINTS and not fits(style, whole.header, whole.rows):
        whole, sums, more = _by_point(points, variable, []), [], [_TOO_NARROW]
    if fits(style, whole.header, whole.rows):
        return table(style, "", whole.header, whole.rows, whole.notes + more)
    lines = list(_stacked(points, variable, sums, terminal_width(style)))
    return table(style, "", [], [], _notes(points) + more, lead=lines)
