"""The state of a switch that turns without end, right after a given time, and the time of its next turn."""

from __future__ import annotations

from typing import NamedTuple

from bellcli.constants.algebra.field import ONE, PI, ZERO, Scalar
from bellcli.constants.decision.adoption import adopt, adopt_sign
from bellcli.constants.decision.decide import is_zero, tidy
from bellcli.constants.decision.realness import jointly, real_if
from bellcli.constants.values import powers
from bellcli.constants.values.evaluation import apply
from bellcli.series.linear import combination, sign_of_slope, slope_and_offset
from bellcli.syntax import tree
from bellcli.syntax.tree import Node


class State(NamedTuple):
    value: Scalar
    until: Scalar | None  # None if it stays


def real_line(node: Node, variable: str) -> tuple[Scalar, Scalar] | None:
    """a and b, if the tree is a*t + b with real numbers. Parameters in them are taken as real."""
    line = slope_and_offset(node, variable)
    return line if line is not None and adopt(jointly(map(real_if, line))) else None


def whole_part(argument: Node, variable: str, now: Scalar) -> State | None:
    """floor(a*t + b). None for any other argument.

    >>> whole_part(parse("1 - t/2"), "t", fmpq(0))
    State(value=0, until=2)
    """
    line = real_line(argument, variable)
    if line is None:
        return None
    slope, offset = line
    if sign_of_slope(slope) > 0:
        value = apply("floor", slope * now + offset)
        return State(value, tidy((value + 1 - offset) / slope))
    value = apply("ceiling", slope * now + offset) - 1
    return State(value, tidy((value - offset) / slope))


def sign_of_wave(argument: Node, variable: str, now: Scalar) -> State | None:
    """The sign of A sin(x) + B cos(x) + C, where x = a*t + b. None for any other argument.

    That is R (sin(x + phase) - level), with tan(phase) = B/A. The bracket is positive from asin(level) to
    pi - asin(level), and again after each whole turn.

    >>> sign, until = sign_of_wave(parse("2*sin(t) - 1"), "t", fmpq(0))
    >>> sign, to_string(until)
    (-1, 'pi/6')
    """
    parts, constant = combination(argument, variable)
    if not all(tree.is_call(part, "sin", "cos") for part in parts):
        return None
    angles = {part.children[0] for part in parts}
    line = real_line(angles.pop(), variable) if len(angles) == 1 else None
    if line is None or not adopt(jointly(map(real_if, [constant, *parts.values()]))):
        return None
    direction = sign_of_slope(line[0])
    slope, offset = line[0] * direction, line[1] * direction
    weights = {part.label: weight for part, weight in parts.items()}
    sine, cosine = weights.get("sin", ZERO) * direction, weights.get("cos", ZERO)
    if sine and cosine:
        amplitude, phase = sine * powers.sqrt(1 + (cosine / sine) ** 2), apply("atan", cosine / sine)
    else:
        amplitude, phase = (sine, ZERO) if sine else (cosine, PI / 2)
    level = tidy(-constant / amplitude)
    if is_zero(1 - level**2) or adopt_sign(1 - level**2) < 0:
        return State(ONE * adopt_sign(constant), None)
    angle, rise = slope * now + offset + phase, apply("asin", level)
    turns = 2 * PI * apply("floor", (angle - rise) / (2 * PI))
    to_fall = tidy(PI - rise + turns - angle)
    if not is_zero(to_fall) and adopt_sign(to_fall) > 0:
        return State(ONE * adopt_sign(amplitude), tidy(now + to_fall / slope))
    return State(-ONE * adopt_sign(amplitude), tidy(now + (rise + turns + 2 * PI - angle) / slope))
