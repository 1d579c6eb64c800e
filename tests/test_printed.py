"""What `check` finds in running text. The formulas are standard ones, and the labels are model-labelled."""

import json
import re

import pytest
import sympy
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from support import call, s, shared, shared_rows, t

from bellcli.check.finders.manuscript import claims_of
from bellcli.check.sources.root import given_root
from bellcli.check.sources.text import read_source
from bellcli.jobs.claims import judge


@pytest.fixture(scope="module")
def outcomes(tmp_path_factory):
    folder = tmp_path_factory.mktemp("printed")

    def of(text, name="a.tex"):
        path = folder / name
        path.write_text(text.replace("£", r"\mathcal{L}"), encoding="utf-8")
        claims = claims_of(*read_source(str(path), given_root(str(folder))))
        return list(filter(None, map(judge, claims)))

    return of


def statuses(found):
    return {outcome.status for outcome in found}


def lines(table):
    return [line for line in table.strip().splitlines() if line and not line.startswith("# ")]


# £ is the sign of the transform. Of «a|b», the first makes the text right and the second wrong.
TWINS = r"""
# Tables
\begin{tabular}{ll} $f(t)$ & $£\{f\}$ \\ $t e^{at}$ & $1/(s«-|+»a)^2$ \end{tabular}
\begin{longtable}{lll} $F(s)$ & $f(t)$ & \\ $e^{-as}/s$ & $u(t-«a|2a»)$ & $(a > 0)$ \\ $sF(s) - f(0)$ & $f'(t)$ & \end{longtable}
\[ \begin{array}{cc|cc} f(t) & F(p) & f(t) & F(p) \\ 1 & 1/p & \cosh t & \frac{«p|1»}{p^2-1} \end{array} \]
Laplace pairs. \begin{tabular}{>{$}c<{$}>{$}c<{$}} f(t) & F(s) \\ \sqrt{t} & \frac{\sqrt\pi}{«2|4» s^{3/2}} \end{tabular}
\begin{tabular}{c|cc} $f(t)$ & $t$ & $t^3$ \\ $£\{f\}$ & $1/s^2$ & $«6|3»/s^4$ \end{tabular}
Laplace transforms: \begin{tabular}{rll} No. & Time & Transform \\ 4 & $t \sin t$ & $\frac{«2|1»s}{(s^2+1)^2}$ \end{tabular}
# Named functions
Let $g(t) = t^2 e^{-t}$. Then $£\{g\} = \frac{2}{(s+1)^«3|2»}$.
The Laplace transform of $x(t) = \cos 4t$ is $X(s) = \frac{s}{s^2+«16|4»}$.
Let $F(s) = \frac{1}{s^2-9}$. Then $f(t) = £^{-1}\{F(s)\} = \frac1«3|9» \sinh 3t$.
Let $f(t) = \sinh t$. Then $\int_0^\infty e^{-st} f(t)\,dt = \frac{«1|s»}{s^2-1}$ and $(£ f)(s) = \frac{1}{s^2-1}$.
Let $f(t) = \begin{cases} 0 & t \in [0,2) \\ 3 & t \ge 2. \end{cases}$ Then $£\{f\} = \frac{3 e^{«-|»2s}}{s}$.
Let $f(t) = t$ on $[0,1]$, and zero elsewhere. Then $£\{f\} = \frac{1}{s^2}« - e^{-s}(\frac1s + \frac{1}{s^2})|»$.
Let $f(t) = 2$ for $0 < t < 3$ and $f(t) = 1$ for $t > 3$. Then $£\{f\} = \frac{2 «-|+» e^{-3s}}{s}$.
Let $f(t) = t$, $0 < t < 2$, $f(t+2) = f(t)$. Then $£\{f\} = \frac{1}{s^2}« - \frac{2}{s(e^{2s}-1)}|»$.
With $f(t) = t^2$ and $g(t) = e^t$ we have $£\{f * g\} = \frac{«2|1»}{s^3(s-1)}$.
# Notations
$L\{\operatorname{sen} 2t\} = \frac{«2|1»}{s^2+4}$
$\mathscr{L}[\operatorname{sh} at](p) = \frac{a}{p^2«-|+»a^2}$
$\mathrm{TL}\{\varepsilon(t-1)\} = \frac{e^{-s}}{«s|s^2»}$
$£\{u_3(t) + \delta_1(t)\} = \frac{e^{-3s}}{s} + e^{-«|2»s}$
$£\{\mathbb{1}_{[1,4]}(t)\} = \frac{e^{-s} - e^{-«4|3»s}}{s}$
$£\{(t-2)_+^2\} = \frac{«2|1» e^{-2s}}{s^3}$
$£\{e^{j\omega t}\} = \frac{1}{s «-|+» j\omega}$
$£^{-1}\{\frac{K}{s(Ts+1)}\} = K(1 «-|+» e^{-t/T})$
$\boxed{£\{t^4\} = \textcolor{red}{\frac{«24|12»}{s^5}}}$
$\sigma(t) \cos t \ \laplace \ \frac{«s|1»}{s^2+1}$
$t^3 \xrightarrow{£} \frac{«6|3»}{s^4}$
$\cos 2t \risingdotseq \frac{p}{p^2+«4|2»}$
$£\cosh t = \frac{«s|1»}{s^2-1}$
$£\{t\}$ = $\frac{«1|2»}{s^2}$
$£\{e^{\mp bt}\} = \frac{1}{s \«pm|mp» b}$
$£\{\cos(t + 60^\circ)\} = \frac{s «-|+» \sqrt3}{2(s^2+1)}$
$£\{\cos t\}(3) = \frac{3}{«10|9»}$
$\frac{1}{2\pi j}\int_{c-j\infty}^{c+j\infty} \frac{e^{st}}{s^3}\,ds = \frac{t^2}{«2|6»}$
$\int_0^2 e^{-st}\,dt = \frac{1 - e^{-«2|»s}}{s}$
By the Laplace transform, $\int_0^\infty t e^{-t} \sin t\,dt = \frac1«2|4»$.
# Slips of a letter
$£\{e^{at}\} = \frac{1}{s-«a|b»}$
$£\{\sin bt\} = \frac{«b|1»}{s^2+«b^2|1»}$
$£\{\cos 2t\} = \frac{«s|t»}{«s|t»^2+4}$
$£«^{-1}|»\{\frac{1}{s+2}\} = e^{-2t}$
$£\{u(t-a)\} = \frac{e^{-as}}{s}$ for $a «>|<» 0$
The one-sided transform gives $£\{u(t+1)\} = \frac{«1|e^s»}{s}$.
Let $a «<|>» 0$. Then $£\{|a| t\} = -\frac{a}{s^2}$.
$£^{-1}\{\frac{e^{-s}}{s^2}\} = t - 1«, \quad t > 1|»$
# Worked steps
$£\{t e^t\} = «-|»\frac{\mathrm d}{\mathrm ds} \frac{1}{s-1}$
\[ £\{t \cos t\} = «-|»\frac{d}{ds} \frac{s}{s^2+1} = \frac{s^2-1}{(s^2+1)^2} \]
\begin{align*} £\{3t + 1\} &= 3£\{t\} + £\{1\} && \text{(linearity)} \\ &= \frac{«3|2»}{s^2} + \frac1s \end{align*}
\begin{align*} £\{t\} &= \int_0^\infty t e^{-st} dt \qquad s > 0 \\ &= \frac{1}{s^«2|3»} \end{align*}
Laplace: $Y(s) = \frac{1}{s(s+2)} = \frac{1}{2s} «-|+» \frac{1}{2(s+2)}$
# Initial-value problems
Solve $y'' + 4y = 0$, $y(0) = 1$, $y'(0) = 2$. The solution is $y = \cos 2t + «|2»\sin 2t$.
Solve $\ddot x + 2\dot x + x = 0$, $x(0) = 0$, $\dot x(0) = v_0$. Hence $x(t) = v_0 t e^{«-|»t}$.
The function $y = \«tan|sin» x$ solves $\frac{dy}{dx} = 1 + y^2$, $y(0) = 0$.
Solve $y'' + y = \delta(t - \pi)$ with zero initial conditions. We get $y(t) = «-|»u(t-\pi) \sin t$.
Solve $y'' = y$, $y(0) = 1$, $\left.\frac{dy}{dt}\right|_{t=0} = 0$. So $y = «\cosh t|e^t»$.
Solve $(D^2 - 3D + 2)y = 0$, $y(0) = 0$, $y'(0) = 1$. So $y = e^{«2|3»x} - e^x$.
The solution of $y'' = xy$, $y(0) = 1$, $y'(0) = 0$ is $y = 1 + \frac{x^3}{6} + \frac{x^6}{«180|120»} + \cdots$.
Solve $y' = 1 - \int_0^t y(\tau)\,d\tau$, $y(0) = 0$. So $y = \«sin|sinh» t$.
Solve $Tv' + v = E$, $v(0) = 0$. So $v(t) = E(1 - e^{-t«/|»T})$.
# Expansions
$\frac{1+x}{1-x} = (1 + x)(1 + x + «|2»x^2 + \cdots)$
$\frac{1-q^2}{1-q} = (1 - q^2) \sum_{k=«0|1»}^\infty q^k$
As $x \to «-|»\infty$, $\sqrt{x^2+4} = -x - \frac2x + O(x^{-3})$.
$1 - e^{-ah} = «|2»ah + o(h)$
$\tan x = x + \frac{x^3}{3} + \frac{«2|1»x^5}{15} + \cdots$
$\sqrt{x^2+1} = x + \frac{1}{2x} «-|+» \frac{1}{8x^3} + O(x^{-5})$
$\ln x = (x-1) - \frac{(x-1)^2}{2} + \frac{(x-1)^3}{«3|6»} \mp \cdots$
$\sinh z = \sum_{n=«0|1»}^\infty \frac{z^{2n+1}}{(2n+1)!}$
$\frac{1}{1+u} = 1 - u + u^2 - \dots + (-1)^{n«|+1»} u^n + o(u^n)$
$\cos x = \sum_{k=0}^{n} \frac{(-1)^k x^{2k}}{(2k«|+1»)!} + o(x^{2n})$
The Taylor series of $\arctan x$ is $x - \frac{x^3}{3} + \frac{x^5}{«5|120»} - \dots$.
\begin{alignat*}{2} \sin z &= z - \frac{z^3}{«6|3»} + \cdots \end{alignat*}
"""


