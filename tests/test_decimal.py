"""Decimal coefficients: against Python's own rounding, mpmath, and the exact engine as SymPy evaluates it."""

import decimal
import json
import re

import mpmath
import pytest
import sympy
from flint import arb, ctx, fmpq
from hypothesis import given, settings
from hypothesis import strategies as st
from support import call, data, refusal, run, typeset

from bellcli import api
from bellcli.constants.printing.significant import round_ball, round_exact
from bellcli.errors import BellError


def correctly_rounded(value, digits):
    """The real and the imaginary part of a SymPy number. Python rounds a tie to the even digit."""
    context = decimal.Context(prec=digits)
    parts = (value, sympy.S.Zero) if value.is_Rational else sympy.N(value, digits + 60).as_real_imag()
    size = max(map(abs, parts))
    return tuple(
        context.divide(int(part.p), int(part.q))
        if part.is_Rational
        else context.create_decimal(str(part) if abs(part) > size / 10 ** (digits + 40) else 0)
        for part in parts
    )


def printed(text):
    """The two parts of a coefficient, as they stand."""
    number = r"-?[0-9.]+(?:e-?[0-9]+)?"
    match = re.fullmatch(rf"({number})?(?:(?:^|\+|(?=-))({number})\*I)?", text.replace(" ", ""))
    return tuple(decimal.Decimal(part or 0) for part in match.groups())


def by_place(result):
    return {(t["power"], t["log"], t.get("delay")): t["coefficient"] for t in result["terms"]}


def assert_rounds_the_exact_one(*arguments, digits=15):
    exact, rounded = data(*arguments), data(*arguments, "--decimal", "--digits", digits)
    assert rounded["remainders"] == exact["remainders"]
    expected = {
        place: correctly_rounded(sympy.sympify(text), digits) for place, text in by_place(exact).items()
    }
    found = {place: printed(text) for place, text in by_place(rounded).items()}
    assert found == expected
    assert all(len(part.as_tuple().digits) == digits for parts in found.values() for part in parts if part)


@given(st.integers(-(10**7), 10**7), st.sampled_from([1, 2, 3, 8, 40, 7**9, 10**12]), st.integers(1, 8))
@settings(max_examples=300)
def test_a_fraction_rounds_as_in_python(top, bottom, digits):
    expected = decimal.Context(prec=digits).divide(top, bottom)
    assert decimal.Decimal(str(round_exact(fmpq(top, bottom), digits))) == expected


@pytest.mark.parametrize(
    ("value", "text"),
    [("0.99996", "1.000"), ("0.99994", "0.9999"), ("999.96", "1.000e3"), ("-0.0000123456", "-0.00001235")],
)
def test_a_ball_near_a_power_of_ten(value, text):
    with ctx.workprec(100):
        assert str(round_ball(arb(value), 4)) == text


def test_a_wide_ball_has_no_digits():
    assert [round_ball(ball, 3) for ball in (arb(1, 0.1), arb(0, 1e-99), arb("nan"))] == [None] * 3


inner = st.sampled_from(["x", "pi*x", "x^2", "x/2 + x^2", "1 + x", "sqrt(2)*x", "I*x", "sqrt(x)", "x - 2"])
outer = st.sampled_from(
    ["exp({})", "sin({})", "cosh({})", "tan({})", "1/(3 + {})", "log(3 + {})", "sqrt(3 - {})"]
)
calls = st.builds(str.format, outer, inner)


@given(calls, st.sampled_from("+-*"), calls, st.integers(1, 30))
def test_decimals_are_the_roundings_of_the_exact_coefficients(first, operator, second, digits):
    assert_rounds_the_exact_one("series", f"{first} {operator} {second}", "-n", 6, digits=digits)


@pytest.mark.parametrize(
    "arguments",
    [
        ("laplace", "log(t)*cos(1+t)"),
        ("laplace", "u(t-1)*sin(t)"),
        ("laplace", "J0(1+t)*t^(1/3)"),
        ("laplace", "exp(pi*t) + O(t^6)"),
        ("invert", "exp(-2*s)*log(s)/(s+pi)"),
        ("series", "cot(pi*x)/x^2"),
        ("series", "sqrt(-1 - I*x^6*exp(pi*x))"),  # the side of the cut shows late
        ("series", "1/(exp(pi*x) - Sum((pi*x)^k/k!, (k, 0, 6)))"),  # and so does the first term
        ("series", "exp(log(1 + pi*x))"),
        ("series", "atan(pi*x)", "--about", "oo"),
        ("series", "log(x)", "--about", "E"),
        ("series", "exp(sin(pi*x))", "--egf"),
        ("series", "Product(1 + pi*x^n, (n, 1, oo))"),
        ("series", "Derivative(exp(pi*x)*sin(1 + x), x, 6)"),
        ("series", "RootSum(z^2 + 2, Lambda(z, exp(z*x) + sin(1 + x)))"),
        ("series", "x*exp(pi*x)", "--revert"),
        ("series", "A(x) = exp(pi*x*A(x)^2)"),
        ("series", "A(x) = x + pi*A(x)^3, A(0)=0"),
        ("series", "A(x) = 1 + I*x*A(x)^2 + pi*x^6"),
        ("series", "A(x) = x + pi*x*A(A(x))"),
        ("series", "A''(x) = pi*A'(x) - exp(A(x)), A(0)=0, A'(0)=1"),
        ("series", "A(x) = 1 + pi*x*B(x)^2, B(x) = exp(x*A(x))"),
        ("series", "G(sin(x)) where G(x) = 1 + E*x*G(x)^2"),
    ],
    ids=" ".join,
)
def test_each_kind_of_series(arguments):
    assert_rounds_the_exact_one(*arguments, "-n", 8)


