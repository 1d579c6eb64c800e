"""Hides the comments and the verbatim text of a TeX file."""

from __future__ import annotations

import re

from bellcli.check.sources.lines import GAP, Page, directive, gap_for

# Text within a line is searched only so far for its end, which keeps the time linear.
_HIDDEN = re.compile(
    r"""\\(?: begin\{(?P<name>[BL]?[Vv]erbatim\*?|lstlisting|minted|comment|filecontents\*?)\}.*?(?:\\end\{(?P=name)\}|\Z)
          | (?:url|nolinkurl|href|lstinline(?:\[[^\]\n]{0,200}\])?|mintinline\{\w+\})\{[^{}\n]*\}
          | (?:verb\*?|lstinline(?:\[[^\]\n]{0,200}\])?(?!\[)|mintinline\{\w+\})
            (?P<quote>[^A-Za-z@\s{}])[^\n]{0,500}?(?P=quote)
          | (?P<escape>[\\%]))
      | %(?P<comment>[^\n]*)""",
    re.DOTALL | re.VERBOSE,
)


def tex_page(text: str) -> Page:
    r"""
    >>> tex_page(r"\url{a%20b} 5\% % bellcli: skip")
    Page(lines=[(1, '\x0b 5\\% \x0b')], directives={1: 'skip'})
    """
    directives: dict[int, str] = {}
    line, counted = 1, 0

    def hide(match: re.Match[str]) -> str:
        nonlocal line, counted
        if match["escape"]:
            return match[0]
        if match["comment"] is None:
            return gap_for(match[0])
        if (said := directive(match["comment"])) is not None:
            line += text.count("\n", counted, match.start())
            counted = match.start()
            directives[line] = said
        return GAP

    visible = _HIDDEN.sub(hide, text.removesuffix("\n"))
    return Page(list(enumerate(visible.split("\n"), 1)), directives)
