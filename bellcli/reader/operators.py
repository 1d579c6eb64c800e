"""Reads sums, integrals and convolutions that are written as calls, in SymPy, Mathematica, Maple or MATLAB."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from bellcli.errors import ReadError
from bellcli.functions.antiderivative import tabulated
from bellcli.notes import note
from bellcli.reader import binding, glued, names
from bellcli.reader.grammar import Grammar
from bellcli.reader.tokens import BRACKETS, END, INFINITY, NAME, Token, after_bracket
from bellcli.syntax import tree
from bellcli.syntax.function import FREQUENCY
from bellcli.syntax.shape import USUAL_VARIABLES, flat_terms
from bellcli.syntax.text import quote
from bellcli.syntax.tree import INTEGRAL, SUM, Node, Symbol

_HINTS = {
    INTEGRAL: "write Integral(f, (u, 0, t))",
    SUM: "write Sum(f, (k, 0, oo))",
    tree.PRODUCT: "write Product(f, (k, 1, oo))",
}
_ROOT_HINT = "write RootSum(z^3 + z + 1, Lambda(z, exp(z*t)))"


class Range(NamedTuple):
    letter: str
    low: Node | None  # None for an indefinite integral
    high: Node


def read(parser: Grammar) -> Node:
    name = parser.token.text.lower()
    outer_bars, parser.open_bars = parser.open_bars, 0
    if name.startswith("conv"):
        node = _convolution(parser)
    elif name == "rootsum":
        node = _root_sum(parser)
    else:
        node = over_ranges(parser, SUM if name.endswith("sum") else INTEGRAL)
    parser.open_bars = outer_bars
    return node


def commas(parser: Grammar, opening: int) -> list[int]:
    """The indices of the commas directly inside the bracket that opens at this index."""
    depth, found = 0, []
    for index in range(opening, after_bracket(parser.tokens, opening)):
        text = parser.tokens[index].text
        depth += (text in BRACKETS) - (text in BRACKETS.values())
        if text == "," and depth == 1:
            found.append(index)
    return found


def expect(parser: Grammar, text: str, hint: str) -> None:
    if not parser.accept(text):
        raise parser.error(f"'{text}' is missing here", hint)


def limit(parser: Grammar) -> Node:
    """An expression, or infinity with its sign."""
    signed = parser.token.text in ("+", "-")
    if parser.peek(int(signed)).text != INFINITY:
        return parser.expression()
    negative = parser.signs()
    parser.advance()
    return tree.negate(Symbol(tree.INFINITY)) if negative else Symbol(tree.INFINITY)


def letter(parser: Grammar, hint: str) -> str:
    """The name of the variable that an operator binds."""
    if parser.token.kind != NAME or parser.token.text in names.CONSTANTS:
        raise parser.error("a free letter is needed here, as the variable", hint)
    name = parser.advance().text
    if parser.token.text == "_" and parser.peek().kind != END:
        end = after_bracket(parser.tokens, parser.position + 1)
        name += "".join(token.text for token in parser.tokens[parser.position : end]).replace("{", "")
        parser.position = end
    return name.replace("}", "")


def body(parser: Grammar, operator: str, letters: list[str], rule: Callable[[], Node]) -> Node:
    """Read by the rule. The variable of an integral runs as time does, and that of a sum takes single values."""
    outer = parser.variables, parser.dummies, parser.given, parser.indices
    if operator == INTEGRAL:
        parser.variables, parser.dummies = parser.variables.union(letters), parser.dummies.union(letters)
        parser.given = {*parser.given}.difference(letters)
    else:
        parser.given, parser.indices = {*parser.given, *letters}, parser.indices.union(letters)
        if parser.formal:
            known, rest = {*parser.variables, *parser.indices}, parser.tokens[parser.position :]
            parser.tokens[parser.position :] = glued.split_into(rest, parser.source, known, parser.given)
    node = rule()
    parser.variables, parser.dummies, parser.given, parser.indices = outer
    if parser.formal and operator != INTEGRAL:
        _refuse_subscripts(node, letters)
    for name in letters:  # in exp(-au), nothing later will know that u is a variable
        node = glued.split_at_variable(node, [name], {*parser.given, *letters})
        glued.remark_on_kept_names(node.names.difference(letters), name)
    return node


def _refuse_subscripts(node: Node, letters: list[str]) -> None:
    """a_k surely changes with k, so it must not pass as one constant."""
    for part in tree.walk(node):
        subscript = part.name.partition("_")[2] if isinstance(part, Symbol) else ""
        if subscript.strip("0123456789") in letters:
            hint = "give a formula in its place, or a clause such as: where a(k) = k^2"
            raise ReadError(f"it is not known how {part.label} depends on its index", hint, part.place)


def evident_variable(parser: Grammar, node: Node, operator: Token) -> str:
    """The variable of an operator that names none."""
    free = node.names.difference(parser.given, parser.indices, parser.functions)
    for likely in (parser.dummies, parser.variables, {"x"}, USUAL_VARIABLES, free):
        found = free.intersection(likely)
        usual = [name for name in USUAL_VARIABLES if name in found]
        if usual or len(found) == 1:
            return usual[0] if usual else min(found)
    if free or not parser.variables:
        raise parser.error("the variable of this operator is unclear", "name it, as in diff(f, x)", operator)
    return max(parser.variables)


def over_ranges(parser: Grammar, operator: str) -> Node:
    """The limits are read first, since the body is read in the light of its variable."""
    name, hint = parser.advance(), _HINTS[operator]
    separators = commas(parser, parser.position)
    if not separators:
        raise parser.error(f"{name.text} needs a variable and its limits", hint, name)
    opening, start = parser.advance(), parser.position
    parser.position = separators[0]
    outermost_first = parser.peek().text == "{"  # Mathematica's order
    ranges = []
    while parser.accept(","):
        ranges.append(_range(parser, operator, hint))
    parser.close(opening)
    remaining = len(parser.tokens) - parser.position  # reading the body may change the count of its tokens
    parser.position = start
    node = body(parser, operator, [each.letter for each in ranges], parser.expression)
    if parser.token.text != ",":
        raise parser.unexpected()
    parser.position = len(parser.tokens) - remaining
    for each in reversed(ranges) if outermost_first else ranges:
        if each.low is None:
            node = _indefinite(node, each.letter, is_formal=name.text.lower() == "intformal")
        else:
            node = binding.over_range(operator, node, each.letter, each.low, each.high)
    return node


def _indefinite(integrand: Node, name: str, is_formal: bool) -> Node:
    """A CAS means the antiderivative of the tables, so Integral(exp(t), t) is exp(t). Other terms run from 0."""
    found = [(term, None if is_formal else tabulated(term, name)) for term in flat_terms(integrand)]
    parts = [part for _, part in found if part is not None]
    if others := [term for term, part in found if part is None]:
        parts.append(binding.over_range(INTEGRAL, tree.add(*others), name, tree.ZERO, Symbol(name)))
    if not is_formal:
        note(
            f"the integral without limits is taken as {quote(tree.add(*parts))}; limits would fix its constant"
        )
    return tree.add(*parts)


def _range(parser: Grammar, operator: str, hint: str) -> Range:
    """(u, a, b), {u, a, b}, u = a..b, or u, a, b. An integral may have u alone, and {k, n} runs from 1."""
    opening = parser.advance() if parser.token.text in BRACKETS else None
    first, name = parser.token, letter(parser, hint)
    is_alone = parser.token.text in BRACKETS.values() or parser.peek(2).text in BRACKETS.values()
    if operator == INTEGRAL and parser.formal and is_alone and (not opening or parser.token.text != ","):
        if parser.token.text == "," and parser.peek().text != name:
            raise parser.error(f"{name} needs a lower and an upper limit", hint, first)
        if opening:
            parser.close(opening)
        return Range(name, None, Symbol(name))
    separator = ".." if parser.token.text == "=" else ","
    if not (parser.accept("=") or parser.accept(",")):
        raise parser.error(f"the limits of {name} are missing", hint, first)
    low = limit(parser)
    if operator != INTEGRAL and opening and opening.text == "{" and parser.accept("}"):
        return Range(name, tree.ONE, low)
    if not parser.accept(separator):
        raise parser.error(f"{name} needs a lower and an upper limit", hint, first)
    high = limit(parser)
    if opening:
        parser.close(opening)
    return Range(name, low, high)


def _root_sum(parser: Grammar) -> Node:
    parser.advance()
    opening, first, polynomial = parser.advance(), parser.token, parser.expression()
    for text in (",", "Lambda"):
        expect(parser, text, _ROOT_HINT)
    inner = parser.token
    expect(parser, "(", _ROOT_HINT)
    name = letter(parser, _ROOT_HINT)
    expect(parser, ",", _ROOT_HINT)
    summand = body(parser, SUM, [name], parser.expression)
    parser.close(inner)
    unknown = min(polynomial.names) if len(polynomial.names) == 1 else name
    if parser.accept(","):
        unknown = letter(parser, _ROOT_HINT)
    parser.close(opening)
    if not is_polynomial(polynomial, unknown):
        raise parser.error(f"RootSum needs a polynomial in {unknown}", _ROOT_HINT, first)
    return binding.over_roots(polynomial, unknown, summand, name)


def is_polynomial(node: Node, unknown: str) -> bool:
    """Whether the unknown occurs, and only in sums, products and whole powers."""
    for part in tree.walk(node):
        if unknown in part.names and isinstance(part, tree.Call | tree.Power):
            exponent = part.children[-1]
            is_whole = isinstance(exponent, tree.Number) and exponent.value.q == 1 and exponent.value >= 0
            if isinstance(part, tree.Call) or not is_whole:
                return False
    return unknown in node.names


def _convolution(parser: Grammar) -> Node:
    name, parts = parser.advance(), parser.arguments()
    hint = "write conv(f, g), with two functions of time"
    if len(parts) != 2:
        raise parser.error(f"{name.text} takes 2 arguments, not {len(parts)}", hint, name)
    times = (parser.variables - parser.dummies - {FREQUENCY}) or {"t"}
    parts = [glued.split_at_variable(part, times, parser.given) for part in parts]
    present = parts[0].names | parts[1].names
    if FREQUENCY in present or present & parser.dummies - times:
        raise parser.error("a convolution is taken in time only", hint, name)
    time = min(present & times or present & {"x"} or times)
    glued.remark_on_kept_names(present, time)
    return binding.convolution(parts[0], parts[1], time)
