"""A bound on the entire hypergeometric functions pFq, with p <= q, for an argument of any size.

Pad the upper parameters with ones until there are q of them, and let d = q + 1 - p. The coefficient of z^k is
then c_k/k!^d, where c_(k+1)/c_k is the product of (a + k)/(b + k) over pairs of parameters (DLMF 16.2.1).
That ratio tends to 1, so |c_k| <= C r^k for any r > 1, with a C that a finite search finds. Since the sum of
x^(dk)/k!^d is at most exp(x)^d,

    |pFq(z)| <= C exp(d (r|z|)^(1/d)).

This is nearly sharp for z > 0. It is far too large where the function oscillates or decays.
"""

from __future__ import annotations

import math

from flint import arb, fmpq

from bellcli.constants.enclosure.balls import midpoint
from bellcli.numerics.integrand import constant
from bellcli.syntax import tree
from bellcli.syntax.tree import LIST, Call, Node, Number

_RATIO = fmpq(65, 64)  # r
_MOST_TERMS = 4000


def hypergeometric_bound(upper: Node, lower: Node, z: Node, is_negative: bool) -> Node | None:
    """A formula that is no smaller than the modulus, or None.

    For z < 0, Kummer's 1F1(a; b; z) = exp(z) 1F1(b - a; b; -z) is used first (DLMF 13.2.39).

    >>> to_text(hypergeometric_bound(*parse("hyper([1], [2], t)").children, False))
    'exp(65*Abs(t)/64)'
    """
    above, below = upper.children, lower.children
    if len(above) > len(below):
        return None
    if is_negative and len(above) == len(below) == 1:
        mirrored = hypergeometric_bound(Call(LIST, below[0] - above[0]), lower, -z, False)
        return None if mirrored is None else Call("exp", z) * mirrored
    padding = [tree.ONE] * (len(below) - len(above))
    pairs = [(constant(a), constant(b)) for a, b in zip([*above, *padding], below)]
    term = largest = arb(1)
    for k in range(_MOST_TERMS):
        if all(b.real + k > 0 for _, b in pairs):  # from here on, this bound on the ratio falls
            ratio = math.prod((1 + abs(a - b) / (b.real + k) for a, b in pairs), start=arb(1))
            if ratio < _RATIO and largest.is_finite():
                depth = len(padding) + 1
                size = (Number(_RATIO) * Call("Abs", z)) ** fmpq(1, depth)
                return Number(midpoint(largest.upper())) * Call("exp", depth * size)
        term *= math.prod((abs((a + k) / (b + k)) for a, b in pairs), start=arb(1)) / _RATIO
        largest = largest.max(term.upper())
    return None
