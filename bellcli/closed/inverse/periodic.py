"""A delay in a denominator: 1/(1 - r exp(-a s))^n is the sum over k of C(k + n - 1, k) r^k exp(-k a s).

So the function begins again after each time a. At a time t, copies 0 to N have begun, for N = floor(t/a). If
the function is an exponential polynomial whose waves fit the length a, they add up in closed form.
"""

from __future__ import annotations

from collections.abc import Callable

from flint import fmpq

from bellcli.closed.algebra.polynomials import is_polynomial
from bellcli.closed.algebra.signs import natural_sign
from bellcli.closed.algebra.terms import Term, is_linear, name_of, opaque, split
from bellcli.closed.algebra.variables import INDEX, TIME, K, T
from bellcli.closed.geometric import antidifference
from bellcli.closed.inverse.original import Delayed, Repetition
from bellcli.closed.textbook.layout import at_time, laid_out
from bellcli.closed.textbook.polynomials import constant, signed_sum
from bellcli.closed.textbook.spellings import in_best_spelling
from bellcli.constants.algebra.field import ONE, PI, ZERO, Scalar, as_integer, product, total
from bellcli.constants.algebra.polynomials import coefficient_list, horner, replace
from bellcli.constants.values import powers
from bellcli.syntax import tree
from bellcli.syntax.tree import INFINITY, SUM, Call, Node, Power, Symbol


def _multiplicity(repetition: Repetition) -> Scalar:
    return product((K + j) / j for j in range(1, repetition.order))


def endless_sum(part: Delayed, copy: Callable[[Node], Node]) -> Node:
    """`copy` gives the summand, from the time since it began."""
    assert part.repetition is not None
    ratio, length, _ = part.repetition
    k, index = tree.bound("k"), Symbol(INDEX)
    weight = laid_out(_multiplicity(part.repetition), INDEX) * (
        tree.ONE if ratio == 1 else constant(ratio) ** index
    )
    body = weight * copy(laid_out(T - part.delay - length * K, TIME))
    return Call(SUM, tree.substitute(body, {INDEX: k}), k, tree.ZERO, Symbol(INFINITY))


def repeated_function(parts: list[Delayed]) -> Node:
    sums = [_closed_sum(part) for part in parts]
    nodes = [_open_sum(part) for part, found in zip(parts, sums) if found is None]
    return signed_sum([laid_out(total(found for found in sums if found is not None), TIME), *nodes])


def _open_sum(part: Delayed) -> Node:
    function = in_best_spelling(part.function, TIME)
    return endless_sum(part, lambda time: at_time(function, time) * Call("Heaviside", time))


def _closed_sum(part: Delayed) -> Scalar | None:
    """A delay of j whole lengths only takes j from the count. A shorter one moves the steps of the floor."""
    assert part.repetition is not None
    ratio, length, order = part.repetition
    periods = as_integer(part.delay / length)
    if natural_sign(length * order - part.delay) not in (0, 1) or (periods is None and order > 1):
        return None  # the formula would not vanish before the delay
    if periods is None and not isinstance(part.delay / length, fmpq):
        return None
    offset = ZERO if periods is not None else part.delay
    floor = Call("floor", laid_out((T - offset) / length, TIME))
    count = opaque(floor) + (1 - (periods or 0))
    result: Scalar = ZERO
    for term in split(part.function, TIME):
        turn = _turn(term, length)
        if turn is None or (offset and term.calls):
            return None
        step = ratio * turn * powers.exp(-term.exponent / T * length)
        summand = replace(term.rational, TIME, T - part.delay - length * K) * _multiplicity(part.repetition)
        items = antidifference(coefficient_list(summand, INDEX), step)
        growth = ONE if step == 1 else opaque(Power(constant(step), floor)) * step ** (1 - (periods or 0))
        start = term._replace(rational=turn ** (periods or 0) * powers.exp(-term.exponent / T * part.delay))
        result = result + start.value(TIME) * (horner(items, count) * growth - items[0])
    return result


def _turn(term: Term, length: Scalar) -> Scalar | None:
    """1 or -1, as the term's wave is kept or turned over by a shift of this length. None for other terms."""
    if term.powers or not (is_polynomial(term.rational, TIME) and is_linear(term.exponent, TIME)):
        return None
    half_turns = 0
    for atom, count in term.calls:
        whole = as_integer(atom.arguments[0] / T * length / PI) if name_of(atom) in ("sin", "cos") else None
        if whole is None:
            return None
        half_turns += whole * count
    return fmpq((-1) ** (half_turns % 2))
