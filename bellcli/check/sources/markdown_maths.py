"""The second pass over Markdown: tells maths from prose, and hides comments and inline code."""

from __future__ import annotations

import html
import re

from bellcli.check.sources.lines import directive, gap_for
from bellcli.check.sources.lookahead import Lookahead
from bellcli.check.sources.markup import Shelf
from bellcli.check.sources.vocabulary import INNER_ENVIRONMENTS, MATHS_ENVIRONMENTS, TABLE_ENVIRONMENTS

_OPENING = re.compile(
    rf"""(?P<quoted>\$`(?P<github>[^`]+)`\$|\{{math\}}`(?P<myst>[^`]+)`) | (?P<code>`+)
      | (?P<comment><!--) | <(?P<tag>pre|code|script|style)\b | (?P<bracket>\$\$|\\\\?[\[(])
      | \\begin\{{(?P<environment>(?:{MATHS_ENVIRONMENTS}|{INNER_ENVIRONMENTS}|{TABLE_ENVIRONMENTS})\*?)\}}
      | (?P<raw>^[ ]*\\(?:(?:re)?newcommand|providecommand|def|let|DeclareMathOperator|input)\b.*)
      | \{{\{{<[ ]*include[ ]+(?P<include>[^\s>]+)[ ]*>\}}\}} | \\[\\$`] | (?P<dollar>\$)""",
    re.VERBOSE | re.MULTILINE,
)
# Inline maths may hold a box with dollars of its own. It ends with its paragraph or its row of a table.
_INLINE = re.compile(
    r"((?:\\(?:text\w*|[mf]box)\{(?:[^{}\n]|\{[^{}\n]*\}){0,200}+\}|\\.|[^$\\\n`]|\n(?![ ]*(?:\n|\||#+ )))++)\$"
)
_LABEL = re.compile(r"[ ]*(?:\{#([\w:.-]+)[^{}\n]*\}|\(([A-Za-z][\w:.-]+)\)(?=[ ]*$))", re.MULTILINE)
_WORD = re.compile(r"(?<![A-Za-z])(?!sin|cos|tan|exp|log|sen)[^\W\d_]{3}|\s(?:or|to|of|in|is|if|so)\s")

Found = tuple[str, int]  # what takes the place of some text, and where that text ends


