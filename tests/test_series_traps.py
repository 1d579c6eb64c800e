"""Inputs of `series` that invite a misreading. Expected values come from brute force, SymPy and mpmath."""

from math import gcd

import mpmath
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from support import call, data, formula, numeric, refusal, run, x

ORDER = 14
RANGE = range(1, ORDER + 1)


def terms(text, order=ORDER):
    return [sympy.Rational(value) for value in run("series", text, "-n", order, "-f", "list").split(", ")]


def counted(powers):
    powers = list(powers)
    return [powers.count(n) for n in range(ORDER + 1)]


def partitions_into(parts):
    ways = [1] + [0] * ORDER
    for part in parts:
        for n in range(part, ORDER + 1):
            ways[n] += ways[n - part]
    return ways


@pytest.mark.parametrize(
    ("condition", "holds"),
    [
        ("gcd(k,6)=1", lambda k: gcd(k, 6) == 1),
        ("k mod 3 = 1", lambda k: k % 3 == 1),
        ("k == 1 (mod 3)", lambda k: k % 3 == 1),
        ("k == 1 mod 3", lambda k: k % 3 == 1),
        ("k != 0 (mod 3)", lambda k: k % 3),
        ("k != 2", lambda k: k != 2),
        ("k <> 2", lambda k: k != 2),
        ("3|k", lambda k: k % 3 == 0),
        ("k|12", lambda k: 12 % k == 0),
        ("k squarefree", lambda k: max(sympy.factorint(k).values(), default=1) == 1),
        ("k+1 prime", lambda k: sympy.isprime(k + 1)),
        ("k odd, k prime", lambda k: k > 2 and sympy.isprime(k)),
        ("k prime, k<=7", lambda k: k <= 7 and sympy.isprime(k)),
        ("k^2 > 9", lambda k: k > 3),
        ("k^2 >= 9", lambda k: k >= 3),
        ("4 < k^2 <= 25", lambda k: 2 < k <= 5),
    ],
)
def test_a_test_picks_among_the_indices(condition, holds):
    picked = [k for k in RANGE if holds(k)]
    assert terms(f"Sum_{{k>=1, {condition}}} x^k") == counted(picked)
    assert terms(f"Product_{{k>=1, {condition}}} 1/(1-x^k)") == partitions_into(picked)


@pytest.mark.parametrize(
    ("condition", "holds"),
    [
        ("i>=j>=1", lambda i, j: i >= j),
        ("i>j>0", lambda i, j: i > j),
        ("1<=i<=j", lambda i, j: i <= j),
        ("1<=i<j<=4", lambda i, j: i < j <= 4),
        ("i>=1, j>=1, i<j", lambda i, j: i < j),
        ("i, j >= 1, gcd(i,j)=1", lambda i, j: gcd(i, j) == 1),
    ],
)
def test_two_indices(condition, holds):
    powers = [i + 2 * j for i in RANGE for j in RANGE if holds(i, j)]
    assert terms(f"Sum_{{{condition}}} x^(i+2*j)") == counted(powers)
    assert terms(f"Product_{{{condition}}} 1/(1-x^(i+2*j))") == partitions_into(powers)


