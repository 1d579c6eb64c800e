"""The order that SymPy gives to the non-real roots of an irreducible polynomial.

SymPy (`dup_isolate_complex_roots_sqf`) starts from the rectangle [-B, B] x [0, B], with B twice the largest
coefficient over the leading one. It halves a rectangle until it holds one root: by a vertical line if it is
wider than high, else by a horizontal one. A root on the line goes to the right, or below. The roots are
then sorted by the lower left corners of their rectangles, which is not always the order of their real parts.

SymPy counts the roots in a rectangle by winding numbers, which takes minutes at degree 30. The same
halving is done here on balls around the roots.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from flint import acb, arb, ctx, fmpq, fmpq_poly, fmpz_poly


class _Rectangle(NamedTuple):
    left: fmpq
    bottom: fmpq
    width: fmpq
    height: fmpq


class _TooCoarse(Exception):
    """A ball touches a line, and its root may be on either side."""


def _roots_on_line(polynomial: fmpz_poly, vertical: bool, position: fmpq) -> int:
    """How many roots above the real axis lie exactly on a line: there Re p and Im p vanish together."""
    along, fixed = fmpq_poly([0, 1]), fmpq_poly([position])
    x, y = (fixed, along) if vertical else (along, fixed)
    real = imaginary = fmpq_poly([])
    for coefficient in reversed(polynomial.coeffs()):
        real, imaginary = real * x - imaginary * y + coefficient, real * y + imaginary * x
    common: Any = real.gcd(imaginary).numer().complex_roots()
    count = sum(root.imag.is_zero() for root, _ in common)
    return count // 2 if vertical else count  # on a vertical line they come in conjugate pairs


def _beyond(polynomial: fmpz_poly, roots: Sequence[acb], vertical: bool, position: fmpq) -> list[bool]:
    """For each root, whether it belongs to the half that is right of a line, or above it."""
    distances = [(root.real if vertical else root.imag) - arb(position) for root in roots]
    touching = sum(distance.contains(0) for distance in distances)
    if touching and touching != _roots_on_line(polynomial, vertical, position):
        raise _TooCoarse
    return [vertical if distance.contains(0) else distance > 0 for distance in distances]


def _sorted_by_rectangles(polynomial: fmpz_poly, roots: Sequence[acb]) -> list[acb]:
    bound = 2 * fmpq(max(map(abs, polynomial.coeffs())), abs(polynomial.leading_coefficient()))
    pending = [(_Rectangle(-bound, fmpq(0), 2 * bound, bound), list(range(len(roots))))]
    corners: dict[int, tuple[fmpq, fmpq]] = {}
    while pending:
        whole, inside = pending.pop()
        if len(inside) <= 1:
            corners.update(dict.fromkeys(inside, (whole.left, whole.bottom)))
            continue
        if whole.width > whole.height:
            first = whole._replace(width=whole.width / 2)
            second = first._replace(left=first.left + first.width)
            beyond = _beyond(polynomial, roots, True, second.left)
        else:
            first = whole._replace(height=whole.height / 2)
            second = first._replace(bottom=first.bottom + first.height)
            beyond = _beyond(polynomial, roots, False, second.bottom)
        pending.append((first, [index for index in inside if not beyond[index]]))
        pending.append((second, [index for index in inside if beyond[index]]))
    return [roots[index] for index in sorted(corners, key=corners.__getitem__)]


def upper_roots(polynomial: fmpz_poly) -> list[acb]:
    """Disjoint balls around the roots above the real axis, in SymPy's order."""
    bits = 64
    while True:
        with ctx.workprec(bits):
            found: Any = polynomial.complex_roots()
            try:
                return _sorted_by_rectangles(polynomial, [root for root, _ in found if root.imag > 0])
            except _TooCoarse:
                bits *= 2
