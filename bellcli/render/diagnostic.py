"""An error as it appears on standard error: the cause, the input with a caret, and a hint."""

from __future__ import annotations

from bellcli.errors import BellError, Place
from bellcli.render.style import printable
from bellcli.render.wording import with_flags

_CONTEXT = 36  # characters shown on each side of the place, in a long line


def _excerpt(place: Place) -> list[str]:
    source, start, end = place
    first = source.rfind("\n", 0, start) + 1
    last = source.find("\n", start) % (len(source) + 1)
    left = max(first, start - _CONTEXT) if last - first > 2 * _CONTEXT + 20 else first
    right = min(last, left + 2 * _CONTEXT + 20)
    label = f"line {source.count(chr(10), 0, start) + 1}: " if "\n" in source.strip() else ""
    before = label + "... " * (left > first) + printable(source[left:start].replace("\t", " "))
    rest = printable(source[start:right].replace("\t", " ")) + " ..." * (right < last)
    return ["  " + before + rest, "  " + " " * len(before) + "^" * max(min(end, right) - start, 1)]


def render_error(error: BellError) -> str:
    lines = [f"error: {printable(error.message)}"]
    if error.place:
        lines += _excerpt(error.place)
    if error.hint:
        lines.append(f"hint: {printable(with_flags(error.hint))}")
    return "\n".join(lines) + "\n"
