"""The generalized hypergeometric function pFq (DLMF 16.2), and the complete elliptic integrals."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import zip_longest
from math import prod

from flint import acb, fmpq

from bellcli import limits
from bellcli.errors import BellError, OutsideClass
from bellcli.functions.calculus import (
    BELOW,
    HALF,
    ONE,
    ZERO,
    Calculus,
    EulerOperator,
    G,
    Scalar,
    Values,
)
from bellcli.functions.record import (
    FROM_ONE,
    Growth,
    SpecialFunction,
    with_derivatives,
)
from bellcli.syntax.tree import IMAGINARY_UNIT, LIST, Call, Node, multiply


def terminating_degree(on: Values, upper: Sequence[Scalar], lower: Sequence[Scalar]) -> int | None:
    """The degree of a pFq that is a polynomial. It is an error if the series is undefined or diverges."""
    stops, poles = ([-k for k in map(on.whole, part) if k is not None and k <= 0] for part in (upper, lower))
    degree = min(stops, default=None)
    if poles and (degree is None or degree > min(poles)):
        raise BellError(f"pFq is not defined with the lower parameter {-min(poles)}")
    if degree is None and len(upper) > len(lower) + 1:
        raise BellError(f"the series of {len(upper)}F{len(lower)} diverges everywhere but at 0")
    limits.ORDER.check(degree or 0, "the degree of pFq")
    return degree


def hypergeometric_terms(upper: Sequence[Scalar], lower: Sequence[Scalar], count: int) -> list[Scalar]:
    """The first Taylor coefficients at 0: (a_1)_k ... (a_p)_k / ((b_1)_k ... (b_q)_k k!).

    >>> hypergeometric_terms([ONE, ONE], [fmpq(2)], 4)  # -log(1 - z)/z
    [1, 1/2, 1/3, 1/4]
    """
    terms: list[Scalar] = [ONE]
    for k in range(count - 1):
        above = prod((a + k for a in upper), start=terms[-1])
        terms.append(above and above / prod((b + k for b in lower), start=fmpq(k + 1)))
    return terms


def hypergeometric_operator(upper: Sequence[Scalar], lower: Sequence[Scalar]) -> EulerOperator:
    """D (D + b_1 - 1) ... (D + b_q - 1) - z (D + a_1) ... (D + a_p), with D = z d/dz (DLMF 16.8.3).

    >>> hypergeometric_operator([], [])  # D - z, for exp(z)
    [[0, -1], [1, 0]]
    """

    def expanded(shifts: Iterable[Scalar]) -> list[Scalar]:
        coefficients: list[Scalar] = [ONE]
        for shift in shifts:
            coefficients = [
                low * shift + high for low, high in zip([*coefficients, ZERO], [ZERO, *coefficients])
            ]
        return coefficients

    left, right = expanded([ZERO, *[b - 1 for b in lower]]), expanded(upper)
    return [[constant, -linear] for constant, linear in zip_longest(left, right, fillvalue=ZERO)]


def _value(on: Values, upper: list[Scalar], lower: list[Scalar], point: Scalar) -> Scalar:
    degree = terminating_degree(on, upper, lower)
    if degree is None and not on.is_zero(point):
        return on.atom("hyper", upper, lower, point)
    terms = hypergeometric_terms(upper, lower, (degree or 0) + 1)
    return on.total(term * point**k for k, term in enumerate(terms))


def hyper(on: Calculus[G], upper: list[Scalar], lower: list[Scalar], z: G) -> G:
    """From the differential equation. Derivative k is a multiple of pFq with every parameter raised by k."""
    degree = terminating_degree(on, upper, lower)
    if degree is not None:
        result = on.constant(ZERO)
        for coefficient in reversed(hypergeometric_terms(upper, lower, degree + 1)):
            result = result * z + coefficient
        return result
    point, h = on.limit(z)
    if point is None:
        raise OutsideClass("is not expanded where its argument tends to infinity")
    operator = hypergeometric_operator(upper, lower)
    if on.is_zero(point):
        # The equation has a second solution z^(1 - b); the terms up to there must be given.
        count = 2 + max([0, *[int((1 - b).floor()) for b in map(on.rational, lower) if b is not None]])
        if count > on.working_order:
            return on.taylor(h, lambda length: hypergeometric_terms(upper, lower, length))
        return on.holonomic(operator, ZERO, hypergeometric_terms(upper, lower, count), h)
    if len(upper) > len(lower):
        if on.is_zero(point - 1):
            return _gauss_at_one(on, upper, lower, z)
        on.require_principal_side(1 - point, z, BELOW)
    first = [
        weight * _value(on, [a + k for a in upper], [b + k for b in lower], point)
        for k, weight in enumerate(hypergeometric_terms(upper, lower, len(operator) - 1))
    ]
    return on.holonomic(operator, point, first, h)


def _gauss_at_one(on: Calculus[G], upper: list[Scalar], lower: list[Scalar], z: G) -> G:
    """The connection formula of 2F1 between 0 and 1 (DLMF 15.10.21). It fails if c - a - b is whole."""
    if len(upper) == 1:
        return on.power(1 - z, -upper[0])
    excess = lower[0] - upper[0] - upper[1]
    if len(upper) != 2 or on.whole(excess) is not None or on.may_be_any_integer(excess):
        raise OutsideClass("is at its branch point 1, where only 2F1 with c - a - b not whole is expanded")
    (a, b), c = upper, lower[0]

    def weight(top: Scalar, *bottom: Scalar) -> Scalar:
        if any(whole is not None and whole <= 0 for whole in map(on.whole, bottom)):
            return ZERO
        return on.value("gamma", c) * on.value("gamma", top) / prod(on.value("gamma", x) for x in bottom)

    regular = hyper(on, [a, b], [1 - excess], 1 - z) * weight(excess, c - a, c - b)
    singular = on.power(1 - z, excess) * hyper(on, [c - a, c - b], [1 + excess], 1 - z)
    return singular * weight(-excess, a, b) + regular


def _elliptic(on: Calculus[G], m: G, second_kind: bool) -> G:
    """K(m) is pi/2 * 2F1(1/2, 1/2; 1; m), and E(m) the same with -1/2 for the first 1/2 (DLMF 19.5)."""
    upper: list[Scalar] = [-HALF if second_kind else HALF, HALF]
    point, h = on.limit(m)
    if point is None or on.is_zero(point):
        return hyper(on, upper, [ONE], m) * (on.pi / 2)
    if on.is_zero(point - 1):
        return _elliptic_at_one(on, 1 - m, second_kind)
    on.require_principal_side(1 - point, m, BELOW)
    e, k = on.value("elliptic_e", point), on.value("elliptic_k", point)
    first = [e, (e - k) / (2 * point)] if second_kind else [k, (e / (1 - point) - k) / (2 * point)]
    return on.holonomic(hypergeometric_operator(upper, [ONE]), point, first, h)


def _elliptic_at_one(on: Calculus[G], complement: G, second_kind: bool) -> G:
    """The logarithmic series in the complementary parameter 1 - m (DLMF 19.12.1 and 19.12.2)."""
    if second_kind and complement.is_zero:
        return on.constant(ONE)
    shift = int(second_kind)
    upper, lower = [HALF, HALF + shift], [ONE + shift]

    def regular(count: int) -> list[Scalar]:
        terms, digammas = [], ZERO  # psi(1 + k) - psi(1/2 + k), less its value 2 log 2 at k = 0
        for k, term in enumerate(hypergeometric_terms(upper, lower, count)):
            step = fmpq(1, (2 * k + 1) * (2 * k + 2))
            terms.append(term * (digammas - step * shift))
            digammas = digammas - 2 * step
        return terms

    _, h = on.finite_limit(complement)
    logarithm = on.log(h) * -HALF + 2 * on.value("log", fmpq(2))
    result = hyper(on, upper, lower, h) * logarithm + on.taylor(h, regular)
    return result * h * HALF + 1 if second_kind else result


def _enclosure(upper: list[acb], lower: list[acb], z: acb) -> acb:
    """Arb continues the three classical functions to where their series is slow or diverges."""
    if (len(upper), len(lower)) == (2, 1):
        return z.hypgeom_2f1(upper[0], upper[1], lower[0])
    if (len(upper), len(lower)) == (1, 1):
        return z.hypgeom_1f1(upper[0], lower[0])
    if (len(upper), len(lower)) == (0, 1):
        return z.hypgeom_0f1(lower[0])
    return z.hypgeom([*upper], [*lower])


def _flat_spelling(upper: int) -> Callable[..., Node]:
    """For hyp2f1(a, b, c, z) and its like."""
    return lambda *given: Call("hyper", Call(LIST, *given[:upper]), Call(LIST, *given[upper:-1]), given[-1])


def _derivative(upper: Node, lower: Node, z: Node) -> Node:
    """DLMF 16.3.1."""
    raised = [Call(LIST, *[item + 1 for item in items.children]) for items in (upper, lower)]
    return multiply(*upper.children) / multiply(*lower.children) * Call("hyper", *raised, z)


_RECORDS = [
    SpecialFunction(
        "elliptic_e",
        "E",
        acb.elliptic_e,
        lambda on, m: _elliptic(on, m, second_kind=True),
        aliases=("E", "EllipticE", "ellipe"),
        cuts=FROM_ONE,
        growth=Growth(
            right=lambda z, u: 2 * u + IMAGINARY_UNIT * u * z**HALF, left=lambda z, u: 2 * u * (-z) ** HALF
        ),
    ),
    SpecialFunction(
        "elliptic_k",
        "K",
        acb.elliptic_k,
        lambda on, m: _elliptic(on, m, second_kind=False),
        aliases=("K", "EllipticK", "ellipk"),
        cuts=FROM_ONE,
        growth=Growth(right=lambda z, u: 2 * u + 2 * IMAGINARY_UNIT * u, left=lambda z, u: 2 * u),
    ),
    SpecialFunction(
        "hyper",
        "F",
        _enclosure,
        hyper,
        arity=3,
        aliases=("pFq", "hypergeom", "HypergeometricPFQ"),
        shorthands={
            (f"{prefix}{p}f{q}", p + q + 1): _flat_spelling(p)
            for prefix in ("hyp", "hypergeometric")
            for p, q in ((0, 1), (1, 1), (1, 2), (2, 0), (2, 1), (2, 2), (2, 3), (3, 2))
        },
        value=_value,
        cuts=FROM_ONE,
        is_single_valued=lambda upper, lower: len(upper.children) <= len(lower.children),
    ),
]
RECORDS = with_derivatives(
    _RECORDS,
    hyper=_derivative,
    elliptic_e=lambda m: (Call("elliptic_e", m) - Call("elliptic_k", m)) / (2 * m),
    elliptic_k=lambda m: (Call("elliptic_e", m) / (1 - m) - Call("elliptic_k", m)) / (2 * m),
)
