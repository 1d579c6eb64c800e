"""Takes the Markdown cells of a Jupyter notebook, with the lines that they have in its file."""

from __future__ import annotations

import json
import re
from typing import Any

from bellcli.check.sources.lines import Line, Page, without_reserved
from bellcli.check.sources.markdown import markdown_page
from bellcli.errors import ReadError
from bellcli.reader.files import describe

_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"(?P<key>\s*:)?')


def notebook_page(text: str, path: str) -> Page:
    r"""
    >>> notebook_page('{"cells": [{"cell_type": "markdown",\n"source": ["$x$"]}]}', "a.ipynb").lines
    [(2, '$x$'), (2, '')]
    """
    try:
        json.loads(text)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise ReadError(
            f"{describe(path)} is not valid JSON at {place}: {error.msg.removesuffix(' at')}"
        ) from None
    page = Page([], {})
    for cell in _cells(json.loads(_with_line_numbers(text)), path):
        source = cell.get("source", [])
        strings = source if isinstance(source, list) else [source]
        if not all(isinstance(string, str) for string in strings):
            raise ReadError(f"{describe(path)} is no notebook: the source of a cell is not text")
        if strings and str(cell.get("cell_type")).endswith(":markdown"):
            _add_cell(page, strings)
    return page


def _with_line_numbers(text: str) -> str:
    """The JSON with `12:` in front of each string on line 12, other than keys. Python's reader tells no places."""
    line, counted = 1, 0

    def numbered(match: re.Match[str]) -> str:
        nonlocal line, counted
        line += text.count("\n", counted, match.start())
        counted = match.start()
        return match[0] if match["key"] else f'"{line}:{match[0][1:]}'

    return _STRING.sub(numbered, text)


def _cells(notebook: Any, path: str) -> list[dict[str, Any]]:
    """Before version 4 of the format, the cells stood in worksheets."""
    try:
        cells = [cell for sheet in notebook.get("worksheets", [notebook]) for cell in sheet["cells"]]
    except (AttributeError, KeyError, TypeError):
        cells = None
    if cells is None or not all(isinstance(cell, dict) for cell in cells):
        raise ReadError(f"{describe(path)} is no notebook: it has no list of cells")
    return cells


def _add_cell(page: Page, strings: list[str]) -> None:
    pieces: list[str] = []
    numbers: list[int] = []  # in the file, for each line of the cell
    starts_line = True
    for string in strings:
        number, _, piece = string.partition(":")
        piece = without_reserved(piece.replace("\r", "")).encode(errors="replace").decode()
        if piece:
            numbers += [int(number)] * (starts_line + piece[:-1].count("\n"))
            starts_line = piece.endswith("\n")
            pieces.append(piece)
    if numbers:
        cell = markdown_page("".join(pieces))
        lines: list[Line] = [(numbers[number - 1], line) for number, line in cell.lines]
        page.lines.extend([*lines, (numbers[-1], "")])
        page.directives.update({numbers[number - 1]: said for number, said in cell.directives.items()})
