"""Reads the functions whose names are good for parameters too: impulses, sign, min, max, floor and their kin.

So are the letters of Lommel's and Struve's functions, which only their LaTeX tells from a parameter.
"""

from __future__ import annotations

import re
from functools import partial, reduce

from bellcli import limits
from bellcli.notes import note
from bellcli.reader import calls, glued, names
from bellcli.reader.grammar import Form, Grammar
from bellcli.reader.tokens import BRACKETS, NAME, Token, after_bracket, bracket_content
from bellcli.syntax import tree
from bellcli.syntax.function import FREQUENCY
from bellcli.syntax.shape import is_natural
from bellcli.syntax.tree import Call, Node, Number

IMPULSE = "DiracDelta"
_STRUVE = {"H": "struveh", "L": "struvel"}
_AS_OPERATOR = r"\\(?:operatorname|mathop|(?!math|text|mbox)[a-z])"  # \max, but not \mathit{max}


def form_at(parser: Grammar) -> Form | None:
    token = parser.token
    written = parser.source[token.start : token.end]
    if written.startswith("Symbol("):
        return None
    if token.text in _STRUVE:
        return _struve if written.startswith(r"\mathbf") and _call_after_index(parser) else None
    if token.text == "S":
        return _lommel if _at_lommel(parser, written) else None
    name = names.bracketed_spelling(token.text)
    if name in (None, IMPULSE):
        return _impulse if _at_impulse(parser) else None
    opening = parser.position + 1
    if parser.peek().text == "^":  # sgn^2(t), but max^2(1+t) is a product
        opening = after_bracket(parser.tokens, opening + 1)
        if name in ("Min", "Max") and "," not in bracket_content(parser.tokens, opening):
            return None
    if _opens_call(parser, opening) or re.match(_AS_OPERATOR, written):
        return _extreme if name in ("Min", "Max") else _rounding
    return None


def _opens_call(parser: Grammar, index: int) -> bool:
    r"""SymPy's LaTeX wraps the bracket in a group: \operatorname{sign}{\left(t\right)}."""
    text = parser.tokens[index].text
    return text in ("(", "[") or (text == "{" and parser.tokens[index + 1].text in ("(", "["))


def _rounding(parser: Grammar) -> Node:
    token = parser.advance()
    build = partial(Call, str(names.bracketed_spelling(token.text)))
    if token.text.lower() == "fractionalpart":
        return calls.read_call(parser, token, {1: _fractional_part})
    return calls.read_call(parser, token, {1: build})


def _fractional_part(argument: Node) -> Node:
    """Mathematica's is odd, where frac(z) = z - floor(z) is periodic. They agree on a multiple of t >= 0."""
    if all(_is_plainly_positive(factor) for factor in tree.factors(argument)):
        return Call("frac", argument)
    return Call("sign", argument) * Call("frac", Call("Abs", argument))


def _is_plainly_positive(factor: Node) -> bool:
    base = factor.base if isinstance(factor, tree.Power) and isinstance(factor.exponent, Number) else factor
    return base.value > 0 if isinstance(base, Number) else base in (tree.Symbol("t"), tree.PI)


def _extreme(parser: Grammar) -> Node:
    token = parser.advance()
    wrapped = parser.advance() if parser.token.text == "{" and _is_wrapper(parser) else None
    arguments = parser.arguments() if parser.token.text in BRACKETS else []
    if wrapped:
        parser.close(wrapped)
    if len(arguments) < 2:
        raise parser.error(f"{token.text} takes 2 arguments or more", f"write {token.text}(t, 1)", token)
    limits.NESTING.check(len(arguments), f"the arguments of {token.text}")
    return extreme(str(names.bracketed_spelling(token.text)), arguments)


def _is_wrapper(parser: Grammar) -> bool:
    return "," not in bracket_content(parser.tokens, parser.position)


def extreme(name: str, arguments: list[Node]) -> Node:
    """Min or Max, as calls of two arguments each."""
    return reduce(lambda first, second: Call(name, first, second), arguments)


# Impulses


