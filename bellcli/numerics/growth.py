"""Proves from the expression how a function behaves on a whole half-line t >= T.

The answer is a scale exp(rate*t) * t^power * log(t)^logs and a ball that holds the function over that
scale. Where there is one, the function has no pole on the half-line, and its tail can be bounded.

This is interval arithmetic with the growth taken out. A product multiplies scales and balls. A sum takes the
largest scale, and a smaller term adds a ball from 0 to its ratio at T, provided that the ratio falls from T
on. A special function of a growing argument is replaced by a formula from its record in `functions`.

The bound is proved, but need not be tight: it sees terms cancel only in exponents. So a failure means only that
nothing could be shown, and a later T may succeed.
"""

from __future__ import annotations

from functools import reduce
from itertools import filterfalse
from typing import NamedTuple

from flint import acb, arb, fmpq

from bellcli.constants.algebra.field import HALF, ONE, ZERO, Scalar, parameter
from bellcli.constants.algebra.trees import to_expression
from bellcli.constants.enclosure.balls import enclosure_of, midpoint, principal_power
from bellcli.constants.values.evaluation import evaluate
from bellcli.errors import BellError
from bellcli.functions import FUNCTIONS
from bellcli.functions.record import Bound, large_argument
from bellcli.functions.steps import JUMPS
from bellcli.numerics.gaussians import is_polynomial
from bellcli.numerics.integrand import NoValue, all_factors, constant, require_plain
from bellcli.numerics.majorants import hypergeometric_bound
from bellcli.syntax import tree
from bellcli.syntax.shape import flat_terms
from bellcli.syntax.text import quote
from bellcli.syntax.tree import Call, Node, Number, Power, Sum, Symbol

_LARGEST_BINARY_EXPONENT = 10**6  # of a number that is turned into a fraction
_SLICES = 32  # of a wide real ball, on which a function has no finite ball at once
_FASTEST_DECAY = 2**40  # the rate that stands for a decay beyond every exponential
_LONGEST_PRODUCT = 100  # for a binomial coefficient


class MayHavePoles(NoValue):
    """Poles on the half-line could not be ruled out."""


class GrowsTooFast(NoValue):
    """No exponential could be shown to bound the function."""


class Scale(NamedTuple):
    """exp(rate*t) * t^power * log(t)^logs. As tuples, scales compare as these functions do for large t."""

    rate: fmpq = ZERO
    power: fmpq = ZERO
    logs: fmpq = ZERO


BOUNDED = Scale()
LINEAR = Scale(power=ONE)
_LOGARITHMIC = Scale(logs=ONE)


class Growth(NamedTuple):
    """On the whole half-line, the function divided by `scale` lies in the ball `factor`."""

    scale: Scale
    factor: acb

    @property
    def is_sharp(self) -> bool:
        """Whether the function is also no smaller than its scale."""
        return not self.factor.contains(0)


def rational_midpoint(value: arb) -> fmpq:
    """The midpoint, unless its fraction would be too long to compute with."""
    _, exponent = value.mid().man_exp()
    if abs(exponent) > _LARGEST_BINARY_EXPONENT:
        raise NoValue("the function holds numbers too large or too small to bound")
    return midpoint(value)


def _up_to(bound: arb) -> acb:
    """The real ball from 0 to the bound."""
    half = bound.upper() / 2
    return acb(arb(half, half))


