"""A constant as plain text."""

from __future__ import annotations

from bellcli.constants.algebra.field import Scalar
from bellcli.constants.algebra.trees import Rounded, to_expression
from bellcli.syntax.text import to_text


def to_string(value: Scalar | Rounded, factored: bool = True) -> str:
    return to_text(to_expression(value, factored))
