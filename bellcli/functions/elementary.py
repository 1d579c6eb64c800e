"""exp, log and roots.

Their values and their series define the normal forms of constants and of germs, so the engines hold those
rules themselves, and the records only point there.
"""

from __future__ import annotations

from flint import acb

from bellcli.functions.record import NEGATIVE_AXIS, SpecialFunction, exp
from bellcli.syntax import tree
from bellcli.syntax.tree import Call, Node, Number, Power


def root(argument: Node, index: Node) -> Node:
    if isinstance(index, Number) and index.value != 0:
        return Power(argument, Number(1 / index.value))
    return Power(argument, Power(index, tree.MINUS_ONE))


def logarithm_to_base(argument: Node, base: Node) -> Node:
    return Call("log", argument) / Call("log", base)


RECORDS = [
    SpecialFunction(
        "exp",
        r"\exp",
        acb.exp,
        lambda on, z: on.exp(z),
        derivative=exp,
        shorthands={
            ("sqrt", 1): lambda z: Power(z, tree.HALF),
            ("cbrt", 1): lambda z: root(z, Number(3)),
            ("root", 2): root,
        },
    ),
    SpecialFunction(
        "log",
        r"\log",
        acb.log,
        lambda on, z: on.log(z),
        aliases=("ln",),
        derivative=lambda z: 1 / z,
        indexed=("log",),
        shorthands={
            ("log", 2): logarithm_to_base,
            ("Log", 1): lambda z: Call("log", z),
            ("Log", 2): lambda base, z: logarithm_to_base(z, base),  # Mathematica puts the base first
            ("log2", 1): lambda z: logarithm_to_base(z, Number(2)),
            ("log10", 1): lambda z: logarithm_to_base(z, Number(10)),
        },
        cuts=NEGATIVE_AXIS,
    ),
]
