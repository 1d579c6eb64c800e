"""The series of a sum or a product. An endless one is cut where its terms are proved to be too small to matter."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from flint import fmpq

from bellcli import limits
from bellcli.constants.algebra.field import ONE, ZERO, Scalar
from bellcli.constants.decision.decide import ceiling
from bellcli.constants.decision.order import is_less, least
from bellcli.constants.values import finite
from bellcli.constants.values.evaluation import evaluate
from bellcli.constants.values.finite import ENDLESS
from bellcli.errors import OutsideClass, Refusal
from bellcli.functions.steps import IMPULSE, SWITCHES
from bellcli.series import elementary
from bellcli.series.blocks import Block
from bellcli.series.germ import Germ
from bellcli.series.series import Series
from bellcli.series.summation.tail import SERIES_WEIGHT, Tail, prove
from bellcli.series.summation.terms import Terms, at_index
from bellcli.series.walker import Walker
from bellcli.syntax import tree
from bellcli.syntax.tree import Node, Number, Power, Product

_LONG = 200  # terms past the working order; a finite sum that is longer is tried as an endless one
_ADDED_AT_ONCE = 8


def expand(node: Node, walker: Walker) -> Germ:
    """A finite sum of exact terms is exact, and an endless one never is.

    >>> from bellcli.series.expander import Approach, Expander
    >>> from bellcli.series.series import SeriesRing
    >>> germ = expand(parse("Product_{k>=1} 1/(1 - x^k)", "x"), Expander(Approach("x"), SeriesRing(EXACT, 6)))
    >>> [term.coefficient for term in germ.plain().terms()]
    [1, 1, 2, 3, 5, 7, 11]
    """
    (body, index), ends = finite.freed(node), node.children[2:]
    if any(walker.approach.variable in end.names for end in ends):
        raise OutsideClass("is not expanded: the variable cannot stand in the limits of a sum or a product")
    if finite.is_endless(node):
        return _endless(node, body, index, walker)
    indices = finite.index_values(node, [walker.constant(end) for end in ends])
    if isinstance(indices, range) and finite.count_of(indices) > walker.ring.working_order + _LONG:
        try:
            return _from(node, body, index, indices[0], indices[-1], walker)
        except Refusal:
            pass
    limits.SUMMANDS.check(SERIES_WEIGHT * finite.count_of(indices), "the count of these terms, times ten,")
    return _finite(node, body, index, indices, walker)


def _finite(node: Node, body: Node, index: str, indices: Sequence[int], walker: Walker) -> Germ:
    """It goes on from the one that is a term shorter, if the walker has met that."""
    is_product = finite.is_product(node)
    result = Germ.of(walker.ring.monomial(ONE if is_product else ZERO))
    if isinstance(indices, range) and indices:
        shorter = node.with_children([*node.children[:3], Number(indices[-1] - 1)])
        if shorter in walker.known:
            result, indices = walker.known[shorter], indices[-1:]
    for k in indices:
        term = walker.expand(at_index(body, index, k))
        result = result * term if is_product else result + term
    return result


def _endless(node: Node, body: Node, index: str, walker: Walker) -> Germ:
    low, high = node.children[2:]
    variable = walker.approach.variable
    if any(tree.is_call(part, *SWITCHES, IMPULSE) and variable in part.names for part in tree.walk(body)):
        raise OutsideClass("is not expanded: write out the first terms of the sum")
    if (low, high) != (-ENDLESS, ENDLESS) and (ENDLESS in tree.factors(low)) == (
        ENDLESS in tree.factors(high)
    ):
        raise OutsideClass("is not expanded: its limits are in the wrong order")
    if low != -ENDLESS:
        if high != ENDLESS:
            raise OutsideClass("is not expanded: its limits are in the wrong order")
        return _from(node, body, index, finite.whole_limit(walker.constant(low), False), None, walker)
    last = -1 if high == ENDLESS else finite.whole_limit(walker.constant(high), True)
    left = _from(node, tree.substitute(body, {index: -tree.Symbol(index)}), index, -last, None, walker)
    if high != ENDLESS:
        return left
    right = _from(node, body, index, 0, None, walker)
    return left * right if finite.is_product(node) else left + right


def _from(node: Node, body: Node, index: str, first: int, last: int | None, walker: Walker) -> Germ:
    if finite.is_product(node):
        return _product(body, index, first, last, walker)
    varying = [part for part in tree.flat_factors(body) if index in part.names]
    steady = [part for part in tree.flat_factors(body) if index not in part.names]
    total = Germ.of(_sum(tree.multiply(*varying), index, first, last, walker))
    return total * walker.expand(tree.multiply(*steady)) if steady else total


def _sum(body: Node, index: str, first: int, last: int | None, walker: Walker) -> Series:
    ring, tail = walker.ring, prove(body, index, first, walker)
    head = range(first, tail.start if last is None else min(tail.start, last + 1))
    parts = [walker.expand(at_index(body, index, k)).plain() for k in head]
    low = least(tail.least_from(tail.start), *[part.valuation for part in parts])
    precision: Scalar = (low or ZERO) + (ring.working_order + 1)
    if monomials := _monomials(tail, precision, last, walker):
        parts += [ring.monomial(coefficient, power) for coefficient, power in monomials]
        return ring.total(parts).truncate(precision).on(None)
    terms = Terms(body, index, walker)
    for k in tail.indices(precision, last):
        low = tail.least_at(k)
        if low is None or is_less(low, precision):
            parts.append(terms.series(k, low, precision).truncate(precision))
            precision = least(precision, parts[-1].precision) or ZERO
        if len(parts) == _ADDED_AT_ONCE:
            parts = [ring.total(parts)]
    return ring.total(parts).truncate(precision).on(None)


def _monomials(
    tail: Tail, precision: Scalar, last: int | None, walker: Walker
) -> Iterator[tuple[Scalar, Scalar]] | None:
    """The coefficients and the powers, if each term is exactly c x^p."""
    power, coefficient, rest = tail.size
    if power is None or coefficient is None or rest or tail.starts or _holds_unknown(coefficient):
        return None
    powers = ((k, evaluate(power, {tail.letter: fmpq(k)})) for k in tail.indices(precision, last))
    return ((evaluate(coefficient, {tail.letter: fmpq(k)}), p) for k, p in powers if is_less(p, precision))


def _holds_unknown(node: Node) -> bool:
    return any(tree.is_call(part, tree.UNKNOWN) for part in tree.walk(node))


def _product(body: Node, index: str, first: int, last: int | None, walker: Walker) -> Germ:
    """The first factors are multiplied as they are. The others are 1 plus ever smaller series."""
    precision = fmpq(walker.ring.working_order + 1)
    tail = prove(body - 1, index, first, walker, "factors, less 1,").vanishing()
    binomials = _binomials(body, index, tail.start, walker)
    start = max([tail.start, *[part.start for part, _ in binomials or []]])
    result = Germ.of(walker.ring.monomial(ONE))
    for k in range(first, start if last is None else min(start, last + 1)):
        result = result * walker.expand(at_index(body, index, k))
    if binomials:
        parts = [
            _logarithm(part._replace(start=start), power, precision, last, walker)
            for part, power in binomials
        ]
        return result * elementary.exp(Germ.of(walker.ring.total(parts)))
    terms, rest = Terms(body, index, walker), walker.ring.monomial(ONE).truncate(precision).on(None)
    for k in tail.indices(precision, last):
        low = tail.least_at(k)
        if low is None or rest.precision is None or is_less(low, rest.precision):
            rest = rest * terms.series(k, None, precision)
    return result * Germ.of(rest)


def _binomials(body: Node, index: str, first: int, walker: Walker) -> list[tuple[Tail, Node]] | None:
    """The body as a product of powers (1 + c x^p)^e with p > 0: for each, the tail of c x^p, and e."""
    found: list[tuple[Tail, Node]] = []
    pending: list[tuple[Node, Node]] = [(body, tree.ONE)]
    while pending:
        node, exponent = pending.pop()
        if isinstance(node, Product):
            pending += [(child, exponent) for child in node.children]
        elif isinstance(node, Power) and walker.approach.variable not in node.exponent.names:
            pending.append((node.base, exponent * node.exponent))
        elif node != tree.ONE:
            if not isinstance(node, tree.Sum) or _holds_unknown(exponent):
                return None
            try:
                tail = prove(node - 1, index, first, walker).vanishing()
            except Refusal:
                return None
            if _monomials(tail, ZERO, None, walker) is None:
                return None
            found.append((tail, exponent))
    return found


def _logarithm(tail: Tail, exponent: Node, precision: fmpq, last: int | None, walker: Walker) -> Series:
    """The sum of e log(1 + c x^p), which has -e (-c)^m/m at the power m p. Up to x^N these are N log N terms."""
    ring, cells = walker.ring, dict[Scalar, list[Scalar]]()
    power, coefficient, _ = tail.size
    assert power is not None and coefficient is not None
    for k in tail.indices(precision, last):
        values = {tail.letter: fmpq(k)}
        if is_less(p := evaluate(power, values), precision):
            ratio, value = -evaluate(coefficient, values), -evaluate(exponent, values)
            limits.WORKING_ORDER.check(count := ceiling(precision / p), "the count of powers needed")
            for m in range(1, count):
                value *= ratio
                cells.setdefault(p * m, []).append(value / m)
    blocks = [Block(p, 0, ring.domain.polynomial([ring.domain.total(cell)])) for p, cell in cells.items()]
    return Series(ring, blocks, precision, None)
