"""Oscillations that keep speeding up."""

from __future__ import annotations

import math
from collections.abc import Sequence

from flint import acb, arb, ctx

from bellcli.numerics.growth import LINEAR, HalfLine, exact
from bellcli.numerics.integrand import Integrand, NoValue, widened
from bellcli.numerics.quadrature import Quadrature
from bellcli.syntax import tree
from bellcli.syntax.function import Function
from bellcli.syntax.tree import Call, Node, Number, Symbol

_OSCILLATORS = ("sin", "cos", "besselj", "bessely")

_MONOTONE = ("exp", "log", "sinh", "cosh", "tanh", "sech", "atan", "asinh")


def fast_phase(function: Function) -> tuple[Node, list[Node]] | None:
    """g and the other factors, if the function is one oscillation in g(t) times factors that are calm."""
    expression, variable = function
    factors = [factor for part in tree.factors(expression) for factor in tree.factors(part)]
    waves = [factor for factor in factors if tree.is_call(factor, *_OSCILLATORS) and variable in factor.names]
    if len(waves) != 1:
        return None
    phase, others = waves[0].children[-1], [factor for factor in factors if factor is not waves[0]]
    calls = [
        node
        for part in (phase, *others)
        for node in tree.walk(part)
        if isinstance(node, Call) and variable in node.names
    ]
    plain = all(call.name in _MONOTONE for call in calls) and Symbol("I") not in tree.walk(expression)
    return (phase, [*others, *waves[0].children[:-1]]) if plain else None


def faded_integrals(
    function: Function, phase: Node, others: list[Node], points: Sequence[acb], tolerance: arb
) -> list[acb] | None:
    """An oscillation that keeps speeding up cancels itself, so it may be faded out smoothly long before it decays.

    The error is judged from two fades at different places. None if the function is not of that kind.
    """
    expression, variable = function
    at, depth = Integrand(phase, variable).at, math.sqrt(ctx.prec * math.log(2))
    needed = 100 + 4 * max(float(abs(s)) for s in points)

    def speed(t: arb) -> float:
        return float(abs(at(acb(t * (1 + 2.0**-30))) - at(acb(t))) * 2**30 / t)

    for start in (arb(4 * 1.1**step) for step in range(80)):
        try:
            growths = [HalfLine(variable, start).of(part) for part in (phase, *others)]
        except NoValue:
            continue
        if growths[0].scale <= LINEAR:
            return None
        settled = all(g.factor.rad() * 4 < abs(g.factor.mid()) or g.factor.is_zero() for g in growths)
        if settled and all(speed(start * 1.1**step) > needed for step in range(12)):
            break
    else:
        return None
    results = []
    for begin in (start, start * 1.05):
        width = exact(arb(2 * depth / speed(begin)))
        middle = exact(begin) + exact(arb(depth)) * width
        fade = Call("erfc", tree.multiply(Number(1 / width), tree.add(Symbol(variable), Number(-middle))))
        quadrature = Quadrature(
            Function(tree.multiply(tree.HALF, expression, fade), variable), points, tolerance
        )
        results.append(quadrature.integrals(arb(middle + exact(arb(depth)) * width).mid()))
    return [widened(a, 4 * abs(a - b).upper()) for a, b in zip(*results)]
