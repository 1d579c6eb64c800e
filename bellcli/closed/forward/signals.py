"""The transform of a whole signal: its pieces, impulses, periods, integrals and sums."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from bellcli.closed.algebra.calls import cosine_and_sine
from bellcli.closed.algebra.normal import normal, opened_terms
from bellcli.closed.algebra.polynomials import (
    common_divisor,
    inverse_modulo,
    is_polynomial,
    leading,
    remainder,
)
from bellcli.closed.algebra.signs import taken_as_positive, taken_as_right_of_zero
from bellcli.closed.algebra.terms import is_linear, rate_of, split
from bellcli.closed.algebra.variables import FREQUENCY, INDEX, TIME, K, S, varies
from bellcli.closed.forward.convolution import separated
from bellcli.closed.forward.elementary import without_i
from bellcli.closed.forward.rules import Rules
from bellcli.closed.geometric import antidifference
from bellcli.closed.working import Unreached, Working
from bellcli.constants.algebra.field import IMAGINARY_UNIT, ONE, ZERO, Scalar, as_integer, product, total
from bellcli.constants.algebra.polynomials import (
    coefficient_list,
    degree,
    denominator,
    derivative,
    is_rational_in,
    numerator,
)
from bellcli.constants.algebra.trees import to_expression
from bellcli.constants.decision.conditions import Condition, current, positive, supposing
from bellcli.constants.decision.decide import tidy
from bellcli.constants.values import powers
from bellcli.constants.values.evaluation import evaluate
from bellcli.errors import OutsideClass
from bellcli.laplace.pieces import Piece, is_switch, switches
from bellcli.series.expand import expand
from bellcli.series.expander import Approach
from bellcli.syntax import tree
from bellcli.syntax.shape import flat_terms
from bellcli.syntax.tree import INFINITY, INTEGRAL, SUM, Node, Symbol

_TIME, _INDEX = Symbol(TIME), Symbol(INDEX)


class Transformer:
    """On its way it keeps what the confirmation and the abscissa need to know of the signal."""

    def __init__(self, working: Working) -> None:
        self.working = working
        self.smooth: list[Piece] = []  # the parts that are not periodic
        self.breaks: list[Scalar] = []  # the times at which it jumps or has a kink
        self.impulses: Scalar = ZERO  # their transform
        self.periods: list[tuple[Scalar, Scalar]] = []  # a time at which the signal breaks, and how often
        self.repeating: list[Scalar] = []  # the transform of each periodic part
        self.growths: list[list[Scalar]] = []  # for each periodic part, the rates at which its terms grow

    def of(self, expression: Node) -> Scalar:
        expression = tree.rewrite(expression, _as_triangle_wave)
        pieces = [Piece(ZERO, expression)]
        if any(is_switch(node, TIME) for node in tree.walk(expression)):
            from bellcli.laplace.signal import to_signal

            pieces, impulses = to_signal(expression, TIME)
            for delay, order, coefficient in impulses:
                transform = coefficient * S**order * powers.exp(-delay * S)
                self.impulses = self.impulses + transform
                call = tree.Call(
                    "DiracDelta", _TIME - to_expression(delay), *[tree.Number(order)][: bool(order)]
                )
                self.working.note(
                    "Derivative n of an impulse at t = a has the transform s^n*exp(-a*s).",
                    (to_expression(coefficient) * call, transform),
                )
        self.breaks += [piece.start for piece in pieces]
        return self.impulses + total([self.of_piece(piece) for piece in pieces])

    def of_piece(self, piece: Piece) -> Scalar:
        start = to_expression(piece.start)
        result = self.of_period(piece) if piece.kinked else None
        if result is None:  # the terms of a sum may have periods of their own, or none
            terms = flat_terms(piece.expression)
            waves = [term for term in terms if piece.kinked and len(terms) > 1 and switches(term, TIME)]
            found = {term: self.of_period(Piece(piece.start, term)) for term in waves}
            rest = tree.add(*[term for term in terms if found.get(term) is None])
            result = self.of_smooth(Piece(piece.start, rest)) + total(
                found.get(term) or ZERO for term in terms
            )
        if piece.start and result:
            result = result * powers.exp(-piece.start * S)
            self.working.note(
                "A piece f(t)*Heaviside(t - a) has exp(-a*s) times the transform of f(t + a).",
                (piece.expression * tree.Call("Heaviside", _TIME - start), result),
            )
        return result

    def of_smooth(self, piece: Piece) -> Scalar:
        """As if it began at 0."""
        self.smooth.append(piece)
        rules = Rules(opened_terms(_from_its_start(piece), TIME), self.working, self.of_operator)
        result = rules.transform()
        if rules.finite_parts:
            _require_integrable(piece)
        return result

    def of_period(self, piece: Piece) -> Scalar | None:
        """Period number k is delayed by k times its length, and the transforms of all of them are added up."""
        from bellcli.laplace.signal import one_period

        expression = _from_its_start(piece)
        period = None if INDEX in expression.names else one_period(expression, TIME, INDEX)
        if period is None:
            return None
        with self.working.attempt():
            first = total([Transformer(self.working).of_piece(part) for part in period.pieces])
            result = self.endless_sum(first * powers.exp(-period.length * K * S))
            self.repeating.append(result * powers.exp(-piece.start * S))
            self.growths.append([term.exponent / (K * period.length) for term in split(first, INDEX)])
            self.periods += [(piece.start + part.start, period.length) for part in period.pieces]
            self.working.note(
                "The transforms of all the periods add up as geometric series.", (expression, result)
            )
            return result
        return None

    def endless_sum(self, summand: Scalar) -> Scalar:
        """Over k from 0, of terms P(k) exp(k*(rate - length*s)) with a positive length."""
        result: Scalar = ZERO
        for term in split(summand, INDEX):
            step = term.exponent / K
            length = -rate_of(step, FREQUENCY)
            is_geometric = is_polynomial(term.rational, INDEX) and is_linear(term.exponent, INDEX)
            if term.powers or term.calls or not is_geometric or not taken_as_positive(length):
                raise Unreached(summand, INDEX)
            damping, turn = without_i(step)
            cosine, sine = cosine_and_sine(turn)
            ratio = powers.exp(damping) * (cosine + sine * IMAGINARY_UNIT)
            result = result - antidifference(coefficient_list(term.rational, INDEX), ratio)[0]
        return tidy(result)

    def of_operator(self, node: Node) -> Scalar:
        if tree.is_call(node, INTEGRAL):
            result, text = (
                self.of_integral(node),
                "The integral of f(u)*g(t - u) from 0 to t has the product of their transforms.",
            )
        else:
            rule = self.of_sum if tree.is_call(node, SUM) else self.of_root_sum
            result, text = rule(node), "The transforms of the terms of a sum are added up."
        self.working.note(text, (node, result))
        return result

    def of_integral(self, node: Node) -> Scalar:
        pairs = separated(node)
        if pairs is None:
            raise Unreached(node, TIME)
        return total(product(Transformer(self.working).of(factor) for factor in pair) for pair in pairs)

    def of_root_sum(self, node: Node) -> Scalar:
        """The sum of R(z) over the roots of q is the residue at infinity of R q'/q, once R is a polynomial."""
        polynomial, body, z = node.children
        if INDEX in node.names or TIME in polynomial.names:
            raise Unreached(node, TIME)
        base = evaluate(tree.instantiate(polynomial, z, _INDEX))
        with self.about_an_index(node):
            summand = Transformer(self.working).of(tree.instantiate(body, z, _INDEX))
        if not is_rational_in(summand, INDEX) or varies(
            common_divisor(base, denominator(summand), INDEX), INDEX
        ):
            raise Unreached(node, TIME)
        weight = (
            numerator(summand) * inverse_modulo(denominator(summand), base, INDEX) * derivative(base, INDEX)
        )
        items = coefficient_list(remainder(weight, base, INDEX), INDEX)
        return items[-1] / leading(base, INDEX) if len(items) == degree(base, INDEX) else ZERO

    def of_sum(self, node: Node) -> Scalar:
        body, index, low, high = node.children
        inner = Transformer(self.working)
        if TIME in low.names | high.names or INDEX in node.names:
            raise Unreached(node, TIME)
        if high != Symbol(INFINITY):
            count = as_integer(evaluate(high - low))
            if count is None or count < -1:
                raise Unreached(node, TIME)
            self.working.spend(count)
            result = inner.of(tree.add(*[tree.instantiate(body, index, low + k) for k in range(count + 1)]))
            self.breaks += inner.breaks
            return result
        summand = tree.instantiate(body, index, _INDEX + low)
        for switch in switches(summand, TIME):  # its time moves by a length with each term, as in t - k*a
            length = -rate_of(normal(switch.children[0], INDEX), INDEX)
            if not varies(length, TIME):
                taken_as_positive(length)
        with self.about_an_index(node, positive(K)):
            transform = inner.of(summand)
        for start in inner.breaks:
            length = rate_of(start, INDEX)
            self.periods += [(start - length * K, length)] if length else []
        with self.working.attempt():
            return self.endless_sum(transform)
        raise Unreached(node, TIME)

    @contextmanager
    def about_an_index(self, node: Node, *known: Condition) -> Iterator[None]:
        """A condition on a bound variable cannot be handed to the user."""
        with supposing(known) as trial:
            yield
        if any(INDEX in condition.names for condition in trial.adopted):
            raise Unreached(node, TIME)
        current().adopted += trial.adopted


