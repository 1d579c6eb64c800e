"""The solutions of one degree of a nonlinear equation, from the top coefficient down.

Write y = x^n (a_n + a_(n-1) u + a_(n-2) u^2 + ...) with u = 1/x, and F(y) = x^h (E_0 + E_1 u + ...). Then E_k holds only
a_n, ..., a_(n-k), and for k > 0 it is linear in the last of them. So one unknown and one equation are added at a time,
and most are solved at once. The system stays small, however high the degree is.

For y'^3 - 4 x y y' + 8 y^2 and n = 2, E_0 = 0 leaves a_2 free. E_1 = 8 a_2^3 + 4 a_2 a_1 gives a_1 = -2 a_2^2, and E_2 gives
a_0 = a_2^3. The other E_k vanish, so y = a_2 (x - a_2)^2.
"""

from __future__ import annotations

from collections.abc import Iterator

from flint import fmpq

from bellcli.constants.algebra import polynomials
from bellcli.constants.algebra.field import ONE, ZERO, Scalar, fraction, parameter
from bellcli.constants.algebra.polynomials import numerator
from bellcli.ode.equation import Equation
from bellcli.ode.indicial import weight
from bellcli.ode.particular.elimination import eliminate
from bellcli.ode.particular.system import Branch, Work

_PER_COEFFICIENT = 100  # units of work


def _split(value: Scalar, name: str, power: int) -> tuple[Scalar, Scalar]:
    """The quotient and the remainder by a power of a parameter."""
    if isinstance(value, fmpq) or (place := polynomials.position(value.ring, name)) is None:
        return (ZERO, value) if power else (value, ZERO)
    high, low = divmod(value.top, value.ring.context.gen(place) ** power)
    return fraction(value.ring, high, value.bottom), fraction(value.ring, low, value.bottom)


def _residual(equation: Equation, series: Scalar, n: int, length: int | None, work: Work) -> Scalar:
    """E_0 + E_1 u + ..., to so many terms or whole. The variable of the equation stands for u."""
    name, u = equation.variable, parameter(equation.variable)

    def cut(value: Scalar) -> Scalar:
        return value if length is None else _split(value, name, length)[1]

    powers = [[ONE, series]]
    for order in range(equation.order):
        series = series * (n - order) - u * polynomials.derivative(series, name)
        powers.append([ONE, series])
    heights = {exponents: n * sum(exponents[1:]) + weight(exponents) for exponents in equation.terms}
    highest = max(heights.values())
    result: Scalar = ZERO
    for exponents, coefficient in equation.terms.items():
        if length is None or highest - heights[exponents] < length:
            term = coefficient * u ** (highest - heights[exponents])
            for known, exponent in zip(powers, exponents[1:]):
                while len(known) <= exponent:
                    known.append(cut(work.times(known[-1], known[1])))
                if exponent:
                    term = cut(work.times(term, known[exponent]))
            result = result + term
    return result


def of_degree(equation: Equation, n: int, centred: bool, work: Work) -> Iterator[Branch]:
    """Triangular systems for all solutions of this degree, with 0 among the constants. `centred` makes a_(n-1) zero.

    >>> [to_string(branch.value) for branch in of_degree(Equation.read("y' = y^2 - x^4 + 2x"), 2, False, Work(10_000))]
    ['x^2']
    """
    name = equation.variable
    work.charge(n * _PER_COEFFICIENT)  # in advance, so that a hopeless degree is refused at once
    stack = [(0, Branch(ZERO))]
    while stack:
        k, branch = stack.pop()
        if k > n:
            conditions = work.in_powers(numerator(_residual(equation, branch.value, n, None, work)), name)
            for found in eliminate(branch.with_equations(*conditions), work):
                items = work.in_powers(found.value, name)
                items += [ZERO] * (n + 1 - len(items))
                yield found._replace(value=polynomials.from_coefficients(items[::-1], name))
            continue
        if not (centred and k == 1):
            branch, unknown = branch.with_unknown()
            branch = branch._replace(value=branch.value + unknown * parameter(name) ** k)
            branch = branch.with_nonzero(unknown) if n and not k else branch
        condition = _split(_residual(equation, branch.value, n, k + 1, work), name, k)[0]
        stack += [(k + 1, part) for part in eliminate(branch.with_equations(condition), work, final=False)]