def _marks_of_order(parser: Grammar) -> int:
    r"""The index after the primes, the ^{\prime} or the ^{(3)} that follow the name here."""
    tokens, index = parser.tokens, parser.position + 1
    while tokens[index].text == "'":
        index += 1
    if index == parser.position + 1 and tokens[index].text == "^":
        end = after_bracket(tokens, index + 1)
        script = "".join(token.text for token in tokens[index + 1 : end])
        is_order = script.startswith("{(") and after_bracket(tokens, index + 2) == end - 1
        if is_order or re.fullmatch(r"'|\{'+\}", script):
            return end
    return index


def _at_impulse(parser: Grammar) -> bool:
    """The letter delta is an impulse only where its argument holds the time."""
    opening = _marks_of_order(parser)
    if not _opens_call(parser, opening):
        if re.compile(r"\s*\^\s*\([0-9]+\)\s*\(").match(parser.source, parser.token.end):
            note(
                f"{parser.token.text}^(k) is read as a power; derivative k of an impulse is DiracDelta(t, k)"
            )
        elif re.compile(r"\s*\^\s*(?:[0-9]|\{[0-9]+\})\s*(?:\\left)?\(").match(
            parser.source, parser.token.end
        ):
            note(
                f"{parser.token.text}^k(...) is read as a product; derivative k of an impulse is DiracDelta(t, k)"
            )
        return False
    if parser.token.text != "delta":
        return True
    times = (parser.variables - {FREQUENCY}) | ({"x"} if parser.variables else {"x", "t"})
    inside = parser.tokens[opening : after_bracket(parser.tokens, opening)]
    return any(token.kind == NAME and not times.isdisjoint(glued.letters_of(token.text)) for token in inside)


def _impulse(parser: Grammar) -> Node:
    opening, token = _marks_of_order(parser), parser.advance()
    marks = [mark.text for mark in parser.tokens[parser.position : opening]]
    order: Node = Number(marks.count("'"))
    if "(" in marks:
        parser.advance()
        order = parser.primary()
    parser.position = opening
    arguments = [parser.primary()] if parser.token.text == "{" else parser.arguments()
    if len(arguments) == 2 and not marks:  # Maple and MATLAB put the order first
        argument, order = arguments[::-1] if arguments[1].names and not arguments[0].names else arguments
    elif len(arguments) == 1:
        argument = arguments[0]
    else:
        raise parser.error(
            f"{token.text} takes an argument, and perhaps an order", "write DiracDelta(t, 2)", token
        )
    if token.text == "delta" and any(isinstance(node, Call) for node in tree.walk(argument)):
        note("delta(...) is read as an impulse; for a factor, write delta*(...)")
    return _with_order(parser, token, argument, order)


def _with_order(parser: Grammar, token: Token, argument: Node, order: Node) -> Node:
    is_parameter = order.names and order.names.isdisjoint(parser.variables - set(parser.given))
    if not (is_natural(order) or is_parameter):
        hint = "write DiracDelta(t, 2) for the second derivative"
        raise parser.error("the order of an impulse must be a whole number, 0 or more", hint, token)
    return Call(IMPULSE, argument) if order == tree.ZERO else Call(IMPULSE, argument, order)


# Lommel's and Struve's functions


def _call_after_index(parser: Grammar) -> bool:
    return parser.peek().text == "_" and _opens_call(
        parser, after_bracket(parser.tokens, parser.position + 2)
    )


def _at_lommel(parser: Grammar, written: str) -> bool:
    r"""S_{\mu,\nu}(z). As with any indexed letter, S_{1,2}(1+t) and S_{1,2} (t) are products."""
    tokens = parser.tokens
    indices, opening = (
        bracket_content(tokens, parser.position + 2),
        after_bracket(tokens, parser.position + 2),
    )
    if indices.count(",") != 1 or not _call_after_index(parser):
        return False
    is_name = all(text == "," or text.isalnum() for text in indices) and indices[0].isdigit()
    is_spaced = parser.source[tokens[opening - 1].end].isspace()
    is_factor = is_spaced or bool({"+", "-"} & set(bracket_content(tokens, opening)[1:]))
    return written != "S" or not (is_name and is_factor)


def _lommel(parser: Grammar) -> Node:
    token, _ = parser.advance(), parser.advance()
    return calls.read_call(parser, token, {1: partial(Call, "lommels2", *parser.arguments())})


def _struve(parser: Grammar) -> Node:
    token, _ = parser.advance(), parser.advance()
    return calls.read_call(parser, token, {1: partial(Call, _STRUVE[token.text], parser.macro_argument())})
