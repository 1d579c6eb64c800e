"""The inverse of a rational series to a high order, by Newton's iteration on the function's own tree.

Reversion of a series that is known only by its n terms takes about 2 sqrt(n) products. A formula can be
expanded at any series in the work of a few, so then the inverse costs little more than the function.
"""

from __future__ import annotations

from flint import fmpq, fmpq_poly, fmpq_series

from bellcli.constants.algebra.field import ONE, ZERO, as_integer
from bellcli.errors import BellError
from bellcli.rational_series import series_function
from bellcli.series.blocks import Block
from bellcli.series.domains.exact import EXACT
from bellcli.series.domains.rational import RATIONAL
from bellcli.series.germ import PLAIN, Germ
from bellcli.series.implicit.compose import coefficients_of
from bellcli.series.line import REAL
from bellcli.series.series import Series
from bellcli.series.walker import Walker
from bellcli.syntax.tree import BINDERS, UNKNOWN, WHERE, Node, Symbol, is_call, walk

_FIRST_TERMS = 40  # FLINT finds up to so many
_MOST_SUBTREES = 40  # each costs some products, so a long polynomial is better left to FLINT


def _is_rational(germ: Germ) -> bool:
    return all(
        factor == PLAIN and isinstance(block.values, fmpq_poly) and block.is_power_series
        for factor, series in germ.parts
        for block in series.blocks
    )


def _is_fit(formula: Node, walker: Walker) -> bool:
    """An operator needs the variable itself, and a series cannot stand for it there."""
    return (
        walker.ring.domain is EXACT
        and len(walker.known) <= _MOST_SUBTREES
        and all(map(_is_rational, walker.known.values()))
        and not any(is_call(node, *BINDERS, WHERE, UNKNOWN) for node in walk(formula))
    )


def inverse(formula: Node, walker: Walker, length: int) -> fmpq_poly | None:
    """The g with f(g) = f(0) + f'(0) x, below x^length, or None if this method does not apply.

    The walker has expanded f already. If g is right below x^m, then g - (f(g) - f(0) - f'(0) x) g'/f'(0)
    is right below x^(2m - 1), since f'(g) g' = f'(0).
    """
    function = walker.expand(formula).plain()
    starts = [as_integer(block.start) for block in function.blocks]
    if starts not in ([0], [1]) or not _is_fit(formula, walker):
        return None
    f = coefficients_of(function)
    assert isinstance(f, fmpq_poly)
    if not f[1]:
        return None
    # A cancellation uses up as many terms at any series x + ... as it did at x.
    reached = walker.ring.working_order if function.precision is None else as_integer(function.precision)
    spare = max(walker.ring.working_order - (reached or 0), 0) + 2
    lengths = [length]
    while lengths[-1] > _FIRST_TERMS:
        lengths.append(lengths[-1] // 2 + 1)
    first = lengths.pop()
    g = series_function(fmpq_series.reversion, (f.truncate(first) - f[0]) / f[1], first)
    for goal in reversed(lengths):
        image = _at(formula, walker, g, goal, spare)
        if image is None:
            return None
        residual = (image - f.truncate(2)).right_shift(first) / f[1]
        g -= RATIONAL.multiply(residual, g.derivative(), goal - first).left_shift(first)
        first = goal
    return g


def _at(formula: Node, walker: Walker, g: fmpq_poly, length: int, spare: int) -> fmpq_poly | None:
    """f(g) below x^length."""
    other = walker.spawn(ring=walker.ring._replace(working_order=length + spare))
    argument = Series(other.ring, [Block(ONE, 0, g.right_shift(1))], fmpq(length + spare), REAL)
    other.known[Symbol(walker.approach.variable)] = Germ.of(argument)
    try:
        image = other.expand(formula).plain()
        values = coefficients_of(image).truncate(length)
    except BellError:
        return None
    is_long_enough = image.precision is None or (as_integer(image.precision) or ZERO) >= length
    return values if is_long_enough and isinstance(values, fmpq_poly) else None
