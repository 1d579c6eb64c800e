"""Singular points of an integrand, and the integral over the piece right beside one.

No Gauss rule converges quickly up to a point like t = 0 in log(t). So `bounded_piece` narrows the
piece until `beside` encloses its integral within the tolerance, which is a proof.

Where that fails, `expanded_piece` uses the local expansion. At a distance x from the point, f is close
to a sum of terms c x^p log(x)^m, and exp(-sx) is the sum of (-sx)^k/k!. So on a short piece of width w,

    integral of f exp(-sx) dx = sum of (-s)^k M_k,   where M_k = integral of f x^k/k! dx from 0 to w,

and each moment M_k has a closed form. A power p <= -1 is not integrable, and then no transform exists.

That error is an estimate: the piece is far shorter than any scale that a constant of f sets, and f is compared
with its expansion at three places. Both methods fail at a point that `identify` cannot name.
"""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from functools import reduce
from typing import NamedTuple

from flint import acb, arb, ctx, fmpq

from bellcli.constants.algebra.field import PI, Scalar
from bellcli.constants.algebra.trees import describe, to_expression
from bellcli.constants.decision.order import is_at_most
from bellcli.constants.enclosure.balls import enclose
from bellcli.constants.values import powers
from bellcli.errors import BellError
from bellcli.laplace.local import expand_function
from bellcli.numerics.accuracy import accurately, widened
from bellcli.numerics.beside import Beside
from bellcli.numerics.growth import rational_midpoint
from bellcli.numerics.integrand import Integrand, NoValue, constant
from bellcli.syntax import tree
from bellcli.syntax.function import Function
from bellcli.syntax.tree import Symbol

_ORDER = 10  # of the local expansion
_BITS_PER_MOMENT = 4  # the piece is at most 2^-4/|s| long, so each power of s*x gains so many bits
_SPARE_MOMENTS = 2
_SAMPLES = (1, 0.625, 0.25)  # where f is compared with its expansion, in widths
_SAFETY_FACTOR = 8  # on the largest difference found there
_SAMPLE_SHARE = 256  # rounding in a sample may use up one part in so many of the tolerance
_MOST_HALVINGS = 200
_SCALE_POWER = 2  # an expanded piece is shorter than each constant and its reciprocal, to this power
_MOST_SCALE_BITS = 2000
_BOUNDED_BITS = (4, 8, 12, 16, 24, 32, 40, 48, 64, 80, 96, 128, 160, 192, 256, 320, 400, 512)  # of 1/width

# Naming a singular point.
_LARGEST_DENOMINATOR = 10_000
_CLOSENESS = 10**12  # a fraction must match to one part in so many
_LARGEST_LOGARITHM = 20
_TEST_RADIUS = 2.0**-340  # about 10^-100
_TEST_BITS = 1000


class Pole(NoValue):
    """The function has a pole on the path of integration, or a singularity that cannot be told from one."""


class End(NamedTuple):
    """The piece from `point` to point + direction*width."""

    point: arb
    direction: int
    width: arb
    moments: list[acb]  # the integrals of f * x^k/k!
    error: arb
    proved: bool = False

    def transform(self, s: acb) -> acb:
        """The integral of f(t) exp(-st) over the piece."""
        total = acb(0)
        for moment in reversed(self.moments):  # Horner's rule
            total = total * (-self.direction * s) + moment
        return widened(total, self.error) * (-s * self.point).exp()


def identify(point: arb, integrand: Integrand) -> Scalar | None:
    """A simple exact number close to this one, at which the integrand is singular to 100 digits.

    >>> to_string(identify(arb(1.5707963267948966), Integrand(parse("tan(t)"), "t")))
    'pi/2'
    """
    for candidate in _simple_numbers_near(point):
        if candidate and _is_singular(integrand, candidate):
            return candidate
    return None


def _simple_numbers_near(point: arb) -> Iterator[Scalar]:
    """Those of the forms q, q*pi, sqrt(q) and log(q), for a fraction q."""
    if fraction := _simple_fraction(point):
        yield fraction
    if multiple := _simple_fraction(point / arb.pi()):
        yield PI * multiple
    if square := _simple_fraction(point * point):
        yield powers.sqrt(square)
    if point < _LARGEST_LOGARITHM and (exponential := _simple_fraction(point.exp())):
        yield powers.log(exponential)


def _simple_fraction(value: arb) -> fmpq | None:
    near = rational_midpoint(value)
    guess = Fraction(int(near.p), int(near.q)).limit_denominator(_LARGEST_DENOMINATOR)
    fraction = fmpq(guess.numerator, guess.denominator)
    return fraction if abs(fraction - near) < abs(near) / _CLOSENESS else None


def _is_singular(integrand: Integrand, point: Scalar) -> bool:
    with ctx.workprec(ctx.prec + _TEST_BITS):
        return not integrand.at(enclose(point, ctx.prec) + arb(0, _TEST_RADIUS)).is_finite()


