"""Reasons why a printed formula may be right though it fails as we read it. With one, it is skipped."""

from __future__ import annotations

import re
from collections.abc import Callable
from contextlib import suppress

from bellcli.check.claims import Formula, PrintedClaim
from bellcli.check.judges.coefficients import has_decimals
from bellcli.check.judges.parameters import with_remarks
from bellcli.check.judges.relations import compare_sides
from bellcli.check.judges.side_conditions import whole_letters
from bellcli.check.notation import OPERATOR, ends_openly, limits_the_time
from bellcli.check.outcome import MISMATCH, OK, Outcome, doubted
from bellcli.check.pieces import as_cases, piece_of
from bellcli.check.reading.arrangement import Arranged, single_transform
from bellcli.check.reading.operators import Worker
from bellcli.check.reading.parser import Reading, read_side
from bellcli.check.reading.spelling import EVALUATED, LIMIT, TRANSFORM
from bellcli.constants.enclosure.balls import enclose_tree, generic_value
from bellcli.errors import BellError
from bellcli.functions.steps import IMPULSE
from bellcli.syntax import tree
from bellcli.syntax.function import FREQUENCY
from bellcli.syntax.tree import Call, Node, Number, Power, Symbol

WORKED_STEPS = (EVALUATED, LIMIT)

_SCALED_UNIT = re.compile(r"\W*(?:text|mathrm)\s*\{\s*[mkn][AVWN]\s*\}")
_AT_THE_TIME = r"(?:_\s*(?:\w|\{\w+\}))?\s*\(\s*t\s*\)"
_SPECIAL_LETTER = re.compile(rf"(?<![A-Za-z\\_])(?<!_\{{)([EKW]|[IYK](?=_))\s*{_AT_THE_TIME}")


def excuse(sides: Arranged, subject: Formula, printed: PrintedClaim) -> str | None:
    texts = f"{subject.text} {printed.claimed}"
    nodes = [node for side in (sides.subject, sides.claimed) for node in tree.walk(side)]
    signs = {
        name
        for node in nodes
        if isinstance(node, Power) and node.base == tree.MINUS_ONE
        for name in node.names
    }
    if whole := sorted(signs - {sides.time, FREQUENCY} - whole_letters(printed.after)):
        return f"it may be meant for whole values of {', '.join(whole)} only; bind them with a comment"
    if limits_the_time(printed.after, sides.time):
        return f"the claim is for a part of the range of {sides.time} only"
    if _SCALED_UNIT.match(printed.after):
        return "its unit has a prefix"
    if any(tree.is_call(node, *WORKED_STEPS) for node in nodes):
        return "it is not clear how far its limit or its bounds reach"
    if not sides.has_transform and re.search(Reading.STAR.sign, texts):
        return "the star may be a two-sided convolution"
    if letter := signal_letter(texts, printed):
        return f"{letter} may name some other function here"
    if any(tree.is_call(node, "sinc") for node in nodes) and _holds_with(_normalised, sides, printed):
        return "sinc may have a factor pi in its argument"
    if Call(IMPULSE, Symbol(sides.time)) in nodes and _counts_impulse_in_part(sides, texts, printed):
        return "it may count an impulse at 0 by half, or not at all"
    if has_decimals(sides.subject) and _may_be_rounded(sides):
        return "the decimals on both sides may be rounded"
    return None


def within_range(sides: Arranged, printed: PrintedClaim) -> Outcome | None:
    """An ok, if a claim in time holds on the range that stands beside it."""
    piece = None if sides.in_frequency else piece_of("1", printed.after)
    with suppress(BellError):
        if piece:
            window = read_side(as_cases([piece]))
            outcome = compare_sides(
                sides._replace(subject=sides.subject * window, claimed=sides.claimed * window), printed
            )
            return with_remarks(outcome, [f"for {piece.times}"]) if outcome.status == OK else None
    return None


