"""Pieces, impulses, sums and integrals: reading, printing and the way to and from SymPy."""

import subprocess
import sys

import pytest
import sympy
from hypothesis import given, seed, settings
from hypothesis import strategies as st
from support import run, typeset

from bellcli.arguments.formulas import Formulas
from bellcli.constants.decision.symbolic import to_sympy
from bellcli.errors import BellError, ReadError
from bellcli.notes import collect_notes
from bellcli.reader import binding
from bellcli.reader.assumptions import read_assumptions
from bellcli.reader.function import read_function
from bellcli.reader.nested import masked
from bellcli.reader.parser import parse
from bellcli.render import display
from bellcli.render.latex import Box, to_latex
from bellcli.syntax import tree
from bellcli.syntax.statements import Relation
from bellcli.syntax.text import to_text
from bellcli.syntax.tree import Call, Number, Symbol

t, a, b, k, u, z = sympy.symbols("t a b k u z")
TIMES = [sympy.Rational(n, 7) for n in (-3, 2, 5, 9, 13, 17, 24, 33, 50)]


def read(text):
    """Through our text, as SymPy reads it."""
    return sympy.sympify(to_text(parse(text)))


def alike(first, second):
    """Equal but for the letters of bound variables."""
    return first.as_dummy() == second.as_dummy()


BOX = "Piecewise((t, (t >= 1) & (t < 2)), (0, True))"
TWO = "Piecewise((sin(t), t < 1), (2, True))"


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        (TWO, None),
        ("Piecewise((1, t < 3), (2, t < 1), (3, t < pi), (4, True))", None),
        ("Piecewise((1, t < a), (2, t < b), (3, True))", None),
        ("Piecewise((1, (t < 1) | (t > 2)), (t, Or(t < 3/2, a > b)), (5, True))", None),
        ("Piecewise((1, ~(t < 1) & Not(t > 3)), (2, And(t**2 < 2, 0 < t)), (0, True))", None),
        ("Piecewise((1, Abs(t - 2) < 1), (2, Ne(t, 1)))", None),
        ("Piecewise((Piecewise((1, t < 1), (2, True)), t < 3), (4, True))", None),
        ("Piecewise((t, 1 <= t < 2))", BOX),
        ("Piecewise((t, 2 > t ≥ 1))", BOX),
        ("Piecewise[{{t, t >= 1 && t < 2}}]", BOX),
        ("Piecewise[{{0, t < 1 || t >= 2}}, t]", BOX),
        ("Piecewise((t^{1}, 1 <= t && t < 2), (0, True))", BOX),
        ("piecewise(t < 1, 0, t < 2, t)", BOX),
        ("piecewise(1 <= t and t < 2, t, 0)", BOX),
        ("Piecewise[{{Sin[t], t < 1}}, 2]", TWO),
        (r"\begin{cases} t & t \in [1,2) \\ 0 & \text{otherwise} \end{cases}", BOX),
        (r"\begin{cases} t, & \text{if } t \geq 1 \text{ and } t \lt 2, \\[2pt] 0, & else. \end{cases}", BOX),
        (r"\begin{cases} 0 & \text{if $t<1$ or $t>2$} \\ t & \mbox{otherwise} \\ \end{cases}", BOX),
        (
            r"\left\{\begin{array}{l@{}l} \sin t & \text{for } t<1 \\ 2 & 1 \le t < \infty \end{array}\right.",
            TWO,
        ),
        (r"\left\{\begin{aligned} &\sin t, && t &< 1 \\ &2, && t &\ge 1 \end{aligned}\right.", TWO),
        ("min(t, 2, a) + MAX(t, 1) + sgn(t - 1)", "Min(t, 2, a) + Max(t, 1) + sign(t - 1)"),
        (r"\max\{t, 1\} \operatorname{sgn}{\left(t - 1\right)}", "Max(t, 1)*sign(t - 1)"),
        (r"\left\lfloor \frac{t}{2} \right\rfloor \lceil t \rceil", "floor(t/2)*ceiling(t)"),
        (
            "2^Floor[t] ⌊t⌋ + ceil(t) + sin t sign(t-1)",
            "2**floor(t)*floor(t) + ceiling(t) + sin(t)*sign(t-1)",
        ),
        ("FractionalPart[t - 2]", "Piecewise((t - 2 - ceiling(t - 2), t < 2), (frac(t), True))"),
    ],
)
def test_signals_have_the_values_that_sympy_gives(text, meant):
    ours, theirs = read(text), sympy.sympify(meant or text)
    converted = to_sympy(Formulas([theirs]).tree(theirs))
    for time in TIMES:
        for values in ({t: time, a: 1, b: 3}, {t: time, a: 3, b: 1}):
            assert ours.subs(values) == theirs.subs(values) == converted.subs(values)


