"""A transform at points, on the branch that is continued from large real s."""

from __future__ import annotations

from flint import acb

from bellcli.constants.algebra.field import as_integer
from bellcli.constants.algebra.trees import to_expression
from bellcli.constants.values.evaluation import evaluate
from bellcli.functions.record import log
from bellcli.numerics.integrand import Evaluator, Integrand
from bellcli.numerics.inverse.asymptotics import Asymptotics
from bellcli.numerics.inverse.large_argument import in_simpler_functions
from bellcli.syntax import tree
from bellcli.syntax.function import FREQUENCY
from bellcli.syntax.tree import Call, Node, Power, Symbol

_S = Symbol(FREQUENCY)
_WITH_LOGARITHMS = ("asinh", "acosh", "atanh", "loggamma")


class Continuation(Integrand):
    """The principal root of (s + 1)^3 jumps where arg(s + 1) is pi/3. This one does not.

    >>> root = Continuation(parse("sqrt((s + 1)^3)"), Asymptotics())
    >>> abs(root.at(acb(0, 4)) - acb(1, 4) ** 1.5) < 1e-10
    True
    """

    def __init__(self, expression: Node, asymptotics: Asymptotics) -> None:
        self.asymptotics = asymptotics
        super().__init__(expression, FREQUENCY)

    def compile(self, node: Node) -> Evaluator:
        if FREQUENCY not in node.names:
            return super().compile(node)
        if tree.is_call(node, "log") and node.children[0] != _S and FREQUENCY in node.children[0].names:
            return self.logarithm(node.children[0])
        is_power = isinstance(node, Power) and node.base != _S and FREQUENCY not in node.exponent.names
        if is_power and as_integer(evaluate(node.children[1])) is None:
            logarithm, exponent = self.logarithm(node.children[0]), self.compile(node.children[1])
            return lambda s: (logarithm(s) * exponent(s)).exp()
        if isinstance(node, Call) and node.name in _WITH_LOGARITHMS:
            is_unbounded = self.asymptotics.best(node.children[0]).scale.direction > 0
            return self.compile(in_simpler_functions(node) or node) if is_unbounded else super().compile(node)
        return super().compile(node)

    def logarithm(self, argument: Node) -> Evaluator:
        """log(m) + E + log(u/(m exp(E))), for the scale exp(E) of u and a number m at the limit of its factor."""
        form = self.asymptotics.sharp(argument)
        assert form.limit is not None
        limit, inside = form.limit.mid(), self.compile(argument)
        terms = [
            to_expression(c) * _S ** to_expression(p) * log(_S) ** k for (p, k), c in form.scale.terms.items()
        ]
        terms += [to_expression(form.scale.logs) * log(log(_S))] if form.scale.logs else []
        exponent = Integrand(tree.add(*terms), FREQUENCY).at

        def value_at(s: acb) -> acb:
            scale = exponent(s)
            return limit.log() + scale + (inside(s) / (limit * scale.exp())).log()

        return value_at
