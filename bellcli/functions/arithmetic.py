"""Primes, and the functions of a whole number that come from its prime factors (DLMF 27.2)."""

from __future__ import annotations

from array import array
from bisect import bisect_right
from collections import Counter
from functools import cache, partial, reduce
from itertools import compress
from math import isqrt, log, prod

from flint import fmpq, fmpz

from bellcli import limits
from bellcli.functions.discrete import require_from, sequence
from bellcli.syntax.tree import ONE, ZERO, Call, Node, Number

_SMALLEST_SIEVE = 1024
_SMALL_FACTOR_BITS = 15  # such factors are found by trial division
_LONGEST_TRIED = (
    100  # times the digits that can be factored: a longer number is not even tried for small factors
)
_MOST_ARGUMENTS = 8  # of gcd and lcm


@cache
def _sieve(size: int) -> array[int]:
    """The primes below an even size, by Eratosthenes. Entry k stands for 2k + 1."""
    odd = bytearray([1]) * (size // 2)
    odd[0] = 0
    for p in range(3, isqrt(size) + 1, 2):
        if odd[p // 2]:
            odd[p * p // 2 :: p] = bytes(len(range(p * p // 2, len(odd), p)))
    return array("q", [2]) + array("q", compress(range(1, size, 2), odd))


def _primes_past(bound: int, subject: str) -> array[int]:
    """Those up to the bound, and more: sizes are powers of two, so that a run of terms shares its sieves."""
    limits.SIEVE.check(bound, subject)
    return _sieve(max(1 << bound.bit_length(), _SMALLEST_SIEVE))


def prime(n: int) -> int:
    """Prime number n lies below n (log n + log log n) from n = 6 on, by Rosser's bound.

    >>> prime(1), prime(1000)
    (2, 7919)
    """
    require_from(1, n, "prime")
    limits.SIEVE.check(n, "this prime")
    bound = int(n * (log(n) + log(log(n)))) + 1 if n >= 6 else 0
    return _primes_past(bound, "this prime")[n - 1]


def prime_count(n: int) -> int:
    return bisect_right(_primes_past(max(n, 0), "the argument of primepi"), n)


def primorial(n: int) -> fmpz:
    """The product of the first n primes, as in SymPy and the OEIS."""
    require_from(0, n, "primorial")
    limits.NUMBER_DIGITS.check(limits.digits_of(n * (n.bit_length() + 4)), "a primorial")
    return fmpz.primorial_ui(fmpz(prime(n))) if n else fmpz(1)


def factors(n: int, name: str) -> Counter[fmpz]:
    """The exponent of each prime. The limit is on what is left after the small primes, so 2^1000 is easy."""
    require_from(1, n, name)
    subject = f"the argument of {name}"
    limits.FACTORED_DIGITS.check(limits.digits_of(n.bit_length()) // _LONGEST_TRIED, subject)
    found: Counter[fmpz] = Counter()
    for part, times in fmpz(n).factor_smooth(_SMALL_FACTOR_BITS):
        limits.FACTORED_DIGITS.check(limits.digits_of(part.bit_length()), subject)
        for p, exponent in part.factor():
            found[p] += exponent * times
    return found


def divisor_sigma(n: int, k: int = 1) -> fmpq:
    """The sum of the k-th powers of the divisors: a geometric sum for each prime.

    >>> divisor_sigma(12), divisor_sigma(12, 0), divisor_sigma(12, -1)
    (28, 6, 7/3)
    """
    if k == 0 or n == 1:
        return fmpq(divisor_count(n))
    limits.NUMBER_DIGITS.check(limits.digits_of(abs(k) * n.bit_length()), "a sum of divisors")
    powers = [(fmpq(p) ** k, exponent) for p, exponent in factors(n, "divisor_sigma").items()]
    return prod(((ratio ** (exponent + 1) - 1) / (ratio - 1) for ratio, exponent in powers), start=fmpq(1))


def divisor_count(n: int) -> int:
    return prod(exponent + 1 for exponent in factors(n, "divisor_count").values())


def totient(n: int) -> fmpz:
    return prod(
        ((p - 1) * p ** (exponent - 1) for p, exponent in factors(n, "totient").items()), start=fmpz(1)
    )


def mobius(n: int) -> int:
    return prod(-1 if exponent == 1 else 0 for exponent in factors(n, "mobius").values())


def kronecker(a: int, n: int) -> int:
    """Jacobi's symbol, extended by (a/-1) = the sign of a, and (a/2) = 0, 1, -1 for even a, ±1, ±3 modulo 8."""
    if n == 0:
        return int(abs(a) == 1)
    twos = (n & -n).bit_length() - 1
    at_two = 0 if a % 2 == 0 else 1 if a % 8 in (1, 7) else -1
    odd = abs(n) >> twos
    return int((-1 if n < 0 and a < 0 else 1) * at_two**twos * fmpz(a % odd).jacobi(odd))


def _in_pairs(name: str, *arguments: Node) -> Node:
    return reduce(partial(Call, name), arguments)


RECORDS = [
    sequence("prime", prime, "ithprime", at_least=lambda n: n + 1),
    sequence("primepi", prime_count, "prime_pi", at_least=lambda n: n ** fmpq(1, 2) - 1),
    sequence("primorial", primorial, at_least=lambda n: n + 1),
    sequence(
        "divisor_sigma",
        divisor_sigma,
        "divsum",
        shorthands={
            ("divisor_sigma", 2): partial(Call, "divisor_sigma"),
            ("divsum", 2): partial(Call, "divisor_sigma"),
            ("DivisorSigma", 2): lambda k, n: Call("divisor_sigma", n, k),  # Mathematica puts the power first
        },
        at_least=lambda n: n,
    ),
    sequence("divisor_count", divisor_count, "numdiv", at_least=lambda n: ONE),
    sequence("totient", totient, "EulerPhi euler_phi", at_least=lambda n: (n / Number(2)) ** fmpq(1, 2)),
    sequence("mobius", mobius, "moebius MoebiusMu", at_least=lambda n: Number(-1)),
    sequence("primenu", lambda n: len(factors(n, "primenu")), at_least=lambda n: ZERO),
    sequence("primeomega", lambda n: factors(n, "primeomega").total(), "bigomega", at_least=lambda n: ZERO),
    *[
        sequence(
            name,
            rule,
            arity=2,
            shorthands={(name, count): partial(_in_pairs, name) for count in range(3, _MOST_ARGUMENTS + 1)},
        )
        for name, rule in (("gcd", lambda a, b: fmpz(a).gcd(b)), ("lcm", lambda a, b: abs(fmpz(a).lcm(b))))
    ],
    sequence("kronecker_symbol", kronecker, "kronecker KroneckerSymbol", arity=2),
]
