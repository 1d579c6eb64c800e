"""The points of a picture, where none were given."""

from __future__ import annotations

import math
from itertools import pairwise

from flint import ctx, fmpq

from bellcli.constants.algebra.field import IMAGINARY_UNIT, ZERO, Scalar
from bellcli.laplace.result import Expansion, NoSeries
from bellcli.numerics.measures import working_bits
from bellcli.numerics.points import segment, true_values
from bellcli.numerics.sums import logarithmic_sizes, real_float
from bellcli.numerics.transform import abscissa
from bellcli.syntax.function import FREQUENCY, Function

# A range is measured in the radius |s| at which the series fails; for a series in t, in 1/radius.
_LARGEST_LOG_RADIUS = 50
_RADIUS_IN_S, _RADIUS_IN_T = 1.0, 0.25  # for a series with too few terms to show one
_FIRST_S, _LAST_S, _LAST_T = 0.5, 8, 1.25

_PLAIN_TIME = 10.0  # for a function that has no series and never settles
_PROBE_DIGITS = 4
_PROBES = (0.531, 0.607, 0.709, 0.773, 0.887, 0.997)  # of an octave's end; uneven, so as to fit no period
_MOST_OCTAVES = 14
_MOST_TURNS = 8
_SETTLED = 0.05  # of the whole swing


def default_points(expansion: Expansion | NoSeries, count: int) -> list[Scalar]:
    """A range that shows both where the series holds and where it fails; for a transform, on Im s = 1.

    The inverse of a function of s is followed until it settles, if it does.
    """
    source = expansion.source
    if expansion.is_transform:
        radius = _RADIUS_IN_S if isinstance(expansion, NoSeries) else _radius_of_failure(expansion)
        left = max(abscissa(source) or 0.0, 0.0)
        first = _to_two_digits(left + _FIRST_S * radius)
        last = _to_two_digits(left + _LAST_S * radius)
        return segment(first + IMAGINARY_UNIT, last + IMAGINARY_UNIT, count)
    if isinstance(expansion, NoSeries):
        end = _settling_time(source, 1.0) or _PLAIN_TIME
    else:
        last_delay = max((real_float(part.delay) for part in expansion.parts), default=0.0)
        end = last_delay + _LAST_T / _radius_of_failure(expansion)
        if source.variable == FREQUENCY and not expansion.is_exact:
            end = max(end, _settling_time(source, end) or end)
    return segment(ZERO, _to_two_digits(end), count)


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


def _settling_time(source: Function, start: float) -> float | None:
    """A time T such that from T/2 to 2T the function moves by under 5% of its whole swing.

    It is sampled an octave at a time: back from `start` while it is at rest, and then forwards. An oscillation
    ends the search after a few turns. None means that it keeps moving, or has no values. Samples can miss a
    narrow peak or a late step, which costs only the look of the picture.
    """
    end, seen = start, _octave(source, start)
    for _ in range(_MOST_OCTAVES):
        if not seen or _swing(seen) > _SETTLED * max(map(abs, seen)) or not any(seen):
            break
        if not (earlier := _octave(source, end / 2)):
            break
        end, seen = end / 2, earlier
    else:
        end, seen = start, _octave(source, start)  # at rest from the beginning, so any change comes later
    first = _octave(source, end / 8)
    for _ in range(_MOST_OCTAVES):
        if not (later := _octave(source, 2 * end)):
            return None
        seen += later
        if _swing(seen[-2 * len(_PROBES) :]) < _SETTLED * _swing(first + seen):
            return end
        end *= 2
        if _turns(seen) >= _MOST_TURNS:
            return end
    return None


def _octave(source: Function, end: float) -> list[float]:
    """Real parts between end/2 and end, or nothing if one is missing. One that may be 0 is 0."""
    times: list[Scalar] = [_to_two_digits(end) * fmpq(round(1000 * share), 1000) for share in _PROBES]
    with ctx.workprec(working_bits(_PROBE_DIGITS)):
        balls = [value.ball for value in true_values(source, False, times, _PROBE_DIGITS)]
    found = [0.0 if ball.real.contains(0) else float(ball.real) for ball in balls if ball is not None]
    return found if len(found) == len(times) and all(map(math.isfinite, found)) else []


def _swing(values: list[float]) -> float:
    return max(values) - min(values)


def _turns(values: list[float]) -> int:
    """How often the values change direction, ripples aside."""
    ripple = _SETTLED * _swing(values)
    rising = [after > before for before, after in pairwise(values) if abs(after - before) > ripple]
    return sum(before != after for before, after in pairwise(rising))


def _to_two_digits(value: float) -> fmpq:
    unit = fmpq(10) ** (math.floor(math.log10(value)) - 1)
    return unit * round(value / float(unit))
