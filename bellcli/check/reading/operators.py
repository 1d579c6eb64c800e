"""Works out the operators in a printed side, from the inside outwards, until a plain formula is left."""

from __future__ import annotations

from contextlib import suppress

from bellcli import limits
from bellcli.check.reading.parser import CONVOLUTION
from bellcli.check.reading.spelling import DERIVATIVE, EVALUATED, INVERSE, LIMIT, TRANSFORM
from bellcli.closed.result import ClosedForm, NoClosedForm
from bellcli.constants.algebra import polynomials
from bellcli.constants.algebra.field import parameter
from bellcli.constants.algebra.trees import to_expression
from bellcli.constants.decision.conditions import supposing
from bellcli.constants.decision.order import is_less
from bellcli.constants.values.evaluation import evaluate
from bellcli.errors import BellError, UndecidedError
from bellcli.functions.differentiation import derivative
from bellcli.functions.steps import IMPULSE
from bellcli.laplace.pieces import switches
from bellcli.reader.binding import convolution
from bellcli.syntax import tree
from bellcli.syntax.function import FREQUENCY, Function
from bellcli.syntax.shape import is_natural
from bellcli.syntax.tree import INTEGRAL, Call, Node, Number, Power, Product, Sum, Symbol

OPERATORS = (TRANSFORM, INVERSE, DERIVATIVE, EVALUATED, LIMIT, CONVOLUTION)
_INFINITY = Symbol(tree.INFINITY)
_DUMMY = "dummy"
_MOST_TERMS = 200  # of a finite sum that is written out
_SERIES_TERMS = 20  # of an endless one


def without_kernel(integrand: Node, frequency: str, time: str) -> Node | None:
    """f, if the integrand is f(t) exp(-st) in some arrangement.

    >>> to_text(without_kernel(parse("t*exp(-(s + 1)*t)"), "s", "t"))
    't*exp(-t)'
    """
    if isinstance(integrand, Sum):
        terms = [term for child in integrand.children if (term := without_kernel(child, frequency, time))]
        return tree.add(*terms) if len(terms) == len(integrand.children) else None
    kept, exponents, pending = [], [], [(integrand, 1)]
    while pending:
        factor, sign = pending.pop()
        if frequency not in factor.names:
            kept.append(tree.power(factor, sign))
        elif isinstance(factor, Product):
            pending += [(child, sign) for child in reversed(factor.children)]
        elif isinstance(factor, Power) and tree.is_number(factor.exponent, -1):
            pending.append((factor.base, -sign))
        elif tree.is_call(factor, "exp"):
            for term in tree.summands(factor.children[0]):
                signed = term if sign > 0 else tree.negate(term)
                if frequency in term.names:
                    exponents.append(signed)
                else:
                    kept.append(Call("exp", signed))
        else:
            return None
    try:
        rest = evaluate(tree.add(*exponents)) + parameter(frequency) * parameter(time)
    except BellError:
        return None
    if (
        not exponents
        or not polynomials.is_rational_in(rest, frequency)
        or polynomials.derivative(rest, frequency)
    ):
        return None
    return tree.multiply(*kept, *([Call("exp", to_expression(rest))] if rest else []))


def as_transform(integral: Node, frequency: str, time: str) -> Node | None:
    """The integral of f exp(-st) from a to b is the transform of f H(t - a) H(b - t). None for any other.

    Factors that are free of t stay outside. From minus infinity, it counts only if f is 0 before the time 0.
    """
    body, inner, low, high = integral.children
    if {frequency, time} & (body.names - {frequency} | low.names | high.names):
        return None
    body = tree.instantiate(body, inner, Symbol(time))
    outside = [part for part in tree.flat_factors(body) if frequency in part.names and time not in part.names]
    function = without_kernel(
        tree.multiply(*[part for part in tree.flat_factors(body) if part not in outside]), frequency, time
    )
    if function is None:
        return None
    if _INFINITY in tree.walk(low):
        if not all(_is_switched_on(term, time) for term in tree.summands(function)):
            return None
    elif low != tree.ZERO:
        if any(isinstance(part, Number) and part.value < 0 for part in tree.factors(low)):
            return None
        function = function * Call("Heaviside", Symbol(time) - low)
    if high != _INFINITY:
        function = function * Call("Heaviside", high - Symbol(time))
    return tree.multiply(*outside, Call(TRANSFORM, function))


def _converges(form: ClosedForm, point: Node) -> bool:
    if point.names or form.abscissa is None or form.abscissa.names:
        return bool(point.names)  # as for all letters, s is taken to be large enough
    return _INFINITY in tree.walk(form.abscissa) or is_less(evaluate(form.abscissa), evaluate(point))


