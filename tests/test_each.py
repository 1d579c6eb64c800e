"""One formula a line: `--each`, and `each` of the API."""

import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path
from unittest import mock

import pytest
import sympy
from flint import fmpq
from hypothesis import given, settings
from hypothesis import strategies as st
from support import BELLCLI, call, formula, refusal, run, s, same, shared_rows, t

from bellcli import api
from bellcli.check import processes
from bellcli.constants.algebra.field import PI
from bellcli.constants.values.angles import at_school_angle, school_angle
from bellcli.constants.values.evaluation import evaluate
from bellcli.jobs import expansion
from bellcli.laplace import about
from bellcli.reader.parser import parse

needs_fork = pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
SLOW = "exp(J1(sin(t)))*exp(tan(tan(t)))"  # at order 10000


def each(command, lines, *flags):
    return call(command, "--each", "-", *flags, stdin="\n".join(lines))


def test_closed_forms_agree_with_sympy():
    lines = ["sin(2*t)", "t*exp(-t)", "t**3"]
    found = each("laplace", lines, "--closed").stdout.splitlines()
    assert len(found) == 3
    for line, text in zip(lines, found):
        assert same(formula(text), sympy.laplace_transform(sympy.sympify(line), t, s, noconds=True))


def test_the_sequences_of_the_oeis_keep_their_order():
    rows = [row for row in shared_rows("oeis.jsonl") if (row["start"], row["step"]) == (0, 1)][::4]
    found = each("series", [row["egf"] for row in rows], "-n", 8, "--egf", "-f", "list", "--jobs", 3)
    assert [line.split(", ") for line in found.stdout.splitlines()] == [row["terms"][:9] for row in rows]


@pytest.mark.parametrize(
    "arguments",
    [
        ("laplace", "-n", 3),
        ("laplace", "--decimal", "--digits", 5),
        ("laplace", "--inline"),
        ("invert", "-n", 2),
        ("series", "--about", 1, "-n", 2),
        ("series", "-f", "list"),
    ],
)
def test_a_line_gives_what_it_gives_alone(arguments):
    lines = ["exp(sqrt(2)*t)", "cos(1 + t)", "-t^2"]
    command, *flags = arguments
    assert each(command, lines, *flags).stdout.splitlines() == [run(command, line, *flags) for line in lines]


def test_a_bad_line_costs_only_itself():
    result = each("laplace", ["# signals", "t", "", "sin(", "-", "cos(at)  # a note", "% end"], "-n", 1)
    assert result.exit_code == 2
    assert result.stdout.splitlines() == ["1/s^2", "<error in line 4>", "<error in line 5>", "1/s + O(1/s^3)"]
    assert "error: line 4: the bracket" in result.stderr
    assert "note: line 6: at is read as a*t" in result.stderr
    assert each("series", ["<error in line 4>"]).exit_code == 2


def test_json_lines():
    result = each("laplace", ["", "exp(-t)", "sin("], "-f", "json", "--at", 1)
    good, bad = map(json.loads, result.stdout.splitlines())
    assert (good["line"], good["notes"], float(good["values"][0]["value"])) == (2, [], 0.5)
    assert (bad["line"], bad["input"]) == (3, "sin(")
    assert "never closed" in bad["error"]


def test_a_line_may_lack_a_parameter():
    result = each("laplace", ["a*t", "b*t", "t"], "--set", "a=2", "--set", "c=1", "--assume", "b>0")
    assert result.stdout.splitlines() == ["2/s^2", "b/s^2", "1/s^2"]
    assert result.stderr == "note: no formula has the parameter c\n"
    assert "no parameter a" in refusal("laplace", "t", "--set", "a=2")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_files_as_people_save_them(tmp_path, encoding):
    path = tmp_path / "formulas.txt"
    path.write_bytes('t² \r\n\r\n"binomial(2, 1)"\r\n'.encode(encoding))
    assert run("laplace", "--each", path) == "2/s^3\n2/s"
    assert "the job reads this file" in refusal("laplace", "--each", path, "-o", path)


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["t"], "not both"),
        (["--file", "x"], "--file"),
        (["--expect", "1"], "--expect"),
        (["--plot", "x.png"], "--plot"),
        (["--at", "1"], "-f json"),
        (["--steps"], "-f json"),
        (["-f", "csv"], "-f csv"),
        (["-f", "table"], "-f table"),
        (["-f", "bfile"], "-f bfile"),
        (["--recurrence", "-f", "list"], "does not go with -f list"),
        (["--standalone"], "--standalone"),
        (["--timeout", "nan"], "more than 0"),
        (["-n", "-1"], "0 or more"),
        (["--set", "a"], "a=2"),
        (["--assume", "a>>"], "cannot be read"),
        (["--closed", "--decimal"], "does not go with"),
    ],
)
def test_a_fault_of_the_options_is_told_once(flags, cause):
    message = refusal("laplace", "--each", "-", *flags, stdin="t\nt\n")
    assert cause in message
    assert message.count("error:") == 1


