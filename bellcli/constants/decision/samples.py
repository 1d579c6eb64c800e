"""Points at which a constant with parameters is tried. They depend on no parameter's name."""

from __future__ import annotations

from collections.abc import Collection, Iterator

from flint import fmpq

from bellcli.constants.algebra.field import Constant, Scalar, parameters
from bellcli.constants.decision.conditions import Condition, current
from bellcli.constants.enclosure.balls import ROUGH, Point, enclose
from bellcli.syntax import tree
from bellcli.syntax.statements import Relation
from bellcli.syntax.tree import Number

# Between and beyond the usual branch points, and none of them a simple fraction.
_SIZES = (0.7183, 1.3247, 0.3615, 2.6854, 0.0291, 6.9315, 31.416)
# Two in each half-plane, since a root of a^2 or a^4 changes its branch from one sector to the next.
_DIRECTIONS = (0.8 + 0.6j, -0.28 + 0.96j, -0.96 - 0.28j, 0.6 - 0.8j)
_LARGEST_SIZE = fmpq(10**9)


def first_point(names: Collection[str]) -> Point:
    """Small positive values, all different."""
    return {name: _SIZES[0] + 0.5772 * index / (index + 2.1) for index, name in enumerate(sorted(names))}


def real_points(value: Scalar, positive: bool) -> Iterator[Point]:
    """Values that meet the assumptions: all positive, or else with a negative one among them."""
    return _points(value, (1,) if positive else (-1, 1))


def all_points(value: Scalar) -> Iterator[Point]:
    """Positive, negative and complex values that meet the assumptions."""
    yield from real_points(value, positive=True)
    yield from real_points(value, positive=False)
    if parameters(value) - current().real_names:
        yield from _points(value, _DIRECTIONS)


def _points(value: Scalar, directions: tuple[complex, ...]) -> Iterator[Point]:
    assumptions = current()
    conditions, names = _related(assumptions.conditions, parameters(value))
    sizes = (*_SIZES, _beyond_every_number([value, *[known.difference for known in conditions]]))
    real, whole = assumptions.real_names, assumptions.integer_names
    for trial in range(len(sizes) * min(len(names), 3)):
        lap, step = divmod(trial, len(sizes))
        point: dict[str, complex] = {}
        for index, name in enumerate(sorted(names)):
            # Each parameter runs through the sizes and the directions at its own pace.
            size = sizes[(step + index * (1, 5, 3)[lap]) % len(sizes)] * (1 + 0.0577 * index)
            turn = (trial + lap) * index if len(directions) == 2 else trial + index
            direction = directions[turn % len(directions)]
            number = size * direction
            point[name] = round(number.real) if name in whole else number.real if name in real else number
        if all(_is_met(known, point) for known in conditions):
            yield point


def _related(conditions: list[Condition], names: frozenset[str]) -> tuple[list[Condition], frozenset[str]]:
    """The inequalities that bear on these parameters, and all the parameters that they tie together."""
    while True:
        related = [known for known in conditions if known.is_inequality and known.names & names]
        wider = names.union(*[known.names for known in related])
        if wider == names:
            return related, names
        names = wider


def _beyond_every_number(values: list[Scalar]) -> float:
    """A size past the branch point of something like sqrt(a - 1000)."""
    numbers = [fmpq(4)]
    for value in values:
        if isinstance(value, Constant):
            coefficients = [abs(coefficient) for coefficient in value.top.coeffs()]
            numbers += [max(coefficients) / min(coefficients)] if len(coefficients) <= 3 else []
            nodes = (node for atom in value.atoms() for node in tree.walk(atom.expression))
            numbers += [abs(node.value) for node in nodes if isinstance(node, Number)]
    return 3.1416 * float(min(max(numbers), _LARGEST_SIZE))


def _is_met(condition: Condition, point: Point) -> bool:
    ball = enclose(condition.difference, ROUGH, point)
    return ball.real > 0 and (condition.relation is Relation.REAL_PART_GREATER or ball.imag.is_zero())
