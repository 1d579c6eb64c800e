"""`odesolve` against bare start-up and its peers, and on Table 1 of Feng and Gao."""

import json
import random
import subprocess
import sys
from pathlib import Path

from measure import (
    START_UP,
    Comparison,
    Process,
    bellcli,
    compare,
    maxima,
    measure,
    print_table,
    python,
    scratch_file,
)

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
LAGUERRE = "x*y'' + (1 - x)*y' + 200*y"
LAGUERRE_PEERS = [
    python(
        "SymPy's `dsolve`, which gives six terms of a series",
        """
from sympy import *
x = Symbol("x")
y = Function("y")(x)
print(dsolve(x * y.diff(x, 2) + (1 - x) * y.diff(x) + 200 * y))
""",
    ),
    # Maxima answers with Kummer functions, and not with the polynomial.
    maxima("load(contrib_ode)$ odelin(x*'diff(y, x, 2) + (1 - x)*'diff(y, x) + 200*y, y, x);"),
    Process(
        "FriCAS",
        ["fricas", "-nosman"],
        "y := operator 'y\nsolve(x*D(y x, x, 2) + (1 - x)*D(y x, x) + 200*y x = 0, y, x)\n)quit\n",
    ),
]
# The seconds that Table 1 prints for each degree: for the solvable equation G, and for F, which is not.
TABLE_1 = {
    6: (0.077, 0.063),
    7: (0.125, 0.266),
    8: (0.312, 1.141),
    9: (1.468, 3.500),
    10: (8.108, 10.656),
    11: (16.062, 31.345),
    12: (34.250, 70.438),
    13: (78.203, 148.984),
    14: (178.469, 273.065),
    15: (306.250, 434.514),
}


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


def dense_equation(degree: int) -> str:
    """Random coefficients on all terms that the paper's form (5) allows, as in its equations F."""
    generator = random.Random(degree)
    powers = [(0, degree), *((i, j) for i in range(degree) for j in range(degree - i))]
    return " + ".join(f"{generator.randint(1, 500_000)}*y^{i}*y'^{j}" for i, j in powers)


def table_1() -> None:
    """Most printed equations G are damaged in our copy, so both kinds are made afresh at each degree."""
    rows = []
    for degree, (solvable, unsolvable) in TABLE_1.items():
        first = job(f"G{degree}", random_equation(degree), True)
        second = job(f"F{degree}", dense_equation(degree), False)
        g, f, start = (run.seconds for run in measure(first, second, START_UP))
        ours = [f"{seconds:.3f} s, {seconds / start:.2f}x start-up" for seconds in (g, f)]
        rows.append([str(degree), ours[0], f"{solvable:.3f} s", ours[1], f"{unsolvable:.3f} s"])
    print_table(["degree", "solvable", "the paper, in 2004", "not solvable", "the paper, in 2004"], rows)


def main() -> None:
    large = random_equation(30)
    comparisons = [
        Comparison(job("degree 15", random_equation(15), True), START_UP, within=2),
        Comparison(job("degree 30, none", large + " + y'", False), START_UP, within=4),
        Comparison(job("degree 30, solved", large, True), START_UP, within=10),
        Comparison(job("Example 6.2", EXAMPLE, True), python("SymPy's `dsolve`", SYMPY)),
    ]
    laguerre = bellcli("odesolve", LAGUERRE, "--particular", label="odesolve --particular, Laguerre 200")
    assert subprocess.check_output(laguerre.command, text=True).startswith("c*(x^200 - 40000*x^199 + ")
    comparisons.append(Comparison(laguerre, START_UP, within=3))
    comparisons += [Comparison(laguerre, peer) for peer in LAGUERRE_PEERS]
    if APPENDIX.exists():
        rows = {row["id"]: row["ode"] for row in map(json.loads, APPENDIX.read_text().splitlines())}
        comparisons.insert(0, Comparison(job("G8", rows["G8"], True), START_UP, within=1.5))
    else:
        print("G8: skipped, as the paper's appendix is not beside the project", file=sys.stderr)
    compare(comparisons)
    table_1()
