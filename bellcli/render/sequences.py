"""The results of `convolve` and `recover`."""

from __future__ import annotations

from collections.abc import Iterable

from flint import fmpq

from bellcli.bell.sequences import Numbers
from bellcli.constants.printing.decimals import decimal
from bellcli.constants.printing.text import to_string
from bellcli.render.style import LISTINGS, Style, csv_text, json_text
from bellcli.render.table import table


def render_sequence(sequence: Numbers, style: Style) -> Iterable[str]:
    if style.format == "latex":
        from bellcli.render.typeset.sequences import sequence_latex

        return sequence_latex(sequence, style)
    if style.format in LISTINGS:
        from bellcli.render.listing import render_listing

        return render_listing(sequence.values, sequence.start, style)
    texts = [to_string(value) for value in sequence.values]
    if style.format == "text":
        return [", ".join(texts), "\n"]
    if style.format == "json":
        digits = {"digits": sequence.digits} if sequence.digits else {}
        return json_text({"start": sequence.start, "values": texts, **digits})
    if style.format == "csv":
        return csv_text(["n", "value"], list(enumerate(texts, sequence.start)))
    if sequence.digits:
        entries = [[str(n), text] for n, text in enumerate(texts, sequence.start)]
        return table(style, "", ["n", f"{sequence.name}_n"], entries, right=(0, 1))
    rows = []
    for n, (value, text) in enumerate(zip(sequence.values, texts), sequence.start):
        is_whole = isinstance(value, fmpq) and value.q == 1
        rows.append([str(n), text, "" if is_whole else decimal(value)])
    return table(style, "", ["n", f"{sequence.name}_n", "decimal"], rows, right=(0, 1, 2))
