"""Balls that are guided by exact terms: each polynomial has an exact head, and a tail of balls.

The shape of a series hangs on a few first terms: the limit of an argument, the first power of a denominator,
the side of a cut. No ball proves that such a term is zero, so those terms stay exact. Every operation runs
twice, over exact constants for the head and over balls for the tail, and a head is cut to a fixed length
so that its constants cannot swell. An engine that needs an exact term and meets a ball raises
`NeedExactTerms`, and the job is repeated with longer heads. So no decision is ever taken from a ball that
holds zero.
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import NamedTuple

from flint import fmpq, fmpq_poly

from bellcli.constants.algebra.field import HALF, ONE, ZERO, Scalar
from bellcli.series import dense, kernels
from bellcli.series.domains.ball import Ball, from_arb, to_arb
from bellcli.series.domains.balls import BALLS, BallPolynomial
from bellcli.series.domains.domain import Domain, Element, Local, NeedExactTerms, Polynomial, Size
from bellcli.series.domains.exact import EXACT

_ALL = sys.maxsize  # the count of exact coefficients in a polynomial without a tail

# As functions of a series without a constant term.
_KERNELS: dict[str, Local] = {
    "exp": kernels.exp,
    "log": kernels.log,
    "sin": partial(kernels.cos_sin, even=ZERO, odd=ONE, hyperbolic=False),
    "cos": partial(kernels.cos_sin, even=ONE, odd=ZERO, hyperbolic=False),
    "sinh": partial(kernels.cos_sin, even=ZERO, odd=ONE, hyperbolic=True),
    "cosh": partial(kernels.cos_sin, even=ONE, odd=ZERO, hyperbolic=True),
    "tan": partial(kernels.riccati, value=ZERO, constant=1, square=1),
    "tanh": partial(kernels.riccati, value=ZERO, constant=1, square=-1),
    "sqrt": partial(kernels.power, exponent=HALF),
    "rsqrt": partial(kernels.power, exponent=-HALF),
    "inv": partial(kernels.power, exponent=-ONE),
}


class GuidedPolynomial:
    """head(x) + x^known * tail(x), where the head is exact and shorter than `known`, and the tail not zero."""

    __slots__ = ("head", "known", "tail")

    def __init__(self, head: Polynomial, known: int, tail: BallPolynomial) -> None:
        self.head = head
        self.known = known
        self.tail = tail

    def __getitem__(self, index: int) -> Element:
        return self.head[index] if index < self.known else self.tail[index - self.known]

    def length(self) -> int:
        return self.known + self.tail.length()

    def coeffs(self) -> list[Element]:
        return [*self.head.coeffs(), *[ZERO] * (self.known - self.head.length()), *self.tail.coeffs()]

    def truncate(self, length: int) -> Polynomial:
        return _joined(
            self.head.truncate(max(length, 0)), self.known, self.tail.truncate(length - self.known)
        )

    def left_shift(self, count: int) -> Polynomial:
        head = self.head.left_shift(count) if self.head.length() else self.head
        return GuidedPolynomial(head, self.known + count, self.tail)

    def right_shift(self, count: int) -> Polynomial:
        beyond = max(count - self.known, 0)
        return _joined(
            self.head.right_shift(count), self.known + beyond - count, self.tail.right_shift(beyond)
        )

    def derivative(self) -> Polynomial:
        tail = self.tail.left_shift(self.known).derivative()
        return _overlaid(self.head.derivative(), max(self.known - 1, 0), tail)

    def integral(self) -> Polynomial:
        return _overlaid(self.head.integral(), self.known + 1, self.tail.left_shift(self.known).integral())


def _joined(head: Polynomial, known: int, tail: BallPolynomial) -> Polynomial:
    return GuidedPolynomial(head, known, tail) if tail.length() else head


def _overlaid(head: Polynomial, known: int, balls: Polynomial) -> Polynomial:
    """The first coefficients from one, and the others from the other."""
    return _joined(head.truncate(known), known, BALLS.enclosed(balls).right_shift(known))


def _known(values: Polynomial) -> int:
    return values.known if isinstance(values, GuidedPolynomial) else _ALL


def _head(values: Polynomial) -> Polynomial:
    return values.head if isinstance(values, GuidedPolynomial) else values


def _balls(values: Polynomial) -> BallPolynomial:
    if isinstance(values, GuidedPolynomial):
        return BALLS.add(values.head, values.tail.left_shift(values.known))
    return BALLS.enclosed(values)


def _low(values: Polynomial) -> int:
    """A power below which all coefficients are exact zeros."""
    return dense.valuation(_head(values)) if _head(values).length() else _known(values)


class Effort(NamedTuple):
    """Something about the heads of rational numbers, and the same about those of other constants."""

    rational: int
    irrational: int


class GuidedDomain(Domain):
    """`reach` is how many powers past its first a head keeps. Rational numbers are cheap, and reach further.

    >>> domain = GuidedDomain(Effort(rational=3, irrational=2))
    >>> domain.apply(kernels.exp, dense.VARIABLE, 5).coeffs()
    [1, 1, 1/2, 1/6, Ball([0.0416666666666667 +/- 4.26e-17])]
    """

    def __init__(self, reach: Effort) -> None:
        self.reach = reach
        self.work = [0, 0]  # spent on the heads, as an `Effort`
        self.is_cut = [False, False]  # whether a longer reach would have given a longer head

    def is_zero(self, element: Element) -> bool | None:
        return (BALLS if isinstance(element, Ball) else EXACT).is_zero(element)

    def require_nonzero(self, element: Element) -> None:
        EXACT.require_nonzero(self.exact(element))

    def exact(self, element: Element) -> Scalar:
        if isinstance(element, Ball):
            raise NeedExactTerms
        return element

    def undisguised(self, element: Element) -> Element:
        return element if isinstance(element, Ball) else EXACT.undisguised(element)

    def tidy(self, element: Element) -> Element:
        return element if isinstance(element, Ball) else EXACT.tidy(element)

    def total(self, elements: Iterable[Element]) -> Element:
        items = list(elements)
        return (BALLS if Ball in map(type, items) else EXACT).total(items)

    def dot(self, first: Iterable[Element], second: Iterable[Element]) -> Element:
        pairs = [(a, b) for a, b in zip(first, second) if a and b]
        domain = BALLS if any(isinstance(item, Ball) for pair in pairs for item in pair) else EXACT
        return domain.dot([a for a, _ in pairs], [b for _, b in pairs])

    def polynomial(self, coefficients: Sequence[Element]) -> Polynomial:
        known = next((n for n, item in enumerate(coefficients) if isinstance(item, Ball)), len(coefficients))
        head = EXACT.polynomial(coefficients[:known])
        return _joined(head, known, BALLS.polynomial(coefficients[known:]))

    def held(self, values: Sequence[Scalar]) -> list[Element]:
        low = next((index for index, value in enumerate(values) if value), 0)
        is_rational = all(isinstance(value, fmpq) for value in values[: low + self.reach.rational])
        known = self._cut(len(values), low, is_rational)
        return [*values[:known], *[from_arb(to_arb(value)) for value in values[known:]]]

    def exact_terms(self, beginnings: Sequence[Polynomial], length: int) -> int:
        low = max((_low(values) for values in beginnings if values.length()), default=0)
        return self._cut(length, low, all(isinstance(values, fmpq_poly) for values in beginnings))

    def native(self, *operands: Polynomial | Element) -> GuidedDomain:
        return self

    def size(self, values: Polynomial) -> Size:
        return Size(0, 0, EXACT.size(_head(values)).work + BALLS.size(values).work)

    def _cut(self, known: int, low: int, is_rational: bool) -> int:
        """How many coefficients to find exactly, if `known` could be, and the first `low` are zero."""
        kind = int(not is_rational)
        self.is_cut[kind] |= known > low + self.reach[kind]
        return min(known, low + self.reach[kind])

    def _result(
        self, head: Polynomial, known: int, length: int, balls: Callable[[], Polynomial]
    ) -> Polynomial:
        self.work[not isinstance(head, fmpq_poly)] += EXACT.size(head).work
        return head if known >= length else _overlaid(head, known, balls())

    def apply(self, local: Local, h: Polynomial, length: int, given: int | None = None) -> Polynomial:
        """Whether the function brings in irrational constants shows in its first terms."""
        head, low, most = _head(h), _low(h), min(max(_known(h), 1), length)
        if given == 0:
            return _overlaid(dense.NOTHING, 0, local(BALLS, _balls(h), length))
        most = most if given is None else min(most, given * low)

        def exactly(count: int) -> Polynomial:
            inner = head.truncate(count)
            return local(EXACT, inner, count) if inner.length() else local(EXACT, dense.VARIABLE, 1)

        known = min(most, low + min(self.reach))
        first = exactly(known)
        is_rational = isinstance(first, fmpq_poly) and isinstance(head, fmpq_poly)
        if (longer := self._cut(most, low, is_rational)) > known:
            known, first = longer, exactly(longer)
        return self._result(first, known, length, lambda: local(BALLS, _balls(h), length))

    def add(self, first: Polynomial, second: Polynomial) -> Polynomial:
        known = min(_known(first), _known(second))
        if known == _ALL:
            return dense.add(EXACT, first, second)
        head = dense.add(EXACT, _head(first).truncate(known), _head(second).truncate(known))
        tails = [_balls(values).right_shift(known) for values in (first, second)]
        return _joined(head, known, BALLS.add(*tails))

    def scale(self, values: Polynomial, factor: Element) -> Polynomial:
        if not factor or not values.length():
            return dense.NOTHING
        if isinstance(factor, fmpq | int) and not isinstance(values, GuidedPolynomial):
            return dense.scale(EXACT, values, factor)
        return self.multiply(values, self.polynomial([ONE * factor]), values.length())

    def multiply(self, first: Polynomial, second: Polynomial, length: int) -> Polynomial:
        if not (first.length() and second.length()):
            return dense.NOTHING
        a, b, low_a, low_b = _head(first), _head(second), _low(first), _low(second)
        most = min(_known(first) + low_b, _known(second) + low_a, length)
        known = self._cut(most, low_a + low_b, isinstance(a, fmpq_poly) and isinstance(b, fmpq_poly))
        head = dense.multiply(EXACT, a.truncate(known), b.truncate(known), known)
        return self._result(
            head, known, length, lambda: BALLS.multiply(_balls(first), _balls(second), length)
        )

    def evaluate(self, values: Polynomial, point: int) -> Element:
        if isinstance(values, GuidedPolynomial):
            return BALLS.evaluate(_balls(values), point)
        return dense.evaluate(EXACT, values, point)

    def support(self, values: Polynomial) -> list[int]:
        powers = dense.support(EXACT, _head(values))
        if isinstance(values, GuidedPolynomial):
            powers += [values.known + power for power in BALLS.support(values.tail)]
        return powers

    def inflate(self, values: Polynomial, step: int) -> Polynomial:
        head = dense.inflate(EXACT, _head(values), step)
        if isinstance(values, GuidedPolynomial):
            return _joined(head, values.known * step, BALLS.inflate(values.tail, step))
        return head

    def deflate(self, values: Polynomial, step: int) -> Polynomial:
        head = dense.deflate(EXACT, _head(values), step)
        if isinstance(values, GuidedPolynomial):
            known = -(-values.known // step)
            return _joined(head, known, BALLS.deflate(values.tail.right_shift(-values.known % step), step))
        return head

    def elementary(self, name: str, argument: Polynomial, length: int) -> Polynomial:
        return self.apply(_KERNELS[name], argument.right_shift(1).left_shift(1), length)

    def require_room(self, h: Polynomial, length: int) -> None:
        """Neither balls nor heads grow."""
