"""The front of `odesolve`: its notation, initial values, series, closed forms, hints and claims."""

import re

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from support import call, data, refusal, run, same, shared_rows, typeset, x

from bellcli import api

t = sympy.Symbol("t")
small = st.integers(-3, 3)


def rows(text):
    return [[cell.strip() for cell in line.split(" | ")] for line in text.strip().splitlines()]


def residual(equation, solution):
    """By SymPy, for an equation in y(x) that is written with * and as one side."""
    text = re.sub(r"y('*)", lambda match: f"D{len(match[1])}", equation)
    return sympy.sympify(text).subs({f"D{k}": solution.diff(x, k) for k in range(7)})


def summed(result):
    base = sympy.sympify(result["base"])
    return sum(
        sympy.sympify(term["coefficient"])
        * base ** sympy.sympify(term["power"])
        * sympy.log(base) ** term["log"]
        for term in result["terms"]
    ) + sympy.Integer(0)


def series(equation, order, *more):
    return summed(data("odesolve", equation, "--series", "-n", order, *more))


def closed(equation, *more):
    return sympy.sympify(data("odesolve", equation, "--closed", *more)["closed_form"])


NOTATIONS = r"""
u'(t) = 2t, u(0) = 1                                      | u     | t**2 + 1
\ddot x = -g, x(0) = x_0, \dot{x}(0) = v                  | x     | x_0 + v*t - g*t**2/2
\ddot\theta = 2, \theta(1) = \dot\theta(1) = 0            | theta | (t - 1)**2
ẍ = 2, x(0) = 0, ẋ(0) = 0                                 | x     | t**2
Eq(Derivative(f(z), z), 3z^2), Eq(f(0), a)                | f     | z**3 + a
Eq(f(x).diff(x, 2), 2), f(0) = 0, f(1) = 0                | f     | x**2 - x
(D@@2)(y)(x) = 2, D(y)(0) = 1, y(0) = 0                   | y     | x**2 + x
diff(u(x), x$2) = 2; u(0) = 0; u'(0) = 0                  | u     | x**2
{y'[x] == 1, y[2] == 0}                                   | y     | x - 2
y^{(3)} = 6, y(0) = y'(0) = 0, y^{(2)}(0) = 2y1           | y     | x**3 + y1*x**2
\frac{d^2w}{ds^2} = 2, w(0) = 0, \frac{dw}{ds}(0) = 0     | w     | s**2
dx/dy = y, x(0) = 0                                       | x     | y**2/2
u' = y + y1, u(0) = y                                     | u     | (y + y1)*x + y
mx'' = F, x(0) = x'(0) = 0                                | x     | F*t**2/(2*m)
((1 - x^2) y')' + 6y = 0, y(1) = 1                        | y     | (3*x**2 - 1)/2
"""


@pytest.mark.parametrize(("equation", "unknown", "solution"), rows(NOTATIONS))
def test_notation(equation, unknown, solution):
    result = data("odesolve", equation)
    assert (result["unknown"], result["status"], result["complete"]) == (unknown, "solved", True)
    [found] = result["particular"]
    assert same(found, solution) and result["general"] == [found]


@pytest.mark.parametrize("form", ["text", "table", "latex", "json"])
@pytest.mark.parametrize("mode", [[], ["--particular"], ["--series"], ["--closed"]])
def test_results_are_in_the_letters_of_the_user(form, mode):
    result = call("odesolve", "u''(z) = 2", "--steps", "-f", form, *mode)
    assert result.exit_code == 0 and not re.search(r"\b[xy]\b", result.stdout + result.stderr)


def test_options_for_the_letters():
    assert same(run("odesolve", "y' = 2t, y(0) = a", "--var", "t", "--set", "a=3"), "t**2 + 3")
    assert same(run("odesolve", "y' = 2t, y(0) = 0"), "2*t*x")
    assert same(closed("y' = 2t, y(0) = 0"), "t**2")
    assert "c" not in run("odesolve", "c'(t) = 1")


