"""The solutions of Bessel's equation with a power on its right side: Struve's and Lommel's functions (DLMF 11)."""

from __future__ import annotations

from flint import acb, arb, ctx, fmpq

from bellcli.functions.record import NEGATIVE_AXIS, SpecialFunction, whole_order
from bellcli.syntax.shape import quotient
from bellcli.syntax.tree import HALF, LIST, PI, Call, Node, Number


def _struve(nu: Node, z: Node, sign: int) -> Node:
    """H for sign -1, and L for sign 1 (DLMF 11.2.1 and 11.2.2).

    At nu = -3/2, -5/2, ... that form has 0 times a pole, and they are Bessel functions (DLMF 11.4.3 and 11.4.4).
    """
    if (order := _written_fraction(nu)) is not None and order.q == 2 and order < -1:
        parity: int = sign ** int((-order).floor())
        return parity * Call("besselj" if sign < 0 else "besseli", Number(-order), z)
    series = Call("hyper", Call(LIST, HALF * 2), Call(LIST, HALF * 3, nu + HALF * 3), sign * z**2 / 4)
    return 2 * (z / 2) ** (nu + 1) * series / (PI**HALF * Call("gamma", nu + HALF * 3))


def _written_fraction(node: Node) -> fmpq | None:
    negative, above, below = quotient(node)
    value = fmpq(-1 if negative else 1)
    for factors, power in ((above, 1), (below, -1)):
        for factor in factors:
            if not isinstance(factor, Number) or not factor.value:
                return None
            value *= factor.value**power
    return value


def _struve_ball(nu: acb, z: acb, sign: int) -> acb:
    half = acb(3) / 2
    return (z / 2) ** (nu + 1) * (z * z * sign / 4).hypgeom([acb(1)], [half, nu + half], regularized=True)


def _lommel_generic(mu: acb, nu: acb, z: acb) -> acb:
    """DLMF 11.9.3 and 11.9.5. Its terms have poles where mu - nu or mu + nu is an odd negative integer."""
    low, high = (mu - nu + 1) / 2, (mu + nu + 1) / 2
    series = (-z * z / 4).hypgeom([acb(1)], [low + 1, high + 1], regularized=True)
    angle = (mu - nu) / 2
    waves = angle.sin_pi() * z.bessel_j(nu) - angle.cos_pi() * z.bessel_y(nu)
    return low.gamma() * high.gamma() * (z ** (mu + 1) * series / 4 + acb(2) ** (mu - 1) * waves)


def _lommel_ball(mu: acb, nu: acb, z: acb) -> acb:
    """The terms cancel for large z, so the precision is raised. At their poles the ball is not finite."""
    with ctx.workprec(ctx.prec + int(min(3 * abs(z).upper(), arb(10_000)).ceil().unique_fmpz() or 0)):
        return _lommel_generic(mu, nu, z)


def _struve_record(letter: str, sign: int) -> SpecialFunction:
    name = f"struve{letter.lower()}"
    return SpecialFunction(
        name,
        rf"\mathbf{{{letter}}}",
        lambda nu, z: _struve_ball(nu, z, sign),
        arity=2,
        derivative=lambda nu, z: Call(name, nu - 1, z) - nu * Call(name, nu, z) / z,
        definition=lambda nu, z: _struve(nu, z, sign),
        closed_forms=False,
        cuts=NEGATIVE_AXIS,
        is_single_valued=lambda nu: whole_order(nu) is not None,
    )


RECORDS = [
    _struve_record("H", -1),
    _struve_record("L", 1),
    SpecialFunction(
        "lommels2",
        "S",
        _lommel_ball,
        arity=3,
        derivative=lambda mu, nu, z: (  # Watson, Bessel Functions, 10.72
            (mu + nu - 1) * Call("lommels2", mu - 1, nu - 1, z) - nu * Call("lommels2", mu, nu, z) / z
        ),
        closed_forms=False,
        cuts=NEGATIVE_AXIS,
    ),
]
