"""A result as a bare sequence: a list with commas, or a b-file of the OEIS."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence

from flint import fmpq

from bellcli.advice import Advice, Option
from bellcli.constants.algebra.field import Constant, Scalar
from bellcli.constants.algebra.trees import Rounded
from bellcli.constants.decision.decide import settled
from bellcli.constants.printing.text import to_string
from bellcli.errors import BellError, shorten
from bellcli.render.style import Style


def render_listing(
    values: Sequence[Scalar | Rounded], start: int, style: Style, hint: str | None = None
) -> Iterable[str]:
    """`start` is the index of the first value. `hint` says how they might become whole numbers."""
    return stream_listing(lambda: values, start, style, hint)


def stream_listing(
    values: Callable[[], Iterable[Scalar | Rounded]], start: int, style: Style, hint: str | None = None
) -> Iterable[str]:
    """A b-file goes through the values twice, so that it is refused before its first line is written."""
    if style.format == "list":
        return _with_commas(values())
    for n, value in enumerate(values(), start):
        _whole(n, value, hint)
    return (f"{n} {_whole(n, value, hint)}\n" for n, value in enumerate(values(), start))


def _with_commas(values: Iterable[Scalar | Rounded]) -> Iterator[str]:
    for count, value in enumerate(values):
        yield ", " * bool(count) + to_string(value)
    yield "\n"


def _whole(n: int, value: Scalar | Rounded, hint: str | None) -> fmpq:
    if not isinstance(value, fmpq | Constant):
        raise BellError("a b-file holds whole numbers, and no decimals", Advice("leave out ", Option.DECIMAL))
    whole = settled(value)
    if not isinstance(whole, fmpq) or whole.q != 1:
        raise BellError(
            f"a b-file holds whole numbers, but a({n}) is {shorten(to_string(value))}",
            hint or "the format list takes any values",
        )
    return whole