REFUSALS = """
y' = 1, y(0) = 1, y(0) = 2       | --particular | two different values
y' = 1, y(0) + y'(0) = 1         | --particular | no value of the unknown
y' = 1, y(0) = x                 | --particular | cannot hold x
y' = a, a = 2                    | --particular | --set
u'(t) = 1                        | --var=x      | names t
y' = 1                           | -n3          | goes with --series
x^2 y' = y                       | --series     | irregular singular point
y'' = y, y(0) = 0, y(1) = 1      | --series     | one point
y' = sqrt(y), y(0) = 0           | --series     | need not be unique
y'^2 = 4y, y(0) = 0              | --series     | several series
y' = y^2                         | --closed     | --series
y' = x y                         | --closed     | constant coefficients
y'' + y = tan(x)                 | --closed     | --series
"""


@pytest.mark.parametrize(("equation", "flag", "cause"), rows(REFUSALS))
def test_refusals(equation, flag, cause):
    assert cause in refusal("odesolve", equation, flag)


SERIES = """
y' = 1 + y^2, y(0) = 0                                 | tan(x)
y' = exp(-y), y(0) = 0                                 | log(1 + x)
y' = cos(y), y(0) = 0                                  | asin(tanh(x))
y'' = -sin(y), y(0) = 0, y'(0) = 2                     | 2*asin(tanh(x))
y' = y cos(x), y(0) = a                                | a*exp(sin(x))
y'' + y = 0                                            | c1*cos(x) + c2*sin(x)
y'' + y = 0, y'(0) = 2                                 | c1*cos(x) + 2*sin(x)
y'^2 + y^2 = 1, y(0) = 0, y'(0) = -1                   | -sin(x)
y'' + 2y'/x + y^5 = 0, y(0) = 1, y'(0) = 0             | 1/sqrt(1 + x**2/3)
x y'' + y' + x y = 0, y(0) = 1                         | besselj(0, x)
x(1 - x) y'' + (c - (a + c + 1) x) y' = a*c*y, y(0) = 1 | (1 - x)**(-a)
"""


@pytest.mark.parametrize(("equation", "solution"), rows(SERIES))
def test_series(equation, solution):
    expected = sympy.sympify(solution).series(x, 0, 6).removeO()
    assert sympy.cancel(series(equation, 5) - expected) == 0


def test_a_long_series():
    terms = data("odesolve", "y' = 1 + y^2, y(0) = 0", "--series", "-n", 500)["terms"]
    expected = abs(sympy.bernoulli(500)) * 2**500 * (2**500 - 1) / sympy.factorial(500)
    assert (terms[-1]["power"], sympy.Rational(terms[-1]["coefficient"])) == ("499", expected)


def test_branches():
    result = data("odesolve", "y'^2 = y, y(1) = 4", "--series")
    found = {sympy.expand(summed({**result, **branch})) for branch in result["branches"]}
    assert found == {sympy.expand((2 + sign * (x - 1) / 2) ** 2) for sign in (1, -1)}


@settings(max_examples=8)
@given(st.lists(small, min_size=8, max_size=8))
def test_a_taylor_series_satisfies_its_equation(numbers):
    a, b, c, d, e, point, value, slope = numbers
    equation = f"y'' + ({a})*y*y' + ({b})*x*y^2 + ({c})*y'^2 + ({d})*x^2 + ({e})*y"
    found = series(f"{equation}, y({point}) = {value}, y'({point}) = {slope}", 7)
    assert (found.subs(x, point), found.diff(x).subs(x, point)) == (value, slope)
    assert sympy.rem(sympy.expand(residual(equation, found)), (x - point) ** 6, x) == 0


@settings(max_examples=8)
@given(st.lists(small, min_size=6, max_size=6))
def test_a_frobenius_series_satisfies_its_equation(numbers):
    """The exponents are halves, so that they often differ by an integer or coincide."""
    first, second, a, b, c, power = numbers
    r, s = sympy.Rational(first, 2), sympy.Rational(second, 2)
    equation = f"x^2*y'' + x*({1 - r - s} + ({a})*x)*y' + ({r * s} + ({b})*x + ({c})*x^2)*y - x^({power})"
    found = series(equation, 4)
    assert found.free_symbols == {x, *sympy.symbols("c1 c2")}
    for term in sympy.Add.make_args(sympy.expand(residual(equation, found))):
        assert term == 0 or term.subs(sympy.log(x), 1).as_coeff_exponent(x)[1] > 4


