"""Judges formulas from a manuscript, where a general formula or a namesake must raise no alarm.

Each judge returns None for what turns out to be no claim of ours.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from typing import Any

from bellcli.bell.request import Request
from bellcli.check.claim import MISMATCH, OK, SKIPPED, Outcome
from bellcli.check.polynomials import judge_polynomial, monomials, read_polynomial, split_name, stems
from bellcli.check.series import compare_series, read_series, with_usual_constants
from bellcli.constants import polynomials
from bellcli.constants.display import to_expression
from bellcli.constants.field import parameter, parameters
from bellcli.constants.values import evaluate
from bellcli.errors import BellError, LimitError, ReadError
from bellcli.series.series import Refusal
from bellcli.syntax import tree
from bellcli.syntax.function import FREQUENCY, Function, read_settings
from bellcli.syntax.parser import parse, parse_list
from bellcli.syntax.tree import Node, Power, Sum, Symbol

Fields = Mapping[str, Any]

_GENERAL = re.compile(
    r"\\(?:sum|prod|overset|int)|[_^]\s*\{?\s*\(?[nkjN]\s*[-+})]|_\s*[nkj]|(?<![A-Za-z\\])[fgyFGY]\s*(?:'|\(|\^\s*\{?\s*[(\\])"
)
_DOTS = re.compile(r"\\[lc]?dots[a-z]?|\.\.\.|…")


def _skipped(reason: str) -> Outcome:
    return Outcome(SKIPPED, reason=reason)


def _looks_like_series(text: str, variable: str) -> bool:
    """Written-out numbers and powers of the variable, as opposed to a formula for any function."""
    return bool(re.search(rf"(?<![A-Za-z]){variable}\s*\^\s*\{{?\s*-?[0-9]", text)) and not _GENERAL.search(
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
        and not _GENERAL.search(fields["function"].replace("\\int", ""))
    ):
        return _skipped(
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
        return _skipped(error.message) if concrete or fields["certain"] else None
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
        return _skipped(f"{', '.join(sorted(strangers))} is not in the function; bind it with a comment")
    if own not in claim.names and not (inverse or claim == tree.ZERO):
        return None
    if frequency != FREQUENCY:
        if FREQUENCY in claim.names | function.names:
            return _skipped("s is a parameter here, and bellcli keeps it for the transform")
        claim, own = tree.substitute(claim, {frequency: Symbol(FREQUENCY)}), FREQUENCY
    try:
        claimed = read_series(claim, own)
    except Refusal as error:
        return _skipped(f"the closed form has no series to compare: {error.message}")
    if fields["certain"] and fields["exact"] and not _DOTS.search(fields["claim"]):
        claimed = claimed._replace(whole=True)  # we write no O-term only where the sum is whole
    if claimed.closed_form and not fields["exact"]:
        return _skipped("an approximation that is no series cannot be judged")
    powers = [
        term.power for part in claimed.expansion.parts for term in (*part.terms, part.remainder) if term
    ]
    if (
        not inverse
        and not claimed.closed_form
        and any(not parameters(power) and power <= 0 for power in powers)
    ):
        return _skipped("this is no series in 1/s")
    try:
        outcome = compare_series(Function(function, FREQUENCY if inverse else time), claimed)
    except LimitError:
        raise
    except BellError as error:
        return _skipped(error.message)
    unbound = function.names - claim.names - {other}
    if (
        outcome.status == MISMATCH
        and any(re.search(rf"\b{name}\b", d.correct) for name in unbound for d in outcome.differences)
        and not fields["certain"]
    ):
        return _skipped(f"the claim does not mention {', '.join(sorted(unbound))}; bind it with a comment")
    if (
        outcome.status == MISMATCH
        and any(tree.is_call(node, "Abs") for node in tree.walk(function))
        and any(part.delay for part in claimed.expansion.parts)
    ):
        return _skipped("the delays that abs causes lie beyond its series")
    return outcome


def polynomial(fields: Fields) -> Outcome | None:
    n, k, text = fields["n"], fields["k"], fields["claim"]
    if (n == 0 and (k is None or fields["letter"] == "Y") and not fields["certain"]) or _GENERAL.search(
        re.sub(r"[fg]_\S+", "", text)
    ):
        return None
    try:
        claim = tree.substitute(read_polynomial(text, latex=True), read_settings(fields["set"]))
        if _DOTS.search(text):
            raise ReadError("the dots leave terms out")
    except ReadError as error:
        indexed = len(re.findall(r"[a-z]_\{?[0-9]", text)) > 2 and (
            fields["mentions_bell"] or k or fields["nested"]
        )
        return _skipped(error.message) if indexed or fields["certain"] else None
    letters = stems(claim.names)
    depth = fields["nested"] or (
        2 if fields["letter"] == "Y" and (len(letters) == 2 or ";" in (fields["arguments"] or "")) else None
    )
    request = Request(range(n, n + 1), None if k is None else range(k, k + 1), fields["ordinary"], depth)
    arguments = _arguments(fields, request)
    if arguments is not None and not _are_plain(arguments, depth or 1):
        return _at_values(fields, request, arguments, claim)
    if arguments:
        letters = [(split_name(min(node.names)) or ("", 0))[0] for node in arguments[: depth or 1]]
        letters = letters if len(set(letters)) == (depth or 1) else stems(claim.names)
    elif listed := re.match(r"\s*\[([a-z\\,\s]+)\]", fields["arguments"] or ""):
        letters = [letter.strip(" \\") for letter in listed[1].split(",")]
    elif _DOTS.search(fields["arguments"] or "") and not re.match(r"\s*\\?[a-z]+_", fields["arguments"]):
        return _skipped("the dots leave values out") if fields["mentions_bell"] and "_" not in text else None
    if (
        not fields["certain"]
        and not (arguments and claim.names and (k or depth or n > 1))
        and not _resembles_bell(claim, letters, fields)
    ):
        return None
    if not fields["certain"] and len(letters) != (depth or 1):
        return _skipped(f"it uses {len(letters)} letters for {depth or 1} function(s)")
    return judge_polynomial(request, claim, letters)


def _arguments(fields: Fields, request: Request) -> list[Node] | None:
    """The arguments, if they are all written out."""
    text = fields["arguments"]
    if not text or _DOTS.search(text):
        return None
    try:
        nodes = parse_list(text.replace(";", ",") + r"\,")
    except ReadError:
        return None
    if len(nodes) == 1 and isinstance(nodes[0], Symbol) and request.second and not split_name(nodes[0].name):
        return None if not fields["certain"] else nodes  # B(x), where x names the sequence
    return [tree.substitute(node, read_settings(fields["set"])) for node in nodes]


def _are_plain(arguments: list[Node], depth: int) -> bool:
    """Whether they are x_1, x_2, ..., or f_1, g_1; f_2, g_2; ..."""
    indices = [(split_name(node.name) or ("", 0))[1] if isinstance(node, Symbol) else 0 for node in arguments]
    return indices == [k // depth + 1 for k in range(len(arguments))] or (depth > 1 and all(indices))


def _at_values(fields: Fields, request: Request, arguments: list[Node], claim: Node) -> Outcome | None:
    depth = request.nested or 1
    if len(arguments) < request.values_needed() * depth:
        return None  # such as the Bernoulli polynomial B_2(x)
    if claim.names - frozenset().union(*[node.names for node in arguments]) - {"gamma", "i"}:
        return None
    values = [[evaluate(node) for node in arguments[layer::depth]] for layer in range(depth)]
    outcome = judge_polynomial(request._replace(values=values), claim)
    namesake = (
        request.second is None
        and not request.nested
        and (len(arguments) == 1 or fields["letter"] == "Y" and not fields["mentions_bell"])
    )
    return None if namesake and outcome.status != OK and not fields["certain"] else outcome


def _resembles_bell(claim: Node, letters: list[str], fields: Fields) -> bool:
    """Most monomials of a Bell polynomial, however damaged, have the weight n in some letter."""
    if not letters or {"B", "Y"} & set(letters) or not all(map(split_name, claim.names)):
        return False
    terms = [
        [(split_name(name) or ("", 0), power) for name, power in key] for key in monomials(claim, claim.names)
    ]
    share = max(
        sum(
            sum(index * power for (stem, index), power in term if stem == letter) == fields["n"]
            for term in terms
        )
        for letter in letters
    ) / max(len(terms), 1)
    marked = fields["mentions_bell"] or fields["k"] is not None or fields["nested"]
    if len(letters) > (fields["nested"] or (2 if fields["letter"] == "Y" else 1)) and not (
        marked and len(terms) > 2
    ):
        return False
    return bool(
        fields["nested"] or (share >= 0.5 if marked else share > 0.5 and (len(terms) > 1 or fields["n"] == 1))
    )
