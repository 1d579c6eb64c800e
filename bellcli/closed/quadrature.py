"""Numerical values of a signal, and of its integrals, to about ten digits. Only `confirm` uses them.

Integrals are summed by the double exponential rule of Takahasi and Mori (1974), which bears a power or a
logarithm at each end. Its error is estimated from two step sizes and put into the radius. So these balls are
no bounds. The rule fails, with a ball that is not finite, on a kink inside the range or on endless waves.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Mapping
from functools import cache, reduce
from typing import Any

from flint import acb, acb_poly, arb, ctx

from bellcli.constants.enclosure.balls import Point, enclose_tree, enclosure_of, principal_power, values_at
from bellcli.functions.steps import IMPULSE
from bellcli.syntax import tree
from bellcli.syntax.tree import INTEGRAL, ROOT, ROOT_SUM, SUM, Call, Node, Number, Power, Product, Sum, Symbol

Place = Callable[[], acb]  # a number, at whatever the precision is now
Scope = Mapping[str, acb]

_BITS = (96, 400, 1600)  # tried in turn against cancellation
_GOOD_BITS, _SMALL = 45, 1e-25  # a value is good with this relative or this absolute error
_FIRST_STEP, _HALVINGS = 0.5, 5
_LEAST_REACH, _MOST_REACH = 2.5, 6.0  # of the rule's own variable, on each side
_NEGLIGIBLE, _SETTLED = 1e-13, 1e-7  # relative to the integral of the absolute value
_MOST_TERMS = 2000  # of a sum
_NAN = acb("nan")


class Exhausted(Exception):
    """The values that were allowed are used up."""


class Evaluator:
    def __init__(self, point: Point, variables: frozenset[str], allowance: int) -> None:
        self.parameters, self.variables, self.allowance = values_at(point), variables, allowance
        self.constants: dict[tuple[Node, int], Any] = {}
        self.is_constant = cache(self._is_constant)

    def _is_constant(self, node: Node) -> bool:
        if isinstance(node, Symbol):
            return node.name not in self.variables and not node.name.startswith(tree.BOUND)
        return tree.is_call(node, ROOT) or all(map(self.is_constant, node.children))

    def at(self, node: Node, scope: Scope) -> Any:
        """A ball. An impulse counts as 0, and so does a product whose step is still off."""
        if self.is_constant(node):
            if (node, ctx.prec) not in self.constants:
                self.constants[node, ctx.prec] = enclose_tree(node, self.parameters)
            return self.constants[node, ctx.prec]
        if isinstance(node, Symbol):
            return scope[node.name]
        if isinstance(node, Power) and isinstance(node.exponent, Number):
            return principal_power(self.at(node.base, scope), node.exponent.value)
        if isinstance(node, Call) and node.name in (IMPULSE, INTEGRAL, SUM, ROOT_SUM):
            return acb(0) if node.name == IMPULSE else self._operator(node, scope)
        parts = [self.at(child, scope) for child in node.children]
        if isinstance(node, Call):
            return enclosure_of(node)(*parts)
        if isinstance(node, Product):
            return acb(0) if any(part == 0 for part in parts) else reduce(operator.mul, parts)
        return reduce(operator.add if isinstance(node, Sum) else operator.pow, parts)

    def _operator(self, node: Call, scope: Scope) -> acb:
        if node.name == ROOT_SUM:
            polynomial, body, z = node.children
            roots = self._roots(polynomial, str(z.label))
            return sum((self.at(body, {**scope, str(z.label): root}) for root in roots), acb(0))
        body, letter, low, high = node.children
        name, start = str(letter.label), self.at(low, scope)
        if node.name == INTEGRAL:
            end = self.at(high, scope)
            return self.integral(lambda u: self.at(body, {**scope, name: u}), lambda: start, lambda: end)[0]
        terms: list[acb] = []
        last = None if high == Symbol(tree.INFINITY) else self.at(high, scope)
        while len(terms) < _MOST_TERMS:
            has_ended = len(terms) > 2 and all(term.is_zero() for term in terms[-3:])
            if has_ended if last is None else (start + len(terms) - last).real > 0.5:
                return sum(terms, acb(0))
            terms.append(self.at(body, {**scope, name: start + len(terms)}))
        return _NAN

    def _roots(self, polynomial: Node, name: str) -> list[acb]:
        if (polynomial, ctx.prec) not in self.constants:
            expanded = self.at(polynomial, {name: acb_poly([0, 1])})  # type: ignore[dict-item]
            try:
                roots = expanded.roots(tol=arb(2) ** -(ctx.prec // 2 + _GOOD_BITS // 2), maxprec=8 * ctx.prec)
            except ValueError:
                roots = [_NAN]
            self.constants[polynomial, ctx.prec] = roots
        return list(self.constants[polynomial, ctx.prec])

    def accurately(self, value: Place) -> acb:
        for bits in _BITS:
            self.allowance -= 1
            if self.allowance < 0:
                raise Exhausted
            with ctx.workprec(max(bits, ctx.prec)):
                ball = value()
            if ball.rel_accuracy_bits() > _GOOD_BITS or ball.rad() < _SMALL:
                break
        return ball

    def integral(self, f: Callable[[acb], acb], low: Place, high: Place | float) -> tuple[acb, arb]:
        """Of f and of its absolute value. A float for `high` means infinity, and is the scale on which f decays."""

        def sample(tau: float) -> acb:
            if isinstance(high, float):
                offset = arb(high * math.exp(tau - math.exp(-tau)))
                return self.accurately(lambda: f(low() + offset) * offset * (1 + math.exp(-tau)))
            near, far = (low, high) if tau < 0 else (high, low)
            share = 1 / (1 + math.exp(math.pi * math.sinh(abs(tau))))
            weight = math.pi * math.cosh(tau) * share * (1 - share)
            return self.accurately(lambda: f(near() + (far() - near()) * share) * (high() - low()) * weight)

        with ctx.workprec(max(_BITS[0], ctx.prec)):
            return _trapezoidal(sample)


def _trapezoidal(sample: Callable[[float], acb]) -> tuple[acb, arb]:
    """Over the whole line. The first pass goes out until the terms are negligible, and the others fill in."""
    total, step, ends = sample(0.0), _FIRST_STEP, []
    size = abs(total.mid())
    for side in (1, -1):
        tau, term = 0.0, total
        while abs(tau) < _LEAST_REACH or not abs(term.mid()) <= _NEGLIGIBLE * size + term.rad():
            tau += side * step
            term = sample(tau) if abs(tau) <= _MOST_REACH else _NAN
            if not term.is_finite():
                return _NAN, size
            total, size = total + term, size + abs(term.mid())
        ends.append(tau)
    for _ in range(_HALVINGS):
        terms = [sample(ends[1] + (k + 0.5) * step) for k in range(round((ends[0] - ends[1]) / step))]
        before, step = total * step, step / 2
        total, size = sum(terms, total), sum((abs(term.mid()) for term in terms), size)
        change = abs((total * step - before).mid())
        if change <= _SETTLED * size * step + total.rad():
            return total * step + acb(arb(0, change.upper()), arb(0, change.upper())), size * step
    return _NAN, size
