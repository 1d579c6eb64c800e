"""A manuscript of any kind as the plain LaTeX that TeX would typeset, with the origin of each line.

kinds  ->  document, expansion  ->  lines  ->  decoration
"""

from __future__ import annotations

import os
from contextlib import suppress
from typing import NamedTuple

from bellcli.check.sources.decoration import without_decoration
from bellcli.check.sources.document import Document
from bellcli.check.sources.kinds import KINDS, Kind, kind_by_content, kind_by_suffix
from bellcli.check.sources.lines import Origin, Unread
from bellcli.check.sources.main_file import MainFiles
from bellcli.check.sources.root import Root
from bellcli.errors import LimitError, ReadError
from bellcli.reader.files import read_text

MANUSCRIPT_SUFFIXES = tuple(KINDS)


class Source(NamedTuple):
    text: str
    origins: list[Origin]  # of each line
    directives: dict[Origin, str]  # the comments addressed to us
    files: frozenset[str]  # the real paths of those whose text was taken in


def read_source(main: str, root: Root, mains: MainFiles | None = None) -> tuple[Source, list[Unread]]:
    """The manuscript, and the inputs and macros that were not followed. The path `-` is standard input."""
    content = read_text(main)
    kind = kind_by_suffix(main) or kind_by_content(content)
    result = (
        _read_as_part(main, content, root, mains or MainFiles()) if kind is Kind.TEX and main != "-" else None
    )
    if result is None:
        document = Document(main, root)
        result = document, document.read(content, kind)
    document, marked = result
    text, origins = document.inputs.marks.resolved(marked)
    typeset = set(origins)
    directives = {origin: said for origin, said in document.inputs.directives.items() if origin in typeset}
    source = Source(without_decoration(text), origins, directives, frozenset(document.inputs.shown))
    return source, list(dict.fromkeys(document.expander.unread))


def _read_as_part(path: str, content: str, root: Root, mains: MainFiles) -> tuple[Document, str] | None:
    """A chapter with the definitions that hold where its main file inputs it, if it has a main file."""
    for main, inputs_it in mains.of(path, content, root):
        document = Document(main, root, part=path)
        with suppress(ReadError, LimitError):  # a fault of the chapter shows again when it is read alone
            text = read_text(main)
            marked = document.read(text, Kind.TEX) if inputs_it else document.read_after_preamble(text)
            if document.found_part:
                return document, marked
        if inputs_it:
            mains.reached[os.path.realpath(main)] = frozenset(document.reached)
    return None
