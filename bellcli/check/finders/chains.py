"""Finds the claims in one chain of relations: which side is held against which."""

from __future__ import annotations

import enum
import re
from collections.abc import Iterator
from typing import NamedTuple

from bellcli.check.claims import Formula, Subject
from bellcli.check.finders.heads import FREQUENCIES, TIMES, Head, head_of, operand_of
from bellcli.check.finders.statements import ASYMPTOTIC, OTHER
from bellcli.check.notation import (
    FRACTION_IN_S,
    HEAD,
    KERNEL_INTEGRAL,
    ends_openly,
    has_operator,
    is_general,
    letters,
)

_MOST_SUBJECTS = 4  # that are tried for one side
_RESIDUE = re.compile(r"\\lim|(?:\||\\vert)\s*_")
_CONVOLUTION = re.compile(
    r"\(?\s*([fghxy])(?:\(t\))?\s*(?:\*|\\ast|\\star)\s*([fghxy])(?:\(t\))?\s*\)?\s*(?:\(t\))?"
)


class Kind(enum.Enum):
    NAME = enum.auto()  # f(t), L{y}
    GENERAL = enum.auto()  # s F(s) - f(0)
    TRANSFORM = enum.auto()  # L{t^2}, or an integral with a kernel
    MIXTURE = enum.auto()  # 2 L{t} + 1/s
    SERIES = enum.auto()  # with dots, an O-term or an endless sum
    PLAIN = enum.auto()


CONCRETE = (Kind.TRANSFORM, Kind.MIXTURE, Kind.SERIES, Kind.PLAIN)


def kind_of(side: str) -> Kind:
    if not side or side == "?" or is_general(side) or _CONVOLUTION.fullmatch(side):
        return Kind.GENERAL
    if not has_operator(side):
        return Kind.SERIES if ends_openly(side) else Kind.PLAIN
    is_integral = KERNEL_INTEGRAL.match(side[:HEAD].lstrip("{ ")) and side.count(r"\int") <= 1
    return Kind.TRANSFORM if is_integral or operand_of(side) else Kind.MIXTURE


def _with_time(side: str) -> str:
    """(f * g)(t) is f(t) * g(t)."""
    match = _CONVOLUTION.fullmatch(side)
    return f"{match[1]}(t) * {match[2]}(t)" if match else side


class Held(NamedTuple):
    """A side, by its index, with what it should equal and the index of the nearest such side."""

    index: int  # type: ignore[assignment]
    partner: int
    subjects: list[Subject]


