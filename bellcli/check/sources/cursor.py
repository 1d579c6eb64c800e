"""Reads tokens and arguments from TeX's input: a file, with the unread rests of macro bodies stacked on it."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from bellcli.check.sources.lines import MARK_END, MARK_START, joined, on_one_line

# The @ always counts as a letter, as it does after \makeatletter.
COMMAND = r"\\(?:[A-Za-z@]+|[^\x00])"
BLANK = r"(?:\s|\x00[0-9]+\x01)*+"
TOKEN = re.compile(rf"{COMMAND}|.", re.DOTALL)

# An empty line is a token to TeX, so the search for an argument ends there.
_BLANK = re.compile(r"(?:(?!\n\x00[0-9]+\x01[ \t]*\n)\s|\x00[0-9]+\x01)*+")
_BRACE = re.compile(r"\\[\\{}]|[{}]")
# After so many searches that ran to the end of a file in vain, later ones look only so many characters ahead.
_PATIENCE, _SHORT_SIGHT = 20, 200


class NoMatch(Exception):
    """The input does not go on as a command needs it to."""


@dataclass
class Frame:
    text: str
    below: Place | None  # where reading goes on after it
    sealed: bool  # whether its end stops the search for an argument, as the end of a file does
    uses: tuple[Use, ...] = ()  # the macros whose expansion it is, the outermost first
    failures: int = 0


class Place(NamedTuple):
    frame: Frame
    position: int


class Use(NamedTuple):
    """A macro that is being expanded, with all that is needed to take the expansion back."""

    name: str
    body: str
    after: Place  # its arguments
    pieces: int  # how many the output had
    groups: int  # how many were open
    branches: int  # of conditionals, likewise


class Cursor:
    r"""
    >>> cursor = Cursor()
    >>> cursor.push(r"[a{]}] {b{c}} \d e", sealed=True)
    >>> cursor.optional("[", "]"), cursor.argument(), cursor.argument(), cursor.optional("[", "]")
    ('a{]}', 'b{c}', '\\d', None)
    """

    def __init__(self) -> None:
        self.frame = Frame("", None, sealed=True)
        self.position = 0
        self.changed_line = False  # whether a line's mark was passed since this was last reset

    @property
    def place(self) -> Place:
        return Place(self.frame, self.position)

    def go_to(self, place: Place) -> None:
        self.frame, self.position = place

    def push(self, text: str, uses: tuple[Use, ...] = (), sealed: bool = False) -> None:
        """Put text in front of what is still to be read."""
        self.frame, self.position = Frame(text, self.place, sealed, uses), 0

    def leave_frame(self) -> bool:
        """Go on below the top frame, unless it is sealed."""
        if self.frame.sealed or self.frame.below is None:
            return False
        self.go_to(self.frame.below)
        return True

    def skip_file(self) -> None:
        while self.leave_frame():
            pass
        self.position = len(self.frame.text)

    def take(self, end: int) -> str:
        text = self.frame.text[self.position : end]
        self.position = end
        self.changed_line |= MARK_START in text
        return text

    def mark(self, place: Place | None = None) -> str:
        """The mark of the line that a place is on, by default the present one."""
        place = place or self.place
        while place:
            text = place.frame.text
            start = text.rfind(MARK_START, 0, place.position)
            if start >= 0:
                return text[start : text.index(MARK_END, start) + 1]
            place = place.frame.below
        return ""

    def skip_blanks(self) -> None:
        while blank := _BLANK.match(self.frame.text, self.position):
            self.take(blank.end())
            if self.position < len(self.frame.text) or not self.leave_frame():
                return

    def token(self) -> str:
        self.skip_blanks()
        match = TOKEN.match(self.frame.text, self.position)
        if not match:
            raise NoMatch
        return self.take(match.end())

    def peek(self) -> str:
        """The next token, or nothing at the end of the file."""
        start, changed_line = self.place, self.changed_line
        self.skip_blanks()
        match = TOKEN.match(self.frame.text, self.position)
        self.go_to(start)
        self.changed_line = changed_line
        return match[0] if match else ""

    def accept(self, token: str) -> bool:
        """Pass over the token if it comes next."""
        return self.peek() == token and bool(self.token())

    def argument(self) -> str:
        """One token, or the inside of a group."""
        token = self.token()
        if token == "}":
            raise NoMatch
        return self._until(_BRACE, "}") if token == "{" else token

    def name(self) -> str:
        """An argument that is a name, so that its lines do not matter."""
        return on_one_line(self.argument()).strip()

    def optional(self, opening: str, closing: str) -> str | None:
        return self.until(closing) if self.accept(opening) else None

    def until(self, delimiter: str) -> str:
        """All before the next delimiter outside braces. The delimiter is passed over."""
        pattern = r"\s" if delimiter == " " else BLANK.join(map(_token_pattern, TOKEN.findall(delimiter)))
        return self._until(re.compile(rf"(?P<end>{pattern})|{COMMAND}|\x00[0-9]+|[{{}}]"), None)

    def _until(self, pattern: re.Pattern[str], closing: str | None) -> str:
        passed: list[str] = []
        depth = 0
        for match in self.search(pattern, passed):
            if depth == 0 and (match[0] == closing or match.lastgroup == "end"):
                passed.append(self.take(match.start()))
                self.take(match.end())
                return joined(passed)
            depth += (match[0] == "{") - (match[0] == "}")
            if depth < 0:
                break
        self.frame.failures += 1
        raise NoMatch

    def search(self, pattern: re.Pattern[str], passed: list[str]) -> Iterator[re.Match[str]]:
        """The matches up to the end of the file. The rest of each frame that is left goes to `passed`."""
        while True:
            frame = self.frame
            end = len(frame.text) if frame.failures < _PATIENCE else self.position + _SHORT_SIGHT
            yield from pattern.finditer(frame.text, self.position, end)
            if frame.sealed or end < len(frame.text):
                frame.failures += 1
                return
            passed.append(self.take(len(frame.text)))
            self.leave_frame()


def _token_pattern(token: str) -> str:
    is_word = len(token) > 1 and token[-1].isalpha()
    return re.escape(token.strip()) + ("(?![A-Za-z@])" if is_word else "")
