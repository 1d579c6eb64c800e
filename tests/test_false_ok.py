"""A false claim is never ok, and a true one never a mismatch.

The transforms are those of the standard tables, or follow from them by the rules of shift and delay.
"""

import json
import os
import re

import pytest
from hypothesis import given, seed
from hypothesis import strategies as st
from support import call, refusal

from bellcli.check.judges.series import judge_series
from bellcli.errors import UndecidedError
from bellcli.reader.function import read_function
from bellcli.reader.parser import parse


def judged(function, claim, inverse=False, equality=False):
    variable = "t" if inverse else "s"
    subject = read_function(function, either_side=inverse)
    return judge_series(subject, parse(claim, (variable,)), variable, equality)


def checked(path, *more):
    return json.loads(call("check", path, "-f", "json", "--jobs", 1, *more).stdout)["results"]


@pytest.fixture
def results(tmp_path):
    def of(text, name="paper.tex"):
        (tmp_path / name).write_text(text)
        return checked(tmp_path / name)

    return of


# Equalities


@pytest.mark.parametrize(
    ("function", "claim", "evidence"),
    [
        ("sin(t)", "1/(s^2+1)", "proved"),
        ("t^25*exp(-t)", "25!/(s+1)^26", "proved"),
        ("exp(-a*t)*cos(b*t)", "(s+a)/((s+a)^2+b^2)", "proved"),
        ("H(t-500)*exp(500-t) + 1", "exp(-500*s)/(s+1) + 1/s", "proved"),
        ("abs(t-1)", "1/s - 1/s^2 + 2*exp(-s)/s^2", "proved"),
        ("Heaviside(1-Abs(t-2))", "(exp(-s)-exp(-3s))/s", "proved"),
        ("abs(t-1)*exp(t)", "1/(s-1) - 1/(s-1)^2 + 2*exp(1-s)/(s-1)^2", "proved"),
        ("sqrt((t-1)^2)", "1/s - 1/s^2 + 2*exp(-s)/s^2", None),
        ("abs(sin(t))", "coth(pi*s/2)/(s^2+1)", "proved"),
        ("J0(a*t)", "1/sqrt(s^2+a^2)", "proved"),
        ("I0(10*t)", "1/sqrt(s^2-100)", "proved"),
        ("t^nu*exp(-t)", "Gamma(nu+1)/(s+1)^(nu+1)", "proved"),
        ("sin(t)/t", "atan(1/s)", "proved"),
        ("2*sin(t)*cos(6*t)/t", "atan(2*s/(s^2+35))", "values"),
        ("2*sin(6*t)*cos(t)/t", "atan(12*s/(s^2-35))", "values"),  # off by pi for s < sqrt(35)
        ("(exp(-a*t)-exp(-b*t))/t", "log((s+b)/(s+a))", "proved"),
        ("erf(sqrt(a*t))", "sqrt(a)/(s*sqrt(s+a))", "proved"),
        ("exp(-t^2)", "sqrt(pi)/2*exp(s^2/4)*erfc(s/2)", "proved"),
        ("1/(1+t)", "-exp(s)*Ei(-s)", "proved"),
        ("abs(a)*t", "a/s^2", None),
        ("J0(2*sqrt(t))", "exp(-1/s)/s", "proved"),
        ("J0(sinh(t))", "besseli(s/2,1/2)*besselk(s/2,1/2)", "proved"),
        ("hyper([1],[1,1],-t)", "exp(-1/s)/s", "proved"),
        ("exp(-t/3)", "1/(s+0.333)", "values"),
        ("sin(sqrt(2)*t)*exp(-t/3)", "1.41/(s^2+0.667*s+2.11)", "values"),
        ("H(t-1/3)", "exp(-0.33*s)/s", "values"),
        ("exp(-t/3)*a/3", "0.5*0.67*a/(s+0.33)", "values"),
    ],
)
def test_true_transforms(function, claim, evidence, monkeypatch):
    """What a closed form proves, the values must confirm without it."""
    outcome = judged(function, claim, equality=True)
    assert (outcome.status, outcome.evidence) == ("ok", evidence or outcome.evidence)
    monkeypatch.setattr("bellcli.check.judges.equality._by_closed_form", lambda *sides: None)
    assert judged(function, claim, equality=True).status == "ok"


