"""Numerical values against closed forms from the standard tables, evaluated by mpmath."""

import csv
import math
import sys

import mpmath
import pytest
import sympy
from support import call, data, numeric, refusal, run, s, t, typeset


def number(text):
    return mpmath.mpmathify(sympy.sympify(text, rational=True).evalf(95)._to_mpmath(320))


def values(*arguments):
    return data(*arguments)["values"]


@pytest.mark.parametrize(
    ("function", "digits", "expected"),
    [
        ("exp(J1(sin(t)))", 20, "0.22054862613037536745"),
        ("J0(sinh(t))", 14, "0.19552173710932"),
        ("log(cosh(t))", 15, "0.00749259869231266"),
        ("J0(t^2)", 14, "0.19830934216007"),
        ("cosh(pi*arcsinh(t))", 14, "0.2948406780045"),
    ],
)
def test_values_at_5(function, digits, expected):
    assert values("laplace", function, "--at", 5, "--digits", digits)[0]["value"] == expected


def test_a_sum_that_is_far_off_is_marked():
    near, far = values("laplace", "exp(sin(t))", "--at", "1,20")[::-1]
    assert (far["series"], far["value"], far["far_off"], near["far_off"]) == (
        "-2625",
        "1.76404962281691",
        True,
        False,
    )
    assert float(far["pade_distance"]) < float(far["series_distance"])
    assert values("laplace", "exp(t)", "--at", "3/2")[0]["pade"] == "2"
    assert values("laplace", "1/(1+t)", "--at", "5/2")[0]["smallest_term"] == "0.368"  # 1/s - 1/s^2 + 2/s^3
    assert "far off" in run("laplace", "exp(sin(t))", "--at", 1, "-f", "table")


PAIRS = """
1                      | 1/s                                          | 1/1000, 3 + 200*I
sin(t)                 | 1/(s^2 + 1)                                  | 1/50, 1/10 + I, 2 - 300*I
exp(2t)                | 1/(s - 2)                                    | 2001/1000, 3 + I
exp(-3t) cos(t)        | (s + 3)/((s + 3)^2 + 1)                      | -5/2, 0
t^30                   | factorial(30)/s^31                           | 1/10, 100, 2 + 2*I
1/sqrt(t)              | sqrt(pi/s)                                   | 1/100, 1 + 30*I
t^(-99/100)            | gamma(1/100)/s^(1/100)                       | 2
t^pi                   | gamma(pi + 1)/s^(pi + 1)                     | 1
log(t)                 | -(log(s) + EulerGamma)/s                     | 1/3, 5 - 5*I
log(t)^2/sqrt(t)       | sqrt(pi/s)*((log(4*s) + EulerGamma)^2 + pi^2/2) | 2
sin(t)/t               | atan(1/s)                                    | 1/5, 4
(1 - cos(t))/t^2       | atan(1/s) - s*log(1 + 1/s^2)/2               | 1
t/(1 - exp(-t))        | polygamma(1, s)                              | 1/2
1/(1 + t)              | exp(s)*expint(1, s)                          | 1/1000, 1 + I
exp(-t^2)              | sqrt(pi)*exp(s^2/4)*erfc(s/2)/2              | -6, 0, 10*I
exp(-10^6 (t - 3)^2)   | sqrt(pi)*exp(s^2/4000000 - 3*s)/1000         | 1
J0(t)                  | 1/sqrt(s^2 + 1)                              | 1/4, 1 + I
I0(t)                  | 1/sqrt(s^2 - 1)                              | 11/10
Y0(t)                  | -2*asinh(s)/(pi*sqrt(s^2 + 1))               | 3
J0(2 sqrt(t))          | exp(-1/s)/s                                  | 1/10
J0(sinh t)             | besseli(s/2, 1/2)*besselk(s/2, 1/2)          | 1/2, 5, 2 + 10*I
sin(t^2)               | sqrt(pi/2)*((1/2 - fresnelc(s/sqrt(2*pi)))*cos(s^2/4) + (1/2 - fresnels(s/sqrt(2*pi)))*sin(s^2/4)) | 1/20, 3
erf(sqrt(t))           | 1/(s*sqrt(s + 1))                            | 1
Ei(-t)                 | -log(s + 1)/s                                | -1/2, 2
Si(t)                  | atan(1/s)/s                                  | 1
log(cosh t)            | (polygamma(0, 1/2 + s/4) - polygamma(0, s/4))/(2*s) - 1/s^2 | 1/2
sech(t)                | (polygamma(0, s/4 + 3/4) - polygamma(0, s/4 + 1/4))/2 | -1/2
abs(sin t)             | coth(pi*s/2)/(s^2 + 1)                       | 3
H(t - 40) (t - 40)     | exp(-40*s)/s^2                               | 5
H(1 - t)               | (1 - exp(-s))/s                              | -3
H(t - 1)/sqrt(t - 1)   | exp(-s)*sqrt(pi/s)                           | 2 + I
log(abs(t - 1))        | -exp(-s)*Ei(s)/s                             | 1
sqrt(t - 1)            | exp(-s)*sqrt(pi)/(2*s^(3/2)) + I*(1/s - sqrt(pi)*exp(-s)*erfi(sqrt(s))/(2*s^(3/2))) | 2
exp(I t)               | 1/(s - I)                                    | 1
"""


