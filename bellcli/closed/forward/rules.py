"""The transform of a function without steps, by the first rule that takes each of its terms."""

from __future__ import annotations

from collections.abc import Callable

from flint import fmpq

from bellcli.closed import hypergeometric
from bellcli.closed.algebra.derivative import apply_polynomial, derivative
from bellcli.closed.algebra.normal import normal, opened_terms
from bellcli.closed.algebra.polynomials import is_polynomial
from bellcli.closed.algebra.signs import taken_as_right_of_zero
from bellcli.closed.algebra.terms import Term, is_linear, name_of, split
from bellcli.closed.algebra.variables import FREQUENCY, TIME, S, T
from bellcli.closed.forward.elementary import powers_of, transform_power, without_i
from bellcli.closed.powers import logarithm_count
from bellcli.closed.reduction import Pending, fractions_of
from bellcli.closed.working import Unreached, Working
from bellcli.constants.algebra.field import ZERO, Scalar, generator, parameters, total
from bellcli.constants.algebra.polynomials import coefficient_list
from bellcli.constants.algebra.trees import to_expression
from bellcli.constants.decision.decide import part_sign
from bellcli.errors import Refusal
from bellcli.laplace.pieces import OPERATORS
from bellcli.series.expand import expand
from bellcli.series.expander import Approach
from bellcli.syntax.tree import Node

_POWER_RULE = "The transform of t^p*exp(a*t) is gamma(p + 1)/(s - a)^(p + 1)."
_LOGARITHM_RULE = " A factor log(t) is a derivative in p."


class Rules:
    """`operator` transforms an integral or a sum. `finite_parts` tells whether some term was not integrable."""

    def __init__(self, terms: list[Term], working: Working, operator: Callable[[Node], Scalar]) -> None:
        self.pending = Pending(terms, TIME, working)
        self.working, self.operator = working, operator
        self.exponents = [term.exponent for term in terms]
        self.finite_parts = False

    def transform(self) -> Scalar:
        return total([self.of_term(term) for term in self.pending])

    def of_term(self, term: Term) -> Scalar:
        for rule in (self.elementary, self.by_table, self.by_fractions, self.of_call, self.as_pfq):
            if (result := rule(term)) is not None:
                return result
        if (result := self.by_table(term, last_resort=True)) is None:
            raise Unreached(term.value(TIME), TIME)
        return result

    def elementary(self, term: Term) -> Scalar | None:
        parts = powers_of(term)
        if parts is None:
            return None
        for _, power in parts:
            if not parameters(power):
                self.finite_parts |= part_sign(power + 1, imaginary=False) <= 0
            elif not taken_as_right_of_zero(power + 1):
                return None
        logarithms, rate = logarithm_count(term, T) or 0, term.exponent / T
        paired = (without_i(rate)[0] * 2 - rate) * T in self.exponents
        result = total(weight * transform_power(power, logarithms, rate, paired) for weight, power in parts)
        self.working.note(_POWER_RULE + (_LOGARITHM_RULE if logarithms else ""), (term.value(TIME), result))
        return result

    def by_table(self, term: Term, last_resort: bool = False) -> Scalar | None:
        from bellcli.closed.table.matching import find, other_side

        match = find(term, TIME, last_resort, self.pending.can_take)
        if match is None:
            return None
        self.finite_parts |= match.pair.finite_part
        self.pending.take_away(match.surplus)
        result = times_polynomial(match.polynomial, other_side(match, FREQUENCY, S - match.rate))
        self.working.note(match.wording(TIME), (term.value(TIME) + match.surplus, result))
        return result

    def by_fractions(self, term: Term) -> Scalar | None:
        parts = fractions_of(term, TIME)
        return total([self.of_term(part) for part in parts]) if len(parts) > 1 else None

    def of_call(self, term: Term) -> Scalar | None:
        """A polynomial and an exponential times one call, which is an operator or has a simpler derivative."""
        if term.powers or len(term.calls) != 1 or term.calls[0][1] != 1:
            return None
        if not (is_polynomial(term.rational, TIME) and is_linear(term.exponent, TIME)):
            return None
        atom = term.calls[0][0]
        image = (
            self.operator(atom.expression)
            if name_of(atom) in OPERATORS
            else self.by_derivative(generator(atom))
        )
        if image is None:
            return None
        return times_polynomial(coefficient_list(term.rational, TIME), shifted(image, term.exponent / T))

    def by_derivative(self, call: Scalar) -> Scalar | None:
        """(f(0) + the transform of f')/s, if f cannot jump. A logarithm in normal form has a positive base."""
        [(atom, _)] = split(call, TIME)[0].calls
        if name_of(atom) not in _PRIMITIVES or not (name_of(atom) == "log" or _is_power(atom.arguments[-1])):
            return None
        if (start := _value_at_zero(call)) is None:
            return None
        with self.working.attempt():
            slope = opened_terms(to_expression(derivative(call, TIME)), TIME)
            inner = Rules(slope, self.working, self.operator)
            result = (inner.transform() + start) / S
            self.working.note(
                "A function has the transform (f(0) + G(s))/s, where G is that of f'.", (call, result)
            )
            return result
        return None

    def as_pfq(self, term: Term) -> Scalar | None:
        result = hypergeometric.termwise(term, TIME) if is_linear(term.exponent, TIME) else None
        if result is None:
            return None
        result = shifted(result, term.exponent / T)
        self.working.note("A series pFq is transformed term by term.", (term.value(TIME), result))
        return result


# The calls whose derivatives are simpler than they are.
_PRIMITIVES = ("log", "atan", "erfc", "erfi", "fresnels", "fresnelc", "Si", "Shi", "lowergamma", "uppergamma")


def shifted(transform: Scalar, rate: Scalar) -> Scalar:
    """The transform after a factor exp(rate*t)."""
    return normal(to_expression(transform), FREQUENCY, {FREQUENCY: S - rate}) if rate else transform


def times_polynomial(polynomial: list[Scalar], transform: Scalar) -> Scalar:
    """A factor t is -d/ds."""
    return apply_polynomial(
        [item * (-1) ** power for power, item in enumerate(polynomial)], transform, FREQUENCY
    )


def _is_power(argument: Scalar) -> bool:
    """Or a polynomial times a power."""
    [term, *others] = split(argument, TIME)
    return not (others or term.exponent or term.calls) and powers_of(term) is not None


def _value_at_zero(function: Scalar) -> Scalar | None:
    try:
        terms = expand(to_expression(function), Approach(TIME), ZERO).plain().terms(below=fmpq(1))
    except Refusal:
        return None
    if any(part_sign(term.power, imaginary=False) < 0 or (term.log and not term.power) for term in terms):
        return None
    return total(term.coefficient for term in terms if not term.power)
