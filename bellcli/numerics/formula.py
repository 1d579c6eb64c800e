"""The value of a closed form at a point, in ball arithmetic. Its error is proved."""

from __future__ import annotations

import math

from flint import acb, arb, ctx, fmpq

from bellcli.closed.result import ClosedForm
from bellcli.constants.algebra.field import Scalar
from bellcli.constants.algebra.polynomials import coefficient_list
from bellcli.constants.algebra.trees import to_expression
from bellcli.constants.decision.order import compare
from bellcli.constants.enclosure.balls import FINE, enclose
from bellcli.constants.values.evaluation import evaluate
from bellcli.constants.values.roots import numbered_roots
from bellcli.errors import BellError, LimitError
from bellcli.functions import cuts_of
from bellcli.laplace.pieces import switches
from bellcli.laplace.result import Side
from bellcli.numerics.integrand import Integrand, NoValue, constant
from bellcli.numerics.measures import working_bits
from bellcli.numerics.value import Value
from bellcli.syntax import tree
from bellcli.syntax.text import quote
from bellcli.syntax.tree import INFINITY, SUM, Node, Number, Symbol, is_call

_PRECISION_FACTORS = (1, 4, 32)  # tried in turn against cancellation
_SPARE_DIGITS = 3
_MOST_STEPS = 2000  # of an endless sum that are added up
_NEAR = fmpq(1, 2**60)  # a time so close to a jump shows which way it goes
_JUMPS = ("Heaviside", "sign", "floor", "ceiling", "frac")


def abscissa_ball(node: Node) -> arb:
    if is_call(node, "Max"):
        first, *others = map(abscissa_ball, node.children)
        for other in others:
            first = first if first >= other else other if other >= first else first.max(other)
        return first
    if Symbol(INFINITY) in tree.walk(node):
        return arb("-inf")

    def parts(part: Node) -> acb:
        if is_call(part, "Re", "Im"):
            inside = constant(part.children[0])
            return acb(inside.real if part.label == "Re" else inside.imag)
        if is_call(part, "Max"):
            return acb(abscissa_ball(part))
        if is_call(part, "Abs"):
            return acb(abs(parts(part.children[0])))
        if isinstance(part, tree.Sum):
            return sum(map(parts, part.children), acb(0))
        if isinstance(part, tree.Product):
            return math.prod(map(parts, part.children), start=acb(1))
        return constant(part)

    return parts(node).real


def formula_value(form: ClosedForm, place: Scalar, digits: int) -> Value | None:
    """None if the formula gives no value here, though there may be one."""
    try:
        if form.side is Side.TIME:
            sides = [
                _beside(form.expression, form.variable, place, side) for side in ((1, -1) if place else (1,))
            ]
            expression = sides[0] if sides[0] == sides[-1] else (sides[0] + sides[1]) / 2
        elif form.abscissa is None:
            return None
        else:
            with ctx.workprec(FINE):
                if not enclose(place, FINE).real > abscissa_ball(form.abscissa):
                    edge = f"Re(s) = {quote(form.abscissa)}"
                    return Value(None, f"the closed form holds only right of the abscissa {edge}")
            if _may_leave_its_branch(form):
                return None
            expression = form.expression
        expression = tree.rewrite(expression, _over_numbered_roots)
        if _has_operator(expression):
            return None
        ball = _enclosed(expression, form.variable, place, digits)
    except LimitError:
        raise
    except BellError:
        return None
    return Value(ball, proved=True) if ball.is_finite() else None


def _may_leave_its_branch(form: ClosedForm) -> bool:
    """The pieces of a signal may cancel in the end. Then the abscissa lies left of their branch points."""
    expression, variable = form.source
    has_cut = (
        (isinstance(node, tree.Call) and cuts_of(node))
        or (
            isinstance(node, tree.Power)
            and not (isinstance(node.exponent, Number) and node.exponent.value.q == 1)
        )
        for node in tree.walk(form.expression)
        if form.variable in node.names
    )
    return bool(switches(expression, variable)) and any(has_cut)


