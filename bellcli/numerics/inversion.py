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

   If every singularity has |s| < R, then f(3t) is at most of the order of exp(3Rt). For an error of exp(-D),
   which is D/log(10) digits, it is therefore enough that A = 3Rt/2 + D/2. That line is also right of the
   singularities, and the code adds a margin.
3. Sum. The terms fall only like a power of k. But past the singularities they vary smoothly, and then a
   weighted sum of the first n terms of an alternating series has an error that falls exponentially in n.
4. Compare. This is done twice, on different lines and with different weights. Four times the distance
   between the two sums is the estimate of the error.

With Euler's weights this is the method of Abate and Whitt, "Numerical inversion of Laplace transforms of
probability distributions" (1995). A contour that bends to the left needs fewer nodes, but at a late time it
can leave the poles of an oscillation outside, which a vertical line cannot.

The error is an estimate, and so is R, which is read from a few terms of series in 1/s. If a singularity
lies right of both lines, both sums leave out its share, agree, and are wrong. Logarithms can hide one:
1/(s - log(s)^3) has a pole near s = 93. The work grows with Rt, so a very late time is refused.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

from flint import acb, arb, ctx, fmpq

from bellcli.constants.algebra.field import Scalar
from bellcli.constants.algebra.trees import to_expression
from bellcli.constants.enclosure.balls import enclose
from bellcli.laplace.result import Impulse
from bellcli.numerics.accuracy import estimated_error, widened
from bellcli.numerics.delays import split_delays
from bellcli.numerics.integrand import Evaluator, Integrand, NoValue
from bellcli.numerics.sums import logarithmic_sizes, real_float
from bellcli.series.expand import expand, largest_exponent, recording
from bellcli.series.expander import Approach, Expander
from bellcli.series.series import Series
from bellcli.syntax.function import FREQUENCY
from bellcli.syntax.tree import Node, Symbol

# The estimate of R.
_ROOT_TEST_ORDER = 16
_MOST_EXTRA_ORDER = 200  # for a large exponent: 1/(s^50 + 1) shows its radius only 50 powers on
_LARGEST_LOG_RADIUS = 700  # exp() of much more is no float
_RADIUS_MARGIN = 2  # as in Fujiwara's bound on the roots of a polynomial
_LARGEST_RT = 6000

# The search for D. A "decay" is such an exponent: it stands for an error of exp(-D).
_GUARD_DIGITS = 3
_MOST_TRIES = 4
_EXTRA_DECAY = 5  # of the second sum over the first, and of a new try over what the last one lacked
_LEAST_TELLING_DECAY = 2  # a relative error above exp(-2) says nothing about the size of the value
_LARGEST_GUESSED_DECAY = 500

# One sum.
_SHIFT_MARGIN = 8  # added to A, for the constant and the powers of t that exp(3Rt) leaves out
_TERMS_PER_DECAY = 2
_SPARE_TERMS = 20
_BITS_PER_DECAY = 1.45  # 1/log(2), rounded up
_GUARD_BITS = 80

Weights = Callable[[int], list[arb]]


class Inverse:
    """The inverse of a closed form in s. `radius` is R.

    F is a sum of terms exp(-a s) F_a(s). Each a is a delay, and `pieces` maps it to its F_a.

    The inverse of 1/(s^2 + 1) is sin(t), and sin(100) is -0.50636564110975...

    >>> inverse = Inverse(parse("1/(s^2 + 1)"))
    >>> inverse.radius
    2.0
    >>> inverse.piece_at(fmpq(0), fmpq(100), digits=10).real.str(10, radius=False)
    '-0.5063656411'
    >>> sorted(Inverse(parse("(1 - exp(-s))^2/s^2")).pieces)
    [0, 1, 2]
    """

    def __init__(self, expression: Node, impulses: Sequence[Impulse] = ()) -> None:
        expander = _expand_at_infinity(expression)
        # F is singular only where a subexpression is singular or has a zero, so all of them are tested.
        radii = [_root_test(series) for germ in expander.known.values() for _, series in germ.parts]
        self.radius = _RADIUS_MARGIN * max(radii, default=0.0)
        self.pieces = split_delays(expression, expander)
        for delay, order, coefficient in impulses:  # what is left decays, as the sums need
            self.pieces[delay] -= to_expression(coefficient) * Symbol(FREQUENCY) ** order

    def piece_at(self, delay: Scalar, time: Scalar, digits: int) -> acb:
        """The piece that starts at `delay`, a positive `time` after its start.

        The error exp(-D) is absolute and the digits are relative, so a small value needs another try with
        a larger D. The result is a ball: a midpoint and a radius. After the last try, one that holds 0 is
        accepted if its error is below 10^-digits, and any other finite one even with too few digits.
        """
        radius_times_t = self.radius * real_float(time)
        if not radius_times_t < _LARGEST_RT:
            raise NoValue("the time is too late for the fastest part of this function")
        transform = Integrand(self.pieces[delay], FREQUENCY).at
        wanted = (digits + _GUARD_DIGITS) * math.log(10)
        decay = wanted
        for _ in range(_MOST_TRIES):
            first = _bromwich(transform, time, radius_times_t, decay, _euler_weights)
            second = _bromwich(transform, time, radius_times_t, decay + _EXTRA_DECAY, _chebyshev_weights)
            error = estimated_error(first, second)
            ball = widened(second, error)
            if not ball.is_finite():
                break
            shortfall = wanted - ball.rel_accuracy_bits() * math.log(2)
            if shortfall <= 0:
                break
            if shortfall < wanted - _LEAST_TELLING_DECAY:
                decay += shortfall + _EXTRA_DECAY
            else:  # the value is lost in the error, and may be as small as exp(-Rt)
                decay += decay + min(radius_times_t, _LARGEST_GUESSED_DECAY)
        if not ball.is_finite() or (ball.contains(0) and not error < arb(10) ** -digits):
            raise NoValue("two methods of numerical inversion do not agree")
        return ball


