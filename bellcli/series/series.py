"""Sums of c * x^p * log(x)^k as x tends to 0 from above, which know how far they are right."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from flint import acb, fmpq, fmpq_poly

from bellcli import limits
from bellcli.constants import field
from bellcli.constants.adoption import is_zero_or_adopt
from bellcli.constants.decide import ceiling, floor, settled, undisguised
from bellcli.constants.enclosure import enclose
from bellcli.constants.field import ONE, ZERO, Scalar
from bellcli.errors import BellError
from bellcli.series import dense
from bellcli.series.dense import Dense, polynomial
from bellcli.series.line import REAL, Line, line_of, line_of_product, line_of_sum


class Refusal(BellError):
    """An error worded as the end of a sentence, which the part of the expression at fault will begin."""

    blamed = False


class NeedMoreTerms(Refusal):
    """The working order is too low to go on. The message is for the user if no order helps."""


class Term(NamedTuple):
    power: Scalar
    log: int
    coefficient: Scalar


class Block(NamedTuple):
    """x^start * log(x)^log * values(x)."""

    start: Scalar
    log: int
    values: Dense


def least(*precisions: Scalar | None) -> Scalar | None:
    return min((precision for precision in precisions if precision is not None), default=None)


class Series:
    """The function is the sum of `blocks` plus a remainder below x^q for every q < `precision`.

    A `precision` of None means that the sum is exact. Terms are kept up to `reach` powers of x past the
    first. `line` is where the whole function lies, remainder included, if that is known.
    """

    __slots__ = ("blocks", "line", "precision", "reach")

    def __init__(
        self, blocks: Iterable[Block], precision: Scalar | None, reach: int, line: Line | None
    ) -> None:
        blocks = _with_equal_powers_alike(list(blocks))
        classes: dict[tuple[object, int], list[Block]] = {}
        for block in blocks:
            if block.values.length():
                classes.setdefault((_fractional_part(block.start), block.log), []).append(block)
        if classes:
            # A few more than `reach`, so that a short cancellation in a sum costs nothing.
            horizon = min(block.start for group in classes.values() for block in group) + (reach + 4)
            if any(b.start + b.values.length() > horizon for group in classes.values() for b in group):
                precision = least(precision, horizon)
        merged = [_merge(group, precision) for group in classes.values()]
        self.blocks = [block for block in merged if block is not None]
        self.precision = precision
        self.reach = reach
        self.line = line
        if precision is None and line != REAL:
            self.line = _line_of_terms(self.blocks) or line

    @staticmethod
    def monomial(coefficient: Scalar, reach: int, power: Scalar = ZERO, log: int = 0) -> Series:
        return Series([Block(power, log, polynomial([coefficient]))], None, reach, line_of(coefficient))

    def constant(self, value: Scalar) -> Series:
        return Series.monomial(value, self.reach)

    def like(self, blocks: Iterable[Block], precision: Scalar | None) -> Series:
        return Series(blocks, precision, self.reach, self.line)

    def on(self, line: Line | None) -> Series:
        """The same series, known to lie on this line."""
        return Series(self.blocks, self.precision, self.reach, line)

    @property
    def is_zero(self) -> bool:
        return not self.blocks and self.precision is None

    @property
    def valuation(self) -> Scalar | None:
        """A power that no term lies below; None for zero."""
        return min((block.start for block in self.blocks), default=self.precision)

    def terms(self, below: Scalar | None = None) -> list[Term]:
        """The terms, dominant first."""
        terms = [term for block in self.blocks for term in block_terms(block, below)]
        return sorted(terms, key=lambda term: (term.power, -term.log)) if len(self.blocks) > 1 else terms

    def leading(self) -> tuple[Term | None, Series]:
        """The first term that is really not zero, and the series without the hidden zeros before it."""
        series = self
        while series.blocks:
            first = min(series.blocks, key=lambda block: (block.start, -block.log))
            if not is_zero_or_adopt(first.values[0]):
                return Term(first.start, first.log, first.values[0]), series
            rest = Block(first.start + 1, first.log, first.values.right_shift(1))
            series = series.like(
                [rest if block is first else block for block in series.blocks], series.precision
            )
        return None, series

    def undisguised(self) -> Series:
        """With no coefficient that is a rational number in disguise, as sin(2) - 2 sin(1) cos(1) is."""
        blocks = []
        for start, log, values in self.blocks:
            if not isinstance(values, fmpq_poly):
                values = polynomial([*map(undisguised, values.coeffs())])
            blocks.append(Block(start, log, values))
        return self.like(blocks, self.precision)

    def truncate(self, precision: Scalar | None) -> Series:
        return self.like(self.blocks, least(self.precision, precision))

    def shift(self, power: Scalar) -> Series:
        """Times x^power."""
        precision = None if self.precision is None else self.precision + power
        return self.like([block._replace(start=block.start + power) for block in self.blocks], precision)

    def __add__(self, other: Series | Scalar | int) -> Series:
        return total([self, other if isinstance(other, Series) else self.constant(ONE * other)])

    def __mul__(self, other: Series | Scalar | int) -> Series:
        if not isinstance(other, Series):
            factor = ONE * other
            blocks = [block._replace(values=dense.scale(block.values, factor)) for block in self.blocks]
            return Series(
                blocks,
                self.precision if factor else None,
                self.reach,
                line_of_product(self.line, line_of(factor)),
            )
        low, other_low = self.valuation, other.valuation
        if low is None or other_low is None:
            return self.constant(ZERO)
        precision = least(
            None if self.precision is None else self.precision + other_low,
            None if other.precision is None else other.precision + low,
        )
        limits.TERMS.check(10 * len(self.blocks) * len(other.blocks), "a product of series")
        blocks = []
        for a in self.blocks:
            for b in other.blocks:
                start = a.start + b.start
                length = (
                    a.values.length() + b.values.length() if precision is None else ceiling(precision - start)
                )
                blocks.append(Block(start, a.log + b.log, dense.multiply(a.values, b.values, length)))
        return Series(blocks, precision, self.reach, line_of_product(self.line, other.line))

    def __neg__(self) -> Series:
        return self * -1

    def __sub__(self, other: Series | Scalar | int) -> Series:
        return self + -other

    def __rsub__(self, other: int) -> Series:
        return -self + other

    def __pow__(self, exponent: int) -> Series:
        """A power with an exponent from 0 up."""
        if len(self.blocks) == 1 and self.precision is None and self.blocks[0].values.length() == 1:
            start, log, values = self.blocks[0]
            limits.ORDER.check(log * exponent, "a power of a logarithm")
            return Series.monomial(
                field.integer_power(values[0], exponent), self.reach, start * exponent, log * exponent
            )
        if exponent > 8:
            limits.ORDER.check(exponent.bit_length(), "the length of an exponent")
            for block in self.blocks:
                if block.start == self.valuation:
                    field.integer_power(block.values[0], exponent)  # refuses a huge number at once
                    limits.ORDER.check(block.log * exponent, "a power of a logarithm")
        result = self if exponent else self.constant(ONE)
        for bit in bin(exponent)[3:]:
            result = result * result * self if bit == "1" else result * result
        return result

    def derivative(self) -> Series:
        blocks = []
        for start, log, values in self.blocks:
            blocks.append(Block(start - 1, log, dense.theta(values, start)))
            if log:
                blocks.append(Block(start - 1, log - 1, dense.scale(values, fmpq(log))))
        return self.like(blocks, None if self.precision is None else self.precision - 1)

    def integral(self) -> Series:
        """The antiderivative without a constant term."""
        blocks = []
        for block in self.blocks:
            offset = field.as_integer(block.start)
            if offset is not None and 0 <= offset <= self.reach and not block.log:
                blocks.append(Block(ZERO, 0, block.values.left_shift(offset).integral()))
            else:
                blocks.extend(part for term in block_terms(block) for part in _integrate(term))
        return self.like(blocks, None if self.precision is None else self.precision + 1)


def total(parts: list[Series]) -> Series:
    blocks = [block for part in parts for block in part.blocks]
    line = line_of_sum(part.line for part in parts if not part.is_zero)
    return Series(blocks, least(*[part.precision for part in parts]), parts[0].reach, line)


def block_terms(block: Block, below: Scalar | None = None) -> Iterator[Term]:
    values = block.values if below is None else block.values.truncate(max(ceiling(below - block.start), 0))
    return (Term(block.start + k, block.log, value) for k, value in enumerate(values.coeffs()) if value)


def _integrate(term: Term) -> Iterator[Block]:
    power, log, coefficient = term
    if power == -1:
        yield Block(ZERO, log + 1, polynomial([coefficient / (log + 1)]))
        return
    for remaining in range(log, -1, -1):  # by parts
        coefficient = coefficient / (power + 1)
        yield Block(power + 1, remaining, polynomial([coefficient]))
        coefficient = coefficient * -remaining


def _fractional_part(power: Scalar) -> object:
    if isinstance(power, fmpq):
        return 0 if power.q == 1 else (int(power.p % power.q), int(power.q))
    return power - floor(power)


def _line_of_terms(blocks: list[Block]) -> Line | None:
    """For a sum that is the whole function."""
    lines: list[Line | None] = []
    for block in blocks:
        rational = isinstance(block.values, fmpq_poly)
        lines += [REAL] if rational else [line_of(value) for value in block.values.coeffs() if value]
    return line_of_sum(lines)


def _with_equal_powers_alike(blocks: list[Block]) -> list[Block]:
    """Powers such as log(6) and log(2) + log(3) + 1 must be seen to differ by a whole number."""
    if all(isinstance(block.start, fmpq) or block.start.ring.independent for block in blocks):
        return blocks
    alike: list[Block] = []
    seen: list[tuple[Scalar, acb]] = [(ZERO, acb(0))]
    for block in blocks:
        start = settled(block.start)
        ball = enclose(start, 128)
        for other, other_ball in seen:
            if (ball - other_ball).contains_integer() and isinstance(gap := settled(start - other), fmpq):
                start = other + gap
                break
        else:
            seen.append((start, ball))
        alike.append(block._replace(start=start))
    return alike


def _merge(group: list[Block], precision: Scalar | None) -> Block | None:
    """One block for those whose powers differ by whole numbers, cut at the precision."""
    start = min(block.start for block in group)
    length = None if precision is None else ceiling(precision - start)
    placed = [(floor(block.start - start), block.values) for block in group]
    if length is not None:
        placed = [(offset, values.truncate(length - offset)) for offset, values in placed if offset < length]
    values: Dense = dense.NOTHING
    if len(placed) > 8:  # a long sum, usually of single terms
        cells: list[list[Scalar]] = [
            [] for _ in range(max(offset + part.length() for offset, part in placed))
        ]
        for offset, part in placed:
            for index, value in enumerate(part.coeffs(), offset):
                cells[index].append(value)
        values = polynomial([field.total(cell) for cell in cells])
    else:
        for offset, part in placed:
            part = part.left_shift(offset) if offset else part
            values = dense.add(values, part) if values.length() else part
    if not values.length():
        return None
    low = dense.valuation(values)
    return Block(start + low, group[0].log, values.right_shift(low) if low else values)
