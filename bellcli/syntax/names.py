"""What a name means: a Greek letter, a constant, or a spelling of a function."""

from __future__ import annotations

import re
from collections.abc import Callable

from bellcli.errors import closest, shorten
from bellcli.functions import FUNCTIONS
from bellcli.syntax import tree
from bellcli.syntax.tree import BIG_O, HALF, LIST, ONE, ZERO, Call, Node, Number, Power, Symbol

_SMALL_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma tau "
    "upsilon phi chi psi omega"
)
_CAPITAL_GREEK = "Gamma Delta Theta Lambda Xi Sigma Upsilon Phi Psi Omega"
GREEK_LETTERS = {
    **dict(zip("αβγδεζηθικλμνξοπρστυφχψω", _SMALL_GREEK.split())),
    **dict(zip("ΓΔΘΛΞΣΥΦΨΩ", _CAPITAL_GREEK.split())),
}
GREEK = frozenset(GREEK_LETTERS.values())
CONSTANTS = {"e": "E", "Pi": "pi", "PI": "pi", **{name: name for name in tree.CONSTANT_NAMES}}
_NOT_FINITE = frozenset({"inf", "infty", "infinity", "complexinfinity", "nan", "indeterminate", "undefined"})
_FUNCTION_HINTS = {
    **dict.fromkeys(["u", "U", "theta", "Theta"], "the unit step is Heaviside(t - a)"),
    **dict.fromkeys(["S", "C"], "the Fresnel integrals are fresnels and fresnelc"),
    **dict.fromkeys(
        ["delta", "DiracDelta"], "impulses are outside the class of functions that bellcli expands"
    ),
}


def _factorial(argument: Node) -> Node:
    return Call("factorial", argument)


def _root(argument: Node, index: Node) -> Node:
    if isinstance(index, Number) and index.value != 0:
        return Power(argument, Number(1 / index.value))
    return Power(argument, Power(index, tree.MINUS_ONE))


def logarithm_to_base(argument: Node, base: Node) -> Node:
    return tree.divide(Call("log", argument), Call("log", base))


def _hypergeometric(upper: int) -> Callable[..., Node]:
    return lambda *given: Call("hyper", Call(LIST, *given[:upper]), Call(LIST, *given[upper:-1]), given[-1])


# Spellings that stand for a tree of other functions, by name and count of arguments.
_SHORTHANDS: dict[tuple[str, int], Callable[..., Node]] = {
    ("sqrt", 1): lambda z: Power(z, HALF),
    ("cbrt", 1): lambda z: _root(z, Number(3)),
    ("root", 2): _root,
    ("log", 2): logarithm_to_base,
    ("Log", 2): lambda base, z: logarithm_to_base(z, base),
    ("log2", 1): lambda z: logarithm_to_base(z, Number(2)),
    ("log10", 1): lambda z: logarithm_to_base(z, Number(10)),
    ("factorial", 1): _factorial,
    ("factorial2", 1): lambda n: Call("factorial2", n),
    ("binomial", 2): lambda n, k: Call("binomial", n, k),
    (tree.ROOT, 2): lambda p, k: Call(
        tree.ROOT, tree.substitute(p, dict.fromkeys(p.names, Symbol(tree.ROOT_VARIABLE))), k
    ),
    ("O", 1): lambda z: Call(BIG_O, z),
    ("o", 1): tree.LittleO,
    ("LambertW", 2): lambda z, k: Call("LambertW", z) if k == ZERO else Call("LambertW", z, k),
    ("Heaviside", 2): lambda z, _: Call("Heaviside", z),  # the parser adds the value at 0
    ("trigamma", 1): lambda z: Call("polygamma", ONE, z),
    **{(name, 1): lambda z: Call("polygamma", ZERO, z) for name in ("psi", "digamma", "polygamma")},
    **{
        (f"{prefix}{upper}f{lower}", upper + lower + 1): _hypergeometric(upper)
        for prefix in ("hyp", "hypergeometric")
        for upper, lower in ((0, 1), (1, 1), (1, 2), (2, 0), (2, 1), (2, 2), (2, 3), (3, 2))
    },
}


def _spellings() -> dict[str, dict[int, Callable[..., Node]]]:
    def call(name: str) -> Callable[..., Node]:
        return lambda *arguments: Call(name, *arguments)

    table: dict[str, dict[int, Callable[..., Node]]] = {}
    for function in FUNCTIONS.values():
        forced = function.latex.removeprefix(r"\operatorname{").removesuffix("}")
        marked = [f"\\{forced}"] if forced in ("S", "C", "Ai'", "Bi'") else []
        for spelling in (function.name, *function.aliases.split(), *marked):
            table.setdefault(spelling, {})[function.arity] = call(function.name)
    for (spelling, count), build in _SHORTHANDS.items():
        table.setdefault(spelling, {})[count] = build
    table["Log"][1] = table["log"][1]
    return table


SPELLINGS = _spellings()
_ANY_CASE = {name.lower(): name for name in SPELLINGS if len(name) > 2 and name not in ("Log", "Chi")}
BESSEL_WITH_ORDER = re.compile(r"([JIYK]|Li)([0-9]+)")


def function_spelling(name: str) -> str | None:
    """The key in SPELLINGS of a name, if it can be a function."""
    return name if name in SPELLINGS else _ANY_CASE.get(name.lower())


def needs_brackets(name: str) -> bool:
    """Whether a function's name is also good for a parameter, so that only a bracket makes it a call."""
    return (len(name) <= 2 and name not in ("ln", "tg")) or name in GREEK or name in ("Zeta", "Chi", "root")


def hint_for_function(name: str) -> str:
    """What to write in place of a function that is not known."""
    if name in _FUNCTION_HINTS:
        return _FUNCTION_HINTS[name]
    suggestion = closest(name, [known for known in SPELLINGS if len(known) > 1])
    if suggestion and len(name) > 1:
        return f"did you mean {suggestion}?"
    return f"for a product, write {shorten(name)}*(...)"


def is_not_finite(name: str) -> bool:
    """Whether this is some system's word for infinity or for an undefined value."""
    return name in ("oo", "zoo") or name.lower() in _NOT_FINITE


def symbol(name: str) -> Symbol:
    return Symbol(CONSTANTS.get(name, name))
