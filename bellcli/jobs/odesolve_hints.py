"""Where `odesolve` finds nothing, the options that would give something for this equation."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress

from bellcli.advice import Advice, Option
from bellcli.constants.algebra import polynomials
from bellcli.constants.algebra.field import ZERO, parameters
from bellcli.constants.values.evaluation import evaluate
from bellcli.errors import BellError
from bellcli.notes import collect_notes
from bellcli.ode.equation import Equation
from bellcli.ode.result import SOLVED, TRY_SERIES, UNDECIDED, Particular, Solution
from bellcli.ode.solve import odesolve
from bellcli.reader.equation import Problem
from bellcli.syntax.tree import ONE, Node

# Another search is tried only for an equation so small that nobody feels it.
_MOST_TERMS, _MOST_DEGREE, _MOST_BITS, _MOST_PARAMETERS = 16, 3, 9, 3
_SEARCHED_DEGREE = 4
_TRIED_ORDER = 1  # of a series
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
    reason = (particular or found).reason or ""
    if is_open and f"up to {max_degree}" in reason:
        hints.append(Advice(Option.MAX_DEGREE, " widens the search"))
    if is_open and "past the limit" in reason:
        hints.append(Advice(Option.NO_LIMITS, " raises this limit"))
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
    return [*[_CLOSED] * bool(is_constant and _has_closed_form(problem)), *series_hints(problem)]


def series_hints(problem: Problem) -> list[str]:
    """By a trial of the first terms, at the point of the values, or else at 0 and at 1."""
    from bellcli.ivp.series import series_solution

    def has_series(about: Node | None) -> bool:
        return _succeeds(lambda: series_solution(problem, _TRIED_ORDER, about).branches)

    if has_series(None):
        return [TRY_SERIES]
    return [_elsewhere(problem.variable)] if not problem.values and has_series(ONE) else []


def _has_closed_form(problem: Problem) -> bool:
    from bellcli.ivp.transform import closed_solution

    return _succeeds(lambda: closed_solution(problem).expression is not None)


def _succeeds(trial: Callable[[], object]) -> bool:
    """Its notes and errors are not for the user."""
    outcome = False
    with collect_notes() as notes:
        with suppress(BellError):
            outcome = bool(trial())
        notes.clear()
    return outcome


def _elsewhere(variable: str) -> str:
    return Advice(
        Option.SERIES, " with ", Option.ABOUT, f" gives its series at a point other than {variable} = 0"
    )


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


def _other_solutions(
    problem: Problem, equation: Equation, single: bool, rational: bool, max_degree: int
) -> Iterator[str]:
    degree = min(max_degree, _SEARCHED_DEGREE)
    if single and not equation.is_classical:  # there a polynomial that is not constant is a general solution
        from bellcli.ode.particular import polynomial_solutions

        families = polynomial_solutions(problem.equation, degree).families
        if any(problem.variable in family.shown.names for family in families):
            yield Advice(Option.PARTICULAR, " lists the polynomial solutions that it has")
    is_decided = equation.is_classical or equation.is_linear or equation.is_riccati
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
    """The usual cases are seen from the equation, which spares loading the engines for a trial."""
    variable = equation.variable
    points = {evaluate(each.point) for each in problem.values}
    is_initial = len(points) <= 1 and all(each.order < equation.order for each in problem.values)
    leading = polynomials.derivative(equation.polynomial, equation.names[-1])
    if equation.is_linear:
        rows = [polynomials.derivative(equation.polynomial, name) for name in equation.names[1:]]
        has_pole = variable in parameters(polynomials.denominator(equation.polynomial / leading))
        if not has_pole and all(variable not in parameters(row / leading) for row in rows):
            if is_initial or _has_closed_form(problem):
                yield _CLOSED
            return
    if len(points) > 1:
        return
    leading = polynomials.replace(leading, variable, points.pop() if points else ZERO)
    if is_initial and leading and parameters(leading).isdisjoint(equation.names):
        yield TRY_SERIES
    elif equation.is_linear or (problem.values and _is_small(equation)):
        yield from series_hints(problem)
    elif problem.values or _has_simple_root_at_zero(equation):
        yield TRY_SERIES
    else:
        yield _elsewhere(variable)


def _has_simple_root_at_zero(equation: Equation) -> bool:
    """For the highest derivative. An irreducible equation without the variable has one."""
    if equation.variable not in parameters(equation.polynomial):
        return True
    at_zero = polynomials.replace(equation.polynomial, equation.variable, ZERO)
    factors = polynomials.factor(at_zero) if parameters(at_zero) else []
    return any(count == 1 and equation.names[-1] in parameters(part) for part, count in factors)
