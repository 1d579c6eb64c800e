"""Recurrences of D-finite functions: as a result, and as the fast way to a long series."""

import csv
import json
import math
import tracemalloc
from collections import deque
from unittest import mock

import pytest
import sympy
from hypothesis import given, seed, settings
from hypothesis import strategies as st
from support import call, data, refusal, run, typeset

from bellcli import api
from bellcli.dfinite import continuation
from bellcli.jobs import expansion, series
from bellcli.laplace import remainder
from bellcli.laplace.result import Continued
from bellcli.render.series import render_series
from bellcli.render.style import Style

ORDER = 60
FORMATS = ("text", "list", "bfile", "csv", "json")


def both_ways(*arguments):
    """Requires the same output from the recurrence and the general engine. Tells whether the first was used."""
    outputs = []
    with (
        mock.patch.object(continuation, "_WORK_PER_TERM", 1000),
        mock.patch.object(continuation, "Continued", wraps=Continued) as used,
    ):
        for least in (0, ORDER + 1):
            with (
                mock.patch.object(expansion, "LONG_ORDER", least),
                mock.patch.object(series, "LONG_ORDER", least),
            ):
                result = call(*arguments, "-n", ORDER)
                outputs.append((result.exit_code, result.stdout, result.stderr))
    assert outputs[0] == outputs[1]
    return used.called


ARGUMENTS = st.sampled_from(["t", "-2*t", "t^2", "t/3", "t + t^2/2", "t/(1 - t)", "1 - sqrt(1 - t)"])
OUTER = "exp(_) sin(_) cosh(_) log(1+_) atan(_) asin(_) J0(_) erf(_) Si(_) 1/(1-_) (1+_)^(-2/3) hyper([1/2],[3],_)"
LEAVES = st.builds(lambda f, u: f.replace("_", f"({u})"), st.sampled_from(OUTER.split()), ARGUMENTS)
SHAPES = ["{}", "{} + {}", "({})*({})", "diff({}, t)", "Integral({}, t)", "sqrt(t)*({})", "t^3 - {}"]
FUNCTIONS = st.builds(str.format, st.sampled_from(SHAPES), LEAVES, LEAVES)


