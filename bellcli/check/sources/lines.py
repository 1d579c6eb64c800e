r"""Keeps track of the file and the line that each piece of a manuscript comes from.

Macros move text about, so counting line breaks would not do. Instead each line begins with a mark that holds its
number in a table of origins, and the mark travels with the text. At the end the marks become a list of origins.
"""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import NamedTuple

MARK_START, MARK_END = "\0", "\1"
# Stands where text was taken out. An empty line ends inline maths, and a line that held only a comment must not.
GAP = "\v"

_MARK = re.compile(r"\x00([0-9]+)\x01")
_RESERVED = re.compile(r"[\x00-\x03]")
_DIRECTIVE = re.compile(r"[\s%]*bellcli\b\s*:?(.*)", re.DOTALL)
_LONGEST_COMMAND = 60
_ENDS_IN_COMMAND = re.compile(r"\\[A-Za-z@]+\Z")

Line = tuple[int, str]  # its number in the file, and its text


class Origin(NamedTuple):
    file: str
    line: int


class Unread(NamedTuple):
    """An input that was not followed, or a macro that was not expanded."""

    origin: Origin
    name: str  # of the file, or of the macro with its backslash
    reason: str

    @property
    def title(self) -> str:
        """What a report calls it."""
        return self.name if re.fullmatch(r"\\[^/]+", self.name) else f"\\input{{{self.name}}}"


class Page(NamedTuple):
    """One file of any kind as LaTeX, without comments and code."""

    lines: list[Line]
    directives: dict[int, str]  # the comments addressed to us, by their line


def directive(comment: str) -> str | None:
    """What a comment tells us, if it is addressed to us.

    >>> directive(" bellcli: set nu=3 "), directive("a remark")
    ('set nu=3', None)
    """
    match = _DIRECTIVE.fullmatch(comment)
    return match[1].strip() if match else None


def without_reserved(text: str) -> str:
    """The text without the control characters that serve as marks here and in `markup.py`."""
    return _RESERVED.sub(" ", text)


def gap_for(text: str) -> str:
    """What stands in for hidden text: as many lines, and none of them empty."""
    return GAP + f"\n{GAP}" * text.count("\n")


def on_one_line(text: str) -> str:
    return _MARK.sub("", text).replace("\n", " ").replace(GAP, "")


def joined(pieces: Iterable[str]) -> str:
    r"""The pieces in a row, with a space where two of them would otherwise fuse into another token.

    >>> print(joined([r"\sin", "t", "1", "2", "$", "$"]))
    \sin t12$ $
    """
    result, last = [], ""
    for piece in filter(None, pieces):
        lengthens_command = piece[0].isalpha() and _ENDS_IN_COMMAND.search(last[-_LONGEST_COMMAND:])
        if lengthens_command or (piece[0] == "$" and last.endswith("$")):
            result.append(" ")
        result.append(piece)
        last = piece
    return "".join(result)


class Marks:
    r"""The table of origins.

    >>> marks = Marks()
    >>> first, second = marks.marked("a.tex", [(1, "one"), (2, "two")]).split("\n")
    >>> text, origins = marks.resolved(second + "\n" + first)
    >>> text.split(), [origin.line for origin in origins]
    (['two', 'one'], [2, 1])
    """

    def __init__(self) -> None:
        self.origins: list[Origin] = []
        self._empty: set[Origin] = set()  # the lines that end a paragraph

    def marked(self, path: str, lines: list[Line]) -> str:
        first = len(self.origins)
        self.origins += [Origin(path, number) for number, _ in lines]
        self._empty.update(Origin(path, number) for number, text in lines if not text.strip(" \t"))
        return "\n".join(
            f"{MARK_START}{index}{MARK_END}{text}" for index, (_, text) in enumerate(lines, first)
        )

    def origin(self, mark: str) -> Origin:
        return self.origins[int(mark[1:-1])]

    def resolved(self, text: str) -> tuple[str, list[Origin]]:
        """The text without marks, and the origin of each line. A line is broken where its origin changes."""
        lines: list[str] = []
        origins: list[Origin] = []
        current = 0
        for line in text.split("\n"):
            head, *rest = _MARK.split(line)
            if not head and len(rest) == 2:  # most lines have their own mark and no other
                current = int(rest[0])
                lines.append(rest[1])
                origins.append(self.origins[current])
                continue
            pieces = [head]
            is_broken = False
            for index, piece in zip(map(int, rest[::2]), rest[1::2]):
                if index != current and pieces != [""]:
                    lines.append("".join(pieces) + GAP)
                    origins.append(self.origins[current])
                    pieces, is_broken = [""], True
                if piece:
                    pieces.append(piece)
                current = index
            lines.append("".join(pieces) + (GAP if is_broken else ""))
            origins.append(self.origins[current])
        for index, line in enumerate(lines):
            if not line.strip(" \t") and origins[index] not in self._empty:  # its macros expanded to nothing
                lines[index] = GAP
        return "\n".join(lines), origins
