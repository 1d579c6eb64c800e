r"""Reads \int and \sum, with their limits as scripts."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import NamedTuple, TypeVar

from bellcli.reader import binding, indexed, names
from bellcli.reader.grammar import Grammar
from bellcli.reader.operators import body, expect, is_polynomial, letter, limit
from bellcli.reader.tokens import (
    BRACKETS,
    INFINITY,
    NAME,
    NUMBER,
    OPERATOR,
    ROW,
    Token,
    after_bracket,
    bracket_content,
)
from bellcli.syntax import tree
from bellcli.syntax.letters import GREEK
from bellcli.syntax.tree import INTEGRAL, SUM, ZERO, Node, Symbol

T = TypeVar("T")

_INTEGRAL_HINT = r"write \int_0^t f(u)\,du"
_SUM_HINT = r"write \sum_{k=0}^{\infty} f(k)"
_FROM_THE_LEFT = r"\{0(?:\^|_)?(?:-|\{-\})\}"  # 0^-, where every integral from 0 starts


class Differential(NamedTuple):
    start: int  # of its tokens
    end: int
    letter: str


def read(parser: Grammar) -> Node:
    if parser.token.text == "∫":
        return integral(parser)
    if parser.token.text == "∏" and not parser.formal:
        raise parser.unexpected()
    if parser.formal and (parser.token.text == "∏" or indexed.has_conditions(parser)):
        return indexed.under_sign(parser, tree.PRODUCT if parser.token.text == "∏" else SUM, _script)
    return _sum(parser)


def in_words(parser: Grammar, operator: str) -> Node:
    """Sum_{k>=1} and Product_{k=1..n}."""
    return indexed.under_sign(parser, operator, _script)


def _scripts(parser: Grammar, lower: Callable[[Grammar], T]) -> tuple[T | None, Node | None]:
    """The subscript and the superscript, in either order."""
    high = _script(parser) if parser.accept("^") else None
    low = lower(parser) if parser.accept("_") else None
    return low, _script(parser) if high is None and parser.accept("^") else high


def _script(parser: Grammar) -> Node:
    if parser.token.text == INFINITY:
        return limit(parser)
    if parser.token.text not in BRACKETS:
        return (
            parser.primary() if parser.token.kind == NUMBER and not parser.latex else parser.macro_argument()
        )
    end = after_bracket(parser.tokens, parser.position)
    if re.fullmatch(_FROM_THE_LEFT, "".join(token.text for token in parser.tokens[parser.position : end])):
        parser.position = end
        return ZERO
    opening, node = parser.advance(), limit(parser)
    parser.close(opening)
    return node


def _limits(parser: Grammar) -> tuple[str | None, Node | None, Node | None]:
    """The scripts of an integral, or the OEIS's _{t=0..x}, which names the variable too."""
    if parser.token.text != "_" or ".." not in bracket_content(parser.tokens, parser.position + 1):
        return None, *_scripts(parser, _script)
    parser.advance()
    opening = parser.advance()
    name = letter(parser, _INTEGRAL_HINT) if parser.peek().text == "=" else None
    parser.accept("=")
    low = limit(parser)
    expect(parser, "..", _INTEGRAL_HINT)
    high = limit(parser)
    parser.close(opening)
    return name, low, high


def integral(parser: Grammar) -> Node:
    """One without limits is the antiderivative that vanishes at 0."""
    sign = parser.advance()
    named, low, high = _limits(parser)
    is_indefinite = low is None and high is None and parser.formal
    if (low is None or high is None) and not is_indefinite:
        raise parser.error("an integral needs both of its limits", _INTEGRAL_HINT, sign)
    if named and low and high and not has_differential(parser, parser.position):
        return binding.over_range(INTEGRAL, body(parser, INTEGRAL, [named], parser.term), named, low, high)
    differential, closes = _differential(parser, sign)
    start, end, name = differential
    if named not in (None, name):
        raise parser.error(f"the limits are those of {named}, but the differential is d{name}", None, sign)
    low, high = low or ZERO, high or Symbol(name)
    tokens = parser.tokens
    # It leaves a mark at which the integrand stops, or else a factor 1, as in \frac{du}{u}.
    kind, text = (OPERATOR, f"d{name}") if closes else (NUMBER, "1")
    start -= closes and tokens[start - 1].text == "*"
    tokens[start:end] = [Token(kind, text, tokens[start].start, tokens[end - 1].end)]
    integrand = body(parser, INTEGRAL, [name], parser.expression if closes else parser.term)
    if closes and not parser.accept(text):
        raise parser.unexpected()
    if not closes and not any(token.start == tokens[start].start for token in tokens[: parser.position]):
        raise parser.error("the differential is inside one term of a sum", _INTEGRAL_HINT, sign)
    return binding.over_range(INTEGRAL, integrand, name, low, high)


def has_differential(parser: Grammar, index: int) -> bool:
    """Whether one stands between this token and the end of its bracket, and belongs to no later integral."""
    opened = 0
    while index < len(parser.tokens) - 1 and parser.tokens[index].text not in (*BRACKETS.values(), ","):
        text, following = parser.tokens[index].text, parser.tokens[index + 1].text
        opened += text == "∫" or (text.lower() == "integral" and following not in BRACKETS)
        opened -= bool(_differential_at(parser, index))
        if opened < 0:
            return True
        index = after_bracket(parser.tokens, index)
    return False