def test_the_series_of_bessel_with_a_symbolic_order():
    found = series("x^2 y'' + x y' + (x^2 - nu^2) y", 6).subs({"nu": sympy.Rational(1, 2)})
    expected = sympy.sympify("c1*sin(x) + c2*cos(x)").series(x, 0, 8).removeO() / sympy.sqrt(x)
    assert sympy.expand(found - expected) == 0


CLOSED = """
y'' + w^2*y = sin(x), y(0) = a, y'(0) = b    | a*cos(w*x) + b*sin(w*x)/w + (sin(x) - sin(w*x)/w)/(w**2 - 1)
y'' + y = sin(x), y(0) = y'(0) = 0           | (sin(x) - x*cos(x))/2
y' = y, y(1) = 2                             | 2*exp(x - 1)
y'' = y                                      | c1*cosh(x) + c2*sinh(x)
y'' + y = 0, y(0) = 0, y(pi/2) = 3           | 3*sin(x)
y'' + y = 0, y(0) = 0, y(pi) = 0             | c1*sin(x)
y' + y = u(x - 1), y(0) = 0                  | (1 - exp(1 - x))*Heaviside(x - 1)
y'' + y = delta(x - 2), y(0) = y'(0) = 0     | sin(x - 2)*Heaviside(x - 2)
y' + y = delta(x), y(0) = 1                  | 2*exp(-x)
y' + y = delta(x), y(0+) = 1                 | exp(-x)
y' = Piecewise((x, x < 1), (1, True)), y(0) = 0 | Piecewise((x**2/2, x < 1), (x - 1/2, True))
y' = s*y, y(0) = 1                           | exp(s*x)
"""


@pytest.mark.parametrize(("equation", "solution"), rows(CLOSED))
def test_closed_forms(equation, solution):
    difference = closed(equation) - sympy.sympify(solution)
    values = {
        name: sympy.Rational(k + 3, 7)
        for k, name in enumerate(sorted(difference.free_symbols - {x}, key=str))
    }
    assert all(abs(difference.subs(values).subs(x, sympy.Rational(k, 3)).n(30)) < 1e-20 for k in (1, 4, 8))


@settings(max_examples=8)
@given(
    st.lists(small, min_size=6, max_size=6), st.sampled_from(["1", "x", "exp(-x)", "x*sin(2*x)", "cos(x)^2"])
)
def test_a_closed_form_satisfies_its_problem(numbers, right):
    a, b, point, value, slope, weight = numbers
    equation = f"y'' + ({a})*y' + ({b})*y - ({weight})*{right}"
    found = closed(f"{equation}, y({point}) = {value}, y'({point}) = {slope}")
    misses = [
        residual(equation, found).subs(x, sympy.Rational(2, 7)),
        found.subs(x, point) - value,
        found.diff(x).subs(x, point) - slope,
    ]
    assert all(abs(miss.n(30, chop=1e-40)) < 1e-20 for miss in misses)


def test_conditions_and_working():
    result = data("odesolve", "y'' + w^2*y = sin(x), y(0) = a, y'(0) = b", "--closed", "--steps")
    assert "w^2 != 1" in result["conditions"]
    left, right = result["steps"][0]["formulas"][0].split(" = ")
    assert same(left, "(s**2 + w**2)*Y - a*s - b") and same(right, "1/(s**2 + 1)")
    assert data("odesolve", "y'' + y = 0, y(0) = 0, y(pi) = 1", "--closed")["status"] == "none"
    assert "L >= 2" in data("odesolve", "y'' = H(x - 1), y(L) = 0, y(2) = 0", "--closed")["conditions"]


HINTS = """
y' = y                           | --closed
y' = y^2                         | --rational --series
y' = y^2, y(0) = 1               | --rational --series
y'' = x y                        | --series
y'^2 = 2x^3 y^2 y' + 4x^2 y^3     | --about --series
(1 - x^2) y'' - 2x y' + 6y = 0   | --particular --series
x^2 y' = y + x                   | --about --series
"""


