"""Solves a linear differential equation for a series, at an ordinary or a regular singular point.

With t = x d/dx, the operator is L = sum of b_k(x) t(t - 1)...(t - k + 1), where the b_k are power series. Its
indicial polynomial is I(r) = sum of b_k(0) r(r - 1)...(r - k + 1). A solution is

    x^r * sum of u[j][m] x^m log(x)^j/j!,

on which t acts as r + m + S, where S takes u[j + 1] to the place of u[j]. So the coefficients of x^m follow from
I(r + m + S) u[.][m] = what the earlier ones leave. Where r + m is a root of I of multiplicity k, the first k of them
are free, and the power of the logarithm may rise by k. This is the method of Frobenius.

The terms are found by halves: the first half, then its effect on the rest by one product, then the second half.
That takes about log(n) long products for n terms, where the plain recurrence takes n^2 steps.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import zip_longest

from flint import fmpq

from bellcli import limits
from bellcli.constants.algebra.field import ZERO, Scalar, dot
from bellcli.constants.algebra.univariate import translate
from bellcli.constants.decision.decide import is_zero
from bellcli.series import dense
from bellcli.series.domains.domain import Polynomial
from bellcli.series.domains.exact import EXACT

Logs = list[Polynomial]  # the factor of each log(x)^j/j!
_WORTH_WEIGHING = 8  # terms
_GROWTH = 8  # a series of twice the length is taken to be so many times as large
_WEIGHT_OF_SYMBOLS = 1000  # a digit in a symbolic coefficient costs as much time as so many in a fraction


class Operator:
    """Bessel's x^2 y'' + x y' + x^2 y, and the solution that begins with log(x):

    >>> bessel = Operator([fmpq_poly([0, 0, 1]), fmpq_poly([1]), fmpq_poly([1])])
    >>> [part.coeffs() for part in bessel.solution(fmpq(0), 1, 3)]
    [[0, 0, 1/4], [1, 0, -1/4]]
    """

    def __init__(self, coefficients: Sequence[Polynomial]) -> None:
        self.coefficients = coefficients
        self.width = max(each.length() for each in coefficients)
        self.indicial: list[Scalar] = []
        for k, each in reversed([*enumerate(coefficients)]):  # Horner's rule
            shifted = [each[0] if each.length() else ZERO, *self.indicial]
            self.indicial = [a - k * b for a, b in zip(shifted, [*self.indicial, ZERO])]

    def at(self, power: Scalar) -> tuple[int, list[Scalar]]:
        """The multiplicity of a power as a root of I, and the Taylor coefficients of I there that follow."""
        items = translate(self.indicial, power)
        multiplicity = next(k for k, item in enumerate(items) if not is_zero(item))
        return multiplicity, items[multiplicity:]

    def apply(self, start: Scalar, parts: Logs, length: int) -> Logs:
        """L of x^start times the parts, again without that power."""
        result: Logs = [dense.NOTHING] * len(parts)
        for k, coefficient in enumerate(self.coefficients):
            if k:
                following = [*parts[1:], dense.NOTHING]
                parts = [
                    dense.add(EXACT, dense.theta(EXACT, part, start - (k - 1)), after)
                    for part, after in zip(parts, following)
                ]
            products = [dense.multiply(EXACT, coefficient, part, length) for part in parts]
            result = [dense.add(EXACT, *pair) for pair in zip(result, products)]
        return result

    def solution(self, root: Scalar, log: int, length: int) -> Logs:
        """That of L y = 0 which begins with x^root log(x)^log/log!, and has 0 for each later free term."""
        first: Logs = [*[dense.NOTHING] * log, dense.UNIT]
        return self._continued(root, [], first, 1, length) if length > 1 else first

    def solve(self, start: Scalar, right: Logs, length: int) -> Logs:
        """The solution of L y = x^start * right that has 0 for each free term."""
        if not any(part.length() for part in right):
            return []
        if length == 1:
            return self._first_term(start, [part[0] if part.length() else ZERO for part in right])
        half = length // 2
        first = self.solve(start, [part.truncate(half) for part in right], half)
        return self._continued(start, right, first, half, length)

    def _continued(self, start: Scalar, right: Logs, first: Logs, known: int, length: int) -> Logs:
        if known >= _WORTH_WEIGHING:
            require_room(first)
        skipped = max(known - self.width + 1, 0)  # earlier terms do not reach past the known ones
        effect = self.apply(start + skipped, [part.right_shift(skipped) for part in first], length - skipped)
        rest = [
            dense.subtract(EXACT, a.right_shift(known), b.right_shift(known - skipped))
            for a, b in zip_longest(right, effect, fillvalue=dense.NOTHING)
        ]
        second = self.solve(start + known, rest, length - known)
        pairs = zip_longest(first, second, fillvalue=dense.NOTHING)
        return [dense.add(EXACT, a, b.left_shift(known)) for a, b in pairs]

    def _first_term(self, power: Scalar, right: list[Scalar]) -> Logs:
        multiplicity, (first, *others) = self.at(power)
        while right and not right[-1]:
            right.pop()
        found: list[Scalar] = []
        for value in reversed(right):
            count = min(len(others), len(found))
            found.insert(0, (value - dot(others[:count], found[:count])) / first)
        return [*[dense.NOTHING] * multiplicity, *[EXACT.polynomial([value]) for value in found]]

    def require_solution(self, start: Scalar, parts: Logs, right: Logs, length: int) -> None:
        """Substitutes the whole series back."""
        for left, wanted in zip_longest(self.apply(start, parts, length), right, fillvalue=dense.NOTHING):
            if not all(map(is_zero, dense.subtract(EXACT, left, wanted.truncate(length)).coeffs())):
                raise AssertionError("the series does not satisfy the equation")


def require_room(parts: Logs) -> None:
    """Refuses in time if twice as many terms would be past the limits."""
    subject = "the series at this order"
    for part in parts:
        size = EXACT.size(part)
        limits.CONSTANT_TERMS.check(_GROWTH * size.terms, subject)
        limits.SERIES_DIGITS.check(_WEIGHT_OF_SYMBOLS * size.digits, f"{subject}, with its symbols,")
        limits.OPERATIONS.check(_GROWTH**2 * size.work, subject)
        if part.length() and isinstance(last := part[part.length() - 1], fmpq):
            limits.SERIES_DIGITS.check(
                _GROWTH * part.length() * limits.digits_of(last.height_bits()), subject
            )
