"""The linear differential equation of a function, from its tree.

Sums, products, derivatives and integrals of D-finite functions are D-finite, and so is such a function of an
algebraic one. The proof is the method: all derivatives of the whole lie in a space of finite dimension over
the rational functions, so the first few are linearly dependent. Nothing is guessed from terms.

It fails on a quotient such as tan(x) and on a composition such as exp(sin(x)), which are not D-finite, and
also where only an identity makes a function so, as in sin(2x)/sin(x).
"""

from __future__ import annotations

from functools import reduce

from flint import fmpq

from bellcli import limits
from bellcli.constants.algebra.field import ONE, ZERO, Scalar, as_integer
from bellcli.constants.values.evaluation import evaluate
from bellcli.dfinite import equations
from bellcli.dfinite.algebra import (
    RATIONAL,
    Algebra,
    Element,
    Generator,
    NoRecurrence,
    Span,
    is_algebraic,
    rational,
    single,
)
from bellcli.dfinite.polynomials import primitive
from bellcli.functions import FUNCTIONS
from bellcli.syntax import tree
from bellcli.syntax.function import Function
from bellcli.syntax.text import quote
from bellcli.syntax.tree import Call, Node, Power, Symbol

_HIGHEST_ROOT = 12  # a power with a larger denominator is known by its logarithmic derivative alone
_HIGHEST_POWER = 24  # and so is one with a larger numerator, where that is possible
_HINT = "the function must be built from D-finite ones by sums, products, integrals and algebraic arguments"


def differential_equation(
    function: Function, place: Scalar, limit: limits.Limit
) -> tuple[list[Scalar], Scalar]:
    """Polynomials p_i and r in x with p_0 f + p_1 f' + ... + r = 0, where the variable is `place`, a function of x.

    >>> from bellcli.constants.algebra.field import parameter
    >>> from bellcli.dfinite.algebra import LOCAL
    >>> factors, rest = differential_equation(read_function("exp(3t) + 2"), parameter(LOCAL), limits.RECURRENCE)
    >>> factors, rest
    ([-3, 1], 6)
    """
    algebra = Algebra(limit)
    derivatives = [_Closure(algebra, function.variable, place).of(function.expression)]
    span = Span(algebra)
    while (factors := span.relation({m: c for m, c in derivatives[-1].items() if m})) is None:
        derivatives.append(algebra.derivative(derivatives[-1]))
    rest = sum((factor * part.get(RATIONAL, ZERO) for factor, part in zip(factors, derivatives)), ZERO)
    *factors, rest = primitive([*factors, -rest])
    return factors, rest


