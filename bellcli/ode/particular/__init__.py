"""All polynomial solutions of an algebraic ODE, and a proof that none is missing where there is one.

`search` takes each factor of the equation, and the degrees that its indicial polynomials allow. A linear one goes
to `linear`. For another, `ansatz` sets up the system for the coefficients, and `elimination` solves it.
`members` makes the families explicit and drops those that others hold, and `shapes` writes them out.
"""

from __future__ import annotations

from collections.abc import Sequence

from bellcli.constants.algebra import polynomials
from bellcli.constants.algebra.field import parameters
from bellcli.constants.algebra.polynomials import denominator
from bellcli.ode.equation import Equation, is_variable, to_equation
from bellcli.ode.families import assumptions, check_degree, distinct
from bellcli.ode.indicial import Degrees
from bellcli.ode.particular.members import meeting, without_repeats
from bellcli.ode.particular.search import Search, Value
from bellcli.ode.particular.shapes import written
from bellcli.ode.result import Particular
from bellcli.syntax.text import quote
from bellcli.syntax.tree import Node


def polynomial_solutions(expression: Node, max_degree: int, values: Sequence[Value] = ()) -> Particular:
    """Each value is (order of a derivative, point, value). `max_degree` ends only a search that has no bound.

    >>> from bellcli.reader.equation import read_equation
    >>> found = polynomial_solutions(read_equation("(1 - x^2) y'' - 2x y' + 6y"), 20)
    >>> [to_text(family.shown) for family in found.families], found.complete
    (['c*(3*x^2 - 1)'], True)
    """
    check_degree(max_degree)
    equation, denominators = to_equation(expression)
    variable = equation.variable
    taken = expression.names.union([variable], *[parameters(item) for value in values for item in value[1:]])
    divisors = [other for other in map(equation.with_polynomial, denominators) if other.order >= 0]
    parts = [equation.with_polynomial(part) for part, _ in polynomials.factor(equation.polynomial)]
    factors = [part for part in parts if part.order >= 0]

    search = Search(max_degree, values, divisors)
    for factor in factors:
        search.add(factor)
    branches, assumed = without_repeats(search.families, variable)
    families = distinct([written(branch, variable, taken) for branch in branches])

    remarks = [
        remark
        for factor in factors
        if (remark := Degrees(factor.terms).remark(taken, bool(values or divisors)))
    ]
    remarks += [
        f"a member of a family at which {quote(divisor.to_tree())} vanishes is no solution, as the equation divides by that"
        for divisor in divisors
        if any(meeting(branch, [divisor.at(branch.value)], variable) is not None for branch in branches)
    ]
    assumed += [*search.assumed, *denominators, *[part.polynomial for part in parts if part.order < 0]]
    assumed += [denominator(item.value) for item in families]
    nonzero = assumptions(assumed, frozenset(name for name in taken if not is_variable(name, variable)))
    reason = "; ".join(search.gaps) or (None if families else _why_none(factors, bool(values)))
    return Particular(
        equation, families, not search.gaps, reason, [*dict.fromkeys(remarks)], nonzero, search.steps
    )


def _why_none(factors: list[Equation], has_values: bool) -> str:
    if has_values:
        return "no polynomial solution takes these values"
    reasons = []
    for degrees in (Degrees(factor.terms) for factor in factors):
        reasons.append(
            f"{degrees.conclusion()}, and {'none of those is a' if degrees.possible else '0 is no'} solution"
        )
    return "; ".join(dict.fromkeys(reasons))
