"""Finds the numbers of which the decimals in a closed form are roundings, as 1/3 for 0.333 in 1/(s + 0.333).

One choice must fit at every point at once. To let each point have its own would pass 0.5/(s^2 + 0.29) for the
transform of sin(t/2). The method is Levenberg-Marquardt from the decimals as written, with the squared
residual as damping, and with each decimal kept within half a unit of its last digit. It is local, and may
miss a fit if the decimals are so short that the form is far from linear over that range.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress

from flint import acb, arb, arb_mat, ctx, fmpq

from bellcli.check.judges import sampling
from bellcli.errors import BellError
from bellcli.numerics.growth import rational_midpoint
from bellcli.numerics.integrand import NoValue
from bellcli.numerics.inverse.bromwich import Inverse
from bellcli.syntax import tree
from bellcli.syntax.function import FREQUENCY, Function
from bellcli.syntax.tree import Node, Number, Power

_MOST_DECIMALS = 24
_STEPS = 80
_FITTING_DIGITS = 22  # beyond those of the comparison, since the fit is often ill-conditioned
_NOISY_DIGITS = 10  # the last ones of a residual, which need not vanish
_STALLED = 1000  # a step that gains less than one part in so many ends the search
_HALF = fmpq(1, 2)

Residuals = Callable[[Sequence[fmpq]], list[arb]]


def moved(claim: Node, shift: Callable[[], fmpq]) -> Node:
    """Each decimal in turn, moved by `shift()` units of its last digit. A plain exponent, as in s^1.5, is exact."""
    if isinstance(claim, Number):
        return claim if claim.unit is None else Number(claim.value + claim.unit * shift())
    if isinstance(claim, Power) and isinstance(claim.exponent, Number):
        return Power(moved(claim.base, shift), claim.exponent)
    return claim.with_children([moved(child, shift) for child in claim.children]) if claim.children else claim


def _decimal_count(claim: Node) -> int:
    nodes = list(tree.walk(claim))
    exponents = [node.exponent for node in nodes if isinstance(node, Power)]
    written, kept = (
        sum(isinstance(node, Number) and node.unit is not None for node in group)
        for group in (nodes, exponents)
    )
    return written - kept


def unrounded(function: Function, claim: Function, delays_compared: bool) -> Function | None:
    """The claim with the numbers that fit the function, if there are any. Neither side has parameters."""
    count = _decimal_count(claim.expression)
    if count > _MOST_DECIMALS:
        raise NoValue(f"the closed form has more than {_MOST_DECIMALS} decimals, and is not exact as written")
    plan = sampling.plan((function, claim), count + 2, delays_compared)
    points, digits = plan.points[: count + 2], plan.digits + _FITTING_DIGITS
    transformed = sampling.in_frequency((function, claim))
    # From about 0.1 to 10 in equal ratios, over a prime so that none is a special time.
    times = [fmpq(round(997 * 100 ** (k / (count + 3))), 9973) for k in range(count + 4)]
    if function.variable == FREQUENCY and (correct := _inverse_values(function, times, digits)):
        # Far cheaper than an integral for each trial, and better conditioned.
        points, transformed = times, False
    else:
        correct = sampling.side_values(function, points, digits, transformed)

    def candidate(shifts: Sequence[fmpq]) -> Function:
        return Function(moved(claim.expression, iter(shifts).__next__), claim.variable)

    def residuals(shifts: Sequence[fmpq]) -> list[arb]:
        claimed = sampling.side_values(candidate(shifts), points, digits, transformed)
        gaps = [
            (a.mid() - b.mid()) / (1 if b.contains(0) else abs(b).mid()) for a, b in zip(claimed, correct)
        ]
        return [part.mid() for gap in gaps for part in (gap.real, gap.imag)]

    with ctx.workprec(10 * digits):
        shifts = _fit(residuals, count, digits) if count else None
    return None if shifts is None else candidate(shifts)


def _inverse_values(function: Function, times: Sequence[fmpq], digits: int) -> list[acb]:
    """The inverse of a transform without delays. The list is empty if it cannot be had."""
    with suppress(BellError), ctx.workprec(sampling.working_bits(digits)):
        inverse = Inverse(function.expression, float(min(times)), float(max(times)))
        return [inverse.at(time, digits) for time in times]
    return []


def _fit(residuals: Residuals, count: int, digits: int) -> list[fmpq] | None:
    """Shifts from -1/2 to 1/2 at which the residuals vanish. None if they settle at a size that `digits` can show."""
    shifts, step = [fmpq(0)] * count, fmpq(1, 2 ** (2 * digits))
    before = arb("inf")
    for _ in range(_STEPS):
        gaps = residuals(shifts)
        size = sum((gap * gap for gap in gaps), arb(0)).mid()
        if size < arb(100) ** (_NOISY_DIGITS - digits):
            return shifts
        if abs(size - before) < size / _STALLED:
            return None
        slopes = []
        for index in range(count):
            nudged = [shift + step * (k == index) for k, shift in enumerate(shifts)]
            slopes.append([(after - gap) / step for after, gap in zip(residuals(nudged), gaps)])
        shifts, before = _bounded_step(slopes, gaps, shifts, size), size
    raise NoValue("the search for the numbers that were rounded did not end")


def _bounded_step(slopes: list[list[arb]], gaps: list[arb], shifts: list[fmpq], damping: arb) -> list[fmpq]:
    """The least-squares step. The shift that goes furthest out of its range stays at the end, and the rest adapt."""
    following, free = list(shifts), list(range(len(shifts)))
    while free:
        matrix = arb_mat([slopes[index] for index in free])
        normal = matrix * matrix.transpose()
        for k in range(len(free)):  # decimals that act alike, as in 0.5 * 0.67, leave the matrix singular
            normal[k, k] += damping
        change = normal.solve(matrix * arb_mat([[gap] for gap in gaps]), algorithm="approx")
        for k, index in enumerate(free):
            following[index] = rational_midpoint(arb(shifts[index]) - change[k, 0])
        worst = max(free, key=lambda index: abs(following[index]))
        if abs(following[worst]) <= _HALF:
            break
        following[worst] = _HALF if following[worst] > 0 else -_HALF
        gaps = [gap + slope * (following[worst] - shifts[worst]) for gap, slope in zip(gaps, slopes[worst])]
        free.remove(worst)
    return following