@pytest.mark.parametrize("digits", [15, 40])
@pytest.mark.parametrize("line", PAIRS.strip().splitlines())
def test_no_value_is_further_from_the_truth_than_its_error(line, digits):
    function, transform, points = line.split("|")
    with mpmath.workdps(90):
        for entry in values("laplace", function, "--at", points.strip(), "--digits", digits):
            truth = numeric(transform, s)(mpmath.mpmathify(number(entry["at"])))
            assert entry["value"], entry
            assert (
                abs(number(entry["value"]) - truth)
                <= number(entry["error"])
                <= abs(truth) * 10 ** (1 - digits)
            ), entry


@pytest.mark.parametrize(
    ("function", "point", "words"),
    [
        ("tan(t)", 5, "pole at t = pi/2"),
        ("tan(t/10^6)", 5, "poles"),
        ("1/(t - 1000)", 5, "pole at t = 1000"),
        ("1/(t - 10^9)^2", 5, "pole"),
        ("1/(t^3 + t - 10^6)", 5, "pole"),
        ("1/(2 - exp(t/500))", 5, "pole"),
        ("1 + 10^-50/(3t - 1)", 5, "pole at t = 1/3"),
        ("1/(1 + cos t)", 5, "pole"),
        ("gamma(200 - t)", 50, "poles"),
        ("exp(t^3/1000)", 50, "faster than every exponential"),
        ("exp(t^2/10^40)", 50, "faster than every exponential"),
        ("exp(exp(t))", 50, "faster than every exponential"),
        ("t^t", 50, "faster than every exponential"),
        ("exp(2t)", 1, "left of the abscissa"),
        ("1 + 10^-99 exp(9t)", 5, "abscissa"),
        ("sin(t)", "3*I", "abscissa"),
        ("1 + t + O(t^2)", 5, "O-term"),
    ],
)
def test_no_value_where_there_is_no_transform(function, point, words):
    [entry] = values("laplace", function, "--at", point)
    assert (entry["value"], words in entry["note"]) == (None, True), entry


INVERSES = """
1/(s^2 + 1)                   | sin(t)                             | 1/1000, 1, 200
1/s + 10^-6/(s^2 + 10^4)      | 1 + sin(100*t)/10^8                | 3
1/(s - 3)                     | exp(3*t)                           | 0, 20
1/(s + 1)                     | exp(-t)                            | 60
1/sqrt(s^2 + 1)               | besselj(0, t)                      | 50
exp(-1/s)/sqrt(s)             | cos(2*sqrt(t))/sqrt(pi*t)          | 7
log(s)/(s^2 + 1)              | -sin(t)*Ci(t) + cos(t)*Si(t)       | 2
exp(-2s)/(s + 1)              | exp(2 - t)*Heaviside(t - 2)        | 1, 2, 201/100, 5
(1 - exp(-s))^2/(s (s - I))   | (exp(I*t) - 2*exp(I*(t - 1)) + exp(I*(t - 2)))/I | 3
1/s^3                         | t^2/2                              | 3
sin(t)/t                      | sinc(t)                            | 0, 10^-30, 1000
"""


@pytest.mark.parametrize("line", INVERSES.strip().splitlines())
def test_inverses(line):
    transform, function, points = line.split("|")
    with mpmath.workdps(60):
        for entry in values("invert", transform, "--at", points.strip(), "--digits", 20):
            truth = numeric(sympy.sympify(function).subs(t, sympy.sympify(entry["at"])))()
            assert abs(number(entry["value"]) - truth) <= number(entry["error"]) + 1e-55 * abs(truth), entry
            assert number(entry["error"]) <= abs(truth) * 1e-19, entry


def test_an_o_term_has_no_true_value():
    [entry] = values("invert", "1/s + 1/s^2 + O(1/s^3)", "--at", 2)
    assert (entry["series"], entry["value"], "O-term" in entry["note"]) == ("3", None, True)


def test_a_segment_as_csv():
    rows = list(
        csv.DictReader(
            run("laplace", "exp(t)", "--at", "3-2i..3+2i", "--points", 3, "-f", "csv").splitlines()
        )
    )
    assert [(row["at_im"], row["value_re"], row["value_im"]) for row in rows] == [
        ("-2", "0.25", "0.25"),
        ("0", "0.5", "0"),
        ("2", "0.25", "-0.25"),
    ]
    assert float(rows[0]["value_arg"]) == pytest.approx(math.pi / 4)


def test_latex(tmp_path):
    typeset(run("laplace", "exp(sin t)", "--at", "1,5+3i,-1", "--standalone"), tmp_path)
    typeset(run("laplace", "exp(sin t)", "--at", "5-30i..5+30i", "--standalone"), tmp_path)


@pytest.mark.parametrize(
    ("command", "function", "suffix", "start"),
    [
        ("laplace", "exp(sin t)", "png", b"\x89PNG"),
        ("laplace", "tan t", "pdf", b"%PDF"),
        ("invert", "exp(-s)/(s^2+1)", "svg", b"<?xml"),
    ],
)
def test_plots(command, function, suffix, start, tmp_path):
    assert len(values(command, function, "--plot", tmp_path / f"a.{suffix}", "--points", 20)) == 20
    assert (tmp_path / f"a.{suffix}").read_bytes().startswith(start)


@pytest.mark.parametrize(
    ("more", "words"),
    [
        (["--at", "five"], "not a point"),
        (["--at", "1..2..3"], "not a segment"),
        (["--plot", "a.gif"], "unknown plot format"),
        (["--plot", "absent/a.png"], "cannot write"),
    ],
)
def test_bad_requests_fail_before_the_work(more, words):
    assert words in refusal("laplace", "exp(1/t)", *more)


def test_hints(monkeypatch):
    assert "--set a=" in refusal("laplace", "sin(a t)", "--at", 1)
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    assert "[plot]" in call("laplace", "t", "--plot", "a.png").stderr
