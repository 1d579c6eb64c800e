"""Poses the inverse of a function as a reversion, whose series `laplace/about.py` can then find."""

from __future__ import annotations

from itertools import chain, count

from bellcli.constants.algebra.field import ONE, ZERO
from bellcli.constants.algebra.trees import to_expression
from bellcli.constants.decision.order import is_less
from bellcli.constants.decision.signs import known_sign
from bellcli.errors import BellError
from bellcli.laplace.about import local_parts
from bellcli.laplace.about_sides import has_switch
from bellcli.laplace.orders import DEFAULT_ORDER
from bellcli.laplace.result import Centre
from bellcli.series.blocks import Term
from bellcli.series.expand import largest_exponent
from bellcli.syntax import tree
from bellcli.syntax.function import Function
from bellcli.syntax.text import quote
from bellcli.syntax.tree import Call, Symbol


def inverse_function(function: Function, centre: Centre) -> tuple[Function, Centre]:
    """The inverse of f near a point, and the limit b of f there, about which that inverse has its series.

    With x = X(u), the inverse is X(R(y - b)), where R is the reversion of f(X(u)) - b. At a pole, b is
    infinite, and R is the reversion of 1/f(X(u)), taken at 1/y.
    """
    expression, variable = function
    if variable not in expression.names:
        raise BellError(f"{quote(expression)} does not depend on {variable}, so it has no inverse")
    taken = {str(node.label).removeprefix(tree.BOUND) for node in tree.walk(expression)}
    name = next(name for name in chain("uvw", (f"u{k}" for k in count(1))) if name not in taken)
    u, y = tree.bound(name), Symbol(variable)
    local = tree.substitute(expression, {variable: centre.variable_at(u)})
    parts = local_parts(function, centre, 0)
    if len(parts) > 1 or any(part.delay for part in parts):
        raise BellError(f"{quote(expression)} has no series in powers of one kind, so it cannot be reverted")
    first = parts[0].terms[0] if parts and parts[0].terms else Term(ONE, 0, ZERO)
    if first.log:
        raise BellError(
            f"{quote(expression)} begins with a logarithm, so its inverse has no series in powers"
        )
    if is_less(first.power, ZERO):
        target = Centre(at_infinity=True, direction=-1 if known_sign(first.coefficient) == -1 else 1)
        reverted = Call(tree.REVERSION, 1 / local, u, 1 / y)
    else:
        target = Centre(ZERO if first.power else first.coefficient)
        shift = to_expression(-target.point)
        if _turns_down(Function(expression + shift, variable), centre):
            target = target._replace(direction=-1)
        reverted = Call(tree.REVERSION, local + shift, u, y + shift)
    return Function(centre.variable_at(reverted), variable), target._replace(inverse_of=expression)


def _turns_down(rise: Function, centre: Centre) -> bool:
    """Whether the inverse has a branch point with its real values on the left, as that of cos(x) has at 1.

    At a kink, too, the inverse holds only on the side that the function goes to.
    """
    for last in (1, DEFAULT_ORDER + 2 * largest_exponent(rise.expression)):
        for part in local_parts(rise, centre, last):
            if part.terms:
                is_sided = part.terms[0].power != 1 or has_switch(*rise)
                return is_sided and known_sign(part.terms[0].coefficient) == -1
    return False
