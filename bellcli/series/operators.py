"""The series of running integrals, of convolutions, and of sums over the roots of a polynomial.

The integral from 0 to t of u^p (t - u)^q is gamma(p + 1) gamma(q + 1) t^(p+q+1) / gamma(p + q + 2), which is
Euler's beta integral. So a convolution is a product, once each term t^p is weighted by gamma(p + 1). It is
refused if a factor has logarithms. Other integrals are left to `series/infinitesimal.py`.
"""

from __future__ import annotations

from collections.abc import Callable

from flint import fmpq, fmpq_poly

from bellcli.constants.algebra import polynomials
from bellcli.constants.algebra.field import ONE, ZERO, Scalar, parameters, total
from bellcli.constants.algebra.trees import to_expression
from bellcli.constants.decision.conditions import current
from bellcli.constants.decision.decide import is_zero
from bellcli.constants.decision.order import is_at_most
from bellcli.constants.values.evaluation import apply, evaluate
from bellcli.errors import OutsideClass
from bellcli.series.composition import leading_term
from bellcli.series.domains.domain import Element, Inexact
from bellcli.series.germ import Germ
from bellcli.series.linear import combination
from bellcli.series.series import Series
from bellcli.syntax import tree
from bellcli.syntax.shape import flat_terms
from bellcli.syntax.tree import Call, Node, Power, Product, Symbol

Expand = Callable[[Node], Germ]

_INNER = "bound'"  # a bound variable while it is free; no name that a user can type ends like this
_HIGHEST_DEGREE = 100  # of the polynomial of a RootSum


class NoConvolution(OutsideClass):
    """The integrand is not of the form that `integral` takes."""


def integral(node: Node, variable: str, expand: Expand) -> Germ:
    """Integral(h(t) f(u) g(t - u), (u, 0, t)), or one of a sum of such terms, as t tends to 0."""
    body, inner, _, high = node.children
    result = expand(tree.ZERO)
    for term in flat_terms(tree.instantiate(body, inner, Symbol(_INNER))):
        outside, direct, reflected = _sorted_factors(term, variable)
        series = _integrable(expand(tree.substitute(direct, {_INNER: high})))
        if reflected == tree.ONE:
            series = series.integral()
        else:
            product = _weighted(series, 1) * _weighted(_integrable(expand(reflected)), 1)
            series = _weighted(product.shift(ONE), -1)
        result = result + Germ.of(series) * expand(outside)
    return result


def _sorted_factors(term: Node, variable: str) -> tuple[Node, Node, Node]:
    """h(t), f(u) and g(t)."""
    outside, direct, reflected, pending = [], [], [], [term]
    while pending:
        factor = pending.pop()
        if _INNER not in factor.names:
            outside.append(factor)
        elif variable not in factor.names:
            direct.append(factor)
        elif isinstance(factor, Product):
            pending += factor.children
        else:
            reflected.append(_of_difference(factor, variable))
    return tree.multiply(*outside), tree.multiply(*direct), tree.multiply(*reflected)


def _of_difference(node: Node, variable: str) -> Node:
    """g(t), for a tree that is g(t - u)."""
    if node.names.isdisjoint((variable, _INNER)):
        return node
    if tree.is_call(node, *tree.BINDERS):
        raise NoConvolution("is not expanded: its integrand holds another operator in both variables")
    parts, constant = combination(node, variable, _INNER)
    slope = parts.pop(Symbol(variable), ZERO)
    if not is_zero(slope + parts.pop(Symbol(_INNER), ZERO)):
        raise NoConvolution(f"is not expanded: its integrand is not of the form f(u)*g({variable} - u)")
    terms = [
        to_expression(weight) * part.with_children(_of_difference(child, variable) for child in part.children)
        for part, weight in parts.items()
    ]
    return tree.add(to_expression(slope) * Symbol(variable), to_expression(constant), *terms)


def _integrable(germ: Germ) -> Series:
    series = germ.plain()
    if series.valuation is None or not is_at_most(series.valuation, -1):
        return series
    first, series = leading_term(series)
    if is_at_most(first.power, -1):
        raise OutsideClass("diverges at an end of its range")
    return series


