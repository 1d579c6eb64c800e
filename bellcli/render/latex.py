"""A tree as LaTeX, with an estimate of its width in points at 10pt, so that lines can be broken to fit."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import NamedTuple

from bellcli.functions import FUNCTIONS
from bellcli.syntax.letters import GREEK
from bellcli.syntax.shape import flat_terms, is_natural, quotient
from bellcli.syntax.tree import BIG_O, DOTS, ROOT_VARIABLE, Call, Node, Number, Power, Symbol, is_call

# The bare numbers beside a text in this module and in `display` are its width in points.
DIGIT = 5.0
SIGN = 12.3  # + or -, with the space on both sides
_SCRIPT = 0.82  # the size of an exponent or an index, against that of the line

_CONSTANTS = {
    ROOT_VARIABLE: "z",
    "pi": r"\pi",
    "E": "e",
    "I": r"\mathrm{i}",
    "EulerGamma": r"\gamma",
    "Catalan": r"\mathrm{Catalan}",
}
_NARROW = {
    **dict.fromkeys("ijlt", 4.2),
    **dict.fromkeys("ceros", 4.9),
    "m": 8.8,
    "w": 7.5,
    "M": 10.8,
    "W": 10.9,
}
_ESCAPES = {
    **{character: "\\" + character for character in "&%$#_{}"},
    **{"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"},
    **{"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "[": "{[}", "]": "{]}"},
}


class Box(NamedTuple):
    text: str
    width: float
    tall: bool = False


def row(*boxes: Box, gap: str = "") -> Box:
    return Box(gap.join([b.text for b in boxes]), sum([b.width for b in boxes]), any(b.tall for b in boxes))


def bracket(inside: Box, left: str = "(", right: str = ")") -> Box:
    if inside.tall:
        return Box(rf"\left{left}{inside.text}\right{right}", inside.width + 19, True)
    return Box(f"{left}{inside.text}{right}", inside.width + (10 if len(left) > 1 else 7.8))


def script(mark: str, inside: Box) -> Box:
    return Box(f"{mark}{{{inside.text}}}", inside.width * _SCRIPT + 0.5)


def fraction(top: Box, bottom: Box) -> Box:
    return Box(rf"\frac{{{top.text}}}{{{bottom.text}}}", max(top.width, bottom.width) + 2.4, True)


def digits(text: str) -> Box:
    return Box(text, DIGIT * len(text))


def escape(text: str) -> str:
    """A user's text, as text. What pdflatex has no glyph for is shown by its code point."""
    visible = (
        c if " " <= c <= "~" or ("À" <= c <= "ÿ" and c not in "ÐÞðþ") else f"<U+{ord(c):04X}>"
        for c in " ".join(text.split())
    )
    return "".join(_ESCAPES.get(character, character) for character in "".join(visible))


def to_latex(node: Node, flat: bool = False) -> Box:
    """With `flat`, as in an exponent, fractions are written with a slash."""
    boxes: list[Box] = []
    for term in flat_terms(node):
        negative, numerator, denominator = quotient(term)
        boxes += [sign_box(negative, first=not boxes), term_box(numerator, denominator, flat)]
    return row(*boxes)


def sign_box(negative: bool, first: bool) -> Box:
    if first:
        return Box("-", 7.8) if negative else Box("", 0)
    return Box(" - " if negative else " + ", SIGN)


def term_box(numerator: list[Node], denominator: list[Node], flat: bool = False) -> Box:
    if not denominator:
        return product_box(numerator, flat)
    if not flat:
        top, bottom = (to_latex(p[0]) if len(p) == 1 else product_box(p) for p in (numerator, denominator))
        return fraction(top, bottom)
    bottom = product_box(denominator, flat)
    return row(product_box(numerator, flat), Box("/", 5), bracket(bottom) if len(denominator) > 1 else bottom)


def product_box(factors: Iterable[Node], flat: bool = False) -> Box:
    boxes: list[Box] = []
    for factor in factors:
        box = factor_box(factor, flat)
        boxes += [gap_box(boxes[-1].text, box.text), box] if boxes else [box]
    return row(*boxes) if boxes else digits("1")


def gap_box(before: str, after: str) -> Box:
    """A dot where two factors side by side would read as one number, or as a function and its argument."""
    opens = after.startswith(("(", r"\left(", r"\bigl("))
    if after[0].isdigit() or (
        opens and re.fullmatch(r"\\?[A-Za-z]+(_\{\w+\})?", before) and before != r"\pi"
    ):
        return Box(r" \cdot ", 7.3)
    return Box(" ", 0)


