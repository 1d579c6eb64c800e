import compileall
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

sys.set_int_max_str_digits(0)

_common = {"deadline": None, "database": None, "suppress_health_check": list(HealthCheck)}
settings.register_profile("quick", max_examples=40, derandomize=True, **_common)
settings.register_profile("long", max_examples=1500, **_common)  # pytest --hypothesis-profile long
settings.load_profile("quick")

# What Windows lacks, by the name of a test, a file of tests or a fixture that needs it.
NEEDS_UNIX = {
    "test_examples": "bash",
    "test_a_closed_pipe_ends_quietly": "the signal SIGPIPE",
    "test_output_file_keeps_its_mode_and_its_links": "file modes and symbolic links",
    "test_overwrite": "symbolic links and /dev/stdin",
    "checkout": "symbolic links",
}


def pytest_configure(config):
    """Many tests start a process. Where Python is told to cache no bytecode, each would compile the package anew."""
    if not hasattr(config, "workerinput"):
        compileall.compile_dir(Path(__file__).parent.parent / "bellcli", quiet=2)


def pytest_collection_modifyitems(items):
    for item in items:
        for name in NEEDS_UNIX.keys() & {item.originalname, item.path.stem, *item.fixturenames}:
            item.add_marker(
                pytest.mark.skipif(sys.platform == "win32", reason=f"this needs {NEEDS_UNIX[name]}")
            )
