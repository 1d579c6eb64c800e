"""How often `--at` and mpmath are right, on cases whose values are known.

Each line of the file is JSON with `command` (laplace or invert), `input`, `at` and `value`, which is null where
none exists. A value outside its stated error is wrong. mpmath states none, so it is wrong without ten digits.
"""

from __future__ import annotations

import json
import re
import subprocess
import sys
import time
from collections import Counter
from collections.abc import Callable
from pathlib import Path

import sympy
from measure import TIME_LIMIT, bellcli, print_table

RIGHT, SHORT, NULL, WRONG = "right to ten digits", "fewer digits, within the error", "null", "wrong"
TEN_DIGITS = sympy.Float("1e-10")
REFERENCE_ERROR = sympy.Float("1e-28")  # relative; the file has 30 digits

# The script times itself, so that reading the formula with SymPy is not counted against mpmath.
MPMATH = """
import sys, time, mpmath, sympy
command, formula, at = sys.argv[1:]
variable = sympy.Symbol("t" if command == "laplace" else "s")
f = sympy.lambdify(variable, sympy.sympify(formula), "mpmath")
at = mpmath.mpmathify(sympy.N(sympy.sympify(at), 30))
started = time.perf_counter()
try:
    if command == "laplace":
        value = mpmath.quad(lambda t: f(t) * mpmath.exp(-at * t), [0, mpmath.inf])
    else:
        value = mpmath.invertlaplace(f, at)
    print(sympy.sympify(value) if mpmath.isfinite(value) else "")
finally:
    print(time.perf_counter() - started, file=sys.stderr)
"""

Case = dict[str, str]
Answer = tuple[str | None, str | None, float]  # the value, its stated error, and the seconds


def _run(command: list[str]) -> tuple[subprocess.CompletedProcess[str] | None, float]:
    """A process that fails or runs out of time gives None."""
    started = time.perf_counter()
    try:
        process = subprocess.run(command, capture_output=True, text=True, timeout=TIME_LIMIT, check=True)
    except subprocess.SubprocessError:
        process = None
    return process, time.perf_counter() - started


def ours(case: Case) -> Answer:
    process, seconds = _run(bellcli(case["command"], case["input"], "--at", case["at"], "-f", "json").command)
    if process is None:
        return None, None, seconds
    [point] = json.loads(process.stdout)["values"]
    return point["value"], point["error"], seconds


def theirs(case: Case) -> Answer:
    process, seconds = _run([sys.executable, "-c", MPMATH, case["command"], case["input"], case["at"]])
    if process is None:
        return None, None, seconds
    return process.stdout.strip() or None, None, float(process.stderr.split()[-1])


def _number(text: str) -> sympy.Expr:
    """Each decimal is read to 40 digits, since a float would round it by as much as its stated error."""
    return sympy.sympify(re.sub(r"[\d.]+(e[-+]?\d+)?", r"Float('\g<0>', 40)", text))


def verdict(truth: str | None, value: str | None, error: str | None) -> str:
    """Where no value exists, null is the right answer."""
    if truth is None:
        return RIGHT if value is None else WRONG
    if value is None:
        return NULL
    size, gap = abs(_number(truth)), abs(_number(value) - _number(truth))
    if error is not None and gap > _number(error) + REFERENCE_ERROR * size:
        return WRONG
    if gap <= TEN_DIGITS * (size or 1):
        return RIGHT
    return WRONG if error is None else SHORT


def _row(name: str, solve: Callable[[Case], Answer], cases: list[Case]) -> list[str]:
    answers = [solve(case) for case in cases]
    counts = Counter(verdict(case["value"], *answer[:2]) for case, answer in zip(cases, answers))
    slowest = max(answer[2] for answer in answers)
    return [name, *[str(counts[kind]) for kind in (RIGHT, SHORT, NULL, WRONG)], f"{slowest:.2f} s"]


def main(path: str | None) -> None:
    if path is None or not Path(path).is_file():
        print("values: skipped, as --values names no file of cases", file=sys.stderr)
        return
    cases = [json.loads(line) for line in Path(path).read_text().splitlines() if line.strip()]
    rows = [_row("bellcli", ours, cases), _row("mpmath", theirs, cases)]
    print_table([f"of {len(cases)} cases", RIGHT, SHORT, NULL, WRONG, "slowest"], rows)
