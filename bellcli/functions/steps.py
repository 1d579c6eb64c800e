"""Functions with a kink, a jump or an impulse. But for Abs, they take real arguments only.

Abs, Heaviside and floor are the switches that the engines know, and the others are defined by these three.
At a jump Heaviside is 1/2 and sign is 0. An impulse is DiracDelta(z), or DiracDelta(z, k) for derivative k:
as in SymPy its order comes last. `laplace/signal.py` takes all of them apart.
"""

from __future__ import annotations

from collections.abc import Callable

from flint import acb, arb

from bellcli.functions.calculus import Scalar, Values
from bellcli.functions.record import SpecialFunction, operator_name
from bellcli.syntax.tree import Call, Node, is_number

IMPULSE = "DiracDelta"
JUMPS = ("Heaviside", "floor", "sign", "Min", "Max", "ceiling", "frac")  # in the value or in the slope
SWITCHES = ("Abs", *JUMPS)


def _extreme(on: Values, x: Scalar, y: Scalar, side: int) -> Scalar:
    """The larger of two real numbers for side 1, and the smaller for side -1."""
    return (x + y + (x - y) * on.value("sign", x - y) * side) / 2


def _of_reals(rule: Callable[..., arb]) -> Callable[..., acb]:
    """An enclosure that is not finite for an argument off the real axis."""
    return lambda *balls: acb(
        rule(*[z.real for z in balls]) if all(z.imag.contains(0) for z in balls) else arb.nan()
    )


def _impulse_ball(x: arb, _order: arb | None = None) -> arb:
    return arb.nan() if x.contains(0) else arb(0)


def _modulo(x: Node, period: Node) -> Node:
    return x - period * Call("floor", x / period)


def _impulse_tree(z: Node, order: Node) -> Node:
    return Call(IMPULSE, z) if is_number(order, 0) else Call(IMPULSE, z, order)


RECORDS = [
    SpecialFunction(
        "Abs", operator_name("abs"), lambda z: acb(abs(z)), lambda on, z: on.absolute(z), aliases=("abs",)
    ),
    SpecialFunction(
        "Heaviside",
        "H",
        lambda z: acb(z.real.sgn() + 1) / 2,
        aliases=("H", "HeavisideTheta", "UnitStep"),
        shorthands={("Heaviside", 2): lambda z, _: Call("Heaviside", z)},  # the parser adds the value at 0
    ),
    SpecialFunction(
        "sign",
        operator_name("sgn"),
        _of_reals(arb.sgn),
        aliases=("sgn", "signum"),
        definition=lambda z: 2 * Call("Heaviside", z) - 1,
        value=lambda on, z: 2 * on.value("Heaviside", z) - 1,
    ),
    SpecialFunction(
        "Min",
        r"\min",
        _of_reals(arb.min),
        arity=2,
        order_as_subscript=False,
        definition=lambda x, y: x * Call("Heaviside", y - x) + y * Call("Heaviside", x - y),
        value=lambda on, x, y: _extreme(on, x, y, -1),
    ),
    SpecialFunction(
        "Max",
        r"\max",
        _of_reals(arb.max),
        arity=2,
        order_as_subscript=False,
        definition=lambda x, y: x * Call("Heaviside", x - y) + y * Call("Heaviside", y - x),
        value=lambda on, x, y: _extreme(on, x, y, 1),
    ),
    SpecialFunction("floor", operator_name("floor"), _of_reals(arb.floor), shorthands={("Mod", 2): _modulo}),
    SpecialFunction(
        "ceiling",
        operator_name("ceil"),
        _of_reals(arb.ceil),
        aliases=("ceil",),
        definition=lambda z: -Call("floor", -z),
        value=lambda on, z: -on.value("floor", -z),
    ),
    SpecialFunction(
        "frac",
        operator_name("frac"),
        _of_reals(lambda x: x - x.floor()),
        definition=lambda z: z - Call("floor", z),
        value=lambda on, z: z - on.value("floor", z),
    ),
    SpecialFunction(IMPULSE, r"\delta", _of_reals(_impulse_ball), shorthands={(IMPULSE, 2): _impulse_tree}),
]
