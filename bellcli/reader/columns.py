"""Lists of values as people save them: a column, a row, a spreadsheet's export, or an OEIS b-file."""

from __future__ import annotations

import re
from itertools import islice
from typing import NamedTuple

from bellcli import limits
from bellcli.errors import BellError, ReadError, shorten
from bellcli.notes import note
from bellcli.reader import names
from bellcli.reader.parser import parse, read_number, unbracketed
from bellcli.syntax.letters import GREEK
from bellcli.syntax.tree import Node

_INTEGER = re.compile(r"[-+−]?[0-9]+")
_GAP = re.compile(r"#[A-Z/0]+[!?]|#N/A|\"\"|N/?A|NaN|NULL|None|missing|[-+]?inf(inity)?", re.IGNORECASE)
_COMMENT = re.compile(r"(?im)#(?!(?:[A-Z/0]+[!?]|N/A) *(?:[\t;,]|$)).*")  # #N/A and #REF! are cells
_A_NUMBER = re.compile(r"\s*(A[0-9]{6})(?:\s*[,:]|(?=\s+[-−0-9\[{]))")
_COLUMN_NAME = re.compile(r"[xyn]|[a-z]_?[ijkn]|[a-z][(\[][ijkn][)\]]", re.IGNORECASE)


class Cell(NamedTuple):
    line: int
    text: str


class Column(NamedTuple):
    name: str
    cells: list[Cell]
    first_index: int | None = None  # if the file numbers its values

    def read(self, cell: Cell) -> Node:
        try:
            return (
                read_number(cell.text)
                if cell.text.isascii() and cell.text.isdigit()
                else parse(cell.text, ())
            )
        except BellError as error:
            raise self.blame(error, cell) from None

    def blame(self, error: BellError, cell: Cell) -> BellError:
        error.message = f"{self.name}, line {cell.line}: {error.message}"
        return error


class _Row(NamedTuple):
    line: int
    cells: list[str]
    separator: str
    continued: bool


def _split(text: str, separator: str) -> list[str]:
    """At separators outside brackets and quotes."""
    if not any(mark in text for mark in '([{"'):
        return text.split(separator)
    cells, depth, quoted, start = [], 0, False, 0
    for index, character in enumerate(text):
        quoted ^= character == '"'
        depth += (character in "([{") - (character in ")]}")
        if character == separator and depth <= 0 and not quoted:
            cells.append(text[start:index])
            start = index + 1
    return [*cells, text[start:]]


def _row(line: int, text: str) -> _Row:
    for separator in "\t;,":
        cells = _split(text, separator)
        if len(cells) > 1:
            break
    else:
        separator, text = " ", " ".join(text.split())
        cells = _split(text, " ")
        if any(re.search(r"[-+−*/^·×]$|^[*/^·×]", cell) for cell in cells):  # one expression, with spaces
            cells = [text]
    cells = [cell.strip().strip('"').strip().lstrip("'") for cell in cells]
    filled = [index for index, cell in enumerate(cells) if cell] or [0, -1]
    return _Row(line, cells[filled[0] : filled[-1] + 1], separator, text.rstrip().endswith(","))


def _is_heading(row: _Row) -> bool:
    """Words that no value would hold."""
    text = " ".join(row.cells)
    if all(_COLUMN_NAME.fullmatch(cell) for cell in row.cells) or _COLUMN_NAME.fullmatch("".join(row.cells)):
        return True
    return not _INTEGER.match(text) and _has_prose(text)


def _has_prose(text: str) -> bool:
    words = re.findall(r"(?<![\\\w])[^\W\d_]{3,}", text)
    known = (*GREEK, *names.CONSTANTS)
    return any(word not in known and not re.search(rf"{word}\w*[(\[]", text) for word in words)


def _head(text: str, needed: int) -> str:
    """Enough of a very long file for so many values, with a wide margin for headings and indices."""
    cut = next(islice(re.finditer(r"(?<=[0-9])[\s,;]", text), 10 * needed + 100_000, None), None)
    if cut is None:
        return text
    line_end = text.find("\n", cut.start(), cut.start() + 100_000)
    return text[: cut.start() if line_end < 0 else line_end]


def without_label(text: str) -> str:
    """A list without the A-number that begins a line of the OEIS's "stripped" file."""
    match = _A_NUMBER.match(text)
    if match is None or re.match(r"\s*A[0-9]{6}", text[match.end() :]):
        return text
    note(f"{match[1]} is taken as a label, not as a value")
    return text[match.end() :]


def _without_labels(lines: list[tuple[int, str]], name: str) -> list[tuple[int, str]]:
    labelled = [number for number, line in lines if _A_NUMBER.match(line)]
    if len(labelled) > 1:
        raise ReadError(f"{name}, line {labelled[1]}: a second sequence begins here", "keep one")
    return [(number, without_label(line) if number in labelled else line) for number, line in lines]