class HalfLine:
    """The growth of expressions for t >= start.

    >>> growth = HalfLine("t", arb(4)).of(parse("(t^2 + sin(t))*exp(3*t)"))
    >>> growth.scale
    Scale(rate=3, power=2, logs=0)
    >>> abs(growth.factor - 1) < 0.07  # since |sin(t)|/t^2 is at most 1/16
    True
    """

    def __init__(self, variable: str, start: arb) -> None:
        self.variable = variable
        self.start = start  # at least 4, so that its logarithm is above 1

    def slope(self, term: Node) -> fmpq | None:
        return _slope(term, self.variable)

    def unknown(self) -> Node:
        """An expression of which nothing is known but that it lies between -1 and 1."""
        return Call("sin", Symbol(self.variable))

    def size(self, scale: Scale) -> arb:
        """The value of the scale at the start."""
        t = self.start
        return (t * scale.rate).exp() * t ** arb(scale.power) * t.log() ** arb(scale.logs)

    def falls(self, scale: Scale) -> bool:
        """Whether a scale below 1 decreases on the whole half-line.

        Its logarithmic derivative is rate + power/t + logs/(t log(t)), which must stay negative.
        """
        rate, power, logs = scale
        if rate:
            return self.start * rate + max(power, ZERO) + max(logs, ZERO) < 0
        return not power or self.start.log() * power + max(logs, ZERO) < 0

    def rescaled(self, growth: Growth, scale: Scale) -> acb:
        """The factor for a scale that is no smaller."""
        if growth.scale == scale or growth.factor.is_zero():
            return growth.factor
        ratio = _combine(growth.scale, scale, -1)
        if not self.falls(ratio):
            raise NoValue("the function settles too late to bound its tail")
        return growth.factor * _up_to(self.size(ratio))

    def least(self, growth: Growth, scale: Scale = BOUNDED) -> arb:
        """A lower bound on the modulus of the real part over a smaller scale."""
        ratio = _combine(scale, growth.scale, -1)
        if ratio == BOUNDED or self.falls(ratio):
            return growth.factor.real.abs_lower() / self.size(ratio)
        return arb(0)

    def of(self, node: Node) -> Growth:
        if self.variable not in node.names:
            return Growth(BOUNDED, constant(node))
        if isinstance(node, Symbol):
            return Growth(LINEAR, acb(1))
        if isinstance(node, Sum):
            growth = self.total([self.of(child) for child in node.children])
        elif isinstance(node, Call):
            growth = self.call(node)
        else:
            try:
                growth = self.power(node) if isinstance(node, Power) else self.product(node)
            except GrowsTooFast as failure:
                growth = self.merged(node, failure)
        if not growth.factor.is_finite():
            raise MayHavePoles(
                f"{quote(node)} may have poles for large {self.variable}, so no transform could be shown to exist"
            )
        return growth

    def product(self, node: Node) -> Growth:
        """A step that is off silences the other factors, which may have no bound."""
        steps = [self.of(child) for child in node.children if tree.is_call(child, "Heaviside")]
        if any(step.factor.is_zero() for step in steps):
            return Growth(BOUNDED, acb(0))
        return _product([self.of(child) for child in node.children])

    def merged(self, node: Node, failure: NoValue) -> Growth:
        """A product or a power with all its exponentials made one, so that exp(t^2)*erfc(t) is bounded."""
        exponents, others = self.exponentials(node)
        terms = [term for exponent in exponents for term in flat_terms(exponent)]
        try:
            polynomial = evaluate(tree.add(tree.ZERO, *filter(is_polynomial, terms)))
            exponent = tree.add(to_expression(polynomial), *filterfalse(is_polynomial, terms))
            return _product([self.exp(exponent, node), *(self.of(other) for other in others)])
        except BellError:
            raise failure from None

    def exponentials(self, node: Node) -> tuple[list[Node], list[Node]]:
        """The arguments of the exponential factors, those in a function's bound too, and the other factors."""
        exponents: list[Node] = []
        others: list[Node] = []
        for factor in all_factors(node):
            parts: tuple[list[Node], list[Node]] = [], [factor]
            if self.variable not in factor.names:
                pass
            elif tree.is_call(factor, "exp"):
                parts = [factor.children[0]], []
            elif isinstance(factor, Power) and self.variable in factor.exponent.names:
                parts = [factor.exponent * Call("log", factor.base)], []
            elif isinstance(factor, Power) and isinstance(power := factor.exponent, tree.Number):
                inner, rest = self.exponentials(factor.base)
                if inner and power.value.q == 1:
                    parts = [power * part for part in inner], [Power(part, power) for part in rest]
            elif isinstance(factor, Call) and factor.name in FUNCTIONS:
                *orders, last = factor.children
                argument = self.of(last)
                is_plain = not any(self.variable in order.names for order in orders)
                if is_plain and argument.scale > BOUNDED and (bound := self.bound_for(factor, argument)):
                    formula = bound(last, self.unknown(), *orders)
                    if formula != self.unknown():
                        parts = self.exponentials(formula)
            exponents += parts[0]
            others += parts[1]
        return exponents, others

    def total(self, terms: list[Growth]) -> Growth:
        scale = max((term.scale for term in terms if not term.factor.is_zero()), default=BOUNDED)
        return Growth(scale, sum((self.rescaled(term, scale) for term in terms), acb(0)))

    def power(self, node: Power) -> Growth:
        exponent: Scalar | None = None if self.variable in node.exponent.names else evaluate(node.exponent)
        if not isinstance(exponent, fmpq):
            return self.exp(tree.multiply(node.exponent, Call("log", node.base)), node)
        scale, factor = self.of(node.base)
        if factor.imag.is_zero() and factor.real > 0:  # the ends give a tighter ball
            factor = acb((factor.real.lower() ** arb(exponent)).union(factor.real.upper() ** arb(exponent)))
        elif factor.imag.is_zero() and exponent > 0 and exponent.q == 1 and exponent.p % 2 == 0:
            factor = acb((factor.real.abs_lower() ** exponent.p).union(factor.real.abs_upper() ** exponent.p))
        else:
            factor = principal_power(factor, exponent)
        return Growth(_combine(BOUNDED, scale, exponent), factor)

    def exp(self, argument: Node, whole: Node) -> Growth:
        """exp(k*t + g(t)). The terms k*t give the rate exactly, and the real part of g adds a bound."""
        terms = [self.of(term) for term in flat_terms(argument)]
        slopes = [self.slope(term) for term in flat_terms(argument)]
        rate = sum((slope for slope in slopes if slope is not None), ZERO)
        rest = self.total([term for term, slope in zip(terms, slopes) if slope is None])
        if rest.scale <= BOUNDED:
            return Growth(Scale(rate), _exp_ball(self.rescaled(rest, BOUNDED)))

        # From here on, the scale is an upper bound on the modulus, so the factor has a modulus of at most 1.
        unit = _up_to(arb(1)) if rest.factor.imag.is_zero() else acb(arb(0, 1), arb(0, 1))
        real = Growth(rest.scale, acb(rest.factor.real))
        if real.factor.is_zero():
            return Growth(Scale(rate), unit)
        if rest.scale == _LOGARITHMIC:  # exp(c log(t)) = t^c
            return Growth(Scale(rate, rational_midpoint(real.factor.real.upper())), unit)
        if _LOGARITHMIC < rest.scale < LINEAR and real.factor.real < 0:  # exp(-sqrt(t)) is below every power
            decay = self.least(real, _LOGARITHMIC).min(arb(_FASTEST_DECAY)).lower()
            return Growth(Scale(rate, -rational_midpoint(decay)), unit)
        if rest.scale <= LINEAR:
            added_rate = self.rescaled(real, LINEAR).real.upper()
            return Growth(Scale(rate + rational_midpoint(added_rate)), unit)
        if real.factor.real < 0:
            decay = self.least(real, LINEAR).min(arb(_FASTEST_DECAY)).lower()
            return Growth(Scale(rate - rational_midpoint(decay)), unit)
        verb = "grows" if real.factor.real > 0 else "may grow"
        raise GrowsTooFast(
            f"{quote(whole)} {verb} faster than every exponential, so no transform could be shown to exist"
        )

    def log(self, argument: Growth) -> Growth:
        """rate*t + power*log(t) + log(factor) + logs*log(log(t)), for an argument that stays off 0."""
        (rate, power, logs), factor = argument
        if not argument.is_sharp:
            return Growth(BOUNDED, acb("nan"))
        parts = [
            Growth(LINEAR, acb(rate)),
            Growth(_LOGARITHMIC, acb(power)),
            Growth(BOUNDED, factor.log()),
        ]
        return self.total([*parts, Growth(Scale(logs=HALF), _up_to(arb(1)) * logs)])  # log(x) < sqrt(x)

    def call(self, node: Node) -> Growth:
        assert isinstance(node, Call)
        require_plain(node)
        *orders, inner = node.children
        if node.name in JUMPS and node.name != "Heaviside":
            return self.jump(node.name, [self.of(child) for child in node.children])
        if node.name == "exp":
            return self.exp(inner, node)
        if any(self.variable in order.names for order in orders):
            return self.of_several(node)
        argument = self.of(inner)
        if node.name == "log":
            return self.log(argument)
        if node.name == "Abs":
            return Growth(argument.scale, acb(abs(argument.factor)))
        if node.name == "Heaviside":
            return Growth(
                BOUNDED, enclosure_of(node)(argument.factor) if argument.is_sharp else _up_to(arb(1))
            )
        if argument.scale <= BOUNDED:
            return Growth(BOUNDED, _image(node, self.rescaled(argument, BOUNDED)))
        bound = self.bound_for(node, argument)
        if bound is None:
            raise MayHavePoles(
                f"how {quote(node)} behaves for large {self.variable} could not be settled; "
                "it may have poles or grow too fast"
            )
        return self.of_bound(bound, node)

    def of_several(self, node: Call) -> Growth:
        """A function with the variable before its last argument, as in sn(t, m) and harmonic(t, 2)."""
        first, *_, last = node.children
        if node.name == "binomial" and isinstance(last, Number) and last.value in range(_LONGEST_PRODUCT):
            return self.of(tree.multiply(*[(first - k) / (k + 1) for k in range(int(last.value))]))
        if node.name in ("besselj", "besseli") and self.variable not in last.names:
            order = self.of(first)
            if order.scale > BOUNDED and order.factor.imag.is_zero() and order.factor.real > 0:
                return Growth(BOUNDED, acb(arb(0, 1), arb(0, 1)))  # it falls as (z/2)^n/n!
        definition = FUNCTIONS[node.name].definition
        if definition and not str((simpler := definition(*node.children)).label).startswith(tree.BOUND):
            return self.of(simpler)
        balls = [
            self.rescaled(part, BOUNDED)
            if part.scale <= BOUNDED
            else acb(arb(0, "inf") if part.factor.imag.is_zero() else "nan")
            for part in map(self.of, node.children)
        ]
        if (ball := enclosure_of(node)(*balls)).is_finite():
            return Growth(BOUNDED, ball)
        raise MayHavePoles(f"how {quote(node)} behaves for large {self.variable} could not be settled")

    def jump(self, name: str, arguments: list[Growth]) -> Growth:
        """floor(z) is z less a number from 0 to 1. Min and Max are one of their arguments."""
        first, last, unit = arguments[0], arguments[-1], _up_to(arb(1))
        if not all(argument.factor.imag.is_zero() for argument in arguments):
            raise NoValue(f"the argument of {name} could not be shown to be real")
        if name == "frac":
            return Growth(BOUNDED, unit)
        if name == "sign":
            return Growth(BOUNDED, acb(first.factor.real.sgn() if first.is_sharp else arb(0, 1)))
        if name in ("floor", "ceiling"):
            return self.total([first, Growth(BOUNDED, -unit if name == "floor" else unit)])
        gap = self.total([first, last._replace(factor=-last.factor)])
        if gap.is_sharp:
            return arguments[(gap.factor.real > 0) == (name == "Min")]
        x, y = (self.rescaled(argument, gap.scale).real for argument in arguments)
        return Growth(gap.scale, acb(x.min(y) if name == "Min" else x.max(y)))

    def bound_for(self, call: Call, argument: Growth) -> Bound | None:
        """The first of the function's formulas that holds for an unbounded argument like this."""
        if call.name not in FUNCTIONS:
            return None
        if call.name == "hyper":
            upper, lower, last = call.children
            size = hypergeometric_bound(
                upper, lower, last, argument.factor.imag.is_zero() and argument.factor.real < 0
            )
            parts = [argument.factor, *map(constant, upper.children + lower.children)]
            is_real = all(part.imag.is_zero() for part in parts)
            return (
                None
                if size is None
                else lambda z, u, *_: (u if is_real else u + tree.IMAGINARY_UNIT * u) * size
            )
        growth, real = FUNCTIONS[call.name].growth, argument.factor.imag.is_zero()
        orders = [constant(order) for order in call.children[:-1] if not tree.is_call(order, tree.LIST)]
        candidates = [growth.real if real else None, growth.anywhere]
        one_sided = real and argument.is_sharp and all(order.imag.is_zero() for order in orders)
        if one_sided and self.least(argument) > large_argument(abs(order) for order in orders):
            candidates.insert(0, growth.right if argument.factor.real > 0 else growth.left)
        return next((bound for bound in candidates if bound is not None), None)

    def of_bound(self, bound: Bound, call: Call) -> Growth:
        """The growth of a formula, in which sin(t) plays the part of an unknown number between -1 and 1."""
        *orders, inner = call.children
        unknown = self.unknown()
        formula = bound(inner, unknown, *orders)
        if formula == unknown:
            return Growth(BOUNDED, acb(arb(0, 1)))
        try:
            return self.of(formula)
        except GrowsTooFast:  # name the user's call, and not a part of the formula
            raise GrowsTooFast(
                f"{quote(call)} may grow faster than every exponential, so no transform could be shown to exist"
            ) from None

    def tail(self, growth: Growth, real_part: arb) -> arb:
        """A bound on the integral of |f(t)| exp(-real_part*t) over the half-line.

        The logarithmic derivative of scale * exp(-real_part*t) is at most -decay from the start on. So the
        integral is at most the value at the start, divided by decay. If the scale over exp(real_part*t) is at
        most a power below -1, the same holds in the variable log(t), which serves on the abscissa too.
        """
        if growth.factor.is_zero():
            return arb(0)
        rate, power, logs = growth.scale
        decay = real_part - rate - (max(power, ZERO) + max(logs, ZERO)) / self.start
        if real_part >= rate:
            slow_decay = (-1 - power - max(logs, ZERO) / self.start.log()) / self.start
            decay = decay.max(slow_decay)
        if not decay > 0:
            return arb("inf")
        return abs(growth.factor) * self.size(growth.scale) * (-real_part * self.start).exp() / decay


