"""Cuts the four kinds of table in reStructuredText into rows and cells."""

from __future__ import annotations

import csv
import re
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

from bellcli.check.sources.lines import Line
from bellcli.check.sources.markup import indentation

GRID_BORDER = re.compile(r" *\+(?:[-=]+\+)+")
SIMPLE_BORDER = re.compile(r" *=+(?: +=+)+")


class Row(NamedTuple):
    number: int  # of its first line
    cells: list[list[str]]  # the lines of each


def _extend(row: Row, parts: list[str]) -> None:
    row.cells.extend([] for _ in parts[len(row.cells) :])
    for cell, part in zip(row.cells, parts):
        cell.append(part)


def grid_table(lines: list[Line], first: int) -> tuple[list[Row], int]:
    """The rows of the table that starts at an index, and the index after it.

    >>> grid_table(list(enumerate(["+---+-+", "||a||b|", "+---+-+"], 1)), 0)
    ([Row(number=2, cells=[['|a|'], ['b']])], 3)
    """
    rows: list[Row] = []
    corners: list[int] = []
    end, starts_row = first, True
    while end < len(lines) and lines[end][1].lstrip().startswith(("+", "|")):
        number, line = lines[end]
        end += 1
        if GRID_BORDER.fullmatch(line):
            corners = [column for column, character in enumerate(line) if character == "+"]
            starts_row = True
            continue
        if starts_row:
            rows.append(Row(number, []))
            starts_row = False
        bars = [column for column, character in enumerate(line) if character == "|"]
        if len(bars) != len(corners):  # a cell has a bar of its own, or spans columns
            bars = sorted(set(bars) & set(corners))
        _extend(rows[-1], [line[left + 1 : right] for left, right in pairwise(bars)])
    return rows, end


def simple_table(lines: list[Line], first: int) -> tuple[list[Row], int]:
    """Likewise. A line with nothing in its first column continues the row above."""
    starts = [match.start() for match in re.finditer("=+", lines[first][1])]
    rows: list[Row] = []
    end = first + 1
    while end < len(lines):
        number, line = lines[end]
        end += 1
        if SIMPLE_BORDER.fullmatch(line):
            if end == len(lines) or not lines[end][1]:
                break
        elif line.strip("- "):
            parts = [line[left:right] for left, right in pairwise([*starts, len(line)]) if left < len(line)]
            if not rows or (parts and parts[0].strip()):
                rows.append(Row(number, []))
            _extend(rows[-1], parts)
    return rows, end


def list_table(lines: list[Line]) -> list[Row]:
    """The rows in the content of the directive: a list of lists."""
    rows: list[Row] = []
    row_column = cell_column = None
    for number, line in lines:
        if re.match(r" *[-*+](?: |$)", line) and row_column in (None, indentation(line)):
            row_column, cell_column = indentation(line), None
            rows.append(Row(number, []))
            line = " " * (row_column + 1) + line[row_column + 1 :]
        if rows and re.match(r" *[-*+](?: |$)", line) and cell_column in (None, indentation(line)):
            cell_column = indentation(line)
            rows[-1].cells.append([" " * (cell_column + 1) + line[cell_column + 1 :]])
        elif rows and rows[-1].cells:
            rows[-1].cells[-1].append(line)
    return rows


def csv_table(lines: list[Line], delimiter: str) -> list[Row]:
    delimiter = {"tab": " ", "space": " "}.get(delimiter, delimiter)
    if len(delimiter) != 1 or delimiter == '"':
        delimiter = ","
    reader = csv.reader(
        (f"{line.strip()}\n" for _, line in lines), delimiter=delimiter, skipinitialspace=True
    )
    rows, done = [], 0
    with suppress(csv.Error):
        for cells in reader:
            if cells:
                rows.append(Row(lines[done][0], [cell.split("\n") for cell in cells]))
            done = reader.line_num
    return rows
