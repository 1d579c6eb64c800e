"""A short basis for the solutions of a linear equation, and a short particular solution."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import starmap

from bellcli.constants.algebra.field import (
    ZERO,
    Scalar,
    parameter,
    product,
    total,
)
from bellcli.constants.algebra.polynomials import coefficient_list, from_coefficients
from bellcli.constants.algebra.univariate import translate
from bellcli.ode.rational.echelon import Row, echelon, independent, padded, reduced
from bellcli.ode.rational.forms import factored, factors_in, shown
from bellcli.ode.rational.linear import Space
from bellcli.ode.result import Family
from bellcli.syntax import tree
from bellcli.syntax.text import to_text
from bellcli.syntax.tree import Node, Symbol

_MOST_TRANSLATED = 15_000  # the squared degree times the order and the count of points
_MOST_PAIRED = 5  # solutions, up to which combinations of two are tried


def linear_family(space: Space, constants: Sequence[str], x: str) -> Family:
    """c1 y1 + ... + cn yn + y0, with the shortest y_i of the echelon bases at infinity and each singular point."""
    forms = list(_echelon_forms(space, x))

    def function(row: Row) -> Scalar:
        return space.unit * from_coefficients(row, x)

    def member(row: Row) -> Scalar:
        return product(starmap(pow, factors_in(function(row), x)))

    def member_length(row: Row) -> tuple[int, int]:
        text = to_text(factored(member(row), x))
        return len(text), text.count(x)

    def length(row: Row) -> int:
        return len(to_text(shown(function(row), x)))

    rows = _independent(sorted((row for _, basis in forms for row in basis), key=member_length))
    if len(rows) <= _MOST_PAIRED:
        rows = _independent(
            sorted([*rows, *[new for row in rows for new in _paired(row, rows)]], key=member_length)
        )
    shortest = min((row for row, _ in forms), key=length)
    particular = function(min([shortest, *_paired(shortest, rows)], key=length))
    members = [member(row) for row in rows]

    nodes: list[Node] = [tree.multiply(Symbol(c), factored(y, x)) for c, y in zip(constants, members)]
    value = total([particular, *[parameter(c) * y for c, y in zip(constants, members)]])
    return Family(value, tree.add(*nodes, shown(particular, x)))


def _echelon_forms(space: Space, x: str) -> Iterator[tuple[Row, list[Row]]]:
    """The particular solution and the basis, reduced in the powers of x - x0 from either end."""
    rows = padded([space.particular, *space.basis])
    lines = [line for part in space.factors if len(line := coefficient_list(part, x)) == 2 and line[0]]
    cheap = len(rows[0]) ** 2 * len(space.basis) * len(lines) <= _MOST_TRANSLATED
    for point in [ZERO, *[-line[0] / line[1] for line in lines if cheap]]:
        moved = [translate(row, point) if point else row for row in rows]
        for step in (-1, 1):
            basis = echelon([row[::step] for row in moved[1:]])
            found = [row[::step] for row in (reduced(moved[0][::step], basis), *basis)]
            particular, *members = (translate(row, -point) if point else row for row in found)
            yield particular, members


def _independent(rows: list[Row]) -> list[Row]:
    """Each row that does not depend on those before it."""
    return [rows[k] for k in independent(rows)]


def _paired(row: Row, others: list[Row]) -> Iterator[Row]:
    """The row less a multiple of one other, which cancels one of that other's outer terms."""
    for other in others:
        places = [k for k, item in enumerate(other) if item]
        for k in {*places[:2], *places[-2:]} if other is not row else ():
            if row[k]:
                yield [a - row[k] / other[k] * b for a, b in zip(row, other)]
