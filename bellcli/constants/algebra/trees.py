"""A constant as a tidy tree: content, common factors, and what is left of the sum."""

from __future__ import annotations

from math import prod
from typing import Protocol

from flint import fmpq, fmpq_mpoly

from bellcli.constants.algebra import ring as rings
from bellcli.constants.algebra.field import ONE, Constant, Monomial, Scalar, generator, total
from bellcli.constants.algebra.ring import Kind
from bellcli.syntax import tree
from bellcli.syntax.text import quote
from bellcli.syntax.tree import Call, Node, Number, Power, Product, Sum, Symbol

_LONGEST_FACTORED = 2_000  # terms of a denominator; of a longer one only the repeated factors are found


class Rounded(Protocol):
    """A coefficient that has been turned into digits."""

    def to_tree(self) -> Node: ...


def describe(value: Scalar) -> str:
    return quote(to_expression(value))


def to_expression(value: Scalar | Rounded, factored: bool = True) -> Node:
    """The tree of a constant. Unless `factored`, a polynomial is a plain sum of terms."""
    if isinstance(value, fmpq):
        return Number(value)
    if not isinstance(value, Constant):
        return value.to_tree()
    if not factored and len(value.bottom) == 1:
        [(_, below)] = value.terms(value.bottom)
        return _sum(value, value.top, below)
    content, above, top = _split(value, value.top)
    bottom_content, below, bottom = _split(value, value.bottom)
    content /= bottom_content
    sums = [] if top.is_one() else [_sum(value, top)]
    if len(bottom) > 1:
        scale, factors = bottom.factor() if len(bottom) < _LONGEST_FACTORED else bottom.factor_squarefree()
        content /= scale
        sums += [Power(_sum(value, factor), Number(-count)) for factor, count in factors]
    if content == -1 and len(sums) == 1 and not (above or below or top.is_one()):
        return _sum(value, -top)
    outside = _monomial(_quotient(above, below))
    first = [factor for factor in outside if not isinstance(factor, Call)]
    return tree.multiply(Number(content), *first, *sums, *[f for f in outside if isinstance(f, Call)])


def _quotient(above: Monomial, below: Monomial) -> Monomial:
    exponents = dict(above)
    for atom, exponent in below:
        exponents[atom] = exponents.get(atom, 0) - exponent
    return tuple((atom, exponent) for atom, exponent in exponents.items() if exponent)


def _split(value: Constant, polynomial: fmpq_mpoly) -> tuple[fmpq, Monomial, fmpq_mpoly]:
    """Rational content, monomial content, and a primitive polynomial that begins with a plus."""
    shared = polynomial.term_content()
    content = rational_content(polynomial)
    if rings.IMAGINARY in value.ring.degrees:  # the real part will stand first
        real_part = polynomial.subs({value.ring.atoms.index(rings.IMAGINARY): 0})
        content = abs(content) * (-1 if (real_part or polynomial).leading_coefficient() < 0 else 1)
    [(_, monomial)] = value.terms(shared)
    return content, monomial, polynomial / shared / content


def rational_content(polynomial: fmpq_mpoly) -> fmpq:
    """The gcd of the coefficients, with the sign of the first."""
    content = fmpq(0)
    for coefficient in polynomial.coeffs():
        content = content.gcd(coefficient)
    return -content if polynomial.leading_coefficient() < 0 else content


def _sum(value: Constant, polynomial: fmpq_mpoly, below: Monomial = ()) -> Node:
    terms = list(value.terms(polynomial))
    if rings.IMAGINARY in value.ring.degrees:  # the real part first
        terms.sort(key=lambda term: any(atom is rings.IMAGINARY for atom, _ in term[1]))
    elif len(terms) == 2 and terms[0][0] < 0 < terms[1][0]:  # 1 - a
        terms.reverse()
    nodes = [Product([Number(c), *_monomial(_quotient(m, below) if below else m)]) for c, m in terms]
    return Sum(nodes) if len(nodes) > 1 else tree.multiply(nodes[0])


def _monomial(monomial: Monomial) -> list[Node]:
    """The factors, with roots of primes under one sign and exponentials under one exp."""
    if all(atom.kind in (Kind.PARAMETER, Kind.PI) for atom, _ in monomial):
        return [tree.power(atom.expression, exponent) for atom, exponent in monomial]
    roots: dict[fmpq, list[fmpq]] = {}
    exponents: list[Scalar] = []
    others: list[Node] = []
    for atom, exponent in sorted(monomial, key=lambda item: item[0].rank) if monomial[1:] else monomial:
        if atom is rings.IMAGINARY:
            others.append(tree.power(Symbol("I"), 2 * exponent))
        elif atom.kind is Kind.INTEGER and isinstance(atom.content, fmpq):
            roots.setdefault(exponent, []).append(atom.content)
        elif atom.kind is Kind.EXPONENTIAL and atom.content is not None:
            exponents.append(atom.content * exponent)
        else:
            others.append(tree.power(atom.expression, exponent))
    radicals = [
        Power(Number(prod(primes, start=ONE)), Number(exponent)) for exponent, primes in roots.items()
    ]
    return [*radicals, *others, *_exponentials(exponents)]


def _exponentials(exponents: list[Scalar]) -> list[Node]:
    """exp of a sum, in which a multiple of log(b) is written as a power of b."""
    by_base: dict[Node | None, list[Scalar]] = {}
    for exponent in exponents:
        base = None
        if isinstance(exponent, Constant) and len(exponent.top) == 1:
            [(_, monomial)] = exponent.terms(exponent.top)
            logarithms = [
                atom for atom, count in monomial if count == 1 and tree.is_call(atom.expression, "log")
            ]
            if logarithms and logarithms[0].kind is Kind.VALUE:
                base, exponent = logarithms[0].expression.children[0], exponent / generator(logarithms[0])
        by_base.setdefault(base, []).append(exponent)
    nodes: list[Node] = []
    for base, parts in by_base.items():
        exponent_tree = to_expression(total(parts), factored=False)
        if base is not None:
            nodes.append(Power(base, exponent_tree))
        else:
            nodes.append(Symbol("E") if exponent_tree == tree.ONE else Call("exp", exponent_tree))
    return nodes


def content_of(value: Scalar) -> fmpq:
    """The rational factor of a constant: that of its numerator over that of its denominator."""
    if isinstance(value, fmpq):
        return value
    return rational_content(value.top) / rational_content(value.bottom)
