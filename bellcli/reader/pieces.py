"""Reads a function that is defined by pieces, as SymPy, Mathematica, Maple and LaTeX write it."""

from __future__ import annotations

import re

from bellcli.reader.conditions import SIGNS, Conditions
from bellcli.reader.grammar import Grammar
from bellcli.reader.operators import commas, expect
from bellcli.reader.regions import EVERYWHERE, Region
from bellcli.reader.tokens import BRACKETS, CASES, COLUMN, END, END_CASES, ROW, after_bracket
from bellcli.syntax.tree import ZERO, Node

Pieces = list[tuple[Node, Region]]

_HINT = "write Piecewise((f, t < 1), (g, True))"
_ROW_HINT = r"write each row as f & t < 1, and end it with \\"
_BEFORE_CONDITION = (COLUMN, ",", ";", ":", "if", "for", "when")
_PERIODIC = r"(?<!\w)([fghxy]) \( [a-z] [-+] [^=]{1,40} \) = \1 \(|(?<!\w)([fghxy]) \( [a-z] \) = \2 \("


def read(parser: Grammar) -> Node:
    typeset = parser.token.text == CASES
    end = _end_of_cases(parser) if typeset else after_bracket(parser.tokens, parser.position + 1)
    if re.search(_PERIODIC, " ".join(token.text for token in parser.tokens[parser.position :])):
        hint = "for the period T, give the pieces of one period with t - T*floor(t/T) in place of t"
        raise parser.error("a periodic extension cannot be read from an equation", hint)
    conditions = Conditions(parser, end)
    outer_bars, parser.open_bars = parser.open_bars, 0
    pieces = _cases(parser, conditions) if typeset else _call(parser, conditions)
    parser.open_bars = outer_bars
    if typeset and parser.starts_operand():
        raise parser.error("this follows the cases with no sign before it", r"for a product, write \cdot")
    return conditions.regions.function(pieces)


def _end_of_cases(parser: Grammar) -> int:
    depth = 0
    for index in range(parser.position, len(parser.tokens)):
        text = parser.tokens[index].text
        depth += (text == CASES) - (text == END_CASES)
        if depth == 0:
            return index
    raise parser.error("the cases are never closed", f"add {END_CASES}")


def _cases(parser: Grammar, conditions: Conditions) -> Pieces:
    opening = parser.advance()
    pieces: Pieces = []
    while True:
        _skip(parser, ROW, COLUMN)
        if parser.accept(END_CASES):
            break
        first, formula = parser.token, parser.expression()
        if not _skip(parser, *_BEFORE_CONDITION) and parser.token.text not in ("otherwise", "else"):
            raise parser.error("this row has no condition after its formula", _ROW_HINT, first)
        pieces.append((formula, conditions.condition()))
        _skip(parser, ",", ";", ".", COLUMN)
        if parser.token.text not in (ROW, END_CASES):
            raise parser.error("the row goes on after its condition", r"join conditions with \text{ and }")
    if not pieces:
        raise parser.error("there are no cases", _ROW_HINT, opening)
    return sorted(pieces, key=lambda piece: piece[1] is EVERYWHERE)  # `otherwise` may be the first row


def _skip(parser: Grammar, *texts: str) -> bool:
    start = parser.position
    while parser.token.text in texts:
        parser.advance()
    return parser.position > start


def _call(parser: Grammar, conditions: Conditions) -> Pieces:
    parser.advance()
    opening = parser.advance()
    if parser.token.text in ("{", "[") and parser.peek().text in BRACKETS and _is_pair(parser, 1):
        inner, pieces = parser.advance(), _pairs(parser, conditions)  # Mathematica's, with its default
        parser.close(inner)
        pieces.append((parser.expression() if parser.accept(",") else ZERO, EVERYWHERE))
    elif _is_pair(parser, 0):
        pieces = _pairs(parser, conditions)
    else:
        pieces = _alternating(parser, conditions)
    parser.close(opening)
    return pieces


def _is_pair(parser: Grammar, distance: int) -> bool:
    return parser.peek(distance).text in BRACKETS and bool(commas(parser, parser.position + distance))


def _pairs(parser: Grammar, conditions: Conditions) -> Pieces:
    pieces: Pieces = []
    while not pieces or (parser.accept(",") and parser.token.text not in BRACKETS.values()):
        if not _is_pair(parser, 0):
            raise parser.error("a piece is a formula and its condition, in brackets", _HINT)
        opening, formula = parser.advance(), parser.expression()
        expect(parser, ",", _HINT)
        pieces.append((formula, conditions.condition()))
        parser.close(opening)
    return pieces


def _alternating(parser: Grammar, conditions: Conditions) -> Pieces:
    """Maple's and MATLAB's: each condition before its formula, and perhaps a last formula for the rest."""
    count = len(commas(parser, parser.position - 1)) + 1
    if count < 2 or parser.token.kind == END:
        raise parser.error("a piece needs a formula and a condition", _HINT)
    pieces: Pieces = []
    for _ in range(count // 2):
        region = conditions.condition()
        expect(parser, ",", _HINT)
        pieces.append((parser.expression(), region))
        if parser.token.text in SIGNS:
            raise parser.error("a condition stands where a formula belongs", _HINT)
        parser.accept(",")
    return [*pieces, (parser.expression() if count % 2 else ZERO, EVERYWHERE)]
