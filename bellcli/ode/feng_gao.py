"""Feng and Gao's Algorithm 6.1: the polynomial general solution of F(y, y') = 0, or a proof that it has none.

The numbers are those of their paper of 2004, which `docs/mathematics.md` cites. F is irreducible over the
complex numbers, and does not contain x. So if p(x) is a solution that is not constant, p(x + c) is the general
solution (Theorem 4.1), and one polynomial is all there is to find.

1. The form. If p has degree n, eliminating x from y = p(x) and y' = p'(x) must give F, up to a constant
   factor (Lemma 5.1, Theorem 5.2). So n is the degree of F in y', and

       F = a y'^n + b y^(n-1) + G(y, y'),                                                      (5)

   where a and b are not zero, and G has total degree below n and no term in y^(n-1). Only for n = 1
   may b be zero, and then the solution is a constant.
2. The candidate. Put y = a_n x^n + ... + a_0 into F. Only the first two terms of (5) reach x^(n(n-1)), and
   they cancel there only if

       a_n = -b/(a n^n).                                                                       (6)

   A shift of x makes a_(n-1) zero (Lemma 5.4). Then, for k = 2, ..., n, the coefficient of x^(n(n-1) - k) is

       (k - 1) b a_n^(n-2) a_(n-k) + a polynomial in the coefficients found before,            (8)

   which must vanish, and so fixes a_(n-k) (Theorem 5.5).
3. The test. Step 2 has made the coefficients for k = 0, 2, ..., n vanish. If all the others do too, that for
   k = 1 among them, the candidate is a solution. If not, there is none, since no step left a choice.

The method says nothing of rational solutions. An F that is not of the form (5) may still split into factors
of that form over the complex numbers; `ode/components.py` deals with both. Where F has parameters, the
answer is for their generic values, and the verdict lists what was taken not to be zero.
"""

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
from bellcli.syntax.tree import Node, Symbol

_TEST_POINT = 314159265  # any x would do that is unlikely to be a root of F(y)


def solve(equation: Equation, constant: str, show: bool) -> Verdict:
    """For an equation of the form (5). `constant` names c, and `show` asks for every step to be recorded.

    The paper's Example 6.2:

    >>> equation = Equation.read("y'^4 - 8y'^3 + (6 + 24y)y'^2 - 256y^3 + 528y^2 - 552y + 257")
    >>> to_text(solve(equation, "c", show=False).families[0].shown)
    '(x + c)^4 + 3*(x + c)^2/2 - (x + c) + 17/16'
    """
    n = equation.degree(1)
    a, b = _term(equation, 0, n), _term(equation, n - 1, 0)
    named: list[tuple[Node, Node]] = [
        (Symbol("n"), tree.Number(n)),
        (Symbol("a"), to_expression(a)),
        (Symbol("b"), to_expression(b)),
    ]
    steps = [Step("F has the form (5), a*y'^n + b*y^(n-1) + G with G of total degree below n.", named)]
    if n == 1:  # F = a y' + b, where b may be zero
        coefficients, nonzero = [ZERO, -b / a], [a]
    else:
        coefficients, nonzero = _candidate(equation), [a, b]
        if show:
            steps += _steps_to(coefficients, b, equation.variable)

    candidate = EXACT.polynomial(coefficients)
    reason = "the highest terms leave one candidate, and it does not satisfy the equation"
    if not show and _fails_modulo_prime(equation, candidate):
        return Verdict(equation, NONE, [], reason=reason, nonzero=nonzero, steps=steps)
    residual = equation.at_polynomial(candidate).coeffs()
    if show:
        x = Symbol(equation.variable)
        formulas = [(Symbol("y"), in_powers(coefficients, x)), (Symbol("F"), in_powers(residual, x))]
        steps.append(Step("The candidate goes into F.", formulas))
    for value in reversed(residual):
        if not is_zero(value):
            return Verdict(equation, NONE, [], reason=reason, nonzero=[*nonzero, value], steps=steps)
    solution = from_coefficients(coefficients, equation.variable)
    family = Family(solution, shifts(solution, constant, equation.variable))
    return Verdict(equation, SOLVED, [family], nonzero=nonzero, steps=steps)


def form_failure(equation: Equation, n: int, copies: int = 1) -> tuple[str, list[Scalar]] | None:
    """Why F is not of the form (5) or a product of so many `copies` of it, and the coefficient at fault.

    Each copy is a conjugate factor of degree n in y'. The answer is None if the degrees fit.

    At a polynomial of degree n, y^i y'^j has the degree n*i + (n - 1)*j. The form (5) says that no term has a
    higher degree than y'^n and y^(n-1), and that both are there. In a product, all these degrees add up.
    """
    slope_degree, y_degree = n * copies, (n - 1) * copies
    premise = f"the equation's degree in y' is {slope_degree}"
    for (_, i, j), coefficient in equation.terms.items():
        if n * i + (n - 1) * j > n * y_degree or j > slope_degree:
            monomial = tree.multiply(tree.power(Symbol("y"), i), tree.power(Symbol("y'"), j))
            return f"{premise}, so it cannot have the term {quote(monomial)}", [coefficient]
    if y_degree and not _term(equation, y_degree, 0):
        return f"{premise}, but it lacks the term {quote(tree.power(Symbol('y'), y_degree))}", []
    return None


