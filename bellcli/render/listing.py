"""A result as a bare sequence: a list with commas, or a b-file of the OEIS."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from flint import fmpq

from bellcli.advice import Advice, Option
from bellcli.constants.algebra.field import Constant, Scalar, as_integer
from bellcli.constants.algebra.trees import Rounded
from bellcli.constants.decision.decide import settled
from bellcli.constants.printing.text import to_string
from bellcli.errors import BellError, shorten
from bellcli.render.style import Style


def render_listing(
    values: Sequence[Scalar | Rounded], start: int, style: Style, hint: str | None = None
) -> Iterable[str]:
    """`start` is the index of the first value. `hint` says how they might become whole numbers."""
    if style.format == "list":
        return [", ".join(map(to_string, values)), "\n"]
    lines = []
    for n, value in enumerate(values, start):
        if not isinstance(value, fmpq | Constant):
            raise BellError(
                "a b-file holds whole numbers, and no decimals", Advice("leave out ", Option.DECIMAL)
            )
        whole = settled(value)
        if as_integer(whole) is None:
            raise BellError(
                f"a b-file holds whole numbers, but a({n}) is {shorten(to_string(value))}",
                hint or "the format list takes any values",
            )
        lines.append(f"{n} {whole}\n")
    return lines