def read_column(text: str, name: str, needed: int | None = None) -> Column:
    """One list of values, or at least its first `needed`. Whatever could be read in two ways is an error."""
    text = text if needed is None else _head(text, needed)
    limits.VALUES.check(max(map(text.count, "\n,;\t")), name)
    for number, line in enumerate(_COMMENT.sub("", text).split("\n"), 1):
        if gap := next(
            (cell for cell in re.split(r"[\t;,]", line)[:2] if _GAP.fullmatch(cell.strip()) and cell != '""'),
            line.strip() == '""' and line,
        ):
            raise ReadError(
                f"{name}, line {number}: {gap.strip()} marks a missing value", "write the value, or 0"
            )
    lines = [(number, line.partition("#")[0]) for number, line in enumerate(text.split("\n"), 1)]
    lines = _without_labels(lines, name)
    if len(filled := [item for item in lines if item[1].strip()]) == 1:  # a list pasted with its brackets
        lines = [(filled[0][0], unbracketed(filled[0][1]))]
    rows = [
        row
        for number, line in lines
        if not line.startswith(("sep=", "```")) and (row := _row(number, line)).cells
    ]
    header = None
    while len(rows) > 1 and _is_heading(rows[0]) and not all(map(_is_heading, rows[1:4] + rows[-1:])):
        if header and re.search(r"(?<![\w(])[0-9]", " ".join(rows[0].cells)) and len(rows[0].cells) <= 2:
            raise ReadError(f"{name}, line {rows[0].line}: this is neither a heading nor a value")
        header = rows.pop(0)
        note(f"{name}, line {header.line}: '{shorten(' '.join(header.cells), 40)}' is taken as a heading")
    if not rows or (len(rows) == 1 and _is_heading(rows[0]) and _has_prose(" ".join(rows[0].cells))):
        raise ReadError(f"{name} holds no values")
    for row in rows:
        _check_cells(row, name)
    _check_words(rows, name)
    narrow = all(len(row.cells) == 1 for row in rows)
    if header and narrow and _promises_two_columns(header):
        raise ReadError(f"{name}, line {header.line}: the heading names two columns, but only one is filled")
    if narrow or _is_wrapped_list(rows):
        return Column(name, [Cell(row.line, cell) for row in rows for cell in row.cells])
    return _numbered(rows, header, name)


def _promises_two_columns(header: _Row) -> bool:
    numbered = _COLUMN_NAME.fullmatch(header.cells[0]) or header.cells[0].lower() == "index"
    return bool(numbered) and header.separator != " " and len(header.cells) == 2


def _is_wrapped_list(rows: list[_Row]) -> bool:
    padded = len(rows) > 1 and rows[-1].continued and all(len(row.cells) == 2 for row in rows)
    return all(row.continued for row in rows[:-1]) and not padded


def _check_cells(row: _Row, name: str) -> None:
    where = f"{name}, line {row.line}"
    if "" in row.cells:
        raise ReadError(f"{where}: a value is missing between two separators", "write 0 for a zero")
    for cell in row.cells:
        spaced = row.separator == "," and re.fullmatch(r"[-−0-9]+\s+[-−0-9]+", cell)
        if spaced or re.fullmatch(r"[-+−]?[0-9.]+(,[0-9]+)+", cell):
            message = f"{where}: a comma near '{shorten(cell)}' could be a decimal comma or a separator"
            raise ReadError(message, "write decimals with a point, and use one kind of separator")
        if re.fullmatch(r"\([0-9.]+\)", cell):
            raise ReadError(
                f"{where}: {cell} could be an accountant's negative number", "write it without brackets"
            )
        if re.fullmatch(r"-?[0-9]\.[0-9]+E\+[0-9]{2,}", cell):
            note(f"{where}: {cell} is taken as exact, but a spreadsheet may have rounded it")


def _check_words(rows: list[_Row], name: str) -> None:
    """Among plain numbers, a lone word is more likely a label or a gap than a parameter."""
    lettered = [row for row in rows if re.search("[A-Za-z]", "".join(row.cells))]
    if len(lettered) != 1 or len(rows) == 1:
        return
    [row] = lettered
    text = " ".join(row.cells)
    label = row is rows[0] and re.fullmatch(r"[A-Za-z][\w/ ]*", text) and text not in names.CONSTANTS
    if label or ("(" not in text and (_is_heading(row) or _has_prose(text))):
        hint = "begin the line with # to skip it, or put the value in brackets if it holds a parameter"
        raise ReadError(
            f"{name}, line {row.line}: '{shorten(text)}' among numbers could be a label or a parameter", hint
        )


def _numbered(rows: list[_Row], header: _Row | None, name: str) -> Column:
    """Two columns are read only where the first counts the rows."""
    wide = next(row for row in rows if len(row.cells) > 1)
    where = f"{name}, line {wide.line}"
    if (
        wide.separator == ","
        and len(wide.cells) == 2
        and not (header and len(header.cells) == 2 and header.separator == ",")
    ):
        message = f"{where}: '{shorten(','.join(wide.cells))}' could be two columns or a decimal comma"
        raise ReadError(message, "write decimals with a point, and keep one column")
    if len(wide.cells) > 2 or wide is not rows[0] or not _INTEGER.fullmatch(wide.cells[0]):
        raise ReadError(
            f"{where}: there is more than one column, and it is not clear which is meant", "keep one"
        )
    first = int(wide.cells[0].replace("−", "-"))
    for index, row in enumerate(rows, first):
        if len(row.cells) != 2 or row.cells[0].replace("−", "-") != str(index):
            message = f"{name}, line {row.line}: there are two columns, but this row is not index {index} and a value"
            raise ReadError(message, "keep one column, or number the rows one by one as in a b-file")
    return Column(name, [Cell(row.line, row.cells[1]) for row in rows], first)