class MathsPass:
    r"""
    >>> shelf = Shelf()
    >>> print(shelf.finished(MathsPass(r"Pay $5 for $L\\{t\\}$.", shelf).run()))
    Pay \$5 for $L\{t\}$.
    """

    def __init__(self, text: str, shelf: Shelf) -> None:
        self.text, self.shelf = text, shelf
        self.ahead = Lookahead(text)
        self.directives: dict[int, str] = {}
        self._line, self._counted = 1, 0

    def run(self) -> str:
        """The text with its maths on the shelf, and with as many lines as before."""
        pieces = []
        done = position = 0
        while match := _OPENING.search(self.text, position):
            position = match.end()
            if found := self._take(match):
                pieces += [self.text[done : match.start()], found[0]]
                done = position = found[1]
        return "".join([*pieces, self.text[done:]])

    def _take(self, match: re.Match[str]) -> Found | None:
        end = match.end()
        if match["quoted"]:
            return self.shelf.formula("$", match["github"] or match["myst"], "$"), end
        if match["raw"]:
            return self.shelf.formula("", match["raw"], ""), end
        if match["include"]:
            return self.shelf.put(rf"\input{{{match['include'].strip(chr(34))}}}"), end
        if match["dollar"]:
            return self._inline(end)
        if match["bracket"]:
            return self._display(match)
        if match["environment"]:
            closing = self.ahead.next(re.escape(rf"\end{{{match['environment']}}}"), end)
            if not closing:
                return None
            dollars = "$$" if re.fullmatch(rf"(?:{INNER_ENVIRONMENTS})\*?", match["environment"]) else ""
            inside = _unescaped(self.text[match.start() : closing.end()])
            return self.shelf.formula(dollars, inside, dollars), closing.end()
        return self._hidden(match)

    def _hidden(self, match: re.Match[str]) -> Found | None:
        start, end = match.span()
        if match["code"]:
            closing = self.ahead.next(f"(?<!`){match['code']}(?!`)", end)
            if closing and closing.start() > self.ahead.paragraph_end(end):
                return None
        elif match["comment"] or match["tag"]:
            closing = self.ahead.next("-->" if match["comment"] else f"</{match['tag']}>", end)
        else:
            return None
        if not closing:
            return None
        if match["comment"] and (said := directive(self.text[end : closing.start()])) is not None:
            self._line += self.text.count("\n", self._counted, start)
            self._counted = start
            self.directives[self._line] = said
        return gap_for(self.text[start : closing.end()]), closing.end()

    def _inline(self, start: int) -> Found | None:
        match = _INLINE.match(self.text, start)
        if not match or _is_prose(match[1], self.text[match.end() : match.end() + 1]):
            return None
        return self.shelf.formula("$", _unescaped(match[1]), "$"), match.end()

    def _display(self, opening: re.Match[str]) -> Found | None:
        start = opening.end()
        closer = opening[0].replace("[", "]").replace("(", ")")
        closing = self.ahead.next(rf"(?<!\\){re.escape(closer)}" if closer != "$$" else r"\$\$", start)
        if not closing:
            return None
        if closing.start() > self.ahead.paragraph_end(start):
            # Only a formula with empty lines in it, and not a stray opening, reaches past its paragraph.
            stop = self.ahead.next(r"\$|\n#+ |\\\[", start)
            if stop and stop.start() < closing.start():
                return None
        inside, end = _unescaped(self.text[start : closing.start()]), closing.end()
        if closer != "$$":
            if closer.endswith("]") and not re.search(r"[\\=^_]", inside):  # escaped brackets, as in \[1\]
                return None
            return self.shelf.formula(opening[0][-2:], inside, closer[-2:]), end
        if label := _LABEL.match(self.text, end):
            return self.shelf.formula("$$", inside, rf" \label{{{label[1] or label[2]}}}$$"), label.end()
        return self.shelf.formula("$$", inside, "$$"), end


def _is_prose(between: str, following: str) -> bool:
    """Whether the text between two dollars is prose, so that the first of them is money.

    >>> _is_prose("5 and ", "x"), _is_prose("5-", "9"), _is_prose(" 2 + x ", " ")
    (True, True, False)
    """
    if re.search(r"\\[A-Za-z]", between):
        return False
    has_words = bool(_WORD.search(between))
    second_opens = between[-1] in " \n([*" and (
        following.isalnum() or following in ("\\", "(", "{", "-", "$")
    )
    if re.search(r"[=^_{]", between):
        return has_words and second_opens
    is_loose = between[-1].isspace() or (between[0] in " \n.,;:)0123456789" and " " in between)
    return second_opens or (following.isdigit() and between[0].isdigit()) or (has_words and is_loose)


def _unescaped(formula: str) -> str:
    r"""A formula without the escapes that keep Markdown's hands off it, such as \\{ and \_."""
    if "&" in formula:
        formula = re.sub(r"&(?:lt|gt|amp|#[0-9]{2,3});", _entity, formula)
    has_doubled_braces = (r"\\{" in formula and r"\\}" in formula) or r"\left\\{" in formula
    if has_doubled_braces or not re.search(r"\\begin|&|\n", formula):
        signs = "{},;!|" if has_doubled_braces else ",;!"
        formula = re.sub(rf"\\\\(\\\\)|\\(\\[{signs}])|(\\.)", _first_group, formula)
    return re.sub(r"\\([_*])|(\\.)", _first_group, formula)


def _entity(match: re.Match[str]) -> str:
    character = html.unescape(match[0])
    return character if character.isprintable() else " "


def _first_group(match: re.Match[str]) -> str:
    return next(filter(None, match.groups()))
