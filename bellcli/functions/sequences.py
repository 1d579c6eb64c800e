"""The counting sequences (DLMF 24 and 26), the polynomials that go by the same names, and harmonic numbers."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

from flint import acb, fmpq, fmpq_poly, fmpz

from bellcli import limits
from bellcli.errors import UndecidedError
from bellcli.functions.calculus import ONE, ZERO, Scalar, Values
from bellcli.functions.discrete import (
    latex_name,
    no_value,
    only_at_whole_numbers,
    require_from,
    sequence,
    whole_argument,
    whole_ball,
)
from bellcli.functions.factorials import factorial, rising
from bellcli.functions.polynomials import Coefficients, lowered, polynomial
from bellcli.functions.record import Growth, SpecialFunction, exp, log, whole_order
from bellcli.syntax import tree
from bellcli.syntax.tree import Call, Node, Number, Symbol

_PARTITION_REACH = 10_000  # times the usual limit on an index, since p(n) has only about sqrt(n) digits
_HARMONIC_REACH = 50  # the same for H_n, which has about n digits and is quick


def _index(n: int, name: str, reach: int = 1) -> int:
    require_from(0, n, name)
    limits.SEQUENCE_INDEX.check(
        -(-n // reach), name if reach == 1 else f"the index of {name}, over {reach:,},"
    )
    return n


def fibonacci(n: int) -> fmpz:
    """It goes on backwards by its recurrence.

    >>> [fibonacci(n) for n in range(-3, 6)]
    [2, -1, 1, 0, 1, 1, 2, 3, 5]
    """
    limits.NUMBER_DIGITS.check(limits.digits_of(abs(n) * 7 // 10), "a Fibonacci number")
    return fmpz.fib_ui(fmpz(abs(n))) * (-1 if n < 0 and n % 2 == 0 else 1)


def lucas(n: int) -> fmpz:
    return fibonacci(n - 1) + fibonacci(n + 1)


def _fibonacci_polynomial(n: int) -> list[fmpq]:
    """The sum of binomial(n - 1 - k, k) z^(n-1-2k)."""
    return [fmpq(fmpz.bin_uiui((n - 1 + m) // 2, m)) if (n - m) % 2 else ZERO for m in range(n)]


def _lucas_polynomial(n: int) -> list[fmpq]:
    """2 F_(n+1) - z F_n."""
    following, present = (fmpq_poly(_fibonacci_polynomial(k)) for k in (n + 1, n))
    return (2 * following - present.left_shift(1)).coeffs()


def _touchard(n: int) -> list[fmpq]:
    """The Stirling numbers S(n, k) are the coefficients of exp(-z) times the sum of k^n z^k/k!."""
    powers = fmpq_poly([fmpq(k) ** n / factorial(k) for k in range(n + 1)])
    return powers.mul_low(fmpq_poly([(-1) ** k / factorial(k) for k in range(n + 1)]), n + 1).coeffs()


def _stirling(name: str, number: Callable[[int, int], fmpz], n: int, k: int) -> fmpz:
    return number(n, k) if _index(n, name) >= k >= 0 else fmpz(0)


def subfactorial(n: int) -> fmpz:
    """The count of derangements, by D_n = n D_(n-1) + (-1)^n."""
    count = fmpz(1)
    for k in range(1, _index(n, "subfactorial") + 1):
        count = k * count + (-1) ** k
    return count


def _with_polynomials(numbers: SpecialFunction, coefficients: Coefficients, **more: Any) -> SpecialFunction:
    """name(n) is a number, and name(n, z) a polynomial."""
    family = polynomial(numbers.name, coefficients, **more)

    def either(field: str, count: int) -> Callable[..., Any]:
        one, two = getattr(numbers, field) or only_at_whole_numbers, getattr(family, field)
        return lambda *arguments: (one if len(arguments) == count else two)(*arguments)

    return numbers._replace(
        enclosure=either("enclosure", 1),
        series=either("series", 2),
        value=either("value", 2),
        derivative=family.derivative and either("derivative", 1),
        growth=family.growth,
        is_polynomial=True,
        shorthands={(word, 2): partial(Call, numbers.name) for word in (numbers.name, *family.aliases)},
    )


def _catalan(on: Values, z: Scalar) -> Scalar:
    """binomial(2n, n)/(n + 1). Systems differ on negative whole n, so those are refused."""
    n = on.whole(z)
    if n is None:
        ratio = on.value("gamma", z + fmpq(1, 2)) / (on.value("gamma", fmpq(1, 2)) * on.value("gamma", z + 2))
        return on.constant_power(fmpq(4), z) * ratio
    require_from(0, n, "catalan")
    limits.NUMBER_DIGITS.check(limits.digits_of(2 * n), "a Catalan number")
    return fmpq(fmpz.bin_uiui(2 * n, n) // (n + 1))


def _power_sum(low: int, high: int, exponent: int) -> fmpq:
    """The sum of k^exponent for low <= k < high, in halves, so that the fractions added are alike in size."""
    if high - low <= 1:
        return fmpq(low) ** exponent if high > low else ZERO
    middle = (low + high) // 2
    return _power_sum(low, middle, exponent) + _power_sum(middle, high, exponent)


def _harmonic(on: Values, z: Scalar, order: Scalar = ONE) -> Scalar:
    """The sum of 1/k^m up to k = z. Between the whole numbers it comes from polygamma (DLMF 5.15.1)."""
    n, m = on.whole(z), on.whole(order)
    if n is None:
        m = whole_argument(on, order, "the order of harmonic")
        require_from(1, m, "the order of harmonic")
        start = on.euler_gamma if m == 1 else on.value("zeta", order)
        return start - on.value("polygamma", order - 1, z + 1) * (-1) ** m / factorial(m - 1)
    if m == 1:
        return fmpq.harmonic(_index(n, "harmonic", _HARMONIC_REACH))
    if m is None:
        limits.SYMBOLS.check(_index(n, "harmonic"), "a harmonic number of this order")
        return on.total(on.constant_power(fmpq(k), -order) for k in range(1, n + 1))
    limits.NUMBER_DIGITS.check(_index(n, "harmonic") * abs(m), "a harmonic number")
    return _power_sum(1, n + 1, -m)


def _harmonic_tree(z: Node, m: Node = tree.ONE) -> Node:
    whole = whole_order(m)
    if whole == 1:
        return Symbol("EulerGamma") + Call("polygamma", tree.ZERO, z + 1)
    if whole is not None and whole <= 0:  # Faulhaber's formula
        degree = Number(1 - whole)
        return (Call("bernoulli", degree, z + 1) - Call("bernoulli", degree, tree.ONE)) / degree
    return Call("zeta", m) - tree.MINUS_ONE**m * Call("polygamma", m - 1, z + 1) / Call("gamma", m)


def _harmonic_ball(z: acb, m: acb | None = None) -> acb:
    if m is None or whole_ball(m) == 1:
        return (z + 1).digamma() - acb(1).digamma()
    has_cut = whole_ball(m) is None and not z.real > -1
    return no_value() if has_cut else m.zeta() - m.zeta(z + 1)


def _harmonic_growth(z: Node, u: Node, *others: Node) -> Node:
    if others:
        raise UndecidedError("the growth of a harmonic number in its order is not known")
    return log(z) + u


def _rising(on: Values, z: Scalar, count: Scalar) -> Scalar:
    n = on.whole(count)
    if n is None:
        return on.value("gamma", z + count) / on.value("gamma", z)
    if n < 0 and on.is_zero(rising(z + n, -n)):
        require_from(0, n, "a factorial power at this point")
    return rising(z, n) if n >= 0 else 1 / rising(z + n, -n)


def _rising_tree(z: Node, count: Node) -> Node:
    n = whole_order(count)
    if n is None or n < 0:
        return Call("gamma", z + count) / Call("gamma", z)
    limits.POLYNOMIAL_DEGREE.check(n, "a factorial power")
    return tree.multiply(*[z + k for k in range(n)])


def _function(name: str, enclosure: Callable[..., acb], aliases: str, **more: Any) -> SpecialFunction:
    words = tuple(aliases.split())
    return SpecialFunction(name, latex_name(name), enclosure, aliases=words, order_as_subscript=False, **more)


RECORDS = [
    _with_polynomials(
        sequence("fibonacci", fibonacci, "fib", at_least=lambda n: n - 1), _fibonacci_polynomial
    ),
    _with_polynomials(
        sequence("lucas", lucas, "LucasL", at_least=lambda n: n), _lucas_polynomial, aliases="LucasL"
    ),
    _with_polynomials(
        sequence("euler", lambda n: fmpz.euler_number(_index(n, "euler")), "EulerE eulerfrac"),
        lambda n: fmpq_poly.euler_poly(n).coeffs(),
        aliases="EulerE eulerpol eulerpoly",
        derivative=lambda n, z: n * lowered("euler", n, z),
    ),
    _with_polynomials(
        sequence("bell", lambda n: fmpz.bell_number(_index(n, "bell")), "BellB belln", at_least=lambda n: n),
        _touchard,
        aliases="BellB",
    ),
    sequence(
        "partition",
        lambda n: fmpz(_index(n, "partition", _PARTITION_REACH)).partitions_p() if n >= 0 else 0,
        "PartitionsP numbpart npartitions",
        at_least=lambda n: n,
    ),
    sequence("stirling1", partial(_stirling, "stirling1", fmpz.stirling_s1), "StirlingS1", arity=2),
    sequence("stirling2", partial(_stirling, "stirling2", fmpz.stirling_s2), "StirlingS2", arity=2),
    sequence("subfactorial", subfactorial, at_least=lambda n: n - 1),
    _function(
        "catalan",
        lambda z: acb(4) ** z * (z + fmpq(1, 2)).gamma() * (z + 2).rgamma() / acb.pi().sqrt(),
        "CatalanNumber",
        value=_catalan,
        growth=Growth(right=lambda z, u: u * exp(z * log(Number(4)))),
        definition=lambda z: Call("gamma", 2 * z + 1) / (Call("gamma", z + 1) * Call("gamma", z + 2)),
        at_least=lambda n: n,
    ),
    _function(
        "harmonic",
        _harmonic_ball,
        "HarmonicNumber",
        shorthands={(word, 2): partial(Call, "harmonic") for word in ("harmonic", "HarmonicNumber")},
        value=_harmonic,
        definition=_harmonic_tree,
        growth=Growth(right=_harmonic_growth),
        at_least=lambda n: tree.ONE,
    ),
    _function(
        "RisingFactorial",
        acb.rising,
        "Pochhammer rf",
        arity=2,
        value=_rising,
        definition=_rising_tree,
    ),
    _function(
        "FallingFactorial",
        lambda z, n: (z - n + 1).rising(n),
        "FactorialPower ff",
        arity=2,
        value=lambda on, z, n: _rising(on, z - n + 1, n),
        definition=lambda z, n: _rising_tree(z - n + 1, n),
    ),
]
