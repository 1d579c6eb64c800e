"""One term as a product: its constant, its powers, its exponential and its calls, in that order."""

from __future__ import annotations

from collections.abc import Callable
from itertools import combinations

from flint import fmpq

from bellcli.closed.algebra.polynomials import compact
from bellcli.closed.algebra.terms import Term, whole_powers
from bellcli.closed.algebra.variables import varies
from bellcli.closed.textbook.polynomials import constant, expanded, polynomial, signed_sum
from bellcli.constants.algebra.field import Scalar, as_integer, looks_negative, product
from bellcli.constants.algebra.polynomials import (
    coefficient_list,
    degree,
    denominator,
    factor,
    is_rational_in,
    numerator,
)
from bellcli.constants.algebra.ring import Atom
from bellcli.constants.algebra.trees import to_expression
from bellcli.constants.decision.signs import known_sign
from bellcli.constants.values import powers as constant_powers
from bellcli.constants.values.evaluation import evaluate
from bellcli.syntax import tree
from bellcli.syntax.shape import quotient
from bellcli.syntax.text import to_text
from bellcli.syntax.tree import LIST, Call, Node, Power, Sum, Symbol

Layout = Callable[[Scalar], Node]  # for the functions inside a term


def product_tree(term: Term, x: str, inner: Layout, bracket: Node = tree.ONE) -> Node:
    """`bracket` is one more factor, a sum that the term was taken out of."""
    rational, powers = whole_powers(term, x)
    factors = [
        (part, side * count)
        for side, whole in ((1, numerator(rational)), (-1, denominator(rational)))
        for part, count in factor(compact(whole))
        if varies(part, x)
    ]
    factors = [(_with_plus_lead(part, x), count) for part, count in factors]
    scale = rational / product(part**count for part, count in factors)
    whole = sorted(factors, key=lambda item: _place(item[0], x))
    merged = [*[(part, fmpq(count)) for part, count in whole], *powers]
    if not any(tree.is_call(node, "acosh") for atom, _ in term.calls for node in tree.walk(atom.expression)):
        merged = _merged(
            merged, x
        )  # with acosh the formula also holds left of 0, where sqrt(s^2 - 1) would not
    nodes = [
        _power(polynomial(base, x) if is_rational_in(base, x) else inner(base), count)
        for base, count in merged
    ]
    calls = [_call(atom, inner) ** count for atom, count in term.calls]
    return _tidied(
        tree.multiply(constant(scale), *nodes, _exponential(term.exponent, inner), *calls, bracket), x
    )


def _place(base: Scalar, x: str) -> tuple[int, int, str]:
    text = to_text(expanded(base, x))
    return degree(base, x), len(text), text


def _with_plus_lead(value: Scalar, x: str) -> Scalar:
    return -value if looks_negative(coefficient_list(value, x)[-1]) else value


def _merged(powers: list[tuple[Scalar, Scalar]], x: str) -> list[tuple[Scalar, Scalar]]:
    """Two linear factors under like roots become one, and so do factors whose product is a binomial."""
    for first, second in combinations(powers, 2):
        if first[1] != second[1] or not all(is_rational_in(base, x) for base, _ in (first, second)):
            continue
        both = first[0] * second[0]
        items = coefficient_list(both, x)
        is_binomial = items[0] and not any(items[1:-1])
        if is_binomial or (as_integer(first[1]) is None and len(items) == 3 and not items[0]):
            rest = [item for item in powers if item is not first and item is not second]
            return _merged([*rest, (both, first[1])], x)
    return powers


def _power(base: Node, exponent: Scalar) -> Node:
    if isinstance(exponent, fmpq) or not looks_negative(exponent):
        return base ** to_expression(exponent, factored=False)
    return 1 / base ** to_expression(-exponent, factored=False)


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


def _tidied(node: Node, x: str) -> Node:
    """With one exponential, with sqrt(a)*sqrt(x) as sqrt(a*x), and with a minus sign moved into a difference."""
    factors = [part for child in tree.factors(node) for part in tree.factors(child)]
    factors = _with_one_root(_with_one_exponential(factors), x)
    if quotient(tree.multiply(*factors)).negative:
        for place, part in enumerate(factors):
            base = part.base if isinstance(part, Power) and part.exponent == tree.MINUS_ONE else part
            if isinstance(base, Sum) and 2 * sum(quotient(item).negative for item in base.children) >= len(
                base.children
            ):
                turned = signed_sum(tree.negate(item) for item in base.children)
                factors[place] = turned if base is part else Power(turned, tree.MINUS_ONE)
                return tree.negate(tree.multiply(*factors))
    return tree.multiply(*factors)


def _with_one_exponential(factors: list[Node]) -> list[Node]:
    places = [place for place, part in enumerate(factors) if tree.is_call(part, "exp") or part == Symbol("E")]
    if len(places) < 2:
        return factors
    exponent = signed_sum(
        factors[place].children[0] if factors[place].children else tree.ONE for place in places[::-1]
    )
    return [
        Call("exp", exponent) if place == places[-1] else part
        for place, part in enumerate(factors)
        if place not in places[:-1]
    ]


def _with_one_root(factors: list[Node], x: str) -> list[Node]:
    """The square roots of the variable, of pi and of positive parameters join: sqrt(pi*a/s)."""
    roots = [
        part
        for part in factors
        if isinstance(part, Power)
        and isinstance(part.base, Symbol)
        and part.exponent in (tree.HALF, -tree.HALF)
        if part.base.name == x or known_sign(evaluate(part.base)) == 1
    ]
    if len(roots) < 2:
        return factors
    exponent = tree.HALF if any(part.exponent == tree.HALF for part in roots) else -tree.HALF
    inside = tree.multiply(*[part.base if part.exponent == exponent else 1 / part.base for part in roots])
    return [
        Power(inside, exponent) if part is roots[0] else part for part in factors if part not in roots[1:]
    ]
