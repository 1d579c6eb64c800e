"""Turns reStructuredText into LaTeX."""

from __future__ import annotations

import re
from itertools import groupby

from bellcli.check.sources import rst_tables
from bellcli.check.sources.lines import GAP, Line, Page, directive, gap_for
from bellcli.check.sources.markup import Shelf, indentation

_EXPLICIT = re.compile(
    r" *\.\.(?: +(?P<text>(?:\|[^|]+\| +)?(?:(?P<name>[\w:-]+?) ?::(?: +|$))?(?P<rest>.*))|$)"
)
_SUBSTITUTION = re.compile(r"^ *\.\. +\|([^|\n]+)\| +(replace|math):: *(.*(?:\n +\S.*)*)", re.MULTILINE)
_OPTION = re.compile(r" *:([\w -]+):(?: +(.*)|$)")
_ADORNMENT = re.compile(r"([!-/:-@\[-`{-~])\1{2,}")
_ITEM = re.compile(r" *([-+*•]|\(?(?:[0-9]{1,3}|[a-z#]|[ivx]{2,4})[.)]) +")
_INLINE = re.compile(
    r"``(?s:.{1,500}?)``|(?::(?P<role>[\w:.-]{1,40}):)?`(?P<text>(?:[^`\n]|\n(?!\n))++)`(?::(?P<late>\w+):|(?P<link>__?))?"
)
# The directives whose content is no prose.
_HIDDEN = re.compile(
    r"code|code-block|sourcecode|literalinclude|parsed-literal|raw|plot|ipython|jupyter-\w+|doctest|test\w+"
    r"|graphviz|tikz|toctree|image|highlight|index|autosummary|meta"
)
_TAB = 8
_DEEPEST = 10  # tables within tables


def rst_page(text: str) -> Page:
    r"""
    >>> rst_page("Pairs\n=====\n.. math:: a = b\n\n50% of :math:`c`").lines
    [(1, '\\section{Pairs}'), (3, '$$a = b$$'), (4, ''), (5, '50\\% of $c$')]
    """
    text = text.expandtabs(_TAB)
    converter = _Converter(text)
    lines = converter.convert(list(enumerate(map(str.rstrip, text.removesuffix("\n").split("\n")), 1)), 0)
    finished = converter.shelf.finished("\n".join(line for _, line in lines)).split("\n")
    return Page([(number, line) for (number, _), line in zip(lines, finished)], converter.directives)


def _block_end(lines: list[Line], start: int, column: int) -> int:
    """The index after the lines from `start` on that are indented beyond a column."""
    end = start
    for index in range(start, len(lines)):
        if line := lines[index][1]:
            if indentation(line) <= column:
                break
            end = index + 1
    return end


