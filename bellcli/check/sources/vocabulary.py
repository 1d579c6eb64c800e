"""The names of LaTeX that several readers must know."""

from __future__ import annotations

# Each may have a star.
MATHS_ENVIRONMENTS = (
    "equation|align|alignat|flalign|multline|gather|eqnarray|displaymath|math|dmath|IEEEeqnarray"
)
INNER_ENVIRONMENTS = "aligned|alignedat|gathered|split|array|[dr]?cases|[pbBvV]?matrix|empheq"
TABLE_ENVIRONMENTS = "tabular[xy]?|longtable"

# The commands that take maths as their argument, even without braces.
TAKE_TWO = ("frac", "dfrac", "tfrac", "cfrac", "binom", "dbinom", "tbinom", "overset", "underset", "stackrel")
TAKE_ONE = ("sqrt", "hat", "widehat", "tilde", "widetilde", "bar", "overline", "vec", "dot", "ddot")
