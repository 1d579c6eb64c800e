"""Finds what closes a formula or a comment, in linear time even if many are never closed."""

from __future__ import annotations

import re


class Lookahead:
    """
    >>> Lookahead("a) b)").next(r"\\)", 2).start()
    4
    """

    def __init__(self, text: str) -> None:
        self.text = text
        self._last: dict[str, tuple[int, re.Match[str] | None]] = {}

    def next(self, pattern: str, position: int) -> re.Match[str] | None:
        """The first match from a position on. The last answer is used again while it holds."""
        start, match = self._last.get(pattern, (len(self.text) + 1, None))
        if position < start or (match and match.start() < position):
            match = re.compile(pattern).search(self.text, position)
            self._last[pattern] = position, match
        return match

    def paragraph_end(self, position: int) -> int:
        match = self.next(r"\n[ \t]*\n", position)
        return match.start() if match else len(self.text)
