"""Judges claims in other processes, so that one that crashes or runs too long costs only itself."""

from __future__ import annotations

import signal
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from multiprocessing.connection import wait
from types import FrameType
from typing import TypeVar

from bellcli import limits
from bellcli.advice import Advice, Option
from bellcli.check import processes
from bellcli.check.outcome import ERROR, Outcome
from bellcli.notes import note

Task = TypeVar("Task")  # a claim to judge, or a file to read
Answer = TypeVar("Answer")

_LONGEST_WAIT = 3600  # seconds; the system refuses a wait as long as a timeout may be


def _answer(claims: Sequence[Task], decide: Callable[[Task], Answer], lifted: bool, index: int) -> Answer:
    limits.lifted.set(lifted)
    return decide(claims[index])


class _Worker:
    """A process that has all claims, and is told by index which one to judge next."""

    def __init__(self, claims: Sequence[Task], decide: Callable[[Task], Answer]) -> None:
        self.process = processes.start(partial(_answer, claims, decide, limits.lifted.get()))
        self.connection = self.process.connection
        self.index, self.started = -1, 0.0

    def give(self, index: int) -> None:
        self.index, self.started = index, time.monotonic()
        with suppress(OSError):  # a process that has died shows as a crash when its answer is read
            self.process.ask(index)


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
            worker.process.stop()
        for number in fatal:
            signal.signal(number, signal.SIG_DFL)


def judge_all(
    claims: Sequence[Task], jobs: int, timeout: float, decide: Callable[[Task], Answer]
) -> Iterator[tuple[int, Answer | Outcome]]:
    """The index and the outcome of each claim, as they finish. A crash or a timeout is an error."""
    waiting = list(reversed(range(len(claims))))
    workers: list[_Worker] = []
    with _stopping(workers):
        while waiting or workers:
            while waiting and len(workers) < jobs:
                try:
                    workers.append(_Worker(claims, decide))
                except OSError:  # the system allows no more processes
                    jobs = len(workers)
                    break
                workers[-1].give(waiting.pop())
            if not workers:
                break
            patience = min(worker.started for worker in workers) + timeout - time.monotonic()
            ready = wait([worker.connection for worker in workers], min(max(patience, 0), _LONGEST_WAIT))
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
                        hint=Advice(Option.TIMEOUT, " allows more"),
                        reason=f"timeout: it took more than {timeout:g} s",
                    )
                else:
                    continue
                if alive and waiting:
                    worker.give(waiting.pop())
                else:
                    workers.remove(worker)
                    worker.process.stop()
                yield index, outcome
    for index in reversed(waiting):
        note("no process could be started, so the claims were judged without a timeout")
        yield index, decide(claims[index])
