"""A rational parametrization of a hypersurface H = 0, by a chain of birational changes.

The chain ends when H is linear in a variable, or holds only one. The links are these.

1. v -> v u or v/u, while that lowers the degrees. This undoes cones and monomial curves such as v^3 = u^2.
2. Where H is quadratic in v, completing the square gives v^2 = D, with the square factors of D taken out.
3. Where D is quadratic in u, the lines through one point of that conic meet it once more each.
4. A rational singular point of a curve is moved to the origin, where link 1 projects from it.

Each link can be undone, so the parametrization is one to one and keeps all the free constants. The list is not
complete: a curve of positive genus has no parametrization, and for others `pencil` may give a better start.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import permutations
from typing import NamedTuple

from flint import fmpq

from bellcli.constants.algebra import polynomials
from bellcli.constants.algebra.field import ZERO, Scalar, parameter, parameters, product
from bellcli.constants.algebra.polynomials import coefficient_list, denominator, numerator
from bellcli.constants.values.roots import radicals, some_root
from bellcli.ode.rational.budget import Budget, size
from bellcli.ode.rational.conics import conic_point

_MOST_SQUARES = 2  # that are completed in one chain; link 4 counts as one
_SMALL_VALUES = [fmpq(0), fmpq(1), fmpq(-1), fmpq(2), fmpq(-2), fmpq(1, 2), fmpq(-1, 2)]


class Chart(NamedTuple):
    """A hypersurface in the variables `names`, and the functions on it that are wanted."""

    surface: Scalar
    names: Sequence[str]
    functions: list[Scalar]


class Parametrization(NamedTuple):
    """The functions in terms of the `free` variables: one list for each component over the complex numbers."""

    free: list[str]
    branches: list[list[Scalar]]


def parametrize(chart: Chart, budget: Budget, with_radicals: bool) -> Parametrization | None:
    """H is irreducible over Q. `with_radicals` allows the square root of a number, for a conic with no point.

    >>> u, v = evaluate(parse("u")), evaluate(parse("v"))
    >>> [[a, b]] = parametrize(Chart(u**2 + v**2 - 1, "uv", [u, v]), Budget(10**4), False).branches
    >>> a**2 + b**2
    1
    """
    for reached in _chains(chart, budget, with_radicals, _MOST_SQUARES):
        held = [name for name in reached.names if name in parameters(reached.surface)]
        solvable = [name for name in held if len(held) == 1 or polynomials.degree(reached.surface, name) == 1]
        rows = [(coefficient_list(reached.surface, name), name) for name in solvable]
        for items, name in sorted(rows, key=lambda row: size(row[0][-1])):
            if values := radicals([item / items[-1] for item in items]):
                branches = [
                    [polynomials.replace(f, name, value) for f in reached.functions] for value in values
                ]
                return Parametrization([other for other in reached.names if other != name], branches)
    return None


def _chains(chart: Chart, budget: Budget, with_radicals: bool, squares: int) -> Iterator[Chart]:
    yield chart
    chart = lowered(chart, budget)
    yield chart
    for moved in _at_singular_points(chart, budget) if squares == _MOST_SQUARES else []:
        yield from _chains(moved, budget, with_radicals, squares - 1)
    for name in chart.names if squares else []:
        if polynomials.degree(chart.surface, name) == 2:
            square = _completed(chart, name, budget)
            yield square
            yield from _conics(square, name, budget, with_radicals)
            yield from _chains(square, budget, with_radicals, squares - 1)


def _at_singular_points(chart: Chart, budget: Budget) -> Iterator[Chart]:
    """Link 4."""
    degrees = [polynomials.degree(chart.surface, name) for name in chart.names]
    if len(degrees) != 2 or min(degrees) < 3:
        return
    u, v = chart.names
    budget.spend(size(chart.surface) * degrees[0] * degrees[1])
    discriminant = polynomials.resultant(chart.surface, polynomials.derivative(chart.surface, v), v)
    for u0 in _multiple_roots(discriminant, u):
        for v0 in _multiple_roots(polynomials.replace(chart.surface, u, u0), v):
            yield _changed(_changed(chart, u, parameter(u) + u0, budget), v, parameter(v) + v0, budget)


def _multiple_roots(value: Scalar, name: str) -> list[Scalar]:
    """Those that are rational."""
    lines = [coefficient_list(part, name) for part, count in polynomials.factor(value) if count > 1]
    return [-line[0] / line[1] for line in lines if len(line) == 2]


def _changed(chart: Chart, name: str, change: Scalar, budget: Budget) -> Chart:
    """After a change of one variable, without the factors that this change brings in."""
    budget.spend(size(chart.surface) * size(change) + sum(map(size, chart.functions)))
    surface = numerator(polynomials.replace(chart.surface, name, change))
    items = coefficient_list(surface, name)
    surface = numerator(surface / items[-1])
    return Chart(surface, chart.names, [polynomials.replace(f, name, change) for f in chart.functions])


def lowered(chart: Chart, budget: Budget) -> Chart:
    """Link 1. The change v -> v u^k adds k times the exponent of v to that of u."""
    exponents = list(polynomials.coefficients(chart.surface, chart.names))
    for (i, u), (j, v) in permutations(enumerate(chart.names), 2):
        for k in (1, -1):
            moved = [powers[i] + k * powers[j] for powers in exponents]
            if max(moved) - min(moved) < max(powers[i] for powers in exponents):
                return lowered(_changed(chart, v, parameter(v) * parameter(u) ** k, budget), budget)
    return chart


def _split_square(value: Scalar) -> tuple[Scalar, Scalar]:
    """s and D with value = s^2 D, where D has no square factor, and is 1 for a square."""
    root = product(
        part ** (count // 2) for part, count in polynomials.factor(numerator(value) * denominator(value))
    )
    root = root / denominator(value)
    rest = value / root**2
    if isinstance(rest, fmpq) and rest > 0 and (rest.p * rest.q).is_square():
        return root * rest.sqrt(), fmpq(1)
    return root, rest


def _completed(chart: Chart, name: str, budget: Budget) -> Chart:
    """Link 2."""
    c, b, a = coefficient_list(chart.surface, name)
    budget.spend(size(b) ** 2 + size(a) * size(c))
    root, _ = _split_square(b * b - 4 * a * c)
    return _changed(chart, name, (root * parameter(name) - b) / (2 * a), budget)


def _conics(chart: Chart, name: str, budget: Budget, with_radicals: bool) -> Iterator[Chart]:
    """Link 3, for v^2 = D."""
    v = parameter(name)
    items = coefficient_list(chart.surface, name)
    radicand = -items[0] / items[2]
    for other in chart.names:
        if polynomials.degree(radicand, other) != 2:
            continue
        u = parameter(other)
        c, b, a = row = coefficient_list(radicand, other)
        root, rest = _split_square(a)
        if rest == 1:  # the point is at infinity
            yield _changed(chart, name, v + root * u, budget)
        for u0 in _abscissas(radicand, other):
            height = polynomials.horner(row, u0)
            v0, square = _split_square(height) if height else (ZERO, fmpq(1))
            if square == 1:
                yield _changed(chart, name, v0 + v * (u - u0), budget)
        if with_radicals:
            yield from _over_radical(chart, name, other, row)


def _over_radical(chart: Chart, name: str, other: str, row: list[Scalar]) -> Iterator[Chart]:
    """Link 3 through a point with the root of a number: at the centre if that is real, or else at infinity."""
    v, u = parameter(name), parameter(other)
    c, b, a = row
    centre = -b / (2 * a)
    (a_root, a_rest), (d_root, d_rest) = _split_square(a), _split_square(c + b * centre / 2)
    if isinstance(d_rest, fmpq) and d_rest > 0:
        height = d_root * some_root(d_rest, 2)
        change, surface = height + v * (u - centre), (v * v - a) * (u - centre) + 2 * height * v
    elif isinstance(a_rest, fmpq):
        slope = a_root * some_root(a_rest, 2)
        change, surface = v + slope * u, v * v + 2 * slope * u * v - b * u - c
    else:
        return
    yield Chart(surface, chart.names, [polynomials.replace(f, name, change) for f in chart.functions])


def _abscissas(radicand: Scalar, name: str) -> Iterator[Scalar]:
    """Values of u at which a quadratic D may be a square."""
    for part, _ in polynomials.factor(radicand):
        if len(line := coefficient_list(part, name)) == 2:
            yield -line[0] / line[1]
    c, b, a = coefficient_list(radicand, name)
    centre = -b / (2 * a)
    yield centre
    yield from _SMALL_VALUES
    (a_root, a_rest), (d_root, d_rest) = _split_square(a), _split_square(c + b * centre / 2)
    if isinstance(a_rest, fmpq) and isinstance(d_rest, fmpq) and (point := conic_point(a_rest, d_rest)):
        yield centre + point[0] * d_root / a_root
