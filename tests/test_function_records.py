"""Every record in the table, against mpmath: its enclosure, rule, cuts, growth, parity and spellings.

The errors that `--at` calls proved rest on the cuts and the growth, so each is tried where it could fail.
A new record is tried without a change here, unless mpmath knows it by another name.
"""

import mpmath
import pytest
import support
from flint import acb, arb, ctx
from support import data, formula, numeric, run, t

from bellcli.constants.enclosure.balls import enclose_tree
from bellcli.functions import COMMON, FUNCTIONS, RARE, cuts_of
from bellcli.functions.record import large_argument
from bellcli.reader.parser import parse
from bellcli.syntax.text import to_text
from bellcli.syntax.tree import Symbol

ORDERS = {
    "hyper": ["[1/3, 2], [5/4], ", "[1/2], [3/2], ", "[], [2], "],
    "polygamma": ["0, ", "1, ", "3, "],
    "lowergamma": ["2, ", "1/3, ", "7/2, ", "-1/2, "],
    "lommels2": ["1, 1/3, ", "0, 1/2, ", "1/4, 2, "],
    "struveh": ["0, ", "1, ", "1/3, "],
    "struvel": ["0, ", "2, ", "1/3, "],
    "binomial": ["5/2, "],
    "polylog": ["2, ", "3, ", "-2, "],
    **{
        name: ["0, ", "1, ", "4, "]
        for name in "legendre chebyshevt chebyshevu hermite laguerre bernoulli".split()
    },
    "gegenbauer": ["0, 1/3, ", "5, 1/3, "],
    "assoc_laguerre": ["3, 1/3, ", "4, -2, "],
    "jacobi": ["3, 1/3, -5/4, "],
    "RisingFactorial": ["5/3, "],
    "FallingFactorial": ["5/3, "],
}
# The other rare functions are held in test_sequences.py.
ANALYTIC_AND_RARE = ["catalan", "harmonic", *[name for name in ORDERS if name in RARE]]
USUAL_ORDERS = ["0, ", "1, ", "3, ", "1/3, ", "-5/2, "]
NOT_ANALYTIC = ("Abs", "Heaviside")
REAL_ONLY = ("sign", "Min", "Max", "floor", "ceiling", "frac", "DiracDelta")  # held in test_signals.py
CALLS = [
    f"{record.name}({orders}z)"
    for record in (*COMMON, *map(FUNCTIONS.get, ANALYTIC_AND_RARE))
    if record.enclosure and record.name not in REAL_ONLY
    for orders in ORDERS.get(record.name, USUAL_ORDERS if record.arity == 2 else [""])
]
STEP = mpmath.mpf(2) ** -80
# Between and beyond every branch point, and at no pole.
ALONG_AN_AXIS = [sign * mpmath.mpf(size) / 64 for sign in (1, -1) for size in (9, 23, 25, 57, 71, 150, 421)]


def ball(node, **values):
    return enclose_tree(node, lambda name: acb(*(arb(str(part)) if part else arb(0) for part in (values[name].real, values[name].imag))))  # fmt: skip


def as_number(value):
    return mpmath.mpc(*(part.mid().str(60, radius=False) for part in (value.real, value.imag)))


def constant(node):
    return numeric(to_text(node))()


def check_enclosure(call, node, function):
    on_axes = [x * turn for x in (0.375, -0.375, 2.625, -2.625) for turn in (1, 1j)]
    for z in [0.625 + 0.25j, -1.5 - 2.25j, *on_axes] if node.name != "Heaviside" else [0.375, -2.625]:
        z = mpmath.mpc(z) if z.imag else mpmath.mpf(z.real)
        expected, found = function(z), ball(node, z=z)
        assert abs(as_number(found) - expected) < 1e-30 * (1 + abs(expected)), z


def check_rule(call, node, function):
    """What is left of the function after its series must be as small as the O-term says."""
    for argument in ("t", "-t - I*t^2", "1/3 + t", "-5/2 + t + I*t", "5/2 - t - I*t^2", "I/2 + t"):
        inner = call.replace("z)", f"{argument})")
        result = support.call("invert", f"t^4*{inner}", "-n", 5)
        if "side where it jumps" in result.stderr and cuts_of(node):
            continue
        assert result.exit_code == 0, (inner, result.stderr)
        text = result.stdout
        small = mpmath.mpf(10) ** -12
        truth = small**4 * function(numeric(argument, t)(small))
        assert abs(truth - numeric(formula(text), t)(small)) < small**5.01, (inner, text)


