"""The fast ways to a triangle at values, against the general one and against SymPy."""

from math import comb, factorial, prod

import pytest
from flint import fmpq
from hypothesis import example, given, settings
from hypothesis import strategies as st
from support import data, run
from sympy.functions.combinatorial.numbers import andre, stirling

from bellcli.bell.polynomials import bell
from bellcli.bell.request import Request, Triangle
from bellcli.bell.short_recurrence import find_recurrence

RULES = {
    "stirling": lambda j, c: c**j,
    "cycles": lambda j, c: c ** (j - 1) * factorial(j - 1),
    "lah": lambda j, c: c * factorial(j),
    "idempotent": lambda j, c: j * c,
    "trees": lambda j, c: (c * j) ** (j - 1),
    "catalan": lambda j, c: comb(2 * j - 2, j - 1) // j * c,
    "associated": lambda j, c: int(j > abs(c)),
    "polynomial": lambda j, c: j * j + c,
    "finite": lambda j, c: c * j * (j < 4),
    "late start": lambda j, c: j * (j - 1) * c,
    "fractions": lambda j, c: fmpq(factorial(j) * c, 3**j * j),
    "sinh": lambda j, c: j % 2 * c**j,
    "cos": lambda j, c: (1 - j % 2) * (-1) ** (j // 2) * c,
    "asin": lambda j, c: j % 2 * c * prod(range(j - 2, 0, -2)) ** 2,
    "tan": lambda j, c: j % 2 * c * int(andre(j)),
    "reciprocals": lambda j, c: fmpq(c, j),
    "no equation": lambda j, c: (j**3 * c) % 17 - 8,
}


def values_of(name, count, c=1):
    return [fmpq(RULES[name](j, c)) for j in range(1, count + 1)]


@settings(max_examples=120, deadline=None)
@example("stirling", 1, False, 80, 0, 0, 81, 70)
@example("idempotent", 1, False, 80, 0, 0, 81, 79)
@example("trees", 1, False, 80, 70, 5, 9, 75)
@example("cos", 1, False, 80, 0, 0, 81, 79)
@example("sinh", 1, False, 80, 0, 0, 81, 79)
@given(
    st.sampled_from(sorted(RULES)),
    st.integers(-3, 3),
    st.booleans(),
    st.integers(44, 50),
    st.integers(0, 44),
    st.integers(0, 12),
    st.integers(8, 55),
    st.none() | st.integers(0, 80),
)
def test_a_table_is_that_of_the_general_method(
    name, c, ordinary, top, first_row, first_column, width, spoilt
):
    request = Request(range(first_row, top + 1), range(first_column, first_column + width), ordinary)
    values = values_of(name, request.values_needed(), c)
    if spoilt is not None:  # an equation must hold to the last value
        values[min(spoilt, len(values) - 1)] += 1
    request = request._replace(values=[values])
    assert list(bell(request).items) == bell(request, "series").items


@pytest.mark.parametrize("name", sorted(RULES.keys() - {"catalan", "reciprocals", "no equation"}))
def test_the_classical_triangles_have_a_recurrence(name):
    assert find_recurrence(values_of(name, 70), 70, False)


def test_ordinary_triangles_have_one_too():
    assert all(find_recurrence(values_of(name, 70), 70, True) for name in ("catalan", "reciprocals", "lah"))


@pytest.mark.parametrize(("rule", "kind"), [("1", 2), ("(j-1)!", 1)])
def test_stirling_numbers(rule, kind):
    expected = [str(stirling(n, k, kind=kind)) for n in range(41) for k in range(41)]
    assert run("bell", "0..40", "0..40", "--rule", rule).split("\n") == expected


@pytest.mark.parametrize("rule", ["j", "(-1/2)^j"])
@pytest.mark.parametrize("indices", [("0..36", "2..12"), ("36", "0..40")])
@pytest.mark.parametrize("format", ["text", "json", "csv", "list"])
def test_rows_are_printed_as_single_values_are(indices, format, rule):
    arguments = ["bell", *indices, "--rule", rule, "-f", format]
    assert run(*arguments) == run(*arguments, "--algorithm", "series")


def test_a_triangle_serves_as_a_list():
    items = bell(Request(range(41), range(41), values=[values_of("stirling", 40)])).items
    assert isinstance(items, Triangle)
    assert (len(items), items[4 * 41 + 2], items[-1]) == (41 * 41, (4, 2, 7), (40, 40, 1))


def test_a_comparison_passes_over_slow_algorithms():
    trials = data("bell", 44, "--compare")["comparison"]
    assert {trial["algorithm"]: trial["agrees"] for trial in trials if trial["seconds"]} == {
        "partitions": True
    }
