"""Reads a side of a printed formula. Beyond the general grammar it knows what a worked example writes.

That is transforms, derivatives, limits, evaluation between bounds, convolutions, and functions that have only
a name. Each becomes a call that `operators` works out later.
"""

from __future__ import annotations

import enum
import re
from collections.abc import Callable
from functools import lru_cache

from bellcli.check.notation import letters
from bellcli.check.reading.spelling import DERIVATIVE, EVALUATED, INVERSE, LIMIT, TRANSFORM, respell
from bellcli.errors import ReadError
from bellcli.reader import names
from bellcli.reader.grammar import Form, Grammar
from bellcli.reader.operators import limit
from bellcli.reader.parser import Parser, parse
from bellcli.reader.tokens import BRACKETS, NAME, NUMBER, OPERATOR, Token, after_bracket, bracket_content
from bellcli.syntax import tree
from bellcli.syntax.letters import GREEK
from bellcli.syntax.tree import Call, Node, Number, Symbol

# The calls, with their arguments. A variable that is left open is `tree.ZERO`.
#   TRANSFORM(f) or TRANSFORM(f, s), and the same for INVERSE     DERIVATIVE(f, variable, order)
#   LIMIT(f, variable, point)                                     EVALUATED(f, variable, low) or (..., low, high)
CONVOLUTION = "opConvolution"  # (f, g)
TRANSFORMS = (TRANSFORM, INVERSE)

_LONG = 20_000  # characters; a longer side is a series that a program wrote
_VARIABLES = ("t", "s", "p", "x", "tau")


def _ramp(z: Node) -> Node:
    return z * Call("Heaviside", z)


# Functions of print that others define. The pulses have the height 1 and their middle at 0.
_DEFINED: dict[str, Callable[[Node], Node]] = {
    "rect": lambda z: Call("Heaviside", z + tree.HALF) - Call("Heaviside", z - tree.HALF),
    "tri": lambda z: _ramp(z + 1) - 2 * _ramp(z) + _ramp(z - 1),
    "ramp": _ramp,
    "E1": lambda z: -Call("Ei", -z),
}


class Reading(enum.Enum):
    """A second way to take something that print leaves open: when it may apply, and what a report says of it."""

    STAR = r"(?<![\^_])(?<![\^_]\{)(?:[*∗]|\\(?:ast|star)(?![A-Za-z]))", "the star is read as a convolution"
    SLASH = r"/", "the product after a slash is read as the denominator"
    FLOOR = r"\[\s*\w?[tx]\s*(?:/\s*\w\s*)?\]", "square brackets are read as the whole part"
    FRACTIONAL = r"\\\{\s*\w?[tx]\s*(?:/\s*\w\s*)?\\\}", "braces are read as the fractional part"
    STEP = r"[uH]_\s*(?:\{[^{}]*\}|\\[a-z]+|\w)(?![a-z]|\s*\(\s*t\s*\))", "u with an index is read as a step"
    FACTOR = r"[}\]]\s*\(\s*[st]\s*[-+]", "the bracket after the transform is read as a factor"

    def __init__(self, sign: str, remark: str) -> None:
        self.sign = sign
        self.remark = remark


class Named(Call):
    """A function that has only a name, such as y'(0): its label is the name, and a prime for each derivative."""

    __slots__ = ()

    @property
    def stem(self) -> str:
        return self.name.removeprefix("?").rstrip("'")

    @property
    def order(self) -> int:
        return self.name.count("'")


@lru_cache(maxsize=256)
def read_side(text: str, reading: Reading | None = None, unknown: str | None = None) -> Node:
    r"""Raises ReadError. The `unknown` of an equation is never a variable or a known function.

    >>> read_side(r"L\{y'\} + \frac{d}{ds} F(s)")
    +(opLaplace(?y'), opDerive(?F(s), s, 1))
    """
    if len(text) > _LONG and r"\int" not in text and "{L}" not in text:
        return parse(text, ("t", "s"), latex=True)
    present = letters(text)
    variables = {"t", "s"} | {
        name for name, usual in ("ps", "xt") if usual not in present and name != unknown
    }
    if r"\star" in text:
        text = text.replace(r"\star", r"\ast")
    if reading is Reading.STEP:
        text = re.sub(reading.sign, r" \g<0>(t)", text)
    parser = PrintedParser(respell(text), variables, reading, unknown)
    return parser.whole(parser.expression)


