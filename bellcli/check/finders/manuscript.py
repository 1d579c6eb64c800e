"""Finds what looks like a claim in a manuscript. It goes by the text alone, and the formulas are read later."""

from __future__ import annotations

import re
from bisect import bisect_right
from dataclasses import replace

from bellcli.check.claims import (
    BellSymbol,
    Claim,
    Definition,
    Formula,
    InitialValueProblem,
    NotRead,
    PrintedClaim,
    Relation,
    Subject,
    Surroundings,
)
from bellcli.check.finders.arrows import pairs_at
from bellcli.check.finders.chains import CONCRETE, Chain, Held, Kind, heads_in, kind_of
from bellcli.check.finders.comments import Candidate, obey_comments
from bellcli.check.finders.heads import Head, head_of, operand_of
from bellcli.check.finders.links import Links
from bellcli.check.finders.polynomials import polynomials_in, triangle
from bellcli.check.finders.problems import Problems
from bellcli.check.finders.prose import Prose, Topic, Topics
from bellcli.check.finders.statements import ASYMPTOTIC, EQUAL, OTHER, Region, Statement
from bellcli.check.finders.steps import Step, steps_of
from bellcli.check.finders.tables import Table, tables_of
from bellcli.check.notation import OPERATOR, ends_openly, has_operator, is_general, letters
from bellcli.check.sources.text import Source, Unread
from bellcli.errors import shorten

_OWN_OUTPUT = "\\begingroup\\allowdisplaybreaks\n\\begin{align*}"
_SIGNAL = re.compile(
    r"(?P<transform>U|\\Theta|\\Sigma|\\Gamma|E|X)(?:_\w|_\{\w+\})?\s*\(\s*[sp]\s*\)|(?P<primed>[ux]|\\theta|\\sigma|\\(?:var)?epsilon)(?:'|(?<=x)\(t\))"
    r"|\\d?dot\s*\{?(?P<dotted>[ux]|\\theta|\\sigma|\\(?:var)?epsilon)"
)
_NAME_WIDTH = 60
_BEFORE_TABLE = 200  # characters that may say what it is for
_PROBLEM_STEPS = 5  # an equation and its values
_DEFINED_AFTER = 4  # statements after a formula that may explain its letters, as in "where a = 2"


def claims_of(source: Source, missing: list[Unread]) -> list[Claim]:
    """The claims in a manuscript and its inputs, and an entry for each input that was not read."""
    finder = _Finder(source)
    lost = [Claim(*origin, f"\\input{{{name}}}", NotRead(reason)) for origin, name, reason in missing]
    return [*obey_comments(source, finder.line_starts, finder.candidates()), *lost]


def _name(statement: Statement, title: str, subject: Subject) -> str:
    """The number of the equation if it has one. Several polynomials often share a number."""
    title = shorten(" ".join(title.split()), _NAME_WIDTH)
    if statement.number is None:
        return title
    return (
        f"Eq. ({statement.number}) {title}"
        if isinstance(subject, BellSymbol)
        else f"Eq. ({statement.number})"
    )


def _definition(step: Step) -> Definition | None:
    """Such as a = 2, w = sqrt(k/m) or y(t) = 3t."""
    if len(step.sides) < 2 or step.statement.relations[0] == ASYMPTOTIC:
        return None
    head = head_of(step.sides[0])
    if head is None or head.is_explicit or head.in_frequency:
        return None
    if head.variable:
        return Definition(head.name, head.variable, step.sides[-1])
    return Definition(head.name, None, step.sides[1]) if letters(step.sides[1]).isdisjoint("st") else None


