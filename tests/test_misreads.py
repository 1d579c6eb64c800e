"""Input that is easy to misread: it gets the meaning that its writer had, or a note, or an error."""

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from support import call, data, formula, refusal, run, s, same, t

from bellcli.errors import ReadError
from bellcli.reader.parser import parse


def rows(table):
    return [[cell.strip() for cell in line.split("|")] for line in table.strip().splitlines()]


def exact(text):
    return sympy.sympify(text, locals={name: sympy.Symbol(name) for name in ("C", "Q", "S")}, rational=True)


def taylor(function, order):
    return sum(function.diff(t, n).subs(t, 0) * t**n / sympy.factorial(n) for n in range(order + 1))


def transform(function, order):
    """The coefficient of 1/s^(n+1) is derivative n at 0."""
    return sum(function.diff(t, n).subs(t, 0) / s ** (n + 1) for n in range(order + 1))


# What is typed, the function that it is read as, and words of its note.
FUNCTIONS = r"""
te^(-t)                  | t*exp(-t)                   | t*e^
Ae^(-2t)                 | A*exp(-2*t)                 | A*e^
3te^t                    | 3*t*exp(t)                  | t*e^
wte^-t                   | w*t*exp(-t)                 | w*t*e^
c1e^t + c_2e**(2t)       | c1*exp(t) + c_2*exp(2*t)    | c_2*e^
te⁻ᵗ                     | t*exp(-t)                   | t*e^
xe^x                     | t*exp(t)                    | x*e^
e^(-at)                  | exp(-a*t)                   | a*t
te^(-at)                 | t*exp(-a*t)                 | a*t
e^-at sin bt u(t)        | exp(-a*t)*sin(b*t)          | b*t
cos(omega0t)             | cos(omega0*t)               | omega0*t
at^2 + (bt)^2            | a*t**2 + b**2*t**2          | a*t
t*exp(-at)               | t*exp(-at)                  | at is read as one parameter
t*sin(wnt)               | t*sin(wnt)                  | w*n*t
t*sinwt                  | t*sinwt                     | sin(w*t)
Ke^2*t                   | Ke**2*t                     | Ke is read as one parameter
Ke^(3/2)*t               | Ke**(3/2)*t                 | Ke is read as one parameter
rate^t                   | rate**t                     | rate is read as one parameter
exp(-t/2tau)             | exp(-t*tau/2)               | outside the denominator
1/2 pi t                 | pi*t/2                      | outside the denominator
e^-t/2                   | exp(-t)/2                   | outside the exponent
e^-2at + t               | exp(-2)*at + t              | outside the exponent
t^1/2                    | t/2                         | outside the exponent
sin w*t                  | sin(w)*t                    | outside the function's argument
r(t-2)                   | r*(t-2)                     | ramp
I(t)                     | I*t                         | the constant I
e^{i\omega t}            | exp(i*omega*t)              | the imaginary unit is I
exp(j*w*t)               | exp(j*w*t)                  | the imaginary unit is I
E/R*t                    | E*t/R                       | Euler's number
Asin(t)                  | asin(t)                     | A*sin
W(t)                     | t - t**2 + 3*t**3/2         | LambertW
1e-3*e^{-t}              | E - 3*exp(-t)               | 1*10^{-3}
1(t)                     | 1                           | unit step
exp(-t)*1(t)             | exp(-t)                     | unit step
2*1(t+2)                 | 2*t + 4                     | 1 times the bracket
f(w) = w*t               | w*t                         | --var w
L{t^2}                   | t**2                        | operator
ℒ{sin t}(s)              | sin(t)                      | operator
\mathscr{L}\left[at\right] | a*t                       | operator
$\mathcal{L}\{e^{2t}\}$  | exp(2*t)                    | operator
"""
UNREMARKED = r"""
21(t) + 0.1(t) + t^1(t)               | 211*t/10 + t**2
2.^t                                  | 2**t
t.^2.*exp(-t)./3                      | t**2*exp(-t)/3
1./(1+t) + 2.**2                      | 1/(1+t) + 4
t^2(1+t) + t^3/6 + e^-t sin t         | t**2*(1+t) + t**3/6 + exp(-t)*sin(t)
t*(theta + eps + const + omega0 + t0) | t*(theta + eps + const + omega0 + t0)
t*(V_out + mass + tau + t_max)        | t*(V_out + mass + tau + t_max)
\frac{L}{R} t + \frac L{R} T_{inf}    | L*t/R + L*T_inf/R
H(t) + step(t)                        | 2
"""
TRANSFORMS = r"""
K/(Ts+1)                   | K*exp(-t/T)/T            | T*s
1/(1+sRC)                  | exp(-t/(R*C))/(R*C)      | s*R*C
1/(Ms^2+1)                 | t/M - t**3/(6*M**2)      | M*s
1/(s^2+2zws)               | t - zws*t**3/3           | z*w*s
1/s^2(s+1)                 | 1 + t                    | outside the denominator
1/(s+1)^2(s+2)             | (1 + t)*exp(-t)          | outside the denominator
1/(1-x)(1-x^2)             | 1 + t                    | outside the denominator
1/(s+2i)                   | exp(-2*i*t)              | the imaginary unit is I
1/(p+1)                    | exp(-t)                  | p is read as the variable
p/(p^2+4)                  | cos(2*t)                 | p is read as the variable
1/(p(p+a))                 | (1 - exp(-a*t))/a        | p is read as the variable
1                          | 1                        | constant function
L^-1{1/(s+1)}              | exp(-t)                  | operator
f(t) = L^{-1}[1/s^2](t)    | t                        | operator
\mathcal{L}^{-1}\left\{\frac{1}{s^2+1}\right\} | sin(t) | operator
"""


