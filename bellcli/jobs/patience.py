"""Gives up on work that nobody asked for, when it takes too long."""

from __future__ import annotations

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager


class TooSlow(BaseException):
    """Like an interrupt, it passes every handler of ordinary errors."""


def _give_up(*_: object) -> None:
    raise TooSlow


@contextmanager
def patience(seconds: float) -> Iterator[None]:
    """Raises `TooSlow` in the block after so much processor time, which a busy machine does not use up.

    It needs a signal. So on Windows, outside the main thread, or if the caller uses that timer, the block
    runs to its end. One long call of FLINT does too.
    """
    if (
        not hasattr(signal, "setitimer")
        or threading.current_thread() is not threading.main_thread()
        or signal.getsignal(signal.SIGVTALRM) != signal.SIG_DFL
    ):
        yield
        return
    signal.signal(signal.SIGVTALRM, _give_up)
    try:
        signal.setitimer(signal.ITIMER_VIRTUAL, seconds)
        yield
    finally:
        try:
            signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        finally:
            signal.signal(signal.SIGVTALRM, signal.SIG_DFL)
