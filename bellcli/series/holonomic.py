"""f(c + h) for a function f with a linear differential equation, far faster than by composition.

The equation of f is written with the Euler operator D = z d/dz, as the sum of p_j(z) D^j f = 0. Putting
z = c + h(x) turns it into one for f(c + h(x)) with series coefficients, which is solved by halving.
"""

from __future__ import annotations

from collections.abc import Sequence

from flint import fmpq, fmpq_poly

from bellcli.constants.field import ONE, ZERO, Scalar, dot, total
from bellcli.series import dense, kernels
from bellcli.series.dense import NOTHING, UNIT, VARIABLE, Dense, multiply, polynomial

Equation = Sequence[Sequence[Scalar]]  # equation[j][i] is the coefficient of z^i D^j

_TERM_BY_TERM = 8  # below this length, a recurrence beats polynomial products


def solve(equation: Equation, point: Scalar, taylor: Sequence[Scalar], h: Dense, length: int) -> Dense:
    """f(point + h) from f's first Taylor coefficients there, which must be enough to single f out."""
    low = dense.valuation(h)
    known = len(taylor) * low
    if known >= length:
        return dense.compose(taylor, h, length)
    if isinstance(h, fmpq_poly):
        kernels.check_growth(h, length)
    operator = _pull_back(equation, point, h, low, length)
    if all(isinstance(value, fmpq) for value in taylor) or not point:
        return _continue(operator, dense.compose(taylor, h, known), known, length)
    # Irrational initial values stay out of the inner loop: they weigh a basis of solutions.
    seeds = [dense.compose([*[ZERO] * k, ONE], h, known) for k in range(len(taylor))]
    return dense.combination(taylor, [_continue(operator, seed, known, length) for seed in seeds])


def _pull_back(equation: Equation, point: Scalar, h: Dense, low: int, length: int) -> list[Dense]:
    """The series A_k such that the sum of A_k (x d/dx)^k annihilates f(point + h)."""
    z = dense.add(h, polynomial([point]))
    pole = low if point else 0  # D = weight/x^pole * x d/dx
    slope = dense.theta(h).right_shift(low)
    rest = dense.subtract(dense.scale(slope, 1 / slope[0]), UNIT)
    weight = kernels.quotient(dense.scale(z.right_shift(low - pole), 1 / slope[0]), rest, length)
    order = len(equation) - 1
    operator: list[Dense] = [NOTHING] * (order + 1)
    power_of_d: list[Dense] = [UNIT]  # x^(j*pole) D^j
    for j, coefficients in enumerate(equation):
        if j:
            lowered = [dense.theta(part, fmpq(-(j - 1) * pole)) for part in power_of_d]
            sums = [dense.add(a, b) for a, b in zip([*lowered, NOTHING], [NOTHING, *power_of_d])]
            power_of_d = [multiply(part, weight, length) for part in sums]
        factor: Dense = NOTHING
        for coefficient in reversed(coefficients):
            factor = dense.add(multiply(factor, z, length), polynomial([coefficient]))
        for k, part in enumerate(power_of_d):
            operator[k] = dense.add(
                operator[k], multiply(factor.left_shift((order - j) * pole), part, length)
            )
    return operator


def _apply(operator: list[Dense], values: Dense, start: int, length: int) -> Dense:
    """The operator on x^start * values, divided by x^start."""
    result: Dense = NOTHING
    for part in operator:
        result = dense.add(result, multiply(part, values, length))
        values = dense.theta(values, fmpq(start))
    return result


def _continue(operator: list[Dense], seed: Dense, known: int, length: int) -> Dense:
    """The solution that begins with the `known` coefficients of `seed`."""
    widest = max(part.length() for part in operator)
    rational = all(isinstance(part, fmpq_poly) for part in (*operator, seed))
    leaf = _TERM_BY_TERM if rational and widest > _TERM_BY_TERM else length
    heads = [part.truncate(leaf).coeffs() for part in operator]
    truncated: dict[int, list[Dense]] = {}

    def block(start: int, count: int, residual: Dense) -> Dense:
        if count <= leaf:
            return _recurrence(heads, start, count, residual)
        half = count // 2
        if count not in truncated:
            truncated[count] = [part.truncate(count) for part in operator]
        first = block(start, half, residual.truncate(half))
        residual = dense.add(residual, _apply(truncated[count], first, start, count)).right_shift(half)
        return dense.add(first, block(start + half, count - half, residual).left_shift(half))

    rest = block(known, length - known, _apply(operator, seed, 0, length).right_shift(known))
    return dense.add(seed, rest.left_shift(known))


def _recurrence(heads: Sequence[Sequence[Scalar]], start: int, count: int, residual: Dense) -> Dense:
    """Term by term. The weights are short numbers, so they are summed before they meet the long ones."""
    width = max(map(len, heads))
    columns = [polynomial([head[lag] if lag < len(head) else ZERO for head in heads]) for lag in range(width)]
    values: list[Scalar] = []
    for n in range(start, start + count):
        weights = [_at(column, n - lag) for lag, column in enumerate(columns[: n - start + 1])]
        owed = residual[n - start] + dot(weights[1:], reversed(values))
        values.append(owed and -owed / weights[0])
    return polynomial(values)


def _at(column: Dense, n: int) -> Scalar:
    if isinstance(column, fmpq_poly):
        return column(n)
    return total(coefficient * n**k for k, coefficient in enumerate(column.coeffs()))


def hypergeometric_equation(upper: Sequence[Scalar], lower: Sequence[Scalar]) -> Equation:
    """D (D + b_1 - 1) ... (D + b_q - 1) - z (D + a_1) ... (D + a_p)."""
    left: Dense = VARIABLE
    right: Dense = UNIT
    size = len(upper) + len(lower) + 2
    for b in lower:
        left = multiply(left, polynomial([b - 1, ONE]), size)
    for a in upper:
        right = multiply(right, polynomial([a, ONE]), size)
    return [[left[j], -right[j]] for j in range(max(left.length(), right.length()))]
