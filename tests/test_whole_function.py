"""Nothing is called exact, real or positive on the strength of the first terms at 0."""

import re
import time

import mpmath
import pytest
import sympy
from support import data, formula, numeric, refusal, run, s, same, t, typeset

from bellcli import api


@pytest.mark.parametrize(
    ("function", "transform"),
    [
        ("Heaviside(1 - abs(t - 2))", "(exp(-s) - exp(-3*s))/s"),
        ("Heaviside(abs(t - 1))", "1/s"),
        ("abs(t - 1)", "1/s - 1/s^2 + 2*exp(-s)/s^2"),
        ("abs(t - 1) + Heaviside(t - 2)", "1/s - 1/s^2 + 2*exp(-s)/s^2 + exp(-2*s)/s"),
        ("abs(t - 1) + t - 1", "2*exp(-s)/s^2"),
        ("abs(t - 1)^2", "1/s - 2/s^2 + 2/s^3"),
        ("abs(1 + sqrt(t))", "1/s + sqrt(pi)/(2*s^(3/2))"),
        ("Heaviside(t - 1)*abs(t - 2)", "(1/s - 1/s^2)*exp(-s) + 2*exp(-2*s)/s^2"),
        ("Heaviside(t^2 - 3t + 2)", "(1 - exp(-s) + exp(-2*s))/s"),
        ("Heaviside(2 - t^2)", "(1 - exp(-sqrt(2)*s))/s"),
        ("Heaviside(log(t) - 1)", "exp(-E*s)/s"),
        ("Heaviside(Heaviside(t - 1) - 1/2)", "exp(-s)/s"),
        ("Heaviside(2 - t + abs(t - 2))", "1/s - exp(-2*s)/(2*s)"),
        ("abs(t - a)", "a/s - 1/s^2 + 2*exp(-a*s)/s^2"),
    ],
)
def test_kinks_and_steps(function, transform):
    found = run("laplace", function)
    assert "O(" not in found
    assert same(found, transform)


@pytest.mark.parametrize("function", ["abs(t^3 - t - 1)", "abs(t + log(t))", "abs(t + log(t)) + t + log(t)"])
def test_a_kink_that_cannot_be_found_leaves_an_o_term(function):
    assert data("laplace", function)["remainders"]
    assert "exact" not in run("laplace", function, "-f", "table")


@pytest.mark.parametrize(
    ("function", "order", "expected"),
    [
        ("sqrt(-(1+t^7)^I)", 1, "-I + O(t^2)"),
        ("sqrt(cos(I*t) - 2)", 1, "I + O(t^2)"),
        ("log(-2 + I*sinh(I*t))", 0, "log(2) + I*pi + O(t)"),
        ("abs(exp(I*(1 + t)))", 2, "1 + O(t^3)"),
        ("abs(t - 2*t^(sin(1)^2 + cos(1)^2))", 3, "t"),
        ("abs(t^log(6) - 2*t^log(2)*t^log(3))/t^log(6)", 3, "1"),
        (
            "t*bessely(log(6) - log(2) - log(3), t)",
            1,
            "2*t*log(t)/pi + 2*(EulerGamma - log(2))*t/pi + O(t^2)",
        ),
        ("t*gamma(t - log(6)/(log(2) + log(3)))", 0, "-1 + O(t)"),
        ("asin(sin(1 + t))", 2, "1 + t + O(t^3)"),
        ("asin(sin(2 + t))", 2, "pi - 2 - t + O(t^3)"),
        ("acosh(cosh(1 + t))", 2, "1 + t + O(t^3)"),
        ("log(exp(I + t))", 2, "I + t + O(t^3)"),
        ("log(exp(4I + t))", 1, "4*I - 2*I*pi + t + O(t^2)"),
        ("exp(1 + t) - cosh(1 + t) - sinh(1 + t) + t", 2, "t + O(t^3)"),
        ("J0(1 + (log(6) - log(2) - log(3))*t + t^2)", 2, "besselj(0, 1) - besselj(1, 1)*t^2 + O(t^3)"),
        ("t^100/(sin(a*t + t^2)^2 + cos(a*t + t^2)^2 - 1 + t^100)", 1, "1 + O(t^2)"),
        ("t^40/(sin(2 + 2t) - 2 sin(1 + t) cos(1 + t) + t^40)", 1, "1 + O(t^2)"),
    ],
)
def test_branches_and_disguised_numbers(function, order, expected):
    found = run("invert", function, "-n", order)
    assert sympy.expand(formula(found) - formula(expected)) == 0
    assert found.partition("O(")[2] == expected.partition("O(")[2]


def test_a_late_imaginary_part_decides_the_side_of_a_cut():
    function = "Ei(hyper([1/2,1],[6],1+t)-2+t)"
    with mpmath.workdps(80):
        near = mpmath.mpf(10) ** -6
        truth = mpmath.ei(mpmath.hyp2f1(0.5, 1, 6, 1 + near) - 2 + near)
        assert abs(numeric(formula(run("invert", function, "-n", 1)), t)(near) - truth) < 1e-10


