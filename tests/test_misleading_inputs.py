"""Inputs on which a shortcut gives a wrong answer: level stretches, borders of assumptions, and books' notation."""

import mpmath
import pytest
import sympy
from support import call, data, formula, refusal, run, s, same, t

from bellcli import api
from bellcli.errors import BellError


@pytest.mark.parametrize(
    ("function", "transform"),
    [
        ("Piecewise((1, floor(t) == 1), (0, True))", "(exp(-s) - exp(-2*s))/s"),
        ("Piecewise((1, floor(t) <= 1), (0, True))", "(1 - exp(-2*s))/s"),
        ("Piecewise((1, floor(t) < 1), (0, True))", "(1 - exp(-s))/s"),
        ("Piecewise((1, floor(t) != 0), (0, True))", "exp(-s)/s"),
        ("Piecewise((1, Max(t, 1) > 1), (0, True))", "exp(-s)/s"),
        ("Piecewise((1, Heaviside(t - 1) > 0), (0, True))", "exp(-s)/s"),
        ("Piecewise((1, abs(t) == t), (0, True))", "1/s"),
        ("Piecewise((1, abs(t - 1) > t - 1), (0, True))", "(1 - exp(-s))/s"),
        ("Piecewise((1, t >= t), (0, True))", "1/s"),
        ("Heaviside(floor(t), 0)", "exp(-s)/s"),
        ("UnitStep[floor(t)]", "1/s"),
        (r"\begin{cases} 0 & \text{otherwise} \\ 1 & t > 2 \end{cases}", "exp(-2*s)/s"),
    ],
)
def test_a_condition_may_hold_with_equality_for_a_stretch_of_time(function, transform):
    assert same(formula(run("laplace", function).partition(" + O(")[0]), transform)


def test_a_setting_may_make_the_sides_of_a_condition_equal():
    assert run("laplace", "Piecewise((t, a*t > 0), (2, True))", "--set", "a=0") == "2/s"


def test_the_value_where_the_argument_of_a_step_rests_at_zero():
    (found,) = data("laplace", "Piecewise((1, floor(t) == 1), (0, True))", "--at", 1)["values"]
    assert float(found["value"]) == pytest.approx(float(mpmath.exp(-1) - mpmath.exp(-2)), rel=1e-13)


def test_a_level_condition_from_sympy():
    function = sympy.Piecewise((1, sympy.Max(t, 1) > 1), (0, True))
    assert same(api.laplace(function).to_sympy(), sympy.exp(-s) / s)


@pytest.mark.parametrize(
    ("function", "assumption", "transform", "condition"),
    [
        ("Heaviside(t - a)", "a<=0", "1/s", "0 > a"),
        ("DiracDelta(t - a)", "a<=0", "0", "0 > a"),
        ("Heaviside(t - a)*Heaviside(t - b)", "0<b, b<=a", "exp(-a*s)/s", "a > b"),
    ],
)
def test_no_condition_contradicts_a_weak_inequality(function, assumption, transform, condition):
    assert run("laplace", function, "--assume", assumption) == transform
    assert data("laplace", function, "--assume", assumption)["conditions"] == [condition]


@pytest.mark.parametrize(
    ("command", "function", "assumption"),
    [
        ("laplace", "t^a", "a<=-1"),
        ("laplace", "t^(a*b - 1)", "a<=0, b>=0"),
        ("invert", "exp(-a*s)/s", "a<=0"),
    ],
)
def test_a_weak_inequality_may_rule_out_the_transform(command, function, assumption):
    assert "transform" in refusal(command, function, "--assume", assumption)


@pytest.mark.parametrize("claim", ["Heaviside(t + a)", "1 + DiracDelta(t + a)"])
def test_an_ok_states_what_the_claim_needs(claim):
    assert "for a > 0" in call("invert", "1/s", "--expect", claim).stderr


