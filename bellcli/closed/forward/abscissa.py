"""The abscissa of absolute convergence, which is the rate at which a signal grows in the end."""

from __future__ import annotations

import operator
from typing import NamedTuple

from bellcli.closed.algebra.normal import opened_terms
from bellcli.closed.algebra.terms import Term
from bellcli.closed.algebra.variables import TIME, T
from bellcli.closed.forward.elementary import powers_of, without_i
from bellcli.closed.forward.signals import Transformer
from bellcli.constants.algebra.field import ZERO, Scalar, looks_negative, rational_part
from bellcli.constants.algebra.trees import to_expression
from bellcli.constants.decision.conditions import supposing
from bellcli.constants.decision.signs import is_known_real, known_sign
from bellcli.constants.values.evaluation import evaluate
from bellcli.syntax import tree
from bellcli.syntax.text import to_text
from bellcli.syntax.tree import INFINITY, Call, Node, Symbol

_NO_BOUND = -Symbol(INFINITY)


class _Growth(NamedTuple):
    """The real part of the rate counts. Terms of two families may cancel; those of one are independent."""

    rate: Scalar
    family: object


def abscissa(signal: Transformer) -> Node | None:
    """None where it is not known, as when the terms that grow fastest may cancel.

    With parameters it is that for generic values: at a = 0, sin(a*t) has none.
    """
    growths = [_Growth(rate, family) for family, rates in enumerate(signal.growths) for rate in rates]
    with supposing() as trial:
        last = Symbol(TIME) + to_expression(signal.breaks[-1])
        tail = tree.substitute(tree.add(*[piece.expression for piece in signal.smooth]), {TIME: last})
        for term in opened_terms(tail, TIME):
            found = _growths_of(term)
            if found is None:
                return None
            growths += found
    return None if trial.adopted else _greatest(growths)


def _growths_of(term: Term) -> list[_Growth] | None:
    if powers_of(term) is not None:
        return [_Growth(term.exponent / T, None)]
    from bellcli.closed.table.matching import find
    from bellcli.closed.table.pair import formula

    match = find(term, TIME, False, operator.not_) or find(term, TIME, True, operator.not_)  # with no surplus
    if match is None or not match.pair.abscissa:
        return None
    if match.pair.abscissa == "-oo":
        return []
    rates = [evaluate(formula(text), match.values) for text in match.pair.abscissa.split(",")]
    return [_Growth(rate + match.rate, term) for rate in rates]


def _real_part(rate: Scalar) -> tuple[Scalar, Node]:
    """As a real constant, plus a tree in Re and Im for what is not known to be real."""
    known: Scalar = ZERO
    unknown: Node = tree.ZERO
    plain, turned = without_i(rate)
    for name, part in (("Re", plain), ("Im", -turned)):
        number = rational_part(part)
        if is_known_real(part):
            known = known + (part if name == "Re" else ZERO)
        else:
            known, rest = known + (number if name == "Re" else ZERO), part - number
            call = Call(name, to_expression(-rest if looks_negative(rest) else rest))
            unknown = unknown + (-call if looks_negative(rest) else call)
    return known, unknown


def _greatest(growths: list[_Growth]) -> Node | None:
    parts = [(*_real_part(rate), family) for rate, family in growths]
    highest = [
        (known, unknown, family)
        for known, unknown, family in parts
        if not any(unknown == other and known_sign(rival - known) == 1 for rival, other, _ in parts)
    ]
    rates = sorted({tree.add(to_expression(known), unknown) for known, unknown, _ in highest}, key=to_text)
    if len({family for _, _, family in highest}) > 1:
        return None
    return Call("Max", *rates) if len(rates) > 1 else rates[0] if rates else _NO_BOUND
