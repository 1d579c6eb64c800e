"""Holds a claimed general solution against an equation: it must solve it, and have enough free constants."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from flint import acb, acb_mat, arb, ctx

from bellcli.advice import Advice, Option
from bellcli.check.judges.coefficients import as_typed, has_decimals, with_slack
from bellcli.check.judges.polynomials import compare_monomials, monomials
from bellcli.check.outcome import ERROR, MISMATCH, OK, PROVED, Difference, Outcome, Written
from bellcli.constants.algebra import polynomials
from bellcli.constants.algebra.field import Scalar, parameters
from bellcli.constants.algebra.trees import to_expression
from bellcli.constants.decision.decide import is_zero
from bellcli.constants.enclosure.balls import enclose_tree, generic_value
from bellcli.constants.values.evaluation import evaluate
from bellcli.ode.equation import Equation, is_variable, rational_value, to_equation
from bellcli.ode.result import NONE, SOLVED, UNDECIDED, Family, Particular, Solution
from bellcli.reader.equation import Problem, derivative_name, read_equation
from bellcli.syntax import tree
from bellcli.syntax.text import quote, to_text
from bellcli.syntax.tree import Node, Symbol

# Central differences with the step h are right to about h^2, so a minor far above that is not zero.
_JACOBIAN_BITS, _STEP_BITS, _ZERO_BITS = 5000, 1000, 1500


class Claim(NamedTuple):
    """A text with its formulas. `none` and `undecided` have none."""

    text: str
    formulas: Sequence[Node]


def _is_general(value: Scalar, constants: list[str], order: int, variable: str) -> bool:
    """Theorem 3.3: the constants must move y, y', ... independently. The Jacobian is taken at a generic point."""
    rows = [to_expression(value)]
    for _ in range(order - 1):
        value = polynomials.derivative(value, variable)
        rows.append(to_expression(value))
    generic, step = generic_value, acb(arb(2) ** -_STEP_BITS)

    def moved_value(row: Node, moved: str, by: acb) -> acb:
        return enclose_tree(row, lambda name: generic(name) + (by if name == moved else 0))

    def slope(row: Node, moved: str) -> acb:
        ends = [moved_value(row, moved, by) for by in (step, -step)]
        return (ends[0] - ends[1]) / (2 * step)

    with ctx.workprec(_JACOBIAN_BITS):
        columns = {name: [slope(row, name) for row in rows] for name in constants}
        minors = (
            acb_mat([columns[name] for name in chosen]).det() for chosen in combinations(constants, order)
        )
        return any(abs(minor) > arb(2) ** -_ZERO_BITS for minor in minors)


def _fault(solution: Solution, claim: Node) -> str | None:
    """Why a formula is no general solution, or None if it is one."""
    variable = solution.equation.variable
    value, _ = rational_value(claim, "the claimed solution", variable)
    constants = sorted(claim.names - {variable} - solution.equation.parameters)
    if variable in parameters(polynomials.denominator(value)) and not solution.rational:
        return Advice("it is no polynomial; rational solutions need ", Option.RATIONAL)
    orders = [verdict.factor.order for verdict in solution.verdicts if verdict.factor.is_solved_by(value)]
    if orders:
        if _is_general(value, constants, min(orders), variable):
            return None
        return f"it solves the equation, but a general solution needs {min(orders)} free constant(s)"
    for family in solution.general if has_decimals(claim) else []:
        ours = sorted(family.shown.names - {variable} - solution.equation.parameters)
        rounded = tree.substitute(claim, {name: Symbol(other) for name, other in zip(constants, ours)})
        names = rounded.names | family.shown.names
        if (
            compare_monomials(monomials(with_slack(rounded), names), monomials(family.shown, names)).status
            == OK
        ):
            return None
    return "it does not satisfy the equation"


def _fault_of_claim(solution: Solution, claim: Claim) -> str | None:
    if not claim.formulas and claim.text != solution.status:
        return (
            "there is a general solution" if solution.status == SOLVED else "it is proved that there is none"
        )
    return next(filter(None, (_fault(solution, family) for family in claim.formulas)), None)


def _mismatch(claim: Claim, families: Sequence[Family], status: str, fault: str) -> Outcome:
    answer = ", ".join(to_text(family.shown) for family in families) or status
    answer = Written(families[0].shown) if len(families) == 1 else answer
    claimed = as_typed(claim.text) if claim.formulas else claim.text
    return Outcome(MISMATCH, [Difference(Written(Symbol("y")), claimed, answer)], fault)


def judge_solution(solution: Solution, claims: Sequence[Claim]) -> Outcome:
    """Each formula must be a general solution."""
    for claim in claims:
        if claim.text == NONE and solution.status == UNDECIDED:
            return Outcome(ERROR, reason=f"the search is undecided: {solution.reason}")
        if fault := _fault_of_claim(solution, claim):
            return _mismatch(claim, solution.general, solution.status, fault)
    reason = f"the equation has {len(solution.general)} families" if solution.general[1:] else None
    if solution.status == UNDECIDED and any(claim.text == UNDECIDED for claim in claims):
        reason = "the search ends undecided, as claimed; that says nothing about the solutions"
    return Outcome(OK, reason=reason, evidence=PROVED)


def judge_particular(problem: Problem, particular: Particular, claims: Sequence[Claim]) -> Outcome:
    """Each formula must solve the equation and have the values. That does not claim the list to be whole."""
    status = SOLVED if particular.families else NONE if particular.complete else UNDECIDED
    for claim in claims:
        if claim.text == NONE and status == UNDECIDED:
            return Outcome(ERROR, reason=f"the search is undecided: {particular.reason}")
        faults = (_fault_of_single(problem, particular, formula) for formula in claim.formulas)
        fault = next(filter(None, faults), None)
        if not claim.formulas and claim.text != status:
            fault = "there is a solution" if status == SOLVED else "it is proved that there is none"
        if fault:
            return _mismatch(claim, particular.families, status, fault)
    listed = ", ".join(quote(family.shown) for family in particular.families)
    return Outcome(
        OK, reason=f"each is a solution; those found are {listed}" if listed else None, evidence=PROVED
    )


def _fault_of_single(problem: Problem, particular: Particular, claim: Node) -> str | None:
    variable = problem.variable
    value, _ = rational_value(claim, "the claimed solution", variable)
    has_poles = [
        variable in parameters(polynomials.denominator(each))
        for each in (value, *[f.value for f in particular.families])
    ]
    if has_poles[0] and not any(has_poles[1:]):
        return "it is no polynomial"
    equation, denominators = to_equation(problem.equation)
    below = [equation.with_polynomial(each) for each in denominators if equation.holds_variables(each)]
    if not equation.is_solved_by(value) or any(
        each.order >= 0 and each.is_solved_by(value) for each in below
    ):
        return "it does not satisfy the equation"
    for each in problem.values:
        function = value
        for _ in range(each.order):
            function = polynomials.derivative(function, variable)
        miss = polynomials.numerator(function - evaluate(each.value))
        if not is_zero(polynomials.replace(miss, variable, evaluate(each.point))):
            return (
                f"it does not have {derivative_name(each.order)}({quote(each.point)}) = {quote(each.value)}"
            )
    return None


def judge_equation(equation: Equation, claim: str) -> Outcome:
    """The same equation, up to a constant factor."""
    ratio = to_equation(read_equation(claim))[0].polynomial / equation.polynomial
    if not any(map(is_variable, parameters(ratio))):
        return Outcome(OK, evidence=PROVED)
    return Outcome(MISMATCH, [Difference("equation", claim, Written(equation.to_tree()))])
