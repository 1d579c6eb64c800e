"""Rules that turn a transform which cannot be integrated as it stands into integrals which can."""

from __future__ import annotations

from functools import reduce

from flint import acb, fmpq

from bellcli.constants.algebra.field import PI, Scalar, parameter
from bellcli.constants.algebra.trees import to_expression
from bellcli.constants.values.evaluation import evaluate
from bellcli.numerics.gaussians import is_polynomial
from bellcli.numerics.integrand import Integrand, all_factors, constant
from bellcli.numerics.waves import waves_of
from bellcli.syntax import tree
from bellcli.syntax.function import Function
from bellcli.syntax.tree import Call, Node, Number, Power, Symbol

_PERIODIC = ("sin", "cos", "tan", "cot", "sec", "csc", "frac")


def period_of(function: Function) -> Node | None:
    """A period P, if t occurs only in periodic functions of a*t + b. For Re(s) > 0, the transform is then the
    integral over one period, divided by 1 - exp(-sP).

    >>> to_text(period_of(Function(parse("exp(sin(2*t) + cos(3*t))"), "t")))
    '2*pi'
    """
    periods = _periods(*function)
    if not periods:
        return None
    ratios = [period / periods[0] for period in periods]
    if not all(isinstance(ratio, fmpq) for ratio in ratios):
        return None
    multiple = reduce(lambda a, b: a.lcm(b), (ratio.p for ratio in ratios if isinstance(ratio, fmpq)))
    period = to_expression(periods[0] * fmpq(multiple))
    size = constant(period)
    return None if not size.imag.is_zero() else period if size.real > 0 else -period


def _periods(node: Node, variable: str) -> list[Scalar] | None:
    if variable not in node.names:
        return []
    if tree.is_call(node, *_PERIODIC) and is_polynomial(argument := node.children[0]):
        offset = evaluate(tree.substitute(argument, {variable: tree.ZERO}))
        slope = (evaluate(argument) - offset) / parameter(variable)
        if not slope or variable in to_expression(slope).names:
            return None
        return [1 / slope if node.label == "frac" else 2 * PI / slope]
    parts = [_periods(child, variable) for child in node.children]
    return None if not parts or None in parts else [period for part in parts for period in part or []]


def integrand_of(function: Function) -> Function | None:
    """g, if the function is the integral of g from 0 to t. For Re(s) > 0, the transform is then G(s)/s."""
    expression, variable = function
    factors = all_factors(expression)
    varying = [factor for factor in factors if variable in factor.names]
    if len(varying) != 1 or not tree.is_call(varying[0], tree.INTEGRAL):
        return None
    body, index, *limits = varying[0].children
    if variable in body.names or limits != [tree.ZERO, Symbol(variable)]:
        return None
    constants = [factor for factor in factors if variable not in factor.names]
    return Function(tree.multiply(*constants, tree.instantiate(body, index, Symbol(variable))), variable)


def turns_endlessly_at_zero(function: Function) -> bool:
    """Whether it has a factor like sin(1/t)."""
    return any(
        not Integrand(wave.phase, function.variable).at(acb(0)).is_finite() for wave in waves_of(function)
    )


def unfolded(function: Function, s: Scalar) -> tuple[Function, Function]:
    """Two functions whose transforms at 0 and at s add up to that of f at s.

    The first is the integral up to 1, with t = 1/(1 + x). It turns sin(1/t) into a wave that can be faded.
    The second is the rest, with t = 1 + x.
    """
    expression, variable = function
    t = Symbol(variable)

    def inverted(node: Node) -> Node:
        if node == t:
            return 1 / (1 + t)
        if isinstance(node, Power) and node.base == t and isinstance(node.exponent, Number):
            return 1 + t if node.exponent.value == -1 else (1 + t) ** -node.exponent.value
        return node.with_children(map(inverted, node.children)) if variable in node.names else node

    decay = -to_expression(s)
    near = inverted(expression) * Call("exp", decay / (1 + t)) * (1 + t) ** -2
    far = tree.substitute(expression, {variable: 1 + t}) * Call("exp", decay)
    return Function(near, variable), Function(far, variable)