def test_ties_go_to_the_even_digit_beyond_the_first_terms():
    # 1/20^85 is 5^85/100^85, whose last digit is a 5. It is no binary fraction, so no ball holds it alone.
    assert_rounds_the_exact_one("series", "1/(1 - x/20)", "-n", 90, digits=len(str(5**85)) - 1)
    assert run("series", "sin(1) + 1/(1 - x/2)", "-n", 7, "--decimal", "--digits", 4, "-f", "list").endswith(
        "0.01562, 0.007812"
    )


def test_a_high_order_agrees_with_cauchy_integrals():
    found = by_place(data("series", "exp(besselj(0, 1 + x))*gamma(1 + x)", "-n", 120, "--decimal"))
    with mpmath.workdps(80):
        points = [mpmath.expjpi(mpmath.mpf(k) / 128) / 2 for k in range(256)]
        values = [mpmath.exp(mpmath.besselj(0, 1 + z)) * mpmath.gamma(1 + z) for z in points]
        for n in (7, 50, 120):
            true = (mpmath.fsum(value / z**n for value, z in zip(values, points)) / 256).real
            assert printed(found[str(n), 0, None])[0] == decimal.Context(prec=15).create_decimal(str(true))


def test_an_equation_at_a_high_order_agrees_with_lagranges_formula():
    found = by_place(data("series", "A(x) = exp(sin(1)*x*A(x)^2)", "-n", 300, "--decimal"))
    for n in (5, 100, 300):
        true = sympy.sin(1) ** n * (2 * n + 1) ** (n - 1) / sympy.factorial(n)
        assert printed(found[str(n), 0, None]) == correctly_rounded(true, 15)


def test_a_differential_equation_agrees_with_its_closed_form():
    solved = data("series", "A'(x) = sin(1+x)*A(x)^2, A(0)=1", "-n", 60, "--decimal")
    assert solved["terms"] == data("series", "1/(1 + cos(1+x) - cos(1))", "-n", 60, "--decimal")["terms"]


def test_a_loss_of_many_digits_is_made_up_for():
    found = by_place(data("series", "exp(pi*x)*exp(-3*x)", "-n", 300, "--decimal"))
    assert printed(found["300", 0, None]) == correctly_rounded(
        (sympy.pi - 3) ** 300 / sympy.factorial(300), 15
    )


@pytest.mark.parametrize("function", ["cos(cos(cos(x)))", "gamma(1+x)*gamma(1-x)", "x/(exp(x)-1) + x/2"])
def test_the_odd_terms_of_an_even_function_are_zero(function):
    result = call("series", function, "-n", 120, "--decimal", "-f", "json")
    assert [int(term["power"]) for term in json.loads(result.stdout)["terms"]] == [*range(0, 121, 2)]
    assert not result.stderr


def test_an_even_function_with_a_kink_keeps_its_odd_terms():
    assert_rounds_the_exact_one("series", "exp(pi*sqrt(x^2))*cos(x)", "-n", 9)


UNDECIDED = ("series", "gamma(2+x) - (1+x)*gamma(1+x) + x^59", "-n", 60, "--decimal")


@pytest.fixture
def little_patience(monkeypatch):
    from bellcli.series.decimal import settle

    monkeypatch.setattr(settle, "_MOST_WORK", settle.Effort(0, 0))


@pytest.mark.parametrize("form", ["text", "json", "csv", "list", "table", "latex"])
def test_a_coefficient_that_cannot_be_told_from_zero_says_so(form, little_patience):
    result = call(*UNDECIDED, "-f", form)
    assert result.exit_code == 0 and "could not be told from zero" in result.stderr
    assert result.stdout.count(r"0 \pm" if form == "latex" else "0 +/-") >= 50
    assert "1.00000000000000" in result.stdout