def _image(call: Call, ball: acb) -> acb:
    """A ball around the values of a function on a ball, which may be too wide to take at once."""
    rule, orders = enclosure_of(call), [constant(order) for order in call.children[:-1]]
    whole: acb = rule(*orders, ball)
    if whole.is_finite() or not ball.imag.is_zero():
        return whole
    step = ball.real.rad() / _SLICES
    centres = (ball.real.mid() + step * k for k in range(1 - _SLICES, _SLICES, 2))
    return reduce(acb.union, (rule(*orders, acb(centre + arb(0, step.upper()))) for centre in centres))


def _combine(first: Scale, second: Scale, exponent: fmpq | int) -> Scale:
    """first * second^exponent."""
    return Scale(*(a + b * exponent for a, b in zip(first, second)))


def _product(factors: list[Growth]) -> Growth:
    scale, factor = BOUNDED, acb(1)
    for part in factors:
        scale, factor = _combine(scale, part.scale, 1), factor * part.factor
    return Growth(scale, factor)


def _exp_ball(z: acb) -> acb:
    return acb(z.real.lower().exp().union(z.real.upper().exp())) if z.imag.is_zero() else z.exp()


def _slope(term: Node, variable: str) -> fmpq | None:
    """k, if the term is k*t with a rational k."""
    if any(variable in node.names and isinstance(node, Call | Power) for node in tree.walk(term)):
        return None
    slope = evaluate(term) / parameter(variable)
    return slope if isinstance(slope, fmpq) else None