def _over_numbered_roots(node: Node) -> Node:
    """A RootSum written out, if its polynomial is rational."""
    if not is_call(node, tree.ROOT_SUM):
        return node
    polynomial, body, z = node.children
    items = coefficient_list(evaluate(tree.instantiate(polynomial, z, Symbol("z"))), "z")
    rational = [item for item in items if isinstance(item, fmpq)]
    if len(rational) < len(items):
        return node
    return tree.add(*[tree.instantiate(body, z, to_expression(root)) for root in numbered_roots(rational)])


def _has_operator(expression: Node) -> bool:
    return any(is_call(node, SUM, tree.INTEGRAL, tree.ROOT_SUM) for node in tree.walk(expression))


def _enclosed(expression: Node, variable: str, place: Scalar, digits: int) -> acb:
    function = Integrand(expression, variable).at
    for factor in _PRECISION_FACTORS:
        with ctx.workprec(factor * working_bits(digits)):
            ball = function(enclose(place, ctx.prec))
        if ball.rel_accuracy_bits() > (digits + _SPARE_DIGITS) * math.log2(10):
            break
    return ball


def _beside(node: Node, variable: str, time: Scalar, side: int) -> Node:
    """The smooth formula that holds just after a time (side 1), or just before it (side -1).

    Each step is decided exactly, since a ball around the time of a jump would hold both of its sides.
    """
    if variable not in node.names or not node.children:
        return node
    if is_call(node, "DiracDelta"):
        return tree.ZERO
    if is_call(node, SUM):
        return _started_terms(node, variable, time, side)
    parts = [_beside(child, variable, time, side) for child in node.children]
    if is_call(node, *_JUMPS):
        return _jump(str(node.label), parts[0], variable, time, side)
    if isinstance(node, tree.Product) and tree.ZERO in parts:  # the other factors may not be defined yet
        return tree.ZERO
    return node.with_children(parts)


def _jump(name: str, argument: Node, variable: str, time: Scalar, side: int) -> Node:
    """The value of a step or a staircase on one side of a time."""
    here, near = (
        evaluate(tree.substitute(argument, {variable: to_expression(moment)}))
        for moment in (time, time + side * _NEAR)
    )

    def is_above(level: int) -> bool:
        return (compare(here, level) or compare(near, level)) > 0

    if name in ("Heaviside", "sign"):
        return tree.ONE if is_above(0) else tree.ZERO if name == "Heaviside" else tree.MINUS_ONE
    nearest = round(float(enclose(here, FINE).real))
    floor = nearest if is_above(nearest) else nearest - 1
    if not is_above(floor) or is_above(floor + 1):
        raise NoValue("the time is too large")
    return argument - floor if name == "frac" else Number(floor if name == "floor" else floor + 1)


def _started_terms(node: Node, variable: str, time: Scalar, side: int) -> Node:
    """An endless sum of steps that start one after another is finite at each time."""
    body, index, first, last = node.children
    if last != Symbol(INFINITY) or not isinstance(first, Number):
        return node
    switches = [part for part in tree.walk(body) if is_call(part, "Heaviside", "DiracDelta")]
    terms = []
    for count in range(_MOST_STEPS if switches else 0):
        number = Number(first.value + count)
        terms.append(_beside(tree.instantiate(body, index, number), variable, time, side))
        starts = [tree.instantiate(switch.children[0], index, number) for switch in switches]
        if all(_jump("Heaviside", start, variable, time, side) == tree.ZERO for start in starts):
            return tree.add(*terms) if _is_zero(terms[-1]) else node
    return node


def _is_zero(node: Node) -> bool:
    if isinstance(node, tree.Sum):
        return all(map(_is_zero, node.children))
    return node == tree.ZERO or (isinstance(node, tree.Product) and any(map(_is_zero, node.children)))
