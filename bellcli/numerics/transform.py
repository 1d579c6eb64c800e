"""The true value of a Laplace transform: quadrature up to some T, and a bound on all that lies beyond."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from flint import acb, arb, ctx

from bellcli.constants.algebra.field import Scalar
from bellcli.constants.enclosure.balls import enclose
from bellcli.numerics.growth import LINEAR, Growth, HalfLine, exact
from bellcli.numerics.integrand import Integrand, NoValue, widened
from bellcli.numerics.quadrature import Quadrature, TooCostly
from bellcli.syntax import tree
from bellcli.syntax.function import Function
from bellcli.syntax.tree import Call, Node, Number, Symbol

_OSCILLATORS = ("sin", "cos", "besselj", "bessely")
_MONOTONE = ("exp", "log", "sinh", "cosh", "tanh", "sech", "atan", "asinh")


class Value(NamedTuple):
    ball: acb | None
    note: str | None = None


class Tails:
    """How a function behaves beyond T = 4, 6, 8, 12, ... and on to any length that its numbers suggest."""

    def __init__(self, function: Function) -> None:
        self.function = function
        self.known: dict[int, tuple[HalfLine, Growth | NoValue]] = {}
        self.failure = NoValue("the function could not be bounded for large t")

    def __iter__(self) -> Iterator[tuple[HalfLine, Growth]]:
        for step in (*range(4, 64), *range(64, 400, 16)):
            if step not in self.known:
                line = HalfLine(self.function.variable, arb(2) ** (step // 2) * (1.5 if step % 2 else 1))
                try:
                    self.known[step] = line, line.of(self.function.expression)
                except NoValue as error:
                    self.known[step] = line, error
                    self.failure = error
            line, growth = self.known[step]
            if isinstance(growth, Growth):
                yield line, growth

    def require_convergence(self, real_part: arb) -> arb:
        """A bound on the abscissa of convergence that lies left of the point."""
        last = None
        for _, last in self:
            if last.factor.is_zero() or real_part > last.scale[0]:
                return real_part - 1 if last.factor.is_zero() else arb(last.scale[0])
            if last.is_sharp:
                break
        if last is None:
            raise self.failure
        bound = f"{float(arb(last.scale[0])):.6g}"
        if last.is_sharp and real_part < last.scale[0]:
            raise NoValue(
                f"s is left of the abscissa of convergence, Re(s) = {bound}, so the integral diverges"
            )
        raise NoValue(f"the integral could be shown to converge only right of the abscissa Re(s) = {bound}")

    def cut(self, real_part: arb, tolerance: arb) -> tuple[arb, arb]:
        for line, growth in self:
            if (tail := line.tail(growth, real_part).upper()) < tolerance:
                return line.start, tail
        raise TooCostly("the integrand decays too slowly")


def _fast_phase(function: Function) -> tuple[Node, list[Node]] | None:
    """g and the other factors, if the function is one oscillation in g(t) times factors that are calm."""
    expression, variable = function
    factors = [factor for part in tree.factors(expression) for factor in tree.factors(part)]
    waves = [factor for factor in factors if tree.is_call(factor, *_OSCILLATORS) and variable in factor.names]
    if len(waves) != 1:
        return None
    phase, others = waves[0].children[-1], [factor for factor in factors if factor is not waves[0]]
    calls = [
        node
        for part in (phase, *others)
        for node in tree.walk(part)
        if isinstance(node, Call) and variable in node.names
    ]
    plain = all(call.name in _MONOTONE for call in calls) and Symbol("I") not in tree.walk(expression)
    return (phase, [*others, *waves[0].children[:-1]]) if plain else None


def _faded(
    function: Function, phase: Node, others: list[Node], points: Sequence[acb], tolerance: arb
) -> list[acb] | None:
    """An oscillation that keeps speeding up cancels itself, so it may be faded out smoothly long before it decays.

    The error is judged from two fades at different places. None if the function is not of that kind.
    """
    expression, variable = function
    at, depth = Integrand(phase, variable).at, math.sqrt(ctx.prec * math.log(2))
    needed = 100 + 4 * max(float(abs(s)) for s in points)

    def speed(t: arb) -> float:
        return float(abs(at(acb(t * (1 + 2.0**-30))) - at(acb(t))) * 2**30 / t)

    for start in (arb(4 * 1.1**step) for step in range(80)):
        try:
            growths = [HalfLine(variable, start).of(part) for part in (phase, *others)]
        except NoValue:
            continue
        if growths[0].scale <= LINEAR:
            return None
        settled = all(g.factor.rad() * 4 < abs(g.factor.mid()) or g.factor.is_zero() for g in growths)
        if settled and all(speed(start * 1.1**step) > needed for step in range(12)):
            break
    else:
        return None
    results = []
    for begin in (start, start * 1.05):
        width = exact(arb(2 * depth / speed(begin)))
        middle = exact(begin) + exact(arb(depth)) * width
        fade = Call("erfc", tree.multiply(Number(1 / width), tree.add(Symbol(variable), Number(-middle))))
        quadrature = Quadrature(
            Function(tree.multiply(tree.HALF, expression, fade), variable), points, tolerance
        )
        results.append(quadrature.integrals(arb(middle + exact(arb(depth)) * width).mid()))
    return [widened(a, 4 * abs(a - b).upper()) for a, b in zip(*results)]


def _integrate(tails: Tails, points: Sequence[acb], tolerance: arb) -> list[acb]:
    stop, tail = tails.cut(min(s.real.lower() for s in points), tolerance)
    found = _fast_phase(tails.function)
    if found and not abs(Integrand(found[0], tails.function.variable).at(acb(stop))) < 20_000:
        faded = _faded(tails.function, *found, points, tolerance)
        if faded is not None:
            return faded
    return [widened(ball, tail) for ball in Quadrature(tails.function, points, tolerance).integrals(stop)]


def _group(tails: Tails, exact_points: Sequence[Scalar], digits: int) -> list[Value]:
    """The tolerance is absolute, so it is tightened until it suits the size of each value."""
    bits = math.ceil(digits * math.log2(10)) + 8
    balls: list[acb | None] = [None] * len(exact_points)
    pending, wanted, note = list(range(len(balls))), bits + 6, None
    for _ in range(5):
        try:
            with ctx.workprec(max(wanted, bits) + 40):
                points = [enclose(exact_points[index], 4 * ctx.prec) for index in pending]
                for index, ball in zip(pending, _integrate(tails, points, arb(2) ** -wanted)):
                    balls[index] = ball
        except TooCostly as error:
            note = error.message
            if balls[0] is not None or wanted < 20:
                break
            wanted //= 2
            continue
        missing = {
            index: bits - found.rel_accuracy_bits()
            for index in pending
            if (found := balls[index]) is not None
        }
        pending = [index for index, lack in missing.items() if lack > 0]
        if not pending or note:
            break
        wanted += max(lack + 4 if lack < bits - 2 else wanted + 60 for lack in missing.values())
    return [
        Value(ball, note if index in pending else None)
        if ball is not None and ball.is_finite()
        else Value(None, note or "the quadrature failed")
        for index, ball in enumerate(balls)
    ]


def _explain(function: Function, failure: NoValue) -> str:
    """Where no tail can be bounded, a pole that can be named says more."""
    try:
        quadrature = Quadrature(function, [acb(1)], arb(2) ** 20)
        quadrature.tried = 58_000
        quadrature.plan(arb(2048 if "poles" in failure.message else 4))
    except TooCostly:
        pass
    except NoValue as error:
        return error.message if "pole" in error.message else failure.message
    return failure.message


def abscissa(function: Function) -> float | None:
    """A bound on the abscissa of convergence, if there is one."""
    with ctx.workprec(80):
        rates = [growth.scale[0] for (_, growth), _ in zip(Tails(function), range(8))]
    return float(arb(min(rates))) if rates else None


def transform_values(function: Function, points: Sequence[Scalar], digits: int) -> list[Value]:
    values: dict[int, Value] = {}
    groups: dict[tuple[int, int], list[int]] = {}
    with ctx.workprec(128):
        tails = Tails(function)
        if next(iter(tails), None) is None:
            return [Value(None, _explain(function, tails.failure))] * len(points)
        for index, point in enumerate(points):
            s = enclose(point, 256)
            try:
                distance = s.real - tails.require_convergence(s.real)
            except NoValue as error:
                values[index] = Value(None, error.message)
            else:  # points share their samples with those that need about as many
                key = (
                    int(exact(distance.log() / 2).floor()),
                    int(exact((abs(s.imag) / distance + 1).log() / 4).floor()),
                )
                groups.setdefault(key, []).append(index)
        for indices in groups.values():
            try:
                values.update(zip(indices, _group(tails, [points[index] for index in indices], digits)))
            except NoValue as error:
                values.update(dict.fromkeys(indices, Value(None, error.message)))
    return [values[index] for index in range(len(points))]
