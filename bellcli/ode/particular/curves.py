"""Changes of unknowns that lead to a rational parametrization of a curve p(u, v) = 0, and so save a root.

The lines v = v0 + t (u - u0) through a point of multiplicity m meet a curve of degree d in d - m other points.
So with t for v, the equation has the degree d - m in u. The cusp v^2 = 4 u^3 becomes t^2 = 4 u, which gives
u = t^2/4 and v = t^3/4. The lines through a point at infinity are v = t + s u.

The points that are tried are those with a small whole u0, and those where the discriminant has a rational root.
That is enough for conics with such a point, singular cubics and the curves v^p = k u^q, but not for every curve of genus 0.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import permutations

from flint import fmpq

from bellcli.constants.algebra import polynomials
from bellcli.constants.algebra.field import Scalar, parameter, parameters, total
from bellcli.constants.algebra.polynomials import coefficients, degree, denominator
from bellcli.errors import LimitError
from bellcli.ode.particular.system import Branch, Work, size

_SMALL = (0, 1, -1, 2, -2)
_SEARCH = 30_000  # units of work for one curve


def _measure(value: Scalar, names: list[str]) -> tuple[int, int]:
    """Every change lowers this: the least degree in one unknown, and then the total degree."""
    terms = coefficients(value, names)
    return min((d for d in map(max, zip(*terms)) if d), default=0), max(map(sum, terms))


def _rational_roots(value: Scalar, name: str, branch: Branch, work: Work) -> Iterator[Scalar]:
    for part in work.factors(value):
        if degree(part, name) == 1:
            rest, leading = work.in_powers(part, name)
            if not branch.held(leading):
                yield -rest / leading


def _changes(branch: Branch, curve: Scalar, u: str, v: str, work: Work) -> Iterator[tuple[Scalar, Scalar]]:
    """What to put for v, and what must not vanish for that to be one to one."""
    terms = coefficients(curve, [u, v])
    highest = max(map(sum, terms))
    at_infinity = total(c * parameter(v) ** j for (i, j), c in terms.items() if i + j == highest)
    for slope in _rational_roots(at_infinity, v, branch, work):
        yield parameter(v) + slope * parameter(u), fmpq(1)
    work.charge(size(curve) ** 2 * highest)
    discriminant = polynomials.resultant(curve, polynomials.derivative(curve, v), v)
    for u0 in (*_rational_roots(discriminant, u, branch, work), *map(fmpq, _SMALL)):
        for v0 in _rational_roots(work.replace(curve, u, u0), v, branch, work):
            yield v0 + parameter(v) * (parameter(u) - u0), parameter(u) - u0


def _first_change(
    branch: Branch, curve: Scalar, own: list[str], work: Work
) -> tuple[str, Scalar, Scalar] | None:
    """The first of some changes that make the curve linear in an unknown: that of v, its image and its divisor."""
    before = _measure(curve, own)
    for u, v in permutations([name for name in own if name in parameters(curve)], 2):
        for image, divisor in _changes(branch, curve, u, v, work):
            parts = [part for part in work.factors(work.replace(curve, v, image)) if v in parameters(part)]
            if len(parts) == 1 and (after := _measure(parts[0], own)) < before:
                solvable = after[0] == 1 or _first_change(branch, parts[0], own, work)
                if solvable:
                    return v, image, divisor
    return None


def simpler_curve(branch: Branch, curve: Scalar, own: list[str], work: Work) -> list[Branch] | None:
    """The same solutions after one change of the unknowns that no other equation holds, if one helps."""
    trial = Work(min(_SEARCH, work.left // 4))
    allowed = trial.left
    try:
        change = _first_change(branch, curve, own, trial)
    except LimitError:
        change = None
    work.charge(allowed - max(trial.left, 0))
    if change is None:
        return None
    v, image, divisor = change
    work.assume([denominator(image)])
    changed = work.substitute(branch, v, image)
    on_the_line = branch.with_equations(divisor)
    return [on_the_line] if changed is None else [changed.with_nonzero(divisor), on_the_line]
