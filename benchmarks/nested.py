"""Nested functions at a high order, against SymEngine, and speed and start-up against an earlier checkout."""

import compileall
import subprocess
import sys
from pathlib import Path

from measure import Comparison, Process, bellcli, compare, python

import bellcli as package

ORDER = 2000

SYMENGINE = """
from symengine import *
t = Symbol("t")
print(series({}, t, 0, {}))
"""

SMALL_JOBS = [
    ["laplace", "exp(J1(sin(t)))", "-n", "10"],
    ["invert", "1/sqrt(s^2+1)", "-n", "6"],
    ["bell", "6", "3"],
    ["odesolve", "y'^2 - 4y"],
    ["--help"],
    ["--version"],
]


def from_checkout(folder: str, label: str, words: list[str]) -> Process:
    script = f"import sys; sys.path.insert(0, {folder!r}); from bellcli.__main__ import main; main()"
    return Process(label, [sys.executable, "-c", script, *words])


def against_symengine(function: str, faster: float | None = None) -> Comparison:
    peer = python("SymEngine", SYMENGINE.format(function, ORDER + 1))
    return Comparison(bellcli("laplace", function, "-n", ORDER), peer, faster)


def against_earlier(earlier: str, words: list[str], **target: float) -> Comparison:
    """Both are started in the same way, so that only their code differs."""
    ours = from_checkout(str(Path(package.__path__[0]).parent), " ".join(words), words)
    return Comparison(ours, from_checkout(earlier, "the earlier checkout", words), **target)


def main(earlier: str | None = None) -> None:
    comparisons = []
    if subprocess.run(
        [sys.executable, "-c", "import symengine"], capture_output=True, check=False
    ).returncode:
        print("the rows for SymEngine are skipped, as it is not installed", file=sys.stderr)
    else:
        comparisons += [against_symengine("exp(sin(tan(t)))", 2), against_symengine("tan(sin(t) + t**2)")]
    if earlier is None:
        print("the rows for an earlier checkout are skipped, as --earlier is not given", file=sys.stderr)
    elif not Path(earlier, "bellcli", "__main__.py").is_file():
        sys.exit(f"{earlier} is not a checkout of bellcli")
    else:
        compileall.compile_dir(Path(earlier, "bellcli"), quiet=1)
        long_job = ["laplace", "exp(J1(sin(t)))", "-n", str(ORDER)]
        comparisons.append(against_earlier(earlier, long_job, faster=1.6))
        comparisons += [against_earlier(earlier, words, within=1) for words in SMALL_JOBS]
    compare(comparisons)
