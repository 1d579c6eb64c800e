"""Tables for people. A long cell is folded, never cut, and no cell is read as markup."""

from __future__ import annotations

import io
import shutil
from collections.abc import Sequence

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from bellcli.render.style import Style, printable
from bellcli.syntax.text import unquoted


def table(
    style: Style,
    title: str,
    header: Sequence[str],
    rows: Sequence[Sequence[str]],
    footer: Sequence[str] = (),
    right: Sequence[int] = (),
) -> list[str]:
    """`right` lists the columns that are aligned to the right. An empty column is left out."""
    used = [index for index in range(len(header)) if index < 2 or any(row[index] for row in rows)]
    header, right = [header[index] for index in used], [used.index(index) for index in right if index in used]
    cells = [[printable(unquoted(row[index])) for index in used] for row in rows]
    widths = [max([len(name), *[len(row[index]) for row in cells]]) for index, name in enumerate(header)]
    # Outside a terminal no width is known, so nothing is folded and every number can be copied whole.
    natural = max(sum(widths) + 3 * len(widths), *map(len, (title, *footer)), 20)
    width = max(shutil.get_terminal_size().columns, 6 * len(widths)) if style.terminal else natural
    buffer = io.StringIO()
    console = Console(file=buffer, width=width, force_terminal=style.terminal, highlight=False)
    grid = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    roomy = sum(min(size, 20) + 3 for size in widths) <= width
    for index, (name, size) in enumerate(zip(header, widths)):
        justify = "right" if index in right and size <= width // 2 else "left"
        grid.add_column(Text(name), overflow="fold", justify=justify, no_wrap=roomy and size <= 20)  # type: ignore[arg-type]
    for row in cells:
        grid.add_row(*map(Text, row))
    if title:
        console.print(Text(printable(unquoted(title)), style="bold"), overflow="fold")
    if cells:
        console.print(grid)
    for line in footer:
        console.print(Text(printable(unquoted(line)), style="dim"), overflow="fold")
    return [line.rstrip() + "\n" for line in buffer.getvalue().splitlines()]
