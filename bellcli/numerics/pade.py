"""Padé approximants."""

from __future__ import annotations

from flint import acb, acb_mat, acb_poly

LARGEST_DEGREE = 40


def approximant(coefficients: list[acb]) -> tuple[acb_poly, acb_poly]:
    """The diagonal approximant, or the next lower one that exists."""
    for m in range(min((len(coefficients) - 1) // 2 + (len(coefficients) % 2 == 0), LARGEST_DEGREE), 0, -1):
        degree = min(len(coefficients) - 1 - m, m)
        padded = [*coefficients, *[acb(0)] * m]  # an index below 0 finds a zero
        system = acb_mat([[padded[degree + i - j] for j in range(m)] for i in range(m)])
        try:
            solved = system.solve(acb_mat([[-coefficients[degree + 1 + i]] for i in range(m)]))
        except ZeroDivisionError:
            continue
        bottom = acb_poly([acb(1), *solved.entries()])
        return acb_poly((bottom * acb_poly(coefficients[: degree + 1])).coeffs()[: degree + 1]), bottom
    return acb_poly(coefficients), acb_poly([1])
