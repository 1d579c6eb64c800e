"""The values of a closed form at points."""

from __future__ import annotations

from collections.abc import Iterable

from flint import ctx

from bellcli.constants.enclosure.balls import enclose
from bellcli.constants.printing.decimals import rounded
from bellcli.constants.printing.text import to_string
from bellcli.jobs.closed_values import Value, Values
from bellcli.numerics.measures import working_bits
from bellcli.render.points import PointsTable, point_name, real_columns
from bellcli.render.style import csv_text


def _value_data(item: Value, digits: int) -> dict[str, object]:
    value = None if item.value is None else rounded(item.value, digits)
    return {
        "at": to_string(item.at, factored=False),
        "value": value and value.text,
        "error": value and value.error,
        "proved": value and item.proved,
        "note": item.note,
    }


def values_data(values: Values) -> list[dict[str, object]]:
    return [_value_data(item, values.digits) for item in values.items]


def values_text(values: Values) -> Iterable[str]:
    """One line for each point, with tabs between the point, the value and its error."""
    for row in values_data(values):
        yield "\t".join(str(row[key] or "null") for key in ("at", "value", "error")) + "\n"


def values_csv(values: Values) -> Iterable[str]:
    """The keys of JSON, then the point and the value in real columns, with nan for what is missing."""
    rows = []
    for item, row in zip(values.items, values_data(values)):
        note = str(row.pop("note") or "").replace(",", ";")
        row["proved"] = None if item.value is None else int(item.proved)
        with ctx.workprec(working_bits(values.digits)):
            row["at_re"], row["at_im"], _, _ = real_columns(enclose(item.at, ctx.prec), values.digits)
            names = ("value_re", "value_im", "value_abs", "value_arg")
            row.update(zip(names, real_columns(item.value, values.digits)))
        rows.append({**{key: "nan" if cell is None else cell for key, cell in row.items()}, "note": note})
    return csv_text(list(rows[0]), [list(row.values()) for row in rows])


def values_table(values: Values, variable: str) -> PointsTable:
    rows = []
    for item, row in zip(values.items, values_data(values)):
        error = "" if item.value is None else f"{'<=' if item.proved else 'about'} {row['error']}"
        rows.append([point_name(item.at), str(row["value"] or "none"), error])
    notes = dict.fromkeys(f"No full value: {item.note}." for item in values.items if item.note)
    return PointsTable([variable, "value", "error"], rows, list(notes))
