"""Integrals of elementary functions: erf, Fresnel's, the exponential integrals and incomplete gamma."""

from __future__ import annotations

from collections.abc import Callable

from flint import acb, fmpq

from bellcli.advice import GIVE_VALUES
from bellcli.errors import OutsideClass
from bellcli.functions import circular
from bellcli.functions.calculus import ABOVE, ALONG, BELOW, HALF, ZERO, Calculus, G, Scalar
from bellcli.functions.factorials import factorial, rising
from bellcli.functions.hypergeometric import hyper
from bellcli.functions.record import (
    NEGATIVE_AXIS,
    ODD,
    Growth,
    SpecialFunction,
    exp,
    operator_name,
    whole_order,
    with_derivatives,
)
from bellcli.syntax import tree
from bellcli.syntax.tree import Call, Node


def antiderivative(on: Calculus[G], name: str, z: G, slope: G) -> G:
    """f(z), as its value at the limit of z plus the integral of f'(z) dz. `slope` is f'(z)."""
    point, _ = on.finite_limit(z)
    return (slope * z.derivative()).integral() + on.value(name, point)


def _gaussian(on: Calculus[G], z: G, sign: int) -> G:
    on.finite_limit(z)
    return on.exp(z * z * sign) * (2 / on.constant_power(on.pi, HALF))


def erf(on: Calculus[G], z: G) -> G:
    return antiderivative(on, "erf", z, _gaussian(on, z, -1))


def erfi(on: Calculus[G], z: G) -> G:
    return antiderivative(on, "erfi", z, _gaussian(on, z, 1))


def fresnel_s(on: Calculus[G], z: G) -> G:
    return antiderivative(on, "fresnels", z, circular.sin(on, z * z * (on.pi / 2)))


def fresnel_c(on: Calculus[G], z: G) -> G:
    return antiderivative(on, "fresnelc", z, circular.cos(on, z * z * (on.pi / 2)))


def si(on: Calculus[G], z: G) -> G:
    return antiderivative(on, "Si", z, circular.sinc(on, z))


def shi(on: Calculus[G], z: G) -> G:
    if on.is_zero(on.finite_limit(z)[0]):
        return antiderivative(on, "Shi", z, hyper(on, [], [3 * HALF], z * z * fmpq(1, 4)))
    return antiderivative(on, "Shi", z, circular.sinh(on, z) * on.reciprocal(z))


def _logarithmic(on: Calculus[G], name: str, z: G, numerator: Callable[[Calculus[G], G], G]) -> G:
    """The integral of numerator(z)/z: EulerGamma + log(z) + an entire function that vanishes at 0 (DLMF 6.2)."""
    point, _ = on.finite_limit(z)
    entire = ((numerator(on, z) - 1) * on.reciprocal(z) * z.derivative()).integral()
    start = on.euler_gamma if on.is_zero(point) else on.value(name, point) - on.value("log", point)
    return entire + on.log(z) + start


def ei(on: Calculus[G], z: G) -> G:
    """On the negative axis Ei is real, the mean of its two sides, where the logarithm takes the upper side."""
    at_zero = on.is_zero(on.finite_limit(z)[0])
    on_axis = on.on_cut(on.leading_coefficient(z), z, [ABOVE, BELOW] if at_zero else [ALONG])
    result = _logarithmic(on, "Ei", z, lambda on, z: on.exp(z))
    if not on_axis:
        return result
    half_turns = int(not at_zero) - int(on.side(z) == ALONG)  # in log(point) and in log(z)
    return result + on.pi * on.imaginary_unit * half_turns


def expint(on: Calculus[G], order: Scalar, z: G) -> G:
    """E_p(z), which is z^(p-1) times the integral of w^(-p) exp(-w) from z to infinity (DLMF 8.19.2)."""
    point, h = on.limit(z)
    if point is None:  # DLMF 8.20.2
        w = on.reciprocal(z)
        return on.exp(-z) * w * on.taylor(-w, lambda count: [rising(order, k) for k in range(count)])
    if on.is_zero(point):
        return _expint_at_zero(on, order, h)
    whole = on.whole(order)
    if whole is None or whole > 0:
        on.require_principal_side(point, z, ABOVE)
    ratio = z * (1 / point)
    passed = (on.power(ratio, -order) * on.exp(-z) * ratio.derivative()).integral()
    return on.power(ratio, order - 1) * (-passed + on.value("expint", order, point))


