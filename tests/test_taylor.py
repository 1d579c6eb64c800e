"""Functions that are analytic at 0, against outside data and numerical derivatives."""

from fractions import Fraction
from math import factorial

import mpmath
import pytest
import sympy
from hypothesis import assume, given
from hypothesis import strategies as st
from support import call, data, formula, numeric, refusal, run, same, shared_rows, t


def derivatives(function, order, *more):
    terms = {
        term["power"]: term["coefficient"] for term in data("laplace", function, "-n", order, *more)["terms"]
    }
    assert set(terms) <= {str(n + 1) for n in range(order + 1)}
    return [terms.get(str(n + 1), "0") for n in range(order + 1)]


def test_the_main_example():
    expected = "1/s + 1/(2*s^2) + 1/(4*s^3) - 3/(4*s^4) - 27/(16*s^5) + O(1/s^6)"
    assert run("laplace", "exp(J1(sin(t)))", "-n", 4) == expected


def test_series_of_the_papers():
    for row in shared_rows("paper-series.jsonl"):
        function, expected = row["function"], [sympy.sympify(value) for value in row["coefficients"]]
        order = len(expected) - 1
        assert all(map(same, derivatives(function, order), expected)), function
        taylor = sum(value * t**n / factorial(n) for n, value in enumerate(expected))
        assert same(formula(run("invert", function, "-n", order)), taylor), function


def test_oeis():
    for row in shared_rows("oeis.jsonl"):
        last = row["start"] + row["step"] * (len(row["terms"]) - 1)
        assert derivatives(row["egf"], last)[row["start"] :: row["step"]] == row["terms"], row["id"]


def assert_matches_numerical_derivatives(function, order):
    computed = derivatives(function, order)
    with mpmath.workdps(26):  # from the right, as the function may lie along a branch cut
        expected = list(mpmath.diffs(numeric(function, t), mpmath.mpf("1e-28"), order, direction=1))
    with mpmath.workdps(40):
        for n, (text, value) in enumerate(zip(computed, expected, strict=True)):
            assert abs(numeric(text)() - value) < 1e-12 * (1 + abs(value)), (function, n, text)


ELEMENTARY = (
    "exp log sqrt sin cos tan cot sec csc sinh cosh tanh coth sech csch asin acos atan acot asec acsc "
    "asinh acosh atanh acoth asech acsch sinc"
)
SPECIAL = (
    "erf erfc erfi gamma LambertW airyai airybi Si Shi Ci Chi Ei fresnels fresnelc elliptic_e elliptic_k"
)
WITH_ORDER = [
    *(f"bessel{kind}({order}, {{}})" for kind in "jiyk" for order in ("0", "2", "1/3")),
    *(f"polylog({order}, {{}})" for order in ("-2", "2", "3", "1/2")),
    "polygamma(1, {})",
    "hyper([1/3, 2], [5/4], {})",
    "hyper([1/2], [-3/2, 2], {})",
    "hyper([-3, 1/2, 1], [2], {})",
]
FUNCTIONS = [f"{name}({{}})" for name in f"{ELEMENTARY} {SPECIAL}".split()] + WITH_ORDER


@pytest.mark.parametrize("function", FUNCTIONS)
def test_each_function_about_other_points(function):
    points = ["1/3", "-1/2 + I/3"] if "polylog(1/2" in function else ["1/3", "-2", "5/2", "sqrt(2)/2 + I"]
    for point in points:
        if point != "-2" or "gamma" not in function:
            assert_matches_numerical_derivatives(function.format(f"{point} + t + t^2/2"), 3)


@pytest.mark.parametrize("function", FUNCTIONS)
def test_each_function_about_zero(function):
    singular = (
        "log",
        "sqrt",
        "cot",
        "csc",
        "asec",
        "acsc",
        "acoth",
        "gamma",
        "Ci",
        "Chi",
        "Ei",
        "bessely",
        "besselk",
    )
    if function.startswith((*singular, "polygamma")) or "(1/3, " in function:
        function = function.replace("{}", "1 + 1/3 + {}")
    assert_matches_numerical_derivatives(function.format("2*sin(t) + t^2"), 5)


@pytest.mark.parametrize(
    "function",
    ["sqrt(-1 - I*t)", "log(-2 - I*t^2 + t)", "asin(2 + I*t)", "acosh(-2 - I*t)", "acosh(1/2 - I*t)",
     "atanh(3 + I*t)", "atan(2*I - t)", "asinh(-2*I + t)", "Ei(-1 + I*t)", "Ei(-1 - I*t)", "Ci(-1 - I*t)",
     "(-8 + t)^(1/3)", "(-2)^t"],
)  # fmt: skip
def test_the_side_of_a_branch_cut(function):
    assert_matches_numerical_derivatives(function, 3)


def test_a_side_that_is_not_known_is_refused():
    assert "branch cut" in refusal("laplace", "elliptic_k(2 + I*t)")


