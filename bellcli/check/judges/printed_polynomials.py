"""Judges the Bell polynomials in a manuscript.

B and Y also name Bernoulli polynomials, Bessel functions and much else. So a formula counts as a claim only if
its arguments or its shape speak for a Bell polynomial, and gives None otherwise.
"""

from __future__ import annotations

import re
from collections.abc import Iterable

from bellcli.bell.request import Request, single
from bellcli.check.claims import BellSymbol, PrintedClaim
from bellcli.check.judges.polynomials import judge_polynomial, monomials, read_polynomial, split_name, stems
from bellcli.check.notation import DOTS
from bellcli.check.outcome import OK, Outcome, skipped
from bellcli.constants.values.evaluation import evaluate
from bellcli.errors import ReadError
from bellcli.reader.parser import parse_list
from bellcli.reader.settings import read_settings
from bellcli.syntax import tree
from bellcli.syntax.tree import Node, Symbol

_GENERAL = re.compile(
    r"\\(?:sum|prod|overset|int)|[_^]\s*\{?\s*\(?[nkjN]\s*[-+})]|_\s*[nkj]|(?<![A-Za-z\\])[fgyFGY]\s*(?:'|\(|\^\s*\{?\s*[(\\])"
)


def judge_printed_polynomial(symbol: BellSymbol, printed: PrintedClaim) -> Outcome | None:
    n, k, text = symbol.n, symbol.k, printed.claimed
    if n == 0 and (k is None or symbol.letter == "Y") and not printed.own_output:
        return None
    if _GENERAL.search(re.sub(r"[fg]_\S+", "", text)):
        return None
    try:
        claim = tree.substitute(read_polynomial(text, latex=True), read_settings(printed.settings))
        if DOTS.search(text):
            raise ReadError("the dots leave terms out")
    except ReadError as error:
        has_indexed_names = len(re.findall(r"[a-z]_\{?[0-9]", text)) > 2
        is_likely = has_indexed_names and (printed.surroundings.mentions_bell or k or symbol.nested)
        return skipped(error.message) if is_likely or printed.own_output else None
    letters, argument_text = stems(claim.names), symbol.arguments or ""
    nested = symbol.nested
    if not nested and symbol.letter == "Y" and (len(letters) == 2 or ";" in argument_text):
        nested = 2  # the papers' Y_n(f_1, g_1; f_2, g_2; ...)
    functions = nested or 1
    request = Request(*single(n, k), symbol.ordinary, nested)
    arguments = _arguments(symbol, printed, request)
    if arguments is not None and not _are_plain(arguments, functions):
        return _at_values(symbol, printed, request, arguments, claim)
    if arguments:
        named = [_stem_and_index(min(node.names))[0] for node in arguments[:functions]]
        if len(set(named)) == functions:
            letters = named
    elif listed := re.match(r"\s*\[([a-z\\,\s]+)\]", argument_text):
        letters = [letter.strip(" \\") for letter in listed[1].split(",")]
    elif DOTS.search(argument_text) and not re.match(r"\s*\\?[a-z]+_", argument_text):
        return (
            skipped("the dots leave values out")
            if printed.surroundings.mentions_bell and "_" not in text
            else None
        )
    if not printed.own_output:
        has_bell_arguments = arguments and claim.names and (k or nested or n > 1)
        if not (has_bell_arguments or _resembles_bell(claim, letters, symbol, printed)):
            return None
        if len(letters) != functions:
            return skipped(f"it uses {len(letters)} letters for {functions} function(s)")
    outcome = judge_polynomial(request, claim, letters)
    is_marked = printed.own_output or printed.surroundings.mentions_bell or nested or k
    return outcome if outcome.status == OK or is_marked or (symbol.letter == "B" and n > 1) else None


def _stem_and_index(name: str) -> tuple[str, int]:
    return split_name(name) or ("", 0)


def _arguments(symbol: BellSymbol, printed: PrintedClaim, request: Request) -> list[Node] | None:
    """The arguments, if they are all written out."""
    text = symbol.arguments
    if not text or DOTS.search(text):
        return None
    try:
        nodes = parse_list(text.replace(";", ",") + r"\,")
    except ReadError:
        return None
    if len(nodes) == 1 and isinstance(nodes[0], Symbol) and request.second and not split_name(nodes[0].name):
        return None if not printed.own_output else nodes  # B(x), where x names the sequence
    return [tree.substitute(node, read_settings(printed.settings)) for node in nodes]


def _are_plain(arguments: list[Node], depth: int) -> bool:
    """Whether they are x_1, x_2, ..., or f_1, g_1; f_2, g_2; ..."""
    indices = [_stem_and_index(node.name)[1] if isinstance(node, Symbol) else 0 for node in arguments]
    return indices == [k // depth + 1 for k in range(len(arguments))] or (depth > 1 and all(indices))


def _at_values(
    symbol: BellSymbol, printed: PrintedClaim, request: Request, arguments: list[Node], claim: Node
) -> Outcome | None:
    """The arguments are values, and those of nested functions take turns."""
    depth = request.nested or 1
    if len(arguments) < request.values_needed() * depth:
        return None  # such as the Bernoulli polynomial B_2(x)
    if claim.names - frozenset().union(*[node.names for node in arguments]) - {"gamma", "i", "j"}:
        return None
    values = [[evaluate(node) for node in arguments[layer::depth]] for layer in range(depth)]
    outcome = judge_polynomial(request._replace(values=values), claim)
    foreign = symbol.letter == "Y" or len(arguments) > symbol.n  # such as a bilinear form B_1(u, v)
    is_unmarked = foreign and not printed.surroundings.mentions_bell
    is_harmonic = is_unmarked and symbol.letter == "Y"  # Y_{l,m}(theta, phi)
    namesake = not request.nested and (
        is_harmonic or request.second is None and (len(arguments) == 1 or is_unmarked)
    )
    return None if namesake and outcome.status != OK and not printed.own_output else outcome


def _resembles_bell(claim: Node, letters: list[str], symbol: BellSymbol, printed: PrintedClaim) -> bool:
    """Most monomials of a Bell polynomial, however damaged, have the weight n in some letter."""
    if not letters or {"B", "Y"} & set(letters) or not all(map(split_name, claim.names)):
        return False
    terms = list(monomials(claim, claim.names))
    is_marked = printed.surroundings.mentions_bell or symbol.k is not None or symbol.nested
    usual_letters = symbol.nested or (2 if symbol.letter == "Y" else 1)
    if len(letters) > usual_letters and not (is_marked and len(terms) > 2):
        return False
    if symbol.nested:
        return True
    fitting = max(sum(_weight(term, letter) == symbol.n for term in terms) for letter in letters)
    share = fitting / max(len(terms), 1)
    if is_marked:
        return share >= 0.5
    return share > 0.5 and (len(terms) > 1 or symbol.n == 1)


def _weight(monomial: Iterable[tuple[str, int]], letter: str) -> int:
    """The sum of index times power over the variables with this letter: 7 for x_1 x_3^2."""
    weight = 0
    for name, power in monomial:
        stem, index = _stem_and_index(name)
        if stem == letter:
            weight += index * power
    return weight
