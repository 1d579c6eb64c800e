"""Turns a definition by pieces into a sum of products with unit steps, which every engine takes.

A region is a list of cells that do not overlap, and a cell is a tuple of inequalities that all hold.
So the function that is 1 on a region is a sum over its cells, each a product of steps.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable
from typing import NamedTuple

from flint import acb, arb

from bellcli.errors import LimitError, ReadError
from bellcli.functions import FUNCTIONS
from bellcli.notes import note
from bellcli.reader import unit_step
from bellcli.syntax import tree
from bellcli.syntax.text import quote
from bellcli.syntax.tree import INFINITY, ONE, ZERO, Call, Node, Number, Power, Product, Sum, Symbol

_MOST_CELLS = 2_000  # each condition on another quantity can double their count
_ENDLESS = {Symbol(INFINITY): 1, tree.negate(Symbol(INFINITY)): -1}


class Inequality(NamedTuple):
    """subject > limit if `above`, and else subject < limit."""

    subject: Node
    limit: Node
    above: bool
    strict: bool

    def opposite(self) -> Inequality:
        return self._replace(above=not self.above, strict=not self.strict)

    def excess(self) -> Node:
        """What is positive where the inequality holds."""
        larger, smaller = (self.subject, self.limit) if self.above else (self.limit, self.subject)
        return larger if smaller == ZERO else larger - smaller

    def text(self) -> str:
        return f"{quote(self.subject)} {'>' if self.above else '<'} {quote(self.limit)}"


Cell = tuple[Inequality, ...]
Region = list[Cell]
EVERYWHERE: Region = [()]
NOWHERE: Region = []


class Regions:
    """Single points do not count for the `variables`. They do for the `given` names, which will get values."""

    def __init__(self, variables: Collection[str], given: Collection[str]) -> None:
        self.variables = frozenset(variables).difference(given)
        self.given = given

    def comparison(self, left: Node, sign: str, right: Node) -> Region:
        """The sign is one of < <= > >= = ≠."""
        if sign == "≠":
            return self.complement(self.comparison(left, "=", right))
        if sign == "=":
            return self.both(self.comparison(left, "<=", right), self.comparison(left, ">=", right))
        above = sign[0] == ">"
        if left in _ENDLESS or right in _ENDLESS:
            return EVERYWHERE if (_ENDLESS.get(left, 0) > _ENDLESS.get(right, 0)) == above else NOWHERE
        if self.rank(right) > self.rank(left):
            left, right, above = right, left, not above
        return [(Inequality(left, right, above, "=" not in sign),)]

    def rank(self, side: Node) -> tuple[bool, bool, bool, str]:
        """The side that varies is the subject, so that 1 < t and t > 1 are one inequality."""
        return bool(side.names & self.variables), "x" in side.names, bool(side.names), repr(side)

    def both(self, first: Region, second: Region) -> Region:
        cells = [cell for a in first for b in second if (cell := self.meet(a, b)) is not None]
        if len(cells) > _MOST_CELLS:
            raise LimitError(
                f"the conditions make more than {_MOST_CELLS} cases", "write the pieces in order"
            )
        return cells

    def either(self, first: Region, second: Region) -> Region:
        return first + self.both(self.complement(first), second)

    def complement(self, region: Region) -> Region:
        result = EVERYWHERE
        for cell in region:
            # Upper limits come first, since the next piece usually begins at one.
            ordered = sorted(cell, key=lambda inequality: inequality.above)
            outside = [(*ordered[:index], last.opposite()) for index, last in enumerate(ordered)]
            result = self.both(result, outside)
        return result

    def meet(self, first: Cell, second: Cell) -> Cell | None:
        """What two cells share, without inequalities that others imply; None if that is seen to be nothing."""
        kept = list(first)
        for new in second:
            implied = False
            for old in [old for old in kept if old.subject == new.subject]:
                order = _order(new.limit, old.limit)
                if order is None:
                    continue
                inward = order if new.above else -order  # positive if the new limit cuts deeper
                if old.above != new.above:
                    is_point = not (old.strict or new.strict) and self.counts_points(new)
                    if inward > 0 or (inward == 0 and not is_point):
                        return None
                elif inward > 0 or (inward == 0 and new.strict):
                    kept.remove(old)
                else:
                    implied = True
            if not implied:
                kept.append(new)
        return tuple(kept)

    def counts_points(self, inequality: Inequality) -> bool:
        if self.variables.isdisjoint(inequality.subject.names):
            return self.step(inequality) != Call("Heaviside", inequality.excess())
        return self.may_stay_equal(inequality)

    def may_stay_equal(self, inequality: Inequality) -> bool:
        """Whether the sides may be equal for a stretch of time. Different analytic ones, as in t < t^2, are not."""
        excess = inequality.excess()
        parts = [part for part in tree.walk(excess) if not self.variables.isdisjoint(part.names)]
        is_scaled = isinstance(inequality.subject, Product) and _order(inequality.limit, ZERO) in (-1, 1)
        is_safe = is_scaled or excess.names.isdisjoint(self.given)  # no value of w keeps w*t at pi
        is_plain = is_safe and not any(map(_may_have_kinks, parts))
        if is_plain and inequality.subject != inequality.limit:
            return False
        return unit_step.may_rest_at_zero(excess, self.given)

    def step(self, inequality: Inequality) -> Node:
        step = Call("Heaviside", inequality.excess())
        if not (self.variables.isdisjoint(step.names) or self.may_stay_equal(inequality)):
            return step
        plain = Call("Heaviside", tree.add(*tree.summands(step.children[0])))
        # A parameter may be set to another one, and then neither keeps the sides apart.
        is_set = self.variables.isdisjoint(step.names) and not step.names.isdisjoint(self.given)
        given = step.names if is_set else self.given
        return unit_step.with_value_at_zero(plain, ZERO if inequality.strict else ONE, given)

    def function(self, pieces: Iterable[tuple[Node, Region]]) -> Node:
        """The first piece whose condition holds gives the value. Where none holds, the value is 0."""
        terms, rest = [], EVERYWHERE
        for formula, region in pieces:
            if any(tree.is_call(node, "DiracDelta") for node in tree.walk(formula)):
                hint = "add it to the pieces, as in Piecewise(...) + delta(t - 1)"
                raise ReadError("an impulse cannot stand inside a piece", hint, formula.place)
            if formula != ZERO:
                for cell in self.both(rest, region):
                    ordered = sorted(cell, key=lambda inequality: not inequality.above)
                    terms.append(tree.multiply(formula, *map(self.step, ordered)))
            rest = self.both(rest, self.complement(region))
        for cell in rest:
            if not any(map(self.ends_by_zero, cell)):
                where = " and ".join(inequality.text() for inequality in cell) or "any value"
                note(f"no piece is given for {where}, so the function is taken as 0 there")
                break
        return tree.add(*terms)

    def ends_by_zero(self, inequality: Inequality) -> bool:
        is_time = isinstance(inequality.subject, Symbol) and inequality.subject.name in self.variables
        return is_time and not inequality.above and _order(inequality.limit, ZERO) in (-1, 0)


def _may_have_kinks(node: Node) -> bool:
    is_root = isinstance(node, Power) and isinstance(node.exponent, Number) and node.exponent.value.q != 1
    return is_root or tree.is_call(node, "Abs", "frac", *unit_step.LEVEL)


def _order(first: Node, second: Node) -> int | None:
    """The sign of first - second, if that is plain to see. Where it is not, both steps stay, which is safe."""
    if first == second:
        return 0
    if isinstance(first, Number) and isinstance(second, Number):
        return 1 if first.value > second.value else -1
    if first.names or second.names:
        return None
    difference = _ball(first) - _ball(second)
    if not difference.imag.is_zero():
        return None
    return 1 if difference.real > 0 else -1 if difference.real < 0 else 0 if difference.is_zero() else None


def _ball(node: Node) -> acb:
    """A ball round a simple constant such as 3*pi/2; any other gets one that holds every number."""
    if isinstance(node, Number):
        return acb(node.value)
    if isinstance(node, Symbol) and node.name in ("pi", "E"):
        return acb(arb.pi() if node.name == "pi" else arb.const_e())
    parts = [_ball(child) for child in node.children]
    if isinstance(node, Sum):
        return sum(parts, acb(0))
    if isinstance(node, Product):
        product = acb(1)
        for part in parts:
            product *= part
        return product
    if isinstance(node, Power):
        return parts[0] ** parts[1]
    enclosure = FUNCTIONS[str(node.label)].enclosure if tree.is_call(node, "exp", "log") else None
    return enclosure(*parts) if enclosure else acb(arb.nan(), arb.nan())
