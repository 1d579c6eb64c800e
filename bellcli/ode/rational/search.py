"""Finds a rational general solution of an irreducible equation with no radicals, up to a degree.

1. The Padé approximant of the solution through a random point modulo a prime shows whether the general
   solution is rational, and its degrees.
2. At a number x0, F = 0 is a hypersurface of initial values, and each simple point of it starts one solution. A
   rational parametrization of it gives the free constants.
3. The exact series through that point has the family as its Padé approximant. It is substituted into F.

Where no parametrization is found, step 3 runs with a root of F as one initial value. The coefficients of the
family that this gives are new coordinates on the hypersurface, and may be easier. If not, the root stays.

For y'^2 = 4x^2 y^3 + 2x^3 y^2 y', the degrees are 0 and 2, and the family is 1/(c (x^2 + c)).
No bound on the degree is known, so a search that finds nothing proves nothing.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import count, zip_longest
from operator import mul
from typing import NamedTuple

from flint import fmpq

from bellcli.constants.algebra import polynomials
from bellcli.constants.algebra.field import ZERO, Scalar, parameter, parameters
from bellcli.constants.algebra.polynomials import coefficient_list, denominator, from_coefficients, numerator
from bellcli.constants.algebra.univariate import Element, divide, pade, translate, trim
from bellcli.ode.equation import Equation
from bellcli.ode.extension import Residue, subfield
from bellcli.ode.families import conjugates, root_name
from bellcli.ode.modular import generic_series
from bellcli.ode.rational import short
from bellcli.ode.rational.budget import Budget, Counted, Exhausted, size
from bellcli.ode.rational.forms import shown
from bellcli.ode.rational.parametrize import Chart, Parametrization, lowered, parametrize
from bellcli.ode.rational.pencil import low_function
from bellcli.ode.result import Family
from bellcli.ode.taylor import taylor
from bellcli.series.domains.exact import EXACT

_SPARE_TERMS = 6  # modulo the prime; they make a chance fit unlikely
_POINTS = 5  # usable values of x0 that are compared
_CHART_WORK = 30_000  # terms, for one parametrization
_WORK = 5_000_000  # terms, for the series and its approximant
_MOST_COEFFICIENTS = 4  # that are tried as a new coordinate


class Degrees(NamedTuple):
    top: int
    bottom: int


def likely_degrees(equation: Equation, max_degree: int) -> Degrees | None:
    """Step 1. None proves that the general solution is no rational function of at most this degree.

    >>> likely_degrees(Equation.read("y'^2 = 4x^2*y^3 + 2x^3*y^2*y'"), 5)
    Degrees(top=0, bottom=2)
    """
    top, bottom = pade(generic_series(equation, 2 * max_degree + equation.order + _SPARE_TERMS), max_degree)
    return Degrees(len(top) - 1, len(bottom) - 1) if len(bottom) <= max_degree + 1 else None


def construct(equation: Equation, degrees: Degrees, constants: Sequence[str]) -> list[Family]:
    """Steps 2 and 3. It raises Exhausted if the family is too large."""
    starts = _starts(equation)
    budget = Budget(_WORK)
    for with_radicals in (False, True):
        found = [(point, x0) for x0, chart in starts if (point := _parametrized(chart, with_radicals))]
        if found:
            point, x0 = min(found, key=lambda pair: sum(map(size, pair[0].branches[0])))
            values = []
            for branch in point.branches:
                top, bottom = _approximant(equation, x0, branch, degrees, budget)
                values.append(
                    from_coefficients(top, equation.variable) / from_coefficients(bottom, equation.variable)
                )
            return _finished(equation, Parametrization(point.free, [values]), constants)
    starts = [(x0, lowered(chart, budget)) for x0, chart in starts]
    x0, chart = min(starts, key=lambda start: _root_of(start[1]))
    return _through_root(equation, x0, chart, degrees, constants, budget)


def _root_of(chart: Chart) -> tuple[int, str]:
    """The least degree in a variable that the hypersurface holds, and that variable."""
    return min((degree, name) for name in chart.names if (degree := polynomials.degree(chart.surface, name)))


def _starts(equation: Equation) -> list[tuple[fmpq, Chart]]:
    """Values of x0 with their hypersurfaces, the smallest first."""
    names = equation.names[1:]
    starts: list[tuple[fmpq, Chart]] = []
    for x0 in _small_integers():
        at_x0 = polynomials.replace(equation.polynomial, equation.variable, x0)
        simple = [part for part, n in polynomials.factor(at_x0) if n == 1 and names[-1] in parameters(part)]
        starts += [(x0, Chart(part, names, [*map(parameter, names)])) for part in simple[:1]]
        if len(starts) == _POINTS or equation.variable not in parameters(equation.polynomial):
            break
    return sorted(starts, key=lambda start: size(start[1].surface))


def _small_integers() -> Iterator[fmpq]:
    yield ZERO
    for number in count(1):
        yield from (fmpq(number), fmpq(-number))


def _parametrized(chart: Chart, with_radicals: bool) -> Parametrization | None:
    with suppress(Exhausted):
        return parametrize(chart, Budget(_CHART_WORK), with_radicals)
    return None


def _approximant(
    equation: Equation, x0: fmpq, initial: Sequence[Element], degrees: Degrees, budget: Budget
) -> tuple[list[Element], list[Element]]:
    """The numerator and the monic denominator, in powers of x."""
    point = [Counted(value, budget) for value in (initial[-1] * 0 + x0, *initial)]
    length = sum(degrees) + 1
    series = taylor(equation.terms, point, max(length, equation.order + 1))[:length]
    zero = series[0] * 0
    bottom = _recurrence(([zero] * degrees.bottom + series)[degrees.top + 1 :], zero)
    top = trim([sum(map(mul, bottom, series[k::-1]), zero) for k in range(degrees.top + 1)])
    inverse = (zero + 1) / bottom[-1]
    top, bottom = (translate([item * inverse for item in part], zero + -x0) for part in (top, bottom))
    return [item.value for item in top], [item.value for item in bottom]


def _recurrence(items: list[Element], zero: Element) -> list[Element]:
    """The denominator, by Berlekamp and Massey. They begin with the first terms, which are the smallest."""
    current, before, last, length, gap = [zero + 1], [zero + 1], zero + 1, 0, 1
    for k in range(len(items)):
        if error := sum(map(mul, current, items[k::-1]), zero):
            ratio = error / last
            correction = [*[zero] * gap, *[item * ratio for item in before]]
            corrected = [a - b for a, b in zip_longest(current, correction, fillvalue=zero)]
            if 2 * length <= k:
                before, last, length, gap = current, error, k + 1 - length, 0
            current = corrected
        gap += 1
    return trim(current)


def _finished(equation: Equation, found: Parametrization, constants: Sequence[str]) -> list[Family]:
    """The families in their own constants, made short and substituted."""
    families = []
    for value in (value for branch in found.branches for value in branch):
        value = short.renamed(value, found.free, constants)
        value = short.shortest(value, constants, equation.variable)
        _afford_substitution(equation, value)
        if equation.is_solved_by(value):
            families.append(Family(value, shown(value, equation.variable)))
    return families


def _afford_substitution(equation: Equation, value: Scalar) -> None:
    Budget(_WORK).spend(size(value) ** 2 * len(equation.terms) * equation.order**2)


def _through_root(
    equation: Equation, x0: fmpq, chart: Chart, degrees: Degrees, constants: Sequence[str], budget: Budget
) -> list[Family]:
    x = equation.variable
    _, solved = _root_of(chart)
    free = [name for name in chart.names if name != solved]
    minimal = coefficient_list(chart.surface, solved)
    root = Residue.root(minimal)

    def at_root(value: Scalar) -> Residue:
        return Residue(EXACT.polynomial(coefficient_list(value, solved)), root.modulus)

    initial = [at_root(numerator(value)) / at_root(denominator(value)) for value in chart.functions]
    top, bottom = _approximant(equation, x0, initial, degrees, budget)

    def written(items: Sequence[Residue]) -> Scalar:
        return from_coefficients([from_coefficients([*item.value.coeffs()], solved) for item in items], x)

    chart = Chart(chart.surface, chart.names, [written(top), written(bottom)])
    with suppress(Exhausted):
        varies = parameters(chart.surface) & set(free)
        for function in _coordinates([*top, *bottom], free, budget) if varies else []:
            if found := _in_coordinate(chart, solved, written([function]), budget):
                values = [[above / below for above, below in found.branches]]
                return _finished(equation, Parametrization(found.free, values), constants)

    name = root_name({*constants, x, *equation.parameters})
    surface, value = (
        short.renamed(item, [*free, solved], [*constants, name])
        for item in (chart.surface, written(top) / written(bottom))
    )
    _afford_substitution(equation, value)
    minimal = coefficient_list(surface, name)
    if divide(coefficient_list(numerator(equation.at(value)), name), minimal)[1]:
        return []
    members = conjugates(value, name, minimal, len(minimal) <= 3)
    return [Family(member, shown(member, x), constraint) for member, constraint in members]


def _coordinates(coefficients: list[Residue], free: list[str], budget: Budget) -> Iterator[Residue]:
    """Functions on the hypersurface that may have a low degree."""
    if len(free) == 1 and (function := low_function(coefficients, free[0], budget)):
        yield function
    yield from sorted((item for item in coefficients if item.value.length() > 1), key=size)[
        :_MOST_COEFFICIENTS
    ]


def _in_coordinate(chart: Chart, solved: str, function: Scalar, budget: Budget) -> Parametrization | None:
    """A parametrization with the function in place of the root, if it tells the conjugate roots apart."""
    minimal = coefficient_list(chart.surface, solved)
    element = Residue(EXACT.polynomial(coefficient_list(function, solved)), Residue.root(minimal).modulus)
    budget.spend(size(element) * len(minimal) ** 2)
    relation, expressed = subfield([element, Residue.root(minimal)])
    if expressed[0] != [0, 1]:
        return None
    surface = numerator(from_coefficients(relation, solved))
    moved = Chart(surface, chart.names, [*map(parameter, chart.names)])
    found = _parametrized(moved, False) or _parametrized(moved, True)
    if found is None:
        return None
    old_root = from_coefficients(expressed[1], solved)
    branches = []
    for branch in found.branches:
        values = dict(zip(chart.names, branch))
        values[solved] = short.substituted(old_root, values)
        budget.spend(sum(map(size, values.values())) * sum(map(size, chart.functions)))
        branches.append([short.substituted(item, values) for item in chart.functions])
    return Parametrization(found.free, branches)
