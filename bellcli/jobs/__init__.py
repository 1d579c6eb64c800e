"""One module for each command, with its request, its result, and `run`, which leads from one to the other.

A request holds what the user gave, still unread. `run` reads it, refuses what is wrong with it, and only then
starts an engine. The command line, the Python API and the claims of `check` all come through here, so they
cannot differ in what they accept. A job prints nothing, and names no flag: see `bellcli.advice`.

Requests and results are named tuples, since importing `dataclasses` would slow the start of every command.
For the same reason, `run` imports the judges and the numerics only for a request that asks for them.
"""
