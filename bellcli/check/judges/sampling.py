"""Chooses where two sides of an equality are compared: values for the parameters, points, and digits."""

from __future__ import annotations

import math
import random
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from flint import acb, arb, ctx, fmpq

from bellcli.check.judges.degrees import is_linear
from bellcli.check.judges.kinks import cuts_and_argument, has_cut
from bellcli.constants.algebra.trees import to_expression
from bellcli.constants.decision.conditions import Condition
from bellcli.constants.enclosure.balls import enclose_tree, generic_value
from bellcli.laplace.impulses import has_impulses
from bellcli.laplace.pieces import has_jumps
from bellcli.laplace.signal import one_period, to_signal
from bellcli.numerics.integrand import Integrand, NoValue, constant, require_plain
from bellcli.numerics.sums import real_float
from bellcli.numerics.transform import abscissa, transform_values
from bellcli.syntax import tree
from bellcli.syntax.function import FREQUENCY, Function
from bellcli.syntax.statements import Relation
from bellcli.syntax.tree import Call, Node, Number, Power, Sum

DIGITS = 18
_EASILY_SEEN, _FAINTEST = 10, 80  # digits by which a part of a formula may lie below the rest
_FRACTIONS = [fmpq(n, 8) for n in (3, 5, 7, 9, 11, 13, 15, 17, 19, 21)]
_WHOLE_NUMBERS = [fmpq(n) for n in (2, 3, 4, 5, 6, 7)]
_ANY = [fmpq(n, 16) for n in range(-79, 160, 2)]
_DRAWS_FROM_POOL, _DRAWS_FROM_ANY = 50, 400  # tries at values that meet the conditions
_LOG_10 = 2.3  # the natural logarithm
_BITS_PER_DIGIT = 3.4  # a little over log2(10)
_LAST_TRY_BITS = 8000  # for a formula that cancels badly
_ENDLESS = 1e100  # a time or an abscissa this large counts as infinite
_LEAST_TIMES = 24  # at which two functions of time are compared
_GAPS = (
    fmpq(22, 7),
    fmpq(8, 7),
    fmpq(2, 7),
    fmpq(1, 14),
)  # from the abscissa to the first point, cheapest first
_DIGITS_PER_GAP = 2  # that a narrower gap must save, to be worth its slower quadrature


def working_bits(digits: int) -> int:
    """A precision with room for the rounding errors of an ordinary formula."""
    return 4 * digits + 60


class Plan(NamedTuple):
    points: list[fmpq]
    digits: int
    faintest: float  # the digits that it takes to see every part of the formulas; infinite if too many


def parameter_samples(names: Sequence[str], conditions: Sequence[Condition]) -> Iterator[dict[str, Node]]:
    """Two sets of values that meet the conditions, positive if they can be: one of fractions, one of whole numbers.

    The second takes the values in the opposite order, since a formula may hold for a < b only.
    """
    if not names:
        yield {}
        return
    for pool in (_FRACTIONS, _WHOLE_NUMBERS):
        chance = random.Random(0)
        first = pool[: len(names)]
        if pool is _WHOLE_NUMBERS:
            first.reverse()
        others = (
            chance.sample(source, len(names))
            for source in [pool] * _DRAWS_FROM_POOL + [_ANY] * _DRAWS_FROM_ANY
            if len(source) >= len(names)
        )
        for values in (first, *others):
            sample: dict[str, Node] = {name: Number(value) for name, value in zip(names, values)}
            if len(sample) == len(names) and meets(sample, conditions):
                yield sample
                break


def meets(sample: dict[str, Node], conditions: Sequence[Condition]) -> bool:
    return all(_holds(condition, sample) for condition in conditions)


def _holds(condition: Condition, sample: dict[str, Node]) -> bool:
    if not condition.names <= sample.keys():
        return True
    value = enclose_tree(tree.substitute(to_expression(condition.difference), sample), generic_value)
    if condition.relation is Relation.INTEGER:
        return bool(value.real.is_integer())
    if condition.relation is not Relation.REAL_PART_GREATER and not value.imag.contains(0):
        return False
    return condition.relation is Relation.REAL or bool(value.real > 0)


def in_frequency(sides: Sequence[Function]) -> bool:
    return any(side.variable == FREQUENCY for side in sides)


def side_values(side: Function, points: Sequence[fmpq], digits: int, transformed: bool) -> list[acb]:
    """The side at the points, which are values of s if `transformed`. Raises NoValue if one cannot be had."""
    if transformed and side.variable != FREQUENCY:
        for node in tree.walk(side.expression):
            if isinstance(node, Call):  # the plan does not see a late kink inside an integral or a sum
                require_plain(node)
        values = transform_values(side, points, digits)
        for value in values:
            if value.ball is None:
                raise NoValue(value.note or "the quadrature failed")
        return [value.ball for value in values if value.ball is not None]
    if has_impulses(*side):
        raise NoValue("an impulse has no value")
    at, balls = Integrand(*side).at, []
    for point in points:
        for bits in (working_bits(digits), 16 * digits + 600, _LAST_TRY_BITS):
            with ctx.workprec(bits):
                ball = at(acb(point))
            if ball.rel_accuracy_bits() > _BITS_PER_DIGIT * digits:
                break
        if not ball.is_finite():
            raise NoValue(f"the formula has no finite value at {side.variable} = {point}")
        balls.append(ball)
    return balls


