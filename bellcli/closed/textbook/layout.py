"""A sum of terms: each by itself, or with what they share taken out."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cache, partial

from flint import fmpq

from bellcli.closed.algebra.polynomials import monomials, partial_fractions
from bellcli.closed.algebra.terms import Term, rate_of, split
from bellcli.closed.algebra.variables import TIME, varies
from bellcli.closed.textbook.polynomials import constant, expanded, shortest, signed_sum, size
from bellcli.closed.textbook.products import product_tree
from bellcli.constants.algebra.field import ONE, ZERO, Constant, Scalar, fraction
from bellcli.constants.algebra.polynomials import denominator, numerator
from bellcli.constants.algebra.ring import common_ring
from bellcli.constants.algebra.trees import content_of
from bellcli.constants.enclosure.balls import ROUGH, enclose
from bellcli.constants.values.evaluation import evaluate
from bellcli.syntax import tree
from bellcli.syntax.shape import flat_terms, is_natural
from bellcli.syntax.tree import Call, Node, Power, Product, Sum

_LONGEST_SEARCH = 30  # terms; a longer sum is written term by term
_LEAST_GAIN = 3  # characters, for which a function no longer shows its delay as t - a


def laid_out(value: Scalar, x: str) -> Node:
    """The shortest of a few layouts.

    >>> to_text(laid_out(evaluate(parse("1/x - exp(-x)/(2x)")), "x"))
    '(1 - exp(-x)/2)/x'
    """
    return _Layout(x).of(value)


class _Layout:
    """The candidates share most of their parts, so each part is laid out once."""

    def __init__(self, x: str) -> None:
        self.x = x
        self.of, self.of_term = cache(self._of), cache(self._of_term)

    def _of(self, value: Scalar) -> Node:
        if not varies(value, self.x):
            return constant(value)
        terms = split(value, self.x)
        return self.of_sum(sorted(terms, key=partial(_place, x=self.x)) if len(terms) > 1 else terms)

    def product(self, term: Term, bracket: Node = tree.ONE) -> Node:
        return product_tree(term, self.x, self.of, bracket)

    def _of_term(self, term: Term) -> Node:
        """As one product, or with its rational factor in partial fractions."""
        if not varies(term.rational, self.x):
            return self.product(term)
        whole, fractions = partial_fractions(term.rational, self.x)  # first, as it refuses a high degree
        candidates = [self.product(term)]
        parts = [*monomials(whole, self.x), *[item.value for item in fractions[::-1]]]
        if len(parts) > 1:
            opened = signed_sum(
                [expanded(whole, self.x), *[self.product(Term(item.value)) for item in fractions[::-1]]]
            )
            opened = self.product(term._replace(rational=ONE), opened) if any(term.kernel) else opened
            candidates.insert(1 if fractions or any(term.kernel) else 0, opened)
        if len(parts) > 1 and term.powers and not (term.calls or term.exponent):  # sqrt(t) + 1/sqrt(t)
            candidates.append(signed_sum(self.product(term._replace(rational=part)) for part in parts))
        return shortest(candidates)

    def of_sum(self, terms: list[Term], is_bracket: bool = False) -> Node:
        one_by_one = signed_sum(map(self.of_term, terms))
        if len(terms) == 1 or len(terms) > _LONGEST_SEARCH:
            return one_by_one
        groups = _groups(terms, lambda term: term.exponent) or _groups(
            terms, lambda term: denominator(term.rational)
        )
        candidates = [signed_sum(map(self.of_sum, groups)), one_by_one] if groups else [one_by_one]
        for shared in [] if is_bracket else _shared_factors(terms, self.x):
            inside = self.of_sum([_without(term, shared) for term in terms], is_bracket=True)
            candidates.append(self.product(shared, inside))
        return shortest(candidates)


def _groups(terms: list[Term], key: Callable[[Term], Scalar]) -> list[list[Term]]:
    """Empty, unless some of the terms go together and not all."""
    groups: dict[Scalar, list[Term]] = {}
    for term in terms:
        groups.setdefault(key(term), []).append(term)
    return list(groups.values()) if 1 < len(groups) < len(terms) else []


def _place(term: Term, x: str) -> tuple[object, ...]:
    """Powers come first, then a constant, then calls, and then the delays or the decays in rising order."""
    rate = rate_of(term.exponent, x)
    decay = -float(enclose(rate, ROUGH).real) if rate else 0.0
    is_constant = not term.powers and not varies(term.rational, x)
    calls = [atom.rank for atom, _ in term.calls]
    return bool(term.exponent), decay, len(calls), is_constant and not calls, len(term.powers), calls


def _shared_factors(terms: list[Term], x: str) -> Iterator[Term]:
    """What all terms have in common, with more or less of their constants."""
    first = terms[0]
    top, bottom = numerator(first.rational), denominator(first.rational)
    for term in terms[1:]:
        top, below = _gcd(top, numerator(term.rational)), denominator(term.rational)
        bottom = bottom * below / _gcd(bottom, below)
    rational = top / bottom / content_of(top / bottom)
    content = fmpq(0)
    for term in terms:
        content = content.gcd(content_of(term.rational))
    shared = Term(
        rational,
        first.exponent if all(term.exponent == first.exponent for term in terms) else ZERO,
        tuple(power for power in first.powers if all(power in term.powers for term in terms)),
        tuple(call for call in first.calls if all(call in term.calls for term in terms)),
    )
    sign = -1 if all(content_of(term.rational) < 0 for term in terms) else 1
    is_mixed = (
        len(terms) > 2 and len({term.exponent for term in terms}) > 1
    )  # then a mere number stays inside
    choices = [
        rational * sign,
        rational * content * sign,
        ONE,
        *[first.rational] * (not varies(first.rational / rational, x)),
    ]
    for choice in dict.fromkeys(choices):
        is_number = isinstance(choice, fmpq) and not any(shared.kernel)
        if not (is_number and (choice == 1 or is_mixed)):
            yield shared._replace(rational=choice)


def _gcd(first: Scalar, second: Scalar) -> Scalar:
    if not isinstance(first, Constant) or not isinstance(second, Constant):
        return ONE
    ring = common_ring(first.ring, second.ring)
    return fraction(ring, first.within(ring)[0].gcd(second.within(ring)[0]))


def _without(term: Term, shared: Term) -> Term:
    return Term(
        term.rational / shared.rational,
        term.exponent - shared.exponent,
        tuple(power for power in term.powers if power not in shared.powers),
        tuple(call for call in term.calls if call not in shared.calls),
    )


def at_time(function: Node, time: Node) -> Node:
    """A function of time at another time, such as t - 1. A polynomial in that is multiplied out if it gains."""

    def simpler(node: Node) -> Node:
        if isinstance(node, Sum):
            plain = tree.add(*filter(_is_polynomial, flat_terms(node)))
            rest = [term for term in flat_terms(node) if not _is_polynomial(term)]
            return signed_sum([shortest([laid_out(evaluate(plain), TIME), plain]), *rest])
        if isinstance(node, Product) and TIME in node.names and _is_polynomial(node):
            opened = laid_out(evaluate(node), TIME)
            return opened if size(opened) + _LEAST_GAIN <= size(node) else node
        return node

    return tree.rewrite(tree.substitute(function, {TIME: time}), simpler)


def _is_polynomial(node: Node) -> bool:
    for part in tree.walk(node):
        is_root = isinstance(part, Power) and not is_natural(part.exponent)
        if str(part.label).startswith(tree.BOUND) or (
            TIME in part.names and (is_root or isinstance(part, Call))
        ):
            return False
    return True
