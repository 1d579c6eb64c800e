"""The members of a rational general solution that have given values."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from bellcli.constants.algebra import polynomials
from bellcli.constants.algebra.field import ZERO, Scalar, parameter, parameters
from bellcli.constants.algebra.trees import to_expression
from bellcli.constants.decision.decide import is_zero
from bellcli.constants.values.evaluation import evaluate
from bellcli.constants.values.roots import roots
from bellcli.ode.families import free_names
from bellcli.ode.result import Family, Particular, Solution
from bellcli.reader.equation import Problem, Value

_REASON = "of the rational solutions, only those in a general solution were sought"


def with_rational_members(particular: Particular, solution: Solution, problem: Problem) -> Particular:
    """The polynomial solutions, and after them the others.

    The general solution of a linear or a Riccati equation holds all solutions, if its constant may be infinite.
    Another equation may have singular solutions, which are missed.
    """
    members = [Family(member, to_expression(member)) for member in rational_members(solution, problem)]
    families, equation = [*particular.families, *members], solution.equation
    holds_all = len(solution.general) == 1 and (equation.is_linear or equation.is_riccati)
    if holds_all and particular.complete and solution.general[0].constraint is None:
        reason = None if families else "no solution takes these values"
        nonzero = [*dict.fromkeys([*particular.nonzero, *solution.nonzero])]
        return particular._replace(families=families, reason=reason, nonzero=nonzero)
    return particular._replace(families=families, complete=False, reason=_REASON)


def rational_members(solution: Solution, problem: Problem) -> list[Scalar]:
    """Those that are no polynomials."""
    found: list[Scalar] = []
    for family in solution.general:
        if family.constraint is None:
            own = sorted(family.shown.names - problem.difference.names - {problem.variable})
            constants = free_names(len(own), problem.names | {problem.variable})
            general = evaluate(family.shown, dict(zip(own, map(parameter, constants))))
            for member in (
                member
                for function in (general, *_at_infinity(general, constants))
                for member in _members(function, constants, problem.values, problem.variable)
            ):
                has_pole = problem.variable in parameters(polynomials.denominator(member))
                is_right = all(
                    not _miss(member, each, problem.variable) for each in problem.values if has_pole
                )
                if has_pole and is_right and member not in found and solution.equation.is_solved_by(member):
                    found.append(member)
    return found


def _at_infinity(function: Scalar, constants: Sequence[str]) -> Iterator[Scalar]:
    """The limits as one constant grows, alone or with the others in proportion: (2x + c)/(x^2 + c x) tends to 1/x."""
    for name in constants:
        others = {other: parameter(other) / parameter(name) for other in constants if other != name}
        for scaled in ({}, others) if others else ({},):
            chart = evaluate(to_expression(function), {name: 1 / parameter(name), **scaled})
            if not is_zero(polynomials.replace(polynomials.denominator(chart), name, ZERO)):
                yield polynomials.replace(chart, name, ZERO)


def _miss(function: Scalar, value: Value, variable: str) -> Scalar:
    """The numerator of the difference from the value. It is not 0 at a pole."""
    for _ in range(value.order):
        function = polynomials.derivative(function, variable)
    return polynomials.replace(
        polynomials.numerator(function - evaluate(value.value)), variable, evaluate(value.point)
    )


def _members(
    function: Scalar, constants: list[str], values: Sequence[Value], variable: str
) -> Iterator[Scalar]:
    if not values:
        yield function
        return
    miss = _miss(function, values[0], variable)
    if is_zero(miss):
        yield from _members(function, constants, values[1:], variable)
        return
    for factor, _ in polynomials.factor(miss) if parameters(miss) else []:
        for name in [name for name in constants if name in parameters(factor)][-1:]:
            if not all(polynomials.is_rational_in(each, name) for each in (factor, function)):
                continue
            for root in roots(polynomials.coefficient_list(factor, name)) or []:
                if not is_zero(polynomials.replace(polynomials.denominator(function), name, root)):
                    # The same value again, since a pole of lower order may be left.
                    yield from _members(
                        polynomials.replace(function, name, root), constants, values, variable
                    )
