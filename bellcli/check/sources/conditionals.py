r"""Follows \if ... \else ... \fi. Where the test cannot be decided, both branches stay in the text."""

from __future__ import annotations

import operator
import re
from collections.abc import Callable

from bellcli.check.sources.cursor import BLANK, COMMAND, Cursor, NoMatch
from bellcli.check.sources.lines import on_one_line
from bellcli.check.sources.macros import Macro, Primitive
from bellcli.check.sources.meanings import Meanings

# A name that is being defined is passed over together with the command that defines it.
_COMMAND = re.compile(rf"\\(?:newif|let|def){BLANK}{COMMAND}|(?P<command>{COMMAND})(?P<brace>\s*\{{)?")
_NUMBER = r"\s*(-?[0-9]{1,9}(?![0-9])|\\[A-Za-z@]+)\s*"
_COMPARISON = rf"{_NUMBER}([<=>]){_NUMBER}(?:\\relax(?![A-Za-z@]))?"
_RELATIONS = {"<": operator.lt, "=": operator.eq, ">": operator.gt}
# A macro that asks for the mode gives the same formula in both.
_CONSTANTS = {"iftrue": True, "iffalse": False, "ifmmode": True}


class Conditionals:
    r"""Each method that obeys a command returns the text that stays in its place.

    >>> cursor = Cursor()
    >>> cursor.push(r"1>2 a \ifx bc \fi \else d \fi", sealed=True)
    >>> Conditionals(cursor, Meanings(), str).begin("ifnum"), cursor.token()
    ('', 'd')
    """

    def __init__(self, cursor: Cursor, meanings: Meanings, expanded: Callable[[str], str]) -> None:
        self.cursor, self.meanings, self.expanded = cursor, meanings, expanded

    @staticmethod
    def is_test(name: str, before_brace: bool) -> bool:
        r"""Whether a command has a \fi. The tests of packages, such as \ifthenelse, take arguments instead."""
        if not name.startswith("if") or name == "iff":
            return False
        return not before_brace or name in _CONSTANTS or name == "ifundecided"

    def begin(self, name: str) -> str:
        start = self.cursor.place
        try:
            value = self._value(name)
            if value is not None:
                if value or self._skip_branch(("else", "fi")) == "else":
                    self.meanings.open_branching(decided=True)
                return ""
        except NoMatch:
            pass
        self.cursor.go_to(start)
        self.meanings.open_branching(decided=False)
        if name in ("ifx", "ifdefined") and self.cursor.peek().startswith("\\"):
            self.cursor.token()  # it is tested, not used
        return f"\\{name}"

    def otherwise(self) -> str:
        if not self.meanings.branchings:
            return r"\else"
        if not self.meanings.branchings[-1].decided:
            self.meanings.other_branch()
            return r"\else"
        self._skip_branch(("fi",))
        return self.end()

    def end(self) -> str:
        if not self.meanings.branchings:
            return r"\fi"
        is_decided = self.meanings.branchings[-1].decided
        self.meanings.close_branching()
        return "" if is_decided else r"\fi"

    def _value(self, name: str) -> bool | None:
        if name == "ifx":
            return self._are_same(self.cursor.token(), self.cursor.token())
        if name == "ifdefined":  # a name that we do not know may come from a package
            return isinstance(self.meanings.of(self.cursor.token()[1:]), Macro) or None
        if name == "ifnum":
            return self._comparison()
        return _CONSTANTS.get(name)

    def _are_same(self, *tokens: str) -> bool | None:
        first, second = (self.meanings.of(token[1:]) if token[0] == "\\" else token for token in tokens)
        if isinstance(first, Macro) and isinstance(second, Macro):
            return (first.body, first.parameters) == (second.body, second.parameters)
        if isinstance(first, Primitive) and isinstance(second, Primitive) and first != second:
            return None
        return first == second

    def _comparison(self) -> bool | None:
        match = re.compile(_COMPARISON).match(self.cursor.frame.text, self.cursor.position)
        if not match:
            return None
        self.cursor.take(match.end())
        left, right = (on_one_line(self.expanded(side)).strip() for side in (match[1], match[3]))
        if not all(re.fullmatch("-?[0-9]{1,9}", side) for side in (left, right)):
            return None
        return bool(_RELATIONS[match[2]](int(left), int(right)))

    def _skip_branch(self, ends: tuple[str, ...]) -> str:
        """Pass over a dead branch, and tell which command ended it."""
        depth = 0
        for match in self.cursor.search(_COMMAND, []):
            meaning = self.meanings.of(match["command"][1:]) if match["command"] else None
            if not isinstance(meaning, Primitive):
                continue
            if depth == 0 and meaning.name in ends:
                self.cursor.take(match.end("command"))
                return meaning.name
            depth += self.is_test(meaning.name, bool(match["brace"])) - (meaning.name == "fi")
        raise NoMatch
