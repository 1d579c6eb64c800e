"""The conditions on parameters under which the two sides of a claim are compared."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from contextlib import suppress

from bellcli.check.judges.kinks import has_cut
from bellcli.check.outcome import OK, Outcome
from bellcli.constants.algebra.field import parameter
from bellcli.constants.decision.conditions import Condition, current, positive, supposing
from bellcli.constants.decision.signs import holds
from bellcli.constants.values.evaluation import evaluate
from bellcli.errors import UndecidedError
from bellcli.laplace.result import Expansion
from bellcli.syntax import tree
from bellcli.syntax.function import Function
from bellcli.syntax.text import unquoted


def conditions_of(*expansions: Expansion) -> list[Condition]:
    """What the expansions had to assume. The other side of a claim must be expanded in the same case."""
    return [
        Condition(statement.relation, evaluate(statement.left), evaluate(statement.right))
        for expansion in expansions
        for statement in expansion.conditions
    ]


def with_remarks(outcome: Outcome, remarks: Iterable[str]) -> Outcome:
    return outcome._replace(reason="; ".join(filter(None, [outcome.reason, *remarks])) or None)


def with_conditions(outcome: Outcome, *expansions: Expansion) -> Outcome:
    """An ok says under which conditions it was found."""
    texts = dict.fromkeys(unquoted(item.text()) for expansion in expansions for item in expansion.conditions)
    return with_remarks(outcome, [f"for {', '.join(texts)}"]) if texts and outcome.status == OK else outcome


def signed_parameters(side: Function) -> frozenset[str]:
    """Those whose modulus or sign is taken, so that the author allows them to be negative."""
    calls = [node for node in tree.walk(side.expression) if tree.is_call(node, "Abs", "sign")]
    return frozenset().union(*[call.names for call in calls if side.variable not in call.names])


def allowing_positive(
    judge: Callable[[Function, Function], Outcome], function: Function, claim: Function
) -> Outcome:
    """Tables write a for sqrt(a^2). So a claim that fails is tried again with the parameters under a cut positive."""
    nodes = [node for side in (function, claim) for node in tree.walk(side.expression)]
    names = [
        name
        for name in sorted(
            (function.expression.names | claim.expression.names) - {function.variable, claim.variable}
        )
        if any(has_cut(node, name) or (tree.is_call(node, "Abs") and name in node.names) for node in nodes)
        and holds(positive(parameter(name))) is None
    ]
    minds_the_sign = signed_parameters(claim) - signed_parameters(function)
    if not names or current().given or minds_the_sign:
        return judge(function, claim)
    general: Outcome | None = None
    with suppress(UndecidedError):
        general = judge(function, claim)
    if general and general.status == OK:
        return general
    with supposing([positive(parameter(name)) for name in names]):
        outcome = judge(function, claim)
    if outcome.status == OK:
        return with_remarks(outcome, [f"for {', '.join(f'{name} > 0' for name in names)}"])
    return general or outcome
