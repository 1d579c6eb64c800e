r"""Finds LaTeX that TOML has damaged: in "double quotes", \nu is a line break and the letter u."""

from __future__ import annotations

import re

from bellcli.reader import names

_MARK = "\x01"
_ESCAPE = re.compile(r"\\\\|\\([btnfre][A-Za-z]*)")
_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f]")


def _is_meant_as_space(word: str) -> bool:
    r"""A bare \n, \r or \t is white space, and so is \n before a variable or a function, as in \nx2 or \nsin."""
    if word in ("n", "r", "t"):
        return True
    rest = word[1:]
    return word[0] == "n" and (rest not in "uein" if len(rest) == 1 else bool(names.function_spelling(rest)))


def mark_escapes(text: str) -> str:
    """The TOML text with the escape of a mark in place of the backslash of each LaTeX command.

    The TOML reader then tells the kinds of string apart: only where it obeys escapes does the mark appear.
    A line break that is typed as such is left alone.
    """

    def mark(match: re.Match[str]) -> str:
        return match[0] if not match[1] or _is_meant_as_space(match[1]) else f"\\u0001{match[1]}"

    return _ESCAPE.sub(mark, text)


def damage(value: object) -> str | None:
    """What is wrong with a value that was read from the marked text, at any depth and in the keys too."""
    if isinstance(value, dict):
        return damage([*value, *value.values()])
    if isinstance(value, list):
        return next(filter(None, map(damage, value)), None)
    if not isinstance(value, str) or not _CONTROL.search(value):
        return None
    command = re.search(f"{_MARK}([A-Za-z]+)", value)
    where = f"the backslash of \\{command[1]}" if command else "a backslash"
    return f"TOML read {where} as the escape of a control character; write LaTeX in 'single quotes'"