class PrintedParser(Parser):
    formal = False  # in a manuscript, an integral without limits has no fixed constant

    def __init__(
        self, source: str, variables: set[str], reading: Reading | None, unknown: str | None
    ) -> None:
        super().__init__(source, {*variables, *filter(None, [unknown])}, latex=True)
        self.variables = frozenset(variables)
        self.unknown = unknown
        self.reading = reading
        self.tokens = [self.retagged(token) for token in self.tokens]

    def written(self, token: Token) -> str:
        return self.source[token.start : token.end]

    def retagged(self, token: Token) -> Token:
        if token.text == EVALUATED:
            return token._replace(kind=OPERATOR)
        if self.reading is Reading.STAR and self.written(token) in ("*", "∗", r"\ast"):
            return token._replace(text=CONVOLUTION)
        return token

    def close(self, opening: Token) -> None:
        r"""The general reader takes \{ for (. In print, one that meets ) shows a slip in the brackets."""
        if self.token.text == ")" and (self.written(opening) == r"\{") != (self.written(self.token) == r"\}"):
            raise self.error("the brackets do not match")
        super().close(opening)

    def form_here(self) -> Form | None:
        text = self.token.text
        if text in TRANSFORMS:
            return _transform
        if text in (DERIVATIVE, LIMIT):
            return _derivative if text == DERIVATIVE else _limit
        if self.reading in (Reading.FLOOR, Reading.FRACTIONAL) and re.compile(self.reading.sign).match(
            self.source, self.token.start
        ):
            return _rounded
        return super().form_here()

    def term(self) -> Node:
        node = super().term()
        while self.token.text in (CONVOLUTION, EVALUATED):
            is_star = self.advance().text == CONVOLUTION
            node = Call(CONVOLUTION, node, super().term()) if is_star else self.evaluated(node)
        return node

    def signed_factor(self) -> Node:
        after_slash = self.peek(-1).text == "/"
        node = super().signed_factor()
        while after_slash and self.reading is Reading.SLASH and self.starts_operand():
            node = node * self.factor()
        return node

    def primary(self) -> Node:
        is_bracket = self.token.text in BRACKETS
        node = super().primary()
        order = self.primes() if is_bracket else 0
        return Call(DERIVATIVE, node, tree.ZERO, Number(order)) if order else node

    def primes(self) -> int:
        """The count of primes, or the n of ^{(n)}."""
        if re.fullmatch(r"\^\{\([0-9]\)\}", "".join(self.peek(k).text for k in range(6))):
            self.position += 6
            return int(self.peek(-3).text)
        start = self.position
        while self.accept("'"):
            pass
        return self.position - start

    def named(self) -> Node:
        start = self.position
        name = self.advance().text
        if (
            (len(name.rstrip("0123456789")) > 1 or name in _DEFINED)
            and self.token.text in BRACKETS
            and self.is_foreign_word(name)
        ):
            return self.word(self.tokens[start])
        if self.token.text == "_":
            end = after_bracket(self.tokens, self.position + 1)
            name += "".join(
                token.text for token in self.tokens[self.position : end] if token.text not in "{}"
            )
            self.position = end
        order, after_name = self.primes(), self.position
        if not (order or self.is_signal(name)):
            self.position = start
            try:
                return super().named()
            except ReadError as error:
                is_called = self.tokens[after_name].text in ("(", "[")
                if not is_called or not error.place or error.place.start != self.tokens[start].start:
                    raise
                if len(name.partition("_")[0]) > 1 and name.partition("_")[0] not in GREEK:
                    raise
                self.position = after_name
        is_called = self.token.text in ("(", "[") and name not in bracket_content(self.tokens, self.position)
        return Named("?" + name + "'" * order, *(self.call_arguments() if is_called else ()))

    def is_foreign_word(self, name: str) -> bool:
        is_known = names.function_spelling(name) or names.BESSEL_WITH_ORDER.fullmatch(name)
        return not (is_known or name in GREEK or name in names.CONSTANTS or name in self.variables)

    def word(self, token: Token) -> Node:
        """The call of a word that the general reader does not know. It is never a parameter times a bracket."""
        if token.text not in _DEFINED:
            raise self.unknown_function(token.text, token)
        return _DEFINED[token.text](self.primary())

    def is_signal(self, name: str) -> bool:
        """At a bracket: H(s), I(t) and x(0) are signals, though H is a step, I a constant and x a variable."""
        stem, inside = name.partition("_")[0], [self.peek(1).text, self.peek(2).text]
        if name == self.unknown:
            return self.token.text == "(" and name not in bracket_content(self.tokens, self.position)
        if (
            self.token.text != "("
            or len(stem) > 1
            or stem in "tsOo"
            or (stem == "p" and "p" in self.variables)
        ):
            return stem == "s" and self.token.text == "(" and inside == ["t", ")"]
        if inside[0] == "0" and inside[1] in (")", "^", "+", "-", "_"):
            return name not in names.SPELLINGS or name in "HIEY"
        is_bessel = stem in "JK" and name != stem
        if inside[0] in ("s", "p") and inside[1] == ")":
            return not is_bessel
        if name in ("x", "X") and name not in self.variables:
            return not {"t", "s"}.isdisjoint(bracket_content(self.tokens, self.position))
        return inside[0] in _VARIABLES and inside[1] == ")" and name in ("I", "x", "p")

    def call_arguments(self) -> list[Node]:
        """0^+ and 0- are 0."""
        end = after_bracket(self.tokens, self.position)
        inside = "".join(token.text for token in self.tokens[self.position + 1 : end - 1])
        if re.fullmatch(r"(?:[tx]=)?0[\^_]?\{?[-+]?\}?", inside):
            self.position = end
            return [tree.ZERO]
        return self.arguments()

    def bound(self) -> tuple[Node, Node]:
        """A script such as {t = 0}, or a bare value: its variable and its value."""
        opening = self.advance() if self.token.text == "{" else None
        variable: Node = tree.ZERO
        if opening and self.token.kind == NAME and self.peek().text == "=":
            variable = Symbol(self.advance().text)
            self.advance()
        if not opening:
            return variable, self.macro_argument() if self.token.kind in (NAME, NUMBER) else limit(self)
        value = limit(self)
        self.close(opening)
        return variable, value

    def evaluated(self, body: Node) -> Node:
        bounds = {}
        while self.token.text in ("_", "^"):
            script = self.advance().text
            bounds[script] = self.bound()
        variable = next((name for name, _ in bounds.values() if name != tree.ZERO), tree.ZERO)
        return Call(EVALUATED, body, variable, *[bounds[script][1] for script in "_^" if script in bounds])


