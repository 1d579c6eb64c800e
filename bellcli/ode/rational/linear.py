"""Decides whether all solutions of a_n y^(n) + ... + a_0 y = f are rational, and finds them.

If they are, every singular point is regular and has n distinct integer exponents. At the roots of an
irreducible factor p of a_n, y = p^m gives the indicial equation

    sum of (a_k/a_n) (p/p')^(n-k) m (m - 1) ... (m - k + 1) = 0  modulo p.

A solution vanishes there at least to the order e of the least exponent, or of p^n f/a_n if that is less. So it
is the product U of all p^e, times a polynomial: 1/U is Abramov's universal denominator. The polynomials come
from `particular.linear`, and the general solution is rational exactly if there are enough of them.

For x^2 y'' = 2y the exponents at 0 are -1 and 2. So U = 1/x, and the polynomials are 1 and x^3.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import comb
from typing import NamedTuple

from bellcli.constants.algebra import polynomials
from bellcli.constants.algebra.field import ONE, Constant, Scalar, parameter, parameters, product, total
from bellcli.constants.algebra.polynomials import coefficient_list, denominator, numerator
from bellcli.constants.algebra.trees import describe
from bellcli.constants.algebra.univariate import divide
from bellcli.ode.families import free_names
from bellcli.ode.particular.linear import linear_solutions
from bellcli.ode.rational.exponents import constant_ratio, falling, only_integer_roots


class NotRational(Exception):
    """Some solution is proved not to be rational. The message says why."""


class Space(NamedTuple):
    """The solutions: `unit` times the sum of the polynomial `particular` and a combination of the `basis`."""

    unit: Scalar
    particular: list[Scalar]
    basis: list[list[Scalar]]  # in order of degree
    factors: list[Scalar]  # whose roots are the singular points
    nonzero: list[Scalar]


def has_radicals(value: Scalar) -> bool:
    return isinstance(value, Constant) and any(atom.algebraic for atom in value.atoms())


def rational_space(operator: Sequence[Scalar], right: Scalar, x: str) -> Space:
    """`operator[k]` is a_k/a_n and `right` is f/a_n. Their denominators must hold no radicals.

    >>> space = rational_space([evaluate(parse("-2/x^2")), fmpq(0), fmpq(1)], fmpq(0), "x")
    >>> to_string(space.unit), space.basis
    ('1/x', [[1], [0, 0, 0, 1]])
    """
    order = len(operator) - 1
    _check_infinity(operator, x)
    common = _common_denominator([*operator, right])
    factors = [part for part, _ in polynomials.factor(common) if x in parameters(part)]
    powers = [_least_exponent(operator, part, x) for part in factors]
    if right:
        powers = [min(power, _valuation(right, part) + order) for power, part in zip(powers, factors)]

    slope = total(power * polynomials.derivative(part, x) / part for power, part in zip(powers, factors))
    ratios = [ONE, slope]  # U^(j)/U
    while len(ratios) <= order:
        ratios.append(polynomials.derivative(ratios[-1], x) + ratios[-1] * slope)
    moved = [
        total(operator[k] * ratios[k - j] * comb(k, j) for k in range(j, order + 1)) for j in range(order + 1)
    ]
    unit = product(map(pow, factors, powers))
    common = _common_denominator([*moved, right / unit])
    found = linear_solutions(
        [coefficient_list(item * common, x) for item in moved], coefficient_list(right / unit * common, x)
    )
    if len(found.basis) < order:  # the exponents are integers, so only a logarithm is left
        raise NotRational("a solution has a logarithm at a singular point")
    if found.particular is None:
        raise NotRational("the right side brings a logarithm into every solution")
    return Space(unit, found.particular, found.basis, factors, found.nonzero)


def _common_denominator(values: Sequence[Scalar]) -> Scalar:
    common: Scalar = ONE
    for value in values:
        common = common * denominator(value * common)
    return common


def _valuation(value: Scalar, part: Scalar) -> int:
    """The power of an irreducible polynomial in a rational function that is not 0."""
    for side, whole in ((1, numerator(value)), (-1, denominator(value))):
        count = 0
        while denominator(whole := whole / part) == 1:
            count += 1
        if count:
            return side * count
    return 0


def _check_infinity(operator: Sequence[Scalar], x: str) -> None:
    order, m = len(operator) - 1, _exponent_name(operator, x)
    terms = []
    for k, item in enumerate(operator):
        top, bottom = (coefficient_list(part, x) for part in (numerator(item), denominator(item)))
        if top and len(top) - len(bottom) > k - order:
            raise NotRational("infinity is an irregular singular point")
        if top and len(top) - len(bottom) == k - order:
            terms.append(top[-1] / bottom[-1] * falling(parameter(m), k))
    _exponents(total(terms), m, "infinity")


def _exponent_name(operator: Sequence[Scalar], x: str) -> str:
    [name] = free_names(1, frozenset({x}).union(*map(parameters, operator)), "mkr")
    return name


def _least_exponent(operator: Sequence[Scalar], part: Scalar, x: str) -> int:
    order, m = len(operator) - 1, _exponent_name(operator, x)
    modulus = coefficient_list(part, x)
    is_point = len(modulus) == 2
    where = f"{x} = {describe(-modulus[0] / modulus[1])}" if is_point else f"a root of {describe(part)}"
    if any(item and _valuation(item, part) < k - order for k, item in enumerate(operator)):
        raise NotRational(f"{where} is an irregular singular point")
    step = part / polynomials.derivative(part, x)
    weights = [item * step ** (order - k) for k, item in enumerate(operator)]
    values = [
        constant_ratio(
            *(divide(coefficient_list(side, x), modulus)[1] for side in (numerator(w), denominator(w)))
        )
        for w in weights
    ]
    known = [value for value in values if value is not None]
    if len(known) == len(values):
        return _exponents(total(value * falling(parameter(m), k) for k, value in enumerate(known)), m, where)[
            0
        ]
    roots = None
    if any(map(has_radicals, weights)):  # p may split, and its roots may differ in their exponents
        indicial = total(weight * falling(parameter(m), k) for k, weight in enumerate(weights))
        roots = only_integer_roots(coefficient_list(polynomials.resultant(part, indicial, x), m))
    if roots is None:
        raise NotRational(f"the exponents at {where} are not all integers")
    return roots[0]


def _exponents(indicial: Scalar, m: str, where: str) -> list[int]:
    roots = only_integer_roots(coefficient_list(indicial, m))
    if roots is None:
        raise NotRational(f"the exponents at {where} are not all integers")
    if len(set(roots)) < len(roots):
        raise NotRational(f"two exponents at {where} are equal, which brings a logarithm")
    return roots
