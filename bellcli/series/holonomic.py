"""The power series of f(c + h(x)), for a function f that solves a linear differential equation.

Such an f is called holonomic, and h is a power series without a constant term. Composing n Taylor
coefficients of f with h takes n products of series. With rational coefficients this module needs the work of
about log(n) products, and with others up to n^2 operations. It takes two steps.

1. Pull back. The equation of f is written with Euler's operator D = z d/dz, as the sum of p_j(z) D^j f = 0.
   With z = c + h(x) the chain rule turns it into an equation for y(x) = f(c + h(x)): the sum of
   A_k(x) theta^k y = 0, where theta = x d/dx and the A_k are power series.
2. Solve. Since theta x^m = m x^m, the coefficient of x^n in that equation is

       P_0(n) y_n + P_1(n - 1) y_(n-1) + ... + P_n(0) y_0 = 0,

   where P_i(m) is the sum over k of m^k times coefficient i of A_k. P_0, which multiplies y_n, is the
   indicial polynomial. Past its last integer root, this gives each y_n from those before it, so y is fixed
   by its first coefficients.

The first step is the method of Brent and Kung, "Fast algorithms for manipulating formal power series"
(1978), for composing with the solution of a differential equation. It fails if c is a singular point of
the equation other than 0, which is a point where its leading coefficient vanishes. With too few first
coefficients it may silently give another solution, so the caller must count them as `solve` says.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial, reduce

from flint import fmpq, fmpq_poly

from bellcli.series import dense, kernels
from bellcli.series.dense import NOTHING, UNIT
from bellcli.series.domains.domain import Domain, Element, Polynomial
from bellcli.series.domains.rational import LONG, RATIONAL

_ZERO, _ONE = fmpq(0), fmpq(1)
_TERM_BY_TERM = 8  # below this length, the recurrence beats polynomial products
_LONG_RUN = 20  # the same in a long rational series, where the products have long coefficients

EulerOperator = Sequence[Sequence[Element]]  # operator[j][i] is the coefficient of z^i D^j


def solve(
    domain: Domain,
    operator: EulerOperator,
    point: Element,
    taylor: Sequence[Element],
    h: Polynomial,
    length: int,
) -> Polynomial:
    """f(point + h) below x^length, from the first m Taylor coefficients of f at the point.

    If h begins with x^v, they fix the first m*v coefficients of y, and that must be past the last integer
    root of P_0. At a point that is not singular, m is the order of the equation. At 0 the roots of P_0 are
    v*r, for each power z^r with which a solution can begin. So m must be above every rational r.

    Here f is exp, whose equation is (D - z) f = 0, h is x + x^2, and the domain is that of the rationals:

    >>> zero, one = fmpq(0), fmpq(1)
    >>> solve(RATIONAL, [[zero, -one], [one]], zero, [one], fmpq_poly([0, 1, 1]), 5).coeffs()
    [1, 1, 3/2, 7/6, 25/24]
    """
    known = len(taylor) * dense.valuation(h)
    if known >= length:
        return dense.compose(domain, taylor, h, length)
    if native := domain.native(h):  # FLINT can hold these coefficients itself
        native.require_room(h, length)
    pulled_back = _pull_back(domain, operator, point, h, length)
    if domain.native(*taylor) or not point:
        return _extend(domain, pulled_back, dense.compose(domain, taylor, h, known), known, length)
    # The equation is linear. So solve once from each start h^k, and weigh the solutions by the costly values.
    seeds = [dense.compose(domain, [*[_ZERO] * k, _ONE], h, known) for k in range(len(taylor))]
    return dense.combination(
        domain, taylor, [_extend(domain, pulled_back, seed, known, length) for seed in seeds]
    )


def _pull_back(
    domain: Domain, operator: EulerOperator, point: Element, h: Polynomial, length: int
) -> list[Polynomial]:
    """The series A_0, A_1, ... such that the sum of A_k theta^k sends f(point + h) to zero.

    By the chain rule, D = z/(theta h) * theta. If h begins with x^v, that factor is a power series where
    point = 0, and has a pole of order v elsewhere. So with pole = 0 or v, D = w/x^pole * theta for a
    power series w, and E_j = x^(j*pole) D^j has no pole. The product rule gives it from the one before:

        E_j = w * (theta - (j - 1)*pole) E_(j-1).

    The equation, times x^(order*pole), is then the sum of p_j(z) x^((order - j)*pole) E_j.

    If z divides p_0, as for every hypergeometric function, then w divides the whole equation, because
    z/w = (theta h)/x^pole. For a rational series it is left out, which spares the products of the last E_j.
    """
    z = dense.add(domain, h, domain.polynomial([point]))
    low = dense.valuation(h)
    pole = low if point else 0
    slope = dense.theta(domain, h).right_shift(low)  # (theta h)/x^v, which begins with a constant
    top, bottom = (dense.scale(domain, part, 1 / slope[0]) for part in (z.right_shift(low - pole), slope))
    tail = bottom.right_shift(1).left_shift(1)  # the kernel divides by 1 + tail
    w = kernels.quotient(domain, top, tail, length)

    order = len(operator) - 1
    result: list[Polynomial] = [NOTHING] * (order + 1)
    e_j: list[Polynomial] = [UNIT]  # the series that multiply 1, theta, theta^2, ...
    over_w = domain.native(z, w) is RATIONAL and order > 0 and not any(operator[0][:1])
    for j, p_j in enumerate(operator):
        terms = e_j
        if j:
            # theta (a theta^k) = (theta a) theta^k + a theta^(k+1)
            same = [dense.theta(domain, part, fmpq(-(j - 1) * pole)) for part in e_j]
            sums = [dense.add(domain, a, b) for a, b in zip([*same, NOTHING], [NOTHING, *e_j])]
            if j < order or not over_w:
                e_j = dense.multiply_all(domain, [(part, w) for part in sums], length)
            terms = sums if over_w else e_j
        elif over_w:
            p_j, terms = p_j[1:], [dense.theta(domain, h).right_shift(pole)]
        factor: Polynomial = NOTHING
        for coefficient in reversed(p_j):  # Horner's rule for p_j(z)
            factor = dense.add(
                domain, dense.multiply(domain, factor, z, length), domain.polynomial([coefficient])
            )
        factor = factor.left_shift((order - j) * pole)
        for k, part in enumerate(dense.multiply_all(domain, [(factor, part) for part in terms], length)):
            result[k] = dense.add(domain, result[k], part)
    return result


def _apply(
    domain: Domain,
    operator: list[Polynomial],
    values: Polynomial,
    start: int,
    length: int,
    nested: bool = False,
) -> Polynomial:
    """The sum of A_k theta^k, applied to x^start * values and then divided by x^start.

    With `nested`, the last term is theta A_k theta^(k-1), as `_nested` makes it.
    """
    thetas = [values]
    for _ in operator[1 + nested :]:
        thetas.append(dense.theta(domain, thetas[-1], fmpq(start)))
    products = dense.multiply_all(domain, [*zip(operator, [*thetas, thetas[-1]])], length)
    if nested:
        products[-1] = dense.theta(domain, products[-1], fmpq(start))
    return reduce(partial(dense.add, domain), products)


def _nested(domain: Domain, operator: list[Polynomial]) -> list[Polynomial] | None:
    """A theta + B is theta A + (B - theta A). That spares a product if the last is short, as for Bessel's equation."""
    *others, second, leading = operator
    rest = dense.subtract(domain, second, dense.theta(domain, leading))
    return [*others, rest, leading] if rest.length() <= _TERM_BY_TERM else None


