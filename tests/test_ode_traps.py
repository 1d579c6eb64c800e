"""Inputs on which `odesolve` could be wrong or silent, refuse what is ordinary, or give a hint that leads nowhere."""

import pytest
import sympy
from support import call, data, refusal, run, t, x
from sympy import DiracDelta, Heaviside, cos, exp, sin

a, n, nu, c1 = sympy.symbols("a n nu c1")


def solved(*arguments):
    """The first line, without its O-terms."""
    return sympy.sympify(run("odesolve", *arguments).splitlines()[0].split(" + O(")[0])


def notes(*arguments):
    return call("odesolve", *arguments).stderr


def is_same(first, second):
    return sympy.simplify(first - second) == 0


def test_a_forced_power_with_a_parameter_meets_the_values_under_a_condition():
    problem = ("y' = x^n, y(0) = 0", "--series", "-n", 2)
    assert is_same(solved(*problem), x ** (n + 1) / (n + 1))
    assert "Re(n) > -1" in notes(*problem)
    assert "Re(n) > -1" in notes("y'' = x^n, y(0) = 0, y'(0) = 0", "--series")
    assert "n is no negative integer" in notes("y' = x^n", "--series")


def test_assumptions_place_an_exponent():
    bessel = ("x^2 y'' + x y' + (x^2 - nu^2) y = 0, y(0) = 0", "--series", "-n", 2)
    assert is_same(solved(*bessel, "--assume", "nu>0"), c1 * x**nu * (1 - x**2 / (4 * (nu + 1))))
    assert "power series" not in notes(*bessel, "--assume", "nu>0")
    assert "power series" in notes(*bessel)


@pytest.mark.parametrize("equation", ["y' = 1/x", "y' = 1/x^2", "y'' + y = cot(x)", "y' = x^n"])
def test_a_constant_is_not_called_a_value_that_does_not_exist(equation):
    assert "(0)" not in notes(equation, "--series", "-n", 2)


@pytest.mark.parametrize("equation", ["y' = y", "y' = y^2"])
def test_a_none_that_fails_at_one_value_of_a_parameter_says_so(equation):
    assert "for generic parameters" in notes(f"{equation}, y(0) = 1, y'(0) = a", "--series")


@pytest.mark.parametrize(
    ("problem", "expected", "complete"),
    [
        ("y' = y^2 - 2/x^2, y(1) = 1", 1 / x, True),
        ("y' = y^2 - 2/x^2, y(1) = -2", -2 / x, True),
        ("y' = y^2, y(0) = 1", 1 / (1 - x), True),
        ("y'' + 3y y' + y^3 = 0, y(1) = 1, y'(1) = -1", 1 / x, False),
    ],
)
def test_rational_members_include_those_at_an_infinite_constant(problem, expected, complete):
    result = data("odesolve", problem, "--rational")
    [member] = result["particular"]
    assert is_same(sympy.sympify(member), expected)
    assert result["complete"] is complete


def test_a_pole_of_second_order_is_removed_in_two_steps():
    # The left side is (x^2 y)'', so the general solution is 1/(x + 1) + c1/x + c2/x^2.
    assert is_same(solved("x^2 y'' + 4x y' + 2y = 2/(x + 1)^3, y(0) = 1", "--rational"), 1 / (x + 1))
    assert run("odesolve", "x y' + y = 0, y(0) = 1", "--rational") == "none"


@pytest.mark.parametrize(
    ("problem", "expected"),
    [
        ("y' + y = delta(t - a), y(0) = 0", exp(a - t) * Heaviside(t - a)),
        ("y' + y = delta'(t), y(0) = 0", DiracDelta(t) - exp(-t)),
        (r"y'' + y = \delta'(t - 1), y(0) = y'(0) = 0", cos(t - 1) * Heaviside(t - 1)),
        ("delta' + delta = 0, delta(0) = 1", exp(-x)),
        ("y'' + y = 0 with y(0) = 1 and y'(0) = 0", cos(x)),
        ("y^(4) + y'' = 0, y(0) = y'(0) = y''(0) = 0, y'''(0) = 1", x - sin(x)),
        (r"\frac{\partial u}{\partial t} = u, u(0) = 1", exp(t)),
        ("d2y/dx2 = -y, y(0) = 0, y'(0) = 1", sin(x)),
    ],
)
def test_ordinary_notations(problem, expected):
    assert is_same(solved(problem, "--closed"), expected)


def test_a_bracketed_order_is_a_power_where_that_can_be_meant():
    assert solved("y^(4) = 24").diff(x, 4) == 24
    assert solved("y' = y^(2), y(0) = 1", "--series", "-n", 2) == 1 + x + x**2
    assert "only linear" in refusal("odesolve", "y' = y^(2)", "--closed")
    assert "read as a power" in notes("y' = y^(4)")


@pytest.mark.parametrize(
    ("equation", "words"),
    [
        ("E I y'''' = w", "Euler's number"),
        ("I y'' = 1", "imaginary unit"),
        ("y' = 0, y(0) = E", "Euler's number"),
        ("y' = kt", "k*t"),
    ],
)
def test_a_doubtful_letter_gets_a_note(equation, words):
    assert words in notes(equation)


def test_a_system_is_named_as_such():
    assert "one equation in one unknown" in refusal("odesolve", "x' = y, y' = -x")


@pytest.mark.parametrize(
    "problem",
    [
        "y' = y/x, y(0) = 1",
        "y' = 1, y'(0) = 2",
        "y' = e^(1/x)",
        "y' = tan(x)",
        "y' = sin(x)",
        "x^3 y'' + y = 0",
    ],
)
def test_each_hint_leads_to_a_solution(problem):
    said = notes(problem)
    for words, flags in (
        ("--closed solves", ["--closed"]),
        ("--series gives", ["--series"]),
        ("--series with --about", ["--series", "--about", 1]),
    ):
        if words in said:
            assert run("odesolve", problem, *flags) != "none"


def test_a_limit_is_not_blamed_on_the_degree_of_the_search():
    said = notes("x y' = 5000 y")
    assert "--no-limits" in said
    assert "--max-degree" not in said


def test_a_long_nonlinear_series_is_refused_by_its_size():
    assert "past the limit" in refusal("odesolve", "y' = x + y^2, y(0) = 0", "--series", "-n", 5000)
    assert (
        run("odesolve", "y' = y^2, y(0) = 1", "--series", "-n", 5000, "-f", "list").split(", ")
        == ["1"] * 5001
    )
