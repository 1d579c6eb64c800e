"""Times whole processes, and reports each job beside a peer that runs in turn with it."""

from __future__ import annotations

import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path
from typing import NamedTuple

TIME_LIMIT = 45.0
SCRATCH = tempfile.TemporaryDirectory()


class Process(NamedTuple):
    label: str
    command: list[str]
    stdin: str = ""


class Run(NamedTuple):
    seconds: float
    megabytes: float
    finished: bool


class Comparison(NamedTuple):
    """The target is so many times `faster` than the peer, or `within` so many times its time."""

    ours: Process
    peer: Process
    faster: float | None = None
    within: float | None = None


def bellcli(*arguments: object, label: str = "") -> Process:
    words = [str(argument) for argument in arguments]
    return Process(label or " ".join(words), [str(Path(sys.executable).with_name("bellcli")), *words])


def python(label: str, script: str) -> Process:
    return Process(label, [sys.executable, "-c", script])


def pari(script: str) -> Process:
    return Process("PARI/GP", ["gp", "-q", "-f", "-s", "2G"], script + "\n")


def scratch_file(name: str, content: str) -> str:
    path = Path(SCRATCH.name, name)
    path.write_text(content)
    return str(path)


START_UP = python("`import click, flint`", "import click, flint")


def run(process: Process) -> Run:
    """One run that writes its result to a file."""
    with open(scratch_file("stdin", process.stdin)) as stdin, tempfile.TemporaryFile() as stdout:
        started = time.perf_counter()
        child = subprocess.Popen(process.command, stdin=stdin, stdout=stdout, stderr=subprocess.PIPE)
        timer = threading.Timer(TIME_LIMIT, child.kill)
        timer.start()
        complaint = child.stderr.read().decode() if child.stderr else ""
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - started
        timer.cancel()
        child.returncode = status
    if seconds < TIME_LIMIT and (status or "***" in complaint):  # PARI marks its errors, and exits with 0
        raise RuntimeError(f"{process.label} failed: {complaint}")
    return Run(
        seconds, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10), seconds < TIME_LIMIT
    )


def measure(*processes: Process) -> list[Run]:
    """The median of up to 15 runs of each; a slow one is repeated less often."""
    runs: list[list[Run]] = [[] for _ in processes]
    for _ in range(15):
        for process, past in zip(processes, runs):
            if sum(result.seconds for result in past) < 5:
                past.append(run(process))
    return [
        Run(statistics.median(r.seconds for r in past), max(r.megabytes for r in past), past[0].finished)
        for past in runs
    ]


def print_table(header: list[str], rows: list[list[str]]) -> None:
    for cells in (header, ["---"] * len(header), *rows):
        print("| " + " | ".join(cells) + " |")
    print(flush=True)


def compare(comparisons: list[Comparison]) -> None:
    rows = []
    for ours, peer, faster, within in comparisons:
        if not shutil.which(peer.command[0]):
            print(f"{ours.label}: skipped, as {peer.label} is not installed", file=sys.stderr)
            continue
        mine, theirs = measure(ours, peer)
        ratio, over = theirs.seconds / mine.seconds, "" if theirs.finished else "over "
        outcome = f"{1 / ratio:.2f}x its time" if within else f"{over}{ratio:.1f}x faster"
        met = ratio >= faster if faster else not within or 1 / ratio <= within
        target = f"{faster}x faster" if faster else f"within {within}x" if within else ""
        times = [
            f"{mine.seconds:.3f} s, {mine.megabytes:.0f} MB",
            f"{peer.label}, {over}{theirs.seconds:.3f} s",
        ]
        rows.append([f"`{ours.label}`", *times, outcome, target + ("" if met else ": MISSED")])
    print_table(["job", "bellcli", "peer", "ratio", "target"], rows)
