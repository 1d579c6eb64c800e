"""The field that a root of an irreducible polynomial generates over the field of the parameters."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count
from typing import NamedTuple

from flint import fmpq, fmpq_poly

from bellcli.constants.algebra.field import ONE, Scalar
from bellcli.constants.algebra.univariate import divide, euclid
from bellcli.series import dense
from bellcli.series.domains.domain import Polynomial
from bellcli.series.domains.exact import EXACT


class Residue:
    """A polynomial in the root, reduced modulo its minimal polynomial. Euclid's algorithm gives inverses.

    >>> root = Residue.root([fmpq(-2), fmpq(0), fmpq(1)])  # of r^2 - 2
    >>> (root / (root + 1)).value.coeffs()  # 2 - r
    [2, -1]
    """

    __slots__ = ("modulus", "value")

    def __init__(self, value: Polynomial, modulus: Polynomial) -> None:
        if value.length() >= modulus.length():
            if isinstance(value, fmpq_poly) and isinstance(modulus, fmpq_poly):
                value = value % modulus
            else:
                value = EXACT.polynomial(divide([*value.coeffs()], [*modulus.coeffs()])[1])
        self.value = value
        self.modulus = modulus

    @staticmethod
    def root(minimal: Sequence[Scalar]) -> Residue:
        return Residue(dense.VARIABLE, EXACT.polynomial([item / minimal[-1] for item in minimal]))

    def __bool__(self) -> bool:
        return self.value.length() > 0

    def __add__(self, other: Residue | Scalar | int) -> Residue:
        addend = other.value if isinstance(other, Residue) else EXACT.polynomial([ONE * other])
        return Residue(dense.add(EXACT, self.value, addend), self.modulus)

    def __mul__(self, other: Residue | Scalar | int) -> Residue:
        if isinstance(other, Residue):
            return Residue(
                dense.multiply(EXACT, self.value, other.value, 2 * self.modulus.length()), self.modulus
            )
        return Residue(dense.scale(EXACT, self.value, ONE * other), self.modulus)

    def __neg__(self) -> Residue:
        return self * -1

    def __sub__(self, other: Residue) -> Residue:
        return self + -other

    def __truediv__(self, other: Residue | int) -> Residue:
        if not isinstance(other, Residue):
            return self * fmpq(1, other)
        if isinstance(other.value, fmpq_poly) and isinstance(self.modulus, fmpq_poly):
            return self * Residue(other.value.xgcd(self.modulus)[1], self.modulus)
        [unit], cofactor = euclid([*self.modulus.coeffs()], [*other.value.coeffs()], 0)
        return self * Residue(EXACT.polynomial([item / unit for item in cofactor]), self.modulus)


class _Row(NamedTuple):
    vector: Polynomial  # in the root, and monic
    recipe: Polynomial  # the same number as a polynomial in the element


class _Powers:
    """The powers of an element in echelon form, up to the first that depends on those before it.

    That dependence is `minimal`, the element's minimal polynomial. The rows span the field that it generates.
    """

    def __init__(self, element: Residue) -> None:
        self.rows: list[_Row] = []
        power = element * 0 + 1
        for degree in count():
            rest, taken = self.reduce(power.value)
            recipe = dense.subtract(EXACT, dense.UNIT.left_shift(degree), taken)
            if not rest.length():
                self.minimal = recipe
                return
            scale = 1 / rest[rest.length() - 1]
            self.rows.append(_Row(dense.scale(EXACT, rest, scale), dense.scale(EXACT, recipe, scale)))
            self.rows.sort(key=lambda row: row.vector.length(), reverse=True)
            power = power * element

    def reduce(self, vector: Polynomial) -> tuple[Polynomial, Polynomial]:
        """What is left after Gaussian elimination, and what was taken away as a polynomial in the element."""
        taken: Polynomial = dense.NOTHING
        for row in self.rows:
            weight = vector[row.vector.length() - 1]
            vector = dense.subtract(EXACT, vector, dense.scale(EXACT, row.vector, weight))
            taken = dense.add(EXACT, taken, dense.scale(EXACT, row.recipe, weight))
        return vector, taken


def subfield(elements: Sequence[Residue]) -> tuple[list[Scalar], list[list[Scalar]]]:
    """The minimal polynomial of a generator of the field of some elements, and each as a polynomial in it.

    Each element is tried first, and then the sums of m^k times element k. By the proof of the theorem of the
    primitive element, all but finitely many m give a generator.

    >>> root = Residue.root([fmpq(-2), fmpq(0), fmpq(0), fmpq(0), fmpq(1)])  # of r^4 - 2
    >>> subfield([root * root, root * root + 3])
    ([-2, 0, 1], [[0, 1], [3, 1]])
    """
    for trial in count():
        if trial < len(elements):
            generator = elements[trial]
        else:
            generator = sum((element * trial**k for k, element in enumerate(elements)), elements[0] * 0)
        powers = _Powers(generator)
        reduced = [powers.reduce(element.value) for element in elements]
        if not any(rest.length() for rest, _ in reduced):
            break
    return [*powers.minimal.coeffs()], [[*taken.coeffs()] for _, taken in reduced]
