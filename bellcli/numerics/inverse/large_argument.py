"""Special functions of a large argument z with a positive real part: a first term, times a factor near 1."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

from flint import acb, arb, fmpq

from bellcli.closed.algebra.normal import AS_EXPONENTIALS, DEFINITIONS
from bellcli.functions.record import exp, log
from bellcli.numerics.accuracy import widened
from bellcli.numerics.integrand import constant
from bellcli.syntax import tree
from bellcli.syntax.tree import HALF, IMAGINARY_UNIT, PI, Call, Node, Number

_WIDEST = 0.75  # radius of a ball around 1 that is of use
_LEAST_CORRECTION = 0.125  # stands for the later terms, where the first correction vanishes

_SIMPLER: dict[str, Callable[..., Node]] = {
    **DEFINITIONS,
    **AS_EXPONENTIALS,
    "sin": lambda z: Call("sinh", IMAGINARY_UNIT * z) / IMAGINARY_UNIT,
    "cos": lambda z: Call("cosh", IMAGINARY_UNIT * z),
    "Ei": lambda z: -Call("expint", tree.ONE, -z),
    "lowergamma": lambda a, z: Call("gamma", a) - Call("uppergamma", a, z),
    "loggamma": lambda z: log(Call("gamma", z)),
}


class FirstTerm(NamedTuple):
    """f(z) = tree * (1 + correction/z + ...), for |arg z| below the angle, which is in half turns."""

    tree: Node
    correction: Node
    angle: float = 0.5
    has_cut: bool = True  # or poles, along the negative axis
    mirror: bool = False  # whether a second series, smaller by exp(-2z), is left out

    def rest(self, reciprocal: arb, phase: arb) -> acb | None:
        """A ball around f(z)/tree, from a bound on 1/|z|. It is modelled on Olver's bound, DLMF 10.40.11."""
        if not abs(phase) < self.angle * math.pi:
            return None
        step = math.pi * reciprocal * abs(constant(self.correction)).max(arb(_LEAST_CORRECTION))
        radius = step * step.exp()
        if self.mirror:
            radius += (1 + radius) * (-2 * abs(phase).upper().cos() / reciprocal).exp()
        return widened(acb(1), radius.upper()) if radius < _WIDEST else None


def _polygamma(n: Node, z: Node) -> FirstTerm:
    term = log(z) if n == tree.ZERO else -(Number(-1) ** n) * Call("gamma", n) / z**n
    return FirstTerm(term, (n + 1) / 2, 0.8)


# DLMF 10.40.1, 10.40.2, 7.12.1, 8.20.2, 8.11.2, 5.11.3, 5.15.8 and 9.7.5.
_FIRST_TERMS: dict[str, Callable[..., FirstTerm]] = {
    "besseli": lambda nu, z: FirstTerm(exp(z) / (2 * PI * z) ** HALF, (4 * nu**2 - 1) / 8, mirror=True),
    "besselk": lambda nu, z: FirstTerm(exp(-z) * (PI / (2 * z)) ** HALF, (4 * nu**2 - 1) / 8, 0.8),
    "erfc": lambda z: FirstTerm(exp(-(z**2)) / (PI**HALF * z), HALF, 0.7, has_cut=False),
    "expint": lambda p, z: FirstTerm(exp(-z) / z, p, 0.8),
    "uppergamma": lambda a, z: FirstTerm(exp(-z) * z ** (a - 1), a - 1, 0.8),
    "gamma": lambda z: FirstTerm((2 * PI) ** HALF * exp((z - HALF) * log(z) - z), HALF, 0.8),
    "polygamma": _polygamma,
    "airyai": lambda z: FirstTerm(
        exp(-2 * z ** fmpq(3, 2) / 3) / (2 * PI**HALF * z ** fmpq(1, 4)), HALF, 0.8
    ),
    "airyaiprime": lambda z: FirstTerm(
        -exp(-2 * z ** fmpq(3, 2) / 3) * z ** fmpq(1, 4) / (2 * PI**HALF), HALF, 0.8
    ),
}


def in_simpler_functions(call: Call) -> Node | None:
    return _SIMPLER[call.name](*call.children) if call.name in _SIMPLER else None


def first_term(call: Call) -> FirstTerm | None:
    return _FIRST_TERMS[call.name](*call.children) if call.name in _FIRST_TERMS else None
