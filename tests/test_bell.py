import csv
import json
from fractions import Fraction
from math import comb, factorial, prod

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from support import call, data, refusal, run, same, shared, shared_rows, t, typeset

ALGORITHMS = ["auto", "partitions", "recurrence", "convolution", "factorized", "shifted", "series"]
X = sympy.symbols("x1:13")
rationals = st.fractions(-9, 9, max_denominator=4)


def listed(values):
    return ",".join(map(str, values))


def numbers(*arguments):
    return [Fraction(line) for line in run("bell", *arguments).splitlines()]


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_against_sympy(algorithm):
    for item in data("bell", "0..7", "0..8", "--algorithm", algorithm)["polynomials"]:
        n, k = item["n"], item["k"]
        assert same(item["value"], sympy.bell(n, k, X[: n - k + 1]) if k <= n else 0), item


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_edge_cases_at_values(algorithm):
    for indices, expected in {(0, 0): 1, (4, 0): 0, (2, 5): 0, (0, 1): 0, (0,): 1}.items():
        assert numbers(*indices, "--values", "7", "--algorithm", algorithm) == [expected]


@given(
    st.integers(1, 9),
    st.sampled_from([[], ["K"], ["--nested", "2"], ["--nested", "4"]]),
    st.integers(0, 9),
    st.booleans(),
    st.one_of(st.none(), st.sampled_from(["j^2 - 3j + 2", "a^j/j + b", "sqrt(j)", "(-1)^j/j"])),
    st.integers(0, 2),
)
def test_all_algorithms_print_the_same(n, kind, k, ordinary, rule, zeros):
    n = min(n, 5) if "4" in kind else n
    arguments = [f"1..{n}", *[k if word == "K" else word for word in kind], *["--ordinary"] * ordinary]
    arguments += ["--rule", rule] if rule else ["--leading-zeros", zeros]
    assert len({run("bell", *arguments, "--algorithm", name) for name in ALGORITHMS}) == 1


def test_streaming_past_the_remembered_weights():
    for indices in (["35"], ["40", "6"], ["36", "--ordinary", "--leading-zeros", "2"]):
        assert run("bell", *indices) == run("bell", *indices, "--algorithm", "convolution")


def test_ordinary_polynomials_are_coefficients_of_powers():
    inner = sum(x * t**j for j, x in enumerate(X[:6], 1))
    assert same(run("bell", 6, 3, "--ordinary"), sympy.expand(inner**3).coeff(t, 6))
    assert same(run("bell", 4, "--ordinary"), sum(sympy.expand(inner**k).coeff(t, 4) for k in range(5)))


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_triangles(algorithm):
    triangles = json.loads(shared("data/triangles.json").read_text())
    rules = {
        "A008277": "1",
        "A008275": "(-1)^(j-1) (j-1)!",
        "A105278": "j!",
        "A008297": "(-1)^j j!",
        "A059297": "j",
    }
    for name, triangle in triangles.items():
        for n, row in enumerate(triangle["rows"], triangle["first_n"]):
            if triangle["first_k"] is None:
                polynomial = sympy.Poly(run("bell", n, "--algorithm", algorithm))
                assert sorted(polynomial.coeffs()) == sorted(map(int, row))
            else:
                columns = f"{triangle['first_k']}..{n}"
                assert run("bell", n, columns, "--rule", rules[name], "--algorithm", algorithm).split() == row


@pytest.mark.parametrize("depth", [1, 2, 3, 4])
def test_nested_against_direct_differentiation(depth):
    prefixes = list("fgh"[:depth]) if depth <= 3 else [f"f{i}_" for i in range(1, 5)]
    layers = [sympy.symbols(f"{prefix}1:6") for prefix in prefixes]
    derivative = prod(layer[0] for layer in layers)
    for n in range(1, 5):
        assert same(run("bell", n, "--nested", depth), derivative)
        chain = [prod(inner[0] for inner in layers[i + 1 :]) for i in range(depth)]
        derivative = sum(
            derivative.diff(f[j]) * f[j + 1] * slope for f, slope in zip(layers, chain) for j in range(4)
        )


def test_nested_values_are_outermost_first():
    expected = sympy.exp(sympy.sin(t)).diff(t, 4).subs(t, 0)
    assert numbers(4, "--nested", 2, "--values", "1,1,1,1", "--values", "1,0,-1,0") == [expected]


