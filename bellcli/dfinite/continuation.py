"""A long series from its recurrence, term by term. The general engine gives the first terms.

The recurrence is that of the printed coefficients, so those of a transform are mostly whole numbers, and a
step costs a few products of a long number with a short one. Only the last few terms are kept.
"""

from __future__ import annotations

import heapq
from collections import deque
from collections.abc import Callable, Iterator
from functools import partial, reduce
from itertools import count, groupby
from operator import itemgetter

from flint import fmpq, fmpq_poly, fmpz, fmpz_poly

from bellcli import limits
from bellcli.constants.algebra.field import ONE, ZERO, Scalar, fraction, total
from bellcli.constants.decision.decide import tidy
from bellcli.dfinite.polynomials import over_rationals
from bellcli.dfinite.relation import INDEX, Sought, find_relation, past_roots
from bellcli.errors import BellError
from bellcli.laplace.result import Continued, Expansion, Part
from bellcli.notes import collect_notes
from bellcli.series.blocks import Term
from bellcli.series.expand import largest_exponent

_WORK_PER_TERM = (
    30  # that the search for the equation may take, which is a small share of the general engine's
)
_TERMS_COMPARED = 16  # between the recurrence and the general engine
_MOST_CONSTANT_FACTORS = 8  # a rational function with more is divided faster by FLINT
_LARGEST_SHARE = 2  # the general engine gives at most this part of the terms

_Factors = dict[int, fmpq_poly]
_Indexed = tuple[fmpq, Scalar]


def continued(sought: Sought, expand: Callable[[int], Expansion], order: int) -> Expansion | None:
    """What `expand` would give at this order, or None if that is left to it.

    It is left a series with parameters, logarithms, delays or impulses, a finite sum, a recurrence with an
    irrational factor, and whatever is refused.
    """
    function, centre, _ = sought
    if function.expression.names != {function.variable} or order > limits.ORDER.value:
        return None
    if centre and (centre.direction < 0 or not isinstance(centre.point, fmpq)):
        return None
    with collect_notes() as notes:
        try:
            expansion = _continued(sought, expand, order)
        except BellError:
            expansion = None
        if expansion is None:
            notes.clear()
    return expansion


def _continued(sought: Sought, expand: Callable[[int], Expansion], order: int) -> Expansion | None:
    work = _WORK_PER_TERM * order
    relation = find_relation(sought, limits.RECURRENCE._replace(bound=work, lifted_bound=work))
    factors = {
        j: p for j, value in relation.factors.items() if (p := over_rationals(value, INDEX)) is not None
    }
    if len(factors) < len(relation.factors) or len(factors) == 1:
        return None
    is_rational = sought.centre and not sought.factorials and all(p.degree() == 0 for p in factors.values())
    if is_rational and len(factors) > _MOST_CONSTANT_FACTORS:
        return None
    # Past the roots of the last factor, a sequence that has not ended never ends.
    past = max(
        relation.past,
        past_roots(relation.factors[relation.order]),
        largest_exponent(sought.function.expression),
    )
    known = past + _TERMS_COMPARED
    if known * _LARGEST_SHARE > order or _forecast_digits(factors, order) > limits.SERIES_DIGITS.value:
        return None
    head = expand(known)
    if len(head.parts) != 1 or head.impulses or head.order != known or head.parts[0].delay:
        return None
    [part] = head.parts
    sign, shift = -1 if head.centre and head.centre.at_infinity else 1, int(head.is_transform)
    values = {sign * p - shift: c for p, log, c in part.terms if isinstance(p, fmpq) and not log}
    if len(values) < len(part.terms) or part.remainder is None or part.remainder.log:
        return None
    compared = [(n, value) for n, value in values.items() if n > past]
    if not compared or not isinstance(part.remainder.power, fmpq):
        return None
    if [*_run(factors, values, past, known)] != compared:
        return None

    def later(last: int) -> Iterator[Term]:
        return (Term(sign * n + shift, 0, value) for n, value in _run(factors, values, known, last))

    whole = all(n.q == 1 for n in values)
    rest = fmpq(order + 1) if whole else _first_left_out(factors, values, known, order)
    terms = Continued(part.terms, partial(later, order))
    return head._replace(order=order, parts=[Part(ZERO, terms, Term(sign * rest + shift, 0, ONE))])


