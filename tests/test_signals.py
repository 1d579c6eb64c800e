"""Steps, impulses, endless switches and operators, against mpmath's quadrature and known pairs."""

import mpmath
import pytest
import sympy
from hypothesis import given, seed, settings
from hypothesis import strategies as st
from support import call, data, formula, refusal, run, s, same, t

from bellcli.constants.decision.conditions import supposing
from bellcli.constants.printing.text import to_string
from bellcli.laplace.signal import one_period, to_signal
from bellcli.numerics.existence import why_no_transform
from bellcli.reader.function import read_function
from bellcli.reader.parser import parse
from bellcli.syntax.text import to_text

HALVES = st.integers(-4, 6).map(lambda n: sympy.Rational(n, 2))
SLOPES = st.sampled_from(["1", "-1", "2", "1/2", "-3/2"])


def at(text, **values):
    return complex(sympy.sympify(text).subs(values).evalf(30))


def sum_of_pieces(pieces, time, **values):
    started = [piece for piece in pieces if at(to_string(piece.start)).real < time]
    return sum(at(to_text(piece.expression), t=time, **values) for piece in started)


@pytest.mark.parametrize(
    "constant", ["floor(pi)", "ceiling(-E)", "frac(-7/2)", "sign(1 - pi)", "Min(2, E)", "Max(sqrt(2), 3/2)"]
)
def test_values_at_constants(constant):
    assert same(formula(run("laplace", constant)), sympy.sympify(constant) / s)


@pytest.mark.parametrize(
    ("function", "transform"),
    [
        ("Min(t, 1)", "(1 - exp(-s))/s^2"),
        ("Max(0, 1 - t)", "1/s - (1 - exp(-s))/s^2"),
        ("sign(t - 2)", "(2*exp(-2*s) - 1)/s"),
        ("Heaviside(exp(t) - 2)", "exp(-s*log(2))/s"),
        ("Heaviside(2 + sin(t))", "1/s"),
        ("floor(t)*Heaviside(5/2 - t)", "(exp(-s) + exp(-2*s) - 2*exp(-5*s/2))/s"),
        ("DiracDelta(t) + DiracDelta(t + 1)", "1"),
        ("DiracDelta(4 - 2*t, 1)", "-s*exp(-2*s)/4"),
        ("DiracDelta(t - 2)*Heaviside(t - 1) + DiracDelta(t - 3)*Heaviside(1 - t)", "exp(-2*s)"),
        ("abs(t)*DiracDelta(t) + DiracDelta(t - a)", "exp(-a*s)"),
        ("Integral(u*(t - u)^2, (u, 0, t))", "2/s^5"),
        ("Integral(1/sqrt(u)/sqrt(t - u), (u, 0, t))", "pi/s"),
    ],
)
def test_whole_transforms(function, transform):
    found = run("laplace", function)
    assert "O(" not in found and same(formula(found), transform)


@pytest.mark.parametrize(
    ("function", "transform"),
    [
        ("DiracDelta(t) + exp(-t)", "(s + 2)/(s + 1)"),
        ("Integral(sin(u)/u, (u, 0, t))", "atan(1/s)/s"),
        ("Integral(sin(u)*exp(2*(u - t)), (u, 0, t))", "1/((s^2 + 1)*(s + 2))"),
        ("RootSum(z^3 + z + 1, Lambda(z, exp(z*t)/(3*z^2 + 1)))", "1/(s^3 + s + 1)"),
        ("Max(sin(t), 0)", "1/(s^2 + 1)"),
    ],
)
def test_series(function, transform):
    found = run("laplace", function, "-n", 5)
    expected = sympy.sympify(transform).subs(s, 1 / t).series(t, 0, 7).removeO()
    assert "O(" in found and same(formula(found), expected.subs(t, 1 / s))


@pytest.mark.parametrize(
    "function",
    [
        "floor(t)",
        "frac(t)",
        "floor(t^2)",
        "sign(cos(t))",
        "Min(t, cos(t))",
        "Integral(abs(u - 1), (u, 0, t))",
    ],
)
def test_what_switches_later_is_never_exact(function):
    assert data("laplace", function)["remainders"]


def test_a_period_with_a_parameter_is_positive():
    assert data("laplace", "floor(t/a)")["conditions"] == ["a > 0"]


