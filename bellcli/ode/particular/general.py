"""The general solution, read from the list of all polynomial solutions.

A family that solves an irreducible equation, and has as many free constants as its order, is a general
solution (Theorem 3.5). If the list is complete and has no such family, there is none.
"""

from __future__ import annotations

from bellcli.constants.algebra.polynomials import denominator
from bellcli.ode.equation import Equation
from bellcli.ode.families import distinct
from bellcli.ode.particular.members import dimension, without_repeats
from bellcli.ode.particular.search import Search
from bellcli.ode.particular.shapes import written
from bellcli.ode.result import NONE, SOLVED, UNDECIDED, Verdict


def solve(equation: Equation, max_degree: int, taken: frozenset[str]) -> Verdict:
    """The free constants avoid the names that are `taken`. Beside families, a reason says why some may be missing.

    >>> to_text(solve(Equation.read("y'^3 - 4x y y' + 8y^2"), 5, frozenset()).families[0].shown)
    'c*(x - c)^2'
    """
    search = Search(max_degree)
    search.add(equation)
    general = [family for family in search.families if dimension(family) == equation.order]
    kept, _ = without_repeats(general, equation.variable)
    if families := distinct([written(family, equation.variable, taken) for family in kept]):
        nonzero = [denominator(family.value) for family in families]
        return Verdict(equation, SOLVED, families, "; ".join(search.gaps) or None, nonzero, search.steps)
    if search.gaps:
        return Verdict(equation, UNDECIDED, [], "; ".join(search.gaps), steps=search.steps)
    if equation.has_radicals and not equation.is_linear and any(map(dimension, search.families)):
        reason = "a family with fewer constants than the order could be the general solution of a factor"
        return Verdict(equation, UNDECIDED, [], reason, steps=search.steps)
    reason = "no family of polynomial solutions has as many free constants as the order"
    return Verdict(equation, NONE, [], reason, search.assumed, search.steps)
