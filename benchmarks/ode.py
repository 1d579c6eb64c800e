"""`odesolve` against bare start-up, and SymPy's `dsolve` on Example 6.2 of Feng and Gao."""

import json
import random
import subprocess
import sys
from pathlib import Path

from measure import START_UP, Comparison, Process, bellcli, compare, python, scratch_file

APPENDIX = Path(__file__).parents[2] / "shared" / "data" / "feng-gao.jsonl"
EXAMPLE = "y'^4 - 8*y'^3 + (6 + 24*y)*y'^2 + 257 + 528*y^2 - 256*y^3 - 552*y"
SYMPY = """
from sympy import *
x = Symbol("x")
y = Function("y")(x)
z = y.diff(x)
try:
    print(dsolve(z**4 - 8 * z**3 + (6 + 24 * y) * z**2 + 257 + 528 * y**2 - 256 * y**3 - 552 * y))
except NotImplementedError:
    print("not solved")
"""


def random_equation(degree: int) -> str:
    generator = random.Random(degree)
    polynomial = " + ".join(
        f"{generator.choice([-1, 1]) * generator.randint(1, 9)}*x^{k}" for k in range(degree + 1)
    )
    return subprocess.check_output(
        bellcli("odesolve", "--from-solution", polynomial).command, text=True
    ).strip()


def job(label: str, equation: str, solvable: bool) -> Process:
    process = bellcli("odesolve", "--file", scratch_file(label, equation), label=f"odesolve, {label}")
    answer = subprocess.run(process.command, capture_output=True, text=True, check=True).stdout
    assert (answer != "none\n") == solvable
    return process


def main() -> None:
    large = random_equation(30)
    comparisons = [
        Comparison(job("degree 15", random_equation(15), True), START_UP, within=2),
        Comparison(job("degree 30, none", large + " + y'", False), START_UP, within=4),
        Comparison(job("degree 30, solved", large, True), START_UP, within=10),
        Comparison(job("Example 6.2", EXAMPLE, True), python("SymPy's `dsolve`", SYMPY)),
    ]
    if APPENDIX.exists():
        rows = {row["id"]: row["ode"] for row in map(json.loads, APPENDIX.read_text().splitlines())}
        comparisons.insert(0, Comparison(job("G8", rows["G8"], True), START_UP, within=1.5))
    else:
        print("G8: skipped, as the paper's appendix is not beside the project", file=sys.stderr)
    compare(comparisons)
