"""Puts together a function that the text gives piece by piece, or for one period."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from bellcli.check.notation import limits_the_time, transform_of

_BOUND = r"(?:[\w./ ]|\\pi|\\tau|\\infty|\\[dt]?frac\s*\{[^{}]*\}\s*\{[^{}]*\})+"
_SIGN = r"(?:[<>≤≥]|\\[lg]eq?(?:slant)?(?![A-Za-z]))"
_RANGE = re.compile(
    rf"(?:(?:[0-9a-d]{_BOUND}|[0-9a-dT]|\\pi)\s*{_SIGN}\s*)?(?<![A-Za-z\\])t\s*(?:{_SIGN}{_BOUND}|\\in\s*[][(][^][()]*[][)])"
)
_END = re.compile(
    rf"(?<![A-Za-z\\])t\s*(?:(?:<|≤|\\leq?(?:slant)?(?![A-Za-z]))|\\in\s*[][(][^][(),]*,)({_BOUND})"
)


class Piece(NamedTuple):
    formula: str
    times: str  # such as 0 < t < 1


def piece_of(formula: str, conditions: str) -> Piece | None:
    """None unless the conditions are one plain range of the time."""
    ranges = [match[0] for match in _RANGE.finditer(conditions) if limits_the_time(match[0])]
    return Piece(formula, ranges[0].rstrip(". ")) if ranges else None


def as_cases(pieces: Sequence[Piece]) -> str:
    """The function is 0 outside its pieces."""
    return (
        r"\begin{cases} "
        + r" \\ ".join(f"{formula} & {times}" for formula, times in pieces)
        + r" \end{cases}"
    )


def end_of(cases: str) -> str | None:
    r"""Where the last piece ends.

    >>> end_of(as_cases([Piece("1", r"0 \le t < a"), Piece("0", "a < t < 2a")]))
    '2a'
    """
    rows = [row for row in cases.split("\\\\") if "&" in row]
    ends = _END.findall(rows[-1]) if rows else []
    return ends[-1].replace(" ", "").rstrip(".") if ends and "infty" not in ends[-1] else None


def periodic_transform(cases: str, period: str) -> str:
    """That of the first period, over 1 - exp(-sT)."""
    first_period = transform_of(rf"({cases}) \cdot u({period} - t)")
    return rf"\frac{{{first_period}}}{{1 - e^{{-s \cdot ({period})}}}}"
