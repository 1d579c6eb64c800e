"""The Taylor series of the solution through a point where the separant does not vanish, over any field."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from math import factorial, perm

from bellcli.constants.algebra.univariate import Element


def taylor(terms: Mapping[tuple[int, ...], Element], point: Sequence[Element], length: int) -> list[Element]:
    """The first coefficients of y(x0 + h), where `point` is (x0, y, y', ...) and `terms` vanish there.

    Coefficient k of F is the separant times a multiple of one new coefficient of y, plus known ones. That
    coefficient is therefore the value, at the point, of the pseudo-remainder of a higher derivative.
    """
    order, zero = len(point) - 2, point[-1] * 0
    # Each monomial is a smaller one times a variable, so all their series grow by one product at a time.
    recipes: dict[tuple[int, ...], tuple[tuple[int, ...], int]] = {}
    for exponents in terms:
        while any(exponents) and exponents not in recipes:
            place = max(index for index, power in enumerate(exponents) if power)
            smaller = (*exponents[:place], exponents[place] - 1, *exponents[place + 1 :])
            recipes[exponents], exponents = (smaller, place), smaller
    ordered = sorted(recipes, key=sum)
    series = {exponents: [zero] * length for exponents in ((0,) * len(point), *ordered)}
    series[(0,) * len(point)][0] = zero + 1
    variables = [[zero + value, *[zero] * length] for value in point]
    variables[0][1] = zero + 1
    y = [(zero + value) / factorial(k) for k, value in enumerate(point[1:])]

    def coefficient(k: int) -> Element:
        for derivative in range(order + 1):
            variables[derivative + 1][k] = y[k + derivative] * perm(k + derivative, derivative)
        for exponents in ordered:
            smaller, place = recipes[exponents]
            pairs = zip(series[smaller], variables[place][k::-1])
            series[exponents][k] = sum((a * b for a, b in pairs if a and b), zero)
        return sum((series[exponents][k] * value for exponents, value in terms.items()), zero)

    coefficient(0)
    lowered = [
        (series[(*powers[:-1], powers[-1] - 1)][0], c * powers[-1])
        for powers, c in terms.items()
        if powers[-1]
    ]
    inverse = (zero + 1) / sum((a * b for a, b in lowered), zero)
    for k in range(1, length - order):
        y.append(zero)
        y[-1] = -coefficient(k) * inverse / perm(k + order, order)
        coefficient(k)
    return y[:length]
