"""The value f(t) of the inverse of a transform F(s), from two different sums for Bromwich's integral.

Bromwich's integral runs up a vertical line to the right of every singularity of F:

    f(t) = 1/(2 pi i) * integral of F(s) exp(st) ds.

1. Discretize. Take the line Re s = A/t, and the trapezoidal rule with the step pi/t. At the node
   s_k = (A + k pi i)/t the factor exp(st) is exp(A) (-1)^k, so the rule is the alternating series

       S = exp(A)/(2t) * sum over all whole k of (-1)^k F(s_k).

2. Place the line. Add up the translates of exp(-Au/t) f(u) by 2t. The sum has the period 2t, and its
   Fourier coefficient k is F(s_k)/(2t). Its Fourier series at u = t gives the error of the rule exactly
   (this is Poisson's summation formula):

       S = f(t) + exp(-2A) f(3t) + exp(-4A) f(5t) + ...

   If every singularity has Re s < c, then f(3t) is at most of the order of exp(3ct). For an error of
   exp(ct - D), which is D/log(10) digits of a function that grows so fast, it is enough that A = ct + D/2.
3. Sum. The terms fall only like a power of k. Up to the height of the singularities they are added as they
   are. Past it they vary smoothly, and then a weighted sum of n more has an error that falls exponentially.
4. Compare. This is done twice, on different lines and with different counts of terms. Four times the distance
   between the two sums is the estimate of the error.

This is the method of Abate and Whitt, "Numerical inversion of Laplace transforms of probability
distributions" (1995), with other weights. A contour that bends to the left needs fewer nodes, but at a late
time it can leave the poles of an oscillation outside, which a vertical line cannot.

Both sums would leave out the share of a singularity that lies right of both lines or above both their ends.
So `singularities` first finds c and that height. The error is still an estimate. The work grows with t times
the height, so a very late time is refused for a function that keeps oscillating.
"""

from __future__ import annotations

import math
from functools import cache

from flint import acb, arb, ctx

from bellcli.constants.algebra.field import Scalar
from bellcli.constants.enclosure.balls import enclose
from bellcli.numerics.accuracy import estimated_error, widened
from bellcli.numerics.integrand import Evaluator, NoValue
from bellcli.numerics.inverse.asymptotics import Asymptotics, require_tame
from bellcli.numerics.inverse.continuation import Continuation
from bellcli.numerics.inverse.singularities import Corner, Singularities
from bellcli.numerics.sums import real_float
from bellcli.syntax import tree
from bellcli.syntax.text import quote
from bellcli.syntax.tree import Call, Node, Power

# The search for D. A "decay" is such an exponent: it stands for an error of exp(-D).
_GUARD_DIGITS = 3
_FIRST_MARGIN = 4  # of the first try over what is wanted
_EXTRA_DECAY = 5  # of the second sum over the first, and of a new try over what the last one lacked
_LEAST_TELLING_DECAY = 2  # a relative error above exp(-2) says nothing about the size of the value
_GROWTH_OF_A_GUESS = 2.25
_LEAST_SHRINKING = 100  # of a ball that settles slowly, while D is doubled
_MOST_EXTRA_DECAY = 3000  # so a value below about 10^-1200 is not told from 0
_MOST_WORK = 2_000_000  # operations for one time, each weighed by its precision: a few seconds
_ELEMENTARY, _ELEMENTARY_COST, _SPECIAL_COST = ("exp", "log", "sinh", "cosh", "tanh", "atan"), 4, 400
_CHEAP_BITS = 600  # a value at this precision costs twice as much as one at none

# One sum.
_SHIFT_MARGIN = 2  # added to A, for the constant and the powers of t that exp(3ct) leaves out
_TERMS_PER_DECAY = 0.62  # a little over 1/log(5.83), the rate of the weights
_MOST_SHIFT = 1e9
_HEIGHT_MARGIN = 1.25
_BITS_PER_DECAY = 1.45  # 1/log(2), rounded up
_GUARD_BITS, _PRECISION_STEP = 50, 64
_PRECISION_FACTORS = (2, 4, 8)
_REAL_TEST = 1e6  # a value of s


class Inverse:
    """The inverse of a transform without delays, at times from `earliest` to `latest`.

    The inverse of 1/(s^2 + 1) is sin(t), and sin(100) is -0.50636564110975...

    >>> Inverse(parse("1/(s^2 + 1)"), 100, 100).at(fmpq(100), digits=10).real.str(10, radius=False)
    '-0.5063656411'
    """

    def __init__(self, transform: Node, earliest: float, latest: float) -> None:
        asymptotics = Asymptotics()
        require_tame(asymptotics.best(transform).scale, transform)
        if asymptotics.has_mixed_delays:
            raise NoValue(f"the delays in {quote(transform)} could not be separated")
        self.transform = _sharpened(Continuation(transform, asymptotics).at)
        self.cost = sum(map(_cost, tree.walk(transform)))
        self.is_real = self.transform(acb(_REAL_TEST)).imag.is_zero()
        self.singularities = Singularities(asymptotics.conditions, earliest, latest, self.is_real)

    def at(self, time: Scalar, digits: int) -> acb:
        """A ball: a midpoint and a radius. The time is positive.

        The error is absolute and the digits are relative, so a small value needs another try with a larger
        D. When the work runs out, the last ball is returned, though it may have too few digits or hold 0.
        """
        t, wanted = real_float(time), (digits + _GUARD_DIGITS) * math.log(10)
        decay, work = wanted + _FIRST_MARGIN, 0.0
        tries: list[tuple[float, acb]] = []
        while decay < wanted + _MOST_EXTRA_DECAY:
            right, height = self.singularities.extent(t, decay + _EXTRA_DECAY)
            plans = [_Plan(Corner(right * t, height * t), decay + extra) for extra in (0, _EXTRA_DECAY)]
            work += sum(plan.work for plan in plans) * self.cost * (1 if self.is_real else 2)
            if not work < _MOST_WORK * max(1.0, wanted / 100) ** 2:
                break
            first, second = (plan.sum(self.transform, time, self.is_real) for plan in plans)
            ball = widened(second, estimated_error(first, second))
            shortfall = wanted - ball.rel_accuracy_bits() * math.log(2) if ball.is_finite() else math.inf
            if shortfall <= 0:
                return ball
            tries.append((decay, ball))
            is_telling = shortfall < wanted - _LEAST_TELLING_DECAY
            decay = decay + shortfall + _EXTRA_DECAY if is_telling else decay * _GROWTH_OF_A_GUESS
        if not tries:
            raise NoValue("the transform may have singularities too far out for so late a time")
        return _checked_for_speed(tries)


