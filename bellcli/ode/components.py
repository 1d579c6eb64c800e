"""Classical equations beyond the paper: those that split over the complex numbers, and rational solutions.

The components of an equation that is irreducible over Q are conjugate. The solution through one regular
point, over the field of that point, therefore gives them all.

1. A solution has at most the degree d of F in y'. A polynomial is its own Taylor series, and a rational
   function of degree d is the Padé approximant of its first 2d + 1 terms. So the series gives one candidate.
2. Shift it to a normal form that does not depend on the point. Its coefficients then lie in the field of
   the component, which is often much smaller than that of the point.
3. Substitute it into F. Each conjugate of that field gives one family.

For example, y'^4 - 32 y^2 has the components y'^2 = +-4 sqrt(2) y, and the solutions +-sqrt(2) (x + c)^2.
The coefficients of F must hold no radicals; `solve.py` removes them first.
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
from bellcli.ode.families import conjugates, root_name, shifts
from bellcli.ode.modular import generic_series
from bellcli.ode.result import NONE, SOLVED, Family, Step, Verdict
from bellcli.ode.taylor import taylor

_TRIALS = 7  # values of y, among which the simplest point is taken
_SPARE_EXACT_TERMS = 2
_SPARE_MODULAR_TERMS = 6  # they cost little, and make a chance fit unlikely


def _regular_point(equation: Equation) -> tuple[Scalar, Residue]:
    """A value of y, and a simple root y' that is not 0, of as low a degree as a few tries give."""
    found: list[tuple[int, int, list[Scalar]]] = []
    for trial in count():
        y = (trial + 1) // 2 * (-1) ** trial  # 0, -1, 1, -2, 2, ...
        for part, multiplicity in polynomials.factor(polynomials.replace(equation.polynomial, "y", fmpq(y))):
            items = coefficient_list(part, "y'")
            if multiplicity == 1 and len(items) > 1 and items[0]:
                found.append((len(items), y, items))
        if found and trial + 1 >= _TRIALS:
            break
    _, y, items = min(found, key=lambda entry: entry[0])
    return fmpq(y), Residue.root(items)


def _centre(top: list[Element], bottom: list[Element]) -> tuple[list[Element], list[Element]]:
    """The shift of a solution that is the same from every point: Lemma 5.4, on the denominator if there is one.

    The shift removes the second coefficient, and the denominator is made monic.
    """
    guide = bottom if len(bottom) > 1 else top
    shift = -guide[-2] / guide[-1] / (len(guide) - 1)
    inverse = (bottom[-1] * 0 + 1) / bottom[-1]
    top, bottom = (translate([item * inverse for item in part], shift) for part in (top, bottom))
    return top, bottom


def _terms_to_fit(degree: int, rational: bool) -> int:
    return 2 * degree if rational else degree


def _fit(series: list[Element], degree: int, rational: bool) -> tuple[list[Element], list[Element]] | None:
    """The numerator and denominator, of at most this degree, of the function that has this series."""
    if rational:
        top, bottom = pade(series, degree)
    else:
        top, bottom = trim(series), [series[0] * 0 + 1]
    return (top, bottom) if _degree(top, bottom) <= degree else None


def _degree(top: list[Element], bottom: list[Element]) -> int:
    return max(len(top), len(bottom)) - 1


def _construct(equation: Equation, degree: int, rational: bool, constant: str) -> list[Family]:
    """The three steps above. There are no families if no solution has at most this degree."""
    y, slope = _regular_point(equation)
    series = taylor(equation.terms, [ZERO, y, slope], _terms_to_fit(degree, rational) + _SPARE_EXACT_TERMS)
    fitted = _fit(series, degree, rational)
    if fitted is None or _degree(*fitted) < 1:
        return []
    top, bottom = _centre(*fitted)
    minimal, expressed = subfield([*reversed(top), *bottom])  # the leading coefficient is tried first
    root = root_name({constant, equation.variable, *equation.parameters})
    items = [from_coefficients(item, root) for item in expressed]
    numerator = from_coefficients(items[: len(top)][::-1], equation.variable)
    denominator = from_coefficients(items[len(top) :], equation.variable)
    solution = numerator / denominator
    if not vanishes_at_roots(equation.at(solution), root, minimal):
        return []
    return [
        Family(value, shifts(value, constant, equation.variable), constraint)
        for value, constraint in conjugates(solution, root, minimal)
    ]


def vanishes_at_roots(value: Scalar, root: str, minimal: list[Scalar]) -> bool:
    """Whether the minimal polynomial of `root` divides the value."""
    quotient = polynomials.numerator(value) / polynomials.numerator(from_coefficients(minimal, root))
    return root not in parameters(polynomials.denominator(quotient))


def solve(equation: Equation, constant: str, rational: bool) -> Verdict:
    """The degree of a solution is that of its component in y' (Theorem 5.2; it holds for rational ones too).

    >>> verdict = solve(Equation.read("y' + y^2"), "c", rational=True)
    >>> [to_text(family.shown) for family in verdict.families]
    ['1/(x + c)']
    """
    bound = equation.degree(1)
    kind = "rational function" if rational else "polynomial"
    steps = [
        Step(
            f"A solution is a {kind} of degree at most {bound}, found from its series at a regular point.", []
        )
    ]
    series = generic_series(equation, _terms_to_fit(bound, rational) + _SPARE_MODULAR_TERMS)
    fitted = _fit(series, bound, rational)
    families = []
    if fitted is not None:  # the degree modulo the prime is the true one, unless that prime is special
        likely = _degree(*fitted)
        families = _construct(equation, max(likely, 1), rational, constant)
        if not families and likely < bound:
            families = _construct(equation, bound, rational, constant)
    if families:
        return Verdict(equation, SOLVED, families, steps=steps)
    reason = (
        f"the series of the solution through a regular point is that of no {kind} of degree at most {bound}"
    )
    return Verdict(equation, NONE, [], reason=reason, steps=steps)
