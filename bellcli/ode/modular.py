"""The solution through a random point modulo a prime, which proves most "no" answers at once.

A simple point modulo the prime lifts to one in characteristic 0, with transcendental parameters, and its
Taylor series reduces to the one found here. If this is no polynomial or rational function of a given
degree, neither is the general solution. The converse can fail at an unlucky point or prime, so a solution
that this suggests is always built again exactly, and substituted.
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

# An irreducible polynomial of degree d has a root modulo at least one prime in d, on average.
_PRIMES_PER_DEGREE = 40
_SEED = 0  # so that every run gives the same answer


def _image(value: Scalar, prime: int, values: dict[object, nmod], generator: random.Random) -> nmod:
    """A polynomial in atoms that have no relations, modulo the prime. Each atom gets a random value."""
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
    generator, degree = random.Random(_SEED), equation.degree(equation.order)
    for prime in islice(word_primes(), _PRIMES_PER_DEGREE * (degree + 1)):
        values: dict[object, nmod] = {}
        terms = {powers: _image(c, prime, values, generator) for powers, c in equation.terms.items()}
        point = [nmod(generator.randrange(prime), prime) for _ in range(equation.order + 1)]
        univariate = [nmod(0, prime)] * (
            degree + 1
        )  # F at the point, as a polynomial in its highest derivative
        for powers, coefficient in terms.items():
            for value, power in zip(point, powers):
                coefficient = coefficient * value**power
            univariate[powers[-1]] += coefficient
        roots = nmod_poly(univariate, prime).roots() if any(univariate) else []
        for root, multiplicity in roots:
            if multiplicity == 1:  # so the separant is not zero
                return taylor(terms, [*point, root], length)
    raise UndecidedError("no regular point of the equation was found")
