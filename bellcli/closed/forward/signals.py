"""The transform of a whole signal: its pieces, impulses, periods, integrals and sums."""

from __future__ import annotations

from bellcli.closed.algebra.normal import opened_terms
from bellcli.closed.algebra.polynomials import is_polynomial
from bellcli.closed.algebra.signs import taken_as_positive, taken_as_right_of_zero
from bellcli.closed.algebra.terms import is_linear, rate_of, split
from bellcli.closed.algebra.variables import FREQUENCY, INDEX, TIME, K, S
from bellcli.closed.forward.convolution import separated
from bellcli.closed.forward.rules import Rules
from bellcli.closed.geometric import antidifference
from bellcli.closed.working import Unreached, Working
from bellcli.constants.algebra.field import ONE, ZERO, Scalar, total
from bellcli.constants.algebra.polynomials import coefficient_list
from bellcli.constants.algebra.trees import to_expression
from bellcli.constants.decision.conditions import current, positive, supposing
from bellcli.constants.values import powers
from bellcli.errors import OutsideClass
from bellcli.laplace.pieces import Piece, is_switch
from bellcli.series.expand import expand
from bellcli.series.expander import Approach
from bellcli.syntax import tree
from bellcli.syntax.tree import INFINITY, INTEGRAL, SUM, Node, Symbol

_TIME, _INDEX = Symbol(TIME), Symbol(INDEX)


class Transformer:
    """On its way it keeps what the confirmation and the abscissa need to know of the signal."""

    def __init__(self, working: Working) -> None:
        self.working = working
        self.pieces: list[Piece] = []
        self.impulses: Scalar = ZERO  # their transform
        self.periods: list[tuple[Scalar, Scalar]] = []  # a time at which the signal breaks, and how often
        self.growths: list[Scalar] = []  # the rates at which the periodic parts grow

    def of(self, expression: Node) -> Scalar:
        self.pieces = [Piece(ZERO, expression)]
        if any(is_switch(node, TIME) for node in tree.walk(expression)):
            from bellcli.laplace.signal import to_signal

            self.pieces, impulses = to_signal(expression, TIME)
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
        return self.impulses + total([self.of_piece(piece) for piece in self.pieces])

    def of_piece(self, piece: Piece) -> Scalar:
        start = to_expression(piece.start)
        moved = tree.substitute(piece.expression, {TIME: _TIME + start})
        if piece.kinked and (periodic := self.of_period(moved, piece.start)) is not None:
            result = periodic
        else:
            rules = Rules(opened_terms(moved, TIME), self.working, self.of_operator)
            result = rules.transform()
            if rules.finite_parts:
                _require_integrable(piece)
        if piece.start and result:
            result = result * powers.exp(-piece.start * S)
            self.working.note(
                "A piece f(t)*Heaviside(t - a) has exp(-a*s) times the transform of f(t + a).",
                (piece.expression * tree.Call("Heaviside", _TIME - start), result),
            )
        return result

    def of_period(self, expression: Node, start: Scalar) -> Scalar | None:
        """Period number k is delayed by k times its length, and the transforms of all of them are added up."""
        from bellcli.laplace.signal import one_period

        period = None if INDEX in expression.names else one_period(expression, TIME, INDEX)
        if period is None:
            return None
        with self.working.attempt():
            first = total([Transformer(self.working).of_piece(piece) for piece in period.pieces])
            result = self.endless_sum(first * powers.exp(-period.length * K * S))
            self.growths += [term.exponent / (K * period.length) for term in split(first, INDEX)]
            self.periods += [(start + piece.start, period.length) for piece in period.pieces]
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
            result = result - antidifference(coefficient_list(term.rational, INDEX), powers.exp(step))[0]
        return result

    def of_operator(self, node: Node) -> Scalar:
        if tree.is_call(node, INTEGRAL) and (pairs := separated(node)) is not None:
            inner = [[Transformer(self.working).of(factor) for factor in pair] for pair in pairs]
            result = total(first * second for first, second in inner)
            text = "The integral of f(u)*g(t - u) from 0 to t has the product of the two transforms."
        elif tree.is_call(node, SUM) and node.children[3] == Symbol(INFINITY) and INDEX not in node.names:
            result, text = (
                self.of_sum(node),
                "The transforms of the delayed terms add up as geometric series.",
            )
        else:
            raise Unreached(node, TIME)
        self.working.note(text, (node, result))
        return result

    def of_sum(self, node: Node) -> Scalar:
        body, index, low, _ = node.children
        inner = Transformer(self.working)
        with supposing([positive(K)]) as trial:
            summand = inner.of(tree.instantiate(body, index, _INDEX + low))
        if TIME in low.names or any(INDEX in condition.names for condition in trial.adopted):
            raise Unreached(node, TIME)
        current().adopted += trial.adopted
        for piece in inner.pieces:
            length = rate_of(piece.start, INDEX)
            self.periods += [(piece.start - length * K, length)] if length else []
        with self.working.attempt():
            return self.endless_sum(summand)
        raise Unreached(node, TIME)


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
