"""Writes a function as an amplitude times one wave, and finds how fast the wave turns."""

from __future__ import annotations

from typing import NamedTuple

from bellcli.functions.differentiation import NoDerivative, derivative
from bellcli.numerics.integrand import all_factors
from bellcli.syntax import tree
from bellcli.syntax.function import Function
from bellcli.syntax.shape import flat_terms
from bellcli.syntax.tree import Call, Node, Power

_OSCILLATORS = ("sin", "cos", "besselj", "bessely")


class Wave(NamedTuple):
    """amplitude * w(phase), where w is sin, cos, or a Bessel function J or Y of some order."""

    amplitude: Node
    phase: Node
    speed: Node  # the derivative of the phase
    order: Node | None = None


def waves_of(function: Function) -> list[Wave]:
    """Each way to read the function as a wave. The last has the phase 0, and leaves the turning to exp(-st).

    >>> wave, _ = waves_of(Function(parse("sin(t^2)*log(t)"), "t"))
    >>> to_text(wave.amplitude), to_text(wave.speed)
    ('log(t)', '2*t')
    """
    expression, variable = function
    factors = all_factors(expression)
    waves = []
    for index, factor in enumerate(factors):
        if tree.is_call(factor, *_OSCILLATORS) and variable in factor.names:
            *orders, phase = factor.children
            amplitude = tree.multiply(tree.ONE, *factors[:index], *factors[index + 1 :])
            try:
                waves.append(Wave(amplitude, phase, derivative(phase, variable), *orders))
            except NoDerivative:
                continue
    return [*waves, Wave(expression, tree.ZERO, tree.ZERO)]


def single_waves(expression: Node) -> list[Node]:
    """The terms of a sum, in which a product of two sines or cosines is written as a sum too.

    >>> [to_text(term) for term in single_waves(parse("t + sin(t^2)*cos(t)"))]
    ['t', 'sin(t^2 - t)/2', 'sin(t^2 + t)/2']
    """
    return [part for term in flat_terms(expression) for part in _as_sum(term)]


def _as_sum(term: Node) -> list[Node]:
    factors = []
    for factor in all_factors(term):
        is_square = isinstance(factor, Power) and tree.is_number(factor.exponent, 2)
        factors += [factor.children[0]] * 2 if is_square else [factor]
    waves = [factor for factor in factors if tree.is_call(factor, "sin", "cos") and factor.names]
    if len(waves) != 2:
        return [term]
    amplitude = tree.multiply(tree.HALF, *(factor for factor in factors if factor not in waves))
    first, second = sorted(waves, key=lambda wave: wave.label == "cos")  # a sine comes first
    (a,), (b,) = first.children, second.children
    name = "cos" if first.label == second.label else "sin"
    sign = -1 if second.label == "sin" else 1
    return [amplitude * Call(name, tree.ZERO if a == b else a - b), sign * amplitude * Call(name, a + b)]
