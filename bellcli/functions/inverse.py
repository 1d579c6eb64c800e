"""The inverse circular and hyperbolic functions, on the branches of SymPy, mpmath and Arb."""

from __future__ import annotations

from collections.abc import Callable

from flint import acb

from bellcli.functions.calculus import ALONG, HALF, Calculus, G, Scalar
from bellcli.functions.integrals import antiderivative
from bellcli.functions.record import (
    FROM_ONE,
    INSIDE_I,
    INSIDE_UNIT,
    NEGATIVE_AXIS,
    ODD,
    OUTSIDE_I,
    OUTSIDE_UNIT,
    Cut,
    Growth,
    SpecialFunction,
    log,
    operator_name,
    with_derivatives,
)
from bellcli.syntax import tree
from bellcli.syntax.tree import Call


def _is_regular(on: Calculus[G], z: G, radicand: Callable[[Scalar], Scalar], real_cut: bool) -> bool:
    """Whether f(z) is its value at the limit plus the integral of f'(z) dz.

    f' holds a power of `radicand`, which is zero at the branch points and negative on the cuts. There, and
    at infinity, the logarithmic form (DLMF 4.23 and 4.37) must be used. But if z runs along a `real_cut`,
    the principal power in f' lies on the same side as the principal value of f.
    """
    point, _ = on.limit(z)
    if point is None or on.is_zero(radicand(point)):
        return False
    if not on.on_cut(radicand(point), z, [ALONG] if real_cut else []):
        return True
    return real_cut and on.side(z) == ALONG


def _arcsine_logarithm(on: Calculus[G], z: G) -> G:
    return on.log(z * on.imaginary_unit + on.sqrt(1 - z * z)) * -on.imaginary_unit


def asin(on: Calculus[G], z: G) -> G:
    if _is_regular(on, z, lambda c: 1 - c * c, real_cut=True):
        return antiderivative(on, "asin", z, on.power(1 - z * z, -HALF))
    return _arcsine_logarithm(on, z)


def acos(on: Calculus[G], z: G) -> G:
    if _is_regular(on, z, lambda c: 1 - c * c, real_cut=True):
        return antiderivative(on, "acos", z, -on.power(1 - z * z, -HALF))
    return -_arcsine_logarithm(on, z) + on.pi / 2


def atan(on: Calculus[G], z: G) -> G:
    if _is_regular(on, z, lambda c: 1 + c * c, real_cut=False):
        return antiderivative(on, "atan", z, on.reciprocal(z * z + 1))
    turned = z * on.imaginary_unit
    return (on.log(1 - turned) - on.log(turned + 1)) * (on.imaginary_unit / 2)


def asinh(on: Calculus[G], z: G) -> G:
    if _is_regular(on, z, lambda c: 1 + c * c, real_cut=False):
        return antiderivative(on, "asinh", z, on.power(z * z + 1, -HALF))
    return on.log(z + on.sqrt(z * z + 1))


def acosh(on: Calculus[G], z: G) -> G:
    """The logarithmic form is Kahan's, which is right on both sides of the cut."""
    point, _ = on.limit(z)
    if point is not None and on.is_real(z) and on.is_negative(point * point - 1):
        return acos(on, z) * on.imaginary_unit
    if point is None or on.is_zero(point - 1) or on.on_cut(point - 1, z, [ALONG]):
        return on.log(on.sqrt((z + 1) * HALF) + on.sqrt((z - 1) * HALF)) * 2
    return antiderivative(on, "acosh", z, on.power(z - 1, -HALF) * on.power(z + 1, -HALF))


def atanh(on: Calculus[G], z: G) -> G:
    if _is_regular(on, z, lambda c: 1 - c * c, real_cut=True):
        return antiderivative(on, "atanh", z, on.reciprocal(1 - z * z))
    return (on.log(z + 1) - on.log(1 - z)) * HALF


def acot(on: Calculus[G], z: G) -> G:
    return on.constant(on.pi / 2) if z.is_zero else atan(on, on.reciprocal(z))


