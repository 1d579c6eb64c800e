"""The examples in docstrings run as shown."""

import doctest
import importlib
import pkgutil

import flint
import pytest

import bellcli
from bellcli.constants.printing.text import to_string
from bellcli.constants.values.evaluation import evaluate
from bellcli.reader.function import read_function
from bellcli.reader.parser import parse
from bellcli.series.domains.exact import EXACT
from bellcli.series.domains.rational import RATIONAL
from bellcli.syntax.text import to_text

# What every example may use, beside the names of its own module. CONTRIBUTING.md lists them.
COMMON = {
    **{function.__name__: function for function in (parse, read_function, evaluate, to_text, to_string)},
    **{name: getattr(flint, name) for name in ("fmpq", "fmpq_poly", "arb", "acb")},
    "EXACT": EXACT,
    "RATIONAL": RATIONAL,
}
MODULES = [
    importlib.import_module(found.name) for found in pkgutil.walk_packages(bellcli.__path__, "bellcli.")
]
EXAMPLES = [
    test
    for module in MODULES
    for test in doctest.DocTestFinder().find(module, extraglobs=COMMON)
    if test.examples
]


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.name)
def test_example(example):
    failed, tried = doctest.DocTestRunner().run(example)
    assert (failed, tried > 0) == (0, True)


def test_the_examples_are_found():
    assert len(EXAMPLES) >= 30
