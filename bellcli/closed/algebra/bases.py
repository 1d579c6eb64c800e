"""Powers, logarithms and exponentials of a function, in normal form.

(uv)^p = u^p v^p and log(uv) = log(u) + log(v) hold where u is positive. So a base is split into factors that
are positive: for all t > 0, or for all large s, since those values fix a transform. A base that cannot be
split so is left whole, and no rule will match it.
"""

from __future__ import annotations

from typing import NamedTuple

from flint import fmpq

from bellcli.closed.algebra.polynomials import irreducible_factors, leading
from bellcli.closed.algebra.signs import natural_sign, taken_as_positive
from bellcli.closed.algebra.terms import (
    Term,
    call_atom,
    held_power,
    is_linear,
    opaque,
    polynomial_part,
    raised,
    split,
    with_unit_lead,
)
from bellcli.closed.algebra.variables import FREQUENCY, TIME, varies
from bellcli.constants.algebra.field import HALF, ONE, Scalar, as_integer, parameter, product, total
from bellcli.constants.algebra.polynomials import (
    coefficient_list,
    denominator,
    from_coefficients,
    numerator,
)
from bellcli.constants.algebra.trees import to_expression
from bellcli.constants.decision.adoption import adopt
from bellcli.constants.decision.realness import real_if
from bellcli.constants.values import powers as constant_powers
from bellcli.syntax.tree import Call, Power, Product


class Parts(NamedTuple):
    """constant * exp(exponent) * the product of powers of positive bases."""

    constant: Scalar
    exponent: Scalar
    powers: list[tuple[Scalar, Scalar]]

    def over(self, other: Parts) -> Parts:
        inverted = [(base, -count) for base, count in other.powers]
        return Parts(self.constant / other.constant, self.exponent - other.exponent, self.powers + inverted)


def exponential(argument: Scalar, x: str) -> Scalar:
    """The polynomial part of the argument stands apart: exp((s + 1)/s) is E*exp(1/s)."""
    whole = from_coefficients(polynomial_part(argument, x), x)
    result = constant_powers.exp(whole)
    for term in split(argument - whole, x):
        logarithms = [atom for atom, count in term.calls if count == 1 and atom.expression.label == "log"]
        if logarithms and term == Term(term.rational, calls=term.calls[:1]) and not varies(term.rational, x):
            result = result * raised(logarithms[0].arguments[0], term.rational, x)
        else:
            result = result * constant_powers.exp(term.value(x))
    return result


def power(base: Scalar, exponent: Scalar, x: str, held: bool = False) -> Scalar:
    """With `held`, not even a whole power of a sum is multiplied out."""
    if varies(exponent, x):
        return exponential(exponent * logarithm(base, x), x)
    if not varies(base, x):
        return constant_powers.power(base, exponent)
    if (whole := as_integer(exponent)) is not None:
        return held_power(base, exponent) if held and len(split(base, x)) > 1 else base**whole
    parts = positive_parts(base, x)
    if parts is None:
        return opaque(Power(to_expression(base), to_expression(exponent)))
    factors = product(raised(factor, count * exponent, x) for factor, count in parts.powers)
    return (
        constant_powers.power(parts.constant, exponent) * exponential(parts.exponent * exponent, x) * factors
    )


def logarithm(argument: Scalar, x: str) -> Scalar:
    if not varies(argument, x):
        return constant_powers.log(argument)
    parts = positive_parts(argument, x)
    if parts is None:
        return opaque(
            Product([Call("log", to_expression(argument))])
        )  # in a wrapper, so it is no logarithm to a rule
    logarithms = total(call_atom("log", factor) * count for factor, count in parts.powers)
    return constant_powers.log(parts.constant) + parts.exponent + logarithms


def positive_parts(value: Scalar, x: str) -> Parts | None:
    parts = _parts_of_quotient(value, x)
    if parts is None:
        return None
    # With a complex parameter a factor is only nearly positive, so the constant must keep off the cut.
    # A multiple of t keeps its angle, but s does not: the cut of sqrt(-s) lies in every right half-plane.
    is_monomial = x != FREQUENCY and not parts.exponent and all(b == parameter(x) for b, _ in parts.powers)
    return parts if is_monomial or taken_as_positive(parts.constant) else None


def _is_positive_polynomial(polynomial: Scalar, x: str) -> bool:
    """Of a monic one."""
    return x != TIME or all(taken_as_positive(item) for item in coefficient_list(polynomial, x) if item)


def _parts_of_term(term: Term, x: str) -> Parts | None:
    is_real = is_linear(term.exponent, x) and adopt(real_if(term.exponent / parameter(x)))
    if term.calls or not is_real or not all(adopt(real_if(count)) for _, count in term.powers):
        return None
    powers = list(term.powers)
    for side, polynomial in ((1, numerator(term.rational)), (-1, denominator(term.rational))):
        for base, count in irreducible_factors(polynomial, x, real_roots=True):
            if not _is_positive_polynomial(base, x):
                return None
            powers.append((base, fmpq(side * count)))
    return Parts(leading(term.rational, x), term.exponent, powers)


def _parts_of_sum(value: Scalar, x: str) -> Parts | None:
    terms = split(value, x)
    if len(terms) == 1:
        return _parts_of_term(terms[0], x)
    if _is_difference_of_roots(terms, x):  # u - v = (u^2 - v^2)/(u + v)
        first, second = (term.value(x) for term in terms)
        top, bottom = (_parts_of_quotient(part, x) for part in (first**2 - second**2, first - second))
        return top and bottom and top.over(bottom)
    scale, base = with_unit_lead(value, x)
    outside = _parts_of_term(scale, x)
    if outside is None or not _is_positive_sum(split(base, x), x):
        return None
    return outside._replace(powers=[(base, ONE)])


def _parts_of_quotient(value: Scalar, x: str) -> Parts | None:
    top, bottom = (_parts_of_sum(part, x) for part in (numerator(value), denominator(value)))
    return top and bottom and top.over(bottom)


def _is_difference_of_roots(terms: list[Term], x: str) -> bool:
    if len(terms) != 2 or any(term.exponent or term.calls for term in terms):
        return False
    are_roots = all(count == -HALF for term in terms for _, count in term.powers)
    return are_roots and natural_sign(leading(terms[0].rational / terms[1].rational, x)) == -1


def _is_positive_sum(terms: list[Term], x: str) -> bool:
    """It is if each term is, and so is 1 + c*exp(-a*x) for c >= -1."""
    if (binomial := exponential_binomial(terms, x)) is not None:
        weight, rate = binomial
        return taken_as_positive(rate) and (x != TIME or weight == -1 or taken_as_positive(weight + 1))
    parts = [_parts_of_term(term, x) for term in terms]
    return all(part is not None and taken_as_positive(part.constant) for part in parts)


def exponential_binomial(terms: list[Term], x: str) -> tuple[Scalar, Scalar] | None:
    """The c and a of 1 + c*exp(-a*x)."""
    if len(terms) != 2 or Term(ONE) not in terms:
        return None
    other = terms[1 - terms.index(Term(ONE))]
    if other.powers or other.calls or varies(other.rational, x) or not is_linear(other.exponent, x):
        return None
    return other.rational, -other.exponent / parameter(x)
