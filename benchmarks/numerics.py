"""Values of a transform against `mpmath.quad`."""

from measure import Comparison, bellcli, compare, python

EXAMPLE = "exp(J1(sin(t)))"
MPMATH = """
from mpmath import *
for s in {}:
    print(quad(lambda t: exp(besselj(1, sin(t)) - s * t), [0, inf]))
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
        ]
    )