def _transform(parser: Grammar) -> Node:
    assert isinstance(parser, PrintedParser)
    name = parser.advance().text
    if parser.token.text not in BRACKETS:
        raise parser.error("the transform has no function in brackets")
    operand = parser.arguments()
    if len(operand) != 1:
        raise parser.error("the transform is not of one function")
    following = [parser.peek(k).text for k in range(3)]
    is_variable = parser.peek().kind == NAME and following[2] in (")", "]")
    is_shifted = following[1] in _VARIABLES and following[2] in "+-" and parser.reading is not Reading.FACTOR
    inside = "".join(
        token.text for token in parser.tokens[parser.position : after_bracket(parser.tokens, parser.position)]
    )
    is_point = re.fullmatch(r"\((?:[0-9.]+|-?[0-9.]*[sp](?:/\w)?)\)", inside)
    if following[0] in ("(", "[") and (is_variable or is_shifted or is_point):
        operand += parser.arguments()
    return Call(name, *operand)


def _derivative(parser: Grammar) -> Node:
    """It acts on the bracket that follows it, or else on the rest of the term."""
    parser.advance()
    variable, order = parser.primary(), parser.primary()
    operand = parser.factor() if parser.token.text in ("(", "[") else parser.term()
    return Call(DERIVATIVE, operand, variable, order)


def _limit(parser: Grammar) -> Node:
    assert isinstance(parser, PrintedParser)
    parser.position += 2
    variable, point = parser.bound()
    return Call(LIMIT, parser.term(), variable, point)


def _rounded(parser: Grammar) -> Node:
    return Call("floor" if parser.token.text == "[" else "frac", *parser.arguments())
