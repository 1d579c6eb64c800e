"""Judges the transforms and inverses in a manuscript.

Most of the work is to tell a claim from what only looks like one, such as L{y'} = sY - y(0). That gives None.
What is probably a claim, but cannot be read or lacks a value, is skipped with a reason.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import replace

from bellcli.check.claims import Integral, Mixture, Operator, PrintedClaim, Relation
from bellcli.check.judges.coefficients import as_exact
from bellcli.check.judges.equality import judge_equality
from bellcli.check.judges.letters import with_gains, with_usual_constants
from bellcli.check.judges.parameters import with_remarks
from bellcli.check.judges.printed import DOTS, GENERAL, skipped
from bellcli.check.judges.readings import operand, other_readings
from bellcli.check.judges.series import is_series
from bellcli.check.judges.truncation import grows, judge_truncation
from bellcli.check.outcome import MISMATCH, OK, Outcome
from bellcli.constants.algebra import polynomials
from bellcli.constants.algebra.field import parameter
from bellcli.constants.algebra.trees import to_expression
from bellcli.constants.values.evaluation import evaluate
from bellcli.errors import BellError, LimitError, ReadError, UndecidedError
from bellcli.laplace.impulses import has_impulses
from bellcli.laplace.remainder import has_remainder
from bellcli.reader.function import read_settings
from bellcli.reader.parser import parse
from bellcli.syntax import tree
from bellcli.syntax.function import FREQUENCY, Function
from bellcli.syntax.tree import Node, Power, Sum, Symbol

_FREQUENCY_NAMES = (FREQUENCY, "p", "z", "lambda")
_LATER_TERMS_SHOWN = 3  # of the endless many that an = leaves out


def judge_printed_series(subject: Integral | Operator | Mixture, printed: PrintedClaim) -> Outcome | None:
    if isinstance(subject, Integral):
        return _integral(subject, printed)
    if isinstance(subject, Mixture):
        return _mixture(subject, printed)
    outcome = _inverse(subject, printed) if subject.inverse else _transform(subject, printed)
    if outcome and outcome.status == MISMATCH and not printed.own_output:
        return _by_other_reading(subject, printed) or outcome
    return outcome


def _by_other_reading(operator: Operator, printed: PrintedClaim) -> Outcome | None:
    """An ok, if the claim holds as a book on transforms would mean it."""
    in_time = printed.claimed if operator.inverse else operand(operator.function)
    for text, remark in other_readings(in_time, (operator.inverse and operator.variable) or "t"):
        if operator.inverse:
            outcome = _inverse(operator, replace(printed, claimed=text))
        else:
            outcome = _transform(replace(operator, function=text), printed)
        if outcome and outcome.status == OK:
            return with_remarks(outcome, [remark])
    return None


def _looks_like_series(text: str, variable: str) -> bool:
    """Written-out numbers and powers of the variable, as opposed to a formula for any function."""
    return bool(re.search(rf"(?<![A-Za-z]){variable}\s*\^\s*\{{?\s*-?[0-9]", text)) and not GENERAL.search(
        text
    )


def _read(text: str, variables: tuple[str, ...], printed: PrintedClaim) -> Node:
    settings = {
        name: tree.rewrite(value, as_exact) for name, value in read_settings(printed.settings).items()
    }
    return tree.substitute(parse(text, variables, latex=True), settings)


def _without_kernel(integrand: Node, frequency: str, time: str) -> Node | None:
    """f, if the integrand is f(t) exp(-st) in some arrangement."""
    if isinstance(integrand, Sum):
        terms = [term for child in integrand.children if (term := _without_kernel(child, frequency, time))]
        return tree.add(*terms) if len(terms) == len(integrand.children) else None
    kept, exponents, pending = [], [], [(integrand, 1)]
    while pending:
        factor, sign = pending.pop()
        if frequency not in factor.names:
            kept.append(tree.power(factor, sign))
        elif isinstance(factor, tree.Product):
            pending += [(child, sign) for child in reversed(factor.children)]
        elif isinstance(factor, Power) and tree.is_number(factor.exponent, -1):
            pending.append((factor.base, -sign))
        elif tree.is_call(factor, "exp"):
            for term in tree.summands(factor.children[0]):
                signed = term if sign > 0 else tree.negate(term)
                if frequency in term.names:
                    exponents.append(signed)
                else:
                    kept.append(tree.Call("exp", signed))
        else:
            return None
    rest = evaluate(tree.add(*exponents)) + parameter(frequency) * parameter(time)
    if (
        not exponents
        or not polynomials.is_rational_in(rest, frequency)
        or polynomials.derivative(rest, frequency)
    ):
        return None
    return tree.multiply(*kept, *([tree.Call("exp", to_expression(rest))] if rest else []))


def _integral(integral: Integral, printed: PrintedClaim) -> Outcome | None:
    """Each usual name of the frequency is tried in the kernel."""
    time = integral.time
    for frequency in (name for name in _FREQUENCY_NAMES if name != time):
        if not re.search(rf"(?:e\s*\}}?\s*\^|exp).*{frequency}", integral.integrand, re.DOTALL):
            continue

        def subject(frequency: str = frequency) -> Node | None:
            return _without_kernel(_read(integral.integrand, (time, frequency), printed), frequency, time)

        if outcome := _series(printed, subject, time, frequency, inverse=False):
            return outcome
    return None


def _transform(operator: Operator, printed: PrintedClaim) -> Outcome | None:
    letters = re.sub(r"\\(?:operatorname\{\w+\}|[A-Za-z]+)", " ", operator.function)
    time = "x" if "x" in letters and "t" not in letters else "t"
    frequency = operator.variable or FREQUENCY
    return _series(
        printed, lambda: _read(operator.function, (time,), printed), time, frequency, inverse=False
    )


def _inverse(operator: Operator, printed: PrintedClaim) -> Outcome | None:
    time = operator.variable or "t"
    return _series(
        printed, lambda: _read(operator.function, (FREQUENCY,), printed), time, FREQUENCY, inverse=True
    )


def _mixture(mixture: Mixture, printed: PrintedClaim) -> Outcome | None:
    """A transform with a factor or another term beside it."""
    transformed = re.search(
        r"\\math(?:cal|scr)\s*\{?L|\\int.*\\infty.*(?:e\^|exp).*s", mixture.text, re.DOTALL
    )
    if (
        transformed
        and _looks_like_series(printed.claimed, FREQUENCY)
        and not GENERAL.search(mixture.text.replace("\\int", ""))
    ):
        return skipped(
            "the transform does not stand alone on its side, or its limits or differential cannot be read"
        )
    return None


def _series(
    printed: PrintedClaim, subject: Callable[[], Node | None], time: str, frequency: str, inverse: bool
) -> Outcome | None:
    """Reads both sides. `subject` reads the function, and gives None if there is no transform."""
    own = time if inverse else frequency
    try:
        function = subject()
        if function is None:
            return None
        claim = _read(printed.claimed, (own,), printed)
    except ReadError as error:
        concrete = _looks_like_series(printed.claimed, own)
        return skipped(error.message) if concrete or printed.own_output else None
    if printed.own_output:
        return _judge(printed, function, claim, time, frequency, inverse)
    function, claim = with_gains(tree.substitute(function, {"i": Symbol("I")}), claim)
    outcome = _judge(printed, function, claim, time, frequency, inverse)
    if "j" in function.names and outcome and outcome.status != OK:  # no index, then, but an engineer's i
        return _judge(printed, tree.substitute(function, {"j": Symbol("I")}), claim, time, frequency, inverse)
    return outcome


def _judge(
    printed: PrintedClaim, function: Node, claim: Node, time: str, frequency: str, inverse: bool
) -> Outcome | None:
    """`own` is the variable of the claim, and `other` that of the function."""
    own, other = (time, frequency) if inverse else (frequency, time)
    claim = with_usual_constants(claim, function)
    strangers = claim.names - function.names - {own}
    if (
        own in function.names
        or (strangers and not _looks_like_series(printed.claimed, own))
        or (other not in function.names and function.names - claim.names)
    ):
        return None  # a formula about an unnamed function, such as L{y} = Y
    if strangers:
        return skipped(f"{', '.join(sorted(strangers))} is not in the function; bind it with a comment")
    if own not in claim.names and not (inverse or claim == tree.ZERO):
        return None
    if frequency != FREQUENCY:
        if FREQUENCY in claim.names | function.names:
            return skipped("s is a parameter here, and bellcli keeps it for the transform")
        claim, own = tree.substitute(claim, {frequency: Symbol(FREQUENCY)}), FREQUENCY
    try:
        outcome = _by_relation(
            printed, Function(function, FREQUENCY if inverse else time), Function(claim, own)
        )
    except LimitError:
        raise
    except BellError as error:
        return skipped(error.message)
    if outcome.status != MISMATCH or printed.own_output:
        return outcome
    unbound = function.names - claim.names - {other}
    at_fault = " ".join(f"{item.term} {item.correct}" for item in outcome.differences)
    if any(re.search(rf"\b{name}\b", at_fault) for name in unbound):
        return skipped(f"the claim does not mention {', '.join(sorted(unbound))}; bind it with a comment")
    powers = [node for node in tree.walk(claim) if isinstance(node, Power)]
    if whole := sorted(
        {name for node in powers if node.base == tree.MINUS_ONE for name in node.names} - {own}
    ):
        return skipped(
            f"it may be meant for whole values of {', '.join(whole)} only; bind them with a comment"
        )
    if inverse and _limits_the_time(printed.after, time):
        return skipped(f"the claim is for a part of the range of {time} only")
    return outcome


def _limits_the_time(condition: str, time: str) -> bool:
    """Whether what follows a formula bounds the time by anything but 0."""
    sign = r"\s*(?:[<>≤≥]|\\(?:[lg]eq?(?:slant)?|in|ll|gg|to|rightarrow)(?![A-Za-z]))\s*"
    return bool(
        re.search(
            rf"(?<![A-Za-z\\]){time}{sign}(?!\s|0(?![.,]?[0-9])|\\infty)|[^0\s]{sign}{time}\b", condition
        )
    )


def _by_relation(printed: PrintedClaim, function: Function, claim: Function) -> Outcome:
    """`=` claims equality. Dots or an O-term claim a truncation, and so does a sum of powers in a chain with ~."""
    if not is_series(claim):
        if not printed.approximate:
            return judge_equality(function, claim)
        return skipped("an approximation that is no series cannot be judged")
    if claim.variable == FREQUENCY and not has_impulses(*function) and grows(claim):
        return skipped("this is no series in 1/s")
    if (
        printed.relation is Relation.TRUNCATION
        or has_remainder(claim.expression)
        or has_remainder(function.expression)
    ):
        whole_parts = printed.own_output and not printed.approximate and not DOTS.search(printed.claimed)
        return judge_truncation(function, claim, whole_parts)
    outcome = judge_equality(function, claim)
    if outcome.status != MISMATCH or function.expression.names - claim.expression.names - {function.variable}:
        return outcome
    try:
        written_terms = judge_truncation(function, claim)
    except UndecidedError:
        return outcome
    if written_terms.status == MISMATCH:  # their faults say more than all the terms that would follow
        return written_terms
    hint = r"the terms given are right, but = claims equality; write \sim or add dots"
    return outcome._replace(differences=outcome.differences[:_LATER_TERMS_SHOWN], hint=hint)
