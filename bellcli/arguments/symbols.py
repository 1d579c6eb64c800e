"""Gives each of the caller's SymPy symbols a name in the trees, and remembers the way back.

Trees know a parameter by its name alone, and their text must read back as the same parameter. A symbol
whose name would not, such as Symbol('e'), Symbol('a b') or any Dummy, gets a new one.
"""

from __future__ import annotations

import itertools
import re
import unicodedata
from collections.abc import Callable, Collection, Iterable
from contextvars import Context
from typing import Any

from bellcli.errors import BellError, shorten
from bellcli.jobs.expansion import Declaration
from bellcli.notes import note
from bellcli.reader.parser import parse
from bellcli.syntax.text import symbol_text
from bellcli.syntax.tree import Node, Number, Power, Symbol

Reader = Callable[[str], Node]

# SymPy's properties, with the strongest first in each group.
_SIGNS = {"positive": ">0", "negative": "<0", "nonnegative": ">=0", "nonpositive": "<=0"}
_KINDS = {"integer": " integer", "real": " real"}
_LONGEST_STEM = 20  # letters of the old name that a new one keeps


def _letters(text: str) -> str:
    """What the spellings of one name, such as e_1 and e_{1}, have in common."""
    return re.sub(r"[^A-Za-z0-9]", "", unicodedata.normalize("NFKC", text))


class Symbols:
    """The symbols of one call, each with its name in the trees."""

    def __init__(self, texts: Iterable[str], read: Reader = parse) -> None:
        """`texts` are the strings of the same call, whose names a new name must not meet."""
        self.by_name: dict[str, Any] = {}
        self._names: dict[Any, str] = {}
        self._namesakes: dict[str, Any] = {}  # by the caller's name
        self._texts = list(texts)
        self._read = read

    def add(self, symbols: Iterable[Any]) -> None:
        """Those that can keep their names choose first."""
        renamed = []
        for symbol in sorted(set(symbols) - self._names.keys(), key=lambda symbol: symbol.sort_key()):
            if not symbol.is_commutative:
                raise BellError(f"the symbol {shorten(symbol.name)} is not commutative, so it is no number")
            if not symbol.is_Dummy and self._namesakes.setdefault(symbol.name, symbol) != symbol:
                raise BellError(
                    f"two different symbols are both named {shorten(symbol.name)}",
                    "SymPy keeps symbols with different assumptions apart; use one of them, or rename one",
                )
            if not symbol.is_Dummy and self._reads_back(symbol.name):
                self._assign(symbol, symbol.name)
            else:
                renamed.append(symbol)
        for symbol in renamed:
            self._rename(symbol)

    def name(self, key: Any) -> str:
        """The name for a symbol. A string, or a symbol with other assumptions, stands for its namesake."""
        if key in self._names:
            return self._names[key]
        if isinstance(key, str) or not key.is_Dummy:
            namesake = self._namesakes.get(key if isinstance(key, str) else key.name)
            if namesake is not None:
                return self._names[namesake]
        if isinstance(key, str):
            return key
        self.add([key])
        return self._names[key]

    def declarations(self) -> list[Declaration]:
        """What SymPy knows of each symbol: its strongest sign, and whether it is an integer or real."""
        found = []
        for name in sorted(self.by_name):
            for group in (_SIGNS, _KINDS):
                held = [
                    words for key, words in group.items() if getattr(self.by_name[name], f"is_{key}", None)
                ]
                if held:
                    found.append(Declaration(name, symbol_text(name) + held[0], is_sign=group is _SIGNS))
        return found

    def _assign(self, symbol: Any, name: str) -> None:
        self.by_name[name] = symbol
        self._names[symbol] = name

    def _reading(self, text: str) -> str | None:
        """The parameter that a text is read as, if it is one."""
        node = self._trial(text)
        return node.name if isinstance(node, Symbol) and node.names else None

    def _trial(self, text: str) -> Node | None:
        try:
            return Context().run(self._read, text)  # the notes of a trial are no part of the job
        except BellError:
            return None

    def _reads_back(self, name: str) -> bool:
        """Alone, as in a setting, and as printed under a power, where a last letter e might be cut off."""
        if not (name.isascii() and name.isidentifier()):
            return False
        return self._reading(name) == name and self._trial(f"{symbol_text(name)}^2") == Power(
            Symbol(name), Number(2)
        )

    def _rename(self, symbol: Any) -> None:
        spelling = None if symbol.is_Dummy else self._reading(symbol.name)  # α is alpha, and x_{1} is x_1
        if spelling and spelling not in self.by_name and self._reads_back(spelling):
            self._assign(symbol, spelling)
            return
        name = self._new_name(_letters(symbol.name)[:_LONGEST_STEM], [_letters(text) for text in self._texts])
        self._assign(symbol, name)
        note(f"{type(symbol).__name__}({shorten(symbol.name)!r}) is written {name}; to_sympy() gives it back")

    def _new_name(self, stem: str, taken: Collection[str]) -> str:
        stem = stem if self._reads_back(f"{stem}_1") else "p"
        for number in itertools.count(1):
            name = f"{stem}_{number}"
            if name not in self.by_name and not any(_letters(name) in text for text in taken):
                break
        return name
