"""Roots, powers, exponentials and logarithms of constants, on the principal branch and in normal form."""

from __future__ import annotations

from collections.abc import Iterator

from flint import fmpq, fmpz

from bellcli.constants.algebra import ring as rings
from bellcli.constants.algebra.field import (
    HALF,
    IMAGINARY_UNIT,
    ONE,
    PI,
    ZERO,
    Constant,
    Monomial,
    Scalar,
    as_integer,
    fraction,
    from_monomial,
    generator,
    integer_power,
    parameters,
    product,
    rational_part,
    total,
)
from bellcli.constants.algebra.ring import Atom, Kind, atom, function_value
from bellcli.constants.algebra.trees import describe, rational_content, to_expression
from bellcli.constants.decision.decide import floor, is_evidently_real, is_zero, part_sign, tidy
from bellcli.constants.decision.signs import is_known_real, is_negative_real, is_positive_atom, known_sign
from bellcli.constants.values.atoms import call_tree, new_atom
from bellcli.errors import BellError
from bellcli.syntax.tree import Call, Node, Number, Product, Sum, Symbol, is_call

_FACTORED_BITS = 100  # a number up to this size is factored in full, within milliseconds
_SMALL_PRIMES = 2_000  # only the primes below this are taken out of a larger one
_PERFECT_POWER_BITS = 100_000


def power(base: Scalar, exponent: Scalar) -> Scalar:
    """exp(exponent * log(base)), with the principal logarithm.

    (xy)^p = x^p y^p holds if x is positive, and not in general. So only positive factors leave a root.

    >>> to_string(power(evaluate(parse("12 a^2")), HALF))
    '2*sqrt(3)*sqrt(a^2)'
    """
    whole = as_integer(exponent)
    if whole is not None and whole >= 0:
        return integer_power(base, whole)
    if is_zero(base):
        if not parameters(exponent) and part_sign(exponent, imaginary=False) > 0:
            return ZERO
        raise BellError(
            "division by zero" if whole else f"0 to the power {describe(exponent)} is not defined"
        )
    if whole is not None:
        return integer_power(base, whole)
    if isinstance(exponent, fmpq):
        return _rational_power(tidy(base), exponent)
    plain = rational_part(exponent)
    return power(base, plain) * exp((exponent - plain) * log(base))


def sqrt(value: Scalar) -> Scalar:
    return power(value, HALF)


def _integer_factors(number: fmpz) -> Iterator[tuple[fmpz, int]]:
    """Small primes, and what is left of a large number as a perfect power."""
    if number.bit_length() <= _FACTORED_BITS:
        yield from number.factor()
        return
    shared = number.gcd(fmpz.primorial_ui(fmpz(_SMALL_PRIMES)))
    for candidate in (prime for prime in range(2, _SMALL_PRIMES) if shared % prime == 0):
        count = 0
        while number % candidate == 0:
            step = 1
            while number % fmpz(candidate) ** (2 * step) == 0:
                step *= 2
            number, count = number // fmpz(candidate) ** step, count + step
        if count:
            yield fmpz(candidate), count
    count = 1
    index = 2
    while 1 < number.bit_length() <= _PERFECT_POWER_BITS and number.is_perfect_power():
        while number.root(index) ** index != number:
            index += 1
        number, count = number.root(index), count * index
    if number > 1:
        yield number, count


def _prime_powers(value: fmpq) -> Monomial:
    factors = [*_integer_factors(value.p), *[(prime, -count) for prime, count in _integer_factors(value.q)]]
    return tuple((atom(Kind.INTEGER, Number(prime), fmpq(prime)), fmpq(count)) for prime, count in factors)


def _positive_factors(value: Scalar) -> tuple[fmpq, Monomial, Scalar]:
    """value = rational * monomial * rest, where the first two are positive and so can leave a root."""
    if isinstance(value, fmpq):
        return abs(value), (), value / abs(value)
    content = abs(rational_content(value.top) / rational_content(value.bottom))
    monomial = tuple(
        (factor, direction * exponent)
        for direction, part in ((1, value.top), (-1, value.bottom))
        for _, shared in value.terms(part.term_content())
        for factor, exponent in shared
        if is_positive_atom(factor)
    )
    return content, monomial, value / content / from_monomial(monomial)


