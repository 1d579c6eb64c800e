"""Partial, complete and nested Bell polynomials, each from the partial ones of a chosen algorithm."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from math import lgamma
from typing import Any

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from bellcli import limits
from bellcli.bell import series
from bellcli.bell.algorithms import ALGORITHMS, estimate_operations
from bellcli.bell.monomials import Factors, Monomial, Monomials, Notation, nested_batches
from bellcli.bell.partitions import count_partitions
from bellcli.bell.problem import Element, Problem, Table, sum_of_products
from bellcli.bell.request import Polynomial, Polynomials, Request, Symbolic
from bellcli.constants.algebra.field import ONE, ZERO, Constant
from bellcli.constants.decision.decide import is_zero, tidy
from bellcli.errors import BellError


def bell(request: Request, algorithm: str = "auto") -> Polynomials:
    """`auto` writes symbols out by partitions, and takes values through the generating function."""
    validate(request)
    if request.values is None and algorithm in ("auto", "partitions"):
        return Polynomials(request, _stream(request))
    name = "series" if algorithm == "auto" else algorithm
    layers, zero = arguments(request)
    limits.OPERATIONS.check(
        estimate_cost(request, name, limits.OPERATIONS.value), f"the algorithm {name} here"
    )
    results: list[Element]
    if name == "series" and request.values and request.second is None and request.nested is None:
        sums = series.complete(request.values[0], request.first[-1], request.ordinary)
        results = [sums[n] for n in request.first]
    else:
        results = compute(request, ALGORITHMS[name], layers, zero)
    items = [
        Polynomial(n, k, tidy(value) if request.values else Symbolic(partial(_monomials, value, request)))
        for (n, k), value in zip(request.indices(), results)
    ]
    return Polynomials(request, items)


def compute(
    request: Request,
    algorithm: Callable[[Problem], Table],
    layers: Sequence[Sequence[Element]],
    zero: Element,
    unit: Element = ONE,
) -> list[Element]:
    """The polynomials in the order of `request.indices()`, over whatever the arguments are."""

    def solve(values: Sequence[Element], wanted: dict[int, list[int]]) -> Table:
        return algorithm(Problem(values, wanted, request.ordinary, zero, unit)) if wanted else {}

    if request.nested is None:
        table = solve(layers[0], _wanted(request.first, request.second))
        if request.second is not None:
            return [
                table[n, k] if k and k <= n else zero if n or k else zero + 1 for n, k in request.indices()
            ]
        return [
            sum((table[n, k] for k in range(2, n + 1)), table[n, 1]) if n else zero + 1 for n in request.first
        ]
    inner = layers[-1]
    for depth in range(
        len(layers) - 2, -1, -1
    ):  # Y(f, g, h) = Y(f, Y(g, h)): Theorem 5 of Caratelli and Ricci
        orders = range(1, request.first[-1] + 1) if depth else request.first
        table = solve(inner, _wanted(orders, None))
        inner = [
            sum_of_products(layers[depth], [table[n, k] for k in range(1, n + 1)]) if n in orders else zero
            for n in range(1, request.first[-1] + 1)
        ]
    return [inner[n - 1] for n in request.first]


def _wanted(first: range, second: range | None) -> dict[int, list[int]]:
    columns = [k for k in (range(first[-1] + 1) if second is None else second) if 1 <= k <= first[-1]]
    return {k: list(range(max(k, first[0]), first[-1] + 1)) for k in columns}


def arguments(request: Request) -> tuple[Sequence[Sequence[Element]], Element]:
    """The values of each function, or the generators of a polynomial ring; and the zero that goes with them."""
    count = request.values_needed()
    if request.values is not None:
        return [values[:count] for values in request.values], ZERO
    # Innermost first, so that the ring's order of terms is that of the papers' tables.
    names = [f"v{depth}_{j}" for depth in range(len(request.prefixes())) for j in range(count)]
    limits.SYMBOLS.check(len(names), "this algorithm's polynomial ring")
    context = fmpq_mpoly_ctx.get([*names, "z"], "lex")
    zero, generators = context.constant(0), context.gens()
    layers = [
        list(generators[depth * count : (depth + 1) * count]) for depth in range(len(request.prefixes()))
    ]
    layers[0][: request.leading_zeros] = [zero] * min(request.leading_zeros, count)
    return layers[::-1], zero


def _monomials(
    polynomial: fmpq_mpoly, request: Request, notation: Notation[Factors]
) -> Iterator[list[Monomial[Factors]]]:
    """The monomials of an element of the ring that `arguments` makes."""
    count, prefixes = request.values_needed(), request.prefixes()
    symbols = []  # the number of each generator, with its prefix and subscript
    for depth, prefix in enumerate(prefixes):
        first = (len(prefixes) - 1 - depth) * count
        symbols += [(first + j, prefix, j + 1) for j in range(count)]
    for index in range(len(polynomial)):
        exponents = polynomial.monomial(index)
        factors = notation.one
        for generator, prefix, j in symbols:
            if exponents[generator]:
                factors += notation.power(prefix, j, int(exponents[generator]))
        yield [(int(polynomial.coefficient(index).p), int(sum(exponents)), factors)]


def _stream(request: Request) -> list[Polynomial]:
    prefixes, smallest = request.prefixes(), request.leading_zeros + 1

    @cache  # the polynomials of a table share the small ones that are kept
    def writer(notation: Notation[Any]) -> Monomials[Any]:
        return Monomials(prefixes[0], request.ordinary, notation)

    def batches(n: int, k: int | None, notation: Notation[Factors]) -> Iterator[list[Monomial[Factors]]]:
        if request.nested:
            return nested_batches(prefixes, n, request.ordinary, smallest, notation)
        return writer(notation).batches(n, k, smallest)

    return [Polynomial(n, k, Symbolic(partial(batches, n, k))) for n, k in request.indices()]


def count_terms(request: Request, enough: int) -> int:
    """The monomials of the symbolic result; any count past `enough` will do."""

    @cache
    def nested(depth: int, n: int, smallest: int) -> int:
        total = int(depth == 1)
        for degree in range(1, n + 1 if depth > 1 else 0):
            total += count_partitions(n, degree, smallest, enough) * nested(depth - 1, degree, 1)
            if total > enough:
                break
        return total

    total, smallest = 0, request.leading_zeros + 1
    for n, k in reversed(request.indices()):
        total += (
            nested(request.nested, n, smallest)
            if request.nested
            else count_partitions(n, k, smallest, enough)
        )
        if total > enough:
            break
    return total


def estimate_cost(request: Request, name: str, enough: int) -> int:
    """Operations on short numbers; one on long numbers or on polynomials counts for several."""
    wanted = _wanted(
        range(1, request.first[-1] + 1) if (request.nested or 0) > 2 else request.first, request.second
    )
    if not wanted or request.nested == 1:
        return 0
    top, layers = request.first[-1], max((request.nested or 2) - 1, 1)
    values = request.values[-1] if request.values else [*[ZERO] * request.leading_zeros, ONE]
    operations = layers * estimate_operations(name, Problem(values, wanted, request.ordinary, ZERO), enough)
    if request.values is None:  # each term of the result is handled about once for each index below n
        return operations + count_terms(request, enough) * top // (10 if name == "partitions" else 1)
    if name == "series" and request.second is None and request.nested is None:
        return 0
    irrational = any(isinstance(value, Constant) for layer in request.values for value in layer)
    return operations * (1 + top // 60) * (20 if irrational else 1)


def validate(request: Request) -> None:
    for indices in (request.first, request.second or request.first):
        if indices[0] < 0:
            raise BellError(f"an index must be 0 or more, not {indices[0]}")
        limits.ORDER.check(indices[-1], f"the index {indices[-1]}")
    limits.VALUES.check(len(request.first) * len(request.second or [0]), "the table")
    if request.nested is not None:
        _validate_nested(request, request.nested)
    top = request.first[-1]
    digits = int(lgamma(top + 1) / 2.3) + 1
    if request.values is None:
        terms = count_terms(request, limits.TERMS.value)
        limits.TERMS.check(terms, "the symbolic result")
        limits.SERIES_DIGITS.check(terms * (digits // 2 + 5 * (request.nested or 0)), "the symbolic result")
        return
    needed = request.values_needed()
    for index, values in enumerate(request.values):
        if len(values) < needed:
            whose = f" for function {index + 1}" if request.nested else ""
            raise BellError(f"{needed} values are needed{whose}, but only {len(values)} are given")
        sizes = [
            value.height_bits() // j for j, value in enumerate(values[:needed], 1) if isinstance(value, fmpq)
        ]
        limits.NUMBER_DIGITS.check(limits.digits_of(max(sizes, default=0) * top), "the result")
    limits.SERIES_DIGITS.check(len(request.first) * len(request.second or [0]) * digits // 6, "the table")
    for j, value in enumerate(request.values[-1][: request.leading_zeros], 1):
        if not is_zero(value):
            raise BellError(f"{request.leading_zeros} leading zeros are declared, but value {j} is not zero")


def _validate_nested(request: Request, depth: int) -> None:
    if depth < 1:
        raise BellError(f"the count of nested functions must be 1 or more, not {depth}")
    limits.NESTING.check(depth, f"{depth} nested functions")
    if request.second is not None:
        raise BellError("a nested polynomial has no second index", "leave out K")
    if request.first[0] == 0:
        raise BellError("derivative 0 of a nested function is its value, and no polynomial", "begin at N = 1")
    if request.values is not None and len(request.values) != depth:
        given = len(request.values)
        raise BellError(
            f"{depth} nested functions need {depth} lists of values, not {given}",
            "give one for each, outermost first",
        )