@pytest.mark.parametrize(
    ("command", "function", "cause"),
    [
        ("laplace", "DiracDelta(t)^2", "not defined"),
        ("laplace", "exp(DiracDelta(t))", "not defined"),
        ("laplace", "DiracDelta(t - 1)*Heaviside(t - 1)", "not smooth"),
        ("laplace", "abs(t - 1)*DiracDelta(t - 1, 1)", "not smooth"),
        ("laplace", "DiracDelta(t^2 - 1)", "linear"),
        ("laplace", "DiracDelta(t, 1000)", "limit"),
        ("laplace", "floor(1/t)", "without end"),
        ("laplace", "Min(I*t, 1)", "real"),
        ("laplace", "Integral(1/u, (u, 0, t))", "diverges"),
        ("laplace", "Integral(log(t + u), (u, 0, t))", "form"),
        ("laplace", "Sum(Heaviside(t - k), (k, 0, oo))", "sum"),
        ("laplace", "DiracDelta(t) + 1 + t + ...", "O-term"),
        ("invert", "s + log(s)", "log(s) does not"),
    ],
)
def test_refusals(command, function, cause):
    assert cause in refusal(command, function)


@seed(1)
@settings(max_examples=20, deadline=None)
@given(st.sampled_from(["t^3", "exp(t)", "cos(t)"]), st.integers(0, 3), st.integers(0, 2))
def test_an_impulse_differentiates_the_kernel(factor, order, delay):
    found = run("laplace", f"{factor}*DiracDelta(t - {delay}, {order})")
    expected = (-1) ** order * (sympy.sympify(factor) * sympy.exp(-s * t)).diff(t, order).subs(t, delay)
    assert abs(at(formula(found) - expected, s=1.3)) < 1e-12


def test_invert_undoes_laplace():
    function = "2*DiracDelta(t) - DiracDelta(t - 1, 2) + (t - 1)*Heaviside(t - 1)"
    back = run("invert", run("laplace", function))
    assert same(formula(back), function) and same(formula(run("invert", back)), function)


def test_every_format_shows_an_impulse():
    job = ("invert", "(s+1)/(s+2)", "-n", 0)
    assert data(*job)["impulses"] == [{"delay": "0", "order": 0, "coefficient": "1"}]
    assert run(*job, "-f", "csv").split() == ["power,log,coefficient,impulse", ",,1,0", "0,0,-1,"]
    assert "DiracDelta(t)" in run(*job, "-f", "table") and r"\delta" in run(*job, "-f", "latex")


@pytest.mark.parametrize(
    ("command", "function", "claim", "code"),
    [
        ("invert", "(s+1)/(s+2)", "DiracDelta(t) - exp(-2*t)", 0),
        ("invert", "(s+1)/(s+2)", "DiracDelta(t) - 1 + 2*t + O(t^2)", 0),
        ("invert", "(s+1)/(s+2)", "0 - exp(-2*t)", 1),
        ("invert", "(s+1)/(s+2)", "2*t - 1", 1),
        ("invert", "(s+1)/(s+2)", "DiracDelta(t, 1) - exp(-2*t)", 1),
        ("invert", "1/(s+2)", "DiracDelta(t - 300) + exp(-2*t)", 1),
        ("laplace", "DiracDelta(t) + exp(-t)", "1", 1),
        ("laplace", "DiracDelta(t) + exp(-t)", "1/(s + 1)", 1),
        ("laplace", "floor(t)", "1/(s*(exp(s) - 1))", 0),
        ("laplace", "floor(t)", "exp(-s)/s + exp(-2*s)/s + O(exp(-3*s)/s)", 0),
        ("laplace", "floor(t)", "exp(-s)/s + O(exp(-3*s)/s)", 1),
        ("laplace", "sin(t) + floor(t/500)", "1/(s^2 + 1)", 1),
        ("laplace", "sin(t) + floor(t^2/50000)", "1/(s^2 + 1)", 2),
        ("laplace", "Integral(sqrt((u - 50)^2), (u, 0, t))", "50/s^2 - 1/s^3 + 0*atan(s)", 2),
    ],
)
def test_claims(command, function, claim, code):
    assert call(command, function, "--expect", claim).exit_code == code


