"""Sums, products, derivatives, integrals and clauses: how they are read, printed and expanded."""

import random
import re

import pytest
import sympy
from flint import fmpq
from fuzzing import damage
from hypothesis import given, settings
from hypothesis import strategies as st
from support import call, formula, refusal, run, same, shared_rows

from bellcli.constants.values.evaluation import evaluate
from bellcli.errors import BellError, ReadError
from bellcli.reader.generating import read_generating_function
from bellcli.reader.parser import parse
from bellcli.render.latex import to_latex
from bellcli.series.expand import expand
from bellcli.series.expander import Approach
from bellcli.series.summation.bounds import Bounds
from bellcli.syntax.text import to_text

x = sympy.Symbol("x")


def read(text):
    return read_generating_function(text, None, {})


def series(text, order):
    function = read(text)
    return expand(function.expression, Approach(function.variable), fmpq(order)).plain()


def coefficients(text, order):
    found = {term.power: term.coefficient for term in series(text, order).terms()}
    return [sympy.Rational(str(found.get(fmpq(n), 0))) for n in range(order + 1)]


def taylor(expression, order):
    polynomial = sympy.series(sympy.sympify(expression), x, 0, order + 1).removeO()
    return [polynomial.coeff(x, n) for n in range(order + 1)]


def test_the_sums_and_products_of_the_oeis():
    rows = [
        row
        for row in shared_rows("generating-functions.jsonl")
        if re.search("(?i)sum|prod|integral", row["formula"])
    ]
    assert len(rows) > 100
    for row in rows:
        powers = [row["start"] + row["step"] * k for k in range(len(row["terms"]))]
        found = coefficients(row["formula"], powers[-1])
        terms = [found[n] * (sympy.factorial(n) if row["exponential"] else 1) for n in powers]
        assert [*map(str, terms)] == row["terms"], row["id"]


@pytest.mark.parametrize(
    ("text", "closed"),
    [
        *[
            (text, "x/(1-x)")
            for text in [
                "Sum_{k>0} x^k",
                "sum(k>=1, x^k)",
                "suminf(k=1, x^k)",
                "sum{k=1..infinity, x^k}",
                "Sum[x^k, {k, 1, Infinity}]",
                "sum(x^k, k, 1, inf)",
                "add(x^k, k=1..infinity)",
                r"\sum_{k \ge 1} x^k",
                "Sum_{k>=0} x^(2^k)/(1 - x^(2^(k+1)))",
                "Sum_{k>=1} u where u = x^k",
                "G.f.: x*Product_{k>=0} (1 + x^(2^k)). - _A. Name_, Jan 01 2001",
                r"x \prod_{k=0}^{\infty} (1 + x^{2^k})",
                "Sum_{k=1..10^9} x^k",
            ]
        ],
        ("Sum_{k>=1} mu(k)*x^k/(1-x^k)", "x"),
        ("Sum_{n>=1} x^n*Sum_{d|n} phi(d)", "x/(1-x)**2"),
        ("Product_{k>=1} (1-x^k)^(-mu(k)/k)", "exp(x)"),
        ("Product_{k>=1} (1+x^k)*(1-x^(2k-1))", "1"),
        ("Product_{k>=1} (1+x^k) * Product_{k>=1, k odd} (1-x^k)", "1"),
        ("1/Product_{k>=1} (1-x^k) * Product_{k>=2} (1-x^k)", "1/(1-x)"),
        ("Product_{k>=0} (1+x^(2^k))/(1+x)", "1/(1-x**2)"),
        ("Sum_{n=-oo..oo} (-1)^n*x^(n*(3n-1)/2) - Product_{k>=1} (1-x^k)", "0"),
        ("Sum_{i,j in Z} x^(i^2+i*j+j^2) - 6*Sum_{k>=1} x^k/(1+x^k+x^(2k))", "1"),
        ("Sum_{n>=0} x^(n^2)/Product_{k=1..n} (1-x^k)^2 - 1/Product_{k>=1} (1-x^k)", "0"),
        ("Sum_{p prime} x^p", "x**2+x**3+x**5+x**7"),
        ("Product_{p prime, k>=1} (1+x^(p^k))", "(1+x**2)*(1+x**3)*(1+x**4)*(1+x**5)*(1+x**7)"),
        ("Sum_{k>=1} (k mod 3)*x^k", "(x+2*x**2)/(1-x**3)"),
        ("Sum_{k>=1} x^k - x^(2k) + 1", "1+x/(1-x**2)"),
        ("Sum_{k>=0} x^((k-20)^2)", "1+2*x+2*x**4"),
        ("Sum_{n>=0} x^n*Sum_{0<=k<n} 1", "x/(1-x)**2"),
        ("Sum_{n>=0} (Product_{k=1..n} (2k-1))*x^n/n!", "1/sqrt(1-2*x)"),
        ("Sum_{k>=1} f(x^k)*mu(k)/k where f(x) = Sum_{k>=1} x^k/k", "x"),
        ("x + Sum_{n>=1} d^(n-1)/dx^(n-1) x^(2*n)/n!", "(1-sqrt(1-4*x))/2"),
        ("mul(1+kx, k=1..3) + sum(k=3, 1, x)", "(1+x)*(1+2*x)*(1+3*x)"),
        (
            "D[Tan[x], {x, 2}] + (exp(x^2))' - d/dx x*sin(x)",
            "diff(tan(x),x,2)+2*x*exp(x**2)-diff(x*sin(x),x)",
        ),
        ("g(x^2) where g(x) = diff(log(1+x), x)", "1/(1+x**2)"),
        ("Subs(diff(exp(a*x), a), a, 2)", "x*exp(2*x)"),
        ("Integral 1 + exp(x) dx", "x+exp(x)-1"),
        ("Integral(x*cos(2*x) + 1/(1+x)^2 + 1, x)", "integrate(x*cos(2*x)+1/(1+x)**2+1, x)"),
        ("Integral_{t=x..x^2} exp(t) dt", "exp(x**2)-exp(x)"),
        ("Integral_{u=0..1} exp(x*u) du", "(exp(x)-1)/x"),
        ("Integral_{t=0..x} exp(x*t) dt", "(exp(x**2)-1)/x"),
        ("exp(a*x) with a = b^2 and b = 2.", "exp(4*x)"),
        ("S(x) = Integral C(x) dx, C(x) = 1 + Integral S(x) dx", "sinh(x)"),
        ("y' = 1 + y^2, y(0) = 0", "tan(x)"),
        ("E.g.f. A(x) satisfies: A(x) = Sum_{n>=0} x^n*A(x)^n.", "(1-sqrt(1-4*x))/(2*x)"),
    ],
)
def test_an_identity(text, closed):
    assert coefficients(text, 7) == taylor(closed, 7)


