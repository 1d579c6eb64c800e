"""Jacobi's elliptic functions pq(u, m), where m = k^2 is the parameter, as in Mathematica and Maxima (DLMF 22).

Each is a quotient of two of s = sn, c = cn, d = dn and n = 1. They are meromorphic in u and in m, so they have no
cuts. The engines want the variable last, so each is defined by the inner function #jacobi(pq, m, u).
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from itertools import permutations

from flint import acb, arb, fmpq, fmpq_poly

from bellcli.errors import BellError
from bellcli.functions.calculus import ONE, ZERO, Calculus, G, Scalar, Values
from bellcli.functions.record import SpecialFunction, operator_name, whole_order
from bellcli.syntax import tree
from bellcli.syntax.tree import Call, Node, Number

_INNER = "#jacobi"
_LETTERS = "scdn"
_PAIRS = list(permutations(range(4), 2))  # p and q, as places in _LETTERS


def _name(p: int, q: int = 3) -> str:
    return f"jacobi_{_LETTERS[p]}{_LETTERS[q]}"


def _balls(u: acb, m: acb) -> list[acb]:
    """s, c, d and n, from theta functions (DLMF 22.2.4 to 22.2.6)."""
    if m.is_zero():
        return [u.sin(), u.cos(), acb(1), acb(1)]
    if (m - 1).is_zero():
        return [u.tanh(), u.sech(), u.sech(), acb(1)]
    is_real = u.imag.is_zero() and m.imag.is_zero()
    if is_real and 0 < m.real < 1 and u.real.mid().is_finite() and not u.real.rad() < 1:
        unit = acb(arb(0, 1))  # the theta functions give nothing of use on so wide a ball
        return [unit, unit, acb((1 - m.real).sqrt().union(arb(1))), acb(1)]
    quarter = m.elliptic_k()
    tau = acb(0, 1) * (1 - m).elliptic_k() / quarter
    _, null2, null3, null4 = acb.modular_theta(acb(0), tau)
    one, two, three, four = acb.modular_theta(u / (2 * quarter), tau)
    found = [null3 * one / (null2 * four), null4 * two / (null2 * four), null4 * three / (null3 * four)]
    return [*[acb(ball.real) if is_real else ball for ball in found], acb(1)]


def _enclosure(p: int, q: int, u: acb, m: acb) -> acb:
    balls = _balls(u, m)
    return balls[p] / balls[q]


def _values(on: Values, u: Scalar, m: Scalar) -> list[Scalar]:
    """s, c, d and n. They are elementary for m = 0 and 1, and at the multiples of K (DLMF 22.5)."""
    if on.is_zero(u):
        return [ZERO, ONE, ONE, ONE]
    if m == 0:
        return [on.value("sin", u), on.value("cos", u), ONE, ONE]
    if m == 1:
        return [on.value("tanh", u), on.value("sech", u), on.value("sech", u), ONE]
    if on.rational(u) is None and (quarters := on.whole(u / on.value("elliptic_k", m))) is not None:
        sign = fmpq((-1) ** (quarters // 2 % 2))
        return (
            [sign, ZERO, on.constant_power(1 - m, fmpq(1, 2)), ONE]
            if quarters % 2
            else [ZERO, sign, ONE, ONE]
        )
    side = -1 if on.is_negative(u) else 1
    s, c, d = (on.atom(_name(p), u * side, m) for p in range(3))
    return [s * side, c, d, ONE]


def _value(p: int, q: int, on: Values, u: Scalar, m: Scalar) -> Scalar:
    values = _values(on, u, m)
    if values[q] == 0:
        raise BellError(f"{_name(p, q)} has a pole at {on.describe(u)}")
    return values[p] / values[q]


def _by_recurrence(on: Values, start: Sequence[Scalar], m: Scalar, count: int) -> list[list[Scalar]]:
    """The Taylor coefficients of s, c and d, from s' = c d, c' = -s d and d' = -m s c (DLMF 22.13)."""
    s, c, d = ([value] for value in start[:3])

    def product(first: list[Scalar], second: list[Scalar]) -> Scalar:
        return on.total(a * b for a, b in zip(first, reversed(second)) if a and b)

    for k in range(1, count):
        for terms, slope in zip((s, c, d), (product(c, d), -product(s, d), -m * product(s, c))):
            terms.append(slope / k)
    return [s, c, d]


def _by_newton(m: fmpq, count: int) -> list[list[Scalar]]:
    """The same at 0, for a rational m. Each step doubles the count of right terms of s.

    s solves F(s) = u, where F is the integral of ds/(c d), with c = sqrt(1 - s^2) and d = sqrt(1 - m s^2).

    >>> _by_newton(fmpq(2), 6)[0]
    [0, 1, 0, -1/2, 0, 11/40]
    """
    u = s = fmpq_poly([0, 1])
    known = 3
    while True:
        length = min(2 * known, count)
        square = s.mul_low(s, length)
        radicands = [1 - square, 1 - m * square]
        inverses = [_inverse_root(radicand, length) for radicand in radicands]
        c, d = (radicand.mul_low(inverse, length) for radicand, inverse in zip(radicands, inverses))
        if known >= count:
            return [[part[k] for k in range(count)] for part in (s, c, d)]
        error = s.derivative().mul_low(inverses[0].mul_low(inverses[1], length), length - 1).integral() - u
        s, known = s - error.mul_low(c.mul_low(d, length), length), length


def _inverse_root(radicand: fmpq_poly, length: int) -> fmpq_poly:
    """1/sqrt of a series that begins with 1, by Newton's iteration."""
    if length <= 1:
        return fmpq_poly([1])
    y = _inverse_root(radicand, (length + 1) // 2)
    return y.mul_low(3 - radicand.mul_low(y.mul_low(y, length), length), length) / 2


def _series(on: Calculus[G], pair: Scalar, m: Scalar, z: G) -> G:
    p, q = _PAIRS[int(pair.p)]
    point, h = on.finite_limit(z)
    start = _values(on, point, m)
    is_rational = isinstance(m, fmpq) and start[:3] == [ZERO, ONE, ONE]

    def terms(letter: int, count: int) -> list[Scalar]:
        return (_by_newton(m, count) if is_rational else _by_recurrence(on, start, m, count))[letter]

    top, bottom = (
        on.constant(ONE) if letter == 3 else on.taylor(h, partial(terms, letter)) for letter in (p, q)
    )
    return top if q == 3 else top * on.reciprocal(bottom)


def _derivative(pair: Node, m: Node, u: Node) -> Node:
    """By the quotient rule."""
    p, q = _PAIRS[whole_order(pair) or 0]
    s, c, d = (Call(_name(letter), u, m) for letter in range(3))
    values, slopes = [s, c, d, tree.ONE], [c * d, -s * d, -m * s * c, tree.ZERO]
    return slopes[p] if q == 3 else (slopes[p] * values[q] - values[p] * slopes[q]) / values[q] ** 2


def _record(index: int, p: int, q: int) -> SpecialFunction:
    name = _name(p, q)
    return SpecialFunction(
        name,
        operator_name(name[-2:]),
        partial(_enclosure, p, q),
        arity=2,
        aliases=(name[-2:], name.replace("_", "")),
        order_as_subscript=False,
        definition=lambda u, m: Call(_INNER, Number(index), m, u),
        value=partial(_value, p, q),
    )


RECORDS = [
    *[_record(index, p, q) for index, (p, q) in enumerate(_PAIRS)],
    SpecialFunction(_INNER, "", None, _series, arity=3, derivative=_derivative),
]