@pytest.mark.parametrize(("source", "meaning", "words"), rows(FUNCTIONS))
def test_function_is_read_with_a_note(source, meaning, words):
    result = call("laplace", source, "-n", 3)
    assert same(formula(result.stdout), transform(exact(meaning), 3))
    assert words in result.stderr


@pytest.mark.parametrize(("source", "meaning"), rows(UNREMARKED))
def test_plain_input_gets_no_note(source, meaning):
    result = call("laplace", source, "-n", 3)
    assert same(formula(result.stdout), transform(exact(meaning), 3))
    assert not result.stderr


@pytest.mark.parametrize(("source", "meaning", "words"), rows(TRANSFORMS))
def test_transform_is_read_with_a_note(source, meaning, words):
    result = call("invert", source, "-n", 3)
    assert same(formula(result.stdout), taylor(exact(meaning), 3))
    assert words in result.stderr


@given(
    st.lists(st.sampled_from(["b", "A", "w", "k2", "omega", "T_1"]), min_size=1, max_size=2),
    st.sampled_from(["", "3"]),
    st.sampled_from(["a", "b", "alpha", "w0"]),
    st.sampled_from(["{}te^(-{}t)", "{}e^({}t)", "{}t^2 + sin({}t)"]),
)
def test_glued_letters_mean_their_product(letters, number, rate, shape):
    factor = sympy.Mul(exact(number or "1"), *map(exact, letters))
    inner = exact(rate) * t
    meanings = {"{}te": t * sympy.exp(-inner), "{}e^": sympy.exp(inner), "{}t^": t**2}
    meaning = factor * meanings[shape[:4]] + (sympy.sin(inner) if "sin" in shape else 0)
    source = shape.format(number + "".join(letters), rate)
    assert same(formula(run("laplace", source, "-n", 2)), transform(meaning, 2)), source


def test_a_name_that_is_set_or_quoted_stays_whole():
    assert run("laplace", "e^(-at)", "--set", "a=2", "-n", 1) == "1/s - 2/s^2 + O(1/s^3)"
    assert run("laplace", "Ke^t", "--set", "Ke=2", "-n", 1) == "1/s + log(2)/s^2 + O(1/s^3)"
    assert run("laplace", "Symbol('te')^t", "-n", 1) == "1/s + log(te)/s^2 + O(1/s^3)"
    assert call("invert", "Kt/s", "--expect", "Kt").exit_code == 0
    assert call("laplace", "e^(-t/T)", "--expect", "T/(Ts+1)").exit_code == 0


@pytest.mark.parametrize("source", ["K(1-exp(-t/tau))", r"K(1-e^{-t/\tau})", "E(1-exp(-t/tau))"])
def test_a_gain_is_told_from_an_elliptic_integral(source):
    result = call("laplace", source, "-n", 0)
    assert same(formula(result.stdout), "pi/(2*s)")
    assert "elliptic integral" in result.stderr


