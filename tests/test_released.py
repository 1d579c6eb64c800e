"""What the first release got right stays as it was.

tests/released/ holds the outputs of commit 4109676 and the files that it read. They are never recorded anew.
JSON may gain keys, and rows may gain columns at their end. Tables, notes and messages may change.
"""

import csv
import json
import re
from fractions import Fraction
from xml.etree import ElementTree

import pytest
import sympy
from support import ROOT, call, s, t, x

from bellcli import api

FOLDER = ROOT / "tests" / "released"
MESSAGES = {"hint", "reason", "note"}


def recorded(name):
    return [json.loads(line) for line in (FOLDER / name).read_text().splitlines()]


def assert_json_kept(old, new):
    if isinstance(old, dict):
        assert old.keys() <= new.keys()
        for key in old.keys() - MESSAGES:
            assert_json_kept(old[key], new[key])
    elif isinstance(old, list):
        assert len(old) == len(new)
        for old_item, new_item in zip(old, new):
            assert_json_kept(old_item, new_item)
    else:
        assert new == old


def assert_rows_kept(old, new, delimiter):
    old_rows, new_rows = (list(csv.reader(text.splitlines(), delimiter=delimiter)) for text in (old, new))
    assert len(old_rows) == len(new_rows)
    for old_row, new_row in zip(old_rows, new_rows):
        assert new_row[: len(old_row)] == old_row


def verdicts(report):
    """The place and the status of each claim, and the counts, in text or as GitHub's annotations."""
    return re.findall(r"^\S+:\d+: \w+|^::\w+ file=[^,]+,line=\d+|^\d+ claims?: .*", report, re.MULTILINE)


def junit_verdicts(report):
    """The attributes that the schema forbids are gone."""
    kept = ("name", "classname", "tests", "failures", "errors", "skipped")
    elements = ElementTree.fromstring(report).find("testsuite").iter()
    return [(item.tag, *map(item.get, kept)) for item in elements if item.tag.startswith("test")]


@pytest.mark.parametrize("row", recorded("commands.jsonl"), ids=lambda row: " ".join(row["args"]))
def test_command(row, monkeypatch):
    monkeypatch.chdir(FOLDER)
    arguments, old = row["args"], row["stdout"]
    result = call(*arguments, stdin=row.get("stdin"))
    assert result.exit_code == row["exit"], result.stderr
    formats = ["text"] + [value for flag, value in zip(arguments, arguments[1:]) if flag == "-f"]
    if formats[-1] == "json":
        assert_json_kept(json.loads(old), json.loads(result.stdout))
    elif formats[-1] == "csv":
        assert_rows_kept(old, result.stdout, ",")
    elif formats[-1] == "junit":
        assert junit_verdicts(result.stdout) == junit_verdicts(old)
    elif formats[-1] == "table" or arguments[0] == "completion":  # Click writes the script
        assert result.stdout
    elif arguments[0] == "check":
        assert verdicts(result.stdout) == verdicts(old) != []
    elif "--at" in arguments:
        assert_rows_kept(old, result.stdout, "\t")
    else:
        assert result.stdout == old


@pytest.mark.parametrize("row", recorded("calls.jsonl"), ids=lambda row: row["call"])
def test_api_call(row):
    symbols = {"a": sympy.Symbol("a"), "s": s, "t": t, "x": x, "y": sympy.Function("y")}
    result = eval(row["call"], {"api": api, "sympy": sympy, "Fraction": Fraction, **symbols})
    assert_rows_kept(row["text"], str(result), "\t")
    assert_json_kept(row["json"], result.to_dict())
    assert result.to_latex() == row["latex"]
    assert result.to_sympy() == sympy.sympify(row["sympy"])


def test_the_claims_file_opens_whole():
    report = api.check(FOLDER / "papers.toml")
    names = re.findall(r'^name = "(.*)"', (FOLDER / "papers.toml").read_text(), re.MULTILINE)
    found = [(entry["name"], entry["status"]) for entry in report.to_dict()["results"]]
    assert (report.ok, found) == (True, [(name, "ok") for name in names])
