"""What lies within the limits works, what lies past them is refused, and a job can always be stopped."""

import os
import re
import signal
import subprocess
import sys
import time
from math import factorial
from pathlib import Path

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from support import BELLCLI, data, formula, refusal, run, t

from bellcli.constants.values.evaluation import evaluate
from bellcli.reader.parser import parse
from bellcli.reader.sums import read_long_sum

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="this uses Linux's caps and its /proc")
SLOW_JOB = ["laplace", "exp(J1(sin(t)))", "-n", "5000"]


def capped(arguments, megabytes=2048):
    import resource

    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (megabytes * 2**20,) * 2)

    return subprocess.run(
        [*BELLCLI, *map(str, arguments)], capture_output=True, text=True, preexec_fn=cap, timeout=120
    )


@on_linux
@pytest.mark.parametrize(
    ("arguments", "limit"),
    [
        (["laplace", "9^9^9*t"], "digits of one number"),
        (["laplace", "(10^9)!"], "digits of one number"),
        (["laplace", "1e999999999"], "digits of one number"),
        (["laplace", "(2+t)^(10^9)"], "digits of one number"),
        (["laplace", "polylog(99999999999, 1/2)"], "the order"),
        (["laplace", "t", "-n", 10**9], "the order"),
        (["laplace", "gamma(1+t)", "-n", 5000], "terms of exact constants"),
        (["laplace", "exp(a*t+b*t^2+c*t^3)", "-n", 5000], "count of terms"),
        (["laplace", "cosh(nu*asinh(t))", "-n", 5000], "digits of one series"),
        (["laplace", "t^t", "-n", 100], "power of a logarithm"),
        (["laplace", "t^t", "-n", 5000], "count of operations"),
        (["laplace", "exp(t^(1/1000003))"], "working order"),
        (["invert", "asec(I J(1e-3, 1/s))", "-n", 2], "count of operations"),
        (["invert", "sinh(J(1/4000, t))", "-n", 2], "count of operations"),
        (["invert", "polylog(0, t^Ai(pi))", "-n", 2], "count of operations"),
        (["laplace", "t", "--at", "1..2", "--points", 10**9], "count of points"),
        (["bell", 500], "count of terms"),
        (["bell", 60, "--nested", 9], "count of terms"),
        (["convolve", "--power", 10**9, "--values", "1,2"], "count of values"),
        (["odesolve", "(y'+y+1)^1000000"], "degree of an equation"),
        (["odesolve", "y_1000 = y"], "order of a derivative"),
    ],
)
def test_past_a_limit(arguments, limit):
    process = capped(arguments)
    assert (process.returncode, process.stdout) == (2, "")
    assert re.search(f"past the limit on (the )?{limit}", process.stderr)


@on_linux
@pytest.mark.parametrize(
    ("name", "piece", "count", "limit"),
    [
        ("a.txt", "(", 10**6, "depth of nesting"),
        ("a.txt", r"\left\{", 10**6, "depth of nesting"),
        ("a.txt", "sin ", 10**6, "depth of nesting"),
        ("a.txt", "t^", 10**6, "depth of nesting"),
        ("a.txt", "t+", 20 * 10**6, "bytes of input"),
        ("a.txt", r"\nu+", 4 * 10**6, "tokens"),
        ("a.tex", r"\def\a{\a\a} $\a$", 1, "depth of macros"),
        ("a.tex", r"\[ B(", 10**5, "depth of nesting"),
    ],
)
def test_a_file_past_a_limit(name, piece, count, limit, tmp_path):
    (tmp_path / name).write_text(piece * count + "t")
    process = capped([*(["laplace", "--file"] if name == "a.txt" else ["check"]), tmp_path / name])
    assert (process.returncode, limit in process.stderr) == (2, True), process.stderr


@on_linux
def test_running_out_of_memory_inside_flint_is_an_error():
    process = capped(["bell", 10000, "--rule", 1], megabytes=400)
    assert (process.returncode, process.stdout, "limit on memory" in process.stderr) == (2, "", True)


def test_a_flag_lifts_a_limit_on_cost():
    assert "--no-limits" in refusal("invert", "t^20000", "-n", 20000)
    assert run("invert", "t^20000", "-n", 20000, "--no-limits") == "t^20000"


def test_order_5000():
    last = data("laplace", "1/(1-t)", "-n", 5000)["terms"][-1]
    assert (last["power"], int(last["coefficient"])) == ("5001", factorial(5000))


