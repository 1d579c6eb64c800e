"""Balls as a domain of coefficients, whose polynomials and power series are Arb's.

Every result holds the true one, so a loss of accuracy shows as a wide ball and never as a wrong digit. A
polynomial stays real for as long as it can, since a complex product costs four real ones.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from flint import acb, acb_poly, acb_series, arb, arb_poly, arb_series, ctx, fmpq_poly

from bellcli import limits
from bellcli.constants.algebra.field import ZERO
from bellcli.series.domains.ball import from_arb, to_arb
from bellcli.series.domains.domain import Domain, Element, NeedExactTerms, Polynomial, Size

_WORD_BITS = 64
_LONG_EXPONENT = 500  # coefficients; from about here on, Arb's own exp goes by Newton's iteration
_TERM_BY_TERM = 16  # coefficients, for which the recurrence beats products of polynomials


class BallPolynomial:
    """An `arb_poly` or an `acb_poly`, whose coefficients come out as elements of the domain."""

    __slots__ = ("values",)

    def __init__(self, values: Any) -> None:
        self.values = values

    def __getitem__(self, index: int) -> Element:
        return from_arb(self.values[index])

    @property
    def is_complex(self) -> bool:
        return isinstance(self.values, acb_poly)

    def length(self) -> int:
        return int(self.values.length())

    def coeffs(self) -> list[Element]:
        return [*map(from_arb, self.values.coeffs())]

    def truncate(self, length: int) -> BallPolynomial:
        return self if length >= self.length() else BallPolynomial(self.values.truncate(max(length, 0)))

    def left_shift(self, count: int) -> BallPolynomial:
        return BallPolynomial(self.values.left_shift(count))

    def right_shift(self, count: int) -> BallPolynomial:
        return BallPolynomial(self.values.right_shift(count))

    def derivative(self) -> BallPolynomial:
        return BallPolynomial(self.values.derivative())

    def integral(self) -> BallPolynomial:
        return BallPolynomial(self.values.integral())


def _from_list(items: list[Any]) -> Any:
    return acb_poly(items) if any(isinstance(item, acb) for item in items) else arb_poly(items)


def _enclosed(values: Polynomial) -> Any:
    if isinstance(values, BallPolynomial):
        return values.values
    return arb_poly(values) if isinstance(values, fmpq_poly) else _from_list([*map(to_arb, values.coeffs())])


@contextmanager
def _as_series(length: int, *operands: Polynomial) -> Iterator[list[Any]]:
    """All real or all complex. FLINT silently cuts every result at `ctx.cap`."""
    limits.SERIES_DIGITS.check(limits.digits_of(length * ctx.prec), "the series")
    polynomials = [_enclosed(operand.truncate(length)) for operand in operands]
    kind = acb_series if any(isinstance(values, acb_poly) for values in polynomials) else arb_series
    previous, ctx.cap = ctx.cap, length
    try:
        yield [kind(values.coeffs(), prec=length) for values in polynomials]
    finally:
        ctx.cap = previous


def _from_series(series: Any) -> BallPolynomial:
    assert series.prec >= ctx.cap  # or else the missing terms would pass for zeros
    return BallPolynomial((acb_poly if isinstance(series, acb_series) else arb_poly)(series.coeffs()))


def _exp_by_halving(h: Any, length: int) -> Any:
    """n y_n is the sum of k h_k y_(n-k). One product adds the share of each half stretch to the half after it.

    Newton's iteration would go through 1/exp(h), whose coefficients may be far larger, and lose thousands of
    bits to their cancellation. This loses no more than the recurrence does.

    >>> _exp_by_halving(arb_poly([0, 1, 1]), 40)[3].overlaps(arb(fmpq(7, 6)))
    True
    """
    kind, slopes = type(h), h.derivative().left_shift(1)
    near = [slopes[k] for k in range(_TERM_BY_TERM)]
    y: list[Any] = []

    def stretch(start: int, count: int, shares: Any) -> None:
        if count <= _TERM_BY_TERM:
            for n in range(start, start + count):
                total = sum([near[n - j] * y[j] for j in range(start, n)], shares[n - start])
                y.append(total / n if n else arb(1))
            return
        half = count // 2
        stretch(start, half, shares.truncate(half))
        shares = shares + (kind(y[start:]) * slopes.truncate(count)).truncate(count)
        stretch(start + half, count - half, shares.right_shift(half))

    stretch(0, length, kind([]))
    return kind(y)


def _hyperbolic(name: str, h: Any) -> Any:
    """python-flint has no series of these. A coefficient that parity makes zero is set to zero."""
    rising, falling = h.exp(), (-h).exp()
    sinh, cosh = (rising - falling) / 2, (rising + falling) / 2
    result = sinh if name == "sinh" else cosh if name == "cosh" else sinh * cosh.inv()
    if any(not item.is_zero() for item in h.coeffs()[::2]):
        return result
    kept = int(name != "cosh")
    return type(h)([item if n % 2 == kept else 0 for n, item in enumerate(result.coeffs())], prec=h.prec)


class BallDomain(Domain):
    """It is its own `Native` arithmetic, at FLINT's current precision, and takes exact constants as they come.

    >>> BALLS.elementary("exp", fmpq_poly([0, 1]), 4)[3]
    Ball([0.166666666666667 +/- 3.71e-16])
    """

    def is_zero(self, element: Element) -> bool | None:
        return not element or (None if to_arb(element).contains(0) else False)

    def require_nonzero(self, element: Element) -> None:
        raise NeedExactTerms

    def polynomial(self, coefficients: Sequence[Element]) -> BallPolynomial:
        return BallPolynomial(_from_list([*map(to_arb, coefficients)]))

    def enclosed(self, values: Polynomial) -> BallPolynomial:
        return BallPolynomial(_enclosed(values))

    def native(self, *operands: Polynomial | Element) -> BallDomain:
        return self

    def total(self, elements: Iterable[Element]) -> Element:
        return from_arb(sum(map(to_arb, elements), arb(0)))

    def dot(self, first: Iterable[Element], second: Iterable[Element]) -> Element:
        return from_arb(sum([to_arb(a) * to_arb(b) for a, b in zip(first, second) if a and b], arb(0)))

    def size(self, values: Polynomial) -> Size:
        return Size(0, 0, values.length() * ctx.prec // _WORD_BITS)

    def compose(self, outer: Sequence[Element], inner: Polynomial, length: int) -> BallPolynomial:
        with _as_series(length, self.polynomial(outer), inner) as (f, h):
            return _from_series(f(h))

    def add(self, first: Polynomial, second: Polynomial) -> BallPolynomial:
        return BallPolynomial(_enclosed(first) + _enclosed(second))

    def scale(self, values: Polynomial, factor: Element) -> BallPolynomial:
        return BallPolynomial(_enclosed(values) * _from_list([to_arb(factor)]))

    def multiply(self, first: Polynomial, second: Polynomial, length: int) -> BallPolynomial:
        limits.SERIES_DIGITS.check(limits.digits_of(length * ctx.prec), "the series")
        product = _enclosed(first.truncate(length)) * _enclosed(second.truncate(length))
        return BallPolynomial(product.truncate(length))

    def evaluate(self, values: Polynomial, point: int) -> Element:
        return from_arb(_enclosed(values)(point)) if values.length() else ZERO

    def support(self, values: Polynomial) -> list[int]:
        return [power for power, item in enumerate(_enclosed(values).coeffs()) if not item.is_zero()]

    def inflate(self, values: Polynomial, step: int) -> BallPolynomial:
        items: list[Any] = [0] * ((values.length() - 1) * step + 1)
        items[::step] = _enclosed(values).coeffs()
        return BallPolynomial(_from_list(items))

    def deflate(self, values: Polynomial, step: int) -> BallPolynomial:
        return BallPolynomial(_from_list(_enclosed(values).coeffs()[::step]))

    def elementary(self, name: str, argument: Polynomial, length: int) -> BallPolynomial:
        if name == "exp" and min(argument.length(), length) > _LONG_EXPONENT:
            limits.SERIES_DIGITS.check(limits.digits_of(length * ctx.prec), "the series")
            return BallPolynomial(_exp_by_halving(_enclosed(argument), length))
        with _as_series(length, argument) as [series]:
            is_hyperbolic = name in ("sinh", "cosh", "tanh")
            return _from_series(_hyperbolic(name, series) if is_hyperbolic else getattr(series, name)())

    def require_room(self, h: Polynomial, length: int) -> None:
        """Balls do not grow."""


BALLS = BallDomain()
