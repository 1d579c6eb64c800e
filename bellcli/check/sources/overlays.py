r"""Tells what beamer shows of a formula on its last slide, where \only and \alt offer alternatives."""

from __future__ import annotations

import re

SPECIFICATION = r"<([-+.,:|@()\w\s]{0,80})>"

_ENDLESS = 10**9
_SLIDE_MODES = ("", "beamer", "presentation", "all")

Slides = list[tuple[int, int]]  # ranges, with both ends


def shown_last(formula: str) -> dict[int, bool]:
    r"""For the position of each overlay's command, whether the last slide is among those that it names.

    >>> shown_last(r"\only<1>{?}\only<2->{5}")
    {0: False, 11: True}
    """
    named: dict[int, Slides] = {}
    last = step = 1
    for match in re.finditer(rf"\\([a-z]+)\s*{SPECIFICATION}", formula):
        slides = _slides(match[2].replace("+", str(step)).replace(".", str(max(step - 1, 1))))
        step += "+" in match[2]
        named[match.start()] = slides
        for first, final in slides:
            # An \alt that starts on the first slide has its other half after that.
            goes_on = match[1] == "alt" and first == 1
            last = max(last, first if final == _ENDLESS else final + goes_on)
    return {at: any(first <= last <= final for first, final in slides) for at, slides in named.items()}


def _slides(specification: str) -> Slides:
    for part in "".join(specification.split()).split("|"):
        mode, _, ranges = part.rpartition(":")
        if mode in _SLIDE_MODES and re.fullmatch(r"[-,0-9]+", ranges):
            ends = [item.split("-") for item in ranges.split(",") if item]
            return [(int(end[0] or 1), int(end[-1] or _ENDLESS)) for end in ends]
    return [(0, 0)] if specification.strip() in ("handout", "article") else [(1, _ENDLESS)]
