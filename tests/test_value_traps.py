"""Inverses that invite a wrong value: no transform behind a delay, and delays hidden in special functions."""

import pytest
from flint import arb
from support import data

from bellcli.constants.values.evaluation import evaluate
from bellcli.numerics.time_values import time_values
from bellcli.reader.parser import parse
from bellcli.syntax.function import FREQUENCY, Function


def inverse(transform, time):
    function = Function(parse(transform, (FREQUENCY,)), FREQUENCY)
    return time_values(function, [evaluate(parse(time))], 15)[0]


@pytest.mark.parametrize(
    "transform",
    [
        "gamma(s)",
        "exp(s^2-s)",
        "exp(sqrt(s)-s)/s",
        "erfc(s)*exp(-s)",
        "1/s+exp(-s)*exp(s^(3/2))",
        "exp(s^2)/(s*cosh(s))",
        "(1+exp(sqrt(s)-s))/s",
        "1/(s+exp(sqrt(s)-s))",
        "exp(-s)*erf(s)/s",
        "exp(-s)*(1+exp(I*sqrt(s)-sqrt(s)/2))/s",
        "exp(-s)*tanh(s^2)/s",
    ],
)
def test_what_is_no_transform_has_no_value_before_its_delay(transform):
    value = inverse(transform, "1/2")
    assert value.ball is None and "no transform" in value.note


@pytest.mark.parametrize(
    "transform", ["exp(-s-sqrt(s))", "exp(-sqrt(s))/cosh(s)", "besselk(0,s)", "exp(s^2-s)*erfc(s)"]
)
def test_a_transform_is_zero_before_its_delay(transform):
    assert inverse(transform, "1/2").ball.is_zero()


@pytest.mark.parametrize(
    ("transform", "time", "truth"),
    [
        ("exp(-s)*besseli(0,s)", "199/100", 100 / (arb.pi() * arb(199).sqrt())),
        ("exp(-s)*besseli(0,s)/s", "2", arb(1)),
        ("(polygamma(1,1+I*s)+polygamma(1,1-I*s))/s", "628/100", arb("19.7192")),
    ],
)
def test_a_value_near_a_hidden_delay_is_within_its_error(transform, time, truth):
    value = inverse(transform, time)
    assert value.note if value.ball is None else value.ball.real.overlaps(truth)


def test_a_value_well_before_a_hidden_delay_keeps_its_digits():
    assert abs(inverse("exp(-s)*besseli(0,s)", "1").ball - 1 / arb.pi()) < 1e-14


def test_the_variable_before_the_last_argument_is_no_constant():
    """The first function outgrows every exponential. The second is t(t - 1)/2."""
    growing, polynomial = (
        data("laplace", f, "--at", "1/2")["values"][0]
        for f in ("binomial(exp(t^2/9999), 1)", "binomial(t, 2)")
    )
    assert growing["value"] is None and abs(float(polynomial["value"]) - 6) < 1e-12
