"""The Laplace transform of a function as a series in 1/s, and the way back."""

from __future__ import annotations

from typing import TYPE_CHECKING

from flint import fmpq

from bellcli import limits
from bellcli.constants.algebra.field import ONE, ZERO, Scalar, looks_negative, parameters, rational_part
from bellcli.constants.algebra.trees import describe, to_expression
from bellcli.constants.decision.adoption import adopt, to_statements
from bellcli.constants.decision.conditions import Condition, supposing
from bellcli.constants.decision.decide import ceiling, is_evidently_real, tidy
from bellcli.constants.decision.order import ascending, is_at_most
from bellcli.constants.decision.realness import jointly, real_if
from bellcli.constants.decision.signs import known_sign
from bellcli.constants.values.evaluation import evaluate
from bellcli.errors import BellError, UndecidedError
from bellcli.laplace import remainder, watson
from bellcli.laplace.result import Expansion, Part
from bellcli.laplace.steps import Piece, split_at_steps
from bellcli.notes import note
from bellcli.series.blocks import Term
from bellcli.series.expand import Method, expand, largest_exponent, recording
from bellcli.series.expander import Approach, Expander
from bellcli.syntax import tree
from bellcli.syntax.function import FREQUENCY, Function
from bellcli.syntax.statements import Relation
from bellcli.syntax.text import quote
from bellcli.syntax.tree import BIG_O, Node, Power, Product, Sum, Symbol

if TYPE_CHECKING:
    from bellcli.laplace.layers import Layer

DEFAULT_ORDER = 10


def laplace(function: Function, order: int | None = None, every_kink: bool = False) -> Expansion:
    """The transform up to 1/s^(order + 1): coefficient n is the n-th derivative at 0, formula (9)."""
    return to_transform(expand_function(function, order, every_kink=every_kink))


def laplace_by_layers(function: Function, order: int | None = None) -> tuple[Expansion, list[Layer]]:
    """The same transform from Bell polynomials, and the layers that gave it."""
    from bellcli.laplace.layers import LayerExpander

    tries: list[LayerExpander] = []
    direct = expand_function(function, order)
    kinks = not direct.hidden_delays and any(part.delay for part in direct.parts)
    layered = expand_function(function, order, recording(LayerExpander, tries), every_kink=kinks)
    # A layer on its own cannot see from which side its argument comes to a branch cut.
    ours, theirs = (
        {(p.delay, t.power, t.log): t.coefficient for p in e.parts for t in p.terms}
        for e in (layered, direct)
    )
    if any(tidy(ours.get(key, ZERO) - theirs.get(key, ZERO)) for key in ours.keys() | theirs.keys()):
        raise UndecidedError(
            "the two methods do not visibly agree, as on a branch cut", "use --method series"
        )
    # The layers know the terms, but not what lies beyond them: the remainder is that of the series.
    parts = [
        part._replace(
            terms=[t._replace(coefficient=ours.get((part.delay, t.power, t.log), ZERO)) for t in part.terms]
        )
        for part in direct.parts
    ]
    layers = next(last for last in reversed(tries) if not last.approach.origin).layers
    return to_transform(direct._replace(parts=parts)), layers


def to_transform(in_time: Expansion) -> Expansion:
    return in_time._replace(variable=FREQUENCY, parts=[_convert(part, 1) for part in in_time.parts])


def _convert(part: Part, direction: int) -> Part:
    terms = (watson.to_frequency if direction > 0 else watson.to_time)(part.terms)
    rest = part.remainder
    if rest is not None:  # an unknown logarithm also spoils the lower ones at its power
        rest = rest._replace(power=rest.power + direction)
        terms = [term for term in terms if term.power != rest.power or term.log > rest.log]
    return Part(part.delay, terms, rest)


def invert(
    function: Function, order: int | None = None, variable: str = "t", every_kink: bool = False
) -> Expansion:
    """The series in time, up to t^order, of a transform or of the function itself."""
    expansion = expand_function(function, order, every_kink=every_kink)
    if function.variable != FREQUENCY:
        return expansion
    return expansion._replace(variable=variable, parts=[_convert(part, -1) for part in expansion.parts])