def test_a_large_index_modulo_primes():
    stirling = sum((-1) ** (40 - i) * comb(40, i) * i**400 for i in range(41)) // factorial(40)
    assert numbers(400, 40, "--rule", "1") == [stirling]
    assert numbers(401, 41, "--rule", "-j!") == [-comb(400, 40) * factorial(401) // factorial(41)]


@given(st.lists(rationals, min_size=12, max_size=12), st.integers(1, 3), st.integers(1, 4))
def test_composition_relations(x, k1, k2):
    def column(k, values, *more):
        return numbers("1..12", k, "--values", listed(values), *more)

    assert column(k1 * k2, x, "--ordinary") == column(k2, column(k1, x, "--ordinary"), "--ordinary")  # (19)
    twice, swapped = column(k2, column(k1, x)), column(k1, column(k2, x))
    weight = Fraction(factorial(k1) ** k2 * factorial(k2), factorial(k1 * k2))
    assert column(k1 * k2, x) == [weight * value for value in twice]  # (20)
    ratio = Fraction(factorial(k1) ** (k2 - 1), factorial(k2) ** (k1 - 1))
    assert swapped == [ratio * value for value in twice]  # (21)


@given(st.lists(rationals, min_size=1, max_size=6), st.integers(1, 5), st.booleans())
def test_recover_undoes_bell(x, k, ordinary):
    flag = ["--ordinary"] * ordinary
    x = [Fraction(0)] * (len(x) % 2) + [abs(x[0]) + 1 if k % 2 == 0 else x[0] or Fraction(-2), *x[1:]]
    top = k * (1 + (x[0] == 0)) + len(x) - 1 - (x[0] == 0)
    y = numbers(f"{k}..{top}", k, "--values", listed(x + [0] * top), *flag)
    assert data("recover", k, "--values", listed(y), *flag) == {"start": 1, "values": [str(v) for v in x]}


@given(
    st.lists(rationals, min_size=4, max_size=4).filter(lambda x: x[0]),
    st.integers(-3, 3).filter(bool),
    st.integers(-2, 2),
)
def test_a_power_undoes_a_root(x, k, shift):
    root = data("convolve", "--power", f"1/({k})", "--values", listed(x), "--start", shift * k, "--terms", 4)
    back = data(
        "convolve", "--power", k, "--values", listed(root["values"]), "--start", root["start"], "--terms", 4
    )
    assert back == {"start": shift * k, "values": [str(value) for value in x]}


def test_convolve():
    assert run("convolve", "--power", 3, "--values", "1,1") == "1, 3, 3, 1"
    assert run("convolve", "--power", -1, "--values", "1,-1,-1", "--terms", 7) == "1, 1, 2, 3, 5, 8, 13"
    assert run("convolve", "--power", "1/2", "--rule", "4^j", "--terms", 5) == ", ".join(
        str(comb(2 * j, j)) for j in range(5)
    )
    assert run("convolve", "--power", "1/3", "--values", "-8", "--terms", 1) == "-2"
    even = call("convolve", "--power", "1/2", "--values", "2,4", "--terms", 2)
    assert (even.stdout, "negative" in even.stderr) == ("sqrt(2), sqrt(2)\n", True)
    assert "no real root" in call("convolve", "--power", "1/2", "--values", "-1,1").stderr
    assert "2 does not divide" in refusal("convolve", "--power", "1/2", "--values", "0,1")
    assert "2 does not divide" in refusal("recover", 2, "--values", "0,1,1")


@given(st.integers(2, 12), st.integers(0, 12), st.integers(0, 2))
def test_counted_operations_against_the_paper(k, spare, zeros):
    n = k * (zeros + 1) + spare
    arguments = "bell", n, k, "--values", listed([0] * zeros + [3] * n), "--compare"
    trials = {trial["algorithm"]: trial for trial in data(*arguments)["comparison"]}
    assert all(trial["agrees"] for trial in trials.values())
    p = sorted(sympy.factorint(k, multiple=True), reverse=True)
    sums = [j - sum(p[:j]) for j in range(1, len(p) + 1)]
    b, c = (
        2 + 2 * sum(u * q for u, q in zip(sums, p)),
        sum(u * u * q for u, q in zip(sums, p)) - sum(p) + 2 * len(p),
    )
    assert trials["factorized"]["predicted"] == sum(p) * n**2 + b * n + c  # (30) as printed
    gaps = [
        trials[name]["operations"] - trials[name]["predicted"]
        for name in ("convolution", "factorized", "shifted")
    ]
    assert gaps == [0, 1 - len(p), 1 - len(p) + k * zeros - max(0, zeros + len(p) - sum(p))]


def test_compare_passes_over_what_would_take_long():
    assert "partitions was skipped" in run("bell", 200, 24, "--rule", "j", "--compare")


def test_formats():
    assert data("bell", 4, 2) == {"polynomials": [{"n": 4, "k": 2, "value": "4*x1*x3 + 3*x2^2"}]}
    assert list(csv.reader(run("bell", 1, "--values", "J0(1)", "-f", "csv").splitlines()))[1] == [
        "1",
        "",
        "besselj(0, 1)",
    ]
    assert run("bell", 2, "--symbol", "g", "--inline") == "g_{1}^{2} + g_{2}"
    rows = [line.split() for line in run("bell", "0..4", "0..4", "--rule", 1, "-f", "table").splitlines()]
    assert rows[-2:] == [["3", "0", "1", "3", "1"], ["4", "0", "1", "7", "6", "1"]]


def test_tables_fit_the_page(tmp_path):
    jobs = [["1..10"], ["1..7", "--nested", 3], ["1..4", "--nested", 5], ["0..8", "0..8", "--rule", 1]]
    jobs += [["0..6", "0..6"], [90, "--rule", "j!"], [20, 6, "--compare"]]
    body = "\n".join(run("bell", *job, "-f", "latex") for job in jobs)
    body += run("laplace", "exp(J1(1 + sin(t)))", "-n", 5, "--steps", "-f", "latex")
    frame = run("convolve", "--power", "1/2", "--values", "2,1", "--standalone")
    typeset(frame.replace(r"\end{document}", body + "\n\\end{document}"), tmp_path)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ([6, 2, "--values", "1,2"], "5 values are needed"),
        ([-1], "0 or more"),
        ([3, -2], "0 or more"),
        (["3..x"], "not an index"),
        ([3, "--values", "1,2,?"], "unexpected character"),
        ([3, "--rule", "1/(j-2)"], "at j = 2"),
        ([3, "--nested", 2, "--values", "1,2,3"], "2 lists"),
        ([3, "--values", "1,2,3", "--leading-zeros", 1], "not zero"),
    ],
)
def test_errors(arguments, words):
    assert words in refusal("bell", *arguments)


