import json
import os
import re
import time
from math import factorial
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import ROOT, call, refusal, run, shared, typeset

from bellcli.check.claims import Claim, NotRead
from bellcli.check.outcome import Outcome
from bellcli.check.workers import judge_all


def checked(path, *more):
    result = call("check", path, "-f", "json", *more)
    return result.exit_code, json.loads(result.stdout)["results"]


@pytest.fixture(scope="module")
def statuses(tmp_path_factory):
    folder = tmp_path_factory.mktemp("papers")

    def of(text, name="paper.tex"):
        (folder / name).write_text(text)
        return [entry["status"] for entry in checked(folder / name, "--jobs", 1)[1]]

    return of


@pytest.mark.parametrize(
    ("paper", "wrong", "right"),
    [
        (
            "laplace-nested-proceedings.md",
            [239, 243, 247, 273, 277, 356, 405, 417, 495],
            {235, 259, 293, 335, 393, 429, 491},
        ),
        ("laplace-higher-order.md", [149, 150, 152, 155, 185, 191, 257, 348], {148, 159, 334, 390}),
        ("laplace-nested-journal.md", [], set()),
        ("bell-fast-algorithms.md", [], set()),
        ("ode-polynomial-solutions.md", [], set()),
    ],
)
def test_the_papers(paper, wrong, right):
    _, results = checked(shared(f"papers/{paper}"))
    lines = {
        status: [r["line"] for r in results if r["status"] == status]
        for status in ("ok", "mismatch", "error")
    }
    assert (lines["mismatch"], lines["error"]) == (wrong, [])
    assert right <= set(lines["ok"])


def test_the_examples():
    code, results = checked(
        ROOT / "examples" / "papers.toml", ROOT / "examples" / "manuscript.tex", "--strict"
    )
    assert (code, len(results)) == (0, 18)
    assert (ROOT / "examples" / "transform.tex").read_text() == run(
        "laplace", "exp(J1(sin(t)))", "-f", "latex"
    ) + "\n"


# Each is right as it stands, and wrong with 7 in place of the digit after the @.
CLAIMS = r"""
$\int_0^\infty e^{\sin t} e^{-st}\,dt = \frac1s + \frac{1}{s^2} + \frac{@1}{s^3} - \frac{3}{s^5} + \dots$
\[ \int\limits_{0}^{+\infty} \exp(-ts) \cos t \, \mathrm{d}t \sim s^{-1} - @1 s^{-3} + O(s^{-5}), \quad s \to \infty. \]
\( \int_0^\infty dx\, \frac{e^{-sx}}{1+x} \approx 1/s - 1/s^2 + @2/s^3 \)
$$\int_0^\infty e^{-t^2 - pt} dt \simeq \frac{1}{p} - \frac{@2}{p^3} + o\left(\frac{1}{p^5}\right) \qquad (3)$$
$F(s) = \int_0^\infty t e^{-(s+1)t} dt = \frac{@1}{(s+1)^2}$
$\mathcal{L}\{J_0(at)\}(s) = \frac{1}{s} - \frac{a^2}{@2 s^3} + \mathcal{O}(s^{-5})$
$\frac{1}{s} + \frac{@1}{s^2} + \cdots = \mathcal{L}[e^t]$
$\mathcal{L}\left\{\ln t\right\} = -\frac{\gamma + @1\ln s}{s}$
$\mathcal{L}\{e^{it}\} \sim \frac{1}{s} + \frac{i}{s^2} - \frac{@1}{s^3}$
$\mathcal{L}\{t^n\} = \frac{@1 n!}{s^{n+1}}$
$\mathcal{L}\{e^{t/3}\} \approx \frac{1}{s} + \frac{0.33@3}{s^2} + \frac{0.11}{s^3}$
$\mathcal{L}^{-1}\{\frac{1}{\sqrt{s^2+1}}\}(t) = 1 - \frac{t^2}{@4} + \frac{t^4}{64} - \ldots$
$\mathcal{L}^{-1}\{e^{-2s}/s^2\} = @1(t-2) H(t-2)$
\begin{multline} \int_0^\infty \tan t \, e^{-st} dt \\ = \frac{1}{s^2} + \frac{2}{s^4} + \\ + \frac{1@6}{s^6} + \dots \label{a} \end{multline}
\begin{equation}\begin{split} \mathcal{L}\{\sin t\} &= \left( \frac{1}{s^2} - \right. \nonumber \\[2pt] &\quad \left. - \frac{@1}{s^4} + \cdots \right) \tag{2} \end{split}\end{equation}
\begin{eqnarray*} B_3 & = & a_1^3 + @3 a_1 a_2 + a_3 \end{eqnarray*}
\begin{gather} \hat B_{4,2}(x_1, \dots, x_3) = @2 x_1 x_3 + x_2^2. \end{gather}
$B_{4,2}(1, 1, 2) = 1@1$
$Y_2^{[2]} = u_2 v_1^2 w_1^2 + u_1 (v_2 w_1^2 + @1 v_1 w_2)$
$Y_2(g_1, f_1; g_2, f_2) = g_1 f_2 + @1 g_2 f_1^2$
\newcommand{\LT}[2][t]{\int_0^\infty #2 e^{-s#1} d#1} \def\be{\begin{equation}} \def\ee{\end{equation}} \DeclareMathOperator{\sn}{sinc} \be \LT{\sn(t)} = \frac1s - \frac{1}{@3s^3} + \dots \ee
"""


