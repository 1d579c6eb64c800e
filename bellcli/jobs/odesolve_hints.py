"""Where `odesolve` finds nothing, the options that would give something for this equation."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from bellcli.advice import Advice, Option
from bellcli.constants.algebra import polynomials
from bellcli.constants.algebra.field import ZERO, Scalar, parameters
from bellcli.constants.values.evaluation import evaluate
from bellcli.errors import BellError
from bellcli.notes import collect_notes
from bellcli.ode.equation import Equation
from bellcli.ode.result import SOLVED, UNDECIDED, Particular, Solution
from bellcli.ode.solve import odesolve
from bellcli.reader.equation import Problem

# Another search is tried only for an equation so small that nobody feels it.
_MOST_TERMS, _MOST_DEGREE, _MOST_BITS, _MOST_PARAMETERS = 16, 3, 9, 3
_SEARCHED_DEGREE = 4
_SERIES = Advice(Option.SERIES, " gives the series of the solution")
_CLOSED = Advice(Option.CLOSED, " solves it by the Laplace transform")


def hints_for(
    problem: Problem,
    solution: Solution | None,
    particular: Particular | None,
    rational: bool,
    max_degree: int,
) -> list[str]:
    """Other kinds of exact solutions are named only if a quick search has found some."""
    found = solution or particular
    assert found is not None
    hints: list[str] = []
    is_open = not particular.complete if particular else solution is not None and solution.status == UNDECIDED
    if is_open and not (rational and problem.values):
        hints.append(Advice(Option.MAX_DEGREE, " widens the search"))
    if _is_small(found.equation):
        with collect_notes() as notes:
            with suppress(BellError):
                hints += _other_solutions(
                    problem, found.equation, particular is None, not rational, max_degree
                )
            notes.clear()
    return [*hints, *_other_methods(problem, found.equation)]


def analytic_hints(problem: Problem) -> list[str]:
    """For an equation that is not algebraic."""
    from bellcli.ivp.linear import as_linear, constant_coefficients

    linear = as_linear(problem.difference)
    is_constant = linear is not None and constant_coefficients(linear, problem.variable)
    return [_CLOSED, _SERIES] if is_constant else [_SERIES]


def _is_small(equation: Equation) -> bool:
    terms = equation.terms
    if len(terms) > _MOST_TERMS or len(equation.parameters) > _MOST_PARAMETERS or equation.has_radicals:
        return False
    top = equation.polynomial.top  # type: ignore[union-attr]
    return _degree(equation) <= _MOST_DEGREE and all(
        each.height_bits() <= _MOST_BITS for each in top.coeffs()
    )


def _degree(equation: Equation) -> int:
    """In y and its derivatives together."""
    return max(sum(powers[1:]) for powers in equation.terms)


def _is_riccati(equation: Equation) -> bool:
    return equation.order == 1 and all(y + 2 * slope <= 2 for _, y, slope in equation.terms)


def _other_solutions(
    problem: Problem, equation: Equation, single: bool, rational: bool, max_degree: int
) -> Iterator[str]:
    degree = min(max_degree, _SEARCHED_DEGREE)
    if single and not equation.is_classical:  # there a polynomial that is not constant is a general solution
        from bellcli.ode.particular import polynomial_solutions

        families = polynomial_solutions(problem.equation, degree).families
        if any(problem.variable in family.shown.names for family in families):
            yield Advice(Option.PARTICULAR, " lists the polynomial solutions that it has")
    is_decided = equation.is_classical or _degree(equation) == 1 or _is_riccati(equation)
    if not (rational and is_decided):
        return
    solution = odesolve(problem.equation, True, degree)
    if solution.status == SOLVED and not problem.values:
        yield Advice(Option.RATIONAL, " gives its rational general solution")
    elif solution.status == SOLVED:
        from bellcli.ivp.members import rational_members

        if rational_members(solution, problem):
            yield Advice(Option.RATIONAL, " gives a rational solution with these values")


def _other_methods(problem: Problem, equation: Equation) -> Iterator[str]:
    variable = equation.variable
    if _degree(equation) == 1:
        rows = [polynomials.derivative(equation.polynomial, name) for name in equation.names[1:]]
        has_pole = variable in parameters(polynomials.denominator(equation.polynomial / rows[-1]))
        if not has_pole and all(variable not in parameters(row / rows[-1]) for row in rows):
            yield _CLOSED
            return
    points = {evaluate(each.point) for each in problem.values}
    if len(points) > 1:
        return
    point = points.pop() if points else ZERO
    if _degree(equation) == 1:
        depths = [_multiplicity(row, variable, point) - k for k, row in enumerate(rows) if row]
        is_fit = depths[-1] == min(depths)  # the condition of Fuchs
    else:
        is_fit = bool(problem.values) or _has_simple_root_at_zero(equation)
    if is_fit:
        yield _SERIES
    elif not problem.values:
        yield Advice(
            Option.SERIES, " with ", Option.ABOUT, f" gives its series at a point other than {variable} = 0"
        )


def _multiplicity(polynomial: Scalar, variable: str, point: Scalar) -> int:
    count = 0
    while not polynomials.replace(polynomial, variable, point):
        polynomial, count = polynomials.derivative(polynomial, variable), count + 1
    return count


def _has_simple_root_at_zero(equation: Equation) -> bool:
    """For the highest derivative. An irreducible equation without the variable has one."""
    if equation.variable not in parameters(equation.polynomial):
        return True
    at_zero = polynomials.replace(equation.polynomial, equation.variable, ZERO)
    factors = polynomials.factor(at_zero) if parameters(at_zero) else []
    return any(count == 1 and equation.names[-1] in parameters(part) for part, count in factors)
