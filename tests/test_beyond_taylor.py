"""Fractional powers, logarithms, cancellation and delays."""

import re

import mpmath
import pytest
import sympy
from hypothesis import assume, given
from hypothesis import strategies as st
from support import call, data, formula, numeric, refusal, run, s, same, t


def test_examples():
    assert run("invert", "J(7,t)/t^7", "-n", 4) == "1/645120 - t^2/20643840 + t^4/1486356480 + O(t^5)"
    assert run("invert", "(2t+3t^2)/(3t+4t^2)", "-n", 3) == "2/3 + t/9 - 4*t^2/27 + 16*t^3/81 + O(t^4)"
    expected = "sqrt(pi)*(1/(2*s^(3/2)) - 1/(8*s^(5/2)) + 1/(64*s^(7/2)))"
    assert same(formula(run("laplace", "sin(t^0.5)", "-n", 3)), expected)
    assert same(run("laplace", "log(t)"), "-(log(s) + EulerGamma)/s")


PAIRS = """
sqrt(t)                              | sqrt(pi)/(2 s^(3/2))
exp(-t)/sqrt(pi t)                   | 1/sqrt(s + 1)
t^(1/3) exp(2t)                      | gamma(4/3)/(s - 2)^(4/3)
t^nu exp(-t)                         | gamma(nu + 1)/(s + 1)^(nu + 1)
t^pi exp(t)                          | gamma(pi + 1)/(s - 1)^(pi + 1)
J0(a t)                              | 1/sqrt(s^2 + a^2)
J(nu, t)                             | (sqrt(s^2 + 1) - s)^nu/sqrt(s^2 + 1)
J(1/3, t)/t                          | 3 (sqrt(s^2 + 1) - s)^(1/3)
I0(t)                                | 1/sqrt(s^2 - 1)
J0(2 sqrt(t))                        | exp(-1/s)/s
t^(nu/2) J(nu, 2 sqrt(t))            | exp(-1/s)/s^(nu + 1)
cos(2 sqrt(t))/sqrt(pi t)            | exp(-1/s)/sqrt(s)
sinh(2 sqrt(t))/sqrt(pi)             | exp(1/s)/s^(3/2)
erf(sqrt(t))                         | 1/(s sqrt(s + 1))
exp(t) erfc(sqrt(t))                 | 1/(sqrt(s) (sqrt(s) + 1))
1/sqrt(pi t) - exp(t) erfc(sqrt(t))  | 1/(sqrt(s) + 1)
(exp(-t) - exp(-3t))/(2 sqrt(pi t^3))| sqrt(s + 3) - sqrt(s + 1)
fresnels(sqrt(2t/pi))                | sqrt(sqrt(s^2 + 1) - s)/(2 s sqrt(s^2 + 1))
sin(t)/t                             | atan(1/s)
sin(t)/t                             | pi/2 - atan(s)
2 (1 - cos t)/t                      | log(1 + 1/s^2)
(exp(-t) - exp(-2t))/t               | log(s + 2) - log(s + 1)
2 sinh(t)/t                          | 2 acoth(s)
Si(t)                                | acot(s)/s
Ci(t)                                | -log(1 + s^2)/(2 s)
Chi(t)                               | -log(s^2 - 1)/(2 s)
Ei(t)                                | -log(s - 1)/s
Ei(-t)                               | -log(s + 1)/s
t (1 - EulerGamma - log t)           | log(s)/s^2
log(t)^2                             | ((log(s) + EulerGamma)^2 + pi^2/6)/s
log(t)/sqrt(t)                       | -sqrt(pi/s) (log(4 s) + EulerGamma)
exp(-t) log(t)                       | -(log(s + 1) + EulerGamma)/(s + 1)
Y0(t)                                | -2 asinh(s)/(pi sqrt(s^2 + 1))
K0(t)                                | acosh(s)/sqrt(s^2 - 1)
t K0(t)                              | s acosh(s)/(s^2 - 1)^(3/2) - 1/(s^2 - 1)
K(1/2, t)                            | pi/sqrt(2 (s + 1))
J0(t)^2                              | 2 K(-4/s^2)/(pi s)
log(cosh t)                          | (psi(1/2 + s/4) - psi(s/4))/(2 s) - 1/s^2
t/(1 - exp(-t))                      | polygamma(1, s)
H(t - 2) exp(2 - t)                  | exp(-2 s)/(s + 1)
t H(t - a)                           | exp(-a s) (a/s + 1/s^2)
sin(t) (H(t) - H(t - pi))            | (1 + exp(-pi s))/(s^2 + 1)
H(1 - t)                             | (1 - exp(-s))/s
H(t - 1)/sqrt(pi (t - 1))            | exp(-s)/sqrt(s)
H(t - 1) J0(sqrt(t^2 - 1))           | exp(-sqrt(s^2 + 1))/sqrt(s^2 + 1)
"""


