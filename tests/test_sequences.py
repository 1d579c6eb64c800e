"""Sequences, named polynomials and Jacobi's elliptic functions, against SymPy and mpmath."""

import subprocess
import sys
from importlib import import_module

import mpmath
import pytest
import sympy
from flint import acb, ctx, fmpq
from hypothesis import given, settings
from hypothesis import strategies as st
from support import ROOT, call, data, formula, refusal, run
from sympy.functions.combinatorial.numbers import stirling

from bellcli.constants.enclosure.balls import enclose_tree
from bellcli.constants.printing.text import to_string
from bellcli.constants.values.evaluation import evaluate
from bellcli.functions import FUNCTIONS, RARE
from bellcli.functions.differentiation import derivative
from bellcli.notes import collect_notes
from bellcli.reader.parser import parse
from bellcli.reader.rule import read_rule
from bellcli.syntax.text import to_text

x, a, b = sympy.symbols("x a b")
SEQUENCES = {
    "fibonacci(j) fib(j) Fibonacci[j]": sympy.fibonacci,
    "fibonacci(3-j)": lambda n: sympy.fibonacci(3 - n),
    "lucas(5-j) LucasL[5-j]": lambda n: sympy.lucas(5 - n),
    "catalan(j) Catalan(j) CatalanNumber[j]": sympy.catalan,
    "bernoulli(j) BernoulliB[j] bernfrac(j)": lambda n: sympy.bernoulli(n, 0),
    "bernoulli(j,1)": sympy.bernoulli,
    "euler(j) EulerE[j]": sympy.euler,
    "harmonic(j) HarmonicNumber[j]": sympy.harmonic,
    "harmonic(j,3) HarmonicNumber[j,3]": lambda n: sympy.harmonic(n, 3),
    "harmonic(j,-2)": lambda n: sympy.harmonic(n, -2),
    "Bell(j) BellB[j]": sympy.bell,
    "partition(j) numbpart(j) PartitionsP[j]": sympy.partition,
    "subfactorial(j)": sympy.subfactorial,
    "Stirling1(j,4) StirlingS1[j,4] stirling(j,4,1)": lambda n: stirling(n, 4, kind=1, signed=True),
    "Stirling2(j,4) StirlingS2[j,4] stirling(j,4) stirling(j,4,2)": lambda n: stirling(n, 4),
    "rf(-7/2,j-4) Pochhammer[-7/2,j-4]": lambda n: sympy.rf(sympy.S(-7) / 2, n - 4),
    "ff(9,j-3) FactorialPower[9,j-3]": lambda n: sympy.ff(9, n - 3),
    "prime(j^2) Prime[j^2]": lambda n: sympy.prime(n * n),
    "primepi(j^3-2) PrimePi[j^3-2]": lambda n: sympy.primepi(n**3 - 2),
    "primorial(j)": sympy.primorial,
    "sigma(j) sigma_1(j) DivisorSigma[1,j] \\sigma(j)": sympy.divisor_sigma,
    "sigma(j,3) sigma_3(j) sigma[3](j) \\sigma_{3}(j) DivisorSigma[3,j]": lambda n: sympy.divisor_sigma(n, 3),
    "sigma(j,-1)": lambda n: sympy.divisor_sigma(n) / n,
    "d(j) tau(j) numdiv(j) sigma_0(j)": sympy.divisor_count,
    "phi(j) EulerPhi[j] eulerphi(j) \\varphi(j)": sympy.totient,
    "mu(j) moebius(j) MoebiusMu[j]": sympy.mobius,
    "mu(j)^2": lambda n: sympy.mobius(n) ** 2,
    "omega(j) PrimeNu[j]": sympy.primenu,
    "2^omega(j) 2^primenu(j)": lambda n: 2 ** sympy.primenu(n),
    "Omega(j) bigomega(j) PrimeOmega[j]": sympy.primeomega,
    "gcd(j-6,12) GCD[j-6,24,36]": lambda n: sympy.gcd(n - 6, 12),
    "lcm(j-6,4) LCM[2,j-6,4]": lambda n: abs(sympy.lcm(n - 6, 4)),
    "mod(j-9,4) Mod[j-9,4]": lambda n: (n - 9) % 4,
    "C(j,3)": lambda n: sympy.binomial(n, 3),
}
POLYNOMIALS = {
    "legendre(j,x) LegendreP[j,x]": lambda n: sympy.legendre(n, x),
    "chebyshevt(j,x) ChebyshevT[j,x]": lambda n: sympy.chebyshevt(n, x),
    "chebyshevu(j-1,x) ChebyshevU[j-1,x]": lambda n: sympy.chebyshevu(n - 1, x),
    "hermite(j,x) HermiteH[j,x]": lambda n: sympy.hermite(n, x),
    "hermite_prob(j,x)": lambda n: sympy.hermite_prob(n, x),
    "laguerre(j,x) LaguerreL[j,x]": lambda n: sympy.laguerre(n, x),
    "assoc_laguerre(j,a,x) LaguerreL[j,a,x]": lambda n: sympy.assoc_laguerre(n, a, x),
    "gegenbauer(j,a,x) GegenbauerC[j,a,x]": lambda n: sympy.gegenbauer(n, a, x),
    "jacobi(j,a,b,x) JacobiP[j,a,b,x]": lambda n: sympy.jacobi(n, a, b, x),
    "bernoulli(j,x) BernoulliB[j,x]": lambda n: sympy.bernoulli(n, x),
    "euler(j,x) EulerE[j,x]": lambda n: sympy.euler(n, x),
    "bell(j,x) BellB[j,x]": lambda n: sympy.bell(n, x),
    "fibonacci(j+1,x)": lambda n: sympy.fibonacci(n + 1, x),
    "LucasL[j+2,x]": lambda n: sympy.fibonacci(n + 1, x) + sympy.fibonacci(n + 3, x),
}
ELLIPTIC = [p + q for p in "scdn" for q in "scdn" if p != q]


