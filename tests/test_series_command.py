"""The command `series`, and the formats list and bfile. Expected values come from SymPy, mpmath and the OEIS."""

import json
import math

import mpmath
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from support import call, data, formula, numeric, refusal, run, same, shared_rows, typeset, x

from bellcli import api

BELL_EGF, CATALAN_OGF = "exp(exp(x) - 1)", "(1 - sqrt(1 - 4x))/(2x)"


def summed(result):
    """The terms of the JSON, by the rule that the docs give."""
    base, variable = sympy.sympify(result["base"]), sympy.Symbol(result["variable"])
    return sum(
        sympy.sympify(term["coefficient"])
        * base ** sympy.sympify(term["power"])
        * sympy.log(base) ** term["log"]
        * sympy.exp(-sympy.sympify(term.get("delay", "0")) * abs(variable))
        for term in result["terms"]
    )


@pytest.mark.parametrize(
    ("function", "about"),
    [
        ("1/sin(x)^2", "0"),
        ("tan(x)", "pi/2"),
        ("1/(x^2 + 1)", "I"),
        ("log(x)", "-1"),
        ("log(x)", "1 + I"),
        ("gamma(x)", "-2"),
        ("x^x", "0"),
        ("asin(x)", "1-"),
        ("asin(x)", "1"),
        ("log(sin(x))", "pi-"),
        ("Abs(x^2 - 1)", "1-"),
        ("floor(x)*exp(x)", "2-"),
        ("atan(x)", "oo"),
        ("atan(x)", "-oo"),
        ("sign(x)/(x + 1) + floor(1/x)", "-oo"),
        ("asinh(x)", "-oo"),
        ("sqrt(x + 1)", "-oo"),
        ("(1 + 1/x)^x", "oo"),
        ("log(x + 1)^2", "oo"),
        ("log(1 - x)*(1 + 1/x)", "-oo"),
        ("exp(x) + 1/(1 + x)", "-oo"),
    ],
)
def test_the_terms_come_as_close_as_their_order_says(function, about):
    arguments = ("series", function, "--about", about, "-n", 4)
    with mpmath.workdps(60):
        step = mpmath.mpf(10) ** -8
        if "oo" in about:
            point = -1 / step if about[0] == "-" else 1 / step
        else:
            point = numeric(about.rstrip("-"))() + (-step if about[-1] == "-" else step)
        true = numeric(function, x)(point)
        for terms in (formula(run(*arguments)), summed(data(*arguments))):
            assert abs(numeric(terms, x)(point) - true) < step**4.1


@settings(max_examples=25)
@given(*[st.lists(st.integers(-3, 3), min_size=1, max_size=4).filter(any)] * 2, st.integers(-2, 2))
def test_a_rational_function_times_its_denominator_is_its_numerator(top, bottom, point):
    top, bottom = (sympy.Poly(values, x).as_expr() for values in (top, bottom))
    terms = formula(run("series", f"({top})/({bottom})", "--about", point, "-n", 3, "--var", "x"))
    gap = sympy.expand((terms * bottom - top).subs(x, x + point))
    assert all(gap.coeff(x, n) == 0 for n in range(-4, 4))


@pytest.mark.parametrize("name", ["x", "t", "s", "z", "q"])
def test_the_variable_is_the_users(name):
    result = data("series", f"exp({name})/{name}", "-n", 1)
    assert (result["variable"], result["about"], result["order"]) == (name, "0", 1)
    assert same(summed(result), f"1/{name} + 1 + {name}/2")


def test_a_symbolic_point_and_its_parameters():
    assert same(formula(run("series", "sin(x)", "--about", "a", "-n", 1)), "sin(a) + cos(a)*(x - a)")
    assert same(formula(run("series", "1/x", "--about", "i", "-n", 1)), "x - 2*I")
    assert same(formula(run("series", "1/x", "--about", "a", "--set", "a=2", "-n", 1)), "1 - x/4")
    assert same(formula(run("series", "abs(x)", "--about", "a", "--assume", "a<0")), "-x")
    assert same(formula(run("series", "abs(x + s)", "--assume", "s<0")), "-x - s")