@pytest.mark.parametrize("claim", CLAIMS.strip().splitlines())
def test_forms_of_a_claim(claim, statuses):
    assert statuses(claim.replace("@", "")) == ["ok"]
    assert statuses(re.sub("@.", "7", claim)) == ["mismatch"]


NO_CLAIMS = r"""
$B_2 = 1/6$, $B_5 = 52$, $B_0 = 1$, $B_{4,2} = 7$ and $B_1(0) = -1/2$
$B_2(x) = x^2 - x + \frac16$ and $B_1(x) = x - \frac12$ and $B_3(x) = x^3 + 3x^2 + x$
$B_1 = \mu_0 I$, $B_2 = A_1 + A_2$, $B_3 = b_1 \times b_2$, $B_2 = B_1 + 1$, $Y_1 = X_1 + Z_1$
$B_{n,k} = \sum_j \binom{n-1}{j-1} x_j B_{n-j,k-1}$ and $B_{n,1} = x_n$
$\mathcal{L}\{f\}(s) = \int_0^\infty f(t) e^{-st} dt = \sum_n \frac{a_n}{s^{n+1}}$
$\mathcal{L}\{f'\} = sF(s) - f(0)$ and $\mathcal{L}\{y\} = \frac{1}{s+1}$ and $\mathcal{L}(\theta) = 3$
$\int_0^\infty e^{-t} dt = 1$
$e^{At} = \mathcal{L}^{-1}\{(sI - A)^{-1}\}$
\[ \int_0^\infty e^{-t} e^{-st} dt \approx 1 - s + s^2, \quad s \to 0 \]
$\mathcal{L}\{e^t\} \neq \frac{1}{s^2}$ and $B_2 := x_1 + x_2$
% $\mathcal{L}\{1\} = \frac{2}{s}$
\begin{verbatim} $\mathcal{L}\{1\} = \frac{2}{s}$ \end{verbatim} \iffalse $B_2 = x_2$ \fi
$\mathcal{L}\{1\} = \frac{2}{s}$ % bellcli: skip
"""


@pytest.mark.parametrize("text", NO_CLAIMS.strip().splitlines())
def test_no_false_alarm(text, statuses):
    assert statuses(text) == []


