"""The first pass over Markdown: hides front matter and code, opens maths fences, and takes off quote marks."""

from __future__ import annotations

import re

from bellcli.check.sources.lines import GAP
from bellcli.check.sources.markup import Shelf, indentation

LIST_MARKER = r"[-+*]|\(?(?:[0-9]{1,3}|[a-z]|[ivx]{2,4})[.)]|[A-Z]\)"

_QUOTE = re.compile(r"(?: *>)+ ?(?:\[![\w-]+\][-+]?)?")
_FENCE = re.compile(
    rf" *(?:(?:{LIST_MARKER}) +)?(?P<fence>```+(?=[^`]*$)|~~~+|:::+(?= *\{{math\}})) *(?P<info>.*)"
)
# The fences of MyST and Quarto that hold prose.
_PROSE = re.compile(
    r"\{(?:note|tip|hint|important|warning|caution|attention|danger|admonition|seealso|dropdown|margin|sidebar|topic"
    r"|table|figure|card|tab-set|tab-item|toggle|exercise|solution|theorem|lemma|example|proof|prf:\w+|=(?:la)?tex|=html)"
    r"\b[^}]*\}|ad-\w+"
)
_OPTION = re.compile(r"\s*:([\w-]+):(?:\s+(.*)|$)")
# What is indented under one of these lines belongs to it, and is no code.
_CONTAINER = re.compile(rf" *(?:(?:{LIST_MARKER})\s|[!?]{{3}}|===|:|<|\[\^|\\|\$\$)")
_DEFINITION = re.compile(r"(?<!\\)\\(?:(?:re)?newcommand|def|DeclareMathOperator)\b.*\}")
_CODE_INDENTATION = 4


def without_code(text: str, shelf: Shelf) -> str:
    r"""The text with as many lines as before.

    >>> without_code("> a\n```r\nx$y\n```\nb", Shelf()).split("\n")
    ['a', '', '', '', 'b']
    """
    written = text.expandtabs(_CODE_INDENTATION).split("\n")
    lines = [line[quote.end() :] if (quote := _QUOTE.match(line)) else line for line in written]
    index = _front_matter(lines)
    lines[:index] = [found[0] if (found := _DEFINITION.search(line)) else "" for line in lines[:index]]
    prose_fences: list[str] = []
    in_container = in_comment = in_display = False
    while index < len(lines):
        line = lines[index]
        fence = None if in_comment else _FENCE.match(line)
        if fence and prose_fences and line.strip() == prose_fences[-1]:
            lines[index] = ""
            prose_fences.pop()
        elif fence and (prose := _PROSE.match(fence["info"])):
            lines[index] = fence["info"][prose.end() :]
            prose_fences.append(fence["fence"])
        elif fence and fence["info"].startswith("{list-table}"):
            index = _take_list_table(lines, index, fence["fence"])
        elif fence:
            index = _take_fence(lines, written, index, fence, shelf)
        elif indentation(line) < _CODE_INDENTATION or in_container or in_comment or in_display:
            if line.strip() and not line.startswith(" ") or _CONTAINER.match(line):
                goes_on = in_container and index > 0 and bool(lines[index - 1].strip())
                in_container = goes_on or bool(_CONTAINER.match(line))
            in_comment = "-->" not in line and (in_comment or line.lstrip().startswith("<!--"))
            in_display = in_display != (line.count("$$") % 2 == 1)
        elif index > 0 and not lines[index - 1].strip() and not line.lstrip().startswith(("$$", "\\", "<")):
            lines[index] = ""
        else:
            in_display = line.count("$$") % 2 == 1
        index += 1
    return "\n".join(lines)


def _front_matter(lines: list[str]) -> int:
    """How many lines it has."""
    if (
        len(lines) < 2
        or lines[0].strip() not in ("---", "+++")
        or not re.match(r"[\w\"-]+ *[:=]|#", lines[1])
    ):
        return 0
    ends = (index + 1 for index in range(1, len(lines)) if lines[index].rstrip() in (lines[0].strip(), "..."))
    return next(ends, 0)


def _take_list_table(lines: list[str], first: int, fence: str) -> int:
    """Turn MyST's list of rows into an HTML table, and return the index of its last line."""
    lines[first], last = lines[first].partition("}")[2] + " <table>", first
    while last + 1 < len(lines):
        last += 1
        if lines[last].strip() == fence:
            break
        line = re.sub(r"^\s*[*-] +- ", "<tr><td>", "" if _OPTION.match(lines[last]) else lines[last])
        lines[last] = re.sub(r"^\s*- ", "<td>", line)
    lines[last] = lines[last].replace(fence, "") + "</table>"
    return last


def _take_fence(lines: list[str], written: list[str], first: int, fence: re.Match[str], shelf: Shelf) -> int:
    """Replace the lines of a fenced block, and return the index of its last."""
    is_quoted = lines[first] != written[first]
    last = first
    while last + 1 < len(lines) and (not is_quoted or _QUOTE.match(written[last + 1])):
        last += 1
        line = (lines if is_quoted else written)[last].strip()
        if line.startswith(fence["fence"]) and not line.strip(fence["fence"][0]):
            lines[last] = ""
            break
    language, _, rest = fence["info"].strip().partition(" ")
    inside = lines[first + 1 : last + 1]
    if language.strip("{.}") in ("math", "katex"):
        for index, line in enumerate(inside):
            if not (option := _OPTION.match(line)):
                break
            inside[index] = rf"\label{{{option[2]}}}" if option[1] in ("label", "name") else GAP
        body = "\n".join([rest, *inside]).replace("$$", "")
        lines[first : last + 1] = shelf.formula("$$", body, "$$").split("\n")
    else:
        opening = shelf.put(rf"\input{{{rest.strip()}}}") if language == "{include}" else ""
        lines[first : last + 1] = [opening] + [""] * len(inside)
    return last
