"""Splits an equation into factors, hands each to its method, and gathers the solutions."""

from __future__ import annotations

from bellcli import limits
from bellcli.constants.algebra import polynomials
from bellcli.constants.algebra.field import Constant, Scalar, parameters
from bellcli.constants.algebra.polynomials import denominator, numerator
from bellcli.constants.algebra.ring import Kind
from bellcli.constants.algebra.trees import to_expression
from bellcli.errors import BellError
from bellcli.notes import note
from bellcli.ode import feng_gao
from bellcli.ode.constant_solutions import constant_solutions, distinct
from bellcli.ode.equation import Equation, is_variable, to_equation
from bellcli.ode.families import free_names
from bellcli.ode.result import NONE, SOLVED, UNDECIDED, Solution, Verdict
from bellcli.syntax.text import quote
from bellcli.syntax.tree import Node

DEFAULT_DEGREE = 20


def odesolve(
    expression: Node, rational: bool = False, max_degree: int = DEFAULT_DEGREE, steps: bool = False
) -> Solution:
    if max_degree < 0:
        raise BellError(f"the highest degree must be 0 or more, not {max_degree}")
    limits.DEGREE.check(max_degree, "the highest degree")
    equation, denominators = to_equation(expression)
    _remark_on_constants(equation)
    taken = expression.names | {equation.variable}
    parts = (
        [equation]
        if _has_form(equation)
        else [equation.with_polynomial(p).normalized() for p, _ in polynomials.factor(equation.polynomial)]
    )
    parts = [
        part for part in parts if part.order < 0 or not any(_divides(part, other) for other in denominators)
    ]
    verdicts = [_solve_factor(part, taken, rational, max_degree, steps) for part in parts if part.order >= 1]
    general = distinct([family for verdict in verdicts for family in verdict.families])
    status = SOLVED if general else UNDECIDED if any(v.status == UNDECIDED for v in verdicts) else NONE
    reasons = [
        f"{quote(v.factor.to_tree())}: {v.reason}" if len(verdicts) > 1 else str(v.reason)
        for v in verdicts
        if v.reason
    ]
    for part in parts:
        if part.order == 0 and equation.variable in parameters(part.polynomial):
            note(f"the factor {quote(part.to_tree())} has no derivative; its roots are single solutions")
    nonzero = [value for verdict in verdicts for value in verdict.nonzero] + denominators
    nonzero += [part.polynomial for part in parts if part.order < 0] + [
        denominator(family.value) for family in general
    ]
    nonzero += [verdict.factor.leading_coefficient for verdict in verdicts]
    reason = (
        None if general else "; ".join(reasons) or "every factor with a derivative makes a denominator vanish"
    )
    constants = constant_solutions(equation, denominators, taken)
    names = frozenset(name for name in taken if not is_variable(name, equation.variable))
    return Solution(
        equation, status, general, constants, reason, _assumptions(nonzero, names), verdicts, rational
    )


def _has_form(equation: Equation) -> bool:
    return equation.is_classical and feng_gao.form_failure(equation, equation.degree(1)) is None


def _divides(part: Equation, other: Scalar) -> bool:
    return not part.holds_variables(denominator(other / part.polynomial))


def _remark_on_constants(equation: Equation) -> None:
    atoms = equation.polynomial.atoms() if isinstance(equation.polynomial, Constant) else []
    opaque = [atom for atom in atoms if atom.kind in (Kind.PI, Kind.EXPONENTIAL, Kind.VALUE)]
    if len(opaque) > 1 or any(atom.kind is Kind.VALUE for atom in opaque):
        note("the transcendental constants in the equation are taken to have no algebraic relation")


def _solve_factor(
    equation: Equation, taken: frozenset[str], rational: bool, most: int, show: bool
) -> Verdict:
    [constant] = free_names(1, taken)
    if _has_form(equation):
        verdict = feng_gao.solve(equation, constant, show)
        if verdict.families or not rational:
            return verdict
    if equation.has_radicals:
        return _through_norm(equation, taken, rational, most)
    if not equation.is_classical:
        from bellcli.ode import any_order

        verdict = any_order.solve(equation, most, taken)
        if rational and verdict.reason:
            return verdict._replace(
                reason=f"only first order with constant coefficients is decided, and {verdict.reason}"
            )
        return verdict
    top = equation.degree(1)
    copies = top - equation.degree(0)  # of conjugate components, if there are polynomial solutions
    if not rational and (
        copies < 2 or top % copies or feng_gao.form_failure(equation, top // copies, copies)
    ):
        why, nonzero = feng_gao.form_failure(equation, top) or ("", [])
        return Verdict(
            equation,
            NONE,
            [],
            f"step 1 of Algorithm 6.1: the equation is not of the form (5); {why}",
            nonzero,
            [],
        )
    from bellcli.ode import components

    return components.solve(equation, constant, rational)


def _through_norm(equation: Equation, taken: frozenset[str], rational: bool, most: int) -> Verdict:
    """The product of the conjugate equations has no radical, and its solutions include ours."""
    product = polynomials.norm(equation.polynomial)
    if not product:
        return Verdict(
            equation, UNDECIDED, [], "the radicals in the coefficients are not independent", [], []
        )
    parts = [equation.with_polynomial(part).normalized() for part, _ in polynomials.factor(product)]
    verdicts = [_solve_factor(part, taken, rational, most, False) for part in parts if part.order >= 1]
    candidates = [family for verdict in verdicts for family in verdict.families]
    families = [
        family for family in candidates if family.constraint is None and equation.is_solved_by(family.value)
    ]
    if families:
        return Verdict(equation, SOLVED, families, None, [], [])
    if any(family.constraint for family in candidates) or (candidates and not equation.is_classical):
        return Verdict(
            equation,
            UNDECIDED,
            [],
            "a conjugate equation has solutions, which could not be matched to this one",
            [],
            [],
        )
    status = UNDECIDED if any(verdict.status == UNDECIDED for verdict in verdicts) else NONE
    reason = "; ".join(verdict.reason or "its solutions belong to another conjugate" for verdict in verdicts)
    return Verdict(equation, status, [], f"in the product of its conjugates, {reason}", [], [])


def _assumptions(values: list[Scalar], names: frozenset[str]) -> list[Node]:
    """The distinct factors that hold parameters and nothing else."""
    shown: list[Node] = []
    for value in values:
        for part, _ in polynomials.factor(numerator(value)) if parameters(value) & names else []:
            if parameters(part) and parameters(part) <= names and (node := to_expression(part)) not in shown:
                shown.append(node)
    return shown
