"""The solution through a random point modulo a prime, which proves most "no" answers at once.

A simple point modulo the prime lifts to one in characteristic 0, with transcendental parameters, and its
Taylor series reduces to the one found here. If this is no polynomial or rational function of a given
degree, neither is the general solution.
"""

from __future__ import annotations

import random
from itertools import islice

from flint import fmpq, nmod, nmod_poly

from bellcli.constants.algebra.field import Scalar
from bellcli.errors import UndecidedError
from bellcli.ode.equation import Equation
from bellcli.ode.taylor import taylor
from bellcli.primes import word_primes


def _image(value: Scalar, prime: int, values: dict[object, nmod], generator: random.Random) -> nmod:
    """Of a polynomial in atoms that have no relations."""
    if isinstance(value, fmpq):
        return nmod(value, prime)
    result = nmod(0, prime)
    for exponents, coefficient in value.top.terms():
        term = nmod(coefficient, prime)
        for atom, exponent in zip(value.ring.atoms, exponents):
            term *= values.setdefault(atom, nmod(generator.randrange(prime), prime)) ** int(exponent)
        result += term
    return result


def generic_series(equation: Equation, length: int) -> list[nmod]:
    """For an irreducible equation with whole coefficients. Many a prime has no point, so several are tried."""
    generator, degree = random.Random(0), equation.degree(equation.order)
    for prime in islice(word_primes(), 40 * degree + 40):
        values: dict[object, nmod] = {}
        terms = {powers: _image(c, prime, values, generator) for powers, c in equation.terms.items()}
        point = [nmod(generator.randrange(prime), prime) for _ in range(equation.order + 1)]
        top = [nmod(0, prime)] * (degree + 1)
        for powers, coefficient in terms.items():
            for value, power in zip(point, powers):
                coefficient = coefficient * value**power
            top[powers[-1]] += coefficient
        simple = [root for root, count in nmod_poly(top, prime).roots() if count == 1] if any(top) else []
        if simple:
            return taylor(terms, [*point, simple[0]], length)
    raise UndecidedError("no regular point of the equation was found")
