"""Reads a sum or a product whose conditions come before its body: Sum_{k>=1} f, and PARI's sum(k=1, n, f)."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from flint import fmpq, fmpz

from bellcli import limits
from bellcli.errors import ReadError
from bellcli.notes import note
from bellcli.reader import binding
from bellcli.reader.grammar import Grammar
from bellcli.reader.operators import body, commas, expect, letter, limit
from bellcli.reader.tokens import BRACKETS, NAME, OPERATOR, after_bracket, bracket_content
from bellcli.syntax import tree
from bellcli.syntax.text import quote
from bellcli.syntax.tree import PRODUCT, SUM, Call, Node, Number, Power, Symbol

_HINT = "write the range as k>=1, k=1..n, d|n or p prime"
_ENDLESS = Symbol(tree.INFINITY)
_DIVIDES = ("|", "∣", "divides")
_KINDS = ("prime", "odd", "even")
_SIGNS = ("∑", "∏", "∫", "sum", "product", "prod")


class Index(NamedTuple):
    letter: str
    low: Node | None = None
    high: Node | None = None
    kind: str = ""  # prime, odd, even, nonzero, or divisor: then it divides `high`


def has_conditions(parser: Grammar) -> bool:
    r"""At \sum: whether more stands under it than the start of one index."""
    inside = bracket_content(parser.tokens, parser.position + 2) if parser.peek().text == "_" else []
    marks = {*_DIVIDES, *_KINDS, ",", "..", ">", "<", "<=", "∈"}
    return ":" not in inside and not marks.isdisjoint(inside)


def under_sign(parser: Grammar, operator: str, script: Callable[[Grammar], Node]) -> Node:
    """The body is one term, and also the terms after it that hold an index."""
    is_divisor = parser.position > 0 and parser.peek(-1).text == "/"
    sign = parser.advance()
    high = script(parser) if parser.accept("^") else None
    parser.accept("_")
    if parser.token.text not in BRACKETS:
        raise parser.error(f"this {operator.lower()} needs its limits", _HINT, sign)
    opening = parser.advance()
    if parser.tokens[after_bracket(parser.tokens, parser.position - 1) - 1].text != BRACKETS[opening.text]:
        raise parser.error(f"the bracket '{opening.text}' is never closed", _HINT, opening)
    indices = _conditions(parser, after_bracket(parser.tokens, parser.position - 1) - 1)
    parser.close(opening)
    high = script(parser) if high is None and parser.accept("^") else high
    if high is not None:
        indices = [each._replace(high=high) if each.high in (None, _ENDLESS) else each for each in indices]
    letters = [each.letter for each in indices]
    fresh = {*letters}.difference(parser.variables, parser.given)
    inside = body(parser, operator, letters, lambda: _terms(parser, fresh))
    outside: list[Node] = []
    if operator == PRODUCT:
        inside, outside = _reach_of_product(parser, inside, indices, is_divisor)
    node = parser.placed(_bind(parser, operator, inside, indices), sign)
    if outside and is_divisor:  # a/P*b is (a/P)*b, and the caller will invert all that is returned
        return node / tree.multiply(*outside)
    return tree.multiply(node, *outside)


def conditions_first(parser: Grammar, operator: str) -> Node:
    """sum(k=0, n, f), sum(k>=0, f), suminf(k=0, f) and sum{k=0..n, f}."""
    name, separators = parser.advance(), commas(parser, parser.position)
    opening = parser.advance()
    if parser.peek().text == "=" and not {"..", "..."} & {
        t.text for t in parser.tokens[parser.position : separators[0]]
    }:
        index = letter(parser, _HINT)
        parser.advance()
        low = limit(parser)
        has_end = not name.text.lower().endswith("inf")
        if has_end and len(separators) != 2:
            raise parser.error(
                f"{index} needs a lower and an upper limit", f"write {name.text}(k=0, n, f)", name
            )
        indices = [Index(index, low, limit(parser) if has_end and parser.accept(",") else _ENDLESS)]
    else:
        indices = _conditions(parser, separators[-1])
    expect(parser, ",", _HINT)
    inside = body(parser, operator, [each.letter for each in indices], parser.expression)
    parser.close(opening)
    return _bind(parser, operator, inside, indices)


def over_divisors(parser: Grammar, operator: str) -> Node:
    """sumdiv(n, d, f)."""
    hint = f"write {parser.advance().text}(n, d, f)"
    opening, number = parser.advance(), parser.expression()
    expect(parser, ",", hint)
    name = letter(parser, hint)
    expect(parser, ",", hint)
    inside = body(parser, operator, [name], parser.expression)
    parser.close(opening)
    return binding.over_divisors(operator, inside, name, number)


def _conditions(parser: Grammar, end: int) -> list[Index]:
    """Those before the token `end`. Two on one letter are joined, and i, j >= 1 holds for both letters."""
    _join_signs(parser, end)
    remaining = len(parser.tokens) - end
    indices: dict[str, Index] = {}
    waiting: list[str] = []
    while True:
        first = parser.token
        if first.kind == NAME and parser.peek().text == ",":
            waiting.append(letter(parser, _HINT))
        else:
            found = _condition(parser)
            for name in [*waiting, found.letter]:
                known = indices.get(name, Index(name))
                clashes = (known.low and found.low) or (known.kind and found.kind)
                if clashes or (known.high not in (None, _ENDLESS) and found.high is not None):
                    raise parser.error(f"this second condition on {name} cannot be used", _HINT, first)
                indices[name] = Index(
                    name, found.low or known.low, found.high or known.high, found.kind or known.kind
                )
            waiting.clear()
        if len(parser.tokens) - parser.position <= remaining or not (
            parser.accept(",") or parser.accept("and")
        ):
            break
    if waiting:
        raise parser.error(f"the limits of {waiting[0]} are missing", _HINT, first)
    return list(indices.values())


def _join_signs(parser: Grammar, end: int) -> None:
    """Words and dots among the conditions must end an expression, so they become operators."""
    for index in range(parser.position, end):
        token = parser.tokens[index]
        is_word = (
            token.text in (*_KINDS, "and", "divides", "in", "to") and parser.tokens[index + 1].text != "("
        )
        if is_word or token.text == "...":
            text = {"...": "..", "to": "..", "in": "∈"}.get(token.text, token.text)
            parser.tokens[index] = token._replace(kind=OPERATOR, text=text)


def _condition(parser: Grammar) -> Index:
    if parser.token.text in _KINDS:  # prime p
        kind = parser.advance().text
        return _upper_end(parser, Index(letter(parser, _HINT), kind=kind))
    if parser.token.kind != NAME or _is_chain(parser):  # 1 <= k <= n
        low, first = limit(parser), parser.token
        if first.text not in ("<", "<="):
            raise parser.error("this condition cannot be read", _HINT)
        low = low + 1 if parser.advance().text == "<" and low != -_ENDLESS else low
        return _upper_end(parser, Index(letter(parser, _HINT), low, _ENDLESS))
    name, relation = letter(parser, _HINT), parser.token.text
    if relation in ("<", "<=") and parser.peek().text != ">":
        return _upper_end(parser, Index(name))
    if not relation:
        raise parser.unexpected()
    parser.advance()
    if relation in _KINDS or (relation == "=" and parser.token.text in _KINDS):
        return _upper_end(parser, Index(name, kind=relation if relation != "=" else parser.advance().text))
    if relation in _DIVIDES:
        return Index(name, high=parser.expression(), kind="divisor")
    if relation == "∈" and parser.accept("Z"):
        return Index(name, -_ENDLESS, _ENDLESS)
    if (relation == "≠" or (relation, parser.token.text) in (("<", ">"), ("!", "="))) and (
        parser.accept("0") or (parser.advance() and parser.accept("0"))
    ):
        return Index(name, kind="nonzero")
    if relation in (">", ">="):
        low = limit(parser)
        return Index(name, _after(low) if relation == ">" else low, _ENDLESS)
    if relation != "=":
        raise parser.error("this condition cannot be read", _HINT, parser.peek(-1))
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
    return index._replace(high=-_after(-high) if is_strict and high != _ENDLESS else high)


def _terms(parser: Grammar, letters: set[str]) -> Node:
    terms = [parser.term()]
    while parser.token.text in ("+", "-") and _index_follows(parser, letters):
        terms.append(parser.term())
    return tree.add(*terms) if len(terms) > 1 else terms[0]


def _index_follows(parser: Grammar, letters: set[str]) -> bool:
    """In this bracket, and before the next operator."""
    depth = 0
    for token in parser.tokens[parser.position :]:
        depth += (token.text in BRACKETS) - (token.text in BRACKETS.values())
        if depth < 0 or token.text.lower() in _SIGNS or (depth == 0 and token.text == ","):
            return False
        if token.text in letters:
            return True
    return False


def _reach_of_product(
    parser: Grammar, inside: Node, indices: list[Index], is_divisor: bool
) -> tuple[Node, list[Node]]:
    """The body, and the last factors of the term that cannot belong to it.

    These hold no index. They begin at a second operator, or they would make an endless product diverge.
    """
    parts, letters = list(tree.factors(inside)), {each.letter for each in indices}
    end = max((k + 1 for k, part in enumerate(parts) if part.names & letters), default=len(parts))
    cut = next((k for k in range(end, len(parts)) if _is_operator(parts[k])), len(parts))
    if end < cut and all(each.high == _ENDLESS for each in indices):
        sums = [node for part in parts[:end] for node in _bases(part) if isinstance(node, tree.Sum)]
        steady = [[term for term in node.children if not term.names & letters] for node in sums]
        cut = end if all(terms == [tree.ONE] for terms in steady) else cut
    elif end < cut:
        rest = tree.multiply(*parts[end:cut])
        hint = "put the product, or all of its body, in brackets"
        powers = [
            node for node in tree.walk(rest) if isinstance(node, Power) or tree.is_call(node, "factorial")
        ]
        if is_divisor or any(node.children[-1].names & parser.indices for node in powers):
            raise ReadError(f"it is unclear whether {quote(rest)} is inside the product", hint, inside.place)
        note(f"{quote(rest)} is read as inside the product; to end that sooner, put it in brackets")
    return (inside if cut == len(parts) else tree.multiply(*parts[:cut])), parts[cut:]


def _bases(node: Node) -> list[Node]:
    if isinstance(node, Power):
        return _bases(node.base)
    return (
        [base for part in node.children for base in _bases(part)]
        if isinstance(node, tree.Product)
        else [node]
    )


def _is_operator(node: Node) -> bool:
    return any(tree.is_call(base, *tree.OVER_AN_INDEX) for base in _bases(node))


def _bind(parser: Grammar, operator: str, node: Node, indices: list[Index]) -> Node:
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
        if kind == "prime" and high in (None, _ENDLESS) and (low is None or isinstance(low, Number)):
            skipped = 0 if low is None else _primes_below(low)
            node, low, high = tree.substitute(node, {name: Call("prime", k)}), Number(skipped + 1), _ENDLESS
        elif kind in ("odd", "even") and (low is not None or kind == "odd"):
            shift = int(kind == "odd")
            node = tree.substitute(node, {name: 2 * k + shift})
            low = tree.ZERO if low is None else _halved(low, shift, "ceiling")
            high = _halved(high or _ENDLESS, shift, "floor")
        elif kind == "nonzero" and low in (None, -_ENDLESS) and high in (None, _ENDLESS):
            halves = [
                binding.over_range(operator, part, name, tree.ONE, _ENDLESS)
                for part in (node, tree.substitute(node, {name: -k}))
            ]
            node = tree.add(*halves) if operator == SUM else tree.multiply(*halves)
            continue
        elif kind or low is None or high is None:
            raise parser.error(
                f"the range of {name} is incomplete, or of a kind that is not known", _HINT, parser.peek(-1)
            )
        node = binding.over_range(operator, node, name, low, high)
    return node


def _primes_below(low: Number) -> int:
    limits.VALUES.check(low.value.ceil(), "the first prime of a sum")
    return sum(bool(fmpz(n).is_prime()) for n in range(2, int(low.value.ceil())))


def _halved(end: Node, shift: int, rounding: str) -> Node:
    if end in (_ENDLESS, -_ENDLESS):
        return end
    if isinstance(end, Number):
        half = (end.value - shift) * fmpq(1, 2)
        return Number(half.floor() if rounding == "floor" else half.ceil())
    return Call(rounding, (end - shift) / 2)
