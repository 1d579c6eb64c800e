"""Powers of the generating function (8), by FLINT's fast products."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TypeVar

from flint import fmpq, fmpq_mpoly

from bellcli.bell import modular
from bellcli.bell.problem import Element, Problem, Table
from bellcli.constants.algebra.field import ONE, ZERO, Scalar
from bellcli.series import dense, kernels
from bellcli.series.domains.exact import EXACT

T = TypeVar("T")


def series(problem: Problem) -> Table:
    if modular.pays(problem):
        return modular.modular(problem)
    widths, factorials = problem.widths(), problem.factorials(problem.top)
    sequence = problem.to_ordinary(range(1, widths[1] + 1), factorials)
    read: Callable[[Element, int], Element]
    multiply: Callable[[Element, Element, int], Element]
    if isinstance(problem.zero, fmpq_mpoly):  # the last generator of the ring is the series' variable
        last = problem.zero.context().nvars() - 1
        z = problem.zero.context().gen(last)
        base: Element = sum((value * z**i for i, value in enumerate(sequence)), problem.zero)
        read, multiply = (
            (lambda power, i: (power // z**i) % z),
            (lambda a, b, width: _low_product(a, b, z, width)),
        )
    else:
        base, read, multiply = (
            EXACT.polynomial(sequence),
            (lambda power, i: power[i]),
            partial(dense.multiply, EXACT),
        )
    table: Table = {}
    power, reached = None, 0
    for k in sorted(problem.wanted):
        step = _power(base, k - reached, widths[k], multiply)
        power, reached = step if power is None else multiply(power, step, widths[k]), k
        table.update(
            {(n, k): problem.from_ordinary(read(power, n - k), n, k, factorials) for n in problem.wanted[k]}
        )
    return table


def _low_product(first: fmpq_mpoly, second: fmpq_mpoly, z: fmpq_mpoly, width: int) -> fmpq_mpoly:
    """FLINT has no truncated product of such polynomials; each slice meets only what it needs."""
    result = first * 0
    for i in range(width):
        result += (first % z) * z**i * second
        first, second = first // z, second % z ** (width - i - 1)
    return result


def _power(base: T, exponent: int, width: int, multiply: Callable[[T, T, int], T]) -> T:
    result = base
    for bit in bin(exponent)[3:]:
        result = multiply(result, result, width)
        result = multiply(result, base, width) if bit == "1" else result
    return result


def complete(values: list[Scalar], top: int, ordinary: bool) -> list[Scalar]:
    """The complete polynomials up to an index: the coefficients of exp(X), or of 1/(1 - X)."""
    problem = Problem(values, {}, ordinary, ZERO)
    factorials = problem.factorials(top)
    h = EXACT.polynomial([ZERO, *problem.to_ordinary(range(1, top + 1), factorials)])
    sums = (
        kernels.power(EXACT, dense.scale(EXACT, h, -ONE), top + 1, fmpq(-1))
        if ordinary
        else kernels.exp(EXACT, h, top + 1)
    )
    return [problem.from_ordinary(sums[n], n, 0, factorials) for n in range(top + 1)]
