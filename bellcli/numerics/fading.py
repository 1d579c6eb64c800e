"""The transform of an oscillation that keeps speeding up, such as J0(sinh(t)), at a small s.

Its tail decays too slowly to be cut off, and has too many waves to be integrated. But those waves cancel.
So the function is multiplied by the fade erfc((t - m)/w)/2, which falls smoothly from 1 to 0 around t = m.
The derivative of the fade is a Gaussian, so for a wave of angular speed v the fade changes the integral by
about exp(-(vw/2)^2). With w = 2L/v that is exp(-L^2). At L widths from m the fade is also within exp(-L^2)
of 1 or of 0, so the integral ends there. L is chosen so that exp(-L^2) is the working precision.

This argument takes the speed as constant and the other factors as smooth, and both are only sampled. So the
error is an estimate, from two fades at different places.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

from flint import acb, arb, ctx

from bellcli.numerics.accuracy import estimated_error, widened
from bellcli.numerics.growth import LINEAR, HalfLine, rational_midpoint
from bellcli.numerics.integrand import Evaluator, Integrand, NoValue
from bellcli.numerics.quadrature import Quadrature
from bellcli.syntax import tree
from bellcli.syntax.function import Function
from bellcli.syntax.tree import Call, Node, Number, Symbol

# The fade begins at the first of the times 4 * 1.1^k from which on the wave is fast and the rest has settled.
_EARLIEST_START, _START_RATIO, _MOST_STARTS = 4, 1.1, 80
_LEAST_SPEED, _SPEED_PER_S = 100, 4  # fast means an angular speed above 100 + 4|s|
_SPEED_SAMPLES = 12
_SETTLED_RATIO = 4  # of the midpoint of a growth's ball to its radius
_SECOND_START_RATIO = 1.05
_DIFFERENCE_STEP = 2.0**-30  # relative to t, for the derivative of the phase

_OSCILLATORS = ("sin", "cos", "besselj", "bessely")

_MONOTONE = ("exp", "log", "sinh", "cosh", "tanh", "sech", "atan", "asinh")


def split_wave(function: Function) -> tuple[Node, list[Node]] | None:
    """The phase g and the other factors, if the function is one wave in g(t) times factors with no waves.

    The order of a Bessel function counts as another factor, since it must settle too.

    >>> phase, others = split_wave(Function(parse("sin(t^2)*log(t)"), "t"))
    >>> to_text(phase), [to_text(other) for other in others]
    ('t^2', ['log(t)'])
    """
    expression, variable = function
    factors = [factor for part in tree.factors(expression) for factor in tree.factors(part)]
    waves = [factor for factor in factors if tree.is_call(factor, *_OSCILLATORS) and variable in factor.names]
    if len(waves) != 1 or Symbol("I") in tree.walk(expression):
        return None
    *orders, phase = waves[0].children
    others = [factor for factor in factors if factor is not waves[0]]
    for part in (phase, *others):
        for node in tree.walk(part):
            if isinstance(node, Call) and variable in node.names and node.name not in _MONOTONE:
                return None
    return phase, [*others, *orders]


def faded_integrals(
    function: Function, phase: Node, others: list[Node], points: Sequence[acb], tolerance: arb
) -> list[acb] | None:
    """The transform at each point, or None if the wave does not speed up."""
    expression, variable = function
    least_speed = _LEAST_SPEED + _SPEED_PER_S * max(float(abs(s)) for s in points)
    start = _start_of_fade(variable, phase, others, least_speed)
    if start is None:
        return None
    phase_at = Integrand(phase, variable).at
    widths = math.sqrt(ctx.prec * math.log(2))  # L
    results = []
    for begin in (start, start * _SECOND_START_RATIO):
        width = rational_midpoint(arb(2 * widths / _speed(phase_at, begin)))
        half_length = rational_midpoint(arb(widths)) * width
        middle = rational_midpoint(begin) + half_length
        fade = Call("erfc", tree.multiply(Number(1 / width), tree.add(Symbol(variable), Number(-middle))))
        faded = Function(tree.multiply(tree.HALF, expression, fade), variable)
        results.append(Quadrature(faded, points, tolerance).integrals(arb(middle + half_length).mid()))
    return [widened(first, estimated_error(first, second)) for first, second in zip(*results)]


def _start_of_fade(variable: str, phase: Node, others: list[Node], least_speed: float) -> arb | None:
    phase_at = Integrand(phase, variable).at
    for step in range(_MOST_STARTS):
        start = arb(_EARLIEST_START * _START_RATIO**step)
        try:
            growths = [HalfLine(variable, start).of(part) for part in (phase, *others)]
        except NoValue:
            continue
        if growths[0].scale <= LINEAR:
            return None
        balls = [growth.factor for growth in growths]
        settled = all(ball.rad() * _SETTLED_RATIO < abs(ball.mid()) or ball.is_zero() for ball in balls)
        times = (start * _START_RATIO**k for k in range(_SPEED_SAMPLES))
        if settled and all(_speed(phase_at, time) > least_speed for time in times):
            return start
    return None


def _speed(phase: Evaluator, t: arb) -> float:
    """|g'(t)|, from a difference quotient."""
    change = phase(acb(t * (1 + _DIFFERENCE_STEP))) - phase(acb(t))
    return float(abs(change) / _DIFFERENCE_STEP / t)
