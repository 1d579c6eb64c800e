"""Any input gives a result or a clean error. For a long run: pytest tests/test_fuzz.py --hypothesis-profile long"""

import json
from xml.etree import ElementTree

import pytest
import sympy
from fuzzing import GENERATORS
from hypothesis import given
from hypothesis import strategies as st
from support import call, run, x


def check_outcome(arguments):
    result = call(*arguments)
    assert "internal error" not in result.stdout and "crashed" not in result.stdout, arguments
    assert result.exit_code in (0, 1, 2), arguments
    if result.exit_code == 2 and arguments[0] != "check":
        assert (result.stdout, "error: " in result.stderr) == ("", True), arguments
    elif "json" in arguments:
        assert isinstance(json.loads(result.stdout), dict)
    elif "junit" in arguments:
        assert ElementTree.fromstring(result.stdout).tag == "testsuites"
    assert all(line.isprintable() for line in result.stderr.split("\n")), arguments


@pytest.mark.parametrize("generator", GENERATORS)
@given(random=st.randoms(use_true_random=True))
def test_any_input_gives_a_result_or_a_clean_error(generator, tmp_path_factory, random):
    check_outcome(generator(random, tmp_path_factory.mktemp("fuzz")))


def test_a_root_of_a_decimal_with_no_whole_part():
    assert run("invert", r"\sqrt.25 t") == "t/2"


def test_a_value_on_which_sympy_fails_stands_as_it_is():
    assert run("invert", "polylog(1e-3, Bi(e)) t") == "polylog(1/1000, airybi(E))*t"


def test_radicals_beside_numbered_roots():
    slopes = [
        complex(sympy.sympify(line).coeff(x).evalf())
        for line in run("odesolve", "sqrt(8) y'^3 + y' = 2").split("\n")
    ]
    assert len(set(slopes)) == 3
    assert all(abs(8**0.5 * slope**3 + slope - 2) < 1e-12 for slope in slopes)


def test_a_wrong_solution_of_an_equation_of_high_degree():
    assert call("odesolve", "y'^4 = y^552", "--expect", "(x + c)^4 + x + c").exit_code == 1
