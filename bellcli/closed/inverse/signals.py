"""Writes an inverse as a signal: each function after its step, the impulses, and what repeats without end."""

from __future__ import annotations

from typing import NamedTuple

from bellcli.closed.algebra.bases import exponential_binomial
from bellcli.closed.algebra.polynomials import is_polynomial
from bellcli.closed.algebra.signs import taken_as_positive
from bellcli.closed.algebra.terms import Term, is_linear, split, split_for_rules
from bellcli.closed.algebra.variables import FREQUENCY, TIME, S, T
from bellcli.closed.inverse.original import Delayed, Original, Repetition
from bellcli.closed.inverse.periodic import endless_sum, repeated_function
from bellcli.closed.textbook.layout import at_time, laid_out
from bellcli.closed.textbook.polynomials import constant, signed_sum
from bellcli.closed.textbook.spellings import in_best_spelling
from bellcli.closed.working import Unreached, Working
from bellcli.constants.algebra.field import Scalar, as_integer
from bellcli.constants.algebra.polynomials import coefficient_list
from bellcli.constants.decision.decide import is_zero
from bellcli.constants.enclosure.balls import ROUGH, enclose
from bellcli.functions.steps import IMPULSE
from bellcli.syntax.tree import Call, Node, Number, Symbol


class Signal(NamedTuple):
    expression: Node
    parts: list[Delayed]
    impulses: Scalar  # their transform


def to_signal(original: Original, transform: Node, working: Working) -> Signal:
    impulses = [term for term in split_for_rules(original.growing, FREQUENCY) if not is_zero(term.rational)]
    if any(term.calls or not is_polynomial(term.rational, FREQUENCY) for term in impulses) or any(
        as_integer(count) is None for term in impulses for _, count in term.powers
    ):
        raise Unreached(
            transform, FREQUENCY, "grows with s, and not as a polynomial, so it is no function's transform"
        )
    parts = _in_order([_delayed(term, transform) for term in split_for_rules(original.function, FREQUENCY)])
    summands = [
        node
        for part in _in_order([_delayed(term, transform) for term in impulses])
        for node in _impulses(part)
    ]
    summands += [_after_step(part) for part in parts if part.repetition is None]
    if repeated := [part for part in parts if part.repetition]:
        summands.append(repeated_function(repeated))
    for applies, text in (
        (impulses, "A term s^n, which does not tend to 0, is derivative n of an impulse."),
        (any(part.delay for part in parts), "A factor exp(-a*s) turns f(t) into f(t - a)*Heaviside(t - a)."),
        (repeated, "A delay in a denominator is a geometric series of delays."),
    ):
        if applies:
            working.note(text)
    return Signal(signed_sum(summands), parts, original.growing)


def _in_order(parts: list[Delayed]) -> list[Delayed]:
    """By their delays, at some positive values of any parameters."""
    return sorted(parts, key=lambda part: float(enclose(part.delay, ROUGH).real))


def _delayed(term: Term, transform: Node) -> Delayed:
    delay = -term.exponent / S
    if not is_linear(term.exponent, FREQUENCY) or len(term.powers) > 1:
        raise Unreached(transform, FREQUENCY)
    if delay and not taken_as_positive(delay):
        raise Unreached(
            transform, FREQUENCY, "has a factor exp(a*s) that is no delay, so it is no function's transform"
        )
    if not term.powers:
        return Delayed(term.rational, delay, None)
    base, count = term.powers[0]
    binomial = exponential_binomial(split(base, FREQUENCY), FREQUENCY)
    if binomial is None or not taken_as_positive(binomial[1]):
        raise Unreached(transform, FREQUENCY)
    return Delayed(term.rational, delay, Repetition(-binomial[0], binomial[1], -(as_integer(count) or 0)))


def since(delay: Scalar) -> Node:
    """t - delay."""
    return laid_out(T - delay, TIME) if delay else Symbol(TIME)


def _after_step(part: Delayed) -> Node:
    function = in_best_spelling(part.function, TIME)
    return (
        at_time(function, since(part.delay)) * Call("Heaviside", since(part.delay))
        if part.delay
        else function
    )


def _impulses(part: Delayed) -> list[Node]:
    def at(time: Node) -> list[Node]:
        items = enumerate(coefficient_list(part.function, FREQUENCY))
        return [
            constant(item) * Call(IMPULSE, time, *[Number(order)] * bool(order))
            for order, item in items
            if item
        ]

    if part.repetition is None:
        return at(since(part.delay))
    return [endless_sum(part, lambda time: signed_sum(at(time)))]
