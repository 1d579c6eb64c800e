"""Tells which operator a word such as Sum, prod, Integral, diff or Revert begins, by what follows it."""

from __future__ import annotations

from functools import partial

from bellcli.reader import big_operators, binding, derivatives, indexed, operators
from bellcli.reader.grammar import Form, Grammar
from bellcli.reader.tokens import BRACKETS, NAME, NUMBER, OPERATOR, after_bracket, bracket_content
from bellcli.syntax import tree
from bellcli.syntax.tree import INTEGRAL, PRODUCT, REVERSION, SUM, Node, Symbol

_OVER_AN_INDEX = {
    **dict.fromkeys(["sum", "add", "suminf", "sumdiv", "sigma"], SUM),
    **dict.fromkeys(["product", "prod", "mul", "prodinf", "proddiv", "symprod"], PRODUCT),
}
_REVERSIONS = ("series_reversion", "seriesreversion", "serreverse", "inverseseries", "revert", "reversion")
_PHRASES = (
    ["series", "reversion", "of"],
    ["reversion", "of"],
    ["series_reversion", "of"],
    ["compositional", "inverse", "of"],
)
_RELATIONS = {"=", ">=", ">", "<=", "<", "|", "∣", "∈", "prime", "in"}


def form_at(parser: Grammar) -> Form | None:
    word, following = parser.token.text.lower(), parser.peek().text
    for phrase in _PHRASES:
        if [parser.peek(k).text.lower() for k in range(len(phrase))] == phrase:
            return partial(_reversion_of, length=len(phrase))
    if word in _OVER_AN_INDEX:
        return _sum_or_product(parser, word)
    if word in ("integral", "int", "intformal"):
        return _integral_form(parser, parser.position)
    if word in _REVERSIONS and following in ("(", "[", "_"):
        return _reversion
    if following not in ("(", "["):
        return None
    if word in ("subs", "subst"):
        return _substitution
    has_comma = bool(operators.commas(parser, parser.position + 1))
    return (
        derivatives.called if word in ("derivative", "diff", "deriv") or (word == "d" and has_comma) else None
    )


def _sum_or_product(parser: Grammar, word: str) -> Form | None:
    operator, following = _OVER_AN_INDEX[word], parser.peek().text
    opening = parser.position + 1 + (following == "_")
    inside = bracket_content(parser.tokens, opening)
    head = inside[: inside.index(",")] if "," in inside else inside
    leads = not _RELATIONS.isdisjoint(head[1:2]) or "<=" in head or "<" in head
    if following == "_" or word == "sigma":
        is_named = word in ("sum", "prod", "product") and parser.peek(2).text == "{" and not parser.latex
        is_sign = following == "_" and (is_named or not _RELATIONS.isdisjoint(inside))
        return partial(big_operators.in_words, operator=operator) if is_sign else None
    if following not in BRACKETS:
        return None
    if word.endswith("div"):
        return partial(indexed.over_divisors, operator=operator)
    if not leads:
        return partial(operators.over_ranges, operator=operator) if following != "{" else None
    last = inside[len(inside) - inside[::-1].index(",") :] if "," in inside else inside
    if "," in inside and _RELATIONS.difference(["prime", "|"]).isdisjoint(last):
        return partial(indexed.conditions_first, operator=operator)
    return partial(big_operators.in_words, operator=operator)


def _integral_form(parser: Grammar, index: int) -> Form | None:
    """None for Integral(f, x), which `operators` reads, and for a parameter of this name."""
    word, following = parser.tokens[index].text.lower(), parser.tokens[index + 1]
    if following.text == "_":
        return _with_sign if parser.tokens[index + 2].text in BRACKETS else None
    if following.text in BRACKETS and operators.commas(parser, index + 1):
        return partial(operators.over_ranges, operator=INTEGRAL) if word == "intformal" else None
    is_operand = following.kind in (NAME, NUMBER) or following.text in (*BRACKETS, "-", "∫")
    if following.text in BRACKETS and big_operators.has_differential(parser, index + 2):
        return _around_differential
    if is_operand and big_operators.has_differential(parser, index + 1):
        return _with_sign
    return _antiderivative if following.text in ("(", "[") else None


def _with_sign(parser: Grammar) -> Node:
    """Integral f dx. The later ones get their signs at once, since each differential must find its own."""
    for index in range(parser.position, len(parser.tokens) - 1):
        token = parser.tokens[index]
        if token.text.lower() in ("integral", "int") and _integral_form(parser, index) is _with_sign:
            parser.tokens[index] = token._replace(kind=OPERATOR, text="∫")
    return big_operators.integral(parser)


def _around_differential(parser: Grammar) -> Node:
    """Integral(f dx) is (Integral f dx)."""
    word, opening = parser.tokens[parser.position : parser.position + 2]
    parser.advance()
    parser.tokens[parser.position] = word._replace(kind=OPERATOR, text="∫")
    node = _with_sign(parser)
    parser.close(opening)
    return node


def _antiderivative(parser: Grammar) -> Node:
    word, inside = parser.advance(), parser.primary()
    name = operators.evident_variable(parser, inside, word)
    return binding.over_range(INTEGRAL, inside, name, tree.ZERO, Symbol(name))


def _reversion_of(parser: Grammar, length: int) -> Node:
    """The phrase reaches to the end of its bracket."""
    word = parser.token
    parser.position += length
    inside = parser.expression()
    return binding.at_point(REVERSION, inside, operators.evident_variable(parser, inside, word))


def _reversion(parser: Grammar) -> Node:
    """Revert(f), Revert(f, x), Revert_x(f), and Mathematica's InverseSeries[Series[f, {x, 0, n}], y]."""
    word, hint, name = parser.advance(), "write Series_Reversion(x - x^2)", None
    if parser.accept("_"):
        name = min(parser.macro_argument().names, default=None)
    if parser.token.text not in BRACKETS:
        raise parser.error(f"{word.text} needs an argument", hint, word)
    opening = parser.advance()
    is_series = parser.token.text == "Series" and parser.peek().text == "["
    if is_series:
        end = after_bracket(parser.tokens, parser.position + 1) - len(parser.tokens)
        parser.position += 2
    inside = parser.expression()
    if is_series:
        for text in (",", "{"):
            operators.expect(parser, text, hint)
        name = operators.letter(parser, hint)
        for text in (",", "0", ","):
            operators.expect(parser, text, "only a series about 0 is reverted")
        parser.position = len(parser.tokens) + end
    named = operators.letter(parser, hint) if parser.accept(",") else None
    parser.close(opening)
    name = name or named or operators.evident_variable(parser, inside, word)
    if name not in inside.names and inside.names.isdisjoint(parser.functions):
        raise parser.error(f"the function to revert does not depend on {name}", hint, word)
    return binding.at_point(REVERSION, inside, name, point=Symbol(named or name))


def _substitution(parser: Grammar) -> Node:
    """Subs(f, x, a), as SymPy and PARI write it."""
    word, parts = parser.advance(), parser.arguments()
    if len(parts) != 3 or not (isinstance(parts[1], Symbol) and parts[1].names):
        raise parser.error(
            f"{word.text} takes a formula, a letter and its value", "write Subs(f, x, x^2)", word
        )
    return binding.put(parts[0], {parts[1].name: parts[2]})
