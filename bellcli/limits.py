"""Bounds on the size of a job. They are checked first, since FLINT aborts when memory runs out."""

from __future__ import annotations

from contextvars import ContextVar
from typing import NamedTuple

from flint import fmpz

from bellcli.errors import LimitError, shorten

lifted: ContextVar[bool] = ContextVar("limits lifted", default=False)


class Limit(NamedTuple):
    name: str
    bound: int
    lifted_bound: int

    @property
    def value(self) -> int:
        return self.lifted_bound if lifted.get() else self.bound

    def check(self, amount: int | float | fmpz, subject: str) -> None:
        if (amount if isinstance(amount, float) else int(amount)) <= self.value:
            return
        hint = "--no-limits raises this limit" if self.value < self.lifted_bound else None
        raise LimitError(f"{shorten(subject)} is past the limit on {self.name} ({self.value:,})", hint)


ORDER = Limit("the order", 10_000, 1_000_000)
NESTING = Limit("the depth of nesting", 500, 500)
INPUT_BYTES = Limit("the bytes of input", 32 * 2**20, 2**32)
NUMBER_DIGITS = Limit("the digits of one number", 10_000_000, 2_000_000_000)
SERIES_DIGITS = Limit("the digits of one series", 400_000_000, 20_000_000_000)
DEGREE = Limit("the degree of an equation", 1_000, 100_000)
DIGITS = Limit("the digits of a numerical value", 300, 100_000)
POINTS = Limit("the count of points", 10_000, 10_000_000)
TERMS = Limit("the count of terms", 5_000_000, 10**12)
OPERATIONS = Limit("the count of operations", 2_000_000_000, 10**18)