class _Converter:
    def __init__(self, text: str) -> None:
        self.shelf = Shelf()
        self.directives: dict[int, str] = {}
        self.styles: list[
            tuple[str, bool]
        ] = []  # of the headings, by level: the character, and whether it is above too
        self.default_role: str | None = None
        self.maths_roles = {"math"}
        self.substitutions = {
            name: f":math:`{value}`" if how == "math" else value
            for name, how, value in _SUBSTITUTION.findall(text)
        }

    def convert(self, lines: list[Line], depth: int) -> list[Line]:
        result: list[Line] = []
        prose: list[Line] = []  # its roles may span lines, so it is converted in one piece
        index = 0
        while index < len(lines):
            number, line = lines[index]
            if line.lstrip().startswith(".. default-role::"):
                result += self._inline(prose)
                prose = []
            if _EXPLICIT.match(line):
                made, index = self._explicit(lines, index, depth)
            elif rst_tables.GRID_BORDER.fullmatch(line) or rst_tables.SIMPLE_BORDER.fullmatch(line):
                read = rst_tables.grid_table if "+" in line else rst_tables.simple_table
                rows, index = read(lines, index)
                made = self._table(rows, depth)
            else:
                made, index = self._text(lines, index)
            prose += made
        return result + self._inline(prose)

    def _text(self, lines: list[Line], index: int) -> tuple[list[Line], int]:
        """What a line of text becomes, and the index of the next line to read."""
        number, line = lines[index]
        before = lines[index - 1][1] if index else ""
        after = lines[index + 1][1] if index + 1 < len(lines) else ""
        if _ADORNMENT.fullmatch(line):
            return [(number, "" if after else self.shelf.put(r"\hrule"))], index + 1
        if line and _ADORNMENT.fullmatch(after):
            style = (after[0], before == after)
            if style not in self.styles:
                self.styles.append(style)
            return [(number, self.shelf.heading(self.styles.index(style) + 1, line))], index + 2
        if line.lstrip().startswith(">>>"):
            while index < len(lines) and lines[index][1]:
                index += 1
            return [], index
        column = indentation(line)
        if item := _ITEM.match(line):
            column = item.end()
            rest = line[column:]
            if _EXPLICIT.match(rest):
                lines[index] = (number, " " * column + rest)
                return [(number, self.shelf.item("-" if item[1] in "+*•" else item[1]))], index
            line = self.shelf.item("-" if item[1] in "+*•" else item[1]) + rest
        if line.endswith("::") and not after:  # a literal block follows
            return [(number, line[:-1])], _block_end(lines, index + 1, column)
        return [(number, line)], index + 1

    def _explicit(self, lines: list[Line], index: int, depth: int) -> tuple[list[Line], int]:
        """Likewise for a directive, a footnote or a comment."""
        number, line = lines[index]
        match = _EXPLICIT.match(line)
        assert match
        name, argument, text = (match["name"] or "").lower(), match["rest"] or "", match["text"] or ""
        if text.startswith("[") or (not text and not (lines[index + 1 : index + 2] or [(0, "")])[0][1]):
            return [(number, text)], index + 1
        options, start = {}, index + 1
        while name and start < len(lines) and (option := _OPTION.match(lines[start][1])):
            options[option[1]] = (lines[start][0], option[2] or "")
            start += 1
        if name == "default-role":
            self.default_role = argument or "title-reference"
        elif name == "role" and argument.endswith("(math)"):
            self.maths_roles.add(argument.removesuffix("(math)").strip())
        elif name == "include":
            is_text = not (argument.startswith("<") or options.keys() & {"literal", "code"})
            return [(number, self.shelf.put(rf"\input{{{argument}}}") if is_text else "")], start
        elif (
            name not in ("math", "list-table", "csv-table", "")
            and not _HIDDEN.fullmatch(name)
            and text[0] != "|"
        ):
            return [(number, argument)], start  # its content is read as any other text
        end = _block_end(lines, start, indentation(line))
        content = lines[start:end]
        if name == "math" and text[0] != "|":
            label = options.get("label") or options.get("name")
            return self._equations([(number, argument), *content], label[1] if label else None), end
        if name == "list-table":
            return [(number, argument), *self._table(rst_tables.list_table(content), depth)], end
        if name == "csv-table":
            header = rst_tables.csv_table([options["header"]], ",") if "header" in options else []
            rows = rst_tables.csv_table(content, options.get("delim", (0, ","))[1])
            return [(number, argument), *self._table(header + rows, depth)], end
        if not name and (said := directive(text)) is not None:
            self.directives[number] = said
        return [(number, GAP)], end

    def _equations(self, lines: list[Line], label: str | None) -> list[Line]:
        """Empty lines part the equations of one directive."""
        result: list[Line] = []
        for is_text, group in groupby(lines, key=lambda line: bool(line[1])):
            numbers, texts = zip(*group)
            if is_text:
                inside = "\n".join(map(str.strip, texts))
                stands_alone = re.match(r"\\begin\{(?:equation|align|gather|multline|eqnarray)\*?\}", inside)
                dollars = "" if stands_alone else "$$"
                closing = rf" \label{{{label}}}$$" if label and dollars else dollars
                result += zip(numbers, self.shelf.formula(dollars, inside, closing).split("\n"))
                label = None
        return result

    def _table(self, rows: list[rst_tables.Row], depth: int) -> list[Line]:
        result = []
        for row in rows:
            cells = []
            for cell in row.cells:
                lines = [(row.number, line.rstrip()) for line in cell]
                converted = self.convert(lines, depth + 1) if depth < _DEEPEST and len(cell) > 1 else lines
                cells.append(" ".join(line.strip() for _, line in converted))
            cells = [self._one_line_cell(cell) for cell in cells]
            result.append((row.number, self.shelf.row(cells, row is rows[0], row is rows[-1])))
        return result

    def _one_line_cell(self, cell: str) -> str:
        formula = cell.removeprefix(".. math::")
        return cell if formula == cell else self.shelf.formula("$$", formula, "$$")

    def _inline(self, lines: list[Line]) -> list[Line]:
        text = self._roles("\n".join(line for _, line in lines))
        if self.substitutions:
            text = re.sub(r"\|([^|\n]+)\|", self._substituted, text)
        return [(number, line) for (number, _), line in zip(lines, text.split("\n"))]

    def _substituted(self, match: re.Match[str]) -> str:
        return self._roles(" ".join(self.substitutions.get(match[1], match[0]).split()))

    def _roles(self, text: str) -> str:
        def convert(match: re.Match[str]) -> str:
            if match["text"] is None:
                return gap_for(match[0])
            role = match["role"] or match["late"] or self.default_role
            # Sphinx may set the default role in its conf.py, which is a program and is not read.
            is_maths = role in self.maths_roles if role else re.search(r"\\[A-Za-z]{2}|\^", match["text"])
            if is_maths and not match["link"]:
                return self.shelf.formula("$", match["text"], "$")
            return gap_for(match[0]) if role in ("code", "literal") else match["text"]

        return _INLINE.sub(convert, text)
