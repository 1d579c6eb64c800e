"""Closed forms in each format and beside each option, and the name of the transform's variable."""

import csv
import json
import subprocess
import sys

import mpmath
import pytest
import sympy
from flint import fmpq
from support import BELLCLI, call, data, formula, refusal, run, s, same, t, typeset

from bellcli import api
from bellcli.closed.result import ClosedForm, Step
from bellcli.jobs.closed_values import closed_values
from bellcli.jobs.frequency import Renaming
from bellcli.jobs.problem import ExpansionRequest
from bellcli.laplace.result import Side
from bellcli.reader.parser import parse
from bellcli.render.closed import render_closed
from bellcli.render.style import Style
from bellcli.syntax.function import Function
from bellcli.syntax.statements import Relation, Statement
from bellcli.syntax.tree import INFINITY, Call, Symbol

a, p = sympy.symbols("a p")


def forward(function, transform, abscissa=None, conditions=(), steps=()):
    source = Function(parse(function), "t")
    return ClosedForm(source, Side.FREQUENCY, "s", parse(transform, "s"), [*conditions], abscissa, [*steps])


def backward(transform, function, conditions=(), steps=()):
    source = Function(parse(transform, "s"), "s")
    return ClosedForm(source, Side.TIME, "t", parse(function), [*conditions], None, [*steps])


def unequal(left, right):
    return Statement(parse(left), parse(right), Relation.UNEQUAL)


def rendered(form, name, steps=False, **style):
    return "".join(render_closed(form, Style(name, **style), steps))


DAMPED = forward("t*exp(-a*t)", "1/(s + a)^2", -Call("Re", Symbol("a")))
TWO_POLES = backward(
    "1/((s + a)*(s + b))",
    "(exp(-a*t) - exp(-b*t))/(b - a)",
    [unequal("a", "b")],
    [
        Step("Split into 2 fractions, with x_1 & 5%."),
        Step("Use the table.", [(parse("exp(-a*t)"), parse("1/(s + a)"))]),
    ],
)


# The formats


def test_text_json_and_csv():
    assert rendered(DAMPED, "text") == "1/(s + a)^2\n"
    keys = {"expression": "t*exp(-a*t)", "closed_form": "1/(s + a)^2", "conditions": [], "abscissa": "-Re(a)"}
    assert json.loads(rendered(DAMPED, "json")) == keys
    [row] = csv.DictReader(rendered(TWO_POLES, "csv").splitlines())
    assert (list(row), row["conditions"], row["abscissa"]) == (list(keys), "a != b", "")


@pytest.mark.parametrize(
    ("form", "region"),
    [
        (DAMPED, "Re(s) > -Re(a)"),
        (TWO_POLES, "t > 0, a != b"),
        (DAMPED._replace(abscissa=None), "large Re(s)"),
        (DAMPED._replace(abscissa=-Symbol(INFINITY)), "every s"),
    ],
)
def test_the_table_says_where_it_holds(form, region):
    assert rendered(form, "table").endswith(f"It holds for {region}.\n")


def test_latex_has_the_conditions_unless_inline():
    assert r"\quad a \ne b" in rendered(TWO_POLES, "latex")
    assert r"\operatorname{Re}(s) > " in rendered(DAMPED, "latex")
    assert rendered(DAMPED, "latex", inline=True) == "\\frac{1}{(s + a)^{2}}\n"


def test_steps_in_each_format():
    lines = rendered(TWO_POLES, "text", True).splitlines()
    assert lines[1:] == [
        "2. Use the table.",
        "     1/(s + a)  ->  exp(-a*t)",
        rendered(TWO_POLES, "text")[:-1],
    ]
    pairs = json.loads(rendered(TWO_POLES, "json", True))["steps"][1]["pairs"]
    assert pairs == [{"function": "exp(-a*t)", "transform": "1/(s + a)"}]
    assert all("2. Use the table." in rendered(TWO_POLES, name, True) for name in ("table", "latex"))


def test_latex_fits_the_page(tmp_path):
    function = " + ".join(f"t^{k}*exp(-a{k}*t)/{k + 7}" for k in range(1, 20))
    transform = " + ".join(f"{k}/(s + a{k})^{k + 1}" for k in range(1, 20))
    many = [unequal(f"a{k}", f"a{k + 1}") for k in range(1, 20)]
    steps = [Step("A long sentence. " * 12, [(parse(function), parse(transform))])]
    forms = [
        TWO_POLES,
        forward(function, transform, parse("0"), many, steps),
        backward(transform, function, many[:3], steps),
    ]
    body = "".join(rendered(form, "latex", True) for form in forms)
    frame = rendered(DAMPED, "latex", standalone=True)
    typeset(frame.replace(r"\end{document}", body + r"\end{document}"), tmp_path)


# Values


def values(form, *places):
    return closed_values(ExpansionRequest(""), form, [fmpq(*place) for place in places], Renaming("s")).items


