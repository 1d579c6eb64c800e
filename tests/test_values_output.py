"""Values beside a series or without one, and how they are shown. Expected numbers come from mpmath."""

import csv

import mpmath
import pytest
import sympy
from flint import acb, fmpq
from support import call, data, refusal, run, typeset

from bellcli import api
from bellcli.laplace.result import NoSeries, Side
from bellcli.numerics import ranges
from bellcli.numerics.points import Point, Points
from bellcli.numerics.value import Value
from bellcli.reader.function import read_function
from bellcli.render.plot import _extent
from bellcli.render.points_table import draw_points
from bellcli.render.style import Style

NO_SERIES = [
    ("invert", "exp(-sqrt(s))/s"),
    ("laplace", "exp(-1/t)"),
    ("invert", "1/(s*(1+exp(-s)))"),
    ("invert", "sqrt(s)"),
]


def values(*arguments):
    return data(*arguments)["values"]


def number(text):
    return complex(sympy.sympify(text))


@pytest.mark.parametrize("job", NO_SERIES)
def test_values_need_no_series(job):
    refusal(*job)
    result = data(*job, "--at", "1/2")
    assert (result["terms"], result["values"][0]["series"]) == (None, None)
    assert "no series" in result["note"]
    assert run(*job, "--at", "1/2").startswith("null\n1/2\tnull\t")
    assert "no series" in call(*job, "--at", "1/2").stderr
    for form in ("table", "csv", "latex"):
        assert "no series" in run(*job, "--at", "1/2", "-f", form)


def test_a_true_value_without_a_series():
    [point] = values("invert", "exp(-sqrt(s))/s", "--at", 1)
    assert number(point["value"]) == pytest.approx(float(mpmath.erfc(0.5)), 1e-13)
    assert isinstance(point["proved"], bool)


def test_latex_without_a_series(tmp_path):
    typeset(run("invert", "exp(-sqrt(s))/s", "--at", "1,2", "--standalone"), tmp_path)


def test_the_api_without_a_series():
    result = api.invert("exp(-sqrt(p))/p", at=[1], frequency="p")
    assert result.to_dict()["terms"] is None
    assert any("as p tends" in text for text in result.notes)
    with pytest.raises(api.BellError, match="no series"):
        result.to_sympy()


@pytest.mark.parametrize(
    ("job", "words"),
    [
        (("laplace", "t + 1/0"), "division by zero"),
        (("laplace", "1/t"), "not integrable"),
        (("invert", "exp(s)/s"), "cannot have the factor"),
        (("laplace", "exp(-1/t)", "-n", -1), "0 or more"),
        (("laplace", "exp(-1/t)", "-n", 10**6), "limit"),
    ],
)
def test_bad_input_and_limits_stay_errors(job, words):
    assert words in refusal(*job, "--at", 1)


def test_each_column_of_text_keeps_its_place():
    result = call("laplace", "exp(sin(t))", "--at", "1,10")
    far, near = (line.split("\t") for line in result.stdout.splitlines()[1:])
    assert (len(far), len(near), far[6], near[6]) == (9, 9, "far off", "")
    assert len(result.stderr.partition("the columns are ")[2].splitlines()[0].split(", ")) == 9


def test_new_columns_of_csv_come_last():
    header = next(csv.reader(run("laplace", "exp(-t)", "--at", 1, "-f", "csv").splitlines()))
    assert header.index("note") == 28
    assert {"proved", "borel", "borel_re", "pade_far_off"} <= set(header[29:])


@pytest.mark.parametrize("point", ["2", "1+3*I", "1/2-I", "40"])
@pytest.mark.parametrize(
    ("function", "start"),
    [
        ("1/(1+t)", 0),
        ("1/(1+t)^3", 0),
        ("1/(1+t^3)", 0),
        ("1/(1+(t-2)^2)", 0),
        ("1/(1+sqrt(t))", 0),
        ("t^(1/3)/(1+t^(2/3))", 0),
        ("1/t", 1),
    ],
)
def test_borel_pade_is_exact_for_a_rational_function_of_a_power(function, start, point):
    f, s = sympy.lambdify("t", sympy.sympify(function), "mpmath"), number(point)
    with mpmath.workdps(20):
        cuts = [start + cut for cut in (0, 0.1, 1, 2, 4, 8, 16, 24, 32, 48, 64, 80)]
        expected = complex(mpmath.quad(lambda t: f(t) * mpmath.exp(-s * t), cuts))
    text = f"Heaviside(t-{start})*{function}" if start else function
    assert number(values("laplace", text, "--at", point)[0]["borel"]) == pytest.approx(expected, 1e-6, 0)


def test_a_pole_on_the_axis():
    """A real point gets the principal value, and another the integral along a ray past the pole."""
    real, above = values("laplace", "1/(1-t)", "--at", "2,1+3i")
    assert number(real["borel"]) == pytest.approx(float(mpmath.exp(-2) * mpmath.ei(2)))
    ray = 1 - 1j
    tilted = mpmath.quad(lambda x: ray * mpmath.exp(-(1 + 3j) * ray * x) / (1 - ray * x), [0, 1, 4, 20])
    assert number(above["borel"]) == pytest.approx(complex(tilted))


