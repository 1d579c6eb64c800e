"""Lets Click and FLINT load without `inspect`, which brings in Python's parser and disassembler.

That is a tenth of a small job, in which Click only tidies the help of each option, and FLINT's compiled
modules only read the flags of code objects.
"""

from __future__ import annotations

import importlib
import sys
from types import ModuleType
from typing import Any


class _StandIn(ModuleType):
    """Any other name imports the real module, so a later version of either library only loses the gain."""

    CO_OPTIMIZED, CO_NEWLOCALS, CO_VARARGS, CO_VARKEYWORDS = 0x1, 0x2, 0x4, 0x8
    CO_GENERATOR, CO_COROUTINE, CO_ASYNC_GENERATOR = 0x20, 0x80, 0x200

    def cleandoc(self, text: str) -> str:
        is_clean = text.isprintable() and text == text.strip()
        return text if is_clean else self.__getattr__("cleandoc")(text)

    def __getattr__(self, name: str) -> Any:
        _withdraw()
        return getattr(importlib.import_module("inspect"), name)


STAND_IN = _StandIn("inspect")


def _withdraw() -> None:
    if sys.modules.get("inspect") is STAND_IN:
        del sys.modules["inspect"]


def import_leanly(name: str) -> ModuleType:
    """Only this import sees the stand-in."""
    sys.modules.setdefault("inspect", STAND_IN)
    try:
        return importlib.import_module(name)
    finally:
        _withdraw()
