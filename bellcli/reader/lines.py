"""Tells one formula that is wrapped over lines from a list of formulas, which must not become a product."""

from __future__ import annotations

import re

from bellcli.errors import Place, ReadError
from bellcli.notes import note
from bellcli.reader import names

# The patterns are kept as text. Few inputs need them, and `re` compiles each at its first use.
_SIGNS = "+-−–‐‑‒﹣"
_BINARY = r"[*/^=_,;·×⋅∙∗•÷⁄∕≈≃∼]|\\(?:cdot|times|div|over)"
_UNFINISHED = rf"(?:[{re.escape(_SIGNS)}√∛]|{_BINARY})\Z"
_CONTINUES = rf"{_BINARY}|[!')\]}}]|\.(?![0-9])"
_GOES_ON = rf"[\s$]*(?:[{re.escape(_SIGNS)}]|{_BINARY})"
# Between the delimiters of LaTeX, or beside its own line breaks, the end of a line is a space.
_TYPESET = r"\\begin\b|\\\[(?![A-Z][a-z])|\\\(|\\\\|[$&]"
_NEXT_DISPLAY = (
    r"(?:[^\s$]\s*+\$\$?|\\[\])]|\\end\{\w+\*?\})[ \t.,]*+\n\s*+"
    r"(\$|\\[\[(]|\\begin\{(?:eq|align\*?\}|gather|mult))"
)
# Cases that another statement follows, as in "with period T = 2". They are no left side of it.
_AFTER_CASES = (
    r"(?s)(?:cases\*?\}|\\right\s*\.)[^=]*?"
    r"((?<!\\)[,;]|\\(?:text|mbox|q?quad)\b|\b(?:and|with|where|period)\b|[a-z](?:\\left)?\([a-z]\s*\+)"
)


def require_one_formula(source: str, start: int = 0) -> None:
    """Refuse a line that is a whole expression after another, and remark on a join that may not be meant."""
    if r"\end" in source[:start] and (aside := re.search(_AFTER_CASES, source[:start])):
        hint = "give the cases alone; for the period T, put t - T*floor(t/T) in place of t"
        raise ReadError("a second statement follows the cases", hint, Place(source, *aside.span(1)))
    if "\n" not in source.strip():
        return
    if re.search(_TYPESET, source):
        for match in re.finditer(_NEXT_DISPLAY, source):
            goes_on = re.compile(_GOES_ON).match(source, match.end())
            if _is_finished(source[: match.start() + 1]) and not goes_on:
                raise _second_formula(source, match.start(1), match.end(1))
        return
    depth, finished, remarked = 0, False, False
    for match in re.compile(r"\S[^\n]*").finditer(source, start):
        line = match[0].rstrip()
        if finished and depth == 0 and not re.match(_CONTINUES, line):
            if line[0] not in _SIGNS and "\\" not in source:
                raise _second_formula(source, match.start(), match.start() + len(line))
            if not remarked:
                role = "the next term" if line[0] in _SIGNS else "a factor"
                number = _line_number(source, match.start())
                note(
                    f"line {number} is read as {role} of the line before; give separate formulas one at a time"
                )
                remarked = True
        depth += sum(map(line.count, "([{")) - sum(map(line.count, ")]}"))
        finished = _is_finished(line)


def _is_finished(line: str) -> bool:
    """Whether an expression can end here. It cannot after an operator, or after the name of a function."""
    end = line[-40:].rstrip("\\$ ")
    word = re.search(r"[A-Za-z]\w*\Z", end)
    if word and names.function_spelling(word[0]) and not names.needs_brackets(word[0]):
        return False
    return bool(end.strip()) and not re.search(_UNFINISHED, end)


def _line_number(source: str, offset: int) -> int:
    return source.count("\n", 0, offset) + 1


def _second_formula(source: str, start: int, end: int) -> ReadError:
    hint = "give one formula at a time; to continue a formula, end the line before with an operator"
    message = f"line {_line_number(source, start)} begins a second formula"
    return ReadError(message, hint, Place(source, start, end))