def _moment(power: arb, log: int, width: arb) -> arb:
    """The integral of x^power log(x)^log from 0 to width, by parts.

    >>> float(_moment(arb(0), 2, arb(1)))
    2.0
    """
    boundary = width ** (power + 1) * width.log() ** log
    return (boundary - (log * _moment(power, log - 1, width) if log else 0)) / (power + 1)


def _local(function: Function, point: Scalar, direction: int) -> Function:
    """The function of the distance from the point."""
    expression, variable = function
    moved = tree.add(to_expression(point), tree.multiply(tree.Number(direction), Symbol(variable)))
    return Function(tree.substitute(expression, {variable: moved}), variable) if point else function


def bounded_piece(
    function: Function, point: Scalar, direction: int, widest: arb, largest_s: arb, tolerance: arb
) -> End | None:
    """A piece with a proved error, or None. On it, exp(-sx) is within 2|s|*width of 1.

    >>> piece = bounded_piece(Function(parse("1/sqrt(t)"), "t"), fmpq(0), 1, arb(1), arb(1), arb(1e-9))
    >>> piece.transform(acb(1)).overlaps(acb(arb.pi().sqrt() * piece.width.sqrt().erf()))
    True
    """
    expression, variable = _local(function, point, direction)
    for bits in _BOUNDED_BITS:
        width = arb(2) ** -bits
        if not (width < widest and width * largest_s < 1):
            continue
        try:
            with ctx.workprec(ctx.prec + bits):
                integral, size = Beside(variable, 1 / width).integral(expression)
        except NoValue:
            continue
        error = (integral.rad() + 2 * size * width * largest_s).upper()
        if error < tolerance:
            place = enclose(point, ctx.prec + _TEST_BITS).real
            return End(place, direction, width, [integral.mid()], error, proved=True)
    return None


def _finest_scale(function: Function) -> arb:
    """A bump or a kink beside the point needs a large or a small constant to put it there."""
    finest = arb(1)
    for node in tree.walk(function.expression):
        if not node.names and not tree.is_call(node, tree.LIST) and (size := abs(constant(node))) > 0:
            finest = finest.min(size.min(1 / size) ** _SCALE_POWER).lower()
    if not finest > arb(2) ** -_MOST_SCALE_BITS:
        raise NoValue("the function holds numbers too large or too small to bound")
    return finest


def expanded_piece(
    function: Function, point: Scalar, direction: int, widest: arb, largest_s: arb, tolerance: arb
) -> End:
    """The piece is narrowed until the function and its expansion differ by too little to matter.

    `largest_s` bounds |s|, and `tolerance` is for the integral without its factor exp(-s*point).
    """
    local = _local(function, point, direction)
    where = f"{function.variable} = {describe(point)}"
    try:
        parts = expand_function(local, _ORDER, integrable=False).parts
    except BellError:
        raise NoValue(f"the function is singular at {where}, in a way that could not be settled") from None
    terms = [term for part in parts if not part.delay for term in part.terms]
    if any(is_at_most(term.power, -1) for term in terms):
        raise Pole(f"the function has a pole at {where}, so no transform exists")
    ball_terms = [
        (enclose(power, ctx.prec).real, log, enclose(value, 2 * ctx.prec)) for power, log, value in terms
    ]
    at = Integrand(*local).at
    widest = widest.min(1 / (2**_BITS_PER_MOMENT * largest_s + 1)).min(_finest_scale(function))
    width = arb(2) ** int(rational_midpoint(widest.log() / arb(2).log()).floor())
    for part in parts:  # the piece must end before the next step
        while part.delay and not width * 2 < enclose(part.delay, ctx.prec).real:
            width /= 2

    def mismatch(x: arb) -> arb:
        series = sum((value * x**power * x.log() ** log for power, log, value in ball_terms), acb(0))
        return abs(accurately(at, lambda: acb(x), tolerance / x / _SAMPLE_SHARE) - series).upper()

    for _ in range(_MOST_HALVINGS):
        error = _SAFETY_FACTOR * width * reduce(arb.max, [mismatch(width * share) for share in _SAMPLES])
        if error < tolerance:
            break
        width /= 2
    else:
        raise NoValue(f"the singularity at {where} could not be resolved")
    moments = []
    for k in range(ctx.prec // _BITS_PER_MOMENT + _SPARE_MOMENTS):
        integrals = (value * _moment(power + k, log, width) for power, log, value in ball_terms)
        moments.append(sum(integrals, acb(0)) / arb.fac_ui(k))
    error += abs(moments[0]) * arb(2) ** -ctx.prec  # for the moments that are left out
    return End(enclose(point, ctx.prec + _TEST_BITS).real, direction, width, moments, error)