@pytest.mark.parametrize(
    "text",
    [
        r"$\int_0^\infty \wp(t) e^{-st} dt = \frac{1}{s} + \frac{1}{s^2}$",
        r"$\mathcal{L}\{\cosh(\nu t)\} = \frac{1}{s} + \frac{4}{s^3}$",
        r"$\mathcal{L}\{e^t\} \approx \frac{1}{s - 1.1}$",
        r"Bell: $B_4 = x_1^4 + 6 x_1^2 x_2 + \cdots + x_4$",
    ],
)
def test_what_cannot_be_judged_is_skipped(text, statuses):
    assert statuses(text) == ["skipped"]


def test_markdown(statuses):
    wrong = r"\mathcal{L}\{t\} = \frac{2}{s^2}"
    text = f"It costs $5, or 50% less.\n\n```\n${wrong}$\n```\n`${wrong}$`\n<!-- bellcli: skip -->\n${wrong}$\n\n"
    assert statuses(f"{text}```math\n{wrong}\n```\n", "paper.md") == ["mismatch"]


def test_lines_and_inputs(tmp_path):
    (tmp_path / "part.tex").write_text(
        "%\n\\begin{align}\nB_1 &= x_1 & B_2 &= x_1^2 \\\\\n & + 2 x_2\n\\end{align}\n"
    )
    (tmp_path / "series.tex").write_text(run("laplace", "cos t", "--inline"))
    (tmp_path / "main.tex").write_text(
        "a \\input{part} b\n\n$\\mathcal{L}\\{\\cos t\\} = \\input{series.tex}$\n\\input{gone}"
    )
    code, results = checked(tmp_path / "main.tex")
    found = [(os.path.basename(r["file"]), r["line"], r["status"]) for r in results]
    assert found == [
        ("part.tex", 3, "ok"),
        ("part.tex", 3, "mismatch"),
        ("main.tex", 3, "ok"),
        ("main.tex", 4, "skipped"),
    ]
    assert (code, results[1]["differences"]) == (1, [{"term": "x2", "claimed": "2", "correct": "1"}])


OWN_OUTPUT = [
    ["laplace", "exp(J1(sin(t)))", "-n", 14],
    ["laplace", "exp(E(t))", "-n", 9],
    ["laplace", "cosh(nu*asinh(t)) + a1*t", "-n", 14],
    ["laplace", "t^t + sqrt(t)*exp(I*t)", "-n", 2],
    ["laplace", "J(nu, a*sinh(t))", "-n", 4],
    ["laplace", "H(t - 2)*sin(t) + 1/(3 - t)", "-n", 3],
    ["laplace", "1/(1 - 99*t)", "-n", 30],
    ["invert", "exp(-2*s)/(s + 3) + log(s)/s^2", "-n", 3],
    ["bell", "1..7"],
    ["bell", 9, 3, "--ordinary"],
    ["bell", "2..4", "--nested", 3],
    ["bell", 3, "--nested", 5],
    ["bell", 7, 2, "--leading-zeros", 1],
    ["bell", "1..4", "--values", "2,a,1/3,sqrt(2)"],
    ["bell", 3, "--nested", 2, "--values", "2,3,4", "--values", "5,6,7"],
    ["bell", "0..5", "0..5", "--rule", "j"],
    ["bell", "0..3", "0..3"],
]


@pytest.mark.parametrize(
    "job", [*OWN_OUTPUT, ["laplace", "exp(sin(t))", "-n", 170], ["bell", 0], ["bell", 3, 5]]
)
def test_own_latex_is_ok(job, statuses):
    assert set(statuses(run(*job, "-f", "latex"))) == {"ok"}


@pytest.mark.parametrize(
    ("job", "old", "new", "status"),
    [
        (["invert", "exp(-2*s)/(s + 3) + log(s)/s^2"], r"+ (1 - \gamma) t", "", "mismatch"),
        (["invert", "1/s^2 + 1/s^31"], rf"+ \frac{{t^{{30}}}}{{{factorial(30)}}}", "", "mismatch"),
        (["invert", "1/(s-1)", "-n", 3], "O(t^{4})", r"\cdots", "ok"),
        (["invert", "1/(s-1)", "-n", 3], "+ O(t^{4})", "", "mismatch"),
    ],
)
def test_the_end_of_own_latex(job, old, new, status, statuses):
    latex = run(*job, "-f", "latex")
    assert old in latex
    assert statuses(latex.replace(old, new)) == [status]


