"""Judges the Bell polynomials in a manuscript."""

from __future__ import annotations

import re

from bellcli.bell.request import Request, single
from bellcli.check.judges.printed import DOTS, GENERAL, skipped
from bellcli.check.outcome import OK, Fields, Outcome
from bellcli.check.polynomials import judge_polynomial, monomials, read_polynomial, split_name, stems
from bellcli.constants.values.evaluation import evaluate
from bellcli.errors import ReadError
from bellcli.reader.function import read_settings
from bellcli.reader.parser import parse_list
from bellcli.syntax import tree
from bellcli.syntax.tree import Node, Symbol


def polynomial(fields: Fields) -> Outcome | None:
    n, k, text = fields["n"], fields["k"], fields["claim"]
    if (n == 0 and (k is None or fields["letter"] == "Y") and not fields["certain"]) or GENERAL.search(
        re.sub(r"[fg]_\S+", "", text)
    ):
        return None
    try:
        claim = tree.substitute(read_polynomial(text, latex=True), read_settings(fields["set"]))
        if DOTS.search(text):
            raise ReadError("the dots leave terms out")
    except ReadError as error:
        indexed = len(re.findall(r"[a-z]_\{?[0-9]", text)) > 2 and (
            fields["mentions_bell"] or k or fields["nested"]
        )
        return skipped(error.message) if indexed or fields["certain"] else None
    letters = stems(claim.names)
    depth = fields["nested"] or (
        2 if fields["letter"] == "Y" and (len(letters) == 2 or ";" in (fields["arguments"] or "")) else None
    )
    request = Request(*single(n, k), fields["ordinary"], depth)
    arguments = _arguments(fields, request)
    if arguments is not None and not _are_plain(arguments, depth or 1):
        return _at_values(fields, request, arguments, claim)
    if arguments:
        letters = [(split_name(min(node.names)) or ("", 0))[0] for node in arguments[: depth or 1]]
        letters = letters if len(set(letters)) == (depth or 1) else stems(claim.names)
    elif listed := re.match(r"\s*\[([a-z\\,\s]+)\]", fields["arguments"] or ""):
        letters = [letter.strip(" \\") for letter in listed[1].split(",")]
    elif DOTS.search(fields["arguments"] or "") and not re.match(r"\s*\\?[a-z]+_", fields["arguments"]):
        return skipped("the dots leave values out") if fields["mentions_bell"] and "_" not in text else None
    if (
        not fields["certain"]
        and not (arguments and claim.names and (k or depth or n > 1))
        and not _resembles_bell(claim, letters, fields)
    ):
        return None
    if not fields["certain"] and len(letters) != (depth or 1):
        return skipped(f"it uses {len(letters)} letters for {depth or 1} function(s)")
    return judge_polynomial(request, claim, letters)


def _arguments(fields: Fields, request: Request) -> list[Node] | None:
    """The arguments, if they are all written out."""
    text = fields["arguments"]
    if not text or DOTS.search(text):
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
    if claim.names - frozenset().union(*[node.names for node in arguments]) - {"gamma", "i", "j"}:
        return None
    values = [[evaluate(node) for node in arguments[layer::depth]] for layer in range(depth)]
    outcome = judge_polynomial(request._replace(values=values), claim)
    foreign = fields["letter"] == "Y" or len(arguments) > fields["n"]  # such as a bilinear form B_1(u, v)
    namesake = (
        request.second is None
        and not request.nested
        and (len(arguments) == 1 or foreign and not fields["mentions_bell"])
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
