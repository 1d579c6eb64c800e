"""The true value of a Laplace transform: quadrature up to some T, and a bound on all that lies beyond."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from flint import acb, arb, ctx

from bellcli.constants.algebra.field import Scalar
from bellcli.constants.enclosure.balls import enclose
from bellcli.numerics.fading import faded_integrals, fast_phase
from bellcli.numerics.growth import exact
from bellcli.numerics.integrand import Integrand, NoValue, widened
from bellcli.numerics.quadrature import Quadrature, TooCostly
from bellcli.numerics.tails import Tails
from bellcli.syntax.function import Function


class Value(NamedTuple):
    ball: acb | None
    note: str | None = None


def _integrate(tails: Tails, points: Sequence[acb], tolerance: arb) -> list[acb]:
    stop, tail = tails.cut(min(s.real.lower() for s in points), tolerance)
    found = fast_phase(tails.function)
    if found and not abs(Integrand(found[0], tails.function.variable).at(acb(stop))) < 20_000:
        faded = faded_integrals(tails.function, *found, points, tolerance)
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
