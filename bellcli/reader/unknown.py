"""Finds the unknown of a differential equation, and gives it the name y that the engines know.

The results get the user's letters back from `Letters`.
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from itertools import count

from bellcli.advice import Advice, Option
from bellcli.errors import shorten
from bellcli.named_tuple import NamedTuple
from bellcli.notes import note
from bellcli.reader import names
from bellcli.reader.cursor import Cursor
from bellcli.reader.spellings import IMPULSES
from bellcli.reader.tokens import NAME, Token
from bellcli.syntax import tree
from bellcli.syntax.letters import GREEK
from bellcli.syntax.tree import Node, Symbol

_LETTER = r"(?:\\[A-Za-z]+|[^\W\d_])"
_INDEX = r"(?:_(?:\w|\{\w+\}))?"
_DOTTED = rf"\\(d{{1,4}})ot(?![A-Za-z])\s*(?:\{{\s*({_LETTER}{_INDEX})\s*\}}|({_LETTER}))({_INDEX})"
_MAPLE = r"(?<!\w)(?:D|\(D@@([0-9]{1,2})\))\((\w+'*|D\(\w+\))\)(?=\()"
_DOTS_ABOVE = {"\u0307": "'", "\u0308": "''", "\u20db": "'''"}

# What is differentiated, in the texts of the tokens with a space after each.
_NAME = r"([A-Za-z]\w*(?: _ (?:\w+|\{ \w+ \}))?)"
_D = r"d ?(?:\^ (?:[0-9]+|\{ [0-9]+ \}) )?"
_DIFFERENTIATED = (
    rf"{_NAME} (?:\^ (?:\{{ )?)?'",
    rf"{_D}{_NAME} (?:\( \w+ \) )?(?:/ (?:\( )?|\}} \{{ )d ?[A-Za-z]",
    rf"{_D}(?:/|\}} \{{) d ?\w+ (?:\^ (?:[0-9]+|\{{ [0-9]+ \}}) )?(?:\}} )?(?:\( (?=\w+ [()]))?{_NAME}",
    rf"(?<!\. )(?:diff|Derivative|D) [(\[] {_NAME} (?:[(\[] \w+ [)\]] )?,",
    rf"{_NAME} (?:\( \w+ \) )?\. diff",
    rf"Derivative \[ [0-9]+ \] \[ {_NAME}",
)
_IN_BRACKETS = rf"(?<!\S){_NAME} \^ \{{ \( [0-9]+ \) \}}"  # a power, unless nothing else is differentiated


class Letters(NamedTuple):
    """The user's names, where the engines have others. The parameter y of u' = y*u is hidden from them."""

    unknown: str = "y"
    hidden: Mapping[str, str] = {}  # the user's name for each stand-in

    def name(self, inner: str) -> str:
        stem = inner.rstrip("'")
        return self.unknown + inner[1:] if stem == "y" else self.hidden.get(inner, inner)

    def tree(self, node: Node) -> Node:
        """A current I is marked, so that it does not pass for the imaginary unit."""
        new = {inner: name for inner in node.names if (name := self.name(inner)) != inner}
        symbols = {
            inner: tree.bound(name) if name in tree.CONSTANT_NAMES else Symbol(name)
            for inner, name in new.items()
        }
        return tree.substitute(node, symbols)

    def text(self, text: str) -> str:
        if self == Letters():
            return text
        if isinstance(text, Advice):
            return Advice(*[each if isinstance(each, Option) else self.text(each) for each in text.pieces])
        return re.sub(r"[A-Za-z]\w*", lambda word: self.name(word[0]), text)

    def inward(self, node: Node) -> Node:
        """A formula that the user gave beside the equation, in the engines' names."""
        return tree.substitute(node, {name: Symbol(inner) for inner, name in self.hidden.items()})


def with_primes(source: str) -> str:
    r"""Newton's dots and Maple's D as primes, and other spellings of Leibniz's d as the plain one.

    The length stays where it can, so that places still fit.

    >>> with_primes(r"\ddot x + D(x)(t)")
    "    x'' +   x'(t)"
    """

    def dotted(match: re.Match[str]) -> str:
        return ((match[2] or match[3]) + match[4] + "'" * len(match[1])).rjust(len(match[0]))

    def operator(match: re.Match[str]) -> str:
        inner = match[2][2:-1] + "'" if match[2].startswith("D(") else match[2]
        return (inner + "'" * int(match[1] or 1)).rjust(len(match[0]))

    if "dot" in source:
        source = re.sub(_DOTTED, dotted, source)
    if "partial" in source or "∂" in source:  # with one variable, it is an ordinary derivative
        source = re.sub(r"\\partial(?![A-Za-z])|∂", lambda match: "d".rjust(len(match[0])), source)
    if "/d" in source:  # d2y/dx2 has lost its raised digits
        source = re.sub(r"\bd([2-9])([A-Za-z])/d([A-Za-z])\^?\1\b", r"d^\1\2/d\3^\1", source)
    if "D" in source:
        source = re.sub(_MAPLE, operator, source)
    if "diff" in source:  # Maxima's 'diff, and Maple's x$2
        source = re.sub(r"(?<![\w')])'(?=diff\()", " ", re.sub(r"(?<=\w)\$(?=[0-9]+\))", ",", source))
    if not source.isascii():
        import unicodedata

        for letter in set(source):
            *base, mark = list(unicodedata.normalize("NFD", letter))
            if mark in _DOTS_ABOVE:
                source = source.replace(letter, "".join([" " * len(base), *base, _DOTS_ABOVE[mark]]))
    return source


