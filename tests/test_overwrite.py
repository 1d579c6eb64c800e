"""No job writes over a file that it reads."""

import os
import subprocess
from pathlib import Path

import pytest
from support import BELLCLI, refusal, run

FILES = {
    "p.tex": "$B_{4,2} = 4 x_1 x_3 + 3 x_2^2$\n\\input{child}\n",
    "child.tex": "\\input{grandchild}\n",
    "grandchild.tex": "$B_{2,1} = x_2$\n",
    "claims.toml": '[[bell]]\nn = 1\nequals = "x1"\n',
    "broken.toml": "[[bell\n",
    "binary.tex": "text\0text",
    "f.txt": "sin(t)",
    "f.svg": "exp(-t)",
    "ode.txt": "y' = 1",
    "b.txt": "1 1\n2 1\n3 1\n",
}
JOBS = [
    ("check p.tex -o", "p.tex"),
    ("check p.tex -o", "child.tex"),
    ("check p.tex -o", "grandchild.tex"),
    ("check p.tex claims.toml -f json -o", "claims.toml"),
    ("check broken.toml -o", "broken.toml"),
    ("check binary.tex -o", "binary.tex"),
    ("check b.txt --egf exp(x) -o", "b.txt"),
    ("laplace --file f.txt -o", "f.txt"),
    ("invert --file f.txt -o", "f.txt"),
    ("laplace --file f.svg --plot", "f.svg"),
    ("odesolve --file ode.txt -o", "ode.txt"),
    ("bell 3 --values-file b.txt -o", "b.txt"),
    ("convolve --power 2 --values-file b.txt -o", "b.txt"),
    ("recover 1 --values-file b.txt -o", "b.txt"),
]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        Path(name).write_text(text)
    Path("sub").mkdir()
    Path("here").symlink_to(".")
    yield
    assert {name: Path(name).read_text() for name in FILES} == FILES


@pytest.mark.parametrize(("job", "name"), JOBS)
def test_an_input_is_refused_under_any_name(job, name):
    os.symlink(name, f"soft-{name}")
    os.link(name, f"hard-{name}")
    for path in (
        name,
        f"sub/../{name}",
        f"here/{name}",
        os.path.abspath(name),
        f"soft-{name}",
        f"hard-{name}",
    ):
        assert "the job reads this file" in refusal(*job.split(), path)


def test_a_path_through_a_folder_that_does_not_exist():
    refusal("check", "p.tex", "-o", "absent/../p.tex")
    refusal("check", "p.tex", "-o", "p.tex/.")
    refusal("check", "p.tex", "-o", "f.txt/../p.tex")


@pytest.mark.parametrize("source", [["-"], ["--file", "/dev/stdin"]])
def test_a_file_on_standard_input(source):
    with open("f.txt") as file:
        command = [*BELLCLI, "laplace", *source, "-o", "f.txt"]
        process = subprocess.run(command, stdin=file, capture_output=True, text=True)
    assert (process.returncode, "the job reads this file" in process.stderr) == (2, True)


def test_two_outputs_need_two_files():
    assert "the same file" in refusal("laplace", "exp(-t)", "-o", "new.svg", "--plot", "here/new.svg")
    assert "the same file" in refusal("laplace", "exp(-t)", "-o", "f.svg", "--plot", "./f.svg")
    assert not Path("new.svg").exists()


def test_the_refusal_comes_before_the_work(monkeypatch):
    monkeypatch.setattr("bellcli.jobs.check.judge_all", None)
    assert "the job reads this file" in refusal("check", "p.tex", "-o", "child.tex")


def test_other_files_are_written_and_each_job_starts_afresh():
    run("laplace", "t", "-o", "out.txt")
    assert run("invert", "--file", "out.txt") == "t"
    run("laplace", "--file", "f.txt", "-n", 1, "-o", "out.txt")
    assert Path("out.txt").read_text().startswith("1/s^2 + O(")
