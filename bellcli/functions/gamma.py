"""The gamma function and its relatives: factorials, binomials, loggamma, polygamma and zeta."""

from __future__ import annotations

from flint import acb, fmpq

from bellcli import limits
from bellcli.errors import BellError, OutsideClass
from bellcli.functions.calculus import ABOVE, HALF, ONE, ZERO, Calculus, G, Scalar, Values
from bellcli.functions.factorials import factorial, rising
from bellcli.functions.record import (
    NEGATIVE_AXIS,
    Growth,
    SpecialFunction,
    exp,
    log,
    operator_name,
    with_derivatives,
)
from bellcli.syntax import tree
from bellcli.syntax.tree import Call

_GAUSS_DENOMINATORS = 4  # up to this one, Gauss's digamma theorem gives a short closed form


def _unit_shift(on: Values, point: Scalar) -> tuple[Scalar, int]:
    """point = base + steps, with the rational part of base in (0, 1]."""
    rational = on.rational(point)
    point = point if rational is None else rational
    steps = int(on.rational_part(point).ceil()) - 1
    return point - steps, steps


def _require_no_pole(on: Values, name: str, point: Scalar) -> None:
    if (whole := on.whole(point)) is not None and whole <= 0:
        raise BellError(f"{name} has a pole at {whole}")


def gamma_value(on: Values, point: Scalar) -> Scalar:
    """Moved into (0, 1] by gamma(z + 1) = z gamma(z), so that values at z and z + n share one atom."""
    _require_no_pole(on, "gamma", point)
    base, steps = _unit_shift(on, point)
    if base == 1:
        return factorial(steps)
    value = on.constant_power(on.pi, HALF) if base == HALF else on.atom("gamma", base)
    return value * rising(base, steps) if steps >= 0 else value / rising(base + steps, -steps)


def polygamma_value(on: Values, order: Scalar, point: Scalar) -> Scalar:
    """Moved into (0, 1] by DLMF 5.15.5; at 1 and 1/2 it is a multiple of zeta (DLMF 5.15.2 and 5.15.3)."""
    n = on.whole(order)
    if n is None or n < 0:
        raise BellError(f"the order of polygamma must be a whole number, not {on.describe(order)}")
    _require_no_pole(on, "polygamma", point)
    base, steps = _unit_shift(on, point)
    limits.ORDER.check(max(abs(steps), n), "an argument of polygamma")
    weight, rational = factorial(n) * (-1) ** n, on.rational(base)
    if base in (ONE, HALF) and n:
        value = -weight * zeta_value(on, fmpq(n + 1)) * (1 if base == 1 else 2 ** (n + 1) - 1)
    elif base in (ONE, HALF):
        value = -on.euler_gamma - (0 if base == 1 else 2 * on.value("log", fmpq(2)))
    elif n == 0 and rational is not None and rational.q <= _GAUSS_DENOMINATORS:
        value = on.closed_form("polygamma", ZERO, base)
    else:
        value = on.atom("polygamma", fmpq(n), base)
    passed = on.total((base + step) ** -(n + 1) for step in range(min(steps, 0), max(steps, 0)))
    return value + passed * (weight if steps > 0 else -weight)


def zeta_value(on: Values, point: Scalar) -> Scalar:
    """At even and at negative integers it comes from Bernoulli's numbers (DLMF 25.6.2 and 25.6.3)."""
    whole = on.whole(point)
    if whole == 1:
        raise BellError("zeta has a pole at 1")
    if whole is None or (whole > 0 and whole % 2):
        return on.atom("zeta", point)
    limits.ORDER.check(abs(whole), "an argument of zeta")
    if whole <= 0:
        return fmpq.bernoulli(1 - whole) / (whole - 1) if whole else -HALF
    return (2 * on.pi) ** whole * abs(fmpq.bernoulli(whole)) / (2 * factorial(whole))


def _double_factorial(on: Values, value: Scalar) -> Scalar:
    whole = on.whole(value)
    if whole is None or whole < -1:
        raise BellError(f"!! needs a whole number from -1 up, not {on.describe(value)}")
    half = (whole + 1) // 2
    even = factorial(half) * fmpq(2) ** half
    return factorial(2 * half) / even if whole % 2 else even


def _binomial(on: Values, top: Scalar, bottom: Scalar) -> Scalar:
    count = on.whole(bottom)
    if count is None:
        return gamma_value(on, top + 1) / (gamma_value(on, bottom + 1) * gamma_value(on, top - bottom + 1))
    return ZERO if count < 0 else rising(top - count + 1, count) / factorial(count)


def log_gamma_terms(on: Values, point: Scalar, count: int) -> list[Scalar]:
    """The first Taylor coefficients of log(gamma(point + h)/gamma(point))."""
    return [ZERO, *[polygamma_value(on, fmpq(k - 1), point) / factorial(k) for k in range(1, count)]]


def gamma(on: Calculus[G], z: G) -> G:
    """The exponential of the series of its logarithm in (0, 1]. The move there brings out the poles."""
    point, h = on.finite_limit(z)
    base, steps = _unit_shift(on, point)
    limits.ORDER.check(abs(steps), "the argument of gamma")
    logarithm = on.taylor(h, lambda count: log_gamma_terms(on, base, count))
    factor = on.constant(ONE)
    for step in range(min(steps, 0), max(steps, 0)):
        factor = factor * (h + (base + step))
    return on.exp(logarithm) * (factor if steps >= 0 else on.reciprocal(factor)) * gamma_value(on, base)


