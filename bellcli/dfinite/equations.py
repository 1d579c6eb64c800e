"""The functions that satisfy a linear differential equation with polynomial coefficients."""

from __future__ import annotations

from collections.abc import Callable

from bellcli.syntax import tree
from bellcli.syntax.tree import ONE, ZERO, Node

# Their equations have constant coefficients, so the argument need only have an algebraic derivative.
EXPONENTIALS = frozenset({"exp", "sin", "cos", "sinh", "cosh"})

# Repeated use of the derivative in the record leads to only finitely many functions.
CLOSED_UNDER_DERIVATIVE = EXPONENTIALS | frozenset(
    """log sinc asin acos atan acot asec acsc asinh acosh atanh acoth asech acsch elliptic_e elliptic_k
    airyai airybi airyaiprime airybiprime erf erfc erfi fresnels fresnelc Si Shi Ci Chi Ei expint
    uppergamma lowergamma""".split()  # noqa: SIM905
)

# Their records define them by a hypergeometric series.
BY_DEFINITION = frozenset({"struveh", "struvel"})

# The factors of y, y' and y'' in an equation whose right side is 0, from the orders and the argument z.
SECOND_ORDER: dict[str, Callable[..., list[Node]]] = {
    **dict.fromkeys(["besselj", "bessely"], lambda v, z: [z**2 - v**2, z, z**2]),
    **dict.fromkeys(["besseli", "besselk"], lambda v, z: [-(z**2) - v**2, z, z**2]),
    "legendre": lambda n, z: [n * (n + 1), -2 * z, 1 - z**2],
    "chebyshevt": lambda n, z: [n**2, -z, 1 - z**2],
    "chebyshevu": lambda n, z: [n * (n + 2), -3 * z, 1 - z**2],
    "gegenbauer": lambda n, a, z: [n * (n + 2 * a), -(2 * a + 1) * z, 1 - z**2],
    "jacobi": lambda n, a, b, z: [n * (n + a + b + 1), b - a - (a + b + 2) * z, 1 - z**2],
    "hermite": lambda n, z: [2 * n, -2 * z, ONE],
    "hermite_prob": lambda n, z: [n, -z, ONE],
    "laguerre": lambda n, z: [n, 1 - z, z],
    "assoc_laguerre": lambda n, a, z: [n, a + 1 - z, z],
}


def hypergeometric(upper: Node, lower: Node, z: Node) -> list[Node]:
    """The factors of y, Ty, T^2 y and so on for T = z d/dz, in T (T + b - 1)... y = z (T + a)... y."""

    def expanded(shifts: list[Node]) -> list[Node]:
        factors: list[Node] = [ONE]
        for shift in shifts:
            factors = [tree.Sum([shift * a, b]) for a, b in zip([*factors, ZERO], [ZERO, *factors])]
        return factors

    left, right = expanded([ZERO, *[b - 1 for b in lower.children]]), expanded([*upper.children])
    length = max(len(left), len(right))
    left, right = (side + [ZERO] * (length - len(side)) for side in (left, right))
    return [a - z * b for a, b in zip(left, right)]