@pytest.mark.parametrize("text", lines(TWINS))
def test_twins(text, outcomes):
    right, wrong = (re.sub(r"«(.*?)\|(.*?)»", side, text) for side in (r"\1", r"\2"))
    assert statuses(outcomes(right)) == {"ok"}
    assert "mismatch" in statuses(outcomes(wrong))


QUIET = r"""
\begin{tabular}{ll} $f(t)$ & Fourier transform \\ $e^{-\pi t^2}$ & $e^{-\pi s^2}$ \end{tabular}
Laplace. \begin{tabular}{ll} $x[n]$ & $X(z)$ \\ $a^n$ & $\frac{z}{z-a}$ \end{tabular}
Laplace, and then Fourier: $\delta(t - t_0) \Leftrightarrow e^{-j\omega t_0}$
The two-sided transform is $£\{e^{-|t|}\} = \frac{2}{1-s^2}$, and $£\{e^{-t^2}\} = \sqrt\pi e^{s^2/4}$.
The Laplace-Carson transform is $£\{1\} = 1$.
Recall $L[y] = y'' + y$ before the Laplace transform. Then $L[\cos t] = 0$.
True or false? $£\{t\} = \frac1s$
Match each function with its Laplace transform. \begin{tabular}{ll} $f(t)$ & $F(s)$ \\ $t$ & $1/s$ \\ $1$ & $1/s^2$ \end{tabular}
It is tempting to write $£\{t \cdot t\} = \frac{1}{s^4}$.
Laplace. The step response is $h(t) = t$, and the transfer function is $H(s) = \frac1s$.
We want the Laplace transform of $f(t) = e^t \cos t$. The table gives $£\{\cos t\} = \frac{s}{s^2+1} = F(s)$.
For $y' + y = \cos t$, $y(0) = 0$, the steady state is $y = \frac12(\sin t + \cos t)$.
Let $y' = y$, $y(0) = 1$. The tangent at $0$ is $y = 1 + t$.
$Y_{1,0}(\theta, \phi) = \sqrt{\frac{3}{4\pi}} \cos\theta$ and $Y_1 = \frac{X_1}{X_1 + X_2}$
$(I - A)^{-1} = I + A + A^2 + \cdots$ and $e^{-iH} = I - iH + O(H^2)$
Laplace. The loop gain is $L(s) = \frac1s$, so $L(j\omega) = \frac{1}{j\omega}$ and $L(2s) = \frac{1}{2s}$.
For $s = 1$, $\int_0^\infty e^{-st} t\,dt = 1$.
The Laplace-Stieltjes transform of $F(t) = 1 - e^{-t}$ is $\tilde F(s) = \frac{1}{1+s}$.
The derivative of the Laplace transform of $t$ is $-\frac{2}{s^3}$.
For large $t$, $£^{-1}\{\frac{1}{s^2(s+1)}\} \approx t - 1$.
$£^{-1}\{\frac{0.001}{s+1}\} = e^{-t}\,\text{mV}$
\begin{align*} d &= t^2 + \frac{t^4}{5} + \cdots \\ &< t^2 + t^4 + \cdots \\ &= \frac{t^2}{1-t^2} \end{align*}
In $\mathbb{F}_2[[x]]$, $\frac{1}{1+x} = 1 + x + x^2 + \cdots$.
"""