@pytest.mark.parametrize(
    ("function", "claim"),
    [
        ("sin(t)", "1/s^2"),
        ("sin(t)", "1/(s^2+1) + 1/s^30"),
        ("sin(t)", "1/(s^2+1) + (1/s^15)^15"),
        ("sin(t)", "1/(s^2+1) + exp(-50*s)/s"),
        ("sin(t)", "1/(s^2+1) + exp(-sqrt(s))"),
        ("sin(t)", "1/(s^2+1) + exp(-s^2)"),
        ("sin(t)", "tanh(50*s)/(s^2+1)"),
        ("sin(t) + t^30", "1/(s^2+1)"),
        ("J0(t)", "1/sqrt(s^2+1) + 1/s^40"),
        ("t^25*exp(-t)", "24!/(s+1)^26"),
        ("t^30", "0"),
        ("1", "1/(s*(1+exp(-s)))"),
        ("1", "1/(s*(1+exp(-40*s)))"),
        ("H(t-1) + 1", "1/s"),
        ("abs(t-1)", "1/s - 1/s^2"),
        ("abs(t-90)*exp(-t)", "90/(s+1) - 1/(s+1)^2"),
        ("abs(sin(t))", "1/(s^2+1)"),
        ("abs(sin(a*t))", "a/(s^2+a^2)"),
        ("abs(cos(t/40))", "s/(s^2+1/1600)"),
        ("sqrt(1-cos(t)^2)", "1/(s^2+1)"),
        ("J0(sinh(t))", "besselj(s/2,1/2)*besselk(-s/2,1/2)"),
        ("exp(-t/3)", "1/(s+0.334)"),
        ("exp(-t/3)", "1/(s+0.333) + 1/s^25"),
        ("exp(-t/3) + H(t-300)", "1/(s+0.333)"),
        ("sin(t/2)", "0.5/(s^2+0.29)"),
    ],
)
def test_false_transforms(function, claim):
    assert judged(function, claim, equality=True).status == "mismatch"


@pytest.mark.parametrize(
    ("function", "claim"),
    [
        ("asin(sin(t))", "1/s^2"),
        ("acos(cos(t))*exp(-t)", "1/(s+1)^2"),
    ],
)
def test_a_claim_that_fails_only_after_a_turn_is_a_mismatch(function, claim):
    assert judged(function, claim, equality=True).status == "mismatch"


def test_a_false_claim_without_values_is_not_ok():
    with pytest.raises(UndecidedError):
        judged("sin(t)", "1/(s^2+1) + exp(-10^6*sqrt(s))", equality=True)


@pytest.mark.parametrize(
    ("function", "right", "wrong"),
    [
        ("1/(s^2+1)", "sin(t)", "abs(sin(t))"),
        ("1/(s+1)", "exp(-t)", "exp(-t)*H(3-t)"),
        ("1/(s-3)", "exp(3*t)", "1"),
        ("1/sqrt(s^2+1)", "J0(t)", "J0(t) + t^35"),
        ("coth(pi*s/2)/(s^2+1)", "abs(sin(t))", "sin(t)"),
        ("1/(s^2+s+1)", "1.155*exp(-0.5*t)*sin(0.866*t)", "1.155*exp(-0.5*t)*sin(0.868*t)"),
        (
            "1/(s^3+2*s^2+3*s+1)",
            "0.545*exp(-0.430*t) - exp(-0.785*t)*(0.545*cos(1.307*t) + 0.148*sin(1.307*t))",
            "0.545*exp(-0.430*t) - exp(-0.785*t)*(0.545*cos(1.307*t) + 0.149*sin(1.307*t))",
        ),
        ("sin(2*t)", "2*sin(t)*cos(t)", "2*sin(t)*abs(cos(t))"),
        ("log(cosh(t))", "t + log((1+exp(-2*t))/2)", "log(cosh(t)) + exp(-1/t)"),
    ],
)
def test_inverses(function, right, wrong):
    verdicts = [judged(function, claim, inverse=True, equality=True).status for claim in (right, wrong)]
    assert verdicts == ["ok", "mismatch"]


