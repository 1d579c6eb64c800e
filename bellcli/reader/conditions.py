r"""Reads the condition of a piece. Loosest binding first:

condition   = conjunction {or conjunction}
conjunction = simple {and simple}
simple      = True | not simple | And(...) | "(" condition ")" | side "\in" interval | side sign side {sign side}
"""

from __future__ import annotations

from functools import reduce

from bellcli import limits
from bellcli.notes import note
from bellcli.reader.grammar import Grammar
from bellcli.reader.operators import limit
from bellcli.reader.regions import EVERYWHERE, NOWHERE, Region, Regions
from bellcli.reader.tokens import COLUMN, NAME, OPERATOR, after_bracket
from bellcli.syntax.tree import Node

SIGNS = ("<", "<=", ">", ">=", "=", "≠")
_ALWAYS = ("True", "true", "otherwise", "else", "elsewhere")
_NEVER = ("False", "false")
_COMPARISONS = {"Lt": "<", "Le": "<=", "Gt": ">", "Ge": ">=", "Eq": "=", "Ne": "≠"}
_WORDS = ("and", "or", "not", "in")
_OF_CONDITIONS = {*SIGNS, *_ALWAYS, *_NEVER, *_COMPARISONS, "∈", "in"}
_COUNTERS = ("k", "m", "n")  # 2n < t < 2n+1 is often meant for all n
_HINT = "write a condition such as t < 1, 1 <= t < 2 or True"


class Conditions:
    def __init__(self, parser: Grammar, end: int) -> None:
        """The definition by pieces runs from the parser's position to the token at `end`."""
        self.parser = parser
        self.regions = Regions(parser.variables, parser.given)
        tokens = parser.tokens
        for index in range(parser.position, end):
            token, following = tokens[index], tokens[index + 1]
            if token.kind == NAME and token.text in _WORDS:  # or else t < 1 and t > 0 would hold a product
                tokens[index] = token._replace(kind=OPERATOR)
            elif token.text == "!" and following.text == "=" and token.end == following.start:
                tokens[index] = token._replace(text="≠")

    def accept(self, *texts: str) -> bool:
        return any(map(self.parser.accept, texts))

    def condition(self) -> Region:
        region = self.conjunction()
        while self.accept("|", "∨", "or"):
            self.accept("|")
            region = self.regions.either(region, self.conjunction())
        return region

    def conjunction(self) -> Region:
        region = self.simple()
        while self.accept("&", "and"):
            self.accept("&")
            region = self.regions.both(region, self.simple())
        return region

    def simple(self) -> Region:
        self.parser.depth += 1
        limits.NESTING.check(self.parser.depth, "the input")
        region = self.unnested()
        self.parser.depth -= 1
        return region

    def unnested(self) -> Region:
        parser = self.parser
        text = parser.token.text
        if self.accept(*_ALWAYS, *_NEVER):
            return EVERYWHERE if text in _ALWAYS else NOWHERE
        if self.accept("~", "!", "not", "Not"):
            return self.regions.complement(self.simple())
        if parser.peek().text in ("(", "[") and (text in ("And", "Or") or text in _COMPARISONS):
            return self.call()
        inside = parser.tokens[parser.position : after_bracket(parser.tokens, parser.position)]
        if text in ("(", "[", "{") and any(token.text in _OF_CONDITIONS for token in inside):
            opening, region = parser.advance(), self.condition()
            parser.close(opening)
            return region
        return self.chain()

    def call(self) -> Region:
        parser = self.parser
        name, opening = parser.advance(), parser.advance()
        if name.text in _COMPARISONS:
            left = self.side()
            if not parser.accept(","):
                raise parser.error(f"{name.text} takes 2 arguments", _HINT, name)
            region = self.regions.comparison(left, _COMPARISONS[name.text], self.side())
        else:
            parts = [self.condition()]
            while parser.accept(","):
                parts.append(self.condition())
            region = reduce(self.regions.both if name.text == "And" else self.regions.either, parts)
        parser.close(opening)
        return region

    def side(self, last: bool = False) -> Node:
        """After the last side a bar means `or`, and opens no absolute value."""
        parser = self.parser
        start = parser.position
        outer_bars, parser.open_bars = parser.open_bars, int(last)
        node = limit(parser)
        parser.open_bars = outer_bars
        for before, token in zip(parser.tokens[start - 1 :], parser.tokens[start : parser.position]):
            is_prose = parser.source.startswith((r"\text", r"\mbox"), token.start) and len(token.text) > 1
            if is_prose and token.text in node.names and before.text != "_":
                raise parser.error(f"the word '{token.text}' cannot be read", _HINT, token)
        first = parser.tokens[start]
        written = parser.source[first.start : parser.peek(-1).end]
        if any(space in written for space in (r"\quad", r"\qquad")):
            raise parser.error("a wide space cuts this condition in two", _HINT, first)
        for name in sorted(node.names.intersection(_COUNTERS).difference(parser.given, parser.variables)):
            note(f"{name} is one parameter; for a piece at every {name}, write Sum(..., ({name}, 0, oo))")
        return node

    def sign(self) -> str | None:
        """The next sign of comparison. In LaTeX the signs may be set in columns of their own."""
        parser = self.parser
        if parser.token.text == COLUMN and parser.peek().text in SIGNS:
            parser.advance()
        if parser.token.text not in SIGNS:
            return None
        sign = parser.advance().text
        parser.accept("=" if sign == "≠" else COLUMN)
        return sign

    def chain(self) -> Region:
        parser = self.parser
        first, left = parser.token, self.side()
        if self.accept("∈", "in"):
            return self.interval(left)
        region, signs = EVERYWHERE, []
        while sign := self.sign():
            signs.append(sign)
            right = self.side(last=True)
            region, left = self.regions.both(region, self.regions.comparison(left, sign, right)), right
        if not signs:
            raise parser.error("this is no condition", _HINT, first)
        if len(signs) > 1 and {sign[0] for sign in signs} not in ({"<"}, {">"}):
            raise parser.error("the signs of a chain must all point one way", "join conditions with &", first)
        return region

    def interval(self, subject: Node) -> Region:
        parser = self.parser
        hint = "write an interval such as [0, 1)"
        opening = parser.token
        if parser.source[opening.start : opening.end] not in ("(", "[", r"\lbrack"):  # \{0, 1\} is a set
            raise parser.error("an interval is missing", hint)
        parser.advance()
        low = self.side()
        if not self.accept(",", ";"):
            raise parser.error("an interval needs two ends", hint)
        high = self.side()
        closing = parser.token.text
        if not self.accept(")", "]"):
            raise parser.error("the interval is never closed", hint, opening)
        return self.regions.both(
            self.regions.comparison(subject, ">=" if opening.text == "[" else ">", low),
            self.regions.comparison(subject, "<=" if closing == "]" else "<", high),
        )
