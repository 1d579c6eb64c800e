r"""Hides the branches that a manuscript's own switches, made by \newif, turn off."""

from __future__ import annotations

import re

_TOKEN = re.compile(r"\\newif\s*\\if(?P<new>[A-Za-z]+)|\\(?P<word>[A-Za-z]+)|\\.|(?P<brace>[{}])", re.DOTALL)
# The conditionals of TeX itself, which must be counted to find the \fi of a switch.
_PRIMITIVE = re.compile(r"if(?:x|num|dim|odd|case|cat|[hvm]mode|inner|true|defined|csname|void|eof)?")


def without_dead_branches(text: str) -> str:
    """Lines keep their numbers. A switch that is set inside braces, as by a macro, keeps both its branches."""
    if r"\newif" not in text:
        return text
    switches: dict[str, bool | None] = {}
    open_branches: list[bool | None] = []
    pieces, done, depth = [], 0, 0
    for match in _TOKEN.finditer(text):
        word, dead = match["word"] or "", False in open_branches
        if match["brace"]:
            depth += 1 if match["brace"] == "{" else -1
        elif match["new"]:
            switches[match["new"]] = False
        elif (setting := re.fullmatch("(.+)(true|false)", word)) and setting[1] in switches and not dead:
            is_sure = depth <= 0 and None not in open_branches and switches[setting[1]] is not None
            switches[setting[1]] = setting[2] == "true" if is_sure else None
        elif word.startswith("if") and word[2:] in switches:
            open_branches.append(switches[word[2:]] if depth <= 0 else None)
        elif _PRIMITIVE.fullmatch(word):
            open_branches.append(None)
        elif word == "else" and open_branches and open_branches[-1] is not None:
            open_branches[-1] = not open_branches[-1]
        elif word == "fi" and open_branches:
            open_branches.pop()
        if dead != (False in open_branches):
            piece = text[done : match.end()]
            pieces.append("\v\n" * piece.count("\n") + "\v" if dead else piece)
            done = match.end()
    return "".join([*pieces, text[done:]])