TRUE_PAIRS = [
    ("sin(2*t)", "2/(s^2+4)"),
    ("t*exp(-a*t)", "1/(s+a)^2"),
    ("cosh(3*t)", "s/(s^2-9)"),
    ("1 + t^2", "1/s + 2/s^3"),
    ("J0(t)", "1/sqrt(s^2+1)"),
    ("sin(t)/t", "atan(1/s)"),
    ("exp(-t)/sqrt(pi*t)", "1/sqrt(s+1)"),
    ("H(t-2)*exp(2-t)", "exp(-2*s)/(s+1)"),
    ("abs(t-1)", "1/s - 1/s^2 + 2*exp(-s)/s^2"),
    ("exp(-t/3)", "1/(s+0.333)"),
]
DAMAGED_TRANSFORMS = [
    "{F} + 1/s^{k}",
    "{F} - 1/(s+1)^{k}",
    "{F} + exp(-{k}*s)/s",
    "{F} + exp(-{k}*sqrt(s))",
    "{F} + 10^(-{k})/s^2",
    "({F})*(1 + 1/s^{k})",
    "({F})/(1 - exp(-{k}*s))",
    "({F})*tanh({k}*s)",
    "({F})*erf({k}*s)",
]
DAMAGED_FUNCTIONS = ["{f} + t^{k}", "{f} + H(t-2-{k})", "({f})*H(2+{k}-t)", "{f} + abs(t-{k}) + t - {k}"]


@seed(1)
@given(
    st.sampled_from(TRUE_PAIRS),
    st.sampled_from(DAMAGED_TRANSFORMS + DAMAGED_FUNCTIONS),
    st.integers(1, 90),
    st.booleans(),
)
def test_a_damaged_equality_is_never_ok(pair, damage, k, inverse):
    function, transform = pair
    damaged = damage.format(f=function, F=transform, k=k)
    sides = (function, damaged) if damage in DAMAGED_TRANSFORMS else (damaged, transform)
    try:
        outcome = judged(*sides[:: -1 if inverse else 1], inverse=inverse, equality=True)
    except UndecidedError:
        return
    assert outcome.status == "mismatch"


@pytest.mark.parametrize(("function", "transform"), TRUE_PAIRS)
def test_the_pairs_hold_before_the_damage(function, transform):
    assert judged(function, transform, equality=True).status == "ok"


# Truncations


@pytest.mark.parametrize(
    ("function", "claim", "evidence", "remark"),
    [
        ("exp(t)", "1/s + 1/s^2", "order 1", None),
        ("exp(t)", "1/s + 1/s^2 + O(1/s^3)", "order 1", None),
        ("exp(t)", "1/s + 1/s^2 + 1/s^3 + o(1/s^3)", "order 2", None),
        ("exp(t)", "1/s + 1/s^2 + o(1/s^3)", "order 1", "1/s^3 is left out"),
        ("sin(t)", "1/s^2 + o(1/s^3)", "order 1", None),
        ("exp(t)", "1/s + 1/s^2 + 99/s^3 + O(1/s^3)", "order 1", "is 1, not 99"),
        ("exp(t)", "1/s + 99/s^5 + o(1/s)", "order 0", "is 1, not 99"),
        ("exp(t)", "1/s + 1/s^2 + ... + 1/s^9", "order 1", None),
        ("t*exp(-t)/(1-t)", "1/(s+1)^2 + 2/(s+1)^3 + ...", "order 2", None),
        ("exp(-t/3)", "1/(s+0.33) + O(1/s^4)", "order 2", None),
        ("1 + t", "1/s + 1/s^2", "proved", None),
        ("abs(t-1)", "1/s - 1/s^2", "order 1", "2*exp(-s)/s^2 is missing"),
        ("abs(t-1)", "1/s - 1/s^2 + 2*exp(-s)/s^2", "proved", None),
        ("abs(sin(t))", "1/s^2 - 1/s^4", "order 3", "delayed parts"),
    ],
)
def test_true_truncations(function, claim, evidence, remark):
    outcome = judged(function, claim)
    assert (outcome.status, outcome.evidence) == ("ok", evidence)
    assert remark in outcome.reason if remark else outcome.reason is None


