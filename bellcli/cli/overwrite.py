"""Keeps a job from writing over a file that it reads, or from writing two results to one file.

Files are told apart by their device and inode, which every link and every spelling of a path share.
"""

from __future__ import annotations

import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from bellcli.errors import BellError
from bellcli.reader.files import describe, read_listener

Identity = tuple[int, int]


class _Clash(BaseException):
    """Ends the whole job. `check` would take a BellError for the fault of one file, and go on to write."""


def _identity(status: os.stat_result) -> Identity | None:
    """None for a terminal, a pipe or a device, where reading and writing do not disturb each other."""
    return (status.st_dev, status.st_ino) if stat.S_ISREG(status.st_mode) else None


class _Files:
    """What one job reads and writes. Either may become known first, so each addition is checked."""

    def __init__(self) -> None:
        self.inputs: dict[Identity, str] = {}
        self.outputs: dict[Identity | str, str] = {}  # a file that does not exist yet has only its path

    def add_input(self, path: str, status: os.stat_result) -> None:
        if identity := _identity(status):
            self.inputs[identity] = path
            self._require_apart(identity)

    def add_output(self, path: str) -> None:
        key: Identity | str | None
        # A writer resolves the path first, so for it absent/../name is name.
        target = path if os.path.exists(path) else os.path.realpath(path)
        try:
            key = _identity(os.stat(target))
        except OSError:
            key = os.path.normcase(target)
        if key is None:
            return
        if key in self.outputs:
            raise _Clash(f"cannot write {path}: -o and --plot name the same file")
        self.outputs[key] = path
        if isinstance(key, tuple):
            self._require_apart(key)

    def _require_apart(self, identity: Identity) -> None:
        if identity in self.inputs and identity in self.outputs:
            read, written = self.inputs[identity], self.outputs[identity]
            other_name = "" if read == written else f" as {describe(read)}"
            raise _Clash(f"cannot write {written}: the job reads this file{other_name}")


_files: ContextVar[_Files | None] = ContextVar("files of the job", default=None)


def reserve_output(path: str) -> None:
    """Declare, once and before the work, that the job will write this file."""
    if files := _files.get():
        files.add_output(path)


@contextmanager
def guarding_inputs() -> Iterator[None]:
    """Run one job. It ends with an error as soon as one of its outputs turns out to be an input."""
    files = _Files()
    files_token, listener_token = _files.set(files), read_listener.set(files.add_input)
    try:
        yield
    except _Clash as clash:
        raise BellError(str(clash), "write to another file; nothing was changed") from None
    finally:
        _files.reset(files_token)
        read_listener.reset(listener_token)