@pytest.mark.parametrize(
    ("function", "both"),
    [
        ("sqrt(x)", True),
        ("log(x)*exp(x)", True),
        ("abs(x^2)", True),
        ("1/x", True),
        ("abs(x)", False),
        ("1 + abs(x)^9", False),
        ("floor(x)", False),
        ("sqrt(x^2)", False),
        ("log(x^2)", False),
        ("atan(1/x)", False),
        ("acos(1 - x^2)", False),
    ],
)
def test_it_says_when_only_one_side_holds(function, both):
    result = call("series", function, "-f", "json")
    assert json.loads(result.stdout)["both_sides"] is both
    assert ("only to the right" in result.stderr) is not both


@pytest.mark.parametrize(
    "function", ["abs(x - 1)", "floor(x)", "1 + Heaviside(x - 1)", "sqrt((x - 1)^2)", "Max(x, 1)", "1 + x^11"]
)
def test_a_sum_that_is_not_the_whole_function_is_not_called_exact(function):
    assert data("series", function)["remainders"]
    assert "exact" not in run("series", function, "-f", "table")


def test_a_finite_sum_is_exact():
    assert "The sum is exact." in run("series", "(x + 1/x)^2", "-f", "table")


@pytest.mark.parametrize(
    ("function", "about", "inverse", "there"),
    [
        ("exp(x)", "0", "log(x)", "1"),
        ("x^2", "3", "sqrt(x)", "9"),
        ("x^2", "0-", "-sqrt(x)", "0"),
        ("cos(x)", "0", "acos(x)", "1"),
        ("cos(x)", "pi/2", "acos(x)", "0"),
        ("1/sin(x)", "0", "asin(1/x)", "oo"),
        ("x + 1/x", "oo", "(x + sqrt(x^2 - 4))/2", "oo"),
        ("atan(x)", "oo", "tan(x)", "pi/2"),
    ],
)
def test_revert_expands_the_inverse_about_the_value(function, about, inverse, there):
    result = data("series", function, "--about", about, "--revert", "-n", 4)
    assert (result["about"], result["reverted"]) == (there, True)
    with mpmath.workdps(60):
        step = mpmath.mpf(10) ** -8
        point = (
            1 / step if there == "oo" else numeric(there)() + (-step if result["side"] == "left" else step)
        )
        assert abs(numeric(summed(result), x)(point) - numeric(inverse, x)(point)) < step**4.1


def test_lists_have_their_zeros():
    assert run("series", "sec(x)", "--egf", "-n", 7, "-f", "list") == ", ".join(
        str(abs(sympy.euler(n))) for n in range(8)
    )
    assert run("series", "x", "-n", 3, "-f", "list") == "0, 1, 0, 0"
    assert run("series", "x/(x^2 - 1)", "--about", "-oo", "-n", 3, "-f", "list") == "0, 1, 0, 1"
    assert run("laplace", "sin(t)", "-n", 3, "-f", "list") == "0, 1, 0, -1"
    assert run("invert", "1/(s^2 + 1)", "-n", 3, "-f", "list") == "0, 1, 0, -1/6"
    assert run("bell", "0..6", "--rule", 1, "-f", "list") == ", ".join(str(sympy.bell(n)) for n in range(7))
    assert run("bell", "1..3", "1..3", "--rule", 1, "-f", "list") == "1, 1, 1, 1, 3, 1"
    assert run("bell", 4, "2..3", "--rule", 1, "-f", "bfile") == "2 7\n3 6"
    assert run("convolve", "--power", 2, "--values", "1,1", "-f", "bfile") == "0 1\n1 2\n2 1"


