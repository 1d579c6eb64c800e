"""An error as it appears on standard error: the cause, the input with a caret, and a hint."""

from __future__ import annotations

from bellcli.errors import BellError, Place
from bellcli.render.style import printable
from bellcli.render.wording import with_flags

_CONTEXT = 36  # characters shown on each side of the place, in a long line
_LONGEST_LINE = 2 * _CONTEXT + 20


def _excerpt(place: Place) -> list[str]:
    source, start, end = place
    line_start = source.rfind("\n", 0, start) + 1
    line_end = source.find("\n", start)
    if line_end < 0:
        line_end = len(source)
    left = max(line_start, start - _CONTEXT) if line_end - line_start > _LONGEST_LINE else line_start
    right = min(line_end, left + _LONGEST_LINE)
    before = printable(source[left:start].replace("\t", " "))
    rest = printable(source[start:right].replace("\t", " "))
    if left > line_start:
        before = "... " + before
    if right < line_end:
        rest += " ..."
    if "\n" in source.strip():
        number = source.count("\n", 0, start) + 1
        before = f"line {number}: {before}"
    return ["  " + before + rest, "  " + " " * len(before) + "^" * max(min(end, right) - start, 1)]


def render_error(error: BellError) -> str:
    lines = [f"error: {printable(error.message)}"]
    if error.place:
        lines += _excerpt(error.place)
    if error.hint:
        lines.append(f"hint: {printable(with_flags(error.hint))}")
    return "\n".join(lines) + "\n"
