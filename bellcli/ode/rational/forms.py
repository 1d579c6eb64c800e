"""A rational function of x as a person would write it."""

from __future__ import annotations

from flint import fmpq_mpoly

from bellcli.constants.algebra import polynomials
from bellcli.constants.algebra.field import (
    Constant,
    Scalar,
    fraction,
    looks_negative,
    parameters,
    product,
)
from bellcli.constants.algebra.polynomials import coefficient_list, denominator, from_coefficients, numerator
from bellcli.constants.algebra.trees import to_expression
from bellcli.constants.algebra.univariate import divide
from bellcli.ode.rational.budget import size
from bellcli.syntax import tree
from bellcli.syntax.text import to_text
from bellcli.syntax.tree import Node, Symbol

_HIGHEST_FACTORED = 200  # degree
_LONGEST_PLAIN = 7  # terms


def shown(value: Scalar, variable: str) -> Node:
    """The shortest of the factored form, a polynomial plus a proper fraction, and a sum of powers.

    >>> to_text(shown(evaluate(parse("(x^3 + c*x^2 - 1)/(x + c)")), "x"))
    'x^2 - 1/(x + c)'
    """
    top, bottom = numerator(value), denominator(value)
    degrees = [polynomials.degree(part, variable) for part in (top, bottom)]
    forms = [factored(value, variable)]
    if len(polynomials.coefficients(bottom, [variable])) == 1:
        forms.append(_in_powers(top / _leading(bottom, variable), variable, -degrees[1]))
    elif degrees[1] <= degrees[0] < _HIGHEST_FACTORED:
        divided = divide(coefficient_list(top, variable), coefficient_list(bottom, variable))
        whole, rest = (from_coefficients(items, variable) for items in divided)
        forms.append(tree.add(_in_powers(whole, variable), factored(rest / bottom, variable)))
    return min(forms, key=lambda form: len(to_text(form)))


def factors_in(value: Scalar, variable: str) -> list[tuple[Scalar, int]]:
    """The factors that hold x, each with a plus sign first, and their exponents."""
    factors = []
    for side, whole in ((1, value), (-1, denominator(value))):
        for part, count in sorted(_factorization(whole), key=lambda pair: size(pair[0])):
            if variable in parameters(part):
                factors.append((-part if looks_negative(_leading(part, variable)) else part, side * count))
    return factors


def _factorization(value: Scalar) -> list[tuple[Scalar, int]]:
    """As a person would write it: x^6 - 1 stays whole, so factors of one multiplicity split only to be shorter."""
    if not isinstance(value, Constant):
        return []
    parts = []
    for group, count in value.top.factor_squarefree()[1]:
        whole = fraction(value.ring, group)
        pieces = [piece for piece, _ in polynomials.factor(whole)] if is_small(group) else [whole]
        splits = sum(map(size, pieces)) - len(pieces) <= len(group) + 2
        parts += [(piece, int(count)) for piece in (pieces if splits else [whole])]
    return parts


def is_small(polynomial: fmpq_mpoly) -> bool:
    return polynomial.total_degree() < _HIGHEST_FACTORED


def _leading(value: Scalar, variable: str) -> Scalar:
    return max(polynomials.coefficients(value, [variable]).items(), key=lambda term: term[0])[1]


def factored(value: Scalar, variable: str) -> Node:
    """Each factor in falling powers of x."""
    if not value:
        return tree.ZERO
    factors = factors_in(value, variable)
    scale = _leading(numerator(value), variable) / _leading(denominator(value), variable)
    scale /= product(_leading(part, variable) ** count for part, count in factors)
    nodes = [tree.power(_collected(part, variable), count) for part, count in factors]
    return tree.multiply(to_expression(scale), *nodes)


def _collected(part: Scalar, variable: str) -> Node:
    """A long factor may be shorter as A + c B, with A and B factored: x^9 + c (x - 1)^9."""
    forms = [_in_powers(part, variable)]
    for name in sorted(parameters(part) - {variable}) if size(part) > _LONGEST_PLAIN else []:
        if polynomials.is_rational_in(part, name) and polynomials.degree(part, name) == 1:
            a, b = (factored(item, variable) for item in coefficient_list(part, name))
            forms.append(tree.add(tree.multiply(Symbol(name), b), a))
    return min(forms, key=lambda form: len(to_text(form)))


def _in_powers(value: Scalar, variable: str, shift: int = 0) -> Node:
    """A polynomial times x^shift, highest power first, and without brackets round its constant term."""
    terms = sorted(
        polynomials.coefficients(value, [variable]).items(), key=lambda term: term[0], reverse=True
    )
    nodes = [tree.multiply(to_expression(c), tree.power(Symbol(variable), k + shift)) for (k,), c in terms]
    return tree.add(*nodes)


def length(value: Scalar, variable: str) -> tuple[int, int]:
    """Of the text, and then the count of its minus signs."""
    text = to_text(shown(value, variable))
    return len(text), text.count("-")
