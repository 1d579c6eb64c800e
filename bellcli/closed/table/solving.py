"""Values for the wildcards of an entry, from equations that are linear in one of them or give its square."""

from __future__ import annotations

from collections.abc import Iterator

from bellcli.closed.algebra.signs import natural_sign
from bellcli.closed.table.pair import SHIFT, WILDCARDS
from bellcli.constants.algebra.field import Scalar, parameters
from bellcli.constants.algebra.polynomials import (
    coefficient_list,
    is_rational_in,
    numerator,
    replace,
)
from bellcli.constants.values.roots import some_root

UNKNOWNS = frozenset([*WILDCARDS.values(), SHIFT])
Solution = dict[str, Scalar]


def unknowns(value: Scalar) -> list[str]:
    return sorted(parameters(value) & UNKNOWNS)


def with_solution(value: Scalar, solution: Solution) -> Scalar:
    for name in unknowns(value):
        if name in solution:
            value = replace(value, name, solution[name])
    return value


def solutions(zeros: list[Scalar]) -> Iterator[Solution]:
    """Values that make all these vanish. An equation with a wildcard under a root is passed over.

    That does no harm, since a solution is only a proposal, which `matching` then proves.
    """
    zeros = [numerator(zero) for zero in zeros if all(is_rational_in(zero, name) for name in unknowns(zero))]
    zeros = sorted(filter(None, zeros), key=lambda zero: len(unknowns(zero)))
    if not zeros:
        yield {}
    if not zeros or not unknowns(zeros[0]):
        return
    for zero in zeros:
        for name in unknowns(zero):
            roots = _roots(coefficient_list(zero, name))
            for root in roots or []:
                for rest in solutions([replace(other, name, root) for other in zeros if other is not zero]):
                    yield {**rest, name: with_solution(root, rest)}
            if roots is not None:
                return


def _roots(items: list[Scalar]) -> list[Scalar] | None:
    """None if the equation is of no kind that is solved here. A square must not look negative."""
    if len(items) == 2 and not unknowns(items[1]):
        return [-items[0] / items[1]]
    if len(items) != 3 or items[1] or any(map(unknowns, items)):
        return None
    square = -items[0] / items[2]
    if not square or natural_sign(square) == -1:
        return [] if square else [square]
    root = some_root(square, 2)
    return [-root, root] if natural_sign(root) == -1 else [root, -root]
