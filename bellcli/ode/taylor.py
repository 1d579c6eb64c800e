"""The Taylor series of the solution through a regular point, over any field.

Let F have order r, and put y(x0 + h) = y_0 + y_1 h + ... into it. The point gives y_0 to y_r. For k >= 1, the
newest coefficient of y that reaches h^k in F is y_(k+r), through the highest derivative alone:

    coefficient k of F = S * (k + r)!/k! * y_(k+r) + terms in earlier coefficients,

where S is the separant at the point. So each y_(k+r) is found by computing coefficient k with y_(k+r) = 0,
and dividing. This fails where S is zero, and modulo a prime that is less than the count of terms.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from math import factorial, perm

from bellcli.constants.algebra.univariate import Element

Exponents = tuple[int, ...]  # of x, y, y', ...


def taylor(terms: Mapping[Exponents, Element], point: Sequence[Element], length: int) -> list[Element]:
    """The first coefficients of y(x0 + h), where `point` is (x0, y, y', ...) and `terms` vanish there.

    The solution of y' - y^2 = 0 with y(0) = 2 is 2/(1 - 2x):

    >>> taylor({(0, 0, 1): fmpq(1), (0, 2, 0): fmpq(-1)}, [fmpq(0), fmpq(2), fmpq(4)], 5)
    [2, 4, 8, 16, 32]
    """
    order = len(point) - 2
    zero = point[-1] * 0  # of the field; adding it to a number brings that number into the field
    recipes = _recipes(terms)
    monomials = sorted(recipes, key=sum)
    unit = (0,) * len(point)
    series = {exponents: [zero] * length for exponents in (unit, *monomials)}
    series[unit][0] = zero + 1
    variables = [[zero + value, *[zero] * length] for value in point]  # the series of x, y, y', ...
    variables[0][1] = zero + 1
    y = [(zero + value) / factorial(k) for k, value in enumerate(point[1:])]

    def update(k: int) -> Element:
        """Sets coefficient k of every derivative and every monomial from y, and returns that of F."""
        for derivative in range(order + 1):
            variables[derivative + 1][k] = y[k + derivative] * perm(k + derivative, derivative)
        for exponents in monomials:
            smaller, place = recipes[exponents]
            pairs = zip(series[smaller], variables[place][k::-1])
            series[exponents][k] = sum((a * b for a, b in pairs if a and b), zero)
        return sum((series[exponents][k] * value for exponents, value in terms.items()), zero)

    update(0)
    separant = zero
    for (*others, power), coefficient in terms.items():
        if power:
            separant = separant + series[(*others, power - 1)][0] * (coefficient * power)
    inverse = (zero + 1) / separant
    for k in range(1, length - order):
        y.append(zero)
        y[-1] = -update(k) * inverse / perm(k + order, order)
        update(k)  # again, now with the true value
    return y[:length]


def _recipes(monomials: Iterable[Exponents]) -> dict[Exponents, tuple[Exponents, int]]:
    """Each monomial as a smaller one times its last variable, so that its series costs one product."""
    recipes: dict[Exponents, tuple[Exponents, int]] = {}
    for exponents in monomials:
        while any(exponents) and exponents not in recipes:
            place = max(index for index, power in enumerate(exponents) if power)
            smaller = (*exponents[:place], exponents[place] - 1, *exponents[place + 1 :])
            recipes[exponents] = smaller, place
            exponents = smaller
    return recipes
