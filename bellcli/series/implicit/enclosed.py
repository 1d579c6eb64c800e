"""Carries the exact first terms of a solution on in balls.

Newton's iteration takes its slopes as differences, and its residual vanishes to a high order. In balls both
begin with terms that cannot be told from zero, so neither shows its first power. But those first powers are
known from the exact terms: the Jacobian at the solution begins as it does there, and a residual is no larger
than the Jacobian times the error. So the exact beginnings are put in place of the balls, which must hold them.
"""

from __future__ import annotations

from math import gcd

from flint import fmpq

from bellcli import limits
from bellcli.constants.algebra.field import ZERO
from bellcli.constants.decision.decide import ceiling
from bellcli.constants.decision.order import is_less, least
from bellcli.functions.record import whole_order
from bellcli.series import dense
from bellcli.series.blocks import Block
from bellcli.series.domains.domain import Domain, Polynomial
from bellcli.series.domains.exact import EXACT
from bellcli.series.implicit.compose import coefficients_of
from bellcli.series.implicit.continuation import (
    Irregular,
    continued,
    eliminated,
    fixed_point,
    lag_of,
    newton_targets,
)
from bellcli.series.implicit.system import System, Values
from bellcli.series.series import Series
from bellcli.syntax.tree import DERIVATIVE, UNKNOWN, Node, is_call

_LEAST_EXACT = 4  # terms, from which it is judged whether the solution is rational


def enclosed(system: System, domain: Domain, values: Values, known: int, length: int) -> Values:
    """From `known` exact terms of each unknown to `length`. Where no fast way serves, all are exact."""

    def exactly(count: int) -> None:
        nonlocal values, known
        if (count := min(count, length)) > known:
            values, known = continued(system, EXACT, values, known, count), count

    exactly(_LEAST_EXACT)
    while known < (count := domain.exact_terms(list(values.values()), length)):
        exactly(min(count, 2 * known))
    if known < length and not system.is_pointwise:
        found, reached = fixed_point(system, domain, values, known, length)
        if reached < length:
            found, reached = _by_integration(system, domain, values, known, length)
        if reached >= length:
            return {name: each.truncate(length) for name, each in found.items()}
    elif known < length and len(system.equations) == len(system.names):
        lag = lag_of(system, EXACT, values, known)
        exactly(4 * lag + 2)
        if known < length:
            return _newton(system, domain, values, known, length, lag)
    exactly(length)
    return values


def _own_derivative(system: System, node: Node) -> tuple[Node, int] | None:
    """A and k, if the tree is derivative k of the unknown A at x."""
    if not is_call(node, DERIVATIVE):
        return None
    body, bound, order, at = node.children
    count = whole_order(order)
    if count is None or at != system.variable or not is_call(body, UNKNOWN) or body.children[1] != bound:
        return None
    return body.children[0], count


def _by_integration(
    system: System, domain: Domain, values: Values, known: int, length: int
) -> tuple[Values, int]:
    """Picard's iteration, if each equation gives a derivative of another unknown. It ends when a pass gains no term."""
    rates = {
        found[0]: (found[1], right)
        for left, right in system.equations
        if (found := _own_derivative(system, left)) and found[1] <= known
    }
    if set(rates) != set(system.names) or len(rates) < len(system.equations):
        return values, known
    limits.OPERATIONS.check(length**3, "a differential equation at this order")
    while known < length:
        walker, integrals = system.walker_with(domain, values, known, known + 1), {}
        for name, (count, right) in rates.items():
            series = walker.expand(right).plain()
            for _ in range(count):
                series = series.integral()
            integrals[name] = series
        reached = min(
            length if each.precision is None else ceiling(each.precision) for each in integrals.values()
        )
        if reached <= known:
            break
        values = {
            name: dense.add(
                domain,
                values[name],
                coefficients_of(each).truncate(reached).right_shift(known).left_shift(known),
            )
            for name, each in integrals.items()
        }
        known = reached
    return values, known


def _next_power(domain: Domain, values: Polynomial, known: int) -> int:
    """The first from `known` on that keeps a symmetry of the series, so that its zeros stay exact."""
    powers = dense.support(domain, values)
    stride = gcd(*[power - powers[0] for power in powers]) or 1
    return known + (powers[0] - known) % stride if powers else known


def _jacobian(
    system: System, domain: Domain, values: Values, known: int, terms: int
) -> tuple[list[Series], list[list[Series]]]:
    """The residuals, and their derivatives by each unknown up to so many terms."""
    powers = {name: _next_power(domain, each, known) for name, each in values.items()}
    residuals, changes = system.changes(domain, values, powers, max(powers.values()) + terms)
    return residuals, [
        [each.shift(-fmpq(power)).truncate(fmpq(terms)) for each, power in zip(row, powers.values())]
        for row in changes
    ]


def _beginning_with(series: Series, first: Series) -> Series:
    """The terms of `first` as far as it is known, and then those of the series."""
    assert first.precision is not None
    domain = series.ring.domain
    if any(domain.is_zero(term.coefficient) is False for term in (series - first).terms()):
        raise Irregular
    blocks = list(first.blocks)
    for start, log, values in series.blocks:
        skipped = max(ceiling(first.precision - start), 0)
        blocks.append(Block(start + skipped, log, values.right_shift(skipped)))
    return series.like(blocks, series.precision)


def _newton(system: System, domain: Domain, values: Values, known: int, length: int, lag: int) -> Values:
    _, exact = _jacobian(system, EXACT, values, known, known - 2 * lag)
    exact = [[entry.leading()[1] for entry in row] for row in exact]
    lowest = [least(*[entry.valuation for entry in row]) or ZERO for row in exact]
    for target in newton_targets(known, length, lag):
        residuals, slopes = _jacobian(system, domain, values, known, max(target + 2 * lag - known, 1))
        rows = [
            [*map(_beginning_with, row, first_row), _beginning_with(residual, residual.like([], low + known))]
            for row, first_row, residual, low in zip(slopes, exact, residuals, lowest)
        ]
        steps = [
            _beginning_with(step, step.like([], fmpq(known)))
            for step in eliminated(rows, _without_first_zeros)
        ]
        if any(step.precision is not None and is_less(step.precision, target) for step in steps):
            raise Irregular
        values = {
            name: dense.subtract(domain, each, coefficients_of(step.truncate(fmpq(target))))
            for (name, each), step in zip(values.items(), steps)
        }
        known = target
    return values


def _without_first_zeros(series: Series) -> Series:
    """A ball may stay in front: a pivot that begins with one calls for more exact terms."""
    return series.map_coefficients(series.ring.domain.undisguised)
