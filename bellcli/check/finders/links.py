"""Links a statement to what was said of the same function before it.

After f(t) = t^2, the statement F(s) = 2/s^3 is a claim. Such a link is sure only if the operator or the prose
makes it, and nothing else has come between. Any other link carries a doubt, which a report gives as its reason.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from bellcli.check.claims import Definition, Formula, Subject
from bellcli.check.finders.heads import FREQUENCIES, TIMES, Head, head_of, operand_of
from bellcli.check.finders.problems import Problem, Problems
from bellcli.check.finders.prose import Topic, names_derived_signal, says_zero_elsewhere
from bellcli.check.finders.statements import ASYMPTOTIC
from bellcli.check.finders.steps import Step
from bellcli.check.notation import ends_openly, letters, limits_the_time, transform_of
from bellcli.check.pieces import Piece, as_cases, end_of, periodic_transform, piece_of

_SURE_WITHIN, _LINKED_WITHIN = 8, 80  # statements
_ANSWER_WITHIN, _PIECES_APART = 6, 3
_MOST_DEFINITIONS, _MOST_ITEMS = 12, 30
_REPEATS = re.compile(r"([a-z])\s*\(t\) = \1\s*\(t\s*[-+](?P<period>[^()]*)\)")  # f(t) = f(t + T)


class Fact(NamedTuple):
    """The formulas that one statement gave for a function, in time or in s."""

    texts: tuple[str, ...]  # the last side first
    step: Step
    scene: int  # the count of breaks before it
    is_partial: bool  # whether it may hold for a part of the time only
    pieces: tuple[Piece, ...] = ()  # if the times are known: this one, and those given just before it


@dataclass
class Signal:
    faces: dict[bool, Fact] = field(default_factory=dict)  # by whether it is the transform
    is_explicit: bool = False  # whether the text has said that F is the transform of f

    @property
    def latest(self) -> Fact:
        return max(self.faces.values(), key=lambda fact: fact.step.number)


class Task(NamedTuple):
    """A transform that the text asks for, or has just found."""

    text: str
    in_frequency: bool  # of the answer
    step: Step


class _Item(NamedTuple):
    """What was known at the end of one item of a list."""

    label: str
    faces: dict[str, dict[bool, Fact]]
    problems: dict[str, Problem]
    task: Task | None
    definitions: list[Definition]


class Links:
    """The memory of one passage. `line_of` gives the line of a step in its file."""

    def __init__(self, line_of: Callable[[Step], int]) -> None:
        self.line_of = line_of
        self.signals: dict[str, Signal] = {}
        self.definitions: list[Definition] = []
        self.problems = Problems(line_of)
        self.task: Task | None = None
        self.found: Task | None = None  # the last transform that a statement was about
        self.scene = 0
        self.last_cue = -1  # the last step before which the prose spoke of a transform
        self.is_periodic = self.is_quiz = False
        self.period: str | None = None
        self.items: list[_Item] = []  # of the exercise
        self.answers: int | None = None  # how many items the solution has had, once it has begun
        self.awaits_answer = False

    def enter(self, step: Step, topic: Topic) -> None:
        """Take in the prose before a step."""
        self.awaits_answer = False
        if len(step.sides) == 2 and (repeats := _REPEATS.fullmatch(" = ".join(sorted(step.sides, key=len)))):
            self.is_periodic, self.period = True, repeats["period"].replace(" ", "")
        if len(step.before.text) < 4:
            return
        self.scene += step.before.has_break
        if self.signals or self.task or self.problems.by_key or self.items or step.before.is_labelled:
            self.follow_items(step)
        self.is_quiz |= step.before.begins_quiz
        if topic is not Topic.RIVAL and (self.signals or self.found or topic is Topic.LAPLACE):
            if step.before.speaks_of_period:
                self.is_periodic, self.period = True, step.before.period(step.sides[-1]) or self.period
            if step.before.speaks_of_transform:
                self.last_cue = step.number

    def follow_items(self, step: Step) -> None:
        """Item b) of a solution goes on from where item b) of its exercise ended."""
        start = step.before.start_of_answers if self.answers is None and len(self.items) > 1 else None
        labels = step.before.labels(start or 0)
        if self.items and self.answers is None and (labels or start is not None):
            self.items[-1] = self.item(self.items[-1].label)
        if start is not None and labels:
            self.answers = 0
        if self.answers is None:
            self.items = [*self.items, *map(self.item, labels)][-_MOST_ITEMS:]
        elif labels:
            self.answers += len(labels)
            alike = [item for item in self.items if item.label == labels[-1] and item.label.isalnum()]
            item = next(
                iter(alike or self.items[self.answers - 1 : self.answers]), _Item("", {}, {}, None, [])
            )
            self.signals = {key: Signal(dict(faces)) for key, faces in item.faces.items()}
            self.problems.by_key, self.task, self.definitions = (
                dict(item.problems),
                item.task,
                item.definitions,
            )
            self.awaits_answer = True

    def item(self, label: str) -> _Item:
        faces = {key: dict(signal.faces) for key, signal in self.signals.items()}
        return _Item(label, faces, dict(self.problems.by_key), self.task, self.definitions)

    def define(self, definition: Definition) -> None:
        kept = [old for old in self.definitions if old[:2] != definition[:2]]
        self.definitions = [definition, *kept][:_MOST_DEFINITIONS]

    def definitions_at(self, step: Step) -> Iterator[Definition]:
        for definition in self.definitions:
            head = head_of(definition.name) if definition.variable in TIMES else None
            fact = self.signals[head.key].faces.get(False) if head and self.knows(head) else None
            is_sure = (
                fact
                and self.is_near(fact, step)
                and not (fact.is_partial or self.is_periodic or step.is_given)
            )
            yield definition._replace(is_sure=True) if is_sure else definition

    def is_near(self, fact: Fact, step: Step) -> bool:
        return fact.scene == self.scene and step.number - fact.step.number <= _SURE_WITHIN

    def take_problem(self, step: Step) -> bool:
        """Whether the step is part of an initial-value problem. A new one ends what was known of its unknown."""
        before = dict(self.problems.by_key)
        if not self.problems.take(step, self.scene):
            return False
        for key, problem in self.problems.by_key.items():
            if problem is not before.get(key) and key in self.signals and (problem.equation or step.is_given):
                self.signals[key].faces.clear()
                self.definitions = [each for each in self.definitions if each.name != problem.unknown]
        return True

    def knows(self, head: Head) -> bool:
        return head.key in self.signals and bool(self.signals[head.key].faces)

    def record(self, head: Head, in_frequency: bool, texts: list[str], step: Step) -> None:
        signal = self.signals.setdefault(head.key, Signal())
        signal.is_explicit |= head.is_explicit
        if not texts:
            return
        is_partial = not in_frequency and (self.is_periodic or limits_the_time(step.conditions))
        pieces: tuple[Piece, ...] = ()
        if is_partial and (piece := piece_of(texts[-1], step.conditions)):
            last = signal.faces.get(False)
            goes_on = last and step.number - last.step.number <= _PIECES_APART and not step.before.has_break
            pieces = (*last.pieces, piece) if last and goes_on else (piece,)
        fact = Fact(tuple(texts[::-1]), step, self.scene, is_partial, pieces)
        signal.faces[in_frequency] = fact
        if in_frequency:
            self.found = Task(texts[-1], True, step)
        if not head.is_explicit:
            present = letters(texts[-1])
            usual = FREQUENCIES if in_frequency else TIMES
            variable = head.variable or next((name for name in usual if name in present), usual[0])
            self.define(Definition(head.name, variable, texts[-1]))

    def subjects(self, head: Head, in_frequency: bool, side: str, step: Step, topic: Topic) -> list[Subject]:
        """What the side that follows a head should equal. A statement that begins anew ends what was known."""
        signal = self.signals.get(head.key)
        if signal and signal.faces and self.begins_anew(signal, step) and not self.adds_piece(signal, step):
            signal.faces.clear()
        if step.is_given:
            return []
        is_approximate = ASYMPTOTIC in step.statement.relations
        is_series = ends_openly(side) or is_approximate
        solved = (
            []
            if is_approximate or (is_series and in_frequency)
            else self.problems.solved_by(head, in_frequency, side, step, self.scene)
        )
        faces = signal.faces if signal else {}
        other, same = faces.get(not in_frequency), faces.get(in_frequency)
        found: list[Subject] = []
        is_explicit = head.is_explicit or bool(signal and signal.is_explicit)
        is_plain_name = head.variable in (*FREQUENCIES, *TIMES) and topic is not Topic.RIVAL
        if other and (is_explicit or is_plain_name or topic is Topic.LAPLACE):
            doubt = self.doubt(other, step, is_explicit, is_first=same is None, topic=topic)
            found += self.transforms(other, step, doubt) if in_frequency else self.inverses(other, doubt)
        if same and is_series and not in_frequency:
            doubt = None if self.is_near(same, step) and not same.is_partial else self.likely(same.step)
            restated = [Formula(text, doubt, True) for text in same.texts if not ends_openly(text)]
            found = [*restated, *found]
            if self.found and self.found.step.number > same.step.number:  # a newer example
                found = [*self.unnamed(head, in_frequency, is_series, step), *found]
        elif same and topic is Topic.LAPLACE and self.restates(same, step, in_frequency):
            found += [Formula(text, self.likely(same.step), True) for text in same.texts if text != side]
        found = [*found, *solved] if in_frequency and other else [*solved, *found]
        return found or self.unnamed(head, in_frequency, is_series, step)

    def adds_piece(self, signal: Signal, step: Step) -> bool:
        return (
            list(signal.faces) == [False] and bool(signal.latest.pieces) and limits_the_time(step.conditions)
        )

    def inverses(self, fact: Fact, doubt: str | None) -> list[Formula]:
        return [Formula(transform_of(text, inverse=True), doubt, True) for text in fact.texts]

    def transforms(self, fact: Fact, step: Step, doubt: str | None) -> list[Formula]:
        """A function that is given for some times only is 0 at the others, or else it repeats."""
        unclear = f"line {self.line_of(fact.step)} may give the function for a part of the time only"
        texts = [as_cases(fact.pieces)] if fact.pieces else fact.texts
        end = end_of(texts[0])
        if self.is_periodic and end:
            if self.period == end:
                return [Formula(periodic_transform(texts[0], end), doubt, True)]
            readings = [periodic_transform(texts[0], self.period or end), periodic_transform(texts[0], end)]
            return [Formula(text, unclear, True) for text in (*readings, transform_of(texts[0]))]
        has_rest = bool(fact.pieces) and (
            says_zero_elsewhere(step.said_since(fact.step)) or len(fact.pieces) > 1 and not end
        )
        is_whole = has_rest or not (fact.is_partial or self.is_periodic)
        return [Formula(transform_of(text), doubt if is_whole else unclear, True) for text in texts]

    def restates(self, fact: Fact, step: Step, in_frequency: bool) -> bool:
        """A second formula for a transform is seldom a new function. In time, it must follow at once."""
        if step.before.is_labelled or fact.is_partial or limits_the_time(step.conditions):
            return False
        if in_frequency:
            return fact.scene == self.scene or not step.before.continues
        return (
            fact.scene == self.scene
            and fact.step.region is not step.region
            and step.number - fact.step.number <= 2
            and not step.before.is_within_sentence
        )

    def begins_anew(self, signal: Signal, step: Step) -> bool:
        is_complete = len(signal.faces) == 2 and signal.latest.scene != self.scene
        return step.is_given or is_complete or step.number - signal.latest.step.number > _LINKED_WITHIN

    def likely(self, source: Step) -> str:
        return f"it is only likely that it refers to line {self.line_of(source)}"

    def doubt(self, fact: Fact, step: Step, is_explicit: bool, is_first: bool, topic: Topic) -> str | None:
        has_cue = self.last_cue >= fact.step.number or fact.step is step.previous
        is_said = is_explicit or (
            has_cue
            and topic is Topic.LAPLACE
            and not names_derived_signal(fact.step.sentence + step.sentence)
        )
        return None if is_said and self.is_near(fact, step) and is_first else self.likely(fact.step)

    def unnamed(self, head: Head, in_frequency: bool, is_series: bool, step: Step) -> list[Subject]:
        """A name that is new may be that of the answer to a task, or of the inverse of the last transform."""
        task, found = self.task, self.found
        if (
            task
            and task.in_frequency == in_frequency
            and head.key in ("", "f", "x", "y")
            and step.number - task.step.number <= _LINKED_WITHIN // 2
        ):
            self.task = None
            return [Formula(task.text, self.likely(task.step), True)]
        if found and not in_frequency and (not head.key or (is_series and self.last_cue > found.step.number)):
            is_sure = is_series and step.number - found.step.number <= _ANSWER_WITHIN
            doubt = None if is_sure else self.likely(found.step)
            return [Formula(transform_of(found.text, inverse=True), doubt, True)]
        return []

    def ask(self, step: Step, formula: str, topic: Topic) -> bool:
        """Notes the task if the formula, or the prose before it, sets one."""
        if (operand := operand_of(formula)) and operand[0] and len(step.sides) <= 2:
            self.task = Task(formula, not operand[1], step)
        elif (inverse := step.before.names_transform(topic)) is not None:
            if letters(formula) and letters(formula).isdisjoint({*TIMES, *FREQUENCIES}):
                return False  # such as a distribution
            self.task = Task(transform_of(formula, inverse), not inverse, step)
        else:
            return False
        return True

    def settle(self, step: Step, transform: str, is_inverse: bool) -> None:
        """A statement is about this transform, so no task for it stays open."""
        if self.task and self.task.text.split() == transform.split():
            self.task = None
        if not is_inverse:
            self.found = Task(transform, True, step)

    def answered_by(self, step: Step) -> list[Subject]:
        """For a formula that stands alone: "the transform of ... is", or the solution of an exercise."""
        task, is_copula, last = self.task, step.before.is_copula, step.previous
        if is_copula and last and last.before.names_series and ends_openly(step.sides[0]):
            return [Formula(last.sides[-1])]
        is_copula = is_copula and bool(task and task.step is step.previous)
        if not (is_copula or self.awaits_answer or step.before.announces_answer) or step.before.offers_option:
            return []
        if task is None or (step.number - task.step.number > _ANSWER_WITHIN and not self.awaits_answer):
            return [] if is_copula else self.problems.answered_by(step, self.awaits_answer)
        wanted = FREQUENCIES if task.in_frequency else TIMES
        if letters(step.sides[0]).isdisjoint(wanted) and not (is_copula and step.sides[0].isdigit()):
            return []
        if task.in_frequency and not is_copula and not re.search(r"frac|/|\^", step.sides[0]):
            return []
        self.task = None
        is_sure = is_copula and not self.is_periodic and not step.after.goes_on_with_formula
        return [Formula(task.text, None if is_sure else self.likely(task.step))]
