"""Reads the hypergeometric function pFq as it is printed."""

from __future__ import annotations

import re

from bellcli.reader.grammar import Grammar
from bellcli.reader.tokens import (
    END,
    NUMBER,
)
from bellcli.syntax.tree import LIST, Call, Node


def at_pfq(parser: Grammar) -> bool:
    token = parser.token
    if token.kind == NUMBER:  # 2F1(
        following = parser.peek()
        return following.text[:1] == "F" and following.text[1:].isdigit() and parser.peek(2).text == "("
    return token.text == "_" and "F" in (parser.peek(2).text, parser.peek(4).text)


def read_pfq(parser: Grammar) -> Node:
    """2F1(a, b; c; z) or {}_2F_1(a, b; c; z); an empty list may be a dash."""
    first, counts = parser.token, []
    while parser.token.text not in ("(", "[", ""):
        counts += re.findall(r"[0-9]+", parser.advance().text)
    if parser.token.kind == END or len(counts) != 2 or len("".join(counts)) > 4:
        raise parser.error("a hypergeometric function cannot be read", "write 2F1(a, b; c; t)", first)
    opening, items = parser.advance(), []
    while parser.token.text not in (")", "]", ""):
        if parser.token.text == "-" and parser.peek().text == ";":
            parser.advance()
        elif not (parser.accept(",") or parser.accept(";")):
            items.append(parser.expression())
    parser.close(opening)
    upper, lower = map(int, counts)
    if len(items) != upper + lower + 1:
        raise parser.error(
            f"{upper}F{lower} takes {upper + lower + 1} arguments, not {len(items)}", None, first
        )
    return Call("hyper", Call(LIST, *items[:upper]), Call(LIST, *items[upper:-1]), items[-1])
