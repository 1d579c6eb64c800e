"""Tells from a tree whether the two sides of a point may have different series."""

from __future__ import annotations

from flint import fmpq

from bellcli.constants.algebra.field import Scalar
from bellcli.constants.values.evaluation import evaluate
from bellcli.errors import BellError
from bellcli.functions import FUNCTIONS
from bellcli.functions.record import NEGATIVE_AXIS, Cut
from bellcli.functions.steps import SWITCHES
from bellcli.syntax import tree
from bellcli.syntax.tree import Call, Node, Number, Power

_CONTINUOUS = (tree.INTEGRAL, tree.DERIVATIVE, tree.REVERSION, tree.WHERE)


def _moving(expression: Node, variable: str) -> list[Node]:
    """The parts that move with the variable, also under an operator that binds it anew."""
    nodes = [node for node in tree.walk(expression) if variable in node.names]
    return nodes + [part for node in nodes if tree.is_call(node, *_CONTINUOUS) for part in tree.walk(node)]


def has_switch(expression: Node, variable: str) -> bool:
    return any(tree.is_call(node, *SWITCHES) for node in _moving(expression, variable))


def _is_whole(exponent: Node) -> bool:
    """Whether it is made of whole numbers and indices, with no division."""
    if isinstance(exponent, Number):
        return exponent.value.q == 1
    if isinstance(exponent, Power) and exponent.exponent == tree.MINUS_ONE:
        return False
    return not exponent.names and not isinstance(exponent, Call) and all(map(_is_whole, exponent.children))


def may_branch(expression: Node, variable: str) -> bool:
    for node in _moving(expression, variable):
        if isinstance(node, Power):
            is_free = variable not in node.names  # then the variable is a bound one
            if not _is_whole(node.exponent) and (variable in node.base.names or is_free):
                return True
        elif isinstance(node, Call):
            record = FUNCTIONS.get(node.name)
            if node.name in (*SWITCHES, "log") or (record and (record.cuts or record.definition)):
                return True
    return False


def _is_off(cut: Cut, value: fmpq) -> bool:
    """False too where an end of the cut is not a plain number."""
    if cut.imaginary and value:
        return True
    is_below = isinstance(cut.low, Number) and value < cut.low.value
    return is_below or (isinstance(cut.high, Number) and value > cut.high.value)


def keeps_off_cuts(expression: Node, variable: str, point: Scalar) -> bool:
    """Whether, at the point, all that may branch has a rational argument off its cuts. False if that is not plain.

    >>> [keeps_off_cuts(parse(text), "x", fmpq(0)) for text in ("log(1 + x)/x", "sqrt(x^2)", "sqrt(I*x - 1)")]
    [True, False, False]
    """
    for node in _moving(expression, variable):
        cuts: tuple[Cut, ...] = ()
        if isinstance(node, Power) and not _is_whole(node.exponent) and variable in node.base.names:
            cuts = NEGATIVE_AXIS
        elif isinstance(node, Call):
            record = FUNCTIONS.get(node.name)
            if node.name in ("exp", "log"):
                cuts = NEGATIVE_AXIS if node.name == "log" else ()
            elif not record or record.definition or node.name in SWITCHES:
                return False
            else:
                cuts = record.cuts
            if cuts and len(node.children) > 1:
                return False
        if cuts:
            try:
                value = evaluate(node.children[0], {variable: point})
            except BellError:
                return False
            if not isinstance(value, fmpq) or not all(_is_off(cut, value) for cut in cuts):
                return False
    return True


def is_one_sided(expression: Node) -> bool:
    """Whether a step or a kink moves with the variable of an equation or a reversion. Those are solved from 0 up."""
    for node in tree.walk(expression):
        if tree.is_call(node, tree.WHERE, tree.REVERSION):
            inner = node.children[1]
            if any(tree.is_call(part, *SWITCHES) and tree.mentions(part, inner) for part in tree.walk(node)):
                return True
    return False
