"""A count of the work of a search, so that it ends, and ends alike on every machine."""

from __future__ import annotations

from bellcli.constants.algebra.field import Constant, Scalar
from bellcli.constants.algebra.univariate import Element
from bellcli.ode.extension import Residue

_OVERHEAD = 10  # of one operation, in terms
_BITS_PER_TERM = 256  # a coefficient of this length costs as much as one more term
_PAIRS_PER_TERM = 2_000  # FLINT multiplies this many pairs of terms in the time that Python handles one


class Exhausted(Exception):
    """The budget is spent."""


class Budget:
    """Work is counted in terms of polynomials that were handled."""

    def __init__(self, terms: int) -> None:
        self.left = terms

    def spend(self, terms: int) -> None:
        self.left -= terms + _OVERHEAD
        if self.left < 0:
            raise Exhausted


def size(value: Scalar | Residue | int) -> int:
    if isinstance(value, Residue):
        return value.modulus.length() * sum(_OVERHEAD + size(item) for item in value.value.coeffs())
    if not isinstance(value, Constant):
        return 1
    bits = value.top.leading_coefficient().height_bits()
    return (len(value.top) + len(value.bottom)) * (1 + bits // _BITS_PER_TERM)


def _variables(value: Scalar | Residue | int) -> int:
    """A greatest common divisor, which each operation takes, is dearer in more variables."""
    if isinstance(value, Residue):
        return _variables(value.value[0])
    return len(value.ring.atoms) if isinstance(value, Constant) else 1


class Counted:
    """An element of a field, whose arithmetic is charged to a budget before it is done."""

    __slots__ = ("budget", "size", "value")

    def __init__(self, value: Element, budget: Budget) -> None:
        self.value = value
        self.budget = budget
        self.size = size(value)

    def _operand(self, other: Element) -> Element:
        value, terms = (other.value, other.size) if isinstance(other, Counted) else (other, size(other))
        pairs = self.size * terms * max(_variables(self.value), _variables(value)) ** 2
        self.budget.spend(self.size + terms + pairs // _PAIRS_PER_TERM)
        return value

    def __bool__(self) -> bool:
        return bool(self.value)

    def __neg__(self) -> Counted:
        return Counted(-self.value, self.budget)

    def __add__(self, other: Element) -> Counted:
        return Counted(self.value + self._operand(other), self.budget)

    def __sub__(self, other: Element) -> Counted:
        return self + -other

    def __mul__(self, other: Element) -> Counted:
        return Counted(self.value * self._operand(other), self.budget)

    def __truediv__(self, other: Element) -> Counted:
        return Counted(self.value / self._operand(other), self.budget)
