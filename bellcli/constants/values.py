"""The exact value of a function at a constant, and of a whole constant tree."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence

from flint import ctx, fmpq, fmpz

from bellcli import limits
from bellcli.constants import field, powers
from bellcli.constants.adoption import HINT, adopt
from bellcli.constants.decide import is_evidently_real, is_zero, settled, tidy
from bellcli.constants.display import describe, to_expression
from bellcli.constants.enclosure import enclose, enclose_tree, values_at
from bellcli.constants.field import HALF, ONE, PI, ZERO, Constant, Scalar, as_integer, generator, parameters
from bellcli.constants.realness import atom_real_if, has_root
from bellcli.constants.ring import IMAGINARY, Atom, Kind, atom, function_value
from bellcli.constants.samples import all_points, first_point
from bellcli.constants.signs import is_known_real, known_sign
from bellcli.errors import BellError, UndecidedError
from bellcli.functions import FUNCTIONS, cuts_of
from bellcli.syntax.text import quote
from bellcli.syntax.tree import BIG_O, DOTS, LIST, ROOT, Call, Node, Number, Power, Product, Sum, Symbol

EULER_GAMMA = generator(atom(Kind.VALUE, Symbol("EulerGamma")))
_NAMED = {
    "pi": PI,
    "I": field.IMAGINARY_UNIT,
    "E": powers.exp(ONE),
    "EulerGamma": EULER_GAMMA,
    "Catalan": generator(atom(Kind.VALUE, Symbol("Catalan"))),
}
_NO_VALUES: Mapping[str, Scalar] = {}


def evaluate(node: Node, values: Mapping[str, Scalar] = _NO_VALUES, simplified: bool = False) -> Scalar:
    """The value of a tree; names without a value are parameters. `simplified` marks SymPy's own output."""
    if isinstance(node, Number):
        return node.value
    if isinstance(node, Symbol):
        name = node.name
        return _NAMED[name] if name in _NAMED else values[name] if name in values else field.parameter(name)
    try:
        if isinstance(node, Call) and node.name == ROOT:
            return _new_atom(node, ())
        if isinstance(node, Call) and node.name == "hyper":
            upper, lower = ([evaluate(item, values) for item in part.children] for part in node.children[:2])
            return hypergeometric(upper, lower, evaluate(node.children[2], values))
        parts = [evaluate(child, values, simplified) for child in node.children]
        if isinstance(node, Sum):
            return field.total(parts)
        if isinstance(node, Product):
            bits = sum(part.height_bits() for part in parts if isinstance(part, fmpq))
            limits.NUMBER_DIGITS.check(bits * 3 // 10, "a product")
            return field.product(parts)
        if isinstance(node, Power):
            return powers.power(*parts)
        return apply(str(node.label), *parts, simplified=simplified)
    except BellError as error:
        error.place = error.place or node.place
        raise


def apply(name: str, *arguments: Scalar, simplified: bool = False) -> Scalar:
    """A function's value in normal form: a known closed form, or else a new atom."""
    if name in (BIG_O, DOTS):
        raise BellError("an O-term or dots cannot stand here", "they end a series in the variable")
    if name in _RULES:
        return _RULES[name](*arguments)
    function = FUNCTIONS[name]
    orders, point = [settled(order) for order in arguments[:-1]], tidy(arguments[-1])
    for order in orders:
        limits.ORDER.check(abs(field.rational_part(order)).floor(), f"the order of {name}")
    if not point and function.at_zero is not None:
        return fmpq(function.at_zero)
    if not point and name in ("besselj", "besseli") and isinstance(orders[0], fmpq) and orders[0] >= 0:
        return ZERO if orders[0] else ONE
    if function.parity and field.looks_negative(point):
        return apply(name, -point, simplified=simplified) * function.parity
    call = Call(name, *[to_expression(argument, factored=False) for argument in (*orders, point)])
    plain = isinstance(point, fmpq) or all(factor.kind is Kind.PARAMETER for factor in point.atoms())
    if simplified or (plain and not function.closed_forms) or (plain and parameters(point)):
        return _new_atom(call, (*orders, point))
    return _closed_form(call, (*orders, point))


def _new_atom(call: Call, arguments: Sequence[Scalar]) -> Scalar:
    """Arb gives an imaginary part of exactly zero only for a value that is real."""
    for bits in (128, 1024, 8192):
        with ctx.workprec(bits):
            ball = enclose_tree(call, values_at(first_point(call.names)))
        if ball.is_finite():
            return generator(function_value(call, arguments, ball.imag.is_zero()))
    raise BellError(f"{quote(call)} is infinite, undefined or too large to work with")


def _closed_form(call: Call, arguments: Sequence[Scalar]) -> Scalar:
    """SymPy's value for a call, taken only if it agrees with Arb's, as their branches may differ."""
    from bellcli.constants.symbolic import closed_form

    candidate = closed_form(call)
    if candidate is None:
        return _new_atom(call, arguments)
    value = evaluate(candidate, simplified=True)
    every_parameter = field.total(map(field.parameter, call.names))
    for point in all_points(every_parameter) if call.names else [{}]:
        with ctx.workprec(128):
            direct, simpler = enclose_tree(call, values_at(point)), enclose(value, 128, point)
        if direct.is_finite() and not direct.overlaps(simpler):
            return _new_atom(call, arguments)
    return value


def rising(start: Scalar, count: int) -> Scalar:
    """start (start + 1) ... (start + count - 1)."""
    limits.NUMBER_DIGITS.check(count * count.bit_length() // 4, "a rising factorial")
    if isinstance(start, Constant):
        limits.ORDER.check(count, "a rising factorial")
    if count > 16:
        return rising(start, count // 2) * rising(start + count // 2, count - count // 2)
    return field.product(start + step for step in range(count))


def unit_shift(point: Scalar) -> tuple[Scalar, int]:
    """point = base + steps, with the rational part of base in (0, 1]."""
    steps = int(field.rational_part(point).ceil()) - 1
    return point - steps, steps


def factorial(count: int) -> fmpq:
    limits.NUMBER_DIGITS.check(count * (count.bit_length() - 2) * 3 // 10, "a factorial")
    return fmpq(fmpz.fac_ui(fmpz(count)))


def _require_no_pole(name: str, point: Scalar) -> None:
    if (whole := as_integer(point)) is not None and whole <= 0:
        raise BellError(f"{name} has a pole at {describe(point)}")


def gamma(point: Scalar) -> Scalar:
    point = settled(point)
    _require_no_pole("gamma", point)
    base, steps = unit_shift(point)
    if base == 1:
        return factorial(steps)
    call = Call("gamma", to_expression(base, factored=False))
    value = powers.sqrt(PI) if base == HALF else _new_atom(call, [base])
    return value * rising(base, steps) if steps >= 0 else value / rising(point, -steps)


def polygamma(order: Scalar, point: Scalar) -> Scalar:
    count = as_integer(settled(order))
    if count is None or count < 0:
        raise BellError(f"the order of polygamma must be a whole number, not {describe(order)}")
    point = settled(point)
    _require_no_pole("polygamma", point)
    base, steps = unit_shift(point)
    limits.ORDER.check(max(abs(steps), count), "an argument of polygamma")
    weight = factorial(count) * (-1) ** count
    if base in (ONE, HALF) and count:
        value = -weight * zeta(fmpq(count + 1)) * (1 if base == 1 else 2 ** (count + 1) - 1)
    elif base in (ONE, HALF):
        value = -EULER_GAMMA - (0 if base == 1 else 2 * powers.log(fmpq(2)))
    else:
        call = Call("polygamma", Number(count), to_expression(base, factored=False))
        known = count == 0 and isinstance(base, fmpq) and base.q <= 4  # Gauss's digamma theorem
        value = (_closed_form if known else _new_atom)(call, [fmpq(count), base])
    passed = field.total((base + step) ** -(count + 1) for step in range(min(steps, 0), max(steps, 0)))
    return value + passed * (weight if steps > 0 else -weight)


def zeta(point: Scalar) -> Scalar:
    point = settled(point)
    whole = as_integer(point)
    if whole == 1:
        raise BellError("zeta has a pole at 1")
    if whole is None or (whole > 0 and whole % 2):
        return _new_atom(Call("zeta", to_expression(point, factored=False)), [point])
    limits.ORDER.check(abs(whole), "an argument of zeta")
    if whole <= 0:
        return fmpq.bernoulli(1 - whole) / (whole - 1) if whole else -HALF
    return (2 * PI) ** whole * abs(fmpq.bernoulli(whole)) / (2 * factorial(whole))


def terminating_degree(upper: list[Scalar], lower: list[Scalar]) -> int | None:
    """The degree of a pFq that is a polynomial. It is an error if the series is undefined or diverges."""
    stops, poles = (
        [-k for k in map(as_integer, part) if k is not None and k <= 0] for part in (upper, lower)
    )
    degree = min(stops, default=None)
    if poles and (degree is None or degree > min(poles)):
        raise BellError(f"pFq is not defined with the lower parameter {-min(poles)}")
    if degree is None and len(upper) > len(lower) + 1:
        raise BellError(f"the series of {len(upper)}F{len(lower)} diverges everywhere but at 0")
    limits.ORDER.check(degree or 0, "the degree of pFq")
    return degree


def hypergeometric_terms(upper: list[Scalar], lower: list[Scalar], count: int) -> list[Scalar]:
    """The first Taylor coefficients of pFq at 0."""
    terms: list[Scalar] = [ONE]
    for k in range(count - 1):
        above = terms[-1] * field.product(a + k for a in upper)
        terms.append(above and above / (field.product(b + k for b in lower) * (k + 1)))
    return terms


def hypergeometric(upper: list[Scalar], lower: list[Scalar], point: Scalar) -> Scalar:
    upper, lower = [*map(settled, upper)], [*map(settled, lower)]
    degree = terminating_degree(upper, lower)
    if degree is not None or is_zero(point):
        terms = hypergeometric_terms(upper, lower, (degree or 0) + 1)
        return field.total(term * point**k for k, term in enumerate(terms))
    lists = (
        Call(LIST, *sorted((to_expression(p, factored=False) for p in part), key=repr))
        for part in (upper, lower)
    )
    call = Call("hyper", *lists, to_expression(point, factored=False))
    return _new_atom(call, (*upper, *lower, point))


def conjugate(value: Scalar) -> Scalar:
    """The complex conjugate. Conditions that make the parameters' part of it real are adopted."""
    if isinstance(value, fmpq) or is_evidently_real(value):
        return value
    mirrored = [atom for atom in value.atoms() if not adopt(atom_real_if(atom, has_root(value, atom)))]
    top, bottom = (
        field.total(
            field.product(
                _conjugate_power(*item) if item[0] in mirrored else generator(*item) for item in monomial
            )
            * coefficient
            for coefficient, monomial in value.terms(part)
        )
        for part in (value.top, value.bottom)
    )
    return top / bottom


def _conjugate_power(factor: Atom, exponent: fmpq) -> Scalar:
    """Off its cuts a function commutes with conjugation (Schwarz's reflection); and always z* = |z|^2/z."""
    value, call = generator(factor, exponent), factor.expression
    if factor is IMAGINARY:
        return -value
    if factor.kind is Kind.EXPONENTIAL and factor.content is not None:
        return powers.exp(conjugate(factor.content) * exponent)
    if factor.kind is Kind.RADICAL and factor.content is not None and _is_off_the_axes(factor.content):
        return powers.power(conjugate(factor.content), exponent)
    plain = isinstance(call, Call) and call.name in FUNCTIONS and call.name != "hyper" and exponent.q == 1
    if plain and isinstance(call, Call) and (not cuts_of(call) or _is_off_the_axes(factor.arguments[-1])):
        return apply(call.name, *map(conjugate, factor.arguments)) ** int(exponent.p)
    return _modulus_atom(value) ** 2 / value


def _is_off_the_axes(value: Scalar) -> bool:
    ball = enclose(value, 256)
    return not (parameters(value) or ball.real.contains(0) or ball.imag.contains(0))


def _modulus_atom(value: Scalar) -> Scalar:
    value = -value if field.looks_negative(value) else value
    return _new_atom(Call("Abs", to_expression(value)), [value])


def absolute(value: Scalar) -> Scalar:
    value = tidy(value)
    if is_known_real(value) and (sign := known_sign(value)) is not None:
        return value * sign
    if isinstance(value, Constant) and not parameters(value):
        simple = all(
            part.real or part is IMAGINARY or part.kind is Kind.EXPONENTIAL for part in value.atoms()
        )
        if simple and is_evidently_real(square := value * conjugate(value)):
            return powers.sqrt(square)
    return _modulus_atom(value)


def _heaviside(value: Scalar) -> Scalar:
    sign = known_sign(tidy(value))
    if sign is None and parameters(value):
        raise UndecidedError(f"the sign of {describe(value)} depends on its parameters", HINT)
    if sign is None:
        raise BellError(f"{describe(value)} is not real")
    return fmpq(sign + 1, 2)


def _double_factorial(value: Scalar) -> Scalar:
    whole = as_integer(settled(value))
    if whole is None or whole < -1:
        raise BellError(f"!! needs a whole number from -1 up, not {describe(value)}")
    half = (whole + 1) // 2
    even = factorial(half) * fmpq(2) ** half
    return factorial(2 * half) / even if whole % 2 else even


def _binomial(top: Scalar, bottom: Scalar) -> Scalar:
    count = as_integer(settled(bottom))
    if count is None:
        return gamma(top + 1) / (gamma(bottom + 1) * gamma(top - bottom + 1))
    return ZERO if count < 0 else rising(top - count + 1, count) / factorial(count)


def _reciprocal_of(name: str) -> Callable[[Scalar], Scalar]:
    return lambda point: powers.power(apply(name, point), -ONE)


_RULES: dict[str, Callable[..., Scalar]] = {
    "exp": powers.exp,
    "log": powers.log,
    "gamma": gamma,
    "polygamma": polygamma,
    "zeta": zeta,
    "factorial": lambda value: gamma(value + 1),
    "factorial2": _double_factorial,
    "binomial": _binomial,
    "Abs": absolute,
    "Heaviside": _heaviside,
    "sinc": lambda point: ONE if is_zero(point) else apply("sin", point) / point,
    "erfc": lambda point: 1 - apply("erf", point),
    "sec": _reciprocal_of("cos"),
    "csc": _reciprocal_of("sin"),
    "sech": _reciprocal_of("cosh"),
    "csch": _reciprocal_of("sinh"),
}