@given(st.sampled_from(OWN_OUTPUT[:-2]), st.booleans(), st.data())
def test_own_latex_with_one_fault_is_a_mismatch(statuses, job, drop, data):
    latex = run(*job, "-f", "latex")
    body = latex[latex.index("=") : latex.index(" + O") if " + O" in latex else latex.index(r"\end{align")]
    depth, signs = 0, []
    for index, character in enumerate(body):
        depth += (character in "({") - (character in ")}")
        signs += [index] * (depth == 0 and character in "=+-" and body[index + 1] == " ")
    start = data.draw(st.sampled_from(signs))
    end = next((index for index in signs if index > start), len(body))
    if drop and body[start] != "=" and body[end : end + 1] != "=":
        changed = body[:start] + body[end:]
    else:
        changed = body[: start + 2] + r"3 \cdot " + body[start + 2 :]
    assert "mismatch" in statuses(latex.replace(body, changed))


@pytest.mark.parametrize(
    ("name", "egf"),
    [("b000110.txt", "exp(exp(t)-1)"), ("b000108.txt", "exp(2*t)*(BesselI(0,2*t)-BesselI(1,2*t))")],
)
def test_b_files(name, egf, tmp_path):
    path = shared(f"data/bfiles/{name}")
    assert checked(path, "--egf", egf)[0] == 0
    lines = path.read_text().rstrip().splitlines()
    while lines[-1].startswith("#") or not lines[-1].strip():
        lines.pop()
    lines[-1] = lines[-1].rstrip()[:-1] + str(9 - int(lines[-1].rstrip()[-1]))
    (tmp_path / name).write_text("\n".join(lines))
    code, [result] = checked(tmp_path / name, "--egf", egf)
    assert (code, result["line"], len(result["differences"])) == (1, len(lines), 1)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_files_as_people_save_them(encoding, tmp_path):
    minus = "–" if encoding == "cp1252" else "−"
    texts = {
        "a.toml": f'\n[[laplace]]\nname = "é"\nfunction = "cos t"\nseries = "1/s {minus} 2/s^3"\n',
        "a.tex": f"Café\n$\\mathcal{{L}}\\{{\\cos t\\}} = 1/s {minus} 2/s^3$\n",
    }
    for name, text in texts.items():
        (tmp_path / name).write_bytes(text.replace("\n", "\r\n").encode(encoding))
        _, [result] = checked(tmp_path / name)
        assert (result["line"], result["differences"]) == (
            2,
            [{"term": "1/s^3", "claimed": "-2", "correct": "-1"}],
        )


def test_names_stay_text(tmp_path):
    name = "a<b & 50%_x [red]\n::error::\\bad{\x1b"
    claims = f'[[laplace]]\nname = {json.dumps(name)}\nfunction = "1/(1-t)"\nseries = "1/s + 7/s^90"\n[[bell]]\nn = 1'
    (tmp_path / "a,b_c.toml").write_text(claims)
    output = {
        form: call("check", tmp_path / "a,b_c.toml", "-f", form).stdout
        for form in ("text", "table", "github", "junit", "json")
    }
    assert json.loads(output["json"])["results"][0]["name"] == name
    assert ElementTree.fromstring(output["junit"]).find(".//testcase").get("name") == name[:-1] + "\\x1b"
    assert "a%2Cb_c.toml,line=1,title=a<b & 50%25_x [red]%0A%3A%3Aerror" in output["github"]
    for form in ("text", "table", "github"):
        assert "\x1b" not in output[form] and "[red]" in output[form]
        assert output[form].endswith("2 claims: 0 ok, 1 mismatch, 1 error, 0 skipped\n")
    typeset(call("check", tmp_path / "a,b_c.toml", "--standalone").stdout, tmp_path)


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("absent.toml", None, "cannot read"),
        ("a.toml", "[[laplace]]\nfunction = 't\n", "line 2"),
        ("a.toml", "[[laplace]]\nfunction = 't'\nseris = '1'", "did you mean 'series'"),
        ("a.toml", "[[laplce]]\n", "did you mean 'laplace'"),
        ("a.toml", "[[bell]]\nn = '4'\nequals = 'x1'", "whole number"),
        ("a.toml", '[[laplace]]\nfunction = "t"\nseries = "\\frac{1}{s^2}"', "single quotes"),
        ("a.toml", "[[odesolve]]\nequation = \"x y' = 5000 y\"\nsolution = 'none'", "undecided"),
        ("a.toml", "", "no claim"),
        ("a.tex", "\\input{a}", "cycle"),
        ("a.tex", "\\def\\a{x\\a\\a} $\\a$", "expands to itself"),
        ("a.md", "Nothing here.", "no claim"),
        ("a.txt", "0 1\n1 1", "--egf"),
    ],
)
def test_errors(name, text, words, tmp_path):
    if text is not None:
        (tmp_path / name).write_text(text)
    result = call("check", tmp_path / name)
    assert (result.exit_code, words in result.stderr) == (2, True), result.stderr


