"""How many terms of two series must agree before the functions are equal.

A sum of terms t^k exp(c t) has a rational transform. If that has a denominator of degree at most m, and the
claim one of degree at most d, their difference is 0 or at least as large as 1/s^(m + d). So agreement up to
that power is a proof. With steps and delays the same holds for each delay on its own.
"""

from __future__ import annotations

from math import comb, prod
from typing import NamedTuple

from bellcli.constants.algebra.trees import to_expression
from bellcli.constants.values.evaluation import evaluate
from bellcli.constants.values.finite import ENDLESS, freed, is_product, whole_limit
from bellcli.errors import BellError
from bellcli.series.summation.terms import at_index
from bellcli.syntax import tree
from bellcli.syntax.function import FREQUENCY, Function
from bellcli.syntax.tree import Node, Number, Power, Product, Sum, Symbol

_LARGEST_EXPONENT = 1000


class _Rational(NamedTuple):
    """Bounds on the degrees in s."""

    numerator: int
    denominator: int


class _Exponential(NamedTuple):
    """Bounds on the number of rates c, and on the power k, in a sum of terms t^k exp(c t)."""

    rates: int
    power: int


def pole_count(function: Function) -> int | None:
    """A bound on the degree of the denominator in s. None if the tree does not show that there is one.

    >>> pole_count(read_function("t*sin(t)"))  # the transform is 2s/(s^2 + 1)^2
    4
    """
    if function.variable == FREQUENCY:
        rational = _rational(function.expression)
        return None if rational is None else rational.denominator
    terms = [_exponential(term, function.variable) for term in tree.summands(function.expression)]
    return None if None in terms else sum(term.rates * (term.power + 1) for term in terms if term)


def highest_power(node: Node, variable: str) -> int:
    """Roughly the highest power of the variable, or of its reciprocal, that is written in the tree."""
    if variable not in node.names or isinstance(node, Symbol):
        return int(variable in node.names)
    if tree.is_call(node, tree.INTEGRAL):  # its own variable runs up to ours
        body, inner, *_ = node.children
        return highest_power(tree.instantiate(body, inner, Symbol(variable)), variable) + 1
    if tree.is_call(node, tree.ROOT_SUM):  # the sums of the lower powers of the roots may all be 0
        polynomial, body, inner = node.children
        degree = highest_power(tree.instantiate(polynomial, inner, Symbol(variable)), variable)
        return degree + highest_power(body, variable)
    if tree.is_call(node, *tree.OVER_AN_INDEX):
        return _highest_in_terms(node, variable)
    if tree.is_call(node, tree.DERIVATIVE, tree.REVERSION, tree.WHERE):
        parts = [tree.instantiate(child, node.children[1], Symbol(variable)) for child in node.children]
        return sum(highest_power(part, variable) for part in parts)
    powers = [highest_power(child, variable) for child in node.children]
    if isinstance(node, Power) and isinstance(node.exponent, Number):
        return int((powers[0] * abs(node.exponent.value)).ceil())
    return sum(powers) if isinstance(node, Product) else max(powers)


def _highest_in_terms(operator: Node, variable: str) -> int:
    """Of the first and the last term. A finite sum differs from the endless one only past its last term."""
    body, index = freed(operator)
    try:
        ends = [evaluate(end) for end in operator.children[2:] if ENDLESS not in tree.factors(end)]
        terms = [_with_numbers(at_index(body, index, whole_limit(end, True))) for end in ends]
        count = whole_limit(ends[-1] - ends[0], True) + 1 if ends and is_product(operator) else 1
    except BellError:
        return highest_power(body, variable)
    return max(count, 1) * max(highest_power(term, variable) for term in (body, *terms))


def _with_numbers(term: Node) -> Node:
    """With the exponents worked out, as that of x^(2^20)."""

    def rule(node: Node) -> Node:
        if not isinstance(node, Power) or any(isinstance(part, Symbol) for part in tree.walk(node.exponent)):
            return node
        return Power(node.base, to_expression(evaluate(node.exponent)))

    return tree.rewrite(term, rule)


def is_linear(node: Node, variable: str) -> bool:
    if variable not in node.names or isinstance(node, Symbol):
        return True
    varying = [child for child in node.children if variable in child.names]
    allowed = isinstance(node, Sum) or (isinstance(node, Product) and len(varying) == 1)
    return allowed and all(is_linear(child, variable) for child in varying)


def _whole_exponent(node: Power) -> int | None:
    exponent = node.exponent
    if isinstance(exponent, Number) and exponent.value.q == 1 and abs(exponent.value) <= _LARGEST_EXPONENT:
        return int(exponent.value.p)
    return None


def _is_delay(node: Node) -> bool:
    return tree.is_call(node, "exp") and FREQUENCY in node.names and is_linear(node.children[0], FREQUENCY)


def _rational(node: Node) -> _Rational | None:
    if FREQUENCY not in node.names or _is_delay(node):
        return _Rational(0, 0)
    if isinstance(node, Symbol):
        return _Rational(1, 0)
    if isinstance(node, Power):
        base, exponent = _rational(node.base), _whole_exponent(node)
        if base is None or exponent is None:
            return None
        if exponent >= 0:
            return _Rational(base.numerator * exponent, base.denominator * exponent)
        if any(map(_is_delay, tree.walk(node.base))):  # endless delays
            return None
        return _Rational(base.denominator * -exponent, base.numerator * -exponent)
    parts = [part for child in node.children if (part := _rational(child))]
    if len(parts) < len(node.children) or not isinstance(node, Sum | Product):
        return None
    denominator = sum(part.denominator for part in parts)
    if isinstance(node, Product):
        return _Rational(sum(part.numerator for part in parts), denominator)
    return _Rational(denominator + max(part.numerator - part.denominator for part in parts), denominator)


def _exponential(node: Node, variable: str) -> _Exponential | None:
    if variable not in node.names:
        return _Exponential(1, 0)
    if is_linear(node, variable):
        return _Exponential(1, 1)
    if tree.is_call(node, "exp", "sin", "cos", "sinh", "cosh", "Heaviside", "DiracDelta"):
        rates = 1 if tree.is_call(node, "exp", "Heaviside", "DiracDelta") else 2
        return _Exponential(rates, 0) if is_linear(node.children[0], variable) else None
    if isinstance(node, Power):
        base, exponent = _exponential(node.base, variable), _whole_exponent(node)
        if base is None or exponent is None or exponent < 0:
            return None
        return _Exponential(comb(base.rates + exponent - 1, exponent), base.power * exponent)
    parts = [part for child in node.children if (part := _exponential(child, variable))]
    if len(parts) < len(node.children) or not isinstance(node, Sum | Product):
        return None
    if isinstance(node, Product):
        return _Exponential(prod(part.rates for part in parts), sum(part.power for part in parts))
    return _Exponential(sum(part.rates for part in parts), max(part.power for part in parts))
