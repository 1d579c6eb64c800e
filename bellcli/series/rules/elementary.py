"""Powers, exp, log and abs. These alone make and remove poles, roots and logarithms of the variable."""

from __future__ import annotations

from flint import fmpq

from bellcli.constants import powers, values
from bellcli.constants.decide import conjugate, is_evidently_real, is_negative_real, part_sign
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
from bellcli.notes import note
from bellcli.series import kernels
from bellcli.series.composition import finite_limit, leading_term, limit, side, substitute
from bellcli.series.dense import polynomial
from bellcli.series.germ import ESSENTIAL, PLAIN, Factor, Germ, OutsideClass
from bellcli.series.series import Block, Series, Term


def _factor_out(series: Series) -> tuple[Term, Series]:
    """The leading term c*x^v and h, such that the series is c*x^v*(1 + h)."""
    term, series = leading_term(series)
    if term.log:
        raise OutsideClass("would need a logarithm inside a root, a logarithm or a denominator")
    return term, finite_limit(series.shift(-term.power) * (1 / term.coefficient))[1]


def _turns(coefficient: Scalar, series: Series) -> int:
    """-1 if the series runs just below the cut of the logarithm, where the argument is near -pi."""
    return min(side(series), 0) if is_negative_real(coefficient) else 0


def _power_of_variable(series: Series, exponent: Scalar, delay: Scalar = ZERO) -> Germ:
    """The series times x^exponent * exp(-delay/x)."""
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
    if factor != PLAIN and whole is None:
        note("the parameters in exponents are taken as real")
    if whole is not None and whole >= 0:
        return Germ.of(series**whole, Factor(factor.exponent * whole, factor.delay * whole))
    if series.is_zero:
        return Germ.of(series.constant(powers.power(ZERO, exponent)))
    term, h = _factor_out(series)
    scale = powers.power(term.coefficient, exponent)
    if whole is None and _turns(term.coefficient, series):
        scale = scale * powers.exp(-2 * PI * IMAGINARY_UNIT * exponent)
    result = substitute(h, lambda inner, length: kernels.power(inner, length, exponent)) * scale
    result.real = result.real and series.real
    return _power_of_variable(result, (term.power + factor.exponent) * exponent, factor.delay * exponent)


def reciprocal(series: Series) -> Series:
    return power(series, -ONE).plain()


def sqrt(series: Series) -> Series:
    return power(series, HALF).plain()


def log(argument: Series | Germ) -> Series:
    factor, series = Germ.of(argument).single()
    if factor != PLAIN and (parameters(factor.exponent) or parameters(factor.delay)):
        note("the parameters in exponents are taken as real")
    if not is_evidently_real(factor.delay):
        raise OutsideClass("crosses the cut of the logarithm without end")
    term, h = _factor_out(series)
    value = powers.log(term.coefficient) + 2 * PI * IMAGINARY_UNIT * _turns(term.coefficient, series)
    growth = Series.monomial(term.power + factor.exponent, h.reach, log=1) + Series.monomial(
        -factor.delay, h.reach, -ONE
    )
    return substitute(h, kernels.log) + growth + value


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
    return _power_of_variable(substitute(h, kernels.exp) * powers.exp(value), exponent, delay)


def absolute(argument: Series | Germ) -> Germ:
    factor, series = Germ.of(argument).single()
    if series.is_zero:
        return Germ.of(series)
    if not all(map(is_evidently_real, factor)):
        raise OutsideClass("is the modulus of a power with a complex exponent")
    term, series = leading_term(series)
    unit = series * (1 / term.coefficient)
    if any(parameters(value) for value in (*factor, *[term.coefficient for term in unit.terms()])):
        note("the parameters inside abs are taken as real")
    if series.real:
        return Germ.of(unit * (values.absolute(term.coefficient) * (-1) ** term.log), factor)
    blocks = []
    for block in series.blocks:
        mirrored = [value for value in map(conjugate, block.values.coeffs()) if value is not None]
        if len(mirrored) < block.values.length():
            raise OutsideClass("needs the modulus of a constant whose conjugate is not known")
        blocks.append(Block(block.start, block.log, polynomial(mirrored)))
    square = series * series.like(blocks, series.precision)
    return Germ.of(sqrt(Series(square.blocks, square.precision, square.reach, True)), factor)