@pytest.mark.parametrize("text", lines(QUIET))
def test_no_false_alarm(text, outcomes):
    assert statuses(outcomes(text)) <= {"ok", "skipped"}


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (r"Laplace. Let $f(t) = t$. \item Now $F(s) = \frac1s$.", "only likely that it refers to line 1"),
        (r"Let $f(t) = t$ for $t > 1$. Then $£\{f\} = \frac{1}{s^2}$.", "for a part of the time only"),
        (r"$£\{u(t+1)\} = \frac{e^s}{s}$", "two-sided transform, which the text does not name"),
        (r"$£\{L_n(t)\} = \frac{(s-1)^n}{s^{n+1}}$", "L_n is not known"),
        (r"$£\{\cos t\} = \frac{\operatorname{sgn}(a) s}{s^2+1}$", "fails for a = -"),
        (r"$e^x = 1 + x + \cdots$ as $x \to \infty$", "holds near 0"),
        (r"For small $x$, $\frac{1}{1+x} \approx \frac1x - \frac{1}{x^2}$.", "holds at infinity"),
        (r"Solve $y' = ky$, $y(0) = 1$. The solution is $y = e^{at}$.", "a is not in the problem"),
    ],
)
def test_a_doubt_is_skipped_with_its_reason(text, reason, outcomes):
    [outcome] = outcomes(text)
    assert outcome.status == "skipped" and reason in outcome.reason


