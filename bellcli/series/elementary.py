"""Powers, exp, log and abs of germs. These alone make and remove poles, roots and logarithms of the variable.

Each writes its argument as a leading term times 1 + h, where h tends to 0, and takes the two apart.
"""

from __future__ import annotations

from functools import partial

from flint import fmpq

from bellcli.constants.algebra.field import (
    HALF,
    IMAGINARY_UNIT,
    ONE,
    PI,
    ZERO,
    Scalar,
    as_integer,
    integer_power,
    parameters,
    rational_part,
)
from bellcli.constants.decision.adoption import adopt
from bellcli.constants.decision.decide import part_sign, settled
from bellcli.constants.decision.realness import Proviso, jointly, real_if
from bellcli.constants.values import evaluation, powers
from bellcli.errors import OutsideClass
from bellcli.functions.calculus import ABOVE, ALONG, BELOW
from bellcli.series import kernels
from bellcli.series.blocks import Term
from bellcli.series.branches import on_cut, side
from bellcli.series.composition import ESSENTIAL, finite_limit, leading_term, limit, substitute
from bellcli.series.domains.domain import Element, Inexact
from bellcli.series.germ import PLAIN, Factor, Germ
from bellcli.series.line import REAL, line_of, real_on
from bellcli.series.series import Series


def _factor_out(series: Series) -> tuple[Term, Series]:
    """The leading term c*x^v and h, such that the series is c*x^v*(1 + h)."""
    term, series = leading_term(series)
    if term.log:
        raise OutsideClass("would need a logarithm inside a root, a logarithm or a denominator")
    return term, finite_limit(series.shift(-term.power) * (1 / term.coefficient))[1]


def _winding(coefficient: Scalar, series: Series) -> Scalar:
    """log(c(1 + h)) - log(c) - log(1 + h). It is -2 pi I if c < 0 and the series runs just below the cut."""
    is_below = on_cut(coefficient, series, (ALONG, ABOVE)) and side(series) == BELOW
    return -2 * PI * IMAGINARY_UNIT if is_below else ZERO


def _require_real(factor: Factor) -> None:
    """Else its argument winds round 0 without end, and (x^a)^b is not x^(a*b)."""
    if not adopt(factor.proviso):
        raise OutsideClass("crosses a branch cut without end: it holds a power with a complex exponent")


def _line_conditions(series: Series) -> Proviso:
    """The conditions under which the series over its first term is real."""
    return None if series.line is None else series.line.conditions


def _times_power(series: Series, exponent: Scalar, delay: Scalar) -> Germ:
    """The series times x^exponent * exp(-delay/x)."""
    exponent = settled(exponent)
    if parameters(exponent):
        plain = rational_part(exponent)
        return Germ.of(series.shift(plain), Factor(exponent - plain, delay))
    if part_sign(exponent, imaginary=True):
        raise OutsideClass("oscillates without end: it is a power with a complex exponent")
    return Germ.of(series.shift(exponent), Factor(ZERO, delay))


def _rational_monomial(germ: Germ) -> Term | None:
    """c x^p, if that is the whole germ and c is rational."""
    if len(germ.parts) != 1:
        return None
    [(factor, series)] = germ.parts
    if (
        factor != PLAIN
        or series.precision is not None
        or [block.values.length() for block in series.blocks] != [1]
    ):
        return None
    [term] = series.terms()
    return term if isinstance(term.coefficient, fmpq) and not term.log else None


def power(base: Germ, exponent: Scalar) -> Germ:
    """(c x^v (1 + h))^p is c^p x^(v p) (1 + h)^p, on the principal branch."""
    whole = as_integer(exponent)
    if whole is not None and (term := _rational_monomial(base)) is not None:  # each term of a claim is one
        return Germ.of(base.ring.monomial(integer_power(term.coefficient, whole), term.power * whole))
    if whole is not None and whole >= 0:
        return base**whole
    factor, series = base.single()
    if whole is None:
        _require_real(factor)
    if series.is_zero:
        return Germ.of(base.ring.monomial(powers.power(ZERO, exponent)))
    term, h = _factor_out(series)
    winding = ZERO if whole is not None else _winding(term.coefficient, series)
    scale = powers.power(term.coefficient, exponent) * powers.exp(winding * exponent)
    unit = substitute(h, partial(kernels.power, exponent=exponent))
    unit = unit.on(line_of(ONE, jointly([_line_conditions(series), real_if(exponent)])))
    return _times_power(unit * scale, (term.power + factor.exponent) * exponent, factor.delay * exponent)


def log(argument: Germ) -> Germ:
    """log(exp(-a/x) c x^v (1 + h)) is -a/x + log(c) + v log(x) + log(1 + h), on the principal branch."""
    factor, series = argument.single()
    _require_real(factor)
    term, h = _factor_out(series)
    constant = _winding(term.coefficient, series) + powers.log(term.coefficient)
    ring = argument.ring
    unbounded = ring.monomial(term.power + factor.exponent, log=1) + ring.monomial(-factor.delay, -ONE)
    return Germ.of(
        substitute(h, kernels.log).on(line_of(ONE, _line_conditions(series))) + unbounded + constant
    )


def exp(argument: Germ) -> Germ:
    """exp(-a/x + p log(x) + c + h) is exp(-a/x) x^p exp(c) exp(h). Any other unbounded term is refused."""
    delay: Scalar = ZERO
    exponent: Scalar = ZERO
    value, h = limit(argument.plain())
    while value is None:
        term, h = leading_term(h)
        if (term.power, term.log) == (-1, 0):
            delay = -term.coefficient
        elif (term.power, term.log) == (0, 1):
            exponent = term.coefficient
        else:
            raise OutsideClass(ESSENTIAL)
        value, h = limit(h - h.ring.monomial(term.coefficient, term.power, term.log))
    unit = substitute(h, kernels.exp).on(line_of(ONE, real_on(h.line)))
    return _times_power(unit * powers.exp(value), exponent, delay)


def _conjugate(element: Element) -> Element:
    return element.conjugate() if isinstance(element, Inexact) else evaluation.conjugate(element)


def absolute(argument: Germ) -> Germ:
    """|f| for small x. If f stays on a line, that is f times a constant; otherwise it is sqrt(f f*).

    An exact result holds only up to the first zero of f, which `laplace/steps.py` looks for.
    """
    factor, series = argument.single()
    if series.is_zero:
        return argument
    if not adopt(factor.proviso):
        raise OutsideClass("is the modulus of a power with a complex exponent")
    term, series = leading_term(series)
    if adopt(_line_conditions(series)):
        size = evaluation.absolute(term.coefficient) * (-1) ** term.log
        return Germ.of((series * (size / term.coefficient)).on(REAL), factor)
    square = (series * series.map_coefficients(_conjugate)).on(REAL)
    return Germ.of(power(Germ.of(square), HALF).plain().on(REAL), factor)