def _forecast_digits(factors: _Factors, order: int) -> int:
    """An estimate, from how much the last step may lengthen a term."""
    lead = factors[0](order)
    bits = max((factor(order) / lead).height_bits() // j for j, factor in factors.items() if j)
    return limits.digits_of(bits * order**2 // 2)


def _first_left_out(factors: _Factors, values: dict[fmpq, Scalar], known: int, order: int) -> fmpq:
    beyond = (n for n, _ in _run(factors, values, known, order + 1) if n > order)
    return next(beyond, fmpq(order + 1))


def _run(factors: _Factors, values: dict[fmpq, Scalar], known: int, last: int) -> Iterator[_Indexed]:
    """The terms with known < n <= last that are not zero.

    The recurrence is linear over the rationals. So each class of n modulo 1 is a sequence of its own, and so are
    the multiples of each irrational unit, such as the 1/sqrt(pi) of erf.
    """
    sequences: dict[tuple[int, int, Scalar | None], dict[fmpq, fmpq]] = {}
    for n, value in values.items():
        if known - max(factors) < n <= known:
            for unit, multiple in _in_units(value):
                sequences.setdefault((int(n.p % n.q), int(n.q), unit), {})[n] = multiple
    runs = [_steps(factors, window, unit, known, last) for (*_, unit), window in sequences.items()]
    return runs[0] if len(runs) == 1 else _added(runs)


def _in_units(value: Scalar) -> Iterator[tuple[Scalar | None, fmpq]]:
    """The rational multiples of monomials that it is the sum of. None stands for the monomial 1."""
    if isinstance(value, fmpq):
        yield None, value
        return
    for exponents, multiple in value.top.terms():
        unit = fraction(value.ring, value.ring.context.from_dict({exponents: 1}), value.bottom)
        yield (None, unit * multiple) if isinstance(unit, fmpq) else (unit, multiple)


def _added(runs: list[Iterator[_Indexed]]) -> Iterator[_Indexed]:
    for n, group in groupby(heapq.merge(*runs, key=itemgetter(0)), itemgetter(0)):
        shares = [share for _, share in group]
        if value := shares[0] if len(shares) == 1 else tidy(total(shares)):
            yield n, value


def _steps(
    factors: _Factors, values: dict[fmpq, fmpq], unit: Scalar | None, known: int, last: int
) -> Iterator[_Indexed]:
    first = max(values) + (known - max(values)).floor() + 1
    window = [values.get(first - j, ZERO) for j in range(max(factors), 0, -1)]
    shifted = {j: factor(fmpq_poly([first, 1])) for j, factor in factors.items()}
    scale = reduce(fmpz.lcm, [factor.denom() for factor in shifted.values()])
    whole = {j: (factor * scale).numer() for j, factor in shifted.items()}
    following = _by_ratios(whole, window) if len(whole) == 2 else _over_one_denominator(whole, window)
    for k, value in zip(range(int((last - first).floor()) + 1), following):
        if value:
            yield first + k, value if unit is None else unit * value


def _by_ratios(factors: dict[int, fmpz_poly], earlier: list[fmpq]) -> Iterator[fmpq]:
    """Each term is a short fraction times an earlier one, which needs no long gcd."""
    window, lead, other = deque(earlier, len(earlier)), -factors[0], factors[len(earlier)]
    for k in count():
        window.append(window[0] and window[0] * fmpq(other(k), lead(k)))
        yield window[-1]


def _over_one_denominator(factors: dict[int, fmpz_poly], earlier: list[fmpq]) -> Iterator[fmpq]:
    """The sums are of whole numbers, so a term costs one long gcd, and none while the denominator is short."""
    denominator = reduce(fmpz.lcm, [value.q for value in earlier])
    window = deque([(value * denominator).p for value in earlier], len(earlier))
    lead, others = -factors[0], [(-j, factor) for j, factor in factors.items() if j]
    for k in count():
        ratio = fmpq(sum(window[place] * factor(k) for place, factor in others), lead(k))
        if (growth := ratio.q) != 1:
            denominator *= growth
            window = deque([numerator * growth for numerator in window], len(earlier))
        window.append(ratio.p)
        yield ratio if denominator == 1 else fmpq(window[-1], denominator)
