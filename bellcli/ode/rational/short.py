"""The constants that make a family short.

A family stays the same if a constant c is replaced by (p c + q)/(r c + s), where p, q, r and s may hold the
other constants and the parameters. A best-first search tries such changes. They come from the family itself:
a ratio of two coefficients becomes the constant, a factor is moved to 0, or a number is absorbed.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from heapq import heappop, heappush
from itertools import combinations, pairwise
from itertools import product as cartesian

from flint import fmpq, fmpz

from bellcli.constants.algebra import polynomials
from bellcli.constants.algebra.field import (
    ONE,
    Constant,
    Scalar,
    parameter,
    parameters,
)
from bellcli.constants.algebra.polynomials import coefficient_list, denominator, numerator
from bellcli.constants.algebra.trees import content_of, rational_content
from bellcli.ode.families import free_names
from bellcli.ode.rational.budget import Budget, Exhausted, size
from bellcli.ode.rational.forms import is_small, length, shown
from bellcli.syntax.text import to_text

_WORK = 150_000  # terms
_DEAREST_CHANGE = 5_000  # terms; a dearer one is not tried
_PATIENCE = 3  # families that are explored in vain before the search ends
_MOST_COEFFICIENTS = 6  # of one factor, whose ratios are tried
_SMALL_PRIME_BITS = 12


def shortest(family: Scalar, constants: Sequence[str], variable: str) -> Scalar:
    """The same family, in the best constants that were found.

    >>> to_string(shortest(evaluate(parse("(3*c + 1)/((3*c + 1)*x + c - 2)")), ["c"], "x"))
    '1/(c + x)'
    """
    budget = Budget(_WORK)
    best = (_cost(family), 0, family)
    waiting, seen, in_vain = [best], {repr(family)}, 0
    with suppress(Exhausted):
        while waiting and in_vain < _PATIENCE:
            _, _, current = heappop(waiting)
            in_vain += 1
            budget.spend(size(current) ** 2 // 16)  # for finding the changes
            for changes in _changes(current, constants, variable):
                work = sum(_work(current, name, change) for name, change in changes.items())
                if work > _DEAREST_CHANGE:
                    continue
                budget.spend(work)
                changed = current
                for name, change in changes.items():
                    changed = polynomials.replace(changed, name, change)
                if (key := repr(changed)) not in seen:
                    seen.add(key)
                    budget.spend(size(changed))
                    entry = (_cost(changed), len(seen), changed)
                    heappush(waiting, entry)
                    if entry[0] < best[0]:
                        best, in_vain = entry, 0
    return _in_order(_best_signs(best[2], constants, variable), constants, variable)


def _work(family: Scalar, name: str, change: Scalar) -> int:
    """An estimate of the terms that a substitution handles."""
    degree = max(polynomials.degree(part, name) for part in (family, denominator(family)))
    return size(family) * (1 + (degree * (size(change) - 2)) ** 2 // 16)


def _cost(value: Scalar) -> float:
    """About the length of the factored form. A minus sign costs a little."""
    if not isinstance(value, Constant):
        return 0
    cost, content = 0.0, ONE
    for side, whole in ((1, value.top), (-1, value.bottom)):
        scale, parts = whole.factor() if is_small(whole) else (ONE, [(whole, 1)])
        content *= scale**side
        for part, _ in parts:
            for powers, number in part.terms():
                cost += 1 + _number_cost(number) + sum(1 + (e > 1) + int(e) / 4 for e in powers if e)
    return cost + _number_cost(content)


def _number_cost(number: fmpq) -> float:
    return (
        sum(0.5 + part.bit_length() / 4 for part in (abs(number.p), number.q) if part > 1) + (number < 0) / 8
    )


def _factors(value: Scalar) -> list[Scalar]:
    return [part for whole in (value, denominator(value)) for part, _ in polynomials.factor(whole)]


def _changes(family: Scalar, constants: Sequence[str], variable: str) -> Iterator[dict[str, Scalar]]:
    """What to put in place of some constants. Each change can be undone."""
    wholes = [numerator(family), denominator(family)]
    rows = [[*filter(None, coefficient_list(part, variable))] for part in (*_factors(family), *wholes)]
    rows = [
        row[: _MOST_COEFFICIENTS // 2] + row[_MOST_COEFFICIENTS // 2 :][-_MOST_COEFFICIENTS // 2 :]
        for row in rows
    ]
    features = [a / b for row in rows for a, b in combinations(row, 2)]
    features += [a / b for a in rows[-2] for b in (rows[-1][0], rows[-1][-1])]
    pieces = _distinct([part for row in rows for item in row for part in _factors(item)])
    features = _distinct([_primitive(feature) for feature in (*features, *pieces)])
    for name in constants:
        c = parameter(name)
        changes = [-c, 1 / c, c + 1, c - 1, *_inverses(features, name), *_centres(pieces, name)]
        changes += [c * scale**side for scale in _scales(rows, pieces, name) for side in (1, -1)]
        yield from ({name: change} for change in _distinct(changes) if change != c)
    if len(constants) > 1:  # a number may be absorbed by several constants at once
        numbers = _distinct([content_of(item) for row in rows for item in row])
        groups = [constants, *combinations(constants, 2), *combinations(constants, len(constants) - 1)]
        for number, group, side in cartesian(numbers, dict.fromkeys(map(tuple, groups)), (1, -1)):
            if number not in (1, -1):
                yield {name: parameter(name) * number**side for name in group}


def _distinct(values: list[Scalar]) -> list[Scalar]:
    return list({repr(value): value for value in values}.values())


def _primitive(value: Scalar) -> Scalar:
    if not isinstance(value, Constant):
        return ONE
    return value * rational_content(value.bottom) / rational_content(value.top)


def _inverses(features: list[Scalar], name: str) -> Iterator[Scalar]:
    """For each feature (p c + q)/(r c + s), the changes that turn it into c and 1/c."""
    c = parameter(name)
    for feature in features:
        parts = (numerator(feature), denominator(feature))
        if max(polynomials.degree(part, name) for part in parts) == 1:
            (q, p), (s, r) = ([*coefficient_list(part, name), fmpq(0)][:2] for part in parts)
            if p * s != q * r:
                yield (s * c - q) / (p - r * c)
                yield (s - q * c) / (p * c - r)


def _centres(pieces: list[Scalar], name: str) -> Iterator[Scalar]:
    """The shifts that remove the second coefficient of a polynomial in c, or make it small."""
    c = parameter(name)
    for piece in pieces:
        items = coefficient_list(piece, name)
        if len(items) > 2:
            for ends, power in ((items, 1), (items[::-1], -1)):
                centre = -ends[-2] / ends[-1] / (len(items) - 1)
                yield (c + centre) ** power
                if isinstance(centre, fmpq):
                    yield (c + (centre + fmpq(1, 2)).floor()) ** power


def _scales(rows: list[list[Scalar]], pieces: list[Scalar], name: str) -> list[Scalar]:
    """Factors that may be absorbed: primes and parameters from the outer coefficients of polynomials in c."""
    scales = [piece for piece in pieces if name not in parameters(piece)]
    for item in [item for row in rows for item in row if name in parameters(item)]:
        items = [*filter(None, coefficient_list(item, name))]
        for value in (items[-1], *(a / b for a, b in pairwise(items))):
            number = content_of(value)
            scales += [number, *_factors(value)]
            for part in (number.p, number.q):
                scales += [fmpq(p) for p, _ in fmpz(part).factor_smooth(_SMALL_PRIME_BITS)]
    return _distinct(scales)


def _best_signs(family: Scalar, constants: Sequence[str], variable: str) -> Scalar:
    for names in (constants, *[[name] for name in constants]):
        flipped = substituted(family, {name: -parameter(name) for name in names})
        family = min(family, flipped, key=lambda value: length(value, variable))
    return family


def _in_order(family: Scalar, constants: Sequence[str], variable: str) -> Scalar:
    """With the constants numbered as they come in the text."""
    text = to_text(shown(family, variable))
    return renamed(family, sorted(constants, key=text.find), constants)


def renamed(value: Scalar, old: Sequence[str], new: Sequence[str]) -> Scalar:
    return substituted(value, dict(zip(old, map(parameter, new))))


def substituted(value: Scalar, values: dict[str, Scalar]) -> Scalar:
    """With several parameters replaced at once."""
    spare = free_names(len(values), parameters(value).union(values, *map(parameters, values.values())), "z")
    for name, other in zip(values, spare):
        value = polynomials.replace(value, name, parameter(other))
    for other, point in zip(spare, values.values()):
        value = polynomials.replace(value, other, point)
    return value