def test_no_shape_comes_from_a_ball_that_holds_zero(little_patience):
    assert "cancel" in refusal("series", f"1/({UNDECIDED[1]})", "-n", 70, "--decimal")


@pytest.mark.parametrize(
    "arguments",
    [
        ("bell", "0..9", "--rule", "sin(j)"),
        ("bell", "9", "0..10", "--rule", "sqrt(j) + I", "--ordinary"),
        ("bell", "9", "3", "--rule", "log(j)", "--algorithm", "recurrence"),
        ("bell", "7", "--nested", "3", "--rule", "cos(j)"),
        ("bell", "68..70", "--rule", "1/(j+1)"),
        ("convolve", "--power", "-1/2", "--rule", "exp(-j) + j", "--terms", "9"),
        ("convolve", "--power", "1/2", "--values", "1, 2*pi, pi^2", "--terms", "9"),
        ("recover", "3", "--values", "2, pi, 1, 0, E, 5, 7, 1"),
    ],
    ids=" ".join,
)
def test_sequences_are_the_roundings_of_the_exact_ones(arguments):
    exact, rounded = (run(*arguments, "-f", "list", *flags).split(", ") for flags in ((), ("--decimal",)))
    assert [*map(printed, rounded)] == [correctly_rounded(sympy.sympify(text), 15) for text in exact]


def test_a_long_exponential_gives_the_bell_numbers():
    assert printed(run("bell", 700, "--rule", "1", "--decimal")) == correctly_rounded(sympy.bell(700), 15)
    assert printed(run("bell", 601, "--rule", "I^j", "--decimal")) == correctly_rounded(
        sympy.bell(601) * sympy.I, 15
    )


def test_a_large_bell_polynomial_agrees_with_its_recurrence():
    with mpmath.workdps(120):
        values = [mpmath.mpf(1)]
        for n in range(60):
            values.append(
                mpmath.fsum(mpmath.binomial(n, k) * mpmath.sin(k + 1) * values[n - k] for k in range(n + 1))
            )
        expected = decimal.Context(prec=40).create_decimal(str(values[60]))
    assert printed(run("bell", 60, "--rule", "sin(j)", "--decimal", "--digits", 40))[0] == expected


@pytest.mark.parametrize(
    "arguments",
    [
        ("laplace", "gamma(1+t)", "-n", "100"),
        ("series", "gamma(1+x)", "-n", "100"),
        ("bell", "60", "--rule", "sin(j)"),
        ("bell", "200", "--rule", "sqrt(j)"),
        ("convolve", "--power", "-1", "--rule", "cos(j)", "--terms", "80"),
    ],
    ids=" ".join,
)
def test_a_huge_exact_job_stops_and_points_to_decimals(arguments):
    assert "--decimal" in refusal(*arguments)
    assert "+/-" not in run(*arguments, "--decimal")


@pytest.mark.parametrize(
    "function", ["sin(1) + 1/(1 - pi*x^65)", "pi/(1 - x) + x^80*(1 + E + sqrt(2))^5/(1 - x)"]
)
def test_a_term_that_enters_late_is_not_taken_for_growth(function):
    assert run("series", function, "-n", 700).endswith("O(x^701)")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("laplace", "sin(a*t)", "--decimal"), "--set"),
        (("series", "exp(x)", "--about", "a", "--decimal"), "--set"),
        (("bell", "4", "--decimal"), "values"),
        (("convolve", "--power", "2", "--values", "1,a", "--decimal"), "a has no value"),
        (("laplace", "sin(t)", "--closed", "--decimal"), "--closed"),
        (("bell", "4", "--rule", "1", "--compare", "--decimal"), "--compare"),
        (("series", "exp(x)", "--digits", "5"), "goes with --decimal"),
        (("series", "exp(x)", "--decimal", "--digits", "1000"), "limit"),
        (("series", "1/(1-x)", "--decimal", "-f", "bfile"), "whole numbers"),
    ],
)
def test_what_has_no_decimals_is_refused(arguments, words):
    assert words in refusal(*arguments)


def test_long_decimals_fit_the_page(tmp_path):
    arguments = ("laplace", "exp(pi*I*t/1000)/3", "-n", 4, "--decimal", "--digits", 150)
    typeset(run(*arguments, "-f", "latex", "--standalone"), tmp_path)


def test_the_api_gives_floats_with_the_digits_asked_for():
    result = api.series("exp(pi*x)", 2, decimal=True, digits=30)
    assert result.to_sympy().coeff("x", 2) == sympy.N(sympy.pi**2 / 2, 30).round(29)
    assert str(api.bell(3, rule="pi", decimal=True, digits=4)) == str(sympy.N(sympy.bell(3, sympy.pi), 4))
    with pytest.raises(BellError, match="rounded"):
        api.laplace(result)
