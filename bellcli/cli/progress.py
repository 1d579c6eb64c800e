"""A progress line on a terminal, drawn by another process, since a long FLINT call blocks this one."""

from __future__ import annotations

import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from bellcli.notes import progress_listener

_QUIET_SECONDS = 2.0
_POLL_SECONDS = 0.1
_REDRAW_SECONDS = 0.09  # just under a poll, so that each poll redraws
_SPINNER = "|/-"
_SPINS_PER_SECOND = 8
_PIPE_BYTES = 65536
_CLEAR = "\r\x1b[K"
_running: list[tuple[int, int]] = []  # the drawing process, and the pipe to it


def _draw(pipe: int, parent: int) -> None:
    """Until the pipe closes, which it does however the parent ends."""
    import select
    import signal

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    started, text, drawn = time.monotonic(), "working", 0.0
    while os.getppid() == parent:
        if select.select([pipe], [], [], _POLL_SECONDS)[0]:
            lines = os.read(pipe, _PIPE_BYTES).decode().split("\n")
            if len(lines) < 2 or "stop" in lines:
                break
            text = lines[-2]
        elapsed = time.monotonic() - started
        if elapsed > max(_QUIET_SECONDS, drawn + _REDRAW_SECONDS):
            drawn = elapsed
            mark = _SPINNER[int(_SPINS_PER_SECOND * elapsed) % len(_SPINNER)]
            os.write(2, f"{_CLEAR}{mark} {text}, {elapsed:.0f} s".encode())
    if drawn:
        os.write(2, _CLEAR.encode())


def stop_progress() -> None:
    """Clear the line, before anything else is written to the terminal."""
    while _running:
        child, pipe = _running.pop()
        os.write(pipe, b"stop\n")
        os.close(pipe)
        os.waitpid(child, 0)


def start_progress() -> None:
    if _running or not (hasattr(os, "fork") and sys.stderr.isatty()) or os.environ.get("TERM") == "dumb":
        return
    reading, writing = os.pipe()
    parent, child = os.getpid(), os.fork()
    if child == 0:
        with suppress(BaseException):
            os.close(writing)
            os.close(1)
            _draw(reading, parent)
        os._exit(0)
    os.close(reading)
    _running.append((child, writing))


@contextmanager
def showing_progress() -> Iterator[None]:
    def tell(text: str) -> None:
        if _running:
            os.write(_running[0][1], f"{text}\n".encode())

    token = progress_listener.set(tell)
    start_progress()
    try:
        yield
    finally:
        stop_progress()
        progress_listener.reset(token)


def write_stderr(text: str) -> None:
    stop_progress()
    sys.stderr.write(text)
