"""The inverse function of a series, by Lagrange's formula.

If f(x) = b + c x^v (1 + ...) has powers that are multiples of 1/q, put x = z^q. Then
phi(z) = ((f - b)/c)^(1/(v q)) = z + ... is a power series, and with its inverse psi the root of f(x) = y is
x = psi(((y - b)/c)^(1/(v q)))^q. The roots are principal. Logarithms and irrational powers are refused.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial, reduce
from math import isqrt, lcm

from flint import fmpq, fmpq_poly, fmpq_series

from bellcli import limits
from bellcli.constants.algebra.field import ONE, ZERO
from bellcli.constants.algebra.trees import describe
from bellcli.constants.decision.decide import ceiling
from bellcli.errors import OutsideClass
from bellcli.notes import note
from bellcli.rational_series import series_function
from bellcli.series import dense, elementary, kernels
from bellcli.series.blocks import Block
from bellcli.series.composition import leading_term, limit
from bellcli.series.domains.domain import Domain, Element, Polynomial
from bellcli.series.domains.rational import LONG
from bellcli.series.germ import Germ
from bellcli.series.implicit import on_tree
from bellcli.series.implicit.compose import compose
from bellcli.series.line import REAL
from bellcli.series.series import Series
from bellcli.series.walker import Approach, Walker
from bellcli.syntax import tree
from bellcli.syntax.tree import Node, Symbol


def reversion(node: Node, walker: Walker) -> Germ:
    """Series_Reversion(f, x, y), as y tends to the limit of f at 0.

    >>> from bellcli.series.expand import expand
    >>> germ = expand(parse("Series_Reversion(t^2 + t^3)"), Approach("t"), fmpq(2))
    >>> [(term.power, term.coefficient) for term in germ.plain().terms(below=fmpq(2))]
    [(1/2, 1), (1, -1/2), (3/2, 5/8)]
    """
    body, bound, at = node.children
    variable = walker.approach.variable
    if variable in body.names:
        raise OutsideClass(f"is not expanded: its function has {variable} as a parameter")
    formula, inner = tree.instantiate(body, bound, Symbol(variable)), walker.spawn(Approach(variable))
    function = inner.expand(formula).plain()
    value, rest = limit(function)
    if rest.is_zero:
        raise OutsideClass("is not defined: a constant has no inverse")
    first, rest = leading_term(rest)
    if not all(block.is_power_series for block in rest.blocks):
        raise OutsideClass("is not expanded: its function has logarithms or irrational powers")
    assert isinstance(first.power, fmpq)
    distance = walker.expand(at) - (value or ZERO)
    _require_near(distance, value)
    if abs(first.power.p) > 1:
        note(
            f"the inverse function has {abs(first.power.p)} branches; this is the one with the principal root"
        )
    normal = elementary.power(Germ.of(rest * (1 / first.coefficient)), 1 / first.power).plain()
    inverse, sheets = _inverse_in_root(normal, partial(on_tree.inverse, formula, inner))
    root = elementary.power(distance * (1 / first.coefficient), 1 / (first.power * sheets))
    return compose(inverse, root) ** sheets


def _require_near(distance: Germ, value: Element | None) -> None:
    """`value` is the limit of the function at 0, and None for a pole."""
    gap = limit(distance.plain())[0]
    if value is None and gap is not None:
        raise OutsideClass(
            "is not expanded: its function has a pole at 0, so the inverse is a series at infinity"
        )
    if value is not None and (gap is None or distance.ring.domain.is_zero(gap) is not True):
        where = describe(value)
        raise OutsideClass(
            f"is not expanded: its function is {where} at 0, so the inverse is a series about {where}",
            f"subtract {where} from the function" if value else None,
        )


def _inverse_in_root(series: Series, by_newton: Callable[[int], fmpq_poly | None]) -> tuple[Series, int]:
    """psi and q, for a series x + ... `by_newton` may find a long psi faster."""
    ring, domain = series.ring, series.ring.domain
    starts = [block.start for block in series.blocks if isinstance(block.start, fmpq)]
    sheets = lcm(*[int(start.q) for start in starts])
    if series.precision is None and series.terms() == [(ONE, 0, ONE)]:
        return series, 1
    length = ceiling(((series.precision or fmpq(ring.working_order + 1)) - 1) * sheets)
    limits.WORKING_ORDER.check(length, "the count of powers needed")
    spread = [
        dense.inflate(domain, block.values, sheets).left_shift(int((start - 1) * sheets))
        for start, block in zip(starts, series.blocks)
    ]
    h = reduce(lambda a, b: dense.add(domain, a, b), spread).right_shift(1).left_shift(1)
    unit = (
        dense.add(domain, h, dense.UNIT) if sheets == 1 else kernels.power(domain, h, length, fmpq(1, sheets))
    )
    found = by_newton(length + 1) if length >= LONG and sheets == 1 else None
    values = lagrange(domain, unit.truncate(length), length) if found is None else found.right_shift(1)
    fine = ring._replace(working_order=length)
    return Series(
        fine, [Block(ONE, 0, values)], fmpq(length + 1), REAL if series.line == REAL else None
    ), sheets


def lagrange(domain: Domain, unit: Polynomial, length: int) -> Polynomial:
    """The inverse of z*unit(z), over z, where unit(0) is 1.

    Coefficient n of the inverse is that of z^(n-1) in unit^(-n), over n. With n = a m + b it is one dot product of
    the powers a m and b, so about 2 sqrt(length) products of series are enough (Johansson, "A fast algorithm for
    reversion of power series", 2015).

    >>> lagrange(EXACT, EXACT.polynomial([ONE, evaluate(parse("-a"))]), 4).coeffs()[3] == evaluate(parse("5a^3"))
    True
    """
    if isinstance(unit, fmpq_poly):
        return series_function(fmpq_series.reversion, unit.left_shift(1), length + 1).right_shift(1)
    base = kernels.power(domain, unit.right_shift(1).left_shift(1), length, -ONE)
    stride = isqrt(length)
    small: list[Polynomial] = [dense.UNIT]
    for _ in range(stride):
        small.append(dense.multiply(domain, small[-1], base, length))
    large: Polynomial = dense.UNIT
    values = []
    for n in range(1, length + 1):
        if n % stride == 0:
            large = dense.multiply(domain, large, small[stride], length)
        values.append(domain.dot(small[n % stride].coeffs()[:n], (large[k] for k in reversed(range(n)))) / n)
    return domain.polynomial(values)
