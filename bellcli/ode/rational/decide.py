"""Hands one irreducible equation to the method that decides whether its general solution is rational."""

from __future__ import annotations

from collections.abc import Sequence

from bellcli.constants.algebra import polynomials
from bellcli.constants.algebra.field import ONE, ZERO, Scalar
from bellcli.constants.algebra.polynomials import coefficients, denominator
from bellcli.errors import LimitError, UndecidedError
from bellcli.ode.equation import Equation
from bellcli.ode.families import free_names
from bellcli.ode.rational import balances, fuchs, riccati, search, short
from bellcli.ode.rational.bases import linear_family
from bellcli.ode.rational.budget import Exhausted
from bellcli.ode.rational.exponents import has_no_hidden_relation
from bellcli.ode.rational.forms import shown
from bellcli.ode.rational.linear import NotRational, has_radicals, rational_space
from bellcli.ode.result import NONE, SOLVED, UNDECIDED, Family, Step, Verdict

_HIGHEST_SEARCH = 100  # degree
_GENERIC = ", for generic values of the parameters"


def solve(equation: Equation, max_degree: int, taken: frozenset[str]) -> Verdict | None:
    """The verdict, or None where radicals must first be removed. The constants avoid the names `taken`.

    >>> [to_text(family.shown) for family in solve(Equation.read("x^2*y'' = 2y"), 5, frozenset()).families]
    ['c1*x^2 + c2/x']
    >>> solve(Equation.read("y' = y^2 + x"), 5, frozenset()).status
    'none'
    """
    constants = free_names(equation.order, taken | {equation.variable})
    try:
        if equation.is_linear:
            return _linear(equation, constants)
        if equation.is_riccati:
            return _riccati(equation, constants)
        return None if equation.has_radicals else _nonlinear(equation, max_degree, constants)
    except NotRational as proof:
        return _none(equation, str(proof))
    except LimitError:
        return Verdict(
            equation, UNDECIDED, [], reason="a rational solution would be past the limits on degree or size"
        )
    except UndecidedError as error:
        return Verdict(equation, UNDECIDED, [], reason=str(error))


def _none(equation: Equation, reason: str) -> Verdict:
    if not has_no_hidden_relation(equation.polynomial):
        doubt = "but that rests on the constants in the equation having no relation"
        return Verdict(equation, UNDECIDED, [], reason=f"it seems that {reason}, {doubt}")
    generic = _GENERIC if equation.parameters else ""
    return Verdict(equation, NONE, [], reason=reason + generic)


def _checked(equation: Equation, family: Family, nonzero: Sequence[Scalar], method: str) -> Verdict:
    if not equation.is_solved_by(family.value):
        return Verdict(equation, UNDECIDED, [], reason="the candidate does not satisfy the equation")
    return Verdict(equation, SOLVED, [family], nonzero=nonzero, steps=[Step(method, [])])


def _linear(equation: Equation, constants: Sequence[str]) -> Verdict | None:
    names = equation.names[1:]
    row = [polynomials.derivative(equation.polynomial, name) for name in names]
    rest = coefficients(equation.polynomial, names).get((0,) * len(names), ZERO)
    *operator, right = (item / row[-1] for item in (*row, -rest))
    if any(has_radicals(denominator(item)) for item in (*operator, right)):
        return None
    space = rational_space(operator, right, equation.variable)
    method = (
        "The exponents at the singular points bound the denominator, and linear algebra gives the numerators."
    )
    return _checked(equation, linear_family(space, constants, equation.variable), space.nonzero, method)


def _riccati(equation: Equation, constants: Sequence[str]) -> Verdict | None:
    x = equation.variable
    terms = coefficients(equation.polynomial, equation.names[1:])
    c, b, a = (-terms.get((power, 0), ZERO) / terms[0, 1] for power in range(3))
    r = riccati.normal_form(a, b, c, x)
    if has_radicals(denominator(r)):
        return None
    try:
        value, nonzero = riccati.general_solution(a, b, r, constants[0], x)
    except NotRational as proof:
        fact = "this Riccati equation needs a related linear equation to have only rational solutions"
        raise NotRational(f"{fact}, but there {proof}") from None
    method = (
        "This is a Riccati equation, and its associated linear equation has a basis with a rational quotient."
    )
    return _checked(equation, Family(value, shown(value, x)), nonzero, method)


def _nonlinear(equation: Equation, max_degree: int, constants: Sequence[str]) -> Verdict:
    if reason := fuchs.obstruction(equation) or balances.obstruction(equation):
        raise NotRational(reason)
    bound = min(max_degree, _HIGHEST_SEARCH)
    degrees = search.likely_degrees(equation, bound)
    if degrees is None:
        _check_derivative(equation, bound)
        reason = (
            f"the general solution is no rational function of degree up to {bound}, and no bound is known"
        )
        return Verdict(equation, UNDECIDED, [], reason=reason)
    shape = f"a numerator of degree {degrees.top} and a denominator of degree {degrees.bottom}"
    try:
        families = search.construct(equation, degrees, constants)
    except Exhausted:
        reason = f"the general solution seems to have {shape}, but it is too large to build"
        return Verdict(equation, UNDECIDED, [], reason=reason)
    if not families:
        return Verdict(
            equation, UNDECIDED, [], reason=f"the candidate with {shape} does not satisfy the equation"
        )
    method = f"The series through a generic point is that of a rational function with {shape}."
    return Verdict(equation, SOLVED, families, steps=[Step(method, [])])


def _check_derivative(equation: Equation, max_degree: int) -> None:
    """The lowest derivative in F solves an equation of lower order. It and its integrals must be rational."""
    names = equation.names[1:]
    lowest = next(order for order in range(len(names)) if equation.degree(order))
    if (
        lowest == equation.order
        and polynomials.degree(equation.polynomial, equation.variable) + lowest <= max_degree
    ):
        # A rational root of F has at most the degree of F in x, and each integral adds at most 1. The search failed.
        raise NotRational(
            f"the equation gives {names[lowest]} as an algebraic function, whose integral is not rational"
        )
    if lowest in (0, equation.order):
        return
    lowered = equation.with_polynomial(short.renamed(equation.polynomial, names[lowest:], names))
    verdict = solve(lowered, max_degree, equation.parameters)
    if verdict is not None and verdict.status == NONE:
        cause = (verdict.reason or "").removesuffix(_GENERIC)
        raise NotRational(f"{names[lowest]} is not rational: with it as the unknown {names[0]}, {cause}")
    if verdict is None or not verdict.families or verdict.families[0].constraint:
        return
    value = verdict.families[0].value  # the others are its conjugates
    if has_no_hidden_relation(value) and not has_radicals(denominator(value)):
        try:
            rational_space([*[ZERO] * lowest, ONE], value, equation.variable)
        except NotRational:
            raise NotRational(f"{names[lowest]} is rational, but integrating it brings a logarithm") from None
