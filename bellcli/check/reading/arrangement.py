"""Finds which letters of two printed sides are the time and the variable of the transform."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from bellcli.check.reading.operators import as_transform
from bellcli.check.reading.parser import TRANSFORMS, Named
from bellcli.check.reading.spelling import INVERSE, LIMIT, TRANSFORM
from bellcli.syntax import tree
from bellcli.syntax.function import FREQUENCY
from bellcli.syntax.tree import INTEGRAL, Call, Node, Symbol

_TIMES = ("t", "x", "tau")
_FREQUENCIES = (FREQUENCY, "p", "z", "lambda")
_RARE_FREQUENCIES = ("S", "q", "sigma", "u", "r", "x", "xi", "zeta")
# Alone under an operator, such a letter is a function and no constant.
_FUNCTIONS = {
    TRANSFORM: {*"fghiquvwxyz", "phi", "psi", "theta"},
    INVERSE: {*"FGHQUVWXYZ", "Phi", "Psi", "Theta"},
}
_NO_NAME = "time'"


class Arranged(NamedTuple):
    """Both sides with s for the variable of the transform, which the author called `frequency`."""

    subject: Node
    claimed: Node
    time: str
    frequency: str
    in_frequency: bool  # whether the sides are functions of s
    has_transform: bool  # as an operator or as an integral

    @property
    def variable(self) -> str:
        return FREQUENCY if self.in_frequency else self.time

    def parameters(self, side: Node) -> frozenset[str]:
        bound = [node.children[1].names for node in tree.walk(side) if tree.is_call(node, LIMIT)]
        return side.names.difference({self.time, FREQUENCY}, *bound)


def outermost(node: Node, *names: str) -> Iterator[Node]:
    """The calls with these names that are inside no transform."""
    if tree.is_call(node, *names):
        yield node
    elif not tree.is_call(node, *TRANSFORMS):
        for child in node.children:
            yield from outermost(child, *names)


def outside(node: Node) -> frozenset[str]:
    """The names that are not under a transform."""
    children = node.children[1:] if tree.is_call(node, *TRANSFORMS) else node.children
    if not any(outermost(node, *TRANSFORMS)):
        return node.names
    return frozenset().union(*map(outside, children))


def with_named_operands(side: Node, is_variable: bool) -> Node:
    """In L{f + g} the letters are functions. `is_variable` says that x may be the time."""

    def rule(node: Node) -> Node:
        if not tree.is_call(node, *TRANSFORMS):
            return node
        operand, own = node.children[0], {"t"} if node.label == TRANSFORM else set(_FREQUENCIES[:2])
        if operand.names & own or (is_variable and node.label == TRANSFORM and "x" in operand.names):
            return node
        functions = {name for name in operand.names if name.partition("_")[0] in _FUNCTIONS[str(node.label)]}
        named = tree.substitute(operand, {name: Named(f"?{name}") for name in functions})
        return node.with_children([named, *node.children[1:]])

    return tree.rewrite(side, rule) if any(outermost(side, *TRANSFORMS)) else side


def _first(candidates: tuple[str, ...], present: frozenset[str]) -> str | None:
    return next((name for name in candidates if name in present), None)


def _kernel(integral: Node) -> str | None:
    """The letter s in exp(-st). Any letter will do in an integral from 0 to infinity."""
    body, _, low, high = integral.children
    is_whole = low == tree.ZERO and high == Symbol(tree.INFINITY)
    usual = [name for name in (_FREQUENCIES if is_whole else _FREQUENCIES[:2]) if name in body.names]
    others = sorted(body.names - set(usual)) if is_whole else []
    return next((name for name in (*usual, *others) if as_transform(integral, name, _NO_NAME)), None)


def arrange(subject: Node, claimed: Node) -> Arranged | None:
    r"""None if the letters make no sense for a transform.

    >>> from bellcli.check.reading.parser import read_side
    >>> arrange(read_side(r"L\{\sin x\}"), read_side("1/(p^2 + 1)"))[2:5]
    ('x', 'p', True)
    """
    both = tree.Sum([subject, claimed])
    operators, free = list(outermost(both, *TRANSFORMS)), outside(both)
    inside = frozenset().union(*[outside(node.children[0]) for node in operators])
    stated = [
        str(point.label) for node in operators for point in node.children[1:] if isinstance(point, Symbol)
    ]
    kernels = [name for node in outermost(both, INTEGRAL) if (name := _kernel(node))]
    if len({node.label for node in operators}) > 1:
        return None
    if operators and operators[0].label == INVERSE:
        in_frequency, frequency = False, _first((*_FREQUENCIES, "S"), inside) or FREQUENCY
        time = next(iter(stated), None) or _first(_TIMES, free - inside) or "t"
    elif operators:
        in_frequency, time = True, _first(_TIMES, inside - (free - {"t"})) or "t"
        strangers = free - inside
        rare = _first(_RARE_FREQUENCIES, strangers) if len(strangers) == 1 else None
        usual = FREQUENCY if FREQUENCY in free else _first(_FREQUENCIES, strangers)
        frequency = next(iter(stated), None) or usual or rare or FREQUENCY
    elif kernels:
        in_frequency, time, frequency = True, "t", kernels[0]
    else:
        shared = subject.names & claimed.names
        frequency, time = _first(_FREQUENCIES[:2], shared) or FREQUENCY, _first(_TIMES, shared) or "t"
        in_frequency = frequency in shared and "t" not in shared
        if (not in_frequency and time not in shared) or Symbol(tree.INFINITY) in [
            node.children[-1] for node in outermost(both, INTEGRAL) if not in_frequency
        ]:
            return None
    if frequency != FREQUENCY and (in_frequency or operators):
        swap: dict[str, Node] = {frequency: Symbol(FREQUENCY), FREQUENCY: Symbol(frequency)}
        subject, claimed = tree.substitute(subject, swap), tree.substitute(claimed, swap)
    return Arranged(subject, claimed, time, frequency, in_frequency, bool(operators or kernels))


def single_transform(side: Node, time: str) -> Node | None:
    """The side as one call of a transform or an inverse at its own variable, if it is that."""
    if tree.is_call(side, INTEGRAL):
        side = as_transform(side, FREQUENCY, time) or side
    if not tree.is_call(side, *TRANSFORMS):
        return None
    own = Symbol(FREQUENCY if side.label == TRANSFORM else time)
    return Call(str(side.label), side.children[0]) if side.children[1:] in ((), (own,)) else None