def as_two_sided(sides: Arranged, printed: PrintedClaim, failure: Outcome) -> Outcome:
    """The verdict on a claim that has failed, if it may be meant for L{f(t)}(s) + L{f(-t)}(-s).

    Whether the two regions of convergence meet is not checked.
    """
    two_sided = printed.surroundings.two_sided
    nodes = [node for side in (sides.subject, sides.claimed) for node in tree.walk(side)]
    begins_early = any(_reaches_before_zero(node, sides.time) for node in nodes)
    if not (begins_early or two_sided) or (two_sided is False and _is_only_shifted(nodes, sides.time)):
        return failure
    call = single_transform(sides.subject, sides.time)
    if call and call.label == TRANSFORM and Call(IMPULSE, Symbol(sides.time)) not in nodes:
        mirrored = tree.substitute(call.children[0], {sides.time: -Symbol(sides.time)})
        both_halves = call + Call(TRANSFORM, mirrored, -Symbol(FREQUENCY))
        with suppress(BellError):
            outcome = compare_sides(sides._replace(subject=both_halves), printed)
            if outcome.status == MISMATCH:
                return failure
            if two_sided:
                return with_remarks(outcome, ["as a two-sided transform"])
            return doubted(failure, "it holds for the two-sided transform, which the text does not name")
    return doubted(failure, "it may be a pair of the two-sided transform" if begins_early else None)


def _is_only_shifted(nodes: list[Node], time: str) -> bool:
    """Whether there is no u(-t) and no |t|, which nobody writes under a one-sided transform."""
    return not any(
        tree.is_call(node, "Heaviside")
        and node.children[0] == -Symbol(time)
        or node == Call("Abs", Symbol(time))
        for node in nodes
    )


def signal_letter(texts: str, printed: PrintedClaim) -> str | None:
    """A letter that we read as a step or as a special function, and that may be a voltage or an angle."""
    for name in printed.surroundings.signals - {"x", "e"}:
        if re.search(
            rf"(?:\\(?:var)?|(?<![A-Za-z]{{2}}))(?i:{name})\s*{_AT_THE_TIME}\s*(?:\\\}}|[-+)\]]|$)", texts
        ) and not re.search(
            rf"[^-+{{(\[\s]\s*\\?(?:var)?{name}\s*{_AT_THE_TIME}",
            texts.replace("\\" + name, name).replace("\\var", ""),
        ):
            return name
    special = _SPECIAL_LETTER.search(texts)
    return special[1] if special and not printed.approximate and not ends_openly(printed.claimed) else None


def _reaches_before_zero(node: Node, time: str) -> bool:
    """Whether it is exp(-|t|), or a step or an impulse that makes sense only with negative times."""
    if tree.is_call(node, "exp"):
        return Call("Abs", Symbol(time)) in tree.walk(node)
    if not tree.is_call(node, "Heaviside", IMPULSE) or time not in node.names:
        return False
    with suppress(BellError, KeyError):
        start, later = (
            enclose_tree(tree.substitute(node.children[0], {time: Number(at)}), generic_value).real
            for at in (0, 1)
        )
        return bool(start > 0 if later > start else start <= 0)
    return False


def _counts_impulse_in_part(sides: Arranged, texts: str, printed: PrintedClaim) -> bool:
    if any("+" in (match["early"] or "") for match in OPERATOR.finditer(texts)) or re.search(
        r"_\{0\^?\{?\+", texts
    ):
        return True
    impulse = Call(IMPULSE, Symbol(sides.time))
    return _holds_with(lambda node: node / 2 if node == impulse else node, sides, printed)


def _normalised(node: Node) -> Node:
    return Call("sinc", Symbol("pi") * node.children[0]) if tree.is_call(node, "sinc") else node


def _holds_with(rule: Callable[[Node], Node], sides: Arranged, printed: PrintedClaim) -> bool:
    """Whether the claim holds under another convention, which the rule writes into both sides."""
    changed = sides._replace(
        subject=tree.rewrite(sides.subject, rule), claimed=tree.rewrite(sides.claimed, rule)
    )
    with suppress(BellError):
        return changed != sides and compare_sides(changed, printed).status == OK
    return False


def _may_be_rounded(sides: Arranged) -> bool:
    """Decimals lose their last digits in a closed form, so the one that is compared has a letter for each."""
    from bellcli.check.judges.identity import may_be_rounding, with_open_decimals

    worker = Worker(sides.time, sides.variable)
    both, balls = with_open_decimals(tree.Sum([sides.subject, sides.claimed]))
    if not balls:
        return False
    try:
        first, second = map(worker.plain, both.children)
        return may_be_rounding(first, second, sides.variable, balls)
    except BellError:
        return True