@pytest.mark.parametrize(
    "extra", ["Integral(u^30, (u, 0, t))", "conv(t^15, t^15)", "RootSum(z^40 - 1, Lambda(z, exp(z*t))) - 40"]
)
def test_a_late_term_inside_an_operator_is_compared(extra):
    assert call("laplace", f"exp(-t) + {extra}", "--expect", "1/(s + 1)").exit_code == 1


def test_a_pole_at_a_root_that_cancels_in_the_first_terms():
    assert "vanishes at a root" in refusal("laplace", "RootSum(z^2 - z, Lambda(z, z/(z + t^20)))", "-n", 2)
    assert run("laplace", "RootSum(z^2 - 2, Lambda(z, z/(z + t^20)))", "-n", 2) == "2/s + O(1/s^4)"


@pytest.mark.parametrize("name", ["struveh", "struvel"])
@pytest.mark.parametrize("twice", [-3, -5, -7])
def test_struve_functions_of_negative_half_orders(name, twice):
    series = run("invert", f"{name}({twice}/2, t)", "-n", 20).partition(" + O(")[0]
    expected = getattr(mpmath, name)(twice / 2, 0.5)
    assert float(formula(series).subs(t, 0.5)) == pytest.approx(float(expected), rel=1e-12)


def test_an_entire_function_is_not_said_to_have_a_pole():
    assert "has a pole" not in call("laplace", "struveh(0, t)", "--at", 2).stderr


@pytest.mark.parametrize(
    ("claim", "code"),
    [
        (r"\mathcal{L}\{t * \sin t\} = \frac{1}{s^2(s^2+1)}", 0),
        (r"\mathcal{L}\{e^{-t} \ast (1 + t)\} = \frac{1}{s^2}", 0),
        (r"\mathcal{L}^{-1}\{\frac{1}{s^2(s^2+1)}\} = t * \sin t", 0),
        (r"\mathcal{L}\{t * \sin t\} = \frac{2s}{(s^2+1)^2}", 0),
        (r"\mathcal{L}\{t * \sin t\} = \frac{1}{s(s^2+1)}", 1),
        (r"\mathcal{L}\{1 + t * t\} = \frac{1}{s^3} + \frac{1}{s^4}", 1),
        (r"\mathcal{L}\{[t]\} = \frac{1}{s(e^s-1)}", 0),
        (r"\mathcal{L}\{[t]\} = \frac{1}{s(e^s+1)}", 1),
        (r"\mathcal{L}[t] = \frac{1}{s(e^s-1)}", 1),
        (r"\mathcal{L}\left\{t\right\} = \frac{1}{s^2} - \frac{1}{s(e^s-1)}", 1),
        (r"\mathcal{L}\{\{t\}\} = \frac{1}{s^2} - \frac{1}{s(e^s-1)}", 0),
    ],
)
def test_stars_and_brackets_as_books_mean_them(tmp_path, claim, code):
    path = tmp_path / "paper.tex"
    path.write_text(rf"\[ {claim} \]")
    assert call("check", path, "--jobs", 1).exit_code == code


@pytest.mark.parametrize(
    ("function", "advice"), [(r"t \ast \sin t", "conv(f, g)"), (r"\delta^2(t-1)", "DiracDelta(t, k)")]
)
def test_a_product_that_may_be_meant_otherwise_gets_a_note(function, advice):
    assert advice in call("laplace", function).stderr


def test_an_o_term_at_infinity_in_the_named_frequency():
    p = sympy.Symbol("p")
    series = 1 / p - 1 / p**2 + sympy.O(1 / p**3, (p, sympy.oo))
    assert str(api.invert(series, frequency=p)) == "1 - t + O(t^2)"
    with pytest.raises(BellError, match="is taken at p = 0"):
        api.invert(1 / p + sympy.O(p**3), frequency=p)


@pytest.mark.parametrize(("sign", "transform"), [(">", "1/s^2"), (">=", "1/s")])
def test_parameter_that_is_set_to_another_is_not_above_it(sign, transform):
    assert run("laplace", f"Piecewise((1, a {sign} b), (t, True))", "--set", "a=b") == transform
