"""Every algorithm on power series, over every domain: the library's own, and two that are defined here.

The generic code runs in the two new ones, and FLINT's own series in the rationals, so each checks the other.
"""

import pytest
from flint import acb, arb, ctx, fmpq
from hypothesis import given
from hypothesis import strategies as st

from bellcli.constants.algebra.field import parameter
from bellcli.constants.algebra.polynomials import replace
from bellcli.constants.values.evaluation import evaluate
from bellcli.functions.hypergeometric import hypergeometric_operator, hypergeometric_terms
from bellcli.reader.parser import parse
from bellcli.series import dense, holonomic, kernels
from bellcli.series.decimal.guided import Effort, GuidedDomain
from bellcli.series.domains.ball import from_arb, to_arb
from bellcli.series.domains.balls import BALLS
from bellcli.series.domains.domain import Domain
from bellcli.series.domains.exact import EXACT
from bellcli.series.domains.rational import RATIONAL


class PlainRationals(Domain):
    """With no native arithmetic."""

    def is_zero(self, element):
        return element == 0


class Balls(Domain):
    def is_zero(self, element):
        return True if acb(element).is_zero() else None if acb(element).contains(0) else False


def is_near(element, number):
    ball = to_arb(element)
    return ball.overlaps(arb(number)) and ball.rad() < 1e-30 * (1 + abs(arb(number)))


# A domain, the element for a rational number, and whether an element stands for a rational number.
VIEWS = {
    "plain": (PlainRationals(), lambda q: q, lambda x, q: x == q),
    "balls": (Balls(), lambda q: acb(q) if q else q, lambda x, q: abs(acb(x) - q) < 1e-30 * (1 + abs(acb(q)))),
    "arb": (BALLS, lambda q: from_arb(arb(q)), is_near),
    "guided": (GuidedDomain(Effort(3, 2)), lambda q: q, is_near),
    "exact": (EXACT, lambda q: q * parameter("a") / 3, lambda x, q: replace(x, "a", fmpq(3)) == q),
}  # fmt: skip
THIRD, HALF = fmpq(1, 3), fmpq(1, 2)
ALGORITHMS = {
    "multiply": lambda d, h, n: dense.multiply(d, h, dense.add(d, h, dense.UNIT), n),
    "inflate": lambda d, h, n: dense.deflate(d, dense.inflate(d, h, 6), 2),
    "compose": lambda d, h, n: dense.compose(d, [fmpq(k + 1, 3) for k in range(n)], h, n),
    "exp": kernels.exp,
    "log": kernels.log,
    "reciprocal": lambda d, h, n: kernels.power(d, h, n, fmpq(-1)),
    "root": lambda d, h, n: kernels.power(d, h, n, -HALF),
    "power": lambda d, h, n: kernels.power(d, h, n, THIRD),
    "quotient": lambda d, h, n: kernels.quotient(d, h.derivative(), h, n),
    "cos_sin": lambda d, h, n: kernels.cos_sin(d, h, n, THIRD, HALF, hyperbolic=False),
    "cosh_sinh": lambda d, h, n: kernels.cos_sin(d, h, n, THIRD, HALF, hyperbolic=True),
    "tan": lambda d, h, n: kernels.riccati(d, h, n, fmpq(0), 1, 1),
    "tanh": lambda d, h, n: kernels.riccati(d, h, n, fmpq(0), 1, -1),
    "tree_function": kernels.tree_function,
    "holonomic": lambda d, h, n: holonomic.solve(
        d, hypergeometric_operator([THIRD], [HALF]), fmpq(0), hypergeometric_terms([THIRD], [HALF], 2), h, n
    ),
}
numbers = st.builds(fmpq, st.integers(-5, 5), st.integers(1, 4))


@pytest.mark.parametrize("view", VIEWS)
@pytest.mark.parametrize("name", ALGORITHMS)
@given(st.lists(numbers, min_size=1, max_size=20).filter(any), st.integers(2, 20))
def test_each_domain_agrees_with_flint(name, view, coefficients, length):
    domain, element, stands_for = VIEWS[view]
    expected = ALGORITHMS[name](RATIONAL, RATIONAL.polynomial([fmpq(0), *coefficients]), length)
    with ctx.workprec(300):
        found = ALGORITHMS[name](domain, domain.polynomial([fmpq(0), *map(element, coefficients)]), length)
        assert all(stands_for(found[k], expected[k]) for k in range(length))


def test_the_exact_zero_test_has_three_values():
    values = [
        evaluate(parse(text)) for text in ("log(6) - log(2) - log(3)", "sin(1) - cos(1)", "sqrt(a^2) - a")
    ]
    assert [EXACT.is_zero(value) for value in values] == [True, False, None]
