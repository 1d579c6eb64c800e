"""Finds the main file of a chapter that is checked on its own."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from contextvars import Context
from itertools import islice
from typing import NamedTuple

from bellcli.check.sources.root import Root
from bellcli.errors import BellError
from bellcli.reader.files import read_text

_CLASS = re.compile(r"^[^%\n]*?\\document(?:class|style)\b", re.MULTILINE)
_NAMED = re.compile(
    r"^[ \t]*(?:%+ *! *TEX +root *= *(?P<comment>[^\n]+)|\\documentclass *\[(?P<option>[^\]\n]+)\] *\{subfiles\})",
    re.IGNORECASE | re.MULTILINE,
)
_INPUT = r"\\(?:input|include|subfile|(?:sub)?import)\b"
# The bounds of the search: folders upwards, entries listed and files opened in each, and documents tried.
_FOLDERS, _ENTRIES, _FILES, _DOCUMENTS = 4, 5000, 200, 6


class MainFile(NamedTuple):
    path: str
    inputs_it: bool  # if not, the chapter is read as if it came right after the preamble


def _named_main(path: str, text: str, root: Root) -> str | None:
    r"""The file that `% !TEX root` or \documentclass[main]{subfiles} names."""
    match = _NAMED.search(text)
    if not match:
        return None
    name = os.path.join(os.path.dirname(path), (match["comment"] or match["option"]).strip().strip('"'))
    for candidate in map(os.path.normpath, (name + ".tex", name)):
        if root.holds(candidate) and os.path.isfile(candidate):
            return None if os.path.realpath(candidate) == os.path.realpath(path) else candidate
    return None


class MainFiles:
    """The search, with what it has learnt in one run. Without that, each of many loose files would read the book anew."""

    def __init__(self) -> None:
        self.documents: dict[tuple[str, Root], list[tuple[str, str]]] = {}  # of a folder: path and content
        self.reached: dict[str, frozenset[str]] = {}  # the files that a document inputs; all paths are real

    def of(self, path: str, text: str, root: Root) -> Iterator[MainFile]:
        """What to try for a file with this content, the most likely first."""
        found: Iterable[MainFile] = ()
        if named := _named_main(path, text, root):
            found = (MainFile(named, inputs_it=True), MainFile(named, inputs_it=False))
        elif not _CLASS.search(text) and os.path.isfile(path):
            found = islice(self._nearby(path, root), _DOCUMENTS)
        real = os.path.realpath(path)
        for main in found:
            if not main.inputs_it or real in self.reached.get(os.path.realpath(main.path), [real]):
                yield main

    def _nearby(self, path: str, root: Root) -> Iterator[MainFile]:
        """Those that name the file, perhaps in a comment. Then those that may input it by way of another."""
        stem = os.path.splitext(os.path.basename(path))[0]
        naming, others = [], []
        for candidate, content in self._documents_above(path, root):
            if stem in content and re.search(
                rf"[{{/ ]{re.escape(stem)}(?:\.tex)?(?:\}}|$)", content, re.MULTILINE
            ):
                yield MainFile(candidate, inputs_it=True)
                if re.search(rf"{_INPUT}\{{(?:[^{{}}]*/)?{re.escape(stem)}(?:\.tex)?\}}", content):
                    naming.append(MainFile(candidate, inputs_it=False))
            elif re.search(_INPUT, content):
                others.append(MainFile(candidate, inputs_it=True))
        yield from naming[:1] + others

    def _documents_above(self, path: str, root: Root) -> Iterator[tuple[str, str]]:
        folder = os.path.dirname(path) or os.curdir
        for _ in range(_FOLDERS):
            if not root.holds(folder):
                return
            if (folder, root) not in self.documents:
                self.documents[folder, root] = list(_documents_in(folder, root))
            yield from self.documents[folder, root]
            folder = os.path.normpath(os.path.join(folder, os.pardir))


def _documents_in(folder: str, root: Root) -> Iterator[tuple[str, str]]:
    with suppress(OSError), os.scandir(folder) as entries:
        names = sorted(entry.name for entry in islice(entries, _ENTRIES) if entry.name.endswith(".tex"))
        for name in names[:_FILES]:
            path = os.path.normpath(os.path.join(folder, name))
            if root.holds(path) and os.path.isfile(path) and _CLASS.search(content := _glance(path)):
                yield path, content


def _glance(path: str) -> str:
    """The content of a file that may have nothing to do with the job. In a new context it leaves no note."""
    try:
        return Context().run(read_text, path)
    except BellError:
        return ""
