"""Judges the transforms and inverses in a manuscript."""

from __future__ import annotations

import re
from collections.abc import Callable

from bellcli.check.claim import MISMATCH, Fields, Outcome
from bellcli.check.printed import DOTS, GENERAL, skipped
from bellcli.check.series import compare_series, read_series, with_usual_constants
from bellcli.constants import polynomials
from bellcli.constants.display import to_expression
from bellcli.constants.field import parameter, parameters
from bellcli.constants.values import evaluate
from bellcli.errors import BellError, LimitError, ReadError
from bellcli.series.series import Refusal
from bellcli.syntax import tree
from bellcli.syntax.function import FREQUENCY, Function, read_settings
from bellcli.syntax.parser import parse
from bellcli.syntax.tree import Node, Power, Sum, Symbol


def _looks_like_series(text: str, variable: str) -> bool:
    """Written-out numbers and powers of the variable, as opposed to a formula for any function."""
    return bool(re.search(rf"(?<![A-Za-z]){variable}\s*\^\s*\{{?\s*-?[0-9]", text)) and not GENERAL.search(
        text
    )


def _read(text: str, variables: tuple[str, ...], fields: Fields) -> Node:
    return tree.substitute(parse(text, variables, latex=True), read_settings(fields["set"]))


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
    own, other = (time, frequency) if inverse else (frequency, time)
    concrete = _looks_like_series(fields["claim"], own)
    try:
        function = subject()
        if function is None:
            return None
        claim = _read(fields["claim"], (own,), fields)
    except ReadError as error:
        return skipped(error.message) if concrete or fields["certain"] else None
    imaginary = {name: Symbol("I") for name in ("i",) if not fields["certain"]}
    function = tree.substitute(function, imaginary)
    claim = with_usual_constants(claim, function)
    strangers = claim.names - function.names - {own}
    if (
        own in function.names
        or (strangers and not concrete)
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
        claimed = read_series(claim, own)
    except Refusal as error:
        return skipped(f"the closed form has no series to compare: {error.message}")
    if fields["certain"] and fields["exact"] and not DOTS.search(fields["claim"]):
        claimed = claimed._replace(whole=True)  # we write no O-term only where the sum is whole
    if claimed.closed_form and not fields["exact"]:
        return skipped("an approximation that is no series cannot be judged")
    powers = [
        term.power for part in claimed.expansion.parts for term in (*part.terms, part.remainder) if term
    ]
    if (
        not inverse
        and not claimed.closed_form
        and any(not parameters(power) and power <= 0 for power in powers)
    ):
        return skipped("this is no series in 1/s")
    try:
        outcome = compare_series(Function(function, FREQUENCY if inverse else time), claimed)
    except LimitError:
        raise
    except BellError as error:
        return skipped(error.message)
    unbound = function.names - claim.names - {other}
    if (
        outcome.status == MISMATCH
        and any(re.search(rf"\b{name}\b", d.correct) for name in unbound for d in outcome.differences)
        and not fields["certain"]
    ):
        return skipped(f"the claim does not mention {', '.join(sorted(unbound))}; bind it with a comment")
    if (
        outcome.status == MISMATCH
        and any(tree.is_call(node, "Abs") for node in tree.walk(function))
        and any(part.delay for part in claimed.expansion.parts)
    ):
        return skipped("the delays that abs causes lie beyond its series")
    return outcome
