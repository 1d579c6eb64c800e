"""The true value of a Laplace transform, the integral of f(t) exp(-st) from 0 to infinity.

`tails` shows that the integral converges, and finds a T past which it is below the tolerance. `quadrature`
integrates up to T. The sum of their errors is a proved bound, with two exceptions that are estimates: the
piece beside a singular point (`ends`), and an oscillation that keeps speeding up (`fading`).

There is no value where convergence cannot be shown, which includes an s on the abscissa, and there are fewer
digits or none where the integrand oscillates too much. The transform is not continued left of its abscissa.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import islice

from flint import acb, arb, ctx

from bellcli.constants.algebra.field import Scalar
from bellcli.constants.enclosure.balls import enclose
from bellcli.laplace.impulses import separate, split_impulses
from bellcli.laplace.result import Impulse
from bellcli.numerics.accuracy import widened
from bellcli.numerics.ends import Pole
from bellcli.numerics.fading import faded_integrals, split_wave
from bellcli.numerics.growth import MayHavePoles, rational_midpoint
from bellcli.numerics.integrand import Integrand, NoValue
from bellcli.numerics.quadrature import Quadrature, TooCostly
from bellcli.numerics.tails import Tails
from bellcli.numerics.value import Value
from bellcli.syntax.function import Function
from bellcli.syntax.tree import ZERO

_ABSCISSA_BITS, _TAIL_BITS, _POINT_BITS = 80, 128, 256
_ABSCISSA_HALF_LINES = 8
_LARGEST_PHASE = 20_000  # radians up to T; past that, a wave is faded out if it can be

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


def _integrate(tails: Tails, points: Sequence[acb], tolerance: arb) -> list[acb]:
    function = tails.function
    stop, tail = tails.cut(min(s.real.lower() for s in points), tolerance)
    if wave := split_wave(function):
        phase, others = wave
        last_phase = Integrand(phase, function.variable).at(acb(stop))
        if not abs(last_phase) < _LARGEST_PHASE:
            faded = faded_integrals(function, phase, others, points, tolerance)
            if faded is not None:
                return faded
    return [widened(ball, tail) for ball in Quadrature(function, points, tolerance).integrals(stop)]


def _values_of_group(tails: Tails, points: Sequence[Scalar], digits: int) -> list[Value]:
    """The tolerance is absolute, so it is tightened until it suits the size of each value.

    If even the first try costs too much, the tolerance is loosened, and the values come with a note.
    """
    wanted_bits = math.ceil(digits * math.log2(10)) + _SPARE_BITS
    tolerance_bits = wanted_bits + _FIRST_MARGIN
    balls: dict[int, acb] = {}
    pending = list(range(len(points)))
    note = None
    for _ in range(_MOST_TRIES):
        try:
            with ctx.workprec(max(tolerance_bits, wanted_bits) + _GUARD_BITS):
                enclosed = [enclose(points[index], _POINT_PRECISION_FACTOR * ctx.prec) for index in pending]
                balls.update(zip(pending, _integrate(tails, enclosed, arb(2) ** -tolerance_bits)))
        except TooCostly as error:
            note = error.message
            if balls or tolerance_bits < _FEWEST_BITS:
                break
            tolerance_bits //= 2
            continue
        good_bits = {index: balls[index].rel_accuracy_bits() for index in pending}
        pending = [index for index in pending if good_bits[index] < wanted_bits]
        if not pending or note:
            break
        tolerance_bits += max(_more_bits(good, wanted_bits, tolerance_bits) for good in good_bits.values())

    values = []
    for index in range(len(points)):
        if index in balls and balls[index].is_finite():
            values.append(Value(balls[index], note if index in pending else None))
        else:
            values.append(Value(None, note or "the quadrature failed"))
    return values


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
    function = function._replace(expression=separate(*function)[0])
    with ctx.workprec(_ABSCISSA_BITS):
        rates = [growth.scale.rate for _, growth in islice(Tails(function), _ABSCISSA_HALF_LINES)]
    return float(arb(min(rates))) if rates else None


def transform_values(function: Function, points: Sequence[Scalar], digits: int) -> list[Value]:
    """The transform at each point, to so many significant digits.

    >>> right, left = transform_values(Function(parse("sin(t)"), "t"), [fmpq(2), fmpq(-1)], 10)
    >>> abs(right.ball - fmpq(1, 5)) < 1e-10
    True
    >>> left.note
    'the integral could be shown to converge only right of the abscissa Re(s) = 0'
    """
    ordinary, impulses = split_impulses(*function)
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
        return [Value(acb(0))] * len(points)
    values: dict[int, Value] = {}
    groups: dict[tuple[int, int], list[int]] = {}
    with ctx.workprec(_TAIL_BITS):
        tails = Tails(function)
        if next(iter(tails), None) is None:
            return [Value(None, _explain(function, tails.failure))] * len(points)
        for index, point in enumerate(points):
            s = enclose(point, _POINT_BITS)
            try:
                decay = s.real - tails.require_convergence(s.real)
            except NoValue as error:
                values[index] = Value(None, error.message)
            else:
                groups.setdefault(_group_of(s, decay), []).append(index)
        for indices in groups.values():
            try:
                group = [points[index] for index in indices]
                values.update(zip(indices, _values_of_group(tails, group, digits)))
            except NoValue as error:
                values.update(dict.fromkeys(indices, Value(None, error.message)))
    return [values[index] for index in range(len(points))]