def term(rule, j):
    return formula(to_string(evaluate(read_rule(rule).formula, {"j": fmpq(j)})))


@pytest.mark.parametrize("spellings", SEQUENCES)
def test_terms_in_each_spelling(spellings):
    expected = [SEQUENCES[spellings](j) for j in range(1, 25)]
    for rule in spellings.split():
        assert [term(rule, j) for j in range(1, 25)] == expected, rule
    for j in (1, 12):
        ball = enclose_tree(read_rule(rule).formula, lambda _, j=j: acb(j))
        value = sympy.Rational(expected[j - 1])
        assert ball.is_finite() and ball.overlaps(acb(fmpq(value.p, value.q)))


@pytest.mark.parametrize("spellings", POLYNOMIALS)
def test_polynomials_in_each_spelling(spellings):
    for j in (0, 1, 2, 5):
        expected = POLYNOMIALS[spellings](j)
        for rule in spellings.split():
            assert sympy.expand(term(rule, j) - expected) == 0, (rule, j)
    assert (
        sympy.expand(
            formula(run("series", rule.replace("(j", "(5").replace("[j", "[5"), "--var", "x")) - expected
        )
        == 0
    )


@settings(max_examples=40, derandomize=True, deadline=None)
@given(st.integers(1, 10**14), st.integers(-50, 50), st.integers(-50, 50))
def test_arithmetic_functions(n, top, bottom):
    for name in ("divisor_sigma", "divisor_count", "totient", "mobius", "primenu", "primeomega"):
        assert term(f"{name}(j)", n) == getattr(sympy, name)(n)
    assert term(f"kronecker({top}, j)", bottom) == sympy.kronecker_symbol(top, bottom)