def _is_switched_on(term: Node, time: str) -> bool:
    """Whether it has a factor H(t), H(t - a) or the like impulse."""
    for factor in tree.factors(term):
        if tree.is_call(factor, "Heaviside", IMPULSE):
            first, *others = tree.summands(factor.children[0])
            signs = [tree.factors(other)[0] for other in others]
            if first == Symbol(time) and all(isinstance(sign, Number) and sign.value < 0 for sign in signs):
                return True
    return False


class Worker:
    """Every transform is in s, and every function of time in `time`. `variable` is that of the whole side."""

    def __init__(self, time: str, variable: str) -> None:
        self.time = time
        self.variable = variable

    def inside(self, variable: str) -> Worker:
        return Worker(self.time, variable)

    def plain(self, node: Node) -> Node:
        r"""Raises BellError where there is no closed form.

        >>> from bellcli.check.reading.parser import read_side
        >>> evaluate(Worker("t", "s").plain(read_side(r"-\frac{d}{ds} L\{e^t\}"))) == evaluate(parse("1/(s-1)^2"))
        True
        """
        if not node.children:
            return node
        if tree.is_call(node, TRANSFORM, INVERSE):
            return self.transform(node)
        if tree.is_call(node, LIMIT):
            return self.limit(*node.children)
        if tree.is_call(node, INTEGRAL):
            return self.integral(node)
        if tree.is_call(node, tree.SUM) and any(
            tree.is_call(part, INTEGRAL, TRANSFORM, INVERSE) for part in tree.walk(node)
        ):
            raise UndecidedError("a sum of integrals or of transforms is not worked out")
        parts = [self.plain(child) for child in node.children]
        if tree.is_call(node, DERIVATIVE):
            return self.derivative(*parts)
        if tree.is_call(node, EVALUATED):
            return self.evaluated(*parts)
        if tree.is_call(node, CONVOLUTION):
            return convolution(parts[0], parts[1], self.time)
        if tree.is_call(node, tree.SUM) and (terms := written_out(node.with_children(parts), _MOST_TERMS)):
            return tree.add(*terms) if parts[-1] != _INFINITY and len(terms) < _MOST_TERMS else node
        return node.with_children(parts)

    def transform(self, node: Node) -> Node:
        from bellcli.closed.transform import closed_invert, closed_laplace  # most claims do without them

        operand, *point = node.children
        if node.label == TRANSFORM:
            form = closed_laplace(Function(self.inside(self.time).plain(operand), self.time))
        else:
            form = closed_invert(Function(self.inside(FREQUENCY).plain(operand), FREQUENCY), self.time)
        if not point or point[0] == Symbol(form.variable):
            return form.expression
        if node.label == TRANSFORM and FREQUENCY not in point[0].names and not _converges(form, point[0]):
            raise UndecidedError("the integral is not known to converge at that point")
        shifted = tree.substitute(form.expression, {form.variable: point[0]})
        return shifted if node.label == TRANSFORM else shifted * Call("Heaviside", point[0])

    def derivative(self, body: Node, variable: Node, order: Node) -> Node:
        if not (isinstance(order, Number) and is_natural(order)):
            raise UndecidedError("the order of the derivative is not a number")
        limits.PRINTED_DERIVATIVE.check(int(order.value), "the formula")
        for _ in range(int(order.value)):
            body = derivative(body, str(variable.label) if variable.names else self.variable, jumps=True)
        return body

    def integral(self, node: Node) -> Node:
        body, inner, low, high = node.children
        if self.variable == FREQUENCY and (transform := as_transform(node, FREQUENCY, self.time)):
            return self.plain(transform)
        if self.variable == FREQUENCY and (low, high) == (Symbol(FREQUENCY), _INFINITY):
            original = Call(INVERSE, tree.instantiate(body, inner, low))
            return self.plain(Call(TRANSFORM, original / Symbol(self.time)))
        if any(tree.is_call(part, TRANSFORM, INVERSE) for part in tree.walk(body)):
            raise UndecidedError("the variable of a transform inside an integral is not clear")
        if _INFINITY in (*tree.walk(low), high):
            raise UndecidedError("an endless integral that is no transform is not worked out")
        return node.with_children([self.plain(body), inner, low, high])

    def without_integrals(self, side: Node) -> Node:
        """For a plain side. An integral that has no closed form stays."""

        def rule(node: Node) -> Node:
            with suppress(UndecidedError, NoClosedForm):
                if tree.is_call(node, INTEGRAL) and _INFINITY not in node.children:
                    return self.integrated(node)
            return node

        return tree.rewrite(side, rule)

    def integrated(self, integral: Node) -> Node:
        """A convolution is the inverse of its transform, and an antiderivative of f is the inverse of F/s."""
        body, inner, low, high = integral.children
        if any(str(node.label).startswith(tree.BOUND) and node != inner for node in tree.walk(body)):
            raise UndecidedError("the integral is inside a sum or another integral")
        if (low, high) == (tree.ZERO, Symbol(self.time)) and self.variable == self.time:
            with suppress(NoClosedForm):
                return self.transform(Call(INVERSE, Call(TRANSFORM, integral)))
        if FREQUENCY in body.names or (self.time in body.names and switches(body, self.time)):
            raise UndecidedError("the integral has no closed form")
        function = tree.instantiate(body, inner, Symbol(_DUMMY))
        primitive = Worker(_DUMMY, _DUMMY).transform(
            Call(INVERSE, Call(TRANSFORM, function) / Symbol(FREQUENCY))
        )
        ends = [
            tree.ZERO if end == tree.ZERO else tree.substitute(primitive, {_DUMMY: end})
            for end in (low, high)
        ]
        return ends[1] - ends[0]

    def limit(self, body: Node, variable: Node, point: Node) -> Node:
        if point != _INFINITY or not variable.names:
            raise UndecidedError("only a limit at infinity is worked out")

        def endless(node: Node) -> Node:
            if tree.is_call(node, INTEGRAL, EVALUATED) and node.children[-1] == variable:
                return node.with_children([*node.children[:-1], _INFINITY])
            return node

        return self.at(self.plain(tree.rewrite(body, endless)), str(variable.label), _INFINITY)

    def evaluated(self, body: Node, variable: Node, *bounds: Node) -> Node:
        candidates = variable.names or body.names & {self.time} or body.names - {FREQUENCY}
        if len(candidates) != 1:
            raise UndecidedError("the bounds do not say which variable they are for")
        values = [self.at(body, min(candidates), bound) for bound in bounds]
        return values[1] - values[0] if len(values) == 2 else values[0]

    def at(self, body: Node, variable: str, point: Node) -> Node:
        """At infinity, a factor exp(-st) makes its term vanish, since s is large."""
        if point != _INFINITY:
            return tree.substitute(body, {variable: point})
        if variable not in body.names:
            return body
        if isinstance(body, Sum):
            return tree.add(*[self.at(term, variable, point) for term in body.children])
        varying = [factor for factor in tree.factors(body) if variable in factor.names]
        if len(varying) == 1 and isinstance(varying[0], Sum | Product):
            return body.with_children(self.at(factor, variable, point) for factor in body.children)
        with supposing():
            if any(without_kernel(part, FREQUENCY, variable) for part in tree.flat_factors(body)):
                return tree.ZERO
        raise UndecidedError("the value at infinity is not known")


