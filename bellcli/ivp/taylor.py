"""The Taylor solution of F(x, y, ..., y^(n)) = 0, by Newton's iteration.

The values at the point make F = 0 an equation for y^(n) there, and each simple root of it begins one solution. If a
polynomial P has n + m right terms, the solution of the linear equation

    F_y(P) d + F_y'(P) d' + ... = -F(P),    d = O(x^(n + m)),

gives P + d with n + 2m right terms. For y' = y^2 and y(0) = 1, P = 1 + x leaves F(P) = -2x - x^2. Then d' - 2(1 +
x) d = 2x + x^2 gives d = x^2 + .... At a multiple root, or where F is singular, the iteration does not apply. Then
the slower search of `series/implicit` takes over, which accepts only a series that is unique.
"""

from __future__ import annotations

from math import factorial

from flint import fmpq

from bellcli import limits
from bellcli.advice import Advice, Option
from bellcli.constants.algebra import polynomials
from bellcli.constants.algebra.field import ZERO, Scalar, as_integer, parameter, parameters
from bellcli.constants.algebra.trees import describe, to_expression
from bellcli.constants.decision.decide import is_zero, tidy
from bellcli.constants.decision.order import is_less
from bellcli.constants.values.evaluation import evaluate
from bellcli.constants.values.roots import roots
from bellcli.errors import BellError, LimitError, NeedMoreTerms
from bellcli.functions.differentiation import derivative
from bellcli.ivp.linear import constant_names, order_of
from bellcli.ivp.local import Local, Terms
from bellcli.ivp.operator import Operator, require_room
from bellcli.ivp.result import SeriesSolution
from bellcli.notes import note
from bellcli.ode.result import Step
from bellcli.reader.equation import derivative_name
from bellcli.series import dense
from bellcli.series.domains.domain import Polynomial
from bellcli.series.domains.exact import EXACT
from bellcli.series.expand import expand
from bellcli.series.expander import Approach, Expander
from bellcli.series.germ import Germ
from bellcli.series.implicit.compose import coefficients_of
from bellcli.series.implicit.system import as_series
from bellcli.series.series import SeriesRing
from bellcli.syntax import tree
from bellcli.syntax.text import quote
from bellcli.syntax.tree import Call, Node, Number, Symbol

_FORECAST_FROM = 64  # terms
_OPERATIONS_PER_WORD = 1200  # of the result, in all the long products that lead to it
_SPARE_TERMS = (0, 4, 16, 64)  # for what poles and cancellation use up


class _Singular(Exception):
    """The theorem of Cauchy does not apply at these values."""


def nonlinear_series(local: Local) -> SeriesSolution:
    """One series for each root of the equation for the highest derivative."""
    try:
        return _regular(local)
    except LimitError:
        raise
    except (_Singular, BellError):
        return _by_search(local)


def _regular(local: Local) -> SeriesSolution:
    order = order_of(local.problem.difference)
    missing = [k for k in range(order) if k not in local.values]
    if missing and max(local.values, default=0) >= order:
        raise _Singular
    constants = constant_names(local.problem, len(missing))
    values = {**local.values, **dict(zip(missing, map(parameter, constants)))}
    lower, top = {derivative_name(k): values[k] for k in range(order)}, derivative_name(order)
    at_point = _at_point(local.problem.difference, local)
    condition = evaluate(at_point, lower)
    if order in values and not is_zero(evaluate(at_point, {**lower, top: values[order]})):
        return SeriesSolution([], reason=local.why_none())
    candidates = [values[order]] if order in values else _roots(condition, top)
    slopes = [evaluate(derivative(at_point, top, jumps=True), {**lower, top: each}) for each in candidates]
    if all(map(is_zero, slopes)):
        raise _Singular

    branches, starts = [], []
    for highest, slope in zip(candidates, slopes):
        if is_zero(slope):
            note(
                f"{local.value_name(order)} = {describe(highest)} is a multiple root; give that value to examine it"
            )
            continue
        first = [value / factorial(k) for k, value in enumerate([*lower.values(), highest])]
        series = _newton(local, order, EXACT.polynomial(first))
        terms = _terms(series)
        if all(is_zero(terms.get((fmpq(k), 0), ZERO) * factorial(k) - value) for k, value in values.items()):
            divisors = [slope, *map(polynomials.denominator, series.coeffs()[: order + 3])]
            branches.append(local.expansion(terms, divisors))
            starts.append(highest)
    local.remark_on_constants(constants, order)
    if len(branches) > 1:
        choices = " or ".join(map(describe, starts))
        note(
            f"there are {len(branches)} branches, with {local.value_name(order)} = {choices}; give that value to pick one"
        )
    steps = [
        Step(
            f"At {local.place} the values make the equation one for {top}.",
            [(to_expression(condition), tree.ZERO)],
        ),
        Step(
            "Each simple root begins one series, which Newton's iteration carries on.",
            [(Symbol(top), to_expression(each)) for each in starts],
        ),
    ]
    return SeriesSolution(branches, constants, steps, reason=None if branches else local.why_none())


def _at_point(node: Node, local: Local) -> Node:
    """Each part without y becomes its limit, so that sin(x)/x is 1."""
    if local.problem.variable not in node.names:
        return node
    if order_of(node) < 0:
        series = coefficients_of(expand(node, local.approach, ZERO).plain().leading()[1])
        return to_expression(series[0] if series.length() else ZERO)
    children = list(node.children)
    if isinstance(node, tree.Sum | tree.Product) and len(own := [c for c in children if order_of(c) < 0]) > 1:
        children = [node.with_children(own), *[child for child in children if order_of(child) >= 0]]
    return node.with_children(_at_point(child, local) for child in children)


