"""The principal branch of Lambert's W."""

from __future__ import annotations

from flint import fmpq_series

from bellcli.constants import powers
from bellcli.constants.decide import is_zero
from bellcli.constants.field import ONE, Scalar
from bellcli.constants.polynomials import horner
from bellcli.constants.values import apply, factorial
from bellcli.series import dense, kernels
from bellcli.series.branches import ABOVE, require_principal_side
from bellcli.series.composition import limit, substitute, taylor
from bellcli.series.dense import Dense, multiply
from bellcli.series.germ import OutsideClass
from bellcli.series.rules.elementary import sqrt
from bellcli.series.series import Series


def lambert_w(z: Series) -> Series:
    point, h = limit(z)
    if point is None:
        raise OutsideClass("grows like a logarithm minus a logarithm of a logarithm")
    e = powers.exp(ONE)
    if is_zero(point * e + 1):
        return taylor(sqrt(h * (2 * e)), _at_branch_point)
    require_principal_side(point * e + 1, z, ABOVE)
    if is_zero(point):
        return substitute(h, _newton)
    value = apply("LambertW", point)
    return substitute(h * (1 / point), lambda inner, length: _regular(value, inner, length))


def _newton(z: Dense, length: int) -> Dense:
    """The root of w = z exp(-w); each step doubles the count of right terms."""
    if length <= 2:
        return z.truncate(length)
    w = _newton(z, (length + 1) // 2)
    image = multiply(z, kernels.exp(dense.scale(w, -ONE), length), length)
    return dense.add(w, kernels.quotient(dense.subtract(image, w), image, length))


def _regular(value: Scalar, h: Dense, length: int) -> Dense:
    """W(c(1 + h)), from W(c exp(u)), whose derivative in u is W/(1 + W)."""
    u = kernels.log(h, length)
    terms: list[Scalar] = [value]
    numerator = dense.VARIABLE  # the k-th derivative is numerator(W)/(1 + W)^(2k - 1)
    for k in range(1, (length - 1) // dense.valuation(h) + 1):
        terms.append(horner(numerator.coeffs(), value) / (1 + value) ** (2 * k - 1) / factorial(k))
        numerator = (numerator.derivative() * (dense.VARIABLE + 1) - numerator * (2 * k - 1)).left_shift(1)
    return dense.compose(terms, u, length)


def _at_branch_point(count: int) -> list[Scalar]:
    """W as a series in p = sqrt(2(ez + 1)): with d = W + 1, p^2/2 = (d - 1) exp(d) + 1, to be reverted."""
    square = dense.rational_polynomial([2 * (k + 1) / factorial(k + 2) for k in range(count + 1)])
    p = kernels.flint_series(square, count + 1, fmpq_series.sqrt).left_shift(1)
    return [*(kernels.flint_series(p, count + 1, fmpq_series.reversion) - 1).coeffs()]
