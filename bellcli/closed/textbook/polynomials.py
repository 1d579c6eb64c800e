"""Constants, polynomials and sums as trees."""

from __future__ import annotations

from collections.abc import Iterable

from flint import fmpq

from bellcli.closed.algebra.polynomials import centre_and_square
from bellcli.closed.algebra.variables import MARK
from bellcli.constants.algebra.field import Scalar, parameter, product
from bellcli.constants.algebra.polynomials import coefficient_list, denominator, factor
from bellcli.constants.algebra.trees import rational_content, to_expression
from bellcli.syntax import tree
from bellcli.syntax.shape import flat_terms, quotient
from bellcli.syntax.text import to_text, unquoted
from bellcli.syntax.tree import Node, Symbol


def size(node: Node) -> int:
    """The length of its text, in which a fraction bar counts thrice."""
    text = unquoted(to_text(node)).replace(MARK, "").replace(" ", "")
    return len(text) + 2 * text.count("/")


def shortest(candidates: Iterable[Node]) -> Node:
    """Of two that are as long, the first."""
    found = list(candidates)
    return found[0] if len(found) == 1 else min(found, key=size)


def signed_sum(terms: Iterable[Node]) -> Node:
    """A sum of two terms does not begin with a minus sign if it need not."""
    flat = [part for term in terms for part in flat_terms(term) if not tree.is_number(part, 0)]
    if len(flat) == 2 and quotient(flat[0]).negative and not quotient(flat[1]).negative:
        flat.reverse()
    return tree.add(*flat)


def constant(value: Scalar) -> Node:
    if isinstance(value, fmpq) or (len(value.top) < 3 and len(value.bottom) != 2):
        return to_expression(value)
    if len(value.bottom) == 2:  # a^2 - b^2 is not split
        bottom = denominator(value) * rational_content(value.bottom) ** -1
        top = value * bottom
        if not isinstance(top, fmpq) and len(top.bottom) == 2:  # nested roots may keep it from cancelling
            return to_expression(value)
        whole = constant(top) / to_expression(bottom)
        return shortest([to_expression(value), whole])
    sums = [
        (part, count) for part, count in factor(value) if not isinstance(part, fmpq) and len(part.top) > 1
    ]
    outside = value / product(part**count for part, count in sums)
    factored = tree.multiply(to_expression(outside), *[to_expression(part) ** count for part, count in sums])
    return shortest([to_expression(value), factored])


def expanded(polynomial: Scalar, x: str) -> Node:
    """With the highest power first."""
    items = list(enumerate(coefficient_list(polynomial, x)))
    terms = [constant(item) * Symbol(x) ** power for power, item in items[:0:-1] if item]
    last = items[0][1] if items else fmpq(0)
    plain = to_expression(last, factored=False)
    return signed_sum([*terms, plain if isinstance(last, fmpq) else shortest([plain, constant(last)])])


def polynomial(value: Scalar, x: str) -> Node:
    """A monic quadratic may have its square completed: (s + a)^2 + b^2."""
    items = coefficient_list(value, x)
    if len(items) != 3 or items[2] != 1 or not items[1]:
        return expanded(value, x)
    centre, square = centre_and_square(value, x)
    completed = signed_sum([expanded(parameter(x) - centre, x) ** 2, constant(-square)])
    return shortest([expanded(value, x), completed])