def expand_function(
    function: Function,
    order: int | None,
    method: Method = Expander,
    integrable: bool = True,
    every_kink: bool = False,
) -> Expansion:
    """The expansion on the function's own side: at t = 0 and after each step, or at s = infinity.

    A kink of an absolute value adds a delayed part. Behind an O-term that is too small to matter, so it
    is looked for only where the sum would otherwise seem exact, or with `every_kink`.
    """
    if order is not None:
        if order < 0:
            raise BellError(f"the order must be 0 or more, not {order}")
        limits.ORDER.check(order, f"order {order}")
    expansion, needs_kinks = _expand_pieces(function, order, method, integrable, every_kink)
    if needs_kinks and not every_kink:
        expansion, _ = _expand_pieces(function, order, method, integrable, True)
    return expansion


def _expand_pieces(
    function: Function, order: int | None, method: Method, integrable: bool, kinks: bool
) -> tuple[Expansion, bool]:
    """The expansion, and whether a piece got an O-term only because its kinks are not known."""
    expression, variable = function
    in_frequency = variable == FREQUENCY
    lag = int(in_frequency)  # t^n goes with 1/s^(n + 1)
    last = order if order is not None else _natural_order(function)
    if remainder.has_remainder(expression):
        expression = remainder.with_unknowns(expression, variable, in_frequency)
    parts: list[Part] = []
    needs_kinks = False
    with supposing() as assumptions:
        pieces = [Piece(ZERO, expression)] if in_frequency else split_at_steps(expression, variable, kinks)
        for piece in pieces:
            found = _expand_piece(piece, variable, last + lag, method, integrable)
            if piece.kinked and all(part.remainder is None for part in (*parts, *found)):
                needs_kinks, found = True, _with_remainder(found, piece.start, last)
            parts += found
    if not any(parameters(part.delay) for part in parts):
        parts = ascending(parts, lambda part: part.delay)
    all_real = function.expression.names - {variable} <= assumptions.real_names
    off_cut = [] if all_real else [value for value in assumptions.off_cut if not remainder.is_unknown(value)]
    expansion = Expansion(
        function,
        variable,
        _order_reached(parts, lag, order, last),
        parts,
        remainder.without_unknowns(to_statements(assumptions.adopted)),
        [to_expression(value) for value in off_cut],
        hidden_delays=any(piece.kinked for piece in pieces),
    )
    return expansion, needs_kinks


def _with_remainder(parts: list[Part], start: Scalar, last: int) -> list[Part]:
    """For a sum that is the function only up to its next kink. What follows is smaller than any power."""
    if not parts:
        return [Part(start, [], Term(fmpq(last + 1), 0, ONE))]
    first = parts[0].terms[0].power
    symbolic = first - rational_part(first) if parameters(first) else ZERO
    return [parts[0]._replace(remainder=Term(symbolic + (last + 1), 0, ONE)), *parts[1:]]


def _expand_piece(piece: Piece, variable: str, last: int, method: Method, integrable: bool) -> list[Part]:
    """One part for each delay and each power with a parameter, up to the power `last`."""
    in_frequency = variable == FREQUENCY
    bound = fmpq(int(in_frequency) - 1)  # every power must be above it
    parts = []
    approach = Approach(variable, piece.start, in_frequency)
    for factor, series in expand(piece.expression, approach, fmpq(last + 1), method).parts:
        if remainder.is_unknown(factor.exponent) or remainder.is_unknown(factor.delay):
            raise BellError("the O-term hides a part of an exponent")
        _check_delay(factor.delay)
        terms, rest = remainder.cut(series, fmpq(last))
        if in_frequency:  # the series is in u = 1/s, and log(u) = -log(s)
            terms = [term._replace(coefficient=-term.coefficient) if term.log % 2 else term for term in terms]
        first = terms[0] if terms else rest
        if first is None:
            continue
        if factor.exponent:
            _require_exponent_above(factor.exponent, bound - first.power)
            terms = [term._replace(power=term.power + factor.exponent) for term in terms]
            rest = rest and rest._replace(power=rest.power + factor.exponent)
        elif integrable and is_at_most(first.power, bound):
            raise _not_integrable(Function(piece.expression, variable), piece.start, first)
        parts.append(Part(piece.start + factor.delay, terms, rest))
    return parts


def _order_reached(parts: list[Part], lag: int, asked: int | None, last: int) -> int:
    def whole(power: Scalar) -> int:
        return ceiling(rational_part(power) if parameters(power) else power) - lag

    ends = [whole(part.remainder.power) - 1 for part in parts if part.remainder]
    if asked is not None and ends and min(ends) < asked:
        note(f"the O-term of the input limits the result to order {min(ends)}")
    if asked is None and not ends and lag:
        return max((whole(term.power) for part in parts for term in part.terms), default=0)
    return min([last, *ends])