def test_what_needs_formulas_says_so():
    assert "holds no formula" in refusal("series", "--each", "-", stdin="\n# none\n")
    assert "goes with --each" in refusal("series", "x", "--timeout", 1)


@needs_fork
def test_a_crash_and_a_hang_lose_no_other_line(monkeypatch):
    real = expansion.run

    def faulty(request):
        if request.function == "2":
            os._exit(1)
        time.sleep(100 if request.function == "3" else 0)
        return real(request)

    monkeypatch.setattr(expansion, "run", faulty)
    result = each("laplace", "1234", "--timeout", 1, "--jobs", 1)
    assert result.stdout.splitlines() == ["1/s", "<error in line 2>", "<error in line 3>", "4/s"]
    assert "line 2: the computation crashed" in result.stderr
    assert "line 3: timeout" in result.stderr


def test_new_interpreters_serve_where_there_is_no_fork(monkeypatch):
    monkeypatch.setattr(processes, "start", processes.Spawned)
    assert each("series", ["x + x", "("], "--jobs", 1).stdout == "2*x\n<error in line 2>\n"


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_an_interrupt_leaves_no_process_and_no_file(tmp_path):
    (tmp_path / "in").write_text(f"{SLOW}\n{SLOW}\n")
    flags = ["--each", tmp_path / "in", "-n", "10000", "--jobs", "2", "-o", tmp_path / "out"]
    with subprocess.Popen([*BELLCLI, "laplace", *flags]) as job:
        listing, children = Path(f"/proc/{job.pid}/task/{job.pid}/children"), []
        while len(children) < 2 and job.poll() is None:
            time.sleep(0.02)
            children = listing.read_text().split()
        job.send_signal(signal.SIGINT)
    assert job.returncode == -signal.SIGINT

    def is_running(child):
        try:
            return Path(f"/proc/{child}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
        except OSError:
            return False

    deadline = time.monotonic() + 5
    while any(map(is_running, children)) and time.monotonic() < deadline:
        time.sleep(0.02)
    assert not any(map(is_running, children))
    assert os.listdir(tmp_path) == ["in"]


def test_the_api(tmp_path):
    first, second, third = api.each(api.laplace, ["a*t", t**2, "sin("], parameters={"a": 3})
    assert (first.to_sympy(), second.to_sympy(), first.notes) == (3 / s**2, 2 / s**3, [])
    assert isinstance(third, api.BellError)
    path = tmp_path / "formulas"
    path.write_text("# one\n1/s^2\n", "utf-16")
    [result] = api.each(api.invert, path, 3, parameters={"b": 1})
    assert (result.to_sympy(), result.notes) == (t, ["no formula has the parameter b"])
    for command, formulas in ((api.bell, ["t"]), (api.laplace, "t"), (api.laplace, 3)):
        with pytest.raises(api.BellError):
            api.each(command, formulas)


# Two short cuts that keep the cost of a small formula low.


@pytest.mark.parametrize("name", ["sin", "cos", "tan", "cot"])
def test_school_angles_agree_with_sympy(name):
    for steps in range(-24, 25):
        angle = sympy.pi * steps / 12
        expected, found = getattr(sympy, name)(angle), at_school_angle(name, PI * fmpq(steps, 12))
        is_listed = expected.is_finite and (steps % 2 == 0 or steps % 3 == 0)
        assert found == (evaluate(parse(str(expected))) if is_listed else None)
        if is_listed and name != "cot":
            inverse = getattr(sympy, f"a{name}")(expected)
            assert school_angle(f"a{name}", found) == evaluate(parse(str(inverse)))


@settings(max_examples=60, deadline=None)
@given(
    st.sampled_from(
        ["sqrt", "log", "asin", "acos", "atan", "acot", "acosh", "atanh", "acoth", "asec", "Ei", "Abs"]
    ),
    st.sampled_from(["-2", "-1", "0", "1/2", "1", "2"]),
    st.sampled_from(["x", "I*x", "x^2", "sqrt(x^2)", "log(1 + x)"]),
)
def test_a_function_off_its_cuts_has_one_series_on_both_sides(name, point, step):
    arguments = ["series", f"{name}({point} + {step})", "-n", 3, "-f", "json"]
    with mock.patch.object(about, "keeps_off_cuts", return_value=False):
        general = call(*arguments).output
    assert call(*arguments).output == general