def check_cuts(call, node, function):
    """Across an axis the function jumps only on a cut, and off the cuts it is real on the real axis."""
    cuts, jumps = cuts_of(node), set()
    for imaginary in (False, True):
        turn = mpmath.j if imaginary else 1
        for x in ALONG_AN_AXIS:
            here = [
                cut
                for cut in cuts
                if cut.imaginary == imaginary
                and (cut.low is None or constant(cut.low) <= x)
                and (cut.high is None or x <= constant(cut.high))
            ]
            left, right = (function(turn * mpmath.mpc(x, step)) for step in (STEP, -STEP))
            gap = abs(left - right) / (1 + abs(left))
            assert here or gap < 1e-15, (imaginary, x)
            jumps.update(here if gap > 1e-15 else [])
            if not imaginary and (not here or FUNCTIONS[node.name].real_on_cut):
                assert abs(mpmath.im(function(x))) < 1e-30, x
    assert jumps == set(cuts) or call == "polylog(-2, z)"  # a cut too many only costs values


def check_growth(call, node, function):
    """The formulas are linear in u, so the value must lie between those at u = -1 and u = 1."""
    orders = [] if node.name == "hyper" else node.children[:-1]
    start = mpmath.mpf(float(large_argument(arb(abs(float(constant(order)))) for order in orders)))
    beyond = [start * factor for factor in (1.001, 1.07, 1.2, 1.4, 1.7, 2.3, 3.1, 5.3, 9.7, 21)]
    everywhere = [*ALONG_AN_AXIS, *beyond, *[-x for x in beyond]]
    places = {
        "right": beyond,
        "left": [-x for x in beyond],
        "real": everywhere,
        "anywhere": [*everywhere, *[x * mpmath.mpc(0.5, 0.75) for x in everywhere]],
    }
    for regime, bound in FUNCTIONS[node.name].growth._asdict().items():
        for z in places[regime] if bound else []:
            tree = bound(Symbol("z"), Symbol("u"), *orders)
            low, high = (as_number(ball(tree, z=z, u=mpmath.mpf(u))) for u in (-1, 1))
            value = function(z)
            assert abs(value - (low + high) / 2) <= abs(high - low) / 2 + 1e-40 * abs(value), (regime, z)


def check_derivative(call, node, function):
    z = mpmath.mpc(0.625, 0.25)
    found = as_number(ball(FUNCTIONS[node.name].derivative(*node.children), z=z))
    assert abs(found - (function(z + STEP) - function(z - STEP)) / (2 * STEP)) < 1e-25


def check_symmetry_and_spellings(call, node, function):
    record, z = FUNCTIONS[node.name], mpmath.mpc(0.375, 0.5)
    assert record.parity is None or abs(function(-z) - record.parity * function(z)) < 1e-30
    assert record.at_zero is None or function(mpmath.mpf(0)) == record.at_zero
    for alias in (alias for alias in record.aliases if alias[0] != "\\"):
        assert parse(call.replace(node.name, alias), ("z",)) == node
    if record.series and node.name != "Abs":  # its LaTeX reads back
        shown = run("invert", call.replace("z)", "a)"), "--var", "t", "--inline")
        assert run("invert", shown + r"\,", "--var", "t") == run(
            "invert", call.replace("z)", "a)"), "--var", "t"
        )


def reference(call):
    if call == "catalan(z)":  # mpmath's is the constant
        return numeric("binomial(2*z, z)/(z + 1)", "z")
    return numeric(call, "z")


def applies(check, call):
    record = FUNCTIONS[call.partition("(")[0]]
    if check is check_rule:
        return bool(record.series or record.definition)
    if check is check_derivative:
        return bool(record.derivative)
    if check is check_growth:
        return any(record.growth)
    return check is not check_cuts or record.name not in NOT_ANALYTIC


CHECKS = [
    check_enclosure,
    check_rule,
    check_cuts,
    check_growth,
    check_derivative,
    check_symmetry_and_spellings,
]


@pytest.mark.parametrize(
    ("call", "check"), [(call, check) for call in CALLS for check in CHECKS if applies(check, call)]
)
def test_record(call, check):
    with mpmath.workdps(100 if check is check_rule else 60), ctx.workprec(300):
        check(call, parse(call, ("z",)), reference(call))


@pytest.mark.parametrize(
    ("function", "transform"),
    [
        ("1/(t + 2)", "exp(2s)*expint(1, 2s)"),
        ("(t + 1)^(1/3)", "exp(s)*uppergamma(4/3, s)/s^(4/3)"),
        ("H(1 - t)*t^(1/2)", "lowergamma(3/2, s)/s^(3/2)"),
        ("(1/(exp(t) - 1) - 1/t + 1/2)/t", "loggamma(s) - (s - 1/2)*log(s) + s - log(2 pi)/2"),  # Binet
    ],
)
def test_series_at_infinity_by_the_integrals_that_define_them(function, transform):
    assert data("invert", transform, "-n", 4)["terms"] == data("invert", function, "-n", 4)["terms"]
