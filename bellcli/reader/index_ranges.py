"""Reads the conditions under a sum or a product, and binds each index to its range."""

from __future__ import annotations

from typing import NamedTuple

from flint import fmpq, fmpz

from bellcli import limits
from bellcli.reader import binding
from bellcli.reader.grammar import Grammar
from bellcli.reader.operators import letter, limit
from bellcli.reader.tokens import NAME, OPERATOR
from bellcli.syntax import tree
from bellcli.syntax.tree import SUM, Call, Node, Number, Symbol

HINT = "write the range as k>=1, k=1..n, d|n or p prime"
ENDLESS = Symbol(tree.INFINITY)
DIVIDES = ("|", "∣", "divides")
KINDS = ("prime", "odd", "even")


class Index(NamedTuple):
    letter: str
    low: Node | None = None
    high: Node | None = None
    kind: str = ""  # prime, odd, even, nonzero, or divisor: then it divides `high`


def read_conditions(parser: Grammar, end: int) -> list[Index]:
    """Those before the token `end`. Two on one letter are joined, and i, j >= 1 holds for both letters."""
    _join_signs(parser, end)
    remaining = len(parser.tokens) - end
    indices: dict[str, Index] = {}
    waiting: list[str] = []
    while True:
        first = parser.token
        if first.kind == NAME and parser.peek().text == ",":
            waiting.append(letter(parser, HINT))
        else:
            found = _condition(parser)
            for name in [*waiting, found.letter]:
                known = indices.get(name, Index(name))
                clashes = (known.low and found.low) or (known.kind and found.kind)
                if clashes or (known.high not in (None, ENDLESS) and found.high is not None):
                    raise parser.error(f"this second condition on {name} cannot be used", HINT, first)
                indices[name] = Index(
                    name, found.low or known.low, found.high or known.high, found.kind or known.kind
                )
            waiting.clear()
        if len(parser.tokens) - parser.position <= remaining or not (
            parser.accept(",") or parser.accept("and")
        ):
            break
    if waiting:
        raise parser.error(f"the limits of {waiting[0]} are missing", HINT, first)
    return list(indices.values())


def _join_signs(parser: Grammar, end: int) -> None:
    """Words and dots among the conditions must end an expression, so they become operators."""
    for index in range(parser.position, end):
        token = parser.tokens[index]
        is_word = (
            token.text in (*KINDS, "and", "divides", "in", "to") and parser.tokens[index + 1].text != "("
        )
        if is_word or token.text == "...":
            text = {"...": "..", "to": "..", "in": "∈"}.get(token.text, token.text)
            parser.tokens[index] = token._replace(kind=OPERATOR, text=text)


def _condition(parser: Grammar) -> Index:
    if parser.token.text in KINDS:  # prime p
        kind = parser.advance().text
        return _upper_end(parser, Index(letter(parser, HINT), kind=kind))
    if parser.token.kind != NAME or _is_chain(parser):  # 1 <= k <= n
        low, first = limit(parser), parser.token
        if first.text not in ("<", "<="):
            raise parser.error("this condition cannot be read", HINT)
        low = low + 1 if parser.advance().text == "<" and low != -ENDLESS else low
        return _upper_end(parser, Index(letter(parser, HINT), low, ENDLESS))
    name, relation = letter(parser, HINT), parser.token.text
    if relation in ("<", "<=") and parser.peek().text != ">":
        return _upper_end(parser, Index(name))
    if not relation:
        raise parser.unexpected()
    parser.advance()
    if relation in KINDS or (relation == "=" and parser.token.text in KINDS):
        return _upper_end(parser, Index(name, kind=relation if relation != "=" else parser.advance().text))
    if relation in DIVIDES:
        return Index(name, high=parser.expression(), kind="divisor")
    if relation == "∈" and parser.accept("Z"):
        return Index(name, -ENDLESS, ENDLESS)
    if (relation == "≠" or (relation, parser.token.text) in (("<", ">"), ("!", "="))) and (
        parser.accept("0") or (parser.advance() and parser.accept("0"))
    ):
        return Index(name, kind="nonzero")
    if relation in (">", ">="):
        low = limit(parser)
        return Index(name, _after(low) if relation == ">" else low, ENDLESS)
    if relation != "=":
        raise parser.error("this condition cannot be read", HINT, parser.peek(-1))
    low = limit(parser)
    return Index(name, low, limit(parser) if parser.accept("..") else None)


def _is_chain(parser: Grammar) -> bool:
    texts = [token.text for token in parser.tokens[parser.position : parser.position + 30]]
    end = next((k for k, text in enumerate(texts) if text in (",", "}", "and")), len(texts))
    return sum(text in ("<", "<=") for text in texts[:end]) == 2


def _after(low: Node) -> Node:
    return Number(low.value.floor() + 1) if isinstance(low, Number) else Call("floor", low) + 1


def _upper_end(parser: Grammar, index: Index) -> Index:
    if parser.token.text not in ("<", "<="):
        return index
    is_strict, high = parser.advance().text == "<", limit(parser)
    return index._replace(high=-_after(-high) if is_strict and high != ENDLESS else high)


def bind(parser: Grammar, operator: str, node: Node, indices: list[Index]) -> Node:
    """The first index is the outermost. Primes, and odd or even numbers, are counted off by the same letter."""
    for position, (name, low, high, kind) in reversed(list(enumerate(indices))):
        k, later = Symbol(name), {each.letter for each in indices[position + 1 :]} - parser.indices
        if any(end is not None and end.names & later for end in (low, high)):
            raise parser.error(
                f"the limits of {name} hold an index that comes later", "change their order", parser.peek(-1)
            )
        if kind == "divisor" and high is not None and low is None:
            node = binding.over_divisors(operator, node, name, high)
            continue
        if kind == "prime" and high in (None, ENDLESS) and (low is None or isinstance(low, Number)):
            skipped = 0 if low is None else _primes_below(low)
            node, low, high = tree.substitute(node, {name: Call("prime", k)}), Number(skipped + 1), ENDLESS
        elif kind in ("odd", "even") and (low is not None or kind == "odd"):
            shift = int(kind == "odd")
            node = tree.substitute(node, {name: 2 * k + shift})
            low = tree.ZERO if low is None else _halved(low, shift, "ceiling")
            high = _halved(high or ENDLESS, shift, "floor")
        elif kind == "nonzero" and low in (None, -ENDLESS) and high in (None, ENDLESS):
            halves = [
                binding.over_range(operator, part, name, tree.ONE, ENDLESS)
                for part in (node, tree.substitute(node, {name: -k}))
            ]
            node = tree.add(*halves) if operator == SUM else tree.multiply(*halves)
            continue
        elif kind or low is None or high is None:
            raise parser.error(
                f"the range of {name} is incomplete, or of a kind that is not known", HINT, parser.peek(-1)
            )
        node = binding.over_range(operator, node, name, low, high)
    return node


def _primes_below(low: Number) -> int:
    limits.VALUES.check(low.value.ceil(), "the first prime of a sum")
    return sum(bool(fmpz(n).is_prime()) for n in range(2, int(low.value.ceil())))


def _halved(end: Node, shift: int, rounding: str) -> Node:
    if end in (ENDLESS, -ENDLESS):
        return end
    if isinstance(end, Number):
        half = (end.value - shift) * fmpq(1, 2)
        return Number(half.floor() if rounding == "floor" else half.ceil())
    return Call(rounding, (end - shift) / 2)
