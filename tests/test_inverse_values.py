"""Values of inverses: against outside data, against mpmath where its contour is safe, and against identities."""

import mpmath
import pytest
from flint import acb, arb, ctx
from hypothesis import given, settings
from hypothesis import strategies as st
from support import numeric, s, shared_rows

from bellcli.constants.values.evaluation import evaluate
from bellcli.numerics.inverse import pieces
from bellcli.numerics.time_values import time_values
from bellcli.reader.parser import parse
from bellcli.syntax.function import FREQUENCY, Function


@pytest.fixture(autouse=True)
def _precision():
    with mpmath.workdps(40), ctx.workprec(200):
        yield


def inverse(transform, time):
    [value] = time_values(
        Function(parse(transform, (FREQUENCY,)), FREQUENCY), [evaluate(parse(str(time)))], 15
    )
    return value


def ball(number):
    number = mpmath.mpmathify(number)
    return acb(arb(str(number.real)), arb(str(number.imag)))


def is_honest(value, truth, slack=1e-27):
    return abs(value.ball.mid() - truth) <= 1.5 * value.ball.rad() + abs(truth) * slack


def is_right(value, truth, slack=1e-27):
    return (
        value.ball is not None and is_honest(value, truth, slack) and value.ball.rad() <= abs(truth) * 1e-10
    )


@pytest.mark.parametrize("closed_forms", [True, False])
def test_standard_benchmarks(closed_forms, monkeypatch):
    """Without the closed forms, every row tries the sums."""
    if not closed_forms:
        monkeypatch.setattr(pieces, "_closed_form", lambda transform: None)
    rows = [row for row in shared_rows("values.jsonl") if row["command"] == "invert"]
    right = 0
    for row in rows:
        value, truth = (
            inverse(row["input"], row["at"]),
            ball(row["value"].replace("*I", "j").replace(" ", "")),
        )
        assert value.ball is None or is_honest(value, truth), row
        right += is_right(value, truth)
    assert right >= 0.95 * len(rows)


@pytest.mark.parametrize(
    ("transform", "time"),
    [
        ("sinh(sqrt(s)/3)/(s*sinh(sqrt(s)))", "1/20"),
        ("besseli(0, sqrt(s)/2)/(s*besseli(0, sqrt(s)))", "1/10"),
        ("exp(-sqrt(s)*tanh(sqrt(s)))/s", "1"),
        ("exp(-sqrt(s + sqrt(s)*tanh(sqrt(s))))/s", "1"),
        ("1/(s*(1 + exp(-sqrt(s)*tanh(sqrt(s)))))", "2"),
        ("exp(-s**(9/10))", "2"),
        ("s**(-1/5)/(s**(4/5) + 1)", "1000"),
        ("1/(sqrt(s)*log(1 + s))", "2"),
        ("gamma(s)*gamma(s + 1/3)/(gamma(s + 1/2)*gamma(s + 1))", "1"),
        ("1/(s*(1 + s*exp(s)*expint(1, s)))", "2"),
        ("airyai(s**(1/3))/s", "1"),
        ("besselk(0, 1/s + 1)/s", "1"),
        ("1/(s**pi + 1)", "2"),
    ],
)
def test_against_talbots_contour(transform, time):
    truth = mpmath.invertlaplace(numeric(transform, s), mpmath.mpmathify(time), method="talbot")
    value = inverse(transform, time)
    assert is_right(value, ball(truth)) and not value.proved


def delayed_series(time):
    """The solution of f'(t) = -f(t - 1) that begins with 1, by the method of steps."""
    return sum((-1) ** k * mpmath.mpf(time - k) ** k / mpmath.factorial(k) for k in range(int(time) + 1))


def convolved(first, second, time):
    return mpmath.quad(lambda u: first(time - u * u) * second(u * u) * 2 * u, [0, mpmath.sqrt(time)])


