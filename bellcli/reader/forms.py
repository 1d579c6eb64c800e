r"""Notation with a syntax of its own, such as \frac{a}{b}, as opposed to a call f(a, b).

To add a form, write a function that reads it from its first token on, and enter it in `_FORMS` under the kind
and text of that token. The token may be a name. A LaTeX command must also be known to `tokens`.
"""

from __future__ import annotations

from flint import fmpq

from bellcli.reader import names
from bellcli.reader.grammar import Form, Grammar
from bellcli.reader.pfq import at_pfq, read_pfq
from bellcli.reader.tokens import (
    BRACKETS,
    OPERATOR,
)
from bellcli.syntax.tree import HALF, MINUS_ONE, Call, Node, Number, Power, Product


def form_at(parser: Grammar) -> Form | None:
    """The reader of the form that begins at the parser's token, if one does."""
    if at_pfq(parser):  # no single token tells it
        return read_pfq
    token = parser.token
    return _FORMS.get((token.kind, token.text))


def _fraction(parser: Grammar) -> Node:
    parser.advance()
    numerator = parser.macro_argument()
    start = parser.token
    reciprocal = parser.placed(Power(parser.macro_argument(), MINUS_ONE), start)
    return Product((numerator, reciprocal))


def _binomial(parser: Grammar) -> Node:
    parser.advance()
    return Call("binomial", parser.macro_argument(), parser.macro_argument())


def _root(parser: Grammar) -> Node:
    r"""\sqrt{z} or \sqrt[n]{z}."""
    parser.advance()
    index = parser.primary() if parser.token.text == "[" else Number(2)
    return names.SPELLINGS["root"][2](parser.macro_argument(), index)


def _radical_sign(parser: Grammar) -> Node:
    exponent = HALF if parser.advance().text == "√" else Number(fmpq(1, 3))
    radicand = parser.primary() if parser.token.text in BRACKETS else parser.factor()
    return Power(radicand, exponent)


_FORMS: dict[tuple[str, str], Form] = {
    (OPERATOR, r"\frac"): _fraction,
    (OPERATOR, r"\binom"): _binomial,
    (OPERATOR, r"\sqrt"): _root,
    (OPERATOR, "√"): _radical_sign,
    (OPERATOR, "∛"): _radical_sign,
}
