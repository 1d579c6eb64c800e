import csv
import json
import os
import subprocess
import sys
from math import factorial

import pytest
from support import BELLCLI, call, data, formula, refusal, run, same, typeset


def test_json():
    result = data("laplace", "Exp[Sin[t]]", "-n", 2)
    assert (result["expression"], result["order"]) == ("exp(sin(t))", 2)
    assert result["terms"] == [{"power": str(power), "log": 0, "coefficient": "1"} for power in (1, 2, 3)]


def test_csv():
    rows = list(csv.reader(run("invert", "J0(1+t)", "-n", 1, "-f", "csv").splitlines()))
    assert rows == [
        ["power", "log", "coefficient"],
        ["0", "0", "besselj(0, 1)"],
        ["1", "0", "-besselj(1, 1)"],
    ]


def test_table_never_cuts_a_number():
    table = run("laplace", "pi/(1-t)", "-n", 120, "-f", "table")
    assert f"{factorial(120)}*pi" in table
    assert "3.141592654" in table
    assert "asymptotic for large s" in table
    assert "asymptotic for large s" in run("laplace", "-h")


def test_latex_is_as_in_print():
    assert run("laplace", "exp(J1(sin(t)))", "-n", 4, "--inline").endswith(
        r"- \frac{27}{16 s^{5}} + O\left(\frac{1}{s^{6}}\right)"
    )
    assert r"\int_{0}^{\infty} \sin(t) \, e^{-s t} \, dt" in run("laplace", "sin t", "-f", "latex")


WIDE = [
    ("exp(J1(sin(t)))", 30),
    ("exp(J1(sin(t)))", 90),
    ("exp(E(t))", 16),
    ("cosh(nu*arcsinh(t))", 16),
    ("gamma(1+t)", 8),
    ("LambertW(1+t) + 1/(Omega + W_1 + t)", 9),
    ("sin(" * 40 + "t" + ")" * 40, 5),
    ("J(nu, a*sinh(t)) + t^t H(t-2) + Y0(t)", 4),
]


@pytest.mark.parametrize("command", ["laplace", "invert"])
def test_latex_fits_the_page(command, tmp_path):
    body = "\n".join(run(command, function, "-n", order, "-f", "latex") for function, order in WIDE)
    frame = run(command, "t", "--standalone")
    typeset(frame.replace(r"\end{document}", body + "\n\\end{document}"), tmp_path)


@pytest.mark.parametrize(("function", "order"), WIDE[:4])
def test_latex_reads_back(function, order):
    pasted = run("invert", "-", stdin=run("laplace", function, "-n", order, "-f", "latex"))
    assert same(formula(pasted), formula(run("invert", function, "-n", order)))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["laplace", ""], "empty"),
        (["laplace"], "missing"),
        (["laplace", "exp(t"], "never closed"),
        (["laplace", "sinn(t)"], "unknown function"),
        (["laplace", "1/0"], "division by zero"),
        (["laplace", "exp(1/t)"], "essential singularity"),
        (["laplace", "t", "-n", "-1"], "0 or more"),
        (["invert", "sin(s)"], "essential singularity"),
        (["laplace", "--file", "absent.txt"], "cannot read absent.txt"),
    ],
)
def test_a_failure_leaves_the_output_file(arguments, cause, tmp_path):
    (tmp_path / "out").write_text("old")
    assert cause in refusal(*arguments, "-o", tmp_path / "out")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_output_file_keeps_its_mode_and_its_links(tmp_path):
    real, link = tmp_path / "real", tmp_path / "link"
    real.write_text("old")
    real.chmod(0o640)
    link.symlink_to(real)
    assert run("laplace", "t", "-f", "json", "-o", link) == ""
    assert json.loads(real.read_text())["expression"] == "t"
    assert (link.is_symlink(), real.stat().st_mode & 0o777, len(list(tmp_path.iterdir()))) == (True, 0o640, 2)
    assert "does not exist" in refusal("laplace", "t", "-o", tmp_path / "absent" / "out")


@pytest.mark.parametrize("expression", ["-t^2", "-nu*t", "-omega*t", "-f*t", "-h*t", "--t"])
def test_an_expression_may_begin_with_a_minus(expression):
    assert run("laplace", "-n3", expression, "-f", "text") == run("laplace", f"({expression})", "-n", 3)


