"""Prepares the standard streams, any of which may be closed or on a full disk when the process starts."""

from __future__ import annotations

import io
import os
import sys
from typing import Any


class _Lossy(io.FileIO):
    """Standard error has nowhere to report its own failure, which must not change the exit code."""

    def write(self, data: Any, /) -> int:
        try:
            return super().write(data) or len(data)
        except OSError:
            return len(data)


def _occupy(descriptor: int) -> None:
    """Or else the next file to be opened would get this number. Writing to it still fails."""
    try:
        os.fstat(descriptor)
    except OSError:
        os.open(os.devnull, os.O_RDONLY)  # takes the lowest free number
        os.set_inheritable(descriptor, True)


def prepare_streams() -> None:
    for descriptor in range(3):
        _occupy(descriptor)
    if sys.stdout is None:
        sys.stdout = io.TextIOWrapper(io.BufferedWriter(io.FileIO(1, "w", closefd=False)), "utf-8")
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="replace")
    if sys.stderr is None or not sys.stderr.isatty():
        encoding = getattr(sys.stderr, "encoding", "utf-8")
        buffer = io.BufferedWriter(_Lossy(2, "w", closefd=False))
        sys.stderr = io.TextIOWrapper(buffer, encoding, "backslashreplace", line_buffering=True)