@pytest.mark.parametrize("line", PAIRS.strip().splitlines())
def test_transform_pairs(line):
    function, transform = line.split("|")
    from_time, from_frequency = (data("invert", side, "-n", 5)["terms"] for side in (function, transform))
    assert from_time
    for a, b in zip(from_time, from_frequency, strict=True):
        assert same(a.pop("coefficient"), b.pop("coefficient"))
        assert a == b
    if "H(" not in function and "nu" not in function and "a t" not in function:
        # And forwards: at a large s, the series misses the closed form by far less than its last term.
        series = formula(run("laplace", function, "-n", 5))
        last = data("laplace", function, "-n", 5)["terms"][-1]
        with mpmath.workdps(200):
            large = mpmath.mpf(10) ** 16
            closed = numeric(data("invert", transform, "-n", 0)["expression"], s)(large)
            weight = abs(numeric(f"({last['coefficient']})/s^({last['power']})", s)(large))
            assert abs(numeric(series, s)(large) - closed) < weight / 10**4


def assert_remainder_is_true(function, order):
    """The error over the O-term must not grow as t falls by twelve powers of ten."""
    text = run("invert", function, "-n", order)
    sizes = [size for size in re.findall(r"O\((.*?)\)(?= \+ O\(|$)", text) if "Heaviside" not in size]
    with mpmath.workdps(400):
        error = numeric(sympy.sympify(function) - formula(text), t)
        near, nearer = (abs(error(mpmath.mpf(10) ** -k)) for k in (12, 24))
        # Rounding leaves far less than any term up to the order weighs, so no wrong term can hide in it.
        rounding = mpmath.mpf(10) ** -150
        assert rounding < mpmath.mpf(10) ** (-24 * (order + 3))
        if sizes:
            size = numeric(sizes[0], t)
            shrinking = abs(size(mpmath.mpf(10) ** -24) / size(mpmath.mpf(10) ** -12))
            assert nearer <= 1.5 * near * shrinking + rounding, (function, text)
        else:
            assert max(near, nearer) <= rounding, (function, text)


@pytest.mark.parametrize(
    "function",
    """asin(1-t) acos(t-1) acosh(1+t) acosh(-1-t) asin(1+t) atanh(1-t) asech(t) acsc(t) sqrt(t^2+t^3) t^t t^sqrt(t)
    besselj(2/3,sinh(t)) t*bessely(1,t) t^3*bessely(-3,sin(t)) t^2*besselk(2,t) bessely(1/3,t) besselk(1/2,t) Ei(-t) Ci(t^2)
    Ei(-t+I*t^2) elliptic_k(1-t) elliptic_e(cos(t)) elliptic_k(1+t) atan(1/t) atan(-1/t) asinh(-1/t) log(1+1/t) t*gamma(t)
    t*gamma(t-2) t^2*polygamma(1,t) polylog(2,1-t) polylog(3,exp(-t)) polylog(3/2,1-t) LambertW(t-1/E) Abs(sin(t)-t) Abs(log(t))
    Abs(1+I*t) hyper([1/3,1/2],[2],1-t) sqrt(-t) (-t-I*t^2)^(1/3) sin(t^pi+t) exp(sqrt(t)*log(t)) t*cosh(asinh(1/t))
    (sin(tan(t))-tan(sin(t)))/t^7 1/t^2-1/sin(t)^2 sin(t)/(sin(1)^2+cos(1)^2-1+t) cot(pi+t)*t tan(pi/2+t)*t t*tanh(log(t))""".split(),
)
def test_remainders(function):
    assert_remainder_is_true(function, 2)


