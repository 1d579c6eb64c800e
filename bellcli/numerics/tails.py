"""Where an integral may be cut off."""

from __future__ import annotations

from collections.abc import Iterator

from flint import arb

from bellcli.numerics.growth import Growth, HalfLine
from bellcli.numerics.integrand import NoValue
from bellcli.numerics.quadrature import TooCostly
from bellcli.syntax.function import Function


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
