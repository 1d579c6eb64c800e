"""Holds an OEIS b-file against its generating function, exponential or ordinary."""

from __future__ import annotations

from flint import fmpq, fmpz

from bellcli.check.claims import BFileClaim
from bellcli.check.judges.coefficients import Pair, compare
from bellcli.check.outcome import Outcome, up_to_order
from bellcli.constants.algebra.field import ZERO, Scalar
from bellcli.constants.values.evaluation import evaluate
from bellcli.errors import BellError
from bellcli.laplace.transform import laplace
from bellcli.reader.columns import read_column
from bellcli.reader.function import read_function


def judge_b_file(claim: BFileClaim, path: str) -> Outcome:
    """A mismatch has the line of the first wrong value."""
    column = read_column(claim.text, path)
    if column.first_index is None or column.first_index < 0:
        raise BellError("this is no b-file", "each line holds an index from 0 up, a space and a value")
    cells = dict(enumerate(column.cells, column.first_index))
    last = column.first_index + len(cells) - 1
    correct = _derivatives(claim.function, last)
    if claim.ordinary:
        correct = {n: value * fmpq(1, fmpz.fac_ui(fmpz(n))) for n, value in correct.items() if n in cells}
    outcome = compare(
        Pair(f"a({n})", evaluate(column.read(cell)), correct.get(n, ZERO)) for n, cell in cells.items()
    )
    if not outcome.differences:
        return outcome._replace(evidence=up_to_order(last))
    lines = {f"a({n})": cell.line for n, cell in cells.items()}
    return outcome._replace(line=lines[outcome.differences[0].term])


def _derivatives(function: str, last: int) -> dict[int, Scalar]:
    """Those that are not zero. Derivative n is the coefficient of 1/s^(n + 1) in the Laplace transform."""
    parts = [part for part in laplace(read_function(function), last).parts if not part.delay]
    ends = [part.remainder.power for part in parts if part.remainder]
    if any(isinstance(end, fmpq) and end <= last + 1 for end in ends):
        raise BellError("the b-file goes past the O-term of the generating function")
    derivatives = {}
    for part in parts:
        for term in part.terms:
            if term.log or not isinstance(term.power, fmpq) or term.power.q != 1:
                raise BellError("the generating function is no power series")
            derivatives[int(term.power.p) - 1] = term.coefficient
    return derivatives
