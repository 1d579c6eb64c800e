"""Any input gives a result or a clean error. For a long run: pytest tests/test_fuzz.py --hypothesis-profile long"""

import json
from xml.etree import ElementTree

import pytest
from fuzzing import GENERATORS
from hypothesis import given
from hypothesis import strategies as st
from support import call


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
