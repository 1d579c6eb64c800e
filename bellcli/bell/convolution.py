"""Taghavian's three algorithms: convolution powers of x_j/j!, plain, by prime factors, and shifted.

Column k of the ordinary polynomials is the k-th convolution power of their arguments (Lemma 1). The loops here
follow the paper's step by step, products with zero included, so that `comparison` can hold the operations
that they count against the paper's formulas. They are right for all values, and slower than `series`.
"""

from __future__ import annotations

from flint import fmpz

from bellcli.bell.problem import Element, Problem, Table, sum_of_products


def _convolve(sequence: list[Element], column: list[Element], width: int) -> list[Element]:
    """From column l - 1 of the ordinary polynomials to column l, each from its diagonal down."""
    return [sum_of_products(sequence, column[i::-1]) for i in range(width)]


def _column_zero(problem: Problem, width: int) -> list[Element]:
    return [problem.unit, *[problem.zero] * (width - 1)]


def convolution(problem: Problem) -> Table:
    """Algorithm 1: convolve y_j = x_j/j! with itself k times, and multiply entry n by n!/k!.

    That takes about k n^2 operations where n is much larger than k.

    >>> ones = [fmpq(1)] * 6
    >>> convolution(Problem(ones, {3: [6]}, ordinary=False, zero=fmpq(0)))
    {(6, 3): 90}
    """
    widths, factorials = problem.widths(), problem.factorials(problem.top)
    sequence = problem.to_ordinary(range(1, widths[1] + 1), factorials)
    table: Table = {}
    column = _column_zero(problem, widths[1])
    for k, width in widths.items():
        column = _convolve(sequence, column, width)
        for n in problem.wanted.get(k, ()):
            table[n, k] = problem.from_ordinary(column[n - k], n, k, factorials)
    return table


def prime_factors(k: int) -> list[int]:
    """Largest first, the order (28) that Theorem 3 proves optimal. They are applied from the last.

    >>> prime_factors(12)
    [3, 2, 2]
    """
    primes: list[int] = []
    for prime, count in fmpz(k).factor():
        primes += [int(prime)] * count
    return sorted(primes, reverse=True)


def leading_zeros(problem: Problem) -> int:
    return next((j for j, value in enumerate(problem.values) if value != problem.zero), len(problem.values))


def factorized(problem: Problem, zeros: int = 0) -> Table:
    """Algorithm 2, and Algorithm 3 for a sequence that begins with so many zeros.

    The (p*q)-th power is the q-th power of the p-th (Theorem 1). So the count of convolutions is the sum of the
    prime factors of k, and not their product. Nothing is gained if k is prime. The convolutions are longer than
    in Algorithm 1, which can therefore be the cheaper one unless n is much larger than k.

    >>> ones = [fmpq(1)] * 6
    >>> factorized(Problem(ones, {4: [6]}, ordinary=False, zero=fmpq(0)))
    {(6, 4): 65}
    """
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
    """Algorithm 3: if the first m values are zero, z^m divides the series and z^(k*m) its power (Lemma 3).

    So Algorithm 2 runs on the values after them, with n - k*m for n. Six things fall into three pairs in 15 ways:

    >>> shifted(Problem([fmpq(0), fmpq(1)], {3: [6]}, ordinary=False, zero=fmpq(0)))
    {(6, 3): 15}
    """
    return factorized(problem, leading_zeros(problem))