def _term(equation: Equation, i: int, j: int) -> Scalar:
    """The coefficient of y^i y'^j."""
    return equation.terms.get((0, i, j), ZERO)


def _candidate(equation: Equation) -> list[Scalar]:
    """a_0, ..., a_n of step 2, for n >= 2. This does the work of Algorithms 6.4 and 6.5 on short series.

    The top coefficients of a polynomial in x are the first of a series in u = 1/x. With p_k = a_(n-k)/a_n,

        y = a_n x^n P,         P = 1 + p_1 u + p_2 u^2 + ...,
        y' = n a_n x^(n-1) Q,  Q = 1 + (n - 1)/n p_1 u + (n - 2)/n p_2 u^2 + ...

    Divide F(y) by a_n^(n-1) x^(n(n-1)), and see what is left of each term up to u^n.

    - a y'^n becomes -b Q^n, by (6).
    - c_j y^(n-1-j) y'^j, of total degree n - 1, becomes P^(n-1) c_j (n u Q/P)^j. Here c_0 is b.
    - d y^(n-2) becomes u^n d/a_n. Every other term begins past u^n.

    So the coefficients up to u^n must vanish in

        E = P^(n-1) * (sum of c_j (n u Q/P)^j) - b Q^n + u^n d/a_n.

    p_k first shows at u^k: as b (n - 1) p_k from b P^(n-1), and as -b (n - k) p_k from -b Q^n. Together that
    is b (k - 1) p_k, which is (8). So compute coefficient k of E with p_k = 0, and divide by -b (k - 1).
    At k = 1 the factor is zero: p_1 is free, and that freedom is the shift of x. Coefficient 1 of E is then
    n c_1, so a solution needs c_1 = 0, which step 3 tests.

    >>> _candidate(Equation.read("y'^2 - 4y + 8"))  # x^2 + 2
    [2, 0, 1]
    """
    n = equation.degree(1)
    a, b = _term(equation, 0, n), _term(equation, n - 1, 0)
    leading = -b / (a * n**n)  # (6)
    p: list[Scalar] = [ONE, ZERO]
    for k in range(2, n + 1):
        length = k + 1
        p_tail = EXACT.polynomial([ZERO, *p[1:]])  # P - 1, since the kernels take h for 1 + h
        q = EXACT.polynomial([p_i * fmpq(n - i, n) for i, p_i in enumerate(p)])
        q_tail = dense.subtract(EXACT, q, dense.UNIT)
        ratio = dense.scale(EXACT, kernels.quotient(EXACT, q, p_tail, length), fmpq(n)).left_shift(1)

        total: Polynomial = dense.NOTHING  # of c_j ratio^j, by Horner's rule; ratio^j begins with u^j
        for j in range(min(k, n - 1), -1, -1):
            c_j = EXACT.polynomial([_term(equation, n - 1 - j, j)])
            total = dense.add(EXACT, dense.multiply(EXACT, total, ratio, length - j), c_j)

        p_power = kernels.power(EXACT, p_tail, length, fmpq(n - 1))
        q_power = kernels.power(EXACT, q_tail, length, fmpq(n))
        e_k = dense.multiply(EXACT, total, p_power, length)[k] - b * q_power[k]
        if k == n:
            e_k = e_k + _term(equation, n - 2, 0) / leading
        p.append(-e_k / (b * (k - 1)))  # (8)
    return [p_k * leading for p_k in reversed(p)]


def _steps_to(coefficients: list[Scalar], b: Scalar, variable: str) -> list[Step]:
    """Step 2 as the paper writes it. The linear equation (8) is known from its root and its first coefficient."""
    n, leading = len(coefficients) - 1, coefficients[-1]
    text = (
        f"A solution has degree {n}; (6) gives its first coefficient, "
        f"and a shift of {variable} removes the second."
    )
    steps = [Step(text, [(Symbol(f"a_{n}"), to_expression(leading)), (Symbol(f"a_{n - 1}"), tree.ZERO)])]
    for k in range(2, n + 1):
        unknown, value = Symbol(f"a_{n - k}"), coefficients[n - k]
        weight = b * (k - 1) * leading ** (n - 2)
        line = in_powers([-weight * value, weight], unknown)
        text = f"The coefficient of {variable}^{n * (n - 1) - k} in F(y) must vanish."
        steps.append(Step(text, [(line, tree.ZERO), (unknown, to_expression(value))]))
    return steps


def _fails_modulo_prime(equation: Equation, candidate: Polynomial) -> bool:
    """Whether F(y) is not zero at one point modulo a prime, which proves a "no" at once.

    False proves nothing, and is also the answer where a coefficient has no image modulo the prime. The
    paper's Algorithm 6.6 evaluates at n(n - 1) + 1 points instead.
    """
    if not isinstance(candidate, fmpq_poly) or candidate.denom() % LARGEST_PRIME == 0:
        return False
    image = nmod_poly(candidate.numer(), LARGEST_PRIME) / nmod(candidate.denom(), LARGEST_PRIME)
    y, slope = image(_TEST_POINT), image.derivative()(_TEST_POINT)
    value = nmod(0, LARGEST_PRIME)
    for (_, i, j), coefficient in equation.terms.items():
        if not isinstance(coefficient, fmpq) or coefficient.q % LARGEST_PRIME == 0:
            return False
        value += nmod(coefficient, LARGEST_PRIME) * y**i * slope**j
    return value != 0
