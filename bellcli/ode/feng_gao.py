"""Algorithm 6.1: an equation of the form (5) has one candidate, found coefficient by coefficient."""

from __future__ import annotations

from flint import fmpq, fmpq_poly, nmod, nmod_poly

from bellcli.constants.algebra.field import ONE, ZERO, Scalar
from bellcli.constants.algebra.polynomials import from_coefficients
from bellcli.constants.algebra.trees import to_expression
from bellcli.constants.decision.decide import is_zero
from bellcli.ode.equation import Equation
from bellcli.ode.families import in_powers, shifts
from bellcli.ode.result import NONE, SOLVED, Family, Step, Verdict
from bellcli.primes import LARGEST_PRIME
from bellcli.series import dense, kernels
from bellcli.series.domains.domain import Polynomial
from bellcli.series.domains.exact import EXACT
from bellcli.syntax import tree
from bellcli.syntax.text import quote
from bellcli.syntax.tree import Symbol


def form_failure(equation: Equation, n: int, copies: int = 1) -> tuple[str, list[Scalar]] | None:
    """Why F is not a*y'^n + b*y^(n-1) + G as in (5), or a product of so many such polynomials."""
    top, side = n * copies, (n - 1) * copies
    for (_, i, j), coefficient in equation.terms.items():
        weight = n * i + (n - 1) * j
        if weight > n * side or j > top:
            monomial = tree.multiply(tree.power(Symbol("y"), i), tree.power(Symbol("y'"), j))
            return f"its degree in y' is {top}, so it cannot have the term {quote(monomial)}", [coefficient]
    if (0, side, 0) not in equation.terms and side:
        return f"its degree in y' is {top}, but it lacks the term {quote(tree.power(Symbol('y'), side))}", []
    return None


def _candidate(equation: Equation, n: int, steps: list[Step] | None) -> list[Scalar]:
    """Algorithms 6.4 and 6.5 on series in u = 1/x, where y = a_n x^n P(u) and y' = a_n x^(n-1) Q(u).

    Only y'^n, the terms of total degree n - 1, and y^(n-2) reach the top n + 1 coefficients of F(y).
    """

    def term(i: int, j: int) -> Scalar:
        return equation.terms.get((0, i, j), ZERO)

    a, b = term(0, n), term(n - 1, 0)
    leading = -b / (a * n**n)  # (6)
    if steps is not None:
        text = (
            f"A solution has degree {n}; (6) gives its first coefficient, "
            f"and a shift of {equation.variable} removes the second."
        )
        steps.append(
            Step(text, [(Symbol(f"a_{n}"), to_expression(leading)), (Symbol(f"a_{n - 1}"), tree.ZERO)])
        )
    p: list[Scalar] = [ONE, ZERO]
    for k in range(2, n + 1):
        length, h = k + 1, EXACT.polynomial([ZERO, *p[1:]])
        slope = EXACT.polynomial([value * fmpq(n - i, n) for i, value in enumerate(p)])  # Q/n
        ratio = dense.scale(EXACT, kernels.quotient(EXACT, slope, h, length), fmpq(n)).left_shift(1)
        row: Polynomial = dense.NOTHING
        for j in range(min(k, n - 1), -1, -1):
            row = dense.add(
                EXACT, dense.multiply(EXACT, row, ratio, length - j), EXACT.polynomial([term(n - 1 - j, j)])
            )
        known = dense.multiply(EXACT, row, kernels.power(EXACT, h, length, fmpq(n - 1)), length)[k]
        known = known - b * kernels.power(EXACT, dense.subtract(EXACT, slope, dense.UNIT), length, fmpq(n))[k]
        known = known + (term(n - 2, 0) / leading if k == n else ZERO)
        p.append(-known / (b * (k - 1)))  # (8)
        if steps is not None:
            unknown = Symbol(f"a_{n - k}")
            line = in_powers([known * leading ** (n - 1), b * (k - 1) * leading ** (n - 2)], unknown)
            text = f"The coefficient of {equation.variable}^{n * (n - 1) - k} in F(y) must vanish."
            steps.append(Step(text, [(line, tree.ZERO), (unknown, to_expression(p[-1] * leading))]))
    return [value * leading for value in reversed(p)]


def _fails_modulo_prime(equation: Equation, candidate: Polynomial) -> bool:
    """One value that is not zero proves a "no" at once."""
    rational = [
        (powers, c) for powers, c in equation.terms.items() if isinstance(c, fmpq) and c.q % LARGEST_PRIME
    ]
    if (
        not isinstance(candidate, fmpq_poly)
        or len(rational) < len(equation.terms)
        or not candidate.denom() % LARGEST_PRIME
    ):
        return False
    image = nmod_poly(candidate.numer(), LARGEST_PRIME) / nmod(candidate.denom(), LARGEST_PRIME)
    y, slope = image(314159265), image.derivative()(314159265)
    return sum(nmod(c, LARGEST_PRIME) * y**i * slope**j for (_, i, j), c in rational) != 0


def solve(equation: Equation, constant: str, show: bool) -> Verdict:
    """For an equation of the form (5), which is irreducible over the complex numbers."""
    n = equation.degree(1)
    a, b = equation.terms[0, 0, n], equation.terms.get((0, n - 1, 0), ZERO)
    named = [(Symbol("n"), tree.Number(n)), (Symbol("a"), to_expression(a)), (Symbol("b"), to_expression(b))]
    steps = [Step("F has the form (5), a*y'^n + b*y^(n-1) + G with G of total degree below n.", named)]
    items = [ZERO, -b / a] if n == 1 else _candidate(equation, n, steps if show else None)
    candidate, nonzero = EXACT.polynomial(items), [a, b] if n > 1 else [a]
    reason = "step 3 of Algorithm 6.1: the only candidate does not satisfy the equation"
    if not show and _fails_modulo_prime(equation, candidate):
        return Verdict(equation, NONE, [], reason, nonzero, steps)
    residual = equation.at_polynomial(candidate).coeffs()
    witness = next((value for value in reversed(residual) if not is_zero(value)), None)
    if show:
        formulas = [
            (Symbol("y"), in_powers(items, Symbol(equation.variable))),
            (Symbol("F"), in_powers(residual, Symbol(equation.variable))),
        ]
        steps.append(Step("The candidate goes into F.", formulas))
    if witness is not None:
        return Verdict(equation, NONE, [], reason, [*nonzero, witness], steps)
    value = from_coefficients(items, equation.variable)
    return Verdict(
        equation, SOLVED, [Family(value, shifts(value, constant, equation.variable))], None, nonzero, steps
    )