@pytest.mark.parametrize(
    "content",
    ["2\n3\n5\n", "2,3,5", "2, 3,\n5\n", "2\t3\t5", "2 3 5", "2;3;5", "[2, 3, 5]", "value\r\n2\r\n\r\n3\r\n5", "x\n2\n3\n5",
     'My values\n\n"x_j",\n"2",\n"3",\n"5",', "# b-file\n0 9\n1 2\n2 3\n3 5\n", "n,a(n)\n1,2\n2,3\n3,5", "1 + 1\n6/2\n5.0"],
)  # fmt: skip
def test_values_files(content):
    assert run("bell", 3, "--values-file", "-", stdin=content) == str(2**3 + 3 * 2 * 3 + 5)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("1,5\n2,5\n3,5", "decimal comma"),
        ("1,5;2,5;3,5", "decimal comma"),
        ("1,5 2,5 3,5", "decimal comma"),
        ("4 7\n9 8\n1 3", "two columns"),
        ("1\n2\n3 +\n", "line 3"),
        ("1\n1/0\n3\n", "line 2"),
        ("1\nmissing\n3\n", "line 2"),
        ("a\n2\n3\n", "label or a parameter"),
        ("1,,3", "missing"),
        ("", "no values"),
        ("n,value\n", "no values"),
        ("n,value\n1,\n2,\n3,\n", "only one is filled"),
        ("n,value\n1,1\n2,about -3\n3,5\n", "line 3"),
    ],
)
def test_unclear_values_files(content, words):
    assert words in refusal("bell", 3, "--values-file", "-", stdin=content)


def test_both_methods_on_the_papers():
    for row in shared_rows("paper-series.jsonl"):
        arguments = "laplace", row["function"], "-n", len(row["coefficients"]) - 1
        assert run(*arguments, "--method", "bell") == run(*arguments, "--method", "series")


@pytest.mark.parametrize(
    "function",
    ["t/(exp(t)-1)", "(1+t)^(1+t)", "cos(sqrt(t))", "t cot(sin t)", "log(sin t) - log(t)", "J(7,t)/t^7", "t^2 + 1",
     "sqrt(t^2+t^3)", "atan(1/t)", "sqrt(-1 - I t)", "gamma(1 - sin t)", "2^t H(t-1)", "exp(t^30)", "abs(t-1)"],
)  # fmt: skip
def test_both_methods_beyond_plain_nesting(function):
    assert run("laplace", function, "-n", 5, "--method", "bell") == run("laplace", function, "-n", 5)


def test_steps():
    inner, outer = data("laplace", "exp(sin(t))", "-n", 5, "--steps")["steps"]
    assert (inner["outer"], outer["outer"], outer["inner"]) == ("sin(x)", "exp(x)", "sin(t)")
    assert outer["inner_derivatives"] == ["0", "1", "0", "-1", "0", "1"]
    assert [sympy.sympify(text) for text in outer["sums"]] == [
        1,
        1,
        1,
        0,
        -3,
        -8,
    ]  # formula (14) of the paper
    assert "Layer 2: f(x) = exp(x) about 0" in run("laplace", "exp(sin(t))", "--steps")


def test_a_lah_number_whose_primes_are_shared_among_the_cores():
    lah = sympy.binomial(999, 299) * sympy.factorial(1000) / sympy.factorial(300)
    assert int(run("bell", 1000, 300, "--rule", "j!")) == lah
