"""The true value of a transform lies within its error, or there is none."""

import mpmath
import pytest
import sympy
from flint import acb, arb, ctx
from hypothesis import given, settings
from hypothesis import strategies as st
from mpmath import exp, inf, pi, quad, sin, sqrt
from support import shared_rows

from bellcli.constants.values.evaluation import evaluate
from bellcli.numerics.transform import transform_values
from bellcli.reader.parser import parse
from bellcli.syntax.function import Function

TEN_DIGITS = 34  # bits


def value_of(function, point, digits=12):
    return transform_values(Function(parse(function), "t"), [evaluate(parse(point))], digits)[0]


def holds(value, real, imaginary=0):
    """Whether the ball holds a truth that is known to 18 digits, and has ten digits of its own."""
    with ctx.workprec(200):
        truth = acb(arb(str(real)), arb(str(imaginary))) * acb(arb(1, 1e-18), arb(0, 1e-18))
        return value.ball.overlaps(truth) and value.ball.rel_accuracy_bits() >= TEN_DIGITS


def test_the_shared_rows():
    for row in shared_rows("values.jsonl"):
        if row["command"] == "laplace":
            value = value_of(row["input"], row["at"])
            if row["value"] is None:
                assert value.ball is None and value.note, row
            else:
                assert value.proved and holds(value, *sympy.sympify(row["value"]).as_real_imag()), row


def direct(function, s, *breaks):
    return lambda: quad(lambda t: function(t) * exp(-s * t), [0, *breaks, inf])


def rotated(function, angle, start=0):
    """The integral along a ray on which a wave decays."""
    return quad(lambda r: function(start + r * mpmath.expj(angle)), [0, 1, 10, inf]) * mpmath.expj(angle)


def periodic(function, s):
    return lambda: (
        quad(lambda t: function(t) * exp(-s * t), mpmath.linspace(0, pi, 5)) / -mpmath.expm1(-s * pi)
    )


CASES = [
    ("t^(-9/10)/(1+t)", "1", lambda: mpmath.gamma("0.1") * mpmath.e * mpmath.gammainc("0.9", 1)),
    ("Y0(t)/(1+t)", "2", direct(lambda t: mpmath.bessely(0, t) / (1 + t), 2, 1, 8)),
    ("exp(-1/sqrt(t))/(1+t)", "1", direct(lambda t: exp(-1 / sqrt(t)) / (1 + t), 1, 1)),
    (
        "exp(t^2)*erfc(t)",
        "1/8",
        direct(lambda t: exp(t**2) * mpmath.erfc(t) if t < 1e4 else 0, 0.125, 1, 10, 100),
    ),
    ("1/factorial(t)", "-1", direct(lambda t: mpmath.rgamma(1 + t), -1, 2, 8, 30)),
    ("hyper([1,2],[3,5/2],t)", "2", lambda: mpmath.hyper([1, 1, 2], [3, 2.5], 0.5) / 2),
    ("exp(-sqrt(t))/(1+t)", "0", direct(lambda t: exp(-sqrt(t)) / (1 + t), 0, 1, 100)),
    ("sin(t)/(1+t)", "0", lambda: rotated(lambda t: exp(1j * t) / (1 + t), pi / 2).imag),
    ("J1(t)/t", "0", lambda: 1),
    ("sin(exp(t))", "2^-10", lambda: rotated(lambda x: exp(1j * x) / x ** (1 + 2.0**-10), pi / 2, 1).imag),
    ("sin(t^2)", "0", lambda: sqrt(pi / 8)),
    ("1/(1+t)^2", "3*I", lambda: rotated(lambda t: exp(-3j * t) / (1 + t) ** 2, -pi / 2)),
    ("sin(1/t)/(1+t)", "1", lambda: rotated(lambda t: exp(1j / t - t) / (1 + t), -pi / 4).imag),
    ("exp(cos(2*t))", "2^-20", periodic(lambda t: exp(mpmath.cos(2 * t)), 2.0**-20)),
    ("log(abs(sin(t)))", "1", periodic(lambda t: mpmath.log(abs(sin(t))), 1)),
    ("Integral(1/(1+x^3), (x, 0, t))", "2", direct(lambda t: 1 / (1 + t**3) / 2, 2, 1, 4)),
]


@pytest.mark.parametrize(("function", "point", "truth"), CASES, ids=[case[0] for case in CASES])
def test_proved_values(function, point, truth):
    value = value_of(function, point)
    with mpmath.workdps(25):
        expected = mpmath.mpc(truth())
        assert value.proved and holds(value, expected.real, expected.imag), value


def test_terms_may_cancel_in_a_denominator():
    value = value_of("t^3/(t - sin(t))", "1")
    with mpmath.workdps(25):
        truth = direct(lambda t: 6 / mpmath.hyper([1], [2, 2.5], -(t**2) / 4) if t < 99 else 0, 1, 2, 8, 32)()
        assert value.proved and holds(value, truth)


def test_an_expanded_piece_is_an_estimate():
    value = value_of("bessely(1/3, t)/(1+t)", "2")
    assert value.ball is not None and not value.proved


@pytest.mark.parametrize(
    ("function", "point"),
    [
        ("1/(1+t)", "0"),
        ("sin(t)", "0"),
        ("sin(t)/t", "I"),
        ("sin(t^2)/(t - 300)", "1/100"),
        ("sqrt(t) + 10^-40/(t - 10^-9)", "1"),
        ("1/sin(t)^2", "1"),
    ],
)
def test_no_value_for_a_divergent_integral(function, point):
    value = value_of(function, point)
    assert value.ball is None and value.note


@settings(max_examples=15, derandomize=True, deadline=None, database=None)
@given(
    base=st.sampled_from(["sqrt(t)", "log(t)", "Y0(t)/(1+t)", "sin(t)/t", "t^3/(t-sin(t))", "exp(-1/t)"]),
    place=st.integers(1, 99),
    scale=st.integers(0, 6),
    is_bump=st.booleans(),
)
def test_a_value_follows_a_narrow_bump_or_a_late_step(base, place, scale, is_bump):
    with ctx.workprec(200):
        if is_bump:  # a thousand widths from 0, so that its whole area counts
            height = 10 ** (scale + 3)
            added = f"{height}*exp(-({height}*(t - {place}/10^{scale}))^2)"
            change = arb.pi().sqrt() * (1 / arb(2 * height) ** 2 - arb(place) / 10**scale).exp()
        else:
            added, change = f"exp({place})*Heaviside(t - {place})", arb(1)
        plain, changed = value_of(base, "1"), value_of(f"{base} + {added}", "1")
        assert changed.ball is None or changed.ball.overlaps(plain.ball + change)


@pytest.mark.parametrize("step", [8, 14])
def test_a_fade_does_not_pass_over_a_late_step(step):
    whole = value_of(f"sin(t^3)*(1 + Heaviside(t - {step}))", "1/10")
    with mpmath.workdps(25):
        parts = [rotated(lambda t: exp(1j * t**3 - t / 10), pi / 6, start).imag for start in (0, step)]
        assert holds(whole, sum(parts))