class _Finder:
    """Goes through the statements in order, with the `links` of the passage that it is in."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.line_starts = [0, *[match.end() for match in re.finditer("\n", source.text)]]
        self.topics = Topics(source.text)
        self.steps = steps_of(source.text)
        self.definitions = [_definition(step) for step in self.steps]
        self.links = Links(self.line_of)
        self.found: list[Candidate] = []
        self.solutions: dict[tuple[tuple[str, str], ...], Candidate] = {}  # the last for each equation
        names = (match[match.lastgroup or 0] for match in _SIGNAL.finditer(source.text))
        self.everywhere = Surroundings(
            abbreviations=frozenset(
                letter
                for found in self.definitions
                if found and not found.variable
                for letter in letters(found.name)
            ),
            signals=frozenset(name.lstrip("\\").lower().removeprefix("var") for name in names),
            two_sided=self.topics.two_sided,
            mentions_bell="Bell" in source.text,
        )

    def line_at(self, position: int) -> int:
        return bisect_right(self.line_starts, position) - 1

    def line_of(self, step: Step) -> int:
        return self.source.origins[self.line_at(step.statement.start)].line

    def candidates(self) -> list[Candidate]:
        tables = list(tables_of(self.source.text, self.topics))
        starts = [table.region.start for table in tables]
        for table in tables:
            self.table(table)
        last_region, is_triangle = None, False
        for step in self.steps:
            if step.before.begins_passage:
                self.links = Links(self.line_of)
            if step.region is not last_region:
                last_region, is_triangle = step.region, self.triangle(step.region)
            index = bisect_right(starts, step.statement.start) - 1
            if not is_triangle:
                self.step(step, in_table=index >= 0 and step.statement.start < tables[index].region.end)
        return sorted(self.found, key=lambda candidate: candidate.first_line)

    def add(self, statement: Statement, region: Region, title: str, claim: PrintedClaim) -> Candidate:
        name = _name(statement, title, claim.subjects[0])
        self.found.append(
            Candidate(self.line_at(statement.start), self.line_at(statement.end), region, name, claim)
        )
        return self.found[-1]

    def table(self, table: Table) -> None:
        surroundings = self.everywhere._replace(on_laplace=True)
        start = table.region.start
        is_quiz = Prose(self.source.text[max(start - _BEFORE_TABLE, 0) : start]).begins_quiz
        doubt = "it seems to be part of a quiz" if is_quiz else self.topics.convention(start)
        for pair in table.pairs:
            row = Statement(pair.start, pair.end, [], [], None, "")
            claim = PrintedClaim(
                (pair.subject,),
                pair.claimed,
                after=pair.conditions,
                surroundings=surroundings,
                doubt=doubt,
            )
            self.add(row, Region(pair.start, pair.end, ""), pair.name, claim)

    def triangle(self, region: Region) -> bool:
        entries = list(triangle(region))
        for entry in entries:
            for index, partner, symbol in polynomials_in(entry.sides):
                claim = PrintedClaim(
                    (symbol,), entry.sides[index], own_output=True, surroundings=self.everywhere
                )
                self.add(entry, region, entry.sides[partner], claim)
        return bool(entries)

    def claim(
        self, step: Step, title: str, subjects: list[Subject], side: str, approximate: bool = False
    ) -> Candidate:
        statement = step.statement
        later = list(filter(None, self.definitions[step.number + 1 : step.number + 1 + _DEFINED_AFTER]))
        surroundings = self.everywhere._replace(
            definitions=(
                *[each for each in later if not each.variable],
                *self.links.definitions_at(step),
                *later,
            ),
            on_laplace=self.topics.at(statement.start) is Topic.LAPLACE,
        )
        claim = PrintedClaim(
            tuple(subjects),
            side,
            Relation.TRUNCATION if ASYMPTOTIC in statement.relations else Relation.EQUALITY,
            approximate,
            step.conditions,
            self.source.text.endswith(_OWN_OUTPUT, 0, step.region.start),
            surroundings,
            self.doubt(step),
        )
        return self.add(statement, step.region, title, claim)

    def doubt(self, step: Step) -> str | None:
        """Why a statement may be wrong on purpose, or not what it seems."""
        if self.is_option(step) or self.links.is_quiz:
            return "it seems to be an option of a quiz"
        if step.before.denies(step.after):
            return "the text seems to question it"
        if step.resumed:
            return "it is only likely that it continues the last formula"
        supposed = step.supposition
        if supposed and letters(supposed) and letters(supposed) <= letters(step.sides[0]):
            return f"the text has just given a value to {supposed}"
        if any("cancel" in side for side in step.sides):
            return "a part of it is struck out"
        return self.topics.convention(step.statement.start, has_s="s" in letters(" ".join(step.sides)))

    def is_option(self, step: Step) -> bool:
        """It has a capital letter as its label, or it has the same left side as the next or the last item."""
        if step.before.offers_option:
            return True
        neighbours = self.steps[max(step.number - 1, 0) : step.number + 2]
        alike = [
            other for other in neighbours if other.sides[0] == step.sides[0] and other.before.is_labelled
        ]
        return len(alike) > 1 and step.before.is_labelled and not step.carried and has_operator(step.sides[0])

    def step(self, step: Step, in_table: bool) -> None:
        topic = self.topics.at(step.statement.start)
        self.links.enter(step, topic)
        if not in_table:
            for subject, side in pairs_at(step, topic):
                self.claim(step, (operand_of(subject.text) or [""])[0], [subject], side)
        if (constant := self.definitions[step.number]) and not constant.variable:
            self.links.define(constant)
        if len(step.sides) == 1 or (len(step.sides) == 2 and not step.sides[1].strip("?")):
            self.lone_formula(step, topic)
            return
        for index, partner, symbol in polynomials_in(step.sides):
            between = step.statement.relations[min(index, partner) : max(index, partner)]
            if OTHER not in between and index >= step.carried:
                self.claim(step, step.sides[partner], [symbol], step.sides[index], ASYMPTOTIC in between)
        if not self.links.take_problem(step):
            self.chain(step, topic, in_table)

    def lone_formula(self, step: Step, topic: Topic) -> None:
        side = step.sides[0]
        is_expected = self.links.problems.by_key or self.links.task or ends_openly(side)
        if topic is not Topic.LAPLACE and not is_expected:
            return
        left, equals, right = side.partition("=")
        if (
            equals and OPERATOR.match(left) and left.count("(") != left.count(")") and not is_general(side)
        ):  # an open bracket has hidden the relation
            self.claim(step, left, [Formula(left)], right)
            return
        head = head_of(side)
        is_name = head is not None and (head.is_explicit or not (head.may_be_step or side == "t"))
        if is_name or step.is_condition or kind_of(side) not in CONCRETE or self.links.ask(step, side, topic):
            return
        task = self.links.task
        if subjects := self.links.answered_by(step):
            self.claim(step, task.text if task else side, subjects, side)

    def is_name(self, head: Head) -> bool:
        """L{u(t)} and L{x} are about a step and about the variable, unless the text has such a function."""
        if head.is_explicit and head.may_be_step:
            return self.links.knows(head) and head.key in {*self.everywhere.signals, "e", "k"}
        return (
            not (head.is_explicit and head.name == "x" and not head.variable)
            or "x" in self.everywhere.signals
        )

    def chain(self, step: Step, topic: Topic, in_table: bool) -> None:
        heads = {index: head for index, head in heads_in(step.sides).items() if self.is_name(head)}
        chain = Chain(step.sides, step.statement.relations, heads)
        named = [
            (index, head, face)
            for index, head in heads.items()
            if (face := chain.in_frequency(head)) is not None
        ]
        has_definitions = any(definition.variable for definition in self.links.definitions)
        linked: list[Subject] = []
        if named and chain.concrete and not in_table:
            explicit = (each for each in named if each[1].is_explicit and self.links.knows(each[1]))
            index, head, face = next(explicit, named[0])
            if OTHER not in chain.between(index, chain.concrete[0]):
                linked = self.links.subjects(head, face, step.sides[chain.concrete[0]], step, topic)
            if face and not head.is_explicit and chain.kinds[chain.concrete[0]] is Kind.TRANSFORM:
                linked = []  # it defines the name anew
            if not face and step.after.says_it_solves:
                later = self.steps[step.number + 1 : step.number + 1 + _PROBLEM_STEPS]
                linked = Problems(self.line_of).stated_next(head, later) or linked
        for held in chain.held(topic is Topic.LAPLACE, has_definitions):
            if held.index >= step.carried:
                self.side(step, chain, held, [] if step.carried and held.subjects else linked)
        if not in_table and not self.is_option(step):
            self.remember(step, chain, named, topic)

    def side(self, step: Step, chain: Chain, held: Held, linked: list[Subject]) -> None:
        subjects = [*held.subjects, *linked]
        if not subjects or OTHER in chain.between(held.index, held.partner):
            return
        approximate = ASYMPTOTIC in chain.between(held.index, held.partner)
        candidate = self.claim(step, step.sides[held.partner], subjects, step.sides[held.index], approximate)
        from_the_end = len(step.sides) - held.index
        is_first_result = held.index <= chain.concrete[0] + 1 and chain.kinds[held.partner] is not Kind.PLAIN
        if held.index and not is_first_result and from_the_end <= len(step.statement.places):
            candidate.own_line = self.line_at(
                step.statement.places[-from_the_end]
            )  # a later step of the working
        if isinstance(problem := subjects[0], InitialValueProblem) and not problem.transformed:
            self.supersede(problem, candidate)

    def supersede(self, problem: InitialValueProblem, candidate: Candidate) -> None:
        """Of several formulas for the unknown, only the last is surely the solution."""
        key = (problem.equation, *problem.conditions)
        if earlier := self.solutions.get(key):
            first, *others = earlier.content.subjects
            assert isinstance(first, InitialValueProblem)
            doubt = first.doubt or "a later formula may be the solution, and this one a step towards it"
            earlier.content = replace(earlier.content, subjects=(replace(first, doubt=doubt), *others))
        self.solutions[key] = candidate

    def remember(self, step: Step, chain: Chain, named: list[tuple[int, Head, bool]], topic: Topic) -> None:
        is_exact = ASYMPTOTIC not in chain.relations
        usable = [
            k for k in chain.concrete if is_exact or chain.kinds[k] is Kind.TRANSFORM
        ] or chain.concrete[:1]
        texts = [step.sides[k] for k in usable if chain.relations[max(k - 1, 0)] != OTHER or k == 1]
        for _, head, face in named:
            if face or is_exact:
                self.links.record(head, face, texts, step)
        if named and texts and chain.relations[0] == EQUAL and step.before.names_transform(topic) is not None:
            self.links.ask(step, texts[-1], topic)
        for index in chain.concrete:
            operand = operand_of(step.sides[index])
            if chain.kinds[index] is Kind.TRANSFORM:
                self.links.settle(step, step.sides[index], is_inverse=bool(operand and operand[1]))
                break
