"""The folders below which `check` reads. A report may be public, so a manuscript must not reach other files."""

from __future__ import annotations

import os
from pathlib import Path
from typing import NamedTuple

from bellcli.advice import Advice, Option
from bellcli.errors import BellError

OUTSIDE = Advice("the file lies outside the root, so it was not read; ", Option.ROOT, " names another folder")


class Root(NamedTuple):
    folders: tuple[Path, ...]  # with every link resolved

    def holds(self, path: str) -> bool:
        """Whether the path, with its links and `..` resolved, is below a folder and not among git's own files."""
        real = Path(os.path.realpath(path))
        return any(
            real.is_relative_to(folder) and ".git" not in real.relative_to(folder).parts
            for folder in self.folders
        )


def given_root(folder: str) -> Root:
    if not os.path.isdir(folder):
        raise BellError(f"the root {folder} is no folder")
    return Root((Path(os.path.realpath(folder)),))


def checkout_of(folder: str) -> Path | None:
    own = Path(os.path.abspath(folder))
    return next((above for above in (own, *own.parents) if os.path.exists(above / ".git")), None)


def default_root(path: str, top: str | None = None) -> Root:
    """The git checkout that holds a file, or else the working folder and the file's own, or `top` if that was searched.

    The search starts from where the file is named, not from where a link leads: a link cannot choose its root.
    """
    own = os.path.dirname(os.path.abspath(path))
    checkout = checkout_of(own)
    folders = [str(checkout)] if checkout else [os.curdir, top or own]
    return Root(tuple(Path(os.path.realpath(folder)) for folder in folders))