def _expand_at_infinity(expression: Node) -> Expander:
    """An expander that knows the series in 1/s of every subexpression."""
    order = _ROOT_TEST_ORDER + min(largest_exponent(expression), _MOST_EXTRA_ORDER)
    tries: list[Expander] = []
    expand(expression, Approach(FREQUENCY, at_infinity=True), fmpq(order), recording(Expander, tries))
    return tries[-1]


def _root_test(series: Series) -> float:
    """The largest |c_p/c_q|^(1/(p - q)) in a sum of c_p/s^p that begins with the power q.

    For a polynomial in s, every root lies within twice this (Fujiwara's bound). For an endless series it
    only estimates the radius outside which the series converges.
    """
    sizes = logarithmic_sizes(series.terms())
    if not sizes:
        return 0.0
    first_power, first_size = sizes[0]
    slopes = [(size - first_size) / (power - first_power) for power, size in sizes if power > first_power]
    return math.exp(min(max(slopes), _LARGEST_LOG_RADIUS)) if slopes else 0.0


def _bromwich(
    transform: Evaluator, time: Scalar, radius_times_t: float, decay: float, weights: Weights
) -> acb:
    """The sum S above, for D = `decay`. The ball covers rounding, and no error of the method.

    Terms of the size exp(A) must cancel down to exp(-D). So both the precision and the count of terms grow
    with A + D; the count is a rule of thumb, which the comparison of two sums tests. The nodes k and -k
    are both evaluated, since f may be complex. Node 0 has the weight 1, and the list of weights begins with
    that of the nodes 1 and -1.
    """
    shift = 3 / 2 * radius_times_t + decay / 2 + _SHIFT_MARGIN  # A
    cancellation = shift + decay
    count = int(_TERMS_PER_DECAY * cancellation) + _SPARE_TERMS
    with ctx.workprec(int(_BITS_PER_DECAY * cancellation) + _GUARD_BITS):
        t = enclose(time, ctx.prec).real
        line, step = arb(shift) / t, arb.pi() / t
        total = transform(acb(line))
        for k, weight in enumerate(weights(count), 1):
            pair = transform(acb(line, k * step)) + transform(acb(line, -k * step))
            total += pair * (-weight if k % 2 else weight)
        return total * arb(shift).exp() / (2 * t)


def _euler_weights(count: int) -> list[arb]:
    """Euler's summation: the mean of the last m + 1 partial sums with binomial weights, for m = count/2.

    Partial sums of an alternating series fall on either side of the limit, and this takes the mean of
    neighbours m times over. The weight of a term is the share of those partial sums that hold it.

    >>> [float(weight) for weight in _euler_weights(6)]
    [1.0, 1.0, 1.0, 0.875, 0.5, 0.125]
    """
    m = count // 2
    from_the_end = []
    share, binomial = 0, 1
    for k in range(m, 0, -1):  # binomial is m choose k
        share += binomial
        from_the_end.append(arb(share) / arb(2) ** m)
        binomial = binomial * k // (m - k + 1)
    return [arb(1)] * (count - m) + from_the_end[::-1]


def _chebyshev_weights(count: int) -> list[arb]:
    """From Cohen, Rodriguez Villegas and Zagier, "Convergence acceleration of alternating series" (2000).

    The weight of term k is the share of the coefficients past x^k in the Chebyshev polynomial T_n(1 + 2x),
    for n = count. If the terms are the moments of a positive measure on [0, 1], the error falls like
    5.83^-n. Ten terms of 1 - 1/2 + 1/3 - ... give seven digits of log(2):

    >>> total = sum((-1) ** k * weight / (k + 1) for k, weight in enumerate(_chebyshev_weights(10)))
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