def test_lower_bounds_hold():
    for record in (record for record in FUNCTIONS.values() if record.at_least):
        for j in range(1, 40):
            bound = evaluate(record.at_least(parse("j")), {"j": fmpq(j)})
            assert term(f"{record.name}(j)", j) >= formula(to_string(bound)), (record.name, j)


def test_each_rare_function_is_named_under_its_family():
    families = {family: import_module(f"bellcli.functions.{family}") for family in RARE.values()}
    assert {record.name: name for name, family in families.items() for record in family.RECORDS} == RARE


def test_plain_input_loads_no_rare_family():
    code = "import sys; from bellcli.reader.parser import parse; parse('a(1+t)*mu(1+t)*sin(t)'); print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True, check=True
    ).stdout.split()
    assert not {"bellcli.reader.rare", *[f"bellcli.functions.{name}" for name in RARE.values()]} & {*loaded}


@pytest.mark.parametrize(
    ("source", "meaning"),
    [
        ("mu(1+t)", "mu*(1+t)"),
        ("sigma (t+1)", "sigma*(t+1)"),
        ("Catalan(t)", "Catalan*t"),
        ("prime*t + bell + gcd", "Symbol('prime')*t + Symbol('bell') + Symbol('gcd')"),
        ("Sum(mu(n+a)*t^n, (n,1,9))", "Sum(mu*(n+a)*t^n, (n,1,9))"),
        ("Sum(omega(n+1/2)*t^n, (n,1,9))", "Sum(omega*(n+1/2)*t^n, (n,1,9))"),
        ("Sum(sigma (n+1)*t^n, (n,1,9))", "Sum(sigma*(n+1)*t^n, (n,1,9))"),
        ("Sum(d(n+1)*t^n/d, (n,1,9))", "Sum(d*(n+1)*t^n/d, (n,1,9))"),
        ("Sum(sigma(2n+1)*t^n, (n,1,9))", "Sum(divisor_sigma(2n+1)*t^n, (n,1,9))"),
        ("Sum(t^d(n+1), (n,1,9))", "Sum(t^(divisor_count(n+1)), (n,1,9))"),
        ("Sum(Catalan(n-1)*t^n, (n,1,9))", "Sum(catalan(n-1)*t^n, (n,1,9))"),
        (r"\sum_{n=1}^{9} \mu^2(n) t^n", "Sum(mobius(n)^2*t^n, (n,1,9))"),
        ("Bessel_I(2, 2t)", "besseli(2, 2t)"),
    ],
)
def test_a_letter_is_a_sequence_only_at_an_index(source, meaning):
    assert to_text(parse(source)) == to_text(parse(meaning))


def test_a_parameter_that_is_set_is_no_index():
    assert run("laplace", "mu(1+a)*t", "--set", "a=2") == run("laplace", "3*mu*t")


@pytest.mark.parametrize(
    ("rule", "words"),
    [
        ("sigma(j)", "sum of divisors"),
        ("a + d(j-1)", "d is read as a factor"),
        ("H(j)", "harmonic"),
        ("pi(j)", "primepi"),
        ("bernoulli(j)", "-1/2"),
        ("stirling(j, 2)", "second kind"),
        ("JacobiSN(j, 1/2)", "modulus"),
    ],
)
def test_a_reading_in_doubt_gets_a_note(rule, words):
    with collect_notes() as notes:
        read_rule(rule)
    assert words in " ".join(notes)


@pytest.mark.parametrize(
    ("rule", "words"),
    [
        ("prime(j-1)", "from 1 up"),
        ("totient(j/2)", "whole number"),
        ("catalan(-j)", "from 0 up"),
        ("legendre(n, j)", "whole number"),
        ("F(j)", "fibonacci"),
        ("rf(j, -2)", "factorial power"),
        ("jacobi_ns(j-1, 1/2)", "pole"),
        *[(f"{name}(10^30*j)", "limit") for name in "prime primepi fibonacci catalan bell partition harmonic bernoulli primorial".split()],
        ("mobius(10^90 + 7*j)", "limit"),
        ("hermite(10^6, j)", "limit"),
    ],
)  # fmt: skip
def test_refusals(rule, words):
    assert words in refusal("bell", 2, "--rule", rule)


