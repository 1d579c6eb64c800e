"""Taghavian's three algorithms: convolution powers of x_j/j!, plain, by prime factors, and shifted."""

from __future__ import annotations

from flint import fmpz

from bellcli.bell.problem import Element, Problem, Table, sum_of_products


def _convolve(sequence: list[Element], column: list[Element], width: int) -> list[Element]:
    """From column l - 1 of the ordinary polynomials to column l, each from its diagonal down."""
    return [sum_of_products(sequence, column[i::-1]) for i in range(width)]


def _column_zero(problem: Problem, width: int) -> list[Element]:
    return [problem.unit, *[problem.zero] * (width - 1)]


def convolution(problem: Problem) -> Table:
    """Algorithm 1."""
    widths, factorials = problem.widths(), problem.factorials(problem.top)
    sequence = problem.to_ordinary(range(1, widths[1] + 1), factorials)
    table: Table = {}
    column = _column_zero(problem, widths[1])
    for k, width in widths.items():
        column = _convolve(sequence, column, width)
        table.update(
            {
                (n, k): problem.from_ordinary(column[n - k], n, k, factorials)
                for n in problem.wanted.get(k, ())
            }
        )
    return table


def prime_factors(k: int) -> list[int]:
    """Largest first, the order (28) that Theorem 3 proves optimal."""
    return sorted((int(prime) for prime, count in fmpz(k).factor() for _ in range(count)), reverse=True)


def leading_zeros(problem: Problem) -> int:
    return next((j for j, value in enumerate(problem.values) if value != problem.zero), len(problem.values))


def factorized(problem: Problem, zeros: int = 0) -> Table:
    """Algorithm 2, and Algorithm 3 for a sequence that begins with so many zeros."""
    factorials = problem.factorials(problem.top)
    table: Table = {(n, k): problem.zero for k, indices in problem.wanted.items() for n in indices}
    for k, indices in problem.wanted.items():
        primes, top = prime_factors(k), max(indices) - k * zeros
        if top < k:
            continue
        width = top + len(primes) - sum(primes)
        sequence = problem.to_ordinary(range(zeros + 1, zeros + width + 1), factorials)
        for prime in reversed(primes):  # B(n, p*q) of x is B(n, q) of B(., p): Theorem 1
            column = _column_zero(problem, width)
            for _ in range(prime):
                column = _convolve(sequence, column, width)
            sequence = [*[problem.zero] * (prime - 1), *column]
            width += prime - 1
        for n in indices:
            if n > k * zeros:
                table[n, k] = problem.from_ordinary(sequence[n - k * zeros - 1], n, k, factorials)
    return table


def shifted(problem: Problem) -> Table:
    """Algorithm 3."""
    return factorized(problem, leading_zeros(problem))