@pytest.mark.parametrize(
    ("function", "claim"),
    [
        ("exp(t)", "1/s + 1/s^2 + 99/s^3 + o(1/s^3)"),
        ("exp(t)", "(1 + 99/s + o(1/s))/s"),
        ("exp(t)", "1/s + 0/s^2 + o(1/s^2)"),
        ("exp(t)", "1/s + o(1/s^3)"),
        ("exp(t)", "1/s + 0/s^2"),
        ("exp(t)", "1/s + 1/s^2 + ... + 99/s^9"),
        ("t^30", "0"),
        ("t^30", "1/s - 1/s"),
        ("t^30 + H(t-1)", "exp(-s)/s"),
        ("abs(sin(t))", "1/(s^2+1)"),
    ],
)
def test_false_truncations(function, claim):
    assert call("laplace", function, "--expect", claim).exit_code == 1


@pytest.mark.parametrize(
    ("function", "claim"),
    [("1/(s-2)", "exp(t)"), ("1/(s+1)^2", "t*exp(-2*t)"), ("exp(-s)/s", "sqrt(t)*H(t-1)")],
)
def test_a_closed_form_in_time_is_no_truncation(function, claim):
    assert call("invert", function, "--expect", claim).exit_code == 1


def test_the_value_of_a_parameter_is_no_rounding():
    assert call("laplace", "1.04*exp(-a*t)", "--set", "a=0.5", "--expect", "2*a/(s+a)").exit_code == 1


def test_a_solution_cannot_hold_the_unknown():
    assert "y itself" in refusal("odesolve", "y' = 1", "--expect", "x + y")


def test_little_o_in_time():
    assert judged("1/(s-1)", "1 + t + t^2/2 + o(t^2)", inverse=True).evidence == "order 2"
    assert judged("1/(s-1)", "1 + t + t^2 + o(t^2)", inverse=True).status == "mismatch"


def test_the_report_gives_the_evidence():
    assert "evidence: order 1" in call("laplace", "exp(t)", "--expect", "1/s + 1/s^2").stderr


# Manuscripts and claims files

