"""Where the integral of a transform may be cut off, and for which s it converges.

`growth` bounds a function on one half-line t >= T. This module tries ever later T, since a function may
settle late, and since the tail must fall below a tolerance.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from flint import acb, arb

from bellcli.functions.differentiation import NoDerivative, derivative
from bellcli.numerics.growth import BOUNDED, Growth, HalfLine
from bellcli.numerics.integrand import NoValue
from bellcli.numerics.quadrature import TooCostly
from bellcli.numerics.waves import Wave
from bellcli.syntax.function import Function

# Step k stands for a start T near 2^(k/2): 4, 6, 8, 12, ... up to 2^32, and then in long strides up to 2^192.
_STEPS = (*range(4, 64), *range(64, 400, 16))


def _start(step: int) -> arb:
    return arb(2) ** (step // 2) * (1.5 if step % 2 else 1)


class Tails:
    """Yields each half-line on which the function has a bound. `failure` is the last reason for none.

    >>> stop, tail = Tails(Function(parse("exp(-t)"), "t")).cut(arb(1), arb(1e-10))
    >>> float(stop), tail < 1e-10  # the tail is exp(-2T)/2
    (12.0, True)
    """

    def __init__(self, function: Function) -> None:
        self.function = function
        self.known: dict[int, tuple[HalfLine, Growth | NoValue]] = {}
        self.failure = NoValue("the function could not be bounded for large t")

    def __iter__(self) -> Iterator[tuple[HalfLine, Growth]]:
        for step in _STEPS:
            if step not in self.known:
                line = HalfLine(self.function.variable, _start(step))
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
            if last.factor.is_zero():  # the function ends, so any number left of the point will do
                return real_part - 1
            if real_part > last.scale.rate:
                return arb(last.scale.rate)
            if last.is_sharp:
                break
        if last is None:
            raise self.failure
        bound = f"{float(arb(last.scale.rate)):.6g}"
        if last.is_sharp and real_part < last.scale.rate:
            raise NoValue(
                f"s is left of the abscissa of convergence, Re(s) = {bound}, so the integral diverges"
            )
        raise NoValue(f"the integral could be shown to converge only right of the abscissa Re(s) = {bound}")

    def is_on_abscissa(self, real_part: arb) -> bool:
        """Whether the point lies exactly on the first bound for the abscissa."""
        return bool(real_part == next(iter(self))[1].scale.rate)

    def cut(self, real_part: arb, tolerance: arb) -> tuple[arb, arb]:
        """The first T whose tail is below the tolerance, and the bound on that tail."""
        for line, growth in self:
            if (tail := line.tail(growth, real_part).upper()) < tolerance:
                return line.start, tail
        raise TooCostly("the integrand decays too slowly")

    def cut_wave(self, wave: Wave, points: Sequence[acb], tolerance: arb) -> tuple[arb, arb] | None:
        """The same for a sine wave whose tail is small only because it cancels, as that of sin(t)/t at s = 0.

        Let the wave times exp(-st) turn at the speed v(t), and let B be the amplitude over v. If B tends to 0,
        the tail is by parts at most |B(T)| plus the integral of |B'|, for Re(s) >= 0 (Dirichlet's test). If
        the speed of the wave varies, exp(-st) is counted as a part of B instead.
        """
        variable = self.function.variable
        is_steady = variable not in wave.speed.names
        if wave.order is not None or not all(s.real >= 0 for s in points):
            return None
        try:
            ratio = wave.amplitude if is_steady else wave.amplitude / wave.speed
            change = derivative(ratio, variable)
        except NoDerivative:
            return None
        for step in _STEPS:
            line = HalfLine(variable, _start(step))
            try:
                phase, speed, size, slope = map(line.of, (wave.phase, wave.speed, ratio, change))
                if not (phase.factor.imag.is_zero() and size.scale < BOUNDED):
                    continue
                tail = abs(line.rescaled(size, BOUNDED)) + line.tail(slope, arb(0))
                if not is_steady and (largest := max(s.abs_upper() for s in points)) > 0:
                    tail += largest * line.tail(size, arb(0))
            except NoValue:
                continue
            if is_steady:
                turn = acb(0, 1) * speed.factor
                tail /= min(abs(s + sign * turn).lower() for s in points for sign in (1, -1))
            if tail < tolerance:
                return line.start, tail.upper()
        return None
