"""Judges two printed sides that hold transforms, or that are steps in finding one.

Most of the work is to tell a claim from what only looks like one, such as L{y'} = sY - y(0), and a fault from
a letter that the text has explained elsewhere.
"""

from __future__ import annotations

import re
from contextlib import suppress

from bellcli.check.claims import Formula, PrintedClaim
from bellcli.check.judges import excuses
from bellcli.check.judges.letters import with_gains, with_usual_constants
from bellcli.check.judges.parameters import with_remarks
from bellcli.check.judges.relations import compare_sides
from bellcli.check.judges.series import is_series
from bellcli.check.judges.side_conditions import under_side_conditions
from bellcli.check.notation import HEAD, OPERATOR, ends_openly, is_general, is_script, letters, regime_of
from bellcli.check.outcome import MISMATCH, OK, Difference, Outcome, doubted, skipped
from bellcli.check.reading.arrangement import Arranged, arrange, outermost, outside, with_named_operands
from bellcli.check.reading.definitions import are_sure, has_names, read_printed, values_of, with_functions
from bellcli.check.reading.operators import OPERATORS
from bellcli.check.reading.parser import TRANSFORMS, Named, Reading
from bellcli.check.reading.spelling import INVERSE, TRANSFORM
from bellcli.errors import BellError, ReadError
from bellcli.syntax import tree
from bellcli.syntax.function import FREQUENCY, Function
from bellcli.syntax.text import to_text
from bellcli.syntax.tree import Node, Symbol

_TENDS_TO_ZERO = re.compile(r"(?<![A-Za-z])[spzx]\s*(?:\\to|\\rightarrow|→)\s*0")
_KERNEL = re.compile(r"\\int.*(?:e\s*\}?\s*\^|exp)\W*-[^=]{0,12}(?:s\s*t|t\s*s)", re.DOTALL)


def judge_printed_transform(
    subject: Formula, printed: PrintedClaim, reading: Reading | None
) -> Outcome | None:
    is_plain = _is_plainly_ours(subject, printed)
    try:
        sides = [read_printed(text, printed, reading) for text in (subject.text, printed.claimed)]
    except ReadError as error:
        is_concrete = not is_general(subject.text) and re.search(r"[0-9]|\\frac", printed.claimed[:HEAD])
        if printed.own_output or (is_plain and is_concrete):
            return skipped(f"it cannot be read: {error.message}")._replace(hint=error.hint)
        return None
    if printed.surroundings.on_laplace and (value := _as_value_of_transform(*sides)):
        sides[0], is_plain = value, True
    is_variable = "x" not in printed.surroundings.signals or any(
        len(side.children[0].children) for node in sides for side in outermost(node, *TRANSFORMS)
    )
    given, claimed = (with_named_operands(side, is_variable) for side in sides)
    defined = with_functions(given, printed.surroundings.definitions) if has_names(given) else given
    if has_names(claimed) or has_names(defined):
        return _unknown_function(defined, claimed) if is_plain else None
    if not printed.own_output:
        defined, claimed = with_gains(tree.substitute(defined, {"i": Symbol("I")}), claimed)
    outcome = _with_letters(defined, claimed, subject, printed, is_plain)
    if "j" in defined.names and outcome and outcome.status != OK:  # no index, then, but an engineer's i
        outcome = _with_letters(
            tree.substitute(defined, {"j": Symbol("I")}), claimed, subject, printed, is_plain
        )
    if outcome and has_names(given) and not are_sure(given, printed.surroundings.definitions):
        return doubted(outcome, "it is only likely that its functions are those defined before it")
    return outcome


def _as_value_of_transform(subject: Node, claimed: Node) -> Node | None:
    """An integral over the half-line that is a number is the transform of its integrand at s = 0."""
    if (
        not tree.is_call(subject, tree.INTEGRAL)
        or subject.names
        or claimed.names
        or any(outermost(claimed, tree.INTEGRAL))
    ):
        return None
    body, inner, *ends = subject.children
    is_whole = ends == [tree.ZERO, Symbol(tree.INFINITY)]
    return tree.Call(TRANSFORM, tree.instantiate(body, inner, Symbol("t")), tree.ZERO) if is_whole else None