def factor_box(node: Node, flat: bool = False) -> Box:
    if isinstance(node, Symbol):
        return symbol_box(node.name)
    if isinstance(node, Number) and is_natural(node):
        return digits(str(node.value))
    if isinstance(node, Call):
        return _call(node, flat)
    if not isinstance(node, Power) or (isinstance(node.exponent, Number) and node.exponent.value < 0):
        return bracket(to_latex(node, flat))
    base, exponent = node.base, node.exponent
    if isinstance(exponent, Number) and exponent.value.p == 1 and 1 < exponent.value.q <= 3:
        inside, index = to_latex(base, flat), "" if exponent.value.q == 2 else "[3]"
        return Box(rf"\sqrt{index}{{{inside.text}}}", inside.width + 11, inside.tall)
    raised = script("^", to_latex(exponent, True))
    if is_call(base, "exp", "factorial", "factorial2") or isinstance(base, Power):
        return row(bracket(to_latex(base, flat)), raised)
    if (
        isinstance(base, Call)
        and is_natural(exponent)
        and re.fullmatch(r"log|a?(sin|cos|tan|cot)h?", base.name)
    ):
        return row(call_head(base), raised, bracket(to_latex(base.children[0], flat)))
    return row(factor_box(base, flat), raised)


def symbol_box(name: str) -> Box:
    if name in _CONSTANTS:
        return Box(_CONSTANTS[name], 36 if name == "Catalan" else 6.1)
    match = re.fullmatch(r"([A-Za-z]+)(?:_?([0-9]+)|_([A-Za-z0-9]+)|([0-9]+)_([0-9]+))?('*)", name)
    stem = match[1] if match else name
    if stem in GREEK and stem != "omicron":
        box = Box("\\" + stem, 8.4 if stem[0].isupper() else 6.6)
    elif len(stem) == 1:
        box = Box(stem, _NARROW.get(stem, 9.3 if stem.isupper() else 6.0))
    else:
        return Box(
            rf"\mathit{{{escape(name)}}}", sum(_NARROW.get(c, 8.5 if c.isupper() else 5.8) for c in name) + 2
        )
    assert match
    index = match[2] or match[3] or (match[4] and f"{match[4]},{match[5]}")
    if index in GREEK:
        box = row(box, script("_", symbol_box(index)))
    elif index:
        width = 5.2 if index[0].isdigit() else 7
        box = row(box, script("_", Box(index, width * len(index))))
    primes = len(match[6])
    return row(box, Box(f"^{{({primes})}}", 11) if primes > 3 else Box("'" * primes, 2.8 * primes))


def _has_subscript(node: Call) -> bool:
    return (
        node.name in FUNCTIONS and FUNCTIONS[node.name].arity == 2 and FUNCTIONS[node.name].order_as_subscript
    )


def call_head(node: Call) -> Box:
    """The name of a function, with its order as a subscript."""
    if node.name not in FUNCTIONS:
        return (
            Box("O", 8) if node.name == BIG_O else Box(rf"\operatorname{{{node.name}}}", 5.6 * len(node.name))
        )
    function = FUNCTIONS[node.name]
    word = re.sub(r"\\operatorname|[\\{}]", "", function.latex)
    head = Box(function.latex, 11 if len(word) == 1 or word in GREEK else 5 * len(word) + 3.4)
    if node.name == "hyper":
        upper, lower = (len(part.children) for part in node.children[:2])
        return Box(f"{{}}_{{{upper}}}F_{{{lower}}}", 20)
    return row(head, script("_", to_latex(node.children[0], True))) if _has_subscript(node) else head


def _call(node: Call, flat: bool) -> Box:
    if node.name == DOTS:
        return Box(r"\cdots", 14)
    inside = to_latex(node.children[-1], flat)
    if node.name == "exp" and inside.width < 60:
        exponent = to_latex(node.children[0], True)
        if exponent.width < (25 if "(" in exponent.text or "^{" in exponent.text else 50):
            return row(Box("e", 4.7), script("^", exponent))
    if node.name == "Abs":
        return Box(rf"\left|{inside.text}\right|", inside.width + 10, inside.tall)
    if node.name in ("factorial", "factorial2"):
        return row(bracket(inside), Box("!" if node.name == "factorial" else "!!", 5.6))
    if node.name == "binomial":
        top = to_latex(node.children[0], flat)
        return Box(rf"\binom{{{top.text}}}{{{inside.text}}}", max(top.width, inside.width) + 18, True)
    if len(node.children) == 2 and not _has_subscript(node):
        inside = row(to_latex(node.children[0], flat), Box(", ", 4.5), inside)
    if node.name == "hyper":
        lists = [row(*[to_latex(p, flat) for p in part.children], gap=", ") for part in node.children[:2]]
        inside = row(*[part if part.text else Box("-", 8) for part in lists], inside, gap="; ")
        inside = inside._replace(
            width=inside.width + 4.5 * (2 + sum(len(p.children) for p in node.children[:2]))
        )
    return row(call_head(node), bracket(inside))
