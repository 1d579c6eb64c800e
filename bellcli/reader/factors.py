"""Whether a name before a bracket is a factor."""

from __future__ import annotations

import re

from bellcli.reader.cursor import Cursor
from bellcli.reader.tokens import bracket_content
from bellcli.syntax.letters import GREEK

# Letters that people use for functions: a bracket after one of these is never read as a product.
_FUNCTION_LETTERS = {*"fghuyFGSCU", "theta", "Theta", "delta", "phi", "Phi", "Psi", "chi"}


def is_factor(cursor: Cursor, name: str) -> bool:
    """At the bracket. A short name before a sum is a factor, a(1+t), and so is one before a space."""
    stem = re.split(r"[_0-9]", name)[0]
    content = bracket_content(cursor.tokens, cursor.position)
    short = (len(stem) == 1 or stem in GREEK) and name not in _FUNCTION_LETTERS
    spaced = cursor.peek(-1).end < cursor.token.start
    return short and "," not in content and (spaced or not {"+", "-"}.isdisjoint(content[1:]))
