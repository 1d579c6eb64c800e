"""Holds a claimed general solution against an equation: it must solve it, and have enough free constants."""

from __future__ import annotations

import re
from itertools import combinations

from flint import acb, acb_mat, arb, ctx

from bellcli.advice import Advice, Option
from bellcli.check.judges.coefficients import as_typed, has_decimals, with_slack
from bellcli.check.judges.polynomials import compare_monomials, monomials
from bellcli.check.outcome import ERROR, MISMATCH, OK, PROVED, Difference, Outcome, Written
from bellcli.constants.algebra import polynomials
from bellcli.constants.algebra.field import Scalar, parameters
from bellcli.constants.algebra.trees import to_expression
from bellcli.constants.enclosure.balls import enclose_tree, generic_value
from bellcli.errors import BellError
from bellcli.ode.equation import Equation, is_variable, rational_value, to_equation
from bellcli.ode.result import NONE, SOLVED, UNDECIDED, Solution
from bellcli.reader.equation import read_equation
from bellcli.reader.parser import parse_list
from bellcli.syntax import tree
from bellcli.syntax.text import to_text
from bellcli.syntax.tree import Node, Symbol

# Central differences with the step h are right to about h^2, so a minor far above that is not zero.
_JACOBIAN_BITS, _STEP_BITS, _ZERO_BITS = 5000, 1000, 1500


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
    if "y" in claim.names:
        hint = f"give y as a formula in {variable} and free constants"
        raise BellError("the claimed solution holds y itself", hint)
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


def _fault_of_text(solution: Solution, text: str) -> str | None:
    if text.lower() == solution.status != SOLVED:
        return None
    if text.lower() in (NONE, UNDECIDED):
        return (
            "there is a general solution" if solution.status == SOLVED else "it is proved that there is none"
        )
    variable = solution.equation.variable
    for family in parse_list(re.sub(rf"\by\s*(\(\\?{variable}\))?\s*=", "", text), (variable,)):
        if fault := _fault(solution, family):
            return fault
    return None


def _answer(solution: Solution) -> str:
    """The families, or else `none` or `undecided`."""
    if len(solution.general) == 1:
        return Written(solution.general[0].shown)
    return ", ".join(to_text(family.shown) for family in solution.general) or solution.status


def judge_solution(solution: Solution, claims: list[str]) -> Outcome:
    """Each claim is a family, `none` or `undecided`."""
    for text in map(str.strip, claims):
        if text.lower() == NONE and solution.status == UNDECIDED:
            return Outcome(ERROR, reason=f"the search is undecided: {solution.reason}")
        if fault := _fault_of_text(solution, text):
            claimed = text if text in (NONE, UNDECIDED) else as_typed(text)
            return Outcome(MISMATCH, [Difference(Written(Symbol("y")), claimed, _answer(solution))], fault)
    reason = f"the equation has {len(solution.general)} families" if solution.general[1:] else None
    if solution.status == UNDECIDED and UNDECIDED in map(str.lower, map(str.strip, claims)):
        reason = "the search ends undecided, as claimed; that says nothing about the solutions"
    return Outcome(OK, reason=reason, evidence=PROVED)


def judge_equation(equation: Equation, claim: str) -> Outcome:
    """The same equation, up to a constant factor."""
    ratio = to_equation(read_equation(claim))[0].polynomial / equation.polynomial
    if not any(map(is_variable, parameters(ratio))):
        return Outcome(OK, evidence=PROVED)
    return Outcome(MISMATCH, [Difference("equation", claim, Written(equation.to_tree()))])
