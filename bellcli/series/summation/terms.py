"""Expands the terms of a sum one after another, each only as far as it matters."""

from __future__ import annotations

from flint import fmpq

from bellcli.constants.algebra.field import Scalar
from bellcli.constants.decision.decide import ceiling
from bellcli.constants.decision.order import is_less
from bellcli.constants.values.evaluation import evaluate
from bellcli.errors import NeedMoreTerms
from bellcli.series.series import Series, SeriesRing
from bellcli.series.walker import Walker
from bellcli.syntax import tree
from bellcli.syntax.tree import Node, Number, Power, Product, Sum, Symbol

_SHORTEST = 3  # working order
_SMALL_EXPONENT = 12


def at_index(body: Node, index: str, k: int) -> Node:
    """The general term for one value. Its arithmetic is done, so that equal parts of two terms are equal trees."""
    if index not in body.names:
        return body
    if isinstance(body, Symbol):
        return Number(k)
    node = body.with_children([at_index(child, index, k) for child in body.children])
    if not all(isinstance(child, Number) for child in node.children):
        return tree.ONE if isinstance(node, Power) and node.exponent == tree.ZERO else node
    is_small = isinstance(node, Power) and node.exponent.label in range(_SMALL_EXPONENT)
    value = evaluate(node) if is_small or isinstance(node, Sum | Product) else None
    return Number(value) if isinstance(value, fmpq) else node


def moved(series: Series, ring: SeriesRing) -> Series:
    return Series(ring, series.blocks, series.precision, series.line)


class Terms:
    """Neighbouring terms share an expander, so that a power or a product goes on from that in the term before.

    The expander forgets what is older, and is replaced when half its working order will do.
    """

    def __init__(self, body: Node, index: str, walker: Walker) -> None:
        self.body, self.index, self.parent = body, index, walker
        self.walker = walker.spawn()
        self.steady = {node for node in tree.walk(body) if index not in node.names}
        self.older: set[Node] = set()
        self.cancels = False  # as exp(x^k) - 1 does, which needs its full length although it begins late

    def series(self, k: int, low: Scalar | None, precision: Scalar) -> Series:
        """Term k, whose valuation is at least `low`. It may fall short of the precision."""
        node, ring = at_index(self.body, self.index, k), self.parent.ring
        if low is not None and not self.cancels:
            order = min(max(ceiling(precision - low), _SHORTEST), ring.working_order)
            try:
                series = self._expanded(node, order)
                if series.precision is None or not is_less(series.precision, precision):
                    return moved(series, ring)
            except NeedMoreTerms:
                pass
            self.cancels = self.walker.ring.working_order < ring.working_order
        return moved(self._expanded(node, ring.working_order), ring)

    def _expanded(self, node: Node, order: int) -> Series:
        if not order <= self.walker.ring.working_order < 2 * order:
            self.walker = self.parent.spawn(ring=self.parent.ring._replace(working_order=order))
            self.older = set()
        series, known = self.walker.expand(node).plain(), self.walker.known
        for old in self.older:
            del known[old]
        self.older = known.keys() - self.steady
        return series
