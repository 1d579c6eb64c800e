"""Starts a process that answers questions: a copy of this one, or a new interpreter where there is no fork.

`multiprocessing.Process` does not serve. A pool's worker may not start one, and without fork it runs
the caller's script a second time.
"""

from __future__ import annotations

import os
import pickle
import signal
import sys
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Pipe
from typing import Any, NoReturn

Answer = Callable[[Any], Any]

_SET_PARENT_DEATH_SIGNAL = 1
_BOOTSTRAP = f"""
import pickle, sys
sys.path[:] = pickle.load(sys.stdin.buffer)
from {__name__} import serve_standard_streams
serve_standard_streams()
"""


def _serve(answer: Answer, receive: Callable[[], Any], send: Callable[[Any], None]) -> NoReturn:
    """The whole life of the child. It never returns to the caller's code, nor runs its exit handlers."""
    try:
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGABRT):
            signal.signal(number, signal.SIG_DFL)
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # FLINT prints there before it aborts
        if sys.platform == "linux":  # end with the parent, even if that is killed outright
            import ctypes

            ctypes.CDLL(None).prctl(_SET_PARENT_DEATH_SIGNAL, signal.SIGKILL.value)
        while True:
            send(answer(receive()))
    finally:
        os._exit(0)


class Forked:
    """Answers arrive on `connection`, which ends if the process dies."""

    def __init__(self, answer: Answer) -> None:
        self.connection, far_end = Pipe()
        self._id = os.fork()
        if self._id == 0:
            self.connection.close()
            _serve(answer, far_end.recv, far_end.send)
        far_end.close()

    def ask(self, question: Any) -> None:
        self.connection.send(question)

    def kill(self) -> None:
        with suppress(ProcessLookupError):
            os.kill(self._id, signal.SIGKILL)

    def stop(self) -> None:
        self.kill()
        with suppress(ChildProcessError):  # the caller may have asked the system to collect its children
            os.waitpid(self._id, 0)
        self.connection.close()


def serve_standard_streams() -> None:
    replies = os.fdopen(os.dup(1), "wb")

    def send(reply: Any) -> None:
        pickle.dump(reply, replies)
        replies.flush()

    sys.set_int_max_str_digits(0)
    answer = pickle.load(sys.stdin.buffer)
    send("ready")
    _serve(answer, lambda: pickle.load(sys.stdin.buffer), send)


class Spawned:
    """The same in a new interpreter. It is ready when this returns, so its start costs no claim any time."""

    def __init__(self, answer: Answer) -> None:
        import subprocess
        import threading

        if not sys.executable or getattr(sys, "frozen", False):
            raise OSError("there is no interpreter to start")
        command = [sys.executable, "-P", "-c", _BOOTSTRAP]
        self._process: Any = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.connection, near_end = Pipe(duplex=False)
        threading.Thread(target=self._relay, args=(near_end,), daemon=True).start()
        try:
            self.ask(sys.path)
            self.ask(answer)
            self.connection.recv()
        except (EOFError, OSError):
            self.stop()
            raise OSError("the interpreter did not start") from None

    def _relay(self, near_end: Any) -> None:
        """Windows can wait for a connection, but not for a plain pipe."""
        with near_end, self._process.stdout as replies, suppress(EOFError, OSError, pickle.UnpicklingError):
            while True:
                near_end.send(pickle.load(replies))

    def ask(self, question: Any) -> None:
        pickle.dump(question, self._process.stdin)
        self._process.stdin.flush()

    def kill(self) -> None:
        self._process.kill()

    def stop(self) -> None:
        self.kill()
        self._process.wait()
        with suppress(OSError):
            self._process.stdin.close()
        self.connection.close()


def start(answer: Answer) -> Forked | Spawned:
    """Raises OSError where no process can be started."""
    try:
        return Forked(answer) if hasattr(os, "fork") else Spawned(answer)
    except RuntimeError as error:  # Python 3.12 starts nothing once the main thread has ended
        raise OSError(str(error)) from None
