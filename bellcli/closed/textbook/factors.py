"""The last touches to a product: like factors are joined, and a minus sign goes into a difference."""

from __future__ import annotations

from itertools import combinations, permutations

from bellcli.closed.textbook.polynomials import constant, signed_sum
from bellcli.constants.algebra.trees import to_expression
from bellcli.constants.decision.signs import known_sign
from bellcli.constants.values.evaluation import evaluate
from bellcli.syntax import tree
from bellcli.syntax.shape import quotient
from bellcli.syntax.tree import Call, Node, Number, Power, Sum, Symbol


def tidied(node: Node, x: str) -> Node:
    factors = [part for child in tree.factors(node) for part in tree.factors(child)]
    factors = _with_one_power_of_each_base(_with_one_base_for_each_power(factors, x), x)
    factors = _with_one_exponential(_with_turned_difference(factors))
    return tree.multiply(*map(_below_the_bar, _with_one_root(factors, x)))


def _with_turned_difference(factors: list[Node]) -> list[Node]:
    """-(t - 1) is 1 - t."""
    for place, part in enumerate(factors if quotient(tree.multiply(*factors)).negative else []):
        base = part.base if isinstance(part, Power) and part.exponent == tree.MINUS_ONE else part
        if _is_mostly_negative(base):
            turned = signed_sum(tree.negate(item) for item in base.children)
            factors[place] = turned if base is part else Power(turned, tree.MINUS_ONE)
            return list(tree.factors(tree.negate(tree.multiply(*factors))))
    return factors


def _is_mostly_negative(node: Node) -> bool:
    return isinstance(node, Sum) and 2 * sum(quotient(item).negative for item in node.children) >= len(
        node.children
    )


def _below_the_bar(factor: Node) -> Node:
    """s^(-nu) as 1/s^nu."""
    if not isinstance(factor, Power) or isinstance(factor.exponent, Number):
        return factor
    terms = tree.summands(factor.exponent)
    if not all(quotient(term).negative for term in terms):
        return factor
    return Power(Power(factor.base, tree.add(*map(tree.negate, terms))), tree.MINUS_ONE)


def _is_constant_power(factor: Node, x: str) -> bool:
    """Whether it is a power of a constant to a constant, with no bound variable in it."""
    nodes = tree.walk(factor)
    return x not in factor.names and not any(
        isinstance(node, Call) or str(node.label).startswith(tree.BOUND) for node in nodes
    )


def _with_one_base_for_each_power(factors: list[Node], x: str) -> list[Node]:
    """2^k*a^k is (2*a)^k, as the first base is positive."""
    powers = [
        part
        for part in factors
        if isinstance(part, Power) and part.exponent.names and _is_constant_power(part, x)
    ]
    for first, second in permutations(powers, 2):
        if first.exponent == second.exponent and known_sign(evaluate(first.base)) == 1:
            joined = Power(constant(evaluate(first.base * second.base)), first.exponent)
            return _with_one_base_for_each_power(_replaced(factors, first, second, joined), x)
    return factors


def _with_one_power_of_each_base(factors: list[Node], x: str) -> list[Node]:
    """sqrt(b - a)/(b - a) is 1/sqrt(b - a). A number such as sqrt(2)/2 is left as it is."""
    candidates = [part for part in factors if part.names and _is_constant_power(part, x)]
    for first, second in combinations(candidates, 2):
        (base, p), (other, q) = (
            part.children if isinstance(part, Power) else (part, tree.ONE) for part in (first, second)
        )
        ratio = evaluate(other / base)
        if ratio == 1 or (ratio == -1 and isinstance(q, Number) and q.value.q == 1):
            joined = base ** to_expression(evaluate(p + q), factored=False)
            sign = [tree.MINUS_ONE] if ratio == -1 and evaluate(tree.MINUS_ONE**q) == -1 else []
            return _with_one_power_of_each_base([*sign, *_replaced(factors, first, second, joined)], x)
    return factors


def _replaced(factors: list[Node], first: Node, second: Node, joined: Node) -> list[Node]:
    rest = list(factors)
    rest.remove(second)
    rest[rest.index(first)] = joined
    return rest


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
    """The square roots of the variable, of numbers and of positive parameters join: sqrt(pi*a/s)."""
    roots = [
        part
        for part in factors
        if isinstance(part, Power)
        and isinstance(part.base, Symbol | Number)
        and part.exponent in (tree.HALF, -tree.HALF)
        if part.base == Symbol(x) or known_sign(evaluate(part.base)) == 1
    ]
    if len(roots) < 2:
        return factors
    exponent = tree.HALF if any(part.exponent == tree.HALF for part in roots) else -tree.HALF
    inside = tree.multiply(*[part.base if part.exponent == exponent else 1 / part.base for part in roots])
    return [
        Power(inside, exponent) if part is roots[0] else part for part in factors if part not in roots[1:]
    ]
