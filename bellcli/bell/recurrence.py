"""The classical recurrence, Taghavian's (4):

    B(n, k) = sum for j = 1, ..., n - k + 1 of binomial(n - 1, j - 1) x_j B(n - j, k - 1).

B(n, k) sums over the ways to divide n things into k blocks, with a factor x_j for each block of size j. If the
block that holds the first thing has size j, the binomial picks its other members. For ordinary polynomials,
(7), the binomial is left out. It holds for all values, but takes about k (n - k)^2 operations, and more than
`convolution` does because of the binomials.
"""

from __future__ import annotations

from bellcli.bell.problem import Element, Problem, Table, sum_of_products


def recurrence(problem: Problem) -> Table:
    """Column by column. At x_j = 1 the polynomials count the divisions: Stirling numbers of the second kind.

    >>> ones = [fmpq(1)] * 6
    >>> recurrence(Problem(ones, {2: [3, 4, 5]}, ordinary=False, zero=fmpq(0)))
    {(3, 2): 3, (4, 2): 7, (5, 2): 15}
    """
    table: Table = {}
    column: list[Element] = []  # B(k + i, k) for i = 0, 1, ...
    for k, width in problem.widths().items():
        if k == 1:
            column = [problem.value(n) for n in range(1, width + 1)]
        else:
            column = [sum_of_products(_weights(problem, k + i, i + 1), column[i::-1]) for i in range(width)]
        for n in problem.wanted.get(k, ()):
            table[n, k] = column[n - k]
    return table


def _weights(problem: Problem, n: int, count: int) -> list[Element]:
    """binomial(n - 1, j - 1) * x_j for j = 1, ..., count."""
    weights, binomial = [problem.value(1)], problem.unit
    for j in range(2, count + 1):
        if problem.ordinary:
            weights.append(problem.value(j))
        else:
            binomial = binomial * (n - j + 1) / (j - 1)
            weights.append(problem.value(j) * binomial)
    return weights
