"""A tree as a function on balls: its value at a point, or a bound on a box where it is proved analytic.

Ball arithmetic gives a finite ball across a branch cut, but the error bound of a quadrature rule holds only
for an analytic function. So on a box, each call whose argument touches a cut gives `UNKNOWN`. The exception
is an argument that is real and negative on the whole path of integration, under a power, log or Ei. There
the function is written in terms of minus its argument, which is the same on the path and has no cut near it.
The complete elliptic integrals are continued along their cut in a like way.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, partial, reduce
from operator import add

from flint import acb, arb, ctx, fmpq

from bellcli.constants.enclosure.balls import enclose_tree, enclosure_of, generic_value, principal_power
from bellcli.constants.values.evaluation import evaluate
from bellcli.errors import BellError
from bellcli.functions import cuts_of
from bellcli.functions.record import NEGATIVE_AXIS, Cut
from bellcli.functions.steps import JUMPS
from bellcli.laplace.pieces import OPERATORS
from bellcli.numerics import elliptic, gaussians
from bellcli.syntax import tree
from bellcli.syntax.text import quote
from bellcli.syntax.tree import Call, Node, Number, Power, Product, Sum, Symbol

Evaluator = Callable[[acb], acb]

_NARROW = 2.0**-8  # a radius below which two terms of a Taylor series beat Arb's sine

UNKNOWN = acb(arb("nan"), arb("nan"))


class NoValue(BellError):
    """There is no value, or none that can be trusted."""


def require_plain(node: Call) -> None:
    if node.name in OPERATORS:
        raise NoValue(f"{quote(node)} is not evaluated numerically")


def all_factors(node: Node) -> list[Node]:
    if isinstance(node, Product):
        return [factor for child in node.children for factor in all_factors(child)]
    return [node]


def constant(node: Node) -> acb:
    return enclose_tree(node, generic_value)


def _constant_function(node: Node) -> Evaluator:
    by_precision: dict[int, acb] = {}

    def value_at(_: acb) -> acb:
        if ctx.prec not in by_precision:
            by_precision[ctx.prec] = constant(node)
        return by_precision[ctx.prec]

    return value_at


@cache
def _end_of_cut(node: Node) -> arb:
    return constant(node).real


def touches(z: acb, cuts: tuple[Cut, ...]) -> bool:
    """Whether the ball may meet a cut. Each cut is a stretch of the real or of the imaginary axis."""
    for low, high, imaginary in cuts:
        along, across = (z.imag, z.real) if imaginary else (z.real, z.imag)
        if not across.contains(0):
            continue
        before = low and along < _end_of_cut(low)
        beyond = high and along > _end_of_cut(high)
        if not (before or beyond):
            return True
    return False


def _tight_wave(is_sine: bool, phase: Evaluator) -> Evaluator:
    """sin or cos by Taylor's theorem. Near a crest Arb's ball is too wide to stay off the cut of asin."""

    def value_at(z: acb) -> acb:
        angle = phase(z)
        sine, cosine = angle.mid().sin_cos()
        value, slope = (sine, cosine) if is_sine else (cosine, sine)
        radius = angle.rad()
        error = arb(0, (abs(slope) * radius + radius**2 * angle.imag.abs_upper().exp()).upper())
        if not radius < _NARROW:
            return angle.sin() if is_sine else angle.cos()
        return value + (acb(error) if angle.imag.is_zero() else acb(error, error))

    return value_at


class Integrand:
    """`at` evaluates the expression on a ball, and `on_box` does so only where it is analytic.

    >>> root = Integrand(parse("sqrt(t)"), "t")
    >>> box = acb(arb(0, 1), arb(0, 1))  # it holds the branch point
    >>> root.at(box).is_finite(), root.on_box(box, acb(arb(0, 0.5))).is_finite()
    (True, False)
    >>> root.on_box(box + 4, acb(arb(4, 0.5))).is_finite()
    True
    """

    def __init__(self, expression: Node, variable: str) -> None:
        self.variable = variable
        self.segment: acb | None = None  # set only while `on_box` runs
        self.at = self.compile(expression)

    def on_box(self, box: acb, segment: acb) -> acb:
        """The continuation from a real segment to a box around it; not finite unless that is analytic."""
        self.segment = segment
        try:
            return self.at(box)
        finally:
            self.segment = None

    def is_real(self, part: Evaluator) -> bool:
        """Whether a subexpression is real on the whole segment."""
        return self.on_segment(part).imag.is_zero()

    def compile(self, node: Node) -> Evaluator:
        if self.variable not in node.names:
            return _constant_function(node)
        if isinstance(node, Symbol):
            return lambda z: z
        if isinstance(node, Sum):
            terms = [self.compile(child) for child in node.children]
            return lambda z: reduce(add, [term(z) for term in terms])
        if isinstance(node, Product):
            return self.product(node)
        if isinstance(node, Power) and isinstance(node.exponent, Number):
            return self.power(self.compile(node.base), node.exponent.value)
        if isinstance(node, Power):
            return self.general_power(node)
        assert isinstance(node, Call)
        require_plain(node)
        return self.jump(node) if node.name in JUMPS and node.name != "Heaviside" else self.call(node)

    def on_segment(self, part: Evaluator) -> acb:
        """A ball around the values of a subexpression on the segment."""
        segment, self.segment = self.segment, None
        assert segment is not None
        try:
            return part(segment)
        finally:
            self.segment = segment

    def jump(self, node: Call) -> Evaluator:
        """Where floor, ceiling, frac, sign, Min or Max keeps one formula on the segment, that continues it."""
        rule, name = enclosure_of(node), node.name
        arguments = [self.compile(child) for child in node.children]

        def value_at(z: acb) -> acb:
            if self.segment is None:
                return rule(*[argument(z) for argument in arguments])
            values = [self.on_segment(argument) for argument in arguments]
            if not all(value.imag.is_zero() for value in values):
                return UNKNOWN
            if name in ("Min", "Max"):
                gap = (values[0] - values[1]).real
                return UNKNOWN if gap.contains(0) else arguments[(gap > 0) == (name == "Min")](z)
            level = acb(values[0].real.floor()) if name == "frac" else rule(*values)
            if not (level.is_finite() and level.is_exact()):
                return UNKNOWN
            return arguments[0](z) - level if name == "frac" else level

        return value_at

    def product(self, node: Product) -> Evaluator:
        """A step that is off silences the other factors, which may not be defined there."""
        factors, others = all_factors(node), []
        if pair := gaussians.find_pair(factors):
            others.append(gaussians.product_of(pair, self.compile))
            for factor in pair:
                factors.remove(factor)
        steps = [self.compile(child) for child in factors if tree.is_call(child, "Heaviside")]
        others += [self.compile(child) for child in factors if not tree.is_call(child, "Heaviside")]

        def value_at(z: acb) -> acb:
            result = acb(1)
            for factor in (*steps, *others):
                if result.is_zero() and steps:
                    break
                result *= factor(z)
            return result

        return value_at

    def power(self, base: Evaluator, exponent: fmpq) -> Evaluator:
        def value_at(z: acb) -> acb:
            value = base(z)
            if self.segment is None or exponent.q == 1 or not touches(value, NEGATIVE_AXIS):
                return principal_power(value, exponent)
            along_cut = value.real < 0 and self.is_real(base)
            return principal_power(-value, exponent) * acb(exponent).exp_pi_i() if along_cut else UNKNOWN

        return value_at

    def general_power(self, node: Power) -> Evaluator:
        if self.variable not in node.exponent.names and isinstance(exponent := evaluate(node.exponent), fmpq):
            return self.power(self.compile(node.base), exponent)
        return self.compile(Call("exp", tree.multiply(node.exponent, Call("log", node.base))))

    def call(self, node: Call) -> Evaluator:
        rule, name = enclosure_of(node), node.name
        if name in elliptic.NAMES:
            rule = partial(elliptic.complete, name)
        *fixed, argument = [self.compile(child) for child in node.children]
        cuts = cuts_of(node)
        if name in ("asin", "acos") and tree.is_call(inner := node.children[0], "sin", "cos"):
            argument = _tight_wave(inner.label == "sin", self.compile(inner.children[0]))

        def value_at(z: acb) -> acb:
            value = argument(z)
            # An argument that is exactly 0 on a box stays so, as floor(t) does from 0 to 1.
            if self.segment is not None and name in ("Abs", "Heaviside") and not value.is_zero():
                if value.real.contains(0) or not self.is_real(argument):
                    return UNKNOWN
                if name == "Heaviside":
                    return acb(1 if value.real > 0 else 0)
                return value if value.real > 0 else -value
            if self.segment is not None and cuts and touches(value, cuts):
                if name in elliptic.NAMES and value.real > 1 and self.is_real(argument):
                    return elliptic.along_cut(name, value)
                if name not in ("log", "Ei") or not (value.real < 0 and self.is_real(argument)):
                    return UNKNOWN
                return (-value).log() + acb(0, arb.pi()) if name == "log" else -(-value).expint(1)
            return rule(*[order(z) for order in fixed], value) if value.is_finite() else UNKNOWN

        return value_at
