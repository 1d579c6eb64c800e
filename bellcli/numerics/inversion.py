"""The true value of an inverse transform, from two different sums for Bromwich's integral.

Both run along a vertical line to the right of every singularity, so none can be left outside a contour,
as happens to an oscillation at a late time. Each delay is split off and inverted on its own.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator

from flint import acb, arb, ctx

from bellcli.constants.algebra.field import ZERO, Scalar, as_integer
from bellcli.constants.algebra.trees import to_expression
from bellcli.constants.enclosure.balls import enclose
from bellcli.constants.values.evaluation import evaluate
from bellcli.numerics.integrand import Evaluator, Integrand, NoValue, widened
from bellcli.numerics.sums import logarithmic_sizes
from bellcli.series.expand import expand, largest_exponent, recording
from bellcli.series.expander import Approach, Expander
from bellcli.series.series import Series
from bellcli.syntax import tree
from bellcli.syntax.function import FREQUENCY
from bellcli.syntax.text import quote
from bellcli.syntax.tree import Call, Node, Power, Product, Sum, Symbol

_LATEST = 6000  # the radius of the singularities times t


def _radius(series: Series) -> float:
    """The root test on a series in 1/s."""
    sizes = logarithmic_sizes(series.terms())
    slopes = [(size - sizes[0][1]) / (power - sizes[0][0]) for power, size in sizes if power > sizes[0][0]]
    return math.exp(min(max(slopes), 700)) if slopes else 0.0


class Inverse:
    def __init__(self, expression: Node) -> None:
        tries: list[Expander] = []
        past = ZERO + 16 + min(largest_exponent(expression), 200)
        expand(expression, Approach(FREQUENCY, at_infinity=True), past, recording(Expander, tries))
        self.expander = tries[-1]
        # A singularity is a zero or a singularity of some part, and Fujiwara's bound has the factor 2.
        self.radius = 2 * max(
            (_radius(part) for germ in self.expander.known.values() for _, part in germ.parts), default=0.0
        )
        pieces: dict[Scalar, list[Node]] = {}
        for delay, piece in self.split(expression):
            pieces.setdefault(delay, []).append(piece)
        self.pieces = {
            delay: tree.multiply(
                tree.add(*parts), Call("exp", tree.multiply(to_expression(delay), Symbol(FREQUENCY)))
            )
            if delay
            else tree.add(*parts)
            for delay, parts in pieces.items()
        }

    def split(self, node: Node) -> Iterator[tuple[Scalar, Node]]:
        """Terms with one delay each."""
        parts = self.expander.expand(node).parts
        if len(parts) <= 1:
            yield from ((factor.delay, node) for factor, _ in parts)
        elif isinstance(node, Sum):
            yield from (pair for child in node.children for pair in self.split(child))
        elif isinstance(node, Product):
            first, rest = (
                list(self.split(node.children[0])),
                list(self.split(tree.multiply(*node.children[1:]))),
            )
            if len(first) * len(rest) > 1000:
                raise NoValue("the transform has too many delays to invert numerically")
            yield from ((a + b, tree.multiply(p, q)) for a, p in first for b, q in rest)
        elif (
            isinstance(node, Power)
            and FREQUENCY not in node.exponent.names
            and (count := as_integer(evaluate(node.exponent)))
        ):
            yield from self.split(Product([node.base] * count)) if count > 1 else self.split(node.base)
        elif tree.is_call(node, "sinh", "cosh"):
            up, down = Call("exp", node.children[0]), Call("exp", tree.negate(node.children[0]))
            yield from self.split(
                tree.multiply(tree.HALF, tree.add(up, down if node.label == "cosh" else tree.negate(down)))
            )
        else:
            raise NoValue(f"the delays in {quote(node)} could not be separated")

    def piece_at(self, delay: Scalar, time: Scalar, digits: int) -> acb:
        """The part that starts at `delay`, so long after its start."""
        late = self.radius * float(enclose(time, 64).real)
        if not late < _LATEST:
            raise NoValue("the time is too late for the fastest part of this function")
        function = Integrand(self.pieces[delay], FREQUENCY).at
        wanted = depth = (digits + 3) * math.log(10)
        for _ in range(4):  # the error is absolute, so a small value needs more
            first, second = (
                _bromwich(function, time, late, depth + extra, weights)
                for extra, weights in ((0, _euler), (5, _chebyshev))
            )
            error = (4 * abs(first - second)).upper()
            ball = widened(second, error)
            lack = wanted - ball.rel_accuracy_bits() * math.log(2) if ball.is_finite() else 0
            if lack <= 0:
                break
            depth += lack + 5 if lack < wanted - 2 else depth + min(late, 500)
        if not ball.is_finite() or (ball.contains(0) and not error < arb(10) ** -digits):
            raise NoValue("two methods of numerical inversion do not agree")
        return ball


def _euler(count: int) -> list[arb]:
    """Euler's summation: the mean of the later half of the partial sums, with binomial weights."""
    half, weights, tail, binomial = count // 2, [], 0, 1
    for k in range(half, 0, -1):
        tail, binomial = tail + binomial, binomial * k // (half - k + 1)
        weights.append(arb(tail) / arb(2) ** half)
    return [*[arb(1)] * (count - half), *reversed(weights)]


def _chebyshev(count: int) -> list[arb]:
    """The weights of Cohen, Rodriguez Villegas and Zagier for an alternating series."""
    sizes = [1]
    for k in range(count):
        sizes.append(sizes[-1] * 2 * (count + k) * (count - k) // ((2 * k + 1) * (k + 1)))
    rest = total = sum(sizes)
    weights = []
    for size in sizes[:-1]:
        rest -= size
        weights.append(arb(rest) / total)
    return weights


def _bromwich(
    function: Evaluator, time: Scalar, late: float, depth: float, weights: Callable[[int], list[arb]]
) -> acb:
    """The trapezoidal rule with step pi/t. It adds exp(-2 shift) f(3t), which the shift makes negligible."""
    shift = 1.5 * late + depth / 2 + 8
    count = int(2 * (shift + depth)) + 20
    with ctx.workprec(int(1.45 * (shift + depth)) + 80):
        t = enclose(time, ctx.prec).real
        line, step = arb(shift) / t, arb.pi() / t
        total = function(acb(line))
        for k, weight in enumerate(weights(count), 1):
            pair = function(acb(line, k * step)) + function(acb(line, -k * step))
            total += pair * (-weight if k % 2 else weight)
        return total * arb(shift).exp() / (2 * t)
