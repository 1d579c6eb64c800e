"""Bounds on exp(g) erfc(z) and exp(g) erfi(z) on a wide ball, where the factors are huge and tiny.

Ball arithmetic multiplies the largest values of both, which lie at opposite ends of the ball. But
|exp(z^2) erfc(z)| <= 1 for Re(z) >= 0 (from DLMF 7.7.3), and so |erfi(z)| <= 1 + |exp(z^2)| everywhere. The
exponents are then added exactly before they are evaluated. That is done only if they are polynomials.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from flint import acb, arb

from bellcli.constants.algebra.trees import to_expression
from bellcli.constants.values.evaluation import evaluate
from bellcli.numerics.accuracy import widened
from bellcli.syntax import tree
from bellcli.syntax.shape import is_natural
from bellcli.syntax.tree import Call, Node, Power

_Evaluator = Callable[[acb], acb]


class Pair(NamedTuple):
    """Two factors of a product."""

    exponential: Node
    error_function: Node


def is_polynomial(term: Node) -> bool:
    """Such terms can be added up exactly, with no branch to choose."""
    return not any(
        isinstance(node, Call) or (isinstance(node, Power) and not is_natural(node.exponent))
        for node in tree.walk(term)
        if node.names
    )


def find_pair(factors: list[Node]) -> Pair | None:
    """The first exponential and the first error function, of polynomials."""
    calls = [factor for factor in factors if factor.names and all(map(is_polynomial, factor.children))]
    exponential = next((call for call in calls if tree.is_call(call, "exp")), None)
    error_function = next((call for call in calls if tree.is_call(call, "erfc", "erfi")), None)
    return None if exponential is None or error_function is None else Pair(exponential, error_function)


def product_of(pair: Pair, compiled: Callable[[Node], _Evaluator]) -> _Evaluator:
    """The product of the pair, or a ball around 0 if that is narrower.

    >>> from bellcli.numerics.integrand import Integrand
    >>> Integrand(parse("exp(t^2)*erfc(t)"), "t").at(acb(arb(100, 10))).rad() < 2
    True
    """
    (g,), (z,) = pair.exponential.children, pair.error_function.children
    decays = pair.error_function.label == "erfc"
    merged = to_expression(evaluate(g - z**2 if decays else g + z**2))
    first, second, argument, exponent = map(compiled, (*pair, z, merged))

    def value_at(t: acb) -> acb:
        exponential, inner = first(t), argument(t)
        plain = exponential * second(t)
        if decays and not inner.real >= 0:
            return plain
        bound = (exponent(t).real.upper().exp() + (0 if decays else abs(exponential))).upper()
        if plain.is_finite() and plain.rad() < bound:
            return plain
        is_real = exponential.imag.is_zero() and inner.imag.is_zero()
        return acb(arb(0, bound)) if is_real else widened(acb(0), bound)

    return value_at