@pytest.mark.parametrize(
    "text",
    [
        "| $f(t)$ | $F(s)$ |\n|-|-|\n| $t$ | $@/s^2$ |",
        "```{list-table}\n:header-rows: 1\n* - $f(t)$\n  - $F(s)$\n* - $t$\n  - $@/s^2$\n```",
        "---\nheader-includes:\n  - \\newcommand{\\La}{£}\n---\n$\\La\\{t\\} = @/s^2$",
    ],
)
def test_markdown(text, outcomes):
    assert [statuses(outcomes(text.replace("@", digit), "a.md")) for digit in "12"] == [{"ok"}, {"mismatch"}]


def test_a_later_step_is_reported_on_its_own_line(tmp_path):
    path = tmp_path / "a.tex"
    path.write_text(
        "\\begin{align} ℒ\\{2t\\} &= 2 ℒ\\{t\\} \\\\\n &= 2/s^2 \\\\\n &= 2/s \\end{align}", "utf-8"
    )
    results = json.loads(call("check", path, "-f", "json").stdout)["results"]
    assert [(result["line"], result["status"]) for result in results] == [
        (1, "ok"),
        (2, "ok"),
        (3, "mismatch"),
    ]


def test_the_approximants_of_the_papers():
    report = call("check", shared("papers/laplace-nested-proceedings.md"), "-f", "json").stdout
    found = {result["name"]: result["status"] for result in json.loads(report)["results"]}
    assert [found[f"Eq. ({number})"] for number in (20, 24, 32, 34, 36, 38)] == ["ok"] * 6


