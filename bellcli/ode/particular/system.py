"""A system of polynomial equations for the coefficients of a solution, and arithmetic that counts its cost."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from itertools import count
from typing import NamedTuple

from flint import fmpq

from bellcli import limits
from bellcli.constants.algebra import polynomials
from bellcli.constants.algebra.field import ONE, ZERO, Scalar, parameter, parameters, product, total
from bellcli.constants.algebra.polynomials import (
    coefficient_list,
    coefficients,
    denominator,
    horner,
    numerator,
)
from bellcli.constants.decision.decide import is_zero
from bellcli.ode.quotients import quotient

# The unit of work is about what Python needs to look at one term of a polynomial.
_CALL = 4  # units for any operation, however small
_PAIRS_PER_UNIT = 30  # of terms, in a product that FLINT computes
_BITS_PER_TERM = 512  # a term with a longer coefficient counts as several
_DEGREES_PER_PASS = 8  # factoring, or a gcd, is counted as one pass over the terms for so many degrees


class Branch(NamedTuple):
    """The polynomials `value`, for all values of the `unknowns` that solve the `equations`, with no `nonzero` 0."""

    value: Scalar
    unknowns: tuple[str, ...] = ()  # the oldest first
    equations: tuple[Scalar, ...] = ()
    nonzero: tuple[Scalar, ...] = ()

    def held(self, value: Scalar) -> list[str]:
        names = parameters(value)
        return [name for name in self.unknowns if name in names]

    def with_equations(self, *more: Scalar) -> Branch:
        return self._replace(equations=(*self.equations, *more))

    def with_nonzero(self, *more: Scalar) -> Branch:
        return self._replace(nonzero=(*self.nonzero, *more))

    def with_unknown(self) -> tuple[Branch, Scalar]:
        """No equation can hold such a name. Those of solved unknowns are used again, to keep the ring small."""
        name = next(name for k in count() if (name := f"u~{k}") not in self.unknowns)
        return self._replace(unknowns=(*self.unknowns, name)), parameter(name)


def size(value: Scalar) -> int:
    if isinstance(value, fmpq):
        return 1 + value.height_bits() // _BITS_PER_TERM
    bits = value.top.leading_coefficient().height_bits()
    return (len(value.top) + len(value.bottom) - 1) * (1 + bits // _BITS_PER_TERM)


def replace(value: Scalar, name: str, image: Scalar) -> Scalar:
    """The value with `image` for a parameter, where the cost is not counted."""
    return quotient(
        *(horner(coefficient_list(part, name), image) for part in (numerator(value), denominator(value)))
    )


def without_hidden_zeros(value: Scalar, names: Collection[str]) -> Scalar:
    """A polynomial in these names, less its terms whose coefficients are zero by an identity."""
    if isinstance(value, fmpq) or value.ring.independent:
        return value
    return value - total(
        c * product(parameter(name) ** power for name, power in zip(names, powers))
        for powers, c in coefficients(value, list(names)).items()
        if is_zero(c)
    )


class Work:
    """Raises LimitError once its budget is spent. `assumed` has what was taken not to vanish, in the parameters."""

    def __init__(self, budget: int) -> None:
        self.left = budget
        self.assumed: list[Scalar] = []
        self._factors: dict[str, list[Scalar]] = {}

    def charge(self, units: int) -> None:
        self.left -= units + _CALL
        if self.left < 0:
            raise limits.ELIMINATION.refusal("the system for the coefficients")

    def assume(self, values: Iterable[Scalar]) -> None:
        self.assumed += [value for value in values if parameters(value)]

    def times(self, first: Scalar, second: Scalar) -> Scalar:
        pairs = size(first) * size(second)
        whole = all(isinstance(value, fmpq) or value.bottom.is_one() for value in (first, second))
        self.charge(pairs // _PAIRS_PER_UNIT if whole else pairs // _CALL)
        return first * second

    def in_powers(self, value: Scalar, name: str) -> list[Scalar]:
        self.charge(size(value))
        return coefficient_list(value, name)

    def factors(self, value: Scalar) -> list[Scalar]:
        """The distinct ones, of the numerator."""
        if isinstance(value, fmpq):
            return []
        self.charge(size(value))
        if (key := repr(value)) not in self._factors:
            self.charge(size(value) * (int(value.top.total_degree()) // _DEGREES_PER_PASS))
            self._factors[key] = [part for part, _ in polynomials.factor(value)]
        return self._factors[key]

    def replace(self, value: Scalar, name: str, image: Scalar) -> Scalar:
        if name not in parameters(value):
            return value
        top, bottom = (self._horner(part, name, image) for part in (numerator(value), denominator(value)))
        return top if bottom == ONE else self.times(top, quotient(ONE, bottom))

    def _horner(self, value: Scalar, name: str, image: Scalar) -> Scalar:
        result: Scalar = ZERO
        for item in reversed(self.in_powers(value, name)):
            result = self.times(result, image) + item
        return result

    def remainder(self, value: Scalar, divisor: Scalar, name: str) -> Scalar:
        """The pseudo-remainder: the value times a power of the divisor's leading coefficient, modulo the divisor."""
        if polynomials.degree(value, name) < polynomials.degree(divisor, name):
            return value
        items, (*lower, leading) = self.in_powers(value, name), self.in_powers(divisor, name)
        if isinstance(leading, fmpq):
            lower, leading = [item / leading for item in lower], ONE
        while len(items) > len(lower):
            if last := items.pop():
                items = items if leading == ONE else [self.times(item, leading) for item in items]
                for k, item in enumerate(lower, len(items) - len(lower)):
                    items[k] = items[k] - self.times(last, item)
        return polynomials.from_coefficients(items, name)

    def substitute(self, branch: Branch, name: str, image: Scalar) -> Branch | None:
        """Put `image` for an unknown, which it may hold in a new sense. None if that breaks a condition."""
        equations, nonzero = (
            tuple(numerator(self.replace(value, name, image)) for value in values)
            for values in (branch.equations, branch.nonzero)
        )
        below = numerator(self.replace(denominator(branch.value), name, image))
        if not all(without_hidden_zeros(value, branch.unknowns) for value in (*nonzero, below)):
            return None
        unknowns = tuple(other for other in branch.unknowns if other != name or name in parameters(image))
        return Branch(self.replace(branch.value, name, image), unknowns, equations, nonzero)
