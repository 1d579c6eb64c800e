"""The recurrence of a series as a result: with its first terms, and the index from which it holds."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from flint import fmpq

from bellcli import limits
from bellcli.constants.algebra.field import ZERO, Scalar, dot, parameters
from bellcli.constants.decision.decide import is_zero
from bellcli.dfinite.algebra import NoRecurrence
from bellcli.dfinite.relation import INDEX, Sought, find_relation, value_at
from bellcli.errors import BellError
from bellcli.laplace.result import Expansion
from bellcli.notes import note

_TERMS_COMPARED = 4  # past the first ones, between the recurrence and the series


class Recurrence(NamedTuple):
    """The sum of factors[j] * a(n - j) is 0 for all n from `start` on, and factors[0] is not zero there."""

    expansion: Expansion  # of the first terms, which tells what a(n) is the coefficient of
    factors: dict[int, Scalar]
    start: int
    first: int  # the index of the first value
    values: list[Scalar]


def find_recurrence(sought: Sought, expand: Callable[[int], Expansion], shown: int | None) -> Recurrence:
    """The values go up to the index `shown`, and at least as far as the recurrence needs them.

    The relation is proved past some index. Below that it is tried on the terms themselves.
    """
    if shown is not None and shown < 0:
        raise BellError(f"the order must be 0 or more, not {shown}")
    expand(0).coefficients()  # a function with no such series has its own refusal
    relation = find_relation(sought, limits.RECURRENCE)
    expansion = expand(max(relation.past + _TERMS_COMPARED, shown or 0))
    first, values = expansion.coefficients()

    def holds(n: int) -> bool:
        factors = [value_at(factor, fmpq(n)) for factor in relation.factors.values()]
        earlier = [values[n - j - first] if n - j >= first else ZERO for j in relation.factors]
        return not is_zero(factors[0]) and is_zero(dot(factors, earlier))

    start = relation.past + 1
    if not all(map(holds, range(start, start + _TERMS_COMPARED))):
        raise NoRecurrence("no recurrence is found: the series is not that of the branch in the equation")
    while start > first + relation.order and holds(start - 1):
        start -= 1
    for remark in expansion.remarks:
        note(remark)
    if parameters(relation.factors[0]) - {INDEX}:
        note("the recurrence gives a term only where the parameters do not make its left side zero")
    count = (start if shown is None else max(start, shown + 1)) - first
    return Recurrence(expansion, relation.factors, start, first, values[:count])
