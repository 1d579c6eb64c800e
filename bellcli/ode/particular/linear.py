"""All polynomial solutions of a linear equation L y = r with polynomial coefficients.

L x^k is I(k) x^(k+w) and a band of lower powers, where I is the indicial polynomial at infinity. So r can be
divided by L as in long division: its term in x^(k+w) is removed by a multiple of x^k, unless I(k) = 0. What
cannot be removed is the remainder. Each natural root k of I gives one more polynomial x^k + ..., by dividing
-L x^k. The solutions are the combinations whose remainders cancel: a linear system with at most as many
unknowns as the order, however high the degree is.

For Hermite's y'' - 2 x y' + 4 y, I(k) = 4 - 2k. L x^2 = 2 and L 1 = 4, so x^2 - 1/2 leaves no remainder.

Where the coefficients hold parameters, the answer is for their generic values.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import perm
from typing import NamedTuple

from bellcli import limits
from bellcli.constants.algebra.field import ONE, ZERO, Constant, Scalar, parameters
from bellcli.constants.algebra.univariate import trim
from bellcli.constants.decision.decide import is_zero
from bellcli.ode.indicial import Degrees, natural_roots
from bellcli.ode.particular.system import Work, size

_LATER_PASSES = 3  # over the terms of a solution, to check it and to write it out

Coefficients = list[Scalar]  # of a polynomial, lowest power first
_Sparse = dict[int, Scalar]  # by the power of x


class Space(NamedTuple):
    """The solutions are `particular` plus any combination of the `basis`."""

    particular: Coefficients | None  # None if there is no solution; the empty list is the polynomial 0
    basis: list[Coefficients]  # of L y = 0: monic, and in order of degree
    nonzero: list[Scalar]  # taken not to vanish, beside the indicial polynomial at the other natural numbers


class _Division(NamedTuple):
    """r - L quotient = remainder."""

    quotient: _Sparse
    remainder: _Sparse


def _subtract(target: _Sparse, factor: Scalar, other: _Sparse) -> None:
    for power, item in other.items():
        target[power] = target.get(power, ZERO) - factor * item


def _dense(items: _Sparse) -> Coefficients:
    values = [items.get(power, ZERO) for power in range(max(items, default=-1) + 1)]
    return trim([ZERO if is_zero(value) else value for value in values])


def linear_solutions(operator: Sequence[Sequence[Scalar]], right: Sequence[Scalar] = ()) -> Space:
    """`operator[j]` is the coefficient of derivative j of y. It raises LimitError where the degree or the work is too high.

    >>> linear_solutions([[fmpq(4)], [fmpq(0), fmpq(-2)], [fmpq(1)]], [fmpq(0), fmpq(2)])
    Space(particular=[0, 1], basis=[[-1/2, 0, 1]], nonzero=[])
    """
    terms = {(k, j): c for j, row in enumerate(operator) for k, c in enumerate(row) if not is_zero(c)}
    orders = range(len(operator))
    top = Degrees({(k, *[int(i == j) for i in orders]): c for (k, j), c in terms.items()}).top
    roots = natural_roots(top.indicial)
    highest = max([len(right) - 1 - top.weight, *roots])
    limits.FOUND_DEGREE.check(highest, f"degree {highest}")
    work = Work(limits.ELIMINATION.value // _LATER_PASSES)

    def image(n: int) -> _Sparse:
        """L x^n."""
        result: _Sparse = {}
        for (k, j), c in terms.items():
            if j <= n:
                result[n + k - j] = result.get(n + k - j, ZERO) + c * perm(n, j)
        return result

    def divide(quotient: _Sparse, remainder: _Sparse, start: int) -> _Division:
        for n in range(start, -1, -1):
            if n not in roots and remainder.get(n + top.weight):
                column = image(n)
                quotient[n] = remainder[n + top.weight] / column[n + top.weight]
                if isinstance(quotient[n], Constant):  # with parameters, the coefficients can swell
                    work.charge(size(quotient[n]) * len(column))
                _subtract(remainder, quotient[n], column)
                del remainder[n + top.weight]
        return _Division(quotient, remainder)

    pivots: list[tuple[int, _Division]] = []
    nonzero: list[Scalar] = []

    def cancel(division: _Division) -> Coefficients | None:
        """Gaussian elimination. It gives a solution, or else keeps the remainder as a new pivot."""
        for power, pivot in pivots:
            factor = division.remainder.get(power, ZERO) / pivot.remainder[power]
            if isinstance(factor, Constant):
                work.charge(size(factor) * sum(map(size, pivot.quotient.values())) // len(terms))
            _subtract(division.remainder, factor, pivot.remainder)
            _subtract(division.quotient, factor, pivot.quotient)
        for power, item in sorted(division.remainder.items(), reverse=True):
            if not is_zero(item):
                pivots.append((power, division))
                nonzero.append(item)
                return None
        return _dense(division.quotient)

    found = [cancel(divide({n: ONE}, {k: -c for k, c in image(n).items()}, n - 1)) for n in roots]
    particular = cancel(divide({}, dict(enumerate(right)), len(right) - 1 - top.weight))
    return Space(particular, [item for item in found if item], [item for item in nonzero if parameters(item)])
