"""Recognises a side that only names a function: f(t), F(s), Y, L{f}, its integral, or L^{-1}{F(s)}."""

from __future__ import annotations

import re
from typing import NamedTuple

from bellcli.check.notation import GREEK, OPERATOR, is_enclosed, letters

FREQUENCIES, TIMES = ("s", "p"), ("t", "x", "tau")

NAME = rf"(?:[A-Za-z]|\\(?:{GREEK})(?![A-Za-z]))"
SUBSCRIPT = r"(?:\s*_\s*(?:\{(?:[^{}]|\{[^{}]*\})*\}|\\[A-Za-z]+|\w))?"
_ACCENT = r"\\(?:(?:wide)?(?:hat|tilde)|bar|overline|mathcal|mathrm)(?![A-Za-z])"
_HEAD = re.compile(
    rf"(?P<name>(?:{_ACCENT}\s*\{{\s*(?P<grouped>{NAME})\s*\}}|(?:{_ACCENT}\s*)?(?P<letter>{NAME}))(?P<index>{SUBSCRIPT}))"
    rf"\s*(?:\(\s*(?P<variable>{NAME})\s*\))?"
)
_OPERAND = re.compile(
    r"(?:\\\{|\\lbrace|[({\[])(?P<inside>.*?)(?:\\\}|\\rbrace|[)}\]])(?P<point>\s*[(\[]\s*[a-z]\s*[)\]])?",
    re.DOTALL,
)
_KNOWN_FUNCTION = re.compile(
    r"(?:J\s*_.*|L\s*_\s*\{?n\}?|[IKY]\s*_\s*\{?(?:[01n]|\\nu)\}?(?=\s*\(\s*[tx])|\\(?:delta|Gamma))\s*\("
)
_STEP = re.compile(
    r"(?:[uUHEK]|\\(?:(?:var)?theta|Theta|(?:var)?epsilon|sigma|mu|eta)|\\math\w+\s*\{?[uUH]\}?)" + SUBSCRIPT
)
_SPACE = r"(?:\s|\\[,;!]|\\cdot)*"
_KERNEL = rf"(?:(?:e|\\\w+\s*\{{e\}}|\\e)\s*\^\s*\{{|\\exp\s*\()\s*-\s*(?:[sp]{_SPACE}t|t{_SPACE}[sp])\s*[}})]{_SPACE}"
_DEFINING_INTEGRAL = re.compile(
    rf"\\int\s*_\s*(?:0|\{{\s*0[-^{{}}]*\}})\s*\^\s*\{{?\s*\+?\s*\\infty\s*\}}?{_SPACE}"
    rf"(?:{_KERNEL}(?P<after>.+?\(t\))|(?P<before>.+?\(t\)){_SPACE}{_KERNEL}){_SPACE}(?:d|\\\w+\s*\{{d\}}|\\d)\s*t"
)
_LONGEST = 120


class Head(NamedTuple):
    name: str  # as written, without its variable
    key: str  # the same for a function and its transform; empty for a bare L^{-1}
    variable: str | None
    in_frequency: bool | None  # None if only the other sides can tell
    is_explicit: bool = False  # whether it is written with the operator

    @property
    def may_be_step(self) -> bool:
        """Or an elliptic integral, which has a single letter too."""
        return bool(_STEP.fullmatch(self.name)) and self.variable in TIMES


def operand_of(side: str) -> tuple[str, bool] | None:
    r"""For a side that is one transform and nothing else: what is transformed, and whether inversely.

    >>> operand_of(r"\mathcal{L}^{-1}\{1/s\}(t)"), operand_of(r"L\{t\} + L\{1\}")
    (('1/s', True), None)
    """
    if side[:1] == "{" and is_enclosed(side):
        side = side[1:-1].strip()
    if not (operator := OPERATOR.match(side)):
        return None
    rest = side[operator.end() :]
    match = _OPERAND.fullmatch(rest)
    if rest and not (match and is_enclosed(rest.removesuffix(match["point"] or ""))):
        return None
    return match["inside"].strip() if match else "", bool(operator["inverse"])


def _plain_head(side: str) -> Head | None:
    match = _HEAD.fullmatch(side)
    if not match or _KNOWN_FUNCTION.match(side):
        return None
    letter, variable = (match["grouped"] or match["letter"]).lstrip("\\"), match["variable"]
    variable = variable and variable.lstrip("\\")
    key = (letter + re.sub(r"\\[a-z]+\s*(?=\{)|[\s{}\\]", "", match["index"])).lower()
    return Head(match["name"], key, variable, variable and variable in FREQUENCIES)  # type: ignore[arg-type]


def head_of(side: str) -> Head | None:
    r"""None for any other side.

    >>> [head_of(side)[1:4] for side in ("F(s)", r"\mathcal{L}\{f(t)\}", r"\tilde{y}_1(t)")]
    [('f', 's', True), ('f', 't', True), ('y_1', 't', False)]
    """
    if len(side) > _LONGEST:
        return None
    if (head := _plain_head(side)) and (
        head.key != "l" or head.variable in (*FREQUENCIES, None) or side[0] != "L"
    ):
        is_operator = head.name.startswith(r"\mathcal") and head.key == "l"
        if not (is_operator and head.variable):
            return head
    integral = _DEFINING_INTEGRAL.fullmatch(side)
    found = (integral["after"] or integral["before"], False) if integral else operand_of(side)
    if not found:
        return None
    inside, inverse = found
    if not inside:
        return Head(side, "", None, not inverse, True)
    head = _plain_head(inside)
    if head is None or (head.variable is None and letters(inside) <= {"t", *FREQUENCIES, "e"}):
        return None
    return head._replace(in_frequency=not inverse, is_explicit=True)
