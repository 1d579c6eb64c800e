"""Draws a table with Rich, which is slow to import. Only `table` loads this module."""

from __future__ import annotations

import io
from collections.abc import Sequence
from typing import Literal

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

GAP = 3  # characters between two columns
_SHORT_CELL = 20  # a column up to this width is not folded, if there is room
_NARROWEST_COLUMN = 6


def draw(
    title: str,
    lead: Sequence[str],
    header: Sequence[str],
    cells: Sequence[Sequence[str]],
    footer: Sequence[str],
    right: Sequence[int],
    terminal_width: int | None,
    widest_caption: int,
) -> list[str]:
    widths = [max(map(len, column)) for column in zip(header, *cells)]
    if terminal_width is None:  # nothing is folded, so that every number can be copied whole
        width = max(sum(widths) + GAP * len(widths), widest_caption, _SHORT_CELL)
    else:
        width = max(terminal_width, _NARROWEST_COLUMN * len(widths))
    buffer = io.StringIO()
    console = Console(file=buffer, width=width, force_terminal=terminal_width is not None, highlight=False)
    grid = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    roomy = sum(min(size, _SHORT_CELL) + GAP for size in widths) <= width
    for index, (name, size) in enumerate(zip(header, widths)):
        justify: Literal["left", "right"] = "right" if index in right and size <= width // 2 else "left"
        grid.add_column(Text(name), overflow="fold", justify=justify, no_wrap=roomy and size <= _SHORT_CELL)
    for row in cells:
        grid.add_row(*map(Text, row))
    if title:
        console.print(Text(title, style="bold"), overflow="fold")
    for line in lead:
        console.print(Text(line), overflow="fold")
    if cells:
        console.print(grid)
    for line in footer:
        console.print(Text(line, style="dim"), overflow="fold")
    return [line.rstrip() + "\n" for line in buffer.getvalue().splitlines()]