class _Closure:
    """Turns trees into elements of the algebra."""

    def __init__(self, algebra: Algebra, variable: str, place: Scalar) -> None:
        self.algebra = algebra
        self.variable = variable
        self.known: dict[Node, Element] = {Symbol(variable): rational(place)}
        self.roots: list[Generator] = []

    def of(self, node: Node) -> Element:
        if node not in self.known:
            try:
                self.known[node] = self._convert(node)
            except NoRecurrence as error:
                if error.message and error.place:
                    raise
                message = f"no recurrence is found: {quote(node)} is not known to be D-finite"
                raise NoRecurrence(message, _HINT, node.place) from None
        return self.known[node]

    def _convert(self, node: Node) -> Element:
        if self.variable not in node.names:
            return rational(evaluate(node))
        if isinstance(node, tree.Sum):
            return self.algebra.combine([(ONE, self.of(child)) for child in node.children])
        if isinstance(node, tree.Product):
            return reduce(self.algebra.multiply, map(self.of, node.children))
        if isinstance(node, Power):
            return self._power(node)
        if tree.is_call(node, tree.INTEGRAL, tree.DERIVATIVE):
            return self._operator(node)
        assert isinstance(node, Call)
        return self._call(node)

    def _slope(self, node: Node) -> Element:
        return self.algebra.derivative(self.of(node))

    def _exponential(self, rate: Element, root: tuple[int, Element] | None = None) -> Generator:
        """The function with this logarithmic derivative."""
        if not is_algebraic(rate):
            raise NoRecurrence("")
        generator = Generator(is_unit=root is None, root=root)
        generator.derivative = self.algebra.multiply(rate, single(generator))
        return generator

    def _power(self, node: Power) -> Element:
        algebra = self.algebra
        if self.variable in node.exponent.names:
            return self.of(Call("exp", node.exponent * Call("log", node.base)))
        base, exponent = self.of(node.base), evaluate(node.exponent)

        def rate(factor: Scalar) -> Element:
            return algebra.combine(
                [(factor, algebra.multiply(self._slope(node.base), algebra.reciprocal(base)))]
            )

        if isinstance(exponent, fmpq):
            is_short = abs(exponent.p) <= _HIGHEST_POWER or isinstance(node.base, Symbol)
            if exponent.q == 1 and (is_short or not is_algebraic(base)):
                return algebra.power(base, int(exponent.p))
            if is_short and exponent.q <= _HIGHEST_ROOT and is_algebraic(base):
                root = int(exponent.q), base
                if not any(other.root == root for other in self.roots):
                    self.roots.append(self._exponential(rate(fmpq(1, exponent.q)), root))
                generator = next(other for other in self.roots if other.root == root)
                return algebra.power(single(generator), int(exponent.p))
        return single(self._exponential(rate(exponent)))

    def _operator(self, node: Node) -> Element:
        algebra, (body, inner, first, second) = self.algebra, node.children
        if self.variable in body.names:
            raise NoRecurrence("")
        if node.label == tree.INTEGRAL:
            generator = Generator()
            generator.derivative = algebra.combine(
                (sign, algebra.multiply(self.of(tree.instantiate(body, inner, end)), self._slope(end)))
                for sign, end in ((-ONE, first), (ONE, second))
                if self.variable in end.names
            )
            return single(generator)
        order = None if first.names else as_integer(evaluate(first))
        if order is None or order < 0:
            raise NoRecurrence("")
        limits.DERIVATIVE.check(order, "this derivative")
        result, scale = (
            self.of(tree.instantiate(body, inner, second)),
            algebra.reciprocal(self._slope(second)),
        )
        for _ in range(order):
            result = algebra.multiply(algebra.derivative(result), scale)
        return result

    def _call(self, node: Call) -> Element:
        algebra, name, (*orders, z) = self.algebra, node.name, node.children
        if name not in FUNCTIONS or any(self.variable in order.names for order in orders):
            raise NoRecurrence("")
        record, slope = FUNCTIONS[name], self._slope(z)
        if name == "exp":
            return single(self._exponential(slope))
        if not is_algebraic(slope if name in equations.EXPONENTIALS else self.of(z)):
            raise NoRecurrence("")
        if name in equations.SECOND_ORDER:
            return self._solution(equations.SECOND_ORDER[name](*node.children), slope)
        if name == "hyper":
            step = algebra.multiply(slope, algebra.reciprocal(self.of(z)))
            return self._solution(equations.hypergeometric(*node.children), step)
        if name in equations.BY_DEFINITION and record.definition:
            return self.of(record.definition(*node.children))
        if name == "polylog" and (weight := as_integer(evaluate(orders[0]))) is not None:
            return self._polylogarithm(weight, z)
        if name not in equations.CLOSED_UNDER_DERIVATIVE or not record.derivative:
            raise NoRecurrence("")
        generator = Generator()
        self.known[node] = single(generator)  # its derivative may lead back to it
        generator.derivative = algebra.multiply(self.of(record.derivative(*node.children)), slope)
        return single(generator)

    def _solution(self, equation: list[Node], step: Element) -> Element:
        """A function y with these factors of y, Ty, T^2 y and so on, where d/dx is `step` times T."""
        algebra = self.algebra
        *lower, highest = map(self.of, equation)
        chain = [Generator() for _ in lower]
        rest = algebra.combine((-ONE, algebra.multiply(a, single(y))) for a, y in zip(lower, chain))
        images = [*map(single, chain[1:]), algebra.multiply(rest, algebra.reciprocal(highest))]
        for generator, image in zip(chain, images):
            generator.derivative = algebra.multiply(image, step)
        return single(chain[0])

    def _polylogarithm(self, weight: int, z: Node) -> Element:
        """z d/dz lowers the weight by 1, and the weight 0 is z/(1 - z)."""
        algebra, result = self.algebra, self.of(z / (1 - z))
        limits.DERIVATIVE.check(abs(weight), "the weight of this polylogarithm")
        step = algebra.multiply(self._slope(z), algebra.reciprocal(self.of(z)))
        for _ in range(weight):
            generator = Generator()
            generator.derivative, result = algebra.multiply(result, step), single(generator)
        for _ in range(-weight):
            result = algebra.multiply(algebra.derivative(result), algebra.reciprocal(step))
        return result
