"""Reads the conditions under a sum or a product, as the range of each index."""

from __future__ import annotations

from typing import NamedTuple

from bellcli.errors import ReadError
from bellcli.notes import note
from bellcli.reader.grammar import Grammar
from bellcli.reader.index_tests import DIVIDES, KINDS, MODULO, of_kind, read_test
from bellcli.reader.operators import body, letter, limit
from bellcli.reader.tokens import BRACKETS, NAME, OPERATOR
from bellcli.syntax import tree
from bellcli.syntax.tree import SUM, Call, Node, Number, Symbol

HINT = "write the range as k>=1, k=1..n, d|n or p prime"
ENDLESS = Symbol(tree.INFINITY)
_ASCENDING, _DESCENDING = ("<", "<="), (">", ">=")
_USUAL_INDICES = ("i", "j", "k")  # at the top of 1 <= i <= j, any other letter is a parameter


class Index(NamedTuple):
    letter: str
    low: Node | None = None
    high: Node | None = None
    kind: str = ""  # one of KINDS, nonzero, or divisor: then it divides `high`
    test: Node = tree.ONE  # Iverson's bracket of the other conditions


def read_conditions(parser: Grammar, end: int) -> list[Index]:
    """Those before the token `end`. What does not set or narrow a range is read as a test, once all are known."""
    remaining = len(parser.tokens) - end
    _join_signs(parser, remaining)
    indices: dict[str, Index] = {}
    waiting: list[str] = []
    tests: list[tuple[int, ReadError]] = []
    while parser.position < len(parser.tokens) - remaining or not (indices or tests or waiting):
        start, stop = parser.position, _end_of_condition(parser, remaining)
        if parser.token.kind == NAME and parser.peek().text == ",":
            waiting.append(letter(parser, HINT))
        else:
            try:
                found = _chain(parser, stop, indices) or [_condition(parser)]
                if parser.position != stop:
                    raise parser.error("this condition cannot be read", HINT)
                found[:0] = [found[0]._replace(letter=name) for name in waiting]
                indices.update({each.letter: _joined(parser, indices, each) for each in found})
                waiting.clear()
            except ReadError as error:
                tests.append((len(parser.tokens) - start, error))
        parser.position = stop + (stop < len(parser.tokens) - remaining)
    if waiting or not indices:
        raise tests[0][1] if tests else parser.error(f"the limits of {waiting[0]} are missing", HINT)
    *outer, last = (_as_meant(index) for index in indices.values())
    brackets = [_test(parser, [*indices], remaining, *test) for test in tests]
    parser.position = len(parser.tokens) - remaining
    return [*outer, last._replace(test=tree.multiply(last.test, *brackets))]


def _end_of_condition(parser: Grammar, remaining: int) -> int:
    depth, end = 0, len(parser.tokens) - remaining
    for index in range(parser.position, end):
        text = parser.tokens[index].text
        depth += (text in BRACKETS) - (text in BRACKETS.values())
        if not depth and text in (",", "and"):
            return index
    return end


def _joined(parser: Grammar, indices: dict[str, Index], found: Index) -> Index:
    """Two conditions on one letter as one range, such as k >= 1 and k odd."""
    name = found.letter
    if name not in indices:
        return found
    known, later = indices[name], [*indices][[*indices].index(name) :]
    if found.kind == "divisor" and known.kind in KINDS and not (known.low or known.high):
        return found._replace(test=of_kind(known.kind, Symbol(name)))
    clashes = (
        (known.low and found.low) or (known.kind and found.kind) or "divisor" in (known.kind, found.kind)
    )
    looks_ahead = any(end and end.names.intersection(later) for end in (found.low, found.high))
    if known.kind == "divisor" and found.kind in KINDS:
        return known._replace(test=known.test * of_kind(found.kind, Symbol(name)))
    if clashes or looks_ahead or (known.high not in (None, ENDLESS) and found.high is not None):
        raise parser.error(f"this second condition on {name} cannot be used", HINT, parser.peek(-1))
    return Index(name, found.low or known.low, found.high or known.high, found.kind or known.kind)


def _as_meant(index: Index) -> Index:
    """In number theory, p|n runs over the primes."""
    if (index.letter, index.kind) != ("p", "divisor"):
        return index
    is_prime = of_kind("prime", Symbol("p"))
    if is_prime in tree.walk(index.test):
        return index
    note("p is taken to run over the prime divisors; for all divisors, use another letter")
    return index._replace(test=index.test * is_prime)


def _test(parser: Grammar, letters: list[str], remaining: int, from_end: int, refusal: ReadError) -> Node:
    """It must hold an index, and no letter without a value: that may be a second index whose range is missing."""
    parser.position = len(parser.tokens) - from_end
    stop = _end_of_condition(parser, remaining)
    after = len(parser.tokens) - stop
    bars = [index for index in range(parser.position, stop) if parser.tokens[index].text == "|"]
    if len(bars) == 1:  # so it opens no modulus
        parser.tokens[bars[0]] = parser.tokens[bars[0]]._replace(text="divides")
    try:
        node = body(parser, SUM, letters, lambda: read_test(parser))
    except ReadError:
        raise refusal from None
    is_known = node.names <= {*letters, *parser.indices, *parser.given}
    if len(parser.tokens) - parser.position != after or node.names.isdisjoint(letters) or not is_known:
        raise refusal
    return node