MANUSCRIPTS = r"""
mismatch  \mathcal{L}\{\sin t\} = \frac{1}{s^2}
ok        \mathcal{L}\{\sin t\} \sim \frac{1}{s^2}
ok        \mathcal{L}\{\sin t\} = \frac{1}{s^2} + \cdots
ok        F(s) \simeq \mathcal{L}\{\sin t\} = \frac{1}{s^2}
mismatch  \mathcal{L}^{-1}\{\frac{1}{s-3}\} = 1
mismatch  \mathcal{L}^{-1}\{\frac{1}{s-3}\} = 1, \quad t > 0
ok        \mathcal{L}^{-1}\{\frac{1}{s} + \frac{1}{s^2} + \cdots\} = 1 + t
ok        \mathcal{L}^{-1}\{\frac{1 - e^{-s}}{s}\} = 1, \quad 0 < t < 1
ok        \mathcal{L}\{E(1-e^{-2t})\} = \frac{2E}{s(s+2)}
mismatch  \mathcal{L}\{E(1-e^{-2t})\} = \frac{2e}{s(s+2)}
ok        \mathcal{L}\{K(1-e^{-t})^2\} = \frac{2K}{s(s+1)(s+2)}
mismatch  \mathcal{L}\{K(1-e^{-t})\} = \frac{2K}{s(s+1)}
ok        \mathcal{L}\{K(1-e^{-t})\} = K(\frac{1}{s} - \frac{1}{s+1})
ok        \mathcal{L}^{-1}\{\frac{K}{s(s+1)}\} = K(1-e^{-t})
ok        \mathcal{L}\{E(t)\} \sim \frac{\pi}{2s} - \frac{\pi}{8s^2}
ok        \mathcal{L}\{e^{-j\omega t}\} = \frac{s-j\omega}{s^2+\omega^2}
mismatch  \mathcal{L}\{e^{-j\omega t}\} = \frac{s+j\omega}{s^2+\omega^2}
ok        \mathcal{L}\{\cos t\} = \frac{1}{2(s-j)} + \frac{1}{2(s+j)}
ok        \mathcal{L}\{t^j\} = \frac{j!}{s^{j+1}}
skipped   \mathcal{L}\{\sin(nt) H(\pi-t)\} = \frac{n(1-(-1)^n e^{-\pi s})}{s^2+n^2}
ok        \mathcal{L}\{1(t)\} = \frac{1}{s}
"""


@pytest.mark.parametrize("line", MANUSCRIPTS.strip().splitlines())
def test_manuscripts(line, results):
    status, formula = line.split(maxsplit=1)
    [result] = results(f"${formula}$")
    assert result["status"] == status
    assert (result["evidence"] is not None) == (status == "ok")


@pytest.mark.parametrize(
    ("preamble", "status"),
    [
        (r"\providecommand{\n}{2}", "mismatch"),
        (r"{\renewcommand{\n}{2}}", "mismatch"),
        (r"{\gdef\n{2}}", "ok"),
        (r"\AtBeginDocument{\renewcommand{\n}{2}}", "ok"),
        (r"\newif\ifnew \ifnew \def\n{2} \fi", "mismatch"),
        (r"\newif\ifnew \newtrue \ifnew \def\n{2} \else \ifx ab \fi \def\n{3} \fi", "ok"),
    ],
)
def test_the_macro_is_the_one_that_tex_would_use(preamble, status, results):
    text = "\n".join([r"\newcommand{\n}{7}", preamble, r"$\mathcal{L}\{t^2\} = \frac{\n}{s^3}$"])
    assert [(result["line"], result["status"]) for result in results(text)] == [(3, status)]


@pytest.mark.parametrize(
    ("table", "status", "evidence"),
    [
        ("[[laplace]]\nfunction = 'sin t'\nseries = '1/s^2'", "ok", "order 1"),
        ("[[laplace]]\nfunction = 'sin t'\nequals = '1/s^2'", "mismatch", None),
        ("[[laplace]]\nfunction = 'sin t'\nequals = '1/(s^2+1)'", "ok", "proved"),
        ("[[laplace]]\nfunction = 'sin t'\nequals = '1/s^2 + O(1/s^4)'", "error", None),
        ("[[laplace]]\nfunction = 'sin t'\nequals = '1/s^2'\nseries = '1/s^2'", "error", None),
        ("[[invert]]\nfunction = '1/(s-1)'\nequals = '1 + t'", "mismatch", None),
        ("[[invert]]\nfunction = '1/sqrt(s^2+1)'\nequals = 'J0(t)'", "ok", "proved"),
        ("[[bell]]\nn = 2\nequals = 'x1^2 + x2'", "ok", "proved"),
        ("[[odesolve]]\nequation = \"y' = 1\"\nsolution = 'x + c'", "ok", "proved"),
    ],
)
def test_claims_files(table, status, evidence, results):
    [result] = results(table, "a.toml")
    assert (result["status"], result["evidence"]) == (status, evidence)


