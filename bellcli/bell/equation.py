"""Finds a small differential equation Q(z, f) f' = P(z, f) for the generating function f of some values.

The products z^a f^i and z^a f^i f' are put in a row, simplest first, and one that depends on those before it
gives an equation. The search runs on the first coefficients modulo a prime, so it only suggests an equation.
`holds` then tests it exactly, on all the values. Q may be zero, and the equation is then algebraic.
A second family is A(z) f'^2 = P(f), which holds for sin, cosh - 1 and their inverses.
"""

from __future__ import annotations

from collections.abc import Iterator
from math import gcd
from typing import NamedTuple

from flint import fmpq_mat, fmpq_poly, nmod_mat, nmod_poly

_PRIME = 2**61 - 1
_HEAVIEST = 8  # the weight of a product, where z and f' count 1 and f counts 2
_SEARCHED_TERMS = 64  # more than the 45 products of that weight


class Product(NamedTuple):
    """z^shift f^power f'^derivative."""

    shift: int
    power: int
    derivative: int


Equation = dict[Product, int]  # the products with their coefficients, whose sum is zero

LINEAR = [
    Product(weight - 2 * power - derivative, power, derivative)
    for weight in range(_HEAVIEST + 1)
    for derivative in (1, 0)
    for power in range((weight - derivative) // 2 + 1)
]
QUADRATIC = [product for i in range(_HEAVIEST // 2 + 1) for product in (Product(i, 0, 2), Product(0, i, 0))]


def _expand(product: Product, f: fmpq_poly, length: int) -> fmpq_poly:
    series = f.pow_trunc(product.power, length) if product.power else fmpq_poly([1])
    for _ in range(product.derivative):
        series = series.mul_low(f.derivative(), length)
    return series.left_shift(product.shift).truncate(length)


def holds(equation: Equation, f: fmpq_poly, length: int) -> bool:
    """Whether the first `length` coefficients of the sum are zero."""
    return sum((c * _expand(product, f, length) for product, c in equation.items()), fmpq_poly()) == 0


def likely_equations(f: fmpq_poly, known: int, family: list[Product]) -> Iterator[Equation]:
    """Those that the first of the `known` coefficients of f meet, the simplest first. Here f is log(1 + z).

    >>> f = fmpq_poly([0, *[fmpq((-1) ** (j - 1), j) for j in range(1, 21)]])
    >>> sorted(map(tuple, next(likely_equations(f, 20, LINEAR))))  # 1, f' and z f'
    [(0, 0, 0), (0, 0, 1), (1, 0, 1)]
    """
    length = min(known, _SEARCHED_TERMS)
    head, products = f.truncate(length + 1), family[: length * 3 // 4]
    columns = [_expand(product, head, length) for product in products]
    residues = [nmod_poly(column.numer(), _PRIME) for column in columns]
    echelon, rank = nmod_mat([[column[m] for column in residues] for m in range(length)], _PRIME).rref()
    pivots: list[int] = []
    for index in range(len(products)):
        if len(pivots) < rank and echelon[len(pivots), index] != 0:
            pivots.append(index)
            continue
        used = [*[pivot for row, pivot in enumerate(pivots) if echelon[row, index] != 0], index]
        matrix, _ = fmpq_mat([[columns[i][m] for i in used] for m in range(length)]).numer_denom()
        basis, nullity = matrix.nullspace()
        if nullity == 1:
            coefficients = [int(basis[row, 0]) for row in range(len(used))]
            common = gcd(*coefficients)
            yield {products[i]: c // common for i, c in zip(used, coefficients) if c}
