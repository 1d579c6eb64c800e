"""The line through 0 in the complex plane on which a function stays for small x > 0, if there is one.

Whether a function is real decides its side of a branch cut, and no number of real terms proves it: the
first complex one may come later. So the knowledge is carried along with every series, by rules that hold
for the whole function. The line of a*sin(t) has the direction a, and that of sin(I*t) the direction I.
"""

from __future__ import annotations

from collections.abc import Iterable

from flint import fmpq

from bellcli.constants.algebra.field import IMAGINARY_UNIT, ONE, Scalar
from bellcli.constants.decision.conditions import Condition
from bellcli.constants.decision.decide import is_evidently_real
from bellcli.constants.decision.realness import ALWAYS, Axis, Proviso, axis_of, jointly
from bellcli.named_tuple import NamedTuple
from bellcli.series.domains.domain import Inexact


class Line(NamedTuple):
    """Where the conditions hold, the function is `direction` times a real function."""

    direction: Scalar = ONE
    conditions: frozenset[Condition] = ALWAYS


REAL = Line()


def line_of(value: Scalar | Inexact, conditions: Proviso = ALWAYS) -> Line | None:
    """The line through a constant that is not zero."""
    if conditions is None:
        return None
    if isinstance(value, Inexact):
        return line_of(ONE, conditions) if value.imaginary_sign() == 0 else None
    if isinstance(value, fmpq) or is_evidently_real(value):
        return Line(ONE, conditions) if conditions else REAL
    axis = axis_of(value)
    if axis is not None and not axis.conditions:
        return Line(IMAGINARY_UNIT, conditions)
    return Line(value / value.top.leading_coefficient(), conditions)


def line_of_product(first: Line | None, second: Line | None) -> Line | None:
    if first is None or second is None:
        return None
    if first is REAL and second is REAL:
        return REAL
    return line_of(first.direction * second.direction, first.conditions | second.conditions)


def line_of_sum(lines: Iterable[Line | None]) -> Line | None:
    """Terms with different directions have a common line if all are real, or all imaginary."""
    known = []
    for line in lines:
        if line is None:
            return None
        known.append(line)
    if all(line is REAL for line in known):
        return REAL
    if all(line.direction == known[0].direction for line in known):
        return line_of(known[0].direction, jointly(line.conditions for line in known))
    axes = [axis for line in known if (axis := axis_of_line(line)) is not None]
    if len(axes) < len(known) or len({axis.imaginary for axis in axes}) > 1:
        return None
    return line_of(IMAGINARY_UNIT if axes[0].imaginary else ONE, jointly(axis.conditions for axis in axes))


def axis_of_line(line: Line | None) -> Axis | None:
    axis = None if line is None else axis_of(line.direction)
    if line is None or axis is None:
        return None
    return Axis(axis.imaginary, axis.conditions | line.conditions)


def real_on(line: Line | None) -> Proviso:
    """The conditions under which a function on this line is real."""
    axis = axis_of_line(line)
    return None if axis is None or axis.imaginary else axis.conditions
