"""Sums of c * x^p * log(x)^k as x tends to 0 from above, which know how far they are right."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable, Sequence

from flint import fmpq, fmpq_poly

from bellcli import limits
from bellcli.constants.algebra.field import ONE, ZERO, Operand, Scalar, as_integer, integer_power
from bellcli.constants.decision.decide import ceiling
from bellcli.constants.decision.order import ascending, is_less, least, smallest
from bellcli.named_tuple import NamedTuple
from bellcli.series import dense
from bellcli.series.blocks import Block, Term, integrated, merged
from bellcli.series.domains.domain import Domain, Element, Inexact
from bellcli.series.line import REAL, Line, line_of, line_of_product, line_of_sum

SPARE_TERMS = 4  # kept past the working order, so that a short cancellation in a sum costs no second try
_SMALL_EXPONENT = 8  # no power up to this can outgrow the limits by surprise
_TERMS_PER_BLOCK = 10  # what one block weighs against the limit on terms


class SeriesRing(NamedTuple):
    """Series over a coefficient domain, each kept up to `working_order` powers of x past its first."""

    domain: Domain
    working_order: int

    def monomial(self, coefficient: Element, power: Scalar = ZERO, log: int = 0) -> Series:
        return Series(
            self, [Block(power, log, self.domain.polynomial([coefficient]))], None, line_of(coefficient)
        )

    def total(self, parts: Sequence[Series]) -> Series:
        blocks = [block for part in parts for block in part.blocks]
        line = line_of_sum(part.line for part in parts if not part.is_zero)
        return Series(self, blocks, least(*[part.precision for part in parts]), line)


class Series:
    """The function is the sum of `blocks` plus a remainder below x^q for every q < `precision`.

    A `precision` of None means that the sum is exact. `line` is where the whole function lies, remainder
    included, if that is known. Every operation works out the precision of its result:

    >>> x = SeriesRing(EXACT, 3).monomial(ONE, ONE)
    >>> product = (x + 1).truncate(fmpq(2)) * x * x
    >>> [(term.power, term.coefficient) for term in product.terms()], product.precision
    ([(2, 1), (3, 1)], 4)
    """

    __slots__ = ("blocks", "line", "precision", "ring")

    def __init__(
        self, ring: SeriesRing, blocks: Iterable[Block], precision: Scalar | None, line: Line | None
    ) -> None:
        blocks = [block for block in blocks if block.values.length()]
        is_monomial = precision is None and len(blocks) == 1 and blocks[0].values.length() == 1
        if blocks and not is_monomial:
            horizon = smallest(block.start for block in blocks) + (ring.working_order + SPARE_TERMS)
            if any(is_less(horizon, block.end) for block in blocks):
                precision = least(precision, horizon)
        self.ring = ring
        self.blocks = blocks if is_monomial else merged(ring.domain, blocks, precision)
        self.precision = precision
        self.line = line
        if precision is None and line != REAL:
            self.line = self._line_of_terms() or line

    def _line_of_terms(self) -> Line | None:
        """For a sum that is the whole function."""
        return line_of_sum(line_of(term.coefficient) for block in self.blocks for term in block.terms())

    def like(self, blocks: Iterable[Block], precision: Scalar | None) -> Series:
        """Other terms, of a function on the same line."""
        return Series(self.ring, blocks, precision, self.line)

    def on(self, line: Line | None) -> Series:
        """The same series, known to lie on this line."""
        return Series(self.ring, self.blocks, self.precision, line)

    @property
    def is_zero(self) -> bool:
        return not self.blocks and self.precision is None

    @property
    def valuation(self) -> Scalar | None:
        """A power that no term lies below; None for zero."""
        return least(*[block.start for block in self.blocks]) if self.blocks else self.precision

    def _dominant_first(self) -> list[Block]:
        return ascending(sorted(self.blocks, key=lambda block: -block.log), lambda block: block.start)

    def terms(self, below: Scalar | None = None) -> list[Term]:
        """The terms, dominant first."""
        blocks = sorted(self.blocks, key=lambda block: -block.log)
        terms = [term for block in blocks for term in block.terms(below)]
        return ascending(terms, lambda term: term.power) if len(blocks) > 1 else terms

    def leading(self) -> tuple[Term | None, Series]:
        """The first term that is really not zero, and the series without the hidden zeros before it."""
        series, domain = self, self.ring.domain
        while series.blocks:
            first = series._dominant_first()[0]
            is_zero = domain.is_zero(first.values[0])
            if is_zero is None:
                domain.require_nonzero(first.values[0])
            if not is_zero:
                return Term(first.start, first.log, domain.exact(first.values[0])), series
            rest = Block(first.start + 1, first.log, first.values.right_shift(1))
            series = series.like(
                [rest if block is first else block for block in series.blocks], series.precision
            )
        return None, series

    def map_coefficients(self, change: Callable[[Element], Element]) -> Series:
        """For a change that leaves rational numbers, and the line, as they are."""
        domain, blocks = self.ring.domain, []
        for start, log, values in self.blocks:
            if not isinstance(values, fmpq_poly):
                values = domain.polynomial([change(value) for value in values.coeffs()])
            blocks.append(Block(start, log, values))
        return self.like(blocks, self.precision)

    def truncate(self, precision: Scalar | None) -> Series:
        return self.like(self.blocks, least(self.precision, precision))

    def shift(self, power: Scalar) -> Series:
        """Times x^power."""
        precision = None if self.precision is None else self.precision + power
        return self.like([block._replace(start=block.start + power) for block in self.blocks], precision)

    def __add__(self, other: Series | Operand) -> Series:
        return self.ring.total(
            [self, other if isinstance(other, Series) else self.ring.monomial(ONE * other)]
        )

    def __mul__(self, other: Series | Operand) -> Series:
        return self._product(other) if isinstance(other, Series) else self._scaled(ONE * other)

    def _scaled(self, factor: Element) -> Series:
        blocks = [
            block._replace(values=dense.scale(self.ring.domain, block.values, factor))
            for block in self.blocks
        ]
        return Series(
            self.ring, blocks, self.precision if factor else None, line_of_product(self.line, line_of(factor))
        )

    def _product(self, other: Series) -> Series:
        """The remainder of each factor is multiplied by the first term of the other."""
        low, other_low = self.valuation, other.valuation
        if low is None or other_low is None:
            return self.ring.monomial(ZERO)
        precision = least(
            None if self.precision is None else self.precision + other_low,
            None if other.precision is None else other.precision + low,
        )
        limits.TERMS.check(_TERMS_PER_BLOCK * len(self.blocks) * len(other.blocks), "a product of series")
        blocks = []
        for a, b in itertools.product(self.blocks, other.blocks):
            start = a.start + b.start
            length = (
                a.values.length() + b.values.length() if precision is None else ceiling(precision - start)
            )
            blocks.append(
                Block(start, a.log + b.log, dense.multiply(self.ring.domain, a.values, b.values, length))
            )
        return Series(self.ring, blocks, precision, line_of_product(self.line, other.line))

    def __neg__(self) -> Series:
        return self * -1

    def __sub__(self, other: Series | Operand) -> Series:
        return self + -other

    def __pow__(self, exponent: int) -> Series:
        """A power with an exponent from 0 up, by repeated squaring."""
        if len(self.blocks) == 1 and self.precision is None and self.blocks[0].values.length() == 1:
            start, log, values = self.blocks[0]
            limits.ORDER.check(log * exponent, "a power of a logarithm")
            return self.ring.monomial(_power(values[0], exponent), start * exponent, log * exponent)
        if exponent > _SMALL_EXPONENT:
            limits.ORDER.check(exponent.bit_length(), "the length of an exponent")
            for block in self._dominant_first()[:1]:
                _power(block.values[0], exponent)  # refuses a huge number at once
                limits.ORDER.check(block.log * exponent, "a power of a logarithm")
        result = self if exponent else self.ring.monomial(ONE)
        for bit in bin(exponent)[3:]:
            result = result * result * self if bit == "1" else result * result
        return result

    def derivative(self) -> Series:
        domain, blocks = self.ring.domain, []
        for start, log, values in self.blocks:
            blocks.append(Block(start - 1, log, dense.theta(domain, values, start)))
            if log:
                blocks.append(Block(start - 1, log - 1, dense.scale(domain, values, fmpq(log))))
        return self.like(blocks, None if self.precision is None else self.precision - 1)

    def integral(self) -> Series:
        """The antiderivative without a constant term."""
        blocks = []
        for block in self.blocks:
            offset = as_integer(block.start)
            if offset is not None and 0 <= offset <= self.ring.working_order and not block.log:
                blocks.append(Block(ZERO, 0, block.values.left_shift(offset).integral()))
            else:
                blocks += [part for term in block.terms() for part in integrated(self.ring.domain, term)]
        return self.like(blocks, None if self.precision is None else self.precision + 1)


def _power(element: Element, exponent: int) -> Element:
    base: Element = element
    return base**exponent if isinstance(element, Inexact) else integer_power(element, exponent)
