"""Runs every benchmark, or those that are named, and prints Markdown: python benchmarks/run.py [NAME]..."""

import compileall
import importlib
import sys

import bellcli

GROUPS = ("laplace", "bell", "ode", "numerics", "scaling")

if __name__ == "__main__":
    compileall.compile_dir(bellcli.__path__[0], quiet=1)  # as pip does for the peers
    for group in sys.argv[1:] or GROUPS:
        if group not in GROUPS:
            sys.exit(f"the benchmarks are: {', '.join(GROUPS)}")
        print(f"## {group}\n", flush=True)
        importlib.import_module(group).main()
