"""Values of a transform against `mpmath.quad`, and of an inverse against `mpmath.invertlaplace`."""

from measure import Comparison, bellcli, compare, python

EXAMPLE = "exp(J1(sin(t)))"
MPMATH = """
from mpmath import *
for s in {}:
    print(quad(lambda t: exp(besselj(1, sin(t)) - s * t), [0, inf]))
"""
SLAB = "1/(s*cosh(sqrt(s)))"
MPMATH_INVERSE = f"""
from mpmath import *
for k in range(1, 201):
    print(invertlaplace(lambda s: {SLAB}, mpf(k) / 100))
"""


def main() -> None:
    cut = bellcli("laplace", EXAMPLE, "--at", "5-30i..5+30i", "--points", 200)
    compare(
        [
            Comparison(
                bellcli("laplace", EXAMPLE, "--at", 5), python("`mpmath.quad`", MPMATH.format([5])), within=3
            ),
            Comparison(
                cut,
                python("`mpmath.quad`", MPMATH.format("[mpc(5, w) for w in linspace(-30, 30, 200)]")),
                faster=10,
            ),
            Comparison(
                bellcli("invert", SLAB, "--at", "0.01:0.01:2"),
                python("`mpmath.invertlaplace`", MPMATH_INVERSE),
                within=1,
            ),
        ]
    )
