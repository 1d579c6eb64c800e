"""The proof that an endless sum converges term by term, and the terms that matter at a given precision."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from flint import fmpq

from bellcli import limits
from bellcli.constants.algebra.field import Scalar
from bellcli.constants.decision.order import is_at_most
from bellcli.errors import NeedMoreTerms, OutsideClass
from bellcli.series.summation.bounds import Bounds
from bellcli.series.summation.sizes import Size, Unproved, least_order
from bellcli.series.summation.valuation import Estimator
from bellcli.series.walker import Walker
from bellcli.syntax import tree
from bellcli.syntax.text import quote
from bellcli.syntax.tree import Node, Number

# A proof may leave out so many first terms, as x^(k^2 - 9k) needs. Those are expanded one by one.
_HEADS = (0, 1, 2, 4, 8, 16, 64, 256)
_ESTIMATING_ORDER = 6
_TINY = fmpq(1, 10**6)  # as a power
SERIES_WEIGHT = 10  # what a term that is a series weighs against the limit on the terms of a sum


class Tail(NamedTuple):
    """From `start` on, the terms have this size, and their valuations grow without end."""

    letter: str  # the index
    start: int
    size: Size
    starts: dict[str, int]  # of the inner indices that the size holds

    def least_from(self, first: int) -> fmpq | None:
        """A bound on the valuations of all the terms from this one on."""
        return least_order(self.size, Bounds(self.letter, {**self.starts, self.letter: first}))

    def least_at(self, k: int) -> fmpq | None:
        """The same for one term. It is sharper, since fibonacci(k) and its like now have values."""
        size = Size(
            None, None, tuple(tree.substitute(order, {self.letter: Number(k)}) for order in self.size.orders)
        )
        return least_order(size, Bounds(self.letter, self.starts))

    def end(self, precision: Scalar) -> int:
        """An index from which on every term is O(x^precision)."""

        def is_past(k: int) -> bool:
            low = self.least_from(k)
            return not self.size.orders or (low is not None and is_at_most(precision, low))

        before, step = self.start - 1, 1
        while not is_past(before + step):
            before, step = before + step, 2 * step
            limits.SUMMANDS.check(
                SERIES_WEIGHT * step, "the count of terms that this order needs, times ten,"
            )
        while step > 1:
            step //= 2
            before += 0 if is_past(before + step) else step
        return before + 1

    def vanishing(self) -> Tail:
        """The part of it in which every term tends to 0."""
        return self._replace(start=self.end(_TINY))

    def indices(self, precision: Scalar, last: int | None) -> Iterator[int]:
        end = self.end(precision)
        yield from range(self.start, end if last is None else min(end, last + 1))


def prove(body: Node, index: str, first: int, walker: Walker, subject: str = "terms") -> Tail:
    """A refusal unless the valuation of the body is shown to tend to infinity with the index.

    >>> from bellcli.series.expander import Approach, Expander
    >>> from bellcli.series.series import SeriesRing
    >>> walker = Expander(Approach("x"), SeriesRing(EXACT, 10))
    >>> prove(parse("(exp(k*x^2) - 1)^k"), "k", 0, walker).end(fmpq(10))
    5
    """
    full = walker.ring.working_order
    failure: Unproved | NeedMoreTerms | None = None
    for order in sorted({min(_ESTIMATING_ORDER, full), full}):  # a part without the index may cancel far
        small = walker.spawn(ring=walker.ring._replace(working_order=order))
        for head in _HEADS:
            bounds, failure = Bounds(index, {index: first + head}), None
            try:
                size = Estimator(small, bounds).size(body)
            except (Unproved, NeedMoreTerms) as error:
                failure = error
                continue
            if all(map(bounds.grows, size.orders)):
                inner = {name: start for name, start in bounds.starts.items() if name != index}
                return Tail(index, first + head, size, inner)
    if isinstance(failure, NeedMoreTerms) or _is_barely_known(walker):
        raise NeedMoreTerms(f"is not shown to converge term by term, from what is known of its {subject}")
    if failure is not None:
        part = quote(failure.part).replace("'", "")
        hint = "write out the first terms, and end them with an O-term"
        raise OutsideClass(f"is not shown to converge term by term: the size of {part} is not known", hint)
    hint = f"the {subject} must begin at ever higher powers, as x^k does, so that each coefficient is a finite sum"
    raise OutsideClass(f"does not converge term by term, as far as the form of its {subject} shows", hint)


def _is_barely_known(walker: Walker) -> bool:
    return any(not series.blocks and series.precision is not None for series in walker.unknowns.values())
