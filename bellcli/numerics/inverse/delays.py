"""Splits a transform into the sum of exp(-a s) F_a(s), where no F_a holds a delay.

The inverse of exp(-a s) F_a(s) is 0 before t = a, and f_a(t - a) after it. Inverting each F_a on its own
matters, because along a vertical line exp(-a s) oscillates, and the terms of Bromwich's sum would no longer
alternate. A delay in a denominator is expanded by long division, and only finitely many terms of that have
begun by a given time. A delay under a root or inside a function cannot be split off.
"""

from __future__ import annotations

from contextlib import suppress

from flint import acb, arb, ctx

from bellcli.closed.algebra import variables
from bellcli.closed.algebra.normal import normal
from bellcli.closed.algebra.terms import split
from bellcli.constants.algebra.field import ZERO, Scalar
from bellcli.constants.algebra.polynomials import denominator, numerator
from bellcli.constants.algebra.trees import to_expression
from bellcli.constants.decision.decide import is_evidently_real
from bellcli.constants.decision.order import is_less, smallest
from bellcli.constants.values import powers
from bellcli.functions.record import exp
from bellcli.numerics.integrand import NoValue
from bellcli.numerics.inverse.asymptotics import Asymptotics, require_tame
from bellcli.numerics.inverse.continuation import Continuation
from bellcli.numerics.inverse.scales import LINEAR, Scale
from bellcli.numerics.inverse.singularities import Singularities
from bellcli.syntax import tree
from bellcli.syntax.function import FREQUENCY
from bellcli.syntax.shape import flat_terms
from bellcli.syntax.text import quote
from bellcli.syntax.tree import Node, Symbol

MOST_DELAYS = 100
_X = variables.FREQUENCY

# A point far up a vertical line, and a size there that no power of s explains.
_FAR_RIGHT, _FAR_UP, _FAR_BITS = 2**40, 2**80, 512
_HUGE_LOGARITHM = 2**24
_ENDLESS = 1e100  # the real part of a singularity


def split_delays(transform: Node, latest: Scalar) -> list[tuple[Scalar, Node]]:
    """Pairs of a and F_a, for every a up to the latest time. Each term of a sum gives its own.

    >>> [(a, to_text(part)) for a, part in split_delays(parse("1/(s + exp(-s))"), fmpq(2))]
    [(0, '1/s'), (1, '-1/s^2'), (2, '1/s^3')]
    """
    pieces = []
    for term in flat_terms(transform):
        asymptotics = Asymptotics()
        asymptotics.of(term)
        if asymptotics.has_mixed_delays:
            pieces += _long_division(term, latest)
        else:
            _require_transform(term, term)
            delay = _delay_of(term)
            pieces.append((delay, term * exp(to_expression(delay) * Symbol(FREQUENCY)) if delay else term))
    if any(is_less(delay, 0) for delay, _ in pieces):
        raise NoValue(f"{quote(transform)} grows like exp(a*s), so it is no transform")
    return pieces


def _require_transform(part: Node, whole: Node) -> None:
    """exp(-s) F(s) stands for 0 before t = 1 only if F is a transform, so a part is tested before it begins."""
    asymptotics = Asymptotics()
    form = asymptotics.best(part)
    if form.limit is not None:
        require_tame(form.scale * Scale([(LINEAR, form.scale.delay)]), whole)
    if asymptotics.has_mixed_delays:
        return
    if _is_huge_far_up(part, form.scale.delay, asymptotics):
        raise NoValue(f"{quote(whole)} grows too fast along a vertical line, so it is no transform")
    if _may_have_endless_poles(asymptotics):
        raise NoValue(f"{quote(whole)} may have singularities right of every line, as no transform has")


def _is_huge_far_up(part: Node, delay: Scalar, asymptotics: Asymptotics) -> bool:
    """A term that is negligible for real s may rule along a vertical line, as exp(-s^2) does in erf(s)."""
    with suppress(NoValue), ctx.workprec(_FAR_BITS):
        at = Continuation(part * exp(to_expression(delay) * Symbol(FREQUENCY)), asymptotics).at
        sizes = (at(acb(_FAR_RIGHT, side * _FAR_UP)).abs_lower() for side in (1, -1))
        return any(size > arb(_HUGE_LOGARITHM).exp() for size in sizes)
    return False


def _may_have_endless_poles(asymptotics: Asymptotics) -> bool:
    """Those of tanh(s^2) lie on rays. That takes an exponential of more than the first power of s."""
    if not any(power.real > 1 for form in asymptotics.forms.values() for power, _, _ in form.scale.balls):
        return False
    return Singularities(asymptotics.conditions, 1, 1, is_real=False).extent(1, 0).right > _ENDLESS


def _delay_of(node: Node) -> Scalar:
    delay = Asymptotics().of(node).scale.delay
    if not is_evidently_real(delay):
        raise NoValue(f"{quote(node)} grows along the imaginary axis, so it is no transform")
    return delay


def _tree(value: Scalar) -> Node:
    return tree.substitute(to_expression(value), {_X: Symbol(FREQUENCY)})


def _by_delay(value: Scalar) -> dict[Scalar, Scalar]:
    parts: dict[Scalar, Scalar] = {}
    for term in split(value, _X):
        delay = _delay_of(_tree(term.value(_X)))
        parts[delay] = parts.get(delay, ZERO) + term.value(_X) * powers.exp(delay * variables.S)
    return parts


def _long_division(transform: Node, latest: Scalar) -> list[tuple[Scalar, Node]]:
    value = normal(tree.substitute(transform, {FREQUENCY: Symbol(_X)}), _X, opened=True)
    rest, divisor = _by_delay(numerator(value)), _by_delay(denominator(value))
    first = smallest(divisor)
    for item in (*rest.values(), *divisor.values()):
        if item:
            _require_transform(_tree(item / divisor[first]), transform)
    pieces: list[tuple[Scalar, Node]] = []
    while rest and not is_less(latest, (lowest := smallest(rest)) - first):
        if len(pieces) >= MOST_DELAYS:
            raise NoValue(f"more than {MOST_DELAYS} delayed parts have begun by this time")
        part = rest.pop(lowest) / divisor[first]
        if part:
            pieces.append((lowest - first, _tree(part)))
            for delay, item in divisor.items():
                if delay != first:
                    later = lowest - first + delay
                    rest[later] = rest.get(later, ZERO) - part * item
    return pieces
