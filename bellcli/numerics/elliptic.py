"""The complete elliptic integrals on wide balls, where Arb's own balls are too wide or not finite.

K(m) and E(m) are the integrals of (1 - m sin(x)^2)^(-1/2) and ^(1/2) from 0 to pi/2 (DLMF 19.2.8). If
|1 - m sin(x)^2| >= d on the ball, then |K'| <= pi/8 d^(-3/2) and |E'| <= pi/8 d^(-1/2), which bounds the
distance from the value at the midpoint. For real m, also across 1, E moves by at most pi/2 sqrt(radius).
There is no ball for K at 1, nor for a complex ball that meets the cut.
"""

from __future__ import annotations

from flint import acb, arb

from bellcli.numerics.accuracy import widened

NAMES = ("elliptic_k", "elliptic_e")


def complete(name: str, m: acb) -> acb:
    """K(m) or E(m).

    >>> complete("elliptic_e", acb(arb(1, 1e-6))).contains(1)
    True
    """
    plain: acb = getattr(m, name)()
    if plain.rad() < m.rad().sqrt() and plain.is_finite() or m.is_exact():
        return plain
    is_real, is_second_kind = m.imag.is_zero(), name == "elliptic_e"
    centre = getattr(m.mid(), name)()
    distance = (1 - m.real.upper()).min(arb(1)) if m.real < 1 else m.imag.abs_lower() / m.abs_upper()
    if distance > 0:
        error = m.rad() * arb.pi() / 8 / distance.sqrt() / (1 if is_second_kind else distance)
        return acb(centre.real + arb(0, error.upper())) if is_real else widened(centre, error.upper())
    if is_real and is_second_kind:
        return widened(centre, (arb.pi() / 2 * m.rad().sqrt()).upper())
    return along_cut(name, m) if is_real and m.real > 1 else plain


def along_cut(name: str, m: acb) -> acb:
    """The continuation from below the cut to Re(m) > 1, by the reciprocal modulus (DLMF 19.7.3).

    >>> along_cut("elliptic_e", acb(3)).overlaps(acb(3).elliptic_e())
    True
    """
    near, far = 1 / m, 1 - 1 / m
    if not (near.real < 1 and far.real < 1):
        return acb("nan", "nan")
    near_k, far_k = complete("elliptic_k", near), complete("elliptic_k", far)
    if name == "elliptic_k":
        return (near_k - acb(0, 1) * far_k) / m.sqrt()
    real, imaginary = complete(name, near) - far * near_k, complete(name, far) - near * far_k
    return m.sqrt() * (real + acb(0, 1) * imaginary)