def _root_of_square(value: Scalar) -> Scalar | None:
    """The positive x, if the value is x^2 for a product x of real atoms whose sign is known."""
    if not isinstance(value, Constant) or len(value.top) > 1 or len(value.bottom) > 1:
        return None
    [(coefficient, above)], [(_, below)] = value.terms(value.top), value.terms(value.bottom)
    halves = (
        *[(factor, count / 2) for factor, count in above],
        *[(factor, -count / 2) for factor, count in below],
    )
    if coefficient != 1 or any(count.q > 1 for _, count in halves):
        return None
    root = from_monomial(halves)
    sign = known_sign(root) if is_known_real(root) else None
    return root * sign if sign else None


def _single_atom(value: Scalar) -> tuple[Atom, fmpq] | None:
    """The atom and the exponent, if the value is one power of one atom with no coefficient."""
    if isinstance(value, Constant) and len(value.top) == 1 and value.bottom.is_one():
        [(coefficient, monomial)] = value.terms(value.top)
        if coefficient == 1 and len(monomial) == 1:
            return monomial[0]
    return None


def _angle(value: Scalar) -> fmpq | None:
    """The argument over pi of a point on an axis or a diagonal, such as I or 1 + I."""
    if isinstance(value, fmpq):
        return ONE if value < 0 else ZERO
    if value.atoms() != [rings.IMAGINARY]:
        return None
    real = rational_part(value)
    imaginary = rational_part((value - real) / IMAGINARY_UNIT)
    if real and abs(real) != abs(imaginary):
        return None
    return fmpq(1 if real > 0 else 3 if real < 0 else 2, 4 if imaginary > 0 else -4)


def _rational_power(base: Scalar, exponent: fmpq) -> Scalar:
    content, monomial, rest = _positive_factors(base)
    outside = product(
        generator(factor, count * exponent) for factor, count in (*_prime_powers(content), *monomial)
    )
    angle = _angle(rest)
    if angle is not None and angle.q < 4:
        return outside * _unit_circle(angle * exponent)
    if is_negative_real(rest):
        outside, rest = outside * _unit_circle(exponent), -rest
    if (root := _root_of_square(rest)) is not None:
        return outside * power(root, 2 * exponent)
    single = _single_atom(rest)
    if single and single[1] <= 1 and single[0].kind is Kind.PARAMETER:
        return outside * generator(single[0], single[1] * exponent)
    radical = atom(Kind.RADICAL, to_expression(rest, factored=False), rest, _is_positive_number(rest))
    return outside * generator(radical, exponent)


def _is_positive_number(value: Scalar) -> bool:
    return is_evidently_real(value) and part_sign(value, imaginary=False) > 0


def _unit_circle(angle: fmpq) -> Scalar:
    """exp(I*pi*angle), in radicals where SymPy knows them.

    >>> to_string(_unit_circle(fmpq(1, 3)))
    '(1 + sqrt(3)*I)/2'
    """
    if angle.q <= 2:
        return integer_power(IMAGINARY_UNIT, int((2 * angle).p) % 4)
    from bellcli.constants.decision.symbolic import closed_form

    calls = [call_tree(name, [PI * abs(angle)]) for name in ("cos", "sin")]
    cosine, sine = (_trigonometric_value(closed_form(call) or call) for call in calls)
    return cosine + IMAGINARY_UNIT * sine * (1 if angle > 0 else -1)


def _trigonometric_value(node: Node) -> Scalar:
    """Of a tree of radicals, and of sines and cosines of rational multiples of pi."""
    if isinstance(node, Number):
        return node.value
    if isinstance(node, Symbol):
        return PI
    parts = [_trigonometric_value(child) for child in node.children]
    if isinstance(node, Call):
        return new_atom(call_tree(node.name, parts), parts)
    return (
        total(parts)
        if isinstance(node, Sum)
        else product(parts)
        if isinstance(node, Product)
        else power(*parts)
    )


