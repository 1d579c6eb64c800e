"""Blocks: the terms of a series whose powers differ by whole numbers, held as one dense polynomial."""

from __future__ import annotations

from collections.abc import Iterator

from flint import acb, fmpq

from bellcli.constants.algebra.field import ZERO, Scalar
from bellcli.constants.decision.decide import ceiling, floor, settled
from bellcli.constants.decision.order import smallest
from bellcli.constants.enclosure.balls import FINE, enclose
from bellcli.named_tuple import NamedTuple
from bellcli.series import dense
from bellcli.series.domains.domain import Domain, Element, Polynomial

_MANY_BLOCKS = 8  # more than this are summed power by power, as they are usually single terms


class Term(NamedTuple):
    """coefficient * x^power * log(x)^log."""

    power: Scalar
    log: int
    coefficient: Element


class Block(NamedTuple):
    """x^start * log(x)^log * values(x).

    So sqrt(x) + 2x^(3/2) + x log(x) is the two blocks (1/2, 0, 1 + 2x) and (1, 1, 1).
    """

    start: Scalar
    log: int
    values: Polynomial

    @property
    def end(self) -> Scalar:
        """The first power past its terms."""
        return self.start + self.values.length()

    @property
    def is_power_series(self) -> bool:
        """In some root of x."""
        return isinstance(self.start, fmpq) and not self.log

    def terms(self, below: Scalar | None = None) -> Iterator[Term]:
        values = self.values if below is None else self.values.truncate(max(ceiling(below - self.start), 0))
        return (Term(self.start + k, self.log, value) for k, value in enumerate(values.coeffs()) if value)


def merged(domain: Domain, blocks: list[Block], precision: Scalar | None) -> list[Block]:
    """The same sum, cut at the precision, in as few blocks as possible and with no zero in front of one."""
    if len(blocks) == 1:
        return [] if (block := _merge(domain, blocks, precision)) is None else [block]
    classes: dict[tuple[object, int], list[Block]] = {}
    for block in _with_equal_powers_alike(blocks):
        classes.setdefault((_fractional_part(block.start), block.log), []).append(block)
    sums = [_merge(domain, group, precision) for group in classes.values()]
    return [block for block in sums if block is not None]


def _fractional_part(power: Scalar) -> object:
    if isinstance(power, fmpq):
        return 0 if power.q == 1 else (int(power.p % power.q), int(power.q))
    return power - floor(power)


def _with_equal_powers_alike(blocks: list[Block]) -> list[Block]:
    """Powers such as log(6) and log(2) + log(3) + 1 must be seen to differ by a whole number."""
    if all(isinstance(block.start, fmpq) or block.start.ring.independent for block in blocks):
        return blocks
    alike: list[Block] = []
    seen: list[tuple[Scalar, acb]] = [(ZERO, acb(0))]
    for block in blocks:
        start = settled(block.start)
        ball = enclose(start, FINE)
        for other, other_ball in seen:
            if (ball - other_ball).contains_integer() and isinstance(gap := settled(start - other), fmpq):
                start = other + gap
                break
        else:
            seen.append((start, ball))
        alike.append(block._replace(start=start))
    return alike


def _merge(domain: Domain, group: list[Block], precision: Scalar | None) -> Block | None:
    start = smallest(block.start for block in group)
    placed = [(0 if block.start is start else floor(block.start - start), block.values) for block in group]
    if precision is not None:
        length = ceiling(precision - start)
        placed = [(offset, values.truncate(length - offset)) for offset, values in placed if offset < length]
    values: Polynomial = dense.NOTHING
    if len(placed) > _MANY_BLOCKS:
        cells: list[list[Element]] = [
            [] for _ in range(max(offset + part.length() for offset, part in placed))
        ]
        for offset, part in placed:
            for index, value in enumerate(part.coeffs(), offset):
                cells[index].append(value)
        values = domain.polynomial([domain.total(cell) for cell in cells])
    else:
        for offset, part in placed:
            part = part.left_shift(offset) if offset else part
            values = dense.add(domain, values, part) if values.length() else part
    if not values.length():
        return None
    low = dense.valuation(values)
    return Block(start + low, group[0].log, values.right_shift(low) if low else values)


def integrated(domain: Domain, term: Term) -> Iterator[Block]:
    """The antiderivative of c x^p log(x)^k. By parts, it is c x^(p+1) log(x)^k/(p + 1), less k/(p + 1) times
    that of c x^p log(x)^(k-1)."""
    power, log, coefficient = term
    if power == -1:
        yield Block(ZERO, log + 1, domain.polynomial([coefficient / (log + 1)]))
        return
    for remaining in range(log, -1, -1):
        coefficient = coefficient / (power + 1)
        yield Block(power + 1, remaining, domain.polynomial([coefficient]))
        coefficient = coefficient * -remaining