@pytest.mark.parametrize(("equation", "flags"), rows(HINTS))
def test_a_hint_names_what_would_help(equation, flags):
    assert set(re.findall(r"--[a-z-]+", call("odesolve", equation).stderr)) == set(flags.split())


def test_a_rational_solution_with_values():
    assert same(run("odesolve", "y' = y^2, y(0) = 2", "--rational"), "2/(1 - 2*x)")


CLAIMS = """
u'' + u = 0                       | closed     | A sin(x + B)        | 0
u'' + u = 0                       | closed     | c1 sin(x) + c2 sin(x) | 1
u'' + u = 0, u(0) = 1, u'(0) = 0  | closed     | u = cos(x)          | 0
u'' + u = 0, u(0) = 1, u'(0) = 0  | closed     | c cos(x)            | 1
u'' + u = 0, u(0) = 0, u(pi) = 1  | closed     | none                | 0
u' = 1, u(0) = 0                  | closed     | abs(x)              | 1
y' = y, y(0) = 1                  | series     | 1 + x + x^2/2       | 0
y' = y, y(0) = 1                  | series     | exp(x) + x^15       | 1
y' = y, y(0) = 1                  | series     | none                | 1
x y'' = y'                        | particular | 3x^2                | 0
x y'' = y'                        | particular | x^3                 | 1
y'' = 0, y(0) = 1                 | particular | 2 + x               | 1
"""


@pytest.mark.parametrize(("equation", "mode", "claim", "status"), rows(CLAIMS))
def test_claims(equation, mode, claim, status, tmp_path):
    assert call("odesolve", equation, f"--{mode}", "--expect", claim).exit_code == int(status)
    path = tmp_path / "claims.toml"
    path.write_text(f'[[odesolve]]\nequation = "{equation}"\n{mode} = true\nsolution = "{claim}"\n')
    assert call("check", path).exit_code == int(status)


def test_the_api_takes_the_problems_of_sympy():
    f, k = sympy.Function("f"), sympy.Symbol("k", positive=True)
    equation, ics = sympy.Eq(f(t).diff(t, 2), -(k**2) * f(t)), {f(0): 1, f(t).diff(t).subs(t, 0): k}
    [found] = api.odesolve(equation, ics=ics, closed=True).to_sympy()
    assert sympy.simplify(found - sympy.dsolve(equation, ics=ics).rhs) == 0
    assert api.odesolve(equation, ics=ics, series=True, order=2, parameters={k: 2}).to_sympy() == [
        1 + 2 * t - 2 * t**2
    ]


def test_latex(tmp_path):
    jobs = [
        [r"\ddot\theta + w^2 \theta = H(t - 1)", "--closed"],
        ["x^2 y'' + x y' + (x^2 - nu^2) y", "--series"],
        ["y'^2 = y, y(0) = 1", "--series"],
        ["x u'' = u'", "--particular"],
    ]
    texts = [run("odesolve", *job, "-f", "latex", *more) for job in jobs for more in ([], ["--steps"])]
    head, _, _ = run("odesolve", "y' = 1", "--standalone").partition(r"\begin{document}")
    typeset(head + "\\begin{document}\n" + "\n".join(texts) + "\n\\end{document}\n", tmp_path)


def test_the_shared_equations():
    """Through the command. No `none` and no complete empty list may contradict a label."""
    table, agreed = shared_rows("odes.jsonl"), []
    for row in table:
        result = data("odesolve", row["ode"], "--particular")
        if row["polynomial_general"] != "unknown":
            assert result["status"] in ("undecided", "solved" if row["polynomial_general"] else "none"), row[
                "id"
            ]
            agreed.append(result["status"] != "undecided")
        listed = row.get("polynomial_particular")
        if result["complete"] and isinstance(listed, list):
            assert bool(result["particular"]) == bool(listed), row["id"]
    assert sum(agreed) >= 0.98 * len(agreed)