def _record(
    name: str,
    enclosure: Callable[[acb], acb],
    series: Callable[..., object],
    cuts: tuple[Cut, ...],
    growth: Growth,
    odd: bool = False,
) -> SpecialFunction:
    """Of the inverse of the function with this name."""
    russian = {"tan": ("arctg",), "cot": ("arcctg",)}.get(name, ())
    return SpecialFunction(
        f"a{name}",
        rf"\arc{name}" if name in ("sin", "cos", "tan") else operator_name(f"arc{name}"),
        enclosure,
        series,
        aliases=(f"arc{name}", f"ar{name}", f"arg{name}", *russian),
        at_zero=0 if odd else None,
        parity=ODD if odd else None,
        cuts=cuts,
        growth=growth,
    )


def _of_reciprocal(name: str, outer: Callable[..., object], cuts: tuple[Cut, ...]) -> SpecialFunction:
    """asec(z) is acos(1/z), and so on."""
    return _record(
        name,
        lambda z: getattr(1 / z, outer.__name__)(),
        lambda on, z: outer(on, on.reciprocal(z)),
        cuts,
        Growth(anywhere=lambda z, u: Call(outer.__name__, 1 / z)),
    )


_NOT_BOUNDED = Growth()
_RECORDS = [
    _record("sin", acb.asin, asin, OUTSIDE_UNIT, _NOT_BOUNDED, odd=True),
    _record("cos", acb.acos, acos, OUTSIDE_UNIT, _NOT_BOUNDED),
    _record(
        "tan",
        acb.atan,
        atan,
        OUTSIDE_I,
        Growth(
            right=lambda z, u: tree.PI / 2 + u / z,
            left=lambda z, u: -tree.PI / 2 + u / z,
            real=lambda z, u: 2 * u,
        ),
        odd=True,
    ),
    _record(
        "cot",
        lambda z: acb.pi() / 2 if z.is_zero() else (1 / z).atan(),
        acot,
        INSIDE_I,
        Growth(real=lambda z, u: 2 * u),
    ),
    _of_reciprocal("sec", acos, INSIDE_UNIT),
    _of_reciprocal("csc", asin, INSIDE_UNIT),
    _record(
        "sinh",
        acb.asinh,
        asinh,
        OUTSIDE_I,
        Growth(
            right=lambda z, u: log(2 * z) + u / z**2,
            left=lambda z, u: u / z**2 - log(-2 * z),
            real=lambda z, u: u * z,
        ),
        odd=True,
    ),
    _record(
        "cosh", acb.acosh, acosh, (Cut(None, tree.ONE),), Growth(right=lambda z, u: log(2 * z) + u / z**2)
    ),
    _record("tanh", acb.atanh, atanh, OUTSIDE_UNIT, _NOT_BOUNDED, odd=True),
    _of_reciprocal("coth", atanh, INSIDE_UNIT),
    _of_reciprocal("sech", acosh, NEGATIVE_AXIS + FROM_ONE)._replace(growth=_NOT_BOUNDED),
    _of_reciprocal("csch", asinh, INSIDE_I),
]
RECORDS = with_derivatives(
    _RECORDS,
    asin=lambda z: 1 / (1 - z**2) ** tree.HALF,
    atan=lambda z: 1 / (1 + z**2),
    asinh=lambda z: 1 / (1 + z**2) ** tree.HALF,
    acosh=lambda z: 1 / ((z - 1) ** tree.HALF * (z + 1) ** tree.HALF),
    atanh=lambda z: 1 / (1 - z**2),
    acos=lambda z: -1 / (1 - z**2) ** tree.HALF,
    acot=lambda z: -1 / (1 + z**2),
    asec=lambda z: 1 / (z**2 * (1 - 1 / z**2) ** tree.HALF),
    acsc=lambda z: -1 / (z**2 * (1 - 1 / z**2) ** tree.HALF),
    acoth=lambda z: 1 / (1 - z**2),
    asech=lambda z: -1 / (z**2 * (1 / z - 1) ** tree.HALF * (1 / z + 1) ** tree.HALF),
    acsch=lambda z: -1 / (z**2 * (1 + 1 / z**2) ** tree.HALF),
)