@pytest.mark.parametrize(
    ("function", "time", "expected"),
    [
        ("exp(-1/(4*t))", (1, 4), mpmath.exp(-1)),
        ("Heaviside(t - 1/3)*exp(t)", (1, 3), mpmath.exp(mpmath.mpf(1) / 3) / 2),
        ("Heaviside(t - 2)/sqrt(t - 2) + 1", (1, 1), 1),
        ("DiracDelta(t - 1) + t", (1, 1), 1),
        ("floor(3*t)", (2, 3), 1.5),
        ("floor(t) + 1", (0, 1), 1),
        ("Sum((t - k)*Heaviside(t - k), (k, 0, oo))", (5, 2), 2.5 + 1.5 + 0.5),
    ],
)
def test_values_in_time_come_from_the_formula(function, time, expected):
    [value] = values(backward("sin(s)", function), time)  # a source that gives no values
    assert value.proved
    assert complex(value.value) == pytest.approx(complex(expected))


def test_a_transform_has_values_only_right_of_its_abscissa():
    abscissa = Call("Max", Call("Re", parse("1 + I")), parse("-3"))
    left, edge, right = values(forward("exp(t)", "1/(s - 1)", abscissa), (0, 1), (1, 1), (3, 1))
    assert (left.value, edge.value, complex(right.value)) == (None, None, 0.5)
    assert "abscissa" in left.note


def test_quadrature_stands_in_where_the_formula_is_0_over_0():
    [value] = values(forward("1 - Heaviside(t - 1)", "(1 - exp(-s))/s", -Symbol(INFINITY)), (0, 1))
    assert value.proved
    assert complex(value.value) == pytest.approx(1)


# The name of the transform's variable


@pytest.mark.parametrize("name", ["text", "table", "latex", "json", "csv"])
@pytest.mark.parametrize(("command", "given"), [("laplace", "sin(t)"), ("invert", "1/(q^2 + 1)")])
def test_frequency_changes_the_letter_and_nothing_else(command, given, name):
    options = ["-n", 3, "--at=1/2,2" if command == "invert" else "--at=-1,2", "-f", name]
    usual = call(command, given.replace("q", "s"), *options)
    renamed = call(command, given, "--frequency", "q", *options)
    assert "s" not in "".join(c if c.isalpha() else " " for c in renamed.output).split()
    assert renamed.output.replace("q", "s") == usual.output.replace("q", "s")


def test_frequency_in_claims_assumptions_and_errors():
    verdict = call("laplace", "sin(t)", "--frequency", "p", "--expect", "1/p^2 + 1/p^4", "--assume", "p>0")
    assert (verdict.exit_code, "1/p^4: claimed 1, correct -1" in verdict.stderr) == (1, True)
    assert "as p tends to infinity" in refusal("invert", "sin(p)", "--frequency", "p")
    assert run("invert", "1/(s + p)", "--frequency", "s", "-n", 1) == "1 - p*t + O(t^2)"
    assert run("laplace", r"\mathcal{L}\{t\}(p)", "--frequency", "p") == "1/p^2"


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["invert", "1/(p + s)"], "s cannot be a parameter"),
        (["laplace", "exp(s*t)"], "s cannot be a parameter"),
        (["laplace", "t", "--expect", "1/s^2"], "s cannot be a parameter"),
        (["laplace", "sin(p*t)"], "p is the variable of the transform"),
        (["laplace", "sin(p*t)", "--set", "p=1"], "p is the variable of the transform"),
        (["laplace", "sin(p)", "--var", "p"], "both time and"),
    ],
)
def test_a_name_has_one_meaning(arguments, said):
    assert said in refusal(*arguments, "--frequency", "p")


def test_frequency_in_the_api():
    own = sympy.Symbol("p", positive=True)
    result = api.laplace(t**2, frequency=own)
    assert result.to_sympy() == 2 / own**3
    assert api.invert(result, frequency=own).to_sympy() == t**2


# From the command to the output


def test_closed_forms_both_ways():
    assert same(formula(run("laplace", "t*exp(-a*t)", "--closed")), 1 / (s + a) ** 2)
    assert same(formula(run("laplace", "sin(t)", "--closed", "--frequency", "p")), 1 / (p**2 + 1))
    assert same(formula(run("invert", "1/(s^2+2s+5)", "--closed")), sympy.exp(-t) * sympy.sin(2 * t) / 2)
    assert run("invert", "1/(p - 1)", "--closed", "--var", "x", "--frequency", "p") == "exp(x)"


def test_conditions_are_notes_too():
    result = call("invert", "1/((s+a)*(s+b))", "--closed", "-f", "json")
    [condition] = json.loads(result.stdout)["conditions"]
    assert "!=" in condition
    assert f"note: valid for {condition}" in result.stderr