def _differential(parser: Grammar, sign: Token) -> tuple[Differential, bool]:
    """The du of the integral whose integrand begins here, and whether it ends the integrand."""
    tokens = parser.tokens
    signs, found = [], []
    index = parser.position
    while index < len(tokens) - 1 and tokens[index].text not in (*BRACKETS.values(), ROW, ","):
        if tokens[index].text == "∫":
            signs.append(index)
        elif differential := _differential_at(parser, index):
            found.append(differential)
        elif tokens[index].text == r"\frac" and tokens[index + 1].text == "{":
            end = after_bracket(tokens, index + 1) - 1
            last = (_differential_at(parser, start) for start in range(max(index + 2, end - 2), end))
            found += [each for each in last if each and each.end == end]
        index = after_bracket(tokens, index)
    # A parameter d before a letter looks the same. Then only those that are set apart can be meant.
    for mark in (r"\\[,;:! ]\s*(?:d|\\\w+\s*\{?d\}?)\Z|\\\w+\s*\{?d\}?\Z", r"\\\w+\s*\{?d\}?\Z"):
        if len(found) > len(signs) + 1:
            found = [each for each in found if re.search(mark, _lead_in(parser, each))] or found
    if len(found) > len(signs) + 1:
        hint = r"write the differential as \mathrm{d}u, or give the parameter d another name"
        raise parser.error("it is unclear where this integral ends", hint, sign)
    for passed, differential in enumerate(found):
        if sum(inner < differential.start for inner in signs) == passed:
            in_fraction = tokens[differential.end].text == "}" and differential.end < index
            return differential, not in_fraction and differential.start > parser.position
    raise parser.error("the integral has no differential", _INTEGRAL_HINT, sign)


def _lead_in(parser: Grammar, differential: Differential) -> str:
    """The input from the token before a differential up to its d."""
    return parser.source[parser.tokens[differential.start - 1].end : parser.tokens[differential.start].end]


def _differential_at(parser: Grammar, index: int) -> Differential | None:
    token, following = parser.tokens[index : index + 2]
    if token.kind != NAME or token.text[0] != "d" or parser.tokens[index - 1].text in ("_", "^"):
        return None
    if parser.formal and index > 1 and parser.tokens[index - 1].text == "/" and not parser.latex:
        return None  # of d/dx
    if token.text != "d":  # outside LaTeX, du is one name
        name = token.text[1:]
        return Differential(index, index + 1, name) if len(name) == 1 or name in GREEK else None
    name = following.text
    is_letter = re.fullmatch(r"[A-Za-z][0-9]*", name) or name in GREEK
    if following.kind != NAME or not is_letter or name in names.CONSTANTS:
        return None
    position, parser.position = parser.position, index + 1
    name = letter(parser, _INTEGRAL_HINT)
    end, parser.position = parser.position, position
    return None if parser.tokens[end].text == "^" else Differential(index, end, name)


class Index(NamedTuple):
    """What stands under a sum: where its letter starts, or the polynomial whose roots it runs over."""

    letter: str
    low: Node
    relation: str  # "=", ">=", or ":" for roots


def _index(parser: Grammar) -> Index:
    opening = parser.token
    if opening.text not in BRACKETS:
        raise parser.error("a sum needs its limits", _SUM_HINT)
    if parser.peek().text == "{" and after_bracket(parser.tokens, parser.position + 1) + 1 == after_bracket(
        parser.tokens, parser.position
    ):  # the group of \substack
        parser.advance()
        index = _index(parser)
        parser.close(opening)
        return index
    inside = [
        token.text for token in parser.tokens[parser.position : after_bracket(parser.tokens, parser.position)]
    ]
    parser.advance()
    if ":" in inside or (inside[-3:-1] == ["=", "0"] and "^" in inside):
        name = letter(parser, _SUM_HINT) if ":" in inside else None
        parser.accept(":")
        first, polynomial = parser.token, parser.expression()
        name = name or (min(polynomial.names) if len(polynomial.names) == 1 else "z")
        if not (is_polynomial(polynomial, name) and parser.accept("=") and parser.accept("0")):
            hint = r"write \sum_{z : z^3 + z + 1 = 0}"
            raise parser.error(f"a sum over roots needs a polynomial in {name}, set to 0", hint, first)
        index = Index(name, polynomial, ":")
    else:
        name = letter(parser, _SUM_HINT)
        relation = ">=" if parser.token.text == ">=" else "="
        expect(parser, relation, _SUM_HINT)
        index = Index(name, limit(parser), relation)
    parser.close(opening)
    return index


def _sum(parser: Grammar) -> Node:
    """The summand is one term: it ends at the next + or - outside brackets."""
    sign = parser.advance()
    index, high = _scripts(parser, _index)
    if index is None or (high is None) == (index.relation == "="):
        raise parser.error("a sum needs a lower and an upper limit", _SUM_HINT, sign)
    summand = body(parser, SUM, [index.letter], parser.term)
    _refuse_stray_index(parser, index.letter)
    if index.relation == ":":
        return binding.over_roots(index.low, index.letter, summand, index.letter)
    return binding.over_range(SUM, summand, index.letter, index.low, high or Symbol(tree.INFINITY))


def _refuse_stray_index(parser: Grammar, name: str) -> None:
    r"""In \sum_k a + k, the last k would become a parameter."""
    depth = 0
    for token in parser.tokens[parser.position :]:
        depth += (token.text in BRACKETS) - (token.text in BRACKETS.values())
        if depth < 0 or token.text in ("∑", "∫") or name in {*parser.variables, *parser.given}:
            return
        if token.text == name:
            raise parser.error(f"this {name} is outside the sum", "put the whole summand in brackets", token)
