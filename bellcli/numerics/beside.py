"""Proves how a function behaves on a whole short piece 0 < x <= w beside a singular point.

With X = 1/x the piece is a half-line, so `growth` encloses f in X^p log(X)^m times a ball. That alone does not
see terms cancel, as in 1 - cos(x). But if such a part g is analytic with |g| <= M for |x| <= r, and its exact
series begins with c x^k, then Cauchy's estimate of the later coefficients gives, with q = w/r,

    |g(x)/x^k - c| <= M/r^k * q/(1 - q).

It fails where parts cancel that are not analytic, as in 1 - exp(-sqrt(x)), and where a special function is
itself singular, unless it is one of those with a plain logarithm: Ci, Chi, Ei, Y0 and K0.
"""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

from flint import acb, arb, ctx, fmpq

from bellcli.constants.algebra.field import Scalar
from bellcli.constants.enclosure.balls import enclose
from bellcli.errors import BellError
from bellcli.laplace.local import expand_function
from bellcli.numerics.accuracy import widened
from bellcli.numerics.growth import BOUNDED, Growth, HalfLine, Scale
from bellcli.numerics.integrand import Evaluator, Integrand
from bellcli.syntax.function import Function
from bellcli.syntax.tree import ZERO, Call, Node, Number, Power, Sum, Symbol

_ORDER = 10  # of the series in which the first term is sought
_RADIUS_BITS = (0, 2, 6, 16, 48, 128)  # discs of radius 2^-bits are tried in turn
_REMEMBERED = 256
_SMALL = 0.25  # below this, series are used, and the formulas for functions with a logarithm hold


class _Zero(NamedTuple):
    """The first powers and coefficients of a function that is at most `maximum` on a disc around 0."""

    terms: list[tuple[int, Scalar]]
    radius: arb
    maximum: arb


@lru_cache(_REMEMBERED)
def _analytic_zero(node: Node, variable: str) -> _Zero | None:
    integrand = Integrand(node, variable)
    for bits in _RADIUS_BITS:
        radius = arb(2) ** -bits
        side = arb(0, radius)
        if (values := integrand.on_box(acb(side, side), acb(side))).is_finite():
            break
    else:
        return None
    try:
        parts = expand_function(Function(node, variable), _ORDER, integrable=False).parts
    except BellError:
        return None
    terms = [term for part in parts if not part.delay for term in part.terms]
    known = [(int(power.p), value) for power, _, value in terms if isinstance(power, fmpq)]
    return _Zero(known, radius, abs(values).upper()) if known else None


class Cancelling(Integrand):
    """An integrand whose denominators keep away from 0 on short boxes near t = 0, though their terms cancel.

    >>> Cancelling(parse("1/(t - sin(t))"), "t").at(acb(arb(1e-9, 1e-10))).is_finite()
    True
    """

    depth = 0  # of denominators around the part that is being compiled

    def compile(self, node: Node) -> Evaluator:
        is_quotient = (
            isinstance(node, Power) and isinstance(node.exponent, Number) and node.exponent.value < 0
        )
        self.depth += is_quotient
        plain = super().compile(node)
        self.depth -= is_quotient
        if not (self.depth and isinstance(node, Sum) and self.variable in node.names):
            return plain

        def value_at(z: acb) -> acb:
            value = plain(z)
            if not (value.contains(0) and abs(z) < _SMALL) or z.contains(0):
                return value
            zero = _analytic_zero(node, self.variable)
            if zero is None or not (ratio := z.abs_upper() / zero.radius) < 1:
                return value
            series = sum((enclose(factor, ctx.prec) * z**power for power, factor in zero.terms), acb(0))
            rest = (zero.maximum * ratio ** (zero.terms[-1][0] + 1) / (1 - ratio)).upper()
            series = acb(series.real + arb(0, rest)) if value.imag.is_zero() else widened(series, rest)
            return series if series.rad() < value.rad() else value

        return value_at


class Beside(HalfLine):
    """The growth of expressions in x for 0 < x <= 1/start. The scales are functions of 1/x.

    >>> growth = Beside("x", arb(2**20)).of(parse("(1 - cos(x))/x^(5/2)"))
    >>> growth.scale.power, abs(growth.factor - 0.5) < 0.001
    (1/2, True)
    """

    def slope(self, term: Node) -> fmpq | None:
        return None

    def unknown(self) -> Node:
        return Call("sin", 1 / Symbol(self.variable))

    def of(self, node: Node) -> Growth:
        if node == Symbol(self.variable):
            return Growth(Scale(power=fmpq(-1)), acb(1))
        growth = super().of(node)
        may_cancel = isinstance(node, Sum | Call) and self.variable in node.names and not growth.is_sharp
        if not may_cancel or growth.scale > BOUNDED or not (zero := _analytic_zero(node, self.variable)):
            return growth
        ratio = 1 / (self.start * zero.radius)  # q
        if not ratio < 1:
            return growth
        order, coefficient = zero.terms[0]
        rest = (zero.maximum / zero.radius**order * ratio / (1 - ratio)).upper()
        first = enclose(coefficient, ctx.prec)
        is_real = growth.factor.imag.is_zero()
        factor = acb(first.real + arb(0, rest)) if is_real else widened(first, rest)
        return Growth(Scale(power=fmpq(-order)), factor)

    def bound_near_zero(self, call: Node) -> Node | None:
        """From the series of DLMF 6.6, 10.8.2 and 10.31.2, for a small positive argument."""
        *orders, z = call.children
        if call.label in ("Ci", "Chi", "Ei"):
            return Call("log", z) + self.unknown()
        if call.label in ("bessely", "besselk") and orders == [ZERO]:
            return 2 * self.unknown() * Call("log", z)
        return None

    def call(self, node: Node) -> Growth:
        if (bound := self.bound_near_zero(node)) is not None:
            argument = self.of(node.children[-1])
            is_positive = argument.factor.imag.is_zero() and argument.factor.real > 0
            if is_positive and argument.scale < BOUNDED and abs(self.rescaled(argument, BOUNDED)) < _SMALL:
                return self.of(bound)
        return super().call(node)

    def integral(self, node: Node) -> tuple[acb, arb]:
        """A ball around the integral of f over the piece, and a bound on that of |f|; dx is dX/X^2."""
        scale, factor = self.of(node)
        if not scale.rate and not scale.logs and scale.power < 1:
            integral = factor * self.start ** arb(scale.power - 1) / (1 - scale.power)
            return integral, abs(integral).upper()
        bound = self.tail(Growth(scale._replace(power=scale.power - 2), factor), arb(0)).upper()
        return widened(acb(0), bound), bound
