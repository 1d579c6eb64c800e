"""Inputs that could mislead the fast ways to a long series or a large triangle, and a recurrence on one line."""

from fractions import Fraction
from math import comb, factorial

import pytest
from support import run, typeset

from bellcli import api

ORDER = 320
INVOLUTIONS = r"a(n) = a(n - 1) + (n - 1) a(n - 2) \quad n \geq 2,\quad a(0) = 1,\quad a(1) = 1"
BESSEL = r"n^{2} a(n) = -a(n - 2) \quad n \geq 2,\quad a(0) = 1,\quad a(1) = 0"


def plain(latex):
    return latex.replace(r"\left", "").replace(r"\right", "")


def test_an_inline_recurrence_is_the_whole_equation(tmp_path):
    assert plain(run("series", "J0(x)", "--recurrence", "--inline")) == BESSEL
    assert BESSEL in plain(api.series("J0(x)", recurrence=True)._repr_latex_())
    line = run("series", "J0(a*x)*exp(x)", "--recurrence", "--inline")
    typeset(rf"\documentclass{{article}}\begin{{document}}\raggedright ${line}$\end{{document}}", tmp_path)


def test_each_line_may_have_an_inline_recurrence():
    lines = run("series", "--each", "-", "--recurrence", "--egf", "--inline", stdin="exp(x + x^2/2)\n" * 2)
    assert plain(lines).split("\n") == [INVOLUTIONS] * 2


@pytest.mark.parametrize(
    ("function", "derivative"),
    [
        ("t^310*exp(t)", lambda n: comb(n, 310) * factorial(310)),
        ("exp(t) + (t^20)^15", lambda n: 1 + (n == 300) * factorial(300)),
        ("exp(t)*(t - 100)", lambda n: n - 100),
        ("(1 + t)^310", lambda n: comb(310, n) * factorial(n)),
        ("exp(t) + hyper([-200], [1], t)", lambda n: 1 + (-1) ** n * comb(200, n)),
        ("sqrt((t - 1)^2)*exp(t)", lambda n: 1 - n),
        ("(sqrt(t^2) - t)*exp(t) + cosh(t)", lambda n: 1 - n % 2),
    ],
)
def test_a_late_change_or_a_branch_is_not_missed(function, derivative):
    found = run("laplace", function, "-n", ORDER, "-f", "list").split(", ")
    assert [*map(Fraction, found)] == [derivative(n) for n in range(ORDER + 1)]


def test_values_that_leave_their_equation_at_the_end():
    """B(n, 2) is half the sum of C(n, j) x_j x_(n-j), so one more in x_39 adds 40 to Stirling's 2^39 - 1."""
    values = ",".join(["1"] * 38 + ["2"])
    row = run("bell", 40, "2..40", "--values", values, "-f", "list").split(", ")
    assert int(row[0]) == 2**39 - 1 + 40
