"""The integral of f(t) exp(-st) over [0, T] for many s at once, in ball arithmetic.

Each panel gets a Gauss-Legendre rule whose error follows from a bound on the integrand in an ellipse
around it (Trefethen, 2008). The samples of f do not depend on s, so all points share them.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import cache, partial
from typing import NamedTuple

from flint import acb, arb, ctx

from bellcli.constants.algebra.field import ZERO, Scalar
from bellcli.constants.decision.order import ascending
from bellcli.constants.enclosure.balls import enclose
from bellcli.notes import report_progress
from bellcli.numerics.ends import End, end_piece, identify
from bellcli.numerics.integrand import Integrand, NoValue, accurately, widened
from bellcli.syntax.function import Function

# The ellipse with rho = 4 has these half-axes, in half-widths of the panel.
_RHO, _ALONG, _ACROSS = 4, 2.125, 1.875
_MOST_PANELS, _MOST_NODES, _MOST_PRODUCTS = 60_000, 600_000, 12_000_000


class TooCostly(NoValue):
    """Fewer digits might still be had."""


class _Singular(Exception):
    def __init__(self, point: arb) -> None:
        self.point = point


class _Panel(NamedTuple):
    centre: arb
    radius: arb
    count: int  # type: ignore[assignment]
    error: arb


@cache
def _rule(count: int, bits: int) -> list[tuple[arb, arb]]:
    with ctx.workprec(bits):
        return [arb.legendre_p_root(count, k, weight=True) for k in range(count)]


class Quadrature:
    def __init__(self, function: Function, points: Sequence[acb], tolerance: arb) -> None:
        self.function = function
        self.integrand = Integrand(*function)
        self.points = points
        self.lowest = min((s.real.lower() for s in points), default=arb(0))
        self.highest = max((s.real.upper() for s in points), default=arb(0))
        self.frequency = max((s.imag.abs_upper() for s in points), default=arb(0))
        self.tolerance = tolerance / 1024  # for each panel; the errors that really arise are summed
        self.largest = tolerance
        self.tried = 0

    def kernel(self, times: arb, across: arb) -> arb:
        """A bound on |exp(-st)| for every s and every t in a box."""
        exponents = [
            -sigma * end for sigma in (self.lowest, self.highest) for end in (times.lower(), times.upper())
        ]
        return (max(exponent.upper() for exponent in exponents) + self.frequency * across).exp()

    def panels(self, start: arb, stop: arb) -> Iterator[_Panel]:
        pending, most = [(start, stop)], 48 + ctx.prec // 3
        while pending:
            low, high = pending.pop()
            centre, radius = (low + high) / 2, (high - low) / 2
            self.tried += 1
            if self.tried > _MOST_PANELS:
                raise TooCostly("the integrand oscillates too much or decays too slowly")
            segment = low.union(high)
            direct = self.integrand.at(acb(segment))
            size = (2 * radius * abs(direct) * self.kernel(segment, arb(0))).upper()
            if size < self.tolerance:
                yield _Panel(centre, radius, 0, size)
                continue
            box = acb(centre + arb(0, _ALONG * radius.upper()), arb(0, _ACROSS * radius.upper()))
            value = self.integrand.on_box(box, acb(segment)) if direct.is_finite() else direct
            bound = (abs(value) * self.kernel(box.real, box.imag.upper()) * radius * 64 / 15).upper()
            needed = (
                float((bound / self.tolerance + 1).log()) / (2 * math.log(_RHO))
                if bound.is_finite()
                else math.inf
            )
            if needed < most:
                count = 4 * math.ceil(needed / 4 + 0.25)
                self.largest = self.largest.max(size.min(bound))
                yield _Panel(centre, radius, count, bound / (_RHO**2 - 1) / arb(_RHO) ** (2 * count - 2))
            elif low.is_zero() and not value.is_finite() and radius < stop * 2.0**-24 and radius < 2.0**-10:
                raise _Singular(low)
            elif not direct.is_finite() and radius < centre * 2.0**-56:
                raise _Singular(centre)
            else:
                middle = centre if low.is_zero() or high < 8 * low else (low * high).sqrt()
                pending += [(middle.mid(), high), (low, middle.mid())]

    def plan(self, stop: arb) -> tuple[list[_Panel], list[End]]:
        """Panels for the whole range but the pieces beside singular points, which turn up on the way."""
        singular: list[Scalar] = []
        while True:
            ends: list[End] = []
            edges = [arb(0)]
            places = [enclose(point, ctx.prec).real for point in singular]
            for point, place in zip(singular, places):
                gaps = [abs(place - other) for other in (*places, arb(0), stop) if not place.overlaps(other)]
                allowed = self.tolerance / self.kernel(place, arb(0))
                for direction in (-1, 1) if point else (1,):
                    size = abs(self.lowest).max(abs(self.highest)) + self.frequency
                    ends.append(
                        end_piece(
                            self.function,
                            point,
                            direction,
                            min(gap.lower() for gap in gaps) / 4,
                            size,
                            allowed.min(arb(2) ** -50),
                        )
                    )
                    edges.append(place + direction * ends[-1].width)
            edges = [*edges[bool(singular and not singular[0]) :], stop]
            try:
                return [
                    panel for k in range(0, len(edges), 2) for panel in self.panels(edges[k], edges[k + 1])
                ], ends
            except _Singular as found:
                point_found = ZERO if found.point.is_zero() else identify(found.point, self.integrand)
                if point_found is None or point_found in singular or len(singular) > 20:
                    near = f"{self.function.variable} = {found.point.str(8, radius=False)}"
                    raise NoValue(f"the function has a pole or another singularity near {near}") from None
                singular = ascending([*singular, point_found], lambda point: point)

    def integrals(self, stop: arb) -> list[acb]:
        panels, ends = self.plan(stop)
        nodes = sum(panel.count for panel in panels)
        if nodes > _MOST_NODES * 100 // (ctx.prec + 20) + 20_000 or nodes * len(self.points) > max(
            _MOST_PRODUCTS, 5000 * len(self.points)
        ):
            raise TooCostly("the integrand oscillates too much or decays too slowly")
        error = sum((panel.error for panel in panels), arb(0)).upper()
        bits = max(ctx.prec, 40 + int(float((self.largest / self.tolerance).log()) / math.log(2)))
        if bits > 20 * ctx.prec + 5000:
            raise TooCostly("the integrand is far larger than its integral")
        with ctx.workprec(32 * math.ceil(bits / 32)):
            samples = [sample for panel in panels if panel.count for sample in self.samples(panel)]
            results = []
            for s in self.points:
                total = sum([value * (s * time).exp() for time, value in samples], acb(0))
                total += sum((end.transform(s) for end in ends), acb(0))
                results.append(widened(total, error))
                report_progress(len(results), len(self.points), "points")
        return results

    def samples(self, panel: _Panel) -> Iterator[tuple[acb, acb]]:
        """-t and the weighted value of f at each node."""
        centre, radius, count, _ = panel
        allowed = self.tolerance / (radius * self.kernel(centre + arb(0, radius.upper()), arb(0)))

        def node(index: int) -> acb:
            return acb(centre + radius * _rule(count, ctx.prec)[index][0])

        for index, (_, weight) in enumerate(_rule(count, ctx.prec)):
            yield (
                -node(index),
                accurately(self.integrand.at, partial(node, index), allowed) * (weight * radius),
            )
