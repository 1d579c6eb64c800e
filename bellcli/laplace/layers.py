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
from bellcli.constants.algebra.field import ONE, ZERO, Scalar, dot
from bellcli.constants.algebra.trees import to_expression
from bellcli.constants.decision.decide import ceiling, tidy
from bellcli.constants.decision.order import least
from bellcli.constants.decision.realness import jointly, real_if
from bellcli.constants.decision.signs import is_negative_real
from bellcli.errors import OutsideClass
from bellcli.functions.factorials import factorial
from bellcli.series.blocks import Block
from bellcli.series.composition import leading_term, limit
from bellcli.series.domains.exact import EXACT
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
        if not isinstance(node, Power | Call):
            return super().operation(node)
        place = 0 if isinstance(node, Power) else len(node.children) - 1
        inner = node.children[place]
        if any(self.variable in child.names for index, child in enumerate(node.children) if index != place):
            return super().operation(node)
        argument = next(name for name in ("x", "z", "w", "x'") if name not in node.names)
        outer = node.with_children(Symbol(argument) if i == place else c for i, c in enumerate(node.children))
        return Germ.of(self.compose(outer, argument, self.expand(inner).plain(), inner))

    def compose(self, outer: Node, argument: str, inner: Series, shown: Node | None) -> Series:
        """outer(inner). A pole, root or logarithm of h = inner - point is split off as a factor."""
        x = Symbol(argument)
        point, h = limit(inner)
        if point is None:
            h, shown = self.compose(tree.power(x, -1), argument, inner, None) if shown else inner, None
        if h.is_zero:
            return self.alone(outer, argument, to_expression(point or ZERO))
        lead = h.blocks and h.leading()[0]
        slope = (
            ONE
            if not lead
            else -ONE
            if is_negative_real(lead.coefficient)
            else ONE
            if real_if(lead.coefficient) is not None
            else lead.coefficient
        )
        step = tree.multiply(to_expression(slope), x)
        if point is None and h is inner:  # a power or a logarithm of something unbounded
            return self.of_monomial(outer, argument, inner)
        local = self.alone(
            outer, argument, tree.power(step, -1) if point is None else tree.add(to_expression(point), step)
        )
        h = h * (1 / slope)
        if all(
            isinstance(b.start, fmpq) and b.start >= 0 and b.start.q == 1 and not b.log for b in local.blocks
        ):
            return self.bell_sum(
                local, h, (outer, argument, shown, point, slope) if shown and point is not None else None
            )
        parts = []
        for start, log, values in local.blocks:
            regular = local.like(
                [Block(ZERO, 0, values)], None if local.precision is None else local.precision - start
            )
            part = self.bell_sum(regular, h, None) * self.of_monomial(
                Power(x, to_expression(start)), argument, h
            )
            parts.append(part * self.of_monomial(Call("log", x), argument, h) ** log if log else part)
        return self.ring.total(parts)

    def alone(self, outer: Node, argument: str, value: Node) -> Series:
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

    def bell_sum(
        self, local: Series, h: Series, record: tuple[Node, str, Node, Scalar, Scalar] | None
    ) -> Series:
        starts = [block.start for block in h.blocks if isinstance(block.start, fmpq) and not block.log]
        if len(starts) < len(h.blocks):
            raise OutsideClass("has an argument that is no power series, which Bell polynomials need")
        root = lcm(*[int(start.q) for start in starts])  # h is a power series in t^(1/root)
        precision = least(
            h.precision,
            fmpq(self.ring.working_order + 1),
            local.precision and local.precision * (h.valuation or ONE),
        )
        assert precision is not None
        count = ceiling(precision * root)
        inner, outer = _derivatives(h, root, count), _derivatives(local, 1, count)
        wanted = {k: list(range(k, count)) for k in range(1, count) if any(outer[k:])}
        table = recurrence(Problem(inner[1:], wanted, False, ZERO)) if wanted else {}
        bell = [[table.get((n, k), ZERO) for k in range(1, n + 1)] for n in range(count)]
        derivatives = [outer[0], *[dot(outer[1:], row) for row in bell[1:]]]
        if record and root == 1:
            function, argument, shown, point, slope = record
            outer = [value / slope**k for k, value in enumerate(outer)]
            bell = [[tidy(value * slope**k) for k, value in enumerate(row, 1)] for row in bell]
            inner = [point, *[value * slope for value in inner[1:]]]
            lists = ([tidy(value) for value in values] for values in (outer, inner, derivatives))
            self.layers.append(
                Layer(function, argument, shown, point, next(lists), next(lists), bell, next(lists))
            )
        coefficients = [value / factorial(n) for n, value in enumerate(derivatives)]
        blocks = [Block(fmpq(k, root), 0, EXACT.polynomial(coefficients[k::root])) for k in range(root)]
        return Series(
            self.ring, blocks, precision, line_of(ONE, jointly([real_on(h.line), real_on(local.line)]))
        )


def _derivatives(series: Series, root: int, count: int) -> list[Scalar]:
    values: list[Scalar] = [ZERO] * count
    for power, _, coefficient in series.terms(fmpq(count, root)):
        n = ceiling(power * root)
        values[n] = coefficient * factorial(n)
    return values
