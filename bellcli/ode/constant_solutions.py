"""The constant solutions of an equation, which its general solution often leaves out.

At a constant y every derivative is 0, so F becomes a polynomial in x and y. The constant solves the equation
if it is a root of the coefficient of each power of x, and makes no denominator of the equation vanish.
"""

from __future__ import annotations

from bellcli.constants.algebra import polynomials
from bellcli.constants.algebra.field import Scalar, parameter, parameters
from bellcli.constants.algebra.polynomials import coefficient_list, coefficients, denominator
from bellcli.constants.algebra.trees import to_expression
from bellcli.constants.decision.decide import is_zero
from bellcli.ode.equation import Equation
from bellcli.ode.families import conjugates, distinct, free_names, root_name
from bellcli.ode.result import Family
from bellcli.syntax.tree import Symbol


def _at_rest(value: Scalar, variable: str) -> list[Scalar]:
    """The coefficients of the powers of x once every derivative is 0: polynomials in y."""
    equation = Equation(value, variable)
    rest = [name for name in equation.names if name != "y"]
    return [c for powers, c in coefficients(value, rest).items() if not any(powers[1:])]


def constant_solutions(equation: Equation, denominators: list[Scalar], taken: frozenset[str]) -> list[Family]:
    """`denominators` are those that were cleared from the equation, and new names avoid those `taken`.

    >>> found = constant_solutions(Equation.read("y'^2 = 4y - 8"), [], frozenset())
    >>> [to_text(family.shown) for family in found]
    ['2']
    """
    conditions = _at_rest(equation.polynomial, equation.variable)
    forbidden = [_at_rest(value, equation.variable) for value in denominators]
    if not all(forbidden):  # a denominator vanishes at every constant
        return []
    if not conditions:  # every constant is a solution; at first order, that is one of the families
        [name] = free_names(1, taken)
        return [] if equation.order == 1 else [Family(parameter(name), Symbol(name))]

    def all_vanish(values: list[Scalar], part: Scalar, at: Scalar) -> bool:
        """Whether polynomials in y vanish `at` a root of the irreducible `part`."""
        if not equation.has_radicals:
            return all("y" not in parameters(denominator(value / part)) for value in values)
        return all(is_zero(polynomials.replace(value, "y", at)) for value in values)

    root = root_name(taken)
    found = []
    for part, _ in polynomials.factor(conditions[0]):
        if "y" in parameters(part):
            for value, constraint in conjugates(parameter(root), root, coefficient_list(part, "y")):
                if not all_vanish(conditions[1:], part, value):
                    continue
                if not any(all_vanish(values, part, value) for values in forbidden):
                    found.append(Family(value, to_expression(value), constraint))
    return distinct(found)
