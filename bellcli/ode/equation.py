"""An algebraic differential equation as a polynomial in x, y, y', ..., and substitution into it."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from math import prod

from flint import acb, ctx, fmpq

from bellcli import limits
from bellcli.constants.algebra import polynomials
from bellcli.constants.algebra.field import (
    ZERO,
    Constant,
    Scalar,
    looks_negative,
    parameter,
    parameters,
    total,
)
from bellcli.constants.algebra.polynomials import Terms, coefficients, denominator, numerator
from bellcli.constants.algebra.ring import Kind
from bellcli.constants.algebra.trees import rational_content, to_expression
from bellcli.constants.decision.decide import is_zero, tidy
from bellcli.constants.enclosure.balls import enclose
from bellcli.constants.values.evaluation import evaluate
from bellcli.errors import BellError
from bellcli.reader.equation import derivative_name, derivative_order, difference_and_variable, read_equation
from bellcli.series import dense
from bellcli.series.domains.domain import Polynomial
from bellcli.series.domains.exact import EXACT
from bellcli.syntax import tree
from bellcli.syntax.text import quote
from bellcli.syntax.tree import Call, Node, Number, Power, Symbol

_BALL_BITS = 256


def is_variable(name: str, variable: str = "x") -> bool:
    return name == variable or derivative_order(name) is not None


class Equation:
    """F = 0. `terms` maps the exponents of (x, y, y', ...) to coefficients; `variable` is the name of x.

    >>> equation = Equation.read("y'^2 = 4y")
    >>> sorted(equation.terms.items())
    [((0, 0, 2), 1), ((0, 1, 0), -4)]
    >>> equation.is_solved_by(evaluate(parse("(x + 5)^2")))
    True
    """

    def __init__(self, polynomial: Scalar, variable: str = "x") -> None:
        self.variable = variable
        self.polynomial = polynomial
        orders = [order for name in parameters(polynomial) if (order := derivative_order(name)) is not None]
        self.order = max(orders, default=-1)
        self.names = [variable, *map(derivative_name, range(self.order + 1))]

    @staticmethod
    def read(text: str) -> Equation:
        """An equation as a user types it, with its denominators cleared."""
        return to_equation(read_equation(text))[0]

    def with_polynomial(self, polynomial: Scalar) -> Equation:
        """Another equation in the same variable."""
        return Equation(polynomial, self.variable)

    def holds_variables(self, value: Scalar) -> bool:
        return any(is_variable(name, self.variable) for name in parameters(value))

    @cached_property
    def terms(self) -> Terms:
        return coefficients(self.polynomial, self.names)

    @property
    def parameters(self) -> frozenset[str]:
        return parameters(self.polynomial) - set(self.names)

    @property
    def is_classical(self) -> bool:
        """First order with constant coefficients: the class that can be decided."""
        return self.order == 1 and self.variable not in parameters(self.polynomial)

    @property
    def is_linear(self) -> bool:
        return all(sum(exponents[1:]) <= 1 for exponents in self.terms)

    @property
    def has_radicals(self) -> bool:
        return isinstance(self.polynomial, Constant) and any(
            atom.algebraic for atom in self.polynomial.atoms()
        )

    @property
    def may_hide_relations(self) -> bool:
        """Whether it has transcendental constants that are not known to be algebraically independent."""
        atoms = self.polynomial.atoms() if isinstance(self.polynomial, Constant) else []
        opaque = [atom for atom in atoms if atom.kind in (Kind.PI, Kind.EXPONENTIAL, Kind.VALUE)]
        return len(opaque) > 1 or any(atom.kind is Kind.VALUE for atom in opaque)

    @property
    def leading_coefficient(self) -> Scalar:
        """Of the term that is written first."""
        return self.terms[max(self.terms, key=lambda exponents: exponents[::-1])]

    def degree(self, order: int) -> int:
        """The degree of F in this derivative of y."""
        return max(exponents[order + 1] for exponents in self.terms)

    def to_tree(self) -> Node:
        """Highest derivative first."""
        symbols = [Symbol(name) for name in self.names]
        ordered = sorted(self.terms.items(), key=lambda term: term[0][::-1], reverse=True)
        return tree.add(
            *[tree.multiply(to_expression(c), *map(tree.power, symbols, powers)) for powers, c in ordered]
        )

    def normalized(self) -> Equation:
        """With whole, coprime coefficients and a plus sign first."""
        if isinstance(self.polynomial, fmpq):
            return self
        scaled = self.with_polynomial(self.polynomial / rational_content(self.polynomial.top))
        return (
            self.with_polynomial(-scaled.polynomial) if looks_negative(scaled.leading_coefficient) else scaled
        )

    def point(self, solution: Scalar) -> list[Scalar]:
        """x, y, y', ... for a rational function of x."""
        values = [parameter(self.variable), solution]
        for _ in range(self.order):
            values.append(polynomials.derivative(values[-1], self.variable))
        return values

    def at(self, solution: Scalar) -> Scalar:
        """F with a rational function of x in place of y."""
        return _horner(self.terms, self.point(solution))

    def is_solved_by(self, solution: Scalar) -> bool:
        """A ball at one generic point proves most "no" answers, at any degree. The rest are substituted."""
        point = self.point(solution)
        with ctx.workprec(_BALL_BITS):
            balls = [enclose(value, ctx.prec) for value in point]
            residual = acb(0)
            for powers, coefficient in self.terms.items():
                residual += prod(map(pow, balls, powers), start=enclose(coefficient, ctx.prec))
            if abs(residual) > 0:
                return False
        by_power = coefficients(numerator(_horner(self.terms, point)), [self.variable])
        return all(is_zero(coefficient) for coefficient in by_power.values())

    @property
    def is_riccati(self) -> bool:
        """a y' = b + c y + d y^2, with coefficients in the variable; so a linear equation of order 1 is one."""
        return self.order == 1 and all(y + 2 * slope <= 2 for _, y, slope in self.terms)

    def at_polynomial(self, solution: Polynomial) -> Polynomial:
        """`at` for a classical equation and a polynomial, far faster: Horner's rule in y'."""
        length = solution.length() * (self.degree(0) + self.degree(1)) + 1
        powers: list[Polynomial] = [dense.UNIT]
        for _ in range(self.degree(0)):
            powers.append(dense.multiply(EXACT, powers[-1], solution, length))
        result: Polynomial = dense.NOTHING
        for j in range(self.degree(1), -1, -1):
            row = [(c, powers[i]) for (_, i, power), c in self.terms.items() if power == j]
            part = dense.combination(EXACT, [c for c, _ in row], [power for _, power in row])
            result = dense.add(EXACT, dense.multiply(EXACT, result, solution.derivative(), length), part)
        return result


def _horner(terms: Terms, values: Sequence[Scalar]) -> Scalar:
    """A polynomial in several variables at a point, by Horner's rule in the last of them."""
    if not values:
        return terms.get((), ZERO)
    rows: dict[int, Terms] = {}
    for exponents, coefficient in terms.items():
        rows.setdefault(exponents[-1], {})[exponents[:-1]] = coefficient
    inner = [_horner(rows[k], values[:-1]) if k in rows else ZERO for k in range(max(rows, default=-1) + 1)]
    return polynomials.horner(inner, values[-1])


def rational_value(expression: Node, what: str, variable: str = "x") -> tuple[Scalar, list[Scalar]]:
    """A tree that must be rational in x, y and the derivatives, and the denominators that it is written with."""
    denominators = []
    for node in tree.walk(expression):
        if isinstance(node, Call | Power) and any(is_variable(name, variable) for name in node.names):
            exponent = evaluate(node.exponent) if isinstance(node, Power) else None
            if not isinstance(exponent, fmpq) or exponent.q != 1:
                hint = "clear the root by taking powers" if isinstance(exponent, fmpq) else None
                raise BellError(
                    f"{what} is not polynomial or rational, as it holds {quote(node)}", hint, node.place
                )
            limits.DEGREE.check(abs(exponent.p), quote(node))
            if exponent < 0:
                denominators.append(numerator(evaluate(node.children[0])))
        elif (
            isinstance(node, Power)
            and node.base.names
            and isinstance(node.exponent, Number)
            and node.exponent.value < 0
        ):
            denominators.append(numerator(evaluate(node.base)))
    value = evaluate(expression)
    unknowns = frozenset(name for name in expression.names if derivative_order(name) is not None)
    if parameters(denominator(value)) & unknowns and any(
        isinstance(item, Constant) and item.ring.relations for item in denominators
    ):
        return _with_roots_below(expression, unknowns)
    return value, denominators


def _with_roots_below(expression: Node, unknowns: frozenset[str]) -> tuple[Scalar, list[Scalar]]:
    """`rational_value`, where moving a root out of a denominator would give the numerator false zeros."""
    from bellcli.ode.quotients import as_written

    bases = [
        node.base
        for node in tree.walk(expression)
        if isinstance(node, Power) and node.base.names and looks_negative(evaluate(node.exponent))
    ]
    return as_written(expression, unknowns), [numerator(as_written(base, unknowns)) for base in bases]


def to_equation(expression: Node) -> tuple[Equation, list[Scalar]]:
    """The equation with its denominators cleared, and those denominators."""
    difference, variable = difference_and_variable(expression)
    value, denominators = rational_value(difference, "the equation", variable)
    equation = Equation(numerator(value), variable)
    if isinstance(value, Constant) and not value.ring.independent:  # drop terms that are zero by an identity
        variables = [parameter(name) for name in equation.names]
        terms = equation.terms.items()
        equation = equation.with_polynomial(
            numerator(total(_monomial(tidy(c), variables, powers) for powers, c in terms))
        )
        for coefficient in equation.terms.values():
            is_zero(coefficient)  # raises if it cannot be told
    if not equation.polynomial:
        raise BellError("the equation is 0 = 0, which every function satisfies")
    if equation.order < 1:
        raise BellError("the equation has no derivative of y", "write a derivative as y', y_1 or dy/dx")
    limits.DEGREE.check(max(map(sum, equation.terms)), "the equation")
    return equation, denominators


def _monomial(coefficient: Scalar, variables: Sequence[Scalar], exponents: Sequence[int]) -> Scalar:
    for variable, exponent in zip(variables, exponents):
        coefficient = coefficient * variable**exponent
    return coefficient


def equation_of(expression: Node) -> Equation:
    """The first-order equation of a polynomial or rational function p: the resultant of Lemma 5.1.

    The resultant in x of y - p(x) and y' - p'(x) vanishes where both do, so it holds along every p(x + c).

    >>> to_text(equation_of(parse("x^2 + 2")).to_tree())
    "y'^2 - 4*y + 8"
    """
    if unknowns := sorted(name for name in expression.names if derivative_order(name) is not None):
        raise BellError(f"a solution is a polynomial in x, and cannot hold {unknowns[0]}")
    solution, _ = rational_value(expression, "the solution")
    if "x" not in parameters(solution):
        if parameters(solution) - {"c"}:
            raise BellError("the solution does not hold the variable x")
        return Equation(parameter("y'"))
    degree = max(polynomials.degree(part, "x") for part in (solution, denominator(solution)))
    limits.SOLUTION_DEGREE.check(degree, f"degree {degree}")
    slope = parameter("y'") - polynomials.derivative(solution, "x")
    if "x" not in parameters(slope):
        return Equation(numerator(slope)).normalized()
    eliminated = polynomials.resultant(parameter("y") - solution, slope, "x")
    factors = [part for part, _ in polynomials.factor(eliminated) if "y'" in parameters(part)]
    return Equation(factors[0]).normalized()
