"""A rational point of a conic, by Lagrange's descent."""

from __future__ import annotations

from math import prod

from flint import fmpq, fmpz

_FACTOR_BITS = 100  # a longer number is not factored


def conic_point(a: fmpq, b: fmpq) -> tuple[fmpq, fmpq] | None:
    """u and z with z^2 = a u^2 + b, where a is not a square. None if there are none, or a or b is too long.

    >>> u, z = conic_point(fmpq(13), fmpq(17))
    >>> z**2 - 13 * u**2
    17
    >>> conic_point(fmpq(-1), fmpq(3)) is None
    True
    """
    if not a or not b or max(a.height_bits(), b.height_bits()) > _FACTOR_BITS:
        return None
    (a_core, a_root), (b_core, b_root) = _squarefree(a), _squarefree(b)
    found = _descend(a_core, b_core)
    if found is None or not found[2]:
        return None
    z, u, v = found
    return u * b_root / (v * a_root), z * b_root / v


def _squarefree(value: fmpq) -> tuple[int, fmpq]:
    """A squarefree integer s, and r with value = s r^2."""
    factors = [(p, e) for part in (value.p, value.q) for p, e in part.factor()]
    core = prod(int(p) for p, e in factors if e % 2) * (1 if value > 0 else -1)
    return core, (value / core).sqrt()


def _descend(a: int, b: int) -> tuple[fmpq, fmpq, fmpq] | None:
    """z^2 = a u^2 + b v^2. If t^2 - a = b b' r^2, the norm from Q(sqrt a) carries a solution from b' to b."""
    if abs(a) > abs(b):
        swapped = _descend(b, a)
        return swapped and (swapped[0], swapped[2], swapped[1])
    if 1 in (a, b):
        return fmpq(1), fmpq(a == 1), fmpq(a != 1)
    t = _square_root(a, abs(b))
    if t is None or b == -1:
        return None
    smaller, root = _squarefree(fmpq(t * t - a, b))
    found = _descend(a, smaller)
    if found is None:
        return None
    z, u, v = found
    return z * t + a * u, z + t * u, smaller * root * v


def _square_root(value: int, modulus: int) -> int | None:
    """Modulo a squarefree number, of at most half its size."""
    root = 0
    for factor, _ in fmpz(modulus).factor():
        prime, others = int(factor), modulus // int(factor)
        if prime > 2 and pow(value, prime // 2, prime) == prime - 1:
            return None
        root += int(fmpz(value % prime).sqrtmod(prime)) * others * pow(others, -1, prime)
    return min(root % modulus, -root % modulus)
