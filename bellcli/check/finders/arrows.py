"""Finds a function and its transform with an arrow between them."""

from __future__ import annotations

import re

from bellcli.check.claims import Formula
from bellcli.check.finders.heads import head_of
from bellcli.check.finders.prose import Topic
from bellcli.check.finders.statements import ARROW
from bellcli.check.finders.steps import Step
from bellcli.check.notation import has_operator, is_general, letters, transform_of

_LAYOUT = re.compile(r"\\q?quad|\\[,;:! \[\]()]|\\displaystyle|[\s$&~]")
_ARROW = re.compile(ARROW)
_OURS = re.compile(r"[lL]aplace|(?<![A-Za-z\\])(?:L|TL|LT)(?![A-Za-z])|(?:cal|scr)L|ℒ")
_THEIRS = re.compile(r"(?<![A-Za-z\\])(?:[FZM]|FT|TF)(?![A-Za-z])|(?:cal|scr)[FZM]|ourier")
_TWO_WAY = re.compile(r"(?i)leftright|rightleft|multimap|circ|dots?eq|sqsu|[↔⟷⊶⊷]")
_LOGICAL = re.compile(r"\\(?:Long)?(?:[Rr]ight|[Ll]eft|[Ll]eftright)arrow|\\implies|\\iff|[⇔⟺⇒⟹]")
_LONGEST_GAP = 120


def concrete_sides(sides: list[str]) -> list[str]:
    """Those with a formula, and no operator. A lone u(t) or t looks like a name, and is a formula too."""

    def is_formula(side: str) -> bool:
        head = head_of(side)
        if head is None:
            return bool(side) and not is_general(side) and not has_operator(side)
        return not head.is_explicit and len(sides) == 1 and (head.may_be_step or head.variable is None)

    return list(filter(is_formula, sides))


def frequency_in(text: str) -> str | None:
    present = letters(text)
    return None if "t" in present else next((name for name in "sp" if name in present), None)


def pairs_at(step: Step, topic: Topic) -> list[tuple[Formula, str]]:
    """The subject and the claimed side for each pair that an arrow before this step makes."""
    if step.previous is None or len(step.before.text) > _LONGEST_GAP:
        return []
    arrow = _LAYOUT.sub("", step.before.text)
    if not _ARROW.fullmatch(arrow) or _THEIRS.search(arrow):
        return []
    left, right = concrete_sides(step.previous.sides), concrete_sides(step.sides)
    if not (left and right) or step.is_condition or step.previous.is_condition:
        return []
    is_labelled = bool(_OURS.search(arrow))
    if _LOGICAL.fullmatch(arrow) and step.statement.relations:
        return []
    frequencies = frequency_in(left[-1]), frequency_in(right[0])
    times = ["t" in letters(text) for text in (left[-1], right[0])]
    if frequencies[0] and frequencies[1] or all(times):
        return []
    is_constant = not (letters(left[-1]) and letters(right[0]))  # as the transform of an impulse is
    if not any(frequencies) and not (any(times) and (is_labelled or is_constant)):
        return []
    inverse = bool(frequencies[0]) or times[1]
    is_two_way = bool(_TWO_WAY.search(arrow)) and "substitut" not in step.sentence
    is_plain_pair = any(times) and ("s" in frequencies or "dot" in arrow) and topic is Topic.NONE
    if is_labelled or (is_two_way and (topic is Topic.LAPLACE or is_plain_pair)):
        doubt = None if is_labelled or any(times) else "the arrow may mean something else"
    elif topic is Topic.LAPLACE and any(times) and any(frequencies):
        doubt = "the arrow may mean something else"
    else:
        return []
    return [(Formula(transform_of(left[-1], inverse), doubt), right[0])]