def _expint_at_zero(on: Calculus[G], order: Scalar, h: G) -> G:
    """DLMF 8.19.10. For a whole order n from 1 up, its poles at h^(n-1) merge into a logarithm (DLMF 8.19.8)."""
    whole = on.whole(order)
    if on.may_be_any_integer(order):
        raise OutsideClass("has another form for each whole order", GIVE_VALUES)

    def terms(count: int) -> list[Scalar]:
        return [ZERO if k + 1 == whole else 1 / ((order - k - 1) * factorial(k)) for k in range(count)]

    if h.is_zero and whole is not None and whole > 1:
        return on.constant(terms(1)[0])
    if whole is None or whole < 1:
        return on.power(h, order - 1) * on.value("gamma", 1 - order) + on.taylor(-h, terms)
    logarithm = -on.log(h) + on.value("polygamma", ZERO, order)
    return (-h) ** (whole - 1) * logarithm * (1 / factorial(whole - 1)) + on.taylor(-h, terms)


def _incomplete_gamma(on: Calculus[G], name: str, order: Scalar, z: G, sign: int) -> G:
    """At a point other than 0 and infinity, from the derivative sign * z^(a-1) exp(-z)."""
    whole = on.whole(order)
    if whole is None or whole < 1:
        on.require_principal_side(on.finite_limit(z)[0], z, ABOVE)
    slope = on.power(z, order - 1) * on.exp(-z) * sign
    return (slope * z.derivative()).integral() + on.value(name, order, on.finite_limit(z)[0])


def upper_gamma(on: Calculus[G], order: Scalar, z: G) -> G:
    """The integral of w^(a-1) exp(-w) from z to infinity, which is z^a E_(1-a)(z)."""
    point, _ = on.limit(z)
    if z.is_zero:
        return on.constant(on.value("uppergamma", order, ZERO))
    if point is None or on.is_zero(point):
        return on.power(z, order) * expint(on, 1 - order, z)
    return _incomplete_gamma(on, "uppergamma", order, z, -1)


def lower_gamma(on: Calculus[G], order: Scalar, z: G) -> G:
    """The integral of w^(a-1) exp(-w) from 0 to z, which is z^a/a * 1F1(a; a + 1; -z) (DLMF 8.5.1)."""
    complete = on.value("gamma", order)  # an error at its poles, where this function has them too
    point, h = on.limit(z)
    if point is None:
        return -upper_gamma(on, order, z) + complete
    if on.is_zero(point):
        return on.power(h, order) * hyper(on, [order], [order + 1], -h) * (1 / order)
    return _incomplete_gamma(on, "lowergamma", order, z, 1)


def _is_counting_number(order: Node) -> bool:
    return (whole_order(order) or 0) > 0


def _odd(
    name: str, enclosure: Callable[[acb], acb], series: Callable[..., object], growth: Growth
) -> SpecialFunction:
    return SpecialFunction(
        name, operator_name(name), enclosure, series, at_zero=0, parity=ODD, closed_forms=False, growth=growth
    )


def _with_logarithm(
    name: str, alias: str, enclosure: Callable[[acb], acb], series: Callable[..., object], growth: Growth
) -> SpecialFunction:
    return SpecialFunction(
        name,
        operator_name(name),
        enclosure,
        series,
        aliases=(alias,),
        closed_forms=False,
        cuts=NEGATIVE_AXIS,
        growth=growth,
    )