def test_ordered_pieces_need_two_steps_at_most():
    pieces = ", ".join(f"({n + 1}, t < {n + 1}*pi/2)" for n in range(30))
    terms = tree.summands(parse(f"Piecewise({pieces})"))
    assert len(terms) == 30
    assert max(sum(tree.is_call(factor, "Heaviside") for factor in tree.factors(term)) for term in terms) == 2


def test_at_a_whole_number_an_inequality_is_strict_or_not():
    text = "Sum(Piecewise((1, k < 2), (10, Eq(k, 2)), (100, k <= 4), (1000, True)), (k, 0, 5))"
    theirs = sympy.sympify(text)
    assert read(text).doit() == theirs.doit() == to_sympy(Formulas([theirs]).tree(theirs)).doit()
    assert run("bell", 3, "--rule", "Piecewise((1, j < 2), (5, j == 2), (0, True))") == run(
        "bell", 3, "--values", "1,5,0"
    )


@pytest.mark.parametrize(
    ("text", "noted"),
    [("(1, t < 1), (2, t > 2)", True), ("(1, t < 1)", True), ("(1, 0 < t < a), (2, t > a)", False)],
)
def test_a_gap_after_zero_gets_a_note(text, noted):
    with collect_notes() as notes:
        parse(f"Piecewise({text})")
    assert bool(notes) == noted


RUNNING = "Integral(sin(u), (u, 0, t))"
STAIRS = "Sum(Heaviside(t - k), (k, 0, oo))"
ROOTS = "RootSum(z**3 + z + 1, Lambda(z, exp(z*t)))"
OPERATORS = [
    (RUNNING, RUNNING),
    ("Integrate[Sin[x], {x, 0, t}]", RUNNING),
    ("int(sin(tau), tau=0..t)", RUNNING),
    ("int(sin(t), t, 0, t)", RUNNING),
    (r"\int_0^t \sin\tau\,d\tau", RUNNING),
    (r"\int\limits^{t}_{0^-} \sin t \,\mathrm{d}t", RUNNING),
    (r"\int_0^t dv \sin v", RUNNING),
    ("∫₀ᵗ sin(τ) dτ", RUNNING),
    (r"\int_0^t \cos ut\,du", "Integral(cos(u*t), (u, 0, t))"),
    (r"\int_0^t c + d u \, du", "Integral(c + d*u, (u, 0, t))"),
    (r"\int_t^\infty \frac{u\,du}{1+u^4} + 1", "Integral(u/(1 + u**4), (u, t, oo)) + 1"),
    (r"\int_0^t \int_0^t t^2 dt\, dt", "Integral(v**2, (v, 0, u), (u, 0, t))"),
    ("Integrate[u v, {u, 0, t}, {v, 0, u}]", "Integral(u*v, (v, 0, u), (u, 0, t))"),
    ("Integral(exp(-au), (u, -oo, t))", "Integral(exp(-a*u), (u, -oo, t))"),
    (r"\int_0^t \cos u\,t\,du", "Integral(cos(u)*t, (u, 0, t))"),
    (r"\int_0^t u(\tau - 1) d\tau", "Integral(Heaviside(u - 1), (u, 0, t))"),
    ("conv(u*t, exp(t))", "Integral(u*v*exp(t - v), (v, 0, t))"),
    (STAIRS, STAIRS),
    ("Sum[H[t - n], {n, 0, Infinity}]", STAIRS),
    ("sum(u(t - n), n=0..infinity)", STAIRS),
    (r"\sum_{k \ge 0} u(t-k)", STAIRS),
    (r"\sum_{k=1}^\infty \sin k t + 1", "Sum(sin(k*t), (k, 1, oo)) + 1"),
    (f"{STAIRS} + k", f"{STAIRS} + k"),
    (f"{STAIRS}^2*{RUNNING}/2", f"{STAIRS}**2*{RUNNING}/2"),
    (ROOTS, ROOTS),
    (r"\sum_{z^3+z+1=0} e^{zt}", ROOTS),
    ("RootSum(w^3 + a*w + 1, Lambda(w, exp(w*t)), w)", "RootSum(z**3 + a*z + 1, Lambda(z, exp(z*t)), z)"),
    ("delta(t - a) + delta*t", "DiracDelta(t - a) + delta*t"),
    ("delta'(t) + Dirac(2, t) + dirac(t, 0)", "DiracDelta(t, 1) + DiracDelta(t, 2) + DiracDelta(t)"),
    (r"\delta''(t) + \sin t\,\delta^{(3)}(t - 1)", "DiracDelta(t, 2) + sin(t)*DiracDelta(t - 1, 3)"),
    ("min*t + max^2(1 + t) + floor", "Symbol('min')*t + Symbol('max')**2*(1 + t) + Symbol('floor')"),
    ("sign*(1 + t) + delta*(2 + t)", "Symbol('sign')*(1 + t) + delta*(2 + t)"),
]


