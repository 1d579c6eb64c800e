"""What values at a point demand of series with logarithms and any powers.

Derivative k has a value if each term up to x^k is a whole power, and then it is k! times the last. So y(0) = 0 makes
the constant of log(x) or 1/x vanish, and leaves that of sqrt(x) free.

A power with a parameter is placed by the assumptions. Where they do not tell, one that the right side forces is taken
to be high enough, and any other is left out. A note says which.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from math import factorial

from flint import fmpq

from bellcli.advice import Advice, Option
from bellcli.constants.algebra.field import (
    ZERO,
    Scalar,
    as_integer,
    parameter,
    parameters,
    rational_part,
    total,
)
from bellcli.constants.algebra.trees import describe
from bellcli.constants.decision.conditions import positive
from bellcli.constants.decision.decide import part_sign
from bellcli.constants.decision.signs import holds
from bellcli.ivp.local import Terms
from bellcli.notes import note


class Demands:
    """Linear forms in the constants of the `basis`, which must vanish."""

    def __init__(self, values: Mapping[int, Scalar], basis: Mapping[str, Terms], forced: Terms) -> None:
        self.values, self.basis, self.forced = values, basis, forced
        self.is_narrowed = False  # whether a power was left out that might have been allowed
        self._lowest: dict[
            Scalar, fmpq
        ] = {}  # the least rational part of the forced powers, by their other part
        for power, _ in forced:
            whole = rational_part(power)
            self._lowest[power - whole] = min(whole, self._lowest.get(power - whole, whole))

    def __iter__(self) -> Iterator[Scalar]:
        keys = dict.fromkeys(key for terms in (*self.basis.values(), self.forced) for key in terms)
        highest = max(self.values, default=None)
        if highest is not None:
            yield from (self._coefficient(key) for key in keys if self._must_vanish(key, highest))
        for k, value in self.values.items():
            yield self._coefficient((fmpq(k), 0)) * factorial(k) - value

    def _coefficient(self, key: tuple[Scalar, int]) -> Scalar:
        free = total(parameter(name) * each.get(key, ZERO) for name, each in self.basis.items())
        return self.forced.get(key, ZERO) + free

    def _must_vanish(self, key: tuple[Scalar, int], order: int) -> bool:
        power = key[0]
        if not parameters(power):
            return spoils(key, order)
        if (is_above := holds(positive(power - order))) is not None:
            return not is_above
        offset = power - rational_part(power)
        if offset in self._lowest and rational_part(power) >= self._lowest[offset]:
            note(f"valid for Re({describe(offset)}) > {order - self._lowest[offset]}")
            return False
        if any(
            key == next(iter(terms), None) for terms in self.basis.values()
        ):  # later terms go with the first
            self.is_narrowed = True
            text = "an exponent holds a parameter, so the values are taken to ask for a power series; "
            note(Advice(text, Option.ASSUMPTIONS, " gives its range"))
        return True


def spoils(key: tuple[Scalar, int], order: int) -> bool:
    """Whether a term may leave this derivative without a value at the point."""
    power, log = key
    whole = as_integer(power)
    if not log and whole is not None and whole >= 0:
        return False
    if parameters(power):
        return not holds(positive(power - order))
    return part_sign(power - order, imaginary=False) <= 0
