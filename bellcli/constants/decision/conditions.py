"""Conditions on parameters: those that the user gave, and those that a computation had to adopt."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from flint import fmpq

from bellcli.constants.algebra import ring as rings
from bellcli.constants.algebra.field import PI, ZERO, Constant, Scalar, fraction, parameters
from bellcli.constants.algebra.trees import rational_content
from bellcli.named_tuple import NamedTuple
from bellcli.syntax.statements import Relation


class Condition(NamedTuple):
    """A `Statement` whose sides have been evaluated."""

    relation: Relation
    left: Scalar
    right: Scalar = ZERO

    @property
    def difference(self) -> Scalar:
        return self.left - self.right

    @property
    def names(self) -> frozenset[str]:
        return parameters(self.left) | parameters(self.right)

    @property
    def is_inequality(self) -> bool:
        return self.relation.is_inequality


def positive(value: Scalar) -> Condition:
    """value > 0, with each term on the side where it has a plus sign: 2 - 2a > 0 becomes 1 > a."""
    if _has_pi(value):  # a/pi > 0 is a > 0
        value = next((other for k in (1, -1) if not _has_pi(other := value * PI**k)), value)
    if isinstance(value, fmpq) or not value.bottom.is_one():
        return Condition(Relation.GREATER, value)
    top = value.top / abs(rational_content(value.top))
    left = value.ring.context.from_dict({powers: number for powers, number in top.terms() if number > 0})
    return Condition(Relation.GREATER, fraction(value.ring, left), fraction(value.ring, left - top))


def _has_pi(value: Scalar) -> bool:
    return isinstance(value, Constant) and rings.PI in value.atoms()


class Assumptions:
    """What is taken to be true of the parameters."""

    def __init__(self, given: Iterable[Condition] = ()) -> None:
        self.given = list(given)
        self.adopted: list[Condition] = []
        # Constants that must not be negative numbers. That can only fail for a parameter that is not real.
        self.off_cut: list[Scalar] = []

    @property
    def conditions(self) -> list[Condition]:
        return [*self.given, *self.adopted]

    @property
    def real_names(self) -> frozenset[str]:
        declared = [known.names for known in self.conditions if known.relation.makes_real]
        return frozenset().union(*declared)

    @property
    def integer_names(self) -> frozenset[str]:
        return frozenset().union(*[known.names for known in self.given if known.relation is Relation.INTEGER])


_current: ContextVar[Assumptions | None] = ContextVar("assumptions", default=None)


def current() -> Assumptions:
    """Outside every `supposing` block nothing is assumed."""
    return _current.get() or Assumptions()


def can_adopt() -> bool:
    """Whether someone is there to report a new condition to the user."""
    return _current.get() is not None


@contextmanager
def supposing(conditions: Iterable[Condition] = ()) -> Iterator[Assumptions]:
    """Take more conditions as given. What is adopted inside the block is for the caller to report."""
    assumptions = Assumptions([*current().conditions, *conditions])
    token = _current.set(assumptions)
    try:
        yield assumptions
    finally:
        _current.reset(token)
