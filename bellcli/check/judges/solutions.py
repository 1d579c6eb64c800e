"""Holds a claimed general solution against an equation: it must solve it, and have enough free constants."""

from __future__ import annotations

import re
from itertools import combinations

from flint import acb, acb_mat, arb, ctx

from bellcli.advice import Advice, Option
from bellcli.check.judges.coefficients import has_decimals, with_slack
from bellcli.check.outcome import ERROR, MISMATCH, OK, PROVED, Difference, Outcome
from bellcli.check.polynomials import compare_monomials, monomials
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


def _is_general(value: Scalar, constants: list[str], order: int, variable: str) -> bool:
    """Theorem 3.3: the constants must move y, y', ... independently. The Jacobian is taken at a generic point."""
    rows = [to_expression(value)]
    for _ in range(order - 1):
        value = polynomials.derivative(value, variable)
        rows.append(to_expression(value))
    generic, step = generic_value, acb(arb(2) ** -1000)

    def moved_value(row: Node, moved: str, by: acb) -> acb:
        return enclose_tree(row, lambda name: generic(name) + (by if name == moved else 0))

    def slope(row: Node, moved: str) -> acb:
        ends = [moved_value(row, moved, by) for by in (step, -step)]
        return (ends[0] - ends[1]) / (2 * step)

    with ctx.workprec(5000):
        columns = {name: [slope(row, name) for row in rows] for name in constants}
        minors = (
            acb_mat([columns[name] for name in chosen]).det() for chosen in combinations(constants, order)
        )
        return any(abs(minor) > arb(2) ** -1500 for minor in minors)


def _fault(solution: Solution, claim: Node) -> str | None:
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
        enough = _is_general(value, constants, min(orders), variable)
        return (
            None
            if enough
            else f"it solves the equation, but a general solution needs {min(orders)} free constant(s)"
        )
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


def judge_solution(solution: Solution, claims: list[str]) -> Outcome:
    """Each claim is a family, `none` or `undecided`."""
    correct = ", ".join(to_text(family.shown) for family in solution.general) or solution.status
    for text in claims:
        if text.strip().lower() in (NONE, UNDECIDED):
            if solution.status == UNDECIDED != text.strip().lower():
                return Outcome(ERROR, reason=f"the search is undecided: {solution.reason}")
            fault = (
                None
                if solution.status == text.strip().lower()
                else "there is a general solution"
                if solution.status == SOLVED
                else "it is proved that there is none"
            )
        else:
            variable = solution.equation.variable
            families = parse_list(re.sub(rf"\by\s*(\(\\?{variable}\))?\s*=", "", text), (variable,))
            fault = next(filter(None, (_fault(solution, family) for family in families)), None)
        if fault:
            return Outcome(MISMATCH, [Difference("y", text.strip(), correct)], fault)
    reason = f"the equation has {len(solution.general)} families" if solution.general[1:] else None
    if solution.status == UNDECIDED and UNDECIDED in map(str.lower, map(str.strip, claims)):
        reason = "the search ends undecided, as claimed; that says nothing about the solutions"
    return Outcome(OK, reason=reason, evidence=PROVED)


def judge_equation(equation: Equation, claim: str) -> Outcome:
    """The same equation, up to a constant factor."""
    ratio = to_equation(read_equation(claim))[0].polynomial / equation.polynomial
    if not any(map(is_variable, parameters(ratio))):
        return Outcome(OK, evidence=PROVED)
    return Outcome(MISMATCH, [Difference("equation", claim, to_text(equation.to_tree()))])
