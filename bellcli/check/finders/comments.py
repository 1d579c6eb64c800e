"""Obeys the comments that a manuscript addresses to bellcli: skip, off, on, and set NAME=VALUE."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace

from bellcli.check.claims import Claim, PrintedClaim, Unreadable
from bellcli.check.finders.statements import Region, regions
from bellcli.check.sources.text import Source
from bellcli.errors import shorten


@dataclass
class Candidate:
    """A claim that a comment may still silence or change. Lines count from 0, in the text with its inputs."""

    first_line: int
    last_line: int
    region: Region
    name: str
    content: PrintedClaim
    silenced: bool = False
    own_line: int | None = None  # for the report, if it is not the first


def obey_comments(source: Source, line_starts: list[int], candidates: list[Candidate]) -> list[Claim]:
    """The claims that remain, and an error for each unknown instruction."""
    lines = {origin: line for line, origin in reversed(list(enumerate(source.origins)))}  # the first of each
    faults = []
    for origin, text in source.directives.items():
        line = lines[origin]
        word, _, rest = text.partition(" ")
        later = [candidate for candidate in candidates if candidate.first_line > line]
        targets = [
            candidate for candidate in candidates if candidate.first_line <= line <= candidate.last_line
        ]
        if later and not targets:
            targets = _next_formula(source.text, line_starts[line], later)
        if word in ("skip", "ignore"):
            for candidate in targets:
                candidate.silenced = True
        elif word in ("off", "on"):
            for candidate in later:
                candidate.silenced = word == "off"
        elif "=" in text:
            setting = rest if word in ("set", "--set") else text
            for candidate in targets:
                candidate.content = replace(
                    candidate.content, settings=(*candidate.content.settings, setting)
                )
        elif re.fullmatch(r"\w+", text):
            reason = f"unknown instruction '{shorten(text)}'; use skip, off, on, or set NAME=VALUE"
            faults.append(Claim(*origin, "comment", Unreadable(reason)))
    kept = [candidate for candidate in candidates if not candidate.silenced]
    return [
        *[Claim(*source.origins[one.own_line or one.first_line], one.name, one.content) for one in kept],
        *faults,
    ]


def _next_formula(text: str, position: int, later: list[Candidate]) -> list[Candidate]:
    """What a comment on a line without claims acts on: the next row of its display, or else the next formula.

    If that formula is an equation with no claim of ours, the comment acts on nothing.
    """
    following = later[0]
    region = following.region
    if region.start < position and text[region.start : position].strip():
        return [candidate for candidate in later if candidate.first_line == following.first_line]
    for between in regions(text[position : region.start + 1]):
        if "=" in between.text and position + between.end < region.start:
            return []
    return [candidate for candidate in later if candidate.region is region]
