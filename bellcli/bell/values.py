"""The three ways to give a sequence: a list, a file, or a rule."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable

from flint import fmpq

from bellcli.constants.field import Scalar
from bellcli.constants.values import evaluate
from bellcli.errors import BellError, shorten
from bellcli.notes import note
from bellcli.syntax.files import describe, read_text
from bellcli.syntax.parser import parse, parse_list, unbracketed


def from_list(text: str) -> list[Scalar]:
    text = unbracketed(text)
    if re.fullmatch(r"\s*-?[0-9./]+(\s+-?[0-9./]+)+\s*", text):
        text = ",".join(text.split())
    return [evaluate(node) for node in parse_list(text)]


def from_items(items: Iterable[object]) -> list[Scalar]:
    return [evaluate(parse(str(item))) for item in items]


def from_file(path: str, first: int | None, count: int | None = None) -> tuple[int | None, list[Scalar]]:
    """The file's first index if it has one, and its values: from the index `first`, if that is given."""
    from bellcli.syntax.columns import read_column

    column = read_column(read_text(path), describe(path), count)
    cells, start = column.cells, column.first_index
    if start is not None and first is not None:
        if start > first:
            raise BellError(
                f"{column.name} begins at index {start}, but the values are needed from index {first}"
            )
        if start < first:
            note(f"{column.name} numbers its values; those before index {first} are not used")
        cells = cells[first - start :]
    values: list[Scalar] = []
    for cell in cells:
        node = column.read(cell)
        try:
            values += [evaluate(node)] if count is None or len(values) < count else []
        except BellError as error:
            raise column.blame(error, cell) from None
    return start, values


def from_rule(text: str) -> Callable[[int], Scalar]:
    formula = parse(text, ("j",))
    if "j" not in formula.names and (others := sorted(formula.names & {"i", "k", "n"})):
        note(f"the index of a rule is j; {others[0]} is read as a parameter")

    def rule(j: int) -> Scalar:
        try:
            return evaluate(formula, {"j": fmpq(j)})
        except BellError as error:
            error.message = f"at j = {j}: {error.message}"
            raise

    return rule


def read_power(text: str) -> fmpq:
    exponent = evaluate(parse(text))
    if not isinstance(exponent, fmpq):
        raise BellError(f"the power must be a rational number, not {shorten(text)}")
    return exponent
