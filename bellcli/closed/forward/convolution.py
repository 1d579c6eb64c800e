"""A running integral as a sum of convolutions."""

from __future__ import annotations

from bellcli.closed.algebra.normal import opened_terms
from bellcli.closed.algebra.polynomials import is_polynomial
from bellcli.closed.algebra.variables import MARK, TIME, varies
from bellcli.constants.algebra.field import ONE
from bellcli.constants.algebra.polynomials import coefficient_list, is_rational_in
from bellcli.constants.algebra.trees import to_expression
from bellcli.constants.values.evaluation import evaluate
from bellcli.syntax import tree
from bellcli.syntax.tree import Call, Node, Sum, Symbol

_PAST = f"u{MARK}"


def separated(integral: Node) -> list[tuple[Node, Node]] | None:
    """Pairs f, g of functions of time, such that the integrand is the sum of f(u)*g(t - u).

    With t = u + v, the integrand must be a sum of products of a function of u and one of v. The limits must
    be 0 and t.
    """
    body, variable, low, high = integral.children
    time, past = Symbol(TIME), Symbol(_PAST)
    if low != tree.ZERO or high != time or _PAST in body.names:
        return None
    body = tree.instantiate(tree.substitute(body, {TIME: time + past}), variable, past)
    pairs: list[tuple[Node, Node]] = []
    for summand in tree.summands(tree.rewrite(body, _collected)):
        factors = tree.factors(summand)
        early = tree.multiply(*[factor for factor in factors if TIME not in factor.names])
        late = tree.multiply(*[f for f in factors if TIME in f.names and _PAST not in f.names])
        mixed = tree.multiply(*[factor for factor in factors if {TIME, _PAST} <= factor.names])
        for term in opened_terms(mixed, TIME):
            kernel = term._replace(rational=ONE).value(TIME)
            if varies(kernel, _PAST) or not is_polynomial(term.rational, TIME):
                return None
            for power, item in enumerate(coefficient_list(term.rational, TIME)):
                if item:
                    first = tree.substitute(early * to_expression(item), {_PAST: time})
                    pairs.append((first, late * time**power * to_expression(kernel)))
    return pairs


def _collected(node: Node) -> Node:
    """So that u cancels in (u + v) - u."""
    if not isinstance(node, Sum) or any(isinstance(part, Call) and part.names for part in tree.walk(node)):
        return node
    if tree.holds_bound(node):
        return node
    value = evaluate(node)
    return to_expression(value) if is_rational_in(value, TIME) and is_rational_in(value, _PAST) else node
