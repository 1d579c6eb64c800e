"""Reads a tree as a linear combination, by its shape alone."""

from __future__ import annotations

from bellcli.constants.algebra.field import ONE, ZERO, Scalar, parameters
from bellcli.constants.algebra.polynomials import denominator, numerator
from bellcli.constants.decision.adoption import adopt_sign
from bellcli.constants.decision.decide import is_zero
from bellcli.constants.decision.signs import known_sign
from bellcli.constants.values.evaluation import evaluate
from bellcli.syntax import tree
from bellcli.syntax.tree import Node, Product, Sum, Symbol


def combination(node: Node, *variables: str) -> tuple[dict[Node, Scalar], Scalar]:
    """The coefficient of each varying part, unless it is 0, and the constant term.

    >>> combination(parse("3*(sin(t) - 1) + t - t"), "t")
    ({sin(t): 3}, -3)
    """
    found: dict[Node, Scalar] = {}
    pending: list[tuple[Node, Scalar]] = [(node, ONE)]
    constant: Scalar = ZERO
    while pending:
        part, weight = pending.pop()
        varying = [child for child in part.children if not child.names.isdisjoint(variables)]
        if part.names.isdisjoint(variables):
            constant += weight * evaluate(part)
        elif isinstance(part, Sum):
            pending += [(child, weight) for child in reversed(part.children)]
        elif isinstance(part, Product) and len(varying) == 1:
            others = tree.multiply(*[child for child in part.children if child is not varying[0]])
            pending.append((varying[0], weight * evaluate(others)))
        else:
            found[part] = found.get(part, ZERO) + weight
    return {part: weight for part, weight in found.items() if not is_zero(weight)}, constant


def sign_of_slope(slope: Scalar) -> int:
    """An open sign is adopted for each side of the fraction, so that t/a states a > 0 and not 1/a > 0."""
    if (sign := known_sign(slope)) is not None:
        return sign
    top, bottom = numerator(slope), denominator(slope)
    return adopt_sign(top) * adopt_sign(bottom) if parameters(bottom) else adopt_sign(slope)


def slope_and_offset(node: Node, variable: str) -> tuple[Scalar, Scalar] | None:
    """a and b, if the tree is a*t + b and a is not 0."""
    parts, offset = combination(node, variable)
    return (parts[Symbol(variable)], offset) if [*parts] == [Symbol(variable)] else None
