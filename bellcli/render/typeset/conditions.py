"""The conditions on parameters that follow an equation."""

from __future__ import annotations

from collections.abc import Sequence

from bellcli.render.latex import Box, bracket, row, to_latex
from bellcli.syntax.statements import Relation, Statement

_SIGNS = {
    Relation.GREATER: " > ",
    Relation.REAL_PART_GREATER: " > ",
    Relation.AT_LEAST: r" \ge ",
    Relation.UNEQUAL: r" \ne ",
}


def conditions_suffix(conditions: Sequence[Box]) -> Box | None:
    return row(*[row(Box(r" \quad ", 10), box) for box in conditions], gap=",") if conditions else None


def condition_box(condition: Statement) -> Box:
    sides = []
    for node in condition[:2]:
        side = to_latex(node, flat=True)
        if condition.real_part and node.names:
            side = row(Box(r"\operatorname{Re}", 14), bracket(side))
        sides.append(side)
    if condition.relation is Relation.OFF_CUT:
        return row(Box(r"\lvert\arg", 18), bracket(sides[0]), Box(r"\rvert < \pi", 23))
    if condition.relation in _SIGNS:
        return row(sides[0], Box(_SIGNS[condition.relation], 14), sides[1])
    if condition.relation is Relation.INTEGER:
        return row(sides[0], Box(r" \text{ integer}", 35))
    return row(sides[0], Box(r" \text{ real}", 22))
