"""Judges claims in other processes, so that one that crashes or runs too long costs only itself."""

from __future__ import annotations

import multiprocessing
import os
import signal
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from multiprocessing.connection import Connection, wait
from types import FrameType
from typing import Any

from bellcli import limits
from bellcli.check.claim import ERROR, Claim, Outcome
from bellcli.check.judge import judge

Judge = Callable[[Claim], Outcome | None]
_SET_PARENT_DEATH_SIGNAL = 1


def _serve(
    connection: Connection, parents_end: Connection, claims: Sequence[Claim], decide: Judge, lifted: bool
) -> None:
    parents_end.close()
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGABRT):
        signal.signal(number, signal.SIG_DFL)
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # FLINT prints there before it aborts
    if sys.platform == "linux":  # end with the parent, even if that is killed outright
        import ctypes

        ctypes.CDLL(None).prctl(_SET_PARENT_DEATH_SIGNAL, signal.SIGKILL.value)
    limits.lifted.set(lifted)
    try:
        while True:
            connection.send(decide(claims[connection.recv()]))
    except (EOFError, OSError):
        os._exit(0)


class _Worker:
    def __init__(self, claims: Sequence[Claim], decide: Judge) -> None:
        context: Any = multiprocessing.get_context("fork" if hasattr(os, "fork") else "spawn")
        self.connection, far_end = context.Pipe()
        arguments = (far_end, self.connection, claims, decide, limits.lifted.get())
        self.process = context.Process(target=_serve, args=arguments, daemon=True)
        self.process.start()
        far_end.close()
        self.index, self.started = -1, 0.0

    def give(self, index: int) -> None:
        self.index, self.started = index, time.monotonic()
        self.connection.send(index)

    def stop(self) -> None:
        self.process.kill()
        self.process.join()
        self.connection.close()


@contextmanager
def _stopping(workers: list[_Worker]) -> Iterator[None]:
    """No worker outlives this process, even if a signal ends it."""

    def end(number: int, _: FrameType | None) -> None:
        for worker in workers:
            worker.process.kill()
        signal.signal(number, signal.SIG_DFL)
        signal.raise_signal(number)

    fatal = [
        number for number in (signal.SIGINT, signal.SIGTERM) if signal.getsignal(number) is signal.SIG_DFL
    ]
    try:
        for number in fatal:
            signal.signal(number, end)
    except ValueError:  # only the main thread may handle signals
        fatal = []
    try:
        yield
    finally:
        for worker in workers:
            worker.stop()
        for number in fatal:
            signal.signal(number, signal.SIG_DFL)


def judge_all(
    claims: Sequence[Claim], jobs: int, timeout: float, decide: Judge = judge
) -> Iterator[tuple[int, Outcome | None]]:
    """The index and the outcome of each claim, as they finish."""
    waiting = list(reversed(range(len(claims))))
    workers: list[_Worker] = []
    with _stopping(workers):
        while waiting or workers:
            while waiting and len(workers) < jobs:
                workers.append(_Worker(claims, decide))
                workers[-1].give(waiting.pop())
            patience = min(worker.started for worker in workers) + timeout - time.monotonic()
            ready = wait([worker.connection for worker in workers], min(max(patience, 0), 3600))
            for worker in list(workers):
                index, alive = worker.index, False
                if worker.connection in ready:
                    try:
                        outcome, alive = worker.connection.recv(), True
                    except (EOFError, OSError):
                        outcome = Outcome(ERROR, reason="the computation crashed, perhaps for lack of memory")
                elif time.monotonic() - worker.started >= timeout:
                    outcome = Outcome(
                        ERROR,
                        hint="--timeout allows more",
                        reason=f"timeout: it took more than {timeout:g} s",
                    )
                else:
                    continue
                if alive and waiting:
                    worker.give(waiting.pop())
                else:
                    workers.remove(worker)
                    worker.stop()
                yield index, outcome
