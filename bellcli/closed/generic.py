"""The values of the parameters at which a closed form has no value, though the function has one."""

from __future__ import annotations

from flint import fmpq

from bellcli.closed.algebra.variables import FREQUENCY, TIME
from bellcli.constants.algebra.field import Scalar, parameters, rational_part
from bellcli.constants.algebra.polynomials import factor
from bellcli.constants.algebra.ring import Kind
from bellcli.constants.decision.conditions import Condition, positive
from bellcli.constants.decision.signs import holds
from bellcli.constants.values.evaluation import evaluate
from bellcli.syntax import tree
from bellcli.syntax.shape import quotient
from bellcli.syntax.statements import Relation
from bellcli.syntax.tree import Node, Power


def generic_case(result: Node, source: Node) -> list[Condition]:
    """That each constant in a denominator is not zero, unless it is in one of the source too.

    >>> [to_string(left - right) for _, left, right in generic_case(parse("t/(a^2 - a b)"), parse("1/a"))]
    ['a - b']
    """
    given, conditions = _divisors(source), []
    for divisor in _divisors(result):
        _, left, right = positive(divisor)
        if not right:  # z != -1
            left, right = left - rational_part(left), -rational_part(left)
        condition = Condition(Relation.UNEQUAL, left, right)
        if divisor not in given and condition not in conditions and not holds(condition):
            conditions.append(condition)
    return conditions


def _divisors(node: Node) -> list[Scalar]:
    found = []
    for part in tree.walk(node):
        if isinstance(part, Power) and quotient(part).denominator:
            for base in tree.factors(part.base):
                while isinstance(base, Power):
                    base = base.base
                if base.names and base.names.isdisjoint([TIME, FREQUENCY]) and not _is_bound(base):
                    found += [divisor for divisor, _ in factor(evaluate(base)) if _may_vanish(divisor)]
    return found


def _is_bound(node: Node) -> bool:
    return any(str(part.label).startswith(tree.BOUND) for part in tree.walk(node))


def _may_vanish(divisor: Scalar) -> bool:
    if not parameters(divisor) or isinstance(divisor, fmpq):
        return False
    never = (
        atom.kind is Kind.EXPONENTIAL or tree.is_call(atom.expression, "gamma") for atom in divisor.atoms()
    )
    return len(divisor.top) > 1 or not all(never)
