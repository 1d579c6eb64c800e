"""Turns the paths that a user gives, which may be folders and globs, into files."""

from __future__ import annotations

import os
import re
from collections import deque
from collections.abc import Iterator, Sequence
from fnmatch import fnmatch
from pathlib import PurePath
from typing import NamedTuple

from bellcli import limits
from bellcli.check.sources.ignored import ignored_by_git, is_excluded, is_tool_folder
from bellcli.check.sources.root import Root, checkout_of, default_root
from bellcli.check.sources.text import MANUSCRIPT_SUFFIXES

_WILDCARD = re.compile(r"[*?\[]")
_B_FILE = re.compile(r"b[0-9]+\.txt")
_ANY_DEPTH = "**"

Pattern = tuple[str, ...]  # the parts of a glob that are still to be matched


class File(NamedTuple):
    path: str
    root: Root  # the file itself may lie outside it
    top: str | None = None  # the folder in which it was searched for; None if the user named it
    fault: str | None = None  # why there is nothing to read at this path


class Search(NamedTuple):
    root: Root | None  # None for the default of each file
    exclude: Sequence[str] = ()
    b_files: bool = False  # whether they are wanted


def is_pipe(path: str) -> bool:
    """Standard input, or a pipe that the shell made."""
    return path in ("-", "/dev/stdin") or os.path.dirname(path) == "/dev/fd"


def suffix_of(path: str) -> str:
    return os.path.splitext(path)[1].lower()


def find_files(paths: Sequence[str], search: Search) -> list[File]:
    """In the order of the paths, and sorted within each. A file that is reached twice is listed once."""
    files: dict[tuple[str, bool], File] = {}
    for path in paths:
        for file in _files_at(path, search):
            # A link that may not be followed must not stand in for its target.
            is_open = not is_pipe(file.path) and file.root.holds(file.path)
            key = (os.path.realpath(file.path) if is_open else file.path, is_open)
            if key not in files or (file.top is None and files[key].top is not None):
                files[key] = file
    return list(files.values())


def _files_at(path: str, search: Search) -> list[File]:
    named = File(path, search.root or default_root(path))
    if is_pipe(path):
        return [named]
    if os.path.isdir(path):
        return _Walk(path, search).files((_ANY_DEPTH,))
    if os.path.lexists(path) or not _WILDCARD.search(path):
        return [named]
    top, pattern = _split_glob(path)
    if found := _Walk(top, search).files(pattern) if os.path.isdir(top) else []:
        return found
    hint = "* stays within one folder, and **/ reaches those below it"
    return [named._replace(fault=f"no file to check matches {path}; {hint}")]


def _split_glob(path: str) -> tuple[str, Pattern]:
    """The folder in which the search begins, and what is to match below it.

    >>> _split_glob("book/**/*.tex"), _split_glob("*.md")
    (('book', ('**', '*.tex')), ('.', ('*.md',)))
    """
    top, parts = PurePath(), PurePath(path).parts
    while len(parts) > 1 and (not _WILDCARD.search(parts[0]) or os.path.isdir(top / parts[0])):
        top, parts = top / parts[0], parts[1:]
    return str(top), parts


def _steps(pattern: Pattern, name: str) -> Iterator[tuple[str, Pattern]]:
    """Each part of the pattern that can match this name, with what is then left to match below it."""
    while pattern[:1] == (_ANY_DEPTH,):
        yield _ANY_DEPTH, pattern
        pattern = pattern[1:]
    if pattern and fnmatch(name, pattern[0]):
        yield pattern[0], pattern[1:]


class _Walk:
    """One search below one folder. A folder that matches the whole pattern is searched to any depth."""

    def __init__(self, top: str, search: Search) -> None:
        self.top, self.search = top, search
        self.ignored = ignored_by_git(top) if checkout_of(top) else set()
        self.entries = 0

    def files(self, pattern: Pattern) -> list[File]:
        found: list[File] = []
        visited: set[tuple[str, frozenset[Pattern]]] = set()
        waiting = deque([(self.top, frozenset([pattern]), self._root_in(self.top))])
        while waiting:
            folder, patterns, root = waiting.pop()
            if not root.holds(folder):
                found.append(File(folder, root, self.top))
                continue
            if (visit := (os.path.realpath(folder), patterns)) in visited:
                continue
            visited.add(visit)
            root = self._root_in(folder)
            if folder != self.top and os.path.exists(os.path.join(folder, ".git")):
                self.ignored |= ignored_by_git(folder)
            try:
                entries = self._entries(folder)
            except OSError as error:
                found.append(File(folder, root, self.top, f"cannot read {folder}: {error.strerror}"))
                continue
            for entry in entries:
                path = entry.name if folder == os.curdir else entry.path
                is_folder = os.path.isdir(path)
                steps = self._allowed_steps(path, is_folder, patterns)
                if is_folder and steps:
                    below = frozenset(rest or (_ANY_DEPTH,) for _, rest in steps)
                    # Links wait until the end, so that a folder is listed under its own name.
                    (waiting.appendleft if entry.is_symlink() else waiting.append)((path, below, root))
                elif any(self._is_wanted(path, part, rest) for part, rest in steps):
                    found.append(File(path, root, self.top))
        return sorted(found, key=lambda file: PurePath(file.path).parts)

    def _root_in(self, folder: str) -> Root:
        return self.search.root or default_root(os.path.join(folder, "file"), self.top)

    def _entries(self, folder: str) -> list[os.DirEntry[str]]:
        with os.scandir(folder) as listing:
            entries = sorted(listing, key=lambda entry: entry.name)
        self.entries += len(entries)
        limits.SEARCHED_FILES.check(self.entries, f"the folder {self.top}")
        return entries

    def _allowed_steps(
        self, path: str, is_folder: bool, patterns: frozenset[Pattern]
    ) -> list[tuple[str, Pattern]]:
        """What is passed over as a rule is still entered where the pattern spells its name out."""
        name = os.path.basename(path)
        steps = [step for pattern in patterns for step in _steps(pattern, name)]
        if not steps or is_excluded(path, self.top, self.search.exclude):
            return []
        if name.startswith("."):
            return [(part, rest) for part, rest in steps if part.startswith(".")]
        if os.path.abspath(path) in self.ignored or (is_folder and is_tool_folder(path)):
            return [(part, rest) for part, rest in steps if part == name]
        return steps

    def _is_wanted(self, path: str, part: str, rest: Pattern) -> bool:
        """Whether a file that this part of a glob matches is of a kind to check."""
        if rest and (part, *rest) != (_ANY_DEPTH, _ANY_DEPTH):
            return False
        if os.path.exists(path) and not os.path.isfile(path):  # reading a pipe or a device may never end
            return False
        if suffix_of(path) in (*MANUSCRIPT_SUFFIXES, ".toml"):
            return True
        is_asked_for = bool(part.strip("*"))
        return self.search.b_files and (is_asked_for or bool(_B_FILE.fullmatch(os.path.basename(path))))
