"""Closed forms where one quadrature, at positive parameters and a real s, would not see a fault."""

import mpmath
import pytest
import sympy
from more_pairs import closed
from support import refusal

HIDDEN_ZERO = "(sin(1)^2 + cos(1)^2 - 1)"


def value_of(answer, **values):
    return complex(sympy.sympify(answer["closed_form"]).subs(values).evalf())


def transform_of(function, s):
    return complex(mpmath.quad(lambda t: function(t) * mpmath.exp(-s * t), [0, 1, 3, 6, 12, 24, 48]))


@pytest.mark.parametrize(
    ("text", "function"),
    [("exp(I*a*t)*log(t)", mpmath.log), ("exp(I*a*t)*sqrt(t)", mpmath.sqrt)],
)
def test_a_lone_complex_rate_holds_up_to_its_own_abscissa(text, function):
    found = value_of(closed("laplace", text), a=2 * sympy.I - 1, s=-1)
    assert found == pytest.approx(transform_of(function, 1 + 1j))


def test_joined_logarithms_keep_their_cuts_left_of_the_abscissa():
    s = 2 + 3j
    expected = -(mpmath.log(s * s + 1) + mpmath.log(s * s - 1)) / (2 * s)
    assert value_of(closed("laplace", "Ci(t) + Chi(t)"), s=s) == pytest.approx(complex(expected))


def test_joined_roots_keep_their_cuts_left_of_the_abscissa():
    s = 2 + 3j
    expected = 1 / (mpmath.sqrt(s * s + 1) * mpmath.sqrt(s * s - 1))
    answer = closed("laplace", "conv(J0(t), besseli(0, t))")
    assert value_of(answer, s=s) == pytest.approx(complex(expected))


@pytest.mark.parametrize(
    ("command", "text", "conditions"),
    [
        ("invert", "1/s^(nu + 2)", ["Re(nu) > -2"]),
        ("invert", "log(s)/s^(nu + 1)", ["Re(nu) > -1"]),
        ("invert", "1/sqrt(a*s)", ["a > 0"]),
        ("invert", "exp(-s/2)/(s*(1 + a*exp(-s)))", ["a != -1", "a != 0"]),
        ("laplace", "besseli(2*nu, sqrt(t))", ["Re(nu) > -1", "nu != 0", "2*nu != -1"]),
    ],
)
def test_conditions(command, text, conditions):
    assert sorted(closed(command, text)["conditions"]) == sorted(conditions)


def test_gamma_has_no_pole_where_the_transform_has_none():
    assert closed("laplace", "t^(nu + 1)")["closed_form"] == "gamma(nu + 2)/s^(nu + 2)"


@pytest.mark.parametrize("arguments", [["1/s^(nu + 2)", "--assume", "nu<-3"], ["s^(pi - 2)"]])
def test_growth_behind_an_exponent_is_no_transform(arguments):
    assert "grows with s" in refusal("invert", *arguments, "--closed")


def test_a_hidden_zero_is_no_divisor_and_no_growth():
    assert closed("invert", f"1/({HIDDEN_ZERO}*s + 1)")["closed_form"] == "DiracDelta(t)"
    assert closed("laplace", f"{HIDDEN_ZERO}*exp(t) + 1")["abscissa"] == "0"
    assert "zero in disguise" in refusal("invert", "1/(sin(1)^2*s + cos(1)^2*s - s + 1)", "--closed")


@pytest.mark.parametrize(
    ("command", "text"),
    [("laplace", "H(t - 10^400)"), ("laplace", "floor(10^400*t)"), ("invert", "exp(-10^400*s)/s")],
)
def test_times_that_no_float_holds(command, text):
    assert closed(command, text)
