"""Reversion, and equations for series."""

import mpmath
import pytest
import sympy
from hypothesis import assume, given
from hypothesis import strategies as st
from support import call, data, formula, refusal, run, same, typeset, x

a, b = sympy.symbols("a b")
small = st.integers(-3, 3)


def numbers(*arguments):
    return [sympy.sympify(item) for item in run("series", *arguments, "-f", "list").split(", ")]


def cut(expression, order):
    return sum(
        term
        for term in sympy.Add.make_args(sympy.expand(expression))
        if term.as_coeff_exponent(x)[1] <= order
    )


@pytest.mark.parametrize(
    ("equation", "flags", "term"),
    [
        ("A(x) = 1 + x*A(x)^2", [], sympy.catalan),
        ("A(x) = 1 + x*A(x)^4", [], lambda n: sympy.binomial(4 * n, n) / (3 * n + 1)),
        ("A(x) = exp(x*A(x)^2)", ["--egf"], lambda n: sympy.Integer(2 * n + 1) ** (n - 1)),
        ("A(x) = 1 + a*x*A(x)^2", [], lambda n: a**n * sympy.catalan(n)),
        ("A(x) = 1 + x*A(x/(1-x))/(1-x)", [], sympy.bell),
        ("A'(x) = exp(x)*A(x), A(0) = 1", ["--egf"], sympy.bell),
        ("A(x) = 1 + Integral A(x)^2 dx", [], lambda n: 1),
        ("A(x) = 1 + x*B(x)^2, B(x) = 1 + x*A(x)*B(x)", [], sympy.catalan),
        ("A'(x) = B(x), B'(x) = A(x), A(0) = 1, B(0) = 0", ["--egf"], lambda n: (n + 1) % 2),
        ("A(A(x)) = x/(1-2x), A'(0) = 1", [], lambda n: int(n > 0)),
        ("A(x^2) = 1/(1-3x^2)", [], lambda n: 3**n),
        ("A(x)^2 = x^2/(1-x)^2, A'(0) = -1", [], lambda n: -int(n > 0)),
        ("A(x) = 1 + x/A(x), A(0) = 0", [], lambda n: n and (-1) ** n * sympy.catalan(n - 1)),
        ("A(x)*log(A(x)) = x", ["--egf"], lambda n: sympy.Integer(1 - n) ** (n - 1)),
    ],
)
def test_known_sequences(equation, flags, term):
    assert numbers(equation, "-n", 16, *flags) == [term(n) for n in range(17)]


def test_rooted_trees():
    """Polya's equation, against the first terms of the OEIS's A000081."""
    assert numbers("A(x) = x*exp(Sum_{k>=1} A(x^k)/k)", "-n", 10) == [0, 1, 1, 2, 4, 9, 20, 48, 115, 286, 719]


@pytest.mark.parametrize(
    ("equation", "words"),
    [
        ("A(x) = x + A(x)^2", ["several series", "x + x^2", "1 - x - x^2", "A(0)=0"]),
        ("A(x)^2 = x^2 + x^3", ["several series", "A'(0)=1"]),
        ("A(x) = A(x^2) + x", ["not unique", "for any c"]),
        ("A(2*x) = 512*A(x) + x", ["not unique", "c*x^9"]),
        ("A(x)^2 = x", ["no power series", "terms in x"]),
        ("A(x) = A(x) + 1", ["no power series", "constant terms"]),
        ("x*A'(x) = 7*A(x) + x^7", ["no power series", "x^7"]),
        ("A(x) = 1 + x*A(x)^2, A(0) = 2", ["no power series"]),
        ("A(x) = 1 + x*A(x), A'(0) = 2", ["no power series"]),
        ("A(x) = cos(A(x)) + x", ["no simple first term"]),
        ("A(x) = A(x + 1)", ["does not tend to 0"]),
    ],
)
def test_no_series_or_several(equation, words):
    message = refusal("series", equation)
    assert [word for word in words if word not in message] == []


def test_a_solution_at_a_singular_start_is_mentioned():
    result = call("series", "A(x) = 1 + x/A(x)", "-n", 2)
    assert formula(result.stdout) == 1 + x - x**2 and "another series" in result.stderr


@given(st.lists(small, min_size=5, max_size=5), st.sampled_from(["A(x)", "A(-x)", "A(x^2)", "A(x*A(x))"]))
def test_a_solved_equation_is_satisfied(weights, inner):
    right = "1 + {} + x*({})*A(x)^2 + x*({})*A(x)*INNER + x^2*({})*INNER^2 + ({})*x".format(*weights).replace(
        "INNER", inner
    )
    found = formula(run("series", f"A(x) = {right}", "-n", 5))
    solution = sympy.Lambda(x, found)
    image = sympy.sympify(right, {"A": lambda argument: cut(solution(cut(argument, 5)), 5)})
    assert cut(image - found, 5) == 0


@given(st.lists(small, min_size=4, max_size=4), st.sampled_from([1, a]))
def test_a_reverted_series_composes_to_x(weights, letter):
    assume(weights[0])
    function = sum(weight * letter ** (k % 2) * x**k for k, weight in enumerate(weights, 1))
    inverse = formula(run("series", function, "--revert", "-n", 5, "--var", "x"))
    assert same(cut(function.subs(x, inverse), 5), x)


@pytest.mark.parametrize(
    ("function", "order", "point"),
    [
        ("x^2 + x^3", 8, 1e-4),
        ("sqrt(x) + x", 8, 1e-2),
        ("x^(2/3) + x^(3/2)", 8, 1e-3),
        ("x + 1/x", 9, 100),
        ("x*exp(pi*x)", 9, 1e-3),
    ],
)
def test_reversion_by_values(function, order, point):
    inverse = formula(run("series", function, "--revert", "-n", order))
    assert mpmath.almosteq(
        sympy.sympify(function).subs(x, inverse.subs(x, sympy.Float(point, 30))), point, 1e-11
    )


def test_lagranges_sums_give_the_series(tmp_path):
    arguments = ["series", "a*x + b*x^2 + sin(x)^3", "--revert", "--steps", "--egf", "-n", 5]
    result = data(*arguments)
    assert len(result["steps"]) == 5
    for step, term in zip(result["steps"], result["terms"]):
        assert same(step["inverse_derivative"], term["coefficient"])
        assert same(sympy.sympify(step["sum"]) / a ** step["n"], term["coefficient"])
    assert "Lagrange" in run(*arguments)
    assert "first derivative" in refusal("series", "x^2", "--revert", "--steps")
    typeset(run(*arguments, "-f", "latex", "--standalone"), tmp_path)
