"""Equations for unknown power series, and what is left of them when series are put in."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from flint import fmpq, fmpq_poly

from bellcli import limits
from bellcli.constants.algebra.field import ZERO
from bellcli.constants.decision.decide import ceiling
from bellcli.constants.decision.order import is_less
from bellcli.errors import NeedMoreTerms
from bellcli.series import dense
from bellcli.series.blocks import Block
from bellcli.series.domains.domain import Domain, Polynomial
from bellcli.series.line import line_of, line_of_sum
from bellcli.series.series import Series, SeriesRing
from bellcli.series.walker import Approach, Walker
from bellcli.syntax import tree
from bellcli.syntax.tree import DERIVATIVE, UNKNOWN, Call, Node, Number, Power, Symbol

Values = Mapping[Node, Polynomial]  # the first coefficients of each unknown
_MOST_TRIES = 6  # at a higher working order, for a residual that falls short


def calls_in(node: Node) -> Iterator[Node]:
    return (part for part in tree.walk(node) if tree.is_call(part, UNKNOWN))


class System:
    """`equations` hold for all x, and `conditions`, such as A(0) = 1, have no x. Each is a left and a right side."""

    def __init__(self, stated: Sequence[Node], bound: Node, walker: Walker) -> None:
        self.walker = walker
        self.variable = Symbol(walker.approach.variable)
        self.equations: list[tuple[Node, Node]] = []
        self.conditions: list[tuple[Node, Node]] = []
        for each in stated:
            left, right = tree.rewrite(tree.instantiate(each, bound, self.variable), self._as_series).children
            (self.equations if bound in tree.walk(each) else self.conditions).append((left, right))
        called = [call.children[0] for each in stated for call in calls_in(each)]
        self.names = [name for name in dict.fromkeys(called) if name not in walker.unknowns]
        self.spare = 0  # the terms that poles and derivatives use up

    def _as_series(self, node: Node) -> Node:
        """An expander would take A(0) for a constant that it can evaluate, so it becomes A(0 + 0 x)."""
        if not tree.is_call(node, UNKNOWN, DERIVATIVE):
            return node
        *others, at = node.children
        is_constant = not any(
            isinstance(part, Symbol) and part.name not in ("pi", "E") for part in tree.walk(at)
        )
        return (
            node.with_children([*others, at + tree.Product([tree.ZERO, self.variable])])
            if is_constant
            else node
        )

    @property
    def is_pointwise(self) -> bool:
        """Whether the unknowns occur only as A(x), and under no operator that looks at other values of x."""
        calls = [call for sides in self.equations for side in sides for call in calls_in(side)]
        return all(call.children[1] == self.variable or call.children[0] not in self.names for call in calls)

    def divides_by_unknown(self, node: Node) -> bool:
        """A denominator with the index of a sum has no series of its own, and does not count."""
        if not (isinstance(node, Power) and isinstance(node.exponent, Number) and node.exponent.value < 0):
            return False
        bound = {part for part in tree.walk(node) if str(part.label).startswith(tree.BOUND)}
        return bool(bound) and bound <= set(self.names)

    def label(self, name: Node) -> str:
        return str(name.label).removeprefix(tree.BOUND)

    def own_call(self, name: Node) -> Node:
        return Call(UNKNOWN, name, self.variable)

    def walker_with(self, domain: Domain, values: Values, known: int | None, order: int) -> Walker:
        """The unknowns have `known` right terms, or with None they are these polynomials."""
        ring = SeriesRing(domain, order)
        precision = None if known is None else fmpq(known)
        unknowns = {name: as_series(ring, each, precision) for name, each in values.items()}
        return self.walker.spawn(Approach(self.variable.name), ring, unknowns)

    def residuals(self, domain: Domain, values: Values, length: int) -> list[Series]:
        """Left less right side for these polynomials, up to but not including x^length at least."""
        for _ in range(_MOST_TRIES):
            limits.WORKING_ORDER.check(length + self.spare, "what the equation needs")
            walker = self.walker_with(domain, values, None, length + self.spare)
            found = [walker.expand(left - right).plain() for left, right in self.equations]
            short = [
                each.precision
                for each in found
                if each.precision is not None and is_less(each.precision, length)
            ]
            if not short:
                return found
            self.spare += max(self.spare, *[ceiling(length - precision) for precision in short])
        raise NeedMoreTerms("has an equation that loses more terms than are put into it")

    def changes(
        self, domain: Domain, values: Values, powers: Mapping[Node, int], length: int
    ) -> tuple[list[Series], list[list[Series]]]:
        """The residuals, and for each of them its change when its power of x is added to each unknown."""
        residuals = self.residuals(domain, values, length)
        columns = []
        for name, power in powers.items():
            moved = {**values, name: dense.add(domain, values[name], dense.UNIT.left_shift(power))}
            columns.append(self.residuals(domain, moved, length))
        return residuals, [
            [column[row] - residual for column in columns] for row, residual in enumerate(residuals)
        ]


def as_series(ring: SeriesRing, values: Polynomial, precision: fmpq | None) -> Series:
    """It counts as real if its known terms are. `solve` makes sure of that at the end."""
    line = (
        line_of(fmpq(1))
        if isinstance(values, fmpq_poly)
        else line_of_sum(map(line_of, filter(None, values.coeffs())))
    )
    return Series(ring, [Block(ZERO, 0, values)], precision, line)
