"""Each part of a transform as a scale times a factor that tends to a limit, and what keeps it analytic.

cosh(sqrt(s)) is exp(sqrt(s)) times (1 + exp(-2 sqrt(s)))/2. A ball around the whole would hold 0 on any large
box, but one around the factor does not. So a denominator is seen not to vanish, and a radicand to keep off its
cut, all the way out. A transform is fixed by its values for large real s, so a root is continued from there:
sqrt(u) is the root of u's scale, times the principal root of u's factor over its limit.

Where the first terms of a sum cancel, the factor comes from the series at infinity, outside the radius that
the root test gives. That, and the bounds on the special functions, are estimates.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import NamedTuple

from flint import acb, arb, ctx

from bellcli.constants.algebra.field import ONE, ZERO, Scalar, as_integer
from bellcli.constants.algebra.trees import to_expression
from bellcli.constants.decision.order import is_less
from bellcli.constants.enclosure.balls import FINE, enclose, enclosure_of, midpoint
from bellcli.constants.values.evaluation import evaluate
from bellcli.functions import cuts_of
from bellcli.functions.record import NEGATIVE_AXIS, exp, log
from bellcli.functions.steps import IMPULSE, SWITCHES
from bellcli.numerics.accuracy import widened
from bellcli.numerics.integrand import UNKNOWN, NoValue, constant, require_plain, touches
from bellcli.numerics.inverse.at_infinity import SeriesAtInfinity
from bellcli.numerics.inverse.large_argument import first_term, in_simpler_functions
from bellcli.numerics.inverse.scales import LINEAR, LOGARITHM, Box, Monomial, Scale
from bellcli.syntax import tree
from bellcli.syntax.function import FREQUENCY
from bellcli.syntax.text import quote
from bellcli.syntax.tree import Call, Node, Power, Product, Sum, Symbol

OnBox = Callable[[Box], acb]
_UNIT = Scale()


class Form(NamedTuple):
    """The limit is None if it is 0 or is not known. Then the scale may be too large."""

    scale: Scale
    limit: acb | None
    factor: OnBox

    def on(self, box: Box) -> acb:
        return self.factor(box) * self.scale.on(box)

    def phase(self, box: Box) -> arb:
        """The argument, as it is continued from the real axis."""
        assert self.limit is not None
        ratio = self.factor(box) / self.limit
        if touches(ratio, NEGATIVE_AXIS):
            return UNKNOWN.real
        return self.scale.exponent(box).imag + self.limit.arg() + ratio.arg()


def _form(scale: Scale, limit: acb | None, factor: OnBox) -> Form:
    def once(box: Box) -> acb:
        if factor not in box.known:
            box.known[factor] = factor(box)
        return box.known[factor]

    return Form(
        scale, limit if limit is not None and limit.is_finite() and not limit.contains(0) else None, once
    )


def _monomial(coefficient: acb, scale: Scale = _UNIT) -> Form:
    return _form(scale, coefficient, lambda _: coefficient)


def _product(forms: Sequence[Form]) -> Form:
    limits = [form.limit for form in forms if form.limit is not None]
    return _form(
        math.prod((form.scale for form in forms), start=_UNIT),
        math.prod(limits, start=acb(1)) if len(limits) == len(forms) else None,
        lambda box: math.prod((form.factor(box) for form in forms), start=acb(1)),
    )


def _sum(forms: Sequence[Form]) -> Form:
    scale = forms[0].scale
    for form in forms[1:]:
        scale = form.scale if (form.scale / scale).direction > 0 else scale
    parts = [(form, form.scale / scale) for form in forms]
    limits = [form.limit if ratio.is_one else None for form, ratio in parts if ratio.direction == 0]
    known = [limit for limit in limits if limit is not None]
    return _form(
        scale,
        sum(known, acb(0)) if len(known) == len(limits) else None,
        lambda box: sum((form.factor(box) * ratio.on(box) for form, ratio in parts), acb(0)),
    )


class Asymptotics:
    """A tree is analytic on a box where all the `conditions` hold, once `of` has been given it.

    >>> form = Asymptotics().sharp(parse("s - sqrt(s^2 - 1)"))
    >>> form.scale.terms, float(form.limit.real)  # 1/(2s)
    ({Monomial(power=0, logs=1): -1}, 0.5)
    """

    def __init__(self) -> None:
        self.conditions: list[Callable[[Box], bool]] = []
        self.has_mixed_delays = False  # whether the terms of some sum have different ones
        self.forms: dict[Node, Form] = {}
        self.sharp_forms: dict[Node, Form] = {}

    def of(self, node: Node) -> Form:
        if node not in self.forms:
            with ctx.workprec(FINE):
                self.forms[node] = self._new(node)
        return self.forms[node]

    def sharp(self, node: Node) -> Form:
        """A form with a limit."""
        form = self.of(node)
        if form.limit is None and node not in self.sharp_forms:
            with ctx.workprec(FINE):
                self.sharp_forms[node] = self._sharpened(node)
        return form if form.limit is not None else self.sharp_forms[node]

    def best(self, node: Node) -> Form:
        with suppress(NoValue):
            return self.sharp(node)
        return self.of(node)

    def _sharpened(self, node: Node) -> Form:
        form = self.of(node)
        if isinstance(node, Sum | Product):
            form = (_sum if isinstance(node, Sum) else _product)(
                [self.best(child) for child in node.children]
            )
        if form.limit is None:
            form = self._from_series(node, form.on)
        if form.limit is None:
            raise NoValue(f"the size of {quote(node)} for large s could not be found")
        return form

    def _from_series(self, node: Node, nearby: OnBox) -> Form:
        series = SeriesAtInfinity(node)
        if not series.terms:
            return _monomial(acb(0))
        far = _sum([_monomial(enclose(c, FINE), Scale.of(monomial)) for monomial, c in series.terms])
        scale, last = (
            far.scale * Scale([(LINEAR, -series.delay)]),
            [Scale.of(m) / far.scale for m, _ in series.last],
        )

        def factor(box: Box) -> acb:
            if box.low < series.least_logarithm:
                return nearby(box) / scale.on(box)
            sizes = (abs(enclose(c, FINE) * ratio.on(box)) for (_, c), ratio in zip(series.last, last))
            return widened(far.factor(box), sum(sizes, arb(0)).upper())

        return _form(scale, far.limit, factor)

    def _new(self, node: Node) -> Form:
        if FREQUENCY not in node.names:
            return _monomial(constant(node))
        if isinstance(node, Symbol):
            return _monomial(acb(1), Scale.of(LINEAR))
        if isinstance(node, Sum | Product):
            forms = [self.of(child) for child in node.children]
            if isinstance(node, Product):
                return _product(forms)
            self.has_mixed_delays |= len({form.scale.delay for form in forms}) > 1
            return _sum(forms)
        if isinstance(node, Power):
            if FREQUENCY in node.exponent.names:
                return self.of(exp(node.exponent * log(node.base)))
            return self._power(node.base, evaluate(node.exponent))
        assert isinstance(node, Call)
        require_plain(node)
        if node.name in (IMPULSE, *SWITCHES):
            raise NoValue(f"{quote(node)} is not analytic in s, as every transform is")
        if any(FREQUENCY in order.names for order in node.children[:-1]):
            raise NoValue(f"the singularities of {quote(node)} could not be located")
        return self._logarithm(node.children[0]) if node.name == "log" else self._call(node)

    def _power(self, base: Node, exponent: Scalar) -> Form:
        whole, ball = as_integer(exponent), enclose(exponent, FINE)
        if whole is not None:
            form = self.best(base) if whole >= 0 else self._nonzero(base)
            limit = None if form.limit is None else form.limit**whole
            return _form(form.scale**exponent, limit, lambda box: form.factor(box) ** whole)
        form, limit = self.off_the_cut(base)
        root = limit**ball
        return _form(form.scale**exponent, root, lambda box: root * (form.factor(box) / limit) ** ball)

    def _nonzero(self, node: Node) -> Form:
        form = self.sharp(node)
        self.conditions.append(lambda box: form.factor(box).is_finite() and not form.factor(box).contains(0))
        if form.scale.logs:
            self.conditions.append(lambda box: not box.logarithm.contains(0))
        return form

    def off_the_cut(self, node: Node) -> tuple[Form, acb]:
        """The form and the limit of what stands under a root or a logarithm."""
        form = self.sharp(node)
        limit = form.limit
        assert limit is not None
        is_on_the_cut = touches(limit, NEGATIVE_AXIS) and tree.IMAGINARY_UNIT in tree.walk(node)
        if is_on_the_cut or not form.scale.is_real:
            raise NoValue(f"the branch of a root or a logarithm of {quote(node)} could not be settled")
        if not isinstance(node, Symbol):
            self.conditions.append(lambda box: not touches(form.factor(box) / limit, NEGATIVE_AXIS))
        if form.scale.logs:
            self.conditions.append(lambda box: not touches(box.logarithm, NEGATIVE_AXIS))
        return form, limit

    def _logarithm(self, argument: Node) -> Form:
        form, limit = self.off_the_cut(argument)
        if form.scale.logs:
            raise NoValue(f"the logarithm of {quote(argument)} holds the logarithm of a logarithm")
        bounded = _form(_UNIT, limit.log(), lambda box: limit.log() + (form.factor(box) / limit).log())
        terms = form.scale.terms.items()
        return _sum([*[_monomial(enclose(c, FINE), Scale.of(monomial)) for monomial, c in terms], bounded])

    def _call(self, node: Call) -> Form:
        argument = self.best(node.children[-1])
        if argument.scale.direction <= 0:
            return self._of_bounded(node, argument)
        if node.name == "exp":
            return self._exponential(node.children[0])
        if (simpler := in_simpler_functions(node)) is not None:
            return self.of(simpler)
        if argument.limit is not None and argument.limit.real > 0 and (first := first_term(node)) is not None:
            if first.has_cut:
                self.conditions.append(lambda box: abs(argument.phase(box)) < math.pi)
            lead, direct = self.sharp(first.tree), _direct(node, argument)

            def rest(box: Box) -> acb:
                least = argument.scale**-ONE
                near_one = first.rest(abs(least.on(box) / argument.factor(box)).upper(), argument.phase(box))
                return direct(box) / lead.on(box) if near_one is None else near_one

            return _product([lead, _form(_UNIT, acb(1), rest)])
        return self._near_a_singularity(node, argument)

    def _exponential(self, argument: Node) -> Form:
        """The growing terms of the argument make the scale."""
        try:
            series = SeriesAtInfinity(argument)
        except NoValue:
            if (decay := _decay(self.sharp(argument))) is None:
                raise
            return decay
        growing = [(monomial, c) for monomial, c in series.terms if Scale.of(monomial).direction > 0]
        if series.delay:
            raise NoValue(f"exp({quote(argument)}) grows too fast for a transform")
        s = Symbol(FREQUENCY)
        trees = [
            to_expression(-c) * s ** to_expression(power) * log(s) ** logs for (power, logs), c in growing
        ]
        rest = tree.add(argument, *trees)
        bounded = self._from_series(rest, self.of(rest).on)
        return _product([_monomial(acb(1), Scale(growing)), self._of_bounded(Call("exp", rest), bounded)])

    def _of_bounded(self, node: Call, argument: Form) -> Form:
        limit = acb(0) if argument.scale.direction < 0 else argument.limit
        if limit is None and argument.scale.is_one and argument.factor(_FAR).is_zero():
            limit = acb(0)
        value = None if limit is None else _rule(node)(limit)
        if (
            limit is not None
            and value is not None
            and (touches(limit, cuts_of(node)) or not value.is_finite())
        ):
            return self._near_a_singularity(node, argument)
        form = _form(_UNIT, value, _direct(node, argument))
        if node.name not in _ENTIRE:
            self.conditions.append(lambda box: _is_regular(node, argument, form.factor, box))
        return form

    def _near_a_singularity(self, node: Call, argument: Form) -> Form:
        """The argument tends to a pole, to a cut or to infinity, so no ball will do far out."""
        direct, least = _direct(node, argument), SeriesAtInfinity(node).least_logarithm
        if cuts_of(node) and argument.limit is not None:  # the point values are principal ones
            self.conditions.append(lambda box: abs(argument.phase(box)) < math.pi or box.first >= math.pi / 2)
        self.conditions.append(lambda box: box.low >= least or _is_regular(node, argument, direct, box))
        return self._from_series(node, direct)


def require_tame(scale: Scale, transform: Node) -> None:
    """Along a vertical line, a transform grows at most like a power of s."""
    for (monomial, _), (power, _, coefficient) in zip(scale.terms.items(), scale.balls):
        turns = [(coefficient * (power * side / 2).exp_pi_i()).real for side in (1, -1)]
        if monomial != LOGARITHM and not (power.real < 1 and all(turn < 0 for turn in turns)):
            raise NoValue(f"{quote(transform)} grows too fast along a vertical line, so it is no transform")
        return


_FAR = Box(100, 101, 0, 0)
_ENTIRE = ("exp", "sin", "cos", "sinh", "cosh", "erf", "erfc", "erfi")


def _decay(argument: Form) -> Form | None:
    """exp of an argument that begins with -c s^p and has no series, as -sqrt(s)*tanh(sqrt(s)) has none.

    It is below exp(-c s^p/2), and that is all that is known of it.
    """
    power = argument.scale.terms.get(LOGARITHM, ZERO)
    if argument.limit is None or not (argument.limit.real < 0 and argument.limit.imag.is_zero()):
        return None
    if not (argument.scale / Scale.of(Monomial(power, 0))).is_one or not is_less(power, 1):
        return None
    half = midpoint(argument.limit.real) / 2

    def factor(box: Box) -> acb:
        direction = (argument.factor(box) - half) * acb(
            0, enclose(power, FINE).real * box.logarithm.imag
        ).exp()
        if direction.real < 0:
            return widened(acb(0), arb(1))
        return ((argument.factor(box) - half) * argument.scale.on(box)).exp()

    return _form(Scale([(Monomial(power, 0), half)]), None, factor)


def _rule(node: Call) -> Callable[[acb], acb]:
    orders = [constant(order) for order in node.children[:-1]]
    return lambda z: enclosure_of(node)(*orders, z) if z.is_finite() else UNKNOWN


def _direct(node: Call, argument: Form) -> OnBox:
    rule = _rule(node)
    return lambda box: rule(argument.on(box))


def _is_regular(node: Call, argument: Form, value: OnBox, box: Box) -> bool:
    return not touches(argument.on(box), cuts_of(node)) and value(box).is_finite()
