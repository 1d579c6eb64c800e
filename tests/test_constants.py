import re

import mpmath
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from support import numeric

from bellcli.constants.algebra.trees import to_expression
from bellcli.constants.decision.decide import is_zero
from bellcli.constants.values.evaluation import evaluate
from bellcli.errors import BellError, UndecidedError
from bellcli.reader.parser import parse
from bellcli.syntax.text import to_text


def value(text):
    return evaluate(parse(text))


@pytest.mark.parametrize(
    "text",
    [
        "sqrt(2)^2 - 2",
        "sqrt(6) - sqrt(2) sqrt(3)",
        "sin(1)^2 + cos(1)^2 - 1",
        "sin(2) - 2 sin(1) cos(1)",
        "tan(a) cos(a) - sin(a)",
        "cosh(1) - sinh(1) - 1/e",
        "exp(1/2) exp(1/3) - exp(5/6)",
        "exp(I pi) + 1",
        "log(6) - log(2) - log(3)",
        "sqrt(3 + 2 sqrt(2)) - 1 - sqrt(2)",
        "cbrt(sqrt(5) + 2) - cbrt(sqrt(5) - 2) - 1",
        "CRootOf(z^4 - 10 z^2 + 1, 3) - sqrt(2) - sqrt(3)",
        "4 atan(1/5) - atan(1/239) - pi/4",
        "gamma(1/3) gamma(2/3) - 2 pi/sqrt(3)",
        "1/(1 + 2^(1/3)) - (1 - 2^(1/3) + 4^(1/3))/3",
        "asinh(1) - log(1 + sqrt(2))",
        "2^(a + 1) - 2 exp(a log 2)",
    ],
)
def test_zero_by_an_identity(text):
    assert is_zero(value(text))


@pytest.mark.parametrize(
    "text",
    [
        "exp(pi sqrt(163)) - 262537412640768744",
        "sin(10^-2000) - 10^-2000",
        "a - b",
        "sqrt(sqrt(2) + 10^-3000) - 2^(1/4)",
    ],
)
def test_nearly_zero(text):
    assert not is_zero(value(text))


def test_zero_for_some_parameters_only_is_undecided():
    with pytest.raises(UndecidedError):
        is_zero(value("sqrt(a^2) - a"))


constants = st.recursive(
    st.sampled_from(["2", "-3", "1/2", "12", "-1", "pi", "I", "E", "a", "1 + I"]),
    lambda inner: st.one_of(
        st.builds("({}) {} ({})".format, inner, st.sampled_from("+-*/"), inner),
        st.builds(
            "({})^({})".format, inner, st.sampled_from(["1/2", "-1/2", "1/3", "2/3", "3", "-1", "I", "a"])
        ),
        st.builds("{}({})".format, st.sampled_from(["exp", "log", "sin", "atan", "cosh"]), inner),
    ),
    max_leaves=4,
)


@given(constants)
def test_the_normal_form_keeps_the_principal_value(text):
    try:
        normal = to_text(to_expression(value(text)))
    except BellError as error:  # only for what has no value, as SymPy must confirm
        assert re.search("division by zero|logarithm of zero|0 to the power|infinite", error.message), text
        parts = sympy.preorder_traversal(sympy.sympify(text, evaluate=False))
        values = [sympy.simplify(part.doit()) for part in parts]
        assert any(part.has(sympy.zoo, sympy.nan, sympy.oo, -sympy.oo) or part == 0 for part in values), text
        return
    with mpmath.workdps(60):
        for a in (mpmath.mpc("0.7", "0.2"), mpmath.mpc("-1.3", "-0.4")):
            # I goes in as a variable, since Python's own 1j would round to 53 bits.
            expected, found = (
                numeric(form.replace("I", "j"), "a", "j")(a, mpmath.j) for form in (text, normal)
            )
            assert abs(expected) > 1e12 or abs(found - expected) < 1e-25 * (1 + abs(expected))
