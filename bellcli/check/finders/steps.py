"""A manuscript as a sequence of statements, each with the prose before it."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from bellcli.check.finders.prose import Prose
from bellcli.check.finders.statements import CONDITION, EQUAL, Region, Statement, regions, statements
from bellcli.check.notation import HEAD, letters, limits_the_time

_CONDITIONS_TAKEN = 4  # statements after one, in the same sentence
_SIDES_CARRIED = 3  # from each end of a chain that goes on later, so that the work stays linear
_STEPS_TO_CHAIN = 6  # how far back the chain that "= ..." continues is looked for
_LONGEST_CONSTANT = 12
_INTERVAL = re.compile(r"[][(][^,]{1,20},[^,]{1,20}[][)]")
_IS_A_RANGE = re.compile(r"[nmk]\s*=\s*[01]")


@dataclass
class Step:
    statement: Statement
    region: Region
    number: int
    before: Prose
    after: Prose
    carried: int = 0  # how many of its sides come from the chain that it continues
    resumed: bool = False  # whether other text stands between that chain and this
    previous: Step | None = None

    @property
    def sides(self) -> list[str]:
        return self.statement.sides

    @cached_property
    def is_condition(self) -> bool:
        return len(self.sides) == 1 and bool(CONDITION.search(self.sides[0][:HEAD]))

    @property
    def conditions(self) -> str:
        """Those after it, and one that leads to it, as in "for 0 < t < 1, ..." or "let a < 0. Then ..."."""
        found, last = [self.statement.after], self.previous
        if last and last.is_condition and not (last.previous and last.before.continues):
            is_supposed = last.is_given and self.before.is_conclusion and not limits_the_time(last.sides[0])
            found += [last.sides[0]] * (self.before.is_within_sentence or is_supposed)
        elif (
            last and len(last.sides) == 1 and self.before.is_within_sentence and (limit := last.before.limit)
        ):
            found.append(rf"{last.sides[0][:HEAD]} \to {limit}")
        if self.before.speaks_of_long_times:
            found.append(r"t \to \infty")
        return ", ".join(found)

    @property
    def supposition(self) -> str | None:
        """The left side of an equation between constants that leads to it, as in "for s = 0, ..."."""
        last = self.previous
        if (
            not (last and len(last.sides) == 2 and self.before.is_within_sentence)
            or last.region is self.region
        ):
            return None
        is_plain = len(last.sides[0]) < _LONGEST_CONSTANT and not re.search(r"[({'^]", last.sides[0])
        return last.sides[0] if is_plain and "t" not in letters(" ".join(last.sides)) else None

    @property
    def sentence(self) -> str:
        """The words of the sentence that holds it."""
        parts, step = [self.after.first_sentence[:80], self.before.last_sentence], self
        while step.before.is_within_sentence and step.previous and len(parts) < _STEPS_TO_CHAIN:
            step = step.previous
            parts.append(step.before.last_sentence)
        return " ".join(reversed(parts))

    def said_since(self, earlier: Step) -> str:
        """The prose and the first sides from there to here."""
        parts, step = [self.before.tail], self.previous
        while step and step.number > earlier.number:
            parts += [step.sides[0][:HEAD], step.before.tail]
            step = step.previous
        return " ".join(reversed(parts))

    @cached_property
    def is_given(self) -> bool:
        """Whether the prose introduces it, as with "let" or "find the transform of"."""
        step = self
        for _ in range(_STEPS_TO_CHAIN):
            if not (step.before.continues and step.previous and step.previous.statement.relations):
                break
            if "\\\\" in step.before.text or step.before.is_empty and step.previous.region is not step.region:
                break
            step = step.previous
        return step.before.introduces


def steps_of(text: str) -> list[Step]:
    r"""A statement that begins with a relation has the sides of the chain before it.

    >>> [step.sides for step in steps_of(r"$$a = b$$ $$= c$$")]
    [['a', 'b'], ['a', 'b', 'c']]
    """
    found = [(statement, region) for region in regions(text) for statement in statements(region)]
    ends = [0, *[statement.end for statement, _ in found]]
    starts = [*[statement.start for statement, _ in found], len(text)]
    prose = [Prose(text[end:start]) for end, start in zip(ends, starts)]
    steps: list[Step] = []
    for number, (statement, region) in enumerate(found):
        step = Step(statement, region, number, prose[number], prose[number + 1])
        step.previous = steps[-1] if steps else None
        if step.before.text.strip("$ \n") == EQUAL and step.sides[0]:  # the sign stands between two formulas
            step.statement = statement._replace(
                sides=["", *step.sides], relations=[EQUAL, *statement.relations]
            )
        if step.statement.relations and not step.sides[0]:
            _continue_chain(step)
        steps.append(step)
    for step in steps:
        later = steps[step.number + 1 : step.number + 1 + _CONDITIONS_TAKEN]
        if conditions := list(_conditions_in_prose(step, later)):
            step.statement = step.statement._replace(after=", ".join([step.statement.after, *conditions]))
    return steps


def _continue_chain(step: Step) -> None:
    later, earlier = step, step.previous
    for _ in range(_STEPS_TO_CHAIN):
        if earlier is None or later.before.begins_passage:
            return
        step.resumed |= not later.before.is_empty
        is_chain = earlier.statement.relations or earlier is step.previous and not step.resumed
        if is_chain and not earlier.is_condition:
            break
        later, earlier = earlier, earlier.previous
    else:
        return
    sides, relations = list(earlier.sides), list(earlier.statement.relations)
    if len(sides) > 2 * _SIDES_CARRIED and len(set(relations)) == 1:
        del sides[_SIDES_CARRIED:-_SIDES_CARRIED], relations[len(sides) - 1 :]
    step.carried = len(sides)
    step.statement = step.statement._replace(
        sides=[*sides, *step.sides[1:]], relations=[*relations, *step.statement.relations]
    )


def _conditions_in_prose(step: Step, later: list[Step]) -> Iterator[str]:
    """Those in "... for $0 < t < 1$", which stand in formulas of their own."""
    for other in later:
        if _INTERVAL.fullmatch(other.sides[0]) and other.before.is_preposition:
            yield rf"t \in {other.sides[0]}"
        is_range = bool(other.statement.relations and _IS_A_RANGE.match("=".join(other.sides[:2])))
        if not ((other.is_condition or is_range) and other.before.is_within_sentence):
            return
        if other.region is not step.region:
            yield other.region.text[:HEAD]
