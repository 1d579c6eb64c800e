"""The results of `convolve` and `recover`."""

from __future__ import annotations

from collections.abc import Iterable

from bellcli.bell.sequences import Numbers
from bellcli.constants.algebra.trees import to_expression
from bellcli.constants.printing.text import to_string
from bellcli.render.style import Style, csv_text, json_text, latex_text


def render_sequence(sequence: Numbers, style: Style) -> Iterable[str]:
    indexed = list(enumerate(sequence.values, sequence.start))
    if style.format == "latex":
        from bellcli.render.display import Equation, whole
        from bellcli.render.latex import digits, row, script, symbol_box

        sides = [(row(symbol_box(sequence.name), script("_", digits(str(n)))), value) for n, value in indexed]
        return latex_text([Equation(whole(left), to_expression(value)) for left, value in sides], style)
    texts = [to_string(value) for value in sequence.values]
    if style.format == "text":
        return [", ".join(texts), "\n"]
    if style.format == "json":
        return json_text({"start": sequence.start, "values": texts})
    if style.format == "csv":
        return csv_text(["n", "value"], list(enumerate(texts, sequence.start)))
    from bellcli.constants.printing.decimals import decimal
    from bellcli.render.table import table

    rows = [
        [str(n), text, "" if text.lstrip("-").isdigit() else decimal(value)]
        for (n, value), text in zip(indexed, texts)
    ]
    return table(style, "", ["n", f"{sequence.name}_n", "decimal"], rows, right=(0, 1, 2))
