"""What is known of one function."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeAlias

from flint import acb, arb

from bellcli.named_tuple import NamedTuple
from bellcli.syntax.tree import MINUS_ONE, ONE, ZERO, Call, Node, Number

EVEN, ODD = 1, -1


class Cut(NamedTuple):
    """A closed stretch of the real or the imaginary axis. An end that is None lies at infinity."""

    low: Node | None
    high: Node | None
    imaginary: bool = False


NEGATIVE_AXIS = (Cut(None, ZERO),)
FROM_ONE = (Cut(ONE, None),)
OUTSIDE_UNIT = (Cut(None, MINUS_ONE), Cut(ONE, None))
INSIDE_UNIT = (Cut(MINUS_ONE, ONE),)
OUTSIDE_I = (Cut(None, MINUS_ONE, imaginary=True), Cut(ONE, None, imaginary=True))
INSIDE_I = (Cut(MINUS_ONE, ONE, imaginary=True),)

Bound: TypeAlias = Callable[..., Node]  # of the trees z and u, and then those of any orders


class Growth(NamedTuple):
    """Formulas for f(z) where z is unbounded, in which u stands for some number between -1 and 1.

    So `real=lambda z, u: u` says that |f| <= 1 on the real axis. `right` and `left` hold for real orders
    and real z beyond `large_argument`. The first formula that applies is used, and where none does, a
    transform of the function gets no numerical value.
    """

    right: Bound | None = None
    left: Bound | None = None
    real: Bound | None = None
    anywhere: Bound | None = None


def large_argument(orders: Iterable[arb]) -> arb:
    """The size of z from which `Growth.right` and `Growth.left` hold, for orders of these sizes."""
    return sum((2 * size**2 for size in orders), arb(2))


class SpecialFunction(NamedTuple):
    """The variable may stand in the last argument only; the others are called orders."""

    name: str  # SymPy's name, which all output uses
    latex: str
    enclosure: Callable[..., acb] | None  # a ball around the principal value, from balls of the arguments
    series: Callable[..., Any] | None = None  # the germ of f(z), from a `Calculus`, the orders and the germ z
    arity: int = 1
    # Those of three letters or more match in any case. One with a backslash, \S, matches \operatorname{S} only.
    aliases: tuple[str, ...] = ()
    # Spellings that stand for a tree, by their name and their count of arguments.
    shorthands: Mapping[tuple[str, int], Callable[..., Node]] = {}
    indexed: tuple[str, ...] = ()  # spellings that may take the other argument as a subscript, as in J_n(z)
    order_as_subscript: bool = True  # in LaTeX, as in J_n(z); else as the first argument

    derivative: Callable[..., Node] | None = None  # in its last argument, from the trees of all of them
    definition: Callable[..., Node] | None = None  # in terms of other functions, in place of a series rule
    # Its value at constants, from `Values` and the arguments. If that is None, the next three fields decide.
    value: Callable[..., Any] | None = None
    at_zero: int | None = None
    parity: int | None = None
    closed_forms: bool = True  # whether SymPy may know a simpler value at a rational point

    cuts: tuple[Cut, ...] = ()  # off them the function is analytic but for poles, and real on the real axis
    is_single_valued: Callable[..., bool] | None = None  # whether the trees of the orders take the cuts away
    real_on_cut: bool = False  # the mean of both sides, where other functions take the value of one side
    growth: Growth = Growth()

    is_polynomial: bool = False  # in its last argument, where a degree comes before that
    at_least: Callable[[Node], Node] | None = None  # a lower bound of a sequence, at every whole n from 1 up


def operator_name(name: str) -> str:
    return rf"\operatorname{{{name}}}"


def with_derivatives(records: list[SpecialFunction], **rules: Callable[..., Node]) -> list[SpecialFunction]:
    """For a family whose derivatives read best side by side."""
    return [record._replace(derivative=rules.get(record.name)) for record in records]


def whole_order(order: Node) -> int | None:
    """An order that is written as a whole number."""
    return int(order.value.p) if isinstance(order, Number) and order.value.q == 1 else None


def exp(z: Node) -> Node:
    return Call("exp", z)


def log(z: Node) -> Node:
    return Call("log", z)
