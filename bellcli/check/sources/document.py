r"""Reads a document from its main file on, and obeys \input, \import, \usepackage and their kin."""

from __future__ import annotations

import os
import re
from contextlib import suppress

from bellcli.check.sources.cursor import NoMatch
from bellcli.check.sources.expansion import Expander
from bellcli.check.sources.inputs import PICTURE_SUFFIXES, Inputs, OpenFile
from bellcli.check.sources.kinds import Kind
from bellcli.check.sources.lines import GAP, joined
from bellcli.check.sources.root import Root
from bellcli.errors import BellError, ReadError
from bellcli.reader.files import read_text

_BARE_NAME = re.compile(r'"[^"\n]*"|(?:[\w./-]|\\[A-Za-z]+(?=[./]))+')


class _Finished(Exception):
    """The part that is wanted has been read."""


class Document:
    """With a `part`, only the text of that file is wanted, and the files before it give their definitions."""

    def __init__(self, main: str, root: Root, part: str | None = None) -> None:
        self.inputs = Inputs(main, root)
        self.expander = Expander(self.inputs.marks)
        self.cursor = self.expander.cursor
        self.part = part
        self.found_part = False
        self.reached: set[str] = set()  # the real paths of all inputs so far
        readers = {
            "input include subfile subfileinclude includestandalone @input": self._input,
            "import subimport inputfrom subinputfrom includefrom subincludefrom": self._import,
            "IfFileExists InputIfFileExists": self._if_exists,
            "usepackage RequirePackage documentclass LoadClass LoadClassWithOptions": self._packages,
        }
        self.expander.commands.update(
            {name: read for names, read in readers.items() for name in names.split()}
        )

    def read(self, text: str, kind: Kind) -> str:
        """The wanted text with the marks of its lines, from the content of the main file."""
        main = self.inputs.main
        self.expander.definitions.always_global = kind is not Kind.TEX
        with suppress(_Finished):
            self._read(OpenFile(main, os.path.realpath(main), kind, None, False, self.part is None), text)
        return joined(self.expander.output)

    def read_after_preamble(self, text: str) -> str:
        """The part as if the main file, whose content is given, had it first in its body."""

        def input_part() -> None:
            if self.part and not self.found_part:
                self._include(self.part, os.path.dirname(self.part))

        self.expander.at_document = input_part
        return self.read(text + "\n\\begin{document}", Kind.TEX)

    def _read(self, file: OpenFile, text: str) -> None:
        expander, meanings = self.expander, self.expander.meanings
        first, groups, branchings = len(expander.output), len(meanings.groups), len(meanings.branchings)
        marked = self.inputs.marked_text(file, text)
        outer = expander.is_shown, expander.definitions.in_package
        expander.is_shown, expander.definitions.in_package = file.is_shown, file.is_package
        self.inputs.open.append(file)
        try:
            expander.run(marked)
        except (BellError, RecursionError):
            if not file.is_package:
                raise
        finally:
            self.inputs.open.pop()
            expander.is_shown, expander.definitions.in_package = outer
        meanings.close_down_to(len(meanings.groups), branchings)
        if file.is_package:
            del meanings.groups[groups:]
        if not file.is_shown:
            del expander.output[first:]

    def _include(self, path: str, folder: str | None = None) -> None:
        inputs, expander = self.inputs, self.expander
        is_part = self.part is not None and os.path.realpath(path) == os.path.realpath(self.part)
        is_part = is_part and not self.found_part
        file = inputs.describe(
            self.part if is_part and self.part else path, folder, expander.is_shown or is_part
        )
        self.reached.add(file.real_path)
        if file.real_path in [other.real_path for other in inputs.open]:
            if file.is_shown and expander.meanings.is_certain:
                chain = " -> ".join([*[other.path for other in inputs.open], path])
                raise ReadError(f"\\input goes round in a cycle: {chain}")
            return
        if file.is_package:
            if file.real_path in inputs.packages:
                return
            inputs.packages.add(file.real_path)
        if is_part:
            self.found_part = True
            expander.output.clear()
        place = self.cursor.place
        try:
            text = read_text(file.path)
        except ReadError as error:
            if not file.is_package:
                expander.report(path, error.message)
            return
        self._read(file, text)
        if is_part:
            raise _Finished
        self.cursor.go_to(place)
        self.cursor.changed_line = True

    def _file_name(self) -> str:
        return self.expander.expanded_name(self.cursor.argument()).strip('"')

    def _follow(self, name: str, folder: str | None = None) -> None:
        if name.endswith(PICTURE_SUFFIXES):
            return
        if path := self.inputs.find(name):
            self._include(path, None if folder is None else os.path.dirname(path).removesuffix(folder))
        elif reason := self.inputs.excuse(name):
            self.expander.report(name, reason)

    def _input(self, command: str) -> None:
        if command == "includestandalone":
            self.cursor.optional("[", "]")
        if self.cursor.peek() == "{":
            name = self._file_name()
        else:
            self.cursor.skip_blanks()
            bare = _BARE_NAME.match(self.cursor.frame.text, self.cursor.position)
            written = self.cursor.take(bare.end()) if bare else self.cursor.token()
            name = self.expander.expanded_name(written).strip('"')
        if not name or "#" in name:  # in a definition that was not understood
            raise NoMatch
        self._follow(name, "" if command.startswith("subfile") else None)

    def _import(self, command: str) -> None:
        self.cursor.accept("*")
        if self.cursor.peek() != "{":
            raise NoMatch
        folder, name = self._file_name(), self._file_name()
        self._follow(os.path.join(folder, name), os.path.dirname(name))

    def _if_exists(self, command: str) -> str:
        """A file that is not beside the manuscript may come with TeX, so its absence decides nothing."""
        name = self._file_name()
        if_found, if_not = self.cursor.argument(), self.cursor.argument()
        if self.inputs.find(name):
            text = if_found + (rf"\input{{{name}}}" if command == "InputIfFileExists" else "")
        elif name.endswith((".sty", ".cls")):
            text = rf"\ifundecided {if_found}\else {if_not}\fi"
        else:
            text = if_not
        self.expander.push(text, self.expander.uses)
        return GAP

    def _packages(self, command: str) -> str:
        """The command stays in the text, since the name of a package tells which notation is meant."""
        self.cursor.optional("[", "]")
        names = self._file_name()
        endings = (".cls" if "class" in command.lower() else ".sty",)
        for name in filter(None, map(str.strip, names.split(","))):
            if path := self.inputs.find(name, endings):
                self._include(path)
            elif "/" in name and (reason := self.inputs.excuse(name, endings)):
                self.expander.report(name, reason)
        return f"\\{command}{{{names}}}"
