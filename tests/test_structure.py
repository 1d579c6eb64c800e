"""The shape of the package: which part may import which, and what every command offers."""

import ast
import os
import re
import subprocess

import pytest
from support import BELLCLI, ROOT, call, run

from bellcli.cli.main import COMMANDS

OUTER = ("cli", "api", "__main__")


def imports(path):
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def test_engines_import_neither_the_command_line_nor_the_renderers():
    parts = set()
    for path in (ROOT / "bellcli").rglob("*.py"):
        part = path.relative_to(ROOT / "bellcli").parts[0].removesuffix(".py")
        forbidden = r"bellcli\.(cli|api)|click" + r"|bellcli\.render|rich|matplotlib" * (part != "render")
        assert part in OUTER or not [name for name in imports(path) if re.match(rf"({forbidden})\b", name)], (
            path
        )
        parts.add(part)
    assert {"series", "laplace", "bell", "ode", "check", "numerics", "render"} <= parts


@pytest.mark.parametrize("command", [(), *zip(COMMANDS)])
def test_help_begins_with_an_example(command):
    assert (
        run(*command, "--help").split("\n\n")[1].strip().startswith(" ".join(["Example: bellcli", *command]))
    )


@pytest.mark.parametrize(
    ("shell", "name"), [("bash", "bellcli.bash"), ("zsh", "_bellcli"), ("fish", "bellcli.fish")]
)
def test_the_completion_scripts_are_current(shell, name):
    assert (ROOT / "completions" / name).read_text() == call("completion", shell).stdout


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("la", ["laplace"]),
        ("bell 4 --alg", ["--algorithm"]),
        ("bell --algorithm s", ["shifted", "series"]),
        ("check -f j", ["json", "junit"]),
    ],
)
def test_completion_of_commands_flags_and_choices(typed, offered):
    request = {
        "_BELLCLI_COMPLETE": "bash_complete",
        "COMP_WORDS": f"bellcli {typed}",
        "COMP_CWORD": str(len(typed.split())),
    }
    answer = subprocess.check_output(BELLCLI, env={**os.environ, **request}, text=True)
    assert answer.split() == [f"plain,{word}" for word in offered]
