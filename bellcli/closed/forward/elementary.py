"""The transform of t^p * log(t)^k * exp(rate*t), which covers every exponential polynomial."""

from __future__ import annotations

from flint import fmpq

from bellcli.closed.algebra import bases
from bellcli.closed.algebra.calls import call_value
from bellcli.closed.algebra.terms import Term, is_linear
from bellcli.closed.algebra.variables import FREQUENCY, TIME, S, T, varies
from bellcli.closed.powers import logarithm_count, logarithm_weights
from bellcli.constants.algebra import ring as rings
from bellcli.constants.algebra.field import IMAGINARY_UNIT, ZERO, Scalar, as_integer, fraction
from bellcli.constants.algebra.polynomials import coefficient_list, degree, denominator, horner
from bellcli.constants.decision.signs import is_known_real


def powers_of(term: Term) -> list[tuple[Scalar, Scalar]] | None:
    """The coefficient and the power p of each part, or None for a term of another kind."""
    bottom = denominator(term.rational)
    lowest = degree(bottom, TIME)
    if varies(bottom / T**lowest, TIME) or any(base != T for base, _ in term.powers):
        return None
    if logarithm_count(term, T) is None or not is_linear(term.exponent, TIME):
        return None
    start = (term.powers[0][1] if term.powers else ZERO) - lowest
    items = coefficient_list(term.rational * T**lowest, TIME)
    return [(item, start + power) for power, item in enumerate(items) if item]


def without_i(value: Scalar) -> tuple[Scalar, Scalar]:
    """The u and v of u + I*v. They need not be real, if there are parameters."""
    if isinstance(value, fmpq) or rings.IMAGINARY not in value.atoms():
        return value, ZERO
    place = value.ring.atoms.index(rings.IMAGINARY)
    plain = fraction(value.ring, value.top.subs({place: 0}), value.bottom)
    return plain, (value - plain) / IMAGINARY_UNIT


def transform_power(power: Scalar, logarithms: int, rate: Scalar, paired: bool = False) -> Scalar:
    """gamma(p + 1)/w^(p + 1) for w = s - rate, or its derivatives in p.

    For a rate u + I*v, w is written with its modulus and with the angle atan(v/(s - u)). Then I cancels
    between the two halves of a sine or a cosine. If v may be complex, that form holds only right of both
    u + I*v and u - I*v, so it is kept for a rate that is `paired` with the other one.

    >>> to_string(transform_power(fmpq(2), 0, fmpq(-1))).replace("_'", "")
    '2/(s + 1)^3'
    """
    weights = logarithm_weights(power + 1, logarithms, forward=True)
    whole = as_integer(power)
    if whole is not None and len(weights) == 1:
        return weights[0] / (S - rate) ** (whole + 1)
    damping, frequency = without_i(rate)
    if not frequency or not (paired or is_known_real(frequency)):
        logarithm, factor = bases.logarithm(S - rate, FREQUENCY), bases.power(S - rate, -power - 1, FREQUENCY)
        return horner(weights, logarithm) * factor
    square = (S - damping) ** 2 + frequency * frequency
    angle = call_value("atan", [frequency / (S - damping)], FREQUENCY, opened=False)
    if whole is not None:
        factor = (S - rate) ** (-whole - 1)
    else:
        cosine, sine = (call_value(name, [angle * (power + 1)], FREQUENCY, False) for name in ("cos", "sin"))
        factor = (cosine + sine * IMAGINARY_UNIT) * bases.power(square, -(power + 1) / 2, FREQUENCY)
    return horner(weights, bases.logarithm(square, FREQUENCY) / 2 - angle * IMAGINARY_UNIT) * factor