def exp(value: Scalar) -> Scalar:
    """The product of the exponentials of the terms, so that exp(a + b) is exp(a)*exp(b) in the ring."""
    if isinstance(value, fmpq):
        return generator(atom(Kind.EXPONENTIAL, Number(1), ONE), value)
    ring = value.ring
    terms = (
        (c, fraction(ring, ring.context.term(1, exponents), value.bottom))
        for exponents, c in value.top.terms()
    )
    return product(_exp_of_multiple(coefficient, unit) for coefficient, unit in terms)


def _exp_of_multiple(multiple: fmpq, unit: Scalar) -> Scalar:
    if isinstance(unit, fmpq):
        return exp(multiple * unit)
    if unit == IMAGINARY_UNIT * PI:
        return _unit_circle(multiple)
    single = _single_atom(unit)
    if single and single[1] == 1 and is_call(single[0].expression, "log"):
        return power(single[0].arguments[0], multiple)
    return generator(atom(Kind.EXPONENTIAL, to_expression(unit), unit, is_evidently_real(unit)), multiple)


def _log_atom(value: Scalar) -> Scalar:
    call = Call("log", to_expression(value, factored=False))
    return generator(function_value(call, [value], _is_positive_number(value)))


def _log_of_exponential(value: Scalar) -> Scalar | None:
    """log(exp(u)) is u less the whole turns in its imaginary part, for a number u."""
    if not isinstance(value, Constant) or parameters(value) or len(value.top) > 1 or len(value.bottom) > 1:
        return None
    [(coefficient, above)], [(_, below)] = value.terms(value.top), value.terms(value.bottom)
    exponent = IMAGINARY_UNIT * PI if coefficient < 0 else ZERO
    for side, monomial in ((1, above), (-1, below)):
        for factor, count in monomial:
            if factor is rings.IMAGINARY:
                exponent = exponent + IMAGINARY_UNIT * PI * count * side
            elif factor.kind is Kind.EXPONENTIAL and factor.content is not None:
                exponent = exponent + factor.content * count * side
            else:
                return None
    angle = exponent / IMAGINARY_UNIT
    if abs(coefficient) != 1 or not is_evidently_real(angle):
        return None
    return exponent + 2 * PI * IMAGINARY_UNIT * floor(HALF - angle / (2 * PI))


def _log_of_rational(value: fmpq) -> Scalar:
    """log(8) is 3*log(2) and log(1/2) is -log(2), but log(10) stays whole."""
    if value == 1:
        return ZERO
    if value < 1:
        return -_log_of_rational(1 / value)
    factors, multiple = _prime_powers(value), fmpq(0)
    for _, count in factors:
        multiple = multiple.gcd(count)
    return _log_atom(from_monomial(tuple((prime, count / multiple) for prime, count in factors))) * multiple


def _log_of_positive_atom(factor: Atom) -> Scalar:
    if factor.kind is Kind.EXPONENTIAL and factor.content is not None:
        return factor.content
    return log(factor.content) if factor.content is not None else _log_atom(generator(factor))


def log(value: Scalar) -> Scalar:
    """The principal logarithm. As in `power`, only positive factors are split off."""
    if is_zero(value):
        raise BellError("the logarithm of zero is infinite")
    content, monomial, rest = _positive_factors(value)
    angle = _angle(rest)
    if isinstance(rest, Constant) and angle is None and len(rest.top) > 1:  # keep log(1 + pi/2) whole
        content, monomial, rest = ONE, (), value
    result = _log_of_rational(content) + total(
        _log_of_positive_atom(factor) * count for factor, count in monomial
    )
    if angle is not None:
        return result + IMAGINARY_UNIT * PI * angle + (log(fmpq(2)) / 2 if angle.q == 4 else 0)
    if (exponent := _log_of_exponential(rest)) is not None:
        return result + exponent
    if is_negative_real(rest):
        return result + IMAGINARY_UNIT * PI + log(-rest)
    single = _single_atom(rest)
    if single and single[0].kind is Kind.PARAMETER and single[1] < 1:
        return result + _log_atom(generator(single[0])) * single[1]
    return result + _log_atom(rest)
