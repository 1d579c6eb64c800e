"""The one place where bytes from a file or from standard input become text."""

from __future__ import annotations

import codecs
import os
import sys
from collections.abc import Callable
from contextlib import suppress
from contextvars import ContextVar

from bellcli import limits
from bellcli.errors import ReadError
from bellcli.notes import note

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)

# Hears of each file before it is read, so that the command line can refuse to write over it.
read_listener: ContextVar[Callable[[str, os.stat_result], None] | None] = ContextVar("reads", default=None)


def describe(path: str) -> str:
    return "standard input" if path == "-" else path


def announce_input(path: str) -> None:
    listener = read_listener.get()
    if listener and (path != "-" or sys.stdin):
        with suppress(OSError, ValueError):  # no file is behind the name, so none can be lost
            listener(path, os.stat(sys.stdin.fileno() if path == "-" else path))


def read_text(path: str) -> str:
    """The content of a file, or of standard input for `-`, with Unix line ends."""
    announce_input(path)
    most = limits.INPUT_BYTES.value + 1
    try:
        if path == "-":
            data = sys.stdin.buffer.read(most) if sys.stdin else b""
        else:
            with open(path, "rb") as file:
                data = file.read(most)
    except (OSError, ValueError) as error:
        raise ReadError(f"cannot read {describe(path)}: {getattr(error, 'strerror', error)}") from None
    limits.INPUT_BYTES.check(len(data), describe(path))
    return decode(data, describe(path))


def decode(data: bytes, name: str) -> str:
    encoding = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)
    head = data[:4096]
    if encoding is None and head.count(0) > len(head) // 4:  # UTF-16 without its mark
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding:
            raise ReadError(f"{name} is not valid {encoding.upper()} text", "save it as UTF-8") from None
        text = data.decode("cp1252", errors="replace")
        note(f"{name} is not UTF-8; it was read as Windows-1252")
    if "\0" in text:
        raise ReadError(f"{name} is not a text file", "save it as plain text or CSV, in UTF-8")
    return text.replace("\r\n", "\n").replace("\r", "\n").replace("\ufeff", "").rstrip("\x1a")
