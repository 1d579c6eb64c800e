"""Any order, and x in the coefficients: Theorem 3.2, then the Taylor polynomial through a generic point."""

from __future__ import annotations

from itertools import count
from math import factorial

from flint import fmpq

from bellcli.constants.algebra import polynomials
from bellcli.constants.algebra.field import Scalar, parameter, parameters
from bellcli.constants.algebra.polynomials import coefficient_list, from_coefficients
from bellcli.constants.algebra.univariate import trim
from bellcli.constants.printing.text import to_string
from bellcli.ode.components import vanishes_at_roots
from bellcli.ode.equation import Equation
from bellcli.ode.extension import Residue
from bellcli.ode.families import conjugates, free_names, with_constants
from bellcli.ode.modular import generic_series
from bellcli.ode.result import SOLVED, UNDECIDED, Family, Step, Verdict
from bellcli.ode.taylor import taylor


def _generic_point(equation: Equation) -> tuple[int, int, Scalar]:
    """A value of x, the initial value that is easiest to solve for there, and the equation for it."""
    found = []
    for trial in count():
        x = (trial + 1) // 2 * (-1) ** (trial + 1)
        for part, multiplicity in polynomials.factor(
            polynomials.replace(equation.polynomial, equation.variable, fmpq(x))
        ):
            if multiplicity == 1 and equation.names[-1] in parameters(part):  # so the separant is not zero
                for order, name in enumerate(equation.names[1:]):
                    items = coefficient_list(part, name)
                    if len(items) > 1:
                        divided = bool(parameters(items[-1]) & set(equation.names))
                        found.append(
                            ((len(items), trial, divided, order if not x else -order), x, order, part)
                        )
        if found and (trial >= 4 or min(entry[0] for entry in found)[0] == 2):
            break
    return min(found, key=lambda entry: entry[0])[1:]


def _construct(equation: Equation, degree: int, taken: frozenset[str]) -> list[Family]:
    x, solved, condition = _generic_point(equation)
    names = free_names(equation.order, taken)
    [root] = free_names(1, {*names, *taken}, "rqw")
    others = [order for order in range(equation.order + 1) if order != solved]
    point: list[Scalar | Residue] = [parameter(name) * factorial(order) for name, order in zip(names, others)]
    for order, name in zip(others, names):
        condition = polynomials.replace(
            condition, equation.names[order + 1], parameter(name) * factorial(order)
        )
    minimal = coefficient_list(condition, equation.names[solved + 1])
    value = Residue.root(minimal)
    point.insert(solved, value)
    series = taylor(
        equation.terms, [value * 0 + item for item in (fmpq(x), *point)], max(degree, equation.order) + 1
    )
    items = [from_coefficients([*item.value.coeffs()], root) for item in series]
    solution = polynomials.horner(items, parameter(equation.variable) - x)
    if not vanishes_at_roots(equation.at(solution), root, minimal):
        return []
    simple = len(minimal) <= 3 or not any(parameters(item) & set(names) for item in minimal)
    return [
        with_constants(
            _renamed(member, names, equation.variable) if x and not constraint else member,
            constraint,
            equation.variable,
        )
        for member, constraint in conjugates(solution, root, minimal, simple)
    ]


def _renamed(solution: Scalar, names: list[str], variable: str) -> Scalar:
    """Make a coefficient that is linear in a constant that constant itself, where the family gets shorter."""
    for name in names:
        choices = [solution]
        for item in (
            coefficient_list(solution, variable) if polynomials.is_rational_in(solution, name) else []
        ):
            line = [] if name in parameters(polynomials.denominator(item)) else coefficient_list(item, name)
            if len(line) == 2:
                choices.append(polynomials.replace(solution, name, (parameter(name) - line[0]) / line[1]))
        solution = min(choices, key=lambda choice: len(to_string(choice)))
    return solution


def solve(equation: Equation, most: int, taken: frozenset[str]) -> Verdict:
    """Search up to the degree `most`."""
    # At a random point, coefficient n + 1 of the series is the value of prem(y^(n+1), F) over a unit.
    degree = len(trim(generic_series(equation, max(most, equation.order) + 4))) - 1
    families = _construct(equation, degree, taken) if degree <= most else []
    if families:
        text = f"prem(y^({degree + 1}), F) = 0, so the Taylor polynomial through a generic point is the general solution."
        return Verdict(equation, SOLVED, families, None, [], [Step(text, [])])
    reason = f"prem(y^(n+1), F) is not 0 for any n up to {most}"
    if degree <= most:
        reason = f"the candidate of degree {degree} does not satisfy the equation"
    return Verdict(equation, UNDECIDED, [], reason, [], [])