def _is_plainly_ours(subject: Formula, printed: PrintedClaim) -> bool:
    """Whether the notation or the topic shows a Laplace transform. A bare L or L(...) may be anything."""
    for text in (subject.text[:HEAD], printed.claimed[:HEAD]):
        for match in OPERATOR.finditer(text):
            has_braces = text.startswith((r"\{", r"\lbrace"), match.end())
            is_call = not (is_script(match) or match["inverse"]) and text.startswith("(", match.end())
            if is_call and letters(text[match.end() :]) and letters(text).isdisjoint("tx"):
                continue  # a function, such as the loop gain L(2s)
            if printed.surroundings.on_laplace or (
                has_braces and (is_script(match) or "s" in letters(printed.claimed))
            ):
                return True
        if _KERNEL.search(text):
            return True
    return False


def _unknown_function(subject: Node, claimed: Node) -> Outcome | None:
    """A name such as L_n(t) may be that of a special function. A plain letter is that of any function."""
    names = [node.stem for side in (subject, claimed) for node in tree.walk(side) if isinstance(node, Named)]
    if all(re.fullmatch(r"[LPTH]_[nmk]|E_alpha.*", name) for name in names):
        return skipped(f"the function {names[0]} is not known")
    return None


def _with_letters(
    subject: Node, claimed: Node, formula: Formula, printed: PrintedClaim, is_plain: bool
) -> Outcome | None:
    """Settles what the letters mean that only one side has."""
    sides = arrange(subject, with_usual_constants(claimed, subject))
    if sides is None or not _has_its_variables(sides, is_plain):
        return None
    if not (is_plain or printed.surroundings.on_laplace or sides.has_transform):
        return None
    other = sides.time if sides.in_frequency else FREQUENCY
    if other in outside(sides.claimed) and not any(outermost(sides.claimed, *excuses.WORKED_STEPS)):
        return _wrong_variable(sides, other, printed) if is_plain and not formula.doubt else None
    if sides.in_frequency and _TENDS_TO_ZERO.search(printed.after + printed.claimed[-60:]):
        return None  # our transforms are expanded for large s
    is_asymptotic = printed.approximate or ends_openly(printed.claimed)
    if is_asymptotic and not sides.in_frequency and regime_of(sides.time, printed.after).is_large:
        return skipped("an inverse is expanded for small times only")
    ours, theirs = sides.parameters(sides.subject), sides.parameters(sides.claimed)
    strangers, missing = theirs - ours, ours - theirs
    if values := values_of(strangers | missing, printed.surroundings.definitions):
        bound = sides._replace(
            subject=tree.substitute(sides.subject, values), claimed=tree.substitute(sides.claimed, values)
        )
        outcome = _judge(bound, formula, printed, is_plain)
        if outcome.status == OK:
            return with_remarks(
                outcome, [f"with {name} = {to_text(value)}" for name, value in values.items()]
            )
    if (
        _is_ansatz(strangers, missing)
        or _is_ansatz(missing, strangers)
        and (formula.is_named or not is_plain or not sides.has_transform)
    ):
        return None
    if (strangers or missing) and not is_plain and not _has_fraction(sides):
        return None
    outcome = _judge(sides, formula, printed, is_plain)
    if outcome.status != MISMATCH or printed.own_output:
        return outcome
    is_direct = is_plain and sides.has_transform and not formula.is_named and _is_closed_form(sides)
    is_stray = (
        len(strangers) == 1
        and (ours or is_direct)
        and not values
        and _is_slip(min(strangers), missing, printed)
    )
    if strangers and not (is_stray and is_plain or is_stray and any(outermost(sides.subject, *TRANSFORMS))):
        return skipped(f"{', '.join(sorted(strangers))} is not in the function; bind it with a comment")
    if is_stray:
        return outcome._replace(hint=f"{min(strangers)} is not in the function")
    if is_direct and len(missing) == 1 and _is_slip(min(missing), frozenset(), printed):
        return outcome._replace(hint=f"the claim does not mention {min(missing)}")
    at_fault = " ".join(f"{item.term} {item.correct}" for item in outcome.differences)
    if any(re.search(rf"\b{name}\b", at_fault) for name in missing):
        return skipped(f"the claim does not mention {', '.join(sorted(missing))}; bind it with a comment")
    return outcome


