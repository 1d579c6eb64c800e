"""Judges the transforms and inverses in a manuscript."""

from __future__ import annotations

import re
from collections.abc import Callable

from bellcli.check.judges.coefficients import as_exact
from bellcli.check.judges.equality import judge_equality
from bellcli.check.judges.letters import with_gains, with_usual_constants
from bellcli.check.judges.printed import DOTS, GENERAL, skipped
from bellcli.check.judges.series import is_series
from bellcli.check.judges.truncation import grows, judge_truncation
from bellcli.check.outcome import MISMATCH, OK, Fields, Outcome
from bellcli.constants.algebra import polynomials
from bellcli.constants.algebra.field import parameter
from bellcli.constants.algebra.trees import to_expression
from bellcli.constants.values.evaluation import evaluate
from bellcli.errors import BellError, LimitError, ReadError, UndecidedError
from bellcli.laplace.remainder import has_remainder
from bellcli.reader.function import read_settings
from bellcli.reader.parser import parse
from bellcli.syntax import tree
from bellcli.syntax.function import FREQUENCY, Function
from bellcli.syntax.tree import Node, Power, Sum, Symbol


def _looks_like_series(text: str, variable: str) -> bool:
    """Written-out numbers and powers of the variable, as opposed to a formula for any function."""
    return bool(re.search(rf"(?<![A-Za-z]){variable}\s*\^\s*\{{?\s*-?[0-9]", text)) and not GENERAL.search(
        text
    )


def _read(text: str, variables: tuple[str, ...], fields: Fields) -> Node:
    settings = {name: tree.rewrite(value, as_exact) for name, value in read_settings(fields["set"]).items()}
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


def integral(fields: Fields) -> Outcome | None:
    time = fields["variable"]
    for frequency in (name for name in (FREQUENCY, "p", "z", "lambda") if name != time):
        if not re.search(rf"(?:e\s*\}}?\s*\^|exp).*{frequency}", fields["function"], re.DOTALL):
            continue

        def subject(frequency: str = frequency) -> Node | None:
            return _without_kernel(_read(fields["function"], (time, frequency), fields), frequency, time)

        if outcome := _series(fields, subject, time, frequency, inverse=False):
            return outcome
    return None


def transform(fields: Fields) -> Outcome | None:
    letters = re.sub(r"\\(?:operatorname\{\w+\}|[A-Za-z]+)", " ", fields["function"])
    time = "x" if "x" in letters and "t" not in letters else "t"
    frequency = fields["variable"] or FREQUENCY
    return _series(fields, lambda: _read(fields["function"], (time,), fields), time, frequency, inverse=False)


def inverse(fields: Fields) -> Outcome | None:
    time = fields["variable"] or "t"
    return _series(
        fields, lambda: _read(fields["function"], (FREQUENCY,), fields), time, FREQUENCY, inverse=True
    )


def mixture(fields: Fields) -> Outcome | None:
    """A transform with a factor or another term beside it."""
    transformed = re.search(
        r"\\math(?:cal|scr)\s*\{?L|\\int.*\\infty.*(?:e\^|exp).*s", fields["function"], re.DOTALL
    )
    if (
        transformed
        and _looks_like_series(fields["claim"], FREQUENCY)
        and not GENERAL.search(fields["function"].replace("\\int", ""))
    ):
        return skipped(
            "the transform does not stand alone on its side, or its limits or differential cannot be read"
        )
    return None


def _series(
    fields: Fields, subject: Callable[[], Node | None], time: str, frequency: str, inverse: bool
) -> Outcome | None:
    own = time if inverse else frequency
    try:
        function = subject()
        if function is None:
            return None
        claim = _read(fields["claim"], (own,), fields)
    except ReadError as error:
        concrete = _looks_like_series(fields["claim"], own)
        return skipped(error.message) if concrete or fields["certain"] else None
    if fields["certain"]:
        return _judge(fields, function, claim, time, frequency, inverse)
    function, claim = with_gains(tree.substitute(function, {"i": Symbol("I")}), claim)
    outcome = _judge(fields, function, claim, time, frequency, inverse)
    if "j" in function.names and outcome and outcome.status != OK:  # no index, then, but an engineer's i
        return _judge(fields, tree.substitute(function, {"j": Symbol("I")}), claim, time, frequency, inverse)
    return outcome


def _judge(
    fields: Fields, function: Node, claim: Node, time: str, frequency: str, inverse: bool
) -> Outcome | None:
    own, other = (time, frequency) if inverse else (frequency, time)
    claim = with_usual_constants(claim, function)
    strangers = claim.names - function.names - {own}
    if (
        own in function.names
        or (strangers and not _looks_like_series(fields["claim"], own))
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
            fields, Function(function, FREQUENCY if inverse else time), Function(claim, own)
        )
    except LimitError:
        raise
    except BellError as error:
        return skipped(error.message)
    if outcome.status != MISMATCH or fields["certain"]:
        return outcome
    unbound = function.names - claim.names - {other}
    if any(
        re.search(rf"\b{name}\b", f"{d.term} {d.correct}") for name in unbound for d in outcome.differences
    ):
        return skipped(f"the claim does not mention {', '.join(sorted(unbound))}; bind it with a comment")
    powers = [node for node in tree.walk(claim) if isinstance(node, Power)]
    if whole := sorted(
        {name for node in powers if node.base == tree.MINUS_ONE for name in node.names} - {own}
    ):
        return skipped(
            f"it may be meant for whole values of {', '.join(whole)} only; bind them with a comment"
        )
    if inverse and _limits_the_time(fields["after"], time):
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


def _by_relation(fields: Fields, function: Function, claim: Function) -> Outcome:
    """`=` claims equality. Dots or an O-term claim a truncation, and so does a sum of powers in a chain with ~."""
    if not is_series(claim):
        if fields["exact"]:
            return judge_equality(function, claim)
        return skipped("an approximation that is no series cannot be judged")
    if claim.variable == FREQUENCY and grows(claim):
        return skipped("this is no series in 1/s")
    if fields["asymptotic"] or has_remainder(claim.expression) or has_remainder(function.expression):
        own_output = fields["certain"] and fields["exact"] and not DOTS.search(fields["claim"])
        return judge_truncation(function, claim, whole_parts=own_output)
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
    return outcome._replace(differences=outcome.differences[:3], hint=hint)
