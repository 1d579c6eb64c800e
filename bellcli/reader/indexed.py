"""Reads a sum or a product whose conditions come before its body: Sum_{k>=1} f, and PARI's sum(k=1, n, f)."""

from __future__ import annotations

from collections.abc import Callable

from bellcli.errors import ReadError
from bellcli.notes import note
from bellcli.reader import binding
from bellcli.reader.grammar import Grammar
from bellcli.reader.index_binding import bind
from bellcli.reader.index_ranges import ENDLESS, HINT, Index, read_conditions
from bellcli.reader.index_tests import DIVIDES, KINDS
from bellcli.reader.operators import body, commas, expect, letter, limit
from bellcli.reader.tokens import BRACKETS, after_bracket, bracket_content
from bellcli.syntax import tree
from bellcli.syntax.text import quote
from bellcli.syntax.tree import PRODUCT, Node, Power

_SIGNS = ("∑", "∏", "∫", "sum", "product", "prod")


def has_conditions(parser: Grammar) -> bool:
    r"""At \sum: whether more stands under it than the start of one index."""
    inside = bracket_content(parser.tokens, parser.position + 2) if parser.peek().text == "_" else []
    marks = {*DIVIDES, *KINDS, ",", "..", ">", "<", "<=", "∈"}
    return ":" not in inside and (not marks.isdisjoint(inside) or inside.count(">=") > 1)


def under_sign(parser: Grammar, operator: str, script: Callable[[Grammar], Node]) -> Node:
    """The body is one term, and also the terms after it that hold an index."""
    is_divisor = parser.position > 0 and parser.peek(-1).text == "/"
    sign = parser.advance()
    high = script(parser) if parser.accept("^") else None
    parser.accept("_")
    if parser.token.text not in BRACKETS:
        raise parser.error(f"this {operator.lower()} needs its limits", HINT, sign)
    opening = parser.advance()
    if parser.tokens[after_bracket(parser.tokens, parser.position - 1) - 1].text != BRACKETS[opening.text]:
        raise parser.error(f"the bracket '{opening.text}' is never closed", HINT, opening)
    indices = read_conditions(parser, after_bracket(parser.tokens, parser.position - 1) - 1)
    parser.close(opening)
    high = script(parser) if high is None and parser.accept("^") else high
    if high is not None:
        indices = [each._replace(high=high) if each.high in (None, ENDLESS) else each for each in indices]
    letters = [each.letter for each in indices]
    fresh = {*letters}.difference(parser.variables, parser.given)
    inside = body(parser, operator, letters, lambda: _terms(parser, fresh))
    outside: list[Node] = []
    if operator == PRODUCT:
        inside, outside = _reach_of_product(parser, inside, indices, is_divisor)
    node = parser.placed(bind(parser, operator, inside, indices), sign)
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
        index = letter(parser, HINT)
        parser.advance()
        low = limit(parser)
        has_end = not name.text.lower().endswith("inf")
        if has_end and len(separators) != 2:
            raise parser.error(
                f"{index} needs a lower and an upper limit", f"write {name.text}(k=0, n, f)", name
            )
        indices = [Index(index, low, limit(parser) if has_end and parser.accept(",") else ENDLESS)]
    else:
        indices = read_conditions(parser, separators[-1])
    expect(parser, ",", HINT)
    inside = body(parser, operator, [each.letter for each in indices], parser.expression)
    parser.close(opening)
    return bind(parser, operator, inside, indices)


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
    if end < cut and all(each.high == ENDLESS for each in indices):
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