def test_a_closed_pipe_ends_quietly():
    command = [*BELLCLI, "laplace", "exp(sin(t))", "-n", "600"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout.read(5) == b"1/s +"
        process.stdout.close()
        assert process.stderr.read() == b""


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="this system has no device that is always full")
def test_a_full_disk_is_a_clear_error():
    assert "No space left" in refusal("laplace", "t", "-o", "/dev/full")
    with open("/dev/full", "w") as full:
        process = subprocess.run([*BELLCLI, "laplace", "t"], stdout=full, stderr=subprocess.PIPE, text=True)
    assert (process.returncode, process.stderr.count("\n")) == (2, 1)


def test_a_rational_job_imports_nothing_heavy():
    command = [BELLCLI[0], "-X", "importtime", *BELLCLI[1:], "laplace", "exp(J1(sin(t)))"]
    imported = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    assert "flint" in imported
    assert not any(f" {name}\n" in imported for name in ("sympy", "rich", "mpmath", "matplotlib"))


def in_shell(arguments, redirection):
    if not os.path.exists("/dev/full"):
        pytest.skip("this system has no device that is always full")
    command = ["sh", "-c", f'"$@" {redirection}', "sh", *BELLCLI, *arguments.split()]
    return subprocess.run(command, capture_output=True, text=True)


@pytest.mark.parametrize("redirection", [">/dev/full", ">&-"])
@pytest.mark.parametrize("arguments", ["--help", "--version", "laplace -h", "bell 3", "completion zsh"])
def test_output_that_cannot_be_written_is_an_error_of_one_line(arguments, redirection):
    process = in_shell(arguments, redirection)
    assert (process.returncode, process.stderr.count("\n")) == (2, 1)
    assert process.stderr.startswith("error: cannot write to standard output")


@pytest.mark.parametrize("redirection", ["2>/dev/full", "2>&- <&-"])
@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        ("laplace t^a", 0),
        ("bell 1 --expect x1", 0),
        ("bell 1 --expect 2*x1", 1),
        ("laplace 1/t", 2),
        ("laplace --unknown-flag", 2),
    ],
)
def test_lost_messages_change_neither_result_nor_exit_code(arguments, status, redirection):
    process = in_shell(arguments, redirection)
    assert (process.returncode, bool(process.stdout)) == (status, status != 2)


def test_every_stream_may_be_closed(tmp_path):
    assert in_shell("--help", ">/dev/full 2>&1").returncode == 2
    assert in_shell(f"laplace t -o {tmp_path}/out", "<&- >&- 2>&-").returncode == 0
    assert (tmp_path / "out").read_text() == "1/s^2\n"


@pytest.mark.parametrize(
    "arguments",
    [
        "laplace t --expect 2/s^2 --expect 1/s^2",
        "laplace t --at 1 --at=2",
        "invert --file a.txt --file b.txt",
        "check b.txt --egf x --egf exp(x)",
        "odesolve --from-solution x --from-solution x^2",
    ],
)
def test_a_second_question_does_not_replace_the_first(arguments):
    assert "more than once" in refusal(*arguments.split())


def test_a_setting_may_be_repeated():
    result = call("laplace", "t", "-n9", "-n", 2, "-f", "json", "--format=text", "--var", "t", "--var=t")
    assert (result.exit_code, result.stdout, result.stderr) == (0, "1/s^2\n", "")
    result = call("bell", 1, "--symbol", "a", "--symbol", "b")
    assert (result.stdout, "only the last, b, is used" in result.stderr) == ("b1\n", True)


def test_a_small_job_in_a_pipe_loads_only_what_it_needs():
    command = [sys.executable, "-X", "importtime", "-m", "bellcli", "laplace", "exp(J1(sin(t)))", "-n", "10"]
    loaded = subprocess.run(command, capture_output=True, text=True, check=True).stderr.split()
    unwanted = ("bellcli.check", "bellcli.numerics", "bellcli.render.latex", "bellcli.render.table")
    assert "bellcli.jobs.expansion" in loaded
    assert not [name for name in loaded if name.startswith(unwanted) or name in ("json", "dataclasses")]


def test_a_message_names_flags():
    assert "--points goes with --at" in refusal("laplace", "t", "--points", 3)
    assert "--symbol does not go with --nested" in refusal("bell", 3, "--symbol", "g", "--nested", 2)
