"""A tree as LaTeX, with an estimate of its width in points at 10pt, so that lines can be broken to fit."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from bellcli.functions import FUNCTIONS
from bellcli.reader import names
from bellcli.syntax import tree
from bellcli.syntax.letters import GREEK
from bellcli.syntax.shape import (
    at_point,
    clauses_of,
    flat_terms,
    is_natural,
    is_operator,
    lettered_terms,
    primed,
    quotient,
    with_letter,
)
from bellcli.syntax.tree import (
    BOUND,
    DOTS,
    INFINITY,
    INTEGRAL,
    ROOT_SUM,
    ROOT_VARIABLE,
    Call,
    Node,
    Number,
    Numeral,
    Power,
    Symbol,
    is_call,
)

# The bare numbers beside a text in this module and in `display` are its width in points.
DIGIT = 5.0
SIGN = 12.3  # + or -, with the space on both sides
_SCRIPT = 0.82  # the size of an exponent or an index, against that of the line
_LONGEST_LIMIT = 110.0  # a longer equation under a sum is broken into lines

# The functions that are written as brackets.
ROUNDINGS = {"floor": (r"\lfloor ", r"\rfloor "), "ceiling": (r"\lceil ", r"\rceil ")}

_CONSTANTS = {
    INFINITY: r"\infty",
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
    if is_call(node, tree.WHERE):
        body, equations = clauses_of(node)
        clauses = row(*[to_latex(equation, flat) for equation in equations], gap=r",\ ")
        return row(to_latex(body, flat), Box(r" \text{ where } ", 32), clauses)
    if is_call(node, tree.EQUATION):
        return row(to_latex(node.children[0], flat), Box(" = ", SIGN), to_latex(node.children[1], flat))
    boxes: list[Box] = []
    for negative, numerator, denominator in lettered_terms(node):
        boxes += [sign_box(negative, first=not boxes), term_box(numerator, denominator, flat)]
    return row(*boxes)


def sign_box(negative: bool, first: bool) -> Box:
    if first:
        return Box("-", 7.8) if negative else Box("", 0)
    return Box(" - " if negative else " + ", SIGN)


def term_box(numerator: list[Node], denominator: list[Node], flat: bool = False) -> Box:
    if not denominator:
        return product_box(numerator, flat)
    if not flat and numerator and is_operator(numerator[-1]):  # it stays on the line, at its full size
        return row(term_box(numerator[:-1], denominator), Box(" ", 1.7), operator_box(numerator[-1]))
    if not flat:
        top, bottom = (to_latex(p[0]) if len(p) == 1 else product_box(p) for p in (numerator, denominator))
        return fraction(top, bottom)
    bottom = product_box(denominator, flat)
    return row(product_box(numerator, flat), Box("/", 5), bracket(bottom) if len(denominator) > 1 else bottom)


def product_box(factors: Sequence[Node], flat: bool = False) -> Box:
    boxes: list[Box] = []
    for count, factor in enumerate(factors, 1):
        is_open = count == len(factors) and not flat and is_operator(factor)  # nothing follows it
        box = operator_box(factor) if is_open else factor_box(factor, flat)
        boxes += [gap_box(boxes[-1].text, box.text), box] if boxes else [box]
    return row(*boxes) if boxes else digits("1")


def gap_box(before: str, after: str) -> Box:
    """A dot where two factors side by side would read as one number, or as a function and its argument."""
    opens = after.startswith(("(", r"\left(", r"\bigl("))
    word = opens and re.fullmatch(r"\\mathit\{(\w+)\}(?:\^\{.*\})?", before)
    if word and names.bracketed_spelling(word[1]):
        return Box(r" \cdot ", 7.3)
    if after[0].isdigit() or (
        opens and re.fullmatch(r"\\?[A-Za-z]+(_\{\w+\})?", before) and before != r"\pi"
    ):
        return Box(r" \cdot ", 7.3)
    return Box(" ", 0)


def factor_box(node: Node, flat: bool = False) -> Box:
    if isinstance(node, Symbol):
        return symbol_box(node.name)
    if isinstance(node, Numeral):
        return _numeral_box(node)
    if isinstance(node, Number) and is_natural(node):
        return digits(str(node.value))
    if isinstance(node, Call):
        return bracket(operator_box(node, flat)) if is_operator(node) else _call(node, flat)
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


def _numeral_box(node: Numeral) -> Box:
    mantissa, _, exponent = node.text.partition("e")
    box = digits(mantissa)
    if exponent:
        box = row(box, Box(r" \times 10", SIGN + 2 * DIGIT), script("^", digits(exponent)))
    return bracket(row(Box(r"0 \pm ", DIGIT + SIGN), box)) if node.is_bound else box


def symbol_box(name: str) -> Box:
    if name in _CONSTANTS:
        return Box(_CONSTANTS[name], {"Catalan": 36, INFINITY: 10}.get(name, 6.1))
    name = name.removeprefix(BOUND)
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


def operator_parts(operator: Node) -> tuple[Box, Node, Box]:
    """What stands before the body of a sum or an integral, the body, and what stands after it."""
    children = with_letter(operator).children
    if is_call(operator, ROOT_SUM):
        polynomial, body, letter = children
        below = _root_condition(letter, polynomial)
        return Box(rf"\sum{below.text} ", below.width + 13, True), body, Box("", 0)
    sign = r"\prod" if is_call(operator, tree.PRODUCT, tree.DIVISOR_PRODUCT) else r"\sum"
    if is_call(operator, tree.DIVISOR_SUM, tree.DIVISOR_PRODUCT):
        body, letter, number = children
        below = script("_", row(factor_box(letter), Box(r" \mid ", 5), to_latex(number, True)))
        return Box(f"{sign}{below.text} ", below.width + 13, True), body, Box("", 0)
    body, letter, low, high = children
    variable, start, above = factor_box(letter), to_latex(low, True), script("^", to_latex(high, True))
    if is_call(operator, INTEGRAL):
        name, below, tail = r"\int", script("_", start), row(Box(r"\,\mathrm{d}", 7.3), variable)
    else:
        name, below, tail = sign, script("_", row(variable, Box("=", 7.8), start)), Box("", 0)
    return Box(f"{name}{below.text}{above.text} ", max(below.width, above.width) + 13, True), body, tail


def _root_condition(letter: Node, polynomial: Node) -> Box:
    lines = [row(factor_box(letter), Box(r" \,:\, ", 7))]
    for index, (negative, numerator, denominator) in enumerate(lettered_terms(polynomial)):
        term = row(sign_box(negative, first=not index), term_box(numerator, denominator, True))
        if index and lines[-1].width + term.width > _LONGEST_LIMIT:
            lines.append(Box("", 0))
        lines[-1] = row(lines[-1], term)
    lines[-1] = row(lines[-1], Box(" = 0", 13))
    if len(lines) == 1:
        return script("_", lines[0])
    stacked = row(*lines, gap=r" \\ ")
    return script("_", Box(rf"\substack{{{stacked.text}}}", max(line.width for line in lines)))


def needs_brackets(body: Node) -> bool:
    """After the sign of a sum or an integral."""
    return len(flat_terms(body)) > 1 or quotient(body).negative


def operator_box(operator: Node, flat: bool = False) -> Box:
    head, body, tail = operator_parts(operator)
    inside = to_latex(body, flat)
    return row(head, bracket(inside) if needs_brackets(body) else inside, tail)


def _impulse_head(node: Call) -> Box:
    order = node.children[1] if node.children[1:] else Number(0)
    if isinstance(order, Number) and order.value in (0, 1, 2):
        primes = int(order.value.p)
        return Box(r"\delta" + "'" * primes, 5 + 2.8 * primes)
    return row(Box(r"\delta", 5), script("^", bracket(to_latex(order, True))))


def _lommel_head(node: Call) -> Box:
    """S_{1,2}(1 + t) would be a parameter times a bracket, so there the letter is upright."""
    *orders, argument = (to_latex(child, True) for child in node.children)
    is_product = orders[0].text.isdigit() and re.search(r".[-+]", argument.text)
    return row(
        Box(r"\mathrm{S}" if is_product else "S", 7), script("_", row(orders[0], Box(",", 3), orders[1]))
    )


def bracketed_arguments(node: Call) -> tuple[Node, ...]:
    """The arguments of a call that its head does not show."""
    if node.name == "DiracDelta":
        return node.children[:1]
    return node.children[-1:] if node.name == "lommels2" or _has_subscript(node) else node.children


def _has_subscript(node: Call) -> bool:
    return (
        node.name in FUNCTIONS and FUNCTIONS[node.name].arity == 2 and FUNCTIONS[node.name].order_as_subscript
    )


def call_head(node: Call) -> Box:
    """The name of a function, with its order as a subscript."""
    if node.name == "DiracDelta":
        return _impulse_head(node)
    if node.name == "lommels2":
        return _lommel_head(node)
    if node.name not in FUNCTIONS:
        if len(node.name) == 1:  # an O-term, or a sequence
            return Box(node.name, 8)
        return Box(rf"\operatorname{{{node.name}}}", 5.6 * len(node.name))
    function = FUNCTIONS[node.name]
    word = re.sub(r"\\operatorname|\\mathbf|[\\{}]", "", function.latex)
    head = Box(function.latex, 11 if len(word) == 1 or word in GREEK else 5 * len(word) + 3.4)
    if node.name == "hyper":
        upper, lower = (len(part.children) for part in node.children[:2])
        return Box(f"{{}}_{{{upper}}}F_{{{lower}}}", 20)
    return row(head, script("_", to_latex(node.children[0], True))) if _has_subscript(node) else head


def _at_point(node: Call, flat: bool) -> Box:
    """A derivative or a reversion, and after a bar the point at which it is taken."""
    body, variable, point = at_point(node)
    letter, inside = factor_box(variable), bracket(to_latex(body, flat))
    if node.name == tree.REVERSION:
        box = row(Box(r"\operatorname{Revert}", 30), script("_", letter), inside)
    else:
        order = node.children[2]
        raised = Box("", 0) if order == tree.ONE else script("^", to_latex(order, True))
        d = Box(r"\mathrm{d}", 5.6)
        box = bracket(row(fraction(row(d, raised), row(d, letter, raised)), inside), "[", "]")
    if point is None:
        return box
    return row(
        bracket(box._replace(tall=True), ".", "|"),
        script("_", row(letter, Box("=", 7.8), to_latex(point, True))),
    )


def is_unbroken(node: Node) -> bool:
    """Whether a call has a layout of its own, which is not broken over lines."""
    return is_call(node, tree.UNKNOWN, tree.DERIVATIVE, tree.REVERSION, tree.WHERE, tree.EQUATION)


def _call(node: Call, flat: bool) -> Box:
    if call := primed(node):
        name, primes, argument = call
        return row(factor_box(name), Box("'" * primes, 2.8 * primes), bracket(to_latex(argument, flat)))
    if is_unbroken(node):
        return _at_point(node, flat) if node.name in tree.BINDERS else bracket(to_latex(node, flat))
    if node.name == DOTS:
        return Box(r"\cdots", 14)
    *others, last = bracketed_arguments(node)
    inside = to_latex(last, flat)
    if node.name in ROUNDINGS:
        return bracket(inside, *ROUNDINGS[node.name])
    if node.name == "exp" and inside.width < 60:
        exponent = to_latex(node.children[0], True)
        if exponent.width < (25 if "(" in exponent.text or "^{" in exponent.text else 50):
            return row(Box("e", 4.7), script("^", exponent))
    if node.name == "Abs":
        return Box(rf"\left|{inside.text}\right|", inside.width + 10, inside.tall)
    if node.name in ("factorial", "factorial2"):
        return row(
            inside if is_natural(last) else bracket(inside),
            Box("!" if node.name == "factorial" else "!!", 5.6),
        )
    if node.name == "binomial":
        top = to_latex(node.children[0], flat)
        return Box(rf"\binom{{{top.text}}}{{{inside.text}}}", max(top.width, inside.width) + 18, True)
    if node.name != "hyper":
        inside = row(*[row(to_latex(other, flat), Box(", ", 4.5)) for other in others], inside)
    else:
        lists = [row(*[to_latex(p, flat) for p in part.children], gap=", ") for part in node.children[:2]]
        inside = row(*[part if part.text else Box("-", 8) for part in lists], inside, gap="; ")
        inside = inside._replace(
            width=inside.width + 4.5 * (2 + sum(len(p.children) for p in node.children[:2]))
        )
    return row(call_head(node), bracket(inside))
