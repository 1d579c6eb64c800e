"""Runs the command line, and reads its output with SymPy so that no check leans on our own reader."""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import mpmath
import pytest
import sympy
from click.testing import CliRunner

from bellcli.cli.main import cli

ROOT = Path(__file__).parent.parent
SHARED = ROOT.parent / "shared"
BELLCLI = [sys.executable, "-m", "bellcli"]

s, t, x = sympy.symbols("s t x")


def call(*arguments, stdin=None):
    result = CliRunner().invoke(
        cli, [str(argument) for argument in arguments], input=stdin, catch_exceptions=False
    )
    assert "internal error" not in result.stderr, (arguments, result.stderr)
    return result


def run(*arguments, stdin=None):
    result = call(*arguments, stdin=stdin)
    assert result.exit_code == 0, (arguments, result.stderr)
    return result.stdout.rstrip("\n")


def data(*arguments, stdin=None):
    return json.loads(run(*arguments, "-f", "json", stdin=stdin))


def refusal(*arguments, stdin=None):
    result = call(*arguments, stdin=stdin)
    assert (result.exit_code, result.stdout) == (2, ""), (arguments, result.output)
    return result.stderr


def formula(text):
    """A line of text output without its O-terms."""
    return sympy.sympify(re.split(r"(?:^| \+ )O\(", text)[0] or "0")


def same(first, second):
    difference = sympy.expand(sympy.sympify(first) - sympy.sympify(second))
    return difference == 0 or sympy.simplify(difference) == 0


def numeric(expression, *variables):
    """An mpmath function for a SymPy expression."""
    extra = {
        "airyaiprime": lambda z: mpmath.airyai(z, 1),
        "airybiprime": lambda z: mpmath.airybi(z, 1),
        "polygamma": mpmath.psi,
        "acosh": lambda z: mpmath.log(z + mpmath.sqrt(z + 1) * mpmath.sqrt(z - 1)),  # keeps a tiny Im z
    }
    expression = sympy.sympify(expression)
    if expression.has(sympy.lowergamma):  # mpmath's own takes minutes near the negative axis
        expression = expression.replace(
            sympy.lowergamma, lambda a, z: sympy.gamma(a) - sympy.uppergamma(a, z)
        )
    return sympy.lambdify(variables, expression, [extra, "mpmath"])


def shared(name):
    path = SHARED / name
    if not path.exists():
        pytest.skip(f"the outside data {name} is not beside the project")
    return path


def shared_rows(name):
    return [json.loads(line) for line in shared(f"data/{name}").read_text().splitlines()]


def typeset(document, folder):
    """Compile a document, and require that every line fits."""
    if not shutil.which("pdflatex"):
        pytest.skip("pdflatex is not installed")
    (folder / "page.tex").write_text(document)
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "page.tex"]
    process = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    assert process.returncode == 0, process.stdout[-1500:]
    assert "Overfull" not in process.stdout, process.stdout[-1500:]