def test_order_1000():
    assert series("Product_{k>=1} 1/(1-x^k)", 1000).terms()[1000].coefficient == int(sympy.partition(1000))
    assert 1 / series("Sum(t^n/n!^2, (n,0,oo))", 1000).terms()[1000].coefficient == int(
        sympy.factorial(1000) ** 2
    )


def test_an_endless_sum_is_never_exact():
    assert series("Sum_{k>=0} binomial(2, k)*x^k", 5).precision is not None
    assert series("Sum_{k=0..2} binomial(2, k)*x^k", 5).precision is None
    assert "O(" in run("series", "diff(abs(x - 1), x)")


@pytest.mark.parametrize(
    "text",
    [
        "Sum_{n>=1} x/n^2",
        "Sum_{n>=1} (x^n + x^50)",
        "Sum_{n>=1} x^(n*(1 + (-1)^n))",
        "Sum_{n>=1} x^(n*(100 - n))",
        "Sum_{n>=1} x^(n mod 50)",
        "Sum_{n>=1} (exp(n*x) - 1)/2^n",
        "Sum_{n>=1} x^n/(exp(x^n) - 1)",
        "Sum_{i>=1, j>=0} x^(i*j)",
        "Product_{n>=1} (2 + x^n)",
    ],
)
def test_a_sum_that_does_not_converge_is_refused(text):
    assert "term by term" in refusal("series", text)


@pytest.mark.parametrize(
    ("text", "message", "marked"),
    [
        ("exp(b*x) with b = b+1", "by itself", "b = b+1"),
        ("f(x) where f(x) = f(x)", "by itself", "f(x) = f(x)"),
        ("exp(a*x) with a = 2*b, b = a", "by itself", "a = 2*b"),
        ("exp(x), b = 2", "does not use", "b = 2"),
        ("A(x) = C(x)^2", "no equation defines C", "C(x)"),
        ("Sum_{k>=0} a_k*x^k", "depends on its index", "a_k"),
        ("Sum_{n>=0} Product_{k=1..n} (2k-1)*x^n/n!", "unclear", "(2k-1)*x^n/n!"),
    ],
)
def test_a_bad_statement_is_refused_at_its_place(text, message, marked):
    with pytest.raises(ReadError, match=message) as caught:
        read(text)
    assert text[caught.value.place.start : caught.value.place.end] == marked


@pytest.mark.parametrize(
    ("text", "variable"),
    [
        ("1/(1-s)", "s"),
        ("x*y*t", "t"),
        ("G(q) = 1 + t*q*G(q)^2", "q"),
        ("Integral_{t=0..z} t dt", "z"),
        ("x = y*exp(y)", "x"),
    ],
)
def test_the_variable(text, variable):
    assert read(text).variable == variable


