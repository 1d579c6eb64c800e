"""Finds and opens the files that a manuscript asks for, below the root only."""

from __future__ import annotations

import os
import re
from typing import NamedTuple

from bellcli import limits
from bellcli.check.sources.kinds import Kind, kind_by_suffix, page_of
from bellcli.check.sources.lines import Marks, Origin
from bellcli.check.sources.root import OUTSIDE, Root
from bellcli.reader.files import announce_input, describe

PACKAGE_SUFFIXES = (".sty", ".cls", ".clo", ".def", ".cfg")
# Drawing programs write these. They are large, and hold no claims.
PICTURE_SUFFIXES = (".pdf_t", ".pdftex_t", ".pstex_t", ".pdf_tex", ".eps_tex", ".pgf", ".eepic", ".pspdftex")
# Pictures, what a run of LaTeX writes, and what comes with TeX itself.
_NOT_MISSED = r""".*\.(?:tikz|pgfplots|bbl|aux|toc|ind|gls|nls|fd|ldf|code\.tex)
    | (?:glyphtounicode|epsf|xy|xypic|amssym|amstex|pictex|prepictex|postpictex|pdfcolor|supp-pdf|miniltx
        |eplain|harvmac|psfig|pstricks|tikz|ulem|random|binhex|insbox|cyracc)(?:\.tex)?"""
# Each input counts as so many bytes more, so that a flood of empty ones meets the limit.
_BYTES_PER_INPUT = 1000


class OpenFile(NamedTuple):
    path: str
    real_path: str
    kind: Kind
    folder: str | None  # where \import has TeX look first
    is_package: bool
    is_shown: bool  # whether its text is wanted, or only its definitions


class Inputs:
    """The files of one manuscript."""

    def __init__(self, main: str, root: Root) -> None:
        self.main, self.root = main, root
        self.marks = Marks()
        self.open: list[OpenFile] = []  # each is an input of the one before
        self.shown: set[str] = set()
        self.packages: set[str] = set()
        self.directives: dict[Origin, str] = {}
        self._size = 0

    def _candidates(self, name: str, endings: tuple[str, ...]) -> list[str]:
        including = self.open[-1]
        folders = [os.path.dirname(self.main), os.path.dirname(including.path)]
        if including.kind is not Kind.TEX:
            folders.reverse()
        if including.folder is not None:
            folders.insert(0, including.folder)
        paths = [os.path.normpath(os.path.join(folder, name + end)) for folder in folders for end in endings]
        if including.kind is not Kind.TEX and name.startswith("/"):  # from the top of the project
            paths += [os.path.join(folder, name.lstrip("/")) for folder in self.root.folders]
        return list(dict.fromkeys(paths))

    def find(self, name: str, endings: tuple[str, ...] = (".tex", "")) -> str | None:
        allowed = filter(self.root.holds, self._candidates(name, endings))
        found = next(filter(os.path.isfile, allowed), None)
        return os.path.join(os.curdir, found) if found == "-" else found

    def excuse(self, name: str, endings: tuple[str, ...] = (".tex", "")) -> str | None:
        """Why a file was not found, or None if nobody would miss it. Whether one outside exists stays unsaid."""
        candidates = self._candidates(name, endings)
        for candidate in candidates:  # though it is not read, it is the user's
            announce_input(candidate)
        is_package = candidates[0].endswith(PACKAGE_SUFFIXES)
        if not all(map(self.root.holds, candidates)):
            return None if is_package and "/" not in name else OUTSIDE
        if "\\" in name:
            return "its name has a macro that could not be expanded"
        if is_package or re.fullmatch(_NOT_MISSED, name, re.VERBOSE):
            return None
        return "no such file is beside the manuscript"

    def describe(self, path: str, folder: str | None, is_shown: bool) -> OpenFile:
        """A file as an input of the one that is being read."""
        including = self.open[-1]
        is_package = including.is_package or path.endswith(PACKAGE_SUFFIXES)
        kind = kind_by_suffix(path) or (Kind.TEX if is_package else including.kind)
        folder = including.folder if folder is None else folder
        return OpenFile(path, os.path.realpath(path), kind, folder, is_package, is_shown and not is_package)

    def marked_text(self, file: OpenFile, text: str) -> str:
        """The content of a file as LaTeX, with the marks of its lines."""
        limits.NESTING.check(len(self.open), "the chain of \\input")
        self._size += len(text) + _BYTES_PER_INPUT
        limits.INPUT_BYTES.check(self._size - _BYTES_PER_INPUT, f"{describe(self.main)} with its inputs")
        page = page_of(text, file.kind, file.path)
        if file.is_shown:
            self.directives.update({Origin(file.path, line): said for line, said in page.directives.items()})
            if file.path != "-":
                self.shown.add(file.real_path)
        return self.marks.marked(file.path, page.lines or [(1, "")])
