"""Lets Click and FLINT load without `inspect` and `platform`, of which a job needs next to nothing.

The two are nearly a tenth of a small job. Click tidies the help of each option, and its `uuid` asks for the
name of the system. FLINT's compiled modules read the flags of code objects.
"""

from __future__ import annotations

import importlib
import sys
from types import ModuleType
from typing import Any


class _StandIn(ModuleType):
    """Any other name imports the real module, so a later version of either library only loses the gain."""

    def __getattr__(self, name: str) -> Any:
        self.withdraw()
        return getattr(importlib.import_module(self.__name__), name)

    def withdraw(self) -> None:
        if sys.modules.get(self.__name__) is self:
            del sys.modules[self.__name__]


class _Inspect(_StandIn):
    CO_OPTIMIZED, CO_NEWLOCALS, CO_VARARGS, CO_VARKEYWORDS = 0x1, 0x2, 0x4, 0x8
    CO_GENERATOR, CO_COROUTINE, CO_ASYNC_GENERATOR = 0x20, 0x80, 0x200

    def cleandoc(self, text: str) -> str:
        is_clean = text.isprintable() and text == text.strip()
        return text if is_clean else self.__getattr__("cleandoc")(text)


class _Platform(_StandIn):
    def system(self) -> str:
        return "Linux" if sys.platform == "linux" else self.__getattr__("system")()


INSPECT, PLATFORM = _STAND_INS = _Inspect("inspect"), _Platform("platform")


def import_leanly(name: str) -> ModuleType:
    """Only this import sees the stand-ins."""
    for stand_in in _STAND_INS:
        sys.modules.setdefault(stand_in.__name__, stand_in)
    try:
        return importlib.import_module(name)
    finally:
        for stand_in in _STAND_INS:
            stand_in.withdraw()