@pytest.mark.parametrize(
    ("function", "conditions", "value"),
    [
        ("Ei(-a*t)", ["a > 0"], "3"),
        ("abs(1 + sqrt(a)*t)", ["a > 0"], "3"),
        ("abs(asin(a + t))", ["1 > a", "a + 1 > 0"], "-1/3"),
        ("log(-1 - sqrt(a)*t)", ["a > 0"], "3"),
        ("log(-1 + acosh(a)*t)", ["a > 1"], "3"),
        ("log(-1 + I*a*t)", ["a > 0"], "3"),
        ("sqrt(-a - I*t)", ["a > 0"], "3"),
        ("Ei(-a + I*t)", ["a > 0"], "3"),
        ("atanh(-2 - a*t)", ["a real"], "-3"),
        ("sqrt(a + t)", [], "-3"),
        ("Ei(a + t)", [], "-3"),
        ("abs(a*sin(t))", [], "1 - 2*I"),
    ],
)
def test_what_a_result_needs_is_stated(function, conditions, value):
    assert data("invert", function, "-n", 1)["conditions"] == conditions
    renamed = data("invert", re.sub(r"\ba\b", "omega", function), "-n", 1)
    assert renamed["conditions"] == [re.sub(r"\ba\b", "omega", condition) for condition in conditions]
    with mpmath.workdps(60):
        near = mpmath.mpf(10) ** -12
        exact = sympy.sympify(function.replace("abs", "Abs")), formula(run("invert", function, "-n", 1))
        truth, series = (
            numeric(side, t, "a")(near, mpmath.mpmathify(complex(sympy.sympify(value)))) for side in exact
        )
        assert abs(truth - series) < 1e-20


def test_complex_parameters_get_their_own_remark():
    assert data("invert", "sqrt(a + b*t)")["not_negative"] == ["a"]
    assert "not_negative" not in data("invert", "sqrt(a + b*t)", "--assume", "a, b real")


@pytest.mark.parametrize(
    ("function", "facts", "transform", "conditions"),
    [
        ("abs(a*t)", "a<0", "-a/s^2", []),
        ("sqrt(a^2)*t", "a positive", "a/s^2", []),
        ("abs(t - a)", "a<0", "-a/s + 1/s^2", []),
        ("H(t - a)*H(b - t)", "0<b<a", "0", []),
        ("H(t - a)*H(b - t)", "b>a", "(exp(-a*s) - exp(-b*s))/s", ["a > 0"]),
        ("H(t - a)*H(c - t)", "c>b, b>a, a>1", "(exp(-a*s) - exp(-c*s))/s", []),
        ("t^nu", "nu>0", "gamma(nu + 1)/s^(nu + 1)", []),
        ("t^nu", "Re(nu) > -1", "gamma(nu + 1)/s^(nu + 1)", []),
        ("t^n", "n integer", "gamma(n + 1)/s^(n + 1)", ["Re(n) > -1"]),
        ("H(t - a)", "a>=0", "exp(-a*s)/s", ["a > 0"]),
    ],
)
def test_assumptions(function, facts, transform, conditions):
    assert same(run("laplace", function, "--assume", facts), transform)
    assert data("laplace", function, "--assume", facts)["conditions"] == conditions


def test_an_assumption_picks_the_branch():
    found = formula(run("laplace", "Ei(a*t)", "-n", 0, "--assume", "a<0"))
    assert same(found, -(sympy.log(s) - sympy.log(-sympy.Symbol("a"))) / s)  # the table gives -log(1 - s/a)/s


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["invert", "t + t/2 + t/4 + ..."], "dots"),
        (["invert", "1 + 1/2 + 1/4 + ... + t"], "dots"),
        (["invert", "1 + t + ... + 5"], "dots"),
        (["invert", "sqrt(exp(2*I*s))*exp(-I*s)/s"], "without end"),
        (["invert", "hyper([1], [log(6) - log(2) - log(3)], t)"], "not defined with the lower parameter 0"),
        (
            ["invert", "factorial(-2 + sin(2 + 2t) - 2 sin(1 + t) cos(1 + t) - I t^2)", "-n", 2],
            "not integrable",
        ),
        (["invert", "t + CRootOf(z^2 + a, 0)"], "no parameter"),
        (["laplace", "t^a + t^(-a - 5)"], "no transform exists"),
        (["laplace", "t^a", "--assume", "a < -2"], "no transform exists"),
        (["laplace", "t^9*Y(n, t)", "--assume", "n integer"], "whole order"),
        (["laplace", "a*t", "--assume", "a>1", "--assume", "a<0"], "contradicts"),
        (["laplace", "a*t", "--assume", "a>1", "--set", "a=0"], "contradicts"),
        (["laplace", "alpha*t", "--assume", "alfa>1"], "did you mean alpha"),
        (["laplace", "a*t", "--assume", "a is big"], "no assumption"),
        (["laplace", "a*t", "--assume", "t>a"], "involves the variable"),
    ],
)
def test_refusals(arguments, words):
    assert words in refusal(*arguments)


def test_bell_polynomials_do_not_overstate_the_remainder():
    assert run("laplace", "abs(1 + I*t + t^(3/2))", "-n", 1, "--method", "bell") == "1/s + O(1/s^(5/2))"


def test_long_coefficients_are_not_expanded_past_the_order():
    function = "atan(binomial(2, pi - sqrt(t)))"
    terms = data("invert", function, "-n", 3)["terms"]
    assert [term["power"] for term in terms] == ["0", "1/2", "1", "3/2", "2", "5/2", "3"]
    expected = mpmath.taylor(lambda x: mpmath.atan(mpmath.binomial(2, mpmath.pi - x)), 0, 2)
    assert abs(numeric(terms[2]["coefficient"])() - expected[2]) < 1e-10


def test_no_outcome_depends_on_the_clock(monkeypatch):
    ticks = iter(range(0, 10**9, 1000))
    for clock in ("monotonic", "perf_counter", "time", "process_time"):
        monkeypatch.setattr(time, clock, lambda: next(ticks))
    assert str(api.invert("t^100/(sin(a*t + t^2)^2 + cos(a*t + t^2)^2 - 1 + t^100)", 1)) == "1 + O(t^2)"


def test_conditions_typeset(tmp_path):
    for function in ("abs(sin(a*t))", "log(2*I + log(a + t))", "abs(t - a)"):
        typeset(run("laplace", function, "-n", 0, "--standalone"), tmp_path)