def _weighted(series: Series, direction: int) -> Series:
    """Each term t^p times gamma(p + 1)^direction."""
    blocks = []
    for block in series.blocks:
        if block.log:
            raise OutsideClass("is not expanded: a factor of the convolution has a logarithm")
        weight, values = apply("gamma", block.start + 1), []
        for n, value in enumerate(block.values.coeffs(), 1):
            values.append(value * weight**direction)
            weight *= block.start + n
        blocks.append(block._replace(values=series.ring.domain.polynomial(values)))
    return series.like(blocks, series.precision)


def root_sum(node: Node, expand: Expand) -> Germ:
    """The body is expanded with the root as a parameter, and each coefficient is summed over the roots.

    The polynomial must have rational coefficients, and those of the series must be rational in the root.
    """
    polynomial, body, inner = node.children
    free = Symbol(f"{_INNER}{inner.label}")
    roots = _Roots(evaluate(tree.instantiate(polynomial, inner, free)), free.name)
    body = tree.instantiate(body, inner, free)
    germ = expand(body)
    _require_no_poles(body, roots, expand)
    open_values = [value for factor, _ in germ.parts for value in factor] + [*current().off_cut]
    open_values += [condition.difference for condition in current().adopted]
    if any(free.name in parameters(value) for value in open_values):
        raise OutsideClass("is not expanded: its form depends on the root")

    def summed(series: Series) -> Series:
        blocks = [
            block._replace(values=germ.ring.domain.polynomial([*map(roots.sum, block.values.coeffs())]))
            for block in series.blocks
        ]
        return Series(germ.ring, blocks, series.precision, None)

    return germ.map(summed)


def _require_no_poles(node: Node, roots: _Roots, expand: Expand) -> None:
    """A pole in a part may cancel in the first terms of the whole, as that of z/(z + t^9) at z = 0 does."""
    if roots.name not in node.names or tree.is_call(node, tree.INTEGRAL, tree.ROOT_SUM):
        return
    if isinstance(node, Power | Call) and not tree.is_call(node, tree.LIST):
        for _, series in expand(node).parts:
            for term in series.terms():
                roots.require_finite(term.coefficient)
    for child in node.children:
        _require_no_poles(child, roots, expand)


class _Roots:
    """The sum of q(z) over the roots of p, of degree n, is the coefficient of z^(n-1) in q p' modulo a monic p."""

    def __init__(self, polynomial: Scalar, name: str) -> None:
        self.name = name
        found = self.rational_polynomial(polynomial)
        if not 0 < found.degree() <= _HIGHEST_DEGREE:
            raise OutsideClass(
                f"is not expanded: its polynomial must have a degree from 1 to {_HIGHEST_DEGREE}"
            )
        self.polynomial = found / found.leading_coefficient()

    def rational_polynomial(self, value: Scalar) -> fmpq_poly:
        is_polynomial = polynomials.is_rational_in(value, self.name) and not parameters(
            polynomials.denominator(value)
        )
        items = polynomials.coefficient_list(value, self.name) if is_polynomial else []
        rational = [item for item in items if isinstance(item, fmpq)]
        if not is_polynomial or len(rational) < len(items):
            raise OutsideClass("is not expanded: it needs polynomials with rational coefficients")
        return fmpq_poly(rational)

    def require_finite(self, value: Element) -> None:
        """A factor with other parameters or with irrational constants is taken to vanish at no root."""
        if isinstance(value, Inexact):
            return
        for factor, _ in polynomials.factor(polynomials.denominator(value)):
            try:
                common = self.rational_polynomial(factor).gcd(self.polynomial)
            except OutsideClass:
                continue
            if common.degree():
                raise OutsideClass("is not expanded: a denominator vanishes at a root")

    def sum(self, value: Element) -> Element:
        if isinstance(value, Inexact):  # a ball never holds the root
            ball: Element = value
            return ball * self.polynomial.degree()
        if not polynomials.is_rational_in(value, self.name):
            raise OutsideClass("is not expanded: a coefficient is no rational function of the root")
        weight, below = self.polynomial.derivative(), polynomials.denominator(value)
        if self.name in parameters(below):
            common, inverse, _ = self.rational_polynomial(below).xgcd(self.polynomial)
            if common.degree():
                raise OutsideClass("is not expanded: a denominator vanishes at a root")
            weight, value = weight * inverse, value * below
        terms = []
        for coefficient in polynomials.coefficient_list(value, self.name):
            weight %= self.polynomial
            terms.append(coefficient * weight[self.polynomial.degree() - 1])
            weight = weight.left_shift(1)
        return total(terms)
