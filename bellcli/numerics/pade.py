"""Padé approximants of a power series whose coefficients are balls."""

from __future__ import annotations

from flint import acb, acb_mat, acb_poly

LARGEST_DEGREE = 40  # of the denominator


def approximant(coefficients: list[acb]) -> tuple[acb_poly, acb_poly]:
    """P and Q such that P/Q begins with the series C, and their degrees l and m are as equal as can be.

    With Q(0) = 1, the coefficients l + 1 to l + m of Q*C must vanish. These are m linear equations for Q,
    and P is then Q*C up to the power l. Where the system cannot be shown to be regular, the next lower m
    is tried, and at last the series itself is returned. Q may have zeros where the function has no pole,
    and nothing bounds the distance from P/Q to the function.

    From 1 + x + x^2/2 comes (1 + x/2)/(1 - x/2):

    >>> top, bottom = approximant([acb(1), acb(1), acb(0.5)])
    >>> [[float(item.real) for item in part.coeffs()] for part in (top, bottom)]
    [[1.0, 0.5], [1.0, -0.5]]
    """
    for m in range(min(len(coefficients) // 2, LARGEST_DEGREE), 0, -1):
        top_degree = min(len(coefficients) - 1 - m, m)
        padded = coefficients + [acb(0)] * m  # an index below 0 finds a zero
        system = acb_mat([[padded[top_degree + i - j] for j in range(m)] for i in range(m)])
        right_side = acb_mat([[-coefficients[top_degree + 1 + i]] for i in range(m)])
        try:
            solved = system.solve(right_side)
        except ZeroDivisionError:
            continue
        bottom = acb_poly([acb(1), *solved.entries()])
        product = bottom * acb_poly(coefficients[: top_degree + 1])
        return acb_poly(product.coeffs()[: top_degree + 1]), bottom
    return acb_poly(coefficients), acb_poly([1])
