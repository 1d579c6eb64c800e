"""Finds two lists of polynomials at once, one of them in a forked process. FLINT holds the GIL, so threads would not do."""

from __future__ import annotations

import marshal
import os
import signal
import sys
from collections.abc import Callable
from contextlib import ExitStack, suppress
from typing import BinaryIO

from flint import fmpq_poly, fmpz_poly

Task = Callable[[], list[fmpq_poly]]


def _may_fork() -> bool:
    """A fork copies the locks of other threads, and so could hang a program that uses the API."""
    if sys.platform != "linux" or len(os.sched_getaffinity(0)) < 2:
        return False
    return "threading" not in sys.modules or sys.modules["threading"].active_count() == 1


def _end_with_parent(lifeline: int) -> None:
    """When the other end of the pipe closes, the system sends SIGIO, which ends even a FLINT call."""
    import fcntl

    signal.signal(signal.SIGIO, signal.SIG_DFL)
    fcntl.fcntl(lifeline, fcntl.F_SETOWN, os.getpid())
    fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC)


def _reap(child: int) -> None:
    with suppress(ChildProcessError):  # the caller may ignore SIGCHLD
        os.waitpid(child, 0)


def _helper(task: Task, cleanup: ExitStack) -> BinaryIO:
    reading, writing = os.pipe()
    results = cleanup.enter_context(os.fdopen(reading, "rb"))
    with os.fdopen(writing, "wb") as sink:
        lifeline, held = os.pipe()
        parent, child = os.getpid(), None
        try:
            child = os.fork()
            if child == 0:
                try:
                    results.close()
                    os.close(held)
                    signal.signal(signal.SIGABRT, signal.SIG_DFL)
                    _end_with_parent(lifeline)
                    if os.getppid() == parent:
                        found = [([*map(int, p.numer().coeffs())], int(p.denom())) for p in task()]
                        sink.write(marshal.dumps(found))
                        sink.close()
                finally:
                    os._exit(0)
        finally:
            if child:
                cleanup.callback(_reap, child)
            cleanup.callback(os.close, held)
            os.close(lifeline)
    return results


def both(here: Task, there: Task) -> list[fmpq_poly]:
    """here() + there(). If there is no helper, or it fails, this process does both."""
    with ExitStack() as cleanup:
        results = None
        with suppress(OSError):
            results = _helper(there, cleanup) if _may_fork() else None
        first = here()
        try:
            found = marshal.loads(results.read() if results else b"")
        except (EOFError, ValueError):
            return first + there()
        return first + [fmpq_poly(fmpz_poly(top), bottom) for top, bottom in found]
