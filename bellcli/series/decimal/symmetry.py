"""Zeros that a symmetry proves: the odd terms of an even function, and the imaginary parts of a real one.

Ball arithmetic keeps a zero that comes from products of zeros, as in cos(cos(t)). It loses one that comes
from cancellation, as in gamma(1 + t)*gamma(1 - t), and exact terms find such a zero only at low orders.
Here a tree is held against its mirror image in t. That shows the symmetry only where it can be seen by
sorting terms and factors and by the parity of functions, and it proves something of the series only if the
function is meromorphic at 0: sqrt(t^2) is even, but its series is t.
"""

from __future__ import annotations

from functools import cache
from math import prod

from flint import acb

from bellcli.constants.algebra.field import ZERO, Scalar, as_integer
from bellcli.constants.enclosure.balls import FINE, enclose
from bellcli.constants.values.evaluation import evaluate
from bellcli.errors import BellError
from bellcli.functions import FUNCTIONS, cuts_of
from bellcli.functions.record import NEGATIVE_AXIS, Cut, whole_order
from bellcli.functions.steps import SWITCHES
from bellcli.series.composition import limit
from bellcli.series.decimal.guided import GuidedPolynomial
from bellcli.series.domains.ball import Ball, from_arb
from bellcli.series.domains.domain import Element, NeedExactTerms
from bellcli.series.expander import Expander
from bellcli.series.germ import PLAIN, Germ
from bellcli.series.line import REAL
from bellcli.series.series import Series
from bellcli.syntax.tree import LIST, Call, Node, Number, Power, Product, Sum, Symbol


@cache
def _signed_form(node: Node, mirrored: str | None) -> tuple[int, str]:
    """A sign and a text, with the negative put for the `mirrored` variable. Equal texts mean equal up to sign.

    >>> _signed_form(parse("sin(t - 1)*sin(1 + t)"), "t") == _signed_form(parse("sin(1 + t)*sin(t - 1)"), None)
    True
    """
    if isinstance(node, Number):
        return (-1 if node.value < 0 else 1), str(abs(node.value))
    if isinstance(node, Symbol):
        return (-1 if node.name == mirrored else 1), node.name
    forms = [_signed_form(child, mirrored) for child in node.children]
    sign = 1
    if isinstance(node, Product):
        return prod(sign for sign, _ in forms), "*".join(
            sorted(text for _, text in forms if text != "1")
        ) or "1"
    if isinstance(node, Sum):
        plain, negated = sorted(forms), sorted((-sign, text) for sign, text in forms)
        sign, forms = (1, plain) if plain <= negated else (-1, negated)
    elif isinstance(node, Power) and (exponent := whole_order(node.exponent)) is not None:
        sign, forms[0] = forms[0][0] ** (exponent % 2), (1, forms[0][1])
    elif isinstance(node, Call) and node.name in FUNCTIONS and (parity := FUNCTIONS[node.name].parity):
        sign, forms[-1] = parity if forms[-1][0] < 0 else 1, (1, forms[-1][1])
    return sign, f"{node.label}({','.join('-' * (side < 0) + text for side, text in forms)})"


def _misses(cut: Cut, point: Scalar) -> bool:
    z = enclose(point, FINE) * (acb(0, -1) if cut.imaginary else 1)
    low, high = (None if end is None else enclose(evaluate(end), FINE).real for end in (cut.low, cut.high))
    return (
        not z.imag.contains(0) or (low is not None and z.real < low) or (high is not None and z.real > high)
    )


def _real_part(element: Element) -> Element:
    return from_arb(element.value.real) if isinstance(element, Ball) else element


class SymmetryExpander(Expander):
    def operation(self, node: Node) -> Germ:
        germ = super().operation(node)
        blocks = [block for _, part in germ.parts for block in part.blocks]
        tails = [block.values.tail for block in blocks if isinstance(block.values, GuidedPolynomial)]
        if any(tail.is_complex for tail in tails):
            germ = germ.map(lambda part: part.map_coefficients(_real_part) if part.line == REAL else part)
        if not tails or self.approach.origin or not isinstance(node, Sum | Product):
            return germ
        (sign, text), (other_sign, other_text) = (_signed_form(node, name) for name in (None, self.variable))
        if text != other_text or not self._is_meromorphic(node):
            return germ
        return germ.map(lambda part: _with_parity(part, int(sign != other_sign)))

    def _is_meromorphic(self, node: Node) -> bool:
        """True only if the argument of every function and root tends to a finite point off its cuts."""
        if self.variable not in node.names or isinstance(node, Symbol):
            return True
        if isinstance(node, Call):
            record = FUNCTIONS.get(node.name)
            if record is not None and record.definition is not None:
                return self._is_meromorphic(record.definition(*node.children))
            if record is None or node.name in (*SWITCHES, LIST, "Abs"):
                return False
            regular = self._stays_off(node.children[-1], cuts_of(node))
        elif isinstance(node, Power) and whole_order(node.exponent) is None:
            regular = self._stays_off(node.base, NEGATIVE_AXIS) and self._stays_off(node.exponent, ())
        else:
            regular = True
        return regular and all(map(self._is_meromorphic, node.children))

    def _stays_off(self, argument: Node, cuts: tuple[Cut, ...]) -> bool:
        if self.variable not in argument.names:
            return True
        try:
            factor, series = self.expand(argument).single()
            point, _ = limit(series)
        except (BellError, NeedExactTerms):
            return False
        return factor == PLAIN and point is not None and all(_misses(cut, point) for cut in cuts)


def _with_parity(series: Series, remainder: int) -> Series:
    """Only the terms whose powers leave this remainder when divided by 2."""
    blocks = []
    for block in series.blocks:
        if (start := as_integer(block.start)) is not None and not block.log:
            values = [c if n % 2 == remainder else ZERO for n, c in enumerate(block.values.coeffs(), start)]
            block = block._replace(values=series.ring.domain.polynomial(values))
        blocks.append(block)
    return series.like(blocks, series.precision)
