"""The values of the parameters at which a closed form has no value, though the function has one."""

from __future__ import annotations

from collections.abc import Iterator

from flint import fmpq

from bellcli.closed.algebra.signs import right_of_zero
from bellcli.closed.algebra.variables import FREQUENCY, TIME
from bellcli.closed.result import NoClosedForm
from bellcli.constants.algebra.field import Scalar, parameters, rational_part
from bellcli.constants.algebra.polynomials import factor
from bellcli.constants.algebra.ring import Kind
from bellcli.constants.decision.conditions import Condition, positive
from bellcli.constants.decision.decide import is_zero
from bellcli.constants.decision.signs import holds
from bellcli.constants.values.evaluation import evaluate
from bellcli.errors import BellError
from bellcli.syntax import tree
from bellcli.syntax.shape import quotient
from bellcli.syntax.statements import Relation
from bellcli.syntax.tree import Node, Power

_MOST_POLES = 12


def generic_case(result: Node, source: Node) -> list[Condition]:
    """That each constant in a denominator is not zero, and that gamma has no pole, unless the source needs it too.

    >>> [to_string(left - right) for _, left, right in generic_case(parse("t/(a^2 - a b)"), parse("1/a"))]
    ['a - b']
    """
    given, conditions = [*_divisors(source), *_poles(source)], []
    for divisor in (*_divisors(result), *_poles(result)):
        _, left, right = positive(divisor)
        if not right:  # z != -1
            left, right = left - rational_part(left), -rational_part(left)
        condition = Condition(Relation.UNEQUAL, left, right)
        if divisor not in given and condition not in conditions and not holds(condition):
            conditions.append(condition)
    return conditions


def _divisors(node: Node) -> list[Scalar]:
    found = []
    for base in _constants_below(node):
        if base.names and not tree.is_call(base, "gamma"):
            found += [divisor for divisor, _ in factor(evaluate(base)) if _may_vanish(divisor)]
    return found


def _constants_below(node: Node) -> Iterator[Node]:
    for part in tree.walk(node):
        if isinstance(part, Power) and (quotient(part).denominator or _is_late_floor(part.exponent)):
            for base in tree.factors(part.base):
                while isinstance(base, Power):
                    base = base.base
                if base.names.isdisjoint([TIME, FREQUENCY]) and not tree.holds_bound(base):
                    yield base


def without_hidden_zeros(source: Node) -> Node:
    """The algebra would take sin(1)^2 + cos(1)^2 - 1 for a coefficient like any other, and divide by it."""
    return tree.rewrite(source, lambda node: tree.ZERO if _is_hidden_zero(node) else node)


def require_no_zero_below(result: Node) -> None:
    """For a zero that arises only on the way."""
    if any(map(_is_hidden_zero, _constants_below(result))):
        raise NoClosedForm(
            "the rules divided by a constant that is zero in disguise, so their result is withheld"
        )


def _is_hidden_zero(node: Node) -> bool:
    if not isinstance(node, tree.Sum) or node.names or tree.holds_bound(node):
        return False
    try:
        return is_zero(evaluate(node))
    except BellError:
        return False


def _is_late_floor(exponent: Node) -> bool:
    """Such as floor(t - 1/2), which is -1 at first."""
    return tree.is_call(exponent, "floor") and any(
        isinstance(part, tree.Sum) and TIME in part.names for part in tree.walk(exponent)
    )


def _poles(node: Node) -> list[Scalar]:
    """z, z + 1, ... for each z that must not be 0, -1, ..., if the conditions leave only a few of these."""
    found: list[Scalar] = []
    for argument in _gamma_arguments(node):
        if argument.names and argument.names.isdisjoint([TIME, FREQUENCY]) and not tree.holds_bound(argument):
            z = evaluate(argument)
            count = next((k for k in range(_MOST_POLES) if holds(right_of_zero(z + k))), 0)
            found += [divisor for k in range(count) for divisor, _ in factor(z + k) if _may_vanish(divisor)]
    return found


def _gamma_arguments(node: Node) -> list[Node]:
    """Those of gamma and psi, and the lower parameters of a pFq. 1/gamma is entire, so it does not count."""
    if isinstance(node, Power) and quotient(node).denominator:
        parts = [part for part in tree.factors(node.base) if not tree.is_call(part, "gamma")]
    else:
        parts = list(node.children)
    found = [argument for part in parts for argument in _gamma_arguments(part)]
    if tree.is_call(node, "gamma", "polygamma"):
        found.append(node.children[-1])
    return [*found, *node.children[1].children] if tree.is_call(node, "hyper") else found


def _may_vanish(divisor: Scalar) -> bool:
    if not parameters(divisor) or isinstance(divisor, fmpq):
        return False
    never = (
        atom.kind is Kind.EXPONENTIAL or tree.is_call(atom.expression, "gamma") for atom in divisor.atoms()
    )
    return len(divisor.top) > 1 or not all(never)
