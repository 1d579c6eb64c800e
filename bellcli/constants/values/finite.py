"""The values that the index of a finite sum or product takes, and such a sum or product of constants."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from contextvars import ContextVar

from flint import fmpq, fmpz

from bellcli import limits
from bellcli.advice import GIVE_VALUES
from bellcli.constants.algebra import field, polynomials
from bellcli.constants.algebra.field import Scalar, as_integer, parameters
from bellcli.constants.algebra.trees import describe
from bellcli.constants.decision.decide import ceiling, settled
from bellcli.errors import BellError
from bellcli.syntax import tree
from bellcli.syntax.tree import Node, Symbol

Evaluate = Callable[[Node, Mapping[str, Scalar]], Scalar]

ENDLESS = Symbol(tree.INFINITY)
_LARGEST_FACTORED = 10**30
_around: ContextVar[int] = ContextVar("terms of the sums around this one", default=1)


def is_product(operator: Node) -> bool:
    return tree.is_call(operator, tree.PRODUCT, tree.DIVISOR_PRODUCT)


def is_endless(operator: Node) -> bool:
    return any(ENDLESS in tree.factors(end) for end in operator.children[2:])


def freed(operator: Node) -> tuple[Node, str]:
    """The body with its bound variable as a free name, which no user can type, and that name."""
    body, variable = operator.children[:2]
    name = str(variable.label).removeprefix(tree.BOUND) + "'"
    while name in operator.names:
        name += "'"
    return tree.instantiate(body, variable, Symbol(name)), name


def whole_limit(value: Scalar, is_upper: bool) -> int:
    """A fraction above is rounded down, as in k = 0..n/2. One below is refused: systems differ on its meaning."""
    value = settled(value)
    if parameters(value):
        raise BellError(f"the limit {describe(value)} of a sum or a product is not a number", GIVE_VALUES)
    whole = as_integer(value)
    if whole is None and not is_upper:
        raise BellError(f"a sum or a product cannot start at {describe(value)}", "start at a whole number")
    return -ceiling(-value) if whole is None else whole


def index_values(operator: Node, ends: Sequence[Scalar]) -> Sequence[int]:
    """From the values of the limits. A range whose end lies before its start is empty.

    >>> index_values(parse("sumdiv(12, d, d)"), [fmpq(12)])
    [1, 2, 3, 4, 6, 12]
    """
    if len(ends) == 2:
        return range(whole_limit(ends[0], False), whole_limit(ends[1], True) + 1)
    number = as_integer(settled(ends[0]))
    if number is None or not 0 < number <= _LARGEST_FACTORED:
        hint = "divisors are listed for the whole numbers from 1 to 10^30"
        raise BellError(f"the divisors of {describe(ends[0])} cannot be listed", hint, operator.place)
    divisors = [1]
    for prime, count in fmpz(number).factor():
        divisors = [divisor * int(prime) ** k for divisor in divisors for k in range(count + 1)]
        limits.SUMMANDS.check(len(divisors), "the count of divisors")
    return sorted(divisors)


def count_of(indices: Sequence[int]) -> int:
    """len() fails for a very long range."""
    return max(indices.stop - indices.start, 0) if isinstance(indices, range) else len(indices)


def value_of(operator: Node, values: Mapping[str, Scalar], evaluate: Evaluate) -> Scalar:
    """A finite sum or product, the integral of a polynomial, or a derivative at a point."""
    if tree.is_call(operator, tree.DERIVATIVE):
        from bellcli.functions.differentiation import taken

        order = derivative_order(evaluate(operator.children[2], values))
        return evaluate(taken(operator, order), values)
    if not tree.is_call(operator, *tree.OVER_AN_INDEX, tree.INTEGRAL) or is_endless(operator):
        raise _not_evaluated()
    body, name = freed(operator)
    ends = [evaluate(end, values) for end in operator.children[2:]]
    if tree.is_call(operator, tree.INTEGRAL):
        value = polynomial_integral(evaluate(body, values), name, *ends)
        if value is None:
            raise _not_evaluated()
        return value
    indices = index_values(operator, ends)
    count = _around.get() * count_of(indices)
    limits.SUMMANDS.check(count, "this sum or product")
    token, parts, bits = _around.set(count), [], 0
    try:
        for k in indices:
            parts.append(part := evaluate(body, {**values, name: fmpq(k)}))
            bits += part.height_bits() if isinstance(part, fmpq) else 0
            limits.NUMBER_DIGITS.check(limits.digits_of(bits), "the terms of this sum or product")
    finally:
        _around.reset(token)
    return _in_halves(parts, field.product if is_product(operator) else field.total)


def _in_halves(parts: list[Scalar], join: Callable[[list[Scalar]], Scalar]) -> Scalar:
    """So the numbers that meet are alike in size."""
    if len(parts) <= 16:
        return join(parts)
    middle = len(parts) // 2
    return join([_in_halves(parts[:middle], join), _in_halves(parts[middle:], join)])


def derivative_order(value: Scalar) -> int:
    order = as_integer(settled(value))
    if order is None or order < 0:
        raise BellError(f"the order of a derivative must be a whole number from 0 up, not {describe(value)}")
    return order


def polynomial_integral(value: Scalar, name: str, low: Scalar, high: Scalar) -> Scalar | None:
    """None unless the value is a polynomial in the name."""
    if not polynomials.is_rational_in(value, name) or name in parameters(polynomials.denominator(value)):
        return None
    items = [field.ZERO, *(item / n for n, item in enumerate(polynomials.coefficient_list(value, name), 1))]
    return polynomials.horner(items, high) - polynomials.horner(items, low)


def _not_evaluated() -> BellError:
    return BellError(
        "an endless sum, an endless product or an integral that does not depend on the variable is not evaluated",
        "give its value",
    )
