"""The rational numbers, whose polynomials and power series are FLINT's."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from flint import fmpq, fmpq_poly, fmpq_series, fmpz, fmpz_poly

from bellcli import limits
from bellcli.rational_series import require_room, series_function
from bellcli.series.domains.domain import Domain, Element, Polynomial, Size

_SHORT = 8  # coefficients; FLINT's own constructor rescales the whole polynomial for each new denominator
_WORD_BITS = 64
LONG = 200  # coefficients; from here on, `products.py` and `newton.py` repay their import


def _bits(values: fmpq_poly) -> int:
    return max(values.numer().height_bits(), values.denom().bit_length())


def _require_product(first: fmpq_poly, second: fmpq_poly, length: int) -> None:
    limits.SERIES_DIGITS.check(limits.digits_of(length * (_bits(first) + _bits(second))), "the series")


class RationalDomain(Domain):
    """It is its own `Native` arithmetic."""

    def is_zero(self, element: fmpq) -> bool:
        return element == 0

    def polynomial(self, coefficients: Sequence[fmpq]) -> fmpq_poly:
        if len(coefficients) < _SHORT:
            return fmpq_poly(list(coefficients))
        common = fmpz(1)
        for value in reversed(coefficients):
            if common % value.q:
                common = common.lcm(value.q)
        limits.SERIES_DIGITS.check(limits.digits_of(len(coefficients) * common.bit_length()), "the series")
        return fmpq_poly(fmpz_poly([value.p * (common // value.q) for value in coefficients]), common)

    def native(self, *operands: Polynomial | Element) -> RationalDomain:
        return self

    def size(self, values: Any) -> Size:
        return Size(0, 0, values.length() * _bits(values) // _WORD_BITS)

    def add(self, first: fmpq_poly, second: fmpq_poly) -> fmpq_poly:
        return first + second

    def scale(self, values: fmpq_poly, factor: fmpq) -> fmpq_poly:
        return values * factor

    def multiply(self, first: fmpq_poly, second: fmpq_poly, length: int) -> fmpq_poly:
        if length >= LONG:
            return self.multiply_all([(first, second, length)])[0]
        _require_product(first, second, length)
        return first.mul_low(second, length)

    def multiply_all(self, products: Sequence[tuple[fmpq_poly, fmpq_poly, int]]) -> list[fmpq_poly]:
        products = [(a, b, max(min(length, a.length() + b.length() - 1), 0)) for a, b, length in products]
        for product in products:
            _require_product(*product)
        if all(min(a.length(), b.length(), length) < LONG // 4 for a, b, length in products):
            return [first.mul_low(second, length) for first, second, length in products]
        from bellcli.series.domains.products import multiply_all

        return multiply_all(products)

    def evaluate(self, values: fmpq_poly, point: int) -> fmpq:
        return values(point)

    def support(self, values: fmpq_poly) -> list[int]:
        return [power for power, item in enumerate(values.numer().coeffs()) if item]

    def inflate(self, values: fmpq_poly, step: int) -> fmpq_poly:
        return fmpq_poly(values.numer().inflate(step), values.denom())

    def deflate(self, values: fmpq_poly, step: int) -> fmpq_poly:
        return fmpq_poly(values.numer().coeffs()[::step], values.denom())

    def elementary(self, name: str, argument: fmpq_poly, length: int) -> fmpq_poly:
        if length >= LONG:
            from bellcli.series.domains import newton

            return newton.elementary(name, argument, length)
        return series_function(getattr(fmpq_series, name), argument, length)

    def quotient(self, top: Any, bottom: Any, length: int) -> fmpq_poly:
        from bellcli.series.domains import newton

        require_room(bottom, length)
        _require_product(top, bottom, length)
        return newton.quotient(top, bottom, length)

    def require_room(self, h: fmpq_poly, length: int) -> None:
        require_room(h, length)


RATIONAL = RationalDomain()
