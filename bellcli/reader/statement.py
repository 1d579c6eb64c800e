"""Cuts a statement into its main part and its clauses, and each of those at its equals signs. It parses nothing.

G.f. A(x) satisfies: A(x) = exp(x*B(x)), where B(x) = 1 + x*B(x)^b with b = 3.
"""

from __future__ import annotations

import re
from typing import NamedTuple

from bellcli.errors import Place, ReadError
from bellcli.reader import names, remarks
from bellcli.syntax.letters import GREEK

_NAME = r"\\?[A-Za-z][A-Za-z0-9]*(?:_[A-Za-z0-9]+)?"
_LABEL = rf"(?P<name>{_NAME})\s*(?:(?:\\left)?[(\[](?P<formals>\s*{_NAME}_?(?:\s*,\s*{_NAME})*)\s*(?:\\right)?[)\]])?"
_HEADING = (
    r"[\s$]*(?i:(?:the\s+|empirical:?\s+|conjectur(?:ed|al|e):?\s+)?(?:expansion\s+of\s+)?"
    r"(?:(?:[eo]\.\s?)?g\.\s?f\b\.?|[eo]gf\b|(?:exponential\s+|ordinary\s+)?generating\s+function)?)\s*(?::|(?<=[fn.])\s*=|(?<=[fn.]\s)=)?\s*"
    rf"(?:(?:{_LABEL}\s*,?\s+)??(?:satisf(?:ies|ying)|such\s+that)\b(?:\s+the(?:\s+\w+)?\s+equation)?\s*:?|is\b\s*:?)?"
    r"(?:\s*the(?=\s+series\s+reversion\b))?"
)
_WORD = r"(?:where|with|for|and|when|given|such\s+that|satisf(?:ies|ying))"
_MARKS = (
    rf"(?P<idle>{remarks.IDLE})|(?P<opens>[(\[{{]|\\begin\b)|(?P<closes>[)\]}}]|\\end\b)"
    rf"|(?P<word>\\(?:text|mbox|mathrm)\s*\{{[\s,]*{_WORD}\s*\}}|(?<![\w\\]){_WORD}\b:?)"
    r"|(?P<comma>(?<!\\)[,;]|\\q?quad\b)|(?P<equals>:=|(?<![<>!])==?)|(?P<prose>\bis\s+(?:the|an?|[eo]?\.?g\.f)\b)"
)
_BLANK = r"(?:[\s$&.]|\\[,;:! ])*"
_NEAR_ZERO = r"\s*(?:[txz]\s*(?:>=?|≥|\\geq?)\s*0|\|[a-z]\|\s*<\s*[0-9/.]+)[\s.$]*"  # it says nothing new


class Side(NamedTuple):
    start: int
    end: int


class Label(NamedTuple):
    """A left side that names what its clause defines: b, or G(x)."""

    name: str
    formals: tuple[str, ...]


class Statement(NamedTuple):
    source: str
    subject: Label | None  # the A(x) of "G.f. A(x) satisfies"
    parts: list[list[Side]]  # the main part and then the clauses, each a chain of sides
    is_worded: bool  # whether it has a heading, or a word such as "where"
    variable: str | None  # the q of "in powers of q"

    def text(self, side: Side) -> str:
        return self.source[side.start : side.end]

    def place(self, sides: list[Side]) -> Place:
        text = self.source[sides[0].start : sides[-1].end]
        start = sides[0].start + len(text) - len(text.lstrip())
        return Place(self.source, start, start + len(text.strip()))

    @property
    def heading(self) -> str:
        return self.source[: self.parts[0][0].start].strip(" \t\n$")

    def label(self, sides: list[Side]) -> Label | None:
        match = re.fullmatch(rf"{_BLANK}{_LABEL}{_BLANK}", self.text(sides[0]))
        return _label(match) if match and sides[1:] else None


def _label(match: re.Match[str]) -> Label | None:
    name = match["name"].lstrip("\\")
    formals = tuple(part.strip(" \\_") for part in (match["formals"] or "").split(",") if part)
    is_function = names.function_spelling(name) and name not in GREEK and (len(name) > 2 or name == "ln")
    return None if is_function or (name in names.CONSTANTS and not formals) else Label(name, formals)


def cut(source: str) -> Statement:
    """The sides of each part.

    >>> statement = cut("E.g.f.: exp(b*x), where b = 2.")
    >>> [[statement.text(side).strip() for side in sides] for sides in statement.parts]
    [['exp(b*x)'], ['b', '2']]
    """
    heading = re.match(_HEADING, source)
    assert heading
    signature = re.search(rf"(?s)(?:{remarks.SIGNATURE})\Z", source)
    end = len(source[: signature.start() if signature else None].rstrip())
    end -= source[:end].endswith(".") and not source[:end].endswith("..")
    parts: list[list[Side]] = [[]]
    start, depth, is_worded, in_prose = heading.end(), 0, bool(heading[0].strip(" \t\n$")), False
    variable = None
    for mark in re.compile(_MARKS).finditer(source, start, end):
        depth += bool(mark["opens"]) - bool(mark["closes"])
        if depth or mark["opens"] or mark["closes"]:
            continue
        if not in_prose or mark["equals"]:
            parts[-1].append(Side(start, mark.start()))
        start, is_worded = mark.end(), is_worded or bool(mark["word"] or mark["idle"])
        variable = variable or mark["letter"]
        in_prose = (bool(mark["prose"]) and len(parts[-1]) > 1) or (in_prose and not mark["equals"])
        if not mark["equals"]:
            parts.append([])
    if not in_prose:
        parts[-1].append(Side(start, end))
    statement = Statement(source, _label(heading) if heading["name"] else None, [], is_worded, variable)
    for number, sides in enumerate(parts):
        text = statement.text(sides[0]) if len(sides) == 1 else "=" * len(sides)
        if not number or not re.fullmatch(f"{_BLANK}|{_NEAR_ZERO}", text):
            statement.parts.append(sides)
    return statement


def require_equations(statement: Statement) -> None:
    for sides in statement.parts[1:]:
        if len(sides) < 2:
            hint = "a clause is an equation, as in: where b = 2; a decimal is written with a point"
            raise ReadError("this is no clause that can be used", hint, statement.place(sides))
