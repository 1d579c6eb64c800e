"""Gaussian elimination over the constants."""

from __future__ import annotations

from collections.abc import Sequence

from bellcli.constants.algebra.field import ZERO, Scalar

Row = list[Scalar]


def padded(rows: Sequence[Row]) -> list[Row]:
    width = max(map(len, rows), default=0)
    return [row + [ZERO] * (width - len(row)) for row in rows]


def reduced(row: Row, basis: Sequence[Row]) -> Row:
    """What is left of a row modulo a basis in echelon form."""
    for other in basis:
        if weight := row[next(k for k, item in enumerate(other) if item)]:
            row = [a - weight * b if b else a for a, b in zip(row, other)]
    return row


def echelon(rows: Sequence[Row]) -> list[Row]:
    """The reduced echelon form, in the order of the pivots.

    >>> echelon([[fmpq(0), fmpq(2), fmpq(2)], [fmpq(1), fmpq(1), fmpq(0)], [fmpq(1), fmpq(2), fmpq(1)]])
    [[1, 0, -1], [0, 1, 1]]
    """
    basis: list[Row] = []
    for row in rows:
        rest = reduced(row, basis)
        if pivot := next(filter(None, rest), None):
            rest = [item / pivot for item in rest]
            basis = [*(reduced(other, [rest]) for other in basis), rest]
    return sorted(basis, key=lambda row: [not item for item in row])


def independent(rows: Sequence[Row]) -> list[int]:
    """The places of the rows that do not depend on those before them."""
    places: list[int] = []
    span: list[Row] = []
    for place, row in enumerate(rows):
        if any(rest := reduced(row, span)):
            span = echelon([*span, rest])
            places.append(place)
    return places