def troublesome(claim):
    if claim.name == "crash":
        os._exit(9)
    time.sleep(60 * (claim.name == "hang"))
    return Outcome("ok")


def test_a_crash_or_a_timeout_costs_one_claim():
    claims = [Claim("", 1, name, NotRead("")) for name in ("a", "crash", "b", "hang", "c")]
    outcomes = dict(judge_all(claims, 2, 1.5, troublesome))
    assert [outcomes[index].status for index in range(5)] == ["ok", "error", "ok", "error", "ok"]


@pytest.mark.parametrize(
    ("arguments", "right", "wrong"),
    [
        (["laplace", "exp(sin t)"], "(s^2 + s + 1)/s^3 + O(1/s^5)", "1/s + 1/s^2 + 1/s^3 + O(1/s^6)"),
        (["laplace", "exp(t/6)"], "1/s + 0.167/s^2", "1/s + 0.166/s^2"),
        (["laplace", "exp(pi a t)"], "1/s + 3.14 a/s^2", "1/s + 3.15 a/s^2"),
        (["laplace", "t^12", "-n", 2], "12!/s^13", "1 + 12!/s^13"),
        (["laplace", "sin t"], "1/(s^2 + 1)", "0"),
        (["invert", "1/(s + 1)"], "exp(-t)", "1 - t + t^2"),
        (["bell", 4, 2], "3 g_2^2 + 4 g_3 g_1", "4 x1 x3"),
        (["bell", "1..3", "--rule", 1], "1, 2, 5", "1, 2, 6"),
        (["bell", 2, "--values", "1/3,1"], "1.11", "1.12"),
        (["odesolve", "y'^2 = 4y"], "(x - c + 1)^2", "x^2"),
        (["odesolve", "y'^2 = 4y"], "y = x^2 + 2 k x + k^2", "none"),
        (["odesolve", "y'^2 = 2"], "-1.414 x + c", "1.415 x + c"),
        (["odesolve", "y' = y"], "none", "x + c"),
        (["odesolve", "y''"], "a (x + b)", "(a + b) x"),
        (["odesolve", "--from-solution", "x^2"], "y = y'^2/4", "y'^2 = y"),
    ],
)
def test_expect(arguments, right, wrong):
    assert run(*arguments, "--expect", right) == run(*arguments)
    assert call(*arguments, "--expect", wrong).exit_code == 1
    assert "never closed" in refusal(*arguments, "--expect", "(1")


def test_the_errata_do_not_take_the_index_of_a_b_file_for_a_factor(tmp_path):
    (tmp_path / "b.txt").write_text("0 1\n1 1\n2 3\n")
    assert (
        r"\raggedright a(2) &" in call("check", tmp_path / "b.txt", "--egf", "exp(x)", "-f", "latex").stdout
    )
