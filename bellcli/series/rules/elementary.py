"""Powers, exp, log and abs. These alone make and remove poles, roots and logarithms of the variable."""

from __future__ import annotations

from flint import fmpq

from bellcli.constants import powers, values
from bellcli.constants.adoption import adopt
from bellcli.constants.decide import part_sign, settled
from bellcli.constants.field import (
    HALF,
    IMAGINARY_UNIT,
    ONE,
    PI,
    ZERO,
    Scalar,
    as_integer,
    parameters,
    rational_part,
)
from bellcli.constants.realness import Proviso, jointly, real_if
from bellcli.series import kernels
from bellcli.series.branches import ABOVE, ALONG, on_cut, side
from bellcli.series.composition import finite_limit, leading_term, limit, substitute
from bellcli.series.dense import polynomial
from bellcli.series.germ import ESSENTIAL, Factor, Germ, OutsideClass
from bellcli.series.line import REAL, line_of, real_on
from bellcli.series.series import Series, Term


def _factor_out(series: Series) -> tuple[Term, Series]:
    """The leading term c*x^v and h, such that the series is c*x^v*(1 + h)."""
    term, series = leading_term(series)
    if term.log:
        raise OutsideClass("would need a logarithm inside a root, a logarithm or a denominator")
    return term, finite_limit(series.shift(-term.power) * (1 / term.coefficient))[1]


def _turns(coefficient: Scalar, series: Series) -> int:
    """-1 if the series runs just below the cut of the logarithm, where the argument is near -pi."""
    return min(side(series), 0) if on_cut(coefficient, series, (ALONG, ABOVE)) else 0


def _require_real(factor: Factor) -> None:
    """Else its argument winds round 0 without end, and (x^a)^b is not x^(a*b)."""
    if not adopt(factor.proviso):
        raise OutsideClass("crosses a branch cut without end: it holds a power with a complex exponent")


def _line_conditions(series: Series) -> Proviso:
    """The conditions under which the series over its first term is real."""
    return None if series.line is None else series.line.conditions


def _power_of_variable(series: Series, exponent: Scalar, delay: Scalar = ZERO) -> Germ:
    """The series times x^exponent * exp(-delay/x)."""
    exponent = settled(exponent)
    if parameters(exponent):
        plain = rational_part(exponent)
        return Germ.of(series.shift(plain), Factor(exponent - plain, delay))
    if part_sign(exponent, imaginary=True):
        raise OutsideClass("oscillates without end: it is a power with a complex exponent")
    return Germ.of(series.shift(exponent), Factor(ZERO, delay))


def power(base: Series | Germ, exponent: Scalar) -> Germ:
    germ, whole = Germ.of(base), as_integer(exponent)
    if whole is not None and whole >= 0 and len(germ.parts) > 1:
        half = power(germ, fmpq(whole // 2)) if whole else Germ.of(Series.monomial(ONE, germ.reach))
        return half if not whole else half * half * germ if whole % 2 else half * half
    factor, series = germ.single()
    if whole is None:
        _require_real(factor)
    if whole is not None and whole >= 0:
        return Germ.of(series**whole, Factor(factor.exponent * whole, factor.delay * whole))
    if series.is_zero:
        return Germ.of(series.constant(powers.power(ZERO, exponent)))
    term, h = _factor_out(series)
    turned = whole is None and _turns(term.coefficient, series)
    scale = powers.power(term.coefficient, exponent)
    if turned:
        scale = scale * powers.exp(-2 * PI * IMAGINARY_UNIT * exponent)
    unit = substitute(h, lambda inner, length: kernels.power(inner, length, exponent))
    result = unit.on(line_of(ONE, jointly([_line_conditions(series), real_if(exponent)]))) * scale
    return _power_of_variable(result, (term.power + factor.exponent) * exponent, factor.delay * exponent)


def reciprocal(series: Series) -> Series:
    return power(series, -ONE).plain()


def sqrt(series: Series) -> Series:
    return power(series, HALF).plain()


def log(argument: Series | Germ) -> Series:
    factor, series = Germ.of(argument).single()
    _require_real(factor)
    term, h = _factor_out(series)
    value = 2 * PI * IMAGINARY_UNIT * _turns(term.coefficient, series) + powers.log(term.coefficient)
    growth = Series.monomial(term.power + factor.exponent, h.reach, log=1) + Series.monomial(
        -factor.delay, h.reach, -ONE
    )
    return substitute(h, kernels.log).on(line_of(ONE, _line_conditions(series))) + growth + value


def exp(argument: Series) -> Germ:
    """exp(-a/x + p*log(x) + c + h) is exp(-a/x) * x^p * exp(c) * exp(h)."""
    delay: Scalar = ZERO
    exponent: Scalar = ZERO
    value, h = limit(argument)
    while value is None:
        term, h = leading_term(h)
        if (term.power, term.log) == (-1, 0):
            delay = -term.coefficient
        elif (term.power, term.log) == (0, 1):
            exponent = term.coefficient
        else:
            raise OutsideClass(ESSENTIAL)
        value, h = limit(h - Series.monomial(term.coefficient, h.reach, term.power, term.log))
    unit = substitute(h, kernels.exp).on(line_of(ONE, real_on(h.line)))
    return _power_of_variable(unit * powers.exp(value), exponent, delay)


def absolute(argument: Series | Germ) -> Germ:
    """|f| for small x. If f stays on a line, that is f times a constant; otherwise it is sqrt(f f*)."""
    factor, series = Germ.of(argument).single()
    if series.is_zero:
        return Germ.of(series)
    if not adopt(factor.proviso):
        raise OutsideClass("is the modulus of a power with a complex exponent")
    term, series = leading_term(series)
    if adopt(_line_conditions(series)):
        size = values.absolute(term.coefficient) * (-1) ** term.log
        return Germ.of((series * (size / term.coefficient)).on(REAL), factor)
    mirrored = [
        block._replace(values=polynomial([*map(values.conjugate, block.values.coeffs())]))
        for block in series.blocks
    ]
    square = (series * series.like(mirrored, series.precision)).on(REAL)
    return Germ.of(sqrt(square).on(REAL), factor)