@pytest.mark.parametrize(("text", "meant"), OPERATORS)
def test_operators_and_impulses_pass_through_text_latex_and_sympy(text, meant):
    node, theirs = parse(text), sympy.sympify(meant)
    ways = [
        node,
        parse(to_text(node)),
        parse(to_latex(node).text, latex=True),
        Formulas([theirs]).tree(theirs),
    ]
    for way in ways:
        for ours in (sympy.sympify(to_text(way)), to_sympy(way)):
            if theirs.has(sympy.RootSum):
                assert ours.poly.all_coeffs() == theirs.poly.all_coeffs()
                assert ours.fun(b) == theirs.fun(b)
            else:
                assert alike(ours, theirs)


@pytest.mark.parametrize(
    "text", [r"S_{\mu,\nu}(t)", r"S_{1,2}(t)", r"\mathrm{S}_{1,2}(1 + t)", r"S_{-1/2,\nu + 1}(2 t)"]
)
def test_lommels_function_reads_and_prints(text):
    assert tree.is_call(parse(text), "lommels2")
    assert to_latex(parse(text)).text == text


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (r"\begin{cases} t & 0<t<2 \\ f(t+2) = f(t) \end{cases}", "periodic"),
        (r"\begin{cases} t & 0<t<2 \end{cases}, \quad f(t) = f(t+2)", "periodic"),
        (r"\begin{cases} t & 0<t<2 \text{ periodic} \end{cases}", "'periodic' cannot be read"),
        (r"\begin{cases} t & 0<t<2 \end{cases} \quad \text{period } 2", "follows the cases"),
        (r"\begin{cases} t & t<1 \\ f(t-1) & t>1 \end{cases}", "unknown function"),
        (r"\begin{cases} t & t<1, t>2 \end{cases}", "goes on"),
        (r"\begin{cases} t & t \in \{0, 1\} \end{cases}", "interval"),
        (r"\begin{cases} t \\ 1 \end{cases}", "no condition"),
        (r"\begin{cases} t & t<1", "never closed"),
        ("Piecewise((1, 0 < t > 1))", "one way"),
        (r"\begin{cases} t & t<1 \quad 2 \end{cases}", "wide space"),
        ("Piecewise((1, t))", "no condition"),
        ("Piecewise(1, t < 1)", "no condition"),
        ("Piecewise((delta(t - 1), t >= 1))", "impulse"),
        ("Integral(t, (t, 1))", "limit"),
        ("Integral(1, (pi, 0, t))", "free letter"),
        ("Sum(oo, (k, 0, 1))", "finite"),
        (r"\int_0 t\,dt", "limits"),
        (r"\int_0^t u", "differential"),
        (r"\int_0^t 1 + \frac{du}{u}", "one term"),
        (r"\sum_{k=0}^{3} t + k", "outside the sum"),
        ("RootSum(sin(z), Lambda(z, z))", "polynomial"),
        ("DiracDelta(t, 1/2)", "whole number"),
        ("delta(a + b)", "unknown function"),
        ("max(t)", "2 arguments"),
        ("⌊t", "never closed"),
        ("t < 1", "unexpected"),
    ],
)
def test_bad_notation_is_refused_with_a_place_and_a_hint(text, message):
    with pytest.raises(ReadError, match=message) as caught:
        parse(text)
    assert caught.value.place
    assert caught.value.hint