def test_a_far_pole_costs_no_digits():
    expected = mpmath.quad(
        lambda t: mpmath.cosh(mpmath.pi * mpmath.asinh(t)) * mpmath.exp(-10 * t), [0, 1, 9]
    )
    [point] = values("laplace", "cosh(pi*asinh(t))", "-n", 20, "--at", 10, "--digits", 30)
    assert number(point["borel"]) == pytest.approx(float(expected), 1e-9)


def test_where_borel_pade_does_not_apply():
    assert values("laplace", "log(t)/(1+t)", "--at", 2)[0]["borel"] is None
    assert values("laplace", "exp(-3t)", "--at", -1)[0]["borel"] is None


def test_an_accidental_small_term_does_not_cut_the_sum():
    """The terms are 1/10, 1/10^2, 1/10^12, 1/10^4, 1/10^5 and 1/10^6."""
    [point] = values("laplace", "exp(t) - (1 - 1/10^9)*t^2/2", "-n", 5, "--at", 10)
    assert point["smallest_term"] == "0.110111000001"


def test_every_sum_that_is_far_off_is_marked():
    far, near = values("laplace", "exp(sin(t))", "--at", "1/2,10")
    for key in ("far_off", "smallest_term_far_off", "pade_far_off", "borel_far_off"):
        assert (far[key], near[key]) == (True, False)


def test_points_by_steps():
    points = values("invert", "t", "--at", "0:0.1:0.3, 5, 2:-3/4:0")
    assert [point["at"] for point in points] == ["0", "1/10", "1/5", "3/10", "5", "2", "5/4", "1/2"]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("0:2", "start:step:stop"),
        ("0::2", "start:step:stop"),
        ("0:0:2", "do not lead"),
        ("2:1:0", "do not lead"),
        ("0:i:2", "do not lead"),
        ("0:1/10^30:1", "limit"),
    ],
)
def test_bad_steps(text, words):
    assert words in refusal("laplace", "t", "--at", text)


@pytest.mark.parametrize("count", [2, 9])
@pytest.mark.parametrize("ball", [acb(1) / 3, acb(1, -2) / 3])
def test_a_narrow_table_breaks_no_number(count, ball, monkeypatch):
    monkeypatch.setenv("COLUMNS", "40")
    items = [Point(fmpq(k), ball, None, k > 0, {"series": 2 * ball, "borel": ball}) for k in range(count)]
    text = "".join(draw_points(Points(15, items), "s", Style("table", terminal=True)))
    assert text.count("0.333333333333333") >= count
    assert "proved bound" in text and "estimate" in text


def test_a_plot_keeps_near_peaks_and_drops_runaways():
    assert _extent({"value": [0, 1], "pade": [0, 1.5], "series": [0, 99]}, True) == (0, 1.5)
    assert _extent({"value": [0, 1], "series": [0, 1.5]}, False) == (0, 1)


@pytest.mark.parametrize(
    ("response", "least", "most"),
    [
        (lambda t: 1 - mpmath.exp(-t), 3, 20),
        (lambda t: 1 - mpmath.exp(-t / 500), 1500, 10000),
        (lambda t: 1 - mpmath.exp(-500 * t), 0.006, 0.04),
        (lambda t: max(0, 1 - mpmath.exp(30 - t)), 33, 130),
        (lambda t: int(t) % 2, 4, 40),
        (lambda t: t, 10, 10),
    ],
)
def test_the_default_times_show_a_response_settle(response, least, most, monkeypatch):
    def known(source, is_transform, times, digits):
        return [Value(acb(float(response(float(time))))) for time in times]

    monkeypatch.setattr(ranges, "true_values", known)
    missing = NoSeries(read_function("exp(-sqrt(s))", either_side=True), Side.TIME, "t", "")
    assert least <= float(ranges.default_points(missing, 2)[-1]) <= most


def test_a_plot_without_a_series(tmp_path):
    pytest.importorskip("matplotlib")
    run("invert", "1/(s*cosh(sqrt(s)))", "--points", 5, "--plot", tmp_path / "step.svg")
    assert (tmp_path / "step.svg").stat().st_size


def test_a_series_of_many_megabytes_is_not_in_the_way():
    """The pole near 93.35 outweighs all else, and its residue is 1/F'."""
    result = data("invert", "1/(s^(1/3) - log(s))", "--at", 2)
    pole = mpmath.findroot(lambda s: mpmath.cbrt(s) - mpmath.log(s), 93)
    residue = pole * mpmath.exp(2 * pole) / (mpmath.cbrt(pole) / 3 - 1)
    assert result["terms"] is None
    assert float(result["values"][0]["value"]) == pytest.approx(float(residue), rel=1e-10)
