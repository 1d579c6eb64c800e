"""Loads FLINT's types as they are asked for. A small job needs half of them, and so starts a tenth sooner."""

from __future__ import annotations

import importlib.util
import sys
from typing import Any

from bellcli.cli.stand_ins import import_leanly


def load_flint_lazily() -> None:
    """python-flint keeps each type in `flint.types`, in a module of its name, and its package imports them all.

    Here the package is set up without running that. Any name that is not found in this way runs it after
    all, so a later layout of the library only loses the gain. Only the command line does this.
    """
    spec = None if "flint" in sys.modules else importlib.util.find_spec("flint")
    if spec is None or spec.loader is None:
        return
    loader, package = spec.loader, importlib.util.module_from_spec(spec)

    def attribute(name: str) -> Any:
        try:
            context = import_leanly("flint.pyflint").ctx  # the library's own first import
            if name == "ctx":
                return context
            return getattr(import_leanly(f"flint.types.{name.removesuffix('_ctx')}"), name)
        except (ImportError, AttributeError):
            del vars(package)["__getattr__"]
            loader.exec_module(package)
            return getattr(package, name)

    vars(package)["__getattr__"] = attribute
    sys.modules["flint"] = package