leaves = st.sampled_from(["t", "t", "2*t", "t^2", "1 + t", "t - 1/2", "pi*t", "sqrt(2) + t", "I*t", "3"])
outer = st.sampled_from(
    ["exp", "sin", "cos", "tan", "cosh", "tanh", "atan", "asinh", "erf", "Si", "airyai", "fresnelc", "sinc"]
)
analytic = st.recursive(
    leaves,
    lambda inner: st.one_of(
        st.builds("{}({})".format, outer, inner),
        st.builds("besselj({}, {})".format, st.integers(0, 2), inner),
        st.builds("({}) {} ({})".format, inner, st.sampled_from("+-*"), inner),
        st.builds("({})/(7/3 + {})".format, inner, inner),
        st.builds("(5/2 + {})^({})".format, inner, st.sampled_from(["1/2", "-2/3", "t", "pi"])),
        st.builds("log(7/2 + {})".format, inner),
    ),
    max_leaves=4,
)


@given(analytic)
def test_random_nesting_against_numerical_derivatives(function):
    with mpmath.workdps(20):
        assume(abs(numeric(function, t)(mpmath.mpf("1e-9"))) < 1e6)
    assert_matches_numerical_derivatives(function, 3)


@given(analytic, st.integers(0, 4))
def test_inverting_the_transform_gives_the_approximant(function, order):
    transform = run("laplace", function, "-n", order)
    piped, direct = run("invert", "-", stdin=transform), run("invert", function, "-n", order)
    assert piped == direct or same(formula(piped), formula(direct))


@pytest.mark.parametrize(
    "identity",
    [
        "J0(sin t) + J2(sin t) - 2 J1(sin t)/sin t",
        "I0(1 + tan t) - I2(1 + tan t) - 2 I1(1 + tan t)/(1 + tan t)",
        "hyper([1, 1], [2], sin t) sin t + log(1 - sin t)",
        "hyper([], [1/2], -sinh(t)^2/4) - cos(sinh t)",
        "LambertW(tan t) exp(LambertW(tan t)) - tan t",
        "sin(1 + sqrt(2) t)^2 + cos(1 + sqrt(2) t)^2 - 1",
        "exp(I sin t) - cos(sin t) - I sin(sin t)",
        "exp(a + sin t)/(exp(a) + 0) - exp(sin t)",
    ],
)
def test_identities_at_a_high_order(identity):
    order = 20 if "I0" in identity else 70
    assert data("laplace", identity, "-n", order)["terms"] == []


def test_a_quotient_has_every_requested_term():
    expected = [sympy.bernoulli(n) if n != 1 else sympy.Rational(-1, 2) for n in range(41)]
    assert derivatives("t/(exp(t)-1)", 40) == [str(value) for value in expected]


def test_parameters():
    generic = derivatives("J0(a*t)/(b + t)^c", 4)
    fixed = derivatives("J0(a*t)/(b + t)^c", 4, "--set", "a=pi", "--set", "b=2", "--set", "c=1/2")
    values = {"a": sympy.pi, "b": 2, "c": sympy.Rational(1, 2)}
    assert all(same(sympy.sympify(a).subs(values), b) for a, b in zip(generic, fixed))
    assert derivatives("cosh(nu*arcsinh(t))", 4)[4] == "nu^2*(nu^2 - 4)"


def test_closed_form_in_s():
    expected = "1 - 2*t + t^2 - 2*t^3/9 + t^4/36 - t^5/450 + O(t^6)"
    assert run("invert", "exp(-2/s)/s", "-n", 5) == expected


def test_an_o_term_sets_the_order():
    assert run("invert", "1/s + 1/s^3 + O(1/s^4)") == "1 + t^2/2 + O(t^3)"
    assert run("invert", "1/s + O(1/s^30)") == "1 + O(t^29)"
    assert run("invert", "1/s + 1/s^3 + O(1/s^4)", "-n", 1) == "1 + O(t^2)"
    assert run("invert", r"L(s) \simeq \frac{1}{s} - \frac{1}{2s^3} + \cdots") == "1 - t^2/4 + O(t^3)"
    assert run("laplace", "exp(t + O(t^2)) + O(t^3) - O(t^3)") == "1/s + 1/s^2 + O(1/s^3)"
    beyond = call("invert", "1/s + o(1/s^2)", "-n", 9)
    assert beyond.stdout == "1 + O(t)\n"
    assert "limits the result to order 0" in beyond.stderr
    assert "O-term hides" in refusal("laplace", "t^2/O(t)")


def test_a_finite_sum_is_inverted_whole():
    assert run("invert", "1/s + 1/s^31") == f"1 + t^30/{factorial(30)}"
    assert run("invert", "(s + 1)^2/s^20", "-n", 3) == "O(t^4)"
    assert same(run("invert", "(1 + 1/s)^12/s"), sympy.laguerre(12, -t))


def test_numbers_of_more_than_4300_digits():
    transform = run("laplace", "1/(1-t)", "-n", 1700)
    assert transform.split(" + ")[-2] == f"{factorial(1700)}/s^1701"
    assert len(str(factorial(1700))) > 4300
    assert run("invert", "-", stdin=transform).endswith("t^1699 + t^1700 + O(t^1701)")
    assert Fraction(derivatives("0." + "3" * 5000 + " + t", 0)[0]) == Fraction(10**5000 - 1, 3 * 10**5000)
