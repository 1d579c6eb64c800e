"""The names under which the engine keeps its variables, so that none can clash with a user's parameter."""

from __future__ import annotations

from bellcli.constants.algebra.field import Scalar, parameter, parameters

MARK = "_'"  # no reader makes a name that ends so

TIME, FREQUENCY, INDEX = f"t{MARK}", f"s{MARK}", f"k{MARK}"
T, S, K = parameter(TIME), parameter(FREQUENCY), parameter(INDEX)


def varies(value: Scalar, x: str) -> bool:
    return x in parameters(value)