@pytest.mark.parametrize(
    "source", ["sigma(t)", "phi(t)", "fibonacci(t)", "legendre(t, 2)", "jacobi_sn(1, t)"]
)
def test_no_sequence_of_the_variable(source):
    assert "internal" not in refusal("laplace", source)


def number(ball):
    return mpmath.mpc(*(part.mid().str(40, radius=False) for part in (ball.real, ball.imag)))


@pytest.mark.parametrize("pq", ELLIPTIC)
def test_elliptic_values_and_derivatives(pq):
    for m in (0, 0.25, 1, 2.5, -3, 0.5 + 2j, -1 - 1j):
        node = parse(f"jacobi_{pq}(u, m)", ("u",))
        for u in (0.75, -7.5, 0.5 + 1.25j):
            with mpmath.workdps(40), ctx.workprec(200):
                step = mpmath.mpf(10) ** -12
                low, value, high = (mpmath.ellipfun(pq, u + k * step, m=m) for k in (-1, 0, 1))
                for tree, expected in ((node, value), (derivative(node, "u"), (high - low) / (2 * step))):
                    found = number(enclose_tree(tree, lambda name, u=u, m=m: acb(u if name == "u" else m)))
                    assert abs(found - expected) < 1e-18 * (1 + abs(expected)), (m, u)


@pytest.mark.parametrize("pq", ELLIPTIC)
@pytest.mark.parametrize(("point", "m"), [("0", "m"), ("0", "-7/3"), ("-2/3", "m"), ("3*elliptic_k(m)", "m")])
def test_elliptic_series(pq, point, m):
    terms = data("series", f"jacobi_{pq}({point} + x, {m})", "--var", "x", "-n", 7)["terms"]
    with mpmath.workdps(90), ctx.workprec(400):
        h = mpmath.mpf(10) ** -6

        def value(text):
            ball = enclose_tree(parse(text), lambda _: acb(fmpq(2, 7)))
            return mpmath.mpf(ball.real.mid().str(90, radius=False))

        total = sum(value(term["coefficient"]) * h ** int(term["power"]) for term in terms)
        assert abs(total - mpmath.ellipfun(pq, value(point) + h, m=value(m))) < h**7.5


@pytest.mark.parametrize("name", ["floor", "ceiling", "frac"])
@pytest.mark.parametrize("inner", ["y + x", "y - x", "x - y", "1/3 - 2*y - x^2"])
def test_rounding_about_a_parameter(name, inner):
    result = data("series", f"{name}({inner})", "--var", "x", "-n", 2)
    total = sum(sympy.S(term["coefficient"]) * x ** int(term["power"]) for term in result["terms"])
    for y in ("-13/5", "1/7", "22/7"):
        at = {x: sympy.Rational(1, 1000), "y": sympy.Rational(y)}
        assert total.subs(at) == sympy.S(f"{name}({inner})").subs(at)


def test_rounding_from_below_names_its_exception():
    assert "not a whole number" in call("series", "ceiling(y + x)", "--var", "x").stderr


@pytest.mark.parametrize(
    "source", ["jacobi_sc(t/1000, 1/2)", "jacobi_sn(I*t/1000, 1/2)", "harmonic(-t/999, 2)"]
)
def test_a_far_pole_leaves_no_value(source):
    assert "proved" not in call("laplace", source, "--at", 2, "-n", 0).stdout


def test_transform_of_a_polynomial_in_closed_form():
    s = sympy.Symbol("s")
    assert sympy.cancel(formula(run("laplace", "laguerre(4, t)", "--closed")) - (s - 1) ** 4 / s**5) == 0
