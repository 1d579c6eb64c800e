"""The series solutions of a linear equation: Taylor's at an ordinary point, and those of Frobenius at a singular one."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations
from math import factorial

from flint import fmpq

from bellcli import limits
from bellcli.advice import GIVE_VALUES, Advice, Option
from bellcli.constants.algebra import polynomials
from bellcli.constants.algebra.field import (
    ONE,
    ZERO,
    Scalar,
    as_integer,
    looks_negative,
    parameters,
    rational_part,
    total,
)
from bellcli.constants.algebra.trees import describe, to_expression
from bellcli.constants.decision.decide import floor, is_zero, settled
from bellcli.constants.decision.order import is_less
from bellcli.constants.values.roots import roots
from bellcli.errors import BellError, OutsideClass, UndecidedError
from bellcli.ivp.linear import Linear, constant_names, fit, with_values
from bellcli.ivp.local import Local, Terms, is_ordered
from bellcli.ivp.operator import Logs, Operator
from bellcli.ivp.result import SeriesSolution
from bellcli.ivp.values import Demands, spoils
from bellcli.notes import note
from bellcli.ode.families import root_name
from bellcli.ode.result import Step
from bellcli.series import dense
from bellcli.series.domains.domain import Polynomial
from bellcli.series.domains.exact import EXACT
from bellcli.series.expand import expand, largest_exponent
from bellcli.series.implicit.compose import coefficients_of
from bellcli.series.series import Series
from bellcli.syntax import tree
from bellcli.syntax.text import quote
from bellcli.syntax.tree import Node, Symbol

_SEARCHES = (2, 16, 128)  # the orders up to which the first term of the leading coefficient is sought
_SPECIAL_CASE = ("; for such a case, use ", Option.PARAMETERS)
_ELSEWHERE = Advice("give values at another point, or choose one with ", Option.ABOUT)


class _Equation:
    """Times x^shift, where x is the distance from the point, the equation has the form of an `Operator`."""

    def __init__(self, linear: Linear, local: Local) -> None:
        self.linear, self.local = linear, local
        leading = linear.coefficients[-1]
        for order in (*_SEARCHES, largest_exponent(leading)):
            if first := self._expanded(leading, fmpq(order)).leading()[0]:
                self.shift = linear.order - first.power
                self.leading = first.coefficient
                return
        raise UndecidedError(f"the leading coefficient {quote(leading)} may be zero")

    def _expanded(self, node: Node, past: Scalar) -> Series:
        return expand(node, self.local.approach, past).plain().leading()[1]

    def operator(self, length: int) -> Operator:
        return Operator([self._coefficient(k, length) for k in range(self.linear.order + 1)])

    def _coefficient(self, k: int, length: int) -> Polynomial:
        node, shift = self.linear.coefficients[k], self.shift - k
        series = self._expanded(node, length - shift).shift(shift).truncate(fmpq(length))
        if any(block.log or as_integer(block.start) is None for block in series.blocks):
            raise BellError(f"the coefficient {quote(node)} branches at {self.local.place}", _ELSEWHERE)
        try:
            return coefficients_of(series)
        except OutsideClass:
            message = (
                f"{self.local.place} is an irregular singular point, where the method of Frobenius fails"
            )
            raise BellError(message, _ELSEWHERE) from None

    def right_sides(self) -> Iterator[tuple[Scalar, Logs]]:
        """One for each block of the right side."""
        germ = expand(self.linear.right, self.local.approach, self.local.last + 1 - self.shift)
        for factor, series in germ.parts:
            for start, log, values in series.blocks:
                scaled = dense.scale(EXACT, values, fmpq(factorial(log)))
                yield start + factor.exponent + self.shift, [*[dense.NOTHING] * log, scaled]


def linear_series(linear: Linear, local: Local) -> SeriesSolution:
    """A basis and one solution with the right side are found apart, so that rational data stay rational."""
    equation = _Equation(linear, local)
    head = equation.operator(linear.order + 1)
    is_ordinary = all(
        not each.truncate(linear.order - k).length() for k, each in enumerate(head.coefficients)
    )
    exponents: list[Scalar] = [*map(fmpq, range(linear.order))] if is_ordinary else _exponents(head)
    rights = list(equation.right_sides())
    longest = max(_length(start, local) for start in [*exponents, *[start for start, _ in rights]])
    limits.WORKING_ORDER.check(longest, "what the exponents need")
    operator = equation.operator(longest)

    basis: list[Terms] = []
    for index, root in enumerate(exponents):
        log, length = exponents[:index].count(root), _length(root, local)
        parts = operator.solution(root, log, length)
        operator.require_solution(root, parts, [], length)
        basis.append(_terms(root, parts, factorial(log) * ONE / (factorial(index) if is_ordinary else 1)))
    forced: Terms = {}
    for start, right in rights:
        length = _length(start, local)
        parts = operator.solve(start, [part.truncate(length) for part in right], length)
        operator.require_solution(start, parts, right, length)
        forced = _combination([(ONE, forced), (ONE, _terms(start, parts, ONE))])

    constants = constant_names(local.problem, linear.order)
    steps = _steps(local, head, () if is_ordinary else exponents, constants)
    demands = Demands(local.values, dict(zip(constants, basis)), forced)
    fitted = fit(demands, constants)
    if fitted is None:
        kind = "power series that solves the equation" if demands.is_narrowed else "solution"
        return SeriesSolution([], steps=steps, reason=local.why_none(kind))
    weights = [fitted.values[name] for name in constants]
    divisors = [equation.leading, *fitted.pivots]
    divisors += [polynomials.denominator(each[0]) for each in head.coefficients if each.length()]
    terms = _combination([*zip(weights, basis), (ONE, forced)])
    if is_ordinary:
        highest = max({*range(linear.order)} - local.values.keys(), default=0)
        if max(local.values, default=0) < linear.order and not any(spoils(key, highest) for key in forced):
            local.remark_on_constants(fitted.free, linear.order)
        for power in dict.fromkeys(start - linear.order for start, _ in rights if parameters(start)):
            note(Advice(f"valid where {describe(power)} is no negative integer", *_SPECIAL_CASE))
        return SeriesSolution([local.expansion(terms, divisors)], fitted.free, steps)
    _remark_on_exponents(local, exponents, [start for start, _ in rights])
    grouped = _grouped(local, weights, basis, forced, fitted.free) if fitted.free else None
    return SeriesSolution([local.expansion(terms, divisors)], fitted.free, steps, exponents, grouped)


def _exponents(operator: Operator) -> list[Scalar]:
    """The roots of the indicial polynomial, each as often as it counts, and the largest number first."""
    name = root_name(frozenset().union(*map(parameters, operator.indicial)))
    distinct: list[Scalar] = []
    for factor, _ in polynomials.factor(polynomials.from_coefficients(operator.indicial, name)):
        found = roots(polynomials.coefficient_list(factor, name)) if name in parameters(factor) else []
        if found is None:
            raise BellError(
                f"the exponents are the roots of {describe(factor)}, which have no closed form", GIVE_VALUES
            )
        for root in map(settled, found):
            if not any(is_zero(root - other) for other in distinct):
                distinct.append(root)
    distinct.sort(
        key=lambda root: (bool(parameters(root)), -_height(root), looks_negative(root - rational_part(root)))
    )
    return [root for root in distinct for _ in range(operator.at(root)[0])]


def _height(power: Scalar) -> fmpq:
    return (
        power
        if isinstance(power, fmpq)
        else fmpq(floor(power))
        if is_ordered(power)
        else rational_part(power)
    )


def _length(start: Scalar, local: Local) -> int:
    """The count of terms that takes a series from this power past the last one."""
    return max(floor(local.last + 1 - (start if is_ordered(start) else rational_part(start))) + 1, 1)


def _terms(start: Scalar, parts: Logs, scale: Scalar) -> Terms:
    return {
        (start + m, log): value * (scale / factorial(log))
        for log, part in enumerate(parts)
        for m, value in enumerate(part.coeffs())
        if value
    }


def _combination(summands: Sequence[tuple[Scalar, Terms]]) -> Terms:
    cells: dict[tuple[Scalar, int], list[Scalar]] = {}
    for weight, terms in summands:
        for key, value in terms.items() if weight else ():
            cells.setdefault(key, []).append(weight * value)
    return {key: value for key, cell in cells.items() if (value := total(cell))}


def _grouped(local: Local, weights: list[Scalar], basis: list[Terms], forced: Terms, free: list[str]) -> Node:
    """c1*(...) + c2*(...) + ..., with the O-terms at the end."""
    nothing = dict.fromkeys(free, ZERO)
    groups: list[tuple[Node, Terms]] = [
        (
            Symbol(name),
            _combination([(polynomials.derivative(w, name), each) for w, each in zip(weights, basis)]),
        )
        for name in free
    ]
    fixed = [(with_values(weight, nothing), each) for weight, each in zip(weights, basis)]
    groups.append((tree.ONE, _combination([*fixed, (ONE, forced)])))
    sums = [(factor, local.expansion(terms, []).to_tree(remainders=False)) for factor, terms in groups]
    whole = local.expansion(_combination([*zip(weights, basis), (ONE, forced)]), [])
    rest = whole._replace(parts=[part._replace(terms=[]) for part in whole.parts]).to_tree()
    return tree.add(*[factor * each for factor, each in sums if each != tree.ZERO], rest)


def _remark_on_exponents(local: Local, exponents: list[Scalar], forced: list[Scalar]) -> None:
    note(
        f"{local.place} is a regular singular point, with the exponents {', '.join(map(describe, exponents))}"
    )
    if any(is_ordered(root) and is_less(local.order, root) for root in exponents):
        note(Advice("a solution begins past the order, which ", Option.ORDER, " raises"))
    pairs = [*combinations(exponents, 2), *[(start, root) for start in forced for root in exponents]]
    gaps = [first - second for first, second in pairs]
    for gap in dict.fromkeys(-gap if looks_negative(gap) else gap for gap in gaps if parameters(gap)):
        note(Advice(f"valid where {describe(gap)} is no integer", *_SPECIAL_CASE))


def _steps(local: Local, operator: Operator, exponents: Sequence[Scalar], constants: list[str]) -> list[Step]:
    if not exponents:
        text = f"The equation is linear, and {local.place} is an ordinary point. Each term follows from those before it."
        return [Step(text, [])]
    name = root_name(local.problem.names | {local.problem.variable, *constants})
    indicial = polynomials.from_coefficients(
        [item / operator.indicial[-1] for item in operator.indicial], name
    )
    return [
        Step(
            f"{local.place} is a regular singular point. This is its indicial equation.",
            [(to_expression(indicial), tree.ZERO)],
        ),
        Step(
            "Each root begins a solution. A logarithm may enter where two roots differ by an integer.",
            [(Symbol(name), to_expression(root)) for root in exponents],
        ),
    ]
