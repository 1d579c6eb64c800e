"""Carries the first terms of a solution on to any order. There are three ways, the fastest first.

- Newton's iteration doubles the count of right terms. It needs an equation in A(x) alone.
- A fixed point A = F(A) serves if the remainder of F(A) is smaller than that of A, as under an integral.
- Otherwise each coefficient is the root of a linear equation, which is found from two trials.

The first and the last take derivatives as differences: R(P + x^m) - R(P) is R'(P) x^m, up to terms in x^(2m).
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

from flint import fmpq

from bellcli import limits
from bellcli.constants.algebra.field import ONE, Scalar
from bellcli.constants.decision.decide import ceiling, floor
from bellcli.constants.decision.order import is_at_most, is_less, smallest
from bellcli.series import dense, elementary
from bellcli.series.domains.domain import Domain
from bellcli.series.germ import Germ
from bellcli.series.implicit.compose import coefficients_of
from bellcli.series.implicit.system import System, Values
from bellcli.series.series import Series, SeriesRing

_COST_OF_A_PASS = 4  # times the square of the length, for the limit on operations
_FARTHEST = 8  # the equation for the coefficient of x^n is looked for up to so many times n


class Irregular(Exception):
    """The next terms do not follow by a linear step. More first terms may help."""


def continued(system: System, domain: Domain, values: Values, known: int, length: int) -> Values:
    """From `known` right terms of each unknown to `length`."""
    if known < length and not system.is_pointwise:
        values, known = fixed_point(system, domain, values, known, length)
    if known >= length:
        return {name: each.truncate(length) for name, each in values.items()}
    if len(system.equations) != len(system.names):
        raise Irregular
    return (_newton if system.is_pointwise else _term_by_term)(system, domain, values, known, length)


def fixed_point(
    system: System, domain: Domain, values: Values, known: int, length: int
) -> tuple[Values, int]:
    """It goes on as long as a pass gains a term, and that proves the terms unique."""
    images = dict(system.equations)
    if set(images) != set(map(system.own_call, system.names)) or len(images) < len(system.equations):
        return values, known
    while known < length:
        walker = system.walker_with(domain, values, known, min(2 * known, length))
        found = {name: walker.expand(images[system.own_call(name)]).plain() for name in system.names}
        reached = min(
            length if each.precision is None else ceiling(each.precision) for each in found.values()
        )
        if reached <= known:
            break
        if reached == known + 1:
            _require_time(length)
        values, known = (
            {name: coefficients_of(each.truncate(fmpq(reached))) for name, each in found.items()},
            reached,
        )
    return values, known


def _require_time(length: int) -> None:
    limits.OPERATIONS.check(
        _COST_OF_A_PASS * length**3, "an equation that gives one term at a time, at this order,"
    )


def _newton(system: System, domain: Domain, values: Values, known: int, length: int) -> Values:
    """A step from m terms gives 2m terms, less twice the lag."""
    lag = lag_of(system, domain, values, known)
    if known <= 2 * lag:
        raise Irregular
    for target in newton_targets(known, length, lag):
        residuals, slopes = system.changes(domain, values, dict.fromkeys(values, known), target + 2 * lag)
        steps = solve_linear([[each.shift(-fmpq(known)) for each in row] for row in slopes], residuals)
        if any(step.valuation is not None and is_less(step.valuation, known) for step in steps):
            raise Irregular
        changes = [coefficients_of(step.truncate(fmpq(target))) for step in steps]
        values = {
            name: dense.subtract(domain, each, change)
            for (name, each), change in zip(values.items(), changes)
        }
        known = target
    return values


def newton_targets(known: int, length: int, lag: int) -> list[int]:
    """The count of right terms after each step."""
    targets = [length]
    while (before := (targets[-1] + 2 * lag + 1) // 2) > known:
        targets.append(before)
    return targets[::-1]


def lag_of(system: System, domain: Domain, values: Values, known: int) -> int:
    """A bound for the terms that a step loses: by a Jacobian that vanishes at 0, or by dividing by a small unknown."""
    _, slopes = system.changes(domain, values, dict.fromkeys(values, known), 2 * known)
    matrix = [[each.truncate(fmpq(2 * known)).shift(-fmpq(known)) for each in row] for row in slopes]
    ring, count = matrix[0][0].ring, len(matrix)
    inverse = [
        entry
        for k in range(count)
        for entry in solve_linear(matrix, [ring.monomial(ONE * (j == k)) for j in range(count)])
    ]
    lowest = [entry.valuation for entry in inverse if entry.valuation is not None]
    zeros = max(dense.valuation(each) if each.length() else 0 for each in values.values())
    return max(*[abs(floor(power)) for power in lowest], 0) + zeros


def solve_linear(matrix: Sequence[Sequence[Series]], right: Sequence[Series]) -> list[Series]:
    def trimmed(series: Series) -> Series:
        return series.leading()[1]

    return eliminated([[*map(trimmed, (*row, last))] for row, last in zip(matrix, right)], trimmed)


def eliminated(rows: list[list[Series]], trimmed: Callable[[Series], Series]) -> list[Series]:
    """Gauss-Jordan elimination over series, with the right sides in the last column.

    The pivot is the entry with the lowest power, so hidden zeros in front of a difference are `trimmed`.
    """
    for column in range(len(rows)):
        starts = {k: rows[k][column].valuation for k in range(column, len(rows)) if rows[k][column].blocks}
        if not starts:
            raise Irregular
        lowest = smallest(start for start in starts.values() if start is not None)
        chosen = next(k for k, start in starts.items() if start == lowest)
        rows[column], rows[chosen] = rows[chosen], rows[column]
        inverse = elementary.power(Germ.of(rows[column][column]), -ONE).plain()
        pivot = rows[column] = [
            entry * inverse if k > column else entry for k, entry in enumerate(rows[column])
        ]
        for index, row in enumerate(rows):
            if index != column:
                row[column + 1 :] = [
                    trimmed(a - row[column] * b) for a, b in zip(row[column + 1 :], pivot[column + 1 :])
                ]
    return [row[-1] for row in rows]


def _term_by_term(system: System, domain: Domain, values: Values, known: int, length: int) -> Values:
    """Each coefficient must first show at a higher power than the one before, or else one of them is free.

    So one term more is found than is asked for.
    """
    _require_time(length)
    ring, last = SeriesRing(domain, 1), None
    for n in range(known, length + 1):
        residuals, slopes, powers = _first_changes(system, domain, values, n, last)
        if last and any(is_at_most(power, before) for power, before in zip(powers, last)):
            raise Irregular
        if any(each.leading()[1].truncate(power).blocks for each, power in zip(residuals, powers)):
            raise Irregular
        matrix = [[_term_at(ring, each, power) for each in row] for row, power in zip(slopes, powers)]
        steps = solve_linear(matrix, [_term_at(ring, each, power) for each, power in zip(residuals, powers)])
        changes = [coefficients_of(step).truncate(1).left_shift(n) for step in steps]
        values = {
            name: dense.subtract(domain, each, change)
            for (name, each), change in zip(values.items(), changes)
        }
        last = powers
    return {name: each.truncate(length) for name, each in values.items()}


def _first_changes(
    system: System, domain: Domain, values: Values, n: int, last: list[Scalar] | None
) -> tuple[list[Series], list[list[Series]], list[Scalar]]:
    """With the power at which each residual first feels a change of the coefficients of x^n."""
    length = n + 1 if last is None else max(map(floor, last)) + 2
    while length <= _FARTHEST * (n + 1):
        residuals, slopes = system.changes(domain, values, dict.fromkeys(values, n), length)
        firsts = [[each.truncate(fmpq(length)).leading()[0] for each in row] for row in slopes]
        if all(map(any, firsts)):
            return residuals, slopes, [smallest(term.power for term in row if term) for row in firsts]
        length += max(length - n, 2)
    raise Irregular


def _term_at(ring: SeriesRing, series: Series, power: Scalar) -> Series:
    found = [
        term.coefficient for term in series.truncate(power + 1).leading()[1].terms() if term.power == power
    ]
    return ring.monomial(found[0] if found else fmpq(0))
