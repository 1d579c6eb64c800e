"""Series that are given implicitly: inverse functions, and the solutions of equations."""

from __future__ import annotations

from bellcli.errors import OutsideClass
from bellcli.series.germ import Germ
from bellcli.series.implicit.compose import compose
from bellcli.series.walker import Walker
from bellcli.syntax.tree import REVERSION, WHERE, Call


def expand_call(node: Call, walker: Walker) -> Germ:
    if node.name == REVERSION:
        from bellcli.series.implicit.reversion import reversion

        return reversion(node, walker)
    if node.name == WHERE:
        from bellcli.series.implicit.solve import solve

        body, variable, *equations = node.children
        return walker.spawn(unknowns=solve(equations, variable, walker)).expand(body)
    name, argument = node.children
    if name not in walker.unknowns:
        raise OutsideClass("is not expanded: it is taken apart from the equation that defines it")
    return compose(walker.unknowns[name], walker.expand(argument))