def test_nesting_200():
    assert (
        formula(run("invert", "sin(" * 200 + "t" + ")" * 200, "-n", 3)) == t - sympy.Rational(200, 6) * t**3
    )
    assert run("bell", 1, "--nested", 200) == "*".join(f"f{k}_1" for k in range(1, 201))


def test_a_tower_too_large_for_any_decimal():
    tower = sympy.exp(sympy.exp(sympy.exp(sympy.exp(sympy.Symbol("E")))))
    assert str(tower) in run("laplace", "exp(exp(exp(exp(exp(1+t)))))", "-n", 1, "-f", "table")


@on_linux
def test_input_of_16_megabytes(tmp_path):
    count = 10**6
    (tmp_path / "sum.txt").write_text("+".join(f"{10**11 + k}*t^{k % 2 + 1}" for k in range(count)))
    assert (tmp_path / "sum.txt").stat().st_size > 16 * 10**6
    linear, square = (sum(10**11 + k for k in range(first, count, 2)) for first in (0, 1))
    assert capped(["laplace", "--file", tmp_path / "sum.txt"]).stdout == f"{linear}/s^2 + {2 * square}/s^3\n"
    (tmp_path / "values.txt").write_text("2\n" * (9 * count))
    assert capped(["bell", 5, 5, "--values-file", tmp_path / "values.txt"]).stdout == f"{2**5}\n"


TERMS = "t 3*t 12/a 7 2*t^-2 3*x1e-5 1e-3*t 2*a*-b t*t*a 4*(t-1) J(1,-t) -t 2/3^2 e^2*t 0*t".split()


@given(
    st.lists(
        st.tuples(st.sampled_from(["+", "-", " + ", " - "]), st.sampled_from([*TERMS, "2 * t^ -1"])),
        min_size=1,
    )
)
def test_a_long_sum_reads_as_a_short_one(terms):
    text = "".join(sign + term for sign, term in terms)
    assert not evaluate(read_long_sum(text, 0, parse)) - evaluate(parse(text))


def test_an_error_in_a_long_sum_has_its_place():
    assert "line 100001: sinn(t)" in refusal("laplace", "-", stdin="t +\n" * 100_000 + "sinn(t)")


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def members(group):
    """The processor time, in ticks, of each living process of a group."""
    found = []
    for path in Path("/proc").glob("[0-9]*/stat"):
        try:
            fields = path.read_text().rpartition(")")[2].split()
        except OSError:
            continue
        found += [int(fields[11])] * (int(fields[2]) == group and fields[0] != "Z")
    return found


def start(arguments, **streams):
    return subprocess.Popen(
        [*BELLCLI, *map(str, arguments)],
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        **streams,
    )


@on_linux
@pytest.mark.parametrize(
    ("job", "name"),
    [
        ("laplace", "SIGINT"),
        ("bell", "SIGINT"),
        ("primes", "SIGINT"),
        ("check", "SIGINT"),
        ("check", "SIGKILL"),
    ],
)
def test_an_interrupt_leaves_nothing_behind(job, name, tmp_path):
    (tmp_path / "old").write_text("old")
    (tmp_path / "slow.toml").write_text('[[laplace]]\nfunction = "exp(J1(sin t))"\nseries = "1/s^5000"\n' * 3)
    arguments = {
        "laplace": SLOW_JOB,
        "bell": ["bell", 90, "--no-limits"],
        "primes": ["bell", 9000, 3000, "--rule", "j"],
        "check": ["check", tmp_path / "slow.toml"],
    }[job]
    with start([*arguments, "-o", tmp_path / "old"], stderr=subprocess.PIPE) as process:
        wait_until(lambda: sum(members(process.pid)) > 100)
        process.send_signal(signal.Signals[name])
        assert process.communicate(timeout=20)[1] == b""
        assert process.returncode == -signal.Signals[name]
    wait_until(lambda: not members(process.pid))
    assert ((tmp_path / "old").read_text(), len(list(tmp_path.iterdir()))) == ("old", 2)


@on_linux
def test_progress_shows_on_a_terminal_and_not_in_a_pipe():
    ours, theirs = os.openpty()
    environment = {**os.environ, "TERM": "xterm"}
    with (
        start(SLOW_JOB, stderr=subprocess.PIPE, env=environment) as piped,
        start(SLOW_JOB, stderr=theirs, env=environment) as shown,
    ):
        os.close(theirs)
        seen = b""
        while b"working, 3 s" not in seen:
            seen += os.read(ours, 1000)
        for process in (piped, shown):
            process.send_signal(signal.SIGINT)
        assert piped.stderr.read() == b""
    wait_until(lambda: not members(shown.pid))
    os.close(ours)
