"""A necessary condition from the leading term of the general solution, at infinity or at a fixed point.

A rational y is C x^m + lower terms, with an integer m and C not 0. Put that into F. A term
x^i y^e0 y'^e1 ... has the weight i + m e0 + (m - 1) e1 + ..., and those of the highest weight must cancel:

    P(C, m) = 0.

That is a balance. If y has n free constants, its derivatives by them are n independent rational solutions of
the linearized equation. They span functions of n distinct degrees k <= m, and each k is a root of

    J(k) = the coefficient of e in the same terms at y = C x^m + e x^k.

So the general solution needs a balance whose J has n distinct integer roots up to m, or is zero. Where J is
zero and C is known, y - C x^m is tested in turn. At a finite point x0 the same holds in powers of 1/(x - x0).

For y'' = 2y^3 + xy + 1 the only balance is y = -1/x, where J is a constant, so there is no rational family.
The test proves nothing if a balance passes, as for y' = y^2 + 1/x^4 at infinity.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations
from math import ceil, floor

from flint import fmpq

from bellcli.constants.algebra import polynomials
from bellcli.constants.algebra.field import ONE, ZERO, Scalar, parameter, parameters, product, total
from bellcli.constants.algebra.polynomials import (
    Terms,
    coefficient_list,
    coefficients,
    denominator,
    numerator,
)
from bellcli.constants.algebra.trees import describe
from bellcli.constants.algebra.univariate import divide, trim
from bellcli.ode.equation import Equation
from bellcli.ode.families import free_names
from bellcli.ode.rational.budget import Budget, Exhausted, size
from bellcli.ode.rational.exponents import constant_ratio, falling, integer_roots, only_integer_roots

_WORK = 60_000  # terms, at each point
_DEPTH = 6  # terms of the expansion that are followed
_LARGEST_EXPONENT = 1_000  # of a term that is followed
_AT_INFINITY, _AT_ZERO = 1, -1  # the sign that makes the leading power the greatest


def obstruction(equation: Equation) -> str | None:
    """The reason, if at some point no balance leaves room for the constants.

    >>> "infinity" in obstruction(Equation.read("y'' = 2y^3 + x*y + 1"))
    True
    >>> obstruction(Equation.read("2y'*y''' = 3y''^2")) is None
    True
    """
    x = equation.variable
    for point in [None, *_fixed_points(equation)]:
        moved = polynomials.replace(equation.polynomial, x, parameter(x) + (point or ZERO))
        test = _Test(equation, _AT_INFINITY if point is None else _AT_ZERO)
        try:
            if test.passes(numerator(moved), None, _DEPTH):
                continue
        except Exhausted:
            continue
        where = "infinity" if point is None else f"{x} = {describe(point)}"
        room = "a free constant" if equation.order == 1 else f"{equation.order} free constants"
        return f"no expansion of a solution in whole powers at {where} has room for {room}"
    return None


def _fixed_points(equation: Equation) -> list[Scalar]:
    """0, and the rational zeros of the coefficients of the highest derivative."""
    points: list[Scalar] = [ZERO]
    for powers, value in coefficients(equation.polynomial, equation.names[1:]).items():
        for part, _ in polynomials.factor(value) if powers[-1] else []:
            line = coefficient_list(part, equation.variable)
            if len(line) == 2 and -line[0] / line[1] not in points:
                points.append(-line[0] / line[1])
    return points


def _degree(exponents: tuple[int, ...]) -> int:
    return sum(exponents[1:])


def _weight(exponents: tuple[int, ...], m: int) -> int:
    return exponents[0] + sum(power * (m - j) for j, power in enumerate(exponents[1:]))


def _common_factors(values: list[Scalar], name: str) -> list[Scalar]:
    """The irreducible polynomials in `name` that divide all these, of which one at least is not 0."""
    parts = [part for part, _ in polynomials.factor(next(filter(None, values))) if name in parameters(part)]
    return [part for part in parts if all(name not in parameters(denominator(v / part)) for v in values)]


class _Test:
    """`passes` is False only with a proof."""

    def __init__(self, equation: Equation, side: int) -> None:
        self.equation = equation
        self.side = side
        self.budget = Budget(_WORK)
        self.lead, self.m, self.k = free_names(3, parameters(equation.polynomial))

    def passes(self, value: Scalar, after: int | None, depth: int) -> bool:
        """Whether a family may begin with a power that comes `after` this one."""
        self.budget.spend(size(value))
        terms = coefficients(value, self.equation.names)
        exponents = self._exponents(terms, after)
        if exponents is None:
            return True
        return any(self._balance_passes(value, terms, m, depth) for m in exponents)

    def _leading(self, terms: Terms, m: int) -> Terms:
        self.budget.spend(len(terms))
        highest = max(self.side * _weight(powers, m) for powers in terms)
        return {powers: c for powers, c in terms.items() if self.side * _weight(powers, m) == highest}

    def _exponents(self, terms: Terms, after: int | None) -> list[int] | None:
        """The m at which two degrees in y tie, or one cancels alone; None if there is no end to them."""
        groups: dict[int, Terms] = {}
        for powers, coefficient in terms.items():
            groups.setdefault(_degree(powers), {})[powers] = coefficient
        groups = {degree: self._leading(group, 0) for degree, group in groups.items()}
        heights = {degree: _weight(next(iter(group)), 0) for degree, group in groups.items()}
        ties = [fmpq(heights[a] - heights[b], b - a) for a, b in combinations(groups, 2)]
        found = {int(rounded(tie)) for tie in ties for rounded in (floor, ceil)}
        near = {m + step for m in (*found, after or 0) for step in (-1, 0, 1)}  # one in each range of m
        leaders = {_degree(p) for m in near if self._is_after(m, after) for p in self._leading(terms, m)}
        for degree in leaders:
            balance, linearized = self._polynomials(groups[degree], parameter(self.m), ONE)
            if not balance:
                if self._distinct_roots(linearized) >= self.equation.order or not linearized:
                    return None
                balance = product(_common_factors(coefficient_list(linearized, self.k), self.m))
            found |= set(integer_roots(balance, self.m))
        return sorted(m for m in found if self._is_after(m, after))

    def _is_after(self, m: int, after: int | None) -> bool:
        return after is None or self.side * m < self.side * after

    def _distinct_roots(self, linearized: Scalar) -> int:
        return sum(polynomials.degree(part, self.k) for part, _ in polynomials.factor(linearized))

    def _polynomials(self, terms: Terms, m: Scalar, lead: Scalar) -> tuple[Scalar, Scalar]:
        """P and J."""
        orders = range(self.equation.order + 1)
        values = [lead * falling(m, j) for j in orders]
        changes = [falling(parameter(self.k), j) for j in orders]
        balance, linearized = [], []
        for (_, *powers), coefficient in terms.items():
            self.budget.spend(size(coefficient) * sum(powers) * len(powers))
            balance.append(coefficient * product(map(pow, values, powers)))
            for j in (j for j in orders if powers[j]):
                others = product(values[i] ** (powers[i] - (i == j)) for i in orders)
                linearized.append(coefficient * powers[j] * others * changes[j])
        return total(balance), total(linearized)

    def _balance_passes(self, value: Scalar, terms: Terms, m: int, depth: int) -> bool:
        lead = parameter(self.lead)
        balance, linearized = self._polynomials(self._leading(terms, m), fmpq(m), lead)
        items = coefficient_list(linearized, self.k)
        if not balance:  # C is free, or has a special value
            if not items:
                return True
            if len(items) > self.equation.order:
                ratios = [item / items[-1] for item in items]
                if any(self.lead in parameters(ratio) for ratio in ratios) or self._has_room(ratios, m):
                    return True
            balance = product(_common_factors(items, self.lead))
        return any(self._root_passes(value, minimal, items, m, depth) for minimal in self._minimals(balance))

    def _minimals(self, balance: Scalar) -> Iterator[list[Scalar]]:
        """The minimal polynomials of the values of C."""
        for part, _ in polynomials.factor(balance):
            minimal = coefficient_list(part, self.lead)
            if len(minimal) > 1 and minimal[0]:
                yield minimal

    def _root_passes(
        self, value: Scalar, minimal: list[Scalar], items: list[Scalar], m: int, depth: int
    ) -> bool:
        remainders = trim([divide(coefficient_list(item, self.lead), minimal)[1] for item in items])
        if remainders:
            ratios = [constant_ratio(remainder, remainders[-1]) for remainder in remainders]
            known = [ratio for ratio in ratios if ratio is not None]
            return len(known) == len(ratios) and self._has_room(known, m)
        if len(minimal) > 2 or not depth or abs(m) > _LARGEST_EXPONENT:
            return True
        term = -minimal[0] / minimal[1] * parameter(self.equation.variable) ** m
        names = self.equation.names[1:]
        for name, change in zip(names, self.equation.point(term)[1:]):
            self.budget.spend(size(value) * polynomials.degree(value, name))
            value = numerator(polynomials.replace(value, name, parameter(name) + change))
        return self.passes(value, m, depth - 1)

    def _has_room(self, items: list[Scalar], m: int) -> bool:
        roots = set(only_integer_roots(items) or [])
        return sum(self.side * k <= self.side * m for k in roots) == self.equation.order
