"""The circular and hyperbolic functions."""

from __future__ import annotations

from bellcli.constants.decide import is_zero
from bellcli.constants.field import HALF, ONE, ZERO
from bellcli.constants.values import apply
from bellcli.series import kernels
from bellcli.series.composition import finite_limit, limit, substitute
from bellcli.series.germ import Germ
from bellcli.series.rules.elementary import exp, power, reciprocal
from bellcli.series.rules.hypergeometric import hyper
from bellcli.series.series import Series


def _wave(argument: Series, name: str, derivative: str, slope: int, sign: int) -> Series:
    """The addition theorem: f(c + h) = f(c) cos(h) + f'(c) sin(h), or the same with cosh and sinh."""
    point, h = finite_limit(argument)
    even, odd = apply(name, point), apply(derivative, point) * slope
    return substitute(h, lambda inner, length: kernels.wave(inner, length, even, odd, sign))


def sin(argument: Series) -> Series:
    return _wave(argument, "sin", "cos", 1, -1)


def cos(argument: Series) -> Series:
    return _wave(argument, "cos", "sin", -1, -1)


def sinh(argument: Series) -> Series | Germ:
    if limit(argument)[0] is None:
        return (exp(argument) + exp(-argument) * -1) * HALF
    return _wave(argument, "sinh", "cosh", 1, 1)


def cosh(argument: Series) -> Series | Germ:
    if limit(argument)[0] is None:
        return (exp(argument) + exp(-argument)) * HALF
    return _wave(argument, "cosh", "sinh", 1, 1)


def _tangent(argument: Series, name: str, denominator: str, constant: int, square: int) -> Series:
    """A solution of y' = constant + square*y^2."""
    point, h = finite_limit(argument)
    if is_zero(apply(denominator, point)):  # at a pole, 1/y solves w' = -square - constant*w^2
        return reciprocal(
            substitute(h, lambda inner, length: kernels.tangent(inner, length, ZERO, -square, -constant))
        )
    value = apply(name, point)
    return substitute(h, lambda inner, length: kernels.tangent(inner, length, value, constant, square))


def tan(argument: Series) -> Series:
    return _tangent(argument, "tan", "cos", 1, 1)


def cot(argument: Series) -> Series:
    return _tangent(argument, "cot", "sin", -1, -1)


def tanh(argument: Series) -> Series | Germ:
    if limit(argument)[0] is None:
        return Germ.of(sinh(argument)) * sech(argument)
    return _tangent(argument, "tanh", "cosh", 1, -1)


def coth(argument: Series) -> Series | Germ:
    if limit(argument)[0] is None:
        return Germ.of(cosh(argument)) * csch(argument)
    return _tangent(argument, "coth", "sinh", 1, -1)


def sec(argument: Series) -> Series:
    return reciprocal(cos(argument))


def csc(argument: Series) -> Series:
    return reciprocal(sin(argument))


def sech(argument: Series) -> Germ:
    return power(cosh(argument), -ONE)


def csch(argument: Series) -> Germ:
    return power(sinh(argument), -ONE)


def sinc(argument: Series) -> Series:
    if is_zero(finite_limit(argument)[0]):
        return hyper([], [3 * HALF], argument * argument * (-HALF / 2))
    return sin(argument) * reciprocal(argument)
