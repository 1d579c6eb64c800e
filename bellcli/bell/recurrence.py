"""The classical recurrence (4), and (7) for ordinary polynomials."""

from __future__ import annotations

from bellcli.bell.problem import Element, Problem, Table, sum_of_products


def recurrence(problem: Problem) -> Table:
    table: Table = {}
    column: list[Element] = []  # B(k + i, k) for i = 0, 1, ...
    for k, width in problem.widths().items():
        if k == 1:
            column = [problem.value(n) for n in range(1, width + 1)]
        else:
            column = [sum_of_products(_weights(problem, k + i, i + 1), column[i::-1]) for i in range(width)]
        table.update({(n, k): column[n - k] for n in problem.wanted.get(k, ())})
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