def _as_triangle_wave(node: Node) -> Node:
    """asin(sin(z)) and acos(cos(z)) by their floors, which take z as real."""
    if not tree.is_call(node, "asin", "acos") or TIME not in node.names:
        return node
    [wave] = node.children
    if not tree.is_call(wave, str(node.label).removeprefix("a")):
        return node
    z = wave.children[0] + (tree.PI / 2 if node.label == "acos" else 0)
    count = tree.Call("floor", z / tree.PI + tree.HALF)
    triangle = tree.MINUS_ONE**count * (z - tree.PI * count)
    return tree.PI / 2 - triangle if node.label == "acos" else triangle


def _from_its_start(piece: Piece) -> Node:
    return tree.substitute(piece.expression, {TIME: _TIME + to_expression(piece.start)})


def _require_integrable(piece: Piece) -> None:
    """Finite parts add up to the integral only if the divergent terms cancel."""
    try:
        germ = expand(piece.expression, Approach(TIME, piece.start), -ONE)
    except OutsideClass:
        raise Unreached(piece.expression, TIME) from None
    for factor, series in germ.parts:
        terms = series.terms(below=ZERO)
        if terms and not taken_as_right_of_zero(terms[0].power + factor.exponent + 1):
            raise Unreached(piece.expression, TIME, "is not integrable where it begins")
