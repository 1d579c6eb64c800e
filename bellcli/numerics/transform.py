"""The true value of a Laplace transform, the integral of f(t) exp(-st) from 0 to infinity.

`tails` shows that the integral converges, and finds a T past which it is below the tolerance. `quadrature`
integrates up to T, and `fading` cuts a long wave short. The sum of their errors is a proved bound, unless the
piece beside a singular point could only be estimated (`ends`).

A short try comes first. Where it gives no proved value, the closed form is sought. If there is none, the rules
of `reductions` are tried. Where the work ran out, the terms are taken one by one, and at last a long try is made.

There is no value where convergence cannot be shown, and there are fewer digits or none where the integrand
oscillates too much. The transform is not continued left of its abscissa.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import partial
from itertools import islice

from flint import acb, arb, ctx, fmpq

from bellcli.constants.algebra.field import Scalar
from bellcli.constants.enclosure.balls import enclose
from bellcli.errors import BellError
from bellcli.laplace.impulses import separate, split_impulses
from bellcli.laplace.result import Impulse
from bellcli.laplace.written_out import for_values
from bellcli.numerics.accuracy import widened
from bellcli.numerics.ends import Pole
from bellcli.numerics.fading import Fading
from bellcli.numerics.growth import MayHavePoles, rational_midpoint
from bellcli.numerics.integrand import Integrand, NoValue, constant
from bellcli.numerics.quadrature import MOST_PANELS, Quadrature, TooCostly
from bellcli.numerics.reductions import integrand_of, period_of, turns_endlessly_at_zero, unfolded
from bellcli.numerics.tails import Tails
from bellcli.numerics.value import Value
from bellcli.numerics.waves import single_waves, waves_of
from bellcli.syntax.function import Function
from bellcli.syntax.tree import ZERO, Node

_Method = Callable[[Sequence[acb], arb, int], list[Value]]  # of the points, the tolerance and the most panels

_ABSCISSA_BITS, _TAIL_BITS, _POINT_BITS = 80, 128, 256
_ABSCISSA_HALF_LINES = 8
_SHORT_TRY = 2500  # panels
_MOST_WAVES = 8  # that are taken one by one
_CANCELLED_DIGITS = 6  # may be lost in their sum
_CLOSED_EFFORT = 200  # steps of the search for a closed form
_LARGEST_PHASE = 5000  # radians up to T; past that, a wave is faded out if it can be

# Points share samples if their logarithms of decay, and of turns in one decay, fall in the same bands.
_DECAY_BAND, _OSCILLATION_BAND = 2, 4

# The search for a tolerance, in bits.
_SPARE_BITS = 8  # of a result, beyond its digits
_FIRST_MARGIN, _NEXT_MARGIN = 6, 4
_LEAST_TELLING_BITS = 2  # a ball with no more good bits says nothing about the size of its value
_GUESSED_BITS = 60  # are then added, beside doubling
_FEWEST_BITS = 20  # below this, a costly integral is given up
_GUARD_BITS = 40  # of the working precision, beyond the tolerance
_POINT_PRECISION_FACTOR = 4  # s is multiplied by times that may be very large
_MOST_TRIES = 5

# The search for a pole to name in a message. It needs no accuracy, and must be short.
_SEARCH_TOLERANCE = 2**20
_SEARCH_PANELS = 2000
_NEAR_SEARCH, _FAR_SEARCH = 4, 2048  # the last t


def _integrate(tails: Tails, points: Sequence[acb], tolerance: arb, most_panels: int) -> list[Value]:
    function = tails.function
    waves = waves_of(function)
    try:
        stop, tail = tails.cut(min(s.real.lower() for s in points), tolerance)
    except TooCostly:
        cut = next(filter(None, (tails.cut_wave(wave, points, tolerance) for wave in waves)), None)
        if cut is None:
            raise
        stop, tail = cut
    turn = max(s.imag.abs_upper() for s in points) * stop
    for wave in waves:
        if abs(Integrand(wave.phase, function.variable).at(acb(stop))) + turn < _LARGEST_PHASE:
            continue
        if (cut := tails.cut_wave(wave, points, tolerance)) and cut[0] < stop:
            stop, tail = cut
        if faded := Fading(function, wave, points, tolerance, stop).values(tail, most_panels):
            return faded
    quadrature = Quadrature(function, points, tolerance, most_panels)
    return [Value(widened(ball, tail), proved=quadrature.proved) for ball in quadrature.integrals(stop)]


def _over_period(
    function: Function, period: Node, points: Sequence[acb], tolerance: arb, most_panels: int
) -> list[Value]:
    with ctx.workprec(_POINT_PRECISION_FACTOR * ctx.prec):
        length = constant(period).real
    quadrature = Quadrature(function, points, tolerance, most_panels)
    balls = quadrature.integrals(length)
    return [Value(-ball / (-s * length).expm1(), proved=quadrature.proved) for s, ball in zip(points, balls)]


def _values_of_group(
    integrate: _Method, points: Sequence[Scalar], digits: int, most_panels: int
) -> list[Value]:
    """The tolerance is absolute, so it is tightened until it suits the size of each value.

    If even the first pass of a long try costs too much, the tolerance is loosened, and the values come with a note.
    """
    wanted_bits = math.ceil(digits * math.log2(10)) + _SPARE_BITS
    tolerance_bits = wanted_bits + _FIRST_MARGIN
    found: dict[int, Value] = {}
    pending = list(range(len(points)))
    note = None
    for _ in range(_MOST_TRIES):
        try:
            with ctx.workprec(max(tolerance_bits, wanted_bits) + _GUARD_BITS):
                enclosed = [enclose(points[index], _POINT_PRECISION_FACTOR * ctx.prec) for index in pending]
                found.update(zip(pending, integrate(enclosed, arb(2) ** -tolerance_bits, most_panels)))
        except TooCostly as error:
            if most_panels < MOST_PANELS:
                raise
            note = error.message
            if found or tolerance_bits < _FEWEST_BITS:
                break
            tolerance_bits //= 2
            continue
        good_bits = {index: _good_bits(found[index]) for index in pending}
        pending = [index for index in pending if good_bits[index] < wanted_bits]
        if not pending or note:
            break
        tolerance_bits += max(_more_bits(good, wanted_bits, tolerance_bits) for good in good_bits.values())

    values = []
    for index in range(len(points)):
        if index in found and (ball := found[index].ball) is not None and ball.is_finite():
            values.append(found[index]._replace(note=note if index in pending else None))
        else:
            values.append(Value(None, note or "the quadrature failed"))
    return values


def _good_bits(value: Value) -> int:
    return 0 if value.ball is None else int(value.ball.rel_accuracy_bits())


def _more_bits(good_bits: int, wanted_bits: int, tolerance_bits: int) -> int:
    """By how much to tighten the tolerance, for a value that came out with so many good bits."""
    if good_bits > _LEAST_TELLING_BITS:
        return wanted_bits - good_bits + _NEXT_MARGIN
    return tolerance_bits + _GUESSED_BITS


def _group_of(s: acb, decay: arb) -> tuple[int, int]:
    """Points share their samples with those that need about as many. `decay` is Re(s) less the abscissa."""
    decay_band = decay.log() / _DECAY_BAND
    oscillation_band = (abs(s.imag) / decay + 1).log() / _OSCILLATION_BAND
    return int(rational_midpoint(decay_band).floor()), int(rational_midpoint(oscillation_band).floor())


def _explain(function: Function, failure: NoValue) -> str:
    """Where no tail can be bounded, a pole that can be named says more. Planning the panels runs into it."""
    stop = _FAR_SEARCH if isinstance(failure, MayHavePoles) else _NEAR_SEARCH
    try:
        Quadrature(function, [acb(1)], arb(_SEARCH_TOLERANCE), _SEARCH_PANELS).plan(arb(stop))
    except Pole as pole:
        return pole.message
    except NoValue:
        pass
    return failure.message


def abscissa(function: Function) -> float | None:
    """An upper bound on the abscissa of convergence, if one can be found.

    >>> abscissa(Function(parse("t*exp(2*t)"), "t")), abscissa(Function(parse("exp(t^2)"), "t"))
    (2.0, None)
    """
    function = function._replace(expression=separate(*for_values(function))[0])
    with ctx.workprec(_ABSCISSA_BITS):
        rates = [growth.scale.rate for _, growth in islice(Tails(function), _ABSCISSA_HALF_LINES)]
        if rates:
            return float(arb(min(rates)))
        if (inner := integrand_of(function)) and (bound := abscissa(inner)) is not None:
            return max(bound, 0.0)
        with suppress(NoValue):
            if _periodic(function, {0: fmpq(1)}, digits=1):
                return 0.0
    return None


def transform_values(function: Function, points: Sequence[Scalar], digits: int) -> list[Value]:
    """The transform at each point, to so many significant digits.

    >>> right, left = transform_values(Function(parse("sin(t)"), "t"), [fmpq(2), fmpq(-1)], 10)
    >>> abs(right.ball - fmpq(1, 5)) < 1e-10
    True
    >>> left.note
    'the integral could be shown to converge only right of the abscissa Re(s) = 0'
    """
    ordinary, impulses = split_impulses(*for_values(function))
    values = _ordinary_values(function._replace(expression=ordinary), points, digits)
    if not impulses:
        return values
    with ctx.workprec(_POINT_BITS + _POINT_PRECISION_FACTOR * digits):
        return [
            value if value.ball is None else value._replace(ball=value.ball + _of_impulses(impulses, point))
            for value, point in zip(values, points)
        ]


def _of_impulses(impulses: Sequence[Impulse], point: Scalar) -> acb:
    s, total = enclose(point, ctx.prec), acb(0)
    for delay, order, coefficient in impulses:
        total += enclose(coefficient, ctx.prec) * s**order * (-s * enclose(delay, ctx.prec)).exp()
    return total


def _ordinary_values(function: Function, points: Sequence[Scalar], digits: int) -> list[Value]:
    if function.expression == ZERO:
        return [Value(acb(0), proved=True)] * len(points)
    with ctx.workprec(_TAIL_BITS):
        tails = Tails(function)
        values, is_cut_short = _integrated(tails, dict(enumerate(points)), digits, _SHORT_TRY)
        if wanting := {index: points[index] for index, value in values.items() if not value.proved}:
            values.update(_from_closed_form(tails, wanting, digits))

        def missing(indices: Iterable[int]) -> dict[int, Scalar]:
            return {index: points[index] for index in indices if values[index].ball is None}

        for rule in (_periodic, _of_integral, _unfolded):
            if left := missing(values):
                with suppress(NoValue):  # the first reason stands
                    values.update(rule(function, left, digits))
        if left := missing(is_cut_short):
            values.update(_term_by_term(function, left, digits))
        if left := missing(is_cut_short):
            values.update(_integrated(tails, left, digits, MOST_PANELS)[0])
    return [values[index] for index in range(len(points))]


def _integrated(
    tails: Tails, points: dict[int, Scalar], digits: int, most_panels: int
) -> tuple[dict[int, Value], list[int]]:
    """The values by their numbers, and the numbers of those for which more panels might help."""
    if next(iter(tails), None) is None:
        return dict.fromkeys(points, Value(None, _explain(tails.function, tails.failure))), []
    values: dict[int, Value] = {}
    groups: dict[tuple[int, ...], list[int]] = {}
    costly = []
    for index, point in points.items():
        s = enclose(point, _POINT_BITS)
        try:
            decay = s.real - tails.require_convergence(s.real)
        except NoValue as error:
            values[index] = Value(None, error.message)
            if tails.is_on_abscissa(s.real):  # only a tail that is bounded there proves convergence
                groups[(index,)] = [index]
        else:
            groups.setdefault(_group_of(s, decay), []).append(index)
    for indices in groups.values():
        try:
            found = _values_of_group(
                partial(_integrate, tails), [points[index] for index in indices], digits, most_panels
            )
        except NoValue as error:
            found = [Value(None, error.message)] * len(indices)
            costly += indices if isinstance(error, TooCostly) else []
        for index, value in zip(indices, found):
            if value.ball is not None or index not in values:
                values[index] = value
    return values, costly


def _term_by_term(function: Function, points: dict[int, Scalar], digits: int) -> dict[int, Value]:
    """The values that short tries give when each wave is taken alone, and so can be faded."""
    terms = single_waves(function.expression)
    if not 1 < len(terms) <= _MOST_WAVES:
        return {}
    return _added([(function._replace(expression=term), points) for term in terms], digits)


def _added(parts: list[tuple[Function, dict[int, Scalar]]], digits: int) -> dict[int, Value]:
    """The sums of several transforms, each at its own points, where they keep all their digits."""
    totals = dict.fromkeys(parts[0][1], Value(acb(0), proved=True))
    for function, points in parts:
        left = {index: points[index] for index in totals}
        for index, value in _integrated(Tails(function), left, digits + _CANCELLED_DIGITS, _SHORT_TRY)[
            0
        ].items():
            total = totals.pop(index)
            if value.ball is not None and total.ball is not None:
                with ctx.workprec(_POINT_BITS + _POINT_PRECISION_FACTOR * digits):
                    totals[index] = Value(total.ball + value.ball, proved=total.proved and value.proved)
    return {index: total for index, total in totals.items() if _good_bits(total) > digits * math.log2(10)}


def _right_of_zero(points: dict[int, Scalar]) -> dict[int, Scalar]:
    return {index: point for index, point in points.items() if enclose(point, _POINT_BITS).real > 0}


def _periodic(function: Function, points: dict[int, Scalar], digits: int) -> dict[int, Value]:
    if not (points := _right_of_zero(points)) or (period := period_of(function)) is None:
        return {}
    method = partial(_over_period, function, period)
    return _with_balls(zip(points, _values_of_group(method, [*points.values()], digits, _SHORT_TRY)))


def _of_integral(function: Function, points: dict[int, Scalar], digits: int) -> dict[int, Value]:
    if not (points := _right_of_zero(points)) or (inner := integrand_of(function)) is None:
        return {}
    values = _ordinary_values(inner, [*points.values()], digits)
    with ctx.workprec(_POINT_BITS + _POINT_PRECISION_FACTOR * digits):
        return {
            index: value._replace(ball=value.ball / enclose(point, ctx.prec))
            for (index, point), value in zip(points.items(), values)
            if value.ball is not None
        }


def _unfolded(function: Function, points: dict[int, Scalar], digits: int) -> dict[int, Value]:
    values = {}
    for index, point in points.items() if turns_endlessly_at_zero(function) else ():
        near, far = unfolded(function, point)
        values.update(_added([(far, {index: point}), (near, {index: fmpq(0)})], digits))
    return values


def _with_balls(values: Iterable[tuple[int, Value | None]]) -> dict[int, Value]:
    return {index: value for index, value in values if value and value.ball is not None}


def _from_closed_form(tails: Tails, points: dict[int, Scalar], digits: int) -> dict[int, Value]:
    """The values that a closed form with a known abscissa gives."""
    from bellcli.closed.transform import closed_laplace
    from bellcli.numerics.formula import formula_value

    try:
        form = closed_laplace(tails.function, _CLOSED_EFFORT)
        values = {index: formula_value(form, point, digits) for index, point in points.items()}
    except BellError:
        return {}
    return {} if form.conditions else _with_balls(values.items())
