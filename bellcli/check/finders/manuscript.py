"""Finds what looks like a claim in a LaTeX or Markdown manuscript. The formulas are read later."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterator

from bellcli.check.claims import (
    BellSymbol,
    Claim,
    Integral,
    Mixture,
    NotRead,
    Operator,
    PrintedClaim,
    Relation,
    Subject,
)
from bellcli.check.finders.comments import Candidate, obey_comments
from bellcli.check.finders.statements import ASYMPTOTIC, EQUAL, OTHER, Region, Statement, regions, statements
from bellcli.check.sources.root import Root
from bellcli.check.sources.text import Source, Unread, read_source
from bellcli.errors import shorten

_LIMITS = r"(?:_\s*(?:0|\{\s*0\s*(?:\^?\s*\{?[-+]\}?\s*)?\})\s*|\^\s*(?:\{\s*\+?\s*(?:\\infty|∞)\s*\}|\\infty|∞)\s*){2}"
_INTEGRAL = re.compile(rf"(?:\\int|∫)\s*{_LIMITS}(?P<body>.*)", re.DOTALL)
_UPRIGHT_D = r"\\(?:mathrm|text|operatorname)\s*\{\s*d\s*\}|\{\s*\\rm\s+d\s*\}|\\dd?(?![A-Za-z])"
_DIFFERENTIAL = rf"(?:{_UPRIGHT_D}|d)\s*(?:\{{\s*)?([a-z]|\\(?:tau|xi))(?:\s*\}})?"
_OPERATOR = re.compile(
    r"""\{?\s*(?:\\math(?:cal|scr|frak|bf)\s*(?:\{\s*L\s*\}|L)|\\cal\s+L|ℒ)\s*\}?\s*(?:_\s*(?:\{[^{}]*\}|[a-z])\s*)?
        (?P<inverse>\^\s*\{\s*[-−]\s*1\s*\})?\s*(?:_\s*(?:\{[^{}]*\}|[a-z])\s*)?
        (?P<body>(?:\\\{|\\lbrace|[\[(]).*?(?:\\\}|\\rbrace|[\])])|\{.*\})\s*(?:\(\s*(?P<variable>[a-z])\s*\))?""",
    re.DOTALL | re.VERBOSE,
)
_INDEX = r"_\s*(?:\{\s*(?P<n>[0-9]{1,6})\s*(?:,\s*(?P<k>[0-9]{1,6})\s*)?\}|(?P<digit>[0-9]))"
_BELL = re.compile(
    rf"""(?:\\(?:wide)?hat\s*\{{?\s*(?P<hat>[BY])\s*\}}?|(?P<letter>[BY]))\s*
        (?:\^\s*\{{\s*\[\s*(?P<early>[0-9]{{1,3}})\s*\]\s*\}}\s*)?{_INDEX}\s*
        (?:\^\s*\{{\s*\[\s*(?P<late>[0-9]{{1,3}})\s*\]\s*\}}\s*)?(?:\((?P<arguments>.*)\))?""",
    re.DOTALL | re.VERBOSE,
)
_TRIANGLE = re.compile(
    r"\s*(?P<name>\\hat\{B\}|B)_\{n,k\}(?P<arguments>\(.*?\))?\s*\\\\\s*"
    r"\\begin\{array\}\{[r|]+\}\s*n \\backslash k &(?P<rows>.*)\\end\{array\}\s*",
    re.DOTALL,
)
_OWN_OUTPUT = "\\begingroup\\allowdisplaybreaks\n\\begin{align*}"
_INVOLVES_SUBJECT = re.compile(r"\\int|\\math(?:cal|scr)\s*\{?L|[BY]\}?_.*\(")
_TENDS_TO_ZERO = re.compile(r"(?:\\to|\\rightarrow|→)\s*0")

# A side may be megabytes long, so searches look only at so many characters of its start or its end.
_HEAD, _TAIL = 5000, 60
_NAME_WIDTH = 60


def _is_enclosed(text: str) -> bool:
    """Whether the bracket that opens the text is the one that closes it."""
    depth = 0
    for index, character in enumerate(text):
        depth += (character in "([{") - (character in ")]}")
        if depth == 0 and character in ")]}":
            return index == len(text) - 1
    return True


def _subject(side: str) -> Subject | None:
    """What this side is, if it is a transform or a Bell polynomial and nothing else."""
    side = side.strip()
    if side[:1] == "{" and _is_enclosed(side):
        side = side[1:-1].strip()
    if match := _INTEGRAL.fullmatch(side):
        body = match["body"].strip()
        found = re.search(rf"{_DIFFERENTIAL}$", body[-_TAIL:]) or re.match(_DIFFERENTIAL, body)
        if found:
            body = body.removesuffix(found[0]) if body.endswith(found[0]) else body.removeprefix(found[0])
            return Integral(body, found[1].lstrip("\\"))
    elif (match := _OPERATOR.fullmatch(side)) and _is_enclosed(match["body"]):
        return Operator(match["body"], match["variable"], inverse=bool(match["inverse"]))
    elif (match := _BELL.fullmatch(side)) and _is_enclosed(f"({match['arguments']})"):
        inner_functions = match["early"] or match["late"]
        return BellSymbol(
            letter=match["hat"] or match["letter"],
            n=int(match["n"] or match["digit"]),
            k=int(match["k"]) if match["k"] else None,
            ordinary=bool(match["hat"]),
            nested=int(inner_functions) + 1 if inner_functions else None,
            arguments=match["arguments"],
        )
    return None


def _claims(
    statement: Statement, own_output: bool, mentions_bell: bool
) -> Iterator[tuple[str, PrintedClaim]]:
    """Each plain side of a chain is held against the nearest subject, by preference one before it.

    With each claim comes the text of its subject.
    """
    sides = statement.sides
    subjects = [_subject(side) for side in sides]
    involved = [bool(_INVOLVES_SUBJECT.search(side[:_HEAD])) for side in sides]
    relation = Relation.TRUNCATION if ASYMPTOTIC in statement.relations else Relation.EQUALITY
    for index, side in enumerate(sides):
        if subjects[index] or involved[index] or not side:
            continue
        others = [*range(index - 1, -1, -1), *range(index + 1, len(sides))]
        partners = [k for k in others if subjects[k]] or [k for k in others if involved[k]]
        if not partners:
            continue
        partner = partners[0]
        subject = subjects[partner] or Mixture(sides[partner])
        between = statement.relations[min(index, partner) : max(index, partner)]
        if OTHER in between:
            continue
        is_inverse = isinstance(subject, Operator) and subject.inverse
        if _TENDS_TO_ZERO.search(statement.after + side[-_TAIL:]) and not is_inverse:
            continue  # our transforms are expanded for large s
        approximate = ASYMPTOTIC in between
        claim = PrintedClaim(subject, side, relation, approximate, statement.after, own_output, mentions_bell)
        yield sides[partner], claim


def _name(statement: Statement, subject_text: str, subject: Subject) -> str:
    """The number of the equation if it has one. Several polynomials often share a number."""
    title = shorten(" ".join(subject_text.split()), _NAME_WIDTH)
    if statement.number is None:
        return title
    if isinstance(subject, BellSymbol):
        return f"Eq. ({statement.number}) {title}"
    return f"Eq. ({statement.number})"


def _triangle(region: Region) -> Iterator[Statement]:
    """The entries of a table as `bell` writes it in LaTeX."""
    match = _TRIANGLE.fullmatch(region.text)
    if not match:
        return
    rows = list(re.finditer(r"(.*?)\\\\(?:\s*\\hline)?\s*", match["rows"], re.DOTALL))
    for row in rows[1:]:
        n, *cells = (cell.strip() for cell in row[1].split("&"))
        at = region.start + match.start("rows") + row.start()
        for k, cell in zip(rows[0][1].split("&"), cells):
            yield Statement(
                at,
                at,
                [f"{match['name']}_{{{n},{k.strip()}}}{match['arguments'] or ''}", cell],
                [EQUAL],
                None,
                "",
            )


def read_manuscript(path: str, root: Root) -> list[Claim]:
    """The claims in a manuscript and its inputs, and an entry for each input that was not read."""
    return claims_of(*read_source(path, root))


def claims_of(source: Source, missing: list[Unread]) -> list[Claim]:
    line_starts = [0, *[match.end() for match in re.finditer("\n", source.text)]]
    mentions_bell = "Bell" in source.text
    candidates = []
    for region in regions(source.text):
        if not re.search(r"int|∫|ℒ|L|[BY]", region.text):
            continue
        table = list(_triangle(region))
        own_output = bool(table) or source.text.endswith(_OWN_OUTPUT, 0, region.start)
        for statement in table or statements(region):
            first, last = (bisect_right(line_starts, at) - 1 for at in (statement.start, statement.end))
            for subject_text, claim in _claims(statement, own_output, mentions_bell):
                name = _name(statement, subject_text, claim.subject)
                candidates.append(Candidate(first, last, region, name, claim))
    lost = [Claim(*origin, f"\\input{{{name}}}", NotRead(reason)) for origin, name, reason in missing]
    return [*obey_comments(source, line_starts, candidates), *lost]
