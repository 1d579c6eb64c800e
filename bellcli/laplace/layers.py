"""The papers' own route: each derivative of f(g(t)) is the sum of f_k * B(n, k)(g_1, g_2, ...).

Only single functions are expanded by the series rules, each about the value of its argument. All nesting
goes through Bell polynomials, so this is a second method that shares no composition with the first.
"""

from __future__ import annotations

from math import lcm
from typing import NamedTuple

from flint import fmpq

from bellcli import limits
from bellcli.bell.problem import Problem
from bellcli.bell.recurrence import recurrence
from bellcli.constants.algebra.field import ONE, ZERO, Scalar, as_integer, dot, rational_part
from bellcli.constants.algebra.trees import to_expression
from bellcli.constants.decision.decide import ceiling, tidy
from bellcli.constants.decision.order import least
from bellcli.constants.decision.realness import jointly, real_if
from bellcli.constants.decision.signs import is_negative_real
from bellcli.errors import OutsideClass
from bellcli.functions.factorials import factorial
from bellcli.functions.steps import JUMPS
from bellcli.laplace.pieces import OPERATORS
from bellcli.series.blocks import Block
from bellcli.series.composition import leading_term, limit
from bellcli.series.expander import Approach, Expander
from bellcli.series.germ import Germ
from bellcli.series.line import line_of, real_on
from bellcli.series.series import Series, SeriesRing
from bellcli.syntax import tree
from bellcli.syntax.tree import Call, Node, Power, Symbol


class Layer(NamedTuple):
    """One use of formula (7). The lists begin with derivative 0, and bell[n][k - 1] is B(n, k)."""

    outer: Node  # a function of `argument`
    argument: str
    inner: Node
    point: Scalar
    outer_derivatives: list[Scalar]
    inner_derivatives: list[Scalar]
    bell: list[list[Scalar]]
    derivatives: list[Scalar]


class _BellSums(NamedTuple):
    series: Series
    root: int  # the derivatives are with respect to t^(1/root)
    outer: list[Scalar]
    inner: list[Scalar]
    bell: list[list[Scalar]]
    derivatives: list[Scalar]