@pytest.mark.parametrize(
    "text", [text for text, _ in OPERATORS] + [TWO, r"\begin{cases}1&t\in[0,1)\end{cases}"]
)
def test_a_formula_cut_short_never_crashes_the_reader(text):
    for end in range(len(text)):
        for part in (text[:end], text[end:], text[:end] + text[end + 1 :]):
            try:
                parse(part)
            except BellError:
                continue


@pytest.mark.parametrize("rest", [r"\text{ and period } T=2", r"\quad f(t+2)=f(t)", ", T = 2", "f(t+2) = t"])
def test_a_period_after_pasted_cases_is_never_dropped(rest):
    with pytest.raises(ReadError):
        read_function(r"f(t) = \begin{cases} t & 0<t<2 \end{cases} " + rest)


def test_earlier_readings_stay():
    assert read_function(r"\int_0^\infty e^{-st} t\,dt = \frac{1}{s^2}", either_side=True).variable == "s"
    assert read(r"2\left\{\begin{aligned} t \\ &+ 1 \end{aligned}\right\}") == 2 * t + 2
    assert read_function(r"f(t) = \begin{cases} 1 & t>1 \end{cases} = H(t-1)").expression == parse("H(t-1)")
    assert parse(r"S_{1,2}(1+t)").names == {"S1_2", "t"}
    assert parse("t^delta(1+t) sum int").names == {"t", "delta", "sum", "int"}
    assert parse(r"\frac{max}{2}").names == {"m", "a", "x"}


@pytest.mark.parametrize(
    "right",
    [r"\sum\limits_{k=0}^n k", "int(u, u=0..t)", r"\begin{cases} 1 & t=1 \\ 2, \quad t>1 \end{cases}"],
)
def test_the_signs_inside_an_operator_are_hidden_from_the_search_for_a_left_side(right):
    hidden = masked(f"f(t) = {right}")
    assert (len(hidden), hidden.count("="), hidden.count(">")) == (len(right) + 7, 1, 0)


@pytest.mark.parametrize("text", ["a != 0", "a ≠ 0", r"a \ne 0", r"a\neq0", "a nonzero", "a is non-zero"])
def test_a_parameter_may_be_assumed_unequal(text):
    assert read_assumptions([text]) == [(Symbol("a"), tree.ZERO, Relation.UNEQUAL)]


def test_an_abscissa_prints():
    node = Call("Max", -Call("Re", Symbol("a")), Call("Im", Symbol("b")), tree.ZERO)
    assert to_text(node) == "Max(-Re(a), Im(b), 0)"
    assert to_latex(node).text == r"\max(-\operatorname{Re}(a), \operatorname{Im}(b), 0)"
    assert to_sympy(node) == sympy.Max(-sympy.re(a), sympy.im(b), 0)