def test_other_gains_and_variables_get_a_note():
    assert "Bessel" in call("invert", "K_p(1+1/s)/s", "-n", 1).stderr
    assert "Bessel" in call("laplace", "I0(1-exp(-t))", "-n", 1).stderr
    assert "unit step" in call("laplace", "H(1-t)").stderr
    assert "outside the denominator" in call("invert", "1/s(s+1)").stderr
    result = call("invert", "1/(p+1)", "--var", "p", "-n", 1)
    assert result.stdout == "1 - p + O(p^2)\n" and "p is taken as time" in result.stderr
    assert "z-transforms are not supported" in call("invert", "z/(z-0.5)", "--var", "z").stderr
    assert "imaginary" not in call("laplace", "t", "--at", "2+3j").stderr


@pytest.mark.parametrize(
    "source",
    ["1(t-2)", "u(t-2)", "u_2(t)", "u_{2}(t)", "step(t-2)", r"\theta(t-2)", "u(x-2)", "Heaviside(t-2, 1)"],
)
def test_unit_step(source):
    assert run("laplace", source) == "exp(-2*s)/s"
    assert run("laplace", f"3*{source}") == "3*exp(-2*s)/s"


def test_a_one_before_another_step_is_a_coefficient():
    assert run("laplace", "1(t-2)H(t-2)") == "exp(-2*s)/s^2"


def test_the_value_of_a_step_at_zero():
    assert run("invert", "Heaviside(0,1)+t") == run("invert", "Heaviside(a,1)+t", "--set", "a=0") == "1 + t"
    assert run("invert", "Heaviside(0,1/2)+t") == "1/2 + t"
    assert run("bell", 2, 1, "--rule", "Heaviside(j-2,0)") == "0"  # B(2, 1) is x_2
    assert run("bell", 2, 1, "--rule", "UnitStep[j-2]") == "1"


REFUSED = r"""
laplace | \mathcal{L}^{-1}\{1/s\}           | bellcli invert
invert  | \mathcal{L}\{t\}                  | bellcli laplace
laplace | \mathcal{L}\{t\}+\mathcal{L}\{1\} | operator
laplace | 2L{t}                             | operator
laplace | L{t}(w)                           | not of w
invert  | L^-1{1}                           | function of s
laplace | f(t) = exp(-a*t), b = 2           | second formula
laplace | f(t) = t, t >= 0                  | unexpected
laplace | theta(1-exp(-t))                  | unknown function
laplace | u_in(t)                           | unknown function
odesolve | y' = 1, y(0) + y(1) = 0          | no value
odesolve | y'(2) = x                        | at one point
odesolve | y'(t) = y(x)                     | both t and x
odesolve | y'(t) = sin(t)                   | holds sin(t)
odesolve | y'(t) = x(t)                     | unknown function 'x'
"""


@pytest.mark.parametrize(("command", "source", "words"), rows(REFUSED))
def test_refusal_names_the_cause(command, source, words):
    assert words in refusal(command, source)


@pytest.mark.parametrize("word", ["oo", "inf", "Inf", "Infinity", "zoo", "nan", "NaN", "∞", r"\infty"])
def test_infinity_is_no_parameter(word):
    assert "not a finite number" in refusal("laplace", f"exp(-t)*{word}")
    assert "not a finite number" in refusal("laplace", f"e^{{-t}} {word}")
    assert "not a finite number" in refusal("bell", 2, "--values", f"1,{word}")


@pytest.mark.parametrize("source", [r"s\mathcal{L}\{t\}", r"\mathcal{L}^{-1}(1/s)", r"L\{1+t\}", "ℒ t"])
def test_the_parser_refuses_an_operator(source):
    with pytest.raises(ReadError, match="operator"):
        parse(source, latex=True)


@pytest.mark.parametrize(
    "text",
    [
        "exp(t)\nsin(t)\n",
        "t\n(1+t)",
        "f(t) = t\ng(t) = t^2",
        "$f(t) = t$\n$2 = t^2$",
        "ℒ{t} = 1\nℒ{1} = 2",
        "$e^t$\n$\\sin t$",
    ],
)
def test_two_lines_are_no_product(text):
    assert "line 2" in refusal("laplace", "-", stdin=text)


@pytest.mark.parametrize(
    "text",
    ["2 *\nt", "2\n* t", "t +\nt", "(2\nt)", "2 sqrt\n(t^2)", "\\[\n2\nt\n\\]", "f(t) =\n2t", "3t\n-t"],
)
def test_a_wrapped_formula_is_one(text):
    result = call("laplace", "-", "-n", 1, stdin=text)
    assert same(formula(result.stdout), "2/s**2")
    assert ("line 2" in result.stderr) == ("\n-" in text)


