"""What the rules in `functions/` may do with germs. `functions.calculus.Calculus` describes each operation."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Sequence
from functools import partial

from bellcli.constants.algebra.field import HALF, ONE, Scalar
from bellcli.constants.decision.decide import settled
from bellcli.constants.decision.signs import is_met
from bellcli.constants.values.evaluation import ExactValues
from bellcli.functions.calculus import EulerOperator
from bellcli.series import branches, composition, dense, elementary, holonomic, kernels
from bellcli.series.domains.domain import Domain, Element, Local, Polynomial
from bellcli.series.germ import Germ
from bellcli.series.line import real_on
from bellcli.series.series import Series, SeriesRing


class SeriesCalculus(ExactValues):
    def __init__(self, ring: SeriesRing) -> None:
        self.ring = ring
        self.working_order = ring.working_order
        self._sums = ring.domain  # the domain for which a rule is working out its Taylor coefficients

    def total(self, values: Iterable[Element]) -> Element:
        return self._sums.total(values)

    def constant(self, value: Scalar) -> Germ:
        return Germ.of(self.ring.monomial(value))

    def limit(self, z: Germ) -> tuple[Scalar | None, Germ]:
        point, h = composition.limit(z.plain())
        return point, Germ.of(h)

    def finite_limit(self, z: Germ) -> tuple[Scalar, Germ]:
        point, h = composition.finite_limit(z.plain())
        return point, Germ.of(h)

    def leading_coefficient(self, z: Germ) -> Scalar:
        return composition.leading_term(z.plain())[0].coefficient

    def exp(self, z: Germ) -> Germ:
        return elementary.exp(z)

    def log(self, z: Germ) -> Germ:
        return elementary.log(z)

    def absolute(self, z: Germ) -> Germ:
        return elementary.absolute(z)

    def power(self, z: Germ, exponent: Scalar) -> Germ:
        return elementary.power(z, settled(exponent))

    def sqrt(self, z: Germ) -> Germ:
        return elementary.power(z, HALF)

    def reciprocal(self, z: Germ) -> Germ:
        return elementary.power(z, -ONE)

    def big_o(self, h: Germ, exponent: int) -> Germ:
        low = h.plain().valuation
        return Germ.of(Series(self.ring, [], None if low is None else low * exponent, None))

    def taylor(self, h: Germ, coefficients: Callable[[int], Sequence[Scalar]]) -> Germ:
        def local(domain: Domain, inner: Polynomial, length: int) -> Polynomial:
            outer, self._sums = self._sums, domain
            try:
                found = coefficients((length - 1) // dense.valuation(inner) + 1)
            finally:
                self._sums = outer
            return dense.compose(domain, found, inner, length)

        return _substitute(h, local)

    def cos_sin(self, h: Germ, even: Scalar, odd: Scalar, hyperbolic: bool) -> Germ:
        return _substitute(h, partial(kernels.cos_sin, even=even, odd=odd, hyperbolic=hyperbolic))

    def riccati(self, h: Germ, value: Scalar, constant: int, square: int) -> Germ:
        return _substitute(h, partial(kernels.riccati, value=value, constant=constant, square=square))

    def holonomic(self, operator: EulerOperator, point: Scalar, first: Sequence[Scalar], h: Germ) -> Germ:
        return _substitute(
            h, lambda domain, inner, length: holonomic.solve(domain, operator, point, first, inner, length)
        )

    def tree_function(self, h: Germ) -> Germ:
        return _substitute(h, kernels.tree_function)

    def is_real(self, z: Germ) -> bool:
        return is_met(real_on(z.plain().line))

    def side(self, z: Germ) -> int:
        return branches.side(z.plain())

    def on_cut(self, distance: Scalar, z: Germ, harmless: Collection[int] = ()) -> bool:
        return branches.on_cut(distance, z.plain(), harmless)

    def require_principal_side(self, distance: Scalar, z: Germ, continuous: int) -> None:
        branches.require_principal_side(distance, z.plain(), continuous)


def _substitute(h: Germ, local: Local) -> Germ:
    return Germ.of(composition.substitute(h.plain(), local))
