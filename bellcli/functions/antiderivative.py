"""The antiderivatives that tables agree on. They fix the constant of an integral that a CAS writes without limits."""

from __future__ import annotations

from collections.abc import Callable

from flint import fmpq

from bellcli.functions.differentiation import NoDerivative, derivative
from bellcli.syntax import tree
from bellcli.syntax.tree import Call, Node, Number, Power, Symbol

_TABLE: dict[object, Callable[[Node], Node]] = {
    "exp": lambda u: Call("exp", u),
    "sin": lambda u: -Call("cos", u),
    "cos": lambda u: Call("sin", u),
    "sinh": lambda u: Call("cosh", u),
    "cosh": lambda u: Call("sinh", u),
}
_HIGHEST_DEGREE = 30


def tabulated(term: Node, variable: str) -> Node | None:
    """For a power of a x + b that is no polynomial, and for x^n times exp, sin, cos, sinh or cosh of a x + b.

    >>> to_text(tabulated(parse("t*exp(t)"), "t")), tabulated(parse("exp(t^2)"), "t")
    ('t*exp(t) - exp(t)', None)
    """
    x, degree = Symbol(variable), 0
    constants: list[Node] = []
    others: list[Node] = []
    for factor in tree.factors(term):
        base, exponent = factor.children if isinstance(factor, Power) else (factor, tree.ONE)
        if base == x and exponent.label in range(_HIGHEST_DEGREE) and isinstance(exponent, Number):
            degree += int(exponent.value.p)
        else:
            (others if variable in factor.names else constants).append(factor)
    if len(others) != 1 or not others[0].children:
        return None
    [part], scale = others, tree.multiply(*constants)
    if isinstance(part, Power):
        return None if degree else _of_power(part, variable, scale)
    slope = _slope(part.children[0], variable)
    if part.label not in _TABLE or slope is None:
        return None
    part = _TABLE[part.label](part.children[0])
    scale = scale if slope == tree.ONE else scale / slope
    rest = tabulated(-degree * scale * x ** (degree - 1) * part, variable) if degree else tree.ZERO
    return None if rest is None else scale * x**degree * part + rest


def _slope(node: Node, variable: str) -> Node | None:
    try:
        slope = derivative(node, variable)
    except NoDerivative:
        return None
    is_plain = not any(
        isinstance(part, tree.Sum) or part == tree.ZERO for part in tree.walk(slope)
    )  # so it is not 0
    return slope if is_plain and variable not in slope.names else None


def _of_power(power: Power, variable: str, scale: Node) -> Node | None:
    base, exponent = power.base, _fraction(power.exponent)
    if isinstance(base, Power) and exponent == -1 and (inner := _fraction(base.exponent)) is not None:
        base, exponent = base.base, -inner
    slope = _slope(base, variable)
    if slope is None or exponent is None or (exponent.q == 1 and exponent >= 0):
        return None
    scale = scale if slope == tree.ONE else scale / slope
    return (
        scale * Call("log", base)
        if exponent == -1
        else Number(1 / (exponent + 1)) * scale * base ** (exponent + 1)
    )


def _fraction(node: Node) -> fmpq | None:
    """The value of a number, or of a quotient of numbers."""
    value = fmpq(1)
    for factor in tree.factors(node):
        is_below = isinstance(factor, Power) and factor.exponent == tree.MINUS_ONE
        number = factor.children[0] if is_below else factor
        if not isinstance(number, Number) or not number.value:
            return None
        value = value / number.value if is_below else value * number.value
    return value
