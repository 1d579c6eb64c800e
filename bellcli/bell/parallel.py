"""Shares a long list of word-sized results among the cores. Threads would not do, as FLINT holds the GIL."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, suppress
from typing import BinaryIO

_MOST_PROCESSES = 8
_WORD = 8  # bytes


def _helper(function: Callable[[int], int], items: Sequence[int], cleanup: ExitStack) -> BinaryIO:
    """Each result is sent as it is found, so a helper ends at its next one if the parent has gone."""
    reading, writing = os.pipe()
    child = os.fork()
    if child == 0:
        with suppress(BaseException):
            os.close(reading)
            for item in items:
                os.write(writing, function(item).to_bytes(_WORD, "big"))
        os._exit(0)
    os.close(writing)
    cleanup.callback(os.waitpid, child, 0)
    return cleanup.enter_context(os.fdopen(reading, "rb"))


def shared_map(function: Callable[[int], int], items: Sequence[int]) -> Iterator[int]:
    """`map`, for results below 2^64. What a failed helper leaves out is computed here."""
    count = min(len(os.sched_getaffinity(0)), _MOST_PROCESSES) if hasattr(os, "sched_getaffinity") else 1
    with ExitStack() as cleanup:
        helpers: dict[int, BinaryIO] = {}
        with suppress(OSError):
            for turn in range(1, count):
                helpers[turn] = _helper(function, items[turn::count], cleanup)
        for index, item in enumerate(items):
            word = helpers[index % count].read(_WORD) if index % count in helpers else b""
            yield int.from_bytes(word, "big") if len(word) == _WORD else function(item)
