"""The derivative of a function in normal form, by the chain rule over its atoms."""

from __future__ import annotations

from flint import fmpq, fmpq_mpoly

from bellcli.closed.algebra.normal import normal
from bellcli.closed.algebra.terms import name_of
from bellcli.closed.working import Unreached
from bellcli.constants.algebra import polynomials
from bellcli.constants.algebra.field import ZERO, Constant, Scalar, fraction, generator, parameter, total
from bellcli.constants.algebra.ring import Atom, Kind
from bellcli.functions import FUNCTIONS


def derivative(value: Scalar, x: str) -> Scalar:
    """Raises `Unreached` for a function whose record has no derivative, or that has x in an order.

    >>> to_string(derivative(normal(parse("atan(1/x)"), "x"), "x"))
    '-1/(x^2 + 1)'
    """
    if isinstance(value, fmpq) or polynomials.is_rational_in(value, x):
        return polynomials.derivative(value, x)
    top, bottom = (_of_polynomial(value, part, x) for part in (value.top, value.bottom))
    return (top - value * bottom) / polynomials.denominator(value)


def _of_polynomial(value: Constant, polynomial: fmpq_mpoly, x: str) -> Scalar:
    ring = value.ring
    return total(
        fraction(ring, polynomial.derivative(place)) * _of_generator(atom, degree, x)
        for place, (atom, degree) in enumerate(ring.degrees.items())
        if x in atom.expression.names and polynomial.degrees()[place] > 0
    )


def _of_generator(atom: Atom, degree: int, x: str) -> Scalar:
    """The generator is a root of the atom, of this degree."""
    root = generator(atom, fmpq(1, degree))
    if atom.kind is Kind.PARAMETER:
        return root / (parameter(x) * degree)
    if atom.content is not None:  # a radical or an exponential
        slope = derivative(atom.content, x)
        return root * (slope / atom.content if atom.kind is Kind.RADICAL else slope) / degree
    record, arguments = FUNCTIONS.get(name_of(atom)), atom.expression.children
    if record is None or record.derivative is None or any(x in order.names for order in arguments[:-1]):
        raise Unreached(generator(atom), x)
    return normal(record.derivative(*arguments), x) * derivative(atom.arguments[-1], x)


def apply_polynomial(coefficients: list[Scalar], value: Scalar, x: str) -> Scalar:
    """P(d/dx) of a function, for the coefficients of P with the lowest first."""
    result: Scalar = ZERO
    for order, coefficient in enumerate(coefficients):
        value = derivative(value, x) if order else value
        result = result + value * coefficient
    return result
