import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from support import call, data, refusal, run, same

from bellcli.constants.decision.symbolic import to_sympy
from bellcli.reader.parser import parse
from bellcli.render.latex import to_latex
from bellcli.syntax.text import to_text

SPELLINGS = r"""
2^-10*t                              | t/1024
\frac{1}{t(1-t)}                     | 1/(t*(1-t))
E^-t*Sin[t]                          | exp(-t)*sin(t)
-t^2                                 | -(t**2)
2^3^2 t                              | 512*t
t**-2                                | 1/t**2
2t(1-t)[1+t]                         | 2*t*(1-t)*(1+t)
a(1+t)                               | a*(1+t)
t^2(1+t)                             | t**2*(1+t)
t^a(1+t)                             | t**a*(1+t)
1/2 t                                | t/2
sin t cos t                          | sin(t)*cos(t)
sin 2t                               | sin(2*t)
sin t/t                              | sin(t)/t
sin t^2                              | sin(t**2)
sin(t)^2 + sin^2(t) + sin^2 t        | 3*sin(t)**2
sin^-1(t)                            | asin(t)
sin sin t                            | sin(sin(t))
sin t (1+t)                          | sin(t)*(1+t)
t^3/3! + 5!!                         | t**3/6 + 15
0.1t + 1e-3 + .5 + 2.5E2             | t/10 + 250501/1000
2e-t                                 | 2*E - t
−π·t² × √t                           | -pi*t**(5/2)
½ t⁻¹ + ν₁ + √(1+t)                  | 1/(2*t) + nu_1 + sqrt(1+t)
cosh(ν arcsinh t)                    | cosh(nu*asinh(t))
sin ωt                               | sin(omega*t)
Exp[BesselJ[1, Sin[t]]]              | exp(besselj(1, sin(t)))
Log[2, t] + log(t, 3) + ln t         | log(t)/log(2) + log(t)/log(3) + log(t)
Sqrt[Pi] ArcTan[\[Nu] t]             | sqrt(pi)*atan(nu*t)
HypergeometricPFQ[{1, 2}, {3}, t]    | hyper([1, 2], [3], t)
Hypergeometric2F1[1, 2, 3, t]        | hyper([1, 2], [3], t)
hyper((), (3,), t)                   | hyper([], [3], t)
2F1(1, 2; 3; t)                      | hyper([1, 2], [3], t)
{}_0F_1(-; 3; t)                     | hyper([], [3], t)
E(t) + K(t) + E + e + K              | elliptic_e(t) + elliptic_k(t) + 2*E + K
I(1+t) + I(1, t) + I0(t) + I0        | I*(1+t) + besseli(1, t) + besseli(0, t) + I0
J0(t) + J_2(t) + J(nu, t) + J_nu(t)  | besselj(0, t) + besselj(2, t) + 2*besselj(nu, t)
\exp\left[J_1(\sin t)\right]         | exp(besselj(1, sin(t)))
J_{1/2}(t) J_\nu(a \sinh t)          | besselj(1/2, t)*besselj(nu, a*sinh(t))
\sqrt[3]{1+t} + \sqrt2 t             | (1+t)**(1/3) + sqrt(2)*t
\frac12 t + \frac t2 + \dfrac{t}{4}  | 5*t/4
\operatorname{arcsinh}\,(t)\;\!      | asinh(t)
e^{-at}\cos \omega t                 | exp(-a*t)*cos(omega*t)
\sin t \, e^{-t}                     | sin(t)*exp(-t)
\sin{\left(t \right)}^2              | sin(t)**2
\sin^{2}{\left(t \right)}            | sin(t)**2
\sin\frac{t}{2}                      | sin(t/2)
\mathrm{e}^{\mathrm{i} t}            | exp(I*t)
\log_2 t + \Gamma(1+t) + \Gamma^2(t) | log(t)/log(2) + gamma(1+t) + gamma(t)**2
15\,120 t + 1{,}000                  | 15120*t + 1000
{1 \over 1+t} \cdot \binom{4}{2}     | 6/(1+t)
$\pi^2(\pi^2-4) t$                   | pi**2*(pi**2-4)*t
"""


@pytest.mark.parametrize("line", SPELLINGS.strip().splitlines())
def test_spelling(line):
    source, meaning = (part.strip() for part in line.split("|"))
    assert same(to_sympy(parse(source)), meaning)