@seed(2)
@settings(max_examples=30, deadline=None)
@given(
    st.sampled_from(["Min({}, t)", "Max({}, 1)*exp(t)", "sign({})", "Abs(Abs({}) - 1)", "Min(exp({}), 2)"]),
    SLOPES,
    HALVES,
)
def test_the_pieces_add_up_to_the_function(shape, slope, offset):
    function = shape.format(f"{slope}*t + {offset}".replace("+ -", "- "))
    with supposing():
        pieces, _ = to_signal(parse(function), "t")
    assert not any(piece.kinked for piece in pieces)
    for time in (0.13, 0.71, 1.37, 2.9, 7.7):
        assert sum_of_pieces(pieces, time) == pytest.approx(at(function, t=time))


WAVES = [
    "2^floor({})",
    "t*Abs(sin({}))",
    "ceiling({})*t",
    "Abs(frac({}) - 1/2)",
    "sign(cos({}))*sin(t)",
    "Max(sin({}), 1/2)",
]


@seed(3)
@settings(max_examples=40, deadline=None)
@given(st.sampled_from(WAVES), SLOPES, HALVES, st.integers(0, 3))
def test_a_period_is_the_function(shape, slope, offset, k):
    function = shape.format(f"{slope}*t + {offset}".replace("+ -", "- "))
    with supposing():
        period = one_period(parse(function), "t", "k")
    length = at(to_string(period.length)).real
    for u in (share * length for share in (0.07, 0.31, 0.59, 0.93)):
        assert sum_of_pieces(period.pieces, u, k=k) == pytest.approx(at(function, t=k * length + u))
    assert sum_of_pieces(period.pieces, 1.1 * length, k=k) == pytest.approx(0)


@pytest.mark.parametrize(
    "function", ["sin(t)", "floor(t^2)", "floor(t)*abs(sin(t))", "floor(t)*Heaviside(t - 1)"]
)
def test_no_period(function):
    with supposing():
        assert one_period(parse(function), "t", "k") is None


@pytest.mark.parametrize(
    ("function", "ordinary", "impulses"),
    [
        ("t*ceiling(t) + frac(t)", lambda x: x * mpmath.ceil(x) + mpmath.frac(x), 0),
        ("sign(sin(pi*t))", lambda x: mpmath.sign(mpmath.sinpi(x)), 0),
        ("Min(t^2, 1) + Max(t, 2)", lambda x: min(x * x, 1) + max(x, 2), 0),
        ("2^floor(t) + DiracDelta(t - 1, 1)", lambda x: 2 ** mpmath.floor(x), 3 * mpmath.exp(-3)),
    ],
)
def test_values(function, ordinary, impulses):
    [point] = data("laplace", function, "--at", 3)["values"]
    integral = mpmath.quad(lambda x: ordinary(x) * mpmath.exp(-3 * x), range(20))
    assert float(point["value"]) == pytest.approx(float(integral + impulses), rel=1e-12)


def test_values_in_time():
    [point] = data("invert", "(s+1)/(s+2) + s*exp(-s)", "--at", 2)["values"]
    assert float(point["value"]) == pytest.approx(-float(mpmath.exp(-4))) and "impulses" in point["note"]
    [point] = data("invert", "floor(3*t)", "--at", "1/3")["values"]
    assert float(point["value"]) == 1


@pytest.mark.parametrize(
    "function", ["tan(t)", "1/(1 - t)", "exp(t^2)", "t + sec(t)^2", "cosh(t^2)/(1 + t)", "t^t"]
)
def test_no_transform(function):
    assert why_no_transform(read_function(function))


@pytest.mark.parametrize(
    "function",
    [
        "tan(t)*cos(t)",
        "sin(t - 1)/(t - 1)",
        "1/(1 - t) - t/(1 - t)",
        "Heaviside(t - 2)/(1 - t)",
        "1/sqrt(abs(1 - t))",
        "1/(1 - t + I/1000000000000)",
        "exp(t^2)*cos(exp(t^2))",
        "exp(t^2)*erfc(t)",
        "exp(t^2)*Heaviside(5000000 - t)",
        "exp(t^2) - exp(t^2)",
        "exp(I*t^2)",
        "exp(t^2 - t^3/10000000)",
    ],
)
def test_a_transform_is_not_denied(function):
    assert why_no_transform(read_function(function)) is None


def test_the_table_says_that_no_transform_exists():
    assert "No transform exists" in run("laplace", "tan(t)", "-f", "table")
