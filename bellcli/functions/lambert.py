"""The principal branch of Lambert's W, after Corless, Gonnet, Hare, Jeffrey and Knuth (1996)."""

from __future__ import annotations

from flint import acb, fmpq_poly

from bellcli.errors import OutsideClass
from bellcli.functions.calculus import ABOVE, ONE, ZERO, Calculus, G, Scalar
from bellcli.functions.factorials import factorial
from bellcli.functions.record import (
    Cut,
    Growth,
    SpecialFunction,
    exp,
)
from bellcli.syntax import tree
from bellcli.syntax.tree import Call


def lambert_w(on: Calculus[G], z: G) -> G:
    point, h = on.limit(z)
    if point is None:
        raise OutsideClass("grows like a logarithm minus a logarithm of a logarithm")
    e = on.value("exp", ONE)
    if on.is_zero(point * e + 1):
        return on.taylor(on.sqrt(h * (2 * e)), _at_branch_point)
    on.require_principal_side(point * e + 1, z, ABOVE)
    if on.is_zero(point):
        return -on.tree_function(-h)
    value = on.value("LambertW", point)
    return on.taylor(on.log(h * (1 / point) + 1), lambda count: _in_logarithm(on.total([value]), count))


def _in_logarithm(value: Scalar, count: int) -> list[Scalar]:
    """The Taylor coefficients in u of W(c exp(u)), where W(c) = value. Its derivative in u is W/(1 + W)."""
    terms = [value]
    numerator = w = fmpq_poly([0, 1])  # derivative k is numerator(W)/(1 + W)^(2k - 1)
    for k in range(1, count):
        top: Scalar = ZERO
        for coefficient in reversed(numerator.coeffs()):
            top = top * value + coefficient
        terms.append(top / (1 + value) ** (2 * k - 1) / factorial(k))
        numerator = (numerator.derivative() * (w + 1) - numerator * (2 * k - 1)) * w
    return terms


def _at_branch_point(count: int) -> list[Scalar]:
    """W as a series in p = sqrt(2(ez + 1)). With d = W + 1, p^2/2 = (d - 1) exp(d) + 1, which is reverted.

    >>> _at_branch_point(3)
    [-1, 1, -1/3, 11/72]
    """
    from flint import fmpq_series  # it takes 4 ms to load, and every job reads the records

    from bellcli.rational_series import series_function

    square = fmpq_poly([2 * (k + 1) / factorial(k + 2) for k in range(count + 1)])  # (p/d)^2
    p = series_function(fmpq_series.sqrt, square, count + 1).left_shift(1)
    return [*(series_function(fmpq_series.reversion, p, count + 1) - 1).coeffs()]


RECORDS = [
    SpecialFunction(
        "LambertW",
        "W",
        acb.lambertw,
        lambert_w,
        aliases=("W", "ProductLog"),
        # The parser refuses a call that keeps the number of another branch.
        shorthands={
            ("LambertW", 2): lambda z, k: Call("LambertW", z) if k == tree.ZERO else Call("LambertW", z, k)
        },
        derivative=lambda z: 1 / (z + exp(Call("LambertW", z))),
        at_zero=0,
        cuts=(Cut(None, -exp(tree.MINUS_ONE)),),
        growth=Growth(right=lambda z, u: u * z),
    )
]