def polygamma(on: Calculus[G], order: Scalar, z: G) -> G:
    """Each derivative is the next polygamma. A pole is split off by DLMF 5.15.5."""
    n = on.whole(order)
    if n is None or n < 0:
        raise OutsideClass("needs a whole order from 0 up")
    point, h = on.limit(z)
    if point is None:
        return _stirling(on, n, z)
    whole = on.whole(point)
    poles = range(0 if whole is None else 1 - whole)
    limits.ORDER.check(len(poles), "the argument of polygamma")
    moved = point + len(poles)
    result = on.taylor(
        h, lambda count: [polygamma_value(on, fmpq(n + k), moved) / factorial(k) for k in range(count)]
    )
    for step in poles:
        result = result - on.reciprocal(z + step) ** (n + 1) * (factorial(n) * (-1) ** n)
    return result


def _require_off_the_poles(on: Calculus[G], z: G) -> None:
    if on.on_cut(on.leading_coefficient(z), z):
        raise OutsideClass("has poles without end")


def _stirling(on: Calculus[G], n: int, z: G) -> G:
    """Derivative n of psi(z) ~ log(z) - 1/(2z) - the sum of B_k/(k z^k), for large z (DLMF 5.11.2)."""
    _require_off_the_poles(on, z)

    def terms(count: int) -> list[Scalar]:
        plain = [HALF if k == 1 else fmpq.bernoulli(k) / k for k in range(1, count)]
        return [factorial(n - 1) if n else ZERO, *[c * rising(fmpq(k), n) for k, c in enumerate(plain, 1)]]

    w = on.reciprocal(z)
    result = on.taylor(w, terms) * w**n * -((-1) ** n)
    return result if n else result + on.log(z)


def log_gamma(on: Calculus[G], z: G) -> G:
    """The continuation of log(gamma) from the positive axis, which is cut along the negative one.

    loggamma(z) = loggamma(z + 1) - log(z) holds everywhere, so the logarithms take over the poles and the
    side of the cut. For large z it is Stirling's series (DLMF 5.11.1).
    """
    point, h = on.limit(z)
    if point is None:
        _require_off_the_poles(on, z)

        def terms(count: int) -> list[Scalar]:
            return [ZERO, *[fmpq.bernoulli(k + 1) / (k * (k + 1)) for k in range(1, count)]]

        return (
            (z - HALF) * on.log(z) - z + on.value("log", 2 * on.pi) / 2 + on.taylor(on.reciprocal(z), terms)
        )
    rational = on.rational(point)
    steps = 0 if rational is None else max(int((-rational).floor()) + 1, 0)
    limits.ORDER.check(steps, "the argument of loggamma")
    on.require_principal_side(point + steps, z, ABOVE)
    result = on.taylor(h, lambda count: log_gamma_terms(on, point + steps, count)) + on.value(
        "loggamma", point + steps
    )
    for step in range(steps):
        result = result - on.log(z + step)
    return result


def _log_gamma_value(on: Values, point: Scalar) -> Scalar:
    _require_no_pole(on, "loggamma", point)
    rational = on.rational(point)
    is_positive = rational is not None and rational > 0
    return on.value("log", gamma_value(on, point)) if is_positive else on.atom("loggamma", point)


_RECORDS = [
    SpecialFunction(
        "gamma",
        r"\Gamma",
        acb.gamma,
        gamma,
        aliases=("Gamma",),
        value=gamma_value,
        # Stirling's formula, whose last factor lies between 1 and exp(1/(12z)) (DLMF 5.6.1).
        growth=Growth(right=lambda z, u: (2 * tree.PI / z) ** tree.HALF * exp(z * log(z) - z) * (1 + u / z)),
    ),
    SpecialFunction(
        "loggamma",
        operator_name("loggamma"),
        acb.lgamma,
        log_gamma,
        aliases=("lgamma", "lngamma", "gammaln"),
        value=_log_gamma_value,
        cuts=NEGATIVE_AXIS,
        growth=Growth(right=lambda z, u: u * z * log(z)),
    ),
    SpecialFunction(
        "factorial",
        "!",
        lambda z: (z + 1).gamma(),
        definition=lambda z: Call("gamma", z + 1),
        growth=Growth(right=lambda z, u: Call("gamma", z + 1)),
        value=lambda on, point: gamma_value(on, point + 1),
    ),
    SpecialFunction("factorial2", "!!", None, value=_double_factorial),
    SpecialFunction(
        "binomial",
        r"\binom",
        lambda n, k: (n + 1).gamma() * (k + 1).rgamma() * (n - k + 1).rgamma(),
        arity=2,
        definition=lambda n, k: Call("factorial", n) / (Call("factorial", k) * Call("factorial", n - k)),
        value=_binomial,
    ),
    SpecialFunction(
        "polygamma",
        r"\psi",
        lambda order, z: z.polygamma(order),
        polygamma,
        arity=2,
        shorthands={
            **{
                (name, 1): lambda z: Call("polygamma", tree.ZERO, z)
                for name in ("psi", "digamma", "polygamma")
            },
            ("trigamma", 1): lambda z: Call("polygamma", tree.ONE, z),
        },
        indexed=("psi",),
        value=polygamma_value,
        growth=Growth(right=lambda z, u, order: u * z),
    ),
    SpecialFunction("zeta", r"\zeta", acb.zeta, aliases=("Zeta",), value=zeta_value),
]
RECORDS = with_derivatives(
    _RECORDS,
    gamma=lambda z: Call("gamma", z) * Call("polygamma", tree.ZERO, z),
    loggamma=lambda z: Call("polygamma", tree.ZERO, z),
    polygamma=lambda n, z: Call("polygamma", n + 1, z),
)