def _extend(
    domain: Domain, operator: list[Polynomial], seed: Polynomial, known: int, length: int
) -> Polynomial:
    """The solution that begins with the `known` coefficients of `seed`, by halving.

    The residual of a stretch of coefficients is the operator applied to all that come before it, from
    that stretch's first power on. The first half of a stretch is found from its residual; one application
    of the operator then adds that half's share to the residual of the second. This pays only with fast
    products and long A_k. Otherwise the whole stretch is one run of the recurrence.
    """
    halving = domain.native(*operator, seed) and max(part.length() for part in operator) > _TERM_BY_TERM
    is_long = halving and length >= LONG and domain.native(*operator, seed) is RATIONAL
    longest_run = _LONG_RUN if is_long else _TERM_BY_TERM if halving else length
    nested = _nested(domain, operator) if is_long else None
    count_of_polynomials = min(longest_run, max(part.length() for part in operator))
    p = [domain.polynomial([part[i] for part in operator]) for i in range(count_of_polynomials)]
    truncated: dict[int, list[Polynomial]] = {}

    def stretch(start: int, count: int, residual: Polynomial) -> Polynomial:
        if count <= longest_run and is_long and isinstance(residual, fmpq_poly):
            # It is linear, so the long denominator can wait, and no term needs a long gcd.
            whole = _recurrence(domain, p, start, count, fmpq_poly(residual.numer()))
            return dense.scale(domain, whole, fmpq(1, residual.denom()))
        if count <= longest_run:
            return _recurrence(domain, p, start, count, residual)
        half = count // 2
        if count not in truncated:
            truncated[count] = [part.truncate(count) for part in nested or operator]
        first = stretch(start, half, residual.truncate(half))
        share = _apply(domain, truncated[count], first, start, count, nested is not None)
        residual = dense.add(domain, residual, share)
        second = stretch(start + half, count - half, residual.right_shift(half))
        return dense.add(domain, first, second.left_shift(half))

    rest = stretch(known, length - known, _apply(domain, operator, seed, 0, length).right_shift(known))
    return dense.add(domain, seed, rest.left_shift(known))


def _recurrence(
    domain: Domain, p: Sequence[Polynomial], start: int, count: int, residual: Polynomial
) -> Polynomial:
    """y_start and those after it, term by term. p[i] is the polynomial P_i of the recurrence above."""
    values: list[Element] = []
    for n in range(start, start + count):
        indicial, *weights = [dense.evaluate(domain, p_i, n - i) for i, p_i in enumerate(p[: n - start + 1])]
        earlier = residual[n - start] + domain.dot(weights, reversed(values))
        values.append(earlier and -earlier / indicial)
    return domain.polynomial(values)