@pytest.mark.parametrize(
    "text",
    [
        "Product_{k>=1} (1 + x^k*Sum_{d|k} d)",
        "G(x^2) + H(2x) where G(x) = Series_Reversion(x - x^2), H(x) = diff(tan(x), x, 2)",
        "A'(x) = A(x*A'(x)) with A(0) = 1",
    ],
)
def test_the_text_reads_back(text):
    tree = read(text).expression
    assert coefficients(to_text(tree), 6) == coefficients(text, 6)
    assert "#" not in to_text(tree) + to_latex(tree).text


def test_sympy_reads_the_text():
    text = to_text(read("f(x^2)*Product_{k=1..3} (k + x) where f(x) = diff(sin(x), x)").expression)
    assert same(sympy.sympify(text).doit(), sympy.cos(x**2) * (x + 1) * (x + 2) * (x + 3))


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (["laplace", "Sum(H(t-k), (k, 0, 2))"], "(1 + exp(-s) + exp(-2*s))/s"),
        (["laplace", "diff(t*H(t-1), t)"], "exp(-s)*(1 + 1/s)"),
        (["laplace", "Product_{k=1..2} (k + t)", "--closed"], "2/s + 3/s**2 + 2/s**3"),
        (["laplace", "f(t) = exp(-a*t), a = 2", "--closed"], "1/(s + 2)"),
        (["invert", "diff(1/(s+a), s) where a = 2", "--closed"], "-t*exp(-2*t)"),
    ],
)
def test_the_other_engines(arguments, expected):
    assert same(formula(run(*arguments)), formula(expected))


@pytest.mark.parametrize(
    ("claim", "code"),
    [
        ("Sum_{n>=0} t^n/n!", 0),
        ("diff(exp(t), t)", 0),
        ("Sum_{n=0..40} t^n/n!", 1),
        ("exp(t) + Sum_{n>=400} t^n", 2),
    ],
)
def test_an_operator_hides_no_late_difference_in_a_claim(claim, code):
    assert call("invert", "1/(s-1)", "--closed", "--expect", claim).exit_code == code


def test_what_has_only_a_series_has_no_closed_form():
    assert "series only" in refusal("laplace", "Product_{k>=1} (1 + t^k)", "--closed")


def test_a_product_in_a_rule():
    values = [sympy.factorial2(2 * j - 1) for j in range(1, 6)]
    expected = sum(sympy.bell(5, k, values) for k in range(1, 6))
    assert int(run("bell", "5", "--rule", "Product_{k=1..j} (2k-1)")) == expected


LEAVES = st.sampled_from(
    ["k", "1", "3", "(k-4)", "2^k", "(-1)^k", "k!", "floor(k/3)", "prime(k)", "k^k", "binomial(k,2)", "1/k"]
)
POWERS = st.recursive(
    LEAVES,
    lambda inner: st.builds(
        str.format, st.sampled_from(["({}+{})", "({}-{})", "{}*{}", "abs({})*{}"]), inner, inner
    ),
    max_leaves=5,
)


@settings(max_examples=150, derandomize=True, deadline=None)
@given(POWERS, st.integers(1, 6))
def test_a_proved_bound_holds(text, start):
    tree = parse(text, (), given=["k"])
    low = Bounds("k", {"k": start}).lower(tree)
    assert low is None or all(low <= evaluate(tree, {"k": fmpq(k)}) for k in range(start, start + 20))


TERMS = st.recursive(
    st.sampled_from(["x", "x^k", "k*x", "(-x)^k", "x^((k-5)^2)", "x^floor(k/2)"]),
    lambda inner: st.builds(
        str.format,
        st.sampled_from(
            ["({}+{})", "({}-{})", "{}*{}", "{}/(2-{})", "(exp({})-1)^k*{}", "sin({})^k*{}", "diff({},x)*{}"]
        ),
        inner,
        inner,
    ),
    max_leaves=3,
)


@settings(max_examples=25, derandomize=True, deadline=None)
@given(TERMS)
def test_an_endless_sum_is_a_long_finite_one(term):
    """The finite sum is expanded term by term, with no estimate."""
    try:
        endless = series(f"Sum_{{k>=1}} x^k*{term}", 5)
    except BellError:
        return
    assert not (endless - series(f"Sum_{{k=1..20}} x^k*{term}", 5)).terms(fmpq(6))


def test_damaged_statements_get_clear_errors():
    source = random.Random(16)
    statements = [
        "G.f. A(x) satisfies: A(x) = 1 + Integral (x/A(x))' * B(x) dx, where B(x) = Sum_{k>=0} x^(b*k) with b = 2.",
        "Product_{i>=1, j=1..i} (1 + x^(i*j)) + sum(k=0, 3, d/dx x^k) - Sum_{d|6} D[x^d, {x, 2}]",
        r"\frac{d^2}{dx^2} \prod_{k=1}^{3} (1 + kx) + InverseSeries[Series[x - x^2, {x, 0, 9}], x]",
    ]
    for _ in range(150):
        text = damage(source, source.choice(statements))
        result = call("series", "-n", "2", "--", text)
        assert result.exit_code in (0, 2) and "internal error" not in result.stderr, text