small = st.recursive(
    st.sampled_from(["t", "sqrt(t)", "t^(2/3)", "t*log(t)", "2*t^2", "-t"]),
    lambda inner: st.one_of(
        st.builds("{}({})".format, st.sampled_from(["sin", "atan", "erf", "LambertW", "tanh", "Si"]), inner),
        st.builds("({}) {} ({})".format, inner, st.sampled_from("+-*"), inner),
        st.builds("(exp({}) - 1)".format, inner),
        st.builds("log(1 + {})".format, inner),
        st.builds("(t^2*({}) + t)^({})".format, inner, st.sampled_from(["1/2", "4/3"])),
    ),
    max_leaves=3,
)
shapes = [
    "{}",
    "cos({})",
    "({})/sqrt(t)",
    "log(t)*({})",
    "1/(2 + {})",
    "acos(1 - t - t*({}))",
    "Ci(t + t*({}))",
]
functions = st.builds(str.format, st.sampled_from(shapes), small)


@given(functions, st.integers(0, 2))
def test_the_remainder_shrinks_as_promised(function, order):
    assume(sympy.sympify(function) != 0)
    assert_remainder_is_true(function, order)


@given(functions, st.integers(0, 1))
def test_a_lower_order_is_a_prefix(function, order):
    short, long = (data("invert", function, "-n", n)["terms"] for n in (order, order + 5))
    assert short == [term for term in long if sympy.Rational(term["power"]) <= order]


@given(functions, st.sampled_from(["{}", "t^nu*({})", "H(t - 1)*exp(t) + {}"]), st.integers(0, 2))
def test_invert_undoes_laplace(function, frame, order):
    function = frame.format(function)
    piped = data("invert", "-", stdin=run("laplace", function, "-n", order))
    direct = data("invert", function, "-n", order)
    assert all(piped[key] == direct[key] for key in ("terms", "remainders"))


def test_deep_cancellation():
    assert run("invert", "t^600/(1 - cos(t^300))", "-n", 1) == "2 + O(t^2)"
    assert run("invert", "(sin(t^40) - t^40)/t^120", "-n", 1) == "-1/6 + O(t^2)"


def test_a_symbolic_exponent_states_its_condition():
    assert data("laplace", "J(nu, a*sinh(t))/t")["conditions"] == ["Re(nu) > 0"]
    assert "Re(nu) > -1" in call("laplace", "t^nu").stderr
    assert data("laplace", "H(t - a) - H(t - b)")["conditions"] == ["a > 0", "b > 0", "b > a"]


def test_delays_in_every_format():
    expected = "(1 - (t - 2))*Heaviside(t - 2) + O((t - 2)^2*Heaviside(t - 2))"
    assert run("invert", "exp(-2s)/(s+1)", "-n", 1) == run("invert", expected) == expected
    assert data("laplace", "H(t-2)")["terms"] == [{"power": "1", "log": 0, "delay": "2", "coefficient": "1"}]
    assert run("laplace", "H(t-2) log(t-2)", "-f", "csv").splitlines()[:2] == [
        "power,log,coefficient,delay",
        "1,1,-1,2",
    ]
    assert "log(s)*exp(-2*s)/s" in run("laplace", "H(t-2) log(t-2)", "-f", "table")


@pytest.mark.parametrize(
    ("command", "expression", "words"),
    [
        ("laplace", "sin(t) + 1/t", "1/t is not integrable"),
        ("laplace", "H(t-1)/(t-1)", "not integrable at t = 1"),
        ("laplace", "1 + exp(-1/t)", "exp(-1/t) has an essential singularity"),
        ("laplace", "t + LambertW(1/t)", "LambertW(1/t) grows like"),
        ("laplace", "log(log(1/t))", "log(log(1/t)) would need a logarithm inside"),
        ("laplace", "sin(t^nu)", "--set"),
        ("laplace", "t^I", "complex exponent"),
        ("laplace", "1/(sin(t)^2 + cos(t)^2 - 1)", "vanishes to every order tried"),
        ("laplace", "t/(sqrt(a^2) - a + t)", "cannot decide"),
        ("laplace", "H(t^3-t-1)", "linear"),
        ("invert", "sqrt(s)", "impulses"),
        ("invert", "exp(2s)/s", "a delay is"),
        ("invert", "exp(-sqrt(s))", "essential singularity"),
    ],
)
def test_refusals_name_the_part_at_fault(command, expression, words):
    assert words in refusal(command, expression)