def _roots(condition: Scalar, name: str) -> list[Scalar]:
    if name not in parameters(condition) or not polynomials.is_rational_in(condition, name):
        raise _Singular
    found: list[Scalar] = []
    for factor, _ in polynomials.factor(condition):
        each = roots(polynomials.coefficient_list(factor, name)) if name in parameters(factor) else []
        if each is None:
            raise _Singular
        found += [root for root in dict.fromkeys(map(tidy, each)) if root not in found]
    return found


def _terms(series: Polynomial) -> Terms:
    return {(fmpq(power), 0): value for power, value in enumerate(series.coeffs()) if value}


def _newton(local: Local, order: int, series: Polynomial) -> Polynomial:
    """From the terms up to x^order. The result is substituted back."""
    equation = local.problem.difference
    partials = [derivative(equation, derivative_name(k), jumps=True) for k in range(order + 1)]
    targets = [max(local.last + 2 - order, 2)]  # each counts the right terms of the highest derivative
    while targets[-1] > 1:
        targets.append((targets[-1] + 1) // 2)
    known = targets.pop()
    for target in reversed(targets):
        require_room([series])
        if known >= _FORECAST_FROM:  # the length and the digits of a term both grow with the order
            words = EXACT.size(series).work * targets[0] ** 2 // known**2 if EXACT.native(series) else 0
            limits.OPERATIONS.check(_OPERATIONS_PER_WORD * words, "the series at this order")
        [residual] = _along([equation], local, series, target)
        slopes = _along(partials, local, series, target - known)
        operator = Operator(
            [slope.left_shift(order - k).truncate(target - known) for k, slope in enumerate(slopes)]
        )
        for change in operator.solve(fmpq(order + known), [residual.right_shift(known)], target - known):
            series = dense.subtract(EXACT, series, change.left_shift(order + known))
        known = target
    [residual] = _along([equation], local, series, known)
    if not all(map(is_zero, residual.coeffs())):
        raise _Singular
    return series


def _along(nodes: list[Node], local: Local, series: Polynomial, length: int) -> list[Polynomial]:
    """The first terms of functions of x, y, y', ..., with a polynomial for y."""
    variable, order = Symbol(local.problem.variable), max(map(order_of, nodes))
    calls: dict[str, Node] = {
        name: Call(tree.UNKNOWN, tree.bound(name), variable)
        for name in map(derivative_name, range(order + 1))
    }
    for spare in _SPARE_TERMS:
        limits.WORKING_ORDER.check(length + spare, "what the equation needs")
        ring, each = SeriesRing(EXACT, length + spare), series
        expander = Expander(local.approach, ring)
        for call in calls.values():
            expander.known[call], each = Germ.of(as_series(ring, each, None)), each.derivative()
        try:
            found = [expander.expand(tree.substitute(node, calls)).plain() for node in nodes]
        except NeedMoreTerms:
            continue
        if not any(each.precision is not None and is_less(each.precision, length) for each in found):
            return [coefficients_of(each.truncate(fmpq(length))) for each in found]
    raise _Singular


def _require_no_branch_point(local: Local) -> None:
    """y' = sqrt(y) with y(0) = 0 has the solutions 0 and x^2/4, of which the search would see only the first."""
    given = {derivative_name(k): value for k, value in local.values.items()}
    for node in tree.walk(local.problem.difference):
        if isinstance(node, tree.Power) and order_of(node.base) >= 0 and order_of(node.exponent) < 0:
            with_x = {**given, local.problem.variable: local.point}
            if as_integer(evaluate(node.exponent)) is None and is_zero(evaluate(node.base, with_x)):
                message = f"{quote(node)} branches at these values, so the solution need not be unique"
                raise BellError(message, "clear the root by taking powers, or give other values", node.place)


def _by_search(local: Local) -> SeriesSolution:
    """The problem is moved to 0, and stated as `series` takes an equation."""
    _require_no_branch_point(local)
    problem, inner, name = local.problem, tree.bound(local.problem.variable), tree.bound("y")

    def unknown(k: int, at: Node) -> Node:
        dummy = tree.bound("argument")
        return (
            Call(tree.DERIVATIVE, unknown(0, dummy), dummy, Number(k), at)
            if k
            else Call(tree.UNKNOWN, name, at)
        )

    new = {derivative_name(k): unknown(k, inner) for k in range(order_of(problem.difference) + 1)}
    equation = tree.substitute(
        problem.difference, {**new, problem.variable: inner + to_expression(local.point)}
    )
    given = [
        Call(tree.EQUATION, unknown(k, tree.ZERO), to_expression(value)) for k, value in local.values.items()
    ]
    node = Call(
        tree.WHERE,
        unknown(0, Symbol(problem.variable)),
        inner,
        Call(tree.EQUATION, equation, tree.ZERO),
        *given,
    )
    try:
        series = expand(node, Approach(problem.variable), fmpq(local.last + 1)).plain()
    except LimitError:
        raise
    except BellError as error:
        moved = f"with {local.place} moved to 0, " if local.point else ""
        message = (
            f"the equation does not give its highest derivative at {local.place} as an analytic function; "
        )
        is_about_values = "after a comma" in (
            error.hint or ""
        )  # other hints are for the equations of `series`
        hint = error.hint if is_about_values and not local.point else None
        elsewhere = Advice("give other values, or choose another point with ", Option.ABOUT)
        raise BellError(message + moved + error.message, hint or elsewhere) from None
    note(
        f"the problem is singular or implicit at {local.place}; it may have solutions that are no power series"
    )
    text = "The terms are found by undetermined coefficients."
    return SeriesSolution([local.expansion(_terms(coefficients_of(series)), [])], steps=[Step(text, [])])
