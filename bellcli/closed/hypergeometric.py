"""A power times pFq of a power, transformed term by term (Erdelyi, Tables of Integral Transforms, 4.23).

Term n of t^(q-1) pFq(c t^k) gains the factor gamma(q + k n)/s^(q + k n). By Gauss's multiplication formula,
gamma(q + k n) = gamma(q) k^(k n) (q/k)_n ((q + 1)/k)_n ... ((q + k - 1)/k)_n. So the transform is a pFq with
k more upper parameters, and the inverse is one with k more lower ones. The transform's series must converge
for large s, so it may have at most one upper parameter more than it has lower ones.
"""

from __future__ import annotations

from flint import fmpq

from bellcli.closed.algebra import bases
from bellcli.closed.algebra.calls import call_value
from bellcli.closed.algebra.polynomials import leading
from bellcli.closed.algebra.signs import taken_as_right_of_zero
from bellcli.closed.algebra.terms import Term, name_of, raised
from bellcli.closed.algebra.variables import FREQUENCY, TIME, S, T, varies
from bellcli.constants.algebra.field import ZERO, Scalar, parameter
from bellcli.constants.algebra.polynomials import degree, denominator, is_rational_in
from bellcli.constants.values.evaluation import apply
from bellcli.syntax.tree import Node


def _monomial(value: Scalar, x: str) -> tuple[Scalar, int] | None:
    if not is_rational_in(value, x):
        return None
    power = degree(value, x) - degree(denominator(value), x)
    return None if varies(value / parameter(x) ** power, x) else (leading(value, x), power)


def termwise(term: Term, x: str) -> Scalar | None:
    """The other side of c * x^p * pFq, or None for any other term. The term's exponent is not looked at."""
    if len(term.calls) != 1 or term.calls[0][1] != 1 or name_of(term.calls[0][0]) != "hyper":
        return None
    atom = term.calls[0][0]
    *orders, argument = atom.arguments
    outside, inside = _monomial(term.rational, x), _monomial(argument, x)
    if outside is None or inside is None or any(base != parameter(x) for base, _ in term.powers):
        return None
    lists: tuple[Node, ...] = atom.expression.children
    upper, lower = orders[: len(lists[0].children)], orders[len(lists[0].children) :]
    power = outside[1] + (term.powers[0][1] if term.powers else ZERO)
    q, k = (power + 1, inside[1]) if x == TIME else (-power, -inside[1])
    added = [(q + j) / k for j in range(k)]
    upper, lower = _cancelled([*upper, *added], lower) if x == TIME else _cancelled(upper, [*lower, *added])
    if k < 1 or any(varies(order, x) for order in orders) or len(upper) > len(lower) + 1:
        return None
    if not taken_as_right_of_zero(q):
        return None
    if x == TIME:
        series = _series(upper, lower, inside[0] * (fmpq(k) / S) ** k, FREQUENCY)
        return series * outside[0] * apply("gamma", q) * raised(S, -q, FREQUENCY)
    series = _series(upper, lower, inside[0] * (T / k) ** k, TIME)
    return series * outside[0] / apply("gamma", q) * raised(T, q - 1, TIME)


def _cancelled(upper: list[Scalar], lower: list[Scalar]) -> tuple[list[Scalar], list[Scalar]]:
    """A parameter in both lists drops out. One that ends the series stays, as its zero is not divided away."""
    for item in upper:
        if item in lower and not (isinstance(item, fmpq) and item.q == 1 and item <= 0):
            above, below = list(upper), list(lower)
            above.remove(item)
            below.remove(item)
            return _cancelled(above, below)
    return upper, lower


def _series(upper: list[Scalar], lower: list[Scalar], z: Scalar, x: str) -> Scalar:
    if not lower and len(upper) < 2:
        return bases.power(1 - z, -upper[0], x) if upper else bases.exponential(z, x)
    return call_value("hyper", [upper, lower, z], x, opened=False)
