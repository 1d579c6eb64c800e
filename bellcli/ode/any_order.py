"""Any order, and x in the coefficients: Theorem 3.2, then the Taylor polynomial through a generic point.

An irreducible F has a polynomial general solution if and only if prem(y^(n+1), F) = 0 for some n. That
pseudo-remainder is what is left of y^(n+1) once F and its derivatives have been used to remove the higher
derivatives. At a regular point it is, up to a factor that is not zero, coefficient n + 1 of the solution's
Taylor series. So it is never written out: the series at a random point modulo a prime shows the degree n.

The general solution is then the Taylor polynomial of degree n at a point whose initial values are free
constants, but for one that F = 0 fixes. It is substituted into F before it is returned.

The theorem gives no bound on n. So a search that finds nothing ends as "undecided", and never as "none".
"""

from __future__ import annotations

from itertools import count
from math import factorial
from typing import NamedTuple

from flint import fmpq

from bellcli.constants.algebra import polynomials
from bellcli.constants.algebra.field import Scalar, parameter, parameters
from bellcli.constants.algebra.polynomials import coefficient_list, from_coefficients
from bellcli.constants.algebra.univariate import trim
from bellcli.constants.printing.text import to_string
from bellcli.ode.components import vanishes_at_roots
from bellcli.ode.equation import Equation
from bellcli.ode.extension import Residue
from bellcli.ode.families import conjugates, free_names, root_name, with_constants
from bellcli.ode.modular import generic_series
from bellcli.ode.result import SOLVED, UNDECIDED, Family, Step, Verdict
from bellcli.ode.taylor import taylor

_TRIALS = 5  # values of x, unless an earlier one leaves a linear equation
_SPARE_TERMS = 4  # past the highest degree, so that a single zero coefficient does not pass for the end


class _Start(NamedTuple):
    """At this x, the polynomial `condition` fixes the derivative of the order `solved`."""

    x: int
    solved: int
    condition: Scalar


class _Cost(NamedTuple):
    """Of a start. The fields count in this order."""

    degree: int  # of the condition in the derivative that it fixes
    trial: int
    divides: bool  # whether the solution will have free constants in a denominator
    preference: int


def _generic_point(equation: Equation) -> _Start:
    """A value of x, and the initial value that is easiest to solve for there."""
    found: list[tuple[_Cost, _Start]] = []
    for trial in count():
        x = (trial + 1) // 2 * (-1) ** (trial + 1)  # 0, 1, -1, 2, -2, ...
        at_x = polynomials.replace(equation.polynomial, equation.variable, fmpq(x))
        for part, multiplicity in polynomials.factor(at_x):
            if multiplicity != 1 or equation.names[-1] not in parameters(part):
                continue  # the separant is zero there
            for order, name in enumerate(equation.names[1:]):
                items = coefficient_list(part, name)
                if len(items) > 1:
                    divides = bool(parameters(items[-1]) & set(equation.names))
                    cost = _Cost(len(items) - 1, trial, divides, -order if x else order)
                    found.append((cost, _Start(x, order, part)))
        if found and (trial + 1 >= _TRIALS or any(cost.degree == 1 for cost, _ in found)):
            break
    return min(found, key=lambda entry: entry[0])[1]


def _construct(equation: Equation, degree: int, taken: frozenset[str]) -> list[Family]:
    """The Taylor polynomial through a generic point, for each root of its condition, if it solves F."""
    x, solved, condition = _generic_point(equation)
    constants = free_names(equation.order, taken)
    root = root_name({*constants, *taken})
    free_orders = [order for order in range(equation.order + 1) if order != solved]
    initial: list[Scalar | Residue] = []
    for order, constant in zip(free_orders, constants):
        derivative = parameter(constant) * factorial(order)  # so the constant is a Taylor coefficient
        initial.append(derivative)
        condition = polynomials.replace(condition, equation.names[order + 1], derivative)
    minimal = coefficient_list(condition, equation.names[solved + 1])
    solved_value = Residue.root(minimal)
    initial.insert(solved, solved_value)

    zero = solved_value * 0
    point = [zero + item for item in (fmpq(x), *initial)]
    series = taylor(equation.terms, point, max(degree, equation.order) + 1)
    items = [from_coefficients([*item.value.coeffs()], root) for item in series]
    solution = polynomials.horner(items, parameter(equation.variable) - x)
    if not vanishes_at_roots(equation.at(solution), root, minimal):
        return []

    at_most_quadratic = len(minimal) - 1 <= 2
    holds_constants = any(parameters(item) & set(constants) for item in minimal)
    families = []
    for member, constraint in conjugates(solution, root, minimal, at_most_quadratic or not holds_constants):
        if x and not constraint:
            member = _renamed(member, constants, equation.variable)
        families.append(with_constants(member, constraint, equation.variable))
    return families


def _renamed(solution: Scalar, names: list[str], variable: str) -> Scalar:
    """Make a coefficient that is linear in a constant that constant itself, where the family gets shorter."""
    for name in names:
        if not polynomials.is_rational_in(solution, name):
            continue
        choices = [solution]
        for item in coefficient_list(solution, variable):
            line = [] if name in parameters(polynomials.denominator(item)) else coefficient_list(item, name)
            if len(line) == 2:
                choices.append(polynomials.replace(solution, name, (parameter(name) - line[0]) / line[1]))
        solution = min(choices, key=lambda choice: len(to_string(choice)))
    return solution


def solve(equation: Equation, max_degree: int, taken: frozenset[str]) -> Verdict:
    """Searches up to a degree. The free constants avoid the names that are `taken`.

    >>> verdict = solve(Equation.read("y = x*y' + y'^2"), 5, frozenset())
    >>> [to_text(family.shown) for family in verdict.families]
    ['c*x + c^2']
    """
    series = generic_series(equation, max(max_degree, equation.order) + _SPARE_TERMS)
    degree = len(trim(series)) - 1
    if degree > max_degree:
        return Verdict(
            equation, UNDECIDED, [], reason=f"prem(y^(n+1), F) is not 0 for any n up to {max_degree}"
        )
    families = _construct(equation, degree, taken)
    if not families:
        reason = f"the candidate of degree {degree} does not satisfy the equation"
        return Verdict(equation, UNDECIDED, [], reason=reason)
    text = f"prem(y^({degree + 1}), F) = 0, so the Taylor polynomial through a generic point is the general solution."
    return Verdict(equation, SOLVED, families, steps=[Step(text, [])])
