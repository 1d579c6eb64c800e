"""Singular points of an integrand. Right beside one, its local expansion stands in for it."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from flint import acb, arb, ctx, fmpq

from bellcli.constants.algebra.field import PI, Scalar
from bellcli.constants.algebra.trees import describe, to_expression
from bellcli.constants.decision.order import is_at_most
from bellcli.constants.enclosure.balls import enclose
from bellcli.constants.values import powers
from bellcli.errors import BellError
from bellcli.laplace.local import expand_function
from bellcli.numerics.growth import exact
from bellcli.numerics.integrand import Integrand, NoValue, accurately
from bellcli.syntax import tree
from bellcli.syntax.function import Function
from bellcli.syntax.tree import Symbol

_ORDER = 10
_KERNEL_STEP = 16  # the piece is at most 1/(16 |s|) long, so each power of s*x gains four bits


class End(NamedTuple):
    """The piece from `point` to point + direction*width."""

    point: arb
    direction: int
    width: arb
    moments: list[acb]  # the integrals of f * x^k/k!
    error: arb

    def transform(self, s: acb) -> acb:
        total = acb(0)
        for moment in reversed(self.moments):
            total = total * (-self.direction * s) + moment
        return (total + acb(arb(0, self.error), arb(0, self.error) if not (total.imag.is_zero()) else 0)) * (
            -s * self.point
        ).exp()


def identify(point: arb, integrand: Integrand) -> Scalar | None:
    """A simple exact number close to this one, at which the integrand is singular to 100 digits."""

    def is_singular(candidate: Scalar) -> bool:
        with ctx.workprec(ctx.prec + 1000):
            return not integrand.at(enclose(candidate, ctx.prec) + arb(0, 2.0**-340)).is_finite()

    def simple(value: arb) -> fmpq | None:
        near = exact(value)
        guess = Fraction(int(near.p), int(near.q)).limit_denominator(10_000)
        candidate = fmpq(guess.numerator, guess.denominator)
        return candidate if candidate and abs(candidate - near) < abs(near) / 10**12 else None

    def candidates() -> Iterator[Scalar | None]:
        yield simple(point)
        yield (multiple := simple(point / arb.pi())) and PI * multiple
        yield (square := simple(point * point)) and powers.sqrt(square)
        yield (image := simple(point.exp()) if point < 20 else None) and powers.log(image)

    return next((candidate for candidate in candidates() if candidate and is_singular(candidate)), None)


def _moment(power: arb, log: int, width: arb) -> arb:
    """The integral of x^power log(x)^log from 0 to width."""
    boundary = width ** (power + 1) * width.log() ** log
    return (boundary - (log * _moment(power, log - 1, width) if log else 0)) / (power + 1)


def end_piece(
    function: Function, point: Scalar, direction: int, widest: arb, size: arb, tolerance: arb
) -> End:
    """The piece is narrowed until the function and its expansion differ by too little to matter.

    `size` bounds |s|, and `tolerance` is for the integral without its factor exp(-s*point).
    """
    expression, variable = function
    moved = tree.add(to_expression(point), tree.multiply(tree.Number(direction), Symbol(variable)))
    local = Function(tree.substitute(expression, {variable: moved}), variable)
    where = f"{variable} = {describe(point)}"
    try:
        parts = expand_function(local, _ORDER, integrable=False).parts
    except BellError:
        raise NoValue(f"the function is singular at {where}, in a way that could not be settled") from None
    terms = [term for part in parts if not part.delay for term in part.terms]
    if any(is_at_most(term.power, -1) for term in terms):
        raise NoValue(f"the function has a pole at {where}, so no transform exists")
    numeric = [
        (enclose(power, ctx.prec).real, log, enclose(value, 2 * ctx.prec)) for power, log, value in terms
    ]
    at = Integrand(*local).at
    width = arb(2) ** int(exact(widest.min(1 / (_KERNEL_STEP * size + 1)).log() / arb(2).log()).floor())
    for part in parts:
        while part.delay and not width * 2 < enclose(part.delay, ctx.prec).real:
            width /= 2

    def mismatch(x: arb) -> arb:
        series = sum((value * x**power * x.log() ** log for power, log, value in numeric), acb(0))
        return abs(accurately(at, lambda: acb(x), tolerance / x / 256) - series).upper()

    for _ in range(200):
        error = 8 * width * mismatch(width).max(mismatch(width * 5 / 8)).max(mismatch(width / 4))
        if error < tolerance:
            break
        width /= 2
    else:
        raise NoValue(f"the singularity at {where} could not be resolved")
    moments, count = [], ctx.prec // 4 + 2
    for k in range(count):
        moments.append(
            sum((value * _moment(power + k, log, width) for power, log, value in numeric), acb(0))
            / arb.fac_ui(k)
        )
    return End(
        enclose(point, ctx.prec).real,
        direction,
        width,
        moments,
        error + abs(moments[0]) * arb(2) ** -ctx.prec,
    )