def _cost(node: Node) -> int:
    if isinstance(node, Call):
        return _ELEMENTARY_COST if node.name in _ELEMENTARY else _SPECIAL_COST
    return _ELEMENTARY_COST if isinstance(node, Power) else 1


def _sharpened(transform: Evaluator) -> Evaluator:
    """Arb loses digits on some functions, such as K of a middling argument. Those values are taken again."""

    def value_at(s: acb) -> acb:
        value, bits = transform(s), ctx.prec
        for factor in _PRECISION_FACTORS:
            if value.rel_accuracy_bits() > bits - _GUARD_BITS:
                break
            with ctx.workprec(factor * bits):
                value = transform(s.mid())
        return value

    return value_at


def _checked_for_speed(tries: list[tuple[float, acb]]) -> acb:
    """The last of the balls, each given with its D, when none of them had all its digits.

    The error should fall like exp(-D). Near a delay that hides in a special function, as exp(-2s) does in
    exp(-s) I0(s), it falls far more slowly, and then two sums of nearly the same length are wrong alike.
    So the ball is widened by the distance to a sum of half the length, or refused if it has hardly shrunk.
    """
    decay, ball = tries[-1]
    half_decay, half = min(tries[:-1] or tries, key=lambda item: abs(item[0] - decay / 2))
    if not ball.rad() > half.rad() * arb((half_decay - decay) / 2).exp() or len(tries) == 1:
        return ball
    if not ball.rad() * _LEAST_SHRINKING < half.rad():
        raise NoValue("the sums for the inverse settle too slowly, as they do near a jump or a kink")
    return widened(ball, estimated_error(half.mid(), ball.mid()))


class _Plan:
    """The sum S above, for D = `decay` and singularities up to a corner, which is given times t.

    Terms of the size exp(A) must cancel down to exp(ct - D), so the precision and the count of weighted terms
    grow with 3D/2. The count is a rule of thumb, which the comparison of two sums tests.
    """

    def __init__(self, corner: Corner, decay: float) -> None:
        self.shift = corner.right + decay / 2 + _SHIFT_MARGIN  # A
        cancellation = 3 / 2 * decay + _SHIFT_MARGIN
        self.plain, self.weighted = (
            _HEIGHT_MARGIN * corner.height / math.pi,
            int(_TERMS_PER_DECAY * cancellation),
        )
        self.bits = _PRECISION_STEP * math.ceil(
            (_BITS_PER_DECAY * cancellation + _GUARD_BITS) / _PRECISION_STEP
        )
        self.work = (self.plain + self.weighted) * (1 + self.bits / _CHEAP_BITS)
        if not self.shift < _MOST_SHIFT:
            self.work = math.inf

    def sum(self, transform: Evaluator, time: Scalar, is_real: bool) -> acb:
        """The ball covers rounding, and no error of the method. For a real f, node -k mirrors node k."""
        with ctx.workprec(self.bits):
            t = enclose(time, ctx.prec).real
            line, step = arb(self.shift) / t, arb.pi() / t
            weights = [*[arb(1)] * int(self.plain), *_chebyshev_weights(self.weighted, self.bits)]
            total = transform(acb(line))
            for k, weight in enumerate(weights, 1):
                upper = transform(acb(line, k * step))
                pair = 2 * upper.real if is_real else upper + transform(acb(line, -k * step))
                total += pair * (-weight if k % 2 else weight)
            return (acb(total.real) if is_real else total) * arb(self.shift).exp() / (2 * t)


@cache
def _chebyshev_weights(count: int, _bits: int) -> list[arb]:
    """From Cohen, Rodriguez Villegas and Zagier, "Convergence acceleration of alternating series" (2000).

    The weight of term k is the share of the coefficients past x^k in the Chebyshev polynomial T_n(1 + 2x),
    for n = count. If the terms are the moments of a positive measure on [0, 1], the error falls like
    5.83^-n. Ten terms of 1 - 1/2 + 1/3 - ... give seven digits of log(2):

    >>> total = sum((-1) ** k * weight / (k + 1) for k, weight in enumerate(_chebyshev_weights(10, 53)))
    >>> abs(total - arb(2).log()) < 1e-7
    True
    """
    coefficients = [1]
    for k in range(count):
        coefficients.append(coefficients[-1] * 2 * (count + k) * (count - k) // ((2 * k + 1) * (k + 1)))
    total = sum(coefficients)
    share = total
    weights = []
    for coefficient in coefficients[:-1]:
        share -= coefficient
        weights.append(arb(share) / total)
    return weights
