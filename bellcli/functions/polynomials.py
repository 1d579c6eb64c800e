"""The classical orthogonal polynomials (DLMF 18.5), and Bernoulli's (DLMF 24.2).

A family is given by its coefficients. One list of them serves for values, balls, series and growth, by Horner's
rule. No formula divides by a parameter, so each holds for all of them. The degree is a whole number from 0 up.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence
from itertools import accumulate
from math import prod
from typing import Any

from flint import acb, fmpq, fmpq_poly, fmpz_poly

from bellcli import limits
from bellcli.errors import UndecidedError
from bellcli.functions.calculus import ONE, ZERO, Calculus, G, Scalar, Values
from bellcli.functions.discrete import (
    OutsideDomain,
    latex_name,
    no_value,
    require_from,
    whole_argument,
    whole_ball,
)
from bellcli.functions.factorials import factorial
from bellcli.functions.record import Growth, SpecialFunction, whole_order
from bellcli.syntax import tree
from bellcli.syntax.tree import Call, Node, Number, Power, Product, Sum

Coefficients = Callable[
    ..., Sequence[Scalar]
]  # from the degree and the parameters; the constant term is first


def horner(coefficients: Sequence[Any], z: Any, zero: Any) -> Any:
    result = zero
    for coefficient in reversed(coefficients):
        result = result * z + coefficient
    return result


def _rising_from(start: Scalar, n: int) -> list[Scalar]:
    """(start)_k for k = 0, ..., n."""
    return list(accumulate((start + k for k in range(n)), operator.mul, initial=ONE))


def _binomials(top: Scalar, n: int) -> list[Scalar]:
    """binomial(top, k) for k = 0, ..., n."""
    return list(accumulate(((top - k) / (k + 1) for k in range(n)), operator.mul, initial=ONE))


def _hermite(n: int, scale: int) -> list[Scalar]:
    """H_n for scale 2, and He_n for scale 1 (DLMF 18.5.13)."""
    terms = [ZERO] * n + [fmpq(scale) ** n]
    for k in range(n, 1, -2):
        terms[k - 2] = -terms[k] * k * (k - 1) / (scale * (n - k + 2))
    return terms


def _laguerre(n: int, a: Scalar = ZERO) -> list[Scalar]:
    """The sum of binomial(n + a, n - k) (-z)^k/k! (DLMF 18.5.12).

    >>> _laguerre(2)
    [1, -2, 1/2]
    """
    return [weight * (-1) ** k / factorial(k) for k, weight in enumerate(reversed(_binomials(a + n, n)))]


def _gegenbauer(n: int, a: Scalar) -> list[Scalar]:
    """The sum of (-1)^k (a)_(n-k) (2z)^(n-2k)/(k! (n - 2k)!) (DLMF 18.5.10)."""
    terms, rising = [ZERO] * (n + 1), _rising_from(a, n)
    for k in range(n // 2 + 1):
        weight = fmpq(2) ** (n - 2 * k) * (-1) ** k / (factorial(k) * factorial(n - 2 * k))
        terms[n - 2 * k] = rising[n - k] * weight
    return terms


def _jacobi(n: int, a: Scalar, b: Scalar) -> list[Scalar]:
    """In powers of z - 1: the sum of (n + a + b + 1)_k binomial(n + a, n - k) ((z - 1)/2)^k/k! (DLMF 18.5.7)."""
    pairs = zip(_rising_from(a + b + n + 1, n), reversed(_binomials(a + n, n)))
    return [first * second / (factorial(k) * 2**k) for k, (first, second) in enumerate(pairs)]


def _rational(node: Node) -> fmpq:
    """The value of a tree of plain arithmetic."""
    if isinstance(node, Number):
        return node.value
    if isinstance(node, Sum):
        return sum(map(_rational, node.children), ZERO)
    if isinstance(node, Product):
        return prod(map(_rational, node.children), start=ONE)
    if isinstance(node, Power) and tree.is_number(node.exponent, -1) and (base := _rational(node.base)):
        return 1 / base
    raise UndecidedError("the growth of a polynomial is known only for rational parameters", place=node.place)


def polynomial(
    name: str, coefficients: Coefficients, aliases: str = "", centre: int = 0, least: int = 0, **more: Any
) -> SpecialFunction:
    """The record of name(n, parameters..., z), from the coefficients of the powers of z - centre."""

    def terms(n: int, *parameters: Scalar) -> Sequence[Scalar]:
        require_from(least, n, name)
        limits.POLYNOMIAL_DEGREE.check(n, name)
        if not all(isinstance(parameter, (fmpq, acb)) for parameter in parameters):
            limits.SYMBOLIC_DEGREE.check(n, name)
        return coefficients(n, *parameters)

    def value(on: Values, n: Scalar, *others: Scalar) -> Scalar:
        *parameters, z = others
        degree = whole_argument(on, n, name)
        if isinstance(z, fmpq):
            limits.NUMBER_DIGITS.check(limits.digits_of(degree * z.height_bits()), name)
        return horner(terms(degree, *parameters), z - centre, ZERO)

    def series(on: Calculus[G], n: Scalar, *others: Any) -> G:
        *parameters, z = others
        germ: G = horner(terms(whole_argument(on, n, name), *parameters), z - centre, on.constant(ZERO))
        return germ

    def enclosure(n: acb, *others: acb) -> acb:
        *parameters, z = others
        degree = whole_ball(n)
        if degree is None or degree < least:
            return no_value()
        return acb(horner(terms(degree, *parameters), z - centre, acb(0)))

    def written_out(z: Node, _: Node, *orders: Node) -> Node:
        if not orders or (degree := _rational(orders[0])).q != 1:
            raise OutsideDomain(f"{name} needs a whole number")
        found = terms(int(degree.p), *map(_rational, orders[1:]))
        return tree.add(*[Number(c) * (z - centre) ** k for k, c in enumerate(found) if c])

    return SpecialFunction(
        name,
        latex_name(name),
        enclosure,
        series,
        aliases=tuple(aliases.split()),
        order_as_subscript=False,
        value=value,
        growth=Growth(anywhere=written_out),
        is_polynomial=True,
        **{"arity": 2, **more},
    )


def lowered(name: str, n: Node, *others: Node) -> Node:
    """The polynomial of degree n - 1 in a derivative. It is 0 for n = 0, also if n is the index of a sum."""
    if (whole := whole_order(n)) is not None:
        return Call(name, Number(whole - 1), *others) if whole else tree.ZERO
    step = Call("sign", n) ** 2
    return step * Call(name, n - step, *others)


def _rationals(family: Callable[[int], Any]) -> Coefficients:
    return lambda n: fmpq_poly(family(n)).coeffs() if n >= 0 else []


RECORDS = [
    polynomial(
        "legendre",
        _rationals(fmpq_poly.legendre_p),
        "LegendreP legendre_p pollegendre",
        derivative=lambda n, z: lowered("gegenbauer", n, Number(fmpq(3, 2)), z),
    ),
    polynomial(
        "chebyshevt",
        _rationals(fmpz_poly.chebyshev_t),
        "chebyshev_t chebyt",
        derivative=lambda n, z: n * lowered("chebyshevu", n, z),
    ),
    polynomial(
        "chebyshevu",
        _rationals(fmpz_poly.chebyshev_u),
        "chebyshev_u chebyu",
        least=-1,  # U_(-1) is 0, and sums of U_(n-1) from n = 0 are common
        derivative=lambda n, z: 2 * lowered("gegenbauer", n, Number(2), z),
    ),
    polynomial(
        "hermite",
        lambda n: _hermite(n, 2),
        "HermiteH polhermite",
        derivative=lambda n, z: 2 * n * lowered("hermite", n, z),
    ),
    polynomial(
        "hermite_prob", lambda n: _hermite(n, 1), derivative=lambda n, z: n * lowered("hermite_prob", n, z)
    ),
    polynomial(
        "laguerre",
        _laguerre,
        "LaguerreL",
        derivative=lambda n, z: -lowered("assoc_laguerre", n, tree.ONE, z),
    ),
    polynomial(
        "assoc_laguerre",
        _laguerre,
        "LaguerreL gen_laguerre laguerre",
        arity=3,
        derivative=lambda n, a, z: -lowered("assoc_laguerre", n, a + 1, z),
    ),
    polynomial(
        "gegenbauer",
        _gegenbauer,
        "GegenbauerC ultraspherical",
        arity=3,
        derivative=lambda n, a, z: 2 * a * lowered("gegenbauer", n, a + 1, z),
    ),
    polynomial(
        "jacobi",
        _jacobi,
        "JacobiP jacobi_p",
        centre=1,
        arity=4,
        derivative=lambda n, a, b, z: (n + a + b + 1) / 2 * lowered("jacobi", n, a + 1, b + 1, z),
    ),
]


def _bernoulli() -> SpecialFunction:
    """The numbers are values of the polynomials, so a tree leaves no doubt of B_1: it is -1/2 at 0, and 1/2 at 1."""
    record = polynomial(
        "bernoulli",
        _rationals(fmpq_poly.bernoulli_poly),
        "BernoulliB bernpol bernpoly",
        derivative=lambda n, z: n * lowered("bernoulli", n, z),
        shorthands={
            ("bernoulli", 1): lambda n: Call(
                "bernoulli", n, tree.ONE
            ),  # for SymPy's objects; see reader/rare.py
            **{
                (word, 1): lambda n: Call("bernoulli", n, tree.ZERO)
                for word in ("BernoulliB", "bernfrac", "bern")
            },
        },
    )

    def number(n: int, at_one: bool) -> fmpq:
        require_from(0, n, "bernoulli")
        limits.SEQUENCE_INDEX.check(n, "bernoulli")
        return fmpq.bernoulli(n) + int(at_one and n == 1)

    def value(on: Values, n: Scalar, z: Scalar) -> Scalar:
        assert record.value
        return (
            number(whole_argument(on, n, "bernoulli"), z == 1) if z in (ZERO, ONE) else record.value(on, n, z)
        )

    def enclosure(n: acb, z: acb) -> acb:
        assert record.enclosure
        index, point = whole_ball(n), whole_ball(z)
        is_number = index is not None and index >= 0 and point in (0, 1)
        return acb(number(index or 0, point == 1)) if is_number else record.enclosure(n, z)

    return record._replace(value=value, enclosure=enclosure)


RECORDS.append(_bernoulli())