@pytest.mark.parametrize(
    ("inner", "holds"),
    [
        ("Sum_{p|n} p", lambda d, n: sympy.isprime(d)),
        ("Sum_{p prime, p|n} p", lambda d, n: sympy.isprime(d)),
        ("Sum_{d|n, d odd} d", lambda d, n: d % 2),
        ("Sum_{d|n, n/d even} d", lambda d, n: n // d % 2 == 0),
        ("Sum_{1<d<n, d|n} d", lambda d, n: 1 < d < n),
    ],
)
def test_some_of_the_divisors(inner, holds):
    expected = [sum(d for d in sympy.divisors(n) if holds(d, n)) for n in RANGE]
    assert terms(f"Sum_{{n>=1}} x^n*{inner}") == [0, *expected]


@settings(max_examples=15)
@given(st.integers(2, 4), st.integers(1, 3), st.integers(1, 3))
def test_a_difference_of_powers_as_the_exponent(base, gap, weight):
    powers = [(base + gap) ** k - weight * base**k + 9 for k in range(30)]
    if min(powers) >= 0:
        assert terms(f"Sum_{{k>=0}} x^({base + gap}^k - {weight}*{base}^k + 9)") == counted(powers)
    assert "converge" in refusal("series", f"Sum_{{k>=0}} x^({weight}*{base}^k - {base + gap}^k)")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Expansion of 1/(1-q)^2 in powers of q.", [1, 2, 3, 4, 5]),
        ("Expansion of the series reversion of x/(1+x)^2.", [0, 1, 2, 5, 14]),
        ("Empirical g.f.: 1/(1-2*x) (conjectured).", [1, 2, 4, 8, 16]),
        ("G.f. = 1/(1-2*x)", [1, 2, 4, 8, 16]),
        ("G.f.: 1/(1 - rate x), where rate = 2", [1, 2, 4, 8, 16]),
        ("G.f.: 1/(1-x/(1-x)) (continued fraction).", [1, 1, 2, 4, 8]),
        ("G.f.: 1/(1-x-x^2). [corrected by _Jane Doe_, Jan 01 2010]", [1, 1, 2, 3, 5]),
        ("G.f.: Product_{m>=1} (1+x^m) = 1/Product_{m>=0} (1-x^(2m+1)).", [1, 1, 1, 2, 2]),
        ("G.f.: Sum_{k>=1} mu(k)*x^k, where mu() is the Moebius function (A008683).", [0, 1, -1, -1, 0]),
        (
            "Expansion of Sum_{k>=1} d(k)*x^k, where d(k) = number of divisors of k (A000005).",
            [0, 1, 2, 2, 3],
        ),
    ],
)
def test_prose_is_no_parameter(text, expected):
    assert terms(text, 4) == expected


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("E.g.f.: exp(x)*cosh(x) (even powers only).", "no formula"),
        ("G.f.: Sum_{k>=1} p(k)*x^k, where p(k) = number of partitions of k.", "no formula"),
        ("G.f.: Sum_{k>=1} phi(k)*x^k where phi() is a Ramanujan theta function.", "no clause"),
        ("Expansion of 1/(1-q^2) in powers of q^2.", "no clause"),
        ("G.f.: sqrt(1-4x) (unsigned)", "no formula"),
        ("E.g.f.: exp(x) squared", "no formula"),
        ("G.f.: 1/(1-x)^2 mod 2", "not reduced"),
        ("Sum_{n>=0} x^n*[x^n] 1/(1-x)^n", "coefficient"),
        ("Sum_{k} x^k", "limits of k"),
        ("Product_k (1 + x^k)", "limits of k"),
        ("Sum_{k == 1 mod 3} x^k", "cannot be read"),
        ("Sum_{k>=1, gcd(k, m) = 1} x^k", "cannot be read"),
        ("A(x) = 1 + x*A^(-1)(x)", "power or an iterate"),
        ("A(x) = 1 + x*A^2(x^2)", "power or an iterate"),
        ("Integral(1/u, (u, x, 2*x))", "is not expanded"),
    ],
)
def test_what_cannot_be_read_for_sure_is_refused(text, said):
    assert said in refusal("series", text)


@pytest.mark.parametrize(
    "text",
    [
        "Integral(sqrt(u^2), (u, -x, x))",
        "Derivative(sqrt(x^2), x)",
        "Sum_{k=1..2} sqrt(x^2)^k",
        "Sum_{k>=1} (x^2)^(k/2)",
        "A(x) = 1 + abs(x)*A(x)",
    ],
)
def test_a_kink_under_an_operator_makes_the_series_one_sided(text):
    assert data("series", text)["both_sides"] is False


@pytest.mark.parametrize("text", ["Sum_{k>=1} x^(k/2)", "Integral(sqrt(u), (u, 0, x))", "Sum_{k>=1} x^k/k!"])
def test_a_principal_root_under_an_operator_is_not_one_sided(text):
    assert data("series", text)["both_sides"] is not False


def test_a_square_bracket_that_may_be_a_whole_part_gets_a_note():
    assert "floor" in call("series", "Sum_{n>=0} [n/2]*x^n").stderr


def test_an_equation_with_a_kink_is_not_continued_to_the_left():
    """There its solution is 1/(1 + x), and not the 1/(1 - x) of the right side."""
    assert call("series", "A(x) = 1 + abs(x)*A(x)", "--about", "0-").exit_code == 2


@pytest.mark.parametrize(
    "function",
    [
        "gamma(x + 1/2)/gamma(x)",
        "binomial(2*x, x)/4^x",
        "factorial(x)*exp(x)/x^x",
        "1 + gamma(x)^2/gamma(x + 1/3)^2",
    ],
)
def test_quotients_of_gamma_functions_at_infinity(function):
    found = formula(run("series", function, "--about", "oo", "-n", 4))
    with mpmath.workdps(60):
        point = mpmath.mpf(10) ** 6
        assert abs(numeric(found, x)(point) - numeric(function, x)(point)) < point**-4
