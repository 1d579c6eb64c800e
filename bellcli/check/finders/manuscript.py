"""Finds what looks like a claim in a LaTeX or Markdown manuscript. The formulas are read later."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterator
from typing import Any

from bellcli.check.finders.statements import ASYMPTOTIC, EQUAL, OTHER, Region, Statement, regions, statements
from bellcli.check.outcome import Claim
from bellcli.check.sources.root import Root
from bellcli.check.sources.text import Origin, Source, read_source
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


def _is_enclosed(text: str) -> bool:
    """Whether the bracket that opens the text is the one that closes it."""
    depth = 0
    for index, character in enumerate(text):
        depth += (character in "([{") - (character in ")]}")
        if depth == 0 and character in ")]}":
            return index == len(text) - 1
    return True


def _subject(side: str) -> tuple[str, dict[str, Any]] | None:
    """The kind and the fields, if this side is a transform or a Bell polynomial and nothing else."""
    side = side.strip()
    if side[:1] == "{" and _is_enclosed(side):
        side = side[1:-1].strip()
    if match := _INTEGRAL.fullmatch(side):
        body = match["body"].strip()
        found = re.search(rf"{_DIFFERENTIAL}$", body[-60:]) or re.match(_DIFFERENTIAL, body)
        if found:
            body = body.removesuffix(found[0]) if body.endswith(found[0]) else body.removeprefix(found[0])
            return "printed integral", {"function": body, "variable": found[1].lstrip("\\")}
    elif (match := _OPERATOR.fullmatch(side)) and _is_enclosed(match["body"]):
        kind = "printed inverse" if match["inverse"] else "printed transform"
        return kind, {"function": match["body"], "variable": match["variable"]}
    elif (match := _BELL.fullmatch(side)) and _is_enclosed(f"({match['arguments']})"):
        depth = match["early"] or match["late"]
        return "printed polynomial", {
            "letter": match["hat"] or match["letter"],
            "ordinary": bool(match["hat"]),
            "n": int(match["n"] or match["digit"]),
            "k": match["k"] and int(match["k"]),
            "nested": depth and int(depth) + 1,
            "arguments": match["arguments"],
        }
    return None


def _claims(statement: Statement) -> Iterator[tuple[str, str, dict[str, Any]]]:
    """The subject, kind and fields. Within a chain, the first subject is held against every plain side."""
    sides = statement.sides
    subjects = [_subject(side) for side in sides]
    involved = [
        bool(re.search(r"\\int|\\math(?:cal|scr)\s*\{?L|[BY]\}?_.*\(", side[:5000])) for side in sides
    ]
    for index, side in enumerate(sides):
        if subjects[index] or involved[index] or not side:
            continue
        order = [*range(index - 1, -1, -1), *range(index + 1, len(sides))]
        chosen = next((k for k in order if subjects[k]), next((k for k in order if involved[k]), None))
        between = (
            statement.relations[min(index, chosen) : max(index, chosen)] if chosen is not None else [OTHER]
        )
        if (
            chosen is None
            or OTHER in between
            or re.search(r"(?:\\to|\\rightarrow|→)\s*0", statement.after + side[-60:])
            and "inverse" not in (subjects[chosen] or ("",))[0]
        ):
            continue
        kind, fields = subjects[chosen] or ("printed mixture", {"function": sides[chosen]})
        relation = {
            "exact": set(between) == {EQUAL},
            "asymptotic": ASYMPTOTIC in statement.relations,
            "after": statement.after,
        }
        yield sides[chosen], kind, {**fields, "claim": side, **relation}


def _triangle(region: Region) -> Iterator[Statement]:
    """The entries of a table as `bell -f latex` writes it."""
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
    source, missing = read_source(path, root)
    starts = [0, *[match.end() for match in re.finditer("\n", source.text)]]
    mentions_bell = "Bell" in source.text
    found: list[tuple[int, int, Region, Claim]] = []
    for region in regions(source.text):
        if not re.search(r"int|∫|ℒ|L|[BY]", region.text):
            continue
        table = list(_triangle(region))
        own = bool(table) or source.text.endswith(_OWN_OUTPUT, 0, region.start)
        for statement in table or statements(region):
            first, last = (bisect_right(starts, at) - 1 for at in (statement.start, statement.end))
            for subject, kind, fields in _claims(statement):
                title = shorten(" ".join(subject.split()), 60)
                name = (
                    title
                    if statement.number is None
                    else f"Eq. ({statement.number})" + f" {title}" * (kind == "printed polynomial")
                )
                fields |= {"certain": own, "mentions_bell": mentions_bell, "set": []}
                found.append((first, last, region, Claim(*source.origins[first], name, kind, fields)))
    lost = [
        Claim(*origin, f"\\input{{{name}}}", "not read", {"reason": reason})
        for origin, name, reason in missing
    ]
    return [*_obey(source, starts, found), *lost]


def _obey(source: Source, starts: list[int], found: list[tuple[int, int, Region, Claim]]) -> list[Claim]:
    """A comment acts on the claims of its own line; else on those of the formula that follows it."""
    lines: dict[Origin, int] = {origin: index for index, origin in reversed(list(enumerate(source.origins)))}
    silenced: set[int] = set()
    faults = []
    for origin, text in source.directives.items():
        line, (word, _, rest) = lines[origin], text.partition(" ")
        targets = [k for k, (first, last, _, _) in enumerate(found) if first <= line <= last]
        later = [k for k, (first, _, _, _) in enumerate(found) if first > line]
        if not targets and later:
            first, _, region, _ = found[later[0]]
            inside = region.start < starts[line] and source.text[region.start : starts[line]].strip()
            ahead = next(
                (
                    r
                    for r in regions(source.text[starts[line] : region.start + 1])
                    if "=" in r.text and r.end < region.start - starts[line]
                ),
                None,
            )
            targets = (
                []
                if ahead and not inside
                else [k for k in later if (found[k][0] == first if inside else found[k][2] is region)]
            )
        if word in ("skip", "ignore"):
            silenced.update(targets)
        elif word in ("off", "on"):
            silenced = silenced | set(later) if word == "off" else silenced - set(later)
        elif "=" in text:
            for k in targets:
                found[k][3].fields["set"].append(rest if word in ("set", "--set") else text)
        elif re.fullmatch(r"\w+", text):
            reason = f"unknown instruction '{shorten(text)}'; use skip, off, on, or set NAME=VALUE"
            faults.append(Claim(*origin, "comment", "unreadable", {"reason": reason}))
    return [*[entry[3] for k, entry in enumerate(found) if k not in silenced], *faults]
