"""What `laplace` and `invert` return."""

from __future__ import annotations

import enum
from collections.abc import Sequence
from typing import NamedTuple

from bellcli.constants.algebra.field import Scalar, as_integer
from bellcli.constants.algebra.trees import to_expression
from bellcli.functions.steps import IMPULSE
from bellcli.series.blocks import Term
from bellcli.syntax import tree
from bellcli.syntax.function import Function
from bellcli.syntax.statements import Statement
from bellcli.syntax.text import quote
from bellcli.syntax.tree import BIG_O, Call, Node, Symbol


class Side(enum.Enum):
    TIME = enum.auto()  # a series in powers of t, or of t less a delay
    FREQUENCY = enum.auto()  # a series in powers of 1/s


class Part(NamedTuple):
    """Terms with one delay, dominant first. The remainder is the size of what is left out, if anything is."""

    delay: Scalar
    terms: list[Term]
    remainder: Term | None


class Impulse(NamedTuple):
    """coefficient * DiracDelta(t - delay, order), whose transform is coefficient * s^order * exp(-delay*s)."""

    delay: Scalar
    order: int
    coefficient: Scalar


def is_impulse(term: Term) -> bool:
    """Whether a term in s is the transform of an impulse: a constant times 1, s, s^2 and so on."""
    power = as_integer(term.power)
    return power is not None and power <= 0 and not term.log


class NoSeries(NamedTuple):
    """Stands in for an expansion that could not be had, in a job that asks for values too."""

    source: Function
    side: Side
    variable: str
    remark: str  # says why

    @property
    def is_transform(self) -> bool:
        return self.side is Side.FREQUENCY


class Expansion(NamedTuple):
    """A series in 1/s, or one in time. In s, a term is coefficient * log(s)^log / s^power."""

    source: Function
    side: Side
    variable: str
    order: int
    parts: list[Part]
    is_exact: bool  # whether the terms are the whole function, on the whole half-line
    conditions: list[Statement]  # what the result needs of the parameters, beyond what was given
    off_cut: Sequence[Node] = ()  # what must not be a negative number, if a parameter is not real
    no_transform: str | None = None  # why the integral converges for no s, if that was sought and proved
    hidden_delays: bool = False  # whether a switch has turns whose delayed parts are not listed
    impulses: Sequence[Impulse] = ()  # in time only; in s they are the terms with a power from 0 down

    @property
    def remarks(self) -> list[str]:
        cuts = [
            f"with complex parameters, {quote(value)} must not be a negative number" for value in self.off_cut
        ]
        return [*[condition.remark() for condition in self.conditions], *cuts]

    @property
    def is_transform(self) -> bool:
        return self.side is Side.FREQUENCY

    def shifted(self, delay: Scalar) -> Node:
        """t - delay."""
        variable = Symbol(self.variable)
        return tree.add(variable, to_expression(-delay, factored=False)) if delay else variable

    def monomial(self, term: Term, delay: Scalar) -> Node:
        """A term without its coefficient, and without the factor of its delay."""
        base = Symbol(self.variable) if self.is_transform else self.shifted(delay)
        logarithm = tree.power(Call("log", base), term.log)
        if self.is_transform and is_impulse(term):
            return tree.power(base, to_expression(-term.power))
        power = tree.power(base, to_expression(term.power, factored=False))
        return tree.divide(logarithm, power) if self.is_transform else tree.multiply(power, logarithm)

    def delay_factor(self, delay: Scalar) -> Node:
        if not delay:
            return tree.ONE
        if self.is_transform:
            return Call("exp", tree.multiply(to_expression(-delay), Symbol(self.variable)))
        return Call("Heaviside", self.shifted(delay))

    def impulse_call(self, impulse: Impulse) -> Node:
        """An impulse without its coefficient."""
        order = [tree.Number(impulse.order)] if impulse.order else []
        return Call(IMPULSE, self.shifted(impulse.delay), *order)

    def impulse_trees(self) -> list[Node]:
        return [to_expression(impulse.coefficient) * self.impulse_call(impulse) for impulse in self.impulses]

    def term_trees(self, part: Part) -> list[Node]:
        return [tree.multiply(to_expression(t.coefficient), self.monomial(t, part.delay)) for t in part.terms]

    def to_tree(self, remainders: bool = True) -> Node:
        """The whole sum, with every O-term at its end."""
        terms = self.impulse_trees()
        for part in self.parts:
            if not part.delay:
                terms += self.term_trees(part)
            elif part.terms:
                terms.append(tree.multiply(tree.add(*self.term_trees(part)), self.delay_factor(part.delay)))
        for part in self.parts:
            if remainders and part.remainder is not None:
                size = self.monomial(part.remainder, part.delay)
                terms.append(Call(BIG_O, tree.multiply(size, self.delay_factor(part.delay))))
        return tree.add(*terms)
