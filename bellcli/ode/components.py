"""Classical equations beyond the paper: those that split over the complex numbers, and rational solutions.

The components of an equation that is irreducible over Q are conjugate. The solution through one regular
point, over the field of that point, therefore gives them all.
"""

from __future__ import annotations

from itertools import count

from flint import fmpq

from bellcli.constants.algebra import polynomials
from bellcli.constants.algebra.field import ZERO, Scalar, parameters
from bellcli.constants.algebra.polynomials import coefficient_list, from_coefficients
from bellcli.constants.algebra.univariate import Element, pade, translate, trim
from bellcli.ode.equation import Equation
from bellcli.ode.extension import Residue, subfield
from bellcli.ode.families import conjugates, free_names, shifts
from bellcli.ode.modular import generic_series
from bellcli.ode.result import NONE, SOLVED, Family, Step, Verdict
from bellcli.ode.taylor import taylor


def _regular_point(equation: Equation) -> tuple[Scalar, Residue]:
    """A value of y, and a simple root y' that is not 0, of as low a degree as a few tries give."""
    found: list[tuple[int, int, list[Scalar]]] = []
    for trial in count():
        y = (trial + 1) // 2 * (-1) ** trial
        for part, multiplicity in polynomials.factor(polynomials.replace(equation.polynomial, "y", fmpq(y))):
            items = coefficient_list(part, "y'")
            if multiplicity == 1 and len(items) > 1 and items[0]:
                found.append((len(items), y, items))
        if found and trial >= 6:
            break
    _, y, items = min(found, key=lambda entry: entry[0])
    return fmpq(y), Residue.root(items)


def _centre(top: list[Element], bottom: list[Element]) -> tuple[list[Element], list[Element]]:
    """The shift of a solution that is the same from every point: Lemma 5.4, on the denominator if there is one."""
    guide = bottom if len(bottom) > 1 else top
    shift = -guide[-2] / guide[-1] / (len(guide) - 1)
    inverse = (bottom[-1] * 0 + 1) / bottom[-1]
    top, bottom = (translate([item * inverse for item in part], shift) for part in (top, bottom))
    return top, bottom


def _fit(series: list[Element], degree: int, rational: bool) -> tuple[list[Element], list[Element]] | None:
    """The polynomial or rational function of at most this degree that has this series."""
    top, bottom = pade(series, degree) if rational else (trim(series), [series[0] * 0 + 1])
    return (top, bottom) if max(len(top), len(bottom)) <= degree + 1 else None


def _construct(equation: Equation, degree: int, rational: bool, constant: str) -> list[Family]:
    y, slope = _regular_point(equation)
    series = taylor(equation.terms, [ZERO, y, slope], (2 if rational else 1) * degree + 2)
    fitted = _fit(series, degree, rational)
    if fitted is None or max(map(len, fitted)) < 2:
        return []
    top, bottom = _centre(*fitted)
    minimal, expressed = subfield([*reversed(top), *bottom])
    [root] = free_names(1, {constant, equation.variable, *equation.parameters}, "rqw")
    items = [from_coefficients(item, root) for item in expressed]
    solution = from_coefficients(items[len(top) - 1 :: -1], equation.variable) / from_coefficients(
        items[len(top) :], equation.variable
    )
    if not vanishes_at_roots(equation.at(solution), root, minimal):
        return []
    return [
        Family(value, shifts(value, constant, equation.variable), rule)
        for value, rule in conjugates(solution, root, minimal)
    ]


def vanishes_at_roots(value: Scalar, root: str, minimal: list[Scalar]) -> bool:
    quotient = polynomials.numerator(value) / polynomials.numerator(from_coefficients(minimal, root))
    return root not in parameters(polynomials.denominator(quotient))


def solve(equation: Equation, constant: str, rational: bool) -> Verdict:
    """The degree of a solution is that of its component in y' (Theorem 5.2, which holds for rational ones too)."""
    bound = equation.degree(1)
    kind = "rational function" if rational else "polynomial"
    steps = [
        Step(
            f"A solution is a {kind} of degree at most {bound}, found from its series at a regular point.", []
        )
    ]
    fitted = _fit(generic_series(equation, (2 if rational else 1) * bound + 6), bound, rational)
    families = []
    if fitted is not None:  # the degree modulo the prime is the true one, unless that prime is special
        likely = max(map(len, fitted)) - 1
        families = _construct(equation, max(likely, 1), rational, constant)
        families = families or (_construct(equation, bound, rational, constant) if likely < bound else [])
    if families:
        return Verdict(equation, SOLVED, families, None, [], steps)
    reason = (
        f"the series of the solution through a regular point is that of no {kind} of degree at most {bound}"
    )
    return Verdict(equation, NONE, [], reason, [], steps)