def _join_signs(parser: Grammar, remaining: int) -> None:
    """Words and dots among the conditions must end an expression, so they become operators."""
    tokens, index, is_right_side = parser.tokens, parser.position, False
    while index < len(tokens) - remaining:
        token, following = tokens[index : index + 2]
        is_word = token.text in (*KINDS, "and", "divides", "in", "to") and following.text != "("
        if is_word or token.text == "...":
            text = {"...": "..", "to": "..", "in": "∈"}.get(token.text, token.text)
            tokens[index] = token._replace(kind=OPERATOR, text=text)
        elif token.text + following.text in ("!=", "<>") and token.end == following.start:
            tokens[index : index + 2] = [token._replace(text="≠", end=following.end)]
        elif (token.text, following.text) == ("(", "mod") and tokens[index + 2].text != "(":
            tokens[index : index + 2] = [following._replace(kind=OPERATOR, text=MODULO), token]
        elif token.text == "mod" and token.kind == OPERATOR and is_right_side:
            tokens[index] = token._replace(text=MODULO)
        text = tokens[index].text
        is_right_side = text in ("=", "≠") or (is_right_side and text not in (",", "and", "..", "("))
        index += 1


def _chain(parser: Grammar, stop: int, indices: dict[str, Index]) -> list[Index]:
    """1 <= i < j <= n, or i >= j >= 1. The largest index is the outermost, and bounds the next."""
    texts = [token.text for token in parser.tokens[parser.position : stop]]
    signs = [text for text in texts if text in (*_ASCENDING, *_DESCENDING)]
    is_descending = {*signs} <= {*_DESCENDING}
    if len(signs) < 2 or not (is_descending or {*signs} <= {*_ASCENDING}):
        return []
    first, ends = parser.token, [limit(parser)]
    while parser.token.text in signs:
        parser.advance()
        ends.append(limit(parser))
    if not is_descending:
        ends.reverse()
        signs.reverse()
    top, known = ends[0], {*indices, *parser.indices, *parser.given, *parser.variables}
    if isinstance(top, Symbol) and top.names - known and (is_descending or top.name in _USUAL_INDICES):
        ends, signs = [ENDLESS, *ends], ["<=", *signs]
    if len(ends) != len(signs) + 1 or not all(isinstance(end, Symbol) and end.names for end in ends[1:-1]):
        raise parser.error("this condition cannot be read", HINT, first)
    is_strict = [sign in ("<", ">") for sign in signs]
    low = _after(ends[-1]) if is_strict[-1] and ends[-1] != -ENDLESS else ends[-1]
    return [
        Index(str(end.label), low, -_after(-high) if strict and high != ENDLESS else high)
        for high, end, strict in zip(ends, ends[1:-1], is_strict)
    ]


def _condition(parser: Grammar) -> Index:
    if parser.token.text in KINDS:  # prime p
        kind = parser.advance().text
        return _upper_end(parser, Index(letter(parser, HINT), kind=kind))
    if parser.token.kind != NAME:  # 1 <= k
        low, first = limit(parser), parser.token
        if first.text not in ("<", "<="):
            raise parser.error("this condition cannot be read", HINT)
        low = _after(low) if parser.advance().text == "<" and low != -ENDLESS else low
        return _upper_end(parser, Index(letter(parser, HINT), low, ENDLESS))
    name, relation = letter(parser, HINT), parser.token.text
    if relation in _ASCENDING:
        return _upper_end(parser, Index(name))
    if relation in ("", *BRACKETS.values()):
        raise parser.error(f"the limits of {name} are missing", HINT, parser.peek(-1))
    parser.advance()
    if relation in KINDS or (relation == "=" and parser.token.text in KINDS):
        return _upper_end(parser, Index(name, kind=relation if relation != "=" else parser.advance().text))
    if relation in DIVIDES:
        return Index(name, high=parser.expression(), kind="divisor")
    if relation == "∈" and parser.accept("Z"):
        return Index(name, -ENDLESS, ENDLESS)
    if relation == "≠" and parser.accept("0"):
        return Index(name, kind="nonzero")
    if relation in (">", ">="):
        low = limit(parser)
        return Index(name, _after(low) if relation == ">" else low, ENDLESS)
    if relation != "=":
        raise parser.error("this condition cannot be read", HINT, parser.peek(-1))
    low = limit(parser)
    return Index(name, low, limit(parser) if parser.accept("..") else None)


def _after(low: Node) -> Node:
    return Number(low.value.floor() + 1) if isinstance(low, Number) else Call("floor", low) + 1


def _upper_end(parser: Grammar, index: Index) -> Index:
    if parser.token.text not in ("<", "<="):
        return index
    is_strict, high = parser.advance().text == "<", limit(parser)
    return index._replace(high=-_after(-high) if is_strict and high != ENDLESS else high)
