"""Reads a sum that is megabytes long, term by term, so that what repeats is read and stored once."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterator

from flint import fmpz

from bellcli import limits
from bellcli.errors import BellError, Place
from bellcli.notes import collect_notes
from bellcli.syntax import tree
from bellcli.syntax.tree import Node, Number

# Up to a sign that follows an operand. The sign in 1e-5 does not, and neither does that in t^-2.
_STRETCH = re.compile(r"[-+\s]*+(?:[^-+]++|(?<=[0-9.][eE])[-+]|(?<=[*/^(\[{,])[-+])*+")
_MULTIPLE = re.compile(r"([-+]?)\s*([0-9]+)(?:\s*\*\s*(?=[A-Za-z])|(?=\s*/)|\Z)")
_UNCUT = re.compile(r"[0-9.][eE][-+]")  # x1e-5 is two terms
_MONOMIAL = re.compile(r"\w+(?:\^[0-9]+)?(?:\*\w+(?:\^[0-9]+)?)++")
_MOST_NOTES = 10


def can_be_cut(source: str) -> bool:
    """Bars, and the dots that end a series, tie a term to its neighbours."""
    return source.isascii() and "|" not in source and "..." not in source


def _terms(source: str, start: int) -> Iterator[str]:
    pending: list[str] = []
    most = limits.TOKENS.value // 3
    depth, bracketed = 0, any(mark in source for mark in "([{")
    for match in _STRETCH.finditer(source, start):
        text = match[0]
        if bracketed:
            count = text.count
            depth += count("(") + count("[") + count("{") - count(")") - count("]") - count("}")
        if depth > 0 or text.rstrip().endswith(("*", "/", "^", ",", ";")):
            pending.append(text)
            if len(pending) > most:
                raise limits.TOKENS.refusal("one term of the input")
        elif pending:
            yield "".join([*pending, text])
            pending.clear()
        else:
            yield text
    yield "".join(pending)


def read_long_sum(source: str, start: int, read: Callable[[str], Node]) -> Node:
    """Terms that differ only in a whole factor in front become one term."""
    multiples: dict[str, fmpz | int] = {}
    for text, count in Counter(_terms(source, start)).items():
        text = text.strip()
        if (match := _MULTIPLE.match(text)) and not _UNCUT.search(text):
            limits.NUMBER_DIGITS.check(len(match[2]), match[2])
            text = text[match.end() :].strip()
            text = text if text[:1].isalpha() else "1" + text
            multiples[text] = multiples.get(text, 0) + fmpz(match[2]) * (-count if match[1] == "-" else count)
        elif text:
            text = text.removeprefix("+").lstrip() or text
            multiples[text] = multiples.get(text, 0) + count
    known: dict[str, Node] = {}
    work, room = 0, _MOST_NOTES

    def part(text: str) -> Node:
        nonlocal work, room
        if text not in known:
            work += 4 + 2 * sum(map(text.count, "-+*/^("))
            limits.TOKENS.check(work, "the input")
            try:
                with collect_notes() as notes:
                    known[text] = read(text)
                    del notes[room:]
                room -= len(notes)
            except BellError as error:
                if error.place and (offset := source.find(text, start)) >= 0:
                    error.place = Place(source, offset + error.place.start, offset + error.place.end)
                raise
        return known[text]

    limits.TOKENS.check(4 * len(multiples), "the input")
    terms = []
    for text, multiple in multiples.items():
        pieces = Counter(text.split("*") if _MONOMIAL.fullmatch(text) else [text])
        factors = [
            tree.power(part(piece), count) if count > 1 else part(piece) for piece, count in pieces.items()
        ]
        terms.append(tree.multiply(Number(multiple), *factors))
    return tree.add(*terms) if terms else read("")