@seed(1)
@settings(max_examples=max(40, settings.default.max_examples // 4), deadline=None)
@given(FUNCTIONS, st.sampled_from(["laplace", "invert", "series", "series --egf"]), st.sampled_from(FORMATS))
def test_the_recurrence_gives_what_the_general_engine_does(function, command, chosen):
    if command == "invert" and "diff" not in function and "Integral" not in function:
        function = str(api.series(function, 0).to_dict()["expression"])
        function = f"({sympy.sympify(function).subs('t', sympy.sympify('1/s'))})/s"
    both_ways(*command.split(), function, "-f", chosen)


@pytest.mark.parametrize(
    "job",
    [
        "laplace exp(-t)/(1-t) -f bfile",
        "laplace airyai(t)",
        "laplace sqrt(t)*exp(t)+sin(t) -f json",
        "laplace sin(1+t)/(1-t) -f csv",
        "laplace exp(asin(t)) -f latex",
        "laplace J0(2*sqrt(t))*cos(t) -f table",
        "invert exp(-1/s)/sqrt(s)",
        "series 2/(1+sqrt(1-4*x)) -f list",
        "series exp(x)/x^3 -f list",
        "series x*exp(x) --about 1",
        "series sqrt(x^2+1) --about oo",
        "series polylog(3,x)+elliptic_k(x)",
        "series exp(x) -f bfile",
    ],
)
def test_each_kind_takes_the_recurrence(job):
    assert both_ways(*job.split())


@pytest.mark.parametrize(
    "function", ["(1+x)^50", "legendre(40, x)", "exp(x) + x^50*log(x)", "exp(x) + x^(101/2)", "exp(sin(x))"]
)
def test_what_begins_or_ends_late_is_left_to_the_general_engine(function):
    assert not both_ways("series", function)


@pytest.mark.parametrize("command", ["laplace", "series", "series --egf", "series --about 0-", "invert"])
@pytest.mark.parametrize(
    "function", ["t^3*exp(sin(t/3))", "tan(t) + H(t - 1)*tan(t - 1)", "t^a*tan(t)", "1/cos(t)"]
)
def test_terms_that_are_put_off_are_the_same(command, function):
    def outputs():
        results = [call(*command.split(), function, "-n", 12, "-f", chosen) for chosen in (*FORMATS, "latex")]
        return [(result.exit_code, result.stdout, result.stderr) for result in results]

    plain = outputs()
    with mock.patch.object(remainder, "_LONG_SERIES", 1):
        assert outputs() == plain


def test_long_series_against_sympy():
    assert run("laplace", "exp(-t)/(1-t)", "-n", 400, "-f", "list").split(", ")[-1] == str(
        sympy.subfactorial(400)
    )
    assert api.series("(1 - sqrt(1 - 4x))/(2x)", 300).to_sympy().coeff("x", 300) == sympy.catalan(300)


def test_a_long_series_is_never_held_whole():
    request = expansion.ExpansionRequest("exp(-t)/(1-t)", order=1500)
    found = expansion.run(request).expansion
    for chosen in FORMATS:
        deque(render_series(expansion.run(request._replace(order=2)).expansion, Style(chosen)), 0)
        tracemalloc.start()
        length = sum(map(len, render_series(found, Style(chosen))))
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert peak < length / 10


def test_a_late_fraction_leaves_no_half_of_a_b_file():
    assert "a(101) is" in refusal("series", "2^100/(1 - x/2)", "-n", 400, "-f", "bfile")


N, A, B = sympy.symbols("n a b")


@pytest.mark.parametrize(
    ("job", "term"),
    [
        ("laplace exp(-t)/(1-t)", sympy.subfactorial),
        ("laplace exp(2*a*t-t^2)", lambda n: sympy.hermite(n, A)),
        ("invert exp(-a/s)/s", lambda n: (-A) ** n / math.factorial(n) ** 2),
        ("invert 1/(p-2)^2 --frequency p", lambda n: n * sympy.Integer(2) ** (n - 1) / math.factorial(n)),
        ("series (1-sqrt(1-4*x))/(2*x)", sympy.catalan),
        ("series 1/sqrt(1-2*a*x+x^2)", lambda n: sympy.legendre(n, A)),
        ("series x/(1-x-x^2)+x^7", lambda n: sympy.fibonacci(n) + int(n == 7)),
        ("series -log(1-x)/(1-x)", sympy.harmonic),
        ("series hyper([a],[b],x) --egf", lambda n: sympy.rf(A, n) / sympy.rf(B, n)),
        ("series exp(x)/x^2", lambda n: 1 / sympy.factorial(n + 2)),
        ("series 1/x --about a", lambda n: (-1) ** n / A ** (n + 1)),
        ("series x/(x-2) --about oo", lambda n: 2**n),
        ("series (1+x)^30", lambda n: math.comb(30, n)),
    ],
)
def test_the_recurrence_and_its_first_terms_give_the_sequence(job, term):
    found = data(*job.split(), "--recurrence")
    values = {item["index"]: sympy.sympify(item["value"]) for item in found["initial"]}
    lead, *others = [(item["shift"], sympy.sympify(item["factor"])) for item in found["factors"]]
    for n in range(found["start"], 12):
        values[n] = sympy.cancel(-sum(p.subs(N, n) * values[n - j] for j, p in others) / lead[1].subs(N, n))
    assert len(values) >= 12
    assert all(sympy.cancel(value - term(n)) == 0 for n, value in values.items())


@pytest.mark.parametrize(
    "function",
    "besselj(2,x) besseli(1,x) legendre(7,x) chebyshevt(7,x) chebyshevu(7,x) gegenbauer(7,3,x) jacobi(7,1,2,x) "  # noqa: SIM905
    "hermite(7,x) hermite_prob(7,x) laguerre(7,x) assoc_laguerre(7,2,x)".split(),
)
def test_each_equation_of_second_order(function):
    x, a = sympy.Symbol("x"), sympy.Function("a")
    known = sympy.series(sympy.sympify(function), x, 0, 12).removeO()
    relation = api.series(function, recurrence=True).to_sympy()
    assert all(relation.subs(N, n).replace(a, lambda k: known.coeff(x, k)) == 0 for n in range(5, 12))


def test_the_formats(tmp_path):
    job = ("laplace", "exp(t + t^2/2)", "--recurrence")
    assert run(*job) == "a(n) = a(n - 1) + (n - 1)*a(n - 2) for n >= 2\na(0) = 1\na(1) = 1"
    assert run(*job, "-n", 5).endswith("a(5) = 26")
    assert "a(n)/s^(n + 1)" in run(*job, "-f", "table")
    assert ["start", "2", ""] in csv.reader(run(*job, "-f", "csv").split("\n"))
    assert api.laplace(job[1], recurrence=True).to_dict() == json.loads(run(*job, "-f", "json"))
    assert run("series", "(1 + a*x)^n", "--recurrence").startswith("k*c(k) = ")
    typeset(run("series", "J0(a*x)*exp(x)/(1 - x)", "--recurrence", "--standalone"), tmp_path)


@pytest.mark.parametrize(
    ("job", "reason"),
    [
        ("series 1+tan(x)", "tan(x) is not known to be D-finite"),
        ("laplace exp(sin(t))", "is not known to be D-finite"),
        ("series x/(exp(x)-1)", "is not known to be D-finite"),
        ("series exp(x)+x^30*log(x)", "form no sequence"),
        ("series exp(x)+x^(61/2)", "form no sequence"),
        ("series exp(x)+x^(20*sqrt(2))", "form no sequence"),
        ("series 1+x+O(x^2)", "O-term"),
        ("series sin(x) --revert", "reversion"),
        ("series 1/(1-x^1000)", "the order of a recurrence"),
        ("laplace sin(t) --closed", "does not go with --closed"),
        ("series sin(x) --decimal", "does not go with --decimal"),
        ("series sin(x) -f list", "does not go with -f list"),
    ],
)
def test_refusals(job, reason):
    assert reason in refusal(*job.split(), "--recurrence")