def find_unknown(cursor: Cursor, tokens: list[Token]) -> str:
    """The one name that is differentiated. In m x'' + k x, written mx'' + kx, that is x."""
    text = " ".join(token.text[:40] for token in tokens) + " "
    has_other_spelling = any(token.text[:1] in ("d", "D", "{") for token in tokens)
    patterns = _DIFFERENTIATED if has_other_spelling else _DIFFERENTIATED[:1]
    found = {
        re.sub(r"[ {}]", "", name)
        for pattern in patterns
        for name in re.findall(rf"(?<!\S){pattern}", text)
        if name not in ("d", "diff", "Derivative") and (len(name) < 3 or name in GREEK or not _is_call(name))
    }
    found = found.difference(IMPULSES) or found
    present = {token.text for token in tokens if token.kind == NAME}
    if not found and "{ (" in text and not any(re.fullmatch(r"y[_0-9]*", name) for name in present):
        found = {re.sub(r"[ {}]", "", name) for name in re.findall(_IN_BRACKETS, text)}
    unknowns = sorted({_without_factor(name, found, present, text) for name in found})
    if len(unknowns) > 1:
        first, second = map(shorten, unknowns[:2])
        token = next((token for token in tokens if token.text.endswith(unknowns[1])), tokens[0])
        hint = "odesolve takes one equation in one unknown"
        raise cursor.error(f"both {first} and {second} are differentiated", hint, token)
    return unknowns[0] if unknowns else "y"


def _is_call(name: str) -> bool:
    return bool(names.function_spelling(name))


def _without_factor(name: str, found: set[str], present: set[str], text: str) -> str:
    if re.fullmatch(r"y_?[1-9][0-9]*", name):
        return "y"
    if not _may_be_glued(name):
        return name
    last = name[-1]
    is_shared = any(other != name and other[-1] == last and len(other) <= 3 for other in found | present)
    stands_alone = re.search(rf"(?<!\S){name} (?!')", text)
    return last if last == "y" or is_shared or (last in "uvwxz" and not stands_alone) else name


def _may_be_glued(name: str) -> bool:
    return name.isalpha() and len(name) in (2, 3) and name not in GREEK and not _is_call(name)


def renamed(tokens: list[Token], unknown: str) -> tuple[list[Token], Letters]:
    """With y for the unknown, and a stand-in for each name that would pass for y or a derivative of it."""
    if unknown == "y":
        return tokens, Letters()
    tokens = [part for token in _with_indices(tokens, unknown) for part in _cut(token, unknown)]
    present = {token.text for token in tokens}
    spare = (name for k in count() if (name := f"Y{k or ''}q") not in present)
    stand_ins = {name: next(spare) for name in sorted(present) if re.fullmatch(r"y[_0-9]*", name)}
    new = {**stand_ins, unknown: "y"}
    result = []
    for token, before in zip(tokens, [tokens[-1], *tokens]):
        text = token.text
        if text in new and before.text != "_":
            text = new[text]
        elif text[:1] == "d" and text[1:] in (unknown, "y"):
            text = "d" + new.setdefault(text[1:], next(spare))
        result.append(token._replace(text=text))
    return result, Letters(unknown, {inner: name for name, inner in new.items() if name != unknown})


def _with_indices(tokens: list[Token], unknown: str) -> list[Token]:
    """In LaTeX x_0 is three tokens, and must not become y_0."""
    stems, result, index = (unknown.partition("_")[0], "y"), [], 0
    while index < len(tokens):
        ahead = [token.text for token in tokens[index : index + 5]]
        length = 1
        if ahead[0] in stems and ahead[1:2] == ["_"] and ahead[2:3] != [""]:
            length = 5 if ahead[2:5:2] == ["{", "}"] else 1 if ahead[2] == "{" else 3
        text = "".join(part for part in ahead[:length] if length == 1 or part not in "{}")
        result.append(tokens[index]._replace(text=text, end=tokens[index + length - 1].end))
        index += length
    return result


def _cut(token: Token, unknown: str) -> list[Token]:
    """kx is k*x where x is the unknown, as ky is k*y."""
    text = token.text
    if token.kind != NAME or text == unknown or text[0] == "d" or not _may_be_glued(text):
        return [token]
    if text in names.CONSTANTS or not (text[-1] in (unknown, "y") or text[0] == unknown):
        return [token]
    note(f"{text} is read as {'*'.join(text)}; for one parameter, write {text[:-1]}_{text[-1]}")
    return [Token(NAME, letter, token.start + k, token.start + k + 1) for k, letter in enumerate(text)]