def test_two_lines_are_no_equation():
    assert "line 2" in refusal("odesolve", "-", stdin="y' = x\ny\n")


EQUATIONS = r"""
y'(t)^2 = 4*y(t)                | (t + c)**2
y'^2(t) = 4y(t)                 | (t + c)**2
(dy/dt)^2 = 4y                  | (t + c)**2
y''(t) = -g                     | -g*t**2/2 + c2*t + c1
diff(y(t),t) = x t              | x*t**2/2 + c
ty'[t] = 2y[t]                  | c*t**2
\frac{dy}{d\tau} = 2\tau        | tau**2 + c
Derivative(y(z), (z, 2)) = 2    | z**2 + c2*z + c1
y' = 2t                         | 2*t*x + c
"""


@pytest.mark.parametrize(("equation", "solution"), rows(EQUATIONS))
def test_the_equation_names_its_variable(equation, solution):
    [family] = data("odesolve", equation)["general"]
    assert same(family, solution)


@pytest.mark.parametrize("form", ["text", "table", "latex", "json"])
def test_the_working_is_in_the_variable_of_the_equation(form):
    shown = run("odesolve", "y'(t)^2 = 4*y(t)", "--steps", "-f", form)
    assert "t + c" in shown and "shift of t" in shown and "x^" not in shown


def test_doubtful_equations_get_a_note():
    assert "t is read as a parameter" in call("odesolve", "y' = 2t").stderr
    assert "x is read as a parameter" in call("odesolve", "y'(t) = x").stderr
    assert "times the bracket" in call("odesolve", "y'(x) = y(x-1)").stderr


@pytest.mark.parametrize("second", ["1,1", "1,2,3"])
def test_a_second_sequence_is_never_dropped(second):
    for command in (["convolve", "--power", 1], ["recover", 1]):
        assert "more than once" in refusal(*command, "--values", "1,2,3", "--values", second)
    assert "more than once" in refusal("convolve", "--power", 1, "--rule", "j", "--rule", "j")


def test_a_subscript_in_a_rule_is_the_index():
    assert same(run("bell", 3, "--rule", "m_j"), "m_1**3 + 3*m_1*m_2 + m_3")
    assert same(run("bell", 2, "--rule", "j a_{j}"), "a_1**2 + 2*a_2")
    assert not call("bell", 2, "--rule", "x_j + j").stderr
    for rule in ("a(j)", "a (j)", "a_{2j}", "a_{j+1}", "xj"):
        refusal("bell", 2, "--rule", rule)
    assert "index of a rule is j" in call("bell", 2, "--rule", "a_n").stderr


def test_labels_and_comments_are_no_values():
    read = ["recover", 1, "--values-file", "-"]
    assert run(*read, stdin="A000108 ,5,6,7,8,\n") == "5, 6, 7, 8"
    assert run("recover", 1, "--values", "A000108 ,5,6,") == "5, 6"
    assert "second sequence" in refusal(*read, stdin="A000108 ,1,1,2,\nA000110 ,1,2,5,\n")
    assert run(*read, stdin="# Editor, None, 2020\n# n, inf\n1 5 # a, NA\n2 6\n") == "5, 6"
    assert "missing value" in refusal(*read, stdin="5\n#N/A\n6\n")
    assert "one value" in call("recover", 1, "--values", "a b c").stderr


@pytest.mark.parametrize(
    ("equation", "claim", "status"),
    [
        ("y'(t)^2 = 4y(t)", "y(t) = (t + k)^2", 0),
        ("y'(t)^2 = 4y(t)", "(t + 1)^2", 1),
        ("y'(t)^2 = 4y(t)", "(x + c)^2", 1),
        ("y''(t) = -g", "a + b t - g t^2/2", 0),
        ("y''(t) = -g", "a - g t^2/2", 1),
        ("dy/dt = x", "x t + c", 0),
    ],
)
def test_a_claim_is_in_the_variable_of_the_equation(equation, claim, status, tmp_path):
    assert call("odesolve", equation, "--expect", claim).exit_code == status
    (tmp_path / "c.toml").write_text(f'[[odesolve]]\nequation = "{equation}"\nsolution = "{claim}"\n')
    assert call("check", tmp_path / "c.toml").exit_code == status