def _wrong_variable(sides: Arranged, other: str, printed: PrintedClaim) -> Outcome:
    """It is surely a slip if the claim holds with the right letter, or with the operator turned round."""
    mended = {
        f"it holds with {sides.variable} in the place of {other}": sides._replace(
            claimed=tree.substitute(sides.claimed, {other: Symbol(sides.variable)})
        )
    }
    if tree.is_call(sides.subject, *TRANSFORMS):
        turned = tree.Call(INVERSE if sides.in_frequency else TRANSFORM, sides.subject.children[0])
        mended["it holds with the operator turned round"] = sides._replace(
            subject=turned, in_frequency=not sides.in_frequency
        )
    for hint, each in mended.items():
        with suppress(BellError):
            if sides.variable not in sides.claimed.names and compare_sides(each, printed).status == OK:
                return Outcome(MISMATCH, [Difference("the variable", other, sides.variable)], hint)
    return skipped("one side has both the time and the variable of the transform, or the wrong one")


def _has_its_variables(sides: Arranged, is_plain: bool) -> bool:
    """Where the notation leaves a doubt, the function must be one of time and its transform one of s."""
    if is_plain:
        return True
    operands = [node.children[0] for node in outermost(sides.subject, *TRANSFORMS)]
    other = sides.time if sides.in_frequency else FREQUENCY
    has_own = (
        sides.variable in sides.claimed.names or sides.variable in outside(sides.subject) and bool(operands)
    )
    is_usual = sides.frequency in (FREQUENCY, "p", "z") or not operands
    return (
        has_own
        and is_usual
        and all(other in operand.names for operand in operands)
        and (not operands or _has_fraction(sides))
    )


def _has_fraction(sides: Arranged) -> bool:
    """Whether s stands in a denominator or under a function, as it does in any transform that decays."""
    side = sides.claimed if sides.in_frequency else sides.subject
    for node in tree.walk(side):
        if isinstance(node, tree.Power) and FREQUENCY in node.base.names and not _is_positive(node.exponent):
            return True
        if isinstance(node, tree.Call) and node.label not in TRANSFORMS and FREQUENCY in node.names:
            return True
    return False


def _is_positive(exponent: Node) -> bool:
    return isinstance(exponent, tree.Number) and exponent.value > 0


def _is_closed_form(sides: Arranged) -> bool:
    """Whether the claim is neither a step of the working nor a series, for which a text often fixes the parameters."""
    if any(outermost(sides.claimed, *OPERATORS, tree.INTEGRAL)):
        return False
    return sides.variable not in sides.claimed.names or not is_series(Function(sides.claimed, sides.variable))


def _is_ansatz(new: frozenset[str], gone: frozenset[str]) -> bool:
    """Whether the new letters are coefficients that are still to be found, or the transforms of those that are gone."""
    if any(name != name.lower() and name.lower() in gone for name in new):
        return True
    are_coefficients = all(re.fullmatch(r"[A-Ea-e]|[A-Za-z]_\w+|[F-H]|alpha|beta", name) for name in new)
    return not gone and are_coefficients and len(new) > 1


def _is_slip(stranger: str, missing: frozenset[str], printed: PrintedClaim) -> bool:
    """A capital or an index marks a letter that the author has brought in on purpose."""
    is_explained = stranger in printed.surroundings.abbreviations or stranger in letters(printed.after)
    is_marked = "_" in stranger or stranger != stranger.lower()
    return (
        not is_explained and not is_marked and len(missing) <= 1 and stranger not in ("phi", "theta", "psi")
    )


def _judge(sides: Arranged, formula: Formula, printed: PrintedClaim, is_plain: bool) -> Outcome:
    outcome = under_side_conditions(lambda bound: compare_sides(bound, printed), sides, printed.after)
    if outcome.status == MISMATCH and not printed.own_output:
        if (partly := excuses.within_range(sides, printed)) is not None:
            return partly
        outcome = excuses.as_two_sided(sides, printed, outcome)
        outcome = doubted(outcome, excuses.excuse(sides, formula, printed))
    if sides.frequency != FREQUENCY and outcome.differences:
        return with_remarks(outcome, [f"s stands for {sides.frequency}"])
    return outcome
