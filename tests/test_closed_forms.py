"""Closed forms against printed tables, quadrature and residues, always by value."""

import re

import mpmath
import pytest
import sympy
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from more_pairs import (
    MORE_PAIRS,
    agree,
    close,
    closed,
    integral,
    numeric,
    read,
    split_impulses,
    value,
)
from support import data, formula, refusal, run, s, shared_rows, t

from bellcli.closed.confirm import Claim, confirm
from bellcli.closed.table import matching
from bellcli.closed.table.pair import formula as engine_tree
from bellcli.constants.algebra.field import ONE

FEWER = settings(max_examples=settings().max_examples * 3 // 10)


def closed_form(command, expression, assumptions=""):
    answer = closed(command, str(expression), assumptions)
    assert answer, expression
    return answer["closed_form"]


def assert_share_is_found(rows, command, share):
    source, target, variable = ("f", "F", s) if command == "laplace" else ("F", "f", t)
    missed, wrong, unreal = [], [], []
    for row in rows:
        answer = closed(command, row[source], row["assume"])
        if answer is None:
            missed.append(row[source])
            continue
        found = read(answer["closed_form"])
        if not agree(found, read(row[target]), variable):
            wrong.append((row[source], answer["closed_form"]))
        if found.has(sympy.I):
            unreal.append((row[source], answer["closed_form"]))
    assert not wrong
    assert len(missed) <= (1 - share) * len(rows), missed
    assert not unreal


@pytest.mark.parametrize(("command", "share"), [("laplace", 0.95), ("invert", 0.90)])
def test_shared_pairs(command, share):
    assert_share_is_found(shared_rows("pairs.jsonl"), command, share)


@pytest.mark.parametrize(("command", "share"), [("laplace", 0.85), ("invert", 0.80)])
def test_further_pairs(command, share):
    assert_share_is_found(MORE_PAIRS, command, share)


def test_further_pairs_are_true():
    false = [
        row for row in MORE_PAIRS if not close(integral(read(row["f"]), 6.5), value(read(row["F"]), s, 6.5))
    ]
    assert not false


# Random signals

small = st.sampled_from("1 -1 2 -2 3 1/2 -3/2 2/3".split())
times = st.sampled_from("1/2 1 3/2 2 3".split())
waves = st.builds(
    "({})*t**{}*exp(({})*t)*{}".format,
    small,
    st.integers(0, 2),
    st.sampled_from("0 0 -1 1 -2 1/2".split()),
    st.sampled_from("1 1 sin(t) cos(2*t) sin(3*t+1) cosh(t) sinh(t/2) cos(t)**2".split()),
)
parts = st.one_of(
    waves,
    st.builds("{}*Heaviside(t-{})".format, waves, times),
    st.builds("Piecewise(({},t<{}),({},True))".format, waves, times, waves),
    st.builds("({})*Abs(t-{})".format, small, times),
    st.builds("({})*DiracDelta(t-{},{})".format, small, times | st.just("0"), st.integers(0, 2)),
)
signals = st.lists(parts, min_size=1, max_size=2).map(" + ".join)


@settings(max_examples=settings().max_examples // 5)
@given(signals)
def test_inverse_undoes_transform(signal):
    """Both texts are read back: by SymPy for their values, and by our reader as the next input."""
    transform = closed_form("laplace", signal)
    inverse = closed_form("invert", transform)
    assert agree(read(inverse), read(signal), t)
    assert agree(read(closed_form("laplace", inverse)), read(transform), s)
    assert not read(transform).has(sympy.I) and not read(inverse).has(sympy.I)


@FEWER
@given(signals)
def test_random_signal_agrees_with_quadrature(signal):
    assert close(value(read(closed_form("laplace", signal)), s, 8.5), integral(read(signal), 8.5))


@FEWER
@given(
    waves,
    st.sampled_from(["0", "besselj(0,2*t)", "t*besseli(1,t)", "sin(t)/t", "Si(t)", "besselj(0,2*sqrt(t))"]),
)
def test_expansion_of_the_closed_form_is_the_series(wave, special):
    """The coefficients in 1/s come from the mean round a circle that lies outside every singularity."""
    function, radius, count = f"{wave} + {special}", 16, 32
    series = sympy.expand(formula(run("laplace", "-n", 8, "-f", "text", "--", function)))
    transform = read(
        closed_form("laplace", function)
    ).replace(  # the branch of the root that is s at infinity
        lambda power: power.is_Pow and power.base.has(s) and power.exp.q == 2,
        lambda power: s ** (2 * power.exp) * sympy.expand(power.base / s**2) ** power.exp,
    )
    at = numeric(transform, s)
    with mpmath.workdps(30):
        samples = [(z, at(z)) for z in (radius * root for root in mpmath.unitroots(count))]
        for power in range(1, 7):
            mean = sum(z**power * height for z, height in samples) / count
            assert abs(mean - mpmath.mpf(sympy.N(series.coeff(s, -power), 30))) < 1e-9


# Random rational functions

whole = st.integers(-4, 4)
factors = st.one_of(
    st.builds("(s + ({}))**{}".format, whole | st.sampled_from(["0.25", "-1.5", "2.1"]), st.integers(1, 4)),
    st.builds("(s**2 + ({})*s + ({}))**{}".format, whole, whole | st.just("0.29"), st.integers(1, 3)),
    st.builds("(s**{} + ({})*s + ({}))".format, st.integers(3, 9), whole, st.sampled_from([1, -1, 2, 3])),
    st.builds("(s**3 + ({})*s + 1)**2".format, whole),
)


def with_numeric_roots(expression):
    def summed(call):
        roots = sympy.Poly(call.poly).nroots(n=40, maxsteps=500)
        return sum(call.fun(root) for root in roots)

    expression = expression.replace(lambda part: isinstance(part, sympy.RootSum), summed)
    return expression.xreplace({root: root.eval_approx(40) for root in expression.atoms(sympy.CRootOf)})


@FEWER
@given(st.lists(factors, min_size=1, max_size=4), st.lists(whole, min_size=1, max_size=12))
def test_rational_function_agrees_with_residues(below, above):
    """The sum of the residues is the mean round a circle that holds every pole."""
    denominator = "*".join(below)
    degree = sympy.degree(read(denominator), s)
    assume(degree <= 12 and any(above[:degree]))
    numerator = " + ".join(f"({number})*s**{power}" for power, number in enumerate(above[:degree]))
    transform = f"({numerator})/({denominator})"
    inverse = read(closed_form("invert", transform))
    assert not inverse.has(sympy.I)
    found, at = numeric(with_numeric_roots(inverse), t), numeric(read(transform), s)
    with mpmath.workdps(40):
        samples = [(z, at(z)) for z in (10 * root for root in mpmath.unitroots(128))]
        for time in map(mpmath.mpf, (0.6, 1.9)):
            assert close(found(time), sum(z * height * mpmath.exp(z * time) for z, height in samples) / 128)


# Examples


@pytest.mark.parametrize(
    ("command", "expression", "expected"),
    [
        ("laplace", "Piecewise((1.,t<1),(0.5,t>=1))", "(1 - exp(-s)/2)/s"),
        ("invert", "e^(-s)", "DiracDelta(t - 1)"),
        ("invert", r"e^{-\sqrt s}", "exp(-1/(4*t))/(2*sqrt(pi)*t^(3/2))"),
        ("invert", "1/(s^2+2s+5)", "exp(-t)*sin(2*t)/2"),
    ],
)
def test_spelling_of_the_textbooks(command, expression, expected):
    assert run(command, expression, "--closed", "-f", "text") == expected


@pytest.mark.parametrize(
    ("expression", "function"),
    [
        ("log(cosh t)", "log(cosh(t))"),
        ("J0(t^2)", "besselj(0, t**2)"),
        ("J0(sinh t)", "besselj(0, sinh(t))"),
        ("J(nu, a sinh t)", "besselj(nu, a*sinh(t))"),
        ("cosh(nu asinh t)", "cosh(nu*asinh(t))"),
    ],
)
def test_cases_of_the_papers(expression, function):
    transform = read(closed_form("laplace", expression))
    for point in (7.25, 12):
        assert close(value(transform, s, point), integral(read(function), point))


@pytest.mark.parametrize("transform", ["(s+3)/(s*(s^2+2*s+5)^2)", "(s+1)/(s+2)", "exp(-s)/(s*(1+exp(-2*s)))"])
def test_inverse_agrees_with_quadrature(transform):
    assert close(integral(read(closed_form("invert", transform)), 5), value(read(transform), s, 5))


@pytest.mark.parametrize("function", ["(exp(-t/3) - exp(-t/2))/(1 - exp(-t))", "sinh(t)/sinh(3*t)"])
def test_numbers_do_as_well_as_letters(function):
    """These are differences of psi, whose exponentials are powers of one another."""
    assert close(value(read(closed_form("laplace", function)), s, 5), integral(read(function), 5))


def test_impulse_of_an_improper_fraction():
    function, impulses = split_impulses(read(closed_form("invert", "(s^2+1)/(s+2)")))
    assert agree(impulses, s - 2, s) and agree(function, 5 * sympy.exp(-2 * t), t)


# Abscissas and conditions


@pytest.mark.parametrize(
    ("function", "expected"),
    [
        ("t*exp(-a*t)", "1/2"),
        ("sin(a*t)", "2"),
        ("cosh(a*t)", "1/2"),
        ("exp(2*t) + exp(3*t)*sin(t)", "3"),
        ("cosh(t) - sinh(t)", "-1"),
        ("Piecewise((exp(5*t), t<1), (exp(-t), True))", "-1"),
        ("1 - Heaviside(t-1)", "-oo"),
        ("DiracDelta(t-1)", "-oo"),
        ("exp(-t^2)", "-oo"),
        ("abs(sin(t))", "0"),
        ("2^floor(t)", "log(2)"),
        ("exp(-t)*besseli(0, 3*t)", "2"),
        ("erfc(2*sqrt(t))", "-4"),
        ("1 - tanh(t)", "-2"),
        ("log(cosh(t))", "0"),
    ],
)
def test_abscissa(function, expected):
    stated = closed("laplace", function)["abscissa"]
    if stated is None and function == "1 - tanh(t)":  # the terms cancel at infinity, so it may go unstated
        return
    stated = stated.replace("Re(", "re(").replace("Im(", "im(")
    assert read(stated, {"a": sympy.sympify("-1/2 + 2*I")}) == read(expected)


def test_an_inverse_has_no_abscissa():
    assert data("invert", "1/(s+1)", "--closed")["abscissa"] is None


def is_met(condition, values):
    condition = condition.replace("Re(", "re(").replace("Im(", "im(")
    if condition.endswith(" real"):
        return read(condition.removesuffix(" real"), values).is_real
    left, relation, right = re.split(r" (!=|[<>]=?) ", condition)
    gap = sympy.expand(read(left, values) - read(right, values))
    return gap != 0 if relation == "!=" else gap.is_real and sympy.Rel(gap, 0, relation)


def test_generic_case_is_stated():
    conditions = closed("invert", "1/((s+a)*(s+b))")["conditions"]
    assert not all(is_met(condition, {"a": 2, "b": 2}) for condition in conditions)
    assert all(is_met(condition, {"a": -2, "b": 3}) for condition in conditions)
    assert closed("invert", "1/((s+a)*(s+b))", "a != b")["conditions"] == []
    assert closed("invert", "1/(s+a)^2")["conditions"] == []


@pytest.mark.parametrize(
    ("command", "expression"),
    [
        *[
            ("laplace", text)
            for text in "Heaviside(t-a) t^a Abs(sin(a*t)) erf(a*t) Si(a*t) besselj(1,a*t) sin(a*t)/t exp(-a/t) 1/(t+a) erfc(a*sqrt(t)) Max(t,a)".split()
        ],
        *[
            ("invert", text)
            for text in "exp(-a*s)/s s^(-a) exp(-a*sqrt(s)) 1/(sqrt(s)+a) atan(a/s) exp(-a/s)/s 1/(s^2+a)^2 1/(s^2+a^2)^(3/2) 1/(s*sqrt(s+a)) log(1+a/s)".split()
        ],
    ],
)
def test_adopted_conditions_are_sufficient(command, expression):
    answer = closed(command, expression)
    pair = (expression, answer["closed_form"])
    function, transform = pair if command == "laplace" else reversed(pair)
    choices = [{"a": sympy.sympify(text)} for text in ("6/5", "-2/5", "-7/5", "1/2 + I", "-1/2 + I")]
    allowed = [values for values in choices if all(is_met(text, values) for text in answer["conditions"])]
    assert allowed
    for values in allowed:
        assert close(integral(read(function, values), 8.5), value(read(transform, values), s, 8.5), 1e-7), (
            values
        )


# Refusals


@pytest.mark.parametrize(
    ("command", "expression"), [("laplace", "exp(J1(sin(t)))"), ("invert", "exp(J1(sin(1/s)))/s")]
)
def test_no_closed_form_points_to_the_series(command, expression):
    message = refusal(command, expression, "--closed")
    assert "no closed form" in message and "series" in message and "--at" in message


def test_refusal_names_the_part_at_fault():
    message = refusal("laplace", "cos(7*t) + exp(sin(t^3))", "--closed")
    assert "sin(t^3)" in message and "cos(7*t)" not in message


@pytest.mark.parametrize(
    "function",
    "tan(t) exp(t^2) 1/t t^(-3/2) cos(t)/t 1/(t-1) 1/(1-exp(-t)) exp(1/t) besselk(1,t) log(t)/t DiracDelta(t)^2".split(),
)
def test_function_with_no_transform_is_refused(function):
    refusal("laplace", function, "--closed")


@pytest.mark.parametrize("transform", "exp(s) exp(s)/s exp(-s^2) exp(sqrt(s)) sin(s) tan(s)/s".split())
def test_what_is_no_transform_is_refused(transform):
    refusal("invert", transform, "--closed")


# The confirmation


@pytest.mark.parametrize(
    ("function", "impulses", "breaks", "right", "wrong"),
    [
        ("sin(t)", "0", [], "1/(s^2 + 1)", "1/(s^2 - 1)"),
        ("exp(-a*t)", "0", [], "1/(s + a)", "1/(s - a)"),
        ("1/sqrt(pi*t)", "0", [], "1/sqrt(s)", "1.000001/sqrt(s)"),
        ("Heaviside(t - 1)", "0", [ONE], "exp(-s)/s", "exp(-2*s)/s"),
        ("-exp(-t)", "1", [], "s/(s + 1)", "-1/(s + 1)"),
        ("sin(t)", "0", [], "1/(s^2 + 1)", "1/(s^2 + 1) + exp(-3*s)/s"),
    ],
)
def test_confirmation_tells_right_from_wrong(function, impulses, breaks, right, wrong):
    for transform, verdict in ((right, True), (wrong, False)):
        claim = Claim(*map(engine_tree, (function, impulses, transform)), breaks, [])
        assert confirm(claim, 30_000) is verdict


@pytest.mark.parametrize(("command", "expression"), [("laplace", "J0(t)"), ("invert", "1/sqrt(s^2 + 1)")])
def test_a_slip_in_the_table_is_withheld(command, expression, monkeypatch):
    other_side = matching.other_side
    monkeypatch.setattr(matching, "other_side", lambda *arguments: other_side(*arguments) * 2)
    assert "withheld" in refusal(command, expression, "--closed")
