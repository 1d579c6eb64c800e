"""A function as a sum of terms, each a rational function times a kernel.

The exact constants already have a normal form, in which exp(a)*exp(b) is exp(a + b) and sqrt(u)^2 is u. So
a function is kept as such a constant, with its variable x for one more parameter. This module reads the
parts of one, and makes the atoms that hold x.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cache
from math import prod
from typing import NamedTuple

from flint import fmpq, fmpq_mpoly

from bellcli.closed.algebra.polynomials import compact, divide, leading, strip
from bellcli.closed.algebra.signs import natural_sign
from bellcli.closed.algebra.variables import varies
from bellcli.constants.algebra import ring as rings
from bellcli.constants.algebra.field import (
    ONE,
    ZERO,
    Constant,
    Monomial,
    Scalar,
    as_integer,
    fraction,
    from_monomial,
    generator,
    looks_negative,
    parameter,
    product,
    rational_part,
    total,
)
from bellcli.constants.algebra.polynomials import (
    coefficient_list,
    denominator,
    factor,
    is_rational_in,
    numerator,
)
from bellcli.constants.algebra.ring import Atom, Kind
from bellcli.constants.algebra.trees import to_expression
from bellcli.constants.values import powers as constant_powers
from bellcli.constants.values.atoms import Argument, call_tree, flattened
from bellcli.syntax.tree import Node, is_call

_LONGEST_PERIOD = 120  # the highest n of a binomial 1 - q^n that is sought

Powers = tuple[tuple[Scalar, Scalar], ...]
Calls = tuple[tuple[Atom, int], ...]


class Term(NamedTuple):
    """rational * exp(exponent) * the product of the powers (base, exponent) and of the calls (atom, count).

    All but the first factor are its kernel. The exponent of a polynomial base has its rational part in
    (-1, 0], and the rest of the power is in the first factor. So equal kernels look alike.
    """

    rational: Scalar
    exponent: Scalar = ZERO
    powers: Powers = ()
    calls: Calls = ()

    @property
    def kernel(self) -> tuple[Scalar, Powers, Calls]:
        return self.exponent, self.powers, self.calls

    def times(self, rational: Scalar) -> Term:
        return self._replace(rational=self.rational * rational)

    def value(self, x: str) -> Scalar:
        powers = product(raised(base, exponent, x) for base, exponent in self.powers)
        calls = product(generator(atom, fmpq(count)) for atom, count in self.calls)
        return self.rational * constant_powers.exp(self.exponent) * powers * calls


def call_atom(name: str, *arguments: Argument) -> Scalar:
    """A call as it stands, with none of the rules that constants follow."""
    return generator(rings.function_value(call_tree(name, arguments), flattened(arguments), real=False))


def opaque(node: Node) -> Scalar:
    """A part whose inside is not looked at, such as an integral."""
    return generator(rings.function_value(node, (), real=False))


def name_of(atom: Atom) -> str:
    return str(atom.expression.label)


def _only_atom(value: Scalar) -> Atom:
    assert not isinstance(value, fmpq)
    return value.atoms()[0]


def held_power(base: Scalar, exponent: Scalar) -> Scalar:
    """exp(exponent * log(base)), which is not multiplied out."""
    logarithm, number = call_atom("log", base), rational_part(exponent)
    atom = rings.atom(Kind.EXPONENTIAL, _only_atom(logarithm).expression, logarithm, real=False)
    return generator(atom, number) * constant_powers.exp((exponent - number) * logarithm)


def raised(base: Scalar, exponent: Scalar, x: str) -> Scalar:
    """A power of a base that is already in normal form."""
    if (whole := as_integer(exponent)) is not None:
        return base**whole
    if not is_rational_in(base, x):
        return held_power(base, exponent)
    number = rational_part(exponent)
    if base == parameter(x):
        atom = _only_atom(base)
    else:
        atom = rings.atom(Kind.RADICAL, to_expression(base, factored=False), compact_fraction(base), False)
    return generator(atom, number) * held_power(base, exponent - number)


def compact_fraction(value: Scalar) -> Scalar:
    return compact(numerator(value)) / compact(denominator(value))


@cache
def _as_power(atom: Atom, x: str) -> tuple[Atom, Scalar] | None:
    """For an atom that is base^p: the logarithm of the base, which serves as its key, and p."""
    if atom.kind in (Kind.PARAMETER, Kind.RADICAL):
        return _only_atom(call_atom("log", atom.content or parameter(x))), ONE
    if atom.kind is Kind.EXPONENTIAL and not isinstance(atom.content, fmpq | None):
        for inner in atom.content.atoms():
            if is_call(inner.expression, "log") and inner.kind is Kind.VALUE and x in inner.expression.names:
                multiple = atom.content / generator(inner)
                return None if varies(multiple, x) else (inner, multiple)
    return None


def _term(rational: Scalar, monomial: Monomial, sums: Powers, x: str) -> Term:
    exponent: Scalar = ZERO
    powers = {_only_atom(call_atom("log", base)): count for base, count in sums}
    calls: dict[Atom, int] = {}
    for atom, count in monomial:
        if x not in atom.expression.names:
            rational = rational * generator(atom, count)
        elif power := _as_power(atom, x):
            powers[power[0]] = powers.get(power[0], ZERO) + power[1] * count
        elif atom.content is not None:
            exponent = exponent + atom.content * count
        else:
            calls[atom] = calls.get(atom, 0) + int(count.p)
    kept = []
    for key in sorted(powers, key=lambda atom: atom.rank):
        base = key.arguments[0]
        whole = int(rational_part(powers[key]).ceil()) if is_rational_in(base, x) else 0
        if whole:
            rational = rational * compact_fraction(base) ** whole
        if powers[key] - whole:
            kept.append((base, powers[key] - whole))
    ordered = sorted(((atom, count) for atom, count in calls.items() if count), key=lambda item: item[0].rank)
    return Term(rational, exponent, tuple(kept), tuple(ordered))


def split(value: Scalar, x: str) -> list[Term]:
    """The terms of a function, each with another kernel. A sum in the denominator is a base in all of them.

    >>> [(to_string(term.rational), to_string(term.exponent)) for term in split(evaluate(parse("(x + e^x)^2")), "x")]
    [('x^2', '0'), ('2*x', 'x'), ('1', '2*x')]
    """
    if isinstance(value, fmpq) or is_rational_in(value, x):
        return [Term(value)] if value else []
    shared = value.bottom.term_content()
    [(_, below)] = value.terms(shared)
    scale, sums = _denominator_parts(compact(fraction(value.ring, value.bottom / shared)), x)
    terms = (
        _term(number, (*above, *[(atom, -count) for atom, count in below]), sums, x)
        for number, above in value.terms(value.top)
    )
    return [
        term._replace(rational=term.rational / scale.rational, exponent=term.exponent - scale.exponent)
        for term in merged(terms)
    ]


def _denominator_parts(bottom: Scalar, x: str) -> tuple[Term, Powers]:
    """A term, and the sums that are not rational. Those of one multiplicity stay together, as 1 - exp(-2x) does."""
    if is_rational_in(bottom, x):
        return Term(bottom), ()
    by_count: dict[int, Scalar] = {}
    for part, count in factor(bottom):
        if not is_rational_in(compact(part), x):
            by_count[count] = by_count.get(count, ONE) * part
    rational = compact_fraction(bottom / product(part**count for count, part in by_count.items()))
    exponent: Scalar = ZERO
    sums = []
    for count, part in by_count.items():
        scale, base = with_unit_lead(part, x)
        rational, exponent = rational * scale.rational**count, exponent + scale.exponent * count
        sums.append((base, fmpq(-count)))
    return Term(rational, exponent), tuple(sums)


def with_unit_lead(value: Scalar, x: str) -> tuple[Term, Scalar]:
    """A sum as c*exp(E) times a sum that begins with 1: 1 + b*exp(-a*x), or x + sqrt(x^2 + 1)."""
    terms = sorted(split(value, x), key=lambda term: (not varies(term.rational, x), len(term.powers)))
    first = next((term for term in terms if varies(term.rational, x) or term.powers), terms[0])
    for term in terms:
        gap = rate_of(term.exponent - first.exponent, x)
        if gap and (natural_sign(gap) or (-1 if looks_negative(gap) else 1)) > 0:
            first = term
    scale = Term(leading(first.rational, x), first.exponent)
    return scale, value / scale.value(x)


def merged(terms: Iterable[Term]) -> list[Term]:
    """With the terms of one kernel added up."""
    groups: dict[object, list[Term]] = {}
    for term in terms:
        groups.setdefault(term.kernel, []).append(term)
    sums = (group[0]._replace(rational=total(term.rational for term in group)) for group in groups.values())
    return [term for term in sums if term.rational]


def polynomial_part(value: Scalar, x: str) -> list[Scalar]:
    """The coefficients of the polynomial part of the term that has no kernel, lowest first."""
    for term in split(value, x):
        if not any(term.kernel):
            return coefficient_list(divide(numerator(term.rational), denominator(term.rational), x)[0], x)
    return []


def rate_of(exponent: Scalar, x: str) -> Scalar:
    """The coefficient of x."""
    return [*polynomial_part(exponent, x), ZERO, ZERO][1]


def is_linear(exponent: Scalar, x: str) -> bool:
    """Whether it is a multiple of x."""
    return not varies(exponent / parameter(x), x) or not exponent


def whole_powers(term: Term, x: str) -> tuple[Scalar, Powers]:
    """The rational factor without the bases, and the powers with their full exponents: s/(s^2 + 1)^(3/2)."""
    top, bottom = numerator(term.rational), denominator(term.rational)
    powers = []
    for base, exponent in term.powers:
        if is_rational_in(base, x) and not varies(denominator(base), x):
            (top, above), (bottom, below) = strip(top, base, x), strip(bottom, base, x)
            exponent = exponent + (above - below)
        powers.append((base, exponent))
    return top / bottom, tuple(powers)


def substituted(value: Scalar, new: Mapping[Atom, Scalar]) -> Scalar:
    """With some atoms replaced. Those must have whole exponents."""
    if isinstance(value, fmpq):
        return value
    top, bottom = (
        total(
            from_monomial(tuple(item for item in monomial if item[0] not in new))
            * product(new[atom] ** int(count.p) for atom, count in monomial if atom in new)
            * number
            for number, monomial in value.terms(part)
        )
        for part in (value.top, value.bottom)
    )
    return top / bottom


def split_for_rules(value: Scalar, x: str) -> list[Term]:
    """The terms once the square roots of x have left the sums in the denominator, by their conjugates.

    A sum of exponentials there is made a binomial, if it divides one. The quotient is not brought to lowest
    terms in between, as that would cancel the new factor again.

    >>> [to_string(term.rational) for term in split_for_rules(evaluate(parse("1/(sqrt(x) + 1)")), "x")]
    ['x/(x - 1)', '-1/(x - 1)']
    """
    if isinstance(value, fmpq):
        return split(value, x)
    ring, top, bottom = value.ring, value.top, value.bottom
    for place, (atom, degree) in enumerate(ring.degrees.items()):
        is_root = degree == 2 and atom.kind in (Kind.PARAMETER, Kind.RADICAL) and x in atom.expression.names
        sums = bottom / bottom.term_content()
        if is_root and any(exponents[place] % 2 for exponents in sums.monoms()):
            mirror = ring.context.from_dict({e: -c if e[place] % 2 else c for e, c in sums.terms()})
            (top, above), (bottom, below) = ring.reduce(top * mirror), ring.reduce(bottom * mirror)
            top, bottom = top * below, bottom * above
        if atom.kind is Kind.EXPONENTIAL and x in atom.expression.names and len(sums) > 2:
            cofactor = _to_binomial(sums, place)
            top, bottom = top * cofactor, bottom * cofactor
    return split(Constant(ring, top, bottom), x)


def _to_binomial(polynomial: fmpq_mpoly, place: int) -> fmpq_mpoly:
    """What makes 1 - q^3 again of the factor 1 + q + q^2, for q the generator at this place. Else 1."""
    q, one = polynomial.context().gen(place), polynomial.context().constant(1)
    own = [
        (part, count)
        for part, count in polynomial.factor()[1]
        if part.total_degree() == part.degrees()[place]
    ]
    base = prod((part for part, _ in own if sum(map(bool, part.degrees())) == 1), start=one)
    power = one
    for n in range(1, _LONGEST_PERIOD + 1 if len(base) > 2 and len({count for _, count in own}) == 1 else 0):
        power = power * q % base
        if power.is_constant():
            return ((q**n - power) / base) ** own[0][1]
    return one
