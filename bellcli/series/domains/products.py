"""Products of long rational series: half as long for an even or an odd factor, and shared among two cores."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpq_poly, fmpz, fmpz_poly

from bellcli.series.domains.two_cores import both

_WORTH_A_FORK = 8_000_000  # bits in the helper's products, which then take about 50 ms; a fork costs 30
_DEAREST_PARTS = 1.05  # times the cost of the whole, since parts can also be shared

Product = tuple[fmpq_poly, fmpq_poly, int]  # two factors, and the length at which their product is cut


class _Piece(NamedTuple):
    """x^shift * (first*second)(x^step), which is a part of the product with the number `owner`."""

    owner: int
    first: fmpq_poly
    second: fmpq_poly
    length: int
    shift: int
    step: int

    def cost(self) -> int:
        bits = self.first.numer().height_bits() + self.second.numer().height_bits()
        return bits * (self.first.length() + self.second.length()) // 2

    def value(self) -> fmpq_poly:
        return self.first.mul_low(self.second, self.length)

    def quarters(self) -> list[_Piece]:
        """The products of the low and high halves. That of the two high ones lies past the length."""
        half = (self.length + 1) // 2
        a, b, rest = self.first.truncate(half), self.second.truncate(half), self.length - half
        high = self._replace(length=rest, shift=self.shift + half * self.step)
        pieces = [
            self._replace(first=a, second=b),
            high._replace(first=self.first.right_shift(half), second=b),
            high._replace(first=a, second=self.second.right_shift(half)),
        ]
        return [piece for piece in pieces if piece.first and piece.second]


def _halves(values: fmpq_poly) -> dict[int, list[fmpz]]:
    """The numerators of the even powers under 0, and those of the odd ones under 1, unless all are zero."""
    items = values.numer().coeffs()
    return {parity: items[parity::2] for parity in (0, 1) if any(items[parity::2])}


def _pieces(index: int, first: fmpq_poly, second: fmpq_poly, length: int) -> list[_Piece]:
    if length <= 0:
        return []
    is_square = first is second  # FLINT squares faster if it gets the same object twice
    first = first.truncate(length)
    second = first if is_square else second.truncate(length)
    left, right = _halves(first), _halves(second)
    if len(left) == len(right) == 2:
        return [_Piece(index, first, second, length, 0, 1)]
    pieces = []
    for i, top in left.items():
        a = fmpq_poly(fmpz_poly(top), first.denom())
        for j, other in right.items():
            b = a if is_square else fmpq_poly(fmpz_poly(other), second.denom())
            if i + j < length:
                pieces.append(_Piece(index, a, b, (length - i - j + 1) // 2, i + j, 2))
    return pieces


def _cheapest(piece: _Piece) -> list[_Piece]:
    """The low half of a series has a shorter denominator, as a rule, so a product may cost less in parts."""
    whole = piece.cost()
    if whole < 2 * _WORTH_A_FORK or piece.first is piece.second:
        return [piece]
    parts = piece.quarters()
    return parts if sum(part.cost() for part in parts) < _DEAREST_PARTS * whole else [piece]


def multiply_all(products: Sequence[Product]) -> list[fmpq_poly]:
    """Independent products.

    With f = f0(x^2) + x f1(x^2), and g alike, f g has four parts f_i g_j of half the length. If f or g is
    even or odd, only two of them or one are not zero.

    >>> [p.coeffs() for p in multiply_all([(fmpq_poly([0, 1, 0, 2]), fmpq_poly([1, 1]), 4)])]
    [[0, 1, 1, 2]]
    """
    pieces = [piece for index, product in enumerate(products) for piece in _pieces(index, *product)]
    pieces = [part for piece in pieces for part in _cheapest(piece)]
    shares: tuple[list[_Piece], list[_Piece]] = ([], [])
    loads = [0, 0]
    for cost, piece in sorted(((piece.cost(), piece) for piece in pieces), key=lambda pair: -pair[0]):
        lighter = loads.index(min(loads))
        shares[lighter].append(piece)
        loads[lighter] += cost
    here, there = shares if loads[0] >= loads[1] else shares[::-1]
    if min(loads) < _WORTH_A_FORK:
        values = [piece.value() for piece in here + there]
    else:
        values = both(lambda: [piece.value() for piece in here], lambda: [piece.value() for piece in there])
    results = [fmpq_poly() for _ in products]
    for piece, value in zip(here + there, values):
        if piece.step > 1 and value:
            value = fmpq_poly(value.numer().inflate(piece.step), value.denom())
        results[piece.owner] += value.left_shift(piece.shift)
    return results


def multiply(first: fmpq_poly, second: fmpq_poly, length: int) -> fmpq_poly:
    return multiply_all([(first, second, length)])[0]