@pytest.mark.parametrize(
    ("transform", "time", "truth"),
    [
        ("1/(s + exp(-s))", 30, lambda: delayed_series(30)),
        (
            "1/(s*cosh(sqrt(s)))",
            "1/1000",
            lambda: 2 * mpmath.erfc(mpmath.sqrt(250)),
        ),  # by images; the next is 1e-980
        ("exp(-s)*besseli(0, s)", 1, lambda: 1 / mpmath.pi),
        (
            "exp(s^2)*erfc(s)/sqrt(s)",
            2,
            lambda: convolved(lambda x: mpmath.exp(-x * x / 4), lambda x: 1 / mpmath.sqrt(x), 2) / mpmath.pi,
        ),
        (
            "1/(sqrt((s + 1)^3)*(1 + 1/(s + 1))^(1/3)*(1 + 1/(s + 1))^(2/3))",  # the principal root jumps
            1,
            lambda: mpmath.exp(-2) * mpmath.erfi(1),
        ),
        (
            "1/(s^3 + s + 1)",
            5000,
            lambda: sum(mpmath.exp(5000 * z) / (3 * z * z + 1) for z in mpmath.polyroots([1, 0, 1, 1])).real,
        ),
    ],
)
def test_against_other_forms(transform, time, truth):
    with mpmath.workdps(60):
        assert is_right(inverse(transform, time), ball(truth()))


@pytest.mark.parametrize(
    ("transform", "time", "mean"),
    [
        ("exp(-s)/s", 1, 0.5),
        ("exp(-1/sqrt(s) - s)/s", 1, 0.5),
        ("1/(s*(1 + exp(-s)))", 3, 0.5),
        ("1/(s + s^(1/3))", 0, 1),
        ("exp(-s^(1/3))", 0, 0),
    ],
)
def test_value_at_a_jump(transform, time, mean):
    assert inverse(transform, time).ball == mean


@pytest.mark.parametrize(
    ("transform", "reason"),
    [
        ("1/(1 + abs(s))", "not analytic"),
        ("exp(sqrt(s))/s", "no transform"),
        ("1/gamma(s)", "no transform"),
        ("sin(s)/s^2", "no transform"),
        ("exp(s)/s", "no transform"),
        ("1/sqrt(s + exp(-s))", "could not be separated"),
        ("1/(s^(1/100) - log(s))", "singularities too far out"),
    ],
)
def test_no_value(transform, reason):
    value = inverse(transform, 1)
    assert value.ball is None and reason in value.note


BASES = ["1/(s + s**(1/3))", "1/(s*cosh(sqrt(s)))", "exp(-s**(2/3))/s", "1/(sqrt(s)*log(2 + s))"]


@settings(max_examples=20)
@given(st.sampled_from(BASES), st.integers(20, 900), st.integers(0, 40), st.integers(1, 12), st.booleans())
def test_far_pole_is_followed(base, distance, smallness, quarters, is_wave):
    """The poles are hidden in a factor, so that no term of a sum shows them. Their share is their residues."""
    poles = [mpmath.mpc(0, distance), mpmath.mpc(0, -distance)] if is_wave else [mpmath.mpf(distance)]
    bottom = f"s**2 + {distance}**2" if is_wave else f"s - {distance}"
    transform, time = f"{base}*(1 + 10**(-{smallness})/({bottom}))", mpmath.mpf(quarters) / 4
    function, plain, weight = numeric(transform, s), numeric(base, s), mpmath.mpf(10) ** -smallness
    residues = [weight * plain(pole) / (2 * pole if is_wave else 1) for pole in poles]

    def regular(point):
        return function(point) - sum(residue / (point - pole) for residue, pole in zip(residues, poles))

    truth = mpmath.invertlaplace(regular, time, method="talbot")
    truth += sum(residue * mpmath.exp(pole * time) for residue, pole in zip(residues, poles)).real
    value = inverse(transform, f"{quarters}/4")
    assert value.ball is None or is_honest(value, ball(truth), 1e-25)


@settings(max_examples=12)
@given(st.sampled_from(BASES), st.integers(1, 40), st.integers(0, 12), st.integers(1, 200))
def test_late_step_is_followed(base, start, smallness, hundredths):
    time = start + mpmath.mpf(hundredths) / 100
    truth = mpmath.invertlaplace(numeric(base, s), time, method="talbot") + mpmath.mpf(10) ** -smallness
    value = inverse(f"({base}*s + exp(-{start}*s)/10**{smallness})/s", f"{start} + {hundredths}/100")
    assert is_right(value, ball(truth), 1e-25)