class Chain:
    """`heads` are the sides that only name a function, by their index."""

    def __init__(self, sides: list[str], relations: list[str], heads: dict[int, Head]) -> None:
        self.sides = sides
        self.relations = relations
        self.heads = heads
        self.kinds = [Kind.NAME if k in heads else kind_of(side) for k, side in enumerate(sides)]
        self.concrete = [k for k, kind in enumerate(self.kinds) if kind in CONCRETE]

    def between(self, first: int, second: int) -> list[str]:
        return self.relations[min(first, second) : max(first, second)]

    def of_kind(self, index: int, *kinds: Kind) -> tuple[list[int], list[int]]:
        """The sides before this one, the nearest first, and those after it."""
        found = [
            k for k, kind in enumerate(self.kinds) if kind in kinds and OTHER not in self.between(k, index)
        ]
        return [k for k in reversed(found) if k < index], [k for k in found if k > index]

    def in_frequency(self, head: Head) -> bool | None:
        """Whether the head stands for a transform. None if it is a constant."""
        if head.in_frequency is not None:
            return head.in_frequency
        present = frozenset().union(*[letters(self.sides[k]) for k in self.concrete[-1:]])
        has_itself = head.key in present and any(
            re.search(rf"{head.key}(?!\s*_)", self.sides[k]) for k in self.concrete[-1:]
        )
        if present & set(TIMES[:2]) and "s" not in present and not has_itself:
            return False
        return True if present & set(FREQUENCIES) and head.name != head.name.lower() else None

    def held(self, on_laplace: bool, has_definitions: bool) -> Iterator[Held]:
        """Each side that may be a claim. The list of subjects is empty if only an earlier statement could give one."""
        for index in self.concrete:
            partners = self.partners(index, on_laplace, has_definitions)[:_MOST_SUBJECTS]
            subjects: list[Subject] = [
                Formula(_with_time(self.sides[k]), self.doubt(k, index)) for k in partners
            ]
            yield Held(index, partners[0] if partners else min(self.heads, default=index), subjects)

    def partners(self, index: int, on_laplace: bool, has_definitions: bool) -> list[int]:
        """A transform comes first, as it needs no closed form. Two sides with operators are compared only once."""
        transforms, later_transforms = self.of_kind(index, Kind.TRANSFORM)
        mixtures, later_mixtures = self.of_kind(index, Kind.MIXTURE)
        plain, later_plain = self.of_kind(index, Kind.PLAIN)
        general = self.of_kind(index, Kind.GENERAL)[0] if has_definitions and on_laplace else []
        general = [k for k in general if operand_of(self.sides[k]) or _CONVOLUTION.fullmatch(self.sides[k])]
        if self.kinds[index] in (Kind.TRANSFORM, Kind.MIXTURE):
            return [*transforms, *mixtures[::-1], *general]
        with_operators = [*transforms, *mixtures[::-1], *later_transforms, *later_mixtures]
        if self.kinds[index] is Kind.SERIES:
            return [*with_operators, *plain[::-1], *later_plain]
        if with_operators and not (plain and not transforms and not mixtures):
            return with_operators
        restated = [k for k in plain[::-1] if self.is_restated(k, index, on_laplace)]
        return [*restated, *with_operators, *general]

    def is_restated(self, first: int, second: int, on_laplace: bool) -> bool:
        """Whether one plain side is another form of an earlier one: an approximant, or a step of the working."""
        texts = self.sides[first], self.sides[second]
        if ASYMPTOTIC in self.between(first, second):
            return bool(re.search(r"[-+]", texts[1][1:HEAD])) and bool(letters(texts[0]) & letters(texts[1]))
        is_named = any(self.in_frequency(head) is not None for head in self.heads.values())
        are_fractions = all(
            FRACTION_IN_S.search(text[:HEAD]) and not _RESIDUE.search(text[:HEAD]) for text in texts
        )
        return on_laplace and (is_named or are_fractions)

    def doubt(self, partner: int, index: int) -> str | None:
        """Two plain sides with no name may be an equation to solve, unless they look like partial fractions."""
        if self.heads or {self.kinds[partner], self.kinds[index]} != {Kind.PLAIN}:
            return None
        counts = [len(FRACTION_IN_S.findall(self.sides[k][:HEAD])) for k in (partner, index)]
        is_identity = ASYMPTOTIC in self.between(partner, index) or (counts[0] == 1 and counts[1] > 1)
        return None if is_identity else "it may be an equation to solve"


def heads_in(sides: list[str]) -> dict[int, Head]:
    """A bare letter that the other sides have too is a constant, as in L{C} = C/s."""
    heads = {index: head for index, side in enumerate(sides) if (head := head_of(side))}
    formulas = [side for index, side in enumerate(sides) if index not in heads and not is_general(side)]
    present = frozenset().union(*map(letters, formulas))
    in_plain_sides = frozenset().union(*[letters(side) for side in formulas if not has_operator(side)])

    def is_name(index: int, head: Head) -> bool:
        if head.variable or not head.key:
            return head.is_explicit or not (index and head.may_be_step)
        if head.is_explicit:
            return not letters(head.name) <= in_plain_sides
        return index == 0 or letters(head.name).isdisjoint({*present, *TIMES, *FREQUENCIES})

    return {index: head for index, head in heads.items() if is_name(index, head)}
