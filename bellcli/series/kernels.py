"""Elementary functions of a power series h without a constant term, cut before x^length.

A domain's native arithmetic does the work where there is one. Otherwise each function has a first-order
differential equation, and comparing its coefficients of x^n gives y_n from those before it (Knuth, The
Art of Computer Programming, section 4.7). Below, h_k and y_k are the coefficients of h and of the result.
"""

from __future__ import annotations

from flint import fmpq

from bellcli.series import dense
from bellcli.series.domains.domain import Domain, Element, Polynomial
from bellcli.series.domains.rational import LONG, RATIONAL

_ZERO, _ONE, _HALF = fmpq(0), fmpq(1), fmpq(1, 2)
_SHORT_BASE = 12  # coefficients; for a shorter base, Miller's recurrence beats the native exp and log


def _slopes(domain: Domain, h: Polynomial) -> list[Element]:
    """k h_k for k = 1, 2, ..."""
    return dense.theta(domain, h).coeffs()[1:]


def exp(domain: Domain, h: Polynomial, length: int) -> Polynomial:
    """y' = h' y, so n y_n is the sum of k h_k y_(n-k).

    >>> exp(RATIONAL, dense.VARIABLE, 4).coeffs()
    [1, 1, 1/2, 1/6]
    """
    if native := domain.native(h):
        return native.elementary("exp", h, length)
    slopes = _slopes(domain, h)
    values: list[Element] = [_ONE]
    for n in range(1, length):
        values.append(domain.dot(slopes, reversed(values)) / n)
    return domain.polynomial(values)


def power(domain: Domain, h: Polynomial, length: int, exponent: Element) -> Polynomial:
    """(1 + h)^p. From (1 + h) y' = p h' y, n y_n is the sum of ((p + 1) k - n) h_k y_(n-k): Miller's recurrence.

    >>> power(RATIONAL, fmpq_poly([0, -4]), 5, fmpq(-1, 2)).coeffs()
    [1, 2, 6, 20, 70]
    """
    if native := domain.native(h, exponent):
        base = native.add(h, dense.UNIT)
        if exponent == -1:
            return native.elementary("inv", base, length)
        native.require_room(native.scale(h, exponent), length)
        if h.length() > _SHORT_BASE and exponent in (_HALF, -_HALF):
            return native.elementary("sqrt" if exponent == _HALF else "rsqrt", base, length)
        if h.length() > _SHORT_BASE:
            return native.elementary(
                "exp", native.scale(native.elementary("log", base, length), exponent), length
            )
    items, slopes = h.coeffs()[1:], _slopes(domain, h)
    values: list[Element] = [_ONE]
    for n in range(1, length):
        weighted = _ZERO if exponent == -1 else domain.dot(slopes, reversed(values)) * (exponent + 1) / n
        values.append(weighted - domain.dot(items, reversed(values)))
    return domain.polynomial(values)


def quotient(domain: Domain, numerator: Polynomial, h: Polynomial, length: int) -> Polynomial:
    """numerator/(1 + h), so y_n is coefficient n of the numerator less the sum of h_k y_(n-k)."""
    if length >= LONG and domain.native(numerator, h) is RATIONAL:
        return RATIONAL.quotient(numerator, dense.add(domain, h, dense.UNIT), length)
    if domain.native(h):
        return dense.multiply(domain, numerator, power(domain, h, length, -_ONE), length)
    items = h.coeffs()[1:]
    values: list[Element] = []
    for n in range(length):
        values.append(numerator[n] - domain.dot(items, reversed(values)))
    return domain.polynomial(values)


def log(domain: Domain, h: Polynomial, length: int) -> Polynomial:
    """log(1 + h), as the integral of h'/(1 + h)."""
    if native := domain.native(h):
        return native.elementary("log", native.add(h, dense.UNIT), length)
    return quotient(domain, h.derivative(), h, length - 1).integral()


def cos_sin(
    domain: Domain, h: Polynomial, length: int, even: Element, odd: Element, hyperbolic: bool
) -> Polynomial:
    """even*cos(h) + odd*sin(h), or the same with cosh and sinh. Each of the two is the other's derivative."""
    if native := domain.native(h):
        names = ("cosh", "sinh") if hyperbolic else ("cos", "sin")
        used = [(weight, name) for weight, name in zip((even, odd), names) if weight]
        parts = [native.elementary(name, h, length) for _, name in used]
        return dense.combination(domain, [weight for weight, _ in used], parts)
    slopes = _slopes(domain, h)
    cosines: list[Element] = [_ONE]
    sines: list[Element] = [_ZERO]
    for n in range(1, length):
        cosine = domain.dot(slopes, reversed(sines)) * fmpq(1 if hyperbolic else -1, n)
        sines.append(domain.dot(slopes, reversed(cosines)) / n)
        cosines.append(cosine)
    return dense.combination(domain, [even, odd], [domain.polynomial(cosines), domain.polynomial(sines)])


def riccati(
    domain: Domain, h: Polynomial, length: int, value: Element, constant: int, square: int
) -> Polynomial:
    """The solution of y' = (constant + square*y^2) h' with y(0) = value, where both signs are 1 or -1.

    That is tan, cot, tanh or coth of c + h. By the addition theorem it is (value + constant*T)/(1 - square*value*T),
    where T is tan(h) if the signs agree, and else tanh(h).

    >>> riccati(EXACT, dense.VARIABLE, 4, fmpq(1), 1, 1).coeffs()  # tan(pi/4 + x)
    [1, 2, 2, 8/3]
    """
    if native := domain.native(h, value):
        tangent = native.elementary("tan" if constant == square else "tanh", h, length)
        top = native.add(native.scale(tangent, fmpq(constant)), domain.polynomial([value]))
        return quotient(domain, top, native.scale(tangent, value * -square), length) if value else top
    slopes = _slopes(domain, h)
    values: list[Element] = [value]
    rates: list[Element] = []  # the coefficients of constant + square*y^2
    for n in range(1, length):
        rates.append(domain.dot(values, reversed(values)) * square + (constant if n == 1 else 0))
        values.append(domain.dot(slopes, reversed(rates)) / n)
    return domain.polynomial(values)


def tree_function(domain: Domain, h: Polynomial, length: int) -> Polynomial:
    """The root of y = h exp(y), by Newton's iteration: each step doubles the count of right terms.

    >>> tree_function(RATIONAL, dense.VARIABLE, 5).coeffs()  # n^(n-1)/n!
    [0, 1, 1, 3/2, 8/3]
    """
    if length <= 2:
        return h.truncate(length)
    y = tree_function(domain, h, (length + 1) // 2)
    image = dense.multiply(domain, h, exp(domain, y, length), length)
    step = quotient(domain, dense.subtract(domain, image, y), dense.scale(domain, image, -_ONE), length)
    return dense.add(domain, y, step)
