r"""The commands that choose one of their arguments, such as \IfNoValueTF and \@ifstar."""

from __future__ import annotations

import re

from bellcli.check.sources.cursor import Cursor
from bellcli.check.sources.macros import NO_VALUE, TRUE

_XPARSE = [f"If{test}{branches}" for test in ("NoValue", "Value", "Boolean") for branches in ("TF", "T", "F")]
CHOICES = (*_XPARSE, "@ifstar", "@ifnextchar", "ifthenelse", "ifstrempty", "ifblank", "ifstrequal")


def chosen(command: str, cursor: Cursor) -> str:
    r"""The text that takes the place of the command and its arguments.

    >>> cursor = Cursor()
    >>> cursor.push("{starred}{plain}*", sealed=True)
    >>> chosen("@ifstar", cursor)
    'starred'
    """
    tested = "" if command == "@ifstar" else cursor.name()
    if command == "ifstrequal":
        tested = "" if tested == cursor.name() else "unequal"
    has_true = not command.endswith("F") or command.endswith("TF")
    if_true = _branch(cursor) if has_true else ""
    if_false = "" if command.endswith("T") else _branch(cursor)
    if command == "ifthenelse":
        return rf"{_as_conditional(tested)}\empty {if_true}\else {if_false}\fi"
    if command == "@ifstar":
        holds = cursor.accept("*")
    elif command == "@ifnextchar":
        holds = cursor.peek() == tested.replace(r"\bgroup", "{")
    elif command.startswith("IfBoolean"):
        holds = tested == TRUE
    elif command in _XPARSE:
        holds = (tested == NO_VALUE) == command.startswith("IfNoValue")
    else:
        holds = not tested
    return if_true if holds else if_false


def _branch(cursor: Cursor) -> str:
    cursor.skip_blanks()
    mark = cursor.mark() if cursor.changed_line else ""
    return mark + cursor.argument()


def _as_conditional(test: str) -> str:
    r"""The test of an \ifthenelse in the words of TeX."""
    if match := re.fullmatch(r"\\boolean\s*\{(\w+)\}", test):
        return rf"\csname if{match[1]}\endcsname"
    if match := re.fullmatch(r"\\equal\s*(\{[^{}\\]*\})\s*(\{[^{}\\]*\})", test):
        return r"\iftrue" if match[1] == match[2] else r"\iffalse"
    if match := re.fullmatch(r"\\isempty\s*\{([^{}]*)\}", test):
        return r"\iffalse" if match[1] else r"\iftrue"
    if re.fullmatch(r"\\?\w+\s*[<=>]\s*\\?\w+", test):
        return rf"\ifnum {test}"
    return r"\ifundecided"