def with_sums_written_out(side: Node, variable: str) -> Node:
    r"""Each endless sum of powers of the variable becomes its first terms and dots.

    >>> to_text(with_sums_written_out(parse(r"\sum_{n=2}^\infty x^n/n"), "x"))[:21]
    'x^2/2 + x^3/3 + x^4/4'
    """

    def rule(node: Node) -> Node:
        if isinstance(node, Sum):
            return tree.add(*node.children)
        if not (tree.is_call(node, tree.SUM) and node.children[-1] == _INFINITY):
            return node
        body, index, *_ = node.children
        parts = [part for part in tree.walk(body) if variable in part.names]
        is_power = any(isinstance(part, Power) and index in tree.walk(part.exponent) for part in parts)
        if not is_power or any(isinstance(part, Call) for part in parts):
            return node
        terms = written_out(node, _SERIES_TERMS)
        return Sum([*terms, Call(tree.DOTS)]) if terms else node

    return tree.rewrite(side, rule) if any(tree.is_call(node, tree.SUM) for node in tree.walk(side)) else side


def written_out(series: Node, most: int) -> list[Node]:
    """The first terms of a sum whose limits are whole numbers, or infinity above. Empty for any other."""
    body, index, low, high = series.children
    if not (isinstance(low, Number) and low.value.q == 1):
        return []
    first = int(low.value)
    if high != _INFINITY and not (isinstance(high, Number) and high.value.q == 1):
        return []
    last = min(first + most - 1, int(high.value)) if isinstance(high, Number) else first + most - 1
    return [at_index(body, index, k) for k in range(first, last + 1)]


def at_index(term: Node, index: Node, value: int) -> Node:
    """The general term for one value. Its exponents become numbers, so that its shape shows a power."""

    def rule(node: Node) -> Node:
        if node == index:
            return Number(value)
        if isinstance(node, Power) and not node.exponent.names and not isinstance(node.exponent, Number):
            bound = tree.holds_bound(node.exponent)
            return node if bound else Power(node.base, to_expression(evaluate(node.exponent)))
        return node

    return tree.rewrite(term, rule)
