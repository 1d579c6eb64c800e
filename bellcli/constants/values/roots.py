"""The roots of a polynomial in closed form: radicals where they are short, else numbered roots."""

from __future__ import annotations

from collections.abc import Sequence
from math import gcd

from flint import fmpq, fmpq_poly

from bellcli.constants.algebra.field import IMAGINARY_UNIT, PI, Scalar, generator, parameters, product
from bellcli.constants.algebra.polynomials import denominator, factor, horner, numerator
from bellcli.constants.algebra.ring import Kind, atom
from bellcli.constants.algebra.univariate import translate
from bellcli.constants.values import powers
from bellcli.syntax import tree
from bellcli.syntax.tree import ROOT, ROOT_VARIABLE, Call, Number, Symbol

_HIGHEST_DEGREE = 12  # for radicals; beyond it, numbered roots are shorter


def some_root(value: Scalar, index: int) -> Scalar:
    """A root on any branch, so whole powers of factors may leave the radical."""
    parts = [
        (part, side * count)
        for side, whole in ((1, numerator(value)), (-1, denominator(value)))
        for part, count in factor(whole)
    ]
    outside = product(part ** (count // index) for part, count in parts if parameters(part))
    inside = value / outside**index
    if isinstance(inside, fmpq) and inside < 0 and index % 2:
        return -outside * powers.power(-inside, fmpq(1, index))
    return outside * powers.power(inside, fmpq(1, index))


def _all_roots(value: Scalar, index: int) -> list[Scalar]:
    root = some_root(value, index)
    return [root * powers.exp(IMAGINARY_UNIT * PI * fmpq(2 * k, index)) for k in range(index)]


def radicals(items: Sequence[Scalar]) -> list[Scalar] | None:
    """The roots of a linear or quadratic polynomial in a power of the shifted variable."""
    degree = len(items) - 1
    if degree == 1:
        return [-items[0] / items[1]]
    if degree > _HIGHEST_DEGREE:
        return None
    centre = -items[-2] / (degree * items[-1])
    shifted = translate(items, centre)
    step = gcd(*[power for power, item in enumerate(shifted) if item])
    if degree > 2 * step:
        return None
    bases = [-shifted[0] / shifted[-1]] if degree == step else radicals(shifted[::step]) or []
    return [centre + root for base in bases for root in _all_roots(base, step)]


def numbered_roots(items: Sequence[fmpq]) -> list[Scalar]:
    """CRootOf(polynomial, 0), CRootOf(polynomial, 1), ... for an irreducible polynomial over Q."""
    whole = fmpq_poly(list(items)).numer()
    content = whole.content() * (1 if whole.leading_coefficient() > 0 else -1)
    terms = [(power, c // content) for power, c in enumerate(whole.coeffs()) if c]
    shown = tree.add(
        *[tree.multiply(Number(c), tree.power(Symbol(ROOT_VARIABLE), k)) for k, c in reversed(terms)]
    )
    return [
        generator(atom(Kind.VALUE, Call(ROOT, shown, Number(k)), real=False)) for k in range(len(items) - 1)
    ]


def roots(items: Sequence[Scalar]) -> list[Scalar] | None:
    """All roots of an irreducible polynomial, lowest coefficient first; None if they have no closed form."""
    monic = [item / items[-1] for item in items]
    if found := radicals(monic):
        return found
    rational = [item for item in monic if isinstance(item, fmpq)]
    if len(rational) == len(monic):
        return numbered_roots(rational)
    if len(monic) == 4:  # Cardano; generic parameters keep the cube root from vanishing
        centre = -monic[2] / 3
        p, q = monic[1] - 3 * centre * centre, horner(monic, centre)
        cubes = _all_roots(-q / 2 + some_root(q * q / 4 + p**3 / 27, 2), 3)
        return [centre + u - p / (3 * u) for u in cubes]
    return None