def test_the_shared_manuscripts(tmp_path):
    faults = []
    for number, row in enumerate(shared_rows("manuscripts.jsonl")):
        folder = tmp_path / str(number)
        for name, text in row["files"].items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_text(text, encoding="utf-8")
        claims = claims_of(*read_source(str(folder / next(iter(row["files"]))), given_root(str(folder))))
        found = statuses(filter(None, map(judge, claims)))
        verdict = (
            "mismatch" if "mismatch" in found else "ok" if row["want"] == "ok" and "ok" in found else "quiet"
        )
        if verdict != row["want"] or "error" in found:
            faults.append((number, found))
    assert faults == []


# A damaged statement never stays ok

a, b = sympy.symbols("a b", positive=True)
LAYOUTS = [
    r"$£\{FUNCTION\} = TRANSFORM$",
    r"\[ £^{-1}\left[TRANSFORM\right] = FUNCTION \]",
    r"$\int_0^\infty (FUNCTION) e^{-st}\,dt = TRANSFORM$",
    r"Let $f(t) = FUNCTION$. Then $£\{f\} = TRANSFORM$.",
    r"\begin{tabular}{ll} $f(t)$ & $F(s)$ \\ $FUNCTION$ & $TRANSFORM$ \end{tabular}",
    r"$FUNCTION \xrightarrow{£} TRANSFORM$",
]


@st.composite
def pairs(draw):
    """A term and its transform, by the textbook rules for a shift and for a delay."""
    k, shift, delay = (
        draw(st.integers(1, 3)),
        draw(st.sampled_from([0, 1, -2, a])),
        draw(st.sampled_from([0, 0, 2])),
    )
    function, transform = draw(
        st.sampled_from(
            [
                (t**k, sympy.factorial(k) / s ** (k + 1)),
                (sympy.sin(k * t), k / (s**2 + k**2)),
                (sympy.cos(a * t), s / (s**2 + a**2)),
                (sympy.besselj(0, k * t), 1 / sympy.sqrt(s**2 + k**2)),
                (sympy.sqrt(t), sympy.sqrt(sympy.pi) / (2 * s ** sympy.Rational(3, 2))),
            ]
        )
    )
    function, transform = function * sympy.exp(shift * t), transform.subs(s, s - shift)
    if delay:
        function = function.subs(t, t - delay) * sympy.Heaviside(t - delay)
    return k * function, k * transform * sympy.exp(-delay * s)


DAMAGES = {
    "a sign": lambda term: -term,
    "a coefficient": lambda term: term * sympy.Rational(4, 3),
    "a shift": lambda term: term.subs(s, s + 1),
    "a dropped term": lambda term: 0,
    "a letter": lambda term: term.subs(a, b),
}


@settings(max_examples=max(settings().max_examples // 2, 20))
@given(st.lists(pairs(), min_size=2, max_size=3), st.sampled_from(LAYOUTS), st.sampled_from(sorted(DAMAGES)))
def test_a_damaged_statement_never_stays_ok(outcomes, terms, layout, damage):
    functions, (first, *others) = zip(*terms)
    damaged = DAMAGES[damage](first)
    assume(damaged != first and damaged + sum(others) != 0)

    def found(transform):
        function, transform = (sympy.latex(sum(side)) for side in (functions, [transform, *others]))
        return statuses(outcomes(layout.replace("FUNCTION", function).replace("TRANSFORM", transform)))

    assert found(first) == {"ok"}
    assert found(damaged) in ({"mismatch"}, {"skipped"})
