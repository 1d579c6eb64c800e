"""Remarks that belong with a result, such as an assumption made deep inside an engine, and progress."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_collected: ContextVar[list[str] | None] = ContextVar("notes", default=None)


progress_listener: ContextVar[Callable[[str], None] | None] = ContextVar("progress", default=None)


def report_progress(done: int, total: int, what: str) -> None:
    if listener := progress_listener.get():
        listener(f"{done} of {total} {what}")


def note(text: str) -> None:
    """Hand a remark to whoever is collecting."""
    collected = _collected.get()
    if collected is not None and text not in collected:
        collected.append(text)


@contextmanager
def collect_notes() -> Iterator[list[str]]:
    """Gather the remarks made inside the block. An enclosing collector gets them too."""
    collected: list[str] = []
    token = _collected.set(collected)
    try:
        yield collected
    finally:
        _collected.reset(token)
    for text in collected:
        note(text)
