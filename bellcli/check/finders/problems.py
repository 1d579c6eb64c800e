"""Finds initial-value problems: a differential equation, with values of its unknown right beside it."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass, field

from bellcli.check.claims import InitialValueProblem, Subject
from bellcli.check.finders.heads import FREQUENCIES, NAME, SUBSCRIPT, Head, head_of
from bellcli.check.finders.prose import names_other_solution
from bellcli.check.finders.statements import EQUAL
from bellcli.check.finders.steps import Step
from bellcli.check.notation import HEAD, has_operator, letters

_BESIDE = 2  # statements between an equation and its next value
_SOLVED_WITHIN, _ANSWER_WITHIN = 120, 4

_UNKNOWN = rf"(?<![\\A-Za-z]{{2}})(?P<name>{NAME}{SUBSCRIPT})"
_PRIMES = r"'+|\^\s*\{(?:\s*\\prime)+\s*\}|\^\s*\\prime|\^\s*\{\s*\([0-9]\)\s*\}"
_D = r"(?:\\(?:mathrm|text|operatorname)\s*(?:\{d\}|d)|\{\\rm d\}|d)"
_DERIVATIVES = [
    re.compile(pattern)
    for pattern in (
        rf"{_UNKNOWN}\s*(?:{_PRIMES})",
        rf"\\d{{1,3}}ot(?![A-Za-z])\s*\{{?\s*(?P<name>{NAME}{SUBSCRIPT})",
        rf"\\[dt]?frac\s*\{{\s*{_D}\s*(?:\^\s*\{{?[0-9]\}}?)?\s*(?:\}}\s*\{{\s*{_D}[^{{}}]*\}})?\s*(?P<name>{NAME}{SUBSCRIPT})",
    )
]
_VALUE = re.compile(
    rf"(?:\\d{{1,3}}ot(?![A-Za-z])\s*\{{?\s*)?(?P<name>{NAME}{SUBSCRIPT})\s*\}}?\s*(?:{_PRIMES})?\s*"
    r"\(\s*(?:[-+0-9./^_{}\s]|\\pi|\\frac|e(?=\s*\)))+\)"
)
_HAS_DERIVATIVE = re.compile(r"'|\\prime|\\d+ot\b|frac\s*\{\s*(?:\\\w+\s*\{?|\{\\rm )?d|\^\s*\{\s*\(")


def _key(name: str) -> str:
    head = head_of(name)
    return head.key if head else name


def _order(equation: str) -> int:
    marks = re.findall(r"'+|d+(?=ot\b)|(?<=d\^)[0-9]|(?<=d\^\{)[0-9]", equation)
    return max((int(mark) if mark.isdigit() else len(mark) for mark in marks), default=1)


@dataclass
class Problem:
    unknown: str
    equation: tuple[str, str] | None = None
    values: dict[str, str] = field(default_factory=dict)
    first: Step | None = None
    last: int = 0  # the number of the last step that belongs to it
    scene: int = 0
    is_doubtful: bool = False  # whether other equations or values have come since

    def is_open(self, step: Step) -> bool:
        return step.number - self.last <= _BESIDE and not step.before.has_break


class Problems:
    """The problems of one passage, by their unknowns."""

    def __init__(self, line_of: Callable[[Step], int]) -> None:
        self.line_of = line_of
        self.by_key: dict[str, Problem] = {}

    def take(self, step: Step, scene: int) -> bool:
        """Whether the step is an equation or gives values."""
        sides = step.sides
        if set(step.statement.relations) != {EQUAL} or len(sides[0]) > HEAD or step.carried:
            return False
        if values := [match for side in sides[:-1] if (match := _VALUE.fullmatch(side))]:
            for value in values:
                self.add_value(value["name"], value[0], sides[-1], step, scene)
            return True
        text = f"{sides[0]} = {sides[-1][:HEAD]}"
        if not _HAS_DERIVATIVE.search(text) or has_operator(text) or "s" in letters(text):
            return False
        names = [match["name"] for pattern in _DERIVATIVES for match in pattern.finditer(text)]
        names = [name for name in names if name != r"\delta"]
        if names:
            self.add_equation(names[0], (sides[0], sides[-1]), step, scene)
            for order in range(_order(text) if step.after.says_at_rest else 0):
                self.add_value(names[0], names[0] + "'" * order + "(0)", "0", step, scene)
        return bool(names)

    def add_equation(self, name: str, equation: tuple[str, str], step: Step, scene: int) -> None:
        """An equation within the working, such as the derivative of the solution, leaves the problem as it is."""
        known = self.by_key.get(_key(name))
        if known and known.equation is None and known.is_open(step):
            known.equation, known.last = equation, step.number
        elif known and known.equation and known.values and not step.is_given and known.scene == scene:
            known.is_doubtful = True
            self.by_key[f"{_key(name)} next"] = Problem(name, equation, {}, step, step.number, scene)
        else:
            self.by_key[_key(name)] = Problem(name, equation, {}, step, step.number, scene)

    def add_value(self, name: str, place: str, value: str, step: Step, scene: int) -> None:
        key, place = _key(name), re.sub(r"(?<!ot)\s", "", place)
        waiting = self.by_key.pop(f"{key} next", None)
        if waiting and waiting.is_open(step) and step.before.is_within_sentence:
            self.by_key[key] = waiting
        known = self.by_key.get(key)
        if known and known.is_open(step) and place not in known.values:
            known.values[place], known.last = value, step.number
        elif known and known.equation and known.values:
            known.is_doubtful |= known.values.get(place) != value
        else:
            self.by_key[key] = Problem(name, None, {place: value}, step, step.number, scene)
        for other in self.by_key.values():  # the equations of a system stand together, and then their values
            if other.is_open(step):
                other.last = step.number

    def solved_by(self, head: Head, in_frequency: bool, side: str, step: Step, scene: int) -> list[Subject]:
        known = self.by_key.get(head.key)
        if known is None or step.number - known.last > _SOLVED_WITHIN:
            return []
        if not in_frequency and not head.is_explicit and head.name.strip() != known.unknown.strip():
            return []  # such as an approximation with a hat
        variable = None if head.variable in FREQUENCIES else head.variable
        is_near = not in_frequency or step.number - known.last <= _ANSWER_WITHIN
        is_sure = is_near and not known.is_doubtful and known.scene == scene
        return self.as_subject(
            known, variable, in_frequency, is_sure and not names_other_solution(step.sentence)
        )

    def stated_next(self, head: Head, later: list[Step]) -> list[Subject]:
        """For "y = ... solves the problem ...". It is for a new instance."""
        for step in later:
            if not (step.before.is_within_sentence or step is later[0]) or not self.take(step, 0):
                break
        known = self.by_key.get(head.key)
        return self.as_subject(known, head.variable, False, True) if known else []

    def answered_by(self, step: Step, is_awaited: bool) -> list[Subject]:
        recent = [
            known
            for known in self.by_key.values()
            if is_awaited or step.number - known.last <= _ANSWER_WITHIN
        ]
        return self.as_subject(recent[0], None, False, False) if len(recent) == 1 else []

    def as_subject(
        self, known: Problem, variable: str | None, transformed: bool, is_sure: bool
    ) -> list[Subject]:
        if not (known.equation and known.values and known.first):
            return []
        doubt = f"it is only likely that it is meant to solve the problem on line {self.line_of(known.first)}"
        conditions = tuple(known.values.items())
        variable = variable or ("t" if "x" in self.by_key else None)
        return [
            InitialValueProblem(
                known.unknown, known.equation, conditions, variable, transformed, None if is_sure else doubt
            )
        ]
