"""Reads what is assumed of the parameters."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from bellcli.errors import ReadError, shorten
from bellcli.reader.parser import parse
from bellcli.syntax.statements import Relation, Statement
from bellcli.syntax.text import to_text
from bellcli.syntax.tree import ZERO, Node, Symbol

_HINT = "write a>0, b>a, 0<a<1, Re(nu)>-1, a!=b, a real or n integer"
# The patterns are kept as text. Few inputs need them, and `re` compiles each at its first use.
_SIGN = r"(>=|<=|!=|<>|[<>≥≤≠]|\\[gln]eq?(?![A-Za-z]))"
_UNEQUAL = ("!=", "<>", "≠", r"\ne", r"\neq")
_ADJECTIVES = (
    r"(?P<subject>.+?)(?:\s+(?:is|are))?(?P<words>(?:\s+(?:real|integer|positive|negative|non-?zero))+)"
)
_SEPARATOR = r"(?:[,;]|&&?|\band\b)(?![^()]*\))"  # not inside a bracket


def read_assumptions(texts: Iterable[str]) -> list[Statement]:
    """Each text holds one statement or several, and `a, b > 0` speaks of both.

    >>> [statement.text() for statement in read_assumptions(["0<a<1", "m, n integer"])]
    ['a > 0', '1 > a', 'm integer', 'n integer']
    """
    statements: list[Statement] = []
    for text in texts:
        subjects: list[Node] = []
        for part in re.split(_SEPARATOR, text):
            if match := re.fullmatch(_ADJECTIVES, part.strip()):
                for subject in (*subjects, _side(match["subject"], text)):
                    statements += [_described(subject, word) for word in match["words"].split()]
            elif re.search(_SIGN, part):
                first, *rest = re.split(_SIGN, part)
                for left in (*map(to_text, subjects), first):
                    statements += _chain([left, *rest], text)
            else:
                subjects.append(_side(part, text))
                continue
            subjects = []
        if subjects:
            raise ReadError(f"'{shorten(text)}' is no assumption", _HINT)
    return statements


def _side(text: str, whole: str) -> Node:
    try:
        return parse(text, ())
    except ReadError as error:
        raise ReadError(f"the assumption '{shorten(whole)}' cannot be read: {error.message}", _HINT) from None


def _described(subject: Node, adjective: str) -> Statement:
    if adjective == "positive":
        return Statement(subject, ZERO, Relation.GREATER)
    if adjective == "negative":
        return Statement(ZERO, subject, Relation.GREATER)
    if adjective.endswith("zero"):
        return Statement(subject, ZERO, Relation.UNEQUAL)
    if not isinstance(subject, Symbol) or not subject.names:
        raise ReadError(f"only a parameter can be declared {adjective}, not {to_text(subject)}", _HINT)
    return Statement(subject, ZERO, Relation[adjective.upper()])


def _chain(parts: list[str], whole: str) -> Iterator[Statement]:
    """The inequalities in a list of sides with signs between them."""
    for left, sign, right in zip(parts[::2], parts[1::2], parts[2::2]):
        if sign in _UNEQUAL:
            yield Statement(_side(left, whole), _side(right, whole), Relation.UNEQUAL)
            continue
        if sign[0] in "<≤" or sign.startswith(r"\l"):
            left, right = right, left
        real_parts = [re.fullmatch(r"\s*\\?[Rr]e\s*\((.*)\)\s*", side) for side in (left, right)]
        sides = [_side(match[1] if match else side, whole) for match, side in zip(real_parts, (left, right))]
        strict = sign in "<>"
        if not any(real_parts):
            yield Statement(sides[0], sides[1], Relation.GREATER if strict else Relation.AT_LEAST)
        elif strict:
            yield Statement(sides[0], sides[1], Relation.REAL_PART_GREATER)
        else:
            raise ReadError(f"real parts are compared by < or > only, not as in '{shorten(whole)}'")
