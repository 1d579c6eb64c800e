"""The part of a transform that does not tend to 0 for large s. If it is a polynomial, it gives the impulses."""

from __future__ import annotations

from collections.abc import Sequence

from flint import fmpq

from bellcli.closed.algebra import bases
from bellcli.closed.algebra.signs import taken_as_right_of_zero
from bellcli.closed.algebra.terms import raised
from bellcli.closed.algebra.variables import FREQUENCY, TIME, S
from bellcli.closed.working import Unreached
from bellcli.constants.algebra.field import ZERO, Scalar, total
from bellcli.constants.algebra.trees import to_expression
from bellcli.constants.decision.conditions import supposing
from bellcli.constants.values import powers
from bellcli.errors import OutsideClass
from bellcli.laplace import watson
from bellcli.series.blocks import Term
from bellcli.series.expand import expand
from bellcli.series.expander import Approach
from bellcli.series.germ import Factor

_EXTRA_ORDERS = (0, 2, 4, 8, 16, 32, 64, 128, 256)
_LONG_GROWTH = 16  # orders; a part that still grows there is no transform


def _first_terms(function: Scalar, x: str, past: int) -> list[tuple[Factor, Term]]:
    """Up to the power `past` at least.

    The order of an expansion leaves out the exponent of a factor, as nu in 1/s^(nu + 2). Such a part is
    taken further, since its first term is the one that needs a condition.
    """
    for extra in _EXTRA_ORDERS:
        try:
            germ = expand(
                to_expression(function), Approach(x, at_infinity=x == FREQUENCY), fmpq(past + extra)
            )
        except OutsideClass:
            raise Unreached(function, x) from None
        parts = [(factor, series.terms(below=fmpq(past + extra + 1))) for factor, series in germ.parts]
        if all(_is_enough(factor, terms, past, extra) for factor, terms in parts):
            return [(factor, term) for factor, terms in parts for term in terms]
    raise Unreached(function, x)


def _is_enough(factor: Factor, terms: Sequence[Term], past: int, extra: int) -> bool:
    if not factor.exponent or not terms:
        return not factor.exponent
    with supposing():  # the next term may be a whole power later
        return extra >= _LONG_GROWTH or taken_as_right_of_zero(terms[-1].power + factor.exponent + 1 - past)


def _unless_decaying(coefficient: Scalar, power: Scalar, logarithms: int) -> Scalar:
    """coefficient * log(s)^logarithms / s^power. A power with parameters is taken to decay, if it can."""
    if taken_as_right_of_zero(power):
        return ZERO
    return coefficient * raised(S, -power, FREQUENCY) * bases.logarithm(S, FREQUENCY) ** logarithms


def growing_part(transform: Scalar) -> Scalar:
    """From its expansion at infinity."""
    return total(
        _unless_decaying(term.coefficient * (-1) ** term.log, term.power + factor.exponent, term.log)
        * powers.exp(-factor.delay * S)
        for factor, term in _first_terms(transform, FREQUENCY, 0)
    )


def growing_part_of_product(polynomial: list[Scalar], function: Scalar) -> Scalar:
    """Of P(s) times the transform of an integrable function, from the expansion of that at t = 0."""
    if len(polynomial) < 2:
        return ZERO
    return total(
        _unless_decaying(image.coefficient * item, image.power - power, image.log)
        for factor, term in _first_terms(function, TIME, len(polynomial) - 2)
        for image in watson.to_frequency([term._replace(power=term.power + factor.exponent)])
        for power, item in enumerate(polynomial)
        if item
    )
