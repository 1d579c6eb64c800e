"""A series beside the truth, at points: what `--at` shows and `--plot` draws."""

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
from bellcli.constants.enclosure.balls import enclose
from bellcli.constants.values.evaluation import evaluate
from bellcli.errors import BellError, shorten
from bellcli.laplace.remainder import has_remainder
from bellcli.laplace.result import Expansion
from bellcli.numerics.integrand import NoValue
from bellcli.numerics.sums import Sums, logarithmic_sizes
from bellcli.numerics.time_values import time_values
from bellcli.numerics.transform import Value, abscissa, transform_values
from bellcli.reader.parser import parse_list
from bellcli.syntax import tree
from bellcli.syntax.function import Function

DEFAULT_COUNT = 101  # on a segment
FAR_OFF = 0.01  # of the true value


class Point(NamedTuple):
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
    """A comma list, in which a..b stands for `count` points."""
    points: list[Scalar] = []
    for item in text.split(",") if ".." in text else [text]:
        ends = []
        for side in item.split(".."):
            nodes = [
                tree.substitute(node, dict.fromkeys("ij", tree.Symbol("I"))) for node in parse_list(side)
            ]
            if any(node.names for node in nodes):
                raise BellError(
                    f"'{shorten(side)}' is not a point", "give numbers such as 5,2+3i or 5-30i..5+30i"
                )
            ends.append([evaluate(node) for node in nodes])
        if len(ends) > 2:
            raise BellError(f"'{shorten(item)}' is not a segment", "write its two ends, as in 5-30i..5+30i")
        limits.POINTS.check(len(points) + (count if ends[1:] else len(ends[0])), "the list of points")
        points += segment(ends[0][0], ends[1][0], count) if ends[1:] else ends[0]
    return points


def require_numeric(function: Function, points: Sequence[Scalar], in_time: bool, digits: int) -> None:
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
    sizes = logarithmic_sizes(expansion.parts[0].terms if expansion.parts else [])
    # Where one of the last two terms first matches an earlier one in size.
    slopes = [
        min((size - s) / (power - p) for p, s in sizes if p < power)
        for power, size in sizes[-2:]
        if power > sizes[0][0]
    ]
    scale = math.exp(max(min(max(slopes), 50), -50)) if slopes else 1.0 if expansion.is_transform else 0.25

    def rounded(value: float) -> fmpq:
        unit = fmpq(10) ** (math.floor(math.log10(value)) - 1)
        return unit * round(value / float(unit))

    if expansion.is_transform:
        left = max(abscissa(expansion.source) or 0.0, 0.0)
        return segment(
            rounded(left + scale / 2) + IMAGINARY_UNIT, rounded(left + 8 * scale) + IMAGINARY_UNIT, count
        )
    latest = max((float(enclose(part.delay, 64).real) for part in expansion.parts), default=0.0)
    return segment(ZERO, rounded(latest + 1.25 / scale), count)


def evaluate_at(expansion: Expansion, points: Sequence[Scalar], digits: int) -> Points:
    # A long alternating sum cancels about as many bits as it has terms.
    with ctx.workprec(4 * digits + 200 + 8 * min(expansion.order, 2000)):
        sums = Sums(expansion)
        try:
            if has_remainder(expansion.source.expression):
                raise NoValue("the input ends in an O-term, so there is no true value to compare with")
            values = (
                transform_values(expansion.source, points, digits)
                if expansion.is_transform
                else time_values(sums, points, digits)
            )
        except NoValue as error:
            values = [Value(None, error.message)] * len(points)
        items = []
        for point, value in zip(points, values):
            terms = sums.terms(point)
            others = (
                (sums.to_smallest_term(terms), sums.pade(point)) if expansion.is_transform else (None, None)
            )
            items.append(Point(point, sums.whole(terms), others[0], others[1], value.ball, value.note))
    return Points(digits, items)
