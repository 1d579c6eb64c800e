"""The part of a transform that does not tend to 0 for large s. If it is a polynomial, it gives the impulses."""

from __future__ import annotations

from collections.abc import Iterator

from flint import fmpq

from bellcli.closed.algebra import bases
from bellcli.closed.algebra.signs import taken_as_right_of_zero
from bellcli.closed.algebra.terms import raised
from bellcli.closed.algebra.variables import FREQUENCY, TIME, S
from bellcli.closed.working import Unreached
from bellcli.constants.algebra.field import ZERO, Scalar, total
from bellcli.constants.algebra.trees import to_expression
from bellcli.constants.values import powers
from bellcli.errors import OutsideClass
from bellcli.laplace import watson
from bellcli.series.blocks import Term
from bellcli.series.expand import expand
from bellcli.series.expander import Approach
from bellcli.series.germ import Factor


def _first_terms(function: Scalar, x: str, past: int) -> Iterator[tuple[Factor, Term]]:
    try:
        germ = expand(to_expression(function), Approach(x, at_infinity=x == FREQUENCY), fmpq(past))
    except OutsideClass:
        raise Unreached(function, x) from None
    for factor, series in germ.parts:
        yield from ((factor, term) for term in series.terms(below=fmpq(past + 1)))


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