def plan(sides: Sequence[Function], count: int, delays_compared: bool) -> Plan:
    """At least `count` points for two sides without parameters, one of them in time.

    Quadrature is cheap far right of the abscissa, but a part such as exp(-50 s) shows only near it. So the
    points move left, and then the digits grow, until every part shows. A late step of the side in time counts
    as such a part, unless the series have compared the delays.
    """
    in_time = [side for side in sides if side.variable != FREQUENCY]
    events = sorted({time for side in in_time for time in _event_times(side)})
    if not delays_compared:
        events = sorted({*events, *[time for side in in_time for time in _first_periods(side)]})
    if not in_frequency(sides):
        # Times in equal ratios, and one just after each event; prime denominators keep them off the steps.
        times = [fmpq(round(9 * 1.45**k) * 2 + 1, 137) for k in range(max(count, _LEAST_TIMES))]
        return Plan([*times, *[fmpq(math.ceil(time * 139) + 3, 139) for time in events]], DIGITS, 0)
    [formula] = [side.expression for side in sides if side.variable == FREQUENCY]
    bound = abscissa(in_time[0]) or 0.0
    if not bound < _ENDLESS:
        raise NoValue("the integral could not be shown to converge")
    start = fmpq(math.ceil(64 * max(bound, last_crossing(formula), 0)), 64)
    latest = 0 if delays_compared else max(events, default=0)
    plans = []
    for gap in _GAPS:
        points = [start + gap * fmpq(3, 2) ** k for k in range(count)]
        faintest = max(
            faintest_part(formula, points), latest * float(points[0] - max(int(bound), 0)) / _LOG_10
        )
        plans.append(Plan(points, DIGITS + math.ceil(min(faintest, _FAINTEST)), faintest))
        if faintest <= _EASILY_SEEN:
            return plans[-1]
    best = min(plans, key=lambda option: option.faintest + _DIGITS_PER_GAP * plans.index(option))
    return best if best.faintest <= _FAINTEST else Plan(plans[0].points, DIGITS, math.inf)


def _event_times(side: Function) -> Iterator[float]:
    """When a linear argument changes its sign, and the half period of a sine or a cosine."""
    for node in tree.walk(side.expression):
        if side.variable not in node.names or not isinstance(node, Call | Power):
            continue
        if side.variable in node.children[0].names and is_linear(node.children[0], side.variable):
            at = Integrand(node.children[0], side.variable).at
            start, slope = at(acb(0)).real, (at(acb(1)) - at(acb(0))).real
            time = float(arb.pi() / abs(slope) if tree.is_call(node, "sin", "cos") else -start / slope)
            if 0 < time < _ENDLESS:
                yield time


def _first_periods(side: Function) -> Iterator[float]:
    """When each endless jump has gone through one period. A jump that has none may come at any time."""
    if not has_jumps(*side):
        return
    for start, expression, _ in to_signal(*side).pieces:
        if has_jumps(expression, side.variable):
            period = one_period(expression, side.variable, "period'")
            if period is None:
                raise NoValue("the times at which the function jumps are not known")
            yield real_float(start + period.length)


def last_crossing(formula: Node) -> float:
    """A point right of which no argument in a formula in s is seen to meet a cut.

    A table's atan(2s/(s^2 - 3)) is meant for large s, and is off by pi left of sqrt(3). The search is on a
    grid up to 2^20, so it misses an argument that crosses twice within a fifth of s.
    """
    grid, last = [2 ** (k / 4) * 1.01 for k in range(80, -20, -1)], 0.0
    for node in tree.walk(formula):
        if not has_cut(node, FREQUENCY):
            continue
        cuts, argument = cuts_and_argument(node)
        at = Integrand(argument, FREQUENCY).at
        ends = [
            arb(0),
            *[constant(end).real for cut in cuts for end in (cut.low, cut.high) if end and not cut.imaginary],
        ]
        with ctx.workprec(200):
            values = [at(acb(s)) for s in grid]
            places = [(z.imag > 0, z.imag < 0, *[z.real < end for end in ends]) for z in values]
        known = [(s, place) for s, place, z in zip(grid, places, values) if z.rel_accuracy_bits() > 20]
        changes = [s for (s, place), (_, following) in zip(known, known[1:]) if place != following]
        last = max([last, *changes])
    return last


def faintest_part(formula: Node, points: Sequence[fmpq]) -> float:
    """By how many digits the least term of a sum lies below the largest, or the change of a call below its value."""
    shares = [arb(1)]
    with ctx.workprec(500):
        ends = [acb(points[0]), acb(points[-1])]
        for node in tree.walk(formula):
            if FREQUENCY in node.names and isinstance(node, Sum):
                sizes = [abs(Integrand(child, FREQUENCY).at(ends[0])).mid() for child in node.children]
                shares += [size / max(sizes) for size in sizes if size > 0]
            elif FREQUENCY in node.names and isinstance(node, Call) and node.name != tree.LIST:
                near, far = map(Integrand(node, FREQUENCY).at, ends)
                shares.append(abs(near - far) / (abs(near) + abs(far)))
        return max(-float(share.log()) / _LOG_10 if share > 0 else math.inf for share in shares)
