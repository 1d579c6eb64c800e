"""The derivatives of an inverse function, as sums of Bell polynomials.

If f has the derivatives f_1, f_2, ... at a point, and f_1 is not 0, then those of its inverse are g_1 = 1/f_1 and

    g_n = f_1^(-n) * (sum for k = 1, ..., n - 1 of (-1)^k n (n + 1) ... (n + k - 1) B(n - 1, k)(h_1, h_2, ...)),

where h_j = f_(j+1) / ((j + 1) f_1). That is Lagrange's formula, with Faa di Bruno's for the power (x/f)^n in it.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import perm
from typing import NamedTuple

from flint import fmpq

from bellcli.bell.problem import Problem
from bellcli.bell.recurrence import recurrence
from bellcli.constants.algebra.field import ONE, ZERO, Scalar, dot
from bellcli.constants.decision.decide import tidy


class LagrangeRow(NamedTuple):
    n: int
    derivative: Scalar  # f_n
    argument: Scalar | None  # h_(n-1)
    products: list[tuple[Scalar, Scalar]]  # each weight with its Bell polynomial, where that is not zero
    inverse: Scalar  # g_n


def lagrange_rows(derivatives: Sequence[Scalar]) -> list[LagrangeRow]:
    """From f_1, f_2, ...

    >>> [row.inverse for row in lagrange_rows([fmpq(n) for n in range(1, 6)])]  # of x exp(x)
    [1, -2, 9, -64, 625]
    """
    slope, count = derivatives[0], len(derivatives)
    arguments = [tidy(value / (n * slope)) for n, value in enumerate(derivatives[1:], 2)]
    wanted = {k: list(range(k, count)) for k in range(1, count)}
    table = recurrence(Problem(arguments, wanted, False, ZERO)) if wanted else {}
    rows = [LagrangeRow(1, slope, None, [(ONE, ONE)], tidy(1 / slope))]
    for n in range(2, count + 1):
        products = [
            (fmpq((-1) ** k * perm(n + k - 1, k)), table[n - 1, k]) for k in range(1, n) if table[n - 1, k]
        ]
        total = dot([weight for weight, _ in products], [value for _, value in products])
        rows.append(LagrangeRow(n, derivatives[n - 1], arguments[n - 2], [*products], tidy(total / slope**n)))
    return rows