@pytest.mark.parametrize(
    "lines",
    [
        r'function = "t^\nu"; series = "1/s"',
        r'function = "t"; series = "\rho/s^2"',
        r'function = "t"; series = """(1/s^2\right)"""',
        r'function = "t"; coefficients = [0, "\beta"]',
        r'function = "a*t"; series = "1/s^2"; set = { a = "\tau" }',
        r'function = "u*t"; series = "1/s^2"; set = { "\nu" = 1 }',
    ],
)
def test_latex_that_toml_damaged(lines, results):
    [result] = results("[[laplace]]\n" + lines.replace("; ", "\n"), "a.toml")
    command = re.search(r"\\[a-z]+", lines)[0]
    assert result["status"] == "error"
    assert command in result["reason"] and "single quotes" in result["reason"]


@pytest.mark.parametrize(
    "lines",
    [
        'function = """t +\nu*t"""\nseries = """\n1/s^2 +\n\tu/s^2"""',
        'function = "1 +\\nt"\nseries = "1/s\\n+ 1/s^2"',
        "function = 't \\nu'\nseries = \"\\\\nu/s^2\"",
    ],
)
def test_line_breaks_and_latex_that_are_meant(lines, results):
    assert results(f"[[laplace]]\n{lines}", "a.toml")[0]["status"] == "ok"


@pytest.mark.parametrize(
    ("egf", "terms", "status"),
    [
        ("Heaviside(t-1)", "0 1\n1 0", "mismatch"),
        ("1 + t + O(t^2)", "0 1\n1 1\n2 0", "error"),
        ("abs(t-1)", "0 1\n1 -1\n2 0", "ok"),
    ],
)
def test_b_files(egf, terms, status, tmp_path):
    (tmp_path / "b.txt").write_text(terms)
    assert checked(tmp_path / "b.txt", "--egf", egf)[0]["status"] == status


# The root

PRIVATE = r"$\mathcal{L}\{t\} = \frac{4711}{s^2}$"


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    """A checkout with a folder for the paper, and a private file beside the checkout."""
    (tmp_path / "work" / ".git").mkdir(parents=True)
    (tmp_path / "work" / "paper").mkdir()
    (tmp_path / "work" / "shared.tex").write_text(r"$\mathcal{L}\{t\} = \frac{1}{s^2}$")
    for private in ("private.tex", "work/.git/config"):
        (tmp_path / private).write_text(PRIVATE)
    os.symlink(tmp_path / "private.tex", tmp_path / "work" / "paper" / "link.tex")
    os.symlink(tmp_path, tmp_path / "work" / "paper" / "folder")
    monkeypatch.chdir(tmp_path / "work" / "paper")
    return tmp_path / "work"


def statuses_of_input(checkout, name, *more):
    (checkout / "paper" / "main.tex").write_text(f"\\input{{{name}}}")
    return [result["status"] for result in checked("main.tex", *more)]


@pytest.mark.parametrize(
    "name", ["../../private", "{top}/private.tex", "link", "folder/private", "../.git/config"]
)
def test_an_input_outside_the_root_is_skipped(name, checkout):
    assert statuses_of_input(checkout, name.format(top=checkout.parent)) == ["skipped"]
    result = call("check", "main.tex")
    assert "outside the root" in result.stdout and "4711" not in result.stdout + result.stderr


def test_which_root(checkout):
    assert statuses_of_input(checkout, "../shared") == ["ok"]
    assert statuses_of_input(checkout, "../shared", "--root", ".") == ["skipped"]
    assert statuses_of_input(checkout, "link", "--root", checkout.parent) == ["mismatch"]
    assert [result["status"] for result in checked("link.tex")] == ["skipped"]
    assert "no folder" in refusal("check", "main.tex", "--root", "absent")
    (checkout / ".git").rename(checkout / "old")
    assert statuses_of_input(checkout, "../shared") == ["skipped"]
    os.chdir(checkout)
    assert [result["status"] for result in checked("paper/main.tex")] == ["ok"]
