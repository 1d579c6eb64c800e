"""The last guard, for a job whose size no check foresaw: running out of memory is an error like any other."""

from __future__ import annotations

import os
import signal
import sys

from bellcli import limits
from bellcli.errors import BellError
from bellcli.render.diagnostic import render_error

_handlers: list[object] = []  # C holds only their addresses


def cap_memory() -> None:
    """Fail at the limit, and not when the machine has begun to swap."""
    if sys.platform == "linux":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_DATA)
        if not limits.lifted.get() and not 0 <= soft <= limits.MEMORY.value * 2**20:
            resource.setrlimit(resource.RLIMIT_DATA, (limits.MEMORY.value * 2**20, hard))


def catch_aborts(status: int) -> None:
    """FLINT and GMP call abort() when an allocation fails, and Python's own handlers never get to run then."""
    if sys.platform != "linux":
        return
    import ctypes

    message = render_error(BellError.wrapping(MemoryError())).encode()

    def leave(_: int) -> None:
        try:
            os.write(2, message)
        finally:
            os._exit(status)

    library = ctypes.CDLL(None)
    _handlers.append(ctypes.CFUNCTYPE(None, ctypes.c_int)(leave))
    library.signal(signal.SIGABRT.value, _handlers[-1])
    if hasattr(library, "gnu_get_libc_version"):  # FLINT's last words must not land among the results
        ctypes.c_void_p.in_dll(library, "stdout").value = ctypes.c_void_p.in_dll(library, "stderr").value
