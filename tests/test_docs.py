"""The manual's examples run as shown, and its lists keep step with the code."""

import doctest
import os
import re
import shlex
import shutil
import subprocess
import sys

import click
import pytest
from support import ROOT, call, data, refusal

from bellcli import api, limits
from bellcli.cli.main import COMMANDS, cli
from bellcli.functions import FUNCTIONS

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]


def page(name):
    return (ROOT / "docs" / f"{name}.md").read_text()


def blocks(text, language):
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.DOTALL | re.MULTILINE)


def shell(command, folder):
    """What a user sees: results, then notes and errors."""
    script = f'bellcli() {{ {shlex.quote(sys.executable)} -m bellcli "$@"; }}; {command}'
    environment = {**os.environ, "PYTHONUTF8": "1"}
    process = subprocess.run(
        ["bash", "-c", script], cwd=folder, env=environment, capture_output=True, encoding="utf-8"
    )
    return process.stdout + process.stderr


@pytest.mark.parametrize(
    "path", [path for path in PAGES if "```console" in path.read_text()], ids=lambda path: path.name
)
def test_examples(path, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    for example in re.split(r"^\$ ", "".join(blocks(path.read_text(), "console")), flags=re.MULTILINE)[1:]:
        command, _, shown = example.partition("\n")
        assert shell(command, tmp_path) == shown, command


def test_the_python_examples():
    failed, tried = doctest.testfile(str(ROOT / "docs" / "api.md"), module_relative=False)
    assert (failed, tried > 0) == (0, True)
    assert all(f"`{name}" in page("api") for name in api.__all__)


def test_the_examples_of_the_architecture():
    failed, tried = doctest.testfile(
        str(ROOT / "docs" / "architecture.md"), module_relative=False, encoding="utf-8"
    )
    assert (failed, tried > 0) == (0, True)


def test_the_claims_file(tmp_path):
    (tmp_path / "claims.toml").write_text(*blocks(page("checking"), "toml"))
    assert data("check", tmp_path / "claims.toml")["counts"] == {
        "ok": 5,
        "mismatch": 0,
        "error": 0,
        "skipped": 0,
    }


@pytest.mark.parametrize("name", ["github-actions.yml", "pre-commit-config.yaml"])
def test_the_recipes_for_ci(name, tmp_path, monkeypatch):
    recipe = (ROOT / "examples" / name).read_text()
    assert recipe in blocks(page("checking"), "yaml")
    monkeypatch.chdir(tmp_path)
    (tmp_path / "paper.tex").write_text("$B_{4,2} = 4 g_1 g_3 + 2 g_2^2$")
    assert call(*re.search(r"bellcli (check .*)", recipe)[1].split()).exit_code == 1


def test_what_is_listed_as_refused_is():
    rows = re.findall(r"^\| (`.*?) \|", page("syntax").partition("| refused |")[2], re.MULTILINE)
    assert rows
    for expression in re.findall("`(.*?)`", " ".join(rows)):
        assert "error: " in refusal("invert" if re.search(r"\bs\b", expression) else "laplace", expression)


def test_every_flag_function_and_limit_is_listed():
    commands = [cli.get_command(click.Context(cli), name) for name in COMMANDS]
    flags = {
        flag for command in commands for option in command.params for flag in option.opts if flag[0] == "-"
    }
    assert flags | {"-h", "--help", "--version"} == set(re.findall(r"`(--?[a-z][a-z-]*)", page("commands")))
    assert not [name for name in FUNCTIONS if not re.search(rf"`{name}\b", page("syntax"))]
    for limit in vars(limits).values():
        if isinstance(limit, limits.Limit):
            assert f"| {limit.name} | {limit.bound:,} | {limit.lifted_bound:,} |" in page("limits")


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_links_and_paths_lead_somewhere(path):
    text = re.sub(r"```.*?```", "", path.read_text(), flags=re.DOTALL)
    for target, anchor in re.findall(r"\]\(([\w./-]*)#?([\w-]*)\)", text):
        linked = path.parent / target if target else path
        assert linked.exists(), target
        assert not anchor or f"# {anchor.replace('-', ' ')}\n" in linked.read_text().lower(), anchor
    for name in re.findall(r"`([\w/]+\.py)`", text):
        assert (ROOT / name).exists() or (ROOT / "bellcli" / name).exists(), name


def test_ci_runs_the_readmes_test_command():
    assert blocks((ROOT / "README.md").read_text(), "sh")[1].strip() in (ROOT / ".ci" / "run").read_text()