_BOUNDED = Growth(real=lambda z, u: u)
_RECORDS = [
    _odd("erf", acb.erf, erf, Growth(right=lambda z, u: 1 + u / z**4, real=lambda z, u: u)),
    SpecialFunction(
        "erfc",
        operator_name("erfc"),
        acb.erfc,
        lambda on, z: 1 - erf(on, z),
        value=lambda on, point: 1 - on.value("erf", point),
        growth=Growth(right=lambda z, u: u * exp(-(z**2)), real=lambda z, u: 1 + u),
    ),
    _odd("erfi", acb.erfi, erfi, Growth(real=lambda z, u: u * exp(z**2))),
    _odd("fresnels", acb.fresnel_s, fresnel_s, _BOUNDED)._replace(latex=operator_name("S"), aliases=(r"\S",)),
    _odd("fresnelc", acb.fresnel_c, fresnel_c, _BOUNDED)._replace(latex=operator_name("C"), aliases=(r"\C",)),
    _odd(
        "Si", acb.si, si, Growth(right=lambda z, u: tree.PI / 2 + 2 * u / z, real=lambda z, u: 2 * u)
    )._replace(aliases=("SinIntegral",)),
    _odd("Shi", acb.shi, shi, Growth(real=lambda z, u: u * Call("cosh", z)))._replace(
        aliases=("SinhIntegral",)
    ),
    _with_logarithm(
        "Ci",
        "CosIntegral",
        acb.ci,
        lambda on, z: _logarithmic(on, "Ci", z, circular.cos),
        Growth(right=lambda z, u: u),
    ),
    _with_logarithm(
        "Chi",
        "CoshIntegral",
        acb.chi,
        lambda on, z: _logarithmic(on, "Chi", z, circular.cosh),
        Growth(right=lambda z, u: u * exp(z)),
    ),
    _with_logarithm(
        "Ei", "ExpIntegralEi", acb.ei, ei, Growth(right=lambda z, u: u * exp(z), left=lambda z, u: u * exp(z))
    )._replace(real_on_cut=True),
    SpecialFunction(
        "expint",
        operator_name("expint"),
        lambda order, z: z.expint(order),
        expint,
        arity=2,
        aliases=("ExpIntegralE",),
        order_as_subscript=False,
        cuts=NEGATIVE_AXIS,
        is_single_valued=lambda order: whole_order(order) is not None and not _is_counting_number(order),
        growth=Growth(right=lambda z, u, order: 2 * u * exp(-z) / z),
    ),
    SpecialFunction(
        "uppergamma",
        r"\Gamma",
        lambda order, z: z.gamma_upper(order),
        upper_gamma,
        arity=2,
        shorthands={("Gamma", 2): lambda order, z: Call("uppergamma", order, z)},
        order_as_subscript=False,
        cuts=NEGATIVE_AXIS,
        is_single_valued=_is_counting_number,
        growth=Growth(right=lambda z, u, order: 2 * u * z ** (order - 1) * exp(-z)),
    ),
    SpecialFunction(
        "lowergamma",
        operator_name("lowergamma"),
        lambda order, z: z.gamma_lower(order),
        lower_gamma,
        arity=2,
        order_as_subscript=False,
        cuts=NEGATIVE_AXIS,
        is_single_valued=_is_counting_number,
        growth=Growth(right=lambda z, u, order: Call("gamma", order) + 2 * u * z ** (order - 1) * exp(-z)),
    ),
]
RECORDS = with_derivatives(
    _RECORDS,
    erf=lambda z: 2 * exp(-(z**2)) / tree.PI**tree.HALF,
    erfc=lambda z: -2 * exp(-(z**2)) / tree.PI**tree.HALF,
    erfi=lambda z: 2 * exp(z**2) / tree.PI**tree.HALF,
    fresnels=lambda z: Call("sin", tree.PI * z**2 / 2),
    fresnelc=lambda z: Call("cos", tree.PI * z**2 / 2),
    Si=lambda z: Call("sin", z) / z,
    Ci=lambda z: Call("cos", z) / z,
    Shi=lambda z: Call("sinh", z) / z,
    Chi=lambda z: Call("cosh", z) / z,
    Ei=lambda z: exp(z) / z,
    expint=lambda p, z: ((p - 1) * Call("expint", p, z) - exp(-z)) / z,
    uppergamma=lambda a, z: -(z ** (a - 1)) * exp(-z),
    lowergamma=lambda a, z: z ** (a - 1) * exp(-z),
)
