"""Reads a differential equation. Every spelling of a derivative becomes one name: y, y', y'', ..."""

from __future__ import annotations

import re

from bellcli import limits
from bellcli.notes import note
from bellcli.syntax import names, tree
from bellcli.syntax.parser import Parser
from bellcli.syntax.tokens import NAME, NUMBER, OPERATOR, Token
from bellcli.syntax.tree import Node

_Y = r"y(?:[(\[]x[)\]])?"
_AGAIN = r"(?(order)\^\{?(?P=order)(?(brace)\}))"
_TOP = r"d(?:\^(?P<brace>\{)?(?P<order>[0-9]+)(?(brace)\}))?"
_TIMES = r"(?:,[({]x,(?P<order>[0-9]+)[)}]|,x,?(?P<count>[0-9]+)|(?P<repeats>(?:,x)+))"
_SPELLINGS = [
    re.compile(pattern)
    for pattern in (
        rf"{_TOP}{_Y}/(?:dx{_AGAIN}|\(dx\))",
        rf"\\frac\{{{_TOP}{_Y}\}}\{{dx(?(order)\^\{{?(?P=order)\}}?)\}}",
        rf"\\frac\{{{_TOP}\}}\{{dx(?(order)\^\{{?(?P=order)\}}?)\}}{_Y}",
        rf"{_TOP}/dx{_AGAIN}(?:{_Y}|\({_Y}\))",
        rf"(?:diff|Derivative|D)[(\[]{_Y}{_TIMES}[)\]]",
        rf"{_Y}\.diff\(x(?:,(?P<order>[0-9]+))?\)",
        r"Derivative\[(?P<order>[0-9]+)\]\[y\]\[x\]",
        r"y\^\{\((?P<order>[0-9]+)\)\}(?:\(x\))?",
        r"y\^\{(?P<primes>'+)\}(?:\(x\))?",
        r"y_?(?:(?P<order>[1-9][0-9]*)|\{(?P<count>[1-9][0-9]*)\})(?:[(\[]x[)\]])?",
        r"y\^?(?P<primes>'+)(?:[(\[]x[)\]])?",
        r"y(?P<primes>)[(\[]x[)\]]",
    )
]
_WINDOW = 40  # tokens; no spelling is longer


def derivative_name(order: int) -> str:
    return "y" + "'" * order


def derivative_order(name: str) -> int | None:
    return len(name) - 1 if name.rstrip("'") == "y" else None


def _unglue(token: Token) -> list[Token]:
    """xy and ay are products: nobody means a parameter by them."""
    text = token.text
    glued = token.kind == NAME and re.fullmatch(r"[A-Za-z]{1,2}[xy]|[xy]{2,}", text) and text[0] != "d"
    if not glued or names.function_spelling(text):
        return [token]
    return [Token(NAME, letter, token.start + k, token.start + k + 1) for k, letter in enumerate(text)]


def _derivative_at(tokens: list[Token], start: int) -> tuple[int, int] | None:
    """The order of the derivative that is spelt from this token on, and the count of its tokens."""
    window = tokens[start : start + _WINDOW]
    ends: dict[int, int] = {}
    text = ""
    for count, token in enumerate(window, 1):
        # A space keeps the 2 of "y 2" or "y_1 2" from joining the name.
        text += " " * (token.kind == NUMBER and text[-1:] not in "^_{([,x") + token.text[:20]
        ends.setdefault(len(text), count)
    for spelling in _SPELLINGS:
        if (match := spelling.match(text)) and match.end() in ends:
            found = match.groupdict()
            if found.get("primes") is not None:
                return len(found["primes"]), ends[match.end()]
            return int(
                found.get("order") or found.get("count") or len(found.get("repeats") or ",x") // 2
            ), ends[match.end()]
    return None


def _name_derivatives(tokens: list[Token]) -> list[Token]:
    tokens = [part for token in tokens for part in _unglue(token)]
    result, index = [], 0
    while index < len(tokens):
        token, found = tokens[index], None
        if token.text.startswith(("y", "d", "D", r"\frac")):
            ahead = " ".join(later.text[:9] for later in tokens[index : index + 5])
            if re.fullmatch(r"y \^ \{ ' [0-9]+", ahead):  # y^{\prime 2}
                tokens[index + 1 : index + 4] = [token._replace(kind=OPERATOR, text=text) for text in "'^{"]
            elif power := re.fullmatch(r"y \^ \( ([0-9]+) \)", ahead):
                note(f"y^({power[1]}) is read as a power; the derivative is y_{power[1]}")
            elif short := re.match(
                r"y((?: ')*) (?:[-+*=]|\^ [0-9])", ahead
            ):  # the usual case, without the search
                found = len(short[1]) // 2, len(short[1]) // 2 + 1
            found = found or _derivative_at(tokens, index)
        if found:
            limits.DERIVATIVE.check(found[0], f"derivative {found[0]}")
            token = Token(NAME, derivative_name(found[0]), token.start, tokens[index + found[1] - 1].end)
        result.append(token)
        index += found[1] if found else 1
    return result


def read_equation(source: str) -> Node:
    """The left side less the right side."""
    parser = Parser(source, ())
    parser.tokens = _name_derivatives(parser.tokens)
    unknowns = {token.text for token in parser.tokens if derivative_order(token.text) is not None}
    parser.variables = frozenset({"x", *unknowns})
    for token, following in zip(parser.tokens, parser.tokens[1:]):
        if token.kind == NAME and (following.text == "'" or re.fullmatch(r"d[a-z]", token.text)):
            raise parser.error(
                "this derivative cannot be read", "the unknown is y and the variable is x", token
            )

    def equation() -> Node:
        left = parser.expression()
        return tree.Sum([left, tree.negate(parser.expression())]) if parser.accept("=") else left

    return parser.whole(equation)
