"""Any order, and x in the coefficients: Theorem 3.2, then the Taylor polynomial through a generic point.

An irreducible F has a polynomial general solution if and only if prem(y^(n+1), F) = 0 for some n. That
pseudo-remainder is what is left of y^(n+1) once F and its derivatives have been used to remove the higher
derivatives. At a regular point it is, up to a factor that is not zero, coefficient n + 1 of the solution's
Taylor series. So it is never written out: the series at a random point modulo a prime shows the degree n.

The general solution is then the Taylor polynomial of degree n at a point whose initial values are free
constants, but for one that F = 0 fixes. It is substituted into F before it is returned.

The theorem gives no bound on n, but the indicial polynomial at infinity does, so a series that goes on past it
proves "none". Only where that polynomial is zero does a search that finds nothing end as "undecided". A high
degree, and a family that has a root of a constant here, go to the list of all polynomial solutions.
"""

from __future__ import annotations

from itertools import count
from math import factorial
from typing import NamedTuple

from flint import fmpq

from bellcli import limits
from bellcli.constants.algebra import polynomials
from bellcli.constants.algebra.field import Scalar, parameter, parameters
from bellcli.constants.algebra.polynomials import coefficient_list, from_coefficients
from bellcli.constants.algebra.univariate import trim
from bellcli.constants.printing.text import to_string
from bellcli.ode.components import vanishes_at_roots
from bellcli.ode.equation import Equation
from bellcli.ode.extension import Residue
from bellcli.ode.families import conjugates, free_names, root_name, with_constants
from bellcli.ode.indicial import Degrees, natural_roots
from bellcli.ode.modular import generic_series
from bellcli.ode.result import NONE, SOLVED, UNDECIDED, Family, Step, Verdict
from bellcli.ode.taylor import taylor

_TRIALS = 5  # values of x, unless an earlier one leaves a linear equation
_SHORT_SERIES = 30  # the highest degree at which the series is tried first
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


def from_list(equation: Equation, max_degree: int, taken: frozenset[str]) -> Verdict:
    """By way of all polynomial solutions, which takes more code than most equations need to load."""
    from bellcli.ode.particular import general

    return general.solve(equation, max_degree, taken)


def _holds_root(family: Family, taken: frozenset[str]) -> bool:
    """Whether a free constant stands under a root, or in a constraint."""
    if family.constraint is not None:
        return len(family.constraint.names - taken) > 1
    return not all(
        polynomials.is_rational_in(family.value, name) for name in parameters(family.value) - taken
    )


def _by_series(equation: Equation, highest: int, taken: frozenset[str]) -> Verdict:
    """NONE says only that there is no general solution of at most this degree."""
    degree = len(trim(generic_series(equation, max(highest, equation.order) + _SPARE_TERMS))) - 1
    if degree > highest:
        step = Step(
            f"prem(y^({highest + 1}), F) is not 0, as the Taylor series through a generic point shows.", []
        )
        return Verdict(
            equation, NONE, [], "the Taylor series of the general solution goes on past that", steps=[step]
        )
    families = _construct(equation, degree, taken)
    if not families:
        reason = f"the candidate of degree {degree} does not satisfy the equation"
        return Verdict(equation, UNDECIDED, [], reason=reason)
    if any(_holds_root(family, taken) for family in families):
        listed = from_list(equation, degree, taken)
        if (
            listed.families
            and not listed.reason
            and not any(_holds_root(item, taken) for item in listed.families)
        ):
            families = listed.families
    text = f"prem(y^({degree + 1}), F) = 0, so the Taylor polynomial through a generic point is the general solution."
    return Verdict(equation, SOLVED, families, steps=[Step(text, [])])


def _without_bound(equation: Equation, degrees: Degrees, max_degree: int, taken: frozenset[str]) -> Verdict:
    """A search, and then a test that can rule out even a rational general solution."""
    verdict = _by_series(equation, max_degree, taken)
    if verdict.status != NONE:
        return verdict
    from bellcli.ode.rational import balances

    if not equation.may_hide_relations and (reason := balances.obstruction(equation)):
        return verdict._replace(reason=reason)
    reason = f"{degrees.conclusion()}, and there is no general solution of degree at most {max_degree}"
    return verdict._replace(status=UNDECIDED, reason=reason)


def _decide(equation: Equation, degrees: Degrees, max_degree: int, taken: frozenset[str]) -> Verdict:
    if not degrees.bounded:
        return _without_bound(equation, degrees, max_degree, taken)
    if not degrees.possible:
        return Verdict(equation, NONE, [], degrees.conclusion())
    highest = degrees.possible[-1]
    if equation.is_linear and (allowed := len(natural_roots(degrees.top.indicial))) < equation.order:
        reason = (
            f"it needs {equation.order} independent polynomial solutions of the homogeneous equation, "
            f"and the highest terms allow at most {allowed}"
            if equation.order > 1
            else "the highest terms allow no polynomial solution of the homogeneous equation but 0"
        )
        return Verdict(equation, NONE, [], reason)
    verdict = _by_series(equation, min(highest, _SHORT_SERIES), taken)
    if verdict.status == SOLVED:
        return verdict
    if verdict.status == UNDECIDED or highest > _SHORT_SERIES or equation.may_hide_relations:
        verdict = from_list(equation, max_degree, taken)
        affordable = highest**2 * len(equation.terms) <= limits.ELIMINATION.value
        if verdict.status == UNDECIDED and affordable and not equation.may_hide_relations:
            verdict = _by_series(equation, highest, taken)
    if verdict.status == SOLVED:
        return verdict
    return verdict._replace(reason=f"{degrees.conclusion()}, and {verdict.reason}")


def solve(equation: Equation, max_degree: int, taken: frozenset[str]) -> Verdict:
    """`max_degree` ends a search that has no bound. The free constants avoid the names that are `taken`.

    >>> verdict = solve(Equation.read("y = x*y' + y'^2"), 5, frozenset())
    >>> [to_text(family.shown) for family in verdict.families]
    ['c*x + c^2']
    >>> solve(Equation.read("y' = x*y"), 5, frozenset()).reason
    'the highest terms cannot cancel at any polynomial other than 0'
    """
    degrees = Degrees(equation.terms)
    verdict = _decide(equation, degrees, max_degree, taken)
    first = Step(degrees.explanation(taken), [])
    verdict = verdict._replace(steps=[first, *(step for step in verdict.steps if step.text != first.text)])
    if verdict.status != NONE:
        return verdict
    where = degrees.special_values(taken)
    reason = f"{verdict.reason}; this may not hold where {where}" if where else verdict.reason
    return verdict._replace(reason=reason, nonzero=[*verdict.nonzero, *degrees.nonzero()])
