"""What a search for files passes over: tools' folders, what git ignores, and what the user excludes."""

from __future__ import annotations

import glob
import os
from collections.abc import Sequence
from fnmatch import fnmatch
from pathlib import PurePath

_TOOL_FOLDERS = frozenset(
    ["node_modules", "site-packages", "venv", "__pycache__", "build", "_build", "_book", "_freeze", "_site"]
)
_MARKS_OF_ENVIRONMENT = ("pyvenv.cfg", "conda-meta")
_GIT_SECONDS = 20


def is_tool_folder(path: str) -> bool:
    """Whether it holds installed packages, or the output of a build."""
    if os.path.basename(path) in _TOOL_FOLDERS:
        return True
    return any(os.path.exists(os.path.join(path, mark)) for mark in _MARKS_OF_ENVIRONMENT)


def ignored_by_git(folder: str) -> set[str]:
    """The absolute paths of the ignored files and folders below this one. A tracked file is never among them.

    Where git is absent or fails there are none, so that more is checked rather than less.
    """
    import subprocess

    # A checkout's settings may name a program that watches its files, and git would start it.
    command = ["git", "-c", "core.fsmonitor=", "-C", folder, "ls-files", "-z"]
    command += ["--others", "--ignored", "--exclude-standard", "--directory"]
    # In a hook, git sets variables that would point this call to another folder.
    environment = {
        name: value
        for name, value in os.environ.items()
        if name not in ("GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE")
    }
    try:
        listing = subprocess.run(
            command,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            env=environment,
            timeout=_GIT_SECONDS,
            check=True,
        ).stdout
    except (OSError, subprocess.SubprocessError):
        return set()
    return {os.path.abspath(os.path.join(folder, os.fsdecode(name))) for name in listing.split(b"\0") if name}


def is_excluded(path: str, top: str, patterns: Sequence[str]) -> bool:
    """Whether a pattern matches the file, or a folder between it and `top`, where the search began.

    A pattern may give the name, or the path from `top` or from the working folder.

    >>> [is_excluded("book/old/a.tex", "book", [pattern]) for pattern in ("old", "book/*/a.tex", "*.md", "book")]
    [True, True, False, False]
    """
    if not patterns:
        return False
    top = os.path.abspath(top)
    whole = PurePath(os.path.abspath(path))
    places = [place for place in (whole, *whole.parents) if not PurePath(top).is_relative_to(place)]
    for pattern in patterns:
        pattern = pattern.removesuffix("/**")
        name = pattern.removeprefix("**/").rstrip("/")
        anchored = [
            os.path.normpath(os.path.join(glob.escape(start), form))
            for start in (top, os.getcwd())
            for form in (pattern, pattern.replace("**/", ""))
        ]
        for place in places:
            if fnmatch(place.name, name) or any(fnmatch(str(place), form) for form in anchored):
                return True
    return False