@pytest.mark.parametrize(
    ("arguments", "flag", "function"),
    [
        (("series", BELL_EGF, "--egf", "-n", 30), "--egf", BELL_EGF),
        (("series", CATALAN_OGF, "-n", 30), "--ogf", CATALAN_OGF),
        (("series", "1/(q - q^2)^2"), "--ogf", "1/(q - q^2)^2"),
        (("laplace", "tan(t)"), "--egf", "tan(z)"),
        (("bell", "0..12", "--rule", 1), "--egf", BELL_EGF),
    ],
)
def test_a_b_file_that_we_write_passes_check(arguments, flag, function, tmp_path):
    run(*arguments, "-f", "bfile", "-o", tmp_path / "b.txt")
    assert "1 ok" in run("check", tmp_path / "b.txt", flag, function)
    assert call("check", tmp_path / "b.txt", flag, f"2*({function})").exit_code == 1


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("series", "sqrt(x)", "-f", "list"), "sqrt(x)"),
        (("series", "log(x)", "-f", "bfile"), "log(x)"),
        (("series", "exp(x)", "-f", "bfile"), "--egf"),
        (("series", "1/x", "--egf"), "1/x"),
        (("series", "x", "--about", "x"), "holds the variable"),
        (("series", "abs(x)", "--assume", "x<0"), "0-"),
        (("series", "x", "-n", -1), "0 or more"),
        (("series", "x", "-n", 10**6), "limit"),
        (("series", "exp(1/x)"), "essential"),
        (("series", "2", "--revert"), "no inverse"),
        (("series", "log(x)", "--revert"), "logarithm"),
        (("series", "exp(x)", "--steps", "-f", "list"), "--steps"),
        (("laplace", "Heaviside(t - 1)", "-f", "list"), "exp(-s)"),
        (("laplace", "t", "--closed", "-f", "list"), "--closed"),
        (("laplace", "t", "--at", 1, "-f", "bfile"), "--at"),
        (("invert", "s/(s + 1)", "-f", "list"), "DiracDelta"),
        (("invert", "1/sin(t)"), "series"),
        (("bell", 3, "-f", "bfile"), "whole numbers"),
    ],
)
def test_refusals(arguments, words):
    assert words in refusal(*arguments)


@pytest.mark.parametrize(
    ("arguments", "right", "wrong"),
    [
        (("1/log(x)", "--about", 1), "1/(x-1) + 1/2", "1/(x-1) + 1/2 + (x-1)/12 + ..."),
        (("x*sqrt(1-x)", "--about", "1-"), "sqrt(1-x) + O(1-x)", "sqrt(1-x) + O((1-x)^2)"),
        (("1/(1-s)", "--about", "-oo"), "-1/s - 1/s^2", "-1/s + 1/s^2"),
        (("exp(x)/(1+x)", "--about", "oo"), "exp(x)*(1/x - 1/x^2)", "exp(x)/(2+x)"),
        (("log(1/(1-x))",), "-log(1-x)", "-log(1-x) + x^70"),
        (("sin(2x) + x^40",), "2x", "2 sin(x) cos(x)"),
        ((BELL_EGF, "--egf"), "1, 1, 2, 5, 15, ...", "1, 1, 2, 5, 14"),
        ((BELL_EGF, "--egf"), "1 + x + 2x^2", "1 + x + x^2"),
        (("exp(a*x)", "--set", "a=2"), "1 + a*x", "1 + x"),
        (("exp(x)",), "1, 1, 0.5, 0.167", "1, 1, 0.5, 0.166"),
    ],
)
def test_expect(arguments, right, wrong):
    codes = [call("series", *arguments, "-n", 1, "--expect", claim).exit_code for claim in (right, wrong)]
    assert codes == [0, 1]


def test_the_table_of_a_claims_file(tmp_path):
    tables = [
        f"function = '{BELL_EGF}'\negf = true\ncoefficients = [1, 1, 2, 5, 15]",
        "function = 'log(a*y)'\nvar = 'y'\nset = {a = 1}\nabout = 1\nseries = '(y-1) - (y-1)^2/2'",
        "function = 'sin(x)^2'\nequals = '(1 - cos(2x))/2'",
        "function = 'sin(x)'\nequals = 'x - x^3/6'",
        "function = 'atan(x)'\nabout = 'oo'\nseries = 'pi/2 + 1/x'",
        "function = 'sqrt(x)'\ncoefficients = [0, 0]",
    ]
    (tmp_path / "a.toml").write_text("".join(f"[[series]]\n{table}\n" for table in tables))
    results = json.loads(call("check", tmp_path / "a.toml", "-f", "json").stdout)["results"]
    assert [result["status"] for result in results] == ["ok"] * 3 + ["mismatch"] * 2 + ["error"]