def test_wide_formulas_typeset_and_read_back(tmp_path):
    long = " + ".join(f"{n}*exp(-{n}*u)*t^{n}" for n in range(2, 18))
    polynomial = " + ".join(f"{1000 + n}*z^{n}" for n in range(12, -1, -1))
    texts = [
        f"Integral({long}, (u, 0, t))/3",
        f"Sum(({long})*Heaviside(t - u), (u, 0, oo))*({long})",
        f"RootSum({polynomial}, Lambda(z, ({polynomial})*exp(z*t)/7))",
        f"floor({long}) + ceiling(t/2) + DiracDelta({long}, 3) + Max({long}, {long})",
        " + ".join(text for _, text in OPERATORS),
    ]
    body = []
    for text in texts:
        equation = display.DisplayedEquation(display.whole(Box("f", 6)), parse(text))
        lines = "".join(display.display([equation]))
        back = parse(lines, start=lines.index("&=") + 2)
        if "RootSum" not in text:
            assert alike(to_sympy(back), to_sympy(parse(text)))
        body.append(lines)
    typeset("".join(display.document(body)), tmp_path)


def test_plain_input_loads_none_of_these_readers():
    code = (
        "import sys; from bellcli.reader.parser import parse; parse('exp(-a*t)*sin(t)'); print(*sys.modules)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {f"bellcli.reader.{name}" for name in ("pieces", "operators", "signals")} & set(loaded)


def grown(parts):
    letters = st.sampled_from("kut")
    return st.one_of(
        st.builds(tree.add, parts, parts),
        st.builds(tree.multiply, parts, parts),
        st.builds(lambda part: -part / 3, parts),
        st.builds(lambda part: part**2, parts),
        st.builds(Call, st.sampled_from(["floor", "ceiling", "frac", "sign"]), parts),
        st.builds(Call, st.sampled_from(["Min", "Max"]), parts, parts),
        st.builds(
            lambda body, k: binding.over_range(tree.SUM, body, k, tree.ZERO, Number(2)), parts, letters
        ),
        st.builds(
            lambda body, k, end: binding.over_range(tree.INTEGRAL, body, k, tree.ONE, end),
            parts,
            letters,
            parts,
        ),
    )


def fingerprint(expression, values):
    """An exact value that tells bound from free. An integral counts as its midpoint rule."""
    if isinstance(expression, sympy.Sum | sympy.Integral):
        *inner, (letter, low, high) = expression.limits
        body = expression.func(expression.function, *inner) if inner else expression.function
        low, high = fingerprint(low, values), fingerprint(high, values)
        if isinstance(expression, sympy.Integral):
            return (high - low) * fingerprint(body, {**values, letter: (low + high) / 2})
        return sum(fingerprint(body, {**values, letter: sympy.Integer(n)}) for n in range(low, high + 1))
    parts = [fingerprint(part, values) for part in expression.args]
    return expression.func(*parts) if parts else values.get(expression, expression)


def value(node, values):
    """The same of a tree, with no use of the printers."""
    if isinstance(node, Number | Symbol):
        return values[node.name] if isinstance(node, Symbol) else sympy.Rational(str(node.value))
    if tree.is_call(node, tree.SUM, tree.INTEGRAL):
        body, letter, *ends = node.children
        low, high = (value(end, values) for end in ends)
        if node.name == tree.INTEGRAL:
            return (high - low) * value(body, {**values, letter.name: (low + high) / 2})
        return sum(value(body, {**values, letter.name: sympy.Integer(n)}) for n in range(low, high + 1))
    name = {"+": "Add", "*": "Mul", "^": "Pow"}.get(node.label, node.label)
    return getattr(sympy, name)(*[value(child, values) for child in node.children])


@seed(1)
@settings(max_examples=150, deadline=None)
@given(st.recursive(st.sampled_from([*map(Symbol, "tkud"), Number(2)]), grown, max_leaves=6))
def test_random_trees_read_back(node):
    values = {name: sympy.Rational(n, 11) for name, n in zip("tkud", (7, -17, 29, 5))}
    expected = value(node, values)
    assert value(parse(to_text(node)), values) == expected
    assert value(parse(to_latex(node).text, latex=True), values) == expected
    by_symbol = {sympy.Symbol(name): number for name, number in values.items()}
    assert fingerprint(sympy.sympify(to_text(node)), by_symbol) == expected
