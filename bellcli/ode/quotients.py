"""Quotients that keep the roots in their denominators.

Ordinary division writes 1/(y - sqrt(2)) as (y + sqrt(2))/(y^2 - 2). That numerator has a zero which the
quotient has not, and it would pass for a solution.
"""

from __future__ import annotations

from flint import fmpq

from bellcli.constants.algebra.field import ONE, Scalar, fraction, parameters, product, total
from bellcli.constants.values.evaluation import evaluate
from bellcli.syntax.tree import Node, Power, Product, Sum


def quotient(top: Scalar, bottom: Scalar) -> Scalar:
    if isinstance(bottom, fmpq) or not parameters(bottom):
        return top / bottom
    return top * fraction(bottom.ring, bottom.bottom, bottom.top)


def as_written(expression: Node, variables: frozenset[str]) -> Scalar:
    """The value of a tree that is rational in these names.

    >>> to_string(as_written(parse("1/(y - sqrt(2))"), frozenset("y")) ** -1)
    'y - sqrt(2)'
    """
    if expression.names & variables:
        if isinstance(expression, Sum | Product):
            values = [as_written(child, variables) for child in expression.children]
            return total(values) if isinstance(expression, Sum) else product(values)
        if isinstance(expression, Power) and isinstance(exponent := evaluate(expression.exponent), fmpq):
            value = as_written(expression.base, variables) ** abs(int(exponent))
            return quotient(ONE, value) if exponent < 0 else value
    return evaluate(expression)
