"""A series beside the truth, at points, for a table or a plot."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from flint import acb, ctx, fmpq

from bellcli import limits
from bellcli.advice import Advice, Option
from bellcli.constants.algebra.field import IMAGINARY_UNIT, ZERO, Scalar
from bellcli.constants.algebra.trees import describe
from bellcli.constants.decision.decide import is_evidently_real
from bellcli.constants.decision.order import is_less
from bellcli.constants.values.evaluation import evaluate
from bellcli.errors import BellError, shorten
from bellcli.laplace.remainder import has_remainder
from bellcli.laplace.result import Expansion
from bellcli.numerics.integrand import NoValue
from bellcli.numerics.sums import BITS_PER_DIGIT, Sums, logarithmic_sizes, real_float
from bellcli.numerics.time_values import time_values
from bellcli.numerics.transform import abscissa, transform_values
from bellcli.numerics.value import Value
from bellcli.reader.parser import parse_list
from bellcli.syntax import tree
from bellcli.syntax.function import Function

DEFAULT_COUNT = 101  # on a segment
FAR_OFF = 0.01  # of the true value

_GUARD_BITS = 200
_BITS_PER_TERM = 8  # for the cancellation in a long alternating sum
_MOST_CANCELLING_TERMS = 2000

# The default range is measured in the radius |s| at which the series fails; for a series in t, in 1/radius.
_LARGEST_LOG_RADIUS = 50
_RADIUS_IN_S, _RADIUS_IN_T = 1.0, 0.25  # for a series with too few terms to show one
_FIRST_S, _LAST_S, _LAST_T = 0.5, 8, 1.25


class Point(NamedTuple):
    """The three sums of a series at one point, and the true value or a note on why there is none."""

    at: Scalar
    series: acb
    smallest_term: acb | None
    pade: acb | None
    value: acb | None
    note: str | None

    @property
    def far_off(self) -> bool | None:
        if self.value is None:
            return None
        return not self.series.is_finite() or abs(self.series - self.value) > FAR_OFF * abs(self.value)


class Points(NamedTuple):
    digits: int
    items: list[Point]


def segment(start: Scalar, stop: Scalar, count: int) -> list[Scalar]:
    return [start + (stop - start) * fmpq(k, max(count - 1, 1)) for k in range(count)]


def read_points(text: str, count: int) -> list[Scalar]:
    """A comma list, in which a..b stands for `count` points.

    >>> [to_string(point) for point in read_points("5, 1..2", 3)]
    ['5', '1', '3/2', '2']
    """
    points: list[Scalar] = []
    for item in text.split(",") if ".." in text else [text]:
        sides = [_read_numbers(side) for side in item.split("..")]
        if len(sides) > 2:
            raise BellError(f"'{shorten(item)}' is not a segment", "write its two ends, as in 5-30i..5+30i")
        is_segment = len(sides) == 2
        limits.POINTS.check(len(points) + (count if is_segment else len(sides[0])), "the list of points")
        points += segment(sides[0][0], sides[1][0], count) if is_segment else sides[0]
    return points


def _read_numbers(text: str) -> list[Scalar]:
    """A comma list, in which both i and j are the imaginary unit."""
    units = dict.fromkeys("ij", tree.Symbol("I"))
    nodes = [tree.substitute(node, units) for node in parse_list(text)]
    if any(node.names for node in nodes):
        raise BellError(f"'{shorten(text)}' is not a point", "give numbers such as 5,2+3i or 5-30i..5+30i")
    return [evaluate(node) for node in nodes]


def require_numeric(function: Function, points: Sequence[Scalar], in_time: bool, digits: int) -> None:
    """Refuses a job whose values could not be numbers, before any work is done."""
    if digits < 1:
        raise BellError(f"a value needs at least one digit, not {digits}")
    limits.DIGITS.check(digits, f"{digits} digits")
    if free := sorted(function.expression.names - {function.variable}):
        raise BellError(
            f"a number needs a value for {', '.join(free)}",
            Advice("give one with ", Option.PARAMETERS, f" {free[0]}=..."),
        )
    for point in points if in_time else ():
        if not is_evidently_real(point) or is_less(point, 0):
            raise BellError(f"the time {describe(point)} is not a real number from 0 up")


def default_points(expansion: Expansion, count: int) -> list[Scalar]:
    """A range that shows both where the series holds and where it fails; for a transform, on Im s = 1."""
    radius = _radius_of_failure(expansion)
    if expansion.is_transform:
        left = max(abscissa(expansion.source) or 0.0, 0.0)
        first = _to_two_digits(left + _FIRST_S * radius)
        last = _to_two_digits(left + _LAST_S * radius)
        return segment(first + IMAGINARY_UNIT, last + IMAGINARY_UNIT, count)
    last_delay = max((real_float(part.delay) for part in expansion.parts), default=0.0)
    return segment(ZERO, _to_two_digits(last_delay + _LAST_T / radius), count)


def _radius_of_failure(expansion: Expansion) -> float:
    """The |s|, or the 1/t, at which one of the last two terms grows as large as every earlier one."""
    sizes = logarithmic_sizes(expansion.parts[0].terms if expansion.parts else [])
    log_radii = []
    for power, size in sizes[-2:]:
        slopes = [(size - other_size) / (power - other) for other, other_size in sizes if other < power]
        if slopes:
            log_radii.append(min(slopes))
    if not log_radii:
        return _RADIUS_IN_S if expansion.is_transform else _RADIUS_IN_T
    return math.exp(max(min(max(log_radii), _LARGEST_LOG_RADIUS), -_LARGEST_LOG_RADIUS))


def _to_two_digits(value: float) -> fmpq:
    unit = fmpq(10) ** (math.floor(math.log10(value)) - 1)
    return unit * round(value / float(unit))


def evaluate_at(expansion: Expansion, points: Sequence[Scalar], digits: int) -> Points:
    """The sums of the series at each point, and the true value, which comes from the function itself."""
    cancelled_bits = _BITS_PER_TERM * min(expansion.order, _MOST_CANCELLING_TERMS)
    with ctx.workprec(BITS_PER_DIGIT * digits + _GUARD_BITS + cancelled_bits):
        sums = Sums(expansion)
        items = []
        for point, value in zip(points, _true_values(sums, points, digits)):
            terms = sums.terms(point)
            smallest_term = sums.to_smallest_term(terms) if expansion.is_transform else None
            pade = sums.pade(point) if expansion.is_transform else None
            items.append(Point(point, sums.whole(terms), smallest_term, pade, value.ball, value.note))
    return Points(digits, items)


def _true_values(sums: Sums, points: Sequence[Scalar], digits: int) -> list[Value]:
    source = sums.expansion.source
    try:
        if has_remainder(source.expression):
            raise NoValue("the input ends in an O-term, so there is no true value to compare with")
        if sums.expansion.is_transform:
            return transform_values(source, points, digits)
        return time_values(source, points, digits)
    except NoValue as error:
        return [Value(None, error.message)] * len(points)
