"""The algorithms by name, and what each would cost."""

from __future__ import annotations

from collections.abc import Callable

from bellcli.bell.convolution import convolution, factorized, leading_zeros, prime_factors, shifted
from bellcli.bell.partitions import count_partitions, partitions
from bellcli.bell.problem import Problem, Table
from bellcli.bell.recurrence import recurrence
from bellcli.bell.series import series

ALGORITHMS: dict[str, Callable[[Problem], Table]] = {
    "partitions": partitions,
    "recurrence": recurrence,
    "convolution": convolution,
    "factorized": factorized,
    "shifted": shifted,
    "series": series,
}


def first_count(n: int, k: int) -> int:
    """Q1 of (25)."""
    return k * n**2 + 2 * (-(k**2) + k + 1) * n + k**3 - 2 * k**2 + 2


def second_count(n: int, k: int) -> int:
    """Q2 of (30) and (31), with the squares completed."""
    primes = prime_factors(k)
    loops = sum(prime * (n + j - sum(primes[:j])) ** 2 for j, prime in enumerate(primes, 1))
    return loops + 2 * n + 2 * len(primes) - sum(primes)


def third_count(n: int, k: int, zeros: int) -> int:
    """Q3 of (43); nothing is computed when the result is zero at sight."""
    primes = prime_factors(k)
    return (
        second_count(n - k * zeros, k) + max(0, zeros + len(primes) - sum(primes))
        if n >= k * (zeros + 1)
        else 0
    )


def estimate_operations(name: str, problem: Problem, enough: int) -> int:
    """Roughly how many sums and products an algorithm needs; any count past `enough` will do."""
    if name == "partitions":
        total = 0
        for n, k in ((n, k) for k, indices in problem.wanted.items() for n in indices):
            total += 4 * count_partitions(n, k, 1, enough)
            if total > enough:
                break
        return total
    if name in ("factorized", "shifted"):
        zeros = leading_zeros(problem) if name == "shifted" else 0
        return sum(third_count(max(indices), k, zeros) for k, indices in problem.wanted.items())
    widths = problem.widths()
    if name == "series":
        return 20 * sum(widths[k] for k in problem.wanted)
    return sum(width**2 for width in widths.values()) * (3 if name == "recurrence" else 1)
