"""Many small formulas in one job, against the start of an interpreter with Click and FLINT."""

import json
import random
from pathlib import Path

from measure import START_UP, Comparison, bellcli, compare, scratch_file

COUNT = 400
OUTER = ["exp({})", "sin({})", "tan({})", "cosh({})", "log(1 + {})", "1/(1 - {})", "sqrt(1 + {})", "atan({})"]
INNER = ["t*exp(t)", "(exp(t) - 1)", "sinh(t)", "log(1 + t)", "t/(1 - t)", "(t + t^2/2)", "asin(t)"]
FACTORS = ["1", "exp(t)", "cos(t)", "1/(1 - t)", "t"]


def own_formulas() -> list[str]:
    """Exponential generating functions like those of the OEIS."""
    generator = random.Random(1)
    return [
        f"{generator.choice(FACTORS)}*"
        + generator.choice(OUTER).format(f"{generator.randint(1, 4)}*{generator.choice(INNER)}")
        for _ in range(COUNT)
    ]


def main(path: str | None = None) -> None:
    """The file holds a formula on each line, or a JSON object with the key `egf`."""
    lines = own_formulas() if path is None else Path(path).read_text("utf-8").splitlines()
    formulas = [json.loads(line)["egf"] if line.startswith("{") else line for line in lines]
    file = scratch_file("formulas", "\n".join(formulas))
    jobs = [
        bellcli(command, "--each", file, "-n", 20, label=f"{command} --each, {len(formulas)} formulas, -n 20")
        for command in ("laplace", "series")
    ]
    compare([Comparison(job, START_UP, within=8) for job in jobs])
