"""Where a result goes: standard output, or a file that is replaced whole or not at all."""

from __future__ import annotations

import os
import signal
import stat
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress

from bellcli.cli.overwrite import reserve_output
from bellcli.errors import BellError


def _failure(path: str, error: OSError) -> BellError:
    return BellError(f"cannot write {path}: {error.strerror or error}")


def require_writable(path: str) -> None:
    """Fail now rather than after the work. Call it once for each file that the job writes."""
    reserve_output(path)
    target = os.path.realpath(path)
    folder = os.path.dirname(target)
    if os.path.isdir(target) or path.endswith(os.sep):
        raise BellError(f"cannot write {path}: it is a folder")
    if _is_special(path):
        return
    if not os.path.isdir(folder):
        raise BellError(f"cannot write {path}: its folder does not exist")
    if os.path.exists(target) and not os.access(target, os.W_OK):
        raise BellError(f"cannot write {path}: Permission denied")
    import tempfile

    try:
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        raise _failure(path, error) from None


def _is_special(path: str) -> bool:
    """A device or a pipe is written to, and never replaced."""
    return os.path.exists(path) and (not os.path.isfile(path) or path.startswith(("/dev/std", "/dev/fd/")))


def write_stdout(chunks: Iterable[str]) -> None:
    with writing_stdout():
        sys.stdout.writelines(chunks)
        sys.stdout.flush()


@contextmanager
def writing_stdout() -> Iterator[None]:
    """A full disk or a closed stream becomes an ordinary error."""
    try:
        yield
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python complains again at exit
        raise _failure("to standard output", error) from None


@contextmanager
def _uninterrupted() -> Iterator[None]:
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    previous = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT, signal.SIGTERM, signal.SIGHUP})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, previous)


def write_file(path: str, chunks: Iterable[bytes]) -> None:
    """The slow part goes to a file with no name, which no interruption can leave behind."""
    import tempfile

    try:
        if _is_special(path):
            with open(path, "ab") as device:
                device.writelines(chunks)
            return
        target = os.path.realpath(path)
        with tempfile.TemporaryFile(dir=os.path.dirname(target)) as spool:
            spool.writelines(chunks)
            spool.seek(0)
            with _uninterrupted():
                _replace(target, iter(lambda: spool.read(2**20), b""))
    except OSError as error:
        raise _failure(path, error) from None


def _replace(target: str, blocks: Iterable[bytes]) -> None:
    temporary = os.path.join(os.path.dirname(target), f".bellcli-{os.urandom(6).hex()}")
    try:
        with open(temporary, "xb") as file:
            file.writelines(blocks)
        if os.path.exists(target):
            os.chmod(temporary, stat.S_IMODE(os.stat(target).st_mode))
        os.replace(temporary, target)
    finally:
        with suppress(FileNotFoundError):
            os.unlink(temporary)
