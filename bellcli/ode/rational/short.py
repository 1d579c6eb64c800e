"""The constants that make a family short, and the form in which it is shown.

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

from flint import fmpq, fmpq_mpoly, fmpz

from bellcli.constants.algebra import polynomials
from bellcli.constants.algebra.field import (
    ONE,
    Constant,
    Scalar,
    fraction,
    looks_negative,
    parameter,
    parameters,
    product,
)
from bellcli.constants.algebra.polynomials import coefficient_list, denominator, from_coefficients, numerator
from bellcli.constants.algebra.trees import rational_content, to_expression
from bellcli.constants.algebra.univariate import divide
from bellcli.ode.families import free_names
from bellcli.ode.rational.budget import Budget, Exhausted, size
from bellcli.syntax import tree
from bellcli.syntax.text import to_text
from bellcli.syntax.tree import Node, Symbol

_WORK = 150_000  # terms
_PATIENCE = 3  # families that are explored in vain before the search ends
_MOST_COEFFICIENTS = 6  # of one factor, whose ratios are tried
_SMALL_PRIME_BITS = 12
_HIGHEST_FACTORED = 200  # degree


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
            for changes in _changes(current, constants, variable):
                changed = current
                for name, change in changes.items():
                    budget.spend(size(current) * (1 + size(change) // 4))
                    changed = polynomials.replace(changed, name, change)
                if (key := repr(changed)) not in seen:
                    seen.add(key)
                    budget.spend(size(changed))
                    entry = (_cost(changed), len(seen), changed)
                    heappush(waiting, entry)
                    if entry[0] < best[0]:
                        best, in_vain = entry, 0
    return best[2]


def _cost(value: Scalar) -> float:
    """About the length of the factored form. A minus sign costs a little."""
    if not isinstance(value, Constant):
        return 0
    cost, content = 0.0, ONE
    for side, whole in ((1, value.top), (-1, value.bottom)):
        scale, parts = whole.factor() if _is_small(whole) else (ONE, [(whole, 1)])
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
        numbers = _distinct([_content(item) for row in rows for item in row])
        for number, signs in cartesian(numbers, cartesian((0, 1, -1, 2), repeat=min(len(constants), 3))):
            if number not in (1, -1) and sum(map(bool, signs)) > 1 and min(signs) * max(signs) >= 0:
                yield {name: parameter(name) * number**sign for name, sign in zip(constants, signs) if sign}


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
            number = _content(value)
            scales += [number, *_factors(value)]
            for part in (number.p, number.q):
                scales += [fmpq(p) for p, _ in fmpz(part).factor_smooth(_SMALL_PRIME_BITS)]
    return _distinct(scales)


def _content(value: Scalar) -> fmpq:
    if isinstance(value, fmpq):
        return value
    return rational_content(value.top) / rational_content(value.bottom)


def in_order(family: Scalar, constants: Sequence[str], variable: str) -> Scalar:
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


def shown(value: Scalar, variable: str) -> Node:
    """The shortest of the factored form, a polynomial plus a proper fraction, and a sum of powers.

    >>> to_text(shown(evaluate(parse("(x^3 + c*x^2 - 1)/(x + c)")), "x"))
    'x^2 - 1/(x + c)'
    """
    top, bottom = numerator(value), denominator(value)
    degrees = [polynomials.degree(part, variable) for part in (top, bottom)]
    forms = [factored(value, variable)]
    if len(polynomials.coefficients(bottom, [variable])) == 1:
        forms.append(_in_powers(top / _leading(bottom, variable), variable, -degrees[1]))
    elif degrees[1] <= degrees[0] < _HIGHEST_FACTORED:
        divided = divide(coefficient_list(top, variable), coefficient_list(bottom, variable))
        whole, rest = (from_coefficients(items, variable) for items in divided)
        forms.append(tree.add(_in_powers(whole, variable), factored(rest / bottom, variable)))
    return min(forms, key=lambda form: len(to_text(form)))


def factors_in(value: Scalar, variable: str) -> list[tuple[Scalar, int]]:
    """The factors that hold x, each with a plus sign first, and their exponents."""
    factors = []
    for side, whole in ((1, value), (-1, denominator(value))):
        for part, count in sorted(_factorization(whole), key=lambda pair: size(pair[0])):
            if variable in parameters(part):
                factors.append((-part if looks_negative(_leading(part, variable)) else part, side * count))
    return factors


def _factorization(value: Scalar) -> list[tuple[Scalar, int]]:
    """As a person would write it: x^6 - 1 stays whole, so factors of one multiplicity split only to be shorter."""
    if not isinstance(value, Constant):
        return []
    parts = []
    for group, count in value.top.factor_squarefree()[1]:
        whole = fraction(value.ring, group)
        pieces = [piece for piece, _ in polynomials.factor(whole)] if _is_small(group) else [whole]
        splits = sum(map(size, pieces)) - len(pieces) <= len(group) + 2
        parts += [(piece, int(count)) for piece in (pieces if splits else [whole])]
    return parts


def _is_small(polynomial: fmpq_mpoly) -> bool:
    return polynomial.total_degree() < _HIGHEST_FACTORED


def _leading(value: Scalar, variable: str) -> Scalar:
    return max(polynomials.coefficients(value, [variable]).items(), key=lambda term: term[0])[1]


def factored(value: Scalar, variable: str) -> Node:
    """Each factor in falling powers of x."""
    if not value:
        return tree.ZERO
    factors = factors_in(value, variable)
    scale = _leading(numerator(value), variable) / _leading(denominator(value), variable)
    scale /= product(_leading(part, variable) ** count for part, count in factors)
    nodes = [tree.power(_in_powers(part, variable), count) for part, count in factors]
    return tree.multiply(to_expression(scale), *nodes)


def _in_powers(value: Scalar, variable: str, shift: int = 0) -> Node:
    """A polynomial times x^shift, highest power first, and without brackets round its constant term."""
    terms = sorted(
        polynomials.coefficients(value, [variable]).items(), key=lambda term: term[0], reverse=True
    )
    nodes = [tree.multiply(to_expression(c), tree.power(Symbol(variable), k + shift)) for (k,), c in terms]
    return tree.add(*nodes)
