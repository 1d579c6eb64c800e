"""The choice of output format, and the small writers that all results share."""

from __future__ import annotations

import io
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import TYPE_CHECKING

from bellcli.named_tuple import NamedTuple

if TYPE_CHECKING:
    from bellcli.render.display import DisplayedEquation

LISTINGS = ("list", "bfile")  # the formats of a bare sequence


class Style(NamedTuple):
    format: str
    inline: bool = False
    standalone: bool = False
    terminal: bool = False


def json_text(data: object) -> list[str]:
    import json

    return [json.dumps(data) + "\n"]


def csv_text(header: Sequence[str], rows: Iterable[Sequence[object]]) -> Iterator[str]:
    import csv

    for cells in (header, *rows):
        line = io.StringIO()
        csv.writer(line, lineterminator="\n").writerow(cells)
        yield line.getvalue()


def latex_text(equations: list[DisplayedEquation], style: Style, after: Iterable[str] = ()) -> Iterable[str]:
    from bellcli.render import display

    if style.inline:
        return display.inline(equations)
    body = chain(display.display(equations), after) if equations else after
    return display.document(body) if style.standalone else body


def printable(text: str) -> str:
    """A user's text for a terminal, where a control character could move the cursor or change colours."""
    return text if text.isprintable() else "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)
