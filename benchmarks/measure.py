"""Times whole processes, and reports each job beside a peer that runs in turn with it."""

from __future__ import annotations

import shutil
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

TIME_LIMIT = 45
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


def maxima(script: str) -> Process:
    return Process("Maxima", ["maxima", "--very-quiet"], script + "\n")


def scratch_file(name: str, content: str) -> str:
    path = Path(SCRATCH.name, name)
    path.write_text(content)
    return str(path)


START_UP = python("`import click, flint`", "import click, flint")


# A child's peak memory starts at its parent's, so a bare interpreter starts and times each job.
LAUNCHER = """
import os, signal, sys, time
started = time.perf_counter()
child = os.posix_spawnp(sys.argv[2], sys.argv[2:], os.environ)
signal.signal(signal.SIGALRM, lambda *_: os.kill(child, signal.SIGKILL))
signal.alarm(int(sys.argv[1]))
_, status, usage = os.wait4(child, 0)
print(file=sys.stderr)
print(time.perf_counter() - started, status, usage.ru_maxrss, file=sys.stderr)
"""


def run(process: Process) -> Run:
    """One run that writes its result to a file."""
    command = [sys.executable, "-S", "-c", LAUNCHER, str(TIME_LIMIT), *process.command]
    with tempfile.TemporaryFile() as stdout:
        report = subprocess.run(
            command, input=process.stdin, stdout=stdout, stderr=subprocess.PIPE, text=True, check=True
        )
    complaint, _, figures = report.stderr.rstrip().rpartition("\n")
    seconds, status, peak = map(float, figures.split())
    if seconds < TIME_LIMIT and (status or "***" in complaint):  # PARI marks its errors, and exits with 0
        raise RuntimeError(f"{process.label} failed: {complaint}")
    return Run(seconds, peak / (2**20 if sys.platform == "darwin" else 2**10), seconds < TIME_LIMIT)


def measure(*processes: Process) -> list[Run]:
    """Medians over five rounds in turn, so that both sides meet the same spells of a busy machine."""
    runs: list[list[Run]] = [[] for _ in processes]
    for _ in range(5):
        for process, past in zip(processes, runs):
            if sum(result.seconds for result in past) < 20:
                past.append(run(process))
                past += [run(process) for _ in range(2 if past[-1].seconds < 1 else 0)]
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