def _natural_order(function: Function) -> int:
    """An O-term sets the order, and a finite sum of powers of 1/s is taken whole."""
    expression, variable = function
    if remainder.has_remainder(expression):
        sizes = [node.children[0] for node in tree.walk(expression) if tree.is_call(node, BIG_O)]
        spans = [finite_span(size, variable) for size in sizes or [expression]]
        order = DEFAULT_ORDER + max(largest_exponent(expression) if span is None else span for span in spans)
    elif variable == FREQUENCY and (span := finite_span(expression, variable)) is not None:
        order = span
    else:
        return DEFAULT_ORDER
    limits.ORDER.check(order - DEFAULT_ORDER - 2, "the highest power in the input")
    return order


def finite_span(node: Node, variable: str, stepped: bool = False) -> int | None:
    """A bound on the powers in a finite sum and on their distances, or None if the tree is no finite sum."""
    if variable not in node.names or isinstance(node, Symbol):
        return int(variable in node.names)
    stepped = stepped or any(
        tree.is_call(part, "Heaviside") and isinstance(part.children[0], Sum) for part in node.children
    )
    spans = [span for child in node.children if (span := finite_span(child, variable, stepped)) is not None]
    if len(spans) < len(node.children):
        return None
    if isinstance(node, Sum | Product):
        return max(spans) if isinstance(node, Sum) else sum(spans)
    if tree.is_call(node, "Heaviside", BIG_O):
        return 0 if node.label == "Heaviside" else spans[0]
    # In time, a power of t - a is a monomial too, once a step has moved the origin to a.
    base = node.children[0]
    shifted = variable != FREQUENCY and [term for term in tree.summands(base) if term.names & {variable}] == [
        Symbol(variable)
    ]
    monomial = (shifted and stepped) or not any(
        isinstance(part, Sum) and variable in part.names for part in tree.walk(base)
    )
    if isinstance(node, Power) and variable not in node.exponent.names:
        exponent = evaluate(node.exponent)
        size = (
            exponent if is_evidently_real(exponent) and not parameters(exponent) else rational_part(exponent)
        )
        natural = isinstance(exponent, fmpq) and exponent.q == 1 and exponent > 0
        return spans[0] * max(ceiling(size), ceiling(-size)) if monomial or natural else None
    is_delay = (
        tree.is_call(node, "exp") and Symbol(variable) in tree.factors(node.children[0]) and spans == [1]
    )
    return 0 if monomial and (is_delay or tree.is_call(node, "log")) else None


def _check_delay(delay: Scalar) -> None:
    if not delay:
        return
    if parameters(delay):
        likely = known_sign(delay) == 1 or not looks_negative(delay)
        is_positive = likely and adopt(
            jointly([real_if(delay), frozenset([Condition(Relation.GREATER, delay)])])
        )
    else:
        is_positive = known_sign(delay) == 1
    if not is_positive:
        exponent = tree.multiply(to_expression(-delay), Symbol(FREQUENCY))
        raise BellError(
            f"a transform cannot have the factor exp({quote(exponent)})", "a delay is exp(-a*s) with a > 0"
        )


def _require_exponent_above(exponent: Scalar, bound: Scalar) -> None:
    sides = (-bound, -exponent) if looks_negative(exponent) else (exponent, bound)
    if not adopt(frozenset([Condition(Relation.REAL_PART_GREATER, *sides)])):
        raise BellError(
            f"no transform exists unless Re({describe(exponent)}) > {describe(bound)}, which the other conditions rule out"
        )


def _not_integrable(function: Function, start: Scalar, first: Term) -> BellError:
    expression, variable = function
    in_frequency = variable == FREQUENCY
    culprit = expression
    for term in tree.summands(expression):
        starts = [
            series.valuation
            for _, series in expand(term, Approach(variable, start, in_frequency), ZERO).parts
        ]
        if any(low is not None and is_at_most(low, first.power) for low in starts):
            culprit = term
            break
    if not in_frequency:
        growth = f"the power {describe(first.power)}"
        message = (
            f"{quote(culprit)} is not integrable at {variable} = {describe(start)}: it begins with {growth}"
        )
        return BellError(message, "a transform needs every power to be above -1", culprit.place)
    message = f"{quote(culprit)} does not tend to 0 as s tends to infinity, so its inverse holds impulses"
    hint = "take off the part that does not decay; a constant c stands for c times Dirac's delta"
    return BellError(message, hint, culprit.place)
