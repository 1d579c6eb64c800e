"""Primes that fit a machine word, for FLINT's modular arithmetic."""

from __future__ import annotations

from collections.abc import Iterator

from flint import fmpz

LARGEST_PRIME = 2**61 - 1


def word_primes() -> Iterator[int]:
    return (candidate for candidate in range(LARGEST_PRIME, 0, -2) if fmpz(candidate).is_prime())
