"""What books on transforms mean by f * g, [t] and {t}, which our reader takes as a product and as brackets."""

from __future__ import annotations

import re
from typing import NamedTuple

_STAR = re.compile(r"(?<![\^_])(?<![\^_]\{)(?:[*∗]|\\ast(?![A-Za-z]))")
_INNERMOST = re.compile(r"\([^()]*\)|\{[^{}]*\}|\[[^][]*\]")
_ENCLOSED = re.compile(r"(?:\\left\s*)?\\?[({\[](.*?)(?:\\right\s*)?\\?[])}]", re.DOTALL)
_ROUNDINGS = (
    (r"(?:\\left\s*)?\[", r"(?:\\right\s*)?\]", "floor", "square brackets are read as the whole part"),
    (r"(?:\\left\s*)?\\\{", r"(?:\\right\s*)?\\\}", "frac", "braces are read as the fractional part"),
)


class Reading(NamedTuple):
    text: str
    remark: str


def operand(text: str) -> str:
    """Without the operator's own brackets, which round nothing. Empty if they are not found."""
    match = _ENCLOSED.fullmatch(text.strip())
    return match[1] if match else ""


def other_readings(text: str, time: str) -> list[Reading]:
    r"""For the LaTeX of a function of time.

    >>> print(*[reading.text for reading in other_readings(r"[t/2] * \sin t", "t")], sep="\n")
    \operatorname{conv}([t/2] ,  \sin t)
    \operatorname{floor}(t/2) * \sin t
    """
    readings = []
    sides = _STAR.split(text)
    if len(sides) == 2 and all(map(_is_one_term, sides)):
        readings.append(
            Reading(rf"\operatorname{{conv}}({sides[0]}, {sides[1]})", "the star is read as a convolution")
        )
    scaled_time = rf"\s*(\w?{re.escape(time)}(?:\s*/\s*\w)?)\s*"
    for opening, closing, name, remark in _ROUNDINGS:
        changed, count = re.subn(opening + scaled_time + closing, rf"\\operatorname{{{name}}}(\1)", text)
        if count:
            readings.append(Reading(changed, remark))
    return readings


def _is_one_term(text: str) -> bool:
    """Whether its brackets match, and no sum stands outside them."""
    count = 1
    while count:
        text, count = _INNERMOST.subn("x", text)
    return not re.search(r"[][(){}]|\S\s*[-+]", text)