def test_bars_and_superscript_letters():
    assert same(to_sympy(parse("2|t - |1-t|| + |t|")), "2*Abs(t - Abs(1-t)) + Abs(t)")
    assert same(to_sympy(parse("e⁻ᵗ + e⁻²ᵗ")), "exp(-t) + exp(-2*t)")


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ("", "empty"),
        ("exp(t", "never closed"),
        ("exp(t]", "does not match"),
        ("t)", "unexpected ')'"),
        ("t +", "ends too early"),
        ("sinn(t)", "did you mean sin"),
        ("2^sinn(t)", "did you mean sin"),
        (r"\sinn t", r"did you mean \sin"),
        (r"e^{sinn(t)}", "did you mean sin"),
        ("f(t)", "unknown function 'f'"),
        ("g(1+t)", "unknown function 'g'"),
        ("u(t^2)", "Heaviside"),
        ("sin", "needs an argument"),
        ("sin(t, 2)", "takes 1 argument"),
        ("0,5 t", "with a point"),
        ("2 3", "two numbers"),
        ("t # 2", "unexpected character '#'"),
        ("__import__('os')", "unexpected"),
        ("a*b", "variable is unclear"),
        ("sin(u)", "--var"),
        ("exp(-sint)", "did you mean sin(t)"),
        ("t*s", "variable of the transform"),
    ],
)
def test_error_names_the_cause(source, words):
    assert words in refusal("laplace", source)


def test_caret_is_under_the_place():
    _, line, caret, *_ = refusal("laplace", "1 + sinn(t)").splitlines()
    assert line[caret.index("^") : len(caret)] == "sinn"


def test_variable():
    expected = run("laplace", "sin(t)")
    assert run("laplace", "sin(x)") == run("laplace", "sin(u)", "--var", "u") == expected
    assert run("laplace", "x*t") == "x/s^2"
    assert run("invert", "1/s^2", "--var", "u") == "u"


def test_likely_slips_get_a_note():
    assert "did you mean a*t" in call("laplace", "t*exp(-at)").stderr
    assert "outside the denominator" in call("laplace", "1/2t").stderr


def test_settings():
    assert run("laplace", "a*t + b", "--set", "a=2b", "--set", "b=1/4") == "1/(4*s) + 1/(2*s^2)"
    assert "did you mean nu" in refusal("laplace", "nu*t", "--set", "nuu=1")
    assert "itself" in refusal("laplace", "a*t", "--set", "a=a+1")


@pytest.mark.parametrize("name", ["beta", "gamma", "lambda", "N", "S", "nu", "rate", "re", "x_1"])
def test_parameter_names_survive_sympify(name):
    text = data("laplace", f"{name}*t")["terms"][0]["coefficient"]
    assert sympy.sympify(text) == sympy.Symbol(name) == to_sympy(parse(text))


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_files_as_people_save_them(encoding, tmp_path):
    content = "\r\n2·t²\r\n + 1\r\n\r\n".encode(encoding)
    (tmp_path / "f.txt").write_bytes(content)
    assert run("laplace", "--file", tmp_path / "f.txt") == run("laplace", "-", stdin=content) == "1/s + 4/s^3"


trees = st.recursive(
    st.sampled_from(["t", "a", "2", "1/3", "-5", "pi", "I", "E", "nu", "f", "K", "x_1", "rate"]),
    lambda inner: st.one_of(
        st.builds("({}){}({})".format, inner, st.sampled_from("+-*/^"), inner),
        st.builds(
            "{}({})".format, st.sampled_from(["sin", "exp", "sqrt", "J1", "acosh", "gamma", "-", "Ai"]), inner
        ),
    ),
    max_leaves=6,
)


@given(trees)
def test_text_and_latex_read_back(source):
    node = parse(source)
    expected = to_sympy(node)
    point = {name: sympy.Rational(3 + k, 7) for k, name in enumerate(sorted(expected.free_symbols, key=str))}
    readings = (
        to_sympy(parse(to_text(node))),
        sympy.sympify(to_text(node)),
        to_sympy(parse(to_latex(node).text, latex=True)),
    )
    for reading in readings:
        assert reading == expected or abs((reading / expected).evalf(30, subs=point) - 1) < 1e-20