class LayerExpander(Expander):
    """Records in `layers` those that are analytic, innermost first."""

    def __init__(self, approach: Approach, ring: SeriesRing) -> None:
        super().__init__(approach, ring)
        # The table of B(n, k) takes order^3 operations, on numbers that grow longer with the order.
        order = ring.working_order
        limits.OPERATIONS.check(order**3 * (10 + order // 6), "the method of Bell polynomials at this order")
        self.layers: list[Layer] = []

    def operation(self, node: Node) -> Germ:
        if isinstance(node, Power) and self.variable in node.exponent.names:
            return self.expand(Call("exp", tree.multiply(node.exponent, Call("log", node.base))))
        if not isinstance(node, Power | Call) or tree.is_call(node, *OPERATORS, *JUMPS):
            return super().operation(node)
        place = 0 if isinstance(node, Power) else len(node.children) - 1
        inner = node.children[place]
        if any(self.variable in child.names for index, child in enumerate(node.children) if index != place):
            return super().operation(node)
        argument = next(name for name in ("x", "z", "w", "x'") if name not in node.names)
        outer = node.with_children(Symbol(argument) if i == place else c for i, c in enumerate(node.children))
        return Germ.of(self.compose(outer, argument, self.expand(inner).plain(), inner))

    def compose(self, outer: Node, argument: str, inner: Series, shown: Node | None) -> Series:
        """outer(inner), where `outer` is a function of the name `argument`.

        With inner = point + slope*h, the single function outer(point + slope*x) is expanded in x, and Bell
        sums put h in for x. An unbounded inner is replaced by its reciprocal. `shown` is the tree of
        inner, if the layer is to be recorded.
        """
        x = Symbol(argument)
        point, h = limit(inner)
        if point is None and shown is None:  # a power or a logarithm of something unbounded
            return self.of_monomial(outer, argument, inner)
        if point is None:
            h = self.compose(1 / x, argument, inner, None)
        if h.is_zero:
            return self.alone(outer, argument, to_expression(point or ZERO))
        slope = _direction(h)
        step = to_expression(slope) * x
        local = self.alone(outer, argument, 1 / step if point is None else to_expression(point) + step)
        h = h * (1 / slope)
        if not all(_is_analytic(block) for block in local.blocks):
            return self.singular_sum(local, argument, h)
        sums = self.bell_sums(local, h)
        if shown is not None and point is not None and sums.root == 1:
            self.layers.append(_layer(outer, argument, shown, point, slope, sums))
        return sums.series

    def singular_sum(self, local: Series, argument: str, h: Series) -> Series:
        """At a pole or a branch point, each block is x^start * log(x)^k times an analytic function."""
        x, parts = Symbol(argument), []
        for start, log, values in local.blocks:
            precision = None if local.precision is None else local.precision - start
            part = self.bell_sums(local.like([Block(ZERO, 0, values)], precision), h).series
            part = part * self.of_monomial(Power(x, to_expression(start)), argument, h)
            parts.append(part * self.of_monomial(Call("log", x), argument, h) ** log if log else part)
        return self.ring.total(parts)

    def alone(self, outer: Node, argument: str, value: Node) -> Series:
        """One function of a simple argument, by its series rule."""
        return (
            Expander(Approach(argument), self.ring).expand(tree.substitute(outer, {argument: value})).plain()
        )

    def of_monomial(self, outer: Node, argument: str, inner: Series) -> Series:
        """A power or the logarithm of x^v * unit."""
        term, inner = leading_term(inner)
        if term.log:
            raise OutsideClass("would need a logarithm inside a root, a logarithm or a denominator")
        of_unit = self.compose(outer, argument, inner.shift(-term.power), None)
        of_power = self.alone(outer, argument, Power(Symbol(argument), to_expression(term.power)))
        return of_unit * of_power if isinstance(outer, Power) else of_unit + of_power

    def bell_sums(self, local: Series, h: Series) -> _BellSums:
        """Faa di Bruno's formula: derivative n of f(h) is the sum of f_k * B(n, k)(h_1, h_2, ...)."""
        if not all(block.is_power_series for block in h.blocks):
            raise OutsideClass("has an argument that is no power series, which Bell polynomials need")
        root = lcm(*[int(rational_part(block.start).q) for block in h.blocks])
        outer_precision = local.precision and local.precision * (h.valuation or ONE)
        precision = least(h.precision, fmpq(self.ring.working_order + 1), outer_precision)
        assert precision is not None
        count = ceiling(precision * root)
        inner, outer = _derivatives(h, root, count), _derivatives(local, 1, count)
        wanted = {k: list(range(k, count)) for k in range(1, count) if any(outer[k:])}
        table = recurrence(Problem(inner[1:], wanted, False, ZERO)) if wanted else {}
        bell = [[table.get((n, k), ZERO) for k in range(1, n + 1)] for n in range(count)]
        derivatives = [outer[0], *[dot(outer[1:], row) for row in bell[1:]]]
        coefficients = [value / factorial(n) for n, value in enumerate(derivatives)]
        blocks = [
            Block(fmpq(k, root), 0, self.ring.domain.polynomial(coefficients[k::root])) for k in range(root)
        ]
        line = line_of(ONE, jointly([real_on(h.line), real_on(local.line)]))
        return _BellSums(Series(self.ring, blocks, precision, line), root, outer, inner, bell, derivatives)


def _direction(h: Series) -> Scalar:
    """A constant by which h begins with a positive term, so that the outer function is taken on the right side."""
    first = h.leading()[0]
    if first is not None and is_negative_real(first.coefficient):
        return -ONE
    return ONE if first is None or real_if(first.coefficient) is not None else first.coefficient


def _is_analytic(block: Block) -> bool:
    start = as_integer(block.start)
    return start is not None and start >= 0 and not block.log


def _layer(outer: Node, argument: str, inner: Node, point: Scalar, slope: Scalar, sums: _BellSums) -> Layer:
    """The sums were taken with h/slope for h, and are scaled back."""
    return Layer(
        outer,
        argument,
        inner,
        point,
        outer_derivatives=[tidy(value / slope**k) for k, value in enumerate(sums.outer)],
        inner_derivatives=[tidy(point), *[tidy(value * slope) for value in sums.inner[1:]]],
        bell=[[tidy(value * slope**k) for k, value in enumerate(row, 1)] for row in sums.bell],
        derivatives=[tidy(value) for value in sums.derivatives],
    )


def _derivatives(series: Series, root: int, count: int) -> list[Scalar]:
    values: list[Scalar] = [ZERO] * count
    for power, _, coefficient in series.terms(fmpq(count, root)):
        n = ceiling(power * root)
        values[n] = coefficient * factorial(n)
    return values
