"""One term as a product: its constant, its powers, its exponential and its calls, in that order."""

from __future__ import annotations

from collections.abc import Callable
from itertools import combinations

from flint import fmpq

from bellcli.closed.algebra.polynomials import compact
from bellcli.closed.algebra.terms import Term, whole_powers
from bellcli.closed.algebra.variables import FREQUENCY, varies
from bellcli.closed.textbook.factors import tidied
from bellcli.closed.textbook.polynomials import constant, expanded, polynomial
from bellcli.constants.algebra.field import Scalar, as_integer, product
from bellcli.constants.algebra.polynomials import (
    coefficient_list,
    degree,
    denominator,
    factor,
    is_rational_in,
    numerator,
    with_plus_lead,
)
from bellcli.constants.algebra.ring import Atom
from bellcli.constants.algebra.trees import to_expression
from bellcli.constants.values import powers as constant_powers
from bellcli.syntax import tree
from bellcli.syntax.text import to_text
from bellcli.syntax.tree import LIST, Call, Node

Layout = Callable[[Scalar], Node]  # for the functions inside a term


def product_tree(term: Term, x: str, inner: Layout, bracket: Node = tree.ONE) -> Node:
    """`bracket` is one more factor, a sum that the term was taken out of."""
    rational, powers = whole_powers(term, x)
    factors = [
        (part, side * count)
        for side, whole in ((1, numerator(rational)), (-1, denominator(rational)))
        if varies(whole, x)
        for part, count in factor(compact(whole))
        if varies(part, x)
    ]
    factors = [(with_plus_lead(part, x), count) for part, count in factors]
    scale = rational / product(part**count for part, count in factors)
    whole = sorted(factors, key=lambda item: _place(item[0], x)) if len(factors) > 1 else factors
    bases = [*[(part, fmpq(count)) for part, count in whole], *powers]
    # A formula with acosh also holds left of 0, where sqrt(s^2 - 1) would take the wrong sign.
    if not any(tree.is_call(node, "acosh") for atom, _ in term.calls for node in tree.walk(atom.expression)):
        bases = _merged(bases, x)
    nodes = [
        (polynomial(base, x) if is_rational_in(base, x) else inner(base))
        ** to_expression(count, factored=False)
        for base, count in bases
    ]
    kernel = [
        _exponential(term.exponent, inner),
        *[_call(atom, inner) ** count for atom, count in term.calls],
    ]
    is_simple = not any(isinstance(node, Call) and x in node.names for node in tree.walk(bracket))
    ordered = [*nodes, bracket, *kernel] if is_simple else [*nodes, *kernel, bracket]
    return tidied(tree.multiply(constant(scale), *ordered), x)


def _place(base: Scalar, x: str) -> tuple[int, int, str]:
    text = to_text(expanded(base, x))
    return degree(base, x), len(text), text


def _merged(powers: list[tuple[Scalar, Scalar]], x: str) -> list[tuple[Scalar, Scalar]]:
    """Two linear factors under like roots become one, and so do factors whose product is a binomial."""
    for first, second in combinations(powers, 2):
        if first[1] != second[1] or not all(is_rational_in(base, x) for base, _ in (first, second)):
            continue
        both = first[0] * second[0]
        items = coefficient_list(both, x)
        if x == FREQUENCY and as_integer(first[1]) is None and len(items) > 3:
            continue  # the cuts of sqrt(s^4 - 1) run through every right half-plane
        is_binomial = items[0] and not any(items[1:-1])
        if is_binomial or (as_integer(first[1]) is None and len(items) == 3 and not items[0]):
            rest = [item for item in powers if item is not first and item is not second]
            return _merged([*rest, (both, first[1])], x)
    return powers


def _exponential(exponent: Scalar, inner: Layout) -> Node:
    if isinstance(exponent, fmpq):
        return tree.ONE
    if any(tree.is_call(atom.expression, "log") and not atom.content for atom in exponent.atoms()):
        return to_expression(constant_powers.exp(exponent))  # as a power of a constant, such as 2^t
    return Call("exp", inner(exponent))


def _call(atom: Atom, inner: Layout) -> Node:
    if not atom.arguments:
        return atom.expression
    arguments = iter(atom.arguments)
    return atom.expression.with_children(
        Call(LIST, *[inner(next(arguments)) for _ in child.children])
        if tree.is_call(child, LIST)
        else inner(next(arguments))
        for child in atom.expression.children
    )