@pytest.mark.parametrize(("given", "factor"), [("1", 1), ("a", a), (r"\mathcal{L}^{-1}\{2\}", 2)])
def test_a_constant_is_a_transform(given, factor):
    assert formula(run("invert", given, "--closed")) == factor * sympy.DiracDelta(t)


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["laplace", "exp(J1(sin(t)))", "--closed"], "leave out --closed for the series, and add --at"),
        (["invert", "sin(t)", "--closed"], "use bellcli laplace"),
        (["invert", "1/s + O(1/s^3)", "--closed"], "leave out --closed"),
        (["invert", "1/s", "--steps"], "--steps goes with --closed"),
        (["invert", "1/s", "--steps", "--closed", "-f", "csv"], "does not fit"),
        (["laplace", "t", "--closed", "--expect", "1/s^2 + ..."], "is an equality"),
        (["laplace", "exp(a*t)", "--closed", "--at", "1"], "needs a value for a"),
    ],
)
def test_refusals(arguments, said):
    assert said in refusal(*arguments)


@pytest.mark.parametrize(
    ("command", "given", "claim", "code"),
    [
        ("laplace", "sin(t)", "1/(1 + s^2)", 0),
        ("laplace", "sin(t)", "1/s^2 - 1/s^4", 1),
        ("invert", "1/(s^2 + 4)", "sin(t)*cos(t)", 0),
        ("invert", "(s + 1)/(s + 2)", "DiracDelta(t) - exp(-2t)", 0),
        ("invert", "(s + 1)/(s + 2)", "-exp(-2t)", 1),
        ("invert", "(s + 1)/(s + 2)", "2*DiracDelta(t) - exp(-2t)", 1),
    ],
)
def test_a_claim_is_an_equality(command, given, claim, code):
    assert call(command, given, "--closed", "--expect", claim).exit_code == code


def test_options_of_the_series_get_a_note():
    result = call("laplace", "t", "--closed", "-n", 0, "--method", "bell")
    assert (result.stdout, result.stderr.count("has no effect")) == ("1/s^2\n", 2)


def test_values_need_no_series():
    [value] = data("invert", "exp(-sqrt(s))", "--closed", "--at", 1)["values"]
    assert float(value["value"]) == pytest.approx(float(mpmath.exp(-0.25) / (2 * mpmath.sqrt(mpmath.pi))))
    assert run("laplace", "exp(t)", "--closed", "--at", 3).splitlines()[1].startswith("3\t0.5\t")


@pytest.mark.parametrize(("command", "given"), [("laplace", "sin(t)"), ("invert", "exp(-2s)/(s + 1)")])
def test_plot(command, given, tmp_path):
    pytest.importorskip("matplotlib")
    assert "\n" not in run(command, given, "--closed", "--plot", tmp_path / "a.png")
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")


def test_the_api():
    result = api.invert((s + 1) / (s + 2), closed=True, steps=True)
    assert result.to_sympy() == sympy.DiracDelta(t) - sympy.exp(-2 * t)
    assert result.to_dict()["steps"]
    assert result.to_latex() == run("invert", "(s + 1)/(s + 2)", "--closed", "--inline")
    assert same(api.laplace(result, closed=True).to_sympy(), (s + 1) / (s + 2))
    with pytest.raises(api.BellError) as caught:
        api.laplace("exp(J1(sin(t)))", closed=True)
    assert "`closed`" in caught.value.hint


# Beside a series


def test_the_table_of_a_series_shows_the_closed_form():
    assert run("laplace", "sin(t)", "-f", "table").splitlines()[1] == "F(s) = 1/(s^2 + 1)"
    assert "F(s)" not in run("laplace", "exp(J1(sin(t)))", "-f", "table")
    assert "f(t)" not in run("invert", "sin(t)", "-f", "table")
    result = call("invert", "1/((s+a)*(s+b))", "-n", 2, "-f", "table")
    assert ("!=" in result.stdout.splitlines()[1], result.stderr) == (True, "")


def test_a_fault_in_the_closed_form_does_not_cost_the_series(monkeypatch):
    monkeypatch.setattr("bellcli.jobs.glance.find", lambda *_: 1 / 0)
    assert "1/s^2" in run("laplace", "sin(t)", "-f", "table")


def test_a_refused_series_points_to_the_closed_form():
    assert "--closed" in refusal("invert", "exp(-sqrt(s))")
    assert "--closed" in refusal("laplace", "exp(-1/t)")
    assert "--closed" not in refusal("invert", "sin(s)")
    assert "--closed" not in refusal("laplace", "t", "-n", -1)


@pytest.mark.parametrize(
    ("arguments", "absent"),
    [
        (["laplace", "sin(t)"], ["bellcli.closed"]),
        (
            ["invert", "(s+3)/(s*(s^2+2*s+5)^2)", "--closed"],
            ["sympy", "rich", "bellcli.numerics", "bellcli.check"],
        ),
    ],
)
def test_a_job_loads_only_what_it_needs(arguments, absent):
    command = [sys.executable, "-X", "importtime", *BELLCLI[1:], *arguments]
    loaded = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    assert not [name for name in absent if f" {name}" in loaded]
