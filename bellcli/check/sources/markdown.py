"""Turns Markdown into LaTeX, line for line. That includes the dialects of GitHub, Jupyter, Quarto, R and MyST."""

from __future__ import annotations

import html
import re

from bellcli.check.sources.lines import GAP, Page, gap_for
from bellcli.check.sources.markdown_code import LIST_MARKER, without_code
from bellcli.check.sources.markdown_maths import MathsPass
from bellcli.check.sources.markup import BEGIN_TABLE, END_ROW, END_TABLE, Shelf

_HEADING = re.compile(r" {0,3}(#{1,6}) +(.*)")
_UNDERLINE = re.compile(r" {0,3}(?:==+|--+) *")
_RULE = re.compile(r" {0,3}([-*_])(?: *\1){2,} *")
_ITEM = re.compile(rf" *({LIST_MARKER}) +")
_UNDER_HEADER = re.compile(r"(?=.*\|)(?=.*-)[ :|+-]+")
_BAR = re.compile(r"(?<!\\)\|")
_LINK = re.compile(r"!?\[([^\[\]\n]*)\]\([^()\s]*(?:\([^()\s]*\)[^()\s]*)?\)")
_TAG = re.compile(
    r"<(?P<slash>/?)(?P<name>table|t[rdh]|h[1-6r]|li|thead|tbody|tfoot|caption|col|colgroup|br|p|div|span|center|font"
    r"|[abiu]|em|strong|[ou]l|img|details|summary|blockquote)(?:\s[^<>\x02]*)?/?>",
    re.IGNORECASE,
)


def markdown_page(text: str) -> Page:
    r"""
    >>> for number, line in markdown_page("# Pairs\n$t$ | $|s|$\n-|-\n1 | 2").lines:
    ...     print(number, line.strip())
    1 \section{Pairs}
    2 \begin{tabular}{l} $t$ & $|s|$ \\
    3 \hline
    4 1 & 2 \\ \end{tabular}
    """
    shelf = Shelf()
    maths = MathsPass(without_code(text.removesuffix("\n"), shelf), shelf)
    prose = _LINK.sub(r"\1", _without_tags(maths.run(), shelf))
    lines = prose.split("\n")
    _convert_tables(lines, shelf)
    _convert_blocks(lines, shelf)
    prose = re.sub(r"&#?\w{1,10};", _character, "\n".join(lines).replace("**", ""))
    return Page(list(enumerate(shelf.finished(prose).split("\n"), 1)), maths.directives)


def _character(entity: re.Match[str]) -> str:
    text = html.unescape(entity[0])
    return text if text.isprintable() else " "


def _without_tags(text: str, shelf: Shelf) -> str:
    """HTML tables, headings and items as LaTeX, and the common other tags gone."""
    cells = 0  # in the present row

    def latex(name: str, closes: bool) -> str:
        nonlocal cells
        if name in ("td", "th") and not closes:
            cells += 1
            return " & " if cells > 1 else ""
        if name in ("tr", "table"):
            ending, cells = END_ROW if cells else "", 0
            if name == "tr":
                return ending
            return ending + END_TABLE if closes else BEGIN_TABLE
        return "" if closes else {"hr": r"\hrule ", "li": r"\item[-] "}.get(name, "")

    def convert(tag: re.Match[str]) -> str:
        name = tag["name"].lower()
        if re.fullmatch("h[1-6]", name):
            return ("" if tag["slash"] else "#" * int(name[1]) + " ") + gap_for(tag[0])
        found = latex(name, bool(tag["slash"]))
        return (shelf.put(found) if found else " " * (name == "br")) + gap_for(tag[0])

    return _TAG.sub(convert, text)


def _convert_tables(lines: list[str], shelf: Shelf) -> None:
    index = 1
    while index < len(lines):
        if "|" in lines[index - 1] and _UNDER_HEADER.fullmatch(lines[index]):
            end = index + 1
            while end < len(lines) and ("|" in lines[end] or set(lines[end].strip(" ")) == {GAP}):
                end += 1
            rows = [row for row in (index - 1, *range(index + 1, end)) if "|" in lines[row]]
            for row in rows:
                shelf.change(lines[row], r"\|", "|")  # in a table, that is how one writes a plain bar
                cells = _BAR.split(lines[row].strip().removeprefix("|").removesuffix("|"))
                lines[row] = shelf.row(cells, row == rows[0], row == rows[-1])
            lines[index] = shelf.put(r"\hline") if len(rows) > 1 else GAP
            index = end
        index += 1


def _convert_blocks(lines: list[str], shelf: Shelf) -> None:
    """Headings, rules and the items of lists."""
    for index, line in enumerate(lines):
        before = lines[index - 1] if index else ""
        is_under_title = any(map(str.isalpha, before)) and not before.startswith("\x02")
        if heading := _HEADING.match(line):
            title = re.sub(r"\{[#.-][^{}]*\}$", "", heading[2].rstrip("# "))
            lines[index] = shelf.heading(len(heading[1]), title)
        elif is_under_title and _UNDERLINE.fullmatch(line):
            lines[index - 1 : index + 1] = shelf.heading(1 if "=" in line else 2, before), ""
        elif _RULE.fullmatch(line):
            lines[index] = shelf.put(r"\hrule")
        elif item := _ITEM.match(line.replace("**", "")):
            lines[index] = shelf.item("-" if item[1] in "+*" else item[1]) + item.string[item.end() :]
        elif line.lstrip().startswith(":::"):
            lines[index] = ""
