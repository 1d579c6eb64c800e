"""What Markdown and reStructuredText share on their way to LaTeX."""

from __future__ import annotations

import re

from bellcli.check.sources.lines import GAP, joined

BEGIN_TABLE, END_ROW, END_TABLE = r"\begin{tabular}{l} ", r" \\", r" \end{tabular}"

_HEADINGS = ("section", "subsection", "subsubsection", "paragraph")
_TICKET = re.compile("\x02([0-9]+)\x03")
_SPECIAL = re.compile(r"\\?([&%#${}])|\\")


class Shelf:
    r"""Holds finished LaTeX out of the way, while the prose round it is still being read and escaped.

    >>> shelf = Shelf()
    >>> print(shelf.finished("50% of " + shelf.put("$a & b$")))
    50\% of $a & b$
    """

    def __init__(self) -> None:
        self._items: list[str] = []

    def put(self, latex: str) -> str:
        """A ticket for each line, to stand in the text meanwhile."""
        first = len(self._items)
        self._items += latex.split("\n")
        return "\n".join(f"\x02{index}\x03" for index in range(first, len(self._items)))

    def formula(self, opening: str, inside: str, closing: str) -> str:
        """Put maths away, without its comments and without an empty line."""
        inside = re.sub(r"(\\[\\%])|%.*", lambda match: match[1] or GAP, self._restored(inside))
        if re.search(r"(?<!\\)(?:\\\\)*\\\Z", inside):  # it would escape the closing
            inside += " "
        return self.put(opening + re.sub(r"\n(?=[ \t]*\n)", f"\n{GAP}", inside or GAP) + closing)

    def heading(self, level: int, title: str) -> str:
        command = _HEADINGS[min(level, len(_HEADINGS)) - 1]
        return self.put(f"\\{command}{{") + title.strip() + self.put("}")

    def item(self, marker: str) -> str:
        return self.put(rf"\item[{marker.replace('#', '-')}] ")

    def row(self, cells: list[str], is_first: bool, is_last: bool) -> str:
        ending = END_ROW + (END_TABLE if is_last else "")
        start = self.put(BEGIN_TABLE) if is_first else ""
        return start + self.put(" & ").join(cell.strip() for cell in cells) + self.put(ending)

    def finished(self, text: str) -> str:
        """The prose escaped, and all else back in its place."""
        escaped = _SPECIAL.sub(lambda match: f"\\{match[1]}" if match[1] else " ", text)
        return joined(
            self._items[int(part)] if index % 2 else part for index, part in enumerate(_TICKET.split(escaped))
        )

    def _restored(self, text: str) -> str:
        return _TICKET.sub(lambda match: self._items[int(match[1])], text)

    def change(self, text: str, old: str, new: str) -> None:
        """Replace within all that the tickets in a text stand for."""
        for index in map(int, _TICKET.findall(text)):
            self._items[index] = self._items[index].replace(old, new)


def indentation(line: str) -> int:
    return len(line) - len(line.lstrip(" "))
