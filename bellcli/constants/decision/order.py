"""The order of real constants, such as the powers in a series.

Constants have no `<` of their own, since comparing two may take a proof, or fail. These functions say so
by being calls. They raise for a constant that is not real, or whose sign is not known.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import cmp_to_key
from operator import itemgetter
from typing import Any, TypeVar

from bellcli.constants.algebra.field import ONE, Constant, Operand, Scalar
from bellcli.constants.decision.decide import sign

T = TypeVar("T")


def compare(first: Operand, second: Operand) -> int:
    """-1, 0 or 1, as the first is less than, equal to or greater than the second.

    >>> compare(evaluate(parse("e^pi")), evaluate(parse("pi^e")))
    1
    """
    if isinstance(first, Constant) or isinstance(second, Constant):
        return sign(ONE * first - second)
    return (first > second) - (first < second)


def is_less(first: Operand, second: Operand) -> bool:
    return compare(first, second) < 0


def is_at_most(first: Operand, second: Operand) -> bool:
    return compare(first, second) <= 0


def least(*values: Scalar | None) -> Scalar | None:
    """None stands for infinity, as it does for the precision of an exact sum."""
    result = None
    for value in values:
        if value is not None and (result is None or is_less(value, result)):
            result = value
    return result


def smallest(values: Iterable[Scalar]) -> Scalar:
    """Of at least one."""
    result = least(*values)
    assert result is not None
    return result


def ascending(items: Iterable[T], key: Callable[[T], Scalar]) -> list[T]:
    """A stable sort."""
    pairs: list[tuple[Any, T]] = [(key(item), item) for item in items]
    if any(isinstance(value, Constant) for value, _ in pairs):
        pairs = [(cmp_to_key(compare)(value), item) for value, item in pairs]
    return [item for _, item in sorted(pairs, key=itemgetter(0))]