def test_the_steps_end_in_the_derivatives_at_the_point():
    [*_, last] = data("series", "exp(sin(x))", "--about", "pi", "-n", 4, "--steps")["steps"]
    function = sympy.exp(sympy.sin(x))
    assert last["derivatives"] == [str(function.diff(x, n).subs(x, sympy.pi)) for n in range(5)]


def test_latex_compiles_and_fits(tmp_path):
    jobs = [
        (BELL_EGF, "--egf", "-n", 25),
        ("tan(x)", "--about", "pi/2"),
        ("asin(x)", "--about", "1-"),
        ("asinh(x)", "--about", "-oo"),
        ("exp(sin(x))", "--about", "pi", "--steps", "-n", 3),
    ]
    body = "\n".join(run("series", *job, "-f", "latex") for job in jobs)
    typeset(
        rf"\documentclass{{article}}\usepackage{{amsmath}}\begin{{document}}{body}\end{{document}}", tmp_path
    )


def test_the_api():
    a = sympy.Symbol("a", positive=True)
    assert same(api.series(sympy.sqrt(a**2 + x), 1).to_sympy(), a + x / (2 * a))
    for infinity in (math.inf, sympy.oo, "oo"):
        assert same(api.series(x / (x + 1), 1, about=infinity).to_sympy(), 1 - 1 / x)
    assert api.series("log(x)", about=1).to_dict() == data("series", "log(x)", "--about", 1)
    assert not api.series(BELL_EGF, egf=True, expect=[1, 1, 3]).ok
    assert same(api.series(api.series("sin(x)", 3)).to_sympy(), x - x**3 / 6)
    with pytest.raises(api.BellError):
        api.series("x", about=math.nan)


def _terms(*arguments):
    """None where the input is refused."""
    result = call("series", *arguments, "-f", "json")
    return None if result.exit_code else json.loads(result.stdout)["terms"]


def _agree(ours, theirs):
    if ours == theirs:
        return True
    gap = sympy.sympify(ours) - sympy.sympify(theirs)
    values = {symbol: sympy.Rational(3 + k, 7) for k, symbol in enumerate(sorted(gap.free_symbols, key=str))}
    return abs(gap.subs(values).evalf(30)) < 1e-20


def test_no_expansion_of_the_shared_data_is_wrong():
    verdicts, rows = {}, shared_rows("expansions.jsonl")
    for row in rows:
        if (terms := _terms(row["input"], "--var", "t", "-n", row["order"])) is not None:
            ours, theirs = (
                {(sympy.sympify(term["power"]), term["log"]): term["coefficient"] for term in side}
                for side in (terms, row["terms"])
            )
            verdicts[row["input"], row["order"], len(verdicts)] = all(
                _agree(ours.get(key, "0"), theirs.get(key, "0")) for key in ours | theirs
            )
    assert len(verdicts) >= 0.95 * len(rows)
    assert [name for name, is_right in verdicts.items() if not is_right] == []


def test_no_generating_function_of_the_shared_data_is_wrong():
    verdicts, rows = {}, shared_rows("generating-functions.jsonl")
    for row in rows:
        powers = [str(row["start"] + k * row["step"]) for k in range(len(row["terms"]))]
        flags = ["--egf"] if row["exponential"] else []
        if (terms := _terms(row["formula"], "-n", powers[-1], *flags)) is not None:
            ours = {term["power"]: term["coefficient"] for term in terms}
            verdicts[row["id"]] = [ours.get(power, "0") for power in powers] == row["terms"]
    assert len(verdicts) >= 0.95 * len(rows)
    assert [name for name, is_right in verdicts.items() if not is_right] == []
