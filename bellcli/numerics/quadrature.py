"""The integral of f(t) exp(-st) over [0, T] for many s at once, in ball arithmetic.

The range is cut into panels, and each gets a Gauss-Legendre rule. Let g be analytic with |g| <= M inside the
ellipse that has the foci -1 and 1 and whose half-axes add up to rho. On [-1, 1] the rule with n nodes then
errs by at most

    64/15 * M / ((rho^2 - 1) * rho^(2n - 2)).

See Trefethen, "Approximation Theory and Approximation Practice", Theorem 19.3. One evaluation on a box around
the ellipse proves that g is analytic and gives M, so n is known before any node is evaluated. A panel that
has no M, or needs too many nodes, is split. The samples of f do not depend on s, so all points share them.

Splitting closes in on each singular point. The pieces beside it go to `ends`, and the plan starts again.
The work grows with the count of oscillations up to T, and past fixed bounds it ends in `TooCostly`.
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
from bellcli.numerics.accuracy import accurately, widened
from bellcli.numerics.beside import Cancelling
from bellcli.numerics.ends import End, Pole, bounded_piece, expanded_piece, identify
from bellcli.numerics.integrand import NoValue
from bellcli.syntax.function import Function

_RHO = 4
_STEPS_PAST = (1.01, 1.3)  # factors that lead from a point with no value to points right of it
_ALONG, _ACROSS = (_RHO + 1 / _RHO) / 2, (_RHO - 1 / _RHO) / 2  # the half-axes of the ellipse
_PANEL_SHARE = 1024  # a panel may use one part in so many of the tolerance; the real errors are summed
_NODE_STEP = 4  # counts of nodes are multiples of this, so that few rules are computed
_BASE_NODES, _BITS_PER_NODE = 48, 3  # a panel may have 48 nodes, and one more for every 3 bits
_LOPSIDED = 8  # a panel whose ends have this ratio is split at their geometric mean

# A panel with no finite bound holds a singular point once its radius is so small.
_TINY_AT_ZERO, _TINY_SHARE_OF_RANGE = 2.0**-10, 2.0**-24
_TINY_SHARE_OF_CENTRE = 2.0**-56
_NEAR_END, _CANCELLING_SHARE, _HOPELESS_SHARE = 2.0**-6, 2.0**-12, 2.0**-18  # see `Quadrature.cancels`
_MOST_SINGULAR_POINTS = 20
_END_SHARE_OF_GAP = 4  # an end piece covers at most one part in so many of the way to the next point
_LOOSEST_END = 2.0**-50  # the tolerance of an expanded piece, whose error is only an estimate

# Bounds on the work. It is counted and not timed, so that all machines give up alike.
MOST_PANELS = 60_000
_MOST_NODE_BITS, _OVERHEAD_BITS, _FREE_NODES = 60_000_000, 20, 20_000  # a node costs precision + overhead
_MOST_PRODUCTS, _FREE_NODES_PER_POINT = 12_000_000, 5000  # a product is one node at one point
_MOST_PRECISION_FACTOR, _FREE_BITS = 20, 5000

_ORIGIN = arb(0)
_GUARD_BITS = 40
_PRECISION_STEP = 32  # precisions are multiples of this, again so that few rules are computed


class TooCostly(NoValue):
    """Fewer digits might still be had."""


class _Singular(Exception):
    """Splitting has closed in on a point, so the plan must start again."""

    def __init__(self, point: arb) -> None:
        self.point = point


class _Cancels(Exception):
    """The panels cannot be graded down to a bounded piece, so wider, expanded pieces must serve."""


class _Panel(NamedTuple):
    centre: arb
    radius: arb
    nodes: int  # none, if the whole integral is within the error
    error: arb


@cache
def _rule(count: int, bits: int) -> list[tuple[arb, arb]]:
    """The nodes and weights of the Gauss-Legendre rule on [-1, 1]."""
    with ctx.workprec(bits):
        return [arb.legendre_p_root(count, k, weight=True) for k in range(count)]


class Quadrature:
    """The integrals of one function at some points s, to an absolute tolerance.

    >>> quadrature = Quadrature(Function(parse("t"), "t"), [acb(1)], arb(1e-12))
    >>> [ball] = quadrature.integrals(arb(1))
    >>> ball.overlaps(1 - 2 / acb(1).exp()), ball.rad() < 1e-12
    (True, True)
    """

    def __init__(
        self, function: Function, points: Sequence[acb], tolerance: arb, most_panels: int = MOST_PANELS
    ) -> None:
        self.function = function
        self.integrand = Cancelling(*function)
        self.points = points
        self.least_real_part = min((s.real.lower() for s in points), default=arb(0))
        self.greatest_real_part = max((s.real.upper() for s in points), default=arb(0))
        self.frequency = max((s.imag.abs_upper() for s in points), default=arb(0))
        self.largest_s = abs(self.least_real_part).max(abs(self.greatest_real_part)) + self.frequency
        self.tolerance = tolerance / _PANEL_SHARE
        self.largest_integral = tolerance  # over one panel; it tells how many bits may cancel
        self.panels_left = most_panels
        self.proved = True  # until a piece beside a singular point is only estimated
        self.may_bound_ends = True
        self.places: list[arb] = []  # the singular points
        self.extra_bits = 0  # to tell the nodes beside a singular point from that point

    def kernel_bound(self, times: arb, height: arb) -> arb:
        """A bound on |exp(-st)| for every s, and every t with Re(t) in `times` and |Im(t)| <= height."""
        real_parts = (self.least_real_part, self.greatest_real_part)
        exponents = [-real_part * end for real_part in real_parts for end in (times.lower(), times.upper())]
        return (max(exponent.upper() for exponent in exponents) + self.frequency * height).exp()

    def panels(self, start: arb, stop: arb) -> Iterator[_Panel]:
        """Panels from left to right, each within the tolerance."""
        pending = [(start, stop)]
        while pending:
            low, high = pending.pop()
            self.panels_left -= 1
            if self.panels_left < 0:
                raise TooCostly("the integrand oscillates too much or decays too slowly")
            if panel := self.panel(low, high, stop):
                yield panel
            else:
                middle = (low + high) / 2 if low.is_zero() or high < _LOPSIDED * low else (low * high).sqrt()
                pending += [(middle.mid(), high), (low, middle.mid())]

    def panel(self, low: arb, high: arb, stop: arb) -> _Panel | None:
        """The rule for one panel of a range that ends at `stop`, or None if the panel must be split."""
        centre, radius = (low + high) / 2, (high - low) / 2
        segment = low.union(high)
        on_segment = self.integrand.at(acb(segment))
        integral_bound = (2 * radius * abs(on_segment) * self.kernel_bound(segment, arb(0))).upper()
        if integral_bound < self.tolerance:
            return _Panel(centre, radius, 0, integral_bound)
        # At a kink, the midpoint rule errs by at most the length times the spread of the integrand.
        spread = 2 * on_segment.rad() + abs(on_segment) * self.largest_s * radius
        if (error := (2 * radius * spread * self.kernel_bound(segment, arb(0))).upper()) < self.tolerance:
            return _Panel(centre, radius, 1, error)

        box = acb(centre + arb(0, _ALONG * radius.upper()), arb(0, _ACROSS * radius.upper()))
        on_box = self.integrand.on_box(box, acb(segment)) if on_segment.is_finite() else on_segment
        maximum = abs(on_box) * self.kernel_bound(box.real, box.imag.upper())  # M
        bound = (maximum * radius * 64 / 15).upper()
        if bound.is_finite():
            needed = float((bound / self.tolerance + 1).log()) / (2 * math.log(_RHO))
            if needed < _BASE_NODES + ctx.prec // _BITS_PER_NODE:
                nodes = _NODE_STEP * math.ceil((needed + 1) / _NODE_STEP)
                self.largest_integral = self.largest_integral.max(integral_bound.min(bound))
                return _Panel(centre, radius, nodes, bound / (_RHO**2 - 1) / arb(_RHO) ** (2 * nodes - 2))

        tiny_at_zero = low.is_zero() and radius < stop * _TINY_SHARE_OF_RANGE and radius < _TINY_AT_ZERO
        if tiny_at_zero and not on_box.is_finite():
            raise _Singular(low)
        if not on_box.is_finite() and self.cancels(centre, radius):
            raise _Cancels
        if not on_segment.is_finite():
            distance = min(abs(centre - place).upper() for place in (_ORIGIN, *self.places))
            if radius < distance * _TINY_SHARE_OF_CENTRE:
                raise _Singular(centre)
        return None

    def cancels(self, centre: arb, radius: arb) -> bool:
        """Whether even short panels have no bound all around, near a singular point, as terms cancel."""
        share = _CANCELLING_SHARE if self.may_bound_ends else _HOPELESS_SHARE
        for place in self.places:
            gap = centre - place
            if abs(gap) < _NEAR_END and radius < abs(gap) * share:
                others = (place + gap * step + arb(0, radius.upper()) for step in _STEPS_PAST)
                return not any(
                    self.integrand.on_box(acb(x, arb(0, radius.upper())), acb(x)).is_finite() for x in others
                )
        return False

    def plan(self, stop: arb, start: arb = _ORIGIN) -> tuple[list[_Panel], list[End]]:
        """Panels for the whole range but the pieces beside singular points, which turn up on the way."""
        singular: list[Scalar] = []
        while True:
            ends = self.ends(singular, start, stop)
            self.places = [end.point for end in ends]
            shares = (float((end.point / end.width + 1).log()) / math.log(2) for end in ends)
            self.extra_bits = math.ceil(max(shares, default=0))
            try:
                with ctx.workprec(ctx.prec + self.extra_bits):
                    # The panels fill the gaps: up to the first piece, from the second to the third, and so on.
                    edges = [start, *(end.point + end.direction * end.width for end in ends), stop]
                    if singular and not singular[0]:  # the first piece begins at 0
                        del edges[0]
                    if ends and ends[-1].direction < 0:  # the last piece ends at `stop`
                        del edges[-1]
                    gaps = zip(edges[::2], edges[1::2])
                    return [panel for low, high in gaps for panel in self.panels(low, high)], ends
            except _Cancels:
                if not self.may_bound_ends:
                    raise NoValue("terms cancel too much beside a singular point") from None
                self.may_bound_ends = False
            except _Singular as found:
                point = ZERO if found.point.is_zero() else identify(found.point, self.integrand)
                if point is None or point in singular or len(singular) > _MOST_SINGULAR_POINTS:
                    raise self.failure_near(found.point) from None
                singular = ascending([*singular, point], lambda item: item)

    def failure_near(self, point: arb) -> NoValue:
        """Past a singular point there are values again. Where there are none, Arb has only given up."""
        near = f"{self.function.variable} = {point.str(8, radius=False)}"
        if not any(self.integrand.at(acb((point * step).mid())).is_finite() for step in _STEPS_PAST):
            return NoValue(f"the function could not be evaluated from {near} on")
        return Pole(f"the function has a pole or another singularity near {near}")

    def ends(self, singular: list[Scalar], start: arb, stop: arb) -> list[End]:
        """The pieces on both sides of each singular point, from left to right; at the ends, only inward."""
        places = [enclose(point, ctx.prec).real for point in singular]
        ends = []
        for point, place in zip(singular, places):
            gaps = [abs(place - other) for other in (*places, start, stop) if not place.overlaps(other)]
            widest = min(gap.lower() for gap in gaps) / _END_SHARE_OF_GAP
            tolerance = self.tolerance / self.kernel_bound(place, arb(0))
            for direction in (-1,) if place.overlaps(stop) else (-1, 1) if point else (1,):
                piece = (self.function, point, direction, widest, self.largest_s)
                end = bounded_piece(*piece, tolerance)
                if end is None or not self.may_bound_ends:
                    end = expanded_piece(*piece, tolerance.min(arb(_LOOSEST_END)))
                ends.append(end)
        return ends

    def require_affordable(self, nodes: int) -> None:
        most_nodes = _MOST_NODE_BITS // (ctx.prec + _OVERHEAD_BITS) + _FREE_NODES
        too_many_products = nodes > _FREE_NODES_PER_POINT and nodes * len(self.points) > _MOST_PRODUCTS
        if nodes > most_nodes or too_many_products:
            raise TooCostly("the integrand oscillates too much or decays too slowly")

    def precision(self) -> int:
        """Enough bits for the largest panel to cancel down to the tolerance."""
        cancelled = int(float((self.largest_integral / self.tolerance).log()) / math.log(2))
        bits = max(ctx.prec, cancelled + _GUARD_BITS) + self.extra_bits
        if bits > _MOST_PRECISION_FACTOR * ctx.prec + _FREE_BITS:
            raise TooCostly("the integrand is far larger than its integral")
        return _PRECISION_STEP * math.ceil(bits / _PRECISION_STEP)

    def integrals(self, stop: arb, start: arb = _ORIGIN) -> list[acb]:
        """The integral from `start` to `stop`, at each point."""
        panels, ends = self.plan(stop, start)
        self.proved = all(end.proved for end in ends)
        self.require_affordable(sum(panel.nodes for panel in panels))
        error = sum((panel.error for panel in panels), arb(0)).upper()
        with ctx.workprec(self.precision()):
            samples = [sample for panel in panels if panel.nodes for sample in self.samples(panel)]
            results = []
            for s in self.points:
                total = sum([value * (s * minus_t).exp() for minus_t, value in samples], acb(0))
                total += sum((end.transform(s) for end in ends), acb(0))
                results.append(widened(total, error))
                report_progress(len(results), len(self.points), "points")
        return results

    def samples(self, panel: _Panel) -> Iterator[tuple[acb, acb]]:
        """-t and the weighted value of f at each node."""
        centre, radius, count, _ = panel
        allowed = self.tolerance / (radius * self.kernel_bound(centre + arb(0, radius.upper()), arb(0)))

        def node(index: int) -> acb:
            return acb(centre + radius * _rule(count, ctx.prec)[index][0])

        for index, (_, weight) in enumerate(_rule(count, ctx.prec)):
            value = accurately(self.integrand.at, partial(node, index), allowed)
            yield -node(index), value * (weight * radius)
